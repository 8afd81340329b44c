"""The formulas of `solve`, against laws worked from the equations of equilibrium."""

from math import asin, pi, sqrt
from pathlib import Path

import pytest
import yaml

from support.running import as_json, run, written

DATA = Path(__file__).parents[2] / "data"
SCOOTER, ROTOR = DATA / "efforts/scooter.yaml", DATA / "efforts/rotor_to_balance.yaml"
PENDULUM = DATA / "exercises/pendulum.yaml"
BRAKING, DRIVING = (0.6 * 0.405 * 9.81 / (way * 1.35 + 0.6 * 0.81) for way in (-1, 1))


def solve(file, unknown, where, *more):
    return as_json("solve", file, "--for", unknown, "--where", where, *more)


def test_the_hardest_braking_with_no_values(tmp_path):
    file = yaml.safe_load(SCOOTER.read_text(encoding="utf-8"))
    file |= {"parameters": dict.fromkeys(file["parameters"]), "start": {"x": "R"}}
    (found,) = solve(written(tmp_path, file), "y_ddot", "F(0->3).y0 = -f*F(0->3).x0")["results"]
    assert found["value"] is None
    assert run("verify", SCOOTER, f"{found['formula']} = -f*a4*g/(L - f*(R + h))").code == 0


def test_the_accelerations_that_friction_allows():
    found = solve(SCOOTER, "y_ddot", "abs(F(0->3).y0) <= f*F(0->3).x0")
    assert found["intervals"] == [pytest.approx([BRAKING, DRIVING])]
    assert all(each["formula"] for each in found["results"])


def test_the_longest_blade_as_a_formula():
    where = "max(norm(V(D,2/0))) = 340 m/s"
    (found,) = solve("eolienne", "L", where, "--vary", "theta21=0:360deg")["results"]
    law = "sqrt(340^2/(theta10_dot^2 + theta21_dot^2) - R^2)"
    values = [
        each["value"] for each in as_json("eval", "eolienne", found["formula"], law)["results"]
    ]
    assert values == pytest.approx([sqrt(340**2 / (5 * pi**2) - 100)] * 2)


@pytest.mark.parametrize(
    "asked", [["F(0->1) = 0, M(O,0->1) = 0"], ["X01 = 0, L01 = 0", "--vary=theta=0:360deg"]]
)
def test_two_masses_balance_a_rotor(asked):
    (found,) = solve(ROTOR, "m1,phi1,m2,phi2", *asked)["solutions"]
    expected = {
        "m1": 0.08 * 100 / 190,
        "m2": 0.08 * 90 / 190,
        "phi1": 7 * pi / 6,
        "phi2": 7 * pi / 6,
    }
    assert found == pytest.approx(expected)


def test_both_angles_of_equilibrium():
    found = solve(PENDULUM, "theta", "C = 2 N.m", "--set", "k=0")
    angle = asin(2 / (2 * 9.81 * 0.2))
    assert found["solutions"] == pytest.approx([angle, pi - angle])
    assert all("asin" in each["formula"] for each in found["results"])


@pytest.mark.parametrize("where", ["C = 1", "C = 1 < 2", "OA > 0"])
def test_requirements_that_are_refused(where):
    assert run("solve", PENDULUM, "--for", "k,L", "--where", where).code == 2
