"""Values past a kink and beside a dead centre, and the formulas that name a component's rate."""

import json
import re
from pathlib import Path

import pytest

from support.mappings import mechanism, pivot
from support.running import columns, result, run, written

DATA = Path(__file__).parents[1] / "data"
FOUR_BAR = DATA / "as_given" / "four_bar_by_coordinates.yaml"
TABLE = DATA / "homework" / "table_elevatrice.yaml"


@pytest.mark.parametrize(
    ("law", "at_three"), [("sqrt(max(a,1) - 1)", 2**0.5), ("1e9*max(a-1,0)", 2e9)]
)
def test_a_coupling_is_followed_past_its_kink(tmp_path, law, at_three):
    joints = [pivot(0, 1, "O", "a"), pivot(0, 2, "O", "b")]
    path = written(
        tmp_path, mechanism({}, {}, joints, constraints=[f"b + b^3 = {law}"], inputs=["a"])
    )
    b = columns(run("sweep", path, "--vary", "a=0:3", "--steps", 2).stdout)["b"]
    assert b + b**3 == pytest.approx([0, at_three])


@pytest.mark.parametrize("length", [0.7999963, 0.799])
def test_digits_lost_beside_a_dead_centre_are_told(length):
    # The table's height is y = √(3 (λ² − 0.16)).
    exact = -9 * 0.16 * 0.01**2 / (3 * (length**2 - 0.16)) ** 1.5
    at = ("--at", f"lambda={length}", "--at", "lambda_dot=0.01")
    outcome = run("eval", TABLE, "A(G,3/0).y0", *at, "--json")
    value = json.loads(outcome.stdout)["results"][0]["value"]
    told = re.search(r"±(\S+)", outcome.stderr)
    assert abs(value - exact) <= (float(told[1]) if told else 2e-6 * abs(exact))
    assert not told or (length > 0.7995 and float(told[1]) < 0.1 * abs(exact))


def test_the_rate_of_a_formula_input_can_be_pasted_back():
    at = ("--input", "OB.x0", "--at", "d(OB.x0)/dt=2")
    found = result("eval", FOUR_BAR, "q_dot", *at)
    assert "d(OB.x0)/dt" in found["formula"]
    assert found["value"] == pytest.approx(2 / 0.03554)  # B is 3.554 cm below A
    assert result("eval", FOUR_BAR, found["formula"], *at)["value"] == pytest.approx(found["value"])


def test_no_rate_is_taken_of_an_effort_or_in_a_constraint():
    assert "of an effort" in run("eval", TABLE, "d(Fv)/dt").stderr
    assert "can't be used" in run("info", FOUR_BAR, "--constraint", "d(OB.x0)/dt = 1").stderr


def test_a_component_divides_another():
    assert result("eval", FOUR_BAR, "OB.x0/OB.y0", "--at", "q=0")["value"] == pytest.approx(
        1.244 / 0.196
    )


@pytest.mark.parametrize("asked", [(), ("--column", "OW")])
def test_a_sweep_by_a_component_has_that_column_once(asked):
    path = DATA / "as_given" / "wishbone_hardpoints.yaml"
    head = run("sweep", path, "--vary", "OW.z0=200:280mm", "--steps", 2, *asked).stdout.split("\n")[
        0
    ]
    assert [head.count(f"OW.{axis}0") for axis in "xyz"] == [1, 1, 1]
