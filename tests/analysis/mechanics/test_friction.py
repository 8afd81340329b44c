"""Friction and efficiency, against the laws of the textbooks and the balance of power."""

import math
from pathlib import Path

import numpy as np
import pytest
import yaml

from support.running import as_json, bundled, columns, result, run, written

DATA = Path(__file__).parents[2] / "data" / "friction"
HELIX, CONE = math.atan(0.004 / (2 * math.pi * 0.01)), math.atan(0.12)


def file(name):
    return DATA / f"{name}.yaml"


def mapping(name):
    return yaml.safe_load(file(name).read_text(encoding="utf-8"))


def by_name(answer):
    return {each["name"]: each for each in answer["results"]}


def table(path, vary, formulas, *options):
    asked = [part for formula in formulas for part in ("--column", formula)]
    outcome = run("sweep", path, "--vary", vary, "--steps", 25, *asked, *options)
    assert outcome.code == 0, outcome.stderr
    found = columns(outcome.stdout)
    return [*found.values()][:-1], found["status"], outcome.stderr


def test_a_screw_jack_at_rest_has_its_range_and_is_self_locking():
    found = by_name(as_json("statics", file("screw_jack"), "--explain"))
    assert found["C"]["range"] == pytest.approx([50 * math.tan(HELIX + k * CONE) for k in (-1, 1)])
    assert found["C"]["self_locking"] and found["C"]["value"] is None
    assert found["C_max"]["formula"] == "r*W*tan(atan(p/(2*pi*r)) + atan(f))"
    assert found["C_max"]["valid_when"] == ["2*pi*r > p*f"]
    assert "angle of friction" in str(found["C_max"]["steps"])
    assert found["Z12"]["value"] == pytest.approx(5000)


@pytest.mark.parametrize("hand", ["left", "right"])
@pytest.mark.parametrize("load", [5000, -5000])
def test_a_thread_follows_its_law_for_each_hand_load_and_direction(tmp_path, hand, load):
    jack = mapping("screw_jack")
    jack["joints"][1]["hand"], jack["parameters"]["W"] = hand, load
    path, rise = written(tmp_path, jack), 1 if hand == "left" else -1
    (rate, torque), status, _ = table(path, "theta_dot=-1:1", ["C"])
    law = load * 0.01 * np.tan(rise * HELIX + np.sign(rate * load) * CONE)
    assert torque[rate != 0] == pytest.approx(law[rate != 0])
    assert list(status[rate == 0]) == ["stuck"]
    found = result("eval", path, "C", "--at", "theta_dot=-1")
    assert found["formula"] and "theta_dot < 0" in found["valid_when"]


def test_solve_and_verify_read_the_limits():
    found = result("solve", file("screw_jack"), "--for", "f", "--where", "C_min = 0")
    assert found["value"] == pytest.approx(math.tan(HELIX))
    law = "C = W*r*tan(atan(p/(2*pi*r)) + {}atan(f))"
    assert run("verify", file("screw_jack"), law.format("sign(theta_dot)*")).code == 0
    assert run("verify", file("screw_jack"), law.format("")).code == 1


def test_a_rate_under_start_sets_the_direction_of_expected_results(tmp_path):
    reducer = mapping("lossy_reducer") | {"start": {"theta1_dot": -1}}
    reducer["expect"] = ["Cm = eta*Cr*Z1/Z2", "Cm_max = Cr*Z1/(eta*Z2)"]
    assert run("check", written(tmp_path, reducer)).code == 0


@pytest.mark.parametrize(
    ("rate", "formula", "torque"), [(1, "Z1*Cr/(Z2*eta)", 100 / 9), (-1, "Z1*eta*Cr/Z2", 9)]
)
def test_a_reducer_loses_power_whichever_way_it_flows(rate, formula, torque):
    found = by_name(as_json("statics", file("lossy_reducer"), "--at", f"theta1_dot={rate}"))
    assert (found["Cm"]["formula"], found["Cm"]["value"]) == (formula, pytest.approx(torque))
    assert found["Ploss(1->2)"]["value"] == pytest.approx(abs(torque - 10))


