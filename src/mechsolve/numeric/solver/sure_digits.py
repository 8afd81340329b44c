"""How many digits of a value survive rounding beside a singular pose."""

from __future__ import annotations

import numpy as np

from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import LAST_BITS

_TRIALS = 8


def rounding_errors(evaluator: RowEvaluator, solved: State, values: Array) -> Array:
    """An estimate of the error of each value at a solved state, by stochastic arithmetic.

    The closure only holds to its last bits r, so the pose is only known to within J⁻¹ r. Each time
    derivative, and each effort, divides that error by σ_min once more. The values are computed
    again at a few such poses, and the largest change is kept.
    """
    assembly, random = evaluator.assembly, np.random.default_rng(7)
    state = solved.row(0)
    for block, inverse in zip(assembly.blocks, assembly.inverses(state, None), strict=True):
        residuals = random.uniform(-LAST_BITS, LAST_BITS, (_TRIALS, len(block.rows)))
        moves = residuals @ inverse.inverse.T * block.scales
        block.set_positions(state, block.positions(solved.row(0), None) + moves)
    poses = SolvedPoses(state, np.ones(_TRIALS, dtype=bool), assembly.inverses(state, _TRIALS))
    others = evaluator.finish(poses, _TRIALS, tolerant=True).values
    return np.asarray(np.nan_to_num(np.abs(others - values[:, None])).max(axis=1))
