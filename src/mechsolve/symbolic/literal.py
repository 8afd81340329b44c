"""Quantities as exact formulas in the joints' variables."""

from __future__ import annotations

from fractions import Fraction

from mechsolve.algebra import functions
from mechsolve.algebra.calculus import time_rate
from mechsolve.algebra.expr import Expr, hold, lift, symbol
from mechsolve.algebra.factoring import is_plain_sum, shorten
from mechsolve.algebra.trig import contract
from mechsolve.algebra.vectors import Vec, spin
from mechsolve.model.actions import Unknown
from mechsolve.model.kinematics import Space

Value = Expr | Vec


def scalars_of(value: Value) -> list[Expr]:
    return list(value.parts.values()) if isinstance(value, Vec) else [value]


class Literal(Space[Expr, Vec]):
    """Unknown efforts stay names."""

    null = Vec()

    def number(self, value: Fraction | int) -> Expr:
        return lift(value)

    def call(self, function: str, *arguments: Expr) -> Expr:
        return functions.call(function, *arguments)

    def bracket(self, scalar: Expr) -> Expr:
        return hold(scalar)

    def norm(self, vector: Vec) -> Expr:
        """By the sum of squares in one basis, or by the scalar product, whichever is shorter."""
        frames = list(dict.fromkeys(frame for u, _ in vector for frame in u.holders()))
        options = [shorten(contract(functions.expand(vector.dot(vector), is_plain_sum)))]
        for frame in frames[:6]:
            squares = [hold(shorten(part)) ** 2 for part in vector.components(frame)]
            options.append(shorten(squares[0] + squares[1] + squares[2]))
        return functions.sqrt(min(options, key=lambda option: option.size))

    def of_scalar(self, expr: Expr) -> Expr:
        return expr

    def of_vector(self, vector: Vec) -> Vec:
        return vector

    def rate(self, scalar: Expr) -> Expr:
        return time_rate(scalar, self.model.moving)

    def vector_rate(self, vector: Vec, basis: str) -> Vec:
        return vector.rate(self.model.frames[basis], self.model.moving)

    def omega(self, basis: str, ref: str) -> Vec:
        return spin(self.model.frames[basis], self.model.frames[ref], self.model.moving)

    def effort(self, unknown: Unknown) -> Expr:
        return symbol(unknown.name)
