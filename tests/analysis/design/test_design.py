"""`extrema` and `solve`, against answers known in closed form."""

from __future__ import annotations

import math
from math import acos, asin, pi, sqrt
from pathlib import Path

import numpy as np
import pytest

import mechsolve
from support.exercise_files import contents, exercise
from support.running import as_json, run, written

pytestmark = pytest.mark.filterwarnings("ignore:not given")

YAW, SPIN = pi, 2 * pi  # the wind turbine's two speeds
TIP = "norm(V(D,2/0))"


def exactly(expected):
    return pytest.approx(expected, rel=1e-11, abs=1e-11)


def extrema(name, formula, vary, *more):
    return as_json("extrema", exercise(name), formula, "--vary", vary, *more)


def listed(found, key):
    return [each[key] for each in found["local"]]


def solutions(name, unknown, where, *more):
    return as_json("solve", exercise(name), "--for", unknown, "--where", where, *more)["solutions"]


def test_the_tip_speed_of_the_wind_turbine():
    found = extrema("eolienne", TIP, "theta21=0:360deg")
    top, tilt = sqrt((YAW**2 + SPIN**2) * (47**2 + 10**2)), asin(10 * SPIN / (47 * YAW))
    slowest = 47 * SPIN - 10 * YAW
    assert (found["max"]["value"], found["min"]["value"]) == exactly((top, slowest))
    assert listed(found, "kind") == ["min", "max", "min", "max"]
    assert listed(found, "value") == exactly([slowest, top, 47 * SPIN + 10 * YAW, top])
    assert listed(found, "at") == exactly([pi / 2, pi + tilt, 3 * pi / 2, 2 * pi - tilt])
    turbine = mechsolve.load("eolienne")
    roots = sorted(turbine.value(root) % (2 * pi) for root in found["roots"])
    assert roots == exactly(listed(found, "at"))
    paper = "cos(theta21)*(L*theta10_dot*sin(theta21) + R*theta21_dot)"
    assert len(found["condition"]) == len(f"{paper} = 0")
    assert (
        run("verify", "eolienne", f"{found['condition'].removesuffix(' = 0')} = {paper}").code == 0
    )


def test_a_short_blade_has_two_extrema():
    found = extrema("eolienne", TIP, "theta21=0:360deg", "--set", "L=15m")
    assert listed(found, "value") == exactly([15 * SPIN - 10 * YAW, 15 * SPIN + 10 * YAW])


def test_the_swing_of_the_sinusmatic():
    found = extrema("sinusmatic", "beta", "alpha=0:360deg")
    assert (found["min"]["value"], found["max"]["value"]) == exactly((-pi / 4, pi / 4))


def test_a_rocker_stops_where_the_crank_and_the_rod_line_up():
    found = extrema("quatre_barres", "gamma", "alpha=0:360deg")
    limits = [pi - acos((30**2 + 40**2 - reach**2) / (2 * 30 * 40)) for reach in (40, 20)]
    assert listed(found, "value") == exactly(limits)
    assert found["min"]["at"] == exactly(acos((40**2 + 40**2 - 30**2) / (2 * 40 * 40)))


def test_the_condition_for_a_rocker_is_that_of_its_rate_law():
    condition = extrema("quatre_barres", "gamma", "alpha=0:360deg")["condition"]
    assert condition in ("sin(alpha - beta) = 0", "sin(beta - alpha) = 0")


@pytest.mark.parametrize(
    ("name", "formula", "variable"),
    [
        ("micromoteur", "x_dot", "alpha"),
        ("micromoteur", "x_ddot", "alpha"),
        ("triade", "gamma", "alpha"),
        ("jansen", "OF.y0", "theta"),
        ("cam", "Cm", "theta"),
    ],
)
def test_every_extremum_of_a_fine_sweep_is_found_and_meets_the_condition(name, formula, variable):
    found = extrema(name, formula, f"{variable}=0.01:6.2")
    mechanism = mechsolve.load(exercise(name))
    grid = np.linspace(0.01, 6.2, 20001)
    values = mechanism.value(formula, {variable: grid})
    turns = [0, *(np.flatnonzero(np.diff(np.sign(np.diff(values)))) + 1), -1]
    assert listed(found, "at") == pytest.approx(grid[turns], abs=4e-4)
    assert found["max"]["value"] >= values.max() - 1e-13 * abs(values.max())
    assert found["min"]["value"] <= values.min() + 1e-13 * abs(values.min())
    if found["condition"]:
        left = found["condition"].removesuffix(" = 0")
        size = np.abs(mechanism.value(left, {variable: grid[::100]})).max()
        there = mechanism.value(left, {variable: np.array(listed(found, "at")[1:-1])})
        assert np.abs(there).max() < 1e-8 * size


