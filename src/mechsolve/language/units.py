"""Units: their table, their conversion to SI, and how they are read in a formula."""

from __future__ import annotations

import math
import re
from collections.abc import Container
from dataclasses import replace
from fractions import Fraction

from mechsolve.dimensions import Dimension
from mechsolve.language.spelling import NAME_PART, SUPERSCRIPTS, canonical_name, on_the_line, tidy
from mechsolve.language.tree import Unit
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, suggestion

MAX_UNIT_FACTORS = 8

_LENGTH = Dimension(m=1)
_TIME = Dimension(s=1)
_ANGLE = Dimension(rad=1)
_FORCE = Dimension(m=1, kg=1, s=-2)
_TORQUE = Dimension(m=2, kg=1, s=-2)
_POWER = Dimension(m=2, kg=1, s=-3)
_PRESSURE = Dimension(m=-1, kg=1, s=-2)

_POUND = Fraction("0.45359237")
_POUND_FORCE = _POUND * Fraction("9.80665")
# Never units where the file declares them, even in a lone value: `2 psi` is twice the angle ψ.
_YIELDING = ("lb", "lbf", "psi", "hp")

# `t`, `L`, `l` and `MN` are left out: `2 t`, `2 L` and `2 MN` are products.
# Each row: a dimension, a power of pi, and the spellings of each unit with its factor to SI.
_TABLE: list[tuple[Dimension, int, dict[str, str]]] = [
    (_LENGTH, 0, {"m": "1", "km": "1e3", "dm": "0.1", "cm": "0.01", "mm": "1e-3", "um": "1e-6"}),
    (_LENGTH, 0, {"nm": "1e-9", "in inch": "0.0254", "ft": "0.3048"}),
    (Dimension(m=3), 0, {"litre litres": "1e-3", "mL": "1e-6"}),
    (Dimension(kg=1), 0, {"kg": "1", "g": "1e-3", "mg": "1e-6", "tonne tonnes": "1e3"}),
    (_TIME, 0, {"s sec": "1", "ms": "1e-3", "us": "1e-6", "min mn": "60", "h": "3600"}),
    (Dimension(s=-1), 0, {"Hz": "1", "kHz": "1e3"}),
    (_ANGLE, 0, {"rad rd radian radians": "1", "mrad": "1e-3"}),
    (_ANGLE, 1, {"deg degree degrees degré degrés": "1/180", "tr tour tours rev turn turns": "2"}),
    (Dimension(s=-1, rad=1), 1, {"rpm RPM": "1/30"}),
    (_FORCE, 0, {"N": "1", "mN": "1e-3", "daN": "10", "kN": "1e3", "MN": "1e6"}),
    (_TORQUE, 0, {"Nm J": "1", "mNm Nmm mJ": "1e-3", "daNm": "10", "kNm kJ": "1e3"}),
    (_POWER, 0, {"W": "1", "mW": "1e-3", "kW": "1e3"}),
    (_PRESSURE, 0, {"Pa": "1", "kPa": "1e3", "bar bars": "1e5", "MPa": "1e6", "GPa": "1e9"}),
    (Dimension(kg=1), 0, {"lb": str(_POUND)}),
    (_FORCE, 0, {"lbf": str(_POUND_FORCE)}),
    (_PRESSURE, 0, {"psi": str(_POUND_FORCE / Fraction("0.0254") ** 2)}),
    (_POWER, 0, {"hp": str(550 * Fraction("0.3048") * _POUND_FORCE)}),
    (Dimension(), 0, {"%": "0.01"}),
]
UNITS = {
    word: Unit(word, Fraction(factor), pi_power, dimension)
    for dimension, pi_power, row in _TABLE
    for words, factor in row.items()
    for word in words.split()
}
_SYMBOLS = {"°": "deg", "μm": "um", "μs": "us"}
_LABELS = {
    _FORCE: "N",
    _TORQUE: "N.m",
    _POWER: "W",
    _PRESSURE: "Pa",
    Dimension(kg=1, s=-2): "N/m",
    Dimension(m=2, kg=1, s=-2, rad=-1): "N.m/rad",
    # A torque times an angle is a work, and times an angular speed a power.
    Dimension(m=2, kg=1, s=-2, rad=1): "J",
    Dimension(m=2, kg=1, s=-3, rad=1): "W",
}

