"""Driving a mechanism by a formula of its pose."""

from pathlib import Path

import numpy as np
import pytest

import mechsolve
from support.mappings import four_bar, slider_crank
from support.paper import close
from support.running import as_json, columns, result, run, written

WISHBONE = next((Path(__file__).parents[1] / "data").glob("*/wishbone_hardpoints.yaml"))


@pytest.fixture
def engine(tmp_path):
    return written(tmp_path, slider_crank(1, 3, 0, alpha=1, x=3))


def crank_angle(x):
    return np.arccos((x**2 + 1 - 9) / (2 * x))


def test_a_suspension_is_swept_by_wheel_travel():
    outcome = run("sweep", WISHBONE, "--vary", "OW.z0=232.41:284.434714mm", "--steps", 2)
    close(columns(outcome.stdout)["q"], np.radians([0, 10]), 1e-7)


def test_python_takes_a_formula_and_its_rates(engine):
    loaded, x = mechsolve.load(engine), np.array([2.5, 3, 3.5])
    close(loaded.value("alpha", {"OB.x0": x}), crank_angle(x))
    close(loaded.sweep("OB.x0", 2.5, 3.5, 3, ["alpha"])["alpha"], crank_angle(x))
    slope = (crank_angle(x + 1e-5) - crank_angle(x - 1e-5)) / 2e-5
    close(loaded.value("alpha_dot", {"OB.x0": x, "OB.x0_dot": 2}), 2 * slope, 1e-7)
    assert loaded.inputs == ["alpha"]


def test_the_commands_take_a_formula(engine):
    close(result("eval", engine, "alpha", "--at", "norm(OB)=2.5")["value"], crank_angle(2.5))
    found = run("solve", engine, "--for", "OB.x0", "--where", "alpha = pi/2")
    assert f"{8**0.5:.5f}" in found.stdout
    assert "at OB.x0 = 2.82843" in run("extrema", engine, "OA.y0", "--vary", "OB.x0=2.2:3.8").stdout
    assert "a formula of the pose" in run("info", engine, "--input", "OB.x0").stdout


def test_a_law_in_a_sum_keeps_its_brackets(engine):
    law = result("law", engine, "--input", "x+1 m", "--output", "alpha")
    assert as_json("verify", engine, f"alpha = {law['formula']}", "--input", "x+1 m")["holds"]
    code = {}
    exec(
        run("law", engine, "--input", "OB.x0", "--output", "alpha", "--format", "python").stdout,
        code,
    )
    close(code["alpha"](L=3, r=1, e=0, OB_x0=2.5), crank_angle(2.5))


def test_a_file_is_driven_by_a_formula_from_its_start(tmp_path):
    for side in (-1, 1):
        start = {"OB.x0": 2.5, "alpha": side}
        described = slider_crank(1, 3, 0) | {"inputs": ["OB.x0"], "start": start}
        close(mechsolve.load(written(tmp_path, described)).value("alpha"), side * crank_angle(2.5))


def test_a_linear_formula_of_the_variables_drives(tmp_path):
    loaded = mechsolve.load(written(tmp_path, four_bar(1, 3, 3, 4, beta=1, gamma=2)))
    alpha, gamma = (loaded.value(name, {"alpha + gamma": 3}) for name in ("alpha", "gamma"))
    close(alpha + gamma, 3)
    close(loaded.value("gamma", {"alpha": alpha}), gamma)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--input", "OA+OB"], "is a vector"),
        (["--input", "V(B/0).x0"], "not a formula of the pose"),
        (["--input", "2*L"], "is constant"),
        (["--at", "OB.y0=1"], "no input moves"),
        (["--at", "OB.x0=3", "--at", "alpha=1"], "follows from alpha"),
    ],
)
def test_what_cannot_drive_is_refused(engine, options, cause):
    outcome = run("eval", engine, "beta", *options)
    assert outcome.code == 2
    assert cause in outcome.stderr
