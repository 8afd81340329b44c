"""Rows far from any singular pose, by one straight-line program from the pose to the values.

The rates and the actuators' efforts are written as formulas of the pose, so that each sine is
computed once and no matrix is stored. The program also checks its row: it tells whether the loops
are closed to rounding, and how near a singular pose is. Other rows are left to the caller.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.node_matrix import Matrix, cofactor_inverse, dot
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.actuator_efforts import actuator_efforts
from mechsolve.numeric.dynamics.equilibrium import Equilibrium
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.state import Array, Field, State
from mechsolve.tolerances import ROUNDING, WELL_CONDITIONED


class RegularRows(NamedTuple):
    """The compiled values, followed by a doubt that is below 1 on the rows where they hold."""

    program: Program

    def __call__(self, state: State, values: Array) -> Array:
        """Write the values at these poses. Gives the rows on which they can't be trusted."""
        *found, doubt = self.program(state)
        for line, value in zip(values, found, strict=True):
            line[:] = value
        with np.errstate(all="ignore"):
            return np.flatnonzero(~((doubt < 1) & np.isfinite(values.sum(axis=0))))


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
    inverses = [inverse for block in blocks if (inverse := _inverse(block))]
    if len(inverses) < len(blocks):
        return None
    rates = _rates(
        assembly, list(zip(blocks, inverses, strict=True)), max(order, bool(equilibrium))
    )
    doubt = graph.total(map(_doubt, blocks, inverses))
    if equilibrium:
        if not (found := actuator_efforts(system, equilibrium, rates, assembly.regular)):
            return None
        efforts = {graph.stored(Field.EFFORTS, name): e for name, e in found.efforts.items()}
        nodes = graph.substituted(nodes, efforts)
        doubt += found.leverage * WELL_CONDITIONED**2
    program = Program([*graph.substituted(nodes, rates), doubt])
    return None if program.reads_efforts else RegularRows(program)


def _inverse(block: EquationBlock) -> Matrix | None:
    """J⁻¹, neither weighted nor scaled."""
    if not len(block.rows) == len(block.unknowns) == block.rank:
        return None
    zero = block.system.graph.zero
    return cofactor_inverse([[r.jacobian.get(n, zero) for n in block.unknowns] for r in block.rows])


def _doubt(block: EquationBlock, inverse: Matrix) -> Node:
    """(Newton's step / what ends `EquationBlock.close`)² + (`WELL_CONDITIONED` / σ_min)²."""
    graph, scales = block.system.graph, block.scales.tolist()
    residuals = [row.node for row in block.rows]
    steps = [dot(line, residuals) / scale for line, scale in zip(inverse, scales, strict=True)]
    sizes = [graph.leaf(name) / scale for name, scale in zip(block.unknowns, scales, strict=True)]
    unclosed = dot(steps, steps) / ((dot(sizes, sizes) + 1) * ROUNDING**2)
    return unclosed + graph.total(
        entry * entry * (WELL_CONDITIONED / (scale * row.weight)) ** 2
        for line, scale in zip(inverse, scales, strict=True)
        for entry, row in zip(line, block.rows, strict=True)
    )


def _rates(
    assembly: Assembly, inverses: list[tuple[EquationBlock, Matrix]], highest: int
) -> dict[Node, Node]:
    """The unknowns' time derivatives in those of the inputs: q⁽ⁿ⁾ = −J⁻¹ r, block after block."""
    graph, rate = assembly.system.graph, assembly.quantities.rate
    # A rate is zero until its block is solved, and stays so if no equation holds it.
    known = {
        graph.leaf(dotted(name, order + 1)): graph.zero
        for name in assembly.system.unknowns
        for order in range(highest)
    }
    for block, inverse in inverses:
        residuals = [row.node for row in block.rows]
        for order in range(1, highest + 1):
            residuals = list(map(rate, residuals))
            rest = graph.substituted(residuals, known)
            for name, line in zip(block.unknowns, inverse, strict=True):
                known[graph.leaf(dotted(name, order))] = -dot(line, rest)
    return known
