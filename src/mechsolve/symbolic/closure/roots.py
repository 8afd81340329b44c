"""Solve one equation for one unknown, with all branches: linear, quadratic, a·cos + b·sin = c."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from mechsolve.algebra.calculus import partial, rebuild
from mechsolve.algebra.expr import ONE, PI, ZERO, Atom, Expr, content, hold, symbol, total
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import acos, atan2, call, cos_sin, expand, sqrt
from mechsolve.algebra.trig import TRIG, canonical, contract, tidy
from mechsolve.model.geometry.rotations import polar

_C, _S = "~cos", "~sin"  # placeholders: no name in a file starts with `~`

ConstantSign = Callable[[Expr], int]
"""Gives 1 or -1 for an expression that keeps that sign throughout the motion, and 0 otherwise."""


class RootRule(StrEnum):
    """The form of equation that was solved, for an unknown x or an angle u linear in x."""

    LINEAR = "linear"  # a·x + b = 0
    QUADRATIC = "quadratic"  # of the second degree in x, in cos u or in sin u
    COSINE = "cosine"  # cos u = h
    SINE = "sine"  # sin u = h
    TANGENT = "tangent"  # p·cos u + q·sin u = 0
    HARMONIC = "harmonic"  # p·cos u + q·sin u = h
    BOTH = "both"  # two equations, which give cos u and sin u


class Roots(NamedTuple):
    """The solutions of an equation by one rule.

    Each branch lists forms of one root, equal modulo `period` (zero for a length). They differ in
    where their inverse functions jump, so that one of them may be continuous along the motion.
    """

    rule: RootRule
    branches: list[list[Expr]]
    period: Expr = ZERO
    stated: tuple[tuple[Expr, Expr], ...] = ()  # the equation as the rule takes it


def polynomial_coefficients(
    expr: Expr, names: tuple[str, ...]
) -> dict[tuple[int, ...], Expr] | None:
    """The coefficients of `expr` as a polynomial in `names`, by degrees; None if it is not one."""
    found = defaultdict(list)
    for monomial, factor in expand(expr, lambda atom: atom.symbols.isdisjoint(names)):
        own = {a.key: n for a, n in monomial if a.kind == "symbol" and a.key in names}
        rest = tuple(f for f in monomial if f[0].kind != "symbol" or f[0].key not in names)
        if min(own.values(), default=0) < 0 or any(
            not a.symbols.isdisjoint(names) for a, _ in rest
        ):
            return None
        found[tuple(own.get(name, 0) for name in names)].append(Expr({rest: factor}))
    return {degrees: c for degrees, terms in found.items() if (c := contract(total(terms)))}


def angles_with(expr: Expr, name: str) -> list[Expr]:
    """The angles under a cosine or a sine that hold an unknown, shortest first."""
    found = {a.args[0] for a in expand(expr).atoms() if a.kind in TRIG and name in a.symbols}
    return sorted(found, key=lambda angle: (angle.size, angle.key))


def trig_coefficients(expr: Expr, name: str, angle: Expr) -> dict[tuple[int, ...], Expr] | None:
    """The coefficients of `expr` in (cos, sin) of `angle`, by degrees.

    None if the unknown `name` appears in any other way. sin² is written 1 - cos², unless there
    is a term in sin and none in cos².
    """
    c, s = symbol(_C), symbol(_S)

    def split(atom: Atom) -> Expr | None:
        if atom.kind not in TRIG or name not in atom.symbols:
            return None
        for sign in (1, -1):
            if name not in (shift := atom.args[0] - angle * sign).symbols:
                dc, ds = cos_sin(shift)
                return c * dc - s * ds * sign if atom.kind == "cos" else s * dc * sign + c * ds
        return None

    rewritten = rebuild(expand(expr, lambda atom: name not in atom.symbols), split)
    found = None if name in rewritten.symbols else polynomial_coefficients(rewritten, (_C, _S))
    if found and (0, 2) in found and ((0, 1) not in found or (2, 0) in found):
        square = found.pop((0, 2))
        found[0, 0], found[2, 0] = (
            found.get((0, 0), ZERO) + square,
            found.get((2, 0), ZERO) - square,
        )
    return found and {degrees: c for degrees, c in found.items() if tidy(c)}


def harmonic_coefficients(expr: Expr, name: str, angle: Expr) -> tuple[Expr, Expr, Expr] | None:
    """(p, q, r) if `expr` is p·cos(angle) + q·sin(angle) + r, with all three free of `name`."""
    found = trig_coefficients(expr, name, angle)
    if not found or max(map(sum, found)) != 1:
        return None
    return found.get((1, 0), ZERO), found.get((0, 1), ZERO), found.get((0, 0), ZERO)


def _ratio(top: Expr, bottom: Expr) -> Expr:
    return shorten(hold(shorten(top)) / hold(shorten(bottom)))


def _unsigned(expr: Expr) -> Expr:
    """Drop absolute values. Under a ±, they would only break a smooth branch in two."""
    return rebuild(expr, lambda atom: hold(atom.args[0]) if atom.kind == "abs" else None)


def _polynomial_roots(a: Expr, b: Expr, c: Expr) -> list[Expr]:
    """The roots of a·x² + b·x + c = 0, by the reduced discriminant; one root if a is zero."""
    if not a:
        return [_ratio(-c, b)]
    if not b:
        root = _unsigned(sqrt(_ratio(-c, a)))
        return [root, -root]
    if a.rational() is not None:
        middle = b / (a * -2)
        root = _unsigned(sqrt(shorten(tidy(hold(middle) ** 2 - c / a))))
        return [shorten(middle) + root, shorten(middle) - root]
    root = _unsigned(sqrt(shorten(tidy(hold(b) ** 2 / 4 - a * c))))
    return [hold(shorten(b / -2) + root * sign) / hold(shorten(a)) for sign in (1, -1)]


def polar_angle(y: Expr, x: Expr, constant_sign: ConstantSign) -> Expr:
    """The polar angle of (x, y), without their common factors of constant sign.

    It is an `atan` if x keeps its sign, and an `atan2` otherwise.
    """
    shared = content(hold(x) * symbol(_C) + hold(y) * symbol(_S), denominators=True)[0]
    for atom, exponent in next(iter(shared.terms)):
        factor = Expr({((atom, exponent),): 1})
        if atom.key not in (_C, _S) and (sign := constant_sign(factor)):
            x, y = hold(x) / factor * sign, hold(y) / factor * sign
    x, y = (hold(each) / abs(Fraction(shared.leading())) for each in (x, y))
    read = polar(y, x)
    if not any(atom.kind == "atan2" for atom in read.atoms()):
        return read
    if sign := constant_sign(x):
        return call("atan", _ratio(y, x)) + (PI if sign < 0 else ZERO)
    x, y = shorten(x), shorten(y)
    return -atan2(-y, x) if all(c < 0 for _, c in expand(y)) else atan2(y, x)


def _harmonic_roots(
    p: Expr, q: Expr, h: Expr, constant_sign: ConstantSign
) -> tuple[RootRule, list[list[Expr]]]:
    """The two branches of p·cos u + q·sin u = h, by the auxiliary angle method.

        u = atan2(q, p) ± acos(h / sqrt(p² + q²))

    Shorter forms apply when p, q or h is zero.
    """
    if not q:
        value = _ratio(h, p)
        return RootRule.COSINE, [[acos(value) * e, PI - acos(-value) * e] for e in (1, -1)]
    if not p:
        angle = call("asin", _ratio(h, q))
        return RootRule.SINE, [[angle], [PI - angle]]
    quarters = [(q, p), (-p, q), (-q, -p), (p, -q)]
    phases = [polar_angle(y, x, constant_sign) for y, x in quarters]
    if not h:
        return RootRule.TANGENT, [
            [phases[(1 + k + e) % 4] + PI * k / 2 for k in range(4)] for e in (0, 2)
        ]
    shared = content(hold(p) * symbol(_C) + hold(q) * symbol(_S))[0]
    shared = (
        shared * constant_sign(shared)
        if constant_sign(shared)
        else ONE * abs(Fraction(shared.leading()))
    )
    p, q = hold(p) / shared, hold(q) / shared
    value = _ratio(h, shared) / sqrt(shorten(tidy(p**2 + q**2)))
    value = hold(value)
    arcsine = call("asin", value)
    # The phases are that of (p, q) less 0, 1, 2 and 3 quarter turns.
    return RootRule.HARMONIC, [
        [
            phases[0] + acos(value) * e,
            phases[2] - acos(-value) * e,
            phases[2] + PI + acos(value) * e,
            phases[0] + PI - acos(-value) * e,
            phases[1] + (PI - arcsine if e > 0 else arcsine),
            phases[3] - (arcsine if e > 0 else PI - arcsine),
        ]
        for e in (1, -1)
    ]


def _for_unknown(
    name: str,
    angle: Expr,
    rule: RootRule,
    branches: list[list[Expr]],
    stated: tuple[tuple[Expr, Expr], ...],
) -> Roots:
    """From the roots for an angle u = k·x + rest to those for x, whose period is 2π/k."""
    slope = partial(angle, name)
    rest = angle - slope * symbol(name)
    values = [[(each - rest) / slope for each in forms] for forms in branches]
    return Roots(rule, values, PI * 2 / slope, stated)


def is_linear(angle: Expr, name: str) -> bool:
    """Whether `angle` is of the first degree in the symbol `name`."""
    return name not in partial(angle, name).symbols


def _without_half_angle_factor(p: Expr, q: Expr, r: Expr) -> tuple[Expr, Expr, Expr]:
    """Divide p, q and r by a half-angle factor that they share.

    1 + cos v and sin v both hold cos(v/2): left in, it would make the root 0/0 at v = π.
    """
    angles = {a.args[0] for part in (p, q) for a in expand(part).atoms() if a.kind in TRIG}
    if len(angles) != 1 or not (p and q):
        return p, q, r
    (angle,) = angles
    c, s = cos_sin(angle / 2)
    for double in (c**2 * 2 - 1, 1 - s**2 * 2):
        halves = {Atom.of("cos", (angle,)): double, Atom.of("sin", (angle,)): c * s * 2}
        parts = [hold(rebuild(expand(part), halves.get)) for part in (p, q, r)]
        shared = content(total(part * symbol(f"~{i}") for i, part in enumerate(parts)))[0]
        if any(atom.kind in TRIG for atom in shared.atoms()):
            return parts[0] / shared, parts[1] / shared, parts[2] / shared
    return p, q, r


def _exact_root(square: Expr) -> Expr | None:
    """A square root of `square` with no radical: a single term, or a·cos v + b. Or None."""
    if len(square) == 1 and not any(atom.kind == "sqrt" for atom in sqrt(square).atoms()):
        return _unsigned(sqrt(square))
    atoms = [atom for atom in square.atoms() if atom.kind in TRIG] if len(square) <= 12 else []
    for angle in dict.fromkeys(atom.args[0] for atom in atoms):
        found = trig_coefficients(square, min(angle.symbols), angle) or {}
        if found.keys() == {(2, 0), (1, 0), (0, 0)}:
            a, b = (_unsigned(sqrt(tidy(found[degrees]))) for degrees in ((2, 0), (0, 0)))
            for root in (a * cos_sin(angle)[0] + b * sign for sign in (1, -1)):
                if not any(atom.kind == "sqrt" for atom in root.atoms()) and not canonical(
                    root**2 - square
                ):
                    return root
    return None


def _weierstrass_roots(p: Expr, q: Expr, r: Expr) -> list[list[Expr]]:
    """The roots of p·cos u + q·sin u + r = 0 by the Weierstrass substitution t = tan(u/2).

        t = (q ± sqrt(p² + q² - r²)) / (p - r)

    Empty unless the square root is exact, as equal opposite sides make it in Bennett's linkage.
    """
    root = _exact_root(tidy(hold(p) ** 2 + hold(q) ** 2 - hold(r) ** 2))
    if root is None:
        return []
    return [[call("atan", _ratio(tidy(q + root * sign), tidy(p - r))) * 2] for sign in (1, -1)]


def _evident_root(p: Expr, q: Expr, r: Expr) -> Expr | None:
    """A root of p·cos u + q·sin u + r = 0 among 0 and ± the equation's own angles, modulo π.

    Equal sides give such a root, as in a parallelogram.
    """
    angles = {a.args[0]: None for part in (p, q, r) for a in expand(part).atoms() if a.kind in TRIG}
    for angle in (ZERO, *angles, *(-each for each in angles)):
        for root in (angle, angle + PI):
            c, s = cos_sin(root)
            if not canonical(p * c + q * s + r):
                return root
    return None


def _under_radical(expr: Expr, name: str, constant_sign: ConstantSign) -> Iterator[Roots]:
    """The roots when one radical holds the unknown, as one span of a cable does.

    It is set apart: sqrt(u) = v gives u = v², and |u| = v gives u = ±v.
    """
    expr = expand(expr, lambda atom: name not in atom.symbols)
    holding = [atom for atom in expr.atoms() if name in atom.symbols]
    if len(holding) != 1 or (radical := holding[0]).kind not in ("sqrt", "abs"):
        return
    found = polynomial_coefficients(rebuild(expr, {radical: symbol(_C)}.get), (_C,))
    if not found or max(found) != (1,):
        return
    inside, value = radical.args[0], _ratio(-found.get((0,), ZERO), found[1,])
    if radical.kind == "sqrt":
        yield from solved(inside - hold(value) ** 2, name, constant_sign)
        return
    ways = (solved(inside - value * sign, name, constant_sign) for sign in (1, -1))
    for plus, minus in zip(*ways, strict=False):
        yield Roots(RootRule.QUADRATIC, plus.branches + minus.branches, plus.period)


def solved(expr: Expr, name: str, constant_sign: ConstantSign) -> Iterator[Roots]:
    """The roots of `expr = 0` for the symbol `name`, by each rule that applies."""
    yield from _under_radical(expr, name, constant_sign)
    if (found := polynomial_coefficients(expr, (name,))) and 0 < (degree := max(found)[0]) <= 2:
        a, b, c = (found.get((n,), ZERO) for n in (2, 1, 0))
        yield Roots(
            RootRule.LINEAR if degree == 1 else RootRule.QUADRATIC,
            [[r] for r in _polynomial_roots(a, b, c)],
        )
    for angle in angles_with(expr, name)[:3]:
        if not is_linear(angle, name):
            continue
        cosine, sine = cos_sin(angle)
        if parts := harmonic_coefficients(expr, name, angle):
            p, q, r = _without_half_angle_factor(*parts)
            rule, branches = _harmonic_roots(p, q, -r, constant_sign)
            if rule == RootRule.HARMONIC:
                stated = hold(shorten(p)) * cosine + hold(shorten(q)) * sine, shorten(-r)
            elif rule == RootRule.TANGENT:
                stated = sine / cosine, _ratio(-p, q)
            else:
                stated = cosine if p else sine, _ratio(-r, p or q)
            yield _for_unknown(name, angle, rule, branches, (stated,))
            if rule == RootRule.HARMONIC and (evident := _evident_root(p, q, r)) is not None:
                # The two roots lie either side of the direction of (p, q).
                mirrored = [polar_angle(q * e, p * e, constant_sign) * 2 - evident for e in (1, -1)]
                mirrored += [
                    polar_angle(-p * e, q * e, constant_sign) * 2 + PI - evident for e in (1, -1)
                ]
                yield _for_unknown(name, angle, rule, [[evident], mirrored], (stated,))
            elif rule == RootRule.HARMONIC and (halves := _weierstrass_roots(p, q, r)):
                yield _for_unknown(name, angle, rule, halves, (stated,))
        elif found := trig_coefficients(expr, name, angle):
            for axis in (0, 1):  # a polynomial in the cosine alone, then in the sine alone
                if all(degrees[1 - axis] == 0 and degrees[axis] <= 2 for degrees in found):
                    a, b, c = (found.get(((n, 0), (0, n))[axis], ZERO) for n in (2, 1, 0))
                    p, q = (ONE, ZERO) if axis == 0 else (ZERO, ONE)
                    pairs = [
                        _harmonic_roots(p, q, v, constant_sign)[1]
                        for v in _polynomial_roots(a, b, c)
                    ]
                    yield _for_unknown(
                        name,
                        angle,
                        RootRule.QUADRATIC,
                        [each for pair in pairs for each in pair],
                        (),
                    )


def solved_from_pair(
    first: Expr, second: Expr, name: str, constant_sign: ConstantSign
) -> Iterator[Roots]:
    """The single root of two equations p·cos u + q·sin u + r = 0 in the same angle.

    Cramer's rule gives cos u and sin u, then u = atan2(sin u, cos u), with no branch to choose.
    """
    for angle in angles_with(first, name)[:2]:
        one, other = (harmonic_coefficients(expr, name, angle) for expr in (first, second))
        if one and other and is_linear(angle, name):
            (p, q, r), (u, v, w) = one, other
            x, y, determinant = (
                tidy(each) for each in (q * w - r * v, r * u - p * w, p * v - q * u)
            )
            if determinant and (x or y):
                x, y = _ratio(x, determinant), _ratio(y, determinant)
                quarters = [(y, x), (-x, y), (-y, -x), (x, -y)]
                forms = [
                    polar_angle(*pair, constant_sign) + PI * k / 2
                    for k, pair in enumerate(quarters)
                ]
                stated = tuple(zip(cos_sin(angle), (x, y), strict=True))
                yield _for_unknown(name, angle, RootRule.BOTH, [forms], stated)
