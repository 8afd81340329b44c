"""The operators of a formula, by recursive descent.

Loosest first: `+ -`, a leading sign, `∧`, `* / . ×`, factors side by side, powers.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Container, Iterator
from contextlib import contextmanager
from fractions import Fraction

from mechsolve.language.bounds import check_height
from mechsolve.language.scanner import MAX_DIGITS, Scanner
from mechsolve.language.spelling import NAME, SUPERSCRIPTS, on_the_line
from mechsolve.language.tree import (
    Call,
    Chord,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
    Tree,
    Unit,
    children,
    negated,
    walk,
)
from mechsolve.language.units import read_unit
from mechsolve.language.vocabulary import looks_like_a_vector
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

MAX_DEPTH = 40

POWER_SIGN = re.compile(rf"\^|\*\*|[{SUPERSCRIPTS}]")
_RAISED = re.compile(rf"([⁻⁺]?)([⁰¹²³⁴-⁹]{{1,{MAX_DIGITS}}})")
_FACTOR = re.compile(rf"[(\[{{√]|{NAME}")
_NAME = re.compile(NAME)
_DIGIT = re.compile(r"\.?[0-9]")
_OPERATIONS = {".": "dot", "·": "dot", "×": "times"}


class Grammar(ABC):
    """A recursive-descent parser of the operators. A subclass reads the operands."""

    def __init__(self, text: str, declared: Container[str]) -> None:
        self.scanner = Scanner(text)
        self.declared = declared
        self.depth = 0
        self.closing = ""  # the sign that closes the innermost open bracket

    @abstractmethod
    def operand(self) -> Tree:
        """Read a number, a name, a bracket or a call."""

    @contextmanager
    def deeper(self) -> Iterator[None]:
        """Count one more level of nesting, so that recursion stays bounded."""
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(
                Message("brackets and powers may be nested at most {limit} deep", limit=MAX_DEPTH)
            )
        yield
        self.depth -= 1

    def sum(self) -> Tree:
        """Read terms joined by `+` and `-`: a whole formula, or the inside of a bracket."""
        terms = [self._term()]
        while sign := self.scanner.take("+", "-"):
            term = self._term()
            terms.append(Negative(term) if sign == "-" else term)
        return Sum(tuple(terms)) if len(terms) > 1 else terms[0]

    def _read_signs(self) -> bool:
        """Read any leading signs, and tell whether they amount to a minus."""
        negative = False
        while sign := self.scanner.take("+", "-"):
            negative ^= sign == "-"
        return negative

    def _term(self) -> Tree:
        """Read products joined by `∧`, with their leading sign."""
        negative = self._read_signs()
        tree = self._product()
        while self.scanner.take("∧"):
            opposite = self._read_signs()
            other = self._product()
            tree = Call("cross", (tree, Negative(other) if opposite else other))
        return Negative(tree) if negative else tree

    def _product(self) -> Tree:
        """Read factors joined by `*`, `/`, `.` and `×`, from left to right."""
        start = self.scanner.start
        factors = _with_units(self._implicit_product())
        stacked = 0
        latest = ""
        while sign := self._product_sign():
            if sign != "*":
                stacked += 1
                check_height(stacked)
            before, latest = latest, sign
            negative = self._read_signs()
            following = self._implicit_product()
            if sign == "/":
                if isinstance(following[-1], Number) and self.scanner.sees_times_ten():
                    raise InputError(
                        Message(
                            "the power of ten after `{text}` is ambiguous: use brackets "
                            "to show what divides",
                            text=self.scanner.since(start),
                        )
                    )
                following = self._with_component(following)
                factors = self._divided(_multiplied(factors), following, start)
                if negative:
                    factors[0] = negated(factors[0])
                continue
            others = _with_units(following)
            if negative:
                others[0] = Negative(others[0])
            if sign == "*":
                factors += others
                continue
            if before in (".", "·") and sign == "×" and self._is_triple(factors[0], others[-1]):
                raise InputError(
                    Message(
                        "`{text}` is ambiguous: use brackets, as in `u.(v × w)` or `(u.v)*w`",
                        text=self.scanner.since(start),
                    )
                )
            factors = [Call(_OPERATIONS[sign], (_multiplied(factors), _multiplied(others)))]
        return _multiplied(factors)

    def _product_sign(self) -> str:
        scanner = self.scanner
        # `a.2` is a product, but `a .2` and `(a + b)2` have lost a sign.
        if scanner.sees(_DIGIT) and (scanner.spaced or scanner.ahead != "."):
            raise scanner.unexpected(Message("a sign such as `*` or `^` before this number"))
        return scanner.take("*", "/", *_OPERATIONS)

    def _with_component(self, below: list[Tree | Unit]) -> list[Tree | Unit]:
        """Nothing divides by a vector, so `a/OB.x0` divides by the scalar product."""
        first, scanner = below[0], self.scanner
        if len(below) > 1 or isinstance(first, Unit):
            return below

        def is_vector(tree: Tree) -> bool:
            return tree.row.is_vector if isinstance(tree, Quantity) else self.is_vector(tree)

        before = scanner.at
        if is_vector(first) and scanner.take(".", "·") and scanner.sees(_NAME):
            second = self._power()
            if is_vector(second):
                return [Call("dot", (first, second))]
        scanner.at = before
        return below

    def _divided(self, top: Tree, below: list[Tree | Unit], start: int) -> list[Tree]:
        """`a/2`; and the few cases of `a/2 b` that have only one sensible reading."""
        bottom, *rest = below
        assert not isinstance(bottom, Unit)
        after: list[Tree] = []
        if rest and isinstance(last := rest[-1], Name | Chord) and self.is_vector(last):
            after, rest = [last], rest[:-1]
        match rest:
            case []:
                return [Quotient(top, bottom), *after]
            case [Unit()] if not _is_pure_number(top):
                return [Quotient(top, _multiplied(_with_units([bottom, *rest]))), *after]
            case [Unit() as unit] if isinstance(top, Number) or unit.dimension.rad:
                return [Quotient(top, bottom), Number(Fraction(1), unit), *after]
        raise InputError(
            Message(
                "`{text}` is ambiguous: use brackets to show what divides, as in `a/(2 b)` "
                "or `(a/2) b`",
                text=self.scanner.since(start),
            )
        )

    def is_vector(self, tree: Tree) -> bool:
        """Whether a leaf is written like a vector: `x1`, `OA` or `vec(O,A)`."""
        if isinstance(tree, Name):
            return looks_like_a_vector(tree.name, self.declared)
        return isinstance(tree, Chord)

    def _is_triple(self, dot: Tree, last: Tree) -> bool:
        """Whether `u.v × w` has three vectors, so that either product could come first."""
        return all(
            any(isinstance(node, Quantity) or self.is_vector(node) for node in walk(each))
            for each in (*children(dot), last)
        )

    def _implicit_product(self) -> list[Tree | Unit]:
        """Read factors written side by side, as in `2 pi R` or `3 mm x1`."""
        factor = self._power()
        found: list[Tree | Unit] = [factor]
        pure = True
        while True:
            pure = pure and _is_pure_number(factor)
            if pure and (unit := self.unit()):
                found.append(unit)
                pure = False
            if not self.factor_follows():
                return found
            factor = self._power()
            found.append(factor)

    def unit(self) -> Unit | None:
        """Read a unit, if one comes next."""
        scanner = self.scanner
        if not (found := read_unit(scanner.text, scanner.start, self.declared)):
            return None
        unit, scanner.at = found
        if scanner.sees(POWER_SIGN):
            raise InputError(
                Message(
                    "to raise a value in `{unit}` to a power, put it in brackets", unit=unit.text
                )
            )
        return unit

    def factor_follows(self) -> bool:
        """Whether what comes next starts another factor of an implicit product."""
        scanner = self.scanner
        if (bar := scanner.ahead) not in ("|", "‖"):
            return bool(scanner.sees(_FACTOR))
        # Between bars, a bar opens a new pair only where it leans on what follows.
        following = scanner.text[scanner.start + 1 : scanner.start + 2]
        return bar != self.closing or (scanner.spaced and following not in " )]|+*/^,")

    def _power(self) -> Tree:
        base = self.operand()
        exponent = self.exponent()
        return Power(base, exponent) if exponent else base

    def exponent(self) -> Tree | None:
        """Read an exponent, written `^2`, `**2` or `²`, if one comes next."""
        exponent: Tree
        if raised := self.scanner.match(_RAISED):
            negative, exponent = raised[1] == "⁻", Number(Fraction(on_the_line(raised[2])))
        elif self.scanner.take("^", "**"):
            negative = self._read_signs()
            with self.deeper():
                exponent = self._power()
        else:
            return None
        return Negative(exponent) if negative else exponent


def _is_pure_number(tree: Tree) -> bool:
    """Whether it is a number without a unit, however it is written."""
    return not any(
        isinstance(node, Quantity | Chord)
        or (isinstance(node, Name) and node.name != "pi")
        or (isinstance(node, Number) and node.unit)
        for node in walk(tree)
    )


def _with_units(parts: list[Tree | Unit]) -> list[Tree]:
    """Give each unit to the number before it; `pi rad` is `pi` times one radian."""
    factors: list[Tree] = []
    for part in parts:
        if not isinstance(part, Unit):
            factors.append(part)
        elif isinstance(last := factors[-1], Number):
            factors[-1] = Number(last.value, part)
        else:
            factors.append(Number(Fraction(1), part))
    return factors


def _multiplied(factors: list[Tree]) -> Tree:
    return Product(tuple(factors)) if len(factors) > 1 else factors[0]
