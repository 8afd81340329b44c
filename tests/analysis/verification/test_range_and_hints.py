"""`verify` reaches distant phases, keeps time positive, and gives no hint by coincidence."""

import pytest

from support.running import as_json, run, written

SLIDE = """
parameters: {k: 1000 N/m, c: 2 m, a: 2 m/s^2, f: 5 N, m: 1 kg}
solids: [0, 1]
points: {O: origin, A: O + x*x0, K: O + 50 mm*y0}
joints: [{type: prismatic, solids: [0, 1], at: [O, A], axis: x0, distance: x, actuator: F}]
studies:
  ahead: {loads: [{solid: 1, at: A, force: "-k*max(x - c, 0)*x0"}]}
  behind: {loads: [{solid: 1, at: A, force: "-k*min(x + c, 0)*x0"}]}
  drag: {loads: [{solid: 1, at: A, force: -f*sign(x_dot)*x0}]}
  fall: {motion: {x: a*t^2/2}}
"""
GEARED_LEVER = """
parameters: {a: 50 mm, d: 30 mm, k: 3}
solids: [0, 1, 2, 3, 4]
points: {O: origin, C: O - d*y0, A: O + a*x1, K: C + 0.1*x0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: A, axis: z0}
  - {type: prismatic, solids: [3, 2], at: [C, A], axis: x3, distance: l}
  - {type: pivot, solids: [0, 3], at: C, axis: z0, angle: beta}
  - {type: pivot, solids: [0, 4], at: K, axis: z0, angle: delta}
  - {type: coupling, solids: [3, 4], law: delta = beta/k}
"""


@pytest.mark.parametrize("study", ["ahead", "behind"])
def test_a_distant_stop_is_reached(tmp_path, study):
    assert run("verify", written(tmp_path, SLIDE), "F = 0", "--study", study).code == 1


def test_a_sweep_that_ends_before_a_stop_says_so(tmp_path):
    outcome = run("sweep", written(tmp_path, SLIDE), "--study", "ahead", "--steps", 2)
    assert "a law or a load changes phase after that" in outcome.stderr


def test_no_claim_is_tested_before_the_motion_begins(tmp_path):
    found = as_json("verify", written(tmp_path, SLIDE), "x_dot = sqrt(2*a*x)", "--study", "fall")
    assert found["range"]["t"][0] >= 0


@pytest.mark.parametrize("masses", ["", "masses: [{solid: 1, mass: m, at: A}]"])
def test_inertia_is_not_blamed_for_a_forgotten_drag(tmp_path, masses):
    outcome = run("verify", written(tmp_path, SLIDE + masses), "F = 0", "--study", "drag")
    assert outcome.code == 1
    assert "inertia" not in outcome.stdout


def test_whole_turns_are_not_another_assembly(tmp_path):
    claim = "beta = atan2(d + a*sin(alpha), a*cos(alpha))"
    said = run("verify", written(tmp_path, GEARED_LEVER), claim).stdout
    assert "right up to whole turns, but a transmission counts them" in said
    assert "other assembly" not in said


ARM = """
parameters: {a: 0.4, b: 0.3}
solids: [0, 1, 2]
points: {O: origin, A: O + a*x1, B: A + b*x2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: q1}
  - {type: pivot, solids: [1, 2], at: A, axis: y1, angle: q2}
"""


def test_a_claim_is_not_refused_for_having_no_value_at_the_start_alone(tmp_path):
    assert run("verify", written(tmp_path, ARM), "OB.x1 = a - OB.z0/tan(q2)").code == 0


def test_a_value_outside_the_conditions_of_its_formula_says_so(tmp_path):
    asked = ["position", written(tmp_path, ARM), "--point=B", "--coordinates=cylindrical"]
    asked += ["--set=b=0.6", "--at=q1=1"]
    assert "not so at this state" in run(*asked, "--at=q2=3").stdout
    assert "not so at this state" not in run(*asked, "--at=q2=1").stdout


def test_a_pole_on_a_row_is_unbounded_on_both_sides(tmp_path):
    found = as_json("extrema", written(tmp_path, ARM), "tan(q1)", "--vary", "q1=0:180deg")
    assert found["min"]["value"] is None
    assert found["max"]["value"] is None


SCREW = """
parameters: {p: 2 mm, k: 5000 N/m, c: 30 m, v: 0.2 m/s, T: 30 s, P: 100 N, m: 20 kg}
solids: [0, 1, 2]
points: {O: origin}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: x0, angle: theta, actuator: C}
  - {type: helical, solids: [1, 2], at: [O, A], axis: x0, pitch: p}
  - {type: prismatic, solids: [0, 2], at: [O, A], axis: x0, distance: x}
"""


@pytest.mark.parametrize(
    ("motion", "force"),
    [("", "k*max(x - c, 0)"), ("motion: {x: v*t}", "P*step(mod(t, T) - 0.9*T)")],
)
def test_a_load_that_comes_late_behind_a_screw_is_reached(tmp_path, motion, force):
    text = f'{SCREW}{motion}\nloads: [{{solid: 2, at: A, force: "{force}*x0"}}]'
    assert run("verify", written(tmp_path, text), "C = 0").code == 1


def test_metres_beside_a_mass_named_m_are_not_added_to_a_distance(tmp_path):
    text = SCREW + "loads: [{solid: 2, at: A, force: -k*(x - 1.5 m)*x0}]"
    outcome = run("eval", written(tmp_path, text), "C")
    assert outcome.code == 2
    assert "`1.5 m` is read as a multiple of the parameter m" in outcome.stderr
