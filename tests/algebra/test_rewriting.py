"""No rewriting changes a formula's value, and each gives the form that it promises."""

import logging
import math
from fractions import Fraction

import pytest

from mechsolve.algebra.budget import TooLargeError, attempt, budget, spend
from mechsolve.algebra.calculus import evaluate, substitute
from mechsolve.algebra.expr import ONE, PI, content, hold, lift, symbol
from mechsolve.algebra.factoring import cost, factor, shorten
from mechsolve.algebra.functions import absolute, call, cos, expand, sin, sqrt, tan
from mechsolve.algebra.trig import cancel, canonical, contract, fraction, is_zero, quotient, tidy
from support.paper import close
from support.random_formulas import cases

a, b, u, v = map(symbol, "abuv")

REWRITINGS = {
    "as built": lambda x: x,
    "hold": hold,
    "expand": expand,
    "contract": contract,
    "tidy": tidy,
    "canonical": canonical,
    "factor": lambda x: factor(expand(x)),
    "shorten": shorten,
}


@pytest.mark.parametrize("name", REWRITINGS)
def test_a_rewriting_keeps_the_value(name):
    for expr, function, at in cases(60):
        close(evaluate(REWRITINGS[name](expr), at), function(at), 1e-8)


@pytest.mark.parametrize("split", [fraction, cancel])
def test_a_numerator_has_no_denominator_left(split):
    for expr, function, at in cases(60):
        top, bottom = split(expr)
        assert all(exponent > 0 for monomial in top.terms for _, exponent in monomial)
        close(evaluate(top, at) / evaluate(bottom, at), function(at), 1e-8)


@pytest.mark.parametrize("denominators", [False, True])
def test_content_times_primitive_part_is_the_formula(denominators):
    for expr, function, at in cases(60):
        if expr:
            common, rest = content(expr, denominators)
            assert len(common) == 1
            close(evaluate(common, at) * evaluate(rest, at), function(at))


def test_substitution_is_simultaneous():
    for expr, function, at in cases(60):
        changed = at | {"a": at["b"], "b": at["a"], "u": at["u"] - 2 * at["v"]}
        close(evaluate(substitute(expr, {"a": b, "b": a, "u": u - v * 2}), at), function(changed))


def test_factoring_never_makes_a_formula_harder_to_read():
    for expr, _, _ in cases(60):
        assert cost(factor(tidy(expr))) <= cost(tidy(expr))


def test_the_forms_found_on_paper():
    assert contract(a * cos(u) ** 2 + a * sin(u) ** 2) == a
    assert contract(cos(u) * cos(v) - sin(u) * sin(v)) == cos(u + v)
    assert contract(sin(u) * cos(v) - cos(u) * sin(v)) == sin(u - v)
    assert factor(a**2 + a * b * 2 + b**2) == hold(a + b) ** 2
    assert factor(a * u + a * v + b * u + b * v) == hold(a + b) * hold(u + v)
    assert cancel((a**2 - b**2) / (a - b)) == (a + b, ONE)
    assert quotient(a**3 - b**3, a - b) == a**2 + a * b + b**2
    assert quotient(a**2 + b**2, a - b) is None
    assert sqrt(a**2 * 4) == absolute(a) * 2


@pytest.mark.parametrize("name", ["cos", "sin"])
def test_exact_values_and_quarter_turns(name):
    function = getattr(math, name)
    for k in range(-30, 31):
        angle = PI * Fraction(k, 12)
        close(evaluate(call(name, angle), {}), function(k * math.pi / 12))
        close(evaluate(call(name, angle - u), {"u": 0.4}), function(k * math.pi / 12 - 0.4))


@pytest.mark.parametrize("inverse", ["asin", "acos", "atan", "atan2"])
def test_the_cosine_and_sine_of_an_inverse_function_in_every_quadrant(inverse):
    for y, x in [(0.3, 0.8), (-0.3, 0.8), (0.3, -0.8), (-0.3, -0.8)]:
        exact, floats = ((a, b), (y, x)) if inverse == "atan2" else ((a / b,), (y / x,))
        angle, value = call(inverse, *exact), getattr(math, inverse)(*floats)
        close(evaluate(cos(angle), {"a": y, "b": x}), math.cos(value))
        close(evaluate(sin(angle), {"a": y, "b": x}), math.sin(value))


def test_the_polar_angle_of_whole_numbers():
    for y in range(-2, 3):
        for x in range(-2, 3):
            close(evaluate(call("atan2", lift(y), lift(x)), {}), math.atan2(y, x))


def test_identities_are_proved():
    assert is_zero(sin(u * 3) - sin(u) * 3 + sin(u) ** 3 * 4)
    assert is_zero(tan(u + v) - (tan(u) + tan(v)) / (1 - tan(u) * tan(v)))
    assert is_zero(1 / (a - b) - 1 / (a + b) - b * 2 / (a**2 - b**2))
    for expr, _, _ in cases(40, depth=2):
        assert is_zero(expr - canonical(expr))


def test_what_is_not_zero_is_never_proved_zero():
    assert not is_zero(sqrt(a**2) - a)
    assert not is_zero(sqrt(1 - cos(u) ** 2) - sin(u))
    assert not is_zero(call("asin", sin(u)) - u)
    assert not is_zero(call("atan2", a, b) - call("atan", a / b))
    for expr, function, at in cases(60, depth=2):
        assert not is_zero(expr - canonical(expr) + a / 10**15)
        assert abs(function(at)) < 1e-9 or not is_zero(expr)


def test_work_counts_for_the_enclosing_budget():
    with budget(10):
        with budget(100):
            spend(8)
        with pytest.raises(TooLargeError):
            spend(3)


def test_an_attempt_that_is_given_up_is_logged(caplog):
    with caplog.at_level(logging.DEBUG, "mechsolve.algebra"), attempt(5, "expanding %s", "a cube"):
        _ = (a + b + u) ** 3
    assert caplog.messages == ["too large, gave up expanding a cube"]


def test_an_attempt_only_survives_a_division_by_zero_on_request():
    with attempt(5, "dividing", may_divide=True):
        _ = a / (b - b)
    with pytest.raises(ZeroDivisionError), attempt(5, "dividing"):
        _ = a / (b - b)
