"""Inverse dynamics, against results derived on paper."""

from __future__ import annotations

import math

import numpy as np
import pytest

import mechsolve
from support.exercise_files import at_options, contents, exercise, expected, length, same
from support.running import as_json, run, written

approx = pytest.approx
pytestmark = pytest.mark.filterwarnings("ignore:not given")


def states(mechanism, name, count=7):
    """Around the start pose, with accelerations large enough to reverse a tooth force."""
    draw = np.random.default_rng(3)
    at = {}
    for variable in mechanism.inputs:
        at[variable] = mechanism.value(variable) + draw.uniform(-0.4, 0.4, count)
        at[f"{variable}_dot"] = draw.uniform(-3, 3, count)
        at[f"{variable}_ddot"] = draw.uniform(-3, 3, count) * (1000 if name == "reducer" else 1)
    return at


@pytest.mark.parametrize(("name", "quantity", "textbook"), expected())
def test_an_effort_has_the_textbooks_value_and_about_its_length(name, quantity, textbook):
    mechanism = mechsolve.load(exercise(name))
    same(mechanism, quantity, textbook, states(mechanism, name))
    formula = mechanism.formula(quantity).plain
    same(mechanism, formula, textbook, states(mechanism, name))
    assert length(formula) <= 1.5 * length(textbook), formula


@pytest.mark.parametrize("name", ["maxpid", "geneva", *sorted({n for n, *_ in expected()})])
def test_each_formula_that_dynamics_prints_has_the_value_beside_it(name):
    """The start poses are full of zero angles, where a false pole would show."""
    mechanism = mechsolve.load(exercise(name))
    at = {key: float(values[0]) for key, values in states(mechanism, name).items()}
    start = {key: value for key, value in at.items() if "_d" in key}
    results = as_json("dynamics", exercise(name), *at_options(at))["results"]
    known = [each for each in results if each["formula"] not in (None, "0")]
    assert known
    for each in known:
        got = mechanism.value(each["formula"], at)
        assert got == approx(np.array(each["value"]), rel=1e-9, abs=1e-9), each
        assert np.isfinite(mechanism.value(each["formula"], start)).all(), each


@pytest.mark.parametrize("name", ["press", "rocker", "cam", "epicyclic"])
def test_a_literal_effort_has_no_pole_at_a_quarter_turn(name):
    mechanism = mechsolve.load(exercise(name))
    (angle,) = mechanism.inputs
    at = {angle: np.arange(8) * math.pi / 4, f"{angle}_dot": 2.0, f"{angle}_ddot": 3.0}
    motor = contents(name)["joints"][0]["actuator"]
    for quantity in (motor, "F(0->1).x0", "F(0->1).y0", "F(1->2).x1"):
        same(mechanism, mechanism.formula(quantity).plain, quantity, at)


@pytest.mark.parametrize(
    ("name", "quantity", "by_virtual_power"),
    [
        ("cardan", "Cm", "(Cr + J*s_ddot)*cos(b)/(1 - (sin(b)*cos(e))^2)"),
        (
            "ball_ended_rod",
            "Cm*alpha_dot",
            "m/6*(2*A(A/0) + A(B/0)).V(A/0) + m/6*(2*A(B/0) + A(A/0) + 3*g*z0).V(B/0)",
        ),
        ("wheeled_robot", "Cl + Cr", "M*R*(R*(ql_ddot + qr_ddot)/2 - c*psi_dot^2)"),
        (
            "wheeled_robot",
            "(Cr - Cl)*w/R",
            "(J + M*c^2)*psi_ddot + M*c*psi_dot*R*(ql_dot + qr_dot)/2",
        ),
    ],
)
def test_spatial_loops_a_free_spin_and_rolling_wheels(name, quantity, by_virtual_power):
    mechanism = mechsolve.load(exercise(name))
    same(mechanism, quantity, by_virtual_power, states(mechanism, name))


def test_the_forearm_at_rest_and_swinging():
    rest = mechsolve.load("bras_2r", study="at_rest")
    weight = 9.81 * 0.25 * 0.6 * math.cos(math.pi / 6)
    assert rest.value("CB") == approx(weight)
    assert rest.value("F(1->2)") == approx([0, 9.81 * 1.1, 0])
    swinging = mechsolve.load("bras_2r", study="forearm_only")
    assert swinging.value("CB", {"phi": "30 deg"}) == approx(0.25**2 * (0.1 + 1 / 3) * 5 + weight)


def test_an_unreadable_formula_gives_way_to_the_number(tmp_path):
    file = contents("jansen")
    file["joints"][0]["actuator"] = "Cm"
    ends = {2: "AB", 3: "PD", 4: "AC", 5: "PC", 6: "DE", 7: "CF"}
    file["gravity"] = "-9.81*y0"
    file["masses"] = [{"solid": s, "mass": 0.1, "rod": list(rod)} for s, rod in ends.items()]
    path = written(tmp_path, file)
    shown = run("eval", path, "Cm").stdout
    assert f"Cm = {mechsolve.load(path).value('Cm'):.6g} N.m" in shown
    assert "no formula of readable size" in shown


@pytest.mark.parametrize(
    ("mass", "cause"),
    [
        ("mass: -2 kg, at: A", "negative"),
        ("mass: -m, rod: [O, A]", "negative"),
        ("mass: m, at: A, inertia: [1, 1, 3]", "impossible inertia"),
        ("mass: m, at: A, inertia: [0, 0, -1]", "impossible inertia"),
        ("mass: m, at: A, inertia: [1, 1, 1, 0.6, 0, 0]", "impossible inertia"),
        ("mass: m, at: A, inertia: [1, 1, 1, -0.3, -0.3, -0.3]", "impossible inertia"),
        ("mass: m, at: A, inertia: [1, 1, 1, 0.3, 0.3, 0.3]", None),
        ("mass: m, at: A, inertia: [0, 0, 0.3], about: O", "impossible inertia"),
        ("mass: m, at: A, inertia: [0, 0, 0.4], about: O", None),
        ("mass: m, at: A, inertia: [1, 2, 3]", None),
        ("mass: m, at: A, inertia: [1, 0, 1]", None),
        ("mass: L, at: A", "kg"),
        ("mass: m, at: A, inertia: [1, 1]", "inertia"),
    ],
)
def test_an_impossible_mass_is_refused_with_its_line(tmp_path, mass, cause):
    lines = exercise("pendulum").read_text(encoding="utf-8").splitlines()
    row = next(index for index, line in enumerate(lines) if line.startswith("masses"))
    lines[row] = f"masses: [{{solid: 1, {mass}}}]"
    outcome = run("dynamics", written(tmp_path, "\n".join(lines)))
    assert outcome.code == (2 if cause else 0), outcome.stderr
    if cause:
        assert f"mechanism.yaml:{row + 1}:" in outcome.stderr
        assert cause in outcome.stderr
