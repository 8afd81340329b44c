"""Eliminate between linear equations, with pivots that the samples show not to vanish."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mechsolve.algebra.calculus import partial, substitute
from mechsolve.algebra.expr import ONE, ZERO, Expr, content, hold, symbol, total
from mechsolve.algebra.factoring import is_plain_sum, shorten
from mechsolve.algebra.functions import expand
from mechsolve.algebra.trig import contract
from mechsolve.numeric.solver.samples import Samples


class LinearEquation(NamedTuple):
    """The sum of each factor times its name is zero. `uses` says which equations went into it."""

    factors: dict[str, Expr]
    uses: frozenset[int]


def _tidy(expr: Expr) -> Expr:
    return contract(expand(expr, is_plain_sum))


def line_of(expr: Expr, names: Sequence[str], index: int) -> tuple[LinearEquation, Expr]:
    """An equation linear in `names`. The rest stands aside as `~index`, never expanded."""
    own = [name for name in names if name in expr.symbols]
    rest = substitute(expr, dict.fromkeys(own, ZERO))
    factors = {name: _tidy(partial(expr, name)) for name in own}
    return LinearEquation(factors | ({f"~{index}": ONE} if rest else {}), frozenset([index])), rest


def _cleaned(line: LinearEquation, samples: Samples) -> LinearEquation:
    factors = {name: c for name, c in line.factors.items() if c and not samples.vanishes(c)}
    if len(factors) > 1:
        common = content(total(hold(c) * symbol(name) for name, c in factors.items()))[0]
        factors = {name: _tidy(hold(c) / common) for name, c in factors.items()}
    return LinearEquation(factors, line.uses)


def eliminate(
    lines: Sequence[LinearEquation], unknowns: Sequence[str], target: str, samples: Samples
) -> LinearEquation | None:
    """A combination that holds `target` and no other unknown."""
    left = [_cleaned(line, samples) for line in lines]
    others = [name for name in unknowns if name != target]

    def size(line: LinearEquation) -> int:
        return sum(c.size + 3 for c in line.factors.values())

    while True:
        holders = {name: [line for line in left if name in line.factors] for name in others}
        done = [
            line
            for line in left
            if target in line.factors and line.factors.keys().isdisjoint(others)
        ]
        if done:
            return min(done, key=size)
        others = [name for name in others if holders[name]]
        if not others or not any(target in line.factors for line in left):
            return None

        def work(name: str, holders: dict[str, list[LinearEquation]] = holders) -> tuple[int, int]:
            return len(holders[name]), min(line.factors[name].size for line in holders[name])

        name = min(others, key=work)
        pivot = min(
            holders[name],
            key=lambda line: (
                bool(line.factors[name].symbols),
                line.factors[name].size,
                size(line),
            ),
        )
        left = [line for line in left if name not in line.factors]
        for line in holders[name]:
            if line is not pivot:
                a, b = pivot.factors[name], line.factors[name]
                keys = [key for key in {**line.factors, **pivot.factors} if key != name]
                mixed = {
                    k: _tidy(line.factors.get(k, ZERO) * a - pivot.factors.get(k, ZERO) * b)
                    for k in keys
                }
                left.append(_cleaned(LinearEquation(mixed, line.uses | pivot.uses), samples))


def value_of(line: LinearEquation, target: str, rests: Sequence[Expr]) -> Expr:
    """What the line makes `target` worth, with the rests put back."""
    terms = [
        hold(shorten(c)) * (hold(rests[int(name[1:])]) if name[0] == "~" else symbol(name))
        for name, c in line.factors.items()
        if name != target
    ]
    return hold(shorten(-total(terms))) / hold(shorten(line.factors[target]))
