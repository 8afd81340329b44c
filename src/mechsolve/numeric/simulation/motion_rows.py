"""Formulas on the states of a free motion: at given times, and where one of them is zero."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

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
    """The joint actions of a free motion, in which a switch that sticks has its true value."""

    def __init__(self, motion: FreeMotion) -> None:
        super().__init__(motion.system, motion.regular, motion.efforts)
        self._frozen = motion.equations.switches.frozen

    @cached_property
    def needed(self) -> list[Node]:
        return self._frozen(super().needed)


class MotionRows:
    """Evaluates some formulas along a motion, solving only for what they read."""

    def __init__(self, motion: FreeMotion, nodes: Sequence[Node]) -> None:
        self._motion, equations, graph = motion, motion.equations, motion.system.graph
        given = {graph.stored(Field.EFFORTS, name): each for name, each in motion.efforts.items()}
        self.nodes = equations.switches.frozen(graph.substituted(nodes, given))
        self.program = Program(self.nodes)
        slots = [node.slot for node in topological_order(self.nodes) if node.slot]
        if any(slot.field is Field.HIGHER_RATES for slot in slots):
            raise InputError(Message("a simulation gives no derivative beyond the acceleration"))
        self._equilibrium = _MotionEquilibrium(motion) if self.program.reads_efforts else None
        solved = {Field.ACCELERATIONS, Field.EFFORTS}
        self._accelerates = any(slot.field in solved for slot in slots)
        self._reads_modes = any(slot.field is Field.MODES for slot in slots)
        self.is_held = True  # false once a row has needed an effort that no actuator gives

    def states(self, stretch: Stretch, times: Array) -> Array:
        """One row a time, laid out as `MotionEquations.state` reads it."""
        dynamics, equations, regime = self._motion.dynamics, self._motion.equations, stretch.regime
        layout, states = equations.layout, stretch.states(times)[:, :-1]
        table = np.full((len(times), layout.modes.stop), np.nan)
        table[:, layout.time] = times
        table[:, layout.modes] = [
            *regime.modes,
            *dynamics.values[layout.modes][len(regime.modes) :],
        ]
        solves = self._accelerates or (self._reads_modes and regime.stuck)
        if not (solves or len(regime.holding)):
            table[:, layout.state] = states
            return table
        for row, time, y in zip(table, times.tolist(), states, strict=True):
            try:
                found = (dynamics.solved if solves else dynamics.closed)(regime, time, y)
            except (ArithmeticError, ValueError):
                continue  # a singular row, which is left empty
            row[: min(len(found), layout.time)] = found[: layout.time]
            if solves and regime.stuck:
                sides = regime.sharing @ found[-1 - regime.sharing.shape[1] : -1]
                for index, side in zip(regime.stuck, sides, strict=True):
                    known = regime.sharing.any(axis=1).all()
                    value = equations.switches.all[index].value(side)
                    row[layout.modes.start + index] = value if known else np.nan
        return table

    def completed(self, table: Array) -> State:
        """The state of these rows, with the joint actions if they are read."""
        state = self._motion.equations.state(table)
        if self._equilibrium:
            lost = ~np.isfinite(table).all(axis=1)
            state = state.map(
                lambda each: np.nan_to_num(each) if type(each) is np.ndarray else each
            )
            unbalanced = self._equilibrium.solve(state, len(table)).unbalanced.any(axis=1) & ~lost
            self.is_held &= not unbalanced.any()
            state.efforts = {
                name: np.where(lost | unbalanced, np.nan, each)
                for name, each in state.efforts.items()
            }
        return state

    def values(self, table: Array) -> Array:
        """One line a formula and one column a row; NaN where there is no value."""
        values = self.program.table(self.completed(table), len(table))
        return np.where(np.isfinite(values), values, np.nan)

    @cached_property
    def _sizes(self) -> Program:
        return error_scales(self._motion.system, self.nodes)

    def sizes(self, state: State, count: int) -> Array:
        """The scale of each value's rounding errors."""
        return np.nan_to_num(self._sizes.table(state, count))

    def at(self, state: State) -> Array:
        """The values at one state, whose accelerations are known."""
        if self._equilibrium:
            self._equilibrium.solve(state, 1)
        return self.program.table(state, 1)

    def undetermined(self) -> list[int]:
        """The formulas, by index, that change with a self-stress: hyperstatism leaves them open."""
        if not self._equilibrium:
            return []
        state = self._motion.regular.copy()
        values, changed = self.at(state), np.zeros(len(self.nodes), dtype=bool)
        for other in self._equilibrium.prestressed(state):
            gap = np.abs(self.program.table(other, 1) - values)
            changed |= (gap > NEGLIGIBLE * self.sizes(other, 1))[:, 0]
        return np.flatnonzero(changed).tolist()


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
            state = rows.completed(rows.states(stretch, times))
            values = rows.program.table(state, len(times))[0]
            away = np.abs(values) > ACCUMULATED_ROUNDING * rows.sizes(state, len(times)).max()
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
