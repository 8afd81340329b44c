"""Where everything is, in one pose or in several: all that a diagram needs from the solver."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mechsolve.algebra.calculus import undotted
from mechsolve.algebra.expr import ZERO, Expr
from mechsolve.algebra.vectors import Vec
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.joints.transmissions.wheels import GenevaWheel, SizedWheels, WheelPair
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.graph_evaluator import GraphEvaluator
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import NamedValues, State
from mechsolve.pictures.drawing.sheet import Array
from mechsolve.problem.problem import Problem

_NUDGES = np.array([-0.5, -0.2, -0.03, 0.03, 0.2, 0.5])


@dataclass(frozen=True)
class Poses:
    """The positions of points and the directions of bases in a series of poses.

    Every array has a row for each pose. Pieces are laid out on the first.
    """

    points: dict[str, Array]
    bases: dict[str, Array]  # (rows, 3 vectors, 3)
    triads: dict[Connection, Array]  # likewise
    radii: dict[Connection, Array]  # of a contact, or of two wheels when the file gives them
    numbers: dict[Connection, Array]  # of two wheels: their ratio or the slots, and their angles
    origins: dict[str, str]  # a point of each solid

    def __len__(self) -> int:
        return len(next(iter(self.points.values())))

    def seen(self, view: Array, scale: float) -> Poses:
        """The same poses in the axes that are the rows of `view`, with lengths times `scale`."""
        return replace(
            self,
            points={name: at @ view.T * scale for name, at in self.points.items()},
            bases={name: axes @ view.T for name, axes in self.bases.items()},
            triads={joint: axes @ view.T for joint, axes in self.triads.items()},
            radii={joint: radii * scale for joint, radii in self.radii.items()},
        )

    def contact_radius(self, joint: Connection) -> float:
        """The radius of a joint's sphere or cylinder of contact, or 0 if it has none."""
        return float(self.radii[joint][0, 0]) if isinstance(joint, Joint) else 0.0

    def carried(self, solid: str, points: Array, row: int | slice = slice(None)) -> Array:
        """Where the solid takes what is at `points` in the first pose."""
        origin, axes = self.points[self.origins[solid]], self.bases[solid]
        return np.asarray((points - origin[0]) @ axes[0].T @ axes[row] + origin[row])

    def relative_track(self, solid: str, track: Array) -> Array:
        """The trajectory of a point relative to the solid, placed as in the first pose."""
        origin, axes = self.points[self.origins[solid]], self.bases[solid]
        return np.asarray(np.einsum("rij,rj->ri", axes, track - origin) @ axes[0] + origin[0])


def _geometry(joint: Connection) -> tuple[Sequence[Vec], Sequence[Expr], Sequence[Expr]]:
    """Its directions, its radii and its other numbers, as `Poses` holds them."""
    if isinstance(joint, Joint):
        return joint.triad, [joint.radius], []
    if isinstance(joint, WheelPair):
        radii = joint.radii if isinstance(joint, SizedWheels) else ()
        number = joint.slots if isinstance(joint, GenevaWheel) else joint.ratio
        return [joint.mounting.axis], radii, [number, *joint.mounting.angles]
    return [], [joint.length if isinstance(joint, Link) else ZERO], []


def _node_groups(quantities: GraphEvaluator) -> list[dict[str | Connection, list[Node]]]:
    """What `Poses` holds, field by field."""
    model = quantities.model
    groups: list[dict[str | Connection, list[Node]]] = [
        {point: list(quantities.chord(model.origin, point)) for point in model.scope.points},
        {b: [n for v in quantities.columns(f) for n in v] for b, f in model.frames.items()},
        {j: [n for v in _geometry(j)[0] for n in quantities.of_vector(v)] for j in model.joints},
        {},
        {},
    ]
    for joint in model.joints:
        _, radii, numbers = _geometry(joint)
        groups[3][joint] = list(map(quantities.of_scalar, radii))
        groups[4][joint] = list(map(quantities.of_scalar, numbers))
    return groups


