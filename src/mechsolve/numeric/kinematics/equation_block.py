"""One diagonal block of the closure equations, solved on one state or on many at once."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.node_matrix import Matrix, cofactor_inverse, dot
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.closure_system import ClosureSystem, ResidualRow
from mechsolve.numeric.linear_algebra import PseudoInverse, apply, largest, pseudo_inverse, rank_of
from mechsolve.numeric.state import Array, Field, State, Values
from mechsolve.tolerances import (
    CLOSED,
    HALF_DIGITS,
    LAST_BITS,
    NEGLIGIBLE,
    RANK,
    REGULAR,
    ROUNDING,
)


class NewtonResult(NamedTuple):
    """Which states close, and the inverse of the Jacobian at each."""

    closed: Array
    inverse: PseudoInverse


class EquationBlock:
    """Some residuals and the unknowns that they settle.

    Jacobians and steps are in scaled variables. `count` is the number of rows in a state, or None
    for a state of floats. `rank` is that of the Jacobian at a regular pose.
    """

    def __init__(
        self, system: ClosureSystem, rows: list[ResidualRow], unknowns: list[str], rank: int = 0
    ) -> None:
        self.system, self.rows, self.unknowns, self.rank = system, rows, unknowns, rank
        self.scales = system.column_scales(unknowns)
        self._weights = np.array([row.weight for row in rows])
        self._programs: dict[Hashable, Program] = {}
        column = {name: index for index, name in enumerate(unknowns)}
        self.entries = [
            (i, column[name])
            for i, row in enumerate(rows)
            for name in row.jacobian
            if name in column
        ]
        m, n = len(rows), len(unknowns)
        self._places = np.array([*range(m), *(m + i * n + j for i, j in self.entries)], dtype=int)
        factors = [self._weights[i] * self.scales[j] for i, j in self.entries]
        self._factors = np.array([*self._weights, *factors])

    def ranked(self, state: State) -> EquationBlock:
        """The same block, with the rank that its Jacobian has at a regular state."""
        rank = rank_of(self.linearised(state, None)[1])
        return EquationBlock(self.system, self.rows, self.unknowns, rank)

    @cached_property
    def _linear(self) -> Program:
        zero = self.system.graph.zero
        residuals = [zero if row.equation.on_rates else row.node for row in self.rows]
        return Program(
            [*residuals, *(self.rows[i].jacobian[self.unknowns[j]] for i, j in self.entries)]
        )

    def linearised(self, state: State, count: int | None) -> tuple[Array, Array]:
        """The weighted residuals, and their Jacobian in the unknowns."""
        m, n = len(self.rows), len(self.unknowns)
        if count is None:
            flat = np.zeros(m + m * n)
            flat[self._places] = self._linear(state) * self._factors
            return flat[:m], flat[m:].reshape(m, n)
        # Small matrices are worked on entry by entry, so each entry's rows lie together.
        flat = np.zeros((count, m + m * n), order="F" if n <= 2 else "C")
        flat[:, self._places] = self._linear.table(state, count).T * self._factors
        return flat[:, :m], flat[:, m:].reshape(count, m, n)

    def positions(self, state: State, count: int | None) -> Array:
        """The values of the unknowns: of shape (unknowns,), or (count, unknowns)."""
        values = [state.time if name == "t" else state.positions[name] for name in self.unknowns]
        if count is None:
            return np.array(values, dtype=float)
        table = np.empty((count, len(values)), order="F")
        for index, value in enumerate(values):
            table[:, index] = value
        return table

    def named(self, values: Array) -> dict[str, Values]:
        """An array laid out as `positions` gives it, by the name of each unknown."""
        columns = values.tolist() if values.ndim == 1 else values.T.copy()
        return dict(zip(self.unknowns, columns, strict=True))

    def set_positions(self, state: State, values: Array) -> None:
        """The reverse of `positions`. The time is an unknown when a pose is sought freely."""
        named = self.named(values)
        state.time = named.pop("t", state.time)
        state.positions.update(named)

    def close(self, state: State, count: int | None, tries: int = 8) -> NewtonResult:
        """The Gauss–Newton method, from the state's own positions and in place."""
        values = self.positions(state, count)
        # Rounding grows with the angles, which may run to thousands of turns.
        rounding = ROUNDING * (1 + largest(values / self.scales))
        for left in range(tries, -1, -1):
            residuals, jacobian = self.linearised(state, count)
            inverse = pseudo_inverse(jacobian, self.rank)
            step = inverse.solve(residuals)
            gap, length = largest(residuals), largest(step)
            going = (gap > LAST_BITS) & (length > 2 * rounding) & (inverse.sigma_min > RANK / 5)
            if not (left and (going if count is None else going.any())):
                break
            if count is not None:
                step[~going] = 0.0
            values = values - step * self.scales
            self.set_positions(state, values)
        # A hair past a limit, the gap is tiny but never vanishes: that pose is the singular one.
        past = gap > 0.05 * inverse.sigma_min**2
        if past if count is None else past.any():
            inverse = inverse._replace(sigma_min=np.where(past, 0.0, inverse.sigma_min))
        closed = gap < CLOSED + rounding
        if self.rank == len(self.rows):
            # Large terms leave a large gap by rounding alone: Newton's step tells the error.
            closed = closed | ((length <= 2 * rounding) & (inverse.sigma_min > REGULAR))
        return NewtonResult(closed, inverse)

    @cached_property
    def formula_inverse(self) -> Matrix | None:
        """J⁻¹ as formulas, neither weighted nor scaled, for a small block of full rank."""
        if not 0 < len(self.rows) == len(self.unknowns) == self.rank:
            return None
        zero = self.system.graph.zero
        return cofactor_inverse(
            [[r.jacobian.get(n, zero) for n in self.unknowns] for r in self.rows]
        )

    def newton_formulas(self) -> tuple[list[Node], Node]:
        """From `formula_inverse`: Newton's step J⁻¹F, scaled, and |J⁻¹|², which is 1/σ_min²."""
        lines = list(zip(self.formula_inverse or [], self.scales.tolist(), strict=True))
        residuals = [row.node for row in self.rows]
        return [dot(line, residuals) / scale for line, scale in lines], self.system.graph.total(
            entry * entry / (scale * row.weight) ** 2
            for line, scale in lines
            for entry, row in zip(line, self.rows, strict=True)
        )

    def _root(
        self, key: Hashable, state: State, count: int | None, inverse: PseudoInverse
    ) -> Array:
        """The x for which J x + r = 0, where the program `key` gives r on a state with x = 0."""
        rest = self._programs[key].table(state, count).T * self._weights
        return np.asarray(-inverse.solve(rest) * self.scales)

    def rates(self, state: State, count: int | None, inverse: PseudoInverse, order: int) -> Array:
        """The unknowns' time derivatives of this order, given the lower ones.

        Differentiated n times, F = 0 gives J q⁽ⁿ⁾ + r = 0, where r holds only what is known.
        """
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
        """dq/ds along a path, from J dq/ds + Σ ∂F/∂d dd/ds = 0 over the drivers d. It is stored
        too.
        """
        if drivers not in self._programs:
            self._programs[drivers] = Program([self._change(row, drivers) for row in self.rows])
        state.variations.update(dict.fromkeys(self.unknowns, 0.0))
        change = self._root(drivers, state, count, inverse)
        state.variations.update(self.named(change))
        return change

    def _change(self, row: ResidualRow, drivers: tuple[str, ...]) -> Node:
        graph, changing = self.system.graph, {*drivers, *self.system.unknowns}
        jacobian = {name: slope for name, slope in row.jacobian.items() if name in changing}
        for name in drivers:
            if name in self.system.values and not row.equation.on_rates:
                jacobian[name] = graph.partial(row.node, name)
        return graph.total(
            slope * graph.stored(Field.VARIATIONS, name) for name, slope in jacobian.items()
        )

    def levenberg_marquardt(
        self,
        state: State,
        count: int,
        tries: int = 60,
        soft_constraints: EquationBlock | None = None,
    ) -> Array:
        """Damped least squares from rough positions, in place. Gives the norm of what is left.

        `soft_constraints` are weak residuals that draw the solution toward an initial guess.
        """

        def linearised() -> tuple[Array, Array, Array]:
            parts = [block.linearised(state, count) for block in (self, soft_constraints) if block]
            residuals, jacobian = (
                np.concatenate(each, axis=1) for each in zip(*parts, strict=True)
            )
            cost = np.nan_to_num((residuals * residuals).sum(axis=1), nan=np.inf)
            return (
                np.nan_to_num(residuals, posinf=0, neginf=0),
                np.nan_to_num(jacobian, posinf=0, neginf=0),
                cost,
            )

        values = self.positions(state, count)
        residuals, jacobian, cost = linearised()
        damping, unit = np.full(count, 0.1), np.eye(len(self.unknowns))
        going = np.ones(count, dtype=bool)
        for _ in range(tries if self.unknowns else 0):
            turned = np.swapaxes(jacobian, 1, 2)
            normal = turned @ jacobian
            floor = ROUNDING * np.trace(normal, axis1=1, axis2=2) + ROUNDING**2 / 100
            normal += (damping + floor)[:, None, None] * unit
            step = np.linalg.solve(normal, apply(turned, residuals)[..., None])[..., 0]
            trial = values - step * self.scales
            self.set_positions(state, trial)
            new_residuals, new_jacobian, new_cost = linearised()
            better = new_cost < cost
            with np.errstate(invalid="ignore"):
                stalled = np.where(better, new_cost > cost * (1 - HALF_DIGITS), damping > 1e3)
            going &= ~stalled & (cost > ROUNDING**2)
            values[better], residuals[better] = trial[better], new_residuals[better]
            jacobian[better], cost[better] = new_jacobian[better], new_cost[better]
            damping = np.where(
                better, np.minimum(damping / 4, cost), np.maximum(damping * 8, NEGLIGIBLE)
            )
            if not going.any():
                break
        self.set_positions(state, values)
        return np.asarray(np.sqrt(cost))