@pytest.mark.parametrize(
    ("formula", "vary", "places", "values"),
    [
        ("(alpha - 1)^3", "3:0", [0, 3], [-1, 8]),
        ("(alpha - 1)^4", "0:3", [0, 1, 3], [1, 0, 16]),
        ("abs(alpha - 1)", "0:3.1", [0, 1, 3.1], [1, 0, 2.1]),
        ("sqrt(abs(alpha - 1))", "0:5", [0, 1, 5], [1, 0, 2]),
        ("(alpha - 0.0001)^2", "0:3", [0, 0.0001, 3], [1e-8, 0, 2.9999**2]),
        ("1000 + cos(alpha)", "-1:1.5", [-1, 0, 1.5], 1000 + np.cos([-1, 0, 1.5])),
        ("sin(40*alpha)", "0:360deg", (np.arange(80) + 0.5) * pi / 40, [1, -1] * 40),
    ],
)
def test_ends_cusps_and_flat_points(formula, vary, places, values):
    found = extrema("micromoteur", formula, f"alpha={vary}")
    assert listed(found, "at") == pytest.approx(places, abs=1e-8)
    assert listed(found, "value") == pytest.approx(values, abs=1e-7)


def test_a_plateau_is_one_extremum():
    found = extrema("micromoteur", "max(x, 30 mm)", "alpha=1:5")
    assert listed(found, "kind") == ["max", "min", "max"]
    assert found["min"]["value"] == exactly(0.03)


def test_rounding_on_a_dwell_makes_no_extrema():
    found = extrema("geneva", "beta_dot", "alpha=-180:180deg", "--at=alpha_dot=1")
    assert (found["min"]["value"], found["max"]["value"]) == exactly((-1, 0))
    assert len(found["local"]) <= 3


def test_rounding_on_a_constant_makes_no_extrema():
    assert len(extrema("parallelogramme", "beta", "alpha=0:360deg")["local"]) <= 2


@pytest.mark.parametrize(
    ("formula", "pole", "unbounded"),
    [
        ("1/(alpha - 1)^2", 1, ["max"]),
        ("tan(alpha)", pi / 2, ["max", "min"]),
        ("1/(alpha - 1)", 1, ["max", "min"]),
    ],
)
def test_a_pole_is_unbounded(formula, pole, unbounded):
    found = extrema("micromoteur", formula, "alpha=0:3")
    assert [key for key in ("max", "min") if found[key]["unbounded"]] == unbounded
    assert [found[key]["at"] for key in unbounded] == pytest.approx([pole] * len(unbounded))


def test_both_sides_of_a_jump_count():
    found = extrema("micromoteur", "atan2(sin(alpha), cos(alpha))", "alpha=0:6")
    assert (found["min"]["value"], found["max"]["value"]) == pytest.approx((-pi, pi))


def test_the_torque_under_a_trapezoid(tmp_path):
    motion = {"h": "trapezoid(300 mm, 0.1 m/s, 0.2 m/s^2)"}
    path = written(tmp_path, contents("jack") | {"inputs": ["t"], "motion": motion})
    lead = 0.005 / (2 * pi)
    holding, speeding = 80 * 9.81 * lead, (0.002 + 80 * lead**2) * 0.2 / lead
    torque = as_json("extrema", path, "C", "--vary", "t=0:3.5")
    assert torque["min"]["value"] == exactly(-holding - speeding)
    assert torque["max"]["value"] == exactly(-holding + speeding)
    power = as_json("extrema", path, "C*theta_dot", "--vary", "t=0:3.5")["max"]
    assert (power["value"], power["at"]) == pytest.approx(((holding + speeding) * 0.1 / lead, 0.5))


