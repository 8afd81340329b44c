"""The unit of an axis: its size, its label and its ticks."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from mechsolve.messages.catalogue import current_language
from mechsolve.pictures.drawing.plates import TICK, TICK_SIZE, Ruler
from mechsolve.pictures.drawing.sheet import Label, TextLine, words
from mechsolve.tolerances import HALF_DIGITS

_ABOVE = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_DEGREE_STEPS = (10, 15, 30, 45, 90, 180, 360, 720)
_PLAIN_POWERS = range(-3, 6)  # of ten, in numbers that are written out


def _written(number: str) -> str:
    number = number.replace("-", "−")
    return number.replace(".", ",") if current_language() == "fr" else number


class AxisUnit(NamedTuple):
    """A unit to show values in. `factor` is its size in SI."""

    unit: str
    factor: float

    @property
    def symbol(self) -> str:
        """`kg·m²` for `kg.m^2`."""
        text = re.sub(r"\^(-?\d+)", lambda power: power[1].translate(_ABOVE), self.unit)
        return re.sub(r"\bdeg\b", "°", text).replace(".", "·").replace("*", "·")

    def titled(self, label: TextLine) -> TextLine:
        """An axis title, such as `x [mm]`."""
        unit = words(f" [{self.symbol}]" if self.unit else "")
        return TextLine(*((a + b).lstrip() for a, b in zip(label, unit, strict=True)))

    def measure(self, value: float) -> str:
        """A value in SI, written in this unit with four digits."""
        number = _written(f"{round(value / self.factor, 12):z.4g}")
        return number + self.symbol if self.symbol in ("", "°") else f"{number} {self.symbol}"

    def ticks(self, low: float, high: float, most: int) -> dict[float, str]:
        """Round values between two, with their text. Degrees go by 30, 45 or 90, not by 50."""
        span = high - low
        decade = 10.0 ** math.floor(math.log10(span / most))
        steps = [*(_DEGREE_STEPS if self.symbol == "°" and span > 40 else ())]
        steps_of_ten = (decade * each for each in (1, 2, 5, 10, 20))
        step = next(s for s in (*steps, *steps_of_ten) if span <= most * s * (1 + HALF_DIGITS))
        first, last = math.ceil(low / step - HALF_DIGITS), math.floor(high / step + HALF_DIGITS)
        power = math.floor(math.log10(max(abs(low), abs(high))))
        power = 0 if power in _PLAIN_POWERS else power
        digits = max(power - math.floor(math.log10(step) + HALF_DIGITS), 0)
        tens = f"×10{str(power).translate(_ABOVE)}" if power else ""
        return {
            rank * step: _written(f"{rank * step / 10.0**power:.{digits}f}") + tens if rank else "0"
            for rank in range(first, last + 1)
        }

    def ruler(self, limits: tuple[float, float], size: float, title: TextLine, up: bool) -> Ruler:
        """An axis that is `size` points long, with as many ticks as can be read along it."""
        for most in range(min(9, round(size / 19)), 1, -1):
            ticks = self.ticks(*limits, most)
            widest = max((2 * _half(words(text))[0] for text in ticks.values()), default=0.0)
            if up or (widest + 8) * len(ticks) < size:
                break
        title = self.titled(title)
        offset = 2 * TICK + (widest if up else TICK_SIZE) + 4 + _half(title)[1]
        return Ruler(*limits, ticks, title, offset)


def _half(text: TextLine) -> list[float]:
    return list(Label(text, np.zeros(2), size=TICK_SIZE).half.tolist())
