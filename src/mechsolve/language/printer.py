"""Where brackets go: the precedence that every way of writing a formula shares."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from enum import IntEnum
from fractions import Fraction
from typing import ClassVar, NamedTuple

from mechsolve.language.tree import (
    Call,
    Chord,
    Derivative,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Relation,
    Sum,
    Tree,
    Unit,
    UnitVector,
)
from mechsolve.quantities import Subject

_LONGEST_DECIMAL = 32  # characters


class Level(IntEnum):
    """The precedence of a piece of text, loosest first."""

    SUM = 0
    SIGNED = 1
    INFIX = 2  # u ∧ v, 80 mm
    QUOTIENT = 3
    PRODUCT = 4
    POWER = 5
    ATOM = 6


class Piece(NamedTuple):
    """A written formula, with the precedence of its outermost operator."""

    text: str
    level: Level = Level.ATOM


class Printer(ABC):
    """Walks a tree. A subclass spells the leaves, and any operator that it writes otherwise."""

    minus = "-"
    raised = "^"
    signs: ClassVar[dict[str, str]] = {}

    def write(self, tree: Tree | Relation) -> str:
        """The text of a formula or a relation."""
        if isinstance(tree, Relation):
            return f"{self.write(tree.left)} {self.sign(tree)} {self.write(tree.right)}"
        return self.piece(tree).text

    def sign(self, relation: Relation) -> str:
        return self.signs.get(relation.sign, relation.sign)

    def piece(self, tree: Tree) -> Piece:
        """The text of a formula, with its precedence."""
        negative, tree = _sign_first(tree)
        if negative:
            return Piece(self.minus + self.held(tree, Level.INFIX), Level.SIGNED)
        match tree:
            case Number(value, unit):
                return self.measure(value, unit) if unit else self.number(value)
            case Name(name):
                return Piece(self.name(name))
            case Sum((only,)) | Product((only,)):
                return self.piece(only)
            case Sum():
                return Piece(" ".join(self.terms(tree)), Level.SUM)
            case Product():
                return self.product(factors_of(tree))
            case Quotient(top, bottom):
                return self.quotient(top, bottom)
            case Power(base, exponent):
                return self.power(base, exponent)
            case Call(function, arguments):
                return self.call(function, arguments)
            case Derivative(operand, basis):
                return self.derivative(operand, basis)
        assert not isinstance(tree, Negative)
        return Piece(self.symbol(tree))

    def terms(self, tree: Tree) -> list[str]:
        """The terms of a sum, each after the first with its sign: `a`, `+ b`, `- c`."""
        first, *others = _terms_of(tree)
        written = [self.write(first)]
        for term in others:
            negative, size = _sign_first(term)
            written.append(f"{self.minus if negative else '+'} {self.held(size, Level.INFIX)}")
        return written

    def held(self, tree: Tree, level: Level) -> str:
        """The text of a formula, in brackets if its precedence is below `level`."""
        return self.tightened(self.piece(tree), level)

    def tightened(self, piece: Piece, level: Level) -> str:
        """The text of a piece, in brackets if its precedence is below `level`."""
        return piece.text if piece.level >= level else self.bracketed(piece)

    def bracketed(self, piece: Piece) -> str:
        return f"({piece.text})"

    def listed(self, trees: tuple[Tree, ...]) -> str:
        """Formulas separated by commas, as the arguments of a call."""
        return ", ".join(map(self.write, trees))

    def number(self, value: Fraction) -> Piece:
        digits = decimal(value)
        if digits and (value.denominator == 1 or len(digits) <= _LONGEST_DECIMAL):
            return Piece(digits)
        return self.quotient(Number(Fraction(value.numerator)), Number(Fraction(value.denominator)))

    def product(self, factors: list[Tree]) -> Piece:
        return Piece("*".join(self.held(each, Level.QUOTIENT) for each in factors), Level.PRODUCT)

    def quotient(self, top: Tree, bottom: Tree) -> Piece:
        text = f"{self.held(top, Level.QUOTIENT)}/{self.held(bottom, Level.POWER)}"
        return Piece(text, Level.QUOTIENT)

    def power(self, base: Tree, exponent: Tree) -> Piece:
        text = self.held(base, Level.ATOM) + self.raised + self.held(exponent, Level.ATOM)
        return Piece(text, Level.POWER)

    def infix(self, operator: str, operands: tuple[Tree, ...]) -> Piece:
        """Operands around a vector operator, such as `u ∧ v`."""
        return Piece(operator.join(self.held(each, Level.POWER) for each in operands), Level.INFIX)

    @abstractmethod
    def measure(self, value: Fraction, unit: Unit) -> Piece:
        """Write a number with its unit."""

    @abstractmethod
    def name(self, name: str) -> str:
        """Write the name of a scalar, given in its plain spelling."""

    @abstractmethod
    def symbol(self, leaf: UnitVector | Chord | Quantity) -> str:
        """Write a unit vector, a vector between two points or a quantity."""

    @abstractmethod
    def call(self, function: str, arguments: tuple[Tree, ...]) -> Piece:
        """Write a function applied to its arguments."""

    @abstractmethod
    def derivative(self, operand: Tree, basis: str | None) -> Piece:
        """Write a time derivative, taken in `basis` if it is that of a vector."""


def factors_of(tree: Tree) -> list[Tree]:
    """The factors of a product, with nested products flattened."""
    if isinstance(tree, Product):
        return [factor for part in tree.factors for factor in factors_of(part)]
    return [tree]


def _terms_of(tree: Tree) -> list[Tree]:
    if isinstance(tree, Sum):
        return [term for part in tree.terms for term in _terms_of(part)]
    return [tree]


def _sign_first(tree: Tree) -> tuple[bool, Tree]:
    """Take out a leading minus, so that `(-a)*b` reads `-a*b`."""
    match tree:
        case Negative(operand):
            return True, operand
        case Product((first, *others)):
            negative, size = _sign_first(first)
            return negative, Product((size, *others)) if negative else tree
        case Quotient(top, bottom):
            negative, size = _sign_first(top)
            return negative, Quotient(size, bottom) if negative else tree
    return False, tree


def decimal(value: Fraction) -> str | None:
    """The exact decimal writing of a positive number, if it has one."""
    for places in range(value.denominator.bit_length()):
        if 10**places % value.denominator == 0:
            whole, rest = divmod(int(value * 10**places), 10**places)
            return f"{whole}.{rest:0{places}}" if places else str(whole)
    return None


def quantity_inside(
    quantity: Quantity, arrow: str, both_ways: str, spell: Callable[[str], str] = str
) -> str:
    """What a quantity's brackets hold: `P,2/0`, `P/0`, `B,1->2`, `1->2/0`, `1<->2`, `1+2`."""
    parts = (
        *(spell(point) for point in (quantity.point, quantity.through) if point),
        "+".join(map(spell, quantity.solids)),
    )
    link = arrow if quantity.row.subject is Subject.ACTION and not quantity.row.on_set else "/"
    if quantity.row.has_ref and not quantity.ref:
        link = both_ways
    ends = ((link, quantity.other), ("/", quantity.ref))
    return ",".join(filter(None, parts)) + "".join(sign + spell(s) for sign, s in ends if s)
