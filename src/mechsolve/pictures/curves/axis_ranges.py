"""The range of values that a panel shows, so that an infinite rate does not flatten the rest."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from mechsolve.tolerances import ACCUMULATED_ROUNDING, NEGLIGIBLE

Values = NDArray[np.float64]
_FENCE = 3  # interquartile ranges, past which a value is an outlier: Tukey's outer fence


def panel_range(curves: list[Values]) -> tuple[float, float] | None:
    """The limits of the vertical axis, with margins; None if there is no number to show."""
    drawn = [values for values in curves if np.isfinite(values).any()]
    if not drawn:
        return None
    low, high = -max(_top(-values) for values in drawn), max(map(_top, drawn))
    size = max(abs(low), abs(high))
    if high - low > _noise(size):
        margin = 0.06 * (high - low)
    else:  # a constant: its rounding errors must not fill the panel
        margin = 0.1 * size if size > _noise(0) else 1.0
    return low - margin, high + margin


def cut_at_poles(x: Values, y: Values) -> tuple[Values, Values]:
    """Lift the pen where a curve leaves by the top and comes back by the bottom."""
    if not np.isfinite(y).any():
        return x, y
    side = (y > _top(y)).astype(int) - (y < -_top(-y))
    cuts = np.flatnonzero(side[1:] * side[:-1] < 0) + 1
    return np.insert(x, cuts, np.nan), np.insert(y, cuts, np.nan)


def _noise(size: float) -> float:
    """The spread that rounding alone may give to values of this size."""
    return max(NEGLIGIBLE * abs(size), ACCUMULATED_ROUNDING)


def _top(values: Values) -> float:
    """The highest value, unless the curve goes to infinity there. A finite peak is never cut."""
    lower, middle, upper = np.nanquantile(values, [0.25, 0.5, 0.75], method="nearest")
    fence = float(upper + _FENCE * (upper - lower))
    at = int(np.nanargmax(values))
    peak = float(values[at])
    if peak <= fence or upper - lower <= _noise(middle):
        return peak
    around = np.pad(values, 2, constant_values=middle)[at : at + 5]
    far_left, left, _, right, far_right = around
    if np.isnan(around).any():
        # Still climbing into a gap, unlike a plateau that ends there.
        infinite = np.nanmin([left, right, peak]) < peak
    else:
        # Sharper than the steps can follow, on flanks that are already far out.
        sharp = max(far_left, far_right) - middle < 0.6 * (peak - middle)
        flank = max(abs(left - middle), abs(right - middle))
        infinite = sharp and (flank > fence - middle or peak - middle > 1e6 * (upper - lower))
    return fence if infinite else peak
