"""Rates that `--at` sets to zero, and ratios of speeds at rest."""

import numpy as np
import pytest

from support.running import as_json, columns, result, run, written

ROTOR = """\
solids: [0, 1]
points: [OG = e x1]
joints: [{type: pivot, solids: [0, 1], axis: (O, z0), angle: theta, actuator: C}]
masses: [{solid: 1, mass: m, at: G}]
"""
CARDAN = """\
parameters: {alpha: 30 deg}
solids: [0, 1, 2]
bases: {0p: {from: 0, axis: z0, angle: alpha}}
joints:
  - {type: pivot, solids: [0, 1], axis: (O, x0), angle: a}
  - {type: pivot, solids: [0, 2], axis: (O, x0p), angle: b, from: 0p}
  - {type: cardan, solids: [1, 2], at: O, axes: [y1, z2]}
start: {b: 0}
"""
TRAIN = """\
parameters: {Z1: 20, Za: 40, Zb: 20, Z3: 80, e: 30 mm}
solids: [0, 1, 2, 3, 4]
points: [OA = e x4]
joints:
  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: a}
  - {type: pivot, solids: [0, 3], axis: (O, z0), angle: b}
  - {type: pivot, solids: [0, 4], axis: (O, z0), angle: c}
  - {type: pivot, solids: [4, 2], axis: (A, z0)}
  - {type: gear, solids: [1, 2], teeth: [Z1, Za]}
  - {type: ring gear, solids: [2, 3], teeth: [Zb, Z3]}
"""


@pytest.mark.parametrize(
    ("question", "line"),
    [
        (["acceleration", "--point", "G"], "With θ̈ = 0:\n    A(G,1/0) = −e θ̇² x₁\n"),
        (["eval", "F(0->1)"], "F(0→1) = −e m θ̇² x₁\n"),
        (["dynamics"], "C = 0\n"),
    ],
)
def test_a_constant_speed_shortens_a_formula_with_no_numbers(question, line, tmp_path):
    found = run(question[0], written(tmp_path, ROTOR), *question[1:], "--at", "theta_ddot=0")
    assert found.code == 0 and line in found.stdout


def test_the_formula_itself_stays_general(tmp_path):
    found = result("eval", written(tmp_path, ROTOR), "C", "--at", "theta_ddot=0")
    assert (found["formula"], found["with_null_rates"]) == ("e^2*m*theta_ddot", "0")


def test_a_state_still_needs_the_values(tmp_path):
    found = run("eval", written(tmp_path, ROTOR), "C", "--at", "theta_ddot=0", "--at", "theta=1")
    assert found.code == 2 and "no value for e, m" in found.stderr


def test_the_ratio_of_a_train_whose_ring_is_held(tmp_path):
    path = written(tmp_path, TRAIN)
    found = run("law", path, "--output", "c_dot/a_dot", "--at", "b_dot=0").stdout
    assert "= Z₁ Zb/(Z₁ Zb + Za Z₃)\n" in found and "= 0.111111" in found
    willis = result("eval", path, "(b_dot - c_dot)/(a_dot - c_dot)")
    assert willis["value"] == pytest.approx(-1 / 8)
    # With the ring free, it depends on both speeds.
    assert run("eval", path, "c_dot/a_dot").code == 3


def test_a_ratio_of_speeds_is_swept_and_searched_with_no_speed(tmp_path):
    path, cosine = written(tmp_path, CARDAN), np.cos(np.pi / 6)
    swept = run("sweep", path, "--column", "b_dot/a_dot", "--steps", 9)
    table = columns(swept.stdout)
    assert table["b_dot/a_dot"] == pytest.approx(cosine / (1 - np.cos(table["a"]) ** 2 / 4))
    assert "a_dot = 1" in swept.stderr
    assert as_json("extrema", path, "b_dot/a_dot")["min"]["value"] == pytest.approx(cosine)


def test_a_constraint_that_stops_a_variable_says_where(tmp_path):
    found = run("eval", written(tmp_path, ROTOR), "OG.x0", "--constraint", "theta_dot = 0")
    assert "theta stays at its start, which is 0" in found.stderr
