"""The compiled rows are those of the continuation, and virtual power gives the full equilibrium."""

import numpy as np
import pytest

import mechsolve
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.problem.ranges import Range
from mechsolve.problem.values import settled
from mechsolve.results.stream import OK, SINGULAR, STATUS, UNREACHABLE
from support.random_drives import file_of, random_drive
from support.running import written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")


def both_ways(source, texts, at, **options):
    """The evaluator, and the rows' status once both ways are known to agree."""
    problem = mechsolve.load(source, **options)._problem
    count = max(map(np.size, at.values()))
    trees = list(map(problem.scope.formula, texts))
    evaluator, state = settled(problem, trees, dict.fromkeys(at, 0.5))
    values = np.empty((evaluator.program.size, count))
    status = evaluator.fill(state | at, values)
    expected = evaluator(state | at, count)
    np.testing.assert_array_equal(status, expected.status)
    sizes = np.nanmedian(np.abs(expected.values), axis=1, keepdims=True) + 1e-3
    np.testing.assert_allclose(values / sizes, expected.values / sizes, rtol=1e-8, atol=1e-10)
    return evaluator, status


def share_compiled(evaluator, at):
    """How many of these rows are read off the path's table and trusted."""
    anchor, count = evaluator.assembly.anchor, max(map(np.size, at.values()))
    rates = dict.fromkeys(evaluator.needs - anchor.keys(), 1.0)
    poses = evaluator.positions.guessed(anchor | rates | at, count, anchor)
    left = evaluator.regular_rows.fill(poses, np.empty((evaluator.program.size, count)))
    return 1 - left.mean()


@pytest.mark.parametrize("seed", range(10))
def test_scattered_states_of_random_drives(seed, tmp_path):
    drive = random_drive(seed)
    name, low, high = drive.input
    at = {name: np.random.default_rng(seed).uniform(2 * low - high, 2 * high - low, 400)}
    _, status = both_ways(written(tmp_path, file_of(drive)), drive.columns, at)
    assert (status == OK).any()


@pytest.mark.parametrize(
    ("source", "name", "texts"),
    [
        ("quatre_barres", "alpha", ["beta", "gamma_dot", "gamma_dddot", "A(B/0)"]),
        ("jansen", "theta", ["OF", "A(F/0)"]),
        ("micromoteur", "alpha", ["x", "beta_ddot"]),
        ("sinusmatic", "alpha", ["beta", "beta_ddot"]),
    ],
)
def test_many_turns_both_ways(source, name, texts):
    at = {name: np.random.default_rng(1).uniform(-40, 40, 500), f"{name}_ddot": 3.0}
    evaluator, status = both_ways(source, texts, at)
    assert (status == OK).all()
    assert share_compiled(evaluator, at) > 0.9


def test_a_block_of_four_unknowns():
    start = mechsolve.load("triade").value("alpha")
    at = {"alpha": start + np.linspace(-0.2, 0.2, 300)}
    evaluator, _ = both_ways("triade", ["phi", "phi_ddot"], at)
    assert share_compiled(evaluator, at) > 0.9


def test_turns_are_counted_where_every_bar_goes_round():
    at = {"alpha": np.linspace(-300, 300, 1000)}
    lengths = {"a": 0.04, "b": 0.045, "c": 0.05, "d": 0.01}
    both_ways("quatre_barres", ["beta", "gamma", "gamma_dot"], at, parameters=lengths)


def test_change_points_stay_singular():
    at = {"alpha": np.radians(np.arange(-360.0, 721))}
    _, status = both_ways("parallelogramme", ["gamma", "gamma_dot", "gamma_ddot"], at)
    assert (status == SINGULAR).sum() == 7


def test_rows_past_a_dead_centre_or_not_finite_are_out_of_reach():
    at = {"alpha": np.array([*np.linspace(-7, 7, 500), np.nan, np.inf])}
    _, status = both_ways("quatre_barres", ["gamma", "gamma_dot"], at, parameters={"a": 0.025})
    limit = np.arccos((0.025**2 + 0.04**2 - 0.06**2) / (2 * 0.025 * 0.04))
    np.testing.assert_array_equal(status == UNREACHABLE, ~(np.abs(at["alpha"]) < limit))


