"""The Python interface."""

import numpy as np
import pytest
import sympy

import mechsolve
from support.paper import close
from support.running import run

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")


@pytest.fixture(scope="module")
def arm():
    return mechsolve.load("ericc3")


def test_a_formula_prints_as_the_command_does(arm):
    formula = arm.formula("V(E,5/0)")
    assert f"{formula}\n" == run("velocity", "ericc3", "--point", "E").stdout
    assert r"\dot{\theta}" in formula._repr_latex_()


def test_a_formula_converts_to_sympy(arm):
    converted = sympy.sympify(arm.formula("AB.y1"))
    size, angle = sorted(converted.free_symbols, key=str)
    assert converted == size * sympy.sin(angle)


def test_values_take_units_and_arrays(arm):
    state = {"theta21": "30 deg", "theta21_dot": 2.0}
    close(arm.value("V(E,5/0)", state), [-0.3, 0.3 * np.sqrt(3), 0])
    rows = arm.value("V(E,5/0)", state | {"theta21_dot": np.array([1, 2])}, basis="2")
    close(rows, [[0, 0.3, 0], [0, 0.6, 0]])


def test_a_sweep_gives_arrays_by_the_text_that_asked(arm):
    texts = ["OE", "norm(V(E,5/0))"]
    table = arm.sweep("theta21", 0, "360 deg", steps=1000, columns=texts, at={"theta21_dot": 2.0})
    assert list(table) == ["theta21", *texts, "status"]
    assert table["OE"].shape == (1000, 3)
    close(table["OE"][:, 1], 0.3 + 0.3 * np.sin(table["theta21"]))
    close(table["norm(V(E,5/0))"], 0.6)


def test_out_of_reach_is_an_error_alone_and_nan_in_an_array():
    engine = mechsolve.load("micromoteur", parameters={"L2": "5 mm"})
    with pytest.raises(mechsolve.NoAnswerError):
        engine.value("x", {"alpha": 1.0})
    assert list(np.isnan(engine.value("x", {"alpha": [1.0, 0.2, 3.1]}))) == [True, False, True]


def test_a_value_does_not_depend_on_those_asked_before():
    angles = np.array([9.0, -4.0, 0.5, 30.0])
    used = mechsolve.load("triade")
    one_by_one = [used.value("phi", {"alpha": angle}) for angle in angles]
    close(one_by_one, mechsolve.load("triade").value("phi", {"alpha": angles}))


def test_a_study_has_its_own_inputs_and_laws():
    level = mechsolve.load("ericc3", study="horizontal")
    assert level.inputs == ["theta21", "theta54"]
    assert level.law("theta32").plain == "-2*theta21"


@pytest.mark.parametrize(
    ("ask", "hint"),
    [
        (lambda arm: mechsolve.load("eric3"), "ericc3"),
        (lambda arm: mechsolve.load("ericc3", "horisontal"), "horizontal"),
        (lambda arm: arm.value("OE", {"teta21": 1}), "theta21"),
        (lambda arm: arm.value("OE", {"theta21": "3 mm"}), "rad"),
        (lambda arm: arm.sweep("theta21", 0, 1, steps=0), "steps"),
    ],
)
def test_a_mistake_is_an_input_error_with_a_hint(arm, ask, hint):
    with pytest.raises(mechsolve.InputError, match=hint):
        ask(arm)


def test_a_law_keeps_its_conditions_in_a_notebook():
    law = mechsolve.load("micromoteur", parameters={"L2": "10 mm"}).law("x")
    assert "L2 = L1" in law.valid_when
    assert "$$L_{2} = L_{1}$$" in law._repr_latex_()
    assert "$$L_{2} = L_{1}$$" in law._repr_markdown_()


def test_several_formulas_at_once_give_a_list():
    linkage, alpha = mechsolve.load("quatre_barres"), np.linspace(0, 6, 300).reshape(3, 100)
    crank, square = linkage.value(["OA", "norm(AB)^2"], {"alpha": alpha})
    expected = 0.01 * np.stack([np.cos(alpha), np.sin(alpha), 0 * alpha], axis=-1)
    np.testing.assert_allclose(crank, expected, atol=1e-15)
    np.testing.assert_allclose(square, np.full((3, 100), 0.03**2))
    assert linkage.value(["a", "d"]) == [0.01, 0.04]
