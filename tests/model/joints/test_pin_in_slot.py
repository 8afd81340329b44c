"""The pin-in-slot joint, against the same mechanism with a die block: a pivot and a glissière."""

import numpy as np
import pytest

import mechsolve
from support.mappings import joint, mechanism, pivot, slide
from support.paper import close, law_value
from support.running import result, run, written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
SIZES = {"r": 0.04, "d": 0.1}
CRANK = pivot(0, 1, "O", "a", actuator="C1")
LOADS = [{"solid": 2, "at": "D", "force": "30*x0 - 20*y0"}]


def pin(at, axis):
    return [joint("pin-in-slot", 2, 1, at.split(), normal="z0", axis=axis, distance="s")]


def die_block(at, axis):
    return [pivot(1, 3, "A"), slide(2, 3, at, axis, "s")]


def yoke(slot, axis="y2"):
    joints = [CRANK, slide(0, 2, "O B", "x0", "q"), *slot("B A", axis)]
    points = {"A": "O + r*x1", "D": "B + d*x2"}
    return mechanism(SIZES, points, joints, inputs=["a"], loads=LOADS)


def slanted_yoke(slot):
    return yoke(slot, "x2 - 2*y2")


def quick_return(slot):
    joints = [CRANK, pivot(0, 2, "C", "q"), *slot("C A", "x2")]
    points = {"A": "O + r*x1", "C": "O - d*y0", "D": "C + 2*d*x2"}
    return mechanism(SIZES, points, joints, inputs=["a"], loads=LOADS, start={"q": 1.2, "s": 0.1})


@pytest.mark.parametrize("described", [yoke, slanted_yoke, quick_return])
def test_it_moves_and_transmits_as_a_die_block_does(tmp_path, described):
    path = written(tmp_path, described(pin), "pin")
    direct, block = mechsolve.load(path), mechsolve.load(written(tmp_path, described(die_block)))
    state = {"a": 0.7, "a_dot": 3.0}
    for text in ("q", "s", "s_dot", "A(D,2/0)", "C1", "mobility"):
        close(direct.value(text, state), block.value(text, state))
    for axis in ("x0", "y0"):
        close(direct.value(f"F(1->2).{axis}", state), block.value(f"F(3->2).{axis}", state))
    close(direct.value("hyperstatism", state), block.value("hyperstatism", state))
    close(law_value(result("law", path, "--output", "q"), SIZES | state), block.value("q", state))
    assert run("info", path).code == 0


def test_the_scotch_yoke_has_its_textbook_law_and_torque(tmp_path):
    arm, angles = mechsolve.load(written(tmp_path, yoke(pin))), np.linspace(0, 6, 7)
    close(arm.value("q", {"a": angles}), 0.04 * np.cos(angles))
    close(arm.value("C1", {"a": angles}), 30 * 0.04 * np.sin(angles))


@pytest.mark.parametrize(
    ("normal", "axis", "along"),
    [("-z0", "-x0", [-1, 0, 0]), ("y0 + z0", "x0", [1, 0, 0]), ("x0+y0+z0", "y0-x0", [-1, 1, 0])],
)
def test_the_slot_may_have_any_direction(tmp_path, normal, axis, along):
    slot = joint("pion-rainure", 0, 1, ["O", "A"], normal=normal, axis=axis, distance="s")
    arm = mechsolve.load(written(tmp_path, mechanism({}, {}, [slot | {"angle": "a"}])))
    close(arm.value("OA", {"s": 2, "a": 0.3}), 2 * np.array(along) / np.linalg.norm(along))


@pytest.mark.parametrize(("axis", "cause"), [("y2 + z2", "perpendicular"), ("y1", "wrong way")])
def test_a_slot_that_is_not_across_the_pin_in_the_first_solid_is_refused(tmp_path, axis, cause):
    outcome = run("info", written(tmp_path, yoke(pin, axis)))
    assert outcome.code == 2
    assert cause in outcome.stderr
