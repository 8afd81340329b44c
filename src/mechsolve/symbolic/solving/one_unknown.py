"""Every root of one equation in one unknown: by factors, by cases and by inverse functions.

Squaring, and taking a cosine, may bring in roots that the equation does not have. The conditions
that come with a root rule out most of them, and the caller tests the rest by substitution.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from mechsolve.algebra.calculus import rebuild, substitute, transform
from mechsolve.algebra.expr import ONE, ZERO, Atom, Expr, all_atoms, hold, lift, symbol
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import call, cos_sin, expand, power
from mechsolve.algebra.trig import cancel, canonical, tidy
from mechsolve.symbolic.closure.roots import (
    angles_with,
    polynomial_coefficients,
    solved,
    trig_coefficients,
)
from mechsolve.symbolic.solving.evident_signs import EvidentSigns, Proviso, factors_of

_DEEPEST = 7  # rules applied one after the other
_ARCS = ("asin", "acos", "atan", "atan2")


class Manoeuvre(Enum):
    """What turns an equation into the next."""

    FACTOR = auto()
    CASE = auto()
    SQUARE = auto()
    INVERT = auto()
    COSINE = auto()
    LINEAR = auto()
    QUADRATIC = auto()
    POWER = auto()
    HARMONIC = auto()
    POLAR = auto()


class Deduction(NamedTuple):
    """One line of a working: the equation `left = right`, and how it was reached."""

    manoeuvre: Manoeuvre
    name: str
    left: Expr
    right: Expr


@dataclass(frozen=True)
class LiteralRoot:
    """The formula of each unknown, to which any multiple of its period may be added."""

    values: dict[str, Expr] = field(default_factory=dict)
    periods: dict[str, Expr] = field(default_factory=dict)
    guards: tuple[Proviso, ...] = ()  # which may name the unknowns
    trail: tuple[Deduction, ...] = ()

    @property
    def size(self) -> int:
        """The names and numbers of its formulas, and one more for each guard."""
        return sum(expr.size for expr in self.values.values()) + len(self.guards)

    def after(self, deduction: Deduction, *guards: Proviso) -> LiteralRoot:
        """The same root, of an equation that this deduction led from."""
        return replace(self, guards=(*guards, *self.guards), trail=(deduction, *self.trail))


def balanced(expr: Expr) -> tuple[Expr, Expr]:
    """The two sides of `expr = 0`, each with the terms that are positive there."""
    if len(expr) == 1 and len(atoms := expr.atoms()) == 1:
        expr = expand(expr, lambda atom: atom is not atoms[0])
    left = Expr({monomial: c for monomial, c in expr if c > 0})
    return left, left - expr


def pieces(atom: Atom) -> list[tuple[Expr, Proviso]]:
    """The two forms of a function that has a kink or a jump, each with where it holds."""
    if atom.kind in ("min", "max"):
        first, *others = atom.args
        second = others[0] if len(others) == 1 else call(atom.kind, *others)
        switch = first - second if atom.kind == "max" else second - first
        return [(first, Proviso(switch)), (second, Proviso(-switch))]
    if atom.kind not in ("abs", "sign", "step"):
        return []
    (switch,) = atom.args
    above, below = {"abs": (switch, -switch), "sign": (ONE, -ONE), "step": (ONE, ZERO)}[atom.kind]
    return [
        (above, Proviso(switch, ">" if atom.kind == "sign" else ">=")),
        (below, Proviso(-switch, ">=" if atom.kind == "abs" else ">")),
    ]


def with_piece(expr: Expr, atom: Atom, piece: Expr) -> Expr:
    """The formula with one function call replaced, at any depth."""
    return transform(expr, lambda each, _: hold(piece) if each is atom else None)


class OneUnknown:
    """Solves equations for `name`. `complete` turns false once a factor has fitted no rule."""

    def __init__(self, name: str, signs: EvidentSigns) -> None:
        self._name, self._signs = name, signs
        self.complete = True

    def roots(self, expr: Expr, depth: int = 0) -> list[LiteralRoot]:
        """The roots of `expr = 0`. A factor without the unknown is taken not to be zero."""
        factors = [each for each in factors_of(expr) if self._name in each.symbols]
        found: list[LiteralRoot] = []
        for factor in factors:
            roots = self._of_factor(factor, depth + 1) if depth < _DEEPEST else None
            self.complete &= roots is not None
            line = self._line(Manoeuvre.FACTOR, factor, ZERO)
            found += [root.after(line) if len(factors) > 1 else root for root in roots or ()]
        return found

    def _line(self, manoeuvre: Manoeuvre, left: Expr, right: Expr) -> Deduction:
        return Deduction(manoeuvre, self._name, left, right)

    def _of_factor(self, expr: Expr, depth: int) -> list[LiteralRoot] | None:
        expr = expand(expr, lambda atom: self._name not in atom.symbols)
        holding = [atom for atom in expr.atoms() if self._name in atom.symbols]
        for atom in reversed(list(all_atoms(expr))):
            if self._name in atom.symbols and pieces(atom):
                return list(self._by_cases(expr, atom, depth))
        if radicals := [atom for atom in holding if atom.kind == "sqrt"]:
            return self._by_squaring(expr, radicals[0], depth)
        if len(holding) == 1 and holding[0].kind in ("exp", "log", "pow", *_ARCS):
            return self._by_inverse(expr, holding[0], depth)
        if holding and all(atom.kind in _ARCS for atom in holding):
            return self._by_cosine(expr, depth)
        return (
            self._by_course_rules(expr)
            or self._by_powers(expr)
            or self._by_other_angles(expr, depth)
        )

    def _by_cases(self, expr: Expr, atom: Atom, depth: int) -> Iterator[LiteralRoot]:
        for piece, guard in pieces(atom):
            if case := tidy(with_piece(expr, atom, piece)):
                line = self._line(Manoeuvre.CASE, *balanced(shorten(case)))
                # A case uses up one function, so that it can't go on for ever.
                yield from (root.after(line, guard) for root in self.roots(case, depth - 1))

    def _apart(self, expr: Expr, atom: Atom) -> Expr | None:
        """The value of `atom` if the equation is of the first degree in it."""
        found = polynomial_coefficients(rebuild(expr, {atom: symbol("~")}.get), ("~",))
        if not found or max(found) != (1,):
            return None
        return -hold(shorten(found.get((0,), ZERO))) / hold(shorten(found[1,]))

    def _by_squaring(self, expr: Expr, radical: Atom, depth: int) -> list[LiteralRoot] | None:
        """sqrt(u) = v holds where u = v² and v ≥ 0."""
        if (value := self._apart(expr, radical)) is None:
            return None
        line = self._line(Manoeuvre.SQUARE, radical.args[0], value**2)
        roots = self.roots(line.left - line.right, depth)
        return [root.after(line, Proviso(value)) for root in roots]

    def _by_inverse(self, expr: Expr, atom: Atom, depth: int) -> list[LiteralRoot] | None:
        if (value := self._apart(expr, atom)) is None:
            return None
        left = atom.args[0]
        cosine, sine = cos_sin(value) if atom.kind in _ARCS else (ZERO, ZERO)
        guards = {"asin": [cosine], "acos": [sine], "atan": [cosine]}.get(atom.kind, [])
        if atom.kind == "pow":
            if self._name in atom.args[1].symbols:
                left, right = atom.args[1] * call("log", left), call("log", value)
            else:
                right = power(value, 1 / atom.args[1])
        elif atom.kind in ("atan", "atan2"):
            y, x = map(hold, (*atom.args, ONE)[:2])
            left, right, guards = y * cosine, x * sine, [x * cosine + y * sine]
        elif atom.kind in _ARCS:
            right = sine if atom.kind == "asin" else cosine
        elif atom.kind == "exp" and not value:
            return []
        else:
            right = call("log" if atom.kind == "exp" else "exp", value)
        line = self._line(Manoeuvre.INVERT, left, right)
        conditions = list(map(Proviso, guards))
        return [root.after(line, *conditions) for root in self.roots(left - right, depth)]

    def _by_cosine(self, expr: Expr, depth: int) -> list[LiteralRoot] | None:
        """A sum of arcs, whose cosine is algebraic by the addition formulas."""
        rest = Expr({m: c for m, c in expr if all(self._name not in a.symbols for a, _ in m)})
        arcs = expr - rest
        scale = Fraction(min(abs(Fraction(c)) for _, c in arcs))
        if len(arcs) > 2 or any(len(monomial) > 1 for monomial, _ in arcs):
            return None
        left, right = canonical(cos_sin(arcs / scale)[0]), cos_sin(rest / scale)[0]
        line = self._line(Manoeuvre.COSINE, shorten(left), right)
        return [root.after(line) for root in self.roots(left - right, depth)]

    def _by_course_rules(self, expr: Expr) -> list[LiteralRoot] | None:
        """The first or second degree, or a·cos + b·sin = c, by the rule with the shortest roots."""
        name, options = self._name, []
        for rule in solved(expr, name, self._signs):
            if rule.stated:
                line = self._line(Manoeuvre.HARMONIC, *rule.stated[0])
            else:
                linear = len(rule.branches) == 1
                kind = Manoeuvre.LINEAR if linear else Manoeuvre.QUADRATIC
                line = self._line(kind, *self._ordered(expr))
            periods = {name: rule.period} if rule.period else {}
            shortest = (min(forms, key=lambda each: each.size) for forms in rule.branches)
            options.append([LiteralRoot({name: each}, periods, (), (line,)) for each in shortest])
        return min(options, key=lambda o: sum(r.values[name].size for r in o), default=None)

    def _ordered(self, expr: Expr) -> tuple[Expr, Expr]:
        """The equation by powers of the unknown, with what is known on the right."""
        found = polynomial_coefficients(expr, (self._name,))
        if not found:
            return expr, ZERO
        sign = -1 if all(c < 0 for _, c in found[max(found)]) else 1
        terms = (
            hold(shorten(c * sign)) * symbol(self._name) ** n for (n,), c in found.items() if n
        )
        return sum(terms, ZERO), shorten(found.get((0,), ZERO) * -sign)

    def _by_powers(self, expr: Expr) -> list[LiteralRoot] | None:
        """A polynomial of the first or second degree in a power of the unknown."""
        found = polynomial_coefficients(expr, (self._name,))
        if not found or (order := gcd(*(n for (n,) in found))) < 2:
            return None
        lowered = sum((c * symbol(self._name) ** (n // order) for (n,), c in found.items()), ZERO)
        roots = []
        for inner in self._by_course_rules(lowered) or ():
            value = inner.values[self._name]
            line = self._line(Manoeuvre.POWER, symbol(self._name) ** order, value)
            for sign in (1, -1):
                base = value * sign if order % 2 else value
                root = power(base, lift(Fraction(1, order))) * sign
                roots.append(LiteralRoot({self._name: root}).after(line, Proviso(base)))
        return roots or None

    def _by_other_angles(self, expr: Expr, depth: int) -> list[LiteralRoot] | None:
        """In single angles, where it may factor, or in the double angle if its degree is even."""
        angles = angles_with(expr, self._name)
        if len(angles) > 1 and (single := canonical(expr)) != expand(expr):
            return self.roots(single, depth)
        for angle in angles[:1]:
            found = trig_coefficients(expr, self._name, angle)
            if found and all(sum(degrees) in (0, 2) for degrees in found):
                c, s = cos_sin(angle * 2)
                doubled: dict[tuple[int, ...], Expr] = {
                    (0, 0): ONE,
                    (2, 0): (1 + c) / 2,
                    (0, 2): (1 - c) / 2,
                    (1, 1): s / 2,
                }
                return self._by_course_rules(sum((doubled[k] * v for k, v in found.items()), ZERO))
        return None


def with_values(expr: Expr, values: dict[str, Expr]) -> Expr:
    """A formula at a root. Sums stay in brackets, and an arc is undone under its sine."""
    return substitute(expr, {name: hold(value) for name, value in values.items()})


def numerator(expr: Expr) -> Expr:
    """The same equation with no fraction bar, or zero if it always holds."""
    top = cancel(expr)[0]
    return top if canonical(top) else ZERO
