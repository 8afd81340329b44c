"""The pose for any values of the drivers, each reached continuously from the start."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.codegen.program import MissingValueError, one_row
from mechsolve.numeric.kinematics.assembly import REGULAR, Assembly
from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.numeric.linear_algebra import PseudoInverse
from mechsolve.numeric.state import Array, State


class SolvedPoses(NamedTuple):
    state: State
    reached: Array
    inverses: list[PseudoInverse]


class PositionSolver:
    def __init__(self, assembly: Assembly) -> None:
        self._assembly = assembly
        self._line = lru_cache(maxsize=256)(self._new_line)
        self.span: tuple[float, float] | None = None  # of a sweep that comes in several chunks
        self.last_path: Continuation | None = None

    def __call__(self, given: State, count: int, along: str | None = None) -> SolvedPoses:
        """`along` names the driver that changes from row to row; the others are set first."""
        assembly = self._assembly
        if not assembly.blocks:
            return SolvedPoses(dict(given), np.ones(count, dtype=bool), [])
        if missing := [name for name in assembly.drivers if name not in given]:
            raise MissingValueError(missing)
        varying = [name for name in assembly.drivers if type(given[name]) is np.ndarray]
        if not varying or not assembly.system.unknowns:
            target = one_row(given, 0)
            pose = self.straight(target) if assembly.system.unknowns else assembly.anchor
            state = {
                name: (pose or assembly.anchor)[name] for name in assembly.system.unknowns
            } | given
            closed, inverses = assembly.close(state, count, 0)
            return SolvedPoses(
                state,
                np.full(count, pose is not None) if assembly.system.unknowns else closed,
                inverses,
            )
        along = along if along in varying else varying[-1]
        others = [name for name in assembly.drivers if name != along]
        if len(varying) == 1:
            found = self._along(along, tuple((name, given[name]) for name in others), given[along])
            return found._replace(state=found.state | given)
        keys = np.stack([np.broadcast_to(given[name], count) for name in others], axis=1)
        distinct, group = np.unique(keys, axis=0, return_inverse=True)
        state = {name: np.full(count, assembly.anchor[name]) for name in assembly.system.unknowns}
        reached = np.zeros(count, dtype=bool)
        for index, key in enumerate(distinct.tolist()):
            rows = np.flatnonzero(group.ravel() == index)
            fixed = tuple(zip(others, key, strict=True))
            found = self._along(along, fixed, given[along][rows])
            reached[rows] = found.reached
            for name, values in state.items():
                values[rows] = found.state[name]
        state |= given
        return SolvedPoses(state, reached, assembly.inverses(state, count))

    def straight(self, target: State) -> State | None:
        """The pose at the end of a straight move of all the drivers, if it gets there."""
        assembly, anchor = self._assembly, self._assembly.anchor
        lines = {
            n: (anchor[n], target[n] - anchor[n])
            for n in assembly.drivers
            if target[n] != anchor[n]
        }
        if not lines:
            return dict(anchor)
        state, reached, _ = Continuation(assembly, anchor, 0.0, lines).poses(np.ones(1))
        pose = {name: value for name, value in one_row(state, 0).items() if name in anchor}
        return pose | {name: target[name] for name in lines} if reached[0] else None

    def _along(
        self, along: str, fixed: tuple[tuple[str, float], ...], values: Array
    ) -> SolvedPoses:
        assembly = self._assembly
        path = self._line(along, fixed, assembly.anchor[along])
        # The line may be out of reach where it starts, and within reach further on.
        low, high = self.span or (float(values.min()), float(values.max()))
        for probe in (
            ()
            if path
            else dict.fromkeys(np.linspace(low, high, 9)[[4, 2, 6, 0, 8, 1, 3, 5, 7]].tolist())
        ):
            if path := self._line(along, fixed, probe):
                break
        self.last_path = path
        if path:
            return SolvedPoses(*path.poses(values))
        state = dict(assembly.anchor)
        return SolvedPoses(
            state, np.zeros(len(values), dtype=bool), assembly.inverses(state, len(values))
        )

    def _new_line(
        self, along: str, fixed: tuple[tuple[str, float], ...], at: float
    ) -> Continuation | None:
        assembly = self._assembly
        origin = self.straight({along: at, **dict(fixed)})
        if origin is None or (origin != assembly.anchor and assembly.margin(origin) < REGULAR):
            return None
        return Continuation(assembly, origin, at, {along: (0.0, 1.0)})
