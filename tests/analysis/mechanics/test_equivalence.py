"""Equivalent joints at a pose, against the results of the course and plane geometry."""

from pathlib import Path

import numpy as np
import pytest

from support.mappings import four_bar, joint, mechanism, pivot, slide
from support.running import as_json, result, run, written

DATA = Path(__file__).parents[2] / "data"


def between(path, *more, pair=(0, 1)):
    found = as_json("info", path, "--between", *pair, *more)
    return found["equivalent"], found["instantaneous"], found["equivalent_joint"]


def six(torsor):
    return torsor["resultant"] + torsor["moment"]


def drawing(tmp_path, points, joints, **more):
    solids = sorted({solid for each in joints for solid in each["solids"]})
    return written(tmp_path, {"solids": solids, "points": points, "joints": joints} | more)


def touch(at, normal):
    return joint("ponctuelle", 0, 1, at, normal=normal)


def test_a_rod_between_two_balls_is_a_point_contact_for_an_instant():
    kind, instantaneous, found = between(DATA / "rod_equivalent_joint.yaml")
    assert (kind, instantaneous, found["point"]) == ("ponctuelle", True, "A")
    assert found["normal"]["formula"] == "z4"
    assert six(found["action"]) == ["0", "0", "Z_eq", "0", "0", "0"]
    assert found["centre"]["value"] is None, "a stand-in for the empty length is no result"


def test_the_working_adds_motions_in_series_and_actions_in_parallel():
    steps = between(DATA / "rod_equivalent_joint.yaml", "--explain")[2]["steps"]
    assert "in series" in steps[0]["text"]
    assert steps[-2]["moment"] == ["-a*omega_y40", "a*omega_x40", "0"]
    steps = between("arbre_deux_paliers", "--explain")[2]["steps"]
    assert six(steps[-2]) == ["XA01", "YA01 + YB01", "ZA01 + ZB01", "0", "-L*ZB01", "L*YB01"]
    french = run("info", "arbre_deux_paliers", "--between", 0, 1, "--explain", "--lang", "fr")
    assert "en parallèle" in french.stdout
    assert "pivot d'axe (A, x₀)" in french.stdout


def test_a_coupler_turns_about_where_its_cranks_meet(tmp_path):
    path = written(tmp_path, four_bar(1, 3, 2.5, 3, alpha=1.0, gamma=1.5))
    kind, instantaneous, found = between(path, "--at", "alpha=0.7", pair=(0, 2))
    gamma = result("eval", path, "gamma", "--at", "alpha=0.7")["value"]
    reach = 3 * np.sin(gamma) / np.sin(gamma - 0.7)  # by the law of sines
    assert (kind, instantaneous, found["point"]) == ("pivot", True, None)
    assert found["centre"]["value"] == pytest.approx([reach * np.cos(0.7), reach * np.sin(0.7), 0])
    literal = result("eval", path, found["centre"]["formula"], "--at", "alpha=0.7")
    assert literal["value"] == pytest.approx(found["centre"]["value"])


def test_an_oblique_axis_is_named_by_its_points(tmp_path):
    joints = [joint("rotule", 0, 1, "A"), joint("linéaire annulaire", 0, 1, "B", axis="vec(A,B)")]
    kind, instantaneous, found = between(
        drawing(tmp_path, {"A": [0, 0, 0], "B": [3, 4, 0]}, joints)
    )
    assert (kind, instantaneous) == ("pivot", False)
    assert found["description"] == "revolute, of axis (A, AB)"
    assert found["axis"]["value"] == pytest.approx([0.6, 0.8, 0])
    assert six(found["numeric_action"]) == ["X", "Y", "Z", "L", "-3*L/4", "N"]


def test_a_ball_and_a_plane_make_a_pivot_along_the_normal(tmp_path):
    points = {"A": [0, 0, 0], "B": ["a", "b", "c"]}
    joints = [joint("appui plan", 0, 1, "A", normal="z0"), joint("rotule", 0, 1, "B")]
    found = between(drawing(tmp_path, points, joints, parameters=dict.fromkeys("abc")))
    assert (found[1], found[2]["description"]) == (False, "revolute, of axis (B, z0)")


def test_a_kelvin_mount_holds_and_turns_without_its_flat(tmp_path):
    points = {"A": [0, 0, 0], "B": [1, 0, 0], "C": [0, 1, 0]}
    hole = [touch("A", normal) for normal in ("x0 + z0", "y0 + z0", "z0 - x0 - y0")]
    groove = [touch("B", normal) for normal in ("y0 + z0", "z0 - y0")]
    assert (
        between(drawing(tmp_path, points, [*hole, *groove, touch("C", "z0")]))[0] == "encastrement"
    )
    del points["C"]
    found = between(drawing(tmp_path, points, [*hole, *groove]))
    assert (found[1], found[2]["description"]) == (False, "revolute, of axis (A, x0)")


def test_two_contacts_in_a_plane_turn_about_where_their_normals_meet(tmp_path):
    points, joints = {"A": [0, 0, 0], "B": [2, 1, 0]}, [touch("A", "x0"), touch("B", "y0")]
    kind, instantaneous, found = between(drawing(tmp_path, points, joints, plane="z0"))
    assert (kind, instantaneous) == ("pivot", True)
    assert found["centre"]["value"] == pytest.approx([2, 0, 0])
    assert six(found["action"]) == ["X_eq", "Y_eq", "0", "0", "0", "0"]


def test_a_left_hand_screw_keeps_its_pitch(tmp_path):
    screw = joint("hélicoïdale", 0, 1, ["O", "A"], axis="x0", pitch="p", hand="left")
    sleeve = joint("pivot glissant", 0, 1, ["O", "A"], axis="x0")
    found = between(written(tmp_path, mechanism({"p": 0.002}, {}, [screw, sleeve])))[2]
    assert found["pitch"] == {"formula": "-p", "value": pytest.approx(-0.002)}


def test_a_singular_pose_is_told(tmp_path):
    joints = [pivot(0, 2, "O"), pivot(2, 3, "O", axis="x2"), pivot(3, 1, "O", axis="z3")]
    text = run("info", written(tmp_path, mechanism({}, {}, joints)), "--between", 0, 1).stdout
    assert "spherical, of centre O" in text
    assert "2 freedom(s) here, and 3 nearby" in text


def test_what_hangs_from_one_solid_is_not_in_the_working(tmp_path):
    joints = [slide(0, 2, "O A", "z0", "z"), pivot(2, 1, "A"), pivot(2, 3, "A", axis="x2")]
    steps = between(written(tmp_path, mechanism({}, {}, joints)), "--explain")[2]["steps"]
    assert six(steps[-2]) == ["0", "0", "omega_z12", "0", "0", "v_z20"]


def test_oblique_torsors_of_a_drawing_are_in_decimals():
    path = DATA / "as_given" / "wishbone_hardpoints.yaml"
    text = run("info", path).stdout + run("info", path, "--between", 0, 3, "--explain").stdout
    assert "√" not in text
    assert f"{352.1 / np.linalg.norm([352.1, 29.57, 1.52]):.6g} q̇" in text
