"""The inverse geometric model, put back through the direct one."""

import numpy as np
import pytest

import mechsolve
from support.mappings import mechanism, pivot, slide
from support.paper import close, law_value, wrapped
from support.running import as_json, bundled, run, written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
SIZES = {"a": 0.3, "b": 0.2, "c": 0.1}
PLANAR = {"A": "O + a*x1", "B": "A + b*x2"}
SHOULDER, ELBOW = pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q")
ARMS = {
    "two links": ({"A": "O + a*x1", "E": "A + b*x2"}, [SHOULDER, ELBOW]),
    "scara": (PLANAR, [SHOULDER, ELBOW, slide(2, 3, "B E", "z2", "r")]),
    "level wrist": (PLANAR | {"E": "B + c*x3"}, [SHOULDER, ELBOW, pivot(2, 3, "B", "r")]),
    "polar": (
        {"A": "O + a*z0"},
        [SHOULDER, pivot(1, 2, "A", "q", "y1"), slide(2, 3, "A E", "z2", "r")],
    ),
}


@pytest.mark.parametrize("name", ARMS)
def test_every_literal_branch_reaches_the_target_and_none_is_missing(tmp_path, name):
    path = written(tmp_path, mechanism(SIZES, *ARMS[name]))
    arm, rng, options = mechsolve.load(path), np.random.default_rng(0), []
    state = {each: rng.uniform(-3, 3, 50) for each in arm.inputs}
    if name == "level wrist":
        state["r"], options = -state["p"] - state["q"], ["--constraint", "p + q + r = 0"]
    target = arm.value("OE", state)
    names = SIZES | dict(zip(("xE", "yE", "zE"), target.T, strict=True))
    laws, gaps = as_json("inverse", path, "--point", "E", *options)["results"], []
    for branch in {law["branch"] for law in laws}:
        pose = {law["name"]: law_value(law, names) for law in laws if law["branch"] == branch}
        close(arm.value("OE", pose), target, 1e-7)
        gaps.append(sum(np.abs(wrapped(pose[each] - state[each])) for each in state))
    close(np.min(gaps, axis=0), 0, 1e-6)


def tip(solution, sizes):
    return sum(sizes * np.exp(1j * np.cumsum(list(solution.values()))))


def test_inverse_gives_both_elbows():
    answer = as_json("inverse", "robot_2r", "--point", "B", "--target", "-0.2*x0 + 0.4*y0")
    solutions = answer["solutions"]
    close([tip(each, np.array([0.4, 0.3])) for each in solutions], [-0.2 + 0.4j] * 2)
    assert solutions[0]["theta2"] * solutions[1]["theta2"] < 0


def test_inverse_at_full_stretch_and_beyond():
    asked = ("inverse", "robot_2r", "--point", "B", "--target")
    (only,) = as_json(*asked, "0.7*y0")["solutions"]
    close(list(only.values()), [np.pi / 2, 0], 1e-6)
    for target in ("0.71*x0", "0.05*x0", "0.5*x0 + 0.1*z0"):
        outcome = run(*asked, target)
        assert (outcome.code, "reach" in outcome.stderr) == (3, True), outcome


def test_inverse_of_a_spatial_arm_has_four_solutions(tmp_path):
    described = bundled("ericc3")
    described = {
        "parameters": described["parameters"],
        "solids": [0, 1, 2, 3],
        "points": {name: described["points"][name] for name in "OABC"},
        "joints": described["joints"][:3],
    }
    path = written(tmp_path, described)
    solutions = as_json("inverse", path, "--point", "C", "--target", "0.1, 0.35, 0.08")["solutions"]
    assert len({tuple(np.round(list(each.values()), 5)) for each in solutions}) == 4
    for each in solutions:
        close(mechsolve.load(path).value("OC", each), [0.1, 0.35, 0.08])


def test_inverse_of_a_longer_arm_leaves_freedoms():
    answer = as_json("inverse", "ericc3", "--point", "E", "--target", "0.1, 0.35, 0.08")
    assert answer["freedoms"] >= 1
    close(mechsolve.load("ericc3").value("OE", answer["solutions"][0]), [0.1, 0.35, 0.08])
