"""The state whose directions of sliding the formulas of efforts are written for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.model.mechanics.actions import EffortComponent
from mechsolve.numeric.dynamics.friction.rough_equilibrium import RoughEquilibrium, SlidingRegime
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.samples import Samples
from mechsolve.numeric.state import State
from mechsolve.tolerances import REGULAR

_MOST_TRIALS = 12


class SlidingState:
    """The state `at`, in which each input that an actuator drives has been given a rate.

    Where that state jams, or lets fewer joints slide than another near the start, it is that
    other. `is_given` says whether the file or `at` sets a direction. `still` holds the rates that
    only friction could change, and that are zero.
    """

    def __init__(self, solver: NumericSolver, samples: Samples, at: Mapping[str, float]) -> None:
        assert isinstance(solver.equilibrium, RoughEquilibrium)
        self._solver, self._equilibrium = solver, solver.equilibrium
        names = [dotted(name, order) for name in solver.model.variables for order in range(3)]
        effort = solver.quantities.effort(solver.quantities.actions.unknowns[0])
        self._evaluator = solver.evaluator([effort, *map(solver.quantities.name, names)])
        rates = [dotted(n, order) for n in solver.inputs if n != "t" for order in range(1, 5)]
        given = solver.start | at
        given |= {name: 0.0 for name in (*rates, "t") if name not in given}
        self.is_given = "t" in solver.inputs or any(given[name] for name in rates)
        self.still = [name for name in self._evaluator.still if not given[name]]
        if self.still and len(self.still) == len(self._evaluator.still):
            # So are the rates of the variables that only follow those inputs.
            # They are computed alone, since a row whose effort is left open has no values.
            motion = solver.evaluator(list(map(solver.quantities.name, names)))
            values = samples.run(motion, self._evaluator.still)[0]
            idle = [np.isfinite(row).any() and not np.nan_to_num(row).any() for row in values]
            self.still += [
                n for n, zero in zip(names, idle, strict=True) if zero and undotted(n)[1]
            ]
        best, self._state = -2, given
        for state in self._candidates(given, samples):
            poses = self._evaluator.positions(state, 1)
            self._evaluator.finish(poses, 1, tolerant=True)
            regime = self._equilibrium.regime(poses.state) if poses.reached[0] else None
            if (count := len(regime.directions) if regime else -1) > best:
                best, self._state = count, poses.state
            if count > 0 or (count == 0 and not solver.model.actuators):
                break

    def _candidates(self, given: State, samples: Samples) -> Iterator[State]:
        idle = [
            dotted(name)
            for name in self._solver.inputs
            if name != "t" and dotted(name) not in self.still and not given[dotted(name)]
        ]
        for side in (1, -1):
            # Too slow to change the way that the given rates make a joint slide.
            pace = {n: REGULAR * self._solver.pace(undotted(n)[0]) for n in idle}
            yield given | {n: np.sign(given[dotted(n)] or side) * pace[n] for n in idle}
        rows = np.flatnonzero(samples.own).tolist()
        for row in sorted(rows, key=lambda row: not samples.near[row])[:_MOST_TRIALS]:
            yield samples.at(row) | dict.fromkeys(self.still, 0.0)

    def regime(self, limit: EffortComponent | None = None) -> SlidingRegime | None:
        return self._equilibrium.regime(self._state, limit)

    def value(self, name: str) -> float:
        """That of a parameter, a variable or a rate."""
        node = self._solver.quantities.name(name)
        return float(self._solver.evaluator([node]).program.table(self._state, 1)[0, 0])
