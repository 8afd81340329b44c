"""The equations of free motion, by the principle of virtual power, compiled for one state.

With q the coordinates, tied by A(q) q̇ + b = 0, they are

    M(q) q̈ + h(q, q̇, t) = Aᵀ λ + B u,    A q̈ + r = 0.

M q̈ + h is the virtual power of the very wrenches that `dynamics` balances: each solid's dynamic
torsor less its loads, and less the actuators whose effort is given. λ are Lagrange's multipliers
and u the efforts that keep the imposed motions. Coordinates are scaled as in the closure.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.expression_graph import Node, topological_order
from mechsolve.numeric.codegen.graph_evaluator import GraphEvaluator
from mechsolve.numeric.codegen.program import MissingValueError, Program
from mechsolve.numeric.kinematics.closure_system import ClosureSystem, ResidualRow
from mechsolve.numeric.simulation.switches import Switches
from mechsolve.numeric.state import Array, Field, Slot, State
from mechsolve.tolerances import TINY

Compiled = Callable[[list[float]], list[float]]


class Origin(Enum):
    """What keeps an equation on the motion."""

    JOINT = auto()
    MOTION = auto()  # a law in time
    CONSTRAINT = auto()  # an entry of `constraints`


def origin_of(label: str, model: Model) -> Origin:
    """That of an equation, by the label that it carries."""
    if any(label == law.label for law in model.motion.values()):
        return Origin.MOTION
    return Origin.CONSTRAINT if any(label == c.text for c in model.constraints) else Origin.JOINT


def actuator_speeds(quantities: GraphEvaluator) -> dict[str, Node]:
    """The rate of each actuator's freedom: its power for a unit effort."""
    return {
        name: quantities.rate(quantities.of_scalar(actuator.freedom.amount))
        for name, actuator in quantities.model.actuators.items()
    }


class ValueLayout(NamedTuple):
    """Where the list of floats that the compiled code reads holds each part of a state."""

    state: slice  # q, then q̇
    time: int
    accelerations: slice
    modes: slice
    frictions: slice  # the first of the efforts
    parameters: slice


