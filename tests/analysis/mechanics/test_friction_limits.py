"""The limits of equilibrium where friction is indeterminate, and design questions on them."""

import math
from pathlib import Path

import numpy as np
import pytest
import yaml

from support.running import as_json, bundled, columns, result, run, written

DATA = Path(__file__).parents[2] / "data" / "friction"
COLUMN, CORNER = DATA / "column_jamming.yaml", DATA / "corner.yaml"


def test_an_arm_with_a_short_overhang_is_wedged_from_l_over_d():
    outcome = run("sweep", COLUMN, "--vary", "e=0:8cm", "--steps", 9, "--column", "friction_needed")
    overhang, needed, _ = columns(outcome.stdout).values()
    assert needed == pytest.approx(0.2 / np.maximum(2 * overhang, 0.1), rel=1e-10)
    assert "wedged" in run("eval", COLUMN, "friction_needed", "--set", "e=2cm").stderr
    assert result("eval", COLUMN, "friction_needed")["valid_when"] == ["2*e >= d"]


def test_the_least_overhang_that_jams_has_its_condition():
    found = result("solve", COLUMN, "--for", "e", "--where", "friction_needed = f")
    assert (found["formula"], found["valid_when"]) == ("l/(2*f)", ["l >= d*f"])


def test_a_ladder_holds_from_an_angle_of_the_first_turn():
    answer = as_json("solve", "echelle", "--for", "theta", "--where", "friction_needed = f")
    least = math.atan(1 / 0.8)
    assert answer["solutions"][:2] == pytest.approx([least, math.pi - least])
    assert all(each["formula"] for each in answer["results"])


def test_a_ladder_on_a_rough_wall_has_its_formula(tmp_path):
    ladder = bundled("echelle")
    ladder["joints"][1]["friction"] = "f"
    found = result("eval", written(tmp_path, ladder), "friction_needed")
    assert found["formula"] == "(1 - sin(theta))/cos(theta)"


def test_a_cylinder_in_a_corner_has_conditions_that_hold_and_no_angle():
    found = result("statics", CORNER)
    f = found["value"]
    assert 20 * f * (1 + f) / (1 + f * f) == pytest.approx(5)
    sizes = {"R": 0.2, "W": 100, "C": 5, "sqrt": math.sqrt}
    assert eval(found["formula"].replace("^", "**"), sizes) == pytest.approx(f)
    assert all(eval(each.replace("^", "**"), sizes) for each in found["valid_when"])


def test_a_limit_that_needs_a_contact_to_pull_says_so():
    notes = run("eval", CORNER, "friction_needed", "--set", "C=-5 N.m", "--numeric").stderr
    assert "relies on the contact at B" in notes


def test_a_free_wedge_locks_at_half_its_angle(tmp_path):
    wedge = yaml.safe_load((DATA / "wedge.yaml").read_text(encoding="utf-8"))
    del wedge["joints"][0]["actuator"]
    found = result("eval", written(tmp_path, wedge), "friction_needed")
    assert found["value"] == pytest.approx(math.tan(math.radians(5)), rel=1e-10)
    assert found["formula"] == "(1 - cos(alpha))/sin(alpha)"


def test_a_brake_that_locks_holds_any_torque():
    answer = as_json("solve", DATA / "shoe_brake.yaml", "--for", "f", "--where", "C_max >= 50 N.m")
    assert answer["intervals"] == [[pytest.approx(50 * 0.3 / (50 * 0.1 + 16)), None]]


def test_three_feet_under_a_torque_alone_have_all_their_digits():
    found = result("eval", DATA / "tripod.yaml", "friction_needed", "--numeric")
    assert found["value"] == pytest.approx(30 / (300 * 0.5), rel=1e-10)


@pytest.mark.parametrize(
    "asked", [("solve", "--for", "m", "--where", "C = 5 N.m"), ("extrema", "C", "--vary", "m=1:9")]
)
def test_a_search_on_an_effort_at_rest_says_why_it_has_no_value(asked):
    outcome = run(asked[0], DATA / "rack.yaml", *asked[1:])
    assert outcome.code == 3 and "`C_min` and `C_max`" in outcome.stderr


def test_an_interval_of_rates_ends_at_zero_where_the_power_turns_round():
    answer = as_json("solve", DATA / "rack.yaml", "--for", "theta_dot", "--where", "C < m*g*R")
    assert answer["intervals"][0][1] == 0 and answer["results"][-1]["strict"]


def test_a_size_that_only_counts_once_the_arm_is_wedged():
    answer = as_json("solve", COLUMN, "--for", "d", "--where", "friction_needed = 0.4")
    assert answer["solutions"] == pytest.approx([0.2 / 0.4])


def test_a_crate_that_tips_over_does_not_jam_in_silence():
    assert "at O would come off at 10 N" in run("statics", DATA / "tall_crate.yaml").stderr
