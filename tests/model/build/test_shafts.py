"""A shaft on a ball and a sphere-cylinder, with its angle and its motor."""

import pytest

from support.running import run, written
from support.typed import values

SHAFT = """
parameters: {{a: 0.1 m, b: 0.3 m, e: 0.02 m, m: 5 kg, J: 0.4 kg.m^2}}
solids: [0, 1]
points: {points}
joints:
  - {{type: rotule, solids: {solids}, at: A{ball}}}
  - {{type: linéaire annulaire, solids: [0, 1], at: B, axis: z0{guide}}}
masses: [{{solid: 1, mass: m, at: G, inertia: [J, J, J]}}]
"""
CHAIN = "[AG = e x1 + a z1, GB = b z1 - e x1]"


def shaft(folder, points=CHAIN, ball="", guide="", solids="[0, 1]"):
    return written(folder, SHAFT.format(points=points, ball=ball, guide=guide, solids=solids))


@pytest.mark.parametrize(
    ("points", "ball", "guide"),
    [
        (CHAIN, ", angle: q, actuator: C", ""),
        ("[AD = a z0, DG = e x1, BD = -b z1]", ", angle: q", ", actuator: C"),
        ("{A: [0, 0, 0], G: [e, 0, a], B: [0, 0, a + b]}", ", actuator: C", ", angle: q"),
    ],
)
def test_the_motor_turns_the_shaft_and_the_bearings_share_its_load(points, ball, guide, tmp_path):
    asked = ["C", "F(A,0->1).x1", "F(B,0->1).x1", "F(B,0->1).y1", "hyperstatism"]
    found = values(shaft(tmp_path, points, ball, guide), asked, "q=0.7 q_dot=10 q_ddot=3")
    pull, push = -5 * 0.02 * 10**2, 5 * 0.02 * 3
    assert found == pytest.approx([(0.4 + 5 * 0.02**2) * 3, 0.75 * pull, pull / 4, push / 4, 0])


def test_a_motor_needs_no_named_angle(tmp_path):
    path = shaft(tmp_path, guide=", actuator: C")
    path.write_text(path.read_text("utf-8") + "loads: [{solid: 1, torque: 7 z0}]", "utf-8")
    assert values(path, ["C"]) == pytest.approx([-7])


@pytest.mark.parametrize(
    "changes",
    [
        {"points": "[AG = e x1 + a z1, GB = b z1 - e x0]"},
        {"points": "{A: [0, 0, 0], G: [e, 0, a], B: [e, 0, b]}"},
        {"solids": "[1, 0]"},
        {"guide": ", actuator: D"},
    ],
)
def test_a_motor_with_no_one_axis_or_sign_is_refused(changes, tmp_path):
    outcome = run("check", shaft(tmp_path, ball=", actuator: C", **changes))
    assert outcome.code == 2 and "one `angle` and one `actuator`, if" in outcome.stderr


def test_another_mistake_is_not_blamed_on_the_shaft(tmp_path):
    path = shaft(tmp_path, ball=", angle: q")
    path.write_text(path.read_text("utf-8") + "gravity: -g y0", "utf-8")
    said = run("check", path).stderr
    assert "`g`" in said and "rotule" not in said