class MotionEquations:
    """The compiled tables of the equations. Each is a function of one list of floats.

    `closure` is [J | F] for the equations on positions; `speeds` is [A | A q̇ + b] for every row,
    then for the argument of each switch that can stick; `inertia` is M by columns, h, B by columns
    (the `drives`, then those switches), and r.
    """

    def __init__(
        self, system: ClosureSystem, efforts: Mapping[str, Node], watched: Sequence[Node] = ()
    ) -> None:
        """Actuators without `efforts` are the drives. Steps will resolve the `watched` formulas."""
        self.system, self.names, self.efforts = system, system.unknowns, efforts
        quantities, graph = system.quantities, system.graph
        self.scales = system.column_scales(self.names)
        self.rows = sorted(system.rows, key=lambda row: row.equation.on_rates)
        self.origins = [origin_of(row.equation.label, system.model) for row in self.rows]
        self.on_positions = sum(not row.equation.on_rates for row in self.rows)
        self._rates = [dotted(name) for name in self.names]
        self._accelerations = [dotted(name, 2) for name in self.names]
        speeds = actuator_speeds(quantities)
        self.drives = [name for name in speeds if name not in efforts]
        forces = self._generalised_forces(efforts, speeds)
        power, *energies = self._power(efforts, speeds)
        velocities = [self._velocity(row) for row in self.rows]
        residuals = [row.node * row.weight for row in self.rows[: self.on_positions]]
        elements = [each for each in quantities.friction if each.components]
        rough = [(each, list(map(quantities.speed, each.components))) for each in elements]
        self.frictions = [component.name for each in elements for component in each.components]
        roots = [*forces, *residuals, *velocities, *map(quantities.rate, velocities), power]
        roots += [speed for _, sliding in rough for speed in sliding]
        limits = [quantities.limit(each, speeds) for each, speeds in rough]
        if missing := {*graph.names(roots + energies + limits)} & {*system.model.parameters.empty}:
            raise MissingValueError(sorted(missing))
        moving = {"t", *self.names, *self._rates}
        self.switches = switches = Switches(graph, roots, moving, watched, rough)
        self.sticking = [i for i, each in enumerate(switches.all) if each.can_stick]
        self.layout, self._slots = self._laid_out()
        frozen = switches.frozen
        arguments = [switches.all[index].argument for index in self.sticking]
        self.closure = self.compiled(self._with_slopes(residuals, self.names))
        self.speeds = self.compiled(self._with_slopes([*velocities, *arguments], self._rates))
        forces = frozen(forces)
        mass = self._mass_matrix(forces)
        columns = [node for name in self.drives for node in self._slopes(speeds[name], self._rates)]
        for each in (
            switches.all[i] for i in self.sticking[: len(arguments) - len(self.frictions)]
        ):
            columns += [-graph.slope(force, each.mode) * each.half_jump for force in forces]
        for speed in arguments[len(arguments) - len(self.frictions) :]:
            columns += self._slopes(-speed, self._rates)
        remainders = [quantities.rate(node) for node in (*velocities, *arguments)]
        steady = {graph.leaf(name): graph.zero for name in self._accelerations}
        self.inertia = self.compiled(
            graph.substituted(frozen([*mass, *forces, *columns, *remainders]), steady)
        )
        self.power = self.compiled([power]) if power else None
        self.energies = self.compiled(energies)
        self.guards = self.compiled([*(s.argument for s in switches.all), *switches.marks])
        self.phase_rates = self.compiled([quantities.rate(each) for each in switches.phases])
        self.is_timed = "t" in graph.names(residuals)
        self.tied = np.isin(self.names, graph.names(residuals))  # the coordinates in a closure
        angles = [n.args[0] for n in topological_order(residuals) if n.op in ("cos", "sin")]
        self.turning_rates = self.compiled([quantities.rate(each) for each in angles])

    def _velocity(self, row: ResidualRow) -> Node:
        node = row.node if row.equation.on_rates else self.system.quantities.rate(row.node)
        return node * row.weight

    def _slopes(self, node: Node, names: Sequence[str]) -> list[Node]:
        """A formula's derivatives in the scaled coordinates, or in their rates."""
        partial = self.system.graph.partial
        return [partial(node, n) * float(s) for n, s in zip(names, self.scales, strict=True)]

    def _with_slopes(self, nodes: Sequence[Node], names: Sequence[str]) -> list[Node]:
        return [each for node in nodes for each in (*self._slopes(node, names), node)]

    def _generalised_forces(
        self, efforts: Mapping[str, Node], speeds: Mapping[str, Node]
    ) -> list[Node]:
        """M q̈ + h: each required wrench times its solid's partial velocities (Kane's method)."""
        model, quantities, graph = self.system.model, self.system.quantities, self.system.graph
        pairs = [(-effort, speeds[name]) for name, effort in efforts.items()]
        for solid in list(model.solids)[1:]:
            point = model.first_point(solid)
            force, moment = quantities.required_wrench(solid, point)
            pairs += zip(force, quantities.velocity(point, None, model.ground), strict=True)
            pairs += zip(moment, quantities.omega(solid, model.ground), strict=True)
        forces = graph.gradient(pairs, self._rates)
        return [force * float(scale) for force, scale in zip(forces, self.scales, strict=True)]

    def _mass_matrix(self, forces: list[Node]) -> list[Node]:
        graph = self.system.graph
        mass = [
            graph.partial(force, name) * float(scale)
            for name, scale in zip(self._accelerations, self.scales, strict=True)
            for force in forces
        ]
        higher = {dotted(name, order) for name in self.names for order in (3, 4)}
        arguments = [each.argument for each in self.switches.all]
        if {*graph.names(forces)} & higher or {*graph.names(mass + arguments)} & {
            *self._accelerations
        }:
            cause = Message("to simulate, loads and efforts have to be linear in the accelerations")
            raise InputError(cause, self.system.model.source)
        return mass

    def _power(self, efforts: Mapping[str, Node], speeds: Mapping[str, Node]) -> list[Node]:
        """The power of the loads and the given efforts, then the kinetic and potential energies.

        They come from the definitions and not from M and h, so that their balance is a check.
        """
        model, quantities, graph = self.system.model, self.system.quantities, self.system.graph
        ground = model.ground
        powers = [effort * speeds[name] for name, effort in efforts.items()]
        for load in model.loads:
            other = load.by or ground
            velocity = quantities.velocity(load.point, load.solid, other)
            powers.append(quantities.vector(load.force).dot(velocity))
            powers.append(quantities.vector(load.torque).dot(quantities.omega(load.solid, other)))
        powers += [
            quantities.component(c) * quantities.speed(c) for c in quantities.actions.viscous
        ]
        kinetic = graph.total(quantities.kinetic_energy(mass, ground) for mass in model.masses)
        energies = []
        for mass in model.masses if model.gravity is not None else ():
            weight = quantities.weight(mass)
            if any(map(quantities.rate, weight)):
                powers.append(weight.dot(quantities.centre_velocity(mass, ground)))
            else:
                energies.append(-weight.dot(quantities.centre_position(mass, ground)))
        return [graph.total(powers), kinetic, graph.total(energies)]

    def _laid_out(self) -> tuple[ValueLayout, list[Slot]]:
        system, count = self.system, len(self.names)
        efforts = [each.name for each in system.quantities.actions.unknowns] * bool(self.frictions)
        slots = [Slot.of_coordinate(name, order) for order in range(3) for name in self.names]
        slots += [Slot(Field.TIME), *(Slot(Field.MODES, name) for name in self._mode_names())]
        first = len(slots)
        slots += [Slot(Field.EFFORTS, name) for name in dict.fromkeys(self.frictions + efforts)]
        layout = ValueLayout(
            slice(0, 2 * count),
            3 * count,
            slice(2 * count, 3 * count),
            slice(3 * count + 1, first),
            slice(first, first + len(self.frictions)),
            slice(len(slots), None),
        )
        return layout, slots + [Slot(Field.PARAMETERS, name) for name in system.values]

    def effort_place(self, name: str) -> int:
        """Where the list holds an effort component, which it only does if there is friction."""
        return self._slots.index(Slot(Field.EFFORTS, name))

    def _mode_names(self) -> Iterator[str]:
        """The switches', then the angles that the balls were last at."""
        yield from map(str, range(len(self.switches.all)))
        yield from self.system.quantities.balls

    def compiled(self, nodes: Sequence[Node]) -> Compiled:
        """The code of some formulas, with their jumps frozen."""
        return Program(self.switches.frozen(nodes)).positional(self._slots)

    def blank(self) -> list[float]:
        """A list for the compiled code, with the parameters in place."""
        return [0.0] * self.layout.parameters.start + list(self.system.values.values())

    def one_state(self, values: list[float]) -> State:
        """The state that such a list holds."""
        state = State(time=values[self.layout.time])
        tables = state.tables()
        for (field, key), value in zip(self._slots, values, strict=True):
            tables[field][key] = value
        return state

    def state(self, table: Array) -> State:
        """The state of several rows, each laid out as the start of that list."""
        state = State(dict(self.system.values), table[:, self.layout.time])
        tables = state.tables()
        for (field, key), column in zip(self._slots, np.ascontiguousarray(table.T), strict=False):
            tables[field][key] = column
        return state


def unit_rows(matrix: Array) -> Array:
    """The same rows with a norm of 1, or null."""
    return np.asarray(matrix / np.maximum(np.linalg.norm(matrix, axis=1, keepdims=True), TINY))
