"""The inverse model with constraints, loops and transmissions."""

from pathlib import Path

import numpy as np

from support.mappings import joint, mechanism, pivot, slide
from support.paper import close
from support.running import as_json, run, written
from support.serial_arms import valid_branches

FAULTS = Path(__file__).parents[2] / "data" / "faults"


def test_no_branch_is_false_where_the_reach_changes_sign():
    laws = as_json("inverse", FAULTS / "inverse-false-branches.yaml", "--point", "P")["results"]
    branches = list(valid_branches(laws, {"a": 0.3, "b": 0.6, "xP": 0.1, "yP": 0.2, "zP": 0.58}))
    assert len(branches) == 4
    for d, q1, q2 in (each.values() for each in branches):
        reach = 0.3 + 0.6 * np.sin(q2)
        close([reach * np.cos(q1), d + reach * np.sin(q1), 0.6 * np.cos(q2)], [0.1, 0.2, 0.58])


def test_each_branch_rests_on_its_own_shoulder():
    path = FAULTS / "inverse-repeats-first-branch.yaml"
    asked = ("inverse", path, "--point", "T", "--constraint", "x4 = -z0")
    names = {"a": 0.4, "b": 0.3, "c": 0.1, "xT": 0.3, "yT": 0.2, "zT": 0.1}
    branches = list(valid_branches(as_json(*asked)["results"], names))
    close(sorted(np.degrees(each["q1"]) for each in branches), [-146.31] * 2 + [33.69] * 2, 1e-4)
    for q1, *others in (each.values() for each in branches):
        tip = sum([0.4, 0.3, 0.1] * np.exp(-1j * np.cumsum(others)))
        close([tip.real * np.cos(q1), tip.real * np.sin(q1), tip.imag], [0.3, 0.2, 0.1])
    assert "where" not in run(*asked).stdout


def test_the_excavators_own_assembly_comes_first():
    asked = ("inverse", FAULTS / "inverse-with-constraint-refused.yaml", "--point", "T")
    answer = as_json(
        *asked, "--target", "6, -2", "--constraint", "boom + stick + bucket = -100 deg"
    )
    lengths = [[each[name] for name in ("l1", "l2", "l3")] for each in answer["solutions"]]
    close(lengths[0], [2.48137, 3.55854, 2.10891], 1e-5)
    assert answer["on_assembly"] == [True, False, False, False]
    assert np.min(lengths) > 0


def test_a_platform_on_rams_has_one_branch(tmp_path):
    points = {"A": "O + d*x0", "C": "O + d*y0", "Q": "P + e*x1", "R": "P + e*y1"}
    joints = []
    for k, (low, high) in enumerate(["OP", "AQ", "CR"], start=1):
        barrel, rod = 2 * k, 2 * k + 1
        ram = slide(barrel, rod, f"{low} {high}", f"x{barrel}", f"l{k}")
        joints += [pivot(0, barrel, low), ram, pivot(rod, 1, high)]
    start = {"l1": 0.5, "l2": 0.6, "l3": 0.5}
    described = mechanism({"d": 1, "e": 0.3}, points, joints, inputs=list(start), start=start)
    asked = ("inverse", written(tmp_path, described), "--point", "Q", "--orientation", "0.4")
    answer, turn = as_json(*asked, "--target", "0.6, 0.5"), 0.3 * np.exp(0.4j)
    pin = 0.6 + 0.5j - turn
    lengths = np.abs([pin, pin + turn - 1, pin + 1j * turn - 1j])
    names = {"d": 1, "e": 0.3, "xQ": 0.6, "yQ": 0.5, "phi": 0.4}
    for found in (answer["solutions"], valid_branches(answer["results"], names)):
        close([list(each.values()) for each in found], [lengths])


def test_each_leg_of_a_delta_robot_has_two_knees(tmp_path):
    legs = [("x", "y", "+"), ("y", "x", "+"), ("x", "y", "-")]
    points = {"P": []}
    joints = [
        joint("glissière", k, k + 1, list(ends), axis=f"{axis}0")
        for k, (ends, axis) in enumerate(zip(["OH", "HK", "KP"], "xyz", strict=True))
    ]
    for k, (along, about, sign) in enumerate(legs):
        points[f"A{k}"] = f"O {sign} a*{along}0"
        points[f"B{k}"] = f"A{k} {sign} a*{along}{4 + k}"
        points["P"].append(f"B{k} + L*x{7 + k}")
        joints += [pivot(0, 4 + k, f"A{k}", f"q{k}", f"{about}0")]
        joints += [joint("rotule", 4 + k, 7 + k, f"B{k}"), joint("rotule", 3, 7 + k, "P")]
    described = mechanism({"a": 0.2, "L": 0.45}, points, joints, inputs=["q0", "q1", "q2"])
    asked = ("inverse", written(tmp_path, described), "--point", "P")
    solutions = as_json(*asked, "--target", "0.02, 0.03, -0.35")["solutions"]
    assert len({tuple(np.round(list(each.values()), 4)) for each in solutions}) == 8
    for each in solutions:
        knee = 0.2 * np.array([1 + np.cos(each["q0"]), 0, -np.sin(each["q0"])])
        close(np.linalg.norm(knee - [0.02, 0.03, -0.35]), 0.45)


def test_a_miss_says_by_how_much():
    asked = ("inverse", "robot_2r", "--point", "B", "--target")
    far, rounded = run(*asked, "0.6, 0.8"), run(*asked, "0.494975, 0.494975")
    assert (far.code, "(0.42, 0.56, 0) m, 0.3 m away" in far.stderr) == (3, True), far
    assert (rounded.code, "missed by 3.6e-07 m" in rounded.stderr) == (0, True), rounded
