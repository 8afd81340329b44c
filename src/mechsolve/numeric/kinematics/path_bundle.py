"""Rows on the paths of many designs: the paths are traced together, then the rows read off them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.compiled_newton import CompiledNewton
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
    # A grid has long runs of alike rows, and only the first of each needs sorting.
    heads = np.flatnonzero(_changes(keys, count))
    order = np.lexsort([key[heads] for key in keys]) if keys else np.arange(len(heads))
    starts = _changes([key[heads[order]] for key in keys], len(heads))
    groups = np.empty(len(heads), dtype=int)
    groups[order] = np.cumsum(starts) - 1
    return heads[order[starts]], np.repeat(groups, np.diff(heads, append=count))


def _changes(keys: list[Array], count: int) -> Array:
    """Which rows differ from the one before."""
    changes = np.zeros(count, dtype=bool)
    changes[:1] = True
    for key in keys:
        changes[1:] |= key[1:] != key[:-1]
    return changes


class PathBundle:
    """The paths to the rows of `state`, where one driver moves and a group shares its origin.

    There is one move for each group and each side of its origin, to the furthest of its rows.
    Conditions on speeds are not integrated.
    """

    def __init__(
        self, assembly: Assembly, origins: State, state: State, along: str, groups: Array
    ) -> None:
        self._assembly, self._origins, self._state, self._along = assembly, origins, state, along
        names = [name for block in assembly.blocks for name in block.unknowns]
        self._all = EquationBlock(assembly.system, [], names)
        ways = np.broadcast_to(state[along] - origins[along], len(groups))
        sides = 2 * groups + (ways > 0)
        self._moves = moves = (np.cumsum(np.bincount(sides) > 0) - 1)[sides]
        lengths = np.where(np.isfinite(ways), np.abs(ways), 0.0)
        longest = np.zeros(moves.max() + 1)
        np.maximum.at(longest, moves, lengths)
        ends, furthest = np.flatnonzero(lengths == longest[moves]), np.empty(len(longest), int)
        furthest[moves[ends]] = ends
        self._s = np.abs(ways) / np.maximum(longest, TINY)[moves]

        tracer = StraightMoves(
            assembly, origins.rows(furthest), state.rows(furthest), [along], len(furthest)
        )
        trail = [tracer.points(np.arange(len(furthest)))]
        arrivals = tracer.arrivals(trail)
        self._folded = ~(arrivals.reached | arrivals.doubtful)
        owners, places, values, tangents = map(np.concatenate, zip(*trail, strict=True))
        kept = np.lexsort((places, owners))
        self._points = places[kept], values[kept], tangents[kept]
        self._keys = (2 * owners + places)[kept]
        self._last = np.flatnonzero(np.diff(owners[kept], append=-1))

    def _guesses(self, rows: slice) -> tuple[Array, Array]:
        """The unknowns on these rows, roughly, and how far in s each is past its path's end."""
        moves, s = self._moves[rows], self._s[rows]
        last = self._last[moves]
        end = self._points[0][last]
        inside = np.fmin(s, end)
        before = self._keys.searchsorted(2 * moves + inside, side="right") - 1
        return hermite(self._points, before, np.minimum(before + 1, last), inside), s - end

    def corrected(self, correctors: Sequence[CompiledNewton], rows: slice) -> State:
        """These rows, corrected block after block; NaN where they may have left their path.

        Their residuals are unchecked.
        """
        guess, past = self._guesses(rows)
        guess[~(past <= 0)] = np.nan
        state = self._state.rows(rows)
        self._all.set_positions(state, guess)
        sigma_min = np.ones(len(guess))
        for correct in correctors:
            sigma_min = np.minimum(sigma_min, correct(state))
        found = self._all.positions(state, len(guess))
        found[~self._is_near(found, guess, sigma_min)] = np.nan
        self._all.set_positions(state, found)
        return state

    def _is_near(self, found: Array, guess: Array, sigma_min: Array) -> Array:
        """Whether a correction is small beside the distance to any other branch."""
        correction = np.abs((found - guess) / self._all.scales).max(axis=1)
        return np.asarray((sigma_min > REGULAR) & (correction < 0.2 * sigma_min))

    def solve(self) -> tuple[Array, Array]:
        """Solve the state in place.

        Gives the rows that are reached, and those left undecided: at a singular pose, or very far.
        """
        state, origins, along, count = self._state, self._origins, self._along, len(self._s)
        guess, past = self._guesses(slice(None))
        traced = past <= 0
        # A row past the end of its path is closed at its origin, so that it costs no iteration.
        guess[~traced] = self._all.positions(origins, count)[~traced]
        trial = state | {along: np.where(traced, state[along], origins[along])}
        self._all.set_positions(trial, guess)
        closed, inverses = self._assembly.close(trial, count)
        sigma_min = np.min([each.sigma_min for each in inverses], axis=0)
        near = self._is_near(self._all.positions(trial, count), guess, sigma_min)
        reached = traced & closed & near
        state.positions.update({name: trial[name] for name in self._all.unknowns})
        return reached, ~reached & ~(self._folded[self._moves] & (past > HALF_DIGITS))
