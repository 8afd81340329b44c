"""Solve one equation for one unknown: linear, quadratic, or a·cos + b·sin = c."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from mechsolve.algebra.calculus import partial, rebuild
from mechsolve.algebra.expr import ONE, PI, ZERO, Atom, Expr, content, hold, symbol, total
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import acos, atan2, call, cos_sin, expand, sqrt
from mechsolve.algebra.trig import TRIG, canonical, contract, tidy
from mechsolve.model.geometry.rotations import polar

_C, _S = "~cos", "~sin"


class Roots(NamedTuple):
    """Each branch has several spellings; those of an angle are equal up to `period`."""

    rule: str  # linear, quadratic, cosine, sine, tangent, harmonic or both
    branches: list[list[Expr]]
    period: Expr = ZERO
    stated: tuple[tuple[Expr, Expr], ...] = ()  # the equation as the rule takes it


def powers(expr: Expr, names: tuple[str, ...]) -> dict[tuple[int, ...], Expr] | None:
    """Its coefficients as a polynomial in these symbols, if it is one."""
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


def in_angle(expr: Expr, name: str, angle: Expr) -> dict[tuple[int, ...], Expr] | None:
    """Its coefficients in the cosine and sine of `angle`, if the unknown is nowhere else."""
    c, s = symbol(_C), symbol(_S)

    def split(atom: Atom) -> Expr | None:
        for sign in (1, -1) if atom.kind in TRIG and name in atom.symbols else ():
            if name not in (shift := atom.args[0] - angle * sign).symbols:
                dc, ds = cos_sin(shift)
                return c * dc - s * ds * sign if atom.kind == "cos" else s * dc * sign + c * ds
        return None

    rewritten = rebuild(expand(expr, lambda atom: name not in atom.symbols), split)
    found = None if name in rewritten.symbols else powers(rewritten, (_C, _S))
    if found and (0, 2) in found and ((0, 1) not in found or (2, 0) in found):
        square = found.pop((0, 2))
        found[0, 0], found[2, 0] = (
            found.get((0, 0), ZERO) + square,
            found.get((2, 0), ZERO) - square,
        )
    return found and {degrees: c for degrees, c in found.items() if tidy(c)}


def harmonic(expr: Expr, name: str, angle: Expr) -> tuple[Expr, Expr, Expr] | None:
    """p, q and r, if the equation is p·cos + q·sin + r = 0."""
    found = in_angle(expr, name, angle)
    if not found or max(map(sum, found)) != 1:
        return None
    return found.get((1, 0), ZERO), found.get((0, 1), ZERO), found.get((0, 0), ZERO)


def _ratio(top: Expr, bottom: Expr) -> Expr:
    return shorten(hold(shorten(top)) / hold(shorten(bottom)))


def _unsigned(expr: Expr) -> Expr:
    """Under a ±, an absolute value only breaks a smooth branch in two."""
    return rebuild(expr, lambda atom: hold(atom.args[0]) if atom.kind == "abs" else None)


def _polynomial_roots(a: Expr, b: Expr, c: Expr) -> list[Expr]:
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


def direction(y: Expr, x: Expr, steady: Callable[[Expr], int]) -> Expr:
    """The angle of (x, y). `steady` gives the sign of what never changes sign, or else 0."""
    shared = content(hold(x) * symbol(_C) + hold(y) * symbol(_S), denominators=True)[0]
    for atom, exponent in next(iter(shared.terms)):
        factor = Expr({((atom, exponent),): 1})
        if atom.key not in (_C, _S) and (sign := steady(factor)):
            x, y = hold(x) / factor * sign, hold(y) / factor * sign
    x, y = (hold(each) / abs(Fraction(shared.leading())) for each in (x, y))
    read = polar(y, x)
    if not any(atom.kind == "atan2" for atom in read.atoms()):
        return read
    if sign := steady(x):
        return call("atan", _ratio(y, x)) + (PI if sign < 0 else ZERO)
    x, y = shorten(x), shorten(y)
    return -atan2(-y, x) if all(c < 0 for _, c in expand(y)) else atan2(y, x)


def _harmonic_roots(
    p: Expr, q: Expr, h: Expr, steady: Callable[[Expr], int]
) -> tuple[str, list[list[Expr]]]:
    """Of p·cos + q·sin = h. The spellings differ in where their arctangent jumps."""
    if not q:
        value = _ratio(h, p)
        return "cosine", [[acos(value) * e, PI - acos(-value) * e] for e in (1, -1)]
    if not p:
        angle = call("asin", _ratio(h, q))
        return "sine", [[angle], [PI - angle]]
    quarters = [(q, p), (-p, q), (-q, -p), (p, -q)]
    phases = [direction(y, x, steady) for y, x in quarters]
    if not h:
        return "tangent", [[phases[(1 + k + e) % 4] + PI * k / 2 for k in range(4)] for e in (0, 2)]
    shared = content(hold(p) * symbol(_C) + hold(q) * symbol(_S))[0]
    shared = shared * steady(shared) if steady(shared) else ONE * abs(Fraction(shared.leading()))
    p, q = hold(p) / shared, hold(q) / shared
    value = _ratio(h, shared) / sqrt(shorten(tidy(p**2 + q**2)))
    value = hold(value)
    rise = call("asin", value)
    # The phases are that of (p, q) less 0, 1, 2 and 3 quarter turns.
    return "harmonic", [
        [
            phases[0] + acos(value) * e,
            phases[2] - acos(-value) * e,
            phases[2] + PI + acos(value) * e,
            phases[0] + PI - acos(-value) * e,
            phases[1] + (PI - rise if e > 0 else rise),
            phases[3] - (rise if e > 0 else PI - rise),
        ]
        for e in (1, -1)
    ]


def _for_unknown(
    name: str,
    angle: Expr,
    rule: str,
    branches: list[list[Expr]],
    stated: tuple[tuple[Expr, Expr], ...],
) -> Roots:
    """From the values of an angle to those of the unknown in it."""
    slope = partial(angle, name)
    rest = angle - slope * symbol(name)
    values = [[(each - rest) / slope for each in spellings] for spellings in branches]
    return Roots(rule, values, PI * 2 / slope, stated)


def is_linear(angle: Expr, name: str) -> bool:
    return name not in partial(angle, name).symbols


def _halved(p: Expr, q: Expr, r: Expr) -> tuple[Expr, Expr, Expr]:
    """Where p and q vanish together, as 1 + cos u and sin u do, take out what they share."""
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
    """Its square root, if that is a·cos u + b for one of its angles."""
    if len(square) == 1 and not any(atom.kind == "sqrt" for atom in sqrt(square).atoms()):
        return _unsigned(sqrt(square))
    atoms = [atom for atom in square.atoms() if atom.kind in TRIG] if len(square) <= 12 else []
    for angle in dict.fromkeys(atom.args[0] for atom in atoms):
        found = in_angle(square, min(angle.symbols), angle) or {}
        if found.keys() == {(2, 0), (1, 0), (0, 0)}:
            a, b = (_unsigned(sqrt(tidy(found[degrees]))) for degrees in ((2, 0), (0, 0)))
            for root in (a * cos_sin(angle)[0] + b * sign for sign in (1, -1)):
                if not any(atom.kind == "sqrt" for atom in root.atoms()) and not canonical(
                    root**2 - square
                ):
                    return root
    return None


def _by_half_tangent(p: Expr, q: Expr, r: Expr) -> list[list[Expr]]:
    """Equal opposite sides make the equation in tan(u/2) split, as in Bennett's linkage."""
    root = _exact_root(tidy(hold(p) ** 2 + hold(q) ** 2 - hold(r) ** 2))
    if root is None:
        return []
    return [[call("atan", _ratio(tidy(q + root * sign), tidy(p - r))) * 2] for sign in (1, -1)]


