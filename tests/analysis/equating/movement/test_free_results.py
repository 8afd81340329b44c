"""`eval --free`, against the results of the course."""

import math

import pytest

from support.running import as_json, result, run, written

SLOPE = """\
parameters: {R: 0.1, f: 0.1, m: 2, g: 9.81, alpha: 30 deg}
plane: z
solids: [0, 1]
points: [OI = x x0, IC = R y0]
joints: [{type: rolling, solids: [0, 1], at: I, angle: theta, friction: f}]
gravity: g (sin(alpha) x0 - cos(alpha) y0)
masses: [{solid: 1, mass: m, at: C, inertia: m R^2/2}]
"""
CART = """\
parameters: {M: 2, m: 0.5, L: 0.8, g: 9.81}
plane: z
solids: [0, 1, 2]
points: [OA = x x0, AG = -L y2]
joints:
  - {type: prismatic, solids: [0, 1], axis: x0, distance: x, actuator: F}
  - {type: pivot, solids: [1, 2], at: A, angle: theta}
gravity: -g y0
masses: [{solid: 1, mass: M, at: A}, {solid: 2, mass: m, at: G}]
"""


def test_the_friction_that_a_cylinder_needs_to_roll_down(tmp_path):
    found = run("eval", written(tmp_path, SLOPE), "friction_needed", "--free")
    assert "friction_needed = tan(α)/3\n                = 0.19245\n" in found.stdout
    assert "θ̈" not in found.stdout and "friction does not hold" in found.stderr


def test_a_pendulum_on_a_cart_that_is_pushed(tmp_path):
    state = ["--at", "theta=0.4", "--at", "theta_dot=2", "--free", "--effort", "F=3"]
    found = as_json("eval", written(tmp_path, CART), "x_ddot", "F(2->1).x0", "F", *state)
    sine, cosine = math.sin(0.4), math.cos(0.4)
    cart = (3 + 0.5 * sine * (0.8 * 4 + 9.81 * cosine)) / (2 + 0.5 * sine**2)
    assert [each["value"] for each in found["results"]] == pytest.approx([cart, 2 * cart - 3, 3])
    assert all("_ddot" not in each["formula"] for each in found["results"])


def test_an_effort_that_depends_on_the_state(tmp_path):
    state = ["--at", "x=0.1", "--free", "--effort", "F=-40*x"]
    assert result("eval", written(tmp_path, CART), "x_ddot", *state)["value"] == pytest.approx(-2)


@pytest.mark.parametrize(
    ("change", "options", "code", "cause"),
    [
        ("actuator: F", ["--free"], 2, "needs the effort of F"),
        ("actuator: F", ["--effort", "F=1"], 2, "give `--free` too"),
        ("name: rail", ["--free", "--at", "x_ddot=1"], 2, "follows from the efforts"),
        ("friction: 0.1", ["--free"], 3, "may stick or slide"),
    ],
)
def test_a_motion_that_the_loads_do_not_settle_is_refused(change, options, code, cause, tmp_path):
    found = run("eval", written(tmp_path, CART.replace("actuator: F", change)), "x_ddot", *options)
    assert found.code == code and cause in found.stderr
