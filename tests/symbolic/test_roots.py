"""Each root, put back in its equation; and no root missed, by a count of sign changes."""

import math
import random

import numpy as np
import pytest

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import symbol
from mechsolve.algebra.functions import cos, sin
from mechsolve.symbolic.closure.derived_equations import eliminate_angle
from mechsolve.symbolic.closure.roots import RootRule, solved, solved_from_pair
from support.paper import close

a, b, c, v, x = map(symbol, "abcvx")

# Each equation, and the rule of each way in which it is solved.
EQUATIONS = {
    "linear": (a * x + b * cos(v) * x - c, ["linear"]),
    "square": (a**2 * x**2 - b**2, ["quadratic"]),
    "monic": (x**2 + a * x * 2 - c**2, ["quadratic"]),
    "quadratic": (a**2 * x**2 + b * x - c**2, ["quadratic"]),
    "cosine": (a * cos(x) - c, ["cosine"]),
    "sine": (a * sin(x) + c, ["sine"]),
    "tangent": (a * cos(x) + b * sin(x), ["tangent"]),
    "harmonic": (a * cos(x) + b * sin(x) - c, ["harmonic"]),
    "common factor": (a * b * cos(x) + a**2 * sin(x) - a * c, ["harmonic"]),
    "shifted double angle": (a * cos(x * 2 - v) - c, ["cosine"]),
    "two shifts": (a * cos(x + v) + b * sin(x) * 3 - c, ["harmonic", "harmonic"]),
    "quadratic in the cosine": (cos(x) ** 2 + c * cos(x) - c**2, ["quadratic"]),
    "quadratic in the sine": (sin(x) ** 2 + c * sin(x) - c**2, ["quadratic"]),
    "half angle": ((1 + cos(v)) * cos(x) + sin(v) * sin(x) - c * (1 + cos(v)), ["harmonic"]),
    "evident root": (a * (cos(x) - cos(v)) + b * (sin(x) - sin(v)), ["harmonic", "harmonic"]),
    "Weierstrass": (a * cos(x) * 3 + a * sin(x) * 4 + a * 4, ["harmonic", "harmonic"]),
}


def states():
    """Values of every sign, each with a `constant_sign` that knows them and one that does not."""
    rng = random.Random(1)
    for signs in np.ndindex(2, 2, 2):
        sizes = rng.uniform(1, 2), rng.uniform(1, 2), rng.uniform(0.2, 0.5)
        at = {name: size * (-1) ** s for name, size, s in zip("abc", sizes, signs, strict=True)}
        at["v"] = rng.uniform(-3, 3)
        yield at, lambda expr: 0
        yield at, lambda expr, at=at: 0 if "v" in expr.symbols else int(np.sign(evaluate(expr, at)))


def assert_distinct(values, period):
    for i, value in enumerate(values):
        assert all(abs(math.remainder(value - other, period)) > 1e-6 for other in values[:i])


@pytest.mark.parametrize("name", EQUATIONS)
def test_every_form_of_every_branch_is_a_root(name):
    expr, rules = EQUATIONS[name]
    for at, constant_sign in states():
        found = list(solved(expr, "x", constant_sign))
        assert [roots.rule for roots in found] == rules
        for roots in found:
            period = abs(evaluate(roots.period, at)) or math.inf
            for forms in roots.branches:
                for form in forms:
                    state = at | {"x": evaluate(form, at)}
                    close(evaluate(expr, state), 0)
                    close(math.remainder(state["x"] - evaluate(forms[0], at), period), 0)
                    for left, right in roots.stated:
                        close(evaluate(left, state), evaluate(right, state))


@pytest.mark.parametrize("name", EQUATIONS)
def test_there_is_one_branch_for_each_root(name):
    expr, _ = EQUATIONS[name]
    at = {"a": 1.7, "b": -1.1, "c": 0.4, "v": 0.9}
    for roots in solved(expr, "x", lambda expr: 0):
        period = abs(evaluate(roots.period, at))
        grid = 0.001 + (np.linspace(0, period, 200) if period else np.linspace(-6, 6, 200))
        signs = np.sign([evaluate(expr, at | {"x": value}) for value in grid])
        assert len(roots.branches) == np.count_nonzero(np.diff(signs))
        assert_distinct([evaluate(forms[0], at) for forms in roots.branches], period or math.inf)


@pytest.mark.parametrize("expr", [x**3 - a * x - b, x + sin(x) - a, cos(x**2) - c, a - b])
def test_no_rule_claims_an_equation_that_it_cannot_solve(expr):
    assert list(solved(expr, "x", lambda expr: 0)) == []


def test_two_equations_give_the_angle_with_no_branch_to_choose():
    first, second = a * cos(x) + b * sin(x) - symbol("h"), c * cos(x) - a * sin(x) - symbol("k")
    for at, _ in states():
        angle = at["v"]
        at = at | {
            "h": at["a"] * math.cos(angle) + at["b"] * math.sin(angle),
            "k": at["c"] * math.cos(angle) - at["a"] * math.sin(angle),
        }
        (roots,) = solved_from_pair(first, second, "x", lambda expr: 0)
        (forms,) = roots.branches
        assert roots.rule is RootRule.BOTH
        close([math.remainder(evaluate(form, at) - angle, math.tau) for form in forms], 0)


def test_eliminating_an_angle_between_two_projections_gives_pythagoras():
    zero = a - a
    found = eliminate_angle((a, zero, -b), (zero, a, -c))
    assert found == a**2 * (b**2 + c**2 - a**2)
