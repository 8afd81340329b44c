"""Statics: actuators, joint actions, structures, transmissions and what can't be answered."""

from __future__ import annotations

import math

import numpy as np
import pytest

import mechsolve
from support.exercise_files import at_options, contents, exercise
from support.running import as_json, result, run, written

approx = pytest.approx
pytestmark = pytest.mark.filterwarnings("ignore:not given")


def statics(name, *more):
    return as_json("statics", exercise(name), *more)


def by_name(answer, key="value"):
    return {each["name"]: each[key] for each in answer["results"]}


@pytest.mark.parametrize(("turns", "torque"), [(0, -0.030192), (-10, -0.012538)])
def test_the_torque_of_maxpid(turns, torque):
    assert by_name(statics("maxpid", f"--at=gamma={turns}tr"))["Cm"] == approx(torque, abs=5e-7)


def test_a_screw_ties_its_torque_to_its_thrust(tmp_path):
    for hand, sign in (("right", -1), ("left", 1)):
        file = contents("jack")
        file["joints"][1]["hand"] = hand
        answer = as_json("statics", written(tmp_path, file))
        screw, weight = answer["joints"][1], 80 * 9.81
        assert screw["force"][2] == approx(weight)
        assert screw["moment"][2] == approx(sign * weight * 0.005 / math.tau)
        assert screw["force_names"][2] in screw["moment_names"][2]
        assert by_name(answer)["C"] == approx(screw["moment"][2])


def test_an_action_is_given_at_its_joints_centre_and_in_its_basis():
    joint = statics("arm_2r", "--at=q1=30deg", "--at=q2=30deg")["joints"][1]
    weight = 2 * 9.81
    assert (joint["point"], joint["basis"]) == ("A", "1")
    assert joint["force"] == approx([weight / 2, weight * math.sqrt(3) / 2, 0])
    assert joint["moment"] == approx([0, 0, weight * 0.3 / 2])


JOINTS = {
    "pivot": ({"at": "O", "axis": "z0"}, "XYZLM"),
    "glissière": ({"at": ["O", "A"], "axis": "y0"}, "XZLMN"),
    "pivot glissant": ({"at": ["O", "A"], "axis": "x0"}, "YZMN"),
    "cardan": ({"at": "O", "axes": ["x0", "y1"]}, "XYZN"),
    "rotule": ({"at": "O"}, "XYZ"),
    "appui plan": ({"at": ["O", "A"], "normal": "z0"}, "ZLM"),
    "linéaire annulaire": ({"at": ["O", "A"], "axis": "y0"}, "XZ"),
    "linéaire rectiligne": ({"at": ["O", "A"], "normal": "z0", "axis": "x1", "radius": 0}, "ZM"),
    "ponctuelle": ({"at": ["O", "A"], "normal": "x0"}, "X"),
    "encastrement": ({"at": "O"}, "XYZLMN"),
}


@pytest.mark.parametrize("kind", JOINTS)
def test_a_joint_holds_what_it_transmits_and_nothing_else(tmp_path, kind):
    keys, transmits = JOINTS[kind]
    centre = "A" if "A" in keys["at"] else "O"

    def loaded(letters):
        force, torque = (
            " + ".join(
                f"{i}*{x}0" for i, x, c in zip(sizes, "xyz", three, strict=True) if c in letters
            )
            or "0"
            for sizes, three in (((1, 2, 3), "XYZ"), ((4, 5, 6), "LMN"))
        )
        return written(
            tmp_path,
            {
                "solids": [0, 1],
                "points": {"O": "origin"},
                "joints": [{"type": kind, "solids": [0, 1], **keys}],
                "loads": [{"solid": 1, "at": centre, "force": force, "torque": torque}],
            },
        )

    values = by_name(as_json("statics", loaded(transmits)))
    held = [-size * (letter in transmits) for size, letter in enumerate("XYZLMN", 1)]
    assert values["F(0->1)"] + values[f"M({centre},0->1)"] == approx(held)
    for letter in sorted(set("XYZLMN") - set(transmits)):
        outcome = run("statics", loaded(transmits + letter))
        assert (outcome.code, outcome.stdout) == (3, ""), letter


def test_a_damper_counts_only_when_a_speed_is_given():
    held = 3 * 0.5 + 2 * 9.81 * 0.2 * math.sin(0.5)
    assert by_name(statics("pendulum", "--at=theta=0.5"))["C"] == approx(held)
    moving = statics("pendulum", *at_options({"theta": 0.5, "theta_dot": 2, "theta_ddot": 7}))
    assert by_name(moving)["C"] == approx(held + 0.2 * 2)


