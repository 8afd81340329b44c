"""Make a long formula readable by naming its parts, as `k1`, `k2`, … under `where`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Iterator
from fractions import Fraction
from itertools import count

from mechsolve.algebra.calculus import evaluate, rebuild
from mechsolve.algebra.expr import ONE, Atom, Expr, Monomial, hold, lift, symbol, total
from mechsolve.algebra.functions import call, expand
from mechsolve.algebra.trig import TRIG
from mechsolve.algebra.vectors import Vec
from mechsolve.model.mechanics.exact_evaluator import Value, scalars_of
from mechsolve.tolerances import ROUNDING

_SHORTEST = 4  # names and numbers of a part that is worth a name


def _fresh_names(taken: Container[str]) -> Iterator[str]:
    return (name for rank in count(1) if (name := f"k{rank}") not in taken)


def _uses(exprs: Iterable[Expr]) -> Counter[Atom]:
    """How often each atom is written, if what it is part of is written once."""
    uses: Counter[Atom] = Counter()
    waiting = list(exprs)
    while waiting:
        for monomial, _ in waiting.pop():
            for atom, _ in monomial:
                waiting += () if atom in uses else atom.args
                uses[atom] += 1
    return uses


def with_named_parts(value: Value, taken: Container[str]) -> tuple[Value, dict[str, Expr]]:
    """Common subexpression elimination: the value, and each name in terms of the earlier ones."""
    uses, names = _uses(scalars_of(value)), _fresh_names(taken)
    where: dict[str, Expr] = {}
    seen: dict[Atom, Expr | None] = {}

    def change(atom: Atom) -> Expr | None:
        if atom not in seen:
            seen[atom] = None
            if atom.kind not in ("symbol", *TRIG):
                args = [rebuild(arg, change) for arg in atom.args]
                part = args[0] if atom.kind == "group" else call(atom.kind, *args)
                if uses[atom] > 1 and part.size >= _SHORTEST:
                    where[name := next(names)] = part
                    part = symbol(name)
                seen[atom] = hold(part)
        return seen[atom]

    if isinstance(value, Vec):
        return value.map(lambda each: rebuild(each, change)), where
    return rebuild(value, change), where


def most_digits(exprs: Iterable[Expr]) -> int:
    """The length of the longest numerator among their coefficients, at any depth."""
    exprs = list(exprs)
    parts = [*exprs, *(arg for atom in _uses(exprs) for arg in atom.args)]
    return max((len(str(abs(c.numerator))) for part in parts for _, c in part), default=0)


class NamedCoefficients:
    """Gathers the numbers of formulas into one named coefficient a term: k1 + k2 cos q + k3 sin q.

    Measured coordinates give exact coefficients of dozens of digits. `where` has their values to
    the fifteen digits that any computation keeps.
    """

    def __init__(self, taken: Container[str]) -> None:
        self.where: dict[str, Expr] = {}
        self._names = _fresh_names(taken)
        self._known: dict[Fraction, str] = {}
        self._seen: dict[Atom, tuple[float, Expr]] = {}

    def __call__(self, expr: Expr) -> Expr:
        return self._written(self._terms(expr))

    def _terms(self, expr: Expr) -> dict[Expr, float]:
        """The coefficient of each product of what varies, with brackets multiplied out."""
        expr = expand(expr)
        shares: dict[Expr, list[float]] = {}
        for monomial, factor in expr:
            number, literal = self._split(monomial)
            shares.setdefault(literal, []).append(number * factor)
        return {
            literal: sum(each)
            for literal, each in shares.items()
            if abs(sum(each)) > ROUNDING * max(map(abs, each))
        }

    def _split(self, monomial: Monomial) -> tuple[float, Expr]:
        number, literal = 1.0, ONE
        for atom, exponent in monomial:
            if atom not in self._seen:
                self._seen[atom] = self._of_atom(atom)
            number *= self._seen[atom][0] ** exponent
            literal *= self._seen[atom][1] ** exponent
        return number, literal

    def _of_atom(self, atom: Atom) -> tuple[float, Expr]:
        """A number and a formula whose product it is. Sums are scaled to a largest term of 1."""
        whole = Expr({((atom, 1),): 1})
        if atom.symbols <= {"pi"}:
            return evaluate(whole, {}), ONE
        if atom.kind == "symbol":
            return 1.0, whole
        args = list(map(self._terms, atom.args))
        scale = 1.0
        if atom.kind in ("group", "sqrt", "abs", "atan2"):
            scale = max((abs(c) for arg in args for c in arg.values()), default=1.0)
        parts = [self._written({m: c / scale for m, c in arg.items()}) for arg in args]
        if atom.kind in ("acos", "asin"):
            parts = [hold(parts[0])]
        return scale ** {"sqrt": 0.5, "atan2": 0}.get(atom.kind, 1), call(atom.kind, *parts)

    def _written(self, terms: dict[Expr, float]) -> Expr:
        return total(self._coefficient(number) * literal for literal, number in terms.items())

    def _coefficient(self, number: float) -> Expr:
        size, sign = Fraction(f"{abs(number):.15g}"), 1 if number > 0 else -1
        if size == Fraction(f"{abs(number):.4g}"):
            return lift(size * sign)
        if size not in self._known:
            self._known[size] = name = next(self._names)
            self.where[name] = lift(size)
        return symbol(self._known[size]) * sign