def pose_nodes(quantities: GraphEvaluator) -> list[Node]:
    """The columns of a table of poses."""
    return [node for group in _node_groups(quantities) for some in group.values() for node in some]


class Poser:
    """Computes the poses of a mechanism with the numeric solver, from the state `at`.

    Parameters that have no value get arbitrary ones, with a note.
    """

    def __init__(self, problem: Problem, at: NamedValues, drives: bool = True) -> None:
        """Unless it `drives` the mechanism, it is only asked for the start."""
        self.is_driven = True
        try:
            solver = problem.generic_solver
        except NoAnswerError:
            if drives or not problem.constraints.rates or problem.model.parameters.empty:
                raise
            solver, self.is_driven = problem.solver_of_positions(), False
        self.solver = solver
        self._model = model = problem.model
        self._groups = _node_groups(solver.quantities)
        self._evaluator = solver.evaluator(pose_nodes(solver.quantities))
        needs = self._evaluator.needs
        self.state = solver.start | self._zeros(self._evaluator, solver.start) | at
        self._solved: tuple[State, SolvedPoses] | None = None
        empty = model.parameters.empty
        if arbitrary := [name for name in empty if name in needs or not problem.has_dimensions]:
            names = ", ".join(arbitrary)
            note(Message("drawn with arbitrary values for {names}", names=names))

    def table(self, varied: NamedValues) -> Array:
        """A row of coordinates for each value of what varies; NaN where there is no pose."""
        if not varied:
            return self.measured(self._evaluator)[None]
        count = max(map(np.size, varied.values()))
        return np.array(self._evaluator(self.state | varied, count).values.T)

    def measured(self, evaluator: RowEvaluator) -> Array:
        """Values in its own pose, which is only solved once."""
        if self._solved is None or self._solved[0] is not self.state:
            self._solved = self.state, self.solver.positions(self.state, 1)
        poses = self._solved[1]
        state = poses.state | self._zeros(evaluator, self.state)
        return np.array(evaluator.finish(poses._replace(state=state), 1).values[:, 0])

    def _zeros(self, evaluator: RowEvaluator, state: State) -> dict[str, float]:
        """For the time and the rates that a state leaves out."""
        driving = (n for n in evaluator.needs if undotted(n)[0] in (*self.solver.inputs, "t"))
        return {name: 0.0 for name in driving if name not in state}

    def nearby(self) -> Array:
        """The table of poses around the start, which show how the mechanism moves."""
        solver = self.solver
        # Several inputs move one at a time, all in one table, and not so far as to meet a fold.
        nudges = _NUDGES / (1 if len(solver.inputs) == 1 else 10)
        moves = np.pad(np.kron(np.eye(len(solver.inputs)), nudges), ((0, 0), (1, 0)))
        pairs = zip(solver.inputs, moves, strict=True)
        table = self.table({n: solver.start[n] + each * solver.pace(n) for n, each in pairs})
        return np.asarray(table[np.isfinite(table).all(axis=1)])

    def poses(self, table: Array) -> Poses:
        """A table's columns, sorted into points, bases and joints."""
        columns = iter(table.T)

        def read(nodes: Sequence[Node]) -> Array:
            return np.array([next(columns) for _ in nodes]).reshape(-1, len(table)).T

        points, bases, triads, radii, numbers = (
            {key: read(nodes) for key, nodes in group.items()} for group in self._groups
        )
        model = self._model
        return Poses(
            {name: points[name] for name in model.scope.points},
            {name: bases[name].reshape(-1, 3, 3) for name in model.frames},
            {j: triads[j].reshape(len(table), len(_geometry(j)[0]), 3) for j in model.joints},
            {joint: radii[joint] for joint in model.joints},
            {joint: numbers[joint] for joint in model.joints},
            {solid: next(iter(points)) for solid, points in model.fixed.items()},
        )
