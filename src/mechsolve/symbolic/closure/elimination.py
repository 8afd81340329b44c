"""Fraction-free Gaussian elimination on exact linear equations.

A coefficient that is zero on every sampled state is dropped, so no pivot is zero in disguise.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mechsolve.algebra.budget import TooLargeError
from mechsolve.algebra.calculus import partial, substitute
from mechsolve.algebra.expr import ONE, ZERO, Expr, content, hold, symbol, total
from mechsolve.algebra.factoring import MOST_TERMS, is_plain_sum, shorten
from mechsolve.algebra.functions import expand
from mechsolve.algebra.trig import contract
from mechsolve.numeric.solver.samples import Samples

_MOST_PRODUCTS = 3 * MOST_TERMS  # of terms, in one new coefficient: too few of them would cancel
_MOST_SOLVED = 300  # terms in the last equation: no factoring makes more of them readable


class LinearEquation(NamedTuple):
    """Σ factors[name]·name = 0. `uses` holds the indices of the equations combined into it."""

    factors: dict[str, Expr]
    uses: frozenset[int]


def _tidy(expr: Expr) -> Expr:
    """A coefficient multiplied out. Too long to factor, it can only make the result unreadable."""
    flat = expand(expr, is_plain_sum)
    if len(flat) > MOST_TERMS:
        raise TooLargeError
    return contract(flat)


def linear_equation(expr: Expr, names: Sequence[str], index: int) -> tuple[LinearEquation, Expr]:
    """Split `expr = 0`, linear in `names`, into a row of coefficients and its constant term.

    In the row, the constant term is the placeholder `~index`, so that elimination never expands it.
    """
    own = [name for name in names if name in expr.symbols]
    constant = substitute(expr, dict.fromkeys(own, ZERO))
    factors = {name: _tidy(partial(expr, name)) for name in own}
    return LinearEquation(
        factors | ({f"~{index}": ONE} if constant else {}), frozenset([index])
    ), constant


def _cleaned(row: LinearEquation, samples: Samples) -> LinearEquation:
    """The row without its vanishing coefficients, and divided by their common factor."""
    factors = {name: c for name, c in row.factors.items() if c and not samples.vanishes(c)}
    if len(factors) > 1:
        common = content(total(hold(c) * symbol(name) for name, c in factors.items()))[0]
        factors = {name: _tidy(hold(c) / common) for name, c in factors.items()}
    return LinearEquation(factors, row.uses)


def _most_terms(row: LinearEquation) -> int:
    return max(map(len, row.factors.values()))


def eliminate(
    rows: Sequence[LinearEquation], unknowns: Sequence[str], target: str, samples: Samples
) -> LinearEquation | None:
    """A combination of the rows that holds `target` and no other unknown; None if there is none.

    To limit fill-in, the unknown in the fewest rows goes first (as in Markowitz's rule), with a
    plain number as pivot if possible, or else the shortest coefficient.
    """
    left = [_cleaned(row, samples) for row in rows]
    others = [name for name in unknowns if name != target]

    def size(row: LinearEquation) -> int:
        return sum(c.size + 3 for c in row.factors.values())

    while True:
        rows_with = {name: [row for row in left if name in row.factors] for name in others}
        done = [
            row for row in left if target in row.factors and row.factors.keys().isdisjoint(others)
        ]
        if done:
            return min(done, key=size)
        others = [name for name in others if rows_with[name]]
        if not others or not any(target in row.factors for row in left):
            return None

        def pivot_cost(
            name: str, rows_with: dict[str, list[LinearEquation]] = rows_with
        ) -> tuple[int, int]:
            return len(rows_with[name]), min(row.factors[name].size for row in rows_with[name])

        name = min(others, key=pivot_cost)
        pivot = min(
            rows_with[name],
            key=lambda row: (
                bool(row.factors[name].symbols),
                row.factors[name].size,
                size(row),
            ),
        )
        left = [row for row in left if name not in row.factors]
        for row in rows_with[name]:
            if row is not pivot:
                a, b = pivot.factors[name], row.factors[name]
                if _most_terms(row) * len(a) + _most_terms(pivot) * len(b) > _MOST_PRODUCTS:
                    raise TooLargeError
                keys = [key for key in {**row.factors, **pivot.factors} if key != name]
                mixed = {
                    k: _tidy(row.factors.get(k, ZERO) * a - pivot.factors.get(k, ZERO) * b)
                    for k in keys
                }
                left.append(_cleaned(LinearEquation(mixed, row.uses | pivot.uses), samples))


def solved_for(row: LinearEquation, target: str, constants: Sequence[Expr]) -> Expr:
    """Solve a row for `target`, with each placeholder `~i` replaced by `constants[i]`."""
    if sum(map(len, row.factors.values())) > _MOST_SOLVED:
        raise TooLargeError
    terms = [
        hold(shorten(c)) * (hold(constants[int(name[1:])]) if name[0] == "~" else symbol(name))
        for name, c in row.factors.items()
        if name != target
    ]
    return hold(shorten(-total(terms))) / hold(shorten(row.factors[target]))
