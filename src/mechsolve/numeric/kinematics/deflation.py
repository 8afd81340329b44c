"""Deflation: more equations for a mechanism that is singular at every pose, so that it can move.

Where a link stays tangent to its path, the closure has a double root all along the motion. The
Jacobian J then loses a rank that no finite motion stands for, and Newton's method can't follow it.
That loss is itself an equation, true along the motion: the dependent columns of J stay in the span
of the others. With it the root is simple again.
"""

from __future__ import annotations

import logging

import numpy as np

from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.kinematics.assembly_search import position_block
from mechsolve.numeric.kinematics.closure_system import ClosureEquation, ClosureSystem
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import CLOSED, REGULAR, WELL_CONDITIONED

_log = logging.getLogger(__name__)

_MOST_COORDINATES = 24  # the added equations grow as their cube


def deflated(system: ClosureSystem, pose: State) -> ClosureSystem | None:
    """The system with those equations, if the generic `pose` is a double root of its own."""
    block = position_block(system, [*system.unknowns, *system.inputs])
    if not block.rows or len(block.unknowns) > _MOST_COORDINATES:
        return None
    jacobian = block.linearised(pose, None)[1]
    if not (np.isfinite(jacobian).all() and _is_obstructed(block, pose, jacobian)):
        return None
    spanning = _spanning_columns(jacobian, len(system.unknowns))
    added = ClosureEquation(_remainders(block, spanning), *block.rows[0].equation[1:3])
    found = system.with_equations([*system.equations, added])
    if polished(found, pose, block.unknowns) is None:
        return None
    _log.debug("singular at every pose: deflated by %d equations", len(added.nodes))
    return found


def polished(system: ClosureSystem, pose: State, names: list[str]) -> State | None:
    """The root of the deflated system that `pose` is, to half its digits. Only `names` move."""
    block, state = position_block(system, names), pose.copy()
    closed = block.levenberg_marquardt(state, 1)[0] < CLOSED
    state = state.row(0)
    moved = np.abs(block.positions(state, None) - block.positions(pose, None)) / block.scales
    return state if closed and moved.max(initial=0.0) < WELL_CONDITIONED else None


def _is_obstructed(block: EquationBlock, pose: State, jacobian: Array) -> bool:
    """Whether a motion n that J allows fails at the second order: F''(n, n) is not in J's range."""
    left, values, right = np.linalg.svd(jacobian)
    rank = int((values > REGULAR).sum())
    if rank == min(jacobian.shape):
        return False
    motion = np.random.default_rng(4).uniform(0.5, 1, len(right) - rank) @ right[rank:]
    beside = pose.copy()
    steps = np.outer([-1, 0, 1], WELL_CONDITIONED * motion * block.scales)
    block.set_positions(beside, block.positions(pose, None) + steps)
    curvature = np.array([1, -2, 1]) @ block.linearised(beside, 3)[0] / WELL_CONDITIONED**2
    return bool(np.linalg.norm(curvature @ left[:, rank:]) > WELL_CONDITIONED)


def _spanning_columns(jacobian: Array, unknowns: int) -> list[int]:
    """Columns that span the others, by QR with column pivoting; the unknowns' come first."""
    left, found = jacobian.copy(), []
    for stop in (unknowns, left.shape[1]):
        while (sizes := np.linalg.norm(left[:, :stop], axis=0)).max(initial=0.0) > REGULAR:
            found.append(int(sizes.argmax()))
            unit = left[:, found[-1]] / sizes.max()
            left -= np.outer(unit, unit @ left)
    return found


def _remainders(block: EquationBlock, spanning: list[int]) -> list[Node]:
    """What Gram–Schmidt orthogonalisation on the spanning columns of J leaves of the others."""
    graph = block.system.graph
    columns = {
        index: [row.jacobian.get(name, graph.zero) * (row.weight * scale) for row in block.rows]
        for index, (name, scale) in enumerate(
            zip(block.unknowns, block.scales.tolist(), strict=True)
        )
    }
    for index in spanning:
        pivot = columns.pop(index)
        square = graph.total(entry * entry for entry in pivot)
        for column in columns.values():
            if overlap := graph.total(a * b for a, b in zip(pivot, column, strict=True)):
                share = overlap / square
                column[:] = [b - a * share for a, b in zip(pivot, column, strict=True)]
    return [entry for column in columns.values() for entry in column if entry]
