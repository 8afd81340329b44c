"""Sweeps: what varies, the columns, and long tables against short ones."""

import numpy as np
import pytest

import mechsolve
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range
from mechsolve.results.stream import OK, UNREACHABLE
from support.linkages import drawn, rssr
from support.paper import close
from support.running import bundled, columns, run, written


def swept(*args):
    outcome = run("sweep", *args)
    assert outcome.code == 0, outcome.stderr
    return columns(outcome.stdout)


def test_a_vector_is_three_columns_between_the_input_and_the_status(tmp_path):
    out = tmp_path / "e.csv"
    asked = ("--vary", "theta21=0:90deg", "--at", "theta21_dot=1", "--column", "V(E,5/0)")
    assert run("sweep", "ericc3", *asked, "-o", out)[:2] == (0, "")
    assert out.read_text().startswith('theta21 [rad],"V(E,5/0).x0 [m/s]"')
    angle, x, y, z, status = columns(out.read_text()).values()
    close(angle, np.linspace(0, np.pi / 2, 361))
    close([x, y, z], 0.3 * np.array([-np.sin(angle), np.cos(angle), 0 * angle]))
    assert set(status) == {"ok"}


def test_with_no_option_the_first_input_makes_a_turn():
    table = swept("micromoteur")
    close(table["alpha"], np.radians(np.arange(361)))
    close(table["V(B,2/0).x0"], table["x_dot"])
    close(table["x_dot"][90], -0.01 * 300 * np.pi)


def test_a_grid_over_a_parameter_and_an_input():
    asked = ("--vary", "L1=5:15mm", "--vary", "alpha=0:270deg", "--steps", 4, "--column", "x")
    table = swept("micromoteur", *asked, "--units", "mm,deg")
    crank, angle = np.repeat(np.linspace(5, 15, 4), 4), np.tile([0, 90, 180, 270], 4)
    close([table["L1"], table["alpha"]], [crank, angle])
    angle = np.radians(angle)
    close(table["x"], crank * np.cos(angle) + np.sqrt(35**2 - (crank * np.sin(angle)) ** 2))


def test_derived_parameters_follow_the_one_that_varies():
    asked = ("--vary", "Z2=20:40", "--steps", 3, "--at", "theta1=10", "--column", "theta3")
    close(swept("train_epicycloidal", *asked)["theta3"], [2.5, 2, 10 / 6])


def test_a_parameter_may_take_the_loop_out_of_reach():
    asked = ("--vary", "L2=4:16mm", "--steps", 4, "--at", "alpha=90deg", "--column", "x")
    table = swept("micromoteur", *asked)
    assert list(table["status"]) == ["unreachable", "unreachable", "ok", "ok"]
    close(table["x"][2:], np.sqrt([0.012**2 - 0.01**2, 0.016**2 - 0.01**2]))


def test_a_trapezoid_is_continuous_across_its_phases():
    asked = ("--column", "x", "--column", "x_dot", "--column", "x_ddot", "--steps", 2901)
    table = swept("axe_trapeze", *asked)
    time, speed = table["t"], table["x_dot"]
    close(time[[0, -1]], [0, 1.45])
    close(speed, np.interp(time, [0, 0.25, 1.2, 1.45], [0, 0.5, 0.5, 0]))
    close(np.diff(table["x"]), (speed[1:] + speed[:-1]) / 2 * np.diff(time))
    close(table["x_ddot"][[100, 1000, 2800]], [2, 0, -2])


def test_a_trapezoid_may_go_backwards():
    asked = ("--set", "D=-0.6", "--vary", "t=0:2", "--steps", 3, "--column", "x")
    close(swept("axe_trapeze", *asked)["x"], [0, -0.4375, -0.6])


def test_the_french_dialect_holds_the_same_numbers(tmp_path):
    out = tmp_path / "fr.csv"
    asked = ("quatre_barres", "--steps", 7, "--column", "gamma")
    assert run("sweep", *asked, "--dialect", "fr", "-o", out).code == 0
    text = out.read_bytes().decode()
    assert text[0] == "\ufeff"
    french = columns(text[1:].replace(",", ".").replace(";", ","))
    assert list(french["gamma"]) == list(swept(*asked)["gamma"])


def test_a_sweep_that_fails_leaves_the_old_file(tmp_path):
    out = tmp_path / "old.csv"
    out.write_text("kept")
    assert run("sweep", "ericc3", "--column", "nothing", "-o", out).code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


