"""Angles that stand for a whole number of quarter turns, such as 1.571."""

from __future__ import annotations

import math

from mechsolve.tolerances import HALF_DIGITS, ROUNDING

_MOST_QUARTERS = 8
_DECIMALS = range(2, 8)


def _shortened(number: float) -> list[float]:
    """A positive number rounded, and cut, to two decimals or more."""
    return [cut(number * 10**n) / 10**n for n in _DECIMALS for cut in (round, math.floor)]


def meant_angle(angle: float) -> float:
    """The multiple of π/2 that an angle was rounded from, or else the angle itself.

    1.57 and 1.5707 are π/2 shortened, and 1.57075 is half of a shortened π. 1.5712 is neither: it
    may have been measured.
    """
    quarters = round(abs(angle) / (math.pi / 2))
    if quarters > _MOST_QUARTERS:
        return angle
    exact = quarters * math.pi / 2
    spellings = [
        *_shortened(exact),
        *(quarters * pi / 2 for pi in _shortened(math.pi)),
        *(quarters * quarter for quarter in _shortened(math.pi / 2)),
    ]
    if abs(abs(angle) - exact) <= HALF_DIGITS or any(
        math.isclose(abs(angle), each, rel_tol=ROUNDING) for each in spellings
    ):
        return math.copysign(exact, angle)
    return angle
