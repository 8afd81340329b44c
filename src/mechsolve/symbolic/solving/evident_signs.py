"""Conditions on the sign of a formula, without the factors whose sign is evident."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mechsolve.algebra.expr import (
    ONE,
    Atom,
    Expr,
    all_atoms,
    content,
    denominator,
    from_atom,
    hold,
)
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import absolute, expand
from mechsolve.algebra.trig import cancel


class Proviso(NamedTuple):
    """`expr sign 0`, where the sign is `>=`, `>`, `=` or `!=`."""

    expr: Expr
    sign: str = ">="


def factors_of(expr: Expr) -> list[Expr]:
    """The distinct factors of a formula's numerator, as far as they are found. It is not zero."""
    found: list[Expr] = []
    top = expr if len(expr) == 1 else cancel(expr)[0]
    if not top:
        return []
    if len(top) > 1:
        common, rest = content(top)
        top = common * hold(shorten(rest))
    for atom, exponent in next(iter(top.terms)):
        if exponent < 0:
            continue
        if atom.kind != "group":
            found.append(from_atom(atom))
        elif len(expr) == 1:
            found += factors_of(atom.args[0])
        else:
            found.append(atom.args[0])
    return list(dict.fromkeys(found))


class EvidentSigns:
    """Reads signs off formulas, given those of the symbols that keep theirs."""

    def __init__(self, signs: Mapping[str, int]) -> None:
        self._signs = {"pi": 1, **signs}

    def __call__(self, expr: Expr) -> int:
        """1 or -1 if no term can have the other sign, and 0 otherwise."""
        signs = {
            math.prod((self._of_atom(a) for a, n in monomial if n % 2), start=1 if c > 0 else -1)
            for monomial, c in expr
        }
        return signs.pop() if len(signs) == 1 else 0

    def _of_atom(self, atom: Atom) -> int:
        if atom.kind == "symbol":
            return self._signs.get(atom.key, 0)
        if atom.kind == "group":
            return self(atom.args[0]) or self(expand(atom.args[0]))
        return int(atom.kind in ("sqrt", "abs", "exp", "cosh", "acos", "step"))

    def essential(self, expr: Expr) -> Expr:
        """A formula of the same sign, without its fraction bar and its factors of evident sign."""
        if not expr:
            return expr
        top, bottom = (expr, ONE) if len(expr) == 1 else cancel(expr)
        if not top:
            return top
        ((monomial, factor),) = hold(shorten(top)) * bottom
        kept = ONE * (1 if factor > 0 else -1)
        for atom in (atom for atom, exponent in monomial if exponent % 2):
            kept = kept * (self._of_atom(atom) or from_atom(atom))
        atoms = kept.atoms()
        return expand(kept, lambda atom: atom is not atoms[0]) if len(atoms) == 1 else kept

    def domain(self, expr: Expr) -> Iterator[Proviso]:
        """What gives a value to each root, arccosine, logarithm and quotient of a formula."""
        atoms = list(dict.fromkeys(all_atoms(expr)))
        for atom in atoms:
            if atom.kind in ("sqrt", "log"):
                yield Proviso(atom.args[0], ">=" if atom.kind == "sqrt" else ">")
            elif atom.kind in ("asin", "acos"):
                below = denominator(inside := hold(atom.args[0]))
                yield Proviso(self._size(below) - self._size(inside * below))
        for part in (expr, *(arg for atom in atoms for arg in atom.args)):
            for atom in (atom for monomial, _ in part for atom, n in monomial if n < 0):
                if not self._of_atom(atom):
                    yield Proviso(from_atom(atom), "!=")

    def _size(self, term: Expr) -> Expr:
        """The absolute value of a single term."""
        ((monomial, factor),) = term
        parts = (from_atom(atom, n) for atom, n in monomial)
        sized = (part * self(part) if self(part) else absolute(part) for part in parts)
        return math.prod(sized, start=ONE * max(factor, -factor))
