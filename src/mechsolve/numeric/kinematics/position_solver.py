"""The pose for any values of the drivers, each reached by one straight move from the start."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.codegen.program import MissingValueError, Program
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.compiled_newton import CompiledNewton
from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.numeric.kinematics.path_bundle import PathBundle, alike_rows
from mechsolve.numeric.kinematics.path_table import PathTable
from mechsolve.numeric.kinematics.straight_moves import Arrivals, StraightMoves
from mechsolve.numeric.linear_algebra import PseudoInverse
from mechsolve.numeric.state import Array, State

_ROWS_A_PATH = 48  # from which a path of their own costs less than a move for each
_BUNDLE = 4  # paths, and rows on each, from which they are traced together
_MANY_MOVES = 1000  # from which close rows share the greater part of their way
_CELLS = (0.02, 0.002)  # how close, in scaled drivers


class SolvedPoses(NamedTuple):
    """Rows with their positions solved, which of them are reached, and each block's J⁻¹ there."""

    state: State
    reached: Array
    inverses: list[PseudoInverse]

    def rows(self, kept: Array | slice) -> SolvedPoses:
        """Some of its rows."""
        inverses = [PseudoInverse(*(part[kept] for part in each)) for each in self.inverses]
        return SolvedPoses(self.state.rows(kept), self.reached[kept], inverses)


