"""Literal efforts against the forms found on paper."""

import logging
import re
from pathlib import Path

import pytest

from mechsolve.algebra.budget import TooLargeError
from mechsolve.algebra.expr import ONE
from mechsolve.problem.problem import Problem
from support.mappings import mechanism, pivot
from support.paper import close, evaluated
from support.running import written

EXERCISES = Path(__file__).parents[1] / "data" / "exercises"


def unknown(problem, name):
    return next(each for each in problem.literal_efforts.actions.unknowns if each.name == name)


def assert_as_on_paper(problem, expr, paper):
    samples = problem.samples
    names = set(re.findall(r"[A-Za-z]\w*", paper)) - {"sin", "cos", "tan"}
    close(samples(expr), evaluated(paper, {name: samples.named(name) for name in names}), 1e-7)


def test_the_torque_on_a_damped_pendulum():
    problem = Problem.read(EXERCISES / "pendulum.yaml")
    torque = problem.literal_efforts.formula(unknown(problem, "C"))
    paper = "m*L^2/3*theta_ddot + c*theta_dot + k*theta + m*g*L/2*sin(theta)"
    assert_as_on_paper(problem, torque, paper)


@pytest.mark.parametrize("route", ["_by_virtual_power", "_by_isolations"])
def test_each_route_gives_the_torque_of_a_press(route):
    problem = Problem.read(EXERCISES / "press.yaml")
    torque = getattr(problem.literal_efforts, route)(unknown(problem, "C"))
    paper = "J*alpha_ddot - r*(P + m*x_ddot)*sin(alpha - beta)/cos(beta)"
    assert_as_on_paper(problem, torque, paper)


def test_the_routes_are_logged(caplog):
    problem = Problem.read(EXERCISES / "press.yaml")
    with caplog.at_level(logging.DEBUG, "mechsolve.symbolic"):
        problem.literal_efforts.formula(unknown(problem, "C"))
    assert "virtual power gives C" in caplog.text
    assert "isolation gives C" in caplog.text


@pytest.mark.parametrize(
    ("point", "axis", "paper"),
    [(None, 1, "P + m*g"), ("A", 2, "P*a + m*g*L/2"), ("B", 2, "P*(a - L) - m*g*L/2")],
)
def test_the_reaction_on_a_cantilever(point, axis, paper):
    problem = Problem.read(EXERCISES / "beam.yaml")
    ground = problem.model.frames["0"]
    for by, on, sign in (("0", "1", 1), ("1", "0", -1)):
        action = problem.literal_efforts.action(by, on, point)
        assert_as_on_paper(problem, action.components(ground)[axis] * sign, paper)


def test_two_pivots_on_one_shaft_leave_only_the_torque_determinate(tmp_path):
    shaft = mechanism(
        {"L": 0.4, "T": 3},
        {"A": "O + L*z0"},
        [pivot(0, 1, "O", "theta", actuator="C"), pivot(0, 1, "A")],
        loads=[{"solid": 1, "torque": "T*z0"}],
    )
    problem = Problem.read(written(tmp_path, shaft))
    efforts = problem.literal_efforts
    assert_as_on_paper(problem, efforts.formula(unknown(problem, "C")), "-T")
    reactions = [each for each in efforts.actions.unknowns if each.name != "C"]
    assert len(reactions) == 10
    for reaction in reactions:
        assert efforts.isolations.needed_for({reaction.name: ONE}) is None
        with pytest.raises(TooLargeError):
            efforts.formula(reaction)
