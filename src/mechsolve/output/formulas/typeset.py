"""The habits of a textbook, shared by the Unicode and the LaTeX notations."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import ClassVar, NamedTuple

from mechsolve.dimensions import ANGLE
from mechsolve.language.printer import Level, Piece, Printer, decimal, factors_of
from mechsolve.language.spelling import GREEK
from mechsolve.language.tree import (
    ONE,
    Call,
    Chord,
    Name,
    Number,
    Power,
    Quotient,
    Tree,
    Unit,
    UnitVector,
)

_TRIGONOMETRIC = ("sin", "cos", "tan")
_FUNCTIONS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log": "ln"}
_DEGREE = Unit("deg", Fraction(1, 180), 1, ANGLE)
_RATES = {"dot": 1, "ddot": 2, "dddot": 3}
# A letter and what is plainly its index: mA, mBA, Cm, Vmax. Other names are words.
_INDEXED = re.compile(r"([a-z])([A-Z]\w*)|([A-Z])([a-z]{1,2}|max|min)")

# θm is spelled thetam. The short names are left out: they start words, as in `nut` and `taux`.
_INDEXED_GREEK = re.compile(r"(alpha|beta|gamma|theta|lambda|[oO]mega|phi|psi)([a-z]|max|min)")
_MOST_DIGITS = 8  # of a decimal that is shown in full


class NameParts(NamedTuple):
    """A name as it is typeset: `theta21_dot` is θ, the subscript 21 and one dot."""

    head: str
    subscript: str
    dots: int


def parts_of(name: str) -> NameParts:
    """Split a name into its letter or word, its subscript and its number of time derivatives."""
    dots = 0
    while (split := name.rpartition("_"))[0] and split[2] in _RATES:
        name, dots = split[0], dots + _RATES[split[2]]
    word = re.match(r"[^\W\d_]+", name)
    head = word[0] if word else name
    greek = re.match(r"[A-Z]?[a-z]+", head)
    if greek and greek[0] in GREEK:
        head = greek[0]
    elif indexed := _INDEXED_GREEK.fullmatch(head):
        head = indexed[1]
    elif indexed := _INDEXED.fullmatch(head):
        head = indexed[1] or indexed[3]
    return NameParts(GREEK.get(head, head), name[len(head) :], dots)


class Typeset(Printer):
    """Prints as a textbook does: products without a sign, `cos² θ`, `[…]` around `(…)`."""

    operators: ClassVar[dict[str, str]]
    space: str

    @abstractmethod
    def fenced(self, opening: str, text: str, closing: str) -> str: ...

    @abstractmethod
    def function(self, name: str) -> str: ...

    @abstractmethod
    def exponent(self, exponent: Tree) -> str: ...

    @abstractmethod
    def root(self, operand: Tree) -> Piece: ...

    def bracketed(self, piece: Piece) -> str:
        # Round and square brackets take turns, from the inside out.
        if piece.level == Level.SUM and "(" in piece.text and "[" not in piece.text:
            return self.fenced("[", piece.text, "]")
        return self.fenced("(", piece.text, ")")

    def number(self, value: Fraction) -> Piece:
        """A long decimal, as products of measures give, is shown to the six digits of values."""
        digits = (decimal(value) or "").replace(".", "").lstrip("0")
        is_long = value.denominator > 1 and len(digits) > _MOST_DIGITS
        return super().number(Fraction(f"{float(value):.6g}") if is_long else value)

    def amount(self, value: Fraction) -> str:
        """The number before a unit."""
        return decimal(value) or self.held(Number(value), Level.PRODUCT)

    def product(self, factors: list[Tree], closed: bool = False) -> Piece:
        """`closed` when something follows that `cos θ` must not seem to take as its argument."""
        # If one of them needs its brackets, all get them: never `sin β cos(θ)`.
        closed = closed and _trigonometric(factors[-1]) is not None
        closed |= any(_trigonometric(a) and not _ends_argument(b) for a, b in pairwise(factors))
        *pieces, last = (self._factor(each, closed) for each in factors)
        if not pieces:
            return last
        words = [self.tightened(piece, Level.PRODUCT) for piece in pieces]
        words.append(self.tightened(last, Level.QUOTIENT))
        text = words[0] + "".join(self._between(a, b) + b for a, b in pairwise(words))
        return Piece(text, Level.QUOTIENT if last.level == Level.QUOTIENT else Level.PRODUCT)

    def _between(self, before: str, after: str) -> str:
        if re.match(r"\d|\\frac\{\d", after):
            return self.operators["times"]
        return "" if before[-1] in ")]" and after[0] in "([" else self.space

    def _factor(self, tree: Tree, closed: bool) -> Piece:
        if not (found := _trigonometric(tree)):
            return self.piece(tree)
        call, exponent = found
        head = self.function(call.function) + (self.exponent(exponent) if exponent else "")
        degrees = _in_degrees(call.arguments[0])
        angle = self.write(degrees) if degrees else self.listed(call.arguments)
        if (degrees or isinstance(call.arguments[0], Name)) and not closed:
            return Piece(f"{head} {angle}", Level.POWER)
        return Piece(head + self.fenced("(", angle, ")"), Level.POWER)

    def power(self, base: Tree, exponent: Tree) -> Piece:
        if _trigonometric(whole := Power(base, exponent)):
            return self._factor(whole, closed=False)
        return Piece(self.held(base, Level.ATOM) + self.exponent(exponent), Level.POWER)

    def call(self, function: str, arguments: tuple[Tree, ...]) -> Piece:
        if function in self.operators:
            return self.infix(self.operators[function], arguments)
        if function in _TRIGONOMETRIC:
            return self._factor(Call(function, arguments), closed=False)
        if function == "sqrt":
            return self.root(arguments[0])
        if bar := {"abs": "|", "norm": "‖"}.get(function):
            return Piece(self.fenced(bar, self.listed(arguments), bar))
        head = "" if function == "vector" else self.function(_FUNCTIONS.get(function, function))
        return Piece(head + self.fenced("(", self.listed(arguments), ")"), Level.POWER)


def _trigonometric(tree: Tree) -> tuple[Call, Tree | None] | None:
    """A sine, cosine or tangent, with the whole power that is written on its name."""
    match tree:
        case Call(function, _) if function in _TRIGONOMETRIC:
            return tree, None
        case Power(Call(function, _) as call, Number(value, None) as exponent):
            if function in _TRIGONOMETRIC and value.denominator == 1:
                return call, exponent
    return None


def _in_degrees(angle: Tree) -> Number | None:
    """A fraction of π, such as π/9, as a number of degrees with at most two decimals."""
    top, bottom = (angle.top, angle.bottom) if isinstance(angle, Quotient) else (angle, ONE)
    match [*factors_of(top), bottom]:
        case [Name("pi"), Number(below, None)] if below > 1:
            degrees = 180 / below
        case [Number(above, None), Name("pi"), Number(below, None)] if below:
            degrees = 180 * above / below
        case _:
            return None
    return Number(degrees, _DEGREE) if (100 * degrees).denominator == 1 else None


def _ends_argument(tree: Tree) -> bool:
    return isinstance(tree, UnitVector | Chord) or _trigonometric(tree) is not None


def folded(text: str, room: int, width_of: Callable[[str], int]) -> list[str]:
    """Cut one long term before its outermost + and − signs, never inside a TeX group."""
    if width_of(text) <= room:
        return [text]
    cuts: list[tuple[int, int]] = []
    depth = groups = 0
    for token in re.finditer(r"\\left\b|\\right\b|[][(){}]| [-+−] ", text):
        if token[0] in ("(", "[", ")", "]"):
            depth += 1 if token[0] in "([" else -1
        elif token[0][0] != " ":
            groups += 1 if token[0] in ("{", "\\left") else -1
        elif groups == 0:
            cuts.append((depth, token.start()))
    if not cuts:
        return [text]
    outermost = min(cuts)[0]
    edges = [0, *(at for depth, at in cuts if depth == outermost), len(text)]
    rows: list[str] = []
    joinable = False
    for start, end in pairwise(edges):
        part = text[start:end]
        if joinable and width_of(rows[-1] + part) <= room:
            rows[-1] += part
        else:
            inner = folded(part.strip(), room, width_of)
            rows += inner
            joinable = len(inner) == 1
    return rows