def _plain_root(p: Expr, q: Expr, r: Expr) -> Expr | None:
    """With equal sides, one root of p·cos + q·sin + r is an angle that the equation already has."""
    angles = {a.args[0]: None for part in (p, q, r) for a in expand(part).atoms() if a.kind in TRIG}
    for angle in (ZERO, *angles, *(-each for each in angles)):
        for root in (angle, angle + PI):
            c, s = cos_sin(root)
            if not canonical(p * c + q * s + r):
                return root
    return None


def solved(expr: Expr, name: str, steady: Callable[[Expr], int]) -> Iterator[Roots]:
    """Each way that a rule solves `expr = 0`."""
    if (found := powers(expr, (name,))) and 0 < (degree := max(found)[0]) <= 2:
        a, b, c = (found.get((n,), ZERO) for n in (2, 1, 0))
        yield Roots(
            "linear" if degree == 1 else "quadratic", [[r] for r in _polynomial_roots(a, b, c)]
        )
    for angle in angles_with(expr, name)[:3]:
        if not is_linear(angle, name):
            continue
        cosine, sine = cos_sin(angle)
        if parts := harmonic(expr, name, angle):
            p, q, r = _halved(*parts)
            rule, branches = _harmonic_roots(p, q, -r, steady)
            if rule == "harmonic":
                stated = hold(shorten(p)) * cosine + hold(shorten(q)) * sine, shorten(-r)
            elif rule == "tangent":
                stated = sine / cosine, _ratio(-p, q)
            else:
                stated = cosine if p else sine, _ratio(-r, p or q)
            yield _for_unknown(name, angle, rule, branches, (stated,))
            if rule == "harmonic" and (plain := _plain_root(p, q, r)) is not None:
                # The two roots lie either side of the direction of (p, q).
                mirrored = [direction(q * e, p * e, steady) * 2 - plain for e in (1, -1)]
                mirrored += [direction(-p * e, q * e, steady) * 2 + PI - plain for e in (1, -1)]
                yield _for_unknown(name, angle, rule, [[plain], mirrored], (stated,))
            elif rule == "harmonic" and (halves := _by_half_tangent(p, q, r)):
                yield _for_unknown(name, angle, rule, halves, (stated,))
        elif found := in_angle(expr, name, angle):
            for axis in (0, 1):
                if all(degrees[1 - axis] == 0 and degrees[axis] <= 2 for degrees in found):
                    a, b, c = (found.get(((n, 0), (0, n))[axis], ZERO) for n in (2, 1, 0))
                    one = [ONE, ZERO][:: 1 - 2 * axis]
                    pairs = [
                        _harmonic_roots(one[0], one[1], v, steady)[1]
                        for v in _polynomial_roots(a, b, c)
                    ]
                    yield _for_unknown(
                        name, angle, "quadratic", [each for pair in pairs for each in pair], ()
                    )


def solved_twice(
    first: Expr, second: Expr, name: str, steady: Callable[[Expr], int]
) -> Iterator[Roots]:
    """Two equations that give both the cosine and the sine leave no choice of branch."""
    for angle in angles_with(first, name)[:2]:
        one, other = (harmonic(expr, name, angle) for expr in (first, second))
        if one and other and is_linear(angle, name):
            (p, q, r), (u, v, w) = one, other
            x, y, both = (tidy(each) for each in (q * w - r * v, r * u - p * w, p * v - q * u))
            if both and (x or y):
                x, y = _ratio(x, both), _ratio(y, both)
                quarters = [(y, x), (-x, y), (-y, -x), (x, -y)]
                spellings = [
                    direction(*pair, steady) + PI * k / 2 for k, pair in enumerate(quarters)
                ]
                stated = tuple(zip(cos_sin(angle), (x, y), strict=True))
                yield _for_unknown(name, angle, "both", [spellings], stated)