@pytest.mark.parametrize(
    "joint",
    [
        {"type": "courroie", "radii": ["10 mm", "30 mm"], "crossed": True},
        {"type": "couplage", "law": "theta2 = -theta1/3"},
        {"type": "engrenage", "solids": [2, 1], "teeth": [60, 20]},
    ],
)
def test_each_transmission_has_the_same_losses(tmp_path, joint):
    reducer = mapping("lossy_reducer")
    reducer["joints"][2] = {"solids": [1, 2], "efficiency": "eta"} | joint
    found = as_json("eval", written(tmp_path, reducer), "Cm_min", "Cm_max")["results"]
    assert [each["value"] for each in found] == pytest.approx([9, 100 / 9])


def test_a_screw_with_an_efficiency(tmp_path):
    jack = mapping("screw_jack")
    del jack["joints"][1]["friction"], jack["joints"][1]["radius"]
    jack["joints"][1]["efficiency"] = 0.8
    perfect = 5000 * 0.004 / (2 * math.pi)
    found = result("statics", written(tmp_path, jack))
    assert found["range"] == pytest.approx([perfect * 0.8, perfect / 0.8])
    assert not found["self_locking"]


def test_the_efficiency_of_an_epicyclic_train_is_counted_in_its_carrier():
    found = as_json("eval", file("planetary"), "Cm_min", "Cm_max")["results"]
    basic = 0.97**2
    assert [each["value"] for each in found] == pytest.approx(
        [50 / (1 + 4 / basic), 50 / (1 + 4 * basic)]
    )
    assert found[1]["formula"] == "Z1*Cr/(Z1 + Z0*eta^2)"


def test_the_direction_of_the_power_is_found_row_by_row():
    (gain, torque), _, _ = table(file("rack"), "theta_ddot=-900:100", ["C"], "--at", "theta_dot=5")
    perfect = 20 * 0.03 * (9.81 + 0.03 * gain)
    assert (perfect < 0).any() and (perfect > 0).any()
    assert torque == pytest.approx(np.where(perfect > 0, perfect / 0.8, perfect * 0.8))


def test_friction_that_changes_its_normal_force_keeps_the_balance_of_power():
    asked = ["C", "beta", "x_dot", "x_ddot", "Ploss(0->3)", "Ploss(0->1)"]
    found, status, _ = table(file("slider_crank"), "theta=0:360deg", asked, "--at", "theta_dot=50")
    _, torque, beta, speed, gain, dry, viscous = found
    assert set(status) == {"ok"}
    pushed = 800 + 0.6 * gain
    assert torque * 50 == pytest.approx(pushed * speed + dry + viscous)
    thrust = pushed / (np.cos(beta) - 0.15 * np.sign(speed) * np.abs(np.sin(beta)))
    assert dry == pytest.approx(0.15 * np.abs(thrust * np.sin(beta) * speed), abs=1e-9)
    assert viscous == pytest.approx(np.full(25, 0.02 * 50**2))


def test_friction_on_a_force_that_hyperstatism_leaves_open_has_no_answer(tmp_path):
    spatial = mapping("slider_crank")
    del spatial["plane"]
    for joint in spatial["joints"][:3]:
        joint["axis"] = "z0"
    outcome = run("statics", written(tmp_path, spatial), "--at", "theta_dot=1")
    assert outcome.code == 3 and "the friction in the glissière" in outcome.stderr


def test_a_journal_and_a_ring_add_their_torques():
    found = result("eval", file("lever"), "C", "--at", "theta_dot=-2")
    ring = 2 / 3 * (0.02**3 - 0.012**3) / (0.02**2 - 0.012**2)
    assert found["value"] == pytest.approx(60 - 0.1 * (0.01 * 200 + ring * 500))
    assert "sign(theta_dot)" in result("eval", file("lever"), "C")["formula"]


def test_journals_bear_the_whole_force_of_the_teeth(tmp_path):
    reducer = mapping("lossy_reducer")
    del reducer["joints"][2]["efficiency"]
    for joint in reducer["joints"][:2]:
        joint |= {"friction": 0.1, "radius": "8 mm"}
    found = result("eval", written(tmp_path, reducer), "Cm", "--at", "theta1_dot=1")
    circle, lean = 0.1 * 0.008, math.cos(math.radians(20))
    assert found["value"] == pytest.approx(30 * (0.02 * lean + circle) / (0.06 * lean - circle))
    assert found["formula"]


