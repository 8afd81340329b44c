"""The pose for any values of the drivers, each reached continuously from the start."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.numeric.linear_algebra import PseudoInverse
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import (
    REGULAR,
)

Span = tuple[float, float]


class SolvedPoses(NamedTuple):
    """Rows with their positions solved, which of them are reached, and each block's J⁻¹ there."""

    state: State
    reached: Array
    inverses: list[PseudoInverse]


class PositionSolver:
    """Solves the closure equations on the branch of one assembly, and keeps its paths."""

    def __init__(self, assembly: Assembly) -> None:
        self._assembly = assembly
        self._line = lru_cache(maxsize=256)(self._new_line)

    def __call__(
        self, given: State, count: int, along: str | None = None, span: Span | None = None
    ) -> SolvedPoses:
        """The poses for `count` rows of the drivers.

        `along` names the driver that changes from row to row; the others are set first. `span` is
        its whole range when these rows are only a part of it, so that all parts follow one path.
        """
        assembly, unknowns = self._assembly, self._assembly.system.unknowns
        state = given.copy()
        if not assembly.blocks:
            return SolvedPoses(state, np.ones(count, dtype=bool), [])
        if missing := [name for name in assembly.drivers if name not in given]:
            raise MissingValueError(missing)
        varying = [name for name in assembly.drivers if type(given[name]) is np.ndarray]
        if not unknowns:
            return SolvedPoses(state, *assembly.close(state, count, 0))
        if not varying:
            pose = self.straight(given.row(0))
            state.positions.update({n: (pose or assembly.anchor).positions[n] for n in unknowns})
            inverses = assembly.close(state, count, 0)[1]
            return SolvedPoses(state, np.full(count, pose is not None), inverses)
        along = along if along in varying else varying[-1]
        if len(varying) == 1:
            found = self._along(given, along, span)
            state.positions.update({name: found.state.positions[name] for name in unknowns})
            return found._replace(state=state)

        # One path for each distinct setting of the other drivers.
        others = [name for name in assembly.drivers if name != along]
        keys = np.stack([np.broadcast_to(given[name], count) for name in others], axis=1)
        distinct, group = np.unique(keys, axis=0, return_inverse=True)
        state.positions.update({n: np.full(count, assembly.anchor[n]) for n in unknowns})
        reached = np.zeros(count, dtype=bool)
        for index, key in enumerate(distinct.tolist()):
            rows = np.flatnonzero(group.ravel() == index)
            found = self._along(given.rows(rows) | dict(zip(others, key, strict=True)), along, span)
            reached[rows] = found.reached
            for name in unknowns:
                state.positions[name][rows] = found.state.positions[name]
        return SolvedPoses(state, reached, assembly.inverses(state, count))

    def straight(self, target: State) -> State | None:
        """The pose at the end of a straight move of all the drivers, if that can be made."""
        assembly, anchor = self._assembly, self._assembly.anchor
        lines = {
            n: (anchor[n], target[n] - anchor[n])
            for n in assembly.drivers
            if target[n] != anchor[n]
        }
        if not lines:
            return anchor.copy()
        state, reached, _ = Continuation(assembly, anchor, 0.0, lines).poses(np.ones(1))
        return state.row(0) | {name: target[name] for name in lines} if reached[0] else None

    def path(self, given: State, along: str, span: Span) -> Continuation | None:
        """The path on which one driver moves over `span`, the others being as given."""
        assembly = self._assembly
        fixed = tuple((name, given[name]) for name in assembly.drivers if name != along)
        # The line may be out of reach where it starts, and within reach further on.
        probes = np.linspace(*span, 9)[[4, 2, 6, 0, 8, 1, 3, 5, 7]].tolist()
        starts = dict.fromkeys([assembly.anchor[along], *probes])
        return next(filter(None, (self._line(along, fixed, at) for at in starts)), None)

    def _along(self, given: State, along: str, span: Span | None) -> SolvedPoses:
        values = given[along]
        if path := self.path(given, along, span or (float(values.min()), float(values.max()))):
            return SolvedPoses(*path.poses(values))
        state = self._assembly.anchor.copy()
        inverses = self._assembly.inverses(state, len(values))
        return SolvedPoses(state, np.zeros(len(values), dtype=bool), inverses)

    def _new_line(
        self, along: str, fixed: tuple[tuple[str, float], ...], at: float
    ) -> Continuation | None:
        assembly = self._assembly
        origin = self.straight(assembly.anchor | {along: at, **dict(fixed)})
        if origin is None or (origin != assembly.anchor and assembly.sigma_min(origin) < REGULAR):
            return None
        return Continuation(assembly, origin, at, {along: (0.0, 1.0)})
