"""Integrals from one bound to another, in closed form where the integrand is elementary.

A polynomial times sines, cosines and exponentials is integrated by parts. SymPy gets the other
small integrands, as objects.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from typing import Any

from mechsolve.algebra.budget import TooLargeError, spend
from mechsolve.algebra.calculus import ExprEvaluator, partial, substitute
from mechsolve.algebra.expr import ONE, PI, Atom, Expr, from_atom, hold, lift, symbol, total
from mechsolve.algebra.functions import call, expand

_LARGEST_FOR_SYMPY = 10  # names and numbers of an integrand
_MOST_WAVES = 6  # sines and cosines in one product
_ELEMENTARY = ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "sinh", "cosh", "tanh")


def separated(integrand: Expr, name: str) -> dict[Expr, Expr]:
    """The integrand as Σ c·g: each product g with its c, which is free of `name`."""
    found: dict[Expr, list[Expr]] = defaultdict(list)
    for monomial, factor in expand(integrand, lambda atom: name not in atom.symbols):
        varying = tuple(power for power in monomial if name in power[0].symbols)
        constant = tuple(power for power in monomial if name not in power[0].symbols)
        found[Expr({varying: 1})].append(Expr({constant: factor}))
    return {product: hold(total(parts)) for product, parts in found.items()}


def slope_of(expr: Expr, name: str) -> Expr | None:
    """The coefficient a, if the formula is a·name + b."""
    parts = separated(expr, name)
    return parts.get(symbol(name)) if parts.keys() <= {ONE, symbol(name)} else None


def primitive_by_parts(product: Expr, name: str) -> Expr | None:
    """A primitive of xⁿ·f(a x + b), where f is 1, an exponential, or sines times cosines.

    ∫ P f = P F₁ − P′ F₂ + P″ F₃ − …, where each F is a primitive of the one before.
    """
    ((monomial, _),) = product
    powers, x = dict(monomial), symbol(name)
    degree = powers.pop(Atom.of("symbol", name=name), 0)
    if degree < 0 or any(n < 0 and atom.kind != "exp" for atom, n in powers.items()):
        return None
    kinds = {atom.kind for atom in powers}
    if not (kinds <= {"sin", "cos"} or kinds == {"exp"}):
        return None
    if any(slope_of(atom.args[0], name) is None for atom in powers):
        return None
    if kinds == {"exp"}:
        waves = [(ONE, "exp", total(atom.args[0] * n for atom, n in powers.items()))]
    elif sum(powers.values()) <= _MOST_WAVES:
        waves = list(_linearised([atom for atom, n in powers.items() for _ in range(n)]))
    else:
        return None
    parts = []
    for factor, kind, angle in waves:
        if not (slope := slope_of(angle, name)):
            parts.append(factor * call(kind, angle) * x ** (degree + 1) / (degree + 1))
            continue
        polynomial = factor * x**degree
        while polynomial:
            spend(1)
            polynomial = polynomial / slope * (-1 if kind == "sin" else 1)
            kind = {"sin": "cos", "cos": "sin"}.get(kind, kind)
            parts.append(polynomial * call(kind, angle))
            polynomial = -partial(polynomial, name)
    return total(parts)


def _linearised(factors: list[Atom]) -> Iterator[tuple[Expr, str, Expr]]:
    """A product of sines and cosines as a sum of c·sin(angle) and c·cos(angle)."""
    if not factors:
        yield ONE, "cos", lift(0)
        return
    own, b = factors[0].kind, factors[0].args[0]
    for c, kind, a in _linearised(factors[1:]):
        result = "cos" if kind == own else "sin"
        yield c / (-2 if kind == own == "sin" else 2), result, a + b
        yield c / (-2 if (kind, own) == ("cos", "sin") else 2), result, a - b


def between(primitive: Expr, name: str, low: Expr, high: Expr) -> Expr:
    """F(high) − F(low)."""
    return substitute(primitive, {name: high}) - substitute(primitive, {name: low})


def integral_by_sympy(product: Expr, name: str, low: Expr, high: Expr) -> Expr | None:
    """The integral by SymPy's rules of substitution, if they give an elementary primitive.

    It is only right if that primitive is continuous between the bounds, which the caller checks.
    """
    if product.size > _LARGEST_FOR_SYMPY:
        return None
    import sympy
    from sympy.integrals.manualintegrate import manualintegrate

    def function(kind: str, *args: Any) -> Any:
        if kind not in (*_ELEMENTARY, "sqrt", "pow"):
            raise TooLargeError
        return getattr(sympy, "Pow" if kind == "pow" else kind)(*args)

    folded: ExprEvaluator[Any] = ExprEvaluator(
        lambda each: sympy.pi if each == "pi" else sympy.Symbol(each, positive=True),
        lambda number: sympy.Rational(number.numerator, number.denominator),
        function,
    )
    try:
        found = manualintegrate(folded(product), folded(symbol(name)))
        return between(_from_sympy(found), name, low, high)
    except (TooLargeError, ZeroDivisionError, NotImplementedError, sympy.PolynomialError):
        return None


def _from_sympy(value: Any) -> Expr:
    """Raises `NotImplementedError` for what is not elementary."""
    import sympy

    if value.is_Rational:
        return lift(Fraction(int(value.p), int(value.q)))
    if value.is_Symbol:
        return from_atom(Atom.of("symbol", name=value.name))
    if value in (sympy.pi, sympy.E):
        return PI if value == sympy.pi else call("exp", ONE)
    if isinstance(value, sympy.Piecewise):
        return _from_sympy(value.args[0][0])  # the general case comes first
    kind = type(value).__name__
    if kind not in ("Add", "Mul", "Pow", "asinh", *_ELEMENTARY):
        raise NotImplementedError
    parts = [_from_sympy(argument) for argument in value.args]
    if kind == "Add":
        return total(parts)
    if kind == "Mul":
        return reduce(Expr.__mul__, map(hold, parts))
    if kind == "asinh":
        return call("log", parts[0] + call("sqrt", parts[0] ** 2 + 1))
    return call(kind.lower(), *parts)
