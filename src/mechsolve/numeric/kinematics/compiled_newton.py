"""Newton's method on a small block as straight-line code, for many rows that start close."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mechsolve.numeric.codegen.expression_graph import topological_order
from mechsolve.numeric.codegen.node_matrix import dot
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.state import Field, State, Values
from mechsolve.tolerances import LAST_BITS

_TRIES = 5


class CompiledNewton:
    """For a block that has a `formula_inverse`. What no unknown changes is computed once."""

    def __init__(self, block: EquationBlock) -> None:
        self._unknowns, graph = block.unknowns, block.system.graph
        steps, size = block.newton_formulas()
        moves = zip(block.unknowns, steps, block.scales.tolist(), strict=True)
        nodes = [graph.leaf(name) - step * scale for name, step, scale in moves]
        nodes += [dot(steps, steps), size]
        mask = graph.mask(block.unknowns)
        changing = topological_order(nodes, lambda node: not node.leaves & mask)
        fixed = [a for node in changing for a in node.args if a.leaves and not a.leaves & mask]
        kept = {node: graph.stored(Field.VARIATIONS, str(i)) for i, node in enumerate(fixed)}
        self._keys = [leaf.slot.key for leaf in kept.values() if leaf.slot]
        self._fixed, self._step = Program(list(kept)), Program(graph.substituted(nodes, kept))

    def __call__(self, state: State) -> Values:
        """Correct the state in place, and give σ_min. Whether it then closes is not checked."""
        working = replace(state, variations=dict(zip(self._keys, self._fixed(state), strict=True)))
        for _ in range(_TRIES):
            *moved, square, size = self._step(working)
            state.positions.update(zip(self._unknowns, moved, strict=True))
            if not np.any(square > LAST_BITS):  # the next step is about the square of this one
                break
        return size**-0.5
