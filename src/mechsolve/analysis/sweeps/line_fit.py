"""The fit of a sweep's rows along its last axis: its nodes, its bounds, and whether it pays."""

from __future__ import annotations

from functools import cached_property, partial

import numpy as np

from mechsolve.analysis.sweeps.row_source import RowSource
from mechsolve.numeric.functions.chebyshev_fit import FitCosts, NodeRows, fit
from mechsolve.numeric.solver.fit_bounds import FitBounds
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import Array, NamedValues


class LineFit:
    """Fits the formulas of an evaluator along `name`, one line of a grid at a time."""

    def __init__(self, evaluator: RowEvaluator, source: RowSource, name: str) -> None:
        self._evaluator, self._source, self._name = evaluator, source, name

    def pays(self, rows: int, outer: NamedValues) -> bool:
        """Whether lines of so many rows are worth fitting, from a typical one."""
        if rows < 2 or not self._evaluator.smooth or self._name in self._source.shaping:
            return False
        return self._costs.pays(1, rows) and self._source.is_one_path(outer, self._name)

    def __call__(self, outer: NamedValues, x: Array, values: Array) -> Array:
        """Write what can be fitted of the line where the other axes are at `outer`.

        Tells which rows are left.
        """
        if not self._source.is_one_path(outer, self._name):
            return np.ones(len(x), dtype=bool)
        return fit(partial(self._at_nodes, outer), self._costs, x, values)

    @cached_property
    def _costs(self) -> FitCosts:
        """From rough times in microseconds. They are not measured, so that rows are repeatable."""
        evaluator = self._evaluator
        assembly, equilibrium = evaluator.assembly, evaluator.equilibrium
        unknowns = len(assembly.system.unknowns)
        node = 0.5 + unknowns * (7.0 if assembly.integrates else 0.7)
        if equilibrium:
            wrenches = equilibrium.wrenches
            lines, columns = 6 * len(wrenches.solids), len(wrenches.unknowns)
            by_lu = lines == columns == equilibrium.rank
            node += lines * columns * (0.02 if by_lu else 0.05)
        call = 1000.0 + 10 * evaluator.program.length + 100 * unknowns
        row = node
        if regular := evaluator.regular_rows:
            # The nodes of a fit are solved on matrices, whose code such rows have no use for.
            call, row = 2 * call, 0.02 + regular.program.length / 2000
        if self._source.shaping:
            # A fit traces the path of each design alone. Other rows are corrected off a bundle.
            call, row = call + 2500 * unknowns, row + 0.08 * unknowns
        return FitCosts(call / row, max(node / row, 1.0))

    @cached_property
    def _bounds(self) -> FitBounds:
        return FitBounds(self._evaluator, self._name)

    def _at_nodes(self, outer: NamedValues, x: Array) -> NodeRows:
        poses = self._source.along(outer, self._name, x.ravel())
        rows = self._evaluator.finish(poses, x.size)
        error, sound = self._bounds(poses, x.shape[1])
        terms = self._evaluator.sizes(poses.state, x.size).reshape(-1, *x.shape).min(axis=2)
        return NodeRows(rows, np.where(sound, error, np.inf), terms)
