"""Rows far from any singular pose, by one straight-line program from the pose to the values.

The rates and the actuators' efforts are written as formulas of the pose, so that each sine is
computed once and no matrix is stored. The program also checks its row: it tells whether the loops
are closed to rounding, and how near a singular pose is. Other rows are left to the caller.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.node_matrix import dot
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.actuator_efforts import actuator_efforts
from mechsolve.numeric.dynamics.equilibrium import Equilibrium
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.state import Array, Field, State
from mechsolve.tolerances import ROUNDING, WELL_CONDITIONED

_WORKSPACE = 3_000_000  # bytes, for the rows computed at once: they stay in the processor's cache
_FEWEST, _MOST = 1024, 8192  # such rows
_CLEAR = 10 * WELL_CONDITIONED  # below this σ_min, the last bits of a pose show in its rates


class RegularRows(NamedTuple):
    """The compiled values, followed by a doubt that is below 1 on the rows where they hold."""

    program: Program

    def fill(self, poses: Callable[[slice], State], values: Array) -> Array:
        """Write the values at these poses. Tells on which rows they can't be trusted."""
        trusted = np.empty(values.shape[1], dtype=bool)
        size = min(max(_WORKSPACE // (8 * self.program.registers), _FEWEST), _MOST)
        workspace = self.program.workspace(min(len(trusted), size))
        for low in range(0, len(trusted), size):
            rows = slice(low, low + size)
            *found, doubt = self.program(poses(rows), workspace[:, : len(trusted) - low])
            for line, value in zip(values[:, rows], found, strict=True):
                line[:] = value
            with np.errstate(all="ignore"):
                trusted[rows] = (doubt < 1) & np.isfinite(values[:, rows].sum(axis=0))
        return ~trusted


def regular_rows(
    assembly: Assembly, nodes: Sequence[Node], order: int, equilibrium: Equilibrium | None
) -> RegularRows | None:
    """For nodes that read rates up to this order, and efforts if there is an equilibrium.

    None if a block is large or not square, or if virtual power does not give the efforts.
    """
    if assembly.integrates:
        return None
    system, graph = assembly.system, assembly.system.graph
    blocks = [block for block in assembly.blocks if block.rows]
    if not all(block.formula_inverse for block in blocks):
        return None
    rates = _rates(assembly, max(order, bool(equilibrium)))
    doubt = graph.total(map(_doubt, blocks))
    if equilibrium:
        if not (found := actuator_efforts(system, equilibrium, rates, assembly.regular)):
            return None
        efforts = {graph.stored(Field.EFFORTS, name): e for name, e in found.efforts.items()}
        nodes = graph.substituted(nodes, efforts)
        doubt += found.leverage * WELL_CONDITIONED**2
    program = Program([*graph.substituted(nodes, rates), doubt])
    return None if program.reads_efforts else RegularRows(program)


def _doubt(block: EquationBlock) -> Node:
    """(Newton's step / what ends `EquationBlock.close`)² + (`_CLEAR` / σ_min)²."""
    steps, size = block.newton_formulas()
    leaves = map(block.system.graph.leaf, block.unknowns)
    values = [leaf / scale for leaf, scale in zip(leaves, block.scales.tolist(), strict=True)]
    unclosed = dot(steps, steps) / ((dot(values, values) + 1) * ROUNDING**2)
    return unclosed + size * _CLEAR**2


def _rates(assembly: Assembly, highest: int) -> dict[Node, Node]:
    """The unknowns' time derivatives in those of the inputs: q⁽ⁿ⁾ = −J⁻¹ r, block after block."""
    graph, rate = assembly.system.graph, assembly.quantities.rate
    # A rate is zero until its block is solved, and stays so if no equation holds it.
    known = {
        graph.leaf(dotted(name, order + 1)): graph.zero
        for name in assembly.system.unknowns
        for order in range(highest)
    }
    for block in assembly.blocks:
        residuals = [row.node for row in block.rows]
        for order in range(1, highest + 1):
            residuals = list(map(rate, residuals))
            rest = graph.substituted(residuals, known)
            for name, line in zip(block.unknowns, block.formula_inverse or [], strict=False):
                known[graph.leaf(dotted(name, order))] = -dot(line, rest)
    return known
