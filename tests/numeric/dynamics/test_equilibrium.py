"""The wrench matrix and its solution, on a simply supported beam."""

from pathlib import Path

import numpy as np
import pytest

from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.description.reader import parse_description
from mechsolve.numeric.dynamics import batched_equilibrium
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range
from mechsolve.results.stream import JAMMED, OK, STUCK

BEAM = """
solids: [0, 1]
points: {A: origin, B: [A + 4*x0, A + 4*x1], G: A + 1*x1}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0}
  - {type: ponctuelle, solids: [0, 1], at: B, normal: y0}
loads: [{solid: 1, at: G, force: -100*y0}]
"""


def test_the_supports_share_the_load_by_the_lever_rule():
    solver = Problem(parse_description(BEAM, "beam.yaml")).solver
    state = solver.assembly.anchor.copy()
    residual = solver.equilibrium.solve(state, 1)
    assert not residual.unbalanced.any()
    assert [state.efforts[name][0] for name in ("YA01", "YB01")] == pytest.approx([75, 25])
    assert solver.mobility_analysis.rank_count == (6, 6, 6)


@pytest.mark.parametrize(
    ("name", "varied", "text", "at", "status"),
    [
        ("screw_jack", Range("theta_dot", -1, 1), "C", {}, STUCK),
        ("pushed_arm", Range("f", 0.01, 0.97), "F", {"y_dot": 1.0}, JAMMED),
    ],
)
@pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
def test_rows_solved_in_small_batches_are_the_same(name, varied, text, at, status, monkeypatch):
    problem = Problem.read(Path(__file__).parents[2] / "data" / "friction" / f"{name}.yaml")
    sweep = Sweep(problem, [SweepAxis(varied, 25)], [problem.scope.formula(text)], at)
    whole, wrenches = sweep.whole(), problem.solver.equilibrium.wrenches
    entries = 6 * len(wrenches.solids) * len(wrenches.unknowns)
    monkeypatch.setattr(batched_equilibrium, "_ENTRIES", 7 * entries)
    batched = sweep.whole()
    assert set(whole.status) == {OK, status}
    np.testing.assert_array_equal(batched.status, whole.status)
    np.testing.assert_allclose(batched.values, whole.values, rtol=1e-12)
