"""The signs that a formula with friction takes for granted, as conditions to print with it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import product

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import Atom, Expr, content, from_atom, hold, total
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.trig import TRIG, cancel
from mechsolve.language.tree import Relation
from mechsolve.model.formulas.parameters import Parameters
from mechsolve.symbolic.forms.simplifier import Simplifier


def one_fraction(expr: Expr) -> Expr:
    """The same scalar with no fraction inside another, its two sides factored."""
    top, bottom = cancel(expr)
    return hold(shorten(top)) / hold(shorten(bottom))


def evident_sign(expr: Expr, parameters: Parameters) -> int:
    """±1 if its terms all have that sign, each parameter keeping its own; or else 0."""
    signs = set()
    for monomial, number in expr:
        sign = 1 if number > 0 else -1
        for atom, exponent in monomial:
            sign *= _sign_of_atom(atom, parameters) if exponent % 2 else 1
        signs.add(sign)
    return signs.pop() if len(signs) == 1 else 0


def _sign_of_atom(atom: Atom, parameters: Parameters) -> int:
    if atom.kind in ("sqrt", "abs", "exp"):
        return 1
    if atom.symbols <= {"pi"}:
        return 1 if evaluate(from_atom(atom), {}) > 0 else -1
    if atom.kind == "group":
        waves = (from_atom(each) for each in atom.args[0].atoms() if each.kind in TRIG)
        for wave, side in product(waves, (1, -1)):
            if atom.args[0] * side in (1 + wave, 1 - wave):
                return side
        return evident_sign(atom.args[0], parameters)
    return parameters.sign(from_atom(atom)) if atom.key in parameters.written else 0


def sign_conditions(
    positive: Expr, strict: bool, simplifier: Simplifier, value: Callable[[Expr], float]
) -> Iterator[Relation]:
    """Conditions that keep a scalar positive: each factor keeps the sign that `value` gives it."""
    if not (positive := hold(simplifier.scalar(positive))):
        return
    ((monomial, number),) = one_fraction(positive)
    sign, odd = 1 if number > 0 else -1, dict[Expr, bool]()
    factors = [(atom, strict or exponent < 0) for atom, exponent in monomial if exponent % 2]
    while factors:
        atom, is_strict = factors.pop(0)
        if known := _sign_of_atom(atom, simplifier.model.parameters):
            sign *= known
            continue
        part = from_atom(atom)
        if atom.kind == "group":
            # What its terms have in common has a sign of its own.
            ((shared, _),), part = content(atom.args[0], denominators=True)
            factors += [(each, is_strict or power < 0) for each, power in shared if power % 2]
        if odd.pop(part, None) is None:
            odd[part] = is_strict
    doubtful = list(odd.items())
    # The factor nearest to zero comes last: its sign is the one that the others leave it.
    doubtful.sort(key=lambda each: -abs(value(each[0])))
    for index, (part, is_strict) in enumerate(doubtful, start=1):
        own = sign if index == len(doubtful) else 1 if value(part) > 0 else -1
        sign *= own
        yield _compared(part * own, is_strict, simplifier)


def distinct(conditions: Iterable[Relation]) -> list[Relation]:
    """Each once, and without those that a strict one implies."""
    found = dict.fromkeys(conditions)
    return [
        c for c in found if len(c.sign) == 1 or Relation(c.left, c.right, c.sign[0]) not in found
    ]


def _compared(positive: Expr, strict: bool, simplifier: Simplifier) -> Relation:
    """`a > b`, for the scalar a − b; `b < 0` if it has no positive term."""
    more, less = (
        total(Expr({monomial: c * side}) for monomial, c in positive if c * side > 0)
        for side in (1, -1)
    )
    if not more:
        return Relation(simplifier.write(less), simplifier.write(more), "<" if strict else "<=")
    return Relation(simplifier.write(more), simplifier.write(less), ">" if strict else ">=")
