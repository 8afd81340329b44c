"""Formulas on the states of a free motion: at given times, and where one of them is zero."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import compress

import numpy as np

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.numeric.codegen.expression_graph import Node, topological_order
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.equilibrium import Equilibrium
from mechsolve.numeric.kinematics.error_scales import error_scales
from mechsolve.numeric.simulation.events import NODES, first_crossing
from mechsolve.numeric.simulation.free_motion import FreeMotion
from mechsolve.numeric.simulation.time_stepping import Stretch
from mechsolve.numeric.state import Array, Field, State
from mechsolve.tolerances import ACCUMULATED_ROUNDING, NEGLIGIBLE, TINY


class _MotionEquilibrium(Equilibrium):
    """The joint actions of a free motion. The friction that does not slide is among its unknowns.

    A `sign` that sticks has the value that holds the mechanism.
    """

    def __init__(self, motion: FreeMotion, sliding: Sequence[str]) -> None:
        known = {name: motion.system.graph.stored(Field.EFFORTS, name) for name in sliding}
        super().__init__(motion.system, motion.regular, motion.efforts | known)
        self._frozen = motion.equations.switches.frozen

    @cached_property
    def needed(self) -> list[Node]:
        return self._frozen(super().needed)


class MotionRows:
    """Evaluates some formulas along a motion, solving only for what they read."""

    def __init__(self, motion: FreeMotion, nodes: Sequence[Node]) -> None:
        self._motion, equations, graph = motion, motion.equations, motion.system.graph
        given = {graph.stored(Field.EFFORTS, name): each for name, each in motion.efforts.items()}
        self._nodes = equations.switches.frozen(graph.substituted(nodes, given))
        self._program = Program(self._nodes)
        fields = {node.slot.field for node in topological_order(self._nodes) if node.slot}
        if Field.HIGHER_RATES in fields:
            raise InputError(Message("a simulation gives no derivative beyond the acceleration"))
        self._accelerates = bool(fields & {Field.ACCELERATIONS, Field.EFFORTS})
        self._reads_modes = Field.MODES in fields
        self._cases: dict[tuple[str, ...], tuple[Equilibrium, list[int]]] = {}
        self.is_held = True  # false once a row has needed an effort that no actuator gives

    def states(self, stretch: Stretch, times: Array) -> Array:
        """One row a time, laid out as `MotionEquations.state` reads it; NaN for what is unknown."""
        dynamics, equations, regime = self._motion.dynamics, self._motion.equations, stretch.regime
        layout, states = equations.layout, stretch.states(times)[:, :-1]
        table = np.full((len(times), layout.frictions.stop), np.nan)
        table[:, layout.time] = times
        table[:, layout.modes] = [
            *regime.modes,
            *dynamics.values[layout.modes][len(regime.modes) :],
        ]
        solves = self._accelerates or (self._reads_modes and regime.stuck)
        if not (solves or len(regime.holding)):
            table[:, layout.state] = states
            return table
        found = np.full(
            (len(times), layout.time + len(regime.holding) + len(equations.frictions) + 1), np.nan
        )
        for row, time, y in zip(found, times.tolist(), states, strict=True):
            with suppress(ArithmeticError, ValueError):  # a singular row is left empty
                result = (dynamics.solved if solves else dynamics.closed)(regime, time, y)
                row[: len(result)] = result
        table[:, : layout.time] = found[:, : layout.time]
        multipliers, frictions = np.hsplit(found[:, layout.time : -1], [len(regime.holding)])
        first = len(regime.modes) - len(equations.frictions)
        sides = multipliers[:, len(regime.holding) - regime.sharing.shape[1] :] @ regime.sharing.T
        # The side of a stuck `sign` is only known if no friction shares its work.
        shared = regime.sharing[np.array(regime.stuck) >= first].any(axis=0)
        known = ~np.any(regime.sharing * shared, axis=1) & np.any(regime.sharing, axis=1).all()
        for index, side, is_known in zip(regime.stuck, sides.T, known, strict=True):
            if index < first:
                value = equations.switches.all[index].value(side)
                table[:, layout.modes.start + index] = value if is_known else np.nan
        slides = [
            any(regime.modes[k] for k in unit) for unit in equations.switches.elements for _ in unit
        ]
        table[:, layout.frictions] = np.where(slides, frictions, np.nan)
        return table

    def _case(self, sliding: tuple[str, ...]) -> tuple[Equilibrium, list[int]]:
        """The equilibrium when this friction slides, and the formulas that it leaves open."""
        if sliding not in self._cases:
            equilibrium, state = (
                _MotionEquilibrium(self._motion, sliding),
                self._motion.regular.copy(),
            )
            equilibrium.solve(state, 1)
            values, changed = self._program.table(state, 1), np.zeros(len(self._nodes), dtype=bool)
            for other in equilibrium.prestressed(state):
                gap = np.abs(self._program.table(other, 1) - values)
                changed |= (gap > NEGLIGIBLE * self._sizes.table(other, 1))[:, 0]
            self._cases[sliding] = equilibrium, np.flatnonzero(changed).tolist()
        return self._cases[sliding]

    def values(self, table: Array, sizes: Array | None = None) -> Array:
        """One line a formula and one column a row; NaN where there is no value.

        `sizes`, of the same shape, receives the scale of their rounding errors.
        """
        equations = self._motion.equations
        values = np.empty((len(self._nodes), len(table)))
        slides = np.isfinite(table[:, equations.layout.frictions]) & self._program.reads_efforts
        for case in np.unique(slides, axis=0) if slides.size else [np.zeros(0, dtype=bool)]:
            rows = (slides == case).all(axis=1)
            state, count, loose = equations.state(table[rows]), int(rows.sum()), list[int]()
            if self._program.reads_efforts:
                equilibrium, loose = self._case(tuple(compress(equations.frictions, case)))
                state = self._with_efforts(equilibrium, state, table[rows])
            values[:, rows] = self._program.table(state, count)
            values[np.ix_(loose, rows)] = np.nan
            if sizes is not None:
                sizes[:, rows] = np.nan_to_num(self._sizes.table(state, count))
        return np.where(np.isfinite(values), values, np.nan)

    def _with_efforts(self, equilibrium: Equilibrium, state: State, table: Array) -> State:
        lost = ~np.isfinite(table[:, : self._motion.equations.layout.modes.stop]).all(axis=1)
        solved = state.map(np.nan_to_num)
        unbalanced = equilibrium.solve(solved, len(table)).unbalanced.any(axis=1) & ~lost
        self.is_held &= not unbalanced.any()
        efforts = {n: np.where(lost | unbalanced, np.nan, v) for n, v in solved.efforts.items()}
        return replace(state, efforts=efforts, effort_scale=solved.effort_scale)

    @cached_property
    def _sizes(self) -> Program:
        return error_scales(self._motion.system, self._nodes)

    def at(self, state: State) -> Array:
        """The values at one state, whose accelerations and frictions are known."""
        if self._program.reads_efforts:
            self._case(tuple(self._motion.equations.frictions))[0].solve(state, 1)
        return self._program.table(state, 1)

    def undetermined(self) -> list[int]:
        """The formulas, by index, that hyperstatism leaves open even while every joint slides."""
        frictions = tuple(self._motion.equations.frictions)
        return self._case(frictions)[1] if self._program.reads_efforts else []


class StopCondition:
    """Finds where a formula first reaches zero. If it starts at zero, it has to leave it first."""

    def __init__(self, motion: FreeMotion, node: Node) -> None:
        self.rows = MotionRows(motion, [node])
        self._side = 0.0

    def within(self, stretch: Stretch) -> float | None:
        """That time, if it is in this step."""
        rows, start = self.rows, stretch.start
        if not self._side:
            times = start + (stretch.end - start) * NODES
            sizes = np.zeros((1, len(times)))
            values = rows.values(rows.states(stretch, times), sizes)[0]
            away = np.abs(values) > ACCUMULATED_ROUNDING * sizes.max()
            if not away.any():
                return None
            start, self._side = times[away.argmax()], np.sign(values[away.argmax()])

        def margins(times: Array) -> Array:
            values = rows.values(rows.states(stretch, times)).T
            return np.asarray(np.nan_to_num(self._side * values - TINY, nan=1.0))

        # It may have jumped through zero at the event that began this step.
        if margins(np.array([start])).min() < 0:
            return start
        return first_crossing(margins, start, stretch.end)
