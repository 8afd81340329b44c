"""Printed formulas, read back by Python, against numbers over the whole motion."""

import inspect
from pathlib import Path

import numpy as np
import pytest

import mechsolve
from mechsolve.language.plain_text import plain
from mechsolve.problem.formula_audit import audit, audit_all
from mechsolve.problem.literal_results import blank_result
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from support.drives import DRIVES, LINKAGES, LOADS, train
from support.exercise_files import exercise
from support.mappings import four_bar
from support.paper import close, derivatives, evaluated, law_value
from support.running import as_json, result, run, written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
FAULTS = Path(__file__).parents[1] / "data" / "faults"


def by_python(path, output, names):
    """The value of the code that `--format python` prints."""
    code = {}
    exec(run("law", path, "--output", output, "--format", "python").stdout, code)
    return code[output](*(names[name] for name in inspect.signature(code[output]).parameters))


@pytest.mark.parametrize(
    ("linkage", "drive", "load"),
    [
        (linkage, DRIVES[(row + column + 1) % 4], load)
        for row, linkage in enumerate(LINKAGES)
        for column, load in enumerate(LOADS[1:])
    ],
)
def test_a_law_counts_every_turn_through_drives_screws_and_gears(tmp_path, linkage, drive, load):
    described, output, state = train(linkage, drive, load)
    path, names = written(tmp_path, described), described["parameters"] | state
    law = result("law", path, "--output", output)
    assert "turns" not in law.get("remark", "")
    close(law_value(law, names), mechsolve.load(path).value(output, state), 1e-7)


def test_a_law_has_a_value_at_quarter_turns():
    path = FAULTS / "law-divides-by-zero-at-regular-pose.yaml"
    names = Problem.read(path).values | {"q": np.array([1, -1]) * np.pi / 2}
    close(by_python(path, "x", names), [0.286018, 1.578899], 1e-6)


@pytest.mark.parametrize("d", [30.1, 30.2, 30.3])
def test_a_lever_that_only_rocks_gains_no_turn(d):
    path = FAULTS / "law-drifts-past-near-dead-centre.yaml"
    law, alpha = result("law", path, "--output=beta", f"--set=d={d}mm"), np.linspace(-20, 20, 99)
    expected = np.arctan2(30 * np.sin(alpha), d + 30 * np.cos(alpha))
    close(law_value(law, {"a": 30, "d": d, "alpha": alpha}), expected)
    assert "remark" not in law


def test_a_screw_and_a_gear_get_the_whole_turns_of_a_cardan_joint():
    path = FAULTS / "law-wraps-behind-screw.yaml"
    names = Problem.read(path).values | {"theta1": 20 * np.pi}
    laws = as_json("law", path)["results"]
    close([law_value(law, names) for law in laws], [20 * np.pi, -0.05, np.radians(-1200)])
    assert not any("remark" in law for law in laws)
    close(by_python(path, "x", names), -0.05)


def test_a_ratio_of_speeds_needs_no_speed():
    found = result("eval", FAULTS / "ratio-called-singular.yaml", "theta41_dot/theta21_dot")
    close(found["value"], (13 / 188) ** 2)
    close(evaluated(found["formula"], {"Z21": 2, "Z31": 3, "Z0": 5}), 2 * 3 / (7 * 8))


@pytest.fixture(scope="module")
def engine():
    return Problem.read("micromoteur")


def offered(problem, name, formula):
    found = blank_result(Request(problem), problem.scope.formula(name))
    found.formula = problem.scope.formula(formula)
    return found


@pytest.mark.parametrize(
    ("name", "formula", "conditions", "remark"),
    [
        ("OA.x0", "L1*cos(alpha)", [], ""),
        ("OA.x0", "L1*sin(2*alpha)/(2*sin(alpha))", ["sin(alpha) != 0"], ""),
        ("OA.x0", "L1*abs(cos(alpha))", ["cos(alpha) > 0"], ""),
        ("alpha", "atan2(sin(alpha), cos(alpha))", [], "up to whole turns"),
    ],
)
def test_a_formula_gets_the_condition_that_makes_it_true(engine, name, formula, conditions, remark):
    found = offered(engine, name, formula)
    audit(engine, found, found.name)
    assert found.formula is not None
    assert (list(map(plain, found.valid_when)), str(found.remark)) == (conditions, remark)


def test_a_false_formula_is_withheld_with_the_reason(engine):
    right, wrong = (offered(engine, "OA", each) for each in ("L1*x1", "1.001*L1*x1"))
    audit_all(engine, [right, wrong])
    assert right.formula is not None
    assert wrong.formula is None
    assert "disagrees with the numeric solution" in str(wrong.remark)


def test_a_formula_that_is_only_right_by_the_file_s_numbers_says_so(engine):
    ratio = engine.values["L1"] / engine.values["L2"]
    found = offered(engine, "OA.x0", f"{ratio:.12f}*L2*cos(alpha)")
    audit(engine, found, found.name)
    assert str(found.remark) == "for the file's values of the parameters"


def test_python_code_carries_the_remark_of_its_law():
    code = run("law", exercise("cardan"), "--format", "python").stdout
    assert "# up to whole turns\ndef " in code


def test_the_crossed_branch_of_a_parallelogram_has_its_own_rate():
    angle, rate = (
        as_json("law", "parallelogramme", "--output", name, "--all-branches")["results"][1]
        for name in ("gamma", "gamma_dot")
    )
    names = {"a": 0.2, "b": 0.08, "alpha_dot": 1}
    slope, _ = derivatives(lambda time: law_value(angle, names | {"alpha": 1 + time}))
    close(law_value(rate, names | {"alpha": 1}), slope, 1e-7)


@pytest.mark.parametrize("speed", [1e-12, 1e-5, 1e7])
def test_the_nature_of_a_motion_does_not_depend_on_its_speed(speed):
    at = ["--at=gamma=-10tr", f"--at=gamma_dot={speed}"]
    nut = as_json("twist", "maxpid", "--solid=3", "--ref=2", *at)
    at = ["--at=alpha=1", f"--at=alpha_dot={speed}"]
    coupler = as_json("twist", "quatre_barres", "--solid=2", *at)
    assert (nut["motion"], coupler["motion"], coupler["through"]) == ("screw", "rotation", None)


def test_unnamed_angles_get_their_laws_if_only_the_input_has_a_name(tmp_path):
    described = four_bar(0.1, 0.5, 0.4, 0.5)
    for each in described["joints"][1:]:
        each.pop("angle", None)
    laws = as_json("law", written(tmp_path, described))["results"]
    assert len(laws) >= 2
    assert all("alpha" in str(law) and law["formula"] for law in laws)
    assert run("law", "stewart").code == 2
