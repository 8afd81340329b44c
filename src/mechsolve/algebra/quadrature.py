"""Gauss–Legendre quadrature from 0 to 1, on panels that are halved until they agree.

The variable is first changed to u = 3 v² − 2 v³, which smooths a square root at either end.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cache

from mechsolve.tolerances import FIT

Panel = tuple[float, float]
_ORDER = 12
_MOST_HALVINGS = 400


@cache
def _rule() -> list[tuple[float, float]]:
    from numpy.polynomial.legendre import leggauss

    nodes, weights = leggauss(_ORDER)
    return list(zip(nodes.tolist(), weights.tolist(), strict=True))


def nodes_of(panels: Iterable[Panel]) -> list[tuple[float, float]]:
    """Each place u where the function is computed, with its weight."""
    found = []
    for low, high in panels:
        for x, weight in _rule():
            v = low + (high - low) * (x + 1) / 2
            found.append((v * v * (3 - 2 * v), 3 * v * (1 - v) * (high - low) * weight))
    return found


def halved(panels: Iterable[Panel]) -> list[Panel]:
    """Each panel as its two halves."""
    return [half for a, b in panels for half in ((a, (a + b) / 2), ((a + b) / 2, b))]


def weighted_sum(function: Callable[[float], float], panels: Iterable[Panel]) -> float:
    """The integral over these panels."""
    return sum(weight * function(u) for u, weight in nodes_of(panels))


def even_panels(count: int) -> list[Panel]:
    """The whole range in equal panels."""
    return [(index / count, (index + 1) / count) for index in range(count)]


def converged_panels(function: Callable[[float], float], first: int) -> list[Panel] | None:
    """Panels that halving no longer improves, from `first` equal ones; None if there are none."""
    waiting, kept = even_panels(first), []
    size = weighted_sum(lambda u: abs(function(u)), halved(waiting))
    for _ in range(first + _MOST_HALVINGS):
        halves = halved([panel := waiting.pop()])
        gap = abs(weighted_sum(function, [panel]) - weighted_sum(function, halves))
        if not math.isfinite(gap):
            return None
        if gap <= FIT * size:
            kept.append(panel)
        else:
            waiting += halves
        if not waiting:
            return kept
    return None
