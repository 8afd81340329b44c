"""The plain spelling of a formula, which the parser reads back."""

from __future__ import annotations

from fractions import Fraction

from mechsolve.language.printer import Level, Piece, Printer, decimal, quantity_inside
from mechsolve.language.tree import Chord, Number, Quantity, Relation, Tree, Unit, UnitVector


class Plain(Printer):
    """Writes a formula as a user would type it: `R*cos(alpha)`."""

    def measure(self, value: Fraction, unit: Unit) -> Piece:
        # Bracketed in a product, where the next factor could be read as more of the unit.
        if digits := decimal(value):
            return Piece(f"{digits} {unit.text}", Level.INFIX)
        return Piece(f"({value.numerator} {unit.text})/{value.denominator}", Level.QUOTIENT)

    def name(self, name: str) -> str:
        return name

    def symbol(self, leaf: UnitVector | Chord | Quantity) -> str:
        match leaf:
            case UnitVector(letter, basis):
                return letter + basis if basis[:1].isdigit() else f"{letter}_{basis}"
            case Chord(start, end, short):
                return start + end if short else f"vec({start},{end})"
        return f"{leaf.kind}({quantity_inside(leaf, '->', '<->')})"

    def call(self, function: str, arguments: tuple[Tree, ...]) -> Piece:
        if function == "times":
            return self.infix(" × ", arguments)
        # Beside a digit, the dot would be a decimal point.
        if function == "dot" and not any(isinstance(each, Number) for each in arguments):
            return Piece(".".join(self.held(each, Level.ATOM) for each in arguments), Level.INFIX)
        return Piece(f"{function}({self.listed(arguments)})")

    def derivative(self, operand: Tree, basis: str | None) -> Piece:
        return Piece(f"d({self.write(operand)})/dt" + (f"|{basis}" if basis else ""), Level.INFIX)


def plain(tree: Tree | Relation) -> str:
    """A formula or a relation as text that the parser reads back."""
    return Plain().write(tree)
