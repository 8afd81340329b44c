"""The points that a continuation has traced: the fold that they head for, and what lies between."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.kinematics.linear_move import fold_stretch, hermite
from mechsolve.numeric.linear_algebra import PseudoInverse
from mechsolve.numeric.state import Array
from mechsolve.tolerances import HALF_DIGITS, LAST_BITS


class ContinuationPoint(NamedTuple):
    """A solved pose on the path: the unknowns q(s), dq/ds, and each block's inverse Jacobian.

    `fold` is the s of the fold that the step to this point was heading for, if there was one.
    """

    s: float
    values: Array
    tangent: Array
    inverses: list[PseudoInverse]
    phases: Array
    fold: float = math.inf


def fold_ahead(points: list[ContinuationPoint], scales: Array) -> float:
    """s* − s for a fold that the last three points agree on; infinite if there is none.

    Near a fold, 1/|dq/ds|² is affine in s and vanishes at s*.
    """
    if len(points) < 3:
        return math.inf
    steepest = int(np.abs(points[-1].tangent / scales).argmax())
    (a, b, c), scale = points[-3:], scales[steepest]
    first, second, third = (float(each.tangent[steepest] / scale) for each in (a, b, c))
    if not (first and second / first > 1.05 and third / second > 1.05):
        return math.inf
    earlier = (b.s - a.s) / ((second / first) ** 2 - 1)
    to_fold = (c.s - b.s) / ((third / second) ** 2 - 1)
    if abs((c.s - b.s + to_fold) / earlier - 1) > 0.3:
        return math.inf
    return to_fold


def add_fold(points: list[ContinuationPoint], scales: Array) -> None:
    """Extrapolate to a fold s*, near which q − q* goes as √(s* − s), and end the path there."""
    last = points[-1]
    steep = np.abs(last.tangent / scales).max()
    for before in points[-2:-12:-1]:
        earlier = np.abs(before.tangent / scales).max()
        if earlier <= steep * LAST_BITS:
            return  # a kink out of rest, and no square root
        if (ratio := steep / earlier) > 4:
            left = (last.s - before.s) / (ratio**2 - 1)
            if 0 < abs(left) * steep < 10 * HALF_DIGITS:
                values = last.values + 2 * left * last.tangent
                s = (
                    last.s + left
                    if last.s + left != last.s
                    else math.nextafter(last.s, left * math.inf)
                )
                points.append(last._replace(s=s, values=values, fold=math.inf))
            return


class PathInterpolant:
    """The unknowns between the points: by Hermite's cubic, or on the parabola of a fold."""

    def __init__(self, backward: list[ContinuationPoint], forward: list[ContinuationPoint]) -> None:
        """Both lists start at the origin."""
        points = backward[:0:-1] + forward
        self.places = np.array([point.s for point in points])
        self._values = np.array([point.values for point in points])
        self._tangents = np.nan_to_num([point.tangent for point in points])
        # Each interval has the fold of the one of its ends that is further from the origin.
        self._folds = np.array([*(p.fold for p in backward[:0:-1] + forward[1:]), math.inf])

    def clipped(self, s: Array) -> Array:
        """The nearest places that are traced."""
        first, last = self.places[[0, -1]]
        return np.asarray(np.clip(np.nan_to_num(s, nan=first), first, last))

    def __call__(self, s: Array) -> Array:
        before, after = self._interval(s)
        cubic = hermite((self.places, self._values, self._tangents), before, after, s)
        if not (folding := np.isfinite(self._folds[before])).any():
            return cubic
        _, values, step, stretch = self.steps_to(s)
        parabola = values + (step * stretch)[:, None] * self._tangents[self._nearest(s)]
        return np.where(folding[:, None], parabola, cubic)

    def steps_to(self, s: Array) -> tuple[Array, Array, Array, Array]:
        """The nearest point's place and unknowns, the step from it, and its `fold_stretch`."""
        nearest = self._nearest(s)
        start = self.places[nearest]
        to_fold = self._folds[self._interval(s)[0]] - start
        stretch = fold_stretch(s - start, np.where(to_fold, to_fold, np.inf))
        return start, self._values[nearest], s - start, np.asarray(stretch)

    def _interval(self, s: Array) -> tuple[Array, Array]:
        last = len(self.places) - 1
        before = np.clip(np.searchsorted(self.places, s) - 1, 0, max(last - 1, 0))
        return before, np.minimum(before + 1, last)

    def _nearest(self, s: Array) -> Array:
        before, after = self._interval(s)
        return np.where(2 * s < self.places[before] + self.places[after], before, after)
