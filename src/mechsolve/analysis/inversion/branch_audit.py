"""Put the branches of an inverse model, as they are printed, back through the direct model."""

from __future__ import annotations

import logging
import math
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.expr import Expr
from mechsolve.analysis.inversion.literal_target import LiteralTarget
from mechsolve.analysis.inversion.task import ToolTask, scattered
from mechsolve.language.tree import Relation, Tree
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.closure_system import ClosureEquation, ClosureSystem, ResidualRow
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.symbolic.inverse_laws.back_substitution import on_arrays
from mechsolve.tolerances import HALF_DIGITS

_log = logging.getLogger(__name__)
_IN_LOOPS = 24  # targets for each branch, when other variables have to be searched for
_STARTS = 8  # for each of them


class PrintedLaw(NamedTuple):
    """One variable on one branch, in terms of those before it."""

    name: str
    formula: Tree
    conditions: tuple[Relation, ...] = ()


def _value(tree: Tree, values: NamedValues) -> Array:
    expr: Expr = ExactInterpreter({}).datum(tree)
    return on_arrays(expr, values)


class BranchAudit:
    """Tests branches on the targets of the task's poses, and on as many others around them."""

    def __init__(self, task: ToolTask, target: LiteralTarget) -> None:
        self._task, self._count = task, 2 * task.count
        self._values = values = {
            name: np.tile(value, 2) if np.ndim(value) else value
            for name, value in target.values.items()
        }
        random = np.random.default_rng(4)
        for name in target.coordinates:
            values[name][task.count :] *= random.uniform(-1.5, 1.5, task.count)
        for name, expr in target.definitions.items():
            if expr.symbols:
                values[name] = on_arrays(expr, values)
        place = [np.broadcast_to(on_arrays(each, values), self._count) for each in target.place]
        self._wanted = np.vstack([place, np.tile(task.reached[3:], 2)])
        self._given = [*task.held, *task.ignored, *task.redundant]
        inputs = list(dict.fromkeys([*self._given, *task.placing, "t"]))
        self._system = system = ClosureSystem(
            task.model, task.constraints, inputs, task.system.values
        )
        self._rows = [row for row in system.rows if not row.equation.on_rates]
        for index, node in enumerate(task.outputs(system)):
            gap = node - system.graph.leaf(f"~{index}")
            slopes = {name: system.graph.partial(gap, name) for name in system.unknowns}
            weight = 1 / system.length if index < 3 else 1.0
            self._rows.append(ResidualRow(gap, ClosureEquation([gap], "", ""), weight, slopes))
        self._blocks: dict[tuple[str, ...], EquationBlock] = {}
        self._covered = np.zeros(task.count, dtype=bool)

    def passed(self, branches: list[list[PrintedLaw]]) -> list[list[PrintedLaw]] | None:
        """The branches that hold somewhere; None if one misses a target that it claims."""
        kept = []
        for branch in branches:
            values, valid = dict(self._values), np.ones(self._count, dtype=bool)
            for law in branch:
                for each in law.conditions:
                    left, right = _value(each.left, values), _value(each.right, values)
                    valid &= left != right if each.sign == "!=" else left >= right
                values[law.name] = np.broadcast_to(_value(law.formula, values), self._count)
            rows = np.flatnonzero(valid)
            if len(rows) and not self._reaches([law.name for law in branch], values, rows):
                return None
            self._covered |= valid[: self._task.count]
            kept.append(branch)
        return kept if self._covered.mean() > 0.95 else None

    def _reaches(self, names: list[str], values: NamedValues, rows: Array) -> bool:
        system = self._system
        others = tuple(name for name in system.unknowns if name not in names)
        if others not in self._blocks:
            self._blocks[others] = EquationBlock(system, self._rows, list(others))
        starts = _STARTS if others else 1
        rows = rows[:: math.ceil(len(rows) / _IN_LOOPS)] if others else rows
        each = np.repeat(rows, starts)
        state = scattered(system, self._task.start, list(others), np.ones(len(each)))
        for name in {*system.inputs, *system.unknowns} - {*others}:
            state[name] = values[name][each]
        state.parameters |= {f"~{index}": row[each] for index, row in enumerate(self._wanted)}
        met = self._blocks[others].levenberg_marquardt(state, len(each), 30) < HALF_DIGITS
        for name in system.defined.keys() & names:
            gap = Program([system.quantities.name(name)]).table(state, len(each))[0]
            met &= np.abs(np.sin((gap - values[name][each]) / 2)) < HALF_DIGITS
        share = met.reshape(-1, starts).any(axis=1).mean()
        _log.debug("a branch reaches %.0f%% of %d targets", 100 * share, len(rows))
        return bool(share == 1)
