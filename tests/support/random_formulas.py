"""Seeded random formulas, each built twice: as an exact scalar and as a function of floats."""

import math
import random
from fractions import Fraction

from mechsolve.algebra.expr import PI, hold, lift, symbol
from mechsolve.algebra.functions import call

NAMES = ("a", "b", "u", "v")


def random_values(rng):
    return {name: rng.uniform(0.3, 2.5) * rng.choice((-1, 1)) for name in NAMES}


def _leaf(rng):
    kind = rng.choice(("name", "name", "number", "cos", "sin"))
    if kind == "name":
        name = rng.choice(NAMES)
        return symbol(name), lambda at: at[name]
    if kind == "number":
        number = Fraction(rng.choice((-3, -1, 1, 2, 4)), rng.choice((1, 1, 2, 3)))
        return lift(number), lambda at: float(number)
    i, j, k = rng.choice((-1, 1, 1, 2)), rng.choice((-1, 0, 0, 1)), rng.choice((0, 0, 0, 2, 3, 6))
    angle = symbol("u") * i + symbol("v") * j + PI * Fraction(k, 6)
    function = getattr(math, kind)
    return call(kind, angle), lambda at: function(i * at["u"] + j * at["v"] + k * math.pi / 6)


def random_formula(rng, depth=3):
    """Denominators and radicands stay positive, so it is smooth for all values."""
    if not depth:
        return _leaf(rng)
    (x, f), (y, g) = random_formula(rng, depth - 1), random_formula(rng, depth - 1)
    match rng.choice(("+", "+", "-", "*", "*", "brackets", "square", "/", "sqrt")):
        case "+":
            return x + y, lambda at: f(at) + g(at)
        case "-":
            return x - y, lambda at: f(at) - g(at)
        case "*":
            return x * y, lambda at: f(at) * g(at)
        case "brackets":
            return hold(x) * hold(y), lambda at: f(at) * g(at)
        case "square":
            return hold(x + y) ** 2, lambda at: (f(at) + g(at)) ** 2
        case "/":
            return x / (hold(y) ** 2 + 1), lambda at: f(at) / (g(at) ** 2 + 1)
    return call("sqrt", hold(x) ** 2 + 2), lambda at: math.sqrt(f(at) ** 2 + 2)


def cases(count, depth=3):
    """Each formula, its function, and values for its names."""
    for seed in range(count):
        rng = random.Random(seed)
        yield *random_formula(rng, depth), random_values(rng)
