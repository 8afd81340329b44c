"""Long results: named parts, named dimensions, and values with no formula at all."""

import math
from pathlib import Path

import numpy as np
import pytest

from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from support.paper import close, law_value
from support.running import as_json, result, run

DATA = Path(__file__).parents[1] / "data"
ARM = DATA / "long/arm_7_axes.yaml"
STATE = {
    f"q{joint}{rate}": math.sin(3 * joint + order)
    for joint in range(1, 8)
    for order, rate in enumerate(("", "_dot", "_ddot"))
}
AT = [f"--at={name}={value!r}" for name, value in STATE.items()]


@pytest.mark.parametrize(
    ("command", "basis"), [("velocity", "0"), ("velocity", "1"), ("acceleration", "0")]
)
def test_a_long_chain_names_its_parts_and_agrees_with_the_solver(command, basis):
    found = result(command, ARM, "--point", "O10", "--basis", basis, *AT)
    axes = {f"{letter}{basis}": axis for letter, axis in zip("xyz", np.eye(3), strict=True)}
    assert found["where"]
    assert len(found["formula"]) + sum(len(each["formula"]) for each in found["where"]) < 6000
    close(law_value(found, STATE | axes), found["value"])


def test_a_short_part_of_a_long_chain_stays_whole():
    assert "where" not in result("eval", ARM, "V(O10,9/6).z7")


@pytest.mark.parametrize(
    ("file", "output", "name"),
    [("four_bar_by_coordinates", "theta30", "L_AB"), ("wishbone_hardpoints", "theta20", "k1")],
)
def test_the_law_of_a_drawing_names_its_numbers(file, output, name):
    law = result("law", DATA / f"as_given/{file}.yaml", "--output", output, "--at", "q=0.2")
    assert name in [each["name"] for each in law["where"]]
    assert "." not in law["formula"]
    assert math.remainder(law_value(law, {"q": 0.2}) - law["value"], math.tau) == pytest.approx(
        0, abs=1e-10
    )


def test_a_force_with_no_readable_formula_keeps_its_value():
    asked = ("eval", DATA / "long/platform_3rps.yaml", "F1", "--at=l1=560mm", "--at=l2=470mm")
    found = result(*asked, "--numeric")
    assert found["value"] == pytest.approx(322.401, abs=1e-3)
    assert "remark" not in found


@pytest.mark.parametrize(
    "asked",
    [
        "velocity micromoteur --point B --at alpha=1 --at alpha_dot=2",
        "law quatre_barres --at alpha=1",
        "statics potence",
        "dynamics micromoteur --at alpha=1 --at alpha_dot=2",
    ],
)
def test_numeric_gives_the_same_values_and_no_formula(asked):
    whole, numeric = (as_json(*asked.split(), *more)["results"] for more in ([], ["--numeric"]))
    values = {each["name"]: each["value"] for each in whole}
    assert numeric
    for each in numeric:
        assert each["formula"] is None
        assert each["value"] == pytest.approx(values[each["name"]])


@pytest.mark.parametrize(
    "asked",
    ["law maxpid --explain", "law maxpid --all-branches", "inverse bras_2r --point B"],
)
def test_numeric_refuses_what_needs_a_formula(asked):
    code, _, said = run(*asked.split(), "--numeric")
    assert code == 2
    assert "--numeric" in said


def test_counts_are_checked_without_a_motion():
    file = DATA / "long/ten_contacts.yaml"
    assert as_json("check", file)["ok"]
    assert run("verify", file, "hyperstatism = 6")[0] == 1


def test_what_only_rounding_leaves_of_a_zero_effort_gets_no_note():
    """The excavator's plane loads leave every component across the plane at zero."""
    found = run("statics", DATA / "faults/inverse-with-constraint-refused.yaml", "--numeric")
    assert found.code == 0
    assert "only sure" not in found.stderr
    assert "e-0" not in found.stdout


def test_an_unloaded_mechanism_has_zero_efforts_however_long_its_equations():
    found = as_json("statics", DATA / "as_given/wishbone_hardpoints.yaml")
    assert found["results"]
    assert {each["formula"] for each in found["results"]} == {"0"}


@pytest.mark.parametrize("kind", ["motion", "energy"])
def test_the_equations_of_a_long_arm_are_refused_before_they_are_worked_out(kind, monkeypatch):
    monkeypatch.setattr(ExactEvaluator, "own_momentum", lambda *_: pytest.fail("worked out"))
    found = run("equations", ARM, "--kind", kind)
    assert (found.code, found.stdout) == (3, "")
    assert "no form of readable size" in found.stderr


def test_every_effort_of_a_spatial_exercise_keeps_its_formula():
    assert "readable size" not in run("dynamics", DATA / "exercises/ball_ended_rod.yaml").stdout


def test_a_structure_with_no_closed_form_is_still_said_to_rest():
    assert result("velocity", DATA / "exercises/tripod.yaml", "--point", "S")["formula"] == "0"