def test_a_formula_with_no_value_is_an_empty_cell():
    asked = ("--vary", "theta1=-1:1", "--steps", 3, "--column", "1/theta1")
    assert list(np.isnan(swept("robot_2r", *asked)["1/theta1"])) == [False, True, False]


@pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
@pytest.mark.parametrize(
    ("source", "driven", "texts"),
    [
        ("ericc3", "theta21", ["A(E,5/0)"]),
        ("quatre_barres", "alpha", ["gamma", "gamma_ddot"]),
        ("parallelogramme", "alpha", ["gamma"]),
        ("jansen", "theta", ["OF", "A(F,7/0)"]),
        ("triade", "alpha", ["phi", "phi_ddot"]),
        ("sinusmatic", "alpha", ["beta", "beta_dot"]),
        ("croix_de_malte", "alpha", ["beta", "beta_dot"]),
        ("maxpid", "gamma", ["theta", "theta_dot"]),
        (rssr, "alpha", ["gamma", "gamma_ddot"]),
    ],
)
def test_fifty_thousand_rows_are_those_found_a_hundred_at_a_time(tmp_path, source, driven, texts):
    source = source if isinstance(source, str) else written(tmp_path, drawn(source, 5))
    at = {f"{driven}_dot": 2.0}
    whole = mechsolve.load(source).sweep(driven, -9, 40, 50_000, texts, at)
    arm = mechsolve.load(source)
    for first in (49_900, 0, 8_150, 16_350, 32_700):
        rows = slice(first, first + 100)
        part = arm.sweep(driven, *whole[driven][rows][[0, -1]], 100, texts, at)
        assert list(part["status"]) == list(whole["status"][rows])
        for text in texts:
            np.testing.assert_allclose(part[text], whole[text][rows], rtol=1e-7, atol=1e-8)
    assert (whole["status"] == "ok").mean() > 0.5


def test_a_note_says_why_the_actuators_columns_are_left_out(tmp_path):
    text = run("examples", "maxpid").stdout
    twice_driven = text.replace("angle: theta}", "angle: theta, actuator: C4}")
    outcome = run("sweep", written(tmp_path, twice_driven), "--steps", 3)
    assert outcome.code == 0
    assert "Cm" not in columns(outcome.stdout)
    assert "the actuators' columns (Cm, C4) are left out" in outcome.stderr
    assert "there are more actuators than freedoms" in outcome.stderr


def test_a_second_sweep_tells_the_notes_of_its_columns_again(tmp_path):
    file = bundled("bras_2r")
    del file["gravity"]
    mechanism = mechsolve.load(written(tmp_path, file))
    for _ in range(2):
        with pytest.warns(mechsolve.MechsolveWarning) as told:
            mechanism.sweep(mechanism.inputs[0], 0, 1, 3, "Ep(2/0)")
        assert any("no `gravity`" in str(each.message) for each in told)


@pytest.mark.parametrize(("first", "count"), [(0, 24), (5, 1), (5, 13), (11, 13)])
def test_any_run_of_a_grids_rows_has_its_axes_right(first, count):
    ranges = [Range("R", 0.1, 0.7), Range("L", 0.3, 0.9), Range("theta21", 0.1, 0.4)]
    axes = list(map(SweepAxis, ranges, (2, 3, 4)))
    sweep = Sweep(Problem.read("eolienne"), axes, [], {})
    sweep.fill(first, values := np.empty((3, count)), np.empty(count, dtype=np.uint8))
    grid = np.meshgrid(*(np.linspace(*a.range[1:], a.steps) for a in axes), indexing="ij")
    np.testing.assert_array_equal(values, np.reshape(grid, (3, -1))[:, first : first + count])


def test_each_line_of_a_grid_is_fitted_to_the_rows_that_are_computed(monkeypatch):
    problem = Problem.read("maxpid")
    axes = [SweepAxis(Range("gamma_dot", 0, 90), 2), SweepAxis(Range("gamma", -260, 0), 700)]
    sweep = Sweep(problem, axes, [problem.scope.formula("F(1->2).x1")], {"gamma_ddot": 5.0})
    computed, compute = [], sweep._fill_batch
    monkeypatch.setattr(sweep, "_fill_batch", lambda x, y: computed.extend(x[0]) or compute(x, y))
    chunk = sweep.whole()
    values, status = chunk.values, chunk.status
    exact = sweep.compute(dict(zip(sweep.names, values[:2, ::7], strict=True)))
    assert 0 < len(computed) < 1000 and set(status) == {OK, UNREACHABLE}
    np.testing.assert_array_equal(status[::7], exact.status)
    np.testing.assert_allclose(values[2:, ::7], exact.values, rtol=1e-9)
