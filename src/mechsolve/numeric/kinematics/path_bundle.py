"""Rows on the paths of many designs: the paths are traced together, then the rows read off them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.compiled_newton import CompiledNewton
from mechsolve.numeric.kinematics.equation_block import EquationBlock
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


def _cubics(owners: Array, places: Array, values: Array, tangents: Array) -> Array:
    """Hermite's cubic from each point of some paths to the next, and a constant after the last.

    A column a point: its place, the end of its path, then the coefficients by decreasing power.
    """
    is_last = np.diff(owners, append=-1) != 0
    after = np.arange(len(places)) + ~is_last
    width = places[after] - places
    inverse = (width > 0) / np.where(width > 0, width, 1.0)
    slope = (values[:, after] - values) * inverse
    leaving, arriving = tangents - slope, tangents[:, after] - slope
    powers = (leaving + arriving) * inverse**2, -(2 * leaving + arriving) * inverse
    lines = [places, places[is_last][owners], *powers, tangents * ~is_last, values]
    return np.ascontiguousarray(np.vstack(lines))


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
        self._moves = moves = (np.cumsum(np.bincount(sides) > 0) - 1).take(sides)
        distances = np.abs(ways)
        lengths, longest = np.where(distances < np.inf, distances, 0.0), np.zeros(moves.max() + 1)
        np.maximum.at(longest, moves, lengths)
        reach, furthest = longest.take(moves), np.empty(len(longest), int)
        ends = np.flatnonzero(lengths == reach)
        furthest[moves[ends]] = ends
        self._s = distances / np.maximum(reach, TINY, out=reach)

        tracer = StraightMoves(
            assembly, origins.rows(furthest), state.rows(furthest), [along], len(furthest)
        )
        trail = [tracer.points(np.arange(len(furthest)))]
        arrivals = tracer.arrivals(trail)
        self._folded = ~(arrivals.reached | arrivals.doubtful)
        owners, places, values, tangents = map(np.concatenate, zip(*trail, strict=True))
        kept = np.lexsort((places, owners))
        self._keys = (2 * owners + places)[kept], np.arange(len(kept), dtype=float)
        self._cubics = _cubics(owners[kept], places[kept], values[kept].T, tangents[kept].T)

    def _guesses(self, rows: slice) -> tuple[Array, Array]:
        """The unknowns on these rows, roughly, and how far in s each is past its path's end."""
        s = self._s[rows]
        # Unlike a bisection, `interp` starts each search where the one before ended.
        before = np.interp(2 * self._moves[rows] + np.fmin(s, 1.0), *self._keys)
        table = self._cubics.take(before.astype(np.intp), axis=1)
        guess, *lower = table[2:].reshape(4, -1, len(s))
        with np.errstate(invalid="ignore"):
            x = s - table[0]
            for coefficient in lower:
                guess *= x
                guess += coefficient
        return guess.T, s - table[1]

    def corrected(self, correctors: Sequence[CompiledNewton], rows: slice) -> State:
        """These rows, corrected block after block; NaN where they may have left their path.

        Their residuals are unchecked.
        """
        guess, past = self._guesses(rows)
        if not (past <= 0).all():
            guess[~(past <= 0)] = np.nan
        state = self._state.rows(rows)
        self._all.set_positions(state, guess)
        sigma_min = np.ones(len(guess))
        for correct in correctors:
            sigma_min = np.minimum(sigma_min, correct(state))
        found = self._all.positions(state, len(guess))
        if not (kept := self._is_near(found, guess, sigma_min)).all():
            found[~kept] = np.nan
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
