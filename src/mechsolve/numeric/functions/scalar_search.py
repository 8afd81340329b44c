"""The extrema and the roots of a function of one variable that takes whole arrays."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from mechsolve.numeric.state import Array
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    FIT,
    HALF_DIGITS,
    LAST_BITS,
    NEGLIGIBLE,
    RANK,
    ROUNDING,
    TINY,
)

Function = Callable[[Array], Array]  # NaN where it has no value
_ZOOM = np.linspace(0, 1, 17)
_NODES = chebyshev.chebpts2(13)


class Extremum(NamedTuple):
    """A local minimum or maximum."""

    at: float
    value: float  # infinite at a pole
    sign: int  # 1 for a maximum
    end: bool  # of the range, or of where the function exists


def _narrowed(
    f: Function, low: Array, high: Array, pick: Callable[[Array], tuple[Array, Array]]
) -> tuple[Array, Array]:
    """Narrow every bracket at once by multisection; `pick` says which two points to keep."""
    rows = np.arange(len(low))
    for _ in range(18 if len(low) else 0):
        x = low[:, None] + (high - low)[:, None] * _ZOOM
        x[:, -1] = high
        first, last = pick(f(x.ravel()).reshape(x.shape))
        low, high = x[rows, first], x[rows, last]
        if (np.abs(high - low) <= LAST_BITS * np.abs(high)).all():
            break
    return low, high


def stretches(f: Function, x: Array) -> list[tuple[Array, Array]]:
    """The parts of a grid where `f` exists, each carried right up to its limits."""
    y = f(x)
    there = np.isfinite(y)
    edges = np.flatnonzero(there[:-1] != there[1:])
    inside, outside = x[edges + ~there[edges]], x[edges + there[edges]]

    def last_value(values: Array) -> tuple[Array, Array]:
        lost = np.maximum((~np.isfinite(values)).argmax(axis=1), 1)
        return lost - 1, lost

    limits = _narrowed(f, inside, outside, last_value)[0]
    x, y = np.insert(x, edges + 1, limits), np.insert(y, edges + 1, f(limits) if len(edges) else [])
    there = np.isfinite(y)
    cuts = np.flatnonzero(there[:-1] != there[1:]) + 1
    return [
        (a, b)
        for a, b in zip(np.split(x, cuts), np.split(y, cuts), strict=True)
        if np.isfinite(b[0])
    ]


def _joined(parts: list[tuple[Array, Array]], width: float) -> list[tuple[Array, Array]]:
    """A singular pose that the motion goes through leaves a hole that is no limit."""
    joined = parts[:1]
    for x, y in parts[1:]:
        before_x, before_y = joined[-1]
        spread = np.ptp(np.concatenate([before_y[:-1], y[1:], y[:1] * 0 + np.median(y)]))
        if x[0] - before_x[-1] < 1e-3 * width and abs(
            y[0] - before_y[-1]
        ) < 0.01 * spread + HALF_DIGITS * abs(y[0]):
            joined[-1] = (
                np.concatenate([before_x[:-1], x[1:]]),
                np.concatenate([before_y[:-1], y[1:]]),
            )
        else:
            joined.append((x, y))
    return joined


def _refined(f: Function, low: Array, high: Array, signs: Array) -> tuple[Array, Array]:
    """The place and value of the extremum in each bracket."""

    def highest(values: Array) -> tuple[Array, Array]:
        best = np.nan_to_num(values * signs[:, None], nan=-np.inf).argmax(axis=1)
        return np.maximum(best - 1, 0), np.minimum(best + 1, len(_ZOOM) - 1)

    # Values alone place a smooth top to half the digits; the root of a fitted slope gives them all.
    middle, half = (low + high) / 2, (high - low) / 2
    values = f((middle[:, None] + half[:, None] * _NODES).ravel()).reshape(len(low), -1)
    fit = np.linalg.solve(
        chebyshev.chebvander(_NODES, len(_NODES) - 1), np.nan_to_num(values - values[:, :1]).T
    )
    slope, bend = chebyshev.chebder(fit), chebyshev.chebder(fit, 2)
    u = np.zeros(len(low))
    with np.errstate(all="ignore"):
        for _ in range(8):
            step = chebyshev.chebval(u, slope, tensor=False) / chebyshev.chebval(
                u, bend, tensor=False
            )
            u = u - step
    smooth = np.abs(fit[-3:]).max(axis=0) <= ACCUMULATED_ROUNDING * np.abs(values).max(
        axis=1
    ) + NEGLIGIBLE * np.abs(fit).max(axis=0)
    smooth &= (np.abs(u) < 1) & (np.abs(step) < NEGLIGIBLE)
    at = np.where(smooth, middle + half * u, 0.0)
    every, signs = signs, signs[~smooth]
    sides = np.stack([at, at])
    sides[:, ~smooth] = _narrowed(f, low[~smooth], high[~smooth], highest)
    # At a jump or a pole, the extremum is on one side only.
    options = np.concatenate([sides, sides.mean(axis=0, keepdims=True)])
    found = f(options.ravel()).reshape(options.shape)
    best = np.nan_to_num(found * every, nan=-np.inf).argmax(axis=0), np.arange(len(low))
    return options[best], found[best]


def _is_unbounded(f: Function, at: float, inward: float, typical: float, at_hole: bool) -> bool:
    """Whether `f` has no bound toward `at`, from the side where `at + inward` is.

    It is probed a decade closer each time. It has none if it still gains as much with each decade
    at the last digits of `at`, as a power or a logarithm does. Beside a hole where it has no
    value, as around a singular pose, the pole is inside: then `f` has to have grown as a power over
    several decades, which a steep exponential does not.
    """
    distances = inward * 10.0 ** -np.arange(19)
    values = f(at + distances[np.abs(distances) >= ACCUMULATED_ROUNDING * abs(at)])
    gains = np.abs(np.diff(values[np.isfinite(values)]))
    with np.errstate(all="ignore"):
        growth = np.where(gains[:-1] > 0.003 * typical, gains[1:] / gains[:-1], 0.0)
    if not at_hole:
        return len(growth) > 2 and bool((growth[-3:] > 0.9).all())
    steady = (growth[:-1] > 0.9) & (growth[1:] > 0.9 * np.sqrt(np.maximum(growth[:-1], 1.0)))
    return bool(steady[:4].any())


def _touches_hole(f: Function, at: float, cell: float) -> bool:
    """Whether `f` ceases to exist right beside a place."""
    reach = max(10 * ROUNDING * abs(at), ROUNDING * cell)
    return bool(np.isnan(f(at + reach * np.array([-100.0, -1.0, 0.0, 1.0, 100.0]))).any())


def extrema(f: Function, grid: Array, size: float = 0.0) -> list[Extremum]:
    """The local extrema in order, bracketed on the grid and then refined. A plateau counts once.

    `size` is that of the terms of `f`, if they may cancel.
    """
    found: list[Extremum] = []
    cells = np.diff(grid)
    # An extremum may hide in the first cell or in the last.
    close = np.append(10.0 ** np.arange(-4, 0), 0.4)
    finer = np.union1d(grid, [grid[0] + cells[0] * close, grid[-1] - cells[-1] * close])
    cell = float(np.median(cells))
    for x, y in _joined(stretches(f, finer), grid[-1] - grid[0]):
        if not len(x):
            continue
        typical = float(np.median(np.abs(y)))
        rises = np.diff(y)
        moving = np.flatnonzero(
            np.abs(rises) > ACCUMULATED_ROUNDING * (np.abs(y[1:]) + typical + size) + TINY
        )
        ways = np.sign(rises[moving]).astype(int)
        turns = np.flatnonzero(ways[:-1] != ways[1:])
        ends = [(0, -ways[0]), (-1, ways[-1])] if len(ways) else [(0, 1), (0, -1)]
        for index, sign in ends:
            inward, at_hole = cell * (2 * index + 1), x[index] != grid[index]
            pole = y[index] * sign > 0 and _is_unbounded(f, x[index], inward, typical, at_hole)
            value = sign * math.inf if pole else float(y[index])
            if not (
                found and found[-1].value == value and abs(found[-1].at - x[index]) < cell and pole
            ):
                found.append(Extremum(float(x[index]), value, int(sign), True))
        if len(turns):
            low, high = moving[turns], moving[turns + 1] + 1
            at, values = _refined(f, x[low], x[high], ways[turns])
            # A row may fall on the pole itself, at one end of the bracket.
            beside = np.minimum(np.abs(y[low]), np.abs(y[high]))
            brackets = zip(at, values, ways[turns], low, beside, strict=True)
            for place, value, sign, first, usual in brackets:
                if value * sign > 2 * usual:
                    at_hole = _touches_hole(f, place, cell)
                    sides = (
                        _is_unbounded(f, place, way, typical, at_hole) for way in (-cell, cell)
                    )
                    value = sign * math.inf if any(sides) else value
                known = (place, value) if not math.isnan(value) else (x[first + 1], y[first + 1])
                found.append(Extremum(float(known[0]), float(known[1]), int(sign), False))
    return sorted(found, key=lambda each: each.at)


def plateaus(f: Function, grid: Array, size: float) -> list[tuple[float, float]]:
    """The ranges on which `f` stays at zero."""

    def while_null(x: Array) -> Array:
        return np.where(np.abs(f(x)) <= ROUNDING * size, 0.0, np.nan)

    found = [(float(x[0]), float(x[-1])) for x, _ in stretches(while_null, grid)]
    return [(low, high) for low, high in found if ((grid >= low) & (grid <= high)).sum() > 3]


def roots(f: Function, grid: Array, size: float) -> list[float]:
    """Where `f` crosses zero, touches it, or ends on it. `size` is that of the terms of `f`."""

    def first_change(values: Array) -> tuple[Array, Array]:
        changed = np.maximum((np.sign(values) != np.sign(values[:, :1])).argmax(axis=1), 1)
        return changed - 1, changed

    found = []
    for x, y in stretches(f, grid):
        found += [
            float(x[i])
            for i in (0, -1)
            if abs(y[i]) < (FIT if x[i] in grid[[0, -1]] else HALF_DIGITS) * size
        ]
        # Two roots may hide between two rows, on either side of an extremum.
        tops = [
            each
            for each in (extrema(f, x, size) if len(x) > 2 else [])
            if not each.end and math.isfinite(each.value)
        ]
        found += [each.at for each in tops if abs(each.value) < FIT * size]
        places = np.searchsorted(x, [each.at for each in tops])
        x, y = (
            np.insert(x, places, [e.at for e in tops]),
            np.insert(y, places, [e.value for e in tops]),
        )
        signs = np.where(np.abs(y) < FIT * size, 0, np.sign(y))
        off = np.flatnonzero(signs)
        crossings = np.flatnonzero(signs[off[:-1]] != signs[off[1:]])
        at = _narrowed(f, x[off[crossings]], x[off[crossings + 1]], first_change)[1]
        # A pole or a jump changes sign too.
        found += at[np.abs(f(at)) < RANK * size].tolist() if len(at) else []
    found.sort()
    apart = NEGLIGIBLE * (grid[-1] - grid[0])
    return [
        each for index, each in enumerate(found) if not index or each - found[index - 1] > apart
    ]
