"""Whether a formula is a scalar or a vector, in which unit, and whether it is homogeneous."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from mechsolve.dimensions import (
    ANGLE,
    LENGTH,
    PURE,
    TIME,
    Dimension,
)
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError


class FormulaType(NamedTuple):
    """The dimension of a formula, None if it is unknown, and whether it is a vector.

    A bare number is SI in any unit, so what holds one is not `firm`: it clashes with nothing.
    """

    dimension: Dimension | None
    firm: bool = True
    vector: bool = False


UNKNOWN = FormulaType(None, firm=False)


def combined(first: Dimension, second: Dimension, power: Fraction | int = 1) -> Dimension:
    """The dimension of first · second^power."""
    return Dimension(*(a + power * b for a, b in zip(first, second, strict=True)))


def labelled(dimension: Dimension) -> Dimension:
    """The dimension as it is shown: beside a length or a mass, the radian is left out."""
    return dimension._replace(rad=0) if dimension.m or dimension.kg else dimension


def named(dimension: Dimension) -> Words:
    """The SI unit of a dimension, for a message."""
    dimension = labelled(dimension)
    return si_label(dimension) or Message("a pure number")


def clash(first: FormulaType, second: FormulaType) -> bool:
    """Whether two types are sure to differ in length, mass or time. Angles are pure numbers."""
    if not (first.firm and second.firm and first.dimension and second.dimension):
        return False
    return first.dimension[:3] != second.dimension[:3]


def _product(first: FormulaType, second: FormulaType, power: Fraction | int = 1) -> FormulaType:
    known = first.dimension and second.dimension
    dimension = combined(first.dimension, second.dimension, power) if known else None  # type: ignore[arg-type]
    return FormulaType(dimension, first.firm and second.firm, first.vector or second.vector)


def _exponent(tree: Tree) -> Fraction | None:
    match tree:
        case t.Number(value, None):
            return value
        case t.Negative(operand) if (size := _exponent(operand)) is not None:
            return -size
        case t.Quotient(t.Number(top, None), t.Number(bottom, None)) if bottom:
            return top / bottom
    return None


def _two_vectors(factors: tuple[Tree, ...]) -> Message:
    """Why a product is refused. A stiffness `k` that is not declared is read as a vector."""
    cause = Message("a product of two vectors is written `u.v` or `cross(u,v)`")
    nodes = (node for factor in factors for node in t.walk(factor))
    letters = {node.letter for node in nodes if isinstance(node, t.UnitVector)}
    if letters & set("ijk") and letters & set("xyz"):
        return Message(
            "{cause}; `{letter}` is a vector unless it is declared under `parameters`",
            cause=cause,
            letter=max(letters & set("ijk")),
        )
    for factor in factors:  # `x x0`
        if isinstance(factor, t.UnitVector) and factors.count(factor) > 1:
            return Message(
                "{cause}; `{letter}` is a vector unless it is a parameter or a joint's `distance`",
                cause=cause,
                letter=factor.letter,
            )
    return cause


class HomogeneityChecker:
    """Dimensional analysis: gives the type of a formula, or raises `InputError`.

    With `strict`, the numbers of a product are pure, as they are in a literal law.
    """

    def __init__(self, of_name: Callable[[str], FormulaType], strict: bool = False) -> None:
        self._of_name, self._strict = of_name, strict

    def __call__(self, tree: Tree) -> FormulaType:
        match tree:
            case t.Number(value, unit):
                return (
                    FormulaType(unit.dimension)
                    if unit
                    else FormulaType(PURE, self._strict and value != 0)
                )
            case t.Name(name):
                return self._of_name(name)
            case t.UnitVector():
                return FormulaType(PURE, vector=True)
            case t.Chord():
                return FormulaType(LENGTH, vector=True)
            case t.Quantity():
                return FormulaType(tree.row.dimension, vector=tree.row.is_vector)
            case t.Negative(operand):
                return self(operand)
            case t.Derivative(operand):
                return _product(self(operand), FormulaType(TIME), -1)
            case t.Sum(terms):
                return self.alike(terms)
            case t.Product(factors):
                return self._multiplied(factors)
            case t.Quotient(top, bottom):
                return _product(self(top), self.scalar(bottom), -1)
            case t.Power(base, exponent):
                self._pure(exponent)
                power = _exponent(exponent)
                below = self.scalar(base)
                return UNKNOWN if power is None else _product(FormulaType(PURE), below, power)
        return self._called(tree)

    def scalar(self, tree: Tree) -> FormulaType:
        kind = self(tree)
        if kind.vector:
            raise InputError(
                Message("`{formula}` is a vector, where a scalar belongs", formula=plain(tree))
            )
        return kind

    def vector(self, tree: Tree) -> FormulaType:
        kind = self(tree)
        if not kind.vector and tree != t.ZERO:
            raise InputError(
                Message("`{formula}` is a scalar, where a vector belongs", formula=plain(tree))
            )
        return kind

    def alike(self, terms: tuple[Tree, ...], link: Message | None = None) -> FormulaType:
        """The common type of terms that are added, or compared as `link` says."""
        kinds = [(self(term), term) for term in terms if term != t.ZERO] or [(UNKNOWN, t.ZERO)]
        best, model = max(kinds, key=lambda each: (each[0].firm, any(each[0].dimension or ())))
        operation = link or Message("added to")
        for kind, term in kinds:
            if kind.vector != best.vector:
                scalar, vector = (model, term) if kind.vector else (term, model)
                raise InputError(
                    Message(
                        "the scalar `{scalar}` {operation} the vector `{vector}`",
                        scalar=plain(scalar),
                        operation=operation,
                        vector=plain(vector),
                    )
                )
            if clash(kind, best):
                assert kind.dimension and best.dimension
                raise InhomogeneousError(
                    Message(
                        "not homogeneous: {first_unit} {operation} {second_unit} (`{first}`, "
                        "`{second}`)",
                        first_unit=named(best.dimension),
                        operation=operation,
                        second_unit=named(kind.dimension),
                        first=plain(model),
                        second=plain(term),
                    )
                )
        unknown = not best.firm and any(kind.dimension is None for kind, _ in kinds)
        return best._replace(dimension=None) if unknown and best.dimension == PURE else best

    def _multiplied(self, factors: tuple[Tree, ...]) -> FormulaType:
        whole = FormulaType(PURE)
        for factor in factors:
            kind = self(factor)
            if kind.vector and whole.vector:
                raise InputError(_two_vectors(factors))
            whole = _product(whole, kind)
        return whole

    def _pure(self, tree: Tree) -> None:
        kind = self.scalar(tree)
        if clash(kind, FormulaType(PURE)):
            assert kind.dimension
            raise InhomogeneousError(
                Message(
                    "not homogeneous: `{formula}` is in {unit}, where an angle or a pure "
                    "number belongs",
                    formula=plain(tree),
                    unit=named(kind.dimension),
                )
            )

    def _called(self, call: t.Call) -> FormulaType:
        first = call.arguments[0]
        match call.function:
            case "dot" | "cross":
                product = _product(*(self.vector(each) for each in call.arguments))  # type: ignore[arg-type]
                return product._replace(vector=call.function == "cross")
            case "norm":
                return self(first)._replace(vector=False)
            case "sqrt":
                return _product(FormulaType(PURE), self.scalar(first), Fraction(1, 2))
            case "vector":
                return self.alike(call.arguments)._replace(vector=True)
        kinds = [self.scalar(each) for each in call.arguments]
        match call.function:
            case "abs" | "trapezoid":
                return kinds[0]
            case "min" | "max" | "atan2":
                kind = self.alike(call.arguments, Message("compared with"))
                return FormulaType(ANGLE) if call.function == "atan2" else kind
            case "mod":
                return self.alike(call.arguments, Message("compared with"))
            case "sign" | "step":
                return FormulaType(PURE)
        self._pure(first)
        return FormulaType(ANGLE if call.function in ("asin", "acos", "atan") else PURE)


class InhomogeneousError(InputError):
    """Units that don't match: a bad file, but in a claim only a wrong answer."""