def test_what_is_out_of_reach_is_left_out_and_said():
    asked = ("x", "--vary", "alpha=-2:2", "--set", "L2=8mm")
    assert "out of reach" in run("extrema", "micromoteur", *asked).stderr
    found = as_json("extrema", "micromoteur", *asked)
    assert listed(found, "at") == pytest.approx([-asin(0.8), 0, asin(0.8)], abs=1e-8)
    assert listed(found, "value") == pytest.approx([0.006, 0.018, 0.006], rel=1e-6)


def test_a_speed_is_unbounded_at_a_limit_of_reach():
    found = extrema("micromoteur", "x_dot", "alpha=-2:2", "--set", "L2=8mm")
    assert found["max"]["unbounded"]
    assert found["min"]["unbounded"]


def test_extrema_over_a_parameter():
    found = extrema("micromoteur", "x", "L1=1mm:40mm", "--at", "alpha=30deg", "--set", "L2=21mm")
    assert (found["max"]["value"], found["max"]["at"]) == exactly((0.042, 0.021 * sqrt(3)))


@pytest.mark.parametrize(
    ("formula", "vary", "code"),
    [("OB", "alpha=0:1", 2), ("x", "alpha=1:1", 2), ("x", "beta=0:1", 2), ("x", "L2=1mm:2mm", 3)],
)
def test_extrema_that_do_not_exist(formula, vary, code):
    at = ["--at=alpha=1"] * (code == 3)
    outcome = run("extrema", "micromoteur", formula, "--vary", vary, *at)
    assert (outcome.code, outcome.stdout) == (code, "")


def test_the_longest_blade():
    found = solutions("eolienne", "L", f"max({TIP}) = 340 m/s", "--vary", "theta21=0:360deg")
    assert found == exactly([sqrt(340**2 / (YAW**2 + SPIN**2) - 10**2)])
    assert found == pytest.approx([47.3555], abs=5e-5)


def test_the_time_at_which_the_arm_is_folded():
    found = solutions("ericc3", "t", "theta21 = 90 deg", "--study", "constant_speed")
    assert found == pytest.approx([0.2], rel=1e-7)


def crank_angle(x):
    return acos((x**2 + 10**2 - 35**2) / (2 * 10 * x))


@pytest.mark.parametrize(
    ("where", "between", "roots"),
    [
        ("x = 35 mm", "0:360deg", [crank_angle(35), 2 * pi - crank_angle(35)]),
        ("x = 25 mm", "0:6", [pi]),
        ("x = 45 mm", "-1:7", [0, 2 * pi]),
        ("x = 25.000001 mm", "0:6", [crank_angle(25.000001), 2 * pi - crank_angle(25.000001)]),
        ("tan(alpha) = 1", "0:7", [pi / 4, 5 * pi / 4]),
        ("(alpha - 1)^3 = 0", "0:7", [1]),
        ("abs(alpha - 1) = 0", "0:7", [1]),
        ("sin(alpha) = 0", "0:180deg", [0, pi]),
        ("x_dot = 0", "-10:1000deg", [k * pi for k in range(6)]),
    ],
)
def test_simple_double_and_close_roots(where, between, roots):
    found = solutions("micromoteur", "alpha", where, "--between", between)
    assert found == pytest.approx(roots, abs=1e-8)


@pytest.mark.parametrize(
    "where", ["x = 24.999999 mm", "x = 1 m", "1/(alpha - 1) = 0", "sign(alpha - 1) = 0.5"]
)
def test_a_near_miss_a_pole_or_a_jump_is_no_root(where):
    outcome = run("solve", "micromoteur", "--for", "alpha", "--where", where)
    assert (outcome.code, outcome.stdout) == (3, "")
    assert "no solution" in outcome.stderr


def test_a_dwell_is_not_listed_point_by_point():
    outcome = run("solve", exercise("geneva"), "--for", "alpha", "--where", "beta = -30 deg")
    assert len(outcome.stdout.splitlines()) <= 4
    assert "300" in outcome.stdout + outcome.stderr


