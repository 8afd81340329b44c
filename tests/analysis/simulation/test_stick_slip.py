"""Dry friction in a simulation, against the piecewise solutions of the course."""

import math

import numpy as np
import pytest

from support.simulating import simulated, slider

ROUGH = {"more": "gravity: -g*y0", "joint": ", friction: 0.25"}  # 5 N at most


def rough_slider(way, force, start=""):
    if way == "sign":
        return slider(f"({force} - 5*sign(x_dot))*x0", start)
    return slider(f"({force})*x0", f"{ROUGH['more']}\n{start}", ROUGH["joint"])


@pytest.mark.parametrize("way", ["sign", "joint"])
def test_an_oscillator_loses_the_same_each_swing_then_sticks(tmp_path, way):
    text = rough_slider(way, "-k*x", "start: {x: 0.75}")
    table, said = simulated(tmp_path, text, 1.2 * math.pi, "x", "x_dot", steps=7)
    assert table["x"] == pytest.approx([0.75, -0.55, 0.35, -0.15, -0.05, -0.05, -0.05], abs=1e-8)
    assert table["x_dot"][-1] == 0
    assert not said


@pytest.mark.parametrize(("way", "held"), [("sign", "-5*sign(x_dot)"), ("joint", "F(0->1).x0")])
def test_it_sticks_slips_and_sticks_again(tmp_path, way, held):
    text = rough_slider(way, "10*t*step(1 - t)")
    table, _ = simulated(tmp_path, text, 2, "x_dot", held, steps=41)
    t, (speed, friction) = table["t"], list(table.values())[1:3]
    expected = np.where(t <= 1, 2.5 * np.maximum(t - 0.5, 0) ** 2, np.maximum(3.125 - 2.5 * t, 0))
    assert speed == pytest.approx(expected, abs=1e-8)
    assert friction[[4, 15, 22, 30]] == pytest.approx([-2, -5, -5, 0], abs=1e-8)


@pytest.mark.parametrize("way", ["sign", "joint"])
def test_the_time_to_stop(tmp_path, way):
    text = rough_slider(way, "0", "start: {x_dot: 3}")
    table, _ = simulated(tmp_path, text, 10, "x", options=("--stop", "x_dot = 0"))
    assert (table["t"][-1], table["x"][-1]) == pytest.approx((1.2, 1.8), abs=1e-12)


def test_a_block_on_a_block_slips_only_past_its_grip(tmp_path):
    text = """
parameters: {g: 10 m/s^2}
plane: z0
solids: [0, 1, 2]
points: {O: origin}
joints:
  - {type: prismatic, solids: [0, 1], at: [O, A], axis: x0, distance: x, friction: 0.1}
  - {type: prismatic, solids: [1, 2], at: [A, B], axis: x0, distance: u, friction: 0.3}
gravity: -g*y0
masses: [{solid: 1, mass: 3, at: A}, {solid: 2, mass: 1, at: B}]
loads: [{solid: 1, at: A, force: 4*t*x0}]
"""
    table, _ = simulated(tmp_path, text, 6, "x_ddot", "u_ddot", steps=12)
    t = table["t"]
    assert table["x_ddot"] == pytest.approx(np.where(t < 4, np.maximum(t - 1, 0), (4 * t - 7) / 3))
    assert table["u_ddot"] == pytest.approx(np.where(t < 4, 0, 3 - (4 * t - 7) / 3))


JACK = """
parameters: {p: 4 mm, r: 10 mm, f: 0.12, M: 500 kg, g: 10 m/s^2, J: 0.01 kg.m^2}
solids: [0, 1, 2]
points: {O: origin}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C}
  - {type: hélicoïdale, solids: [1, 2], at: [O, A], axis: z0, pitch: p, hand: left,
     friction: f, radius: r}
  - {type: glissière, solids: [0, 2], at: [O, A], axis: z0, distance: h}
gravity: -g*z0
masses: [{solid: 1, inertia: J}, {solid: 2, mass: M, at: A}]
"""


@pytest.mark.parametrize(("torque", "way"), [(12, 1), (9.2, 0), (0, 0), (-2.7, 0), (-4, -1)])
def test_a_screw_jack_rises_holds_or_is_driven_down(tmp_path, torque, way):
    table, said = simulated(
        tmp_path, JACK, 0.5, "theta", steps=2, options=("--effort", f"C={torque}")
    )
    lead = 0.004 / math.tau
    arm = 0.01 * math.tan(math.atan(lead / 0.01) + way * math.atan(0.12))
    acceleration = abs(way) * (torque - 5000 * arm) / (0.01 + 500 * lead * arm)
    assert table["theta"][-1] == pytest.approx(acceleration / 8)
    assert not said


