"""Some equations and the unknowns that they settle, on one state or on many at once."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.closure_system import ClosureSystem, ResidualRow
from mechsolve.numeric.linear_algebra import PseudoInverse, apply, pseudo_inverse
from mechsolve.numeric.state import Array, Field, State, Values

CLOSED = 1e-10  # the largest scaled gap of a closed loop


class NewtonResult(NamedTuple):
    closed: Array
    inverse: PseudoInverse


class EquationBlock:
    """Matrices and steps are scaled; `count` is the number of states, or None for a single one."""

    def __init__(
        self, system: ClosureSystem, rows: list[ResidualRow], unknowns: list[str], rank: int = 0
    ) -> None:
        self.system, self.rows, self.unknowns, self.rank = system, rows, unknowns, rank
        self.scales = system.column_scales(unknowns)
        self._weights = np.array([row.weight for row in rows])
        self._programs: dict[Hashable, Program] = {}
        column = {name: index for index, name in enumerate(unknowns)}
        self.entries = [
            (i, column[name]) for i, row in enumerate(rows) for name in row.slopes if name in column
        ]
        m, n = len(rows), len(unknowns)
        self._places = np.array([*range(m), *(m + i * n + j for i, j in self.entries)], dtype=int)
        factors = [self._weights[i] * self.scales[j] for i, j in self.entries]
        self._factors = np.array([*self._weights, *factors])

    @cached_property
    def _linear(self) -> Program:
        zero = self.system.graph.zero
        gaps = [zero if row.equation.on_rates else row.node for row in self.rows]
        return Program([*gaps, *(self.rows[i].slopes[self.unknowns[j]] for i, j in self.entries)])

    def linearised(self, state: State, count: int | None) -> tuple[Array, Array]:
        """The gaps and their slopes."""
        m, n = len(self.rows), len(self.unknowns)
        stack = () if count is None else (count,)
        flat = np.zeros((*stack, m + m * n))
        flat[..., self._places] = self._linear.table(state, count).T * self._factors
        return flat[..., :m], flat[..., m:].reshape(*stack, m, n)

    def positions(self, state: State, count: int | None) -> Array:
        """The values of the unknowns: of shape (unknowns,), or (count, unknowns)."""
        values = [state.time if name == "t" else state.positions[name] for name in self.unknowns]
        if count is None:
            return np.array(values, dtype=float)
        table = np.empty((count, len(values)))
        for index, value in enumerate(values):
            table[:, index] = value
        return table

    def named(self, values: Array) -> dict[str, Values]:
        """An array laid out as `positions` gives it, by the name of each unknown."""
        columns = values.tolist() if values.ndim == 1 else np.ascontiguousarray(values.T)
        return dict(zip(self.unknowns, columns, strict=True))

    def set_positions(self, state: State, values: Array) -> None:
        """The reverse of `positions`. The time is an unknown when a pose is sought freely."""
        named = self.named(values)
        state.time = named.pop("t", state.time)
        state.positions.update(named)

    def close(self, state: State, count: int | None, tries: int = 8) -> NewtonResult:
        """Newton's method, from the state's own values and in place."""
        values = self.positions(state, count)
        # Rounding grows with the angles, which may run to thousands of turns.
        size = 1 + np.abs(values / self.scales).max(axis=-1, initial=0.0)
        for left in range(tries, -1, -1):
            gaps, slopes = self.linearised(state, count)
            inverse = pseudo_inverse(slopes, self.rank)
            gap = np.abs(gaps).max(axis=-1, initial=0.0)
            step = inverse.solve(gaps)
            going = (gap > 4e-16) & (np.abs(step).max(axis=-1, initial=0.0) > 2e-14 * size)
            going &= inverse.margin > 2e-8
            if not left or not going.any():
                break
            values = values - np.where(going[..., None], step, 0.0) * self.scales
            self.set_positions(state, values)
        # A hair past a limit, the gap is tiny but never vanishes: that pose is the singular one.
        margin = np.where(gap > 0.05 * inverse.margin**2, 0.0, inverse.margin)
        return NewtonResult(gap < CLOSED + 1e-14 * size, inverse._replace(margin=margin))

    def _root(
        self, key: Hashable, state: State, count: int | None, inverse: PseudoInverse
    ) -> Array:
        """The x for which J x + r = 0, where the program `key` gives r on a state with x = 0."""
        rest = self._programs[key].table(state, count).T * self._weights
        return np.asarray(-inverse.solve(rest) * self.scales)

    def rates(self, state: State, count: int | None, inverse: PseudoInverse, order: int) -> Array:
        """From the equations differentiated `order` times; the lower rates have to be known."""
        if order not in self._programs:
            nodes = [row.node for row in self.rows]
            for done in range(order):
                nodes = [
                    node
                    if row.equation.on_rates and not done
                    else self.system.quantities.rate(node)
                    for node, row in zip(nodes, self.rows, strict=True)
                ]
            self._programs[order] = Program(nodes)
        state.set_derivatives(order, dict.fromkeys(self.unknowns, 0.0))
        return self._root(order, state, count, inverse)

    def tangent(
        self, state: State, count: int | None, inverse: PseudoInverse, drivers: tuple[str, ...]
    ) -> Array:
        """How the unknowns change when the drivers do, by the state's `variations`."""
        if drivers not in self._programs:
            self._programs[drivers] = Program([self._change(row, drivers) for row in self.rows])
        state.variations.update(dict.fromkeys(self.unknowns, 0.0))
        change = self._root(drivers, state, count, inverse)
        state.variations.update(self.named(change))
        return change

    def _change(self, row: ResidualRow, drivers: tuple[str, ...]) -> Node:
        graph, changing = self.system.graph, {*drivers, *self.system.unknowns}
        slopes = {name: slope for name, slope in row.slopes.items() if name in changing}
        for name in drivers:
            if name in self.system.values and not row.equation.on_rates:
                slopes[name] = graph.partial(row.node, name)
        return graph.total(
            slope * graph.stored(Field.VARIATIONS, name) for name, slope in slopes.items()
        )

    def descend(
        self, state: State, count: int, tries: int = 60, lure: EquationBlock | None = None
    ) -> Array:
        """Damped least squares from rough values, in place. Gives the gaps that are left."""

        def linearised() -> tuple[Array, Array, Array]:
            parts = [block.linearised(state, count) for block in (self, lure) if block]
            gaps, slopes = (np.concatenate(each, axis=1) for each in zip(*parts, strict=True))
            cost = np.nan_to_num((gaps * gaps).sum(axis=1), nan=np.inf)
            return (
                np.nan_to_num(gaps, posinf=0, neginf=0),
                np.nan_to_num(slopes, posinf=0, neginf=0),
                cost,
            )

        values = self.positions(state, count)
        gaps, slopes, cost = linearised()
        damping, unit = np.full(count, 0.1), np.eye(len(self.unknowns))
        going = np.ones(count, dtype=bool)
        for _ in range(tries if self.unknowns else 0):
            turned = np.swapaxes(slopes, 1, 2)
            normal = turned @ slopes
            floor = 1e-14 * np.trace(normal, axis1=1, axis2=2) + 1e-30
            normal += (damping + floor)[:, None, None] * unit
            step = np.linalg.solve(normal, apply(turned, gaps)[..., None])[..., 0]
            trial = values - step * self.scales
            self.set_positions(state, trial)
            new_gaps, new_slopes, new_cost = linearised()
            better = new_cost < cost
            with np.errstate(invalid="ignore"):
                stalled = np.where(better, new_cost > cost * (1 - 1e-6), damping > 1e3)
            going &= ~stalled & (cost > 1e-28)
            values[better], gaps[better] = trial[better], new_gaps[better]
            slopes[better], cost[better] = new_slopes[better], new_cost[better]
            damping = np.where(better, np.minimum(damping / 4, cost), np.maximum(damping * 8, 1e-9))
            if not going.any():
                break
        self.set_positions(state, values)
        return np.asarray(np.sqrt(cost))
