"""Masses as statements give them: one moment of inertia, a whole matrix, or no centre."""

import math

import pytest

from support.paper import close
from support.running import as_json, bundled, result, run, written

ARM = """\
parameters: {m: 2, a: 0.3, J: 0.5, g: 10}
solids: [0, 1]
points: {O: origin, G: O + a*x1}
joints: [{type: pivot, solids: [0, 1], at: O, axis: z0, angle: q, actuator: C}]
"""
SPINNING = ("--at", "q=0", "--at", "q_dot=2", "--at", "q_ddot=3")


def with_mass(tmp_path, keys, more=""):
    return written(tmp_path, f"{ARM}masses: [{{solid: 1, {keys}}}]\n{more}")


@pytest.mark.parametrize(
    ("keys", "moment"),
    [
        ("inertia: J", 0.5),
        ("inertia: J, mass: m", 0.5),
        ("inertia: J, mass: m, at: G", 0.5),
        ("inertia: J, mass: m, at: G, about: G", 0.5 + 2 * 0.09),
    ],
)
def test_one_moment_is_about_the_axis_of_the_pivot(tmp_path, keys, moment):
    path = with_mass(tmp_path, keys)
    found = as_json("eval", path, "C", "Ec(1/0)", *SPINNING)["results"]
    close([each["value"] for each in found], [3 * moment, 2 * moment])
    assert not any("G1" in each["formula"] for each in found)


def test_a_matrix_is_its_six_terms(tmp_path):
    path = with_mass(tmp_path, "inertia: [[3, -0.1, -0.2], [-0.1, 4, -0.3], [-0.2, -0.3, 5]]")
    close(result("eval", path, "sigma(O,1/0)", *SPINNING)["value"], [-0.4, -0.6, 10])


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("inertia: [[3, 1, 0], [0, 4, 0], [0, 0, 5]]", "has `1` facing `0`"),
        ("inertia: 0.1, mass: m, at: G", "a moment about the centre of mass is negative"),
    ],
)
def test_an_inertia_that_no_body_has_is_refused(tmp_path, keys, cause):
    assert cause in run("info", with_mass(tmp_path, keys)).stderr


def test_one_moment_of_a_connecting_rod_needs_its_point(tmp_path):
    masses = [{"solid": 2, "mass": 1, "inertia": 1}]
    outcome = run("info", written(tmp_path, bundled("micromoteur") | {"masses": masses}))
    assert "say where `1` is given" in outcome.stderr


def test_one_moment_gives_no_gyroscopic_torque(tmp_path):
    path = written(tmp_path, bundled("gyroscope") | {"masses": [{"solid": 3, "inertia": 2}]})
    outcome = run("eval", path, "Ec(3/0)")
    assert outcome.code == 2
    assert "about its other axes" in outcome.stderr


CRANK = """\
parameters: {r: 0.1, m: 2, g: 10}
solids: [0, 1, 2]
points: {O: origin, A: O + r*x1}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: q, actuator: C}
  - {type: glissière, solids: [0, 2], at: [O, B], axis: y0, distance: y}
  - {type: ponctuelle, solids: [2, 1], at: [B, A], normal: y0}
gravity: -g*y0
masses: [{solid: 2, mass: m}]
"""


def test_a_mass_that_slides_needs_no_centre(tmp_path):
    path = written(tmp_path, CRANK)
    torque = result("eval", path, "C", "--at", "q=0.5", "--at", "q_dot=3")
    close(torque["value"], 2 * (10 - 0.1 * 9 * math.sin(0.5)) * 0.1 * math.cos(0.5))
    assert result("eval", path, "Ec(2/0)")["formula"] == "m*y_dot^2/2"
    found = as_json("statics", path, "--at", "q=0")
    assert {"L02", "N02"} <= set(found["indeterminate"])
    assert "give its centre, `at`" in run("statics", path).stderr


@pytest.mark.parametrize("values", ["m: 2", "m: "])
@pytest.mark.parametrize(
    "asked",
    [
        "eval C",
        "eval Ec(1/0)",
        "eval Ep(1/0)",
        "statics",
        "dynamics --equivalent-inertia q",
        "verify C=0",
        "verify Ec(1/0)=0",
    ],
)
def test_what_depends_on_a_missing_centre_is_refused(tmp_path, asked, values):
    text = ARM.replace("m: 2", values) + "gravity: -g*y0\nmasses: [{solid: 1, mass: m}]"
    command, *rest = asked.split()
    outcome = run(command, written(tmp_path, text), *rest)
    assert outcome.code == 2
    assert "yaml:6: a result depends on where the mass of solid 1 is" in outcome.stderr


@pytest.mark.parametrize("asked", ["sweep --column C", "extrema C --vary q=0:1"])
def test_no_table_or_search_guesses_a_missing_centre(tmp_path, asked):
    command, *rest = asked.split()
    outcome = run(command, with_mass(tmp_path, "mass: m", "gravity: -g*y0"), *rest)
    assert outcome.code == 2
    assert "give its centre" in outcome.stderr
