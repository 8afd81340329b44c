"""Choose what to isolate and where to project, so as to meet few unwanted unknowns."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.expr import ONE
from mechsolve.algebra.frames import Direction
from mechsolve.algebra.vectors import Vec
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.state import Array, State

_MOST_SETS = 120


class Isolation(NamedTuple):
    """The moment equation at `point`, or the resultant one if it is None, along `direction`."""

    solids: tuple[str, ...]
    point: str | None
    direction: Direction

    @property
    def axis(self) -> Vec:
        return Vec([(self.direction, ONE)])


class IsolationChooser:
    """Screened on numbers at two poses with nothing special: far cheaper than on formulas."""

    def __init__(self, solver: NumericSolver, poses: tuple[State, State]) -> None:
        self._solver, self._model, self._poses = solver, solver.model, poses
        self._wrenches = solver.equilibrium.wrenches
        self._columns = {each.name: index for index, each in enumerate(self._wrenches.unknowns)}

    def beyond(self, solid: str) -> tuple[str, ...]:
        """A solid with all those that it carries."""
        tree = self._model.tree
        return tuple(
            s
            for s in self._wrenches.solids
            if any(solid == step[2] for step in tree.path(self._model.ground, s))
        )

    def boundary(self, solids: tuple[str, ...]) -> list[Connection]:
        return [
            joint
            for joint in self._model.joints
            if (joint.solids[0] in solids) != (joint.solids[1] in solids)
        ]

    def _sets(self) -> list[tuple[str, ...]]:
        moving = self._wrenches.solids
        joined = {frozenset(joint.solids) for joint in self._model.joints}
        found = [*map(self.beyond, moving), *((solid,) for solid in moving)]
        for size in (2, 3) if self._model.tree.closing and len(moving) <= 10 else ():
            groups = combinations(moving, size)
            found += [
                g
                for g in groups
                if sum(frozenset(p) in joined for p in combinations(g, 2)) >= size - 1
            ]
        return list(dict.fromkeys(found))[: max(_MOST_SETS, 2 * len(moving))]

    def _candidates(self, pose: State) -> Iterator[tuple[Isolation, Array]]:
        model, evaluator = self._model, self._solver.quantities
        matrix = self._wrenches.matrix(pose, None).reshape(len(self._wrenches.solids), 2, 3, -1)
        frames = [model.frames[basis] for basis in model.scope.bases]
        directions = list(dict.fromkeys(frame.direction(i) for frame in frames for i in range(3)))
        vectors = [Vec([(u, ONE)]) for u in directions] + [
            model.points.chord(model.origin, p) for p in model.scope.points
        ]
        table = (
            Program([n for v in vectors for n in evaluator.of_vector(v)])
            .table(pose, None)
            .reshape(-1, 3)
        )
        along = dict(zip(directions, table, strict=False))
        place = dict(
            zip(
                model.scope.points,
                table[len(directions) :] / self._solver.system.length,
                strict=True,
            )
        )
        for solids in self._sets():
            rows = [self._wrenches.solids.index(solid) for solid in solids]
            force = matrix[rows, 0].sum(axis=0)
            moment = sum(
                matrix[i, 1] + np.cross(place[self._wrenches.points[i]], matrix[i, 0], axis=0)
                for i in rows
            )
            joints = self.boundary(solids)
            near = [j.frame for j in joints if isinstance(j, Joint) and j.frame] + [
                model.frames[s] for j in joints for s in j.solids
            ]
            axes = [
                u
                for u in dict.fromkeys(f.direction(i) for f in near for i in range(3))
                if u in along
            ]
            points = dict.fromkeys(point for joint in joints for point in joint.points[::-1])
            for point in (*points, None):
                part = force if point is None else moment - np.cross(place[point], force, axis=0)
                yield from ((Isolation(solids, point, u), along[u] @ part) for u in axes)

    @cached_property
    def _basis(self) -> tuple[list[Isolation], Array]:
        """Independent equations, each bringing as few new unknowns as it can."""
        (found, rows), (_, again) = (
            zip(*self._candidates(pose), strict=True) for pose in self._poses
        )
        table = np.where(np.abs(rows) > 1e-9, rows, 0.0)
        holds, moves = table != 0, np.abs(table - again) > 1e-9
        simplicity = 1e-2 * holds.sum(axis=1) + 1e-4 * np.array(
            [len(each.solids) for each in found]
        )
        left, solved = table.copy(), np.zeros(len(self._columns))
        chosen: list[int] = []
        while (new := np.linalg.norm(left, axis=1) > 1e-6).any():
            # Dividing by a factor that moves may put a false pole in the result.
            unsolved = solved < 1 - 1e-9
            cost = 10 * holds[:, unsolved].sum(axis=1) + moves[:, unsolved].any(axis=1) + simplicity
            chosen.append(int(np.where(new, cost, np.inf).argmin()))
            along = left[chosen[-1]] / np.linalg.norm(left[chosen[-1]])
            left -= np.outer(left @ along, along)
            solved += along**2
        return [found[index] for index in chosen], table[chosen]

    @cached_property
    def _weights(self) -> Array:
        return np.asarray(np.linalg.pinv(self._basis[1]))

    def needed_for(self, name: str) -> list[Isolation] | None:
        """The equations that give an unknown; None if equilibrium does not settle it."""
        chosen, rows = self._basis
        weights = self._weights[self._columns[name]]
        if abs(weights @ rows[:, self._columns[name]] - 1) > 1e-6:
            return None
        return [
            chosen[index]
            for index in np.flatnonzero(np.abs(weights) > 1e-8 * np.abs(weights).max())
        ]
