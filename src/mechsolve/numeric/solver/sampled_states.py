"""A set of solved states, on which formulas are evaluated side by side."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from mechsolve.algebra.calculus import ExprEvaluator, dotted
from mechsolve.algebra.expr import Expr, from_atom
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import ON_ARRAYS
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import Array, NamedValues, State
from mechsolve.results.stream import JAMMED, STUCK
from mechsolve.tolerances import ACCUMULATED_ROUNDING, CLOSED, FIT, NEGLIGIBLE, WELL_CONDITIONED


class SampledStates:
    """`count` closed poses, with their inputs' rates.

    Called on an exact scalar, it gives its value at each. Agreement on them is a test, never a
    proof.
    """

    def __init__(self, solver: NumericSolver, state: State, count: int) -> None:
        self.state, self.count = state, count
        self._system, self._evaluator = solver.system, solver.evaluator
        self._inverses = solver.assembly.inverses(state, count)
        self._fold: ExprEvaluator[Any] = ExprEvaluator(
            self.named, np.float64, lambda function, *args: ON_ARRAYS[function](*args)
        )
        self._values: dict[str, Array] = {}

    def run(
        self, evaluator: RowEvaluator, changes: NamedValues | None = None, sure: bool = False
    ) -> tuple[Array, State]:
        """The values of its quantities, and the states that it completed.

        If they have to be `sure`, there are none beside a dead centre, where efforts lose digits.
        """
        state = self.state | evaluator.still | (changes or {})
        if evaluator.equilibrium and evaluator.program.efforts <= self._ranges:
            inputs = (name for name in self._system.inputs if name != "t")
            state |= {dotted(name, order): 0.0 for name in inputs for order in range(1, 5)}
        poses = SolvedPoses(state, np.ones(self.count, dtype=bool), self._inverses)
        values, status, sigma_min = evaluator.finish(poses, self.count)
        # Nothing can be claimed of an effort where friction jams, or leaves it open.
        values[:, (status == JAMMED) | (status == STUCK)] = np.nan
        if sure and evaluator.equilibrium:
            usual = float(np.sort(sigma_min)[self.count // 2])
            values[:, sigma_min < min(WELL_CONDITIONED, usual / 20)] = np.nan
        return values, state

    @cached_property
    def _ranges(self) -> set[str]:
        """The names such as `C_max`, which are those of a mechanism at rest."""
        return {each.name for each in self._system.quantities.actions.limits if each.wrenches}

    def at(self, row: int) -> State:
        """One of the states."""
        return self.state.row(row)

    def of_nodes(self, nodes: list[Node]) -> Array:
        return self.run(self._evaluator(nodes))[0]

    def is_null(self, nodes: list[Node]) -> bool:
        """Whether these nodes are zero at every state, up to rounding."""
        evaluator = self._evaluator(nodes)
        values, state = self.run(evaluator)
        return not (np.abs(values) > CLOSED * evaluator.sizes(state, self.count)).any()

    def named(self, name: str) -> Array:
        """The values of a parameter, a variable or a rate."""
        if name not in self._values:
            for each, values in self._family(name):
                self._values[each] = values
        return self._values[name]

    def _family(self, name: str) -> Iterator[tuple[str, Array]]:
        model = self._system.model
        families = [["pi", "t", *model.parameters.written, *model.variables]]
        families += [[dotted(each, order) for each in model.variables] for order in (1, 2)]
        names = next((family for family in families if name in family), [name])
        return zip(
            names, self.of_nodes(list(map(self._system.quantities.name, names))), strict=True
        )

    def __call__(self, expr: Expr) -> Array:
        """An exact scalar on every state."""
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._fold(expr), self.count)

    def vanishes(self, expr: Expr) -> bool:
        """Whether an exact scalar is zero at every state, beside the size of its terms."""
        if len(expr) == 1:
            atoms = [atom for atom, exponent in next(iter(expr.terms)) if exponent > 0]
            return any(
                self.vanishes(atom.args[0])
                if atom.kind == "group"
                else np.abs(self(from_atom(atom))).max() < FIT
                for atom in atoms
            )
        terms = np.array([self(Expr({monomial: c})) for monomial, c in expr]).reshape(
            -1, self.count
        )
        size = np.abs(terms).sum(axis=0)
        return bool(
            (
                np.abs(terms.sum(axis=0))
                <= 10 * NEGLIGIBLE * size + ACCUMULATED_ROUNDING * size.max()
            ).all()
        )


class LabelledStates(SampledStates):
    """States that are told apart, so that a formula can be found right on some of them only.

    `own` marks those with the file's parameters, and `near` those next to the start.
    `speed_factor` is 1, but for a few fast states where inertia outweighs the loads.
    """

    def __init__(
        self, solver: NumericSolver, state: State, own: Array, near: Array, speed_factor: Array
    ) -> None:
        super().__init__(solver, state, len(own))
        self.own, self.near, self.speed_factor = own, near, speed_factor

    def extent(self, name: str) -> tuple[float, float]:
        """The lowest and the highest value of an input, among the states with the file's values."""
        values = self.state[name][self.own]
        return float(values.min()), float(values.max())
