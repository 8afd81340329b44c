"""The wrench matrix and its solution, on a simply supported beam."""

import pytest

from mechsolve.description.reader import parse_description
from mechsolve.problem.problem import Problem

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
