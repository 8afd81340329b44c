"""Free-body isolation: choose the solids and the projections that hold the fewest unknowns."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.expr import ONE, Expr
from mechsolve.algebra.frames import Direction
from mechsolve.algebra.vectors import Vec
from mechsolve.model.geometry.point_graph import PointGraph
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.numeric.codegen.expression_graph import NOT_SMOOTH
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.equilibrium import WrenchMatrix
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE

_MOST_SETS = 120  # of solids, considered for isolation
_MOST_SUPPORTS = 4  # of a set, for taking moments about the lines between them


class Isolation(NamedTuple):
    """One scalar Newton–Euler equation of a set of isolated solids.

    It is the moment equation at `point`, or the resultant one if that is None, projected on
    `direction`: an axis of a basis, or the line from `point` to the point of that name.
    """

    solids: tuple[str, ...]
    point: str | None
    direction: Direction | str

    def axis(self, points: PointGraph) -> Vec:
        """What the equation is projected on. That of a line is not a unit vector."""
        if isinstance(self.direction, str):
            assert self.point
            return points.chord(self.point, self.direction)
        return Vec([(self.direction, ONE)])


class IsolationChooser:
    """Chooses the equations that give each unknown effort.

    Candidates are compared on numbers, at two generic poses, which is far cheaper than on formulas.
    """

    def __init__(
        self,
        solver: NumericSolver,
        poses: tuple[State, State],
        stuck: Collection[str] = (),
        wrenches: WrenchMatrix | None = None,
    ) -> None:
        """The friction components that are `stuck` are unknowns, like the reactions.

        With `wrenches`, its columns are the unknowns, in place of those of the equilibrium.
        """
        self._solver, self._model, self._poses = solver, solver.model, poses
        self._wrenches = wrenches or solver.equilibrium.wrenches
        if stuck:
            more = [each for each in solver.quantities.actions.unknowns if each.name in stuck]
            self._wrenches = WrenchMatrix(solver.system, self._wrenches.unknowns + more)
        self.columns = {each.name: index for index, each in enumerate(self._wrenches.unknowns)}

    def beyond(self, solid: str) -> tuple[str, ...]:
        """A solid and all those that it carries: its subtree in the spanning tree of the joints."""
        tree = self._model.tree
        return tuple(
            s
            for s in self._wrenches.solids
            if any(solid == step[2] for step in tree.path(self._model.ground, s))
        )

    def boundary(self, solids: tuple[str, ...]) -> list[Connection]:
        """The joints that act on these solids from outside, as gear teeth do on a carrier."""
        unknowns = self._solver.quantities.actions.unknowns
        acting = {each.joint for each in unknowns if each.crosses(solids)}
        return [
            joint
            for joint in self._model.joints
            if joint in acting or (joint.solids[0] in solids) != (joint.solids[1] in solids)
        ]

    def _sets(self) -> list[tuple[str, ...]]:
        """The sets worth isolating: subtrees, single solids and, with loops, joined twos and
        threes.
        """
        moving = self._wrenches.solids
        joined = {frozenset(joint.solids) for joint in self._model.joints}
        found = [*map(self.beyond, moving), *((solid,) for solid in moving)]
        if self._model.tree.closing and len(moving) <= 10:
            for size in (2, 3):
                found += [
                    group
                    for group in combinations(moving, size)
                    if sum(frozenset(p) in joined for p in combinations(group, 2)) >= size - 1
                ]
        return list(dict.fromkeys(found))[: max(_MOST_SETS, 2 * len(moving))]

    def _candidates(self, pose: State) -> Iterator[tuple[Isolation, Array]]:
        """Each candidate equation, with its coefficients of the unknown efforts at this pose."""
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
            # On three supports, the moment about the line through two of them gives the third.
            centres = list(dict.fromkeys(joint.centre for joint in joints if joint.points))
            if model.plane is None and 3 <= len(centres) <= _MOST_SUPPORTS:
                for start, end in combinations(centres, 2):
                    line = place[end] - place[start]
                    if (length := np.linalg.norm(line)) > HALF_DIGITS:
                        part = moment - np.cross(place[start], force, axis=0)
                        yield Isolation(solids, start, end), line / length @ part

    @cached_property
    def _basis(self) -> tuple[list[Isolation], Array]:
        """A largest set of independent equations, and their rows of coefficients.

        Greedy Gram–Schmidt: each step takes the independent row that brings the fewest new
        unknowns.
        """
        here, there = (dict(self._candidates(pose)) for pose in self._poses)
        found = [isolation for isolation in here if isolation in there]
        rows, other_rows = ([table[each] for each in found] for table in (here, there))
        table = np.where(np.abs(rows) > NEGLIGIBLE, rows, 0.0)
        holds, moves = table != 0, np.abs(table - other_rows) > NEGLIGIBLE
        # Between equal costs: the fewest unknowns in all, then the fewest solids.
        solid_counts = np.array([len(each.solids) for each in found])
        tie_break = (holds.sum(axis=1) + solid_counts / 100) / 100
        tie_break += 1.5 * np.array([isinstance(each.direction, str) for each in found])
        left, solved = table.copy(), np.zeros(len(self.columns))
        chosen: list[int] = []
        while (new := np.linalg.norm(left, axis=1) > HALF_DIGITS).any():
            # Dividing by a factor that moves may put a false pole in the result.
            unsolved = solved < 1 - NEGLIGIBLE
            cost = 10 * holds[:, unsolved].sum(axis=1) + moves[:, unsolved].any(axis=1) + tie_break
            chosen.append(int(np.where(new, cost, np.inf).argmin()))
            along = left[chosen[-1]] / np.linalg.norm(left[chosen[-1]])
            left -= np.outer(left @ along, along)
            solved += along**2
        return [found[index] for index in chosen], table[chosen]

    @cached_property
    def _weights(self) -> Array:
        """The pseudo-inverse of the chosen rows: row i combines the equations into unknown i."""
        return np.asarray(np.linalg.pinv(self._basis[1]))

    def gives_directly(self, name: str) -> bool:
        """Whether one equation gives this unknown, in every pose.

        Those that were tried say nothing of others if a law has phases, as a Geneva wheel's has.
        """
        is_smooth = self._wrenches.program.operations.isdisjoint(NOT_SMOOTH)
        return is_smooth and len(self.needed_for({name: ONE}) or ()) == 1

    def needed_for(self, shares: Mapping[str, Expr]) -> list[Isolation] | None:
        """The equations that give Σ share · unknown; None if it is statically indeterminate."""
        chosen, rows = self._basis
        nodes = list(map(self._solver.quantities.of_scalar, shares.values()))
        wanted = np.zeros(len(self.columns))
        wanted[[self.columns[name] for name in shares]] = Program(nodes).table(self._poses[0], None)
        wanted *= self._wrenches.scales
        weights = wanted @ self._weights
        if np.abs(weights @ rows - wanted).max() > HALF_DIGITS * np.abs(wanted).max():
            return None
        return [
            chosen[index]
            for index in np.flatnonzero(np.abs(weights) > 10 * NEGLIGIBLE * np.abs(weights).max())
        ]