def test_a_lossy_reducer_drives_then_is_driven(tmp_path):
    text = """
solids: [0, 1, 2]
points: {O: origin, A: O + 0.08*x0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: a, actuator: C}
  - {type: pivot, solids: [0, 2], at: A, axis: z0, angle: b}
  - {type: gear, solids: [1, 2], teeth: [20, 60], efficiency: 0.8}
masses: [{solid: 1, inertia: 0.01}, {solid: 2, inertia: 0.9}]
efforts: {C: 1*sign(1 - t)}
"""
    table, said = simulated(tmp_path, text, 1.5, "a_ddot", steps=3)
    assert table["a_ddot"][1:] == pytest.approx([1 / (0.01 + 0.1 / 0.8), -1 / (0.01 + 0.1 * 0.8)])
    assert not said


BALL = """
parameters: {R: 0.1 m, g: 10 m/s^2}
solids: [0, 1]
points: {O: origin}
joints:
  - {type: ponctuelle, solids: [0, 1], at: [O, G], normal: z0, radius: R, distances: [x, y],
     friction: 0.2}
gravity: -g*z0
masses: [{solid: 1, mass: 1, at: G, inertia: [0.004, 0.004, 0.004]}]
"""


def test_a_billiard_ball_swerves_then_rolls(tmp_path):
    text = BALL + 'start: {x_dot: 2.1, "Omega(1/0).x0": 14}'
    table, said = simulated(tmp_path, text, 1, "x_dot", "y_dot", steps=6)
    slip = np.array([2.1, 1.4])
    share = np.minimum(table["t"] * 7 / np.linalg.norm(slip), 1) * 2 / 7
    assert table["x_dot"] == pytest.approx(2.1 - share * slip[0], abs=1e-7)
    assert table["y_dot"] == pytest.approx(-share * slip[1], abs=1e-7)
    assert not said


def test_a_contact_breaks_away_in_any_direction(tmp_path):
    # The ball rolls until 2/7 of the force passes its grip of 2 N.
    text = BALL + "loads: [{solid: 1, at: G, force: 7*t*(0.6*x0 + 0.8*y0)}]"
    table, _ = simulated(tmp_path, text, 1.3, "x_ddot", "y_ddot", steps=14)
    along = np.where(table["t"] < 1, 5 * table["t"], 7 * table["t"] - 2)
    assert table["x_ddot"] == pytest.approx(0.6 * along, abs=1e-6)
    assert table["y_ddot"] == pytest.approx(0.8 * along, abs=1e-6)


LADDER = """
parameters: {L: 2 m, g: 10 m/s^2, f: 0.3}
plane: z0
solids: [0, 1]
points: {O: origin, A: , B: A + L*y1}
joints:
  - {type: ponctuelle, solids: [0, 1], at: [O, A], normal: y0, friction: f}
  - {type: ponctuelle, solids: [0, 1], at: [O, B], normal: x0}
gravity: -g*y0
masses: [{solid: 1, mass: 10, rod: [A, B]}]
"""


@pytest.mark.parametrize("lean", [0.5, 0.6])
def test_a_ladder_holds_or_slips_with_a_normal_force_that_its_motion_changes(tmp_path, lean):
    text = LADDER + f"inputs: [OA.x0]\nstart: {{OA.x0: {2 * math.sin(lean)!r}, OB.y0: 1.7}}"
    table, said = simulated(
        tmp_path, text, 3, "A(A,1/0).x0", steps=2, options=("--stop", "OB.y0 = 0.1")
    )
    s, c = math.sin(lean), math.cos(lean)
    turning = max(0, 10 * (s - 0.6 * c) / (4 / 3 - 0.6 * s * c))
    assert table["A(A,1/0).x0"][0] == pytest.approx(2 * c * turning)
    assert ("the contact would part" in said) == (lean > 0.55)


def test_friction_on_an_open_normal_force_is_refused(tmp_path):
    second = "}, {type: prismatic, solids: [0, 1], at: [O, G], axis: x0"
    _, said = simulated(tmp_path, slider("9*x0", ROUGH["more"], ROUGH["joint"] + second), 1, code=3)
    assert "hyperstatism leaves" in said


def test_viscous_friction_is_in_the_balance(tmp_path):
    table, said = simulated(
        tmp_path, slider(more="start: {x_dot: 1}", joint=", viscous: 4"), 1, "x_dot"
    )
    assert table["x_dot"] == pytest.approx(np.exp(-2 * table["t"]))
    assert not said
