"""Laws with special dimensions, on both sides of the pose where their linkage folds."""

import numpy as np
import pytest

import mechsolve
from support.linkages import bennett, drawn
from support.paper import assert_short, close, law_value, wrapped
from support.running import result, written
from support.unusual_linkages import UNUSUAL


@pytest.mark.parametrize(
    ("name", "driven", "output", "reach"),
    [
        ("scissors", "alpha", "u", 3),
        ("inscribed_angle", "alpha", "mu", 5),
        ("kite", "gamma", "alpha", 0.5),
        ("crossed_parallelogram", "beta", "gamma", 0.6),
    ],
)
def test_a_law_holds_past_a_fold(tmp_path, name, driven, output, reach):
    described = {"inputs": ["alpha"]} | UNUSUAL[name]
    path = written(tmp_path, described | {"start": {"alpha": 0.4} | described["start"]})
    arm = mechsolve.load(path, inputs=[driven])
    state = {driven: np.linspace(-reach, reach, 10) + (np.pi if name == "kite" else 0)}
    names = {each: arm.value(each) for each in described["parameters"]} | state
    law = result("law", path, "--input", driven, "--output", output)
    close(wrapped(law_value(law, names) - arm.value(output, state)), 0, 1e-7)


def test_scissors_driven_by_their_slide_have_a_closed_form(tmp_path):
    path = written(tmp_path, {"inputs": ["alpha"]} | UNUSUAL["scissors"])
    law = result("law", path, "--input", "u", "--output", "alpha")
    u = np.linspace(0.2, 0.95, 5)
    close(law_value(law, {"a": 0.5, "u": u}), np.arccos(u), 1e-9)


def test_bennetts_law_is_true_and_short(tmp_path):
    described = drawn(bennett, 0)
    path = written(tmp_path, described)
    law, linkage = result("law", path, "--output", "beta"), mechsolve.load(path)
    state = {"alpha": np.linspace(0.3, 6, 12)}
    names = {each: linkage.value(each) for each in described["parameters"]} | state
    close(wrapped(law_value(law, names) - linkage.value("beta", state)), 0, 1e-7)
    assert_short(law, "2*atan(sin((q + p)/2)/(sin((q - p)/2)*tan(alpha/2)))")
