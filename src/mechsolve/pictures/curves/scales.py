"""The unit of an axis: its size, its label and its ticks."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from matplotlib.axis import Axis
from matplotlib.ticker import MultipleLocator

from mechsolve.pictures.drawing.canvas import escaped

_ABOVE = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_DEGREE_STEPS = (10, 15, 30, 45, 90, 180, 360, 720)


class AxisUnit(NamedTuple):
    """A unit to show values in. `factor` is its size in SI."""

    unit: str
    factor: float

    @property
    def symbol(self) -> str:
        """`kg·m²` for `kg.m^2`."""
        text = re.sub(r"\^(-?\d+)", lambda power: power[1].translate(_ABOVE), self.unit)
        return escaped(re.sub(r"\bdeg\b", "°", text).replace(".", "·").replace("*", "·"))

    def titled(self, label: str) -> str:
        """An axis title, such as `x [mm]`."""
        return f"{label} [{self.symbol}]".lstrip() if self.unit else label

    def measure(self, value: float) -> str:
        """A value in SI, written in this unit with four digits."""
        number = f"{round(value / self.factor, 12):z.4g}".replace("-", "−")
        return number + self.symbol if self.symbol in ("", "°") else f"{number} {self.symbol}"

    def set_ticks(self, axis: Axis, most: int) -> None:
        """Put ticks in degrees at multiples of 30, 45 or 90 rather than of 50."""
        low, high = axis.get_view_interval()
        span = math.fabs(high - low)
        steps = [step for step in _DEGREE_STEPS if span <= most * step]
        if self.symbol == "°" and span > 40 and steps:
            axis.set_major_locator(MultipleLocator(steps[0]))
