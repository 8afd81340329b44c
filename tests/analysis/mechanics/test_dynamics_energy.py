"""Energy, equivalent inertia and motor sizing, against results derived on paper."""

from __future__ import annotations

import math
import re

import numpy as np
import pytest

import mechsolve
from support.exercise_files import at_options, contents, exercise, length, same
from support.running import columns, result, run, written

approx = pytest.approx
pytestmark = pytest.mark.filterwarnings("ignore:not given")


POTENTIALS = {
    "pendulum": ("C*theta_dot - c*theta_dot^2", "Ec(1/0) + k*theta^2/2 + m*g*OA.y0/2"),
    "press": ("C*alpha_dot", "Ec(1+3/0) + P*x"),
    "rocker": ("Cm*alpha_dot", "Ec(1+3/0) + Cr*gamma"),
    "cam": ("Cm*theta_dot", "Ec(2/0) + k*(lambda - l0)^2/2"),
    "jack": ("C*theta_dot", "Ec(1+2/0) + m*g*h"),
    "epicyclic": ("Cm*theta1_dot", "Ec(1+2+3/0) + Cr*theta3"),
    "hoist": ("Cm*theta1_dot", "Ec(1+2+3/0) + m*g*h"),
    "wheel_on_slope": ("Cm*theta_dot", "Ec(1+2/0) + (M + m)*g*x*sin(a)"),
    "geneva": ("Cm*alpha_dot", "Ec(2/0) - Cr*beta"),
}


def check_energy(folder, file, power, energy):
    (variable,) = file.get("inputs", ["theta"])
    law = f"({'100 mm' if variable == 'x' else '3 rad'})*(sin(w0*t) + (w0*t)^2/6)"
    file["parameters"]["w0"] = "1 rad/s"
    file = {key: value for key, value in file.items() if key not in ("expect", "studies")}
    mechanism = mechsolve.load(written(folder, file | {"inputs": ["t"], "motion": {variable: law}}))
    times, step = np.linspace(0.1, 4, 40), 1e-5
    after, before = (mechanism.value(energy, {"t": times + each}) for each in (step, -step))
    given = mechanism.sweep("t", 0.1, 4, steps=40, columns=[power])[power]
    assert np.abs(given).max() > 0
    assert (after - before) / (2 * step) == approx(given, abs=1e-6 * np.abs(given).max())


@pytest.mark.parametrize("name", POTENTIALS)
def test_motor_power_is_the_rate_of_change_of_energy(tmp_path, name):
    check_energy(tmp_path, contents(name), *POTENTIALS[name])


@pytest.mark.parametrize(
    ("name", "centres"),
    [
        ("jansen", {1: "A", 2: "B", 3: "D", 4: "C", 6: "E", 7: "F"}),
        ("triade", {2: "B", 3: "D", 4: "C"}),
        ("sinusmatic", {1: "B", 3: "C", 4: "C"}),
        ("maxpid", {1: "A", 2: "A", 3: "C", 4: "G"}),
        ("roues_de_friction", {1: "A", 2: "B"}),
    ],
)
def test_energy_is_kept_through_several_loops_and_in_space(tmp_path, name, centres):
    file = contents(name)
    (variable,) = file["inputs"]
    next(j for j in file["joints"] if j.get("angle") == variable)["actuator"] = "Cm"
    inertia = [4e-4, 5e-4, 6e-4, 1e-5, 2e-5, -3e-5]
    file["masses"] = [
        {"solid": solid, "mass": 0.5, "at": point, "inertia": inertia}
        for solid, point in centres.items()
    ]
    file |= {"gravity": "-2*y0", "loads": []}
    file["start"] = {k: v for k, v in file.get("start", {}).items() if not k.startswith(variable)}
    origin = next(iter(file["points"]))
    heights = " + ".join(f"vec({origin},{point}).y0" for point in centres.values())
    energy = f"Ec({'+'.join(map(str, centres))}/0) + (1 N)*({heights})"
    check_energy(tmp_path, file, f"Cm*{variable}_dot", energy)


def lift(folder, distance="300 mm"):
    motion = {"h": f"trapezoid({distance}, 0.1 m/s, 0.2 m/s^2)"}
    return written(folder, contents("jack") | {"inputs": ["t"], "motion": motion})


