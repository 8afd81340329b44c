"""The potential energy of the weights, one row of the table, through every command."""

import numpy as np
import pytest

import mechsolve
from support.mappings import mechanism, pivot, slider_crank
from support.paper import close, law_value
from support.running import result, run, written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
SIZES = {"m": 2, "g": 9.81, "L": 0.5}
LAW = "Ep(1/0) = m*g*L*sin(a)"
PENDULUM = mechanism(
    SIZES,
    {"G": "O + L*x1"},
    [pivot(0, 1, "O", "a")],
    gravity="-g*y0",
    masses=[{"solid": 1, "mass": "m", "at": "G"}],
    expect=[LAW],
)


def test_it_is_m_g_h(tmp_path):
    path = written(tmp_path, PENDULUM)
    table = mechsolve.load(path).sweep("a", 0, 6, 7, ["Ep(1/0)"])
    close(table["Ep(1/0)"], 9.81 * np.sin(np.arange(7)))
    for arguments in (("eval", path, "Ep(1/0)"), ("law", path, "--output", "Ep(1/0)")):
        close(law_value(result(*arguments), SIZES | {"a": 0.4}), 9.81 * np.sin(0.4))


def test_every_command_takes_it(tmp_path):
    path = written(tmp_path, PENDULUM)
    assert "9.81 J" in run("eval", path, "Ep(1/0)", "--at", "a=90deg").stdout
    assert "OG" in run("eval", path, "Ep(1/0)", "--explain").stdout
    assert r"\sin" in mechsolve.load(path).formula("Ep(1/0)").latex
    assert "9.81" in run("extrema", path, "Ep(1/0)").stdout
    assert run("check", path).code == run("verify", path, LAW).code == 0
    assert run("verify", path, LAW.replace("sin", "cos")).code == 1


def test_the_motor_power_is_the_rate_of_the_mechanical_energy(tmp_path):
    described = slider_crank(0.1, 0.3, 0.02, x=0.4) | {
        "gravity": "-9*y0 - 3*x0",
        "masses": [
            {"solid": 1, "mass": 1, "rod": ["O", "A"]},
            {"solid": 2, "mass": 2, "rod": ["A", "B"]},
            {"solid": 3, "mass": 3, "at": "B"},
        ],
    }
    described["joints"][0]["actuator"] = "C1"
    arm, step = mechsolve.load(written(tmp_path, described)), 1e-5
    before, after = (
        arm.value("Ec(1+2+3/0) + Ep(1+2+3/0)", {"alpha": 0.8 + 5 * t, "alpha_dot": 5})
        for t in (-step, step)
    )
    power = 5 * arm.value("C1", {"alpha": 0.8, "alpha_dot": 5})
    assert (after - before) / (2 * step) == pytest.approx(power, rel=1e-5)


def test_a_parameter_may_have_its_name(tmp_path):
    arm = mechsolve.load(written(tmp_path, PENDULUM | {"parameters": SIZES | {"Ep": 3}}))
    for text in ("Ep(m/L)", "Ep*(m/L)", "Ep (m/L)", "Ep(m + m)"):
        close(arm.value(text), 12)
