"""A mechanism released from a state: its equations set up and checked, then run in time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, Plural, joined
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.constraints import Constraints
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly import Assembly, independent
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.start_pose import variables_at
from mechsolve.numeric.linear_algebra import null_space
from mechsolve.numeric.simulation.forward_dynamics import ForwardDynamics, Regime, Tables
from mechsolve.numeric.simulation.initial_state import free_balls, initial_rates, pose_in
from mechsolve.numeric.simulation.motion_equations import (
    MotionEquations,
    Origin,
    origin_of,
    unit_rows,
)
from mechsolve.numeric.simulation.regimes import RegimeChooser
from mechsolve.numeric.simulation.sliding_friction import SlidingFriction
from mechsolve.numeric.simulation.time_stepping import Stretch, TimeStepper
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, NEGLIGIBLE, REGULAR, TINY


class FreeMotion:
    """What `motion` and `constraints` impose is imposed, and all the rest moves freely.

    It starts from `pose`, a state of the assembly, with the `speeds` that are given. `system` has
    no input: every coordinate is an unknown. `efforts` are those of the actuators that are given
    one, and `regular` is a generic state. Steps will resolve the `watched` formulas.
    """

    def __init__(
        self,
        assembly: Assembly,
        constraints: Constraints,
        pose: State,
        speeds: Mapping[Tree, float],
        watched: Sequence[Tree] = (),
    ) -> None:
        model, driven = assembly.model, assembly.system
        imposed = [
            each
            for each in constraints.scalar_constraints
            if origin_of(each.label, model) is not Origin.JOINT
        ]
        balls = list(free_balls(model, constraints))
        values = driven.values | dict.fromkeys(model.left_out, 0.0)
        self.system = system = ClosureSystem(model, constraints, [], values, imposed, balls)
        if not system.unknowns:
            raise NoAnswerError(Message("the joints leave no motion: this is a rigid structure"))
        time = {"t": pose.time or 0.0}
        start, anchor, regular = (
            pose_in(system, time | variables_at(driven, each))
            for each in (pose, assembly.anchor, assembly.regular)
        )
        self.time = float(time["t"])
        self.efforts = self._given_efforts(regular)
        self.equations = MotionEquations(
            system, self.efforts, list(map(system.quantities.scalar, watched))
        )
        self.dynamics = ForwardDynamics(self.equations)
        self.chooser, self.regular, self._regime = self._checked(regular)
        if self.equations.frictions:
            if self.chooser.forced:
                raise InputError(
                    Message(
                        "friction depends on where the imposed motion is driven from: name an "
                        "`actuator` on that joint"
                    ),
                    model.source,
                )
            self.dynamics.friction = SlidingFriction(self.equations, self.regular)
        self.refuse_omissions(self._regular_accelerations)
        singular = assembly.sigma_min(pose) < REGULAR and self._is_crossing(start)
        # Where branches cross, the speeds are those of the branch that the assembly is on.
        rates, missed = initial_rates(system, anchor if singular else start, speeds, driven.inputs)
        for key in missed:
            note(
                Message(
                    "`{speed}` follows from the other speeds, so its start value is not used",
                    speed=plain(key),
                )
            )
        self.start = self._vector(start, rates)
        self._load(start)
        if singular:
            self.dynamics.heading = (
                0.0,
                self._vector(anchor)[: len(rates)] - self.start[: len(rates)],
            )
            self.dynamics.heading[1][:] *= (
                0.05 / np.abs(self.dynamics.heading[1] / self.equations.scales).max()
            )

    def _regular_accelerations(self, state: State) -> Array:
        dynamics, count = self.dynamics, len(self.equations.names)
        dynamics.values[self.equations.layout.parameters] = state.parameters.values()
        y = self._vector(state, np.array([*state.rates.values()]))
        found = dynamics.solved(self._regime, float(state.time or 0.0), y)[2 * count : 3 * count]
        dynamics.values[self.equations.layout.parameters] = self.system.values.values()
        return found / self.equations.scales

    def refuse_omissions(self, function: Callable[[State], Array]) -> None:
        """Refuse values that change with what the file leaves out of its masses."""
        model, random = self.system.model, np.random.default_rng(6)
        if not model.left_out:
            return
        state = self.regular | {
            n: random.uniform(0.3, 0.6) * self.system.length for n in model.left_out
        }
        usual = function(state)
        changes = {
            name: np.abs(function(state | {name: 2 * state[name]}) - usual).max()
            for name in model.left_out
        }
        noise = NEGLIGIBLE * np.abs(usual).max()
        if causes := model.missing([name for name, change in changes.items() if change > noise]):
            raise InputError(joined("; ", causes))

    def _vector(self, pose: State, rates: Array | None = None) -> Array:
        positions = np.array([pose.positions[name] for name in self.system.unknowns], dtype=float)
        return np.concatenate((positions, np.zeros(len(positions)) if rates is None else rates))

    def _load(self, pose: State, rates: Array | None = None) -> Tables:
        """The tables at a pose, each switch having the value that it has for a null argument."""
        dynamics, layout = self.dynamics, self.equations.layout
        modes = [float(each.op == "step") for each in self.equations.switches.all]
        dynamics.values[layout.modes] = [*modes, *pose.modes.values()]
        dynamics.values[layout.state] = self._vector(pose, rates).tolist()
        dynamics.values[layout.time] = float(pose.time or 0.0)
        try:
            return dynamics.tables()
        except (ArithmeticError, ValueError):
            raise NoAnswerError(Message("a load or an effort has no value at the start")) from None

    def _is_crossing(self, pose: State) -> bool:
        """Whether the closure loses rank at a pose, whatever the inputs."""
        closing = self._load(pose).speeds[: self.equations.on_positions]
        rank = len(self._regime.closing)
        return bool(rank and np.linalg.svd(closing, compute_uv=False)[rank - 1] < REGULAR)

    def _given_efforts(self, regular: State) -> dict[str, Node]:
        """The efforts that are given, but for the actuators that an imposed motion needs."""
        system, model = self.system, self.system.model
        amounts = {
            name: system.quantities.of_scalar(each.freedom.amount)
            for name, each in sorted(model.actuators.items(), key=lambda e: e[0] in model.efforts)
        }
        given = {name: system.quantities.scalar(tree) for name, tree in model.efforts.items()}
        if not given or not (model.motion or model.constraints):
            return given
        graph, names = system.graph, system.unknowns

        def motions(rows: list[dict[str, Node]]) -> Array:
            slopes = [row.get(name, graph.zero) for row in rows for name in names]
            return unit_rows(
                Program(slopes).table(regular, None).reshape(-1, len(names))
                * system.column_scales(names)
            )

        joints = [
            r.jacobian for r in system.rows if origin_of(r.equation.label, model) is Origin.JOINT
        ]
        own = motions(
            [{name: graph.partial(each, name) for name in names} for each in amounts.values()]
        )
        free = np.abs(own @ null_space(motions([row.jacobian for row in system.rows])))
        own[free.max(axis=1, initial=0.0) > HALF_DIGITS] = 0.0
        for index in independent(own @ null_space(motions(joints))):
            if given.pop(name := list(amounts)[index], None) is not None:
                note(
                    Message(
                        "{name} keeps an imposed motion, so its effort follows and the one given "
                        "is not used",
                        name=name,
                    )
                )
        return given

    def _checked(self, regular: State) -> tuple[RegimeChooser, State, Regime]:
        """Refuse a freedom with no inertia, or an actuator with no effort."""
        equations, dynamics = self.equations, self.dynamics
        rows = len(equations.rows)
        free = null_space(self._load(regular).speeds[:rows])
        rates = free @ np.random.default_rng(6).normal(size=free.shape[1]) * equations.scales
        tables = self._load(regular, rates)
        _, inertias, turned = np.linalg.svd(free.T @ tables.mass @ free)
        # Against the whole matrix too, where an imposed motion has all the inertia.
        lost = inertias <= ACCUMULATED_ROUNDING * max(np.abs(tables.mass).max(), TINY)
        self._refuse_massless(regular, free @ turned[lost].T, tables)
        dynamics.idle = int(lost.sum())
        chooser = RegimeChooser(dynamics, tables)
        moved = np.abs(unit_rows(tables.columns[len(tables.speeds) :]) @ free).max(
            axis=1, initial=0
        )
        if unset := [
            name
            for index, name in enumerate(equations.drives)
            if index not in chooser.drives and moved[index] > HALF_DIGITS
        ]:
            cause = Plural(
                "the actuator {names} is on a free motion and has no effort: give one with "
                "`--effort {name}=…`, or under `efforts`",
                "the actuators {names} are on free motions and have no effort: give each one with "
                "`--effort {name}=…`, or under `efforts`",
                len(unset),
                names=", ".join(unset),
                name=unset[0],
            )
            raise InputError(cause, self.system.model.source)
        if Origin.CONSTRAINT in chooser.forced:
            note(
                Message(
                    "no actuator can keep the constraints, so they are kept as a perfect joint "
                    "would"
                )
            )
        regime = chooser.regime(
            tables, dynamics.values[equations.layout.modes][: len(equations.switches.all)]
        )
        if len(regime.closing):
            dynamics.largest_sigma = float(
                np.linalg.svd(tables.speeds[regime.closing], compute_uv=False)[-1]
            )
        state = replace(regular, rates=dict(zip(equations.names, rates.tolist(), strict=True)))
        state.set_derivatives(2, dict.fromkeys(equations.names, 0.0))
        state.modes = state.modes | {str(index): value for index, value in enumerate(regime.modes)}
        state.efforts = dict.fromkeys(equations.frictions, 0.0)
        return chooser, state, regime

    def _refuse_massless(self, regular: State, motions: Array, tables: Tables) -> None:
        """These motions have no inertia. They may only be spins that nothing sees or drives."""
        if not motions.size:
            return
        system, model, graph = self.system, self.system.model, self.system.graph
        quantities, scales = system.quantities, self.equations.scales

        def moves(node: Node, size: float) -> bool:
            slopes = Program([graph.partial(node, name) for name in system.unknowns])
            usable = slopes.can_run(regular)
            return (
                usable
                and np.abs(slopes.table(regular, None) * scales @ motions).max()
                > HALF_DIGITS * size
            )

        plain_variables = [name for name in model.named if name not in quantities.balls]
        names = [n for n in plain_variables if moves(quantities.name(n), system.scale(n))]
        points = [
            point
            for point in model.scope.points
            if any(moves(each, system.length) for each in quantities.chord(model.origin, point))
        ]
        pushes = np.vstack((tables.forces, tables.columns[len(tables.speeds) :]))
        if not (names or points or np.abs(unit_rows(pushes) @ motions).max() > NEGLIGIBLE):
            return
        solids = [
            solid
            for solid in model.solids
            if any(moves(n, 1.0) for u in quantities.columns(model.frames[solid]) for n in u)
        ]
        what = ", ".join(names) or (
            Message("the turning of solid {solids}", solids=", ".join(solids))
            if solids
            else Message("the motion of {points}", points=", ".join(points))
        )
        cause = Message(
            "no inertia resists {freedom}: give a mass or an inertia under `masses`, or impose "
            "that motion under `motion`",
            freedom=what,
        )
        raise InputError(cause, model.source)

    def stretches(self, end: float, tolerance: float) -> Iterator[Stretch]:
        """The steps of the motion, until the time `end`."""
        dynamics, count = self.dynamics, len(self.equations.names)
        sizes = np.array([self.system.scale(name) for name in self.equations.names])
        pace = max(np.abs(self.start[count:] / sizes).max(), 1 / (end - self.time))
        stepper = TimeStepper(dynamics, self.chooser, np.append(sizes, sizes * pace), tolerance)
        return stepper.stretches(self._regime, self.time, self.start, end)

    def fastest(self, y: Array) -> str:
        """The variable that changes fastest at a state, for its size."""
        system, names = self.system, self.equations.names
        self.dynamics.values[self.equations.layout.state] = y.tolist()
        variables = system.model.named or [n for n in names if n in system.model.variables] or names
        rates = self.equations.compiled([system.quantities.name(dotted(n)) for n in variables])(
            self.dynamics.values
        )
        return max(zip(np.abs(rates) / list(map(system.scale, variables)), variables, strict=True))[
            1
        ]
