"""How the unknowns change while the drivers move in a straight line: what predictors rest on."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.linear_algebra import PseudoInverse
from mechsolve.numeric.state import Array, State, Values
from mechsolve.tolerances import ROUNDING

WIDEST_TURN = 0.6  # of any angle, in one step
_SUBSTEPS = (2, 4, 6, 8)


class LinearMove:
    """Davidenko's equation J dq/ds = −∂F/∂s, where each driver is worth `offset + s * direction`.

    The origin, the offsets and the directions may be arrays, with one move a row.
    """

    def __init__(
        self, assembly: Assembly, origin: State, lines: Mapping[str, tuple[Values, Values]]
    ) -> None:
        self._assembly, self._origin, self._lines = assembly, origin, lines
        self._drivers = tuple(lines)
        names = [name for block in assembly.blocks for name in block.unknowns]
        self._all = EquationBlock(assembly.system, [], names)
        variables = assembly.model.variables
        self._slides = np.array([name in variables and not variables[name].turns for name in names])
        if assembly.integrates:
            # A wheel's angle that no sine holds runs on like a distance.
            held = assembly.system.graph.names(assembly.angles)
            self._slides |= np.array([name in variables and name not in held for name in names])
        edges = np.cumsum([0, *(len(block.unknowns) for block in assembly.blocks)])
        self._parts = list(map(slice, edges[:-1], edges[1:]))

    def _state(self, s: float | Array, values: Array) -> State:
        state = self._origin.copy()
        for name, (offset, direction) in self._lines.items():
            state[name], state.variations[name] = offset + s * direction, direction
        self._all.set_positions(state, values)
        return state

    def _tangent(self, state: State, count: int | None, inverses: list[PseudoInverse]) -> Array:
        pairs = zip(self._assembly.blocks, inverses, strict=True)
        parts = [block.tangent(state, count, inverse, self._drivers) for block, inverse in pairs]
        return np.concatenate(parts, axis=-1)

    def _gragg_bulirsch_stoer(
        self, s: Values, values: Array, step: Values, stretch: Values = 1.0
    ) -> tuple[Array, Array]:
        """One step of dq/ds by the midpoint rule extrapolated to order 8, and its error.

        Its variable x runs from 0 to 1. With the `fold_stretch` of a fold s*, x is affine in
        √|s* − s|, in which q is smooth.
        """
        count = None if values.ndim == 1 else len(values)

        def tangent(x: float, guess: Array) -> Array:
            state = self._state(s + step * x * (stretch + (1 - stretch) * x), guess)
            return self._tangent(state, count, self._assembly.inverses(state, count))

        def slope(x: float, along: Array) -> Array:
            return np.asarray((along.T * (step * (stretch + 2 * (1 - stretch) * x))).T)

        first = tangent(0.0, values)
        row: list[Array] = []
        for index, parts in enumerate(_SUBSTEPS):
            before, now = values, values + slope(0.0, first) / parts
            for done in range(1, parts):
                x = done / parts
                before, now = now, before + 2 / parts * slope(x, tangent(x, now))
            above, row = row, [now]
            for back, coarse in enumerate(above):
                ratio = (parts / _SUBSTEPS[index - back - 1]) ** 2
                row.append(row[-1] + (row[-1] - coarse) / (ratio - 1))
        # On the way to infinity, no step is short enough to undo the rounding of s itself.
        rounding = ROUNDING * np.abs(first.T * s).T
        error = np.maximum(np.abs(row[-1] - row[-2]) - rounding, 0.0) / self._sizes(values)
        return row[-1], error.max(axis=-1)

    def _sizes(self, values: Array) -> Array:
        """A slide that runs off to infinity is measured against its own length."""
        return np.asarray(np.maximum(self._all.scales, np.abs(values) * self._slides / 10))


def fold_stretch(step: Values, to_fold: Values) -> Values:
    """How much further q goes in a step than along its tangent, if q − q* goes as √(s* − s).

    `to_fold` is s* − s. It is infinite where no fold is near, and the stretch is then 1.
    """
    return 2 / (1 + abs(1 - step / to_fold) ** 0.5)


def crosses(before: PseudoInverse, after: PseudoInverse) -> Array:
    """Whether the determinant of the Jacobian changes sign from one point to the next."""
    change = before.inverse @ (after.matrix - before.matrix)
    if change.ndim == 2 and np.vdot(change, change) < 1:  # no eigenvalue gets to −1
        return np.asarray(False)
    return np.asarray(np.linalg.det(np.nan_to_num(change) + np.eye(change.shape[-1])) < 0)


def hermite(points: tuple[Array, Array, Array], before: Array, after: Array, s: Array) -> Array:
    """Cubic Hermite interpolation at `s`, between two of some places, values and tangents."""
    places, values, tangents = points
    start = places[before]
    width = places[after] - start
    x = (s - start) / np.where(width, width, 1.0)
    # One unknown a line: NumPy is slow on a short last axis.
    first, last, leaving, arriving = (
        table.take(ends, axis=0).T.copy()
        for table in (values, tangents)
        for ends in (before, after)
    )
    rise = last - first
    bend = (1 - x) * (width * leaving - rise) + x * (rise - width * arriving)
    return np.asarray(first + x * rise + x * (1 - x) * bend).T
