"""Exact values written back as formulas of a file. They are for the parser, not for a reader."""

from __future__ import annotations

from collections.abc import Sequence

from mechsolve.algebra.expr import Expr
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.model.formulas.exact_trees import tree_of
from mechsolve.model.formulas.scope import Scope


def scalar_text(expr: Expr) -> str:
    """A constant, in SI units."""
    return plain(tree_of(expr))


def vector_text(parts: Sequence[Expr], basis: str, scope: Scope, is_direction: bool = False) -> str:
    """The vector that has these components in a basis. A direction may leave out a factor of 1."""
    terms: list[t.Tree] = []
    for index, part in enumerate(parts):
        vector = scope.unit_vector(basis, index)
        if is_direction and part.rational() in (1, -1):
            terms.append(vector if part.rational() == 1 else t.Negative(vector))
        elif part:
            terms.append(t.Product((tree_of(part), vector)))
    return plain(t.summed(terms or [t.Product((t.ZERO, scope.unit_vector(basis, 0)))]))
