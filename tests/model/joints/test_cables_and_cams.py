"""Cables over pulleys and cams by their lift law, against statics and geometry done on paper."""

import math

import numpy as np
import pytest

import mechsolve
from support.paper import close, law_value
from support.running import as_json, result, run, written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")

CRANE = """\
parameters: {h: 3, a: 2, l: 4, L: 7, P: 1000}
solids: [0, 1, 2]
points: {O: origin, K: O + h*y0, A: O + a*x1, G: O + l*x1}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: q}
  - {type: glissière, solids: [0, 2], at: [K, B], axis: -x0, distance: u, actuator: F}
  - {type: câble, solids: [1, 2], at: [A, B], through: [K], length: L}
start: {q: 0.3, u: 4}
loads: [{solid: 1, at: G, force: -P*y0}]
"""


def test_a_cable_over_a_fixed_pulley(tmp_path):
    path, span = written(tmp_path, CRANE), math.sqrt(13 - 12 * math.sin(0.3))
    values = {"h": 3, "a": 2, "L": 7}
    close(law_value(result("law", path), values | {"q": 0.3}), 7 - span)
    back = result("law", path, "--input", "u", "--output", "q")
    close(law_value(back, values | {"u": 7 - span}), 0.3)
    found = {each["name"]: each["value"] for each in as_json("statics", path)["results"]}
    close([found["F"], found["T12"]], [4000 * span / 6] * 2)
    pull = 4000 / 6 * np.array([2 * math.cos(0.3) - span, 2 * math.sin(0.3) - 3, 0])
    close(found["F_K"], pull)


HOIST = """\
parameters: {d: 1, L: 6, P: 100}
solids: [0, 1, 2]
points: {O: origin, K: O + d*x0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, M], axis: -y0, distance: a}
  - {type: glissière, solids: [0, 2], at: [O, B], axis: x0, distance: b, actuator: F}
  - {type: cable, solids: [0, 2], at: [K, B], through: [M, O], length: L}
start: {a: 1.5, b: 2}
loads: [{solid: 1, at: M, force: -P*y0}]
"""


def test_a_pulley_on_a_third_solid_bears_both_spans(tmp_path):
    path, span = written(tmp_path, HOIST), math.hypot(1, 1.5)
    tension = 100 / (1 + 1.5 / span)
    for text, expected in {"F": tension, "F(0->1).x0": -tension / span}.items():
        found = result("eval", path, text, "--at", "a=1.5")
        close(found["value"], expected)
        close(law_value(found, {"d": 1, "P": 100, "a": 1.5, "b": 4.5 - span}), expected)


@pytest.mark.parametrize(
    ("through", "cause"), [("[K, K]", "no direction from K to K"), ("[Q]", "unknown point `Q`")]
)
def test_a_bad_path_is_refused(tmp_path, through, cause):
    outcome = run("info", written(tmp_path, CRANE.replace("[K]", through)))
    assert outcome.code == 2
    assert cause in outcome.stderr


def test_a_lift_law_repeats_and_its_force_leans_by_the_pressure_angle():
    cam = mechsolve.load("came_a_galet")
    turns = {"theta": 0.6 + 2 * np.pi * np.array([-3, 0, 1, 40]), "theta_dot": 10}
    radius, slope = 0.045 - 0.005 * math.cos(1.2), 0.01 * math.sin(1.2)
    close(cam.value("lambda", turns), [radius] * 4)
    close(cam.value("(F(1->2).x0)/(F(1->2).y0)", turns), [-slope / radius] * 4)


ROCKER = """\
parameters: {d: 0.1, l: 0.08}
solids: [0, 1, 2]
points: {O: origin, B: O + d*x0, A: B - l*x2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: q, actuator: C}
  - {type: pivot, solids: [2, 0], at: B, axis: z0, angle: p}
  - {type: cam, solids: [1, 2], at: A, law: 2*p = 1 + 0.4*sin(q)}
loads: [{solid: 2, torque: 3*z0}]
"""


def test_the_force_on_a_rocker_is_normal_to_the_sliding(tmp_path):
    cam, state = mechsolve.load(written(tmp_path, ROCKER)), {"q": 0.7, "q_dot": 1}
    close(cam.value("C", state), 3 * 0.2 * math.cos(0.7))
    force, sliding = cam.value("F(1->2)", state), cam.value("V(A,2/1)", state)
    close(force @ sliding, 0)
    close(np.cross(cam.value("BA", state), force), [0, 0, -3])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("at: A, law", "at: O, law", "one point of the follower"), ("2*p =", "0 =", "two variables")],
)
def test_a_cam_that_is_none_is_refused(tmp_path, old, new, cause):
    assert cause in run("info", written(tmp_path, ROCKER.replace(old, new))).stderr


def test_a_counterweight_needs_no_start(tmp_path):
    slope = """\
parameters: {L: 3, g: 10}
solids: [0, 1, 2]
bases: {0': {from: 0, axis: z, angle: 30°}}
points: {O: origin}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: -x0', distance: x, actuator: F}
  - {type: glissière, solids: [0, 2], at: [O, B], axis: -y, distance: y}
  - {type: câble, solids: [1, 2], at: [A, B], through: [O], length: L}
gravity: -g y
masses: [{solid: 1, mass: 10}, {solid: 2, mass: 4}]
"""
    force = result("eval", written(tmp_path, slope), "F", "--at", "x=1", "--at", "x_ddot=2")
    close(force["value"], 14 * 2 + 40 - 50)


def test_both_ends_of_a_cable_may_be_on_one_solid(tmp_path):
    lamp = """\
solids: [0, 1]
points: {O: origin, K: O + 3*x0, H: O - 3*x0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, M], axis: -y0, distance: a}
  - {type: cable, solids: [0, 0], at: [K, H], through: [M], length: 10}
loads: [{solid: 1, at: M, force: -80*y0}]
"""
    close(result("eval", written(tmp_path, lamp), "T00")["value"], 50)