def test_a_reaction_goes_to_the_solid_named_by(tmp_path):
    file = contents("arm_2r") | {"masses": [], "loads": [{"solid": 2, "at": "G2", "force": "5*y2"}]}
    values = by_name(as_json("statics", written(tmp_path, file)))
    assert (values["C1"], values["C2"]) == approx((-5 * 0.8, -5 * 0.3))
    file["loads"][0]["by"] = 1
    values = by_name(as_json("statics", written(tmp_path, file)))
    assert (values["C1"], values["C2"]) == approx((0, -5 * 0.3))
    assert values["F(0->1)"] == approx([0, 0, 0])


def test_a_shaft_on_two_bearings():
    ball, ring = statics("shaft")["joints"]
    radial = (0.1 * 330 + 0.05 * 200) / 0.4
    assert ring["force"] == approx([0, radial, -900 / 4])
    assert ball["force"] == approx([-200, 330 - radial, -900 * 3 / 4])


def test_the_bars_of_a_truss():
    values = by_name(statics("tripod"))
    thrusts = [values[name] for name in values if name.startswith("T")]
    assert thrusts == approx([600 / 3 * math.hypot(foot, 2) / 2 for foot in (1, 1.5, 3.25**0.5)])
    assert by_name(statics("bracket"))["TH01"] == approx(-800 * 2 / 1.2 * 1.3 / 0.5)


@pytest.mark.parametrize(
    ("name", "component", "textbook"),
    [
        ("shaft", "YA01", "Fr - (a*Fr + r*Fa)/L"),
        ("bracket", "XA01", "P*b/h"),
        ("tripod", "TA03", "P*sqrt(a^2 + h^2)/(3*h)"),
        ("portal", "Y02", "(P*a + Q*h)/(a + b)"),
    ],
)
def test_a_structures_formulas_hold_only_its_parameters(name, component, textbook):
    formula = by_name(statics(name), "formula")[component]
    assert run("verify", exercise(name), f"{formula} = {textbook}").code == 0
    assert len(formula) <= 1.5 * len(textbook), formula


@pytest.mark.parametrize("torque", [10, -10])
@pytest.mark.parametrize("internal", [False, True])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("pinion", [0.02, 0.08])
def test_teeth_push_at_the_pitch_point_and_apart(tmp_path, torque, internal, order, pinion):
    file = contents("reducer")
    file["parameters"] |= {"Cr": torque, "R1": pinion}
    file["points"]["B"] = f"A + (R1 {'-' if internal else '+'} R2)*x0"
    file["joints"][2] |= {
        "internal": internal,
        "solids": [1, 2][::order],
        "radii": ["R1", "R2"][::order],
    }
    mechanism = mechsolve.load(written(tmp_path, file))
    tangential = torque / 0.05 * (-1 if internal else 1)
    # The body of wheel 2 is beyond the pitch point, unless it is the pinion inside a ring.
    side = -1 if internal and pinion > 0.05 else 1
    radial = side * abs(tangential) * math.tan(math.radians(20))
    assert mechanism.value("F(1->2)") == approx([radial, tangential, 0])
    assert mechanism.value("M(I,1->2)") == approx([0, 0, 0])
    assert mechanism.value("F(0->2)") == approx([-radial, -tangential, 0])
    assert mechanism.value("Cm") == approx(tangential * pinion)


def test_the_planet_of_an_epicyclic_train_is_pushed_alike_on_both_sides():
    train, at = mechsolve.load(exercise("epicyclic")), {"theta1": 2.0}
    tangential = 10 / (2 * 0.035)
    radial = tangential * math.tan(math.radians(20))
    assert train.value("F(1->2)", at, basis="3") == approx([radial, tangential, 0])
    assert train.value("F(0->2)", at, basis="3") == approx([-radial, tangential, 0])
    assert train.value("F(2->3)", at, basis="3") == approx([0, 2 * tangential, 0])
    assert train.value("M(O,0->2).z0", at) == approx(tangential * 0.05)


@pytest.mark.parametrize(
    ("tie", "ratio"),
    [
        ({"type": "belt", "radii": ["R1", "R2"]}, 0.4),
        ({"type": "belt", "teeth": [10, 30], "crossed": True}, -1 / 3),
        ({"type": "gear", "teeth": [20, 50]}, -0.4),
        ({"type": "rolling", "at": "I"}, -0.4),
        ({"type": "coupling", "law": "theta2 = theta1/40"}, 1 / 40),
        ({"type": "coupling", "law": "theta2 = sin(theta1)"}, math.cos(0.3)),
        ({"type": "geneva", "slots": 6}, (1 - 2 * math.cos(0.3)) / (5 - 4 * math.cos(0.3))),
    ],
)
def test_a_transmission_loses_nothing(tmp_path, tie, ratio):
    file = contents("reducer")
    file["joints"][2] = tie | {"solids": [1, 2]}
    path = written(tmp_path, file)
    assert result("statics", path, "--at=theta1=0.3")["value"] == approx(-10 * ratio)


