"""On which pieces of a sweep a Chebyshev interpolant is sure to hold between its nodes.

If |f − c| ≤ M in the Bernstein ellipse of parameter ρ around a piece, the interpolant of degree n
is within 4 M ρ⁻ⁿ/(ρ − 1) of f. M comes from disc arithmetic on all that is explicit: the columns,
the closure equations and the loads. What is implicit (poses, rates, efforts) is smooth as long as
these are and no singular pose is near, and its discs are sized from its values at the nodes.
"""

from __future__ import annotations

import numpy as np

from mechsolve.numeric.codegen.disc_arithmetic import Disc, enclosures
from mechsolve.numeric.codegen.expression_graph import Node, topological_order
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import Array
from mechsolve.tolerances import FIT, LAST_BITS

_POLYNOMIAL = ("number", "leaf", "neg", "+", "-", "*", "/", "sqrt")
_SIZED_BY_VALUE = ("exp", "pow")  # the others are angles, ratios of lengths and logarithms


class FitBounds:
    """Bounds the error of interpolating the formulas of an evaluator along `swept`."""

    def __init__(self, evaluator: RowEvaluator, swept: str) -> None:
        self._evaluator, self._swept = evaluator, swept
        rows = evaluator.assembly.system.rows
        self._roots = [row.node for row in rows if not row.equation.on_rates]
        self._roots += [n for row in rows if row.equation.on_rates for n in row.jacobian.values()]
        if evaluator.equilibrium:
            self._roots += evaluator.equilibrium.needed
        self._ordered = topological_order([*evaluator.nodes, *self._roots])

    def __call__(self, poses: SolvedPoses, nodes: int) -> tuple[Array, Array]:
        """From completed poses at `nodes` nodes a piece: the bound by column and piece, and the
        pieces on which it holds.
        """
        pieces, tables = len(poses.reached) // nodes, poses.state.tables()
        rho = LAST_BITS ** (-1 / (nodes - 1))
        factor, stretch = 4 * LAST_BITS / (rho - 1), (rho + 1 / rho) / 2

        def of_leaf(leaf: Node) -> Disc:
            assert leaf.slot
            values = tables[leaf.slot.field].get(leaf.slot.key, np.nan)
            if not np.ndim(values):
                return Disc(np.float64(values), 0.0)
            values = values.reshape(pieces, nodes)
            low, high = values.min(axis=1), values.max(axis=1)
            margin = 1.0 if leaf.name == self._swept else 1.5
            return Disc((low + high) / 2, margin * stretch * (high - low) / 2)

        discs = enclosures(self._ordered, of_leaf)
        sound = np.ones(pieces, dtype=bool)
        for node in self._roots:
            sound &= np.isfinite(discs[node].radius)
        for node, (centre, radius) in discs.items():
            if node.op not in _POLYNOMIAL:
                size = abs(centre) if node.op in _SIZED_BY_VALUE else 1.0
                sound &= (factor * radius <= FIT * size) | (radius == 0)
        for inverse in poses.inverses:
            # By Banach's lemma, J stays regular from a node to the next while |J⁻¹ ΔJ| < 1.
            matrices, inverses = (e.reshape(pieces, nodes, *e.shape[1:]) for e in inverse[:2])
            change = inverses[:, 1:] @ np.diff(matrices, axis=1)
            sound &= np.sqrt((change**2).sum(axis=(2, 3))).max(axis=1) < 0.5
        errors = [factor * discs[node].radius + np.zeros(pieces) for node in self._evaluator.nodes]
        return np.array(errors).reshape(-1, pieces), sound