_WORD = re.compile(rf"°|%|{NAME_PART}+'*")
_SEPARATOR = re.compile(r" ?[./·*] ?| ")
_EXPONENT = re.compile(
    r"(?:\^|\*\*)(?:([-+]?[0-9])(?![.,]?[0-9])|[({]([-+]?[0-9])[)}])"
    rf"|([⁻⁺]?[⁰¹²³⁴-⁹])(?![{SUPERSCRIPTS}])"
)
_BARE_EXPONENT = re.compile(r"-[1-3](?![.,]?[0-9]|\w)")
_UNIT_GOES_ON = re.compile(r"$|\)|[.·][^\W\d]")


def parse_unit(text: str) -> Unit:
    """A unit on its own, such as `tr/min` or `kg.m^2`."""
    typed = tidy(text)
    inverse = typed.startswith("1/")
    body = typed.removeprefix("1/")
    found = read_unit(body, 0, ())
    if found and found[1] == len(body):
        if not inverse:
            return found[0]
        if found[0].text in UNITS:
            return _raised(found[0], -1)
    for word in re.findall(r"[^\W\d_]+", on_the_line(typed)):
        if _SYMBOLS.get(word, word) not in UNITS:
            raise InputError(
                Message("unknown unit `{word}`{hint}", word=word[:40], hint=suggestion(word, UNITS))
            )
    raise InputError(
        Message(
            "`{text}` is not a unit; write one like `mm`, `tr/min` or `kg.m^2`", text=typed[:40]
        )
    )


def read_unit(
    text: str, start: int, declared: Container[str], whole: bool = False
) -> tuple[Unit, int] | None:
    """The longest unit at `start` of a tidied text, and where it ends.

    Words that are all `declared` names are no unit, unless they end a `whole` value.
    """
    reader = _UnitReader(text, declared, whole)
    found = reader.product(start)
    return found if whole or reader.undeclared else None


