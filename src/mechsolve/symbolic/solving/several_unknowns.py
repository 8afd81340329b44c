"""Several equations in several unknowns, by substitution, and equations that hold identically."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from mechsolve.algebra.calculus import rebuild, substitute
from mechsolve.algebra.expr import (
    ONE,
    PI,
    ZERO,
    Atom,
    Expr,
    Monomial,
    content,
    from_atom,
    hold,
    symbol,
    total,
)
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import sqrt
from mechsolve.algebra.trig import canonical, contract, primitive, tidy
from mechsolve.symbolic.closure.roots import polar_angle, polynomial_coefficients, solved_from_pair
from mechsolve.symbolic.solving.evident_signs import EvidentSigns, Proviso, factors_of
from mechsolve.symbolic.solving.one_unknown import (
    Deduction,
    LiteralRoot,
    Manoeuvre,
    OneUnknown,
    numerator,
    with_values,
)


def identified(expr: Expr, names: Collection[str]) -> list[Expr]:
    """The equations that make `expr` zero for all values of `names`: each coefficient is zero."""
    groups: dict[Monomial, list[Expr]] = defaultdict(list)
    for monomial, c in canonical(numerator(expr)):
        varying = tuple(f for f in monomial if not f[0].symbols.isdisjoint(names))
        groups[varying].append(Expr({tuple(f for f in monomial if f not in varying): c}))
    return [contract(total(terms)) for terms in groups.values()]


def distinct(equations: Sequence[Expr], unknowns: Collection[str]) -> list[Expr]:
    """The equations without those that always hold, their known factors and their repeats."""
    found: dict[Expr, Expr] = {}
    for top in filter(None, map(numerator, equations)):
        factors = [each for each in factors_of(top) if not each.symbols.isdisjoint(unknowns)]
        kept = factors[0] if len(factors) == 1 else math.prod(map(hold, factors), start=ONE)
        found.setdefault(primitive(canonical(kept)) if factors else top, kept if factors else top)
    return list(found.values())


class SeveralUnknowns:
    """Solves systems, one unknown after the other.

    `known_sign` gives the sign of a constant for the file's values, or 0. `complete` turns false
    if roots may be missing, and `loose` gathers the unknowns that no equation settles. An equation
    that is left over is not looked at: the caller tests each root by substitution.
    """

    def __init__(self, signs: EvidentSigns, known_sign: Callable[[Expr], int]) -> None:
        self._signs, self._known_sign = signs, known_sign
        self.complete = True
        self.loose: set[str] = set()

    def roots(self, equations: Sequence[Expr], unknowns: Sequence[str]) -> list[LiteralRoot]:
        """Every branch of the solution."""
        if not unknowns:
            return [LiteralRoot()]
        equations = distinct(equations, unknowns)
        if any(each.symbols.isdisjoint(unknowns) and self._signs(each) for each in equations):
            return []
        equations = [each for each in equations if not each.symbols.isdisjoint(unknowns)]
        if not equations:
            self.loose.update(unknowns)
            return []
        for radius, angle in permutations(unknowns, 2):
            if cartesian := _in_components(equations, radius, angle):
                return list(self._polar(cartesian, unknowns, radius, angle))
        found = []
        for first, used in self._first_roots(equations, unknowns):
            try:
                rest = [with_values(each, first.values) for each in equations if each not in used]
                later = self.roots(rest, [name for name in unknowns if name not in first.values])
                found += [_joined(first, each) for each in later]
            except ZeroDivisionError:
                self.complete = False
        return found

    def _first_roots(
        self, equations: list[Expr], unknowns: Sequence[str]
    ) -> list[tuple[LiteralRoot, list[Expr]]]:
        """The roots of the easiest equation, for one of its unknowns, and the equations used."""

        def effort(choice: tuple[Expr, str]) -> tuple[bool, bool, int, int]:
            expr, name = choice
            found = polynomial_coefficients(expr, (name,)) or {}
            safe = max(found, default=0) == (1,) and found[1,].symbols.isdisjoint(unknowns)
            count = len(expr.symbols.intersection(unknowns))
            return count > 1, not safe, count if found else 2 * count, expr.size

        choices = [(e, name) for e in equations for name in unknowns if name in e.symbols]
        partial: list[tuple[LiteralRoot, list[Expr]]] = []
        for expr, name in sorted(choices, key=effort)[:6]:
            if pair := self._from_pair(expr, equations, name, unknowns):
                return [pair]
            solver = OneUnknown(name, self._signs)
            found = [(root, [expr]) for root in solver.roots(expr)]
            if solver.complete:
                # A factor without this unknown may be zero for some values of the others.
                for factor in factors_of(expr):
                    if name not in factor.symbols and not factor.symbols.isdisjoint(unknowns):
                        others = [factor, *(each for each in equations if each != expr)]
                        found += [(root, equations) for root in self.roots(others, unknowns)]
                return found
            partial = partial or found
        self.complete = False
        return partial

    def _from_pair(
        self, expr: Expr, equations: list[Expr], name: str, unknowns: Sequence[str]
    ) -> tuple[LiteralRoot, list[Expr]] | None:
        """An angle whose cosine and sine are given by two equations that have no other unknown."""
        own = [each for each in equations if each.symbols.intersection(unknowns) == {name}]
        for other in own if expr in own else ():
            for rule in solved_from_pair(expr, other, name, self._signs):
                trail = tuple(Deduction(Manoeuvre.HARMONIC, name, *sides) for sides in rule.stated)
                value = min(rule.branches[0], key=lambda each: each.size)
                return LiteralRoot({name: value}, {name: rule.period}, (), trail), [expr, other]
        return None

    def _polar(
        self, equations: list[Expr], unknowns: Sequence[str], radius: str, angle: str
    ) -> Iterator[LiteralRoot]:
        """Solve for r·cos u and r·sin u, which give r and u."""
        names = _components(radius)
        others = [name for name in unknowns if name not in (radius, angle)]
        r, u = symbol(radius), symbol(angle)
        meaning = {
            n: r * from_atom(Atom.of(k, (u,))) for n, k in zip(names, ("cos", "sin"), strict=True)
        }
        for root in self.roots(equations, [*names, *others]):
            x, y = (hold(shorten(root.values[name])) for name in names)
            if not (x or y):
                self.loose.add(angle)
                continue
            lines = [
                line._replace(
                    left=substitute(line.left, meaning), right=substitute(line.right, meaning)
                )
                for line in root.trail
                if line.manoeuvre is Manoeuvre.POLAR or not line.name.startswith("~")
            ]
            lines += [
                Deduction(Manoeuvre.POLAR, radius, meaning[name], value)
                for name, value in zip(names, (x, y), strict=True)
            ]
            size, direction, assumed = self._length_and_angle(x, y)
            kept = {name: value for name, value in root.values.items() if name not in names}
            guards = [g._replace(expr=substitute(g.expr, meaning)) for g in root.guards]
            # A size keeps its sign, so that (-r, u + π) is no other solution.
            for way in (self._signs(r),) if self._signs(r) else (1, -1):
                yield LiteralRoot(
                    kept | {radius: size * way, angle: direction + (ZERO if way > 0 else PI)},
                    root.periods | {angle: PI * 2},
                    (*guards, *assumed),
                    tuple(lines),
                )

    def _length_and_angle(self, x: Expr, y: Expr) -> tuple[Expr, Expr, list[Proviso]]:
        """The polar coordinates of (x, y), and the signs of their common factors that they use."""
        shared = content(x * symbol("~x") + y * symbol("~y"), denominators=True)[0]
        scale, assumed = ONE * max(shared.leading(), -shared.leading()), []
        for atom, exponent in next(iter(shared.terms)):
            factor = from_atom(atom, exponent)
            if not atom.key.startswith(("~x", "~y")) and (
                sign := self._signs(factor) or self._known_sign(factor)
            ):
                scale = scale * factor * sign
                assumed.append(Proviso(factor * sign, ">"))
        x, y = x / scale, y / scale
        squares = (contract(x**2 + y**2), shorten(tidy(x**2 + y**2)))
        length = min(map(sqrt, squares), key=lambda each: each.size)
        return scale * length, polar_angle(y, x, self._signs), assumed


def _components(radius: str) -> tuple[str, str]:
    return f"~{radius} cos", f"~{radius} sin"


def _in_components(equations: list[Expr], radius: str, angle: str) -> list[Expr] | None:
    """The equations in r·cos u and r·sin u, if two of them hold r and u in no other way."""
    x, y = map(symbol, _components(radius))
    r, u = symbol(radius), symbol(angle)
    parts = {Atom.of("cos", (u,)): x / r, Atom.of("sin", (u,)): y / r}
    if sum({radius, angle} <= each.symbols for each in equations) < 2:
        return None
    found = [rebuild(canonical(each), parts.get) for each in equations]
    linear = sum(
        radius not in new.symbols and new.symbols & (x + y).symbols != set() for new in found
    )
    if linear < 2 or any(angle in each.symbols for each in found):
        return None
    return [substitute(each, {radius: sqrt(x**2 + y**2)}) for each in found]


def _joined(first: LiteralRoot, later: LiteralRoot) -> LiteralRoot:
    """Back substitution: the first unknowns, with the formulas of those that were solved later."""
    values = {name: with_values(each, later.values) for name, each in first.values.items()}
    return replace(
        later,
        values=values | later.values,
        periods=first.periods | later.periods,
        guards=first.guards + later.guards,
        trail=first.trail + later.trail,
    )
