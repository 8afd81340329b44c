"""Functions of exact scalars, simplified as they are built: exact values, parity, quarter turns.

Angles are in radians.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import floor, isqrt

from mechsolve.algebra.expr import (
    ONE,
    PI,
    ZERO,
    Atom,
    Expr,
    Rational,
    content,
    denominator,
    from_atom,
    hold,
    is_decimal,
    lift,
    total,
)

_PI_TERM = next(iter(PI.terms))


def _unevaluated(kind: str, *args: Expr) -> Expr:
    """The call as an atom, with no simplification."""
    return from_atom(Atom.of(kind, args))


def expand(expr: Expr, keep: Callable[[Atom], bool] | None = None) -> Expr:
    """Multiply out the groups, except those for which `keep` is true. Denominators stay whole."""

    def opens(atom: Atom, exponent: int) -> bool:
        return atom.kind == "group" and exponent > 0 and not (keep and keep(atom))

    if not any(opens(*factor) for monomial in expr.terms for factor in monomial):
        return expr
    parts = []
    for monomial, factor in expr:
        part = Expr({tuple(f for f in monomial if not opens(*f)): factor})
        for atom, exponent in monomial:
            if opens(atom, exponent):
                part = part * expand(atom.args[0], keep) ** exponent
        parts.append(part)
    return expand(total(parts), keep)


def _split_square(number: int) -> tuple[int, int]:
    """(a, b) with number = a²·b, taking out a perfect square or the squares of small primes."""
    if isqrt(number) ** 2 == number:
        return isqrt(number), 1
    outside = 1
    for prime in (2, 3, 5, 7, 11, 13):
        while number % prime**2 == 0:
            outside, number = outside * prime, number // prime**2
    return outside, number


def _by_half_angle(x: Expr) -> Expr:
    """1 + cos u is 2 cos²(u/2), and 1 − cos u is 2 sin²(u/2)."""
    common, rest = content(x)
    if len(rest) != 2:
        return x
    for atom in rest.atoms():
        if atom.kind != "cos":
            continue
        for sign, half in ((1, cos), (-1, sin)):
            if rest == 1 + from_atom(atom) * sign:
                return common * 2 * half(atom.args[0] / 2) ** 2
    return x


def sqrt(x: Expr) -> Expr:
    """The non-negative square root, with square factors taken out: sqrt(4·a²·b) = 2·|a|·sqrt(b)."""
    flat = expand(x) if x.size < 20 else x
    if len(flat) == 2 and len(halved := _by_half_angle(flat)) == 1:
        x = halved
    if len(x) > 1:
        held = hold(x)
        if len(held) > 1 or not any(e % 2 == 0 for _, e in next(iter(held.terms))):
            return _unevaluated("sqrt", x)
        x = held
    if not x:
        return ZERO
    ((monomial, factor),) = x
    left: Rational
    square, below = _split_square(factor.denominator)
    top, left = _split_square(abs(factor.numerator) * below)
    outside = lift(Fraction(top, square * below))
    if is_decimal(factor) and left > 3:
        # sqrt(2.26) is not to become sqrt(226)/10.
        outside, left = ONE, abs(Fraction(factor))
    for atom, exponent in monomial:
        if exponent % 2 == 0:
            outside = outside * absolute(from_atom(atom, exponent // 2))
    odd = tuple(power for power in monomial if power[1] % 2)
    inside = _unwrapped(Expr({odd: left if factor > 0 else -left}))
    return outside if inside == ONE else outside * _unevaluated("sqrt", inside)


def _unwrapped(x: Expr) -> Expr:
    """Drop the brackets of a group that stands alone, up to a number."""
    if len(x) == 1:
        ((monomial, factor),) = x
        if len(monomial) == 1 and monomial[0][0].kind == "group" and monomial[0][1] == 1:
            return monomial[0][0].args[0] * factor
    return x


def absolute(x: Expr) -> Expr:
    """The absolute value, factor by factor; those that cannot be negative are left bare."""
    if not x:
        return ZERO
    ((monomial, factor),) = hold(x)
    result = lift(-factor if factor < 0 else factor)
    for atom, exponent in monomial:
        base = from_atom(atom)
        if exponent % 2 and atom.kind not in ("sqrt", "abs", "exp") and base != PI:
            base = _unevaluated("abs", _unwrapped(base))
        result = result * base**exponent
    return result


def _cosine_of(turn: Rational) -> Expr | None:
    """cos(turn·π) for the multiples of π/6 and π/4, and None for other angles."""
    turn = abs(Fraction(turn + 1) % 2 - 1)
    sign, turn = (-1, 1 - turn) if 2 * turn > 1 else (1, turn)
    square = next((s for n, s in ((0, 4), (2, 3), (3, 2), (4, 1), (6, 0)) if n == 12 * turn), None)
    return None if square is None else sqrt(lift(square)) * Fraction(sign, 2)


@lru_cache(maxsize=4096)
def cos_sin(angle: Expr) -> tuple[Expr, Expr]:
    """The cosine and the sine of an angle.

    Quarter turns and the sign are taken out of the angle, and an inverse function is undone:
    cos(asin x) = sqrt(1 - x²), cos(atan2(y, x)) = x/sqrt(x² + y²).
    """
    angle = expand(angle)
    turn = angle.terms.get(_PI_TERM, 0)
    rest = angle - PI * turn
    if not rest:
        exact = _cosine_of(turn), _cosine_of(turn - Fraction(1, 2))
        if exact[0] is not None and exact[1] is not None:
            return exact[0], exact[1]
    if turn and (2 * turn).denominator == 1:
        c, s = cos_sin(rest)
        return [(c, s), (-s, c), (-c, -s), (s, -c)][int(2 * turn) % 4]
    if (rest or angle).leading() < 0:
        c, s = cos_sin(-angle)
        return c, -s
    inverse = angle.atom()
    if inverse and inverse.kind in ("acos", "asin"):
        below = denominator(value := hold(inverse.args[0]))
        pair = value, sqrt(below**2 - (value * below) ** 2) / absolute(below)
        return pair if inverse.kind == "acos" else (pair[1], pair[0])
    if inverse and inverse.kind in ("atan", "atan2"):
        y, x = map(hold, (*inverse.args, ONE)[:2])
        radius = sqrt(x**2 + y**2)
        return x / radius, y / radius
    return _unevaluated("cos", angle), _unevaluated("sin", angle)


def cos(angle: Expr) -> Expr:
    return cos_sin(angle)[0]


def sin(angle: Expr) -> Expr:
    return cos_sin(angle)[1]


def tan(angle: Expr) -> Expr:
    """The tangent, held as sin/cos so that identities need only know those two."""
    c, s = cos_sin(angle)
    return s / c


def whole_tan(angle: Expr) -> Expr:
    """The tangent as an atom that no identity opens, for a law that is known in that form."""
    return -whole_tan(-angle) if angle.leading() < 0 else _unevaluated("tan", angle)


def _exact_inverse(value: Expr, function: Callable[[Expr], Expr], twelfths: range) -> Expr | None:
    """The angle k·π/12, for k in `twelfths`, at which `function` is exactly `value`, if any."""
    if not value.symbols:
        for twelfth in twelfths:
            angle = PI * Fraction(twelfth, 12)
            if function(angle) == value:
                return angle
    return None


def _odd_inverse(kind: str, function: Callable[[Expr], Expr], top: int) -> Callable[[Expr], Expr]:
    """The inverse of an odd function, with exact values up to top·π/12."""

    def inverse(x: Expr) -> Expr:
        if x.leading() < 0:
            return -inverse(-x)
        angle = _exact_inverse(x, function, range(top + 1))
        return _unevaluated(kind, x) if angle is None else angle

    return inverse


def acos(x: Expr) -> Expr:
    angle = _exact_inverse(x, cos, range(13))
    return _unevaluated("acos", x) if angle is None else angle


def atan2(y: Expr, x: Expr) -> Expr:
    """The polar angle of the point (x, y), in (-π, π]."""
    a, b = x.rational(), y.rational()
    if (not x or not y) and (length := (x + y).atom()) and length.kind in ("sqrt", "abs"):
        return ZERO if x else PI / 2
    if a is None or b is None:
        return _unevaluated("atan2", y, x)
    if a == 0:
        return PI * Fraction((b > 0) - (b < 0), 2)
    slope = Fraction(b, a)
    if (is_decimal(a) or is_decimal(b)) and abs(slope.numerator * slope.denominator) > 1000:
        # The quotient of two measures is a fraction of huge integers.
        return _unevaluated("atan2", y, x)
    return call("atan", y / x) + (ZERO if a > 0 else PI if b >= 0 else -PI)


def power(base: Expr, exponent: Expr) -> Expr:
    """base^exponent: algebraic for a whole or half-integer exponent, or else a `pow` atom."""
    number = exponent.rational()
    if number is not None and number.denominator <= 2:
        return (hold(base) if number.denominator == 1 else sqrt(base)) ** number.numerator
    return _unevaluated("pow", base, exponent)


_RULES: dict[str, Callable[..., Expr]] = {
    "sin": sin,
    "cos": cos,
    "tan": tan,
    "asin": _odd_inverse("asin", sin, 6),
    "acos": acos,
    "atan": _odd_inverse("atan", tan, 4),
    "atan2": atan2,
    "sqrt": sqrt,
    "abs": absolute,
    "pow": power,
    "group": hold,
}
_ON_NUMBERS: dict[str, Callable[[list[Rational]], Rational | None]] = {
    "min": min,
    "max": max,
    "sign": lambda xs: (xs[0] > 0) - (xs[0] < 0),
    "step": lambda xs: int(xs[0] >= 0),
    "exp": lambda xs: None if xs[0] else 1,
    "log": lambda xs: 0 if xs[0] == 1 else None,
    "sinh": lambda xs: None if xs[0] else 0,
    "cosh": lambda xs: None if xs[0] else 1,
    "tanh": lambda xs: None if xs[0] else 0,
    "floor": lambda xs: floor(xs[0]),
    "mod": lambda xs: xs[0] % xs[1],
}


def call(kind: str, *args: Expr) -> Expr:
    """Apply the function named `kind`, simplified where a rule is known."""
    if kind in _RULES:
        return _RULES[kind](*args)
    numbers = [number for arg in args if (number := arg.rational()) is not None]
    if kind in _ON_NUMBERS and len(numbers) == len(args):
        value = _ON_NUMBERS[kind](numbers)
        if value is not None:
            return lift(value)
    return _unevaluated(kind, *args)
