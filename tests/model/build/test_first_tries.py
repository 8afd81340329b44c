"""What a statement's reader types first, and the message that leads from there to the fix."""

import math

import pytest

from support.running import as_json, result, run, written

PIVOT = "joints: [{type: pivot, solids: [0, 1], axis: (O, z0), angle: a}]\n"
TURNING_BASIS = "bases: {u: {from: 0, axis: z0, angle: θ}}\n" + PIVOT
ON_A_PLANE = "joints: [{type: planar, solids: [0, 1], at: [O, C], normal: z0, distances: [x, y]}]\n"
WINCH = """\
parameters: {J: 0.01, R: 0.1, M: 100, alpha: 30 deg, f: 0.2, g: 9.81}
solids: [0, 1, 2]
bases: {p: {from: 0, axis: z0, angle: alpha}}
points: [OG = x xp]
joints:
  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: theta, actuator: C}
  - {type: prismatic, solids: [0, 2], axis: xp, distance: x, friction: f}
  - {type: coupling, solids: [1, 2], law: x = R theta}
gravity: -g y0
masses: [{solid: 1, inertia: J}, {solid: 2, mass: M, at: G}]
"""


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("parameters: {L: 3*k}\n" + PIVOT, "unknown name `k`: list it under `parameters`"),
        (
            "parameters: [L]\n" + PIVOT.replace("}]", "}, {type: coupling, law: a = k L}]"),
            "unknown name `k`: list it under `parameters`",
        ),
        ("parameters: [L]\npoints: [OA = λ x1]\n" + PIVOT, "leave this definition out"),
        ("parameters: [L]\n" + TURNING_BASIS, "add a solid with no mass"),
        (
            "points: [OC = x x0 + y y0 + R z0]\n" + ON_A_PLANE,
            "add the point `O1: O + R*z0`, and write `at: [O1, C]`",
        ),
        (PIVOT.replace("}]", "}, {type: ressort, stiffness: k}]"), "a spring goes under `loads`"),
        (PIVOT.replace("}]", "}, {type: damper}]"), "`viscous: c`"),
        (PIVOT.replace("}]", "}, {type: roue et vis sans fin}]"), "are a coupling"),
        (ON_A_PLANE, "give coordinates by letters"),
        (
            "points: {O: origin}\n" + ON_A_PLANE.replace("}]", ", actuator: F}]"),
            "`{type: ram, solids: [0, 1], at: [P, Q], actuator: F}`",
        ),
    ],
)
def test_a_refusal_says_what_to_write(text, advice, tmp_path):
    found = run("info", written(tmp_path, "solids: [0, 1]\n" + text))
    assert found.code == 2 and advice in found.stderr


def test_an_angle_that_looks_like_a_variable_is_not_frozen_in_silence(tmp_path):
    text = "solids: [0, 1]\n" + TURNING_BASIS
    assert "is fixed in its solid" in run("info", written(tmp_path, text)).stderr
    assert "is fixed" not in run("info", written(tmp_path, text.replace("θ", "α"))).stderr


def test_a_platform_that_cannot_be_assembled_is_named():
    found = run("eval", "stewart", "mobility", "--set", "R=640mm")
    assert found.code == 3 and "can't be assembled" in found.stderr and "`1`" not in found.stderr


def test_a_winch_pulls_a_rough_slide_through_a_coupling(tmp_path):
    path = written(tmp_path, WINCH)
    torque = 0.1 * 100 * 9.81 * (0.5 + 0.2 * math.cos(math.pi / 6))
    assert result("eval", path, "C", "--at", "theta_dot=1")["value"] == pytest.approx(torque)
    motion = run("equations", path, "--kind", "motion")
    assert "[f cos(α) sign(θ̇) + sin α]" in motion.stdout and "no side force" in motion.stderr
    # Where it pulls is still unknown.
    assert run("eval", path, "N02", "--at", "theta_dot=1").code == 3


def test_the_angle_of_two_vectors():
    formulas = ["angle(x0, x2)", "angle(x0, x2 + z0, 3*z0)", "angle(x0, x2, -z0)"]
    found = as_json("eval", "robot_2r", *formulas, "--at", "theta1=-2", "--at", "theta2=-0.5")
    assert [each["value"] for each in found["results"]] == pytest.approx([2.5, -2.5, 2.5])
    assert "takes two vectors" in run("eval", "robot_2r", "angle(x0, L1)").stderr
