"""Laws with special dimensions, on both sides of the pose where their linkage folds."""

import numpy as np
import pytest
from paper import close, law_value, wrapped
from running import result, written
from unusual_linkages import UNUSUAL

import mechsolve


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
