"""`verify` says what it knows and no more: its verdicts, its ranges, its hints, its corrections."""

import json
import math
import random
from pathlib import Path

import pytest

from support.running import run, written

FAULTS = Path(__file__).parents[2] / "data" / "faults"
SLIDER = "x = L1*cos(alpha) + sqrt(L2^2 - (L1*sin(alpha))^2)"


def verdict(*args):
    outcome = run("verify", *args, "--json")
    assert outcome.code in (0, 1), outcome.stderr
    return json.loads(outcome.stdout)


def reducer(ratio, start):
    return f"""
parameters: {{L: 300 mm, k: {ratio}}}
solids: [0, 1, 2]
points: {{O: origin, M: O + 55 mm*y0, A: O + L*x2}}
joints:
  - {{type: pivot, solids: [0, 1], at: M, axis: z0, angle: phi}}
  - {{type: pivot, solids: [0, 2], at: O, axis: z0, angle: theta}}
  - {{type: coupling, solids: [1, 2], law: theta = phi/k}}
start: {{phi: {start}}}
"""


def test_a_claim_that_fails_for_half_a_turn_behind_a_reducer():
    claim = "OA.x0 = L*sqrt(1 - sin(theta)^2)"
    found = verdict(FAULTS / "verify-blind-behind-reducer.yaml", claim)
    assert not found["holds"]
    assert found["left"] == pytest.approx(0.3 * math.cos(found["state"]["phi"] / 10))


@pytest.mark.parametrize("seed", range(6))
def test_a_narrow_fault_is_found_anywhere_behind_any_reducer(tmp_path, seed):
    draw = random.Random(seed).uniform
    path = written(tmp_path, reducer(round(10 ** draw(0.5, 4)), round(draw(-3, 3), 2)))
    bump = f"max(0, cos(theta - {draw(0, 6):.3f}) - 0.9995)"
    assert not verdict(path, f"OA.x0 = L*cos(theta) + L*{bump}")["holds"]
    assert verdict(path, "OA.x0 = L*cos(phi/k)")["holds"]


@pytest.mark.parametrize("distance", ["20 m", "20000 m"])
def test_the_ramps_of_a_long_move_are_sampled(distance):
    found = verdict(FAULTS / "verify-misses-ramps.yaml", "F = 0", "--set", f"D={distance}")
    assert not found["holds"]
    assert found["left"] == pytest.approx(100 if found["state"]["t"] < 0.25 else -100)


@pytest.mark.parametrize("load", ["step(t - 500 s)", "exp(-((t - 3.21 s)/(1 ms))^2)"])
@pytest.mark.parametrize("motion", ["", "motion: {x: 0.1*t}"])
def test_a_late_or_brief_load_is_sampled(tmp_path, load, motion):
    text = f"""
solids: [0, 1]
points: {{O: origin}}
joints: [{{type: prismatic, solids: [0, 1], at: [O, A], axis: x0, distance: x, actuator: F}}]
loads: [{{solid: 1, at: A, force: "-(10 + 5*{load})*x0"}}]
{motion}
"""
    assert not verdict(written(tmp_path, text), "F = 10")["holds"]


def test_no_hint_is_false():
    found = verdict(FAULTS / "verify-false-hints.yaml", "OB.x1 = abs(L1 + L2*cos(q2))")
    assert found["hints"] == ["right near the start, but not over the whole motion"]


def test_one_slip_is_blamed_and_not_every_term():
    claim = (
        "L2^2 = L3^2+L1^2+a^2+b^2-2*L3*L1*cos(γ3-γ1)+2*L3*(b*cos(γ3)+b*sin(γ3))"
        "-2*L1*(a*cos(γ1)+b*sin(γ1))"
    )
    found = verdict(FAULTS / "verify-blames-right-terms.yaml", claim)
    assert found["hints"] == ["it is right with a in place of one b"]


def test_a_correction_is_never_the_claim_itself():
    outcome = run("verify", "micromoteur", "x = 2*L1*cos(alpha)", "--set", "L2=10mm")
    assert outcome.code == 1
    assert "A right form" not in outcome.stdout
    assert "it is the law when L₂ = L₁" in outcome.stdout


def test_a_correction_keeps_its_conditions():
    assert "valid when" in run("verify", "micromoteur", "x = L2").stdout


def test_a_proof_says_what_it_leaves_to_the_samples():
    assert "keeps to this branch" in run("verify", "micromoteur", SLIDER).stdout
    found = verdict("micromoteur", "beta = -asin(L1*sin(alpha)/L2)")
    assert (found["method"], found["up_to_turns"]) == ("proved", True)
    assert run("verify", "micromoteur", "L2*sin(beta) = -L1*sin(alpha)").stdout == (
        "Right: proved by exact algebra.\n"
    )


def test_what_is_only_true_over_a_range_is_tested_and_gives_that_range():
    claim = "abs(x) = x"
    found = verdict("micromoteur", claim)
    assert (found["holds"], found["method"]) == (True, "tested")
    low, high = found["range"]["alpha"]
    assert high - low > 2 * math.tau
    assert "Range tested: α from" in run("verify", "micromoteur", claim).stdout


def test_a_parameter_that_is_exactly_zero_stays_so(tmp_path):
    text = """
parameters: {L: 1 m, e: 0 mm}
solids: [0, 1]
points: {O: origin, A: O + L*x1 + e*y1}
joints: [{type: pivot, solids: [0, 1], at: O, axis: z0, angle: q}]
expect: ["OA.x0 = L*cos(q)", "OA.x0 = L*cos(q) - e*sin(q)"]
"""
    path = written(tmp_path, text)
    assert run("check", path).code == 0
    assert run("check", path, "--set", "e=1mm").code == 1
    assert "only holds for e = 0" in run("verify", path, "OA.x0 = L*cos(q)").stdout
    assert not verdict(path, "OA.x0 = 1 m*cos(q)")["holds"]


@pytest.mark.parametrize(
    ("name", "claim", "holds"),
    [
        ("pendulum", "L*theta_ddot + g*cos(theta) = 0", True),
        ("pendulum", "theta_ddot = g/L*cos(theta)", False),
        ("pendulum", "F(0->1).x1 = m*(g*sin(theta) - L*theta_dot^2)", True),
        ("motor_and_flywheel", "J*theta_ddot = k*(U - k*theta_dot)/R", True),
        ("pendulum", "F(0->1).x1 = m*g*sin(theta)", False),
        ("motor_and_flywheel", "J*theta_ddot = k*U/R", False),
    ],
)
def test_an_equation_of_motion_is_judged_on_the_free_motion(name, claim, holds):
    found = verdict(FAULTS.parent / "dynamics" / f"{name}.yaml", claim)
    assert (found["holds"], found["method"], found["free_motion"]) == (holds, "tested", True)