@pytest.mark.parametrize(
    ("name", "unknown", "where", "more", "roots"),
    [
        ("micromoteur", "L2", "x = 5 mm", "--at=alpha=90deg", [math.hypot(0.01, 0.005)]),
        ("maxpid", "gamma", "theta = 90 deg", "", [-25 * 2 * pi]),
        ("maxpid", "m", "Cm = -0.1 N.m", "", [0.1 * 2 * pi * 80 * 80 / (0.004 * 280 * 170 * 9.81)]),
        ("train_epicycloidal", "Z2", "theta3 = theta1/7", "--at=theta1=1", [50]),
        ("eolienne", "theta21_dot", "norm(V(D,2/1)) = 94", "--between=-9:9", [-2, 2]),
        ("portal", "Q", "F(0->1).x0 = 0", "", [1000 * 2 / 4]),
    ],
)
def test_roots_in_parameters_inputs_and_rates(name, unknown, where, more, roots):
    assert solutions(name, unknown, where, *more.split()) == exactly(roots)


@pytest.mark.parametrize(
    ("name", "unknown", "where", "vary", "roots"),
    [
        ("came", "e", "max(lambda) - min(lambda) = 30 mm", "theta=0:360deg", [0.015]),
        ("eolienne", "R", f"min({TIP}) = 1 m/s", "theta21=0:360deg", [94 - 1 / pi, 94 + 1 / pi]),
    ],
)
def test_a_requirement_over_a_whole_turn(name, unknown, where, vary, roots):
    assert solutions(name, unknown, where, "--vary", vary) == exactly(roots)


def test_the_pitch_that_a_motor_can_drive():
    found = solutions("maxpid", "p", "max(abs(Cm)) = 0.05 N.m", "--vary", "gamma=0:-5tr")
    assert exactly(0.05 * 2 * pi * 80 * 80 / (0.65 * 280 * 170 * 9.81)) in found


def test_the_cone_angle_for_a_given_swing():
    where = "max(beta) - min(beta) = 60 deg"
    ranges = "--vary=alpha=0:360deg", "--between=30:80deg"
    assert solutions("sinusmatic", "gamma", where, *ranges) == exactly([pi / 3])


def test_the_end_of_the_search_does_not_pass_for_a_limit():
    where = "lambda + H*sin(lambda/H) < 5 m"
    found = run("solve", "nacelle", "--for", "lambda", "--where", where).stdout
    assert found.splitlines()[1] == "this is only the end of the range that was searched"


def test_an_inequality_on_a_free_slide_covers_all_its_travel():
    for where, interval in (("OB.y0 < 5 m", [None, 7]), ("OB.y0 > 20 m", [37, None])):
        found = as_json("solve", "nacelle", "--for", "lambda", "--where", where)
        assert found["intervals"] == [pytest.approx(interval)]


def test_extrema_say_that_a_slide_goes_further(tmp_path):
    slide = {"type": "prismatic", "solids": [0, 1], "at": ["O", "A"], "axis": "x0", "distance": "u"}
    path = written(tmp_path, {"solids": [0, 1], "points": {"O": "origin"}, "joints": [slide]})
    assert "can go further" in run("extrema", path, "OA.x0").stderr


def test_a_root_of_an_absolute_value_has_the_signs_of_its_own_quadrant():
    found = as_json("solve", "nacelle", "--for", "theta", "--where", "abs(1/tan(theta)) = H/(1 m)")
    assert sorted(found["results"][2]["valid_when"]) == ["cos(theta) <= 0", "sin(theta) <= 0"]


def test_the_roots_of_an_equation_lie_in_the_turn_from_the_start():
    found = as_json("solve", "nacelle", "--for", "theta", "--where", "OB.y0 = 2 m")["solutions"]
    assert found == pytest.approx([np.pi - np.arcsin(1 / 8), 2 * np.pi + np.arcsin(1 / 8)])


def test_a_null_acceleration_of_a_free_coordinate_asks_for_its_equilibria():
    """A bead on a turning hoop rests at the bottom, at the top, and where cos θ = g/(R ω²)."""
    file = Path(__file__).parents[2] / "data/motion/bead_on_a_hoop.yaml"
    sizes = "--set=g=10", "--set=R=0.2", "--set=omega=10"
    found = as_json("solve", file, "--for", "theta", "--where", "theta_ddot = 0", *sizes)
    assert sorted(np.cos(found["solutions"])) == pytest.approx([-1, 0.5, 0.5, 1])


def test_the_acceleration_of_a_driven_coordinate_is_no_equation():
    found = run("solve", "rotor_equilibre", "--for", "m", "--where", "theta_ddot = 0")
    assert found.code == 3 and "is a given here" in found.stderr
