"""Exact derivatives against finite differences, and the piecewise laws against their geometry."""

import math

import pytest

from mechsolve.algebra.calculus import dotted, evaluate, partial, time_rate, undotted
from mechsolve.algebra.expr import PI, lift, symbol
from mechsolve.algebra.functions import call
from support.paper import close
from support.random_formulas import NAMES, cases

a, b, t = map(symbol, "abt")


def difference(function, at, rates, step=1e-6):
    """The central difference along `rates`."""
    before, after = (
        function({name: value + h * rates.get(name, 0) for name, value in at.items()})
        for h in (-step, step)
    )
    return (after - before) / (2 * step)


def assert_partial(expr, name, at):
    expected = difference(lambda values: evaluate(expr, values), at, {name: 1})
    close(evaluate(partial(expr, name), at), expected, 1e-6)


@pytest.mark.parametrize("name", NAMES)
def test_partial_derivatives_of_random_formulas(name):
    for expr, function, at in cases(60):
        close(evaluate(partial(expr, name), at), difference(function, at, {name: 1}), 1e-5)


def test_the_time_derivative_only_moves_the_variables():
    for expr, function, at in cases(60):
        rate = evaluate(time_rate(expr, frozenset("uv")), at | {"u_dot": 0.7, "v_dot": -1.3})
        close(rate, difference(function, at, {"u": 0.7, "v": -1.3}), 1e-5)


@pytest.mark.parametrize("kind", ["tan", "asin", "acos", "atan", "sqrt", "abs", "exp", "log"])
def test_functions_of_one_argument(kind):
    assert_partial(call(kind, a**2 + b), "a", {"a": 0.6, "b": 0.2})


@pytest.mark.parametrize("kind", ["atan2", "pow", "min", "max"])
@pytest.mark.parametrize("name", ["a", "b"])
def test_functions_of_two_arguments(kind, name):
    for at in ({"a": 0.6, "b": 1.7}, {"a": 1.9, "b": -0.4}):
        assert_partial(call(kind, a, b), name, at)


def test_names_of_rates():
    assert dotted("theta_1", 2) == dotted("theta_1_dot") == "theta_1_ddot"
    assert undotted("theta_1_ddot") == ("theta_1", 2)
    assert undotted("x_pivot") == ("x_pivot", 0)


@pytest.mark.parametrize(
    ("distance", "positions"),
    [
        (6, {-1: 0, 0.5: 0.25, 2: 3, 3.5: 5.75, 9: 6}),
        (-0.5, {0.25: -0.0625, 0.75: -0.4375, 2: -0.5}),
    ],
)
def test_a_trapezoidal_profile_with_and_without_its_plateau(distance, positions):
    law = call("trapezoid", a, lift(2), lift(2), t)
    for time, position in positions.items():
        close(evaluate(law, {"a": distance, "t": time}), position)
        assert_partial(law, "t", {"a": distance, "t": time})


@pytest.mark.parametrize("slots", [3, 4, 6])
def test_a_geneva_wheel_points_at_the_pin_and_gains_a_slot_a_turn(slots):
    law, crank = call("geneva", a, PI / slots, lift(slots)), math.sin(math.pi / slots)
    towards_pin = math.atan2(crank * math.sin(0.3), 1 - crank * math.cos(0.3))
    close(evaluate(law, {"a": 0.3}), -towards_pin)
    close(evaluate(law, {"a": 0.3 + math.tau}), -towards_pin - math.tau / slots)
    for angle in (-0.2, 0.3, 2.5, 6.4):
        assert_partial(law, "a", {"a": angle})
