"""Formulas in Unicode, as a terminal can show them: `L₃ (θ̇₂₁ + θ̇₃₂) y₃`."""

from __future__ import annotations

import unicodedata
from fractions import Fraction
from typing import ClassVar

from mechsolve.language.plain_text import Plain
from mechsolve.language.printer import Level, Piece, factors_of, quantity_inside
from mechsolve.language.spelling import GREEK
from mechsolve.language.tree import (
    Chord,
    Name,
    Negative,
    Number,
    Quantity,
    Relation,
    Tree,
    Unit,
    UnitVector,
)
from mechsolve.output.formulas.typeset import Typeset, folded, parts_of

_BELOW = dict(zip("0123456789aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True))
_ABOVE = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_DOTS = {1: "\u0307", 2: "\u0308"}


def _lowered(index: str) -> str:
    """Unicode lacks many subscript letters, so only an index that starts with a digit goes down."""
    bare = index.removeprefix("_")
    if bare[:1].isdigit() and all(letter in _BELOW for letter in bare):
        return "".join(_BELOW[letter] for letter in bare)
    return index


class _Unicode(Typeset):
    """Prints a formula with Greek letters, subscripts and dots."""

    minus = "−"
    space = " "
    signs: ClassVar = {">=": "≥", "<=": "≤", "!=": "≠"}
    operators: ClassVar = {"dot": " · ", "cross": " ∧ ", "times": " × "}

    def fenced(self, opening: str, text: str, closing: str) -> str:
        return opening + text + closing

    def function(self, name: str) -> str:
        return name

    def exponent(self, exponent: Tree) -> str:
        match exponent:
            case Number(value, None) | Negative(Number(value, None)) if value.denominator == 1:
                return self.write(exponent).translate(_ABOVE)
        return "^" + self.held(exponent, Level.ATOM)

    def root(self, operand: Tree) -> Piece:
        text = self.write(operand)
        return Piece(f"√{text}" if text.replace(".", "").isdigit() else f"√({text})", Level.POWER)

    def quotient(self, top: Tree, bottom: Tree) -> Piece:
        above = self.tightened(self.product(factors_of(top), closed=True), Level.PRODUCT)
        return Piece(f"{above}/{self.held(bottom, Level.POWER)}", Level.QUOTIENT)

    def measure(self, value: Fraction, unit: Unit) -> Piece:
        label = "°" if unit.text in ("deg", "°") else f" {unit.text}"
        return Piece(self.amount(value) + label, Level.INFIX)

    def name(self, name: str) -> str:
        head, index, dots = parts_of(name)
        if len(head) == 1 and dots in _DOTS:
            return head + _DOTS[dots] + _lowered(index)
        return head + _lowered(index) + "′" * dots

    def symbol(self, leaf: UnitVector | Chord | Quantity) -> str:
        match leaf:
            case UnitVector(letter, _):
                return letter + _lowered(Plain().symbol(leaf).removeprefix(letter))
            case Chord(start, end, short):
                ends = self.name(start), self.name(end)
                return "".join(ends) if short else f"vec({','.join(ends)})"
        return f"{GREEK.get(leaf.kind, leaf.kind)}({quantity_inside(leaf, '→', '↔')})"

    def derivative(self, operand: Tree, basis: str | None) -> Piece:
        text = self.write(operand)
        top = text if isinstance(operand, Name | UnitVector) else f"({text})"
        return Piece(f"d{top}/dt" + (f"|{_lowered(basis)}" if basis else ""), Level.QUOTIENT)


def pretty(tree: Tree | Relation) -> str:
    """A formula or a relation on one line, in Unicode."""
    return _Unicode().write(tree)


def display_width(text: str) -> int:
    """How many columns of a terminal the text takes: a combining accent takes none."""
    return sum(not unicodedata.combining(letter) for letter in text)


def lines(relation: Relation, width: int = 88, unicode: bool = True) -> list[str]:
    """One line if it fits; otherwise one term a line, the signs under the `=`."""
    printer = _Unicode() if unicode else Plain()
    left = printer.write(relation.left)
    first, *others = printer.terms(relation.right)
    terms = [f"{printer.sign(relation)} {first}", *others]
    if display_width(whole := " ".join([left, *terms])) <= width:
        return [whole]
    # A long left side takes lines of its own, in place of pushing every term to the right.
    apart = display_width(left) > width // 3
    margin = " " * (2 if apart else display_width(left) + 1)
    rows = []
    for term in terms:
        fits = len(margin) + display_width(term) <= width
        start, *rest = [term] if fits else folded(term, width - len(margin) - 4, display_width)
        rows += [margin + start, *(f"{margin}    {part}" for part in rest)]
    if apart:
        return folded(left, width, display_width) + rows
    return [f"{left} {rows[0].lstrip()}", *rows[1:]]
