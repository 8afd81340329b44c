"""Rows on the paths of many designs: the paths are traced together, then the rows read off them."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.kinematics.linear_move import hermite
from mechsolve.numeric.kinematics.straight_moves import StraightMoves
from mechsolve.numeric.state import Array, State, Values
from mechsolve.tolerances import HALF_DIGITS, REGULAR, TINY


def alike_rows(columns: Iterable[Values], count: int) -> tuple[Array, Array]:
    """Group the rows that agree in every column: a row of each group, and each row's group.

    Groups come in increasing order of the first column, then of the next.
    """
    keys = [column for column in columns if np.ndim(column)][::-1]
    order = np.lexsort(keys) if keys else np.arange(count)
    starts = np.arange(count) == 0
    for key in keys:
        ordered = key[order]
        starts[1:] |= ordered[1:] != ordered[:-1]
    groups = np.empty(count, dtype=int)
    groups[order] = np.cumsum(starts) - 1
    return order[starts], groups


def on_bundled_paths(
    assembly: Assembly, origins: State, state: State, along: str, groups: Array
) -> tuple[Array, Array]:
    """Solve `state` in place, where one driver moves and the rows of a group share their origin.

    Gives the rows that are reached, and those that are left undecided: at a singular pose, or very
    far. Conditions on speeds are not integrated.
    """
    count = len(groups)
    ways = np.broadcast_to(state[along] - origins[along], count)
    # One move for each group and each side of its origin, to the furthest of its rows.
    moves = np.unique(2 * groups + (ways > 0), return_inverse=True)[1]
    order = np.lexsort((np.abs(ways), moves))
    furthest = order[np.flatnonzero(np.diff(moves[order], append=-1))]
    tracer = StraightMoves(
        assembly, origins.rows(furthest), state.rows(furthest), [along], len(furthest)
    )
    trail = [tracer.points(np.arange(len(furthest)))]
    arrivals = tracer.arrivals(trail)
    owners, places, values, tangents = map(np.concatenate, zip(*trail, strict=True))
    kept = np.lexsort((places, owners))
    owners, places, values, tangents = owners[kept], places[kept], values[kept], tangents[kept]
    last = np.flatnonzero(np.diff(owners, append=-1))[moves]

    s = np.abs(ways) / np.maximum(np.abs(ways[furthest]), TINY)[moves]
    before = np.searchsorted(2 * owners + places, 2 * moves + s, side="right") - 1
    traced = s <= places[last]
    guess = hermite(
        (places, values, tangents), before, np.minimum(before + 1, last), np.fmin(s, places[last])
    )
    unknowns = EquationBlock(assembly.system, [], [n for b in assembly.blocks for n in b.unknowns])
    # A row past the end of its path is closed at its origin, so that it costs no iteration.
    guess[~traced] = unknowns.positions(origins, count)[~traced]
    trial = state | {along: np.where(traced, state[along], origins[along])}
    unknowns.set_positions(trial, guess)
    closed, inverses = assembly.close(trial, count)
    sigma_min = np.min([each.sigma_min for each in inverses], axis=0)
    correction = np.abs((unknowns.positions(trial, count) - guess) / unknowns.scales).max(axis=1)
    reached = traced & closed & (sigma_min > REGULAR) & (correction < 0.2 * sigma_min)
    state.positions.update({name: trial[name] for name in unknowns.unknowns})
    folded = ~(arrivals.reached | arrivals.doubtful)[moves]
    return reached, ~reached & ~(folded & (s > places[last] + HALF_DIGITS))
