"""Measured coordinates give exact numbers that are too long to read. These round them."""

from __future__ import annotations

from fractions import Fraction

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import Expr, all_atoms, lift, total

_LONGEST = 10**7  # numerator or denominator


def rounded(value: float) -> Expr:
    """A number to the six digits that results are shown with."""
    return lift(Fraction(f"{value:.6g}"))


def has_long_numbers(expr: Expr) -> bool:
    """Whether it holds a number of many digits, or the root of one that is not a small integer."""
    atoms = list(all_atoms(expr))
    roots = [atom.args[0].rational() or 0 for atom in atoms if atom.kind == "sqrt"]
    factors = [c for each in (expr, *(arg for a in atoms for arg in a.args)) for _, c in each]
    return any(root.denominator > 1 or root > 1000 for root in roots) or any(
        min(abs(c.numerator), c.denominator) > _LONGEST for c in factors
    )


def in_decimals(expr: Expr) -> Expr:
    """With one rounded coefficient a term if it has long numbers, and else as it is."""
    if not has_long_numbers(expr):
        return expr
    sums: dict[Expr, float] = {}
    for monomial, factor in expr:
        literal = Expr({tuple(each for each in monomial if each[0].symbols): 1})
        number = Expr({tuple(each for each in monomial if not each[0].symbols): factor})
        sums[literal] = sums.get(literal, 0.0) + evaluate(number, {})
    return total(literal * rounded(value) for literal, value in sums.items())
