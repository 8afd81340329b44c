"""A formula as a function of one name, and a grid that is fine wherever it may do something."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from mechsolve.numeric.codegen.expression_graph import Node, topological_order
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.phases import phase_changes, switching_functions
from mechsolve.numeric.solver.row_evaluator import DIRECT_ROWS
from mechsolve.numeric.state import Array
from mechsolve.tolerances import NEGLIGIBLE

MOST_PLACES = 400_000
_WIDEST_TURN = 0.3  # of any angle, from a place of the grid to the next
_PASSES = 5  # each of which cuts a cell in 16 at most
_IN_A_PHASE = np.linspace(0, 1, 9)[1:-1]
_BESIDE_A_BREAK = np.array([-1.0, 1.0])[:, None] * 4.0 ** -np.arange(8)  # in cells


class SearchLine:
    """Some formulas along `name`, for searches. Each place is computed once.

    `poses` solves the poses at some places. The formulas are computed together with their
    landmarks: the angles under their sines and cosines, and the functions that switch their phases.
    """

    def __init__(
        self,
        solver: NumericSolver,
        nodes: Sequence[Node],
        name: str,
        poses: Callable[[Array], SolvedPoses],
    ) -> None:
        self._poses, self._width = poses, len(nodes)
        system, alone = solver.system, solver.evaluator(nodes)
        roots = [*nodes, *(alone.equilibrium.needed if alone.equilibrium else ())]
        angles = [n.args[0] for n in topological_order(roots) if n.op in ("cos", "sin", "tan")]
        angles += solver.assembly.angles if alone.follows else []
        switches = switching_functions(system, [name, *system.unknowns], roots)
        known = {*alone.needs, *(system.unknowns if alone.follows else ())}
        angles, switches = (
            [node for node in dict.fromkeys(each) if known.issuperset(system.graph.names([node]))]
            for each in (angles, switches)
        )
        self._evaluator = solver.evaluator([*nodes, *angles, *switches])
        self._first = solver.evaluator(nodes[:1])
        self._angles = slice(len(nodes), len(nodes) + len(angles))
        self._switches = slice(self._angles.stop, None) if switches else None
        self._places = np.zeros(0)
        self._table = np.zeros((len(self._evaluator.nodes) + 2, 0))

    def __call__(self, x: Array) -> Array:
        """The first formula; NaN where it has no value."""
        return np.asarray(self._rows(x)[0])

    def values(self, x: Array) -> Array:
        """A line for each formula."""
        return self._rows(x)[: self._width]

    def terms(self, x: Array) -> Array:
        """The size of the first formula's terms, which sets the scale of its rounding error."""
        return np.asarray(self._rows(x)[-2])

    def reaches(self, x: Array) -> Array:
        """Whether the mechanism gets to each of these places."""
        return np.asarray(self._rows(x)[-1] > 0)

    def refined(self, grid: Array) -> Array:
        """A grid in increasing order, with more places in fast passages and in brief phases."""
        for _ in range(_PASSES):
            turns = np.nan_to_num(np.abs(np.diff(self._rows(grid)[self._angles])))
            parts = np.clip(np.ceil(turns.max(axis=0, initial=0.0) / _WIDEST_TURN), 1, 16)
            if not len(grid) <= parts.sum() <= MOST_PLACES:
                break
            ends = np.append(0.0, np.cumsum(parts))
            grid = np.unique(np.interp(np.arange(ends[-1] + 1), ends, grid))
        if self._switches is None:
            return grid
        breaks = phase_changes(lambda x: self._rows(x)[:-2][self._switches], grid)
        edges = np.array([grid[0], *breaks, grid[-1]])
        cells = np.diff(grid)[np.searchsorted(grid, breaks) - 1]
        inside = edges[:-1, None] + np.diff(edges)[:, None] * _IN_A_PHASE
        beside = breaks[:, None] + cells[:, None] * _BESIDE_A_BREAK.ravel()
        more = np.unique(np.concatenate([breaks, inside.ravel(), beside.ravel()]))
        more = more[(more > grid[0]) & (more < grid[-1])]
        # Two places that only rounding tells apart would make a rise or a fall of its noise.
        after = np.searchsorted(grid, more)
        gaps = np.minimum(grid[after] - more, more - grid[after - 1])
        return np.union1d(grid, more[gaps > NEGLIGIBLE * (grid[after] - grid[after - 1])])

    def _rows(self, x: Array) -> Array:
        new = np.setdiff1d(x, self._places)
        if len(new):
            parts = [self._table]
            for low in range(0, len(new), DIRECT_ROWS):
                poses = self._poses(some := new[low : low + DIRECT_ROWS])
                values = self._evaluator.finish(poses, len(some)).values
                terms = self._first.sizes(poses.state, len(some))[0]
                parts.append(np.vstack([values, terms, poses.reached]))
            places = np.concatenate([self._places, new])
            order = places.argsort(kind="stable")
            self._places, self._table = places[order], np.hstack(parts)[:, order]
        return self._table[:, np.searchsorted(self._places, x)]
