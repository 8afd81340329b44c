"""The formulas among which the maximum and the minimum of a formula over a range are found."""

from __future__ import annotations

from typing import NamedTuple

from mechsolve.algebra.calculus import partial
from mechsolve.algebra.expr import Expr, all_atoms
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import call
from mechsolve.algebra.trig import cancel, canonical
from mechsolve.symbolic.solving.evident_signs import EvidentSigns
from mechsolve.symbolic.solving.one_unknown import OneUnknown, with_values


class Peak(NamedTuple):
    """A place where a formula may be extreme, and its value there."""

    place: Expr
    value: Expr
    is_end: bool  # of the range; otherwise the derivative is zero there
    period: Expr | None = None  # of the place


def peaks(
    expr: Expr, name: str, ends: tuple[Expr, ...], signs: EvidentSigns
) -> tuple[list[Peak], bool]:
    """The stationary values of `expr` in `name` and those at `ends`, and whether that is all."""
    # A norm is stationary where its square is, and so is an absolute value, but for its zeros.
    holding = [atom for atom in expr.atoms() if name in atom.symbols]
    if len(expr) == 1 and len(holding) == 1 and holding[0].kind in ("sqrt", "abs"):
        (outer,) = holding
        inner, complete = peaks(outer.args[0], name, ends, signs)
        known = Expr({tuple(f for f in m if f[0] is not outer): c for m, c in expr})
        exponent = dict(next(iter(expr.terms)))[outer]
        return [
            each._replace(value=known * call(outer.kind, each.value) ** exponent)
            for each in inner
            if each.value or exponent > 0
        ], complete
    solver = OneUnknown(name, signs)
    roots = solver.roots(partial(expr, name))
    places = [(root.values[name], False, root.periods.get(name)) for root in roots]
    found = []
    for place, is_end, period in (*places, *((end, True, None) for end in ends)):
        try:
            value = _reduced(with_values(expr, {name: place}))
        except ZeroDivisionError:
            solver.complete = False
        else:
            found.append(Peak(place, value, is_end, period))
    kinks = any(
        a.kind in ("abs", "min", "max", "step", "sign") and name in a.symbols
        for a in all_atoms(expr)
    )
    return found, solver.complete and not kinks


def _reduced(expr: Expr) -> Expr:
    """The shortest of a value as it stands and multiplied out, where its roots often cancel."""
    top, bottom = cancel(canonical(expr))
    return min(shorten(expr), shorten(top / bottom), key=lambda each: each.size)
