"""The `inertia` command and the quantities of mass geometry, against textbook results."""

from pathlib import Path

import numpy as np
import pytest

from support.mappings import mechanism, pivot
from support.running import as_json, columns, result, run, written

FLYWHEEL = Path(__file__).parents[2] / "data" / "masses" / "drilled_flywheel.yaml"


def test_the_drilled_flywheel():
    found = as_json("inertia", FLYWHEEL, "--solid", 1, "--point", "O")
    assert found["mass"] == pytest.approx(4.704849)
    assert found["centre"] == pytest.approx([-2.083333e-3, 0, 0])
    assert found["matrix"][2][2] == pytest.approx(0.02397513)
    assert found["statically_balanced"] is False
    central = as_json("inertia", FLYWHEEL, "--solid", 1)["matrix"][2][2]
    assert central == pytest.approx(0.02397513 - 4.704849 * 2.083333e-3**2)
    assert run("check", FLYWHEEL).code == 0


def test_every_command_takes_the_quantities():
    law = "centre(O,1) = -e*r^2/(R^2 - r^2)*x1"
    assert run("verify", FLYWHEEL, law).code == 0
    assert run("verify", FLYWHEEL, law.replace("- r^2", "+ r^2")).code == 1
    table = columns(run("sweep", FLYWHEEL, "--vary", "h=1:2", "--column", "mass(1)").stdout)
    assert table["mass(1)"][-1] == pytest.approx(470.4849)
    solved = as_json("solve", FLYWHEEL, "--for", "h", "--where", "Izz(O,1) = 0.04795026")
    assert solved["solutions"] == pytest.approx([0.04])
    assert "Huygens" in run("eval", FLYWHEEL, "Izz(1)", "--explain").stdout
    assert "théorème de Huygens" in run("inertia", FLYWHEEL, "--explain", "--lang", "fr").stdout


def test_a_sweep_cannot_drill_away_more_than_there_is():
    outcome = run("sweep", FLYWHEEL, "--vary", "r=0:150mm", "--column", "mass(1)")
    assert (outcome.code, "negative mass" in outcome.stderr) == (2, True)


def test_formulas_have_the_fractions_of_the_tables(tmp_path):
    cone = {"solid": 1, "shape": "cone", "at": "O", "axis": "z1", "radii": [0, "a"], "length": "b"}
    path = written(tmp_path, arm([cone | {"mass": "m"}], m=1))
    assert result("eval", path, "Ixx(O,1)")["formula"] == "3*m*(a^2 + 4*b^2)/20"


def arm(masses, **parameters):
    points = {"A": "O + a*x1", "B": "A + b*x2"}
    joints = [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q")]
    return mechanism({"a": 2, "b": 3} | parameters, points, joints, masses=masses)


def test_a_set_in_any_basis_is_the_sum_over_its_particles(tmp_path):
    masses = [{"solid": 1, "mass": 5, "at": "A"}, {"solid": 2, "mass": 7, "at": "B"}]
    asked = ("--solid", "1+2", "--basis", 0, "--at", "p=0.3", "--at", "q=0.8")
    found = as_json("inertia", written(tmp_path, arm(masses)), *asked)
    a = 2 * np.array([np.cos(0.3), np.sin(0.3), 0])
    b = a + 3 * np.array([np.cos(1.1), np.sin(1.1), 0])
    centre = (5 * a + 7 * b) / 12
    second = sum(m * np.outer(r - centre, r - centre) for m, r in ((5, a), (7, b)))
    matrix = np.trace(second) * np.eye(3) - second
    np.testing.assert_allclose(found["centre"], centre)
    np.testing.assert_allclose(found["matrix"], matrix, atol=1e-12)
    np.testing.assert_allclose(found["principal_axes"][0], (b - a) / 3, atol=1e-12)
    literal = {each["name"]: each["value"] for each in found["results"]}
    assert [literal["I_max"], literal["phi_p"]] == pytest.approx([35 / 12 * 9, 1.1])


def test_a_matrix_may_be_given_in_another_basis(tmp_path):
    described = arm([{"solid": 1, "mass": 1, "at": "O", "inertia": [3, 3, 5], "basis": "d"}])
    described["bases"] = {"d": {"from": 1, "axis": "y1", "angle": 0.2}}
    found = as_json("inertia", written(tmp_path, described), "--axis", "x1 + z1")
    assert found["matrix"][0][2] == pytest.approx(np.sin(0.4))
    assert found["moment"] == pytest.approx(4 + np.sin(0.4))
    assert (found["statically_balanced"], found["dynamically_balanced"]) == (True, False)


def test_the_bundled_rotor_is_balanced_by_its_two_masses():
    assert as_json("inertia", "rotor_equilibre")["dynamically_balanced"] is True
    assert as_json("inertia", "rotor_equilibre", "--set", "mB=0")["dynamically_balanced"] is False


@pytest.mark.parametrize(
    ("entry", "known", "unknown"),
    [
        ({"inertia": 4}, "Izz(O,1)", ["Ixx(O,1)", "Pxy(O,1)", "mass(1)", "Izz(A,1)", "centre(1)"]),
        ({"inertia": 4, "mass": 1}, "Izz(O,1)", ["Izz(1)", "Izz(A,1)", "centre(1)"]),
        ({"mass": 4}, "mass(1)", ["Izz(O,1)", "centre(1)"]),
    ],
)
def test_what_the_file_leaves_out_is_not_guessed(tmp_path, entry, known, unknown):
    path = written(tmp_path, arm([{"solid": 1} | entry]))
    assert result("eval", path, known)["value"] == pytest.approx(4)
    assert [run("eval", path, each).code for each in unknown] == [2] * len(unknown)
    found = as_json("inertia", path, "--point", "O")
    assert found["centre"] is found["statically_balanced"] is None


def test_a_declared_name_wins(tmp_path):
    path = written(tmp_path, arm([{"solid": 1, "mass": "mass", "at": "A"}], mass=5, Izz=7))
    assert result("eval", path, "mass(a) + Izz(a + b)")["value"] == 45


def test_measured_masses_give_decimals_over_the_whole_mass(tmp_path):
    points = {"A": "O + 0.3*x1", "G1": "O + 0.125*x1", "G2": "A + 0.217*x2"}
    masses = [{"solid": 1, "mass": 4.97, "at": "G1"}, {"solid": 2, "mass": 0.646, "at": "G2"}]
    joints = [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q")]
    path = written(tmp_path, mechanism({}, points, joints, masses=masses))
    # 4.97 × 0.125 + 0.646 × 0.3, and 0.646 × 0.217
    expected = "(0.81505 + 0.140182*cos(q))/5.616"
    assert result("eval", path, "centre(1+2).x1")["formula"] == expected


def test_long_principal_moments_keep_the_names_of_the_terms():
    found = {each["name"]: each for each in as_json("inertia", "rotor_equilibre")["results"]}
    assert "Pxz(1)" in found["I_min"]["formula"]
    assert found["I_min"]["value"] == pytest.approx(found["Ixx(1)"]["value"])


def test_loads_that_cancel_leave_no_rounding_in_the_efforts():
    found = as_json("dynamics", "rotor_equilibre", "--at", "theta=0.3", "--numeric")["results"]
    assert {each["value"] for each in found if each["name"] in ("X01", "Y01", "L01")} == {0.0}