class PositionSolver:
    """Solves the closure equations on the branch of one assembly, and keeps its paths.

    A row's pose never depends on the other rows: it is where all the drivers lead when they move
    together, in a straight line, from the start. Rows on one such line share its path.
    """

    def __init__(self, assembly: Assembly) -> None:
        self._assembly = assembly
        self._path = lru_cache(maxsize=512)(self._new_path)
        self._table = lru_cache(maxsize=8)(PathTable)
        self._slopes = lru_cache(maxsize=None)(self._new_slopes)

    def __call__(self, given: State, count: int, origins: State | None = None) -> SolvedPoses:
        """The poses for `count` rows of the drivers.

        `origins` gives each row its own pose to start from, as other parameters call for.
        """
        assembly, unknowns = self._assembly, self._assembly.system.unknowns
        state = given.copy()
        if not assembly.blocks:
            return SolvedPoses(state, np.ones(count, dtype=bool), [])
        if missing := [name for name in assembly.drivers if name not in given]:
            raise MissingValueError(missing)
        if not unknowns:
            return SolvedPoses(state, *assembly.close(state, count, 0))
        origins = assembly.anchor if origins is None else origins
        moved = [name for name in assembly.drivers if np.any(given[name] != origins[name])]
        one_origin = np.ndarray not in map(type, origins.values())
        if one_origin and not any(type(given[name]) is np.ndarray for name in moved):
            pose = self.straight(given.row(0), origins)
            state.positions.update({n: (pose or origins).positions[n] for n in unknowns})
            inverses = assembly.close(state, count, 0)[1]
            return SolvedPoses(state, np.full(count, pose is not None), inverses)
        if one_origin and len(moved) == 1:
            found, reached, inverses = self.path(moved[0], origins).poses(given[moved[0]])
            state.positions.update({name: found.positions[name] for name in unknowns})
            return SolvedPoses(state, reached, inverses)
        state.positions.update({name: origins[name] + np.zeros(count) for name in unknowns})
        reached, singular = np.full(count, not moved), np.zeros(count, dtype=bool)
        left = np.flatnonzero(~reached)
        if len(moved) == 1:
            left = self._on_shared_paths(state, origins, moved[0], reached, singular)
        if len(left):
            self._on_own_moves(state, origins, moved, left, reached)
        inverses = [
            each._replace(sigma_min=np.where(singular, 0.0, each.sigma_min))
            for each in assembly.close(state, count, 0)[1]
        ]
        return SolvedPoses(state, reached, inverses)

    def guessed(self, given: State, count: int, origins: State) -> Callable[[slice], State] | None:
        """What gives the poses of some of these rows quickly, if one driver moves on them all.

        They are NaN or on the right branch, with their residuals unchecked. Every block that has
        equations has to have a `formula_inverse`.
        """
        assembly = self._assembly
        if not assembly.system.unknowns or any(name not in given for name in assembly.drivers):
            return None
        moved = [name for name in assembly.drivers if np.any(given[name] != origins[name])]
        if len(moved) != 1 or type(s := given[moved[0]]) is not np.ndarray:
            return None
        if np.ndarray in map(type, origins.values()):
            firsts, groups = alike_rows([origins[name] for name in self._pose_names], count)
            if not _BUNDLE <= len(firsts) <= count / _BUNDLE:
                return None
            bundle = PathBundle(assembly, origins, given, moved[0], groups)
            return partial(bundle.corrected, self._correctors)
        table = self._table(self.path(moved[0], origins))
        if not (unknowns := table.guesses(s)):
            return None

        def poses(rows: slice) -> State:
            state = given.rows(rows)
            state.positions.update(unknowns(rows))
            return state

        return poses

    @cached_property
    def _correctors(self) -> list[CompiledNewton]:
        return [CompiledNewton(block) for block in self._assembly.blocks if block.rows]

    def straight(self, target: State, origin: State | None = None) -> State | None:
        """The pose at the end of a straight move of all the drivers, if that can be made."""
        assembly = self._assembly
        origin = assembly.anchor if origin is None else origin
        lines = {
            n: (origin[n], target[n] - origin[n])
            for n in assembly.drivers
            if target[n] != origin[n]
        }
        if not lines:
            return origin.copy()
        state, reached, _ = Continuation(assembly, origin, 0.0, lines).poses(np.ones(1))
        return state.row(0) | {name: target[name] for name in lines} if reached[0] else None

    def path(self, along: str, origin: State) -> Continuation:
        """The path on which one driver moves from `origin`, and the others stay."""
        return self._path(along, tuple((name, origin[name]) for name in self._pose_names))

    @property
    def _pose_names(self) -> list[str]:
        return [*self._assembly.drivers, *self._assembly.system.unknowns]

    def _new_path(self, along: str, pose: tuple[tuple[str, float], ...]) -> Continuation:
        origin = self._assembly.anchor | dict(pose)
        return Continuation(self._assembly, origin, origin[along], {along: (0.0, 1.0)})

    def _on_shared_paths(
        self, state: State, origins: State, along: str, reached: Array, singular: Array
    ) -> Array:
        """Solve, in place, the rows that have their origin in common with many. Gives the rest."""
        count = len(reached)
        firsts, groups = alike_rows([origins[name] for name in self._pose_names], count)
        left = np.arange(count)
        if _BUNDLE <= len(firsts) <= count / _BUNDLE and not self._assembly.integrates:
            reached[:], undecided = PathBundle(
                self._assembly, origins, state, along, groups
            ).solve()
            left, groups = left[undecided], groups[undecided]
        sizes = np.bincount(groups)
        for group in np.flatnonzero(sizes >= _ROWS_A_PATH):
            rows = left[groups == group]
            path = self.path(along, origins.row(rows[0]))
            found, reached[rows], inverses = path.poses(np.broadcast_to(state[along], count)[rows])
            singular[rows] = np.any([each.sigma_min == 0 for each in inverses], axis=0)
            for name in self._assembly.system.unknowns:
                state.positions[name][rows] = found.positions[name]
        return left[sizes[groups] < _ROWS_A_PATH]

    def _on_own_moves(
        self, state: State, origins: State, moved: list[str], rows: Array, reached: Array
    ) -> None:
        """Solve these rows in place, each by its own move."""
        assembly = self._assembly

        def arrive(rows: Array, starts: State, names: list[str]) -> Arrivals:
            found = StraightMoves(assembly, starts, state.rows(rows), names, len(rows)).arrivals()
            reached[rows] = found.reached
            for name, values in found.unknowns.items():
                state.positions[name][rows] = values
            return found

        # Without a condition on speeds, two ways with no singular pose between lead to one pose.
        shares = assembly.smooth and not assembly.integrates and "t" not in assembly.drivers
        for cell in _CELLS if shares else ():
            if len(rows) < _MANY_MOVES:
                break
            places = self._scaled(state.rows(rows), origins.rows(rows), len(rows))
            firsts, groups = alike_rows(np.floor(np.nan_to_num(places.T) / cell), len(rows))
            if 3 * len(firsts) > len(rows):
                continue
            leaders = rows[firsts]
            led = arrive(leaders, origins.rows(leaders), moved)
            # By Kantorovich's theorem, a fold is about σ²/2 away or more, in scaled drivers.
            apart = np.abs(places - places[firsts][groups]).sum(axis=1)
            close = led.reached[groups] & (apart < 0.1 * led.clearance[groups] ** 2)
            if close.any():
                arrive(rows[close], state.rows(leaders[groups[close]]), assembly.drivers)
            rows = rows[~(close & reached[rows])]
        for row in rows[arrive(rows, origins.rows(rows), moved).doubtful] if len(rows) else ():
            if pose := self.straight(state.row(row), origins.row(row)):
                reached[row] = True
                for name in assembly.system.unknowns:
                    state.positions[name][row] = pose[name]

    def _new_slopes(self, parameter: str) -> Program:
        system = self._assembly.system
        return Program([system.graph.partial(r.node, parameter) * r.weight for r in system.rows])

    def _scaled(self, targets: State, origins: State, count: int) -> Array:
        """Both ends of each move, in units that change the closure equations by about 1."""
        system = self._assembly.system
        columns = []
        for name in self._pose_names:
            if name in system.values:
                slopes = self._slopes(name)
                ends = [slopes.table(end, count) for end in (origins, targets)]
                columns.append(targets[name] * 2 * np.abs(np.nan_to_num(ends)).max(initial=0.0))
                continue
            unit = system.column_scales([name])[0]
            poses = (origins,) if name in system.unknowns else (origins, targets)
            columns += [pose[name] / unit for pose in poses]
        return np.stack([np.broadcast_to(column, count) for column in columns], axis=1)
