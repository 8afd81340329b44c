"""Predictor–corrector continuation: follow one assembly while the drivers move in a line."""

from __future__ import annotations

import logging
import math
from collections.abc import Mapping

import numpy as np

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.linear_move import (
    WIDEST_TURN,
    LinearMove,
    crosses,
    fold_stretch,
)
from mechsolve.numeric.kinematics.path_points import (
    ContinuationPoint,
    PathInterpolant,
    add_fold,
    fold_ahead,
)
from mechsolve.numeric.linear_algebra import PseudoInverse
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import (
    CLOSED,
    FIT,
    HALF_DIGITS,
    LAST_BITS,
    NEGLIGIBLE,
    RANK,
    REGULAR,
    TINY,
)

_log = logging.getLogger(__name__)

MOST_STEPS = 20_000
MOST_TURNS = 10**6
_LEAST_REST = 1 / 8  # of the way to a fold, that one step leaves


class Continuation(LinearMove):
    """The path q(s) of the unknowns, where each driver is worth `offset + s * direction`.

    It is traced from its origin both ways, only as far as it is asked for, and stops at a fold (a
    dead centre). Steps toward a fold follow its parabola, and so get there
    in a few. A pose between two of its points is interpolated, then corrected.
    """

    def __init__(
        self,
        assembly: Assembly,
        origin: State,
        s: float,
        lines: Mapping[str, tuple[float, float]],
        roughly: bool = False,
    ) -> None:
        super().__init__(assembly, origin, lines)
        self.unknowns, self.scales = self._all.unknowns, self._all.scales
        state = self._state(s, self._all.positions(origin, None))
        first = self._point(s, state, assembly.inverses(state, None))
        self._sides = {1: [first], -1: [first]}
        self._steps = {1: math.inf, -1: math.inf}
        self.ends: dict[int, float] = {}  # where the motion stops, each way
        self._roughly = roughly  # whether three digits of these ends are enough
        self._period: tuple[float, Array] | None = None
        self._interpolant: PathInterpolant | None = None
        if not all(each.sigma_min > RANK for each in first.inverses):
            self.ends = {1: s, -1: s}

    @property
    def places(self) -> Array:
        """The s of each point traced so far, in order."""
        return np.array([point.s for point in self._sides[-1][:0:-1] + self._sides[1]])

    def _point(self, s: float, state: State, inverses: list[PseudoInverse]) -> ContinuationPoint:
        phases = self._assembly.phases.table(state, None)
        return ContinuationPoint(
            s,
            self._all.positions(state, None),
            self._tangent(state, None, inverses),
            inverses,
            phases,
        )

    def _predict_and_correct(
        self, last: ContinuationPoint, step: float, tiny: bool, to_fold: float = math.inf
    ) -> tuple[ContinuationPoint | None, float]:
        """Step along the tangent, or along the parabola of a fold; correct by Newton's method.

        Gives the new point, or None if it may be on another branch; then the factor for the next
        step. A step is refused if an angle turns far, if the correction is large beside the
        distance to a singular pose, or if the Jacobian's determinant changes sign.
        """
        assembly, s = self._assembly, last.s + step
        stretch = float(fold_stretch(step, to_fold))
        guess = last.values + step * stretch * last.tangent
        turn = np.abs(assembly.phases.table(self._state(s, guess), None) - last.phases).max(
            initial=0.0
        )
        if not turn <= WIDEST_TURN:
            return None, 0.8 * WIDEST_TURN / turn if turn < math.inf else 0.5
        error_ratio = (turn / WIDEST_TURN) ** 2
        start = guess
        if assembly.integrates:
            start, error = self._gragg_bulirsch_stoer(last.s, last.values, step, stretch)
            error_ratio = max(error_ratio, float(np.nan_to_num(error / CLOSED, nan=1e9)) ** (2 / 7))
        state = self._state(s, start)
        closed, inverses = assembly.close(state, None, 6)
        if not closed or not all(each.sigma_min > RANK for each in inverses):
            return None, 0.45
        point = self._point(s, state, inverses)._replace(fold=last.s + to_fold)
        bend = step * ((2 - stretch) * point.tangent - stretch * last.tangent)
        miss = np.maximum(np.abs(point.values - guess), np.abs(bend) / 3)
        sizes = self._sizes(last.values)
        miss /= sizes
        for part, before, after in zip(self._parts, last.inverses, inverses, strict=True):
            far = (sizes / self._all.scales)[part].max(initial=1.0)
            sigma_min = min(float(before.sigma_min) * far, float(after.sigma_min) * far, 0.5)
            error_ratio = max(error_ratio, miss[part].max(initial=0.0) / (0.2 * sigma_min))
            # A change of sign is a true crossing of two branches, or a leap between close ones.
            if sigma_min > REGULAR and crosses(before, after):
                return None, 0.45
        if not error_ratio <= 1 and not (tiny and miss.max() < NEGLIGIBLE):
            return None, max(
                0.2, min(0.7, 0.8 * error_ratio**-0.5)
            ) if error_ratio < math.inf else 0.2
        return point, min(
            2.0, 0.85 / max(error_ratio, NEGLIGIBLE) ** 0.5
        ) if error_ratio <= 1 else 2.0

    def extend(self, target: float) -> None:
        """Go past `target`, or as far toward it as the mechanism can."""
        origin = self._sides[1][0].s
        side = 1 if target >= origin else -1
        points = self._sides[side]
        if (target - points[-1].s) * side <= 0:
            return
        # A near target must not leave a step so short that it passes for a dead centre.
        shortest = NEGLIGIBLE * (abs(points[-1].s) + abs(origin) + HALF_DIGITS)
        size = max(min(self._steps[side], abs(target - origin) / 4), shortest)
        pause, before = False, TINY
        while side not in self.ends and not self._period and (target - points[-1].s) * side > 0:
            last = points[-1]
            self._interpolant = None
            least = (
                max(abs(last.s), abs(last.s - origin), min(abs(target - origin), 1e-3))
                * 5
                * LAST_BITS
            )
            if self._roughly and np.abs(last.tangent / self._all.scales).max() > 10:
                least += 1e-3 * min(1.0, abs(last.s - origin))
            to_fold = fold_ahead(points, self.scales)
            sigma_min = min(float(each.sigma_min) for each in last.inverses)
            if size < least or (to_fold < math.inf and sigma_min < 4 * RANK):
                add_fold(points, self.scales)
                self.ends[side] = float(points[-1].s)
                _log.debug("moving %s stops at s = %g", self._drivers, self.ends[side])
                break
            if len(points) > MOST_STEPS:
                raise NoAnswerError(
                    Message(
                        "this is more than {count} steps of motion from the start: ask for a "
                        "shorter range",
                        count=MOST_STEPS,
                    )
                )
            step, rest = side * size, 1.0
            if to_fold < math.inf:
                # The step leaves this share of q* − q and of σ_min: nearly all, if it is short.
                rest = max(1 / (1 + size / (2 * abs(to_fold))), _LEAST_REST, 2 * RANK / sigma_min)
                step, size = to_fold * (1 - rest**2), 2 * abs(to_fold) * (1 / rest - 1)
            point, growth = self._predict_and_correct(last, step, size < 1e5 * least, to_fold)
            # Right after a refusal, a longer step would be refused again.
            allowed = size * growth
            size *= min(growth, 1.0) if pause else growth
            pause = point is None
            if point:
                # Foresee that the steps allowed keep shrinking (Gustafsson's control).
                trend = rest**2 if to_fold < math.inf else max(0.5, allowed / before)
                size, before = min(size, allowed) * min(trend, 1.0), allowed
                points.append(point)
                if len(points) in (48, 200, 800) and abs(target - origin) > 2 * abs(
                    point.s - origin
                ):
                    self._find_period(side)
        self._steps[side] = size or math.inf

    def _find_period(self, side: int) -> None:
        """A crank comes back to the same poses, so that many turns cost no more than one."""
        points = self._sides[side]
        if self._assembly.integrates or not self._assembly.only_turns(self._drivers):
            return
        s = np.array([point.s for point in points])
        speeds = np.diff([point.phases for point in points], axis=0) / np.diff(s)[:, None]
        steady = np.abs(speeds[0])[(np.ptp(speeds, axis=0) < NEGLIGIBLE * np.abs(speeds[0]))]
        span = abs(s[-1] - s[0])
        for turns in (1, 2, 3, 4) if len(steady) else ():
            total = np.abs(points[-1].phases - points[0].phases) / span
            period = turns * 2 * math.pi / total[np.abs(total - steady.min()).argmin()]
            if 1.2 * period > span:
                return
            probes = s[0] + side * period * np.array([0, 0.07, 0.2, 1, 1.07, 1.2])
            state = self._interpolated(probes)[0]
            shifts = np.diff(self._assembly.phases.table(state, 6).reshape(-1, 2, 3), axis=1) / (
                2 * math.pi
            )
            moves = np.diff(self._all.positions(state, 6).reshape(2, 3, -1), axis=0)[0]
            whole = np.round(moves[0] / (2 * math.pi)) * 2 * math.pi
            if (
                np.abs(shifts - np.round(shifts[..., :1])).max()
                < CLOSED
                > np.abs(moves - whole).max()
            ):
                self._period = side * period, whole
                return

    def poses(self, s: Array) -> tuple[State, Array, list[PseudoInverse]]:
        """The states at `s`, which of them are reached, and the inverses of their blocks."""
        inside, shifts = self.wound_back(s)
        state, reached, inverses = self._interpolated(inside)
        if shifts is not None:
            state = self._state(s, self._all.positions(state, len(s)) + shifts)
        return state, reached, inverses

    def polished(self, s: Array) -> tuple[Array, Array]:
        """The unknowns at traced places, after one more step of Newton's method, and σ_min.

        That is 0 where there is no pose.
        """
        state, reached, inverses = self._interpolated(s)
        for block, inverse in zip(self._assembly.blocks, inverses, strict=True):
            step = inverse.solve(block.linearised(state, len(s))[0]) * block.scales
            block.set_positions(state, block.positions(state, len(s)) - step)
        sigma_min = np.min([each.sigma_min for each in inverses], axis=0)
        return self._all.positions(state, len(s)), np.where(reached, sigma_min, 0.0)

    def wound_back(self, s: Array) -> tuple[Array, Array | None]:
        """Trace the path as far as `s`. Gives the same places within its first period, and what
        the unknowns gain over the others: None if no period is known.
        """
        finite = s[np.isfinite(s)]
        for end in (finite.min(), finite.max()) if len(finite) else ():
            self.extend(float(end))
        if not self._period:
            return s, None
        period, shift = self._period
        turns = np.floor((s - self._sides[1][0].s) / period)
        if np.nanmax(np.abs(turns), initial=0) > MOST_TURNS:
            raise NoAnswerError(
                Message(
                    "past {count} turns, an angle has too few digits left to place the mechanism",
                    count=MOST_TURNS,
                )
            )
        return s - turns * period, turns[:, None] * shift

    def sketch(self, s: Array) -> State:
        """The states at traced places to a few digits, by interpolation alone."""
        inside, shifts = self.wound_back(s)
        values = self._traced()(self._traced().clipped(inside))
        return self._state(s, values if shifts is None else values + shifts)

    def _traced(self) -> PathInterpolant:
        if self._interpolant is None:
            self._interpolant = PathInterpolant(self._sides[-1], self._sides[1])
        return self._interpolant

    def _interpolated(self, s: Array) -> tuple[State, Array, list[PseudoInverse]]:
        """An interpolation between the points, corrected by Newton's method."""
        traced = self._traced()
        places, inside = traced.places, traced.clipped(s)
        if self._assembly.integrates and len(places) > 1:
            guess = self._gragg_bulirsch_stoer(*traced.steps_to(inside))[0]
        else:
            guess = traced(inside)
        # A row at the very limit is a hair past the last point, and takes that point's pose.
        near = np.abs(s - inside) <= 2 * FIT * (np.abs(inside) + places[-1] - places[0])
        state = self._state(inside, guess)
        closed, inverses = self._assembly.close(state, len(s), 8)
        found = self._all.positions(state, len(s))
        moved = np.abs((found - guess) / self._sizes(guess)).max(axis=1, initial=0.0)
        if (edge := near & (s != inside)).any():
            inverses = [
                each._replace(
                    sigma_min=np.where(edge & (each.sigma_min < REGULAR), 0.0, each.sigma_min)
                )
                for each in inverses
            ]
        return (
            self._state(np.where(near, s, inside), found),
            near & closed & (moved < 0.1),
            inverses,
        )
