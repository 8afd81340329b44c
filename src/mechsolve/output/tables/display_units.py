"""The units in which a sweep is shown."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from mechsolve.dimensions import Dimension
from mechsolve.language.units import parse_unit, si_label, unit_value
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, place_of
from mechsolve.results.stream import Chunk, Column, Stream
from mechsolve.tolerances import LAST_BITS, ROUNDING

_LENGTH = Dimension(m=1)
_TURN = 2 * np.pi
# How far, relatively, a converted value may be from the round number that is shown for it.
_CONVERSION_NOISE = 1.25 * LAST_BITS
_RANGE_NOISE = 10 * ROUNDING


@dataclass(frozen=True)
class DisplayUnits:
    """SI, except for what `--units` names.

    A unit applies to the columns of its dimension. A unit of length also applies to the rates of
    a length: `mm` gives mm/s and mm/s^2, unless `m/s` is named too. Nothing else is derived: a
    course that gives angles in degrees keeps rad/s, and N.m beside mm.
    """

    given: dict[str, tuple[str, float]] = field(default_factory=dict)  # by SI label

    @classmethod
    def parse(cls, text: str | None) -> DisplayUnits:
        """From a list such as `deg,mm,tr/min`."""
        given: dict[str, tuple[str, float]] = {}
        place = place_of(text) or "--units"
        for word in filter(None, map(str.strip, (text or "").split(","))):
            try:
                unit = parse_unit(word)
            except InputError as error:
                raise InputError(error.mistakes[0].cause, place) from None
            label, factor = given.setdefault(si_label(unit.dimension), (word, unit_value(unit)))
            if factor != unit_value(unit):
                raise InputError(
                    Message(
                        "`{first}` and `{second}` measure the same thing; keep one",
                        first=label,
                        second=word,
                    ),
                    place,
                )
        return cls(given)

    def of(self, dimension: Dimension | None) -> tuple[str, float]:
        """The label, empty for a pure number or an unknown unit, and its worth in SI."""
        if dimension is None:
            return "", 1.0
        return self._asked(dimension) or (si_label(dimension), 1.0)

    def readable(self, dimension: Dimension | None, size: float) -> tuple[str, float]:
        """As `of`, for a plot whose largest SI value is `size`: degrees, and mm for small parts."""
        label, factor = self.of(dimension)
        if dimension is None or self._asked(dimension):
            return label, factor
        if label == "rad":
            return ("deg", _TURN / 360) if size <= 10 * _TURN else ("tr", _TURN)
        if (label == "m" and size < 5) or (label == "m/s" and size < 0.1):
            return "m" + label, 1e-3
        return label, factor

    def _asked(self, dimension: Dimension) -> tuple[str, float] | None:
        label = si_label(dimension)
        length = self.given.get(si_label(_LENGTH))
        if label not in self.given and length and label.startswith("m/s"):
            return length[0] + label.removeprefix("m"), length[1]
        return self.given.get(label)

    def spelled(self, value: float, dimension: Dimension | None) -> str:
        """An SI value to six digits, with its unit."""
        label, factor = self.of(dimension)
        return f"{value / factor:.6g} {label}".strip()

    def header(self, column: Column) -> str:
        """A column's name with its unit: `theta [rad]`."""
        label, _ = self.of(column.dimension)
        return f"{column.name} [{label}]" if label else column.name

    def converted(self, stream: Stream) -> Iterator[Chunk]:
        """The stream's chunks in these units."""
        factors = [self.of(column.dimension)[1] for column in stream.columns]
        changed = [(place, factor) for place, factor in enumerate(factors) if factor != 1]
        for chunk in stream.chunks:
            values = chunk.values.copy() if changed else chunk.values
            for place, factor in changed:
                # The steps of a range carry the rounding of its ends, which may be far larger.
                noise = _RANGE_NOISE if place < len(stream.shape) else _CONVERSION_NOISE
                values[place] = rescaled(values[place], factor, noise)
            yield Chunk(values, chunk.status)


def rescaled(
    values: NDArray[np.float64], factor: float, noise: float = _CONVERSION_NOISE
) -> NDArray[np.float64]:
    """SI values in another unit, where π/6 is 30 degrees and not 29.999999999999996."""
    with np.errstate(over="ignore", invalid="ignore"):
        exact = values / factor
        rounded = exact.round(6)
        return np.where(np.abs(rounded - exact) <= noise * np.abs(exact), rounded, exact)
