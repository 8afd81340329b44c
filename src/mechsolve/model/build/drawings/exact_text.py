"""Exact values written back as formulas of a file. They are for the parser, not for a reader."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from mechsolve.algebra.expr import Atom, Expr
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.model.formulas.scope import Scope


def scalar_text(expr: Expr) -> str:
    """A constant, in SI units."""
    return plain(_tree(expr))


def vector_text(parts: Sequence[Expr], basis: str, scope: Scope, is_direction: bool = False) -> str:
    """The vector that has these components in a basis. A direction may leave out a factor of 1."""
    terms: list[t.Tree] = []
    for index, part in enumerate(parts):
        vector = scope.unit_vector(basis, index)
        if is_direction and part.rational() in (1, -1):
            terms.append(vector if part.rational() == 1 else t.Negative(vector))
        elif part:
            terms.append(t.Product((_tree(part), vector)))
    return plain(t.summed(terms or [t.Product((t.ZERO, scope.unit_vector(basis, 0)))]))


def _tree(expr: Expr) -> t.Tree:
    terms: list[t.Tree] = []
    for monomial, factor in expr:
        factors = [_raised(_atom(atom), exponent) for atom, exponent in monomial]
        if abs(factor) != 1 or not factors:
            factors.append(t.Number(abs(Fraction(factor))))
        term = t.Product(tuple(factors)) if len(factors) > 1 else factors[0]
        terms.append(t.Negative(term) if factor < 0 else term)
    return t.summed(terms)


def _raised(base: t.Tree, exponent: int) -> t.Tree:
    power = base if abs(exponent) == 1 else t.Power(base, t.Number(Fraction(abs(exponent))))
    return power if exponent > 0 else t.Quotient(t.ONE, power)


def _atom(atom: Atom) -> t.Tree:
    arguments = tuple(map(_tree, atom.args))
    if atom.kind == "symbol":
        return t.Name(atom.key)
    if atom.kind == "group":
        return arguments[0]
    return t.Power(*arguments) if atom.kind == "pow" else t.Call(atom.kind, arguments)
