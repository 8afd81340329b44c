"""The way to a dead centre, and past a pose that only looks like one, against closed forms."""

import math

import numpy as np
import pytest

from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.problem.problem import Problem
from support.mappings import mechanism, pivot, slide
from support.running import written

R = 0.01


def crank_path(rod):
    assembly = Problem.read("micromoteur", changes={"L1": f"{R}", "L2": f"{rod!r}"}).solver.assembly
    start = assembly.anchor
    return Continuation(assembly, start, start["alpha"], {"alpha": (0.0, 1.0)})


def stroke(alpha, rod):
    return R * np.cos(alpha) + np.sqrt((rod - R * np.sin(alpha)) * (rod + R * np.sin(alpha)))


@pytest.mark.parametrize("short_by", [0.5, 1e-2, 1e-5])
def test_a_short_rod_stops_the_crank_where_it_stands_across_the_slide(short_by):
    rod = R * (1 - short_by)
    path, limit = crank_path(rod), math.asin(rod / R)
    alpha = limit - np.logspace(-1, -9, 17)
    state, reached, _ = path.poses(np.append(alpha, limit + 1e-9))
    assert path.ends[1] == pytest.approx(limit, abs=1e-11)
    assert reached.tolist() == [True] * len(alpha) + [False]
    np.testing.assert_allclose(state["x"][:-1], stroke(alpha, rod), atol=1e-9 * R)
    assert (path.places > limit - 1e-6).sum() < 8  # halving the gap would take twenty


@pytest.mark.parametrize("long_by", [1e-2, 1e-4, 1e-6])
def test_a_rod_that_is_just_long_enough_lets_the_crank_through(long_by):
    path, alpha = crank_path(rod := R * (1 + long_by)), np.linspace(0, 7, 57)
    state, reached, _ = path.poses(alpha)
    assert reached.all()
    np.testing.assert_allclose(state["x"], stroke(alpha, rod), atol=1e-9 * R)


def test_a_condition_on_speeds_is_integrated_up_to_its_fold(tmp_path):
    """A two-link arm whose tip keeps its abscissa: cos a + cos b / 2 stays the same."""
    arm = mechanism(
        {"L": 1},
        {"A": "O + L*x1", "B": "A + L/2*x2"},
        [pivot(0, 1, "O", "a"), pivot(1, 2, "A", "b", **{"from": 0})],
        inputs=["a"],
        constraints=["V(B,2/0).x0 = 0"],
        start={"a": 1.0, "b": 1.0},
    )
    assembly = Problem.read(written(tmp_path, arm)).solver.assembly
    path, abscissa = Continuation(assembly, assembly.anchor, 1.0, {"a": (0, 1)}), 1.5 * math.cos(1)
    limit = math.acos(abscissa - 0.5)
    a = limit - np.logspace(-1, -5, 17)
    state, reached, _ = path.poses(np.append(a, 2.0))
    assert path.ends[1] == pytest.approx(limit, abs=1e-9)
    assert reached[:-1].all()
    np.testing.assert_allclose(state["b"][:-1], np.arccos(2 * (abscissa - np.cos(a))), atol=1e-7)


def test_a_slide_that_runs_to_infinity_is_followed_in_few_steps(tmp_path):
    boom = mechanism(
        {"D": 1},
        {},
        [pivot(0, 1, "O", "theta"), slide(1, 2, "O B", "x1", "x")],
        inputs=["theta"],
        constraints=["V(B,2/0).x0 = 0"],
        start={"theta": 0.0, "x": 4.0},
    )
    assembly = Problem.read(written(tmp_path, boom)).solver.assembly
    path = Continuation(assembly, assembly.anchor, 0.0, {"theta": (0, 1)})
    theta = math.pi / 2 - np.logspace(0, -4, 9)
    state, _, _ = path.poses(np.append(theta, 2.0))
    np.testing.assert_allclose(state["x"][:-1], 4 / np.cos(theta), rtol=1e-7)
    assert path.ends[1] == pytest.approx(math.pi / 2, abs=1e-5)
    assert len(path.places) < 400