def test_a_cylinder_that_slides_and_turns_shares_one_friction_force(tmp_path):
    shaft = mapping("lever")
    shaft["points"] = {"O": "origin"}
    shaft["joints"][0] |= {"type": "pivot glissant", "at": ["O", "A"], "distance": "u"}
    shaft["joints"][0] |= {"actuator": ["F", "C"], "viscous": [3, 0]}
    del shaft["joints"][0]["thrust"], shaft["loads"][1]
    at = "--at", "u_dot=0.03", "--at", "theta_dot=4"
    force, torque = as_json("eval", written(tmp_path, shaft), "F", "C", *at)["results"]
    assert [force["value"], torque["value"]] == pytest.approx([20 * 0.6 + 0.09, 20 * 0.8 * 0.01])
    assert force["formula"] and torque["formula"]


def test_an_arm_jams_on_its_column():
    path = file("pushed_arm")
    (f, force), status, notes = table(path, "f=0.01:0.97", ["F"], "--at", "y_dot=1")
    assert force[f < 0.5] == pytest.approx(100 / (1 - 2 * f[f < 0.5]))
    assert set(status[f > 0.5]) == {"jammed"} and "jams" in notes
    outcome = run("statics", path, "--set", "f=0.6", "--at", "y_dot=1")
    assert outcome.code == 3 and "jams" in outcome.stderr
    assert result("statics", path, "--set", "f=0.6")["range"] == [pytest.approx(100 / 2.2), None]


@pytest.mark.parametrize(("f", "holds"), [(0.2, False), (0.51, True)])
def test_an_arm_holds_on_its_column(f, holds):
    answer = as_json("statics", file("column_jamming"), "--set", f"f={f}")
    found = by_name(answer)["friction_needed"]
    assert (found["formula"], found["value"]) == ("l/(2*e)", pytest.approx(0.5))
    assert answer["holds"] is holds


def test_a_ladder_on_a_rough_wall_needs_less_friction(tmp_path):
    ladder = bundled("echelle")
    assert result("statics", "echelle")["formula"] == "1/(2*tan(theta))"
    ladder["joints"][1]["friction"] = "f"
    path = written(tmp_path, ladder)
    (theta, needed), _, notes = table(path, "theta=20:85deg", ["friction_needed"])
    assert needed == pytest.approx(np.tan(math.pi / 4 - theta / 2))
    assert "friction does not hold" in notes
    outcome = run("statics", path, "--explain", "--lang", "fr")
    assert "(1 − sin θ)/cos θ" in outcome.stdout and "Loi de Coulomb" in outcome.stdout


def test_the_least_coefficient_needs_no_value_of_its_own(tmp_path):
    block = mapping("incline")
    block["parameters"]["f"] = None
    answer = as_json("statics", written(tmp_path, block))
    found = by_name(answer)["friction_needed"]
    assert (found["formula"], found["value"]) == ("tan(alpha)", pytest.approx(0.4663076582))
    assert answer["holds"] is None


def test_a_driven_wheel_skids_and_its_car_tips_over():
    answer = as_json("dynamics", file("driven_wheel"), "--at", "x_ddot=3")
    needed = by_name(answer)["friction_needed"]["value"]
    assert answer["holds"] and needed == pytest.approx(2.5 * 3 / (1.2 * 9.81 + 0.6 * 3))
    notes = run("eval", file("driven_wheel"), "Cm", "--at", "x_ddot=22").stderr
    assert "friction does not hold" in notes and "contact at B would have to pull" in notes


def test_a_crate_sticks_in_two_directions():
    found = by_name(as_json("dynamics", file("crate"), "--at", "x_ddot=3"))
    assert found["friction_needed"]["value"] == pytest.approx(math.hypot(3, 2) / 9.81)
    assert found["F"]["value"] == pytest.approx(950 * 3)


def test_three_feet_hold_up_to_the_bound_that_the_worst_motion_gives():
    """By limit analysis, over the turns about each point of a grid."""
    feet = 0.5 * np.exp(2j * np.pi * np.arange(3) / 3)
    x, y = np.meshgrid(np.linspace(-1, 1, 801), np.linspace(0, 2, 801))
    dissipated = 100 * np.abs((x + 1j * y)[..., None] - feet).sum(axis=-1)
    found = result("eval", file("tripod"), "friction_needed", "--set", "P=60")
    assert found["value"] == pytest.approx(((30 + 60 * y) / dissipated).max(), rel=1e-3)


