"""Elimination, position laws and the velocity closure, against the forms found on paper."""

import logging
import random

import numpy as np
import pytest

from mechsolve.algebra.expr import symbol, total
from mechsolve.algebra.functions import cos, sin
from mechsolve.problem.problem import Problem
from mechsolve.symbolic.closure.branches import LawExtent
from mechsolve.symbolic.closure.elimination import eliminate, linear_equation, solved_for
from support.mappings import four_bar, slider_crank
from support.paper import close, evaluated, wrapped
from support.running import written

alpha, beta, r, L, e = map(symbol, ("alpha", "beta", "r", "L", "e"))
NAMES = ["X", "Y", "Z"]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    return lambda mechanism: Problem.read(written(tmp_path_factory.mktemp("closure"), mechanism))


@pytest.fixture(scope="module")
def crank(read):
    return read(slider_crank(0.1, 0.5, 0.05, x=0.6))


def on_paper(formula, samples):
    names = ("r", "L", "e", "alpha", "beta", "alpha_dot", "alpha_ddot", "beta_dot")
    return evaluated(formula, {name: samples.named(name) for name in names})


def solution(equations, target, samples):
    rows, constants = zip(
        *(linear_equation(expr, NAMES, i) for i, expr in enumerate(equations)), strict=True
    )
    row = eliminate(rows, NAMES, target, samples)
    return row and (solved_for(row, target, constants), row.uses)


@pytest.mark.parametrize("seed", range(5))
def test_elimination_agrees_with_a_numeric_solve(crank, seed):
    rng, samples = random.Random(seed), crank.samples
    entries = [r, L, cos(alpha), sin(alpha), r * sin(beta), r - r]
    # A dominant diagonal keeps the system regular on every sample.
    matrix = [[rng.choice(entries) + (4 if i == j else 0) for j in range(3)] for i in range(3)]
    sides = [rng.choice(entries) + e for _ in range(3)]
    equations = [
        total(entry * symbol(name) for entry, name in zip(row, NAMES, strict=True)) - side
        for row, side in zip(matrix, sides, strict=True)
    ]
    numbers = np.array([[samples(entry) for entry in row] for row in matrix]).transpose(2, 0, 1)
    expected = np.linalg.solve(numbers, np.array(list(map(samples, sides))).T[..., None])
    for index, name in enumerate(NAMES):
        close(samples(solution(equations, name, samples)[0]), expected[:, index, 0])


def test_a_coefficient_that_the_closure_makes_zero_is_no_pivot(crank):
    X, Y, Z = map(symbol, NAMES)
    hidden_zero = r * sin(alpha) + L * sin(beta) - e
    equations = [hidden_zero * Y + X - r, Y + Z - L]
    assert solution(equations, "X", crank.samples) == (r, {0})
    assert solution(equations, "Y", crank.samples) is None


@pytest.mark.parametrize(
    ("name", "paper"),
    [
        ("beta", "asin((e - r*sin(alpha))/L)"),
        ("x", "r*cos(alpha) + sqrt(L^2 - (e - r*sin(alpha))^2)"),
        ("beta_dot", "-r*alpha_dot*cos(alpha)/sqrt(L^2 - (e - r*sin(alpha))^2)"),
    ],
)
def test_the_laws_of_a_slider_crank(crank, name, paper):
    law = crank.laws.stated(symbol(name))
    assert not law.open
    assert crank.laws.extent(law) is LawExtent.EVERYWHERE
    assert law.value.symbols <= {"r", "L", "e", "alpha", "alpha_dot", *law.where}
    close(crank.samples(law.value), on_paper(paper, crank.samples), 1e-7)


def test_the_start_pose_chooses_the_branch(read):
    problem = read(slider_crank(0.1, 0.5, 0.05, x=-0.4, beta=3))
    paper = "r*cos(alpha) - sqrt(L^2 - (e - r*sin(alpha))^2)"
    law = problem.laws.stated(symbol("x"))
    close(problem.samples(law.value), on_paper(paper, problem.samples), 1e-7)


@pytest.mark.parametrize(
    ("name", "order", "paper"),
    [
        ("beta", 1, "-r*alpha_dot*cos(alpha)/(L*cos(beta))"),
        ("x", 1, "r*alpha_dot*sin(beta - alpha)/cos(beta)"),
        (
            "beta",
            2,
            "(r*alpha_dot^2*sin(alpha) - r*alpha_ddot*cos(alpha) + L*beta_dot^2*sin(beta))"
            "/(L*cos(beta))",
        ),
    ],
)
def test_the_velocity_closure_of_a_slider_crank(crank, name, order, paper):
    found = crank.laws.speeds.solve(name, order, {"beta", "x"})
    close(crank.samples(found.expr), on_paper(paper, crank.samples), 1e-7)


@pytest.mark.parametrize("side", [1, -1])
def test_a_four_bar_against_the_intersection_of_two_circles(read, side):
    problem = read(four_bar(0.15, 0.55, 0.45, 0.5, beta=side, gamma=2 * side))
    a, b, c, d, angle = map(problem.samples.named, ("a", "b", "c", "d", "alpha"))
    diagonal = a * np.exp(1j * angle) - d
    opening = np.arccos((c**2 + abs(diagonal) ** 2 - b**2) / (2 * c * abs(diagonal)))
    found = problem.samples(problem.laws.formula("gamma", {}))
    close(wrapped(found - np.angle(diagonal) + side * opening), 0, 1e-7)


def test_a_four_bar_has_two_assemblies(read):
    positions = read(four_bar(0.15, 0.55, 0.45, 0.5, beta=1, gamma=2)).all_laws.positions
    positions.solve({"beta", "gamma"})
    assert len(positions.assemblies({"a": 0.15, "b": 0.55, "c": 0.45, "d": 0.5, "alpha": 1})) == 2


def test_the_chosen_rule_is_logged(read, caplog):
    problem = read(slider_crank(0.1, 0.5, 0.05, x=0.6))
    with caplog.at_level(logging.DEBUG, "mechsolve.symbolic"):
        problem.laws.formula("beta", {})
    assert "chose the sine rule for beta, valid EVERYWHERE" in caplog.messages
