"""The equilibrium of any number of rows in bounded memory: each has its own dense matrices."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from mechsolve.numeric.dynamics.equilibrium import Equilibrium, EquilibriumResidual
from mechsolve.numeric.state import State

_ENTRIES = 2**21  # of the rows' wrench matrices, at once


def solved_in_batches(
    equilibrium: Equilibrium, state: State, count: int, read: Collection[str]
) -> EquilibriumResidual:
    """As `Equilibrium.solve`."""
    wrenches = equilibrium.wrenches
    size = max(1, _ENTRIES // max(1, 6 * len(wrenches.solids) * len(wrenches.unknowns)))
    if count <= size:
        return equilibrium.solve(state, count, read)
    counts = [min(size, count - low) for low in range(0, count, size)]
    parts = [state.rows(slice(low, low + size)) for low in range(0, count, size)]
    found = [equilibrium.solve(part, n, read) for part, n in zip(parts, counts, strict=True)]

    def gather(batches: Sequence[State], whole: State) -> State:
        for name in batches[0].efforts:
            whole.efforts[name] = np.concatenate([each.efforts[name] for each in batches])
        whole.effort_scale = np.concatenate([each.effort_scale for each in batches])
        return whole

    gather(parts, state)
    # A batch where no joint sticks has no other efforts than its own.
    most = max(len(each.others) for each in found)
    others = (each.others or [part] * most for each, part in zip(found, parts, strict=True))
    jammed = [np.broadcast_to(each.jammed, n) for each, n in zip(found, counts, strict=True)]
    return EquilibriumResidual(
        np.concatenate([each.sigma_min for each in found]),
        np.concatenate([each.unbalanced for each in found]),
        np.concatenate(jammed),
        [gather(batches, state.copy()) for batches in zip(*others, strict=True)],
    )