class _UnitReader:
    """Reads a product of units. Each method gives what it read and the index where it ends.

    `undeclared` tells whether one of the words read can only be a unit, being no name of the file.
    """

    def __init__(self, text: str, declared: Container[str], whole: bool) -> None:
        self.text = text
        self.declared = declared
        self.whole = whole
        self.undeclared = False

    def product(self, start: int, nested: bool = False) -> tuple[Unit, int] | None:
        if not (first := self._factor(start, None)):
            return None
        unit, end = first
        divided = False
        for _ in range(MAX_UNIT_FACTORS - 1):
            if not (separator := _SEPARATOR.match(self.text, end)):
                break
            dividing = "/" in separator[0]
            if self._names_a_factor(unit, separator, divided and not dividing):
                break
            if dividing and not nested and self.text.startswith("(", separator.end()):
                following = self._bracket(separator.end())
            else:
                following = self._factor(separator.end(), separator[0])
            if not following:
                break
            other, end = following
            if divided and not dividing:
                raise InputError(
                    Message(
                        "the unit `{unit}` is ambiguous: put what divides in brackets, as in "
                        "`N/(m.s)`, or use negative exponents",
                        unit=self.text[start:end],
                    )
                )
            divided |= dividing
            unit = _joined(unit, "/" if dividing else ".", other)
        return unit, end

    def _names_a_factor(self, unit: Unit, separator: re.Match[str], after_division: bool) -> bool:
        """Whether a declared name follows that multiplies the value and is no part of its unit."""
        word = _WORD.match(self.text, separator.end())
        if not word or canonical_name(word[0]) not in self.declared:
            return False
        # Nobody means grams in `2 kg.g`, nor hours in `80 mm/h`, beside a `g` or an `h`.
        if word[0] == "g" or (word[0] == "h" and unit.text != "km") or after_division:
            return True
        return separator[0] not in (".", "·", "/") and not (self.whole and self.undeclared)

    def _bracket(self, start: int) -> tuple[Unit, int] | None:
        inner = _UnitReader(self.text, self.declared, self.whole)
        found = inner.product(start + 1, nested=True)
        if found and self.text.startswith(")", found[1]) and (self.whole or inner.undeclared):
            self.undeclared |= inner.undeclared
            return replace(found[0], text=f"({found[0].text})"), found[1] + 1
        return None

    def _factor(self, start: int, separator: str | None) -> tuple[Unit, int] | None:
        if not (match := _WORD.match(self.text, start)):
            return None
        word, end = match[0], match.end()
        declared = canonical_name(word) in self.declared
        if declared and word in _YIELDING:
            return None
        if word == "min" and self.text[end : end + 2].lstrip().startswith("("):
            return None
        if unit := UNITS.get(_SYMBOLS.get(word, word)):
            exponent, end = self._exponent(unit, end, separator)
        else:
            # `m2` and `s2`, as a PDF gives `m²` and `s²`.
            unit = UNITS.get(word[:-1])
            if not unit or word[-1] not in "234" or (declared and separator is None):
                return None
            if unit.dimension != _LENGTH and unit.text != "s":
                return None
            exponent = int(word[-1])
        self.undeclared |= not declared
        return _raised(unit, exponent), end

    def _exponent(self, unit: Unit, start: int, separator: str | None) -> tuple[int, int]:
        if written := _EXPONENT.match(self.text, start):
            return int(on_the_line(written[1] or written[2] or written[3])), written.end()
        # `tr.min-1` has an exponent; `10 mm-2*a` and `3 m/s-1 m/s` are differences.
        bare = _BARE_EXPONENT.match(self.text, start)
        if bare and "/" not in (separator or ""):
            signs = [unit.dimension == _TIME, separator, _UNIT_GOES_ON.match(self.text, bare.end())]
            if sum(map(bool, signs)) >= 2:
                return int(bare[0]), bare.end()
        return 1, start


def _raised(unit: Unit, exponent: int) -> Unit:
    if exponent == 1:
        return unit
    dimension = Dimension(*(each * exponent for each in unit.dimension))
    text = f"{unit.text}^{exponent}"
    return Unit(text, unit.factor**exponent, unit.pi_power * exponent, dimension)


def _joined(unit: Unit, sign: str, other: Unit) -> Unit:
    by = _raised(other, -1 if sign == "/" else 1)
    dimension = Dimension(*(a + b for a, b in zip(unit.dimension, by.dimension, strict=True)))
    text = unit.text + sign + other.text
    return Unit(text, unit.factor * by.factor, unit.pi_power + by.pi_power, dimension)


def unit_value(unit: Unit) -> float:
    """What one of this unit is worth in SI."""
    try:
        value = float(unit.factor) * math.pi**unit.pi_power
    except OverflowError:
        value = math.inf
    if not 0 < value < math.inf:
        raise InputError(
            Message("the unit `{unit}` is too far from SI to compute with", unit=unit.text)
        )
    return value


def si_label(dimension: Dimension) -> str:
    """The usual SI unit of a dimension: `m/s`, `N.m`, or nothing for a pure number."""
    if dimension in _LABELS:
        return _LABELS[dimension]
    powers = {"kg": dimension.kg, "m": dimension.m, "rad": dimension.rad, "s": dimension.s}
    above = [_power(word, power) for word, power in powers.items() if power > 0]
    below = [_power(word, -power) for word, power in powers.items() if power < 0]
    if above and len(below) == 1:
        return f"{'.'.join(above)}/{below[0]}"
    return ".".join(above + [_power(word, power) for word, power in powers.items() if power < 0])


def _power(word: str, power: Fraction | int) -> str:
    if power == 1:
        return word
    return f"{word}^{power}" if power.denominator == 1 else f"{word}^({power})"
