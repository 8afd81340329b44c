"""The inverse model with constraints, loops and transmissions."""

from pathlib import Path

import numpy as np

from support.paper import close
from support.running import as_json, run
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
