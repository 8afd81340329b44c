"""What equilibrium settles, how reactions are named and asked for, and plane problems."""

from pathlib import Path

import numpy as np
import pytest

from support.random_frames import random_frame
from support.running import as_json, result, run, written

DATA = Path(__file__).parents[2] / "data" / "efforts"
ROLLING_BEAM, ROTOR = DATA / "rolling_beam.yaml", DATA / "rotor.yaml"
BEAM = """
parameters: {L: 3 m, a: 1 m, P: 900 N, T: 100 N}
plane: z
solids: [0, 1]
points: {A: [0, 0], B: [L, 0], G: [a, 0]}
joints:
  - {type: pivot, solids: [0, 1], at: A}
  - {type: ponctuelle, solids: [0, 1], at: B, normal: y}
loads: [{solid: 1, at: G, force: -P*y + T*x}]
"""
PINNED_TWICE = BEAM.replace("ponctuelle", "pivot").replace(", normal: y", "")
SLIDER = """
parameters: {P: 1 N, T: 1 N}
solids: [0, 1]
points: {O: origin, A: }
joints: [{type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: x}]
loads: [{solid: 1, at: A, force: -P*y0 + T*x0}]
"""


def by_name(answer, key="value"):
    return {each["name"]: each[key] for each in answer["results"]}


@pytest.mark.parametrize("scale", [1, 1e-9, 1e9])
def test_a_freedom_that_no_load_moves_leaves_the_reactions_settled(scale):
    loads = "--set", f"P={1000 * scale}", "--set", f"T={100 * scale}"
    answer = as_json("statics", ROLLING_BEAM, *loads)
    assert answer["indeterminate"] == []
    found = [by_name(answer)[name] / scale for name in ("YA01", "YB01")]
    assert found == pytest.approx([2050 / 3, 950 / 3])


def test_without_loads_settled_efforts_are_zero():
    assert result("eval", "robot_2r", "F(0->1)")["value"] == [0, 0, 0]
    answer = as_json("statics", "bras_2r", "--set", "g=0")
    assert (answer["indeterminate"], by_name(answer)["CO"]) == ([], 0)


@pytest.mark.parametrize(("held", "free"), [("1e9", "1"), ("0", "1e-15")])
def test_a_small_load_that_nothing_holds_is_refused(tmp_path, held, free):
    outcome = run("statics", written(tmp_path, SLIDER), "--set", f"P={held}", "--set", f"T={free}")
    assert outcome.code == 3
    assert "make x increase" in outcome.stderr


@pytest.mark.parametrize(
    ("seed", "size", "load"),
    [(1, 1, 1), (2, 1e-4, 1e9), (3, 1e3, 1e-9), (5, 1e-4, 0)],
)
def test_random_frames_agree_with_plain_linear_algebra(tmp_path, seed, size, load):
    frame = random_frame(seed, plane=seed % 2, size=size, load=load)
    path = written(tmp_path, frame.file)
    for joint, expected in zip(as_json("statics", path)["joints"], frame.reactions, strict=True):
        found = np.array(joint["force"] + joint["moment"], dtype=float)  # NaN if indeterminate
        np.testing.assert_allclose(found, np.array(expected, dtype=float), rtol=1e-6)
    counts = as_json("info", path)
    assert (counts["mobility"], counts["hyperstatism"]) == (frame.mobility, frame.hyperstatism)


@pytest.mark.parametrize("formula", ["XA01", "max(XA01, 1 kN)", "XA01 + 1e12 N", "F(A,0->1)"])
def test_a_formula_of_a_hyperstatic_reaction_is_refused_even_with_no_load(tmp_path, formula):
    outcome = run("eval", written(tmp_path, PINNED_TWICE), formula, "--set", "P=0", "--set", "T=0")
    assert outcome.code == 3
    assert "hyperstatic of degree 1" in outcome.stderr


def test_a_settled_sum_of_hyperstatic_reactions_has_a_formula(tmp_path):
    found = result("eval", written(tmp_path, PINNED_TWICE), "XA01 + XB01")
    assert (found["formula"], found["value"]) == ("-T", pytest.approx(-100))


def test_reactions_are_along_the_basis_asked_for():
    answer = as_json("dynamics", ROTOR, "--basis", "1")
    assert answer["joints"][0]["force_names"] == ["X01", "Y01", "Z01"]
    formula = by_name(answer, "formula")["X01"]
    assert run("verify", ROTOR, f"{formula} = -Xe - m*a*theta_dot^2").code == 0
    assert result("eval", ROTOR, "X01", "--basis", "1")["formula"] == formula


def test_a_contact_force_is_given_in_a_basis_that_turns():
    shown = run("statics", DATA / "three_feet.yaml", "--basis", "2").stdout
    assert "F(P3,0→1)" in shown
    assert "ψ" not in shown


def test_a_reaction_is_named_after_its_own_point():
    values = by_name(as_json("statics", DATA / "car.yaml"))
    front = (10790 * 1 + 500 * 0.62) / 2.26
    assert [values["YA01"], values["YB01"]] == pytest.approx([front, 10790 - front])


def test_numbered_names_stay_in_json_beside_those_of_the_points():
    values = by_name(as_json("statics", DATA / "three_feet.yaml"))
    assert [values[n] for n in ("Z01", "Z01_2")] == [values[n] for n in ("ZP1_01", "ZP2_01")]