LEAD = 0.005 / math.tau
HOLDING, SPEEDING = 80 * 9.81 * LEAD, (0.002 + 80 * LEAD**2) * 0.2 / LEAD


def test_a_sweep_in_time_gives_what_sizes_the_motor(tmp_path):
    asked = [f"--column={each}" for each in ("C", "theta_dot", "C*theta_dot")]
    outcome = run("sweep", lift(tmp_path), "--steps", 7001, *asked)
    assert columns(outcome.stdout)["t"][-1] == approx(3.5)
    peaks = [float(each) for each in re.findall(r"peak (\S+)", outcome.stderr)]
    top = HOLDING + SPEEDING
    assert peaks == approx([top, 0.1 / LEAD, top * 0.1 / LEAD], rel=2e-3)
    rms = float(re.search(r"RMS (\S+)", outcome.stderr)[1])
    assert rms == approx(math.sqrt(HOLDING**2 + SPEEDING**2 / 3.5), rel=1e-3)


def test_a_plain_sweep_of_a_motion_has_the_torque(tmp_path):
    outcome = run("sweep", lift(tmp_path))
    assert np.abs(columns(outcome.stdout)["C"]).max() == approx(HOLDING + SPEEDING)
    assert "RMS" in outcome.stderr


def test_metres_in_a_trapezoid_are_not_the_mass_named_m(tmp_path):
    outcome = run("sweep", lift(tmp_path, "0.3 m"), "--column", "h")
    assert outcome.code == 2 or columns(outcome.stdout)["h"][-1] == approx(0.3)


@pytest.mark.parametrize(
    ("name", "variable", "at", "textbook"),
    [
        ("reducer", "theta1", {}, "J1 + J2*(R1/R2)^2"),
        ("reducer", "theta2", {}, "J2 + J1*(R2/R1)^2"),
        ("epicyclic", "theta1", {}, "J1 + R1^2/4*(m + J2/R2^2 + J3/(R1 + R2)^2)"),
        ("epicyclic", "theta3", {}, "J3 + (R1 + R2)^2*(m + J2/R2^2 + 4*J1/R1^2)"),
        ("jack", "theta", {}, "J + m*(p/(2*pi))^2"),
        ("jack", "h", {}, "m + J*(2*pi/p)^2"),
        ("hoist", "h", {}, "m + (Jb + Ja*(Rb/Ra)^2)/r^2"),
        ("wheel_on_slope", "x", {}, "M + m + J/R^2"),
        ("press", "alpha", {"alpha": 1}, "J + m*(r*sin(alpha - beta)/cos(beta))^2"),
        ("press", "x", {"alpha": -1}, "m + J*(cos(beta)/(r*sin(alpha - beta)))^2"),
        (
            "press",
            "beta",
            {"alpha": 2.5},
            "(l/cos(alpha))^2*(J*(cos(beta)/r)^2 + m*sin(alpha - beta)^2)",
        ),
        ("rocker", "alpha", {"alpha": 4}, "J1 + J3*(a*sin(alpha - beta)/(c*sin(gamma - beta)))^2"),
        ("rocker", "gamma", {"alpha": 2}, "J3 + J1*(c*sin(gamma - beta)/(a*sin(alpha - beta)))^2"),
        ("arm_2r", "q1", {"q2": 1}, "I1 + I2 + m1*c1^2 + m2*(l1^2 + c2^2 + 2*l1*c2*cos(q2))"),
    ],
)
def test_equivalent_inertia(name, variable, at, textbook):
    mechanism = mechsolve.load(exercise(name))
    found = result("dynamics", exercise(name), "--equivalent-inertia", variable, *at_options(at))
    assert found["value"] == approx(mechanism.value(textbook, at), rel=1e-10)
    assert found["unit"] == ("kg" if variable in ("h", "x") else "kg.m^2")
    same(mechanism, found["formula"], textbook, at)
    assert length(found["formula"]) <= 1.5 * length(textbook)


def test_an_equivalent_mass_keeps_its_formula_when_the_start_is_a_dead_centre():
    assert "J" in result("dynamics", exercise("press"), "--equivalent-inertia", "x")["formula"]
