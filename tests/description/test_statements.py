"""Whole exercises as their sheets state them, with the answers to their questions."""

import re
from math import atan, cos, pi, radians, sin, sqrt, tan

import numpy as np
import pytest

from support.running import as_json, run
from support.typed import TYPED, edited, values

G, HELIX = 9.81, atan(0.004 / (2 * pi * 0.009))
RAM = sqrt(0.6**2 + 0.3**2 - 2 * 0.6 * 0.3 * cos(pi / 3))


@pytest.mark.parametrize(
    ("name", "state", "answers"),
    [
        ("radial_pump", "theta=1 theta_dot=2", {"V(I,2/1).x0": 2 * (0.025 + 0.01 * sin(1))}),
        ("climbed_ladder", "", {"friction_needed": 45 / (90 * tan(radians(60)))}),
        ("dam", "", {"Fq(1).x": 1000 * G * 80 * 450, "Cq(O,1).z": 10}),
        # The jack is hyperstatic, which leaves a quotient of its settled efforts settled.
        ("jack", "theta_dot=-1", {"Q z'/(C θ')": tan(HELIX) / tan(HELIX + atan(0.12))}),
        ("labelled_carriage", "", {"mobility": 1, "hyperstatism": 7}),
    ],
)
def test_a_sheet_gets_its_numbers(name, state, answers):
    assert values(TYPED / f"{name}.yaml", answers, state) == pytest.approx([*answers.values()])


@pytest.mark.parametrize(
    ("name", "question", "shown"),
    [
        ("radial_pump", ["extrema", "λ"], "max − min = 0.02 m"),
        ("radial_pump", ["check"], "is taken through B"),
        ("climbed_ladder", ["statics"], "(L m/2 + M d)/(L (m + M) tan α)"),
        ("labelled_carriage", ["info"], "L3 (cylindrical)"),
        ("cylinder_on_slope", ["equations", "--kind", "motion", "--input", "x"], "= 2 g sin α"),
        ("cylinder_on_slope", ["dynamics"], "`simulate`"),
        ("toggle_clamp", ["equations", "--kind", "equilibrium", "--isolate", "arm"], "(clamping"),
    ],
)
def test_a_sheet_gets_its_words(name, question, shown):
    outcome = run(question[0], TYPED / f"{name}.yaml", *question[1:])
    assert shown in outcome.stdout + outcome.stderr


def test_a_multiple_of_g_is_no_mass():
    asked = ["--for", "ψ'", "--where", "norm(A(I,1/0)) = 9 g", "--between", "0:10"]
    found = as_json("solve", TYPED / "human_centrifuge.yaml", *asked)["solutions"]
    assert found == pytest.approx([sqrt(9 * G / 8)])


def test_a_drum_rolls_on_its_load(tmp_path):
    assert "write a law" in run("check", TYPED / "geared_winch.yaml").stderr
    path = edited(tmp_path, "geared_winch", ("ratio: k", "law: θt = k θm"))
    assert run("verify", path, "Cm = (Jm + k^2 (Jt + M R^2)) θm'' + M g R k").code == 0


def test_a_slot_goes_through_the_one_point_of_its_solid(tmp_path):
    assert "leave this definition out" in run("check", TYPED / "scissor_lift.yaml").stderr
    path = edited(tmp_path, "scissor_lift", ("  - OE = H y0\n", ""))
    assert values(path, ["E.y", "F"]) == pytest.approx([0.6, 5000 * RAM / 0.3])


def test_a_plane_that_two_points_could_place_is_refused(tmp_path):
    path = edited(tmp_path, "axial_pump", ("  OC: d x0", "  OC: d x0\n  OD: 2 d x0"))
    outcome = run("check", path)
    assert outcome.code == 2 and "name a point of that plane" in outcome.stderr


def test_a_force_on_a_solid_that_turns_needs_its_point(tmp_path):
    path = edited(tmp_path, "toggle_clamp", ("at: P, ", ""))
    assert "needs the point where it applies" in run("check", path).stderr


def test_a_drawing_in_inches_has_its_torque_and_short_decimals():
    def moment(lever, force):
        return lever[0] * force[1] - lever[1] * force[0]

    a, b, c = np.array([[0.375, 1.3125], [1.8125, 0.875], [2.75, 0.125]]) * 0.0254
    on_arm = (b - a) * 2.625 * 0.0254 * 200 * 4.4482216152605 / moment(a, b - a)
    path = TYPED / "toggle_clamp.yaml"
    assert values(path, ["T"]) == pytest.approx([moment(b - c, on_arm)])
    shown = run("eval", path, "T").stdout + run("law", path).stdout
    assert "arm_angle =" in shown and not re.search(r"[1-9][0-9]{8}", shown)


def test_exponents_in_a_list_have_no_decimals(tmp_path):
    matrix = "[[A, -F, -E], [-F, B, -D], [-E, -D, C]]"
    path = edited(tmp_path, "rotor", (matrix, "[5e-3,6e-3,7e-3]"))
    assert run("verify", path, "Iyy(O,1) = 0.006").code == 0