def test_a_geneva_wheel_at_rest_asks_nothing_of_its_motor():
    assert by_name(statics("geneva", "--at=alpha=2"))["Cm"] == approx(0)


def test_no_bearing_load_is_made_up_for_a_belt_of_unknown_tension():
    outcome = run("eval", exercise("hoist"), "F(0->1).x0")
    assert (outcome.code, outcome.stdout) == (3, "")


def test_a_hyperstatic_mechanism_gives_what_is_determined_and_names_the_rest():
    answer = statics("maxpid")
    assert {"F(0->4).z0", "M(D,0->4).x0", "Z04"} <= set(answer["indeterminate"])
    x, y, z = by_name(answer)["F(0->4)"]
    # The screw pushes from A to C, which are 150 mm and 80 mm apart, at 80 mm from the pivot.
    weight = 0.65 * 9.81
    push = weight * 280 / 80
    assert (x, y, z) == (approx(push * 150 / 80), approx(weight - push), None)


@pytest.mark.parametrize("command", [["eval"], ["sweep", "--column"]])
def test_an_indeterminate_component_is_never_a_number(command):
    outcome = run(command[0], "maxpid", *command[1:], "F(0->4).z0")
    assert outcome.code == 3
    assert "hyperstatic" in outcome.stderr
    assert "ok" not in outcome.stdout


def test_a_sum_of_indeterminate_components_may_be_determined():
    assert mechsolve.load(exercise("rocker")).value("F(0->1).z0 + F(0->3).z0") == approx(0)


def test_two_actuators_on_one_freedom_are_both_indeterminate(tmp_path):
    file = contents("rocker")
    file["joints"][3]["actuator"] = "C3"
    path = written(tmp_path, file)
    assert {"Cm", "C3"} <= set(as_json("statics", path)["indeterminate"])
    outcome = run("eval", path, "Cm")
    assert outcome.code == 3
    assert "actuators" in outcome.stderr


@pytest.mark.parametrize(
    ("name", "joint", "at", "motion"),
    [
        ("pendulum", 0, "theta=1", "theta decrease"),
        ("pendulum", 0, "theta=-1", "theta increase"),
        ("arm_2r", 1, "q2=1", "q2 decrease"),
        ("press", 0, "alpha=1", "x decrease"),
        ("jack", 0, "theta=0", "h decrease"),
    ],
)
def test_an_unheld_load_is_said_with_the_motion_it_would_cause(tmp_path, name, joint, at, motion):
    file = contents(name)
    del file["joints"][joint]["actuator"], file["expect"]
    outcome = run("statics", written(tmp_path, file), "--at", at)
    assert (outcome.code, outcome.stdout) == (3, "")
    assert motion in outcome.stderr


def test_an_unheld_torque_on_a_shaft_is_said(tmp_path):
    file = contents("shaft")
    del file["loads"][1]
    outcome = run("statics", written(tmp_path, file))
    assert outcome.code == 3
    assert "no actuator" in outcome.stderr


def test_a_ram_in_line_with_its_lever_has_no_answer():
    outcome = run("statics", exercise("tipper"), "--at=theta=0")
    assert (outcome.code, outcome.stdout) == (3, "")
    assert "singular" in outcome.stderr


def test_the_effort_does_not_depend_on_which_variable_is_driven():
    by_angle = mechsolve.load(exercise("tipper"))
    by_ram = mechsolve.load(exercise("tipper"), inputs=["lambda"])
    angles = np.linspace(0.3, 2.5, 5)
    strokes = by_angle.value("lambda", {"theta": angles})
    forces = 5000 * 1.2 * np.cos(angles) * strokes / (0.9 * 0.6 * np.sin(angles))
    assert by_angle.value("F", {"theta": angles}) == approx(forces)
    assert by_ram.value("F", {"lambda": strokes}) == approx(forces)


def test_parameters_left_empty_still_give_the_formula(tmp_path):
    file = contents("pendulum")
    file["parameters"] = dict.fromkeys(file["parameters"])
    found = result("statics", written(tmp_path, file))
    assert found["value"] is None
    claim = f"{found['formula']} = k*theta + m*g*L/2*sin(theta)"
    assert run("verify", exercise("pendulum"), claim).code == 0