def test_a_range_ends_where_a_wheel_skids(tmp_path):
    drive = mapping("driven_wheel")
    drive["joints"][2] |= {"friction": 30, "radius": "0.1 m"}
    # The front wheel can't turn, so that the rear one spins before the car moves.
    found = result("eval", written(tmp_path, drive), "Cm_max")
    assert found["value"] == pytest.approx(0.3 * 0.7 * 9810 * 1.2 / 2.5, rel=1e-6)


@pytest.mark.parametrize(
    ("index", "change", "message"),
    [
        (1, {"friction": -0.1}, "can't be negative"),
        (1, {"radius": None}, "mean `radius`"),
        (1, {"friction": None}, "only serves with `friction`"),
        (1, {"efficiency": 0.5}, "twice"),
        (1, {"friction": None, "radius": None, "efficiency": 1.2}, "at most 1"),
        (1, {"friction": None, "radius": None, "efficiency": 0}, "has to be positive"),
        (0, {"friction": 0.1}, "needs the `radius`"),
        (0, {"friction": 0.1, "thrust": ["9 mm", "5 mm"]}, "inner radius"),
        (0, {"viscous": [1, 2]}, "one coefficient"),
        (2, {"viscous": "3 mm"}, "kg/s"),
        (2, {"efficiency": 0.9}, "takes no `efficiency`"),
    ],
)
def test_bad_values_are_refused_with_their_line(tmp_path, index, change, message):
    jack = mapping("screw_jack")
    jack["joints"][index] = {
        k: v for k, v in (jack["joints"][index] | change).items() if v is not None
    }
    outcome = run("statics", written(tmp_path, jack))
    assert outcome.code == 2 and message in outcome.stderr and "mechanism.yaml:" in outcome.stderr


def test_a_rate_chooses_the_formula_where_parameters_are_empty(tmp_path):
    reducer = mapping("lossy_reducer")
    del reducer["parameters"]
    found = result("statics", written(tmp_path, reducer), "--at", "theta1_dot=-1")
    assert (found["formula"], found["valid_when"]) == ("Z1*eta*Cr/Z2", ["theta1_dot < 0"])


def test_a_round_contact_rubs_at_its_surface(tmp_path):
    cam = bundled("came") | {"loads": [{"solid": 2, "at": "A", "force": "-50 N*y0"}]}
    cam["joints"][0]["actuator"], cam["joints"][2]["friction"] = "Cm", 0.2
    path = written(tmp_path, cam)
    (theta, torque), _, _ = table(path, "theta=0:360deg", ["Cm"], "--at", "theta_dot=3")
    assert torque == pytest.approx(
        50 * (0.005 * np.cos(theta) + 0.2 * (0.02 + 0.005 * np.sin(theta)))
    )


def test_a_cam_with_an_efficiency_keeps_the_balance_of_power(tmp_path):
    cam = bundled("came_a_galet")
    cam["joints"][2]["efficiency"] = 0.75
    asked = ["Cm*theta_dot", "F(1->2).y0*lambda_dot"]
    (_, motor, follower), _, _ = table(written(tmp_path, cam), "theta=5:355deg", asked)
    moving = np.abs(np.nan_to_num(follower)) > 1e-6
    assert (follower[moving] > 0).any() and (follower[moving] < 0).any()
    assert motor[moving] == pytest.approx(
        np.where(follower > 0, follower / 0.75, follower * 0.75)[moving]
    )


def test_a_ball_resists_a_turn_about_any_axis(tmp_path):
    lever = mapping("lever")
    ball = {"type": "rotule", "solids": [0, 1], "at": "O", "friction": "f", "radius": "r"}
    lever["joints"], lever["start"] = [ball | {"angles": ["u", "v", "w"], "sequence": "zyx"}], {}
    found = result("eval", written(tmp_path, lever), "friction_needed")
    assert found["value"] == pytest.approx(60 / (0.01 * math.hypot(200, 500)))


def test_what_friction_holds_still_has_no_inertia_in_its_formula():
    assert result("eval", "echelle", "XA01")["formula"] == "m*g/(2*tan(theta))"


def test_a_wedge_that_is_pulled_out_presses_its_guide_on_the_other_side():
    slope, cone = math.radians(10), math.atan(0.2)
    lean = slope - cone
    force = 1000 / (math.cos(lean) + 0.2 * abs(math.sin(lean)))
    law = [force * (math.sin(lean) - 0.2 * math.cos(lean)), 1000 * math.tan(slope + 2 * cone)]
    assert result("statics", file("wedge"))["range"] == pytest.approx(law)