@pytest.mark.parametrize(
    ("source", "design", "name", "texts"),
    [
        ("quatre_barres", ("a", 0.005, 0.028), "alpha", ["beta", "gamma", "gamma_ddot"]),
        ("parallelogramme", ("b", 0.02, 0.1), "alpha", ["gamma", "gamma_dot"]),
        ("micromoteur", ("L1", 0.005, 0.012), "alpha", ["x", "x_ddot"]),
    ],
)
def test_a_grid_of_designs_gives_the_rows_of_each(source, design, name, texts):
    problem = mechsolve.load(source)._problem
    axes = [SweepAxis(Range(*design), 5), SweepAxis(Range(name, -7.0, 14.0), 120)]
    grid = Sweep(problem, axes, list(map(problem.scope.formula, texts)), {}).whole()
    for rows in (slice(0, 120), slice(480, 600)):
        alone = mechsolve.load(source, parameters={design[0]: grid.values[0, rows.start]})
        table = alone.sweep(name, -7.0, 14.0, 120, texts)
        assert [STATUS[code] for code in grid.status[rows]] == table["status"].tolist()
        expected = [table[text] for text in texts]
        np.testing.assert_allclose(grid.values[2:, rows], expected, rtol=1e-8, atol=1e-10)


@pytest.mark.parametrize("source", ["maxpid", "benne", "bras_2r", "rotor_equilibre"])
def test_virtual_power_gives_the_actuators_efforts(source):
    mechanism, random = mechsolve.load(source), np.random.default_rng(2)
    at = {}
    for name in mechanism.inputs:
        at[name] = mechanism.value(name) + random.uniform(-0.3, 0.3, 300)
        at |= {name + rate: random.uniform(-2, 2, 300) for rate in ("_dot", "_ddot")}
    evaluator, _ = both_ways(source, list(mechanism._problem.model.actuators), at)
    assert evaluator.regular_rows


def test_an_actuator_at_its_dead_centre_has_no_effort(tmp_path):
    text = """
parameters: {r: 20 mm, L: 70 mm}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + r*x1, B: [A + L*x2, O + x*x0]}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: beta, from: 0}
  - {type: pivot, solids: [2, 3], at: B, axis: z0}
  - {type: glissiere, solids: [0, 3], at: B, axis: x0, distance: x, actuator: F}
loads: [{solid: 1, torque: 2 N.m*z0}]
inputs: [alpha]
start: {alpha: 1, x: 80 mm}
"""
    at = {"alpha": np.radians(np.arange(361.0))}
    evaluator, status = both_ways(written(tmp_path, text), ["F"], at)
    assert np.flatnonzero(status).tolist() == [0, 180, 360]
    assert share_compiled(evaluator, at) > 0.9


def test_virtual_power_serves_an_arm_of_many_motors(tmp_path):
    links = range(1, 15)
    file = {
        "solids": [0, *links],
        "points": {"P0": "origin"} | {f"P{i}": f"P{i - 1} + 0.2 m*x{i}" for i in links},
        "joints": [
            {"type": "pivot", "solids": [i - 1, i], "at": f"P{i - 1}", "axis": f"{'yz'[i % 2]}{i}"}
            | {"angle": f"q{i}", "actuator": f"C{i}"}
            for i in links
        ],
        "gravity": "-10 m/s^2*z0",
        "masses": [{"solid": i, "mass": 1, "at": f"P{i}"} for i in links],
    }
    random = np.random.default_rng(3)
    at = {f"q{i}{rate}": random.uniform(-2, 2, 4) for i in links for rate in ("", "_dot", "_ddot")}
    evaluator, _ = both_ways(written(tmp_path, file), ["C1", "C7", "C14"], at)
    assert evaluator.regular_rows
