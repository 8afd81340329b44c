"""Many straight moves of the drivers at once, by the steps and the checks of `Continuation`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.continuation import MOST_STEPS
from mechsolve.numeric.kinematics.linear_move import WIDEST_TURN, LinearMove, crosses
from mechsolve.numeric.linear_algebra import PseudoInverse
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    CLOSED,
    HALF_DIGITS,
    NEGLIGIBLE,
    RANK,
    REGULAR,
    ROUNDING,
)

_MANY_STEPS = 600  # beyond which a move is better made alone, where whole turns can be skipped

Points = tuple[Array, Array, Array, Array]  # of some moves: their rows, s, q and dq/ds


class Arrivals(NamedTuple):
    """How each move ended."""

    unknowns: dict[str, Array]
    reached: Array
    doubtful: Array  # it ends at a singular pose, or is very long: `Continuation` has to decide
    clearance: Array  # the least σ_min on the way


class StraightMoves(LinearMove):
    """One move a row, from `origins` at s = 0 to `targets` at s = 1, each with its own step."""

    def __init__(
        self, assembly: Assembly, origins: State, targets: State, moved: Sequence[str], count: int
    ) -> None:
        self._count, self._origins = count, origins
        self._every_line = {
            name: (
                np.broadcast_to(origins[name], count),
                np.broadcast_to(targets[name] - origins[name], count),
            )
            for name in moved
        }
        super().__init__(assembly, origins, self._every_line)
        self._s = np.zeros(count)
        self._values = self._all.positions(origins, count)
        state = self._state(self._s, self._values)
        self._inverses = assembly.inverses(state, count)
        self._tangents = self._tangent(state, count, self._inverses)
        self._phases = assembly.phases.table(state, count)

    def points(self, rows: Array) -> Points:
        """Where these moves are now."""
        return rows, self._s[rows], self._values[rows], np.nan_to_num(self._tangents[rows])

    def arrivals(self, trail: list[Points] | None = None) -> Arrivals:
        """Make the moves, and add their steps to `trail`. One that meets a fold stops there."""
        s, size = self._s, np.ones(self._count)
        lengths = sum(np.abs(direction) for _, direction in self._every_line.values())
        s[lengths == 0] = 1.0
        clearance = self._sigma_min(np.arange(self._count))
        stopped = (s < 1) & ~((clearance > RANK) & np.isfinite(lengths))
        going, refused = (s < 1) & ~stopped, np.zeros(self._count, dtype=bool)
        for _ in range(MOST_STEPS if self._assembly.integrates else _MANY_STEPS):
            if not len(rows := np.flatnonzero(going)):
                break
            step = np.minimum(size[rows], 1 - s[rows])
            with np.errstate(all="ignore"):
                taken, growth = self._advance(rows, step)
            size[rows] = step * np.where(refused[rows], np.minimum(growth, 1.0), growth)
            refused[rows] = ~taken
            if trail is not None:
                trail.append(self.points(rows[taken]))
            sigma_min = self._sigma_min(rows)
            clearance[rows] = np.minimum(clearance[rows], sigma_min)
            folds = (size[rows] < NEGLIGIBLE * s[rows]) & (sigma_min < 10 * REGULAR)
            stopped[rows] = folds & (s[rows] < 1 - HALF_DIGITS)
            going[rows] = (s[rows] < 1) & ~folds & (size[rows] > ROUNDING)
        return Arrivals(self._all.named(self._values), s >= 1, (s < 1) & ~stopped, clearance)

    def _sigma_min(self, rows: Array) -> Array:
        return np.asarray(np.min([np.nan_to_num(e.sigma_min[rows]) for e in self._inverses], 0))

    def _select(self, rows: Array) -> None:
        self._origin = self._origins.rows(rows)
        self._lines = {name: (a[rows], b[rows]) for name, (a, b) in self._every_line.items()}

    def _advance(self, rows: Array, step: Array) -> tuple[Array, Array]:
        """Try a step on these rows: which of them take it, and the factor for their next one."""
        self._select(rows)
        assembly, count = self._assembly, len(rows)
        last, tangent = self._values[rows], self._tangents[rows]

        def turned(step: Array) -> Array:
            state = self._state(self._s[rows] + step, last + step[:, None] * tangent)
            turns = np.abs(assembly.phases.table(state, count) - self._phases[:, rows])
            return np.asarray(turns.max(axis=0, initial=0.0) / WIDEST_TURN)

        # Shortening a step that turns too far costs less than refusing it.
        shortened = np.fmin(1.0, np.maximum(0.85 / turned(step), HALF_DIGITS))
        step = step * shortened
        s = np.where(step >= 1 - self._s[rows], 1.0, self._s[rows] + step)
        start = guess = last + step[:, None] * tangent
        error_ratio = turned(step) ** 2
        if assembly.integrates:
            start, error = self._gragg_bulirsch_stoer(self._s[rows], last, step)
            error_ratio = np.maximum(error_ratio, (error / CLOSED) ** (2 / 7))
        state = self._state(s, start)
        sound, inverses = assembly.close(state, count, 6)
        values, slopes = self._all.positions(state, count), self._tangent(state, count, inverses)
        sizes = self._sizes(last)
        bend = np.abs(step[:, None] * (slopes - tangent)) / 3
        miss = np.maximum(np.abs(values - guess), bend) / sizes
        for part, stored, after in zip(self._parts, self._inverses, inverses, strict=True):
            before = PseudoInverse(*(each[rows] for each in stored))
            far = (sizes / self._all.scales)[:, part].max(axis=1, initial=1.0)
            sigma_min = np.minimum(np.minimum(before.sigma_min, after.sigma_min) * far, 0.5)
            worst = miss[:, part].max(axis=1, initial=0.0)
            error_ratio = np.maximum(error_ratio, worst / (0.2 * sigma_min))
            sound &= (after.sigma_min > RANK) & ~((sigma_min > REGULAR) & crosses(before, after))
        kink = (step < 200 * ACCUMULATED_ROUNDING) & (miss.max(axis=1) < NEGLIGIBLE)
        taken = sound & ((error_ratio <= 1) | kink)
        moved = rows[taken]
        self._s[moved], self._values[moved] = s[taken], values[taken]
        self._tangents[moved] = slopes[taken]
        self._phases[:, moved] = assembly.phases.table(state, count)[:, taken]
        for stored, after in zip(self._inverses, inverses, strict=True):
            for kept, new in zip(stored, after, strict=True):
                kept[moved] = new[taken]
        ideal = 0.85 / np.sqrt(np.nan_to_num(error_ratio, nan=np.inf))
        longer = np.where(error_ratio <= 1, np.minimum(ideal, 2.0), 2.0)
        shorter = np.where(sound, np.clip(ideal, 0.2, 0.7), 0.45)
        return taken, shortened * np.where(taken, longer, shorter)
