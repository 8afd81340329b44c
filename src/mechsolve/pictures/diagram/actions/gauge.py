"""The values of formulas in the pose of a still diagram, and their places on its sheet."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mechsolve.algebra.expr import Expr
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.node_vector import NodeVector
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.scene.poses import Poser
from mechsolve.pictures.drawing.constructions import length
from mechsolve.pictures.drawing.sheet import Array


class PoseGauge:
    """Measures in the pose that a diagram shows. What has no value there is NaN."""

    def __init__(self, diagram: Diagram, poser: Poser) -> None:
        self.diagram, self._poser = diagram, poser
        self.quantities = poser.solver.quantities

    def values(self, nodes: Sequence[Node]) -> Array:
        """In SI. The time and the rates that the state leaves out are 0."""
        solver, model = self._poser.solver, self.diagram.model
        evaluator = solver.evaluator(nodes)
        if not model.left_out.keys().isdisjoint(evaluator.needs):
            return np.full(len(nodes), np.nan)
        return self._poser.measured(evaluator)

    def scalar(self, expr: Expr) -> float:
        return float(self.values([self.quantities.of_scalar(expr)])[0])

    def vectors(self, vectors: Sequence[Vec | NodeVector]) -> Array:
        """A row for each, in SI, in the axes of the view."""
        of = self.quantities.of_vector
        nodes = [node for v in vectors for node in (of(v) if isinstance(v, Vec) else v)]
        values = self.values(nodes) if nodes else np.empty(0)
        return np.asarray(values.reshape(-1, 3) @ self.diagram.view.axes.T)

    def direction(self, tree: t.Tree) -> Array:
        """The unit vector of a formula; if it is null in this pose, the one axis that it names."""
        (value,) = self.vectors([self.quantities.vector(tree)])
        axes = {node for node in t.walk(tree) if isinstance(node, t.UnitVector)}
        if not length(value) > 0 and len(axes) == 1:
            (value,) = self.vectors([self.quantities.vector(axes.pop())])
        return np.asarray(value / (length(value) or 1))

    def place(self, point: str, offset: Vec | None = None) -> Array:
        """Where a point is on the sheet, or the place that is `offset` away from it."""
        at = self.diagram.poses.points[point][0]
        return np.asarray(at + self.vectors([offset])[0] * self.diagram.scale if offset else at)