def test_the_working_isolates_a_frame_that_has_an_actuator():
    shown = run("statics", DATA / "three_feet.yaml", "--explain").stdout
    assert "Isolate 1, 2. The actions on it are:" in shown
    assert "The static moment theorem at P2, along y₀:" in shown


def test_the_working_lists_every_action_and_ends_on_what_was_asked():
    shown = run("eval", DATA / "motorcycle.yaml", "F(0->4).y0", "--explain").stdout
    working = shown.split("Result:")[0]
    assert "- rolling 0 -> 4 at B" in working.split("Isolate 4.")[1]
    assert working.strip().endswith("F(0→4) · y₀ = Y₀₄")


def test_the_action_of_one_joint_and_its_components_serve_in_formulas(tmp_path):
    path = written(tmp_path, BEAM)
    answer = as_json("eval", path, "F(A,0->1)", "M(A,B,0->1)", "2 YB01")
    force, moment, twice = by_name(answer).values()
    assert [*force, *moment, twice] == pytest.approx([-100, 600, 0, 0, 0, 900, 600])
    assert by_name(answer, "formula")["M(A,B,0->1)"] == "a*P*z0"
    assert run("verify", path, "YB01 = P*a/L").code == 0
    assert run("verify", path, "YA01 = P*a/L").code == 1
    assert "they are at: A, B" in run("eval", path, "F(G,0->1)").stderr


def test_a_load_cannot_use_a_reaction(tmp_path):
    outcome = run("statics", written(tmp_path, BEAM.replace("T*x", "YB01*x")))
    assert outcome.code == 2
    assert "`YB01` is a result" in outcome.stderr


def test_a_plane_problem_has_only_plane_unknowns_and_says_what_it_leaves_out(tmp_path):
    path = written(tmp_path, PINNED_TWICE.replace("T*x", "T*z"))
    assert result("eval", path, "hyperstatism")["value"] == 1
    assert "a load on 1 leaves the plane" in run("statics", path).stderr
    first = as_json("statics", path)["joints"][0]
    assert first["force_names"] + first["moment_names"] == ["XA01", "YA01", "0", "0", "0", "0"]


def test_a_literal_drawing_that_can_swing_is_solved_as_drawn(tmp_path):
    hanging = """
    parameters: {L: , P: }
    solids: [0, 1]
    points: {O: [0, 0], G: [0, -L]}
    joints: [{type: pivot, solids: [0, 1], at: O, axis: z}]
    loads: [{solid: 1, at: G, force: -P*y}]
    """
    assert by_name(as_json("statics", written(tmp_path, hanging)), "formula")["Y01"] == "P"
    assert run("statics", written(tmp_path, hanging.replace("-P*y", "P*x"))).code == 3


def test_both_actuators_of_a_cylindrical_joint_act(tmp_path):
    column = """
    parameters: {m: 2 kg, a: 0.3 m}
    solids: [0, 1]
    points: {O: origin, A: , G: A + a*x1}
    joints:
      - {type: pivot glissant, solids: [0, 1], at: [O, A], axis: z0, angle: q, distance: h,
         actuator: [F, C]}
    masses: [{solid: 1, mass: m, at: G}]
    """
    path = written(tmp_path, column)
    values = by_name(as_json("dynamics", path, "--at", "h_ddot=3", "--at", "q_ddot=5"))
    assert [values["F"], values["C"]] == pytest.approx([2 * 3, 2 * 0.3**2 * 5])
    assert "no `gravity`" in run("eval", path, "Ep(1/0)").stderr


def test_the_formulas_of_a_drawing_are_those_of_its_pose(tmp_path):
    lever = """
    parameters: {a: , b: , c: , d: , F: }
    plane: z
    solids: [0, 1, 2]
    points: {A: [0, 0], B: [a, b], C: [c, 0], D: [-d, 0]}
    joints:
      - {type: pivot, solids: [0, 1], at: A}
      - {type: biellette, solids: [1, 2], at: [B, C]}
      - {type: glissière, solids: [0, 2], at: C, axis: x, actuator: Q}
    loads: [{solid: 1, at: D, force: -F y}]
    """
    formula = result("statics", written(tmp_path, lever))["formula"]
    assert formula == "d*F*(c - a)/(b*c)"


@pytest.mark.parametrize(
    ("left_out", "joint"),
    [("no joint", "encastrement"), ("ponctuelle", "pivot"), ("pivot", "ponctuelle")],
)
def test_the_equivalent_joint_of_a_plane_problem_stays_in_the_plane(tmp_path, left_out, joint):
    kept = "\n".join(line for line in BEAM.splitlines() if left_out not in line)
    assert as_json("info", written(tmp_path, kept), "--between", 0, 1)["equivalent"] == joint


def test_a_formula_is_not_withheld_for_the_digits_lost_beside_a_dead_centre():
    assert result("eval", DATA.parent / "homework" / "table_elevatrice.yaml", "Y02")["formula"]


def test_a_reaction_is_divided_by_the_length_that_the_file_gives():
    text = run("statics", DATA / "car.yaml").stdout
    assert "YA₀₁ = (P + 0.62 Fair)/2.26" in text
    assert "YB₀₁ = (1.26 P − 0.62 Fair)/2.26" in text


def test_a_reaction_is_settled_in_the_poses_that_rolling_can_reach():
    # The frame stays level, so the wheel's bearing has no moment about the vertical to hold.
    outcome = run("eval", DATA / "motorcycle.yaml", "L14")
    assert (outcome.code, outcome.stdout.split()[:3]) == (0, ["L₁₄", "=", "0"])
    assert "assemblies" not in outcome.stderr
