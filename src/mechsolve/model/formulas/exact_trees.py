"""An exact scalar as a formula's tree, to be computed again rather than read."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from mechsolve.algebra.expr import Atom, Expr
from mechsolve.language import tree as t


def tree_of(expr: Expr, meanings: Mapping[str, t.Tree] | None = None) -> t.Tree:
    """The scalar term by term. `meanings` gives the formulas that some symbols stand for."""
    terms: list[t.Tree] = []
    for monomial, factor in expr:
        factors = [_raised(_atom(atom, meanings or {}), exponent) for atom, exponent in monomial]
        if abs(factor) != 1 or not factors:
            factors.append(t.Number(abs(Fraction(factor))))
        term = t.Product(tuple(factors)) if len(factors) > 1 else factors[0]
        terms.append(t.Negative(term) if factor < 0 else term)
    return t.summed(terms)


def _raised(base: t.Tree, exponent: int) -> t.Tree:
    power = base if abs(exponent) == 1 else t.Power(base, t.Number(Fraction(abs(exponent))))
    return power if exponent > 0 else t.Quotient(t.ONE, power)


def _atom(atom: Atom, meanings: Mapping[str, t.Tree]) -> t.Tree:
    arguments = tuple(tree_of(argument, meanings) for argument in atom.args)
    if atom.kind == "symbol":
        return meanings.get(atom.key, t.Name(atom.key))
    if atom.kind == "group":
        return arguments[0]
    return t.Power(*arguments) if atom.kind == "pow" else t.Call(atom.kind, arguments)
