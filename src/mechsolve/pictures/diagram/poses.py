"""Where everything is, in one pose or in several: all that a diagram needs from the solver."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mechsolve.algebra.calculus import undotted
from mechsolve.messages.notes import note, say
from mechsolve.model.formulas.homogeneity import LENGTH
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.mechanism import Joint
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import State
from mechsolve.pictures.drawing.sheet import Array
from mechsolve.problem.problem import Problem

_NUDGES = np.array([-0.5, -0.2, -0.03, 0.03, 0.2, 0.5])


@dataclass(frozen=True)
class Poses:
    """Every array has a row for each pose. Things are laid out on the first."""

    points: dict[str, Array]
    bases: dict[str, Array]  # (rows, 3 vectors, 3)
    triads: dict[Joint, Array]  # likewise
    radii: dict[Joint, Array]  # of a contact, or of two wheels when the file gives them
    numbers: dict[Joint, Array]  # of two wheels: their ratio or the slots, and their angles
    origins: dict[str, str]  # a point of each solid

    def __len__(self) -> int:
        return len(next(iter(self.points.values())))

    def seen(self, view: Array, scale: float) -> Poses:
        """In the axes that are the rows of `view`."""
        return replace(
            self,
            points={name: at @ view.T * scale for name, at in self.points.items()},
            bases={name: axes @ view.T for name, axes in self.bases.items()},
            triads={joint: axes @ view.T for joint, axes in self.triads.items()},
            radii={joint: radii * scale for joint, radii in self.radii.items()},
        )

    def carried(self, solid: str, points: Array, row: int | slice = slice(None)) -> Array:
        """Where the solid takes what is at `points` in the first pose."""
        origin, axes = self.points[self.origins[solid]], self.bases[solid]
        return np.asarray((points - origin[0]) @ axes[0].T @ axes[row] + origin[row])

    def brought_back(self, solid: str, track: Array) -> Array:
        """The path of a point as the solid sees it, in the first pose."""
        origin, axes = self.points[self.origins[solid]], self.bases[solid]
        return np.asarray(np.einsum("rij,rj->ri", axes, track - origin) @ axes[0] + origin[0])


class Poser:
    def __init__(self, problem: Problem, at: State) -> None:
        self.solver = solver = problem.generic_solver
        self._model = model = problem.model
        space = solver.space
        self._groups: list[dict[str | Joint, list[Node]]] = [
            {point: list(space.chord(model.origin, point)) for point in model.scope.points},
            {b: [n for v in space.columns(f) for n in v] for b, f in model.frames.items()},
            {j: [n for v in j.triad for n in space.of_vector(v)] for j in model.joints},
            {},
            {},
        ]
        for record, joint in zip(problem.file.joints, model.joints, strict=True):
            radii = [read_constant(r, LENGTH, model.scope, model.parameters) for r in record.radii]
            numbers = [joint.radius or joint.ratio, *(mount.angle for mount in joint.mounts)]
            self._groups[3][joint] = list(
                map(space.of_scalar, radii if joint.mounts else [joint.radius])
            )
            self._groups[4][joint] = list(map(space.of_scalar, numbers if joint.mounts else []))
        nodes = [node for group in self._groups for some in group.values() for node in some]
        self._evaluator = solver.evaluator(nodes)
        needs = self._evaluator.needs
        idle = [name for name in needs if undotted(name)[0] in (*solver.inputs, "t")]
        self.state: State = dict.fromkeys(idle, 0.0) | solver.start | at
        empty = model.parameters.empty
        if made_up := [name for name in empty if name in needs or not problem.has_dimensions]:
            names = ", ".join(made_up)
            note(
                say(
                    f"drawn with arbitrary values for {names}",
                    f"dessiné avec des valeurs arbitraires pour {names}",
                )
            )

    def table(self, varied: State) -> Array:
        """A row for each value of what varies; it holds NaN where there is no pose."""
        count = max(map(np.size, varied.values()), default=1)
        along = next(iter(varied), None)
        self.solver.positions.span = None
        return np.array(self._evaluator(self.state | varied, count, along).values.T)

    def nearby(self) -> Array:
        """Poses around the start, which show how the mechanism moves."""
        solver = self.solver
        start = {name: solver.start[name] for name in solver.inputs}
        tables = [
            self.table({name: start[name] + _NUDGES * solver.pace(name)} | _without(start, name))
            for name in solver.inputs
        ]
        table = np.vstack([self.table(start), *tables])
        return np.asarray(table[np.isfinite(table).all(axis=1)])

    def poses(self, table: Array) -> Poses:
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
            {j: triads[j].reshape(len(table), len(j.triad), 3) for j in model.joints},
            {joint: radii[joint] for joint in model.joints},
            {joint: numbers[joint] for joint in model.joints},
            {solid: next(iter(points)) for solid, points in model.fixed.items()},
        )


def _without(state: dict[str, float], name: str) -> State:
    return {other: value for other, value in state.items() if other != name}
