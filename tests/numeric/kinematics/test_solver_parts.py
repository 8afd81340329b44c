"""Each stage of the position solver on its own, against the slider-crank's law."""

import numpy as np
import pytest

from mechsolve.numeric.kinematics.assembly_search import AssemblySearch
from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.problem.problem import Problem

R, L = 0.01, 0.035


def engine(rod=L):
    changes = {"L1": f"{R} m", "L2": f"{rod} m"}
    return Problem.read("micromoteur", changes=changes).solver.assembly


def stroke(alpha, rod=L):
    return R * np.cos(alpha) + np.sqrt(rod**2 - (R * np.sin(alpha)) ** 2)


def test_the_search_finds_both_assemblies():
    first, _, others = AssemblySearch(engine().system, {}).assemble({"alpha": 1.0})
    mirrored = 2 * R * np.cos(1.0) - stroke(1.0)
    assert [each["x"] for each in (first, *others)] == pytest.approx([stroke(1.0), mirrored])


def test_newton_closes_the_loop_and_the_rates_follow():
    assembly = engine()
    state = assembly.anchor | {"alpha": 0.2, "alpha_dot": 1.0}
    closed, inverses = assembly.close(state, None)
    assert closed and state["x"] == pytest.approx(stroke(0.2), abs=1e-15)
    for block, inverse in zip(assembly.blocks, inverses, strict=True):
        state.set_derivatives(1, block.named(block.rates(state, None, inverse, 1)))
    assert state.rates["x"] == pytest.approx((stroke(0.200001) - stroke(0.199999)) / 2e-6)


def test_continuation_keeps_its_branch_and_stops_at_the_fold():
    assembly, alpha = engine(rod=0.005), np.linspace(-1, 1, 41)
    path = Continuation(assembly, assembly.anchor, 0.0, {"alpha": (0.0, 1.0)})
    state, reached, _ = path.poses(alpha)
    assert path.ends == pytest.approx({-1: -np.pi / 6, 1: np.pi / 6})
    assert reached.tolist() == (np.abs(alpha) < np.pi / 6).tolist()
    np.testing.assert_allclose(state["x"][reached], stroke(alpha[reached], 0.005), atol=1e-12)


def test_loops_in_series_become_small_blocks():
    blocks = Problem.read("jansen").solver.assembly.blocks
    assert [len(block.unknowns) for block in blocks] == [2, 2, 2]
