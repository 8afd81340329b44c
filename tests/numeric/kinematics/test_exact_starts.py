"""Starts that must not be moved or refused: under imposed speeds, and of a folded kite."""

import math

import pytest

from support.running import as_json, run, written


def four_bar(sizes, more):
    return f"""
parameters: {{{sizes}, w: 10 rad/s}}
solids: [0, 1, 2, 3]
points: {{O: origin, C: O + d*x0, A: O + a*x1, B: [A + b*x2, C + c*x3]}}
joints:
  - {{type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}}
  - {{type: pivot, solids: [1, 2], at: A, axis: z0}}
  - {{type: pivot, solids: [2, 3], at: B, axis: z0}}
  - {{type: pivot, solids: [0, 3], at: C, axis: z0, angle: gamma}}
{more}
"""


CRANK = "a: 30 mm, b: 100 mm, c: 70 mm, d: 90 mm"
KITE = "a: 30 mm, b: 70 mm, c: 70 mm, d: 30 mm"


def value(path, name, at):
    rows = as_json("sweep", path, "--vary", at, "--steps", 2, "--column", name)["rows"]
    return rows[-1][1]


@pytest.mark.parametrize(
    ("speed", "angle"),
    [("w", 1.0), ("w*cos(alpha)", math.asin(math.tanh(1.0)))],
)
def test_an_imposed_speed_counts_from_the_start_exactly(tmp_path, speed, angle):
    more = f"constraints: [alpha_dot = {speed}]\nstart: {{alpha: 0, gamma: 60 deg}}"
    path = written(tmp_path, four_bar(CRANK, more))
    assert value(path, "alpha", "t=0:0.1") == pytest.approx(angle, abs=1e-7)


def test_initial_conditions_out_of_reach_are_told(tmp_path):
    more = "constraints: [alpha_dot = w*cos(alpha)]\nstart: {gamma: 60 deg, alpha: 0}"
    outcome = run("eval", written(tmp_path, four_bar(CRANK, more)), "gamma", "--at", "t=0")
    assert "`start` is out of reach, so the motion starts from gamma" in outcome.stderr


@pytest.mark.parametrize(("start", "side"), [("40 deg", 0), ("170 deg", 1)])
def test_a_kite_leaves_its_folded_pose(tmp_path, start, side):
    more = f"inputs: [alpha]\nstart: {{alpha: 0, gamma: {start}}}"
    lean = math.asin(30 / 70 * math.sin(0.25))  # B is on the bisector of AOC
    expected = 0.25 + (math.pi - lean if side else lean)
    path = written(tmp_path, four_bar(KITE, more))
    assert value(path, "gamma", "alpha=0:0.5") == pytest.approx(expected)


def test_the_spin_of_a_folded_kite_is_no_list_of_assemblies(tmp_path):
    path = written(tmp_path, four_bar(KITE, "inputs: [alpha]"))
    notes = run("sweep", path, "--vary", "alpha=0:1", "--steps", 2).stderr
    assert notes.count("picks") == 1
    assert "180 deg" in notes


def test_a_double_rhombus_leaves_its_flat_pose(tmp_path):
    linkage = """
parameters: {L: 1 m}
solids: [0, 1, 2, 3, 4, 5]
points:
  O: origin
  P: O + L*x0
  Q: P + L*x0
  A: O + L*x1
  B: [A + L*x2, P + L*x3]
  C: [B + L*x4, Q + L*x5]
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: q1}
  - {type: pivot, solids: [0, 3], at: P, axis: z0, angle: q3}
  - {type: pivot, solids: [0, 5], at: Q, axis: z0, angle: q5}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: q2, from: 0}
  - {type: pivot, solids: [3, 4], at: B, axis: z0, angle: q4, from: 0}
  - {type: pivot, solids: [2, 4], at: B, axis: z0}
  - {type: pivot, solids: [4, 5], at: C, axis: z0}
inputs: [q1]
start: {q1: 0, q2: 0, q3: 0, q4: 0, q5: 0}
"""
    assert value(written(tmp_path, linkage), "q5", "q1=0:-2") == pytest.approx(-2)
