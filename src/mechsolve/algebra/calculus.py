"""Evaluate, substitute and differentiate exact scalars."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Collection, Mapping
from functools import reduce
from typing import Any, Generic

from mechsolve.algebra.budget import spend
from mechsolve.algebra.derivative_rules import PIECEWISE, S, slope
from mechsolve.algebra.expr import ONE, ZERO, Atom, Expr, Rational, from_atom, hold, symbol, total
from mechsolve.algebra.functions import call

ON_FLOATS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    **{name: getattr(math, name) for name in ("atan2", "sqrt", "exp", "log", "pow")},
    **{name: getattr(math, name) for name in ("sinh", "cosh", "tanh")},
    "floor": lambda x: float(math.floor(x)) if math.isfinite(x) else x,
    "abs": abs,
    "min": min,
    "max": max,
    "sign": lambda x: float((x > 0) - (x < 0)) if x == x else x,
    "step": lambda x: float(x >= 0) if x == x else x,
}


class ExprEvaluator(Generic[S]):
    """Evaluates exact scalars in another arithmetic (floats, arrays, code), each atom once.

    `name` gives the value of a symbol, `number` that of a rational, and `function(kind, *args)`
    that of a call.
    """

    def __init__(
        self, name: Callable[[str], S], number: Callable[[Rational], S], function: Callable[..., S]
    ) -> None:
        self._name, self._number, self._function = name, number, function
        self._seen: dict[Atom, S] = {}

    def __call__(self, expr: Expr) -> S:
        terms = [
            reduce(operator.mul, (self._atom(a) ** n for a, n in monomial), self._number(factor))
            for monomial, factor in expr
        ]
        return reduce(operator.add, terms) if terms else self._number(0)

    def _atom(self, atom: Atom) -> S:
        if atom not in self._seen:
            args = [self(arg) for arg in atom.args]
            if atom.kind == "symbol":
                value = self._name(atom.key)
            elif atom.kind == "group":
                value = args[0]
            elif atom.kind in PIECEWISE:
                value = PIECEWISE[atom.kind](*args, self._function)
            else:
                value = self._function(atom.kind, *args)
            self._seen[atom] = value
        return self._seen[atom]


def evaluate(expr: Expr, values: Mapping[str, float]) -> float:
    """The value of `expr` as a float; NaN outside a function's domain or on a division by zero."""
    folder: ExprEvaluator[Any] = ExprEvaluator(
        lambda name: math.pi if name == "pi" else values[name],
        float,
        lambda kind, *args: ON_FLOATS[kind](*args),
    )
    try:
        return float(folder(expr))
    except (ArithmeticError, ValueError):
        return math.nan


def rebuild(expr: Expr, change: Callable[[Atom], Expr | None]) -> Expr:
    """Replace each top-level atom for which `change` returns a value; None keeps the atom."""
    new = {atom: value for atom in expr.atoms() if (value := change(atom)) is not None}
    if not new:
        return expr
    parts = []
    for monomial, factor in expr:
        part = Expr({tuple(f for f in monomial if f[0] not in new): factor})
        for atom, exponent in monomial:
            if atom in new:
                part = part * new[atom] ** exponent
        parts.append(part)
    return total(parts)


def transform(
    expr: Expr, rule: Callable[[Atom, list[Expr]], Expr | None], holding: Collection[str] = ()
) -> Expr:
    """Rewrite bottom-up: `rule` gets each atom and its rewritten arguments; None keeps the atom.

    With `holding`, only the atoms that hold one of those symbols are visited.
    """
    seen: dict[Atom, Expr | None] = {}

    def change(atom: Atom) -> Expr | None:
        if holding and atom.symbols.isdisjoint(holding):
            return None
        if atom not in seen:
            args = [rebuild(arg, change) for arg in atom.args]
            seen[atom] = rule(atom, args)
            if seen[atom] is None and tuple(args) != atom.args:
                seen[atom] = call(atom.kind, *args)
        return seen[atom]

    return rebuild(expr, change)


def substitute(expr: Expr, values: Mapping[str, Expr]) -> Expr:
    """Replace symbols by expressions, all at once."""
    if not (names := [name for name in expr.symbols if name in values]):
        return expr
    return transform(
        expr, lambda atom, _: values.get(atom.key) if atom.kind == "symbol" else None, names
    )


def derive(expr: Expr, rate: Callable[[str], Expr]) -> Expr:
    """The derivative by the chain rule, `rate` giving that of each symbol. Groups stay whole."""
    seen: dict[Atom, Expr] = {}

    def of_atom(atom: Atom) -> Expr:
        if atom not in seen:
            if atom.kind == "symbol":
                seen[atom] = rate(atom.key)
            elif atom.kind == "group":
                seen[atom] = hold(of_sum(atom.args[0]))
            else:
                held = [hold(arg) for arg in atom.args]
                seen[atom] = total(
                    hold(slope(atom.kind, held, index, call)) * hold(change)
                    for index, arg in enumerate(atom.args)
                    if (change := of_sum(arg))
                )
        return seen[atom]

    def of_sum(expr: Expr) -> Expr:
        spend(len(expr))
        return total(
            Expr({monomial: factor * exponent}) * from_atom(atom, -1) * change
            for monomial, factor in expr
            for atom, exponent in monomial
            if (change := of_atom(atom))
        )

    return of_sum(expr)


def partial(expr: Expr, name: str) -> Expr:
    """The partial derivative with respect to the symbol `name`."""
    if name not in expr.symbols:
        return ZERO
    return derive(expr, lambda other: ONE if other == name else ZERO)


def dotted(name: str, order: int = 1) -> str:
    """The name of a time derivative: `x_dot` for `x`, `x_ddot` for `x_dot`."""
    base, had = undotted(name)
    return f"{base}_{'d' * (had + order)}ot" if had + order else base


def undotted(name: str) -> tuple[str, int]:
    """The variable and the order of derivation in a name: ("x", 2) for `x_ddot`."""
    base, _, suffix = name.rpartition("_")
    order = len(suffix) - 2
    return (base, order) if base and order > 0 and suffix == "d" * order + "ot" else (name, 0)


def time_rate(expr: Expr, variables: frozenset[str]) -> Expr:
    """The total time derivative, when only `t`, `variables` and their rates depend on time."""

    def rate(name: str) -> Expr:
        if name == "t":
            return ONE
        return symbol(dotted(name)) if undotted(name)[0] in variables else ZERO

    return derive(expr, rate)
