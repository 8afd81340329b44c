"""The equations of a mechanism for one choice of inputs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted, evaluate, undotted
from mechsolve.dimensions import ANGLE, LENGTH, Dimension
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, place_of
from mechsolve.model.geometry.equations import ScalarConstraint, StatedConstraint
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.mechanics.constraints import Constraints, eliminated
from mechsolve.model.mechanics.formula_inputs import FormulaInput, formula_inputs
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.graph_evaluator import GraphEvaluator
from mechsolve.numeric.codegen.node_vector import NodeVector
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.codegen.quaternions import EulerTriple
from mechsolve.numeric.state import Array, State, Values
from mechsolve.tolerances import (
    CLOSED,
    HALF_DIGITS,
    RANK,
)


class ClosureEquation(NamedTuple):
    """Residuals that are zero together, such as the three components of a loop's gap."""

    nodes: list[Node]
    label: str
    place: str
    unit: Dimension | None = None
    on_rates: bool = False
    is_loop: bool = False
    is_norm: bool = False  # of the quaternion of the solid that `label` names


class ResidualRow(NamedTuple):
    """One scalar residual, with its weight and its row of the Jacobian."""

    node: Node
    equation: ClosureEquation
    weight: float
    jacobian: dict[str, Node]  # in the coordinates, or in their rates; then in the time


class ClosureSystem:
    """The equations F(q, inputs, t, parameters) = 0 that settle the unknowns q.

    Its coordinates are the inputs and the unknowns. A variable that a linear law gives, as a gear's
    does, is eliminated and stays a formula of them. Conditions on speeds, A(q) q̇ + b = 0, are kept
    in that Pfaffian form, with A as their Jacobian.
    """

    def __init__(
        self,
        model: Model,
        constraints: Constraints,
        inputs: list[str],
        values: Mapping[str, float],
        kept: Sequence[ScalarConstraint] = (),
        balls: Sequence[EulerTriple] = (),
    ) -> None:
        """The constraints `kept` eliminate no variable. `balls` are known by quaternions."""
        self.model, self.inputs, self.values = model, inputs, dict(values)
        self._constraints = constraints
        self.known = model.parameters.completed(values)
        linear = [each for each in constraints.scalar_constraints if each not in kept]
        self.defined, left = eliminated(model, linear, inputs, self.known)
        left += kept
        self.quantities = quantities = GraphEvaluator(model, self.defined, balls)
        self.graph = quantities.graph
        settled = {*self.defined, *quantities.euler, *quantities.balls, *inputs}
        self.unknowns = [name for name in model.variables if name not in settled]
        self.unknowns += [name for names in quantities.quaternions.values() for name in names]
        self.equations = [each for each in self._equations(left, constraints) if any(each.nodes)]
        self.length = _typical_length(model, self.known)

    def _equations(
        self, scalar_constraints: list[ScalarConstraint], constraints: Constraints
    ) -> Iterator[ClosureEquation]:
        quantities = self.quantities
        for loop in self.model.loops:
            yield ClosureEquation(
                list(quantities.of_vector(loop.gap)), loop.label, loop.place, LENGTH, is_loop=True
            )
        for each in self.model.orientation_closures:
            yield ClosureEquation(
                list(quantities.orientation_closure(each.word)),
                each.label,
                each.place,
                ANGLE,
                is_loop=True,
            )
        for names in quantities.quaternions.values():
            square = self.graph.total(self.graph.leaf(name) ** 2 for name in names)
            yield ClosureEquation([square - 1], names[0].partition(":")[0], "", is_norm=True)
        for constraint in scalar_constraints:
            node = quantities.of_scalar(constraint.expr)
            if constraint.periodic:
                node = quantities.call("sin", node / 2) * 2
            yield ClosureEquation(
                [node],
                constraint.label,
                constraint.place,
                ANGLE if constraint.periodic else None,
                is_loop=constraint.periodic,
            )
        for stated in constraints.positions:
            yield self._stated(stated, False)
        for stated in constraints.rates:
            yield self._stated(stated, True)

    def _stated(self, stated: StatedConstraint, on_rates: bool) -> ClosureEquation:
        value = self.quantities.difference(stated.relation)
        nodes = list(value) if isinstance(value, NodeVector) else [value]
        unit = self.model.scope.dimension(stated.relation.left)
        return ClosureEquation(nodes, str(stated.text), place_of(stated.text), unit, on_rates)

    @cached_property
    def leaves(self) -> set[str]:
        """What the equations depend on; a rate counts as its variable."""
        names = self.graph.names(node for each in self.equations for node in each.nodes)
        found = {
            undotted(name)[0] if undotted(name)[0] in self.quantities.moving else name
            for name in names
        }
        timed = any(
            self._time_derivative(node) for e in self.equations if e.on_rates for node in e.nodes
        )
        return found | {"t"} if timed else found

    @property
    def needs_time(self) -> bool:
        return "t" in self.leaves or any("t" in each.symbols for each in self.defined.values())

    def _time_derivative(self, node: Node) -> Node:
        """The term b of a condition on speeds: what is left when every rate is zero."""
        at_rest = {dotted(name): self.graph.zero for name in self.quantities.moving}
        return self.graph.replaced(node, at_rest)

    def typed(self, name: str, value: float) -> str:
        """As one writes it in `start`."""
        if name == "t":
            return f"{value:.4g} s"
        return as_typed(value, self.model.scope.variables[name])

    def scale(self, name: str) -> float:
        """The usual size of a coordinate: the mechanism's for a distance, else 1."""
        variable = self.model.variables.get(name)
        if isinstance(variable, FormulaInput):
            return float(self.length ** float(self.model.scope.variables[name].m))
        return self.length if variable and not variable.turns else 1.0

    def _gradient(self, node: Node, equation: ClosureEquation) -> dict[str, Node]:
        """A residual's derivatives that are not zero, by coordinate and in the time."""
        graph, moving = self.graph, self.quantities.moving
        names = graph.names([node])
        if not equation.on_rates:
            jacobian = {
                name: graph.partial(node, name) for name in names if name in moving or name == "t"
            }
        else:
            rates = [name for name in names if name not in moving and undotted(name)[0] in moving]
            jacobian = {undotted(name)[0]: graph.partial(node, name) for name in rates}
            if set(graph.names(jacobian.values())) & set(rates):
                cause = Message(
                    "`{equation}` has to be linear in the speeds: write it on components",
                    equation=equation.label,
                )
                raise InputError(cause, equation.place)
            jacobian["t"] = self._time_derivative(node)
        return {name: slope for name, slope in jacobian.items() if slope}

    def with_inputs(self, inputs: list[str]) -> ClosureSystem:
        """The same mechanism, driven by these."""
        return ClosureSystem(self.model, self._constraints, inputs, self.values)

    def gap(self, pose: State) -> float:
        """The largest weighted residual of the equations on positions."""
        nodes = [row.node * row.weight for row in self.rows if not row.equation.on_rates]
        return float(np.abs(Program(nodes)(pose)).max(initial=0.0))

    def formula_values(self, pose: Mapping[str, float]) -> dict[str, float]:
        """The value of each formula input, from those of all the joints' variables."""
        formulas, quantities = formula_inputs(self.model), GraphEvaluator(self.model, {})
        program = Program([quantities.scalar(each.formula) for each in formulas.values()])
        return dict(zip(formulas, map(float, program(self.state(pose))), strict=True))

    def described(self, pose: Mapping[str, float]) -> str:
        """The inputs at a pose, as a message gives them."""
        return ", ".join(f"{name} = {self.typed(name, pose[name])}" for name in self.inputs)

    def with_equations(self, equations: list[ClosureEquation]) -> ClosureSystem:
        """The same coordinates, on the same graph, under other equations."""
        other = copy(self)
        other.equations = equations
        vars(other).pop("_equilibrated", None)
        return other

    def is_lined_up(self, pose: State) -> bool:
        """Whether there are unknown angles, and all of them are zero."""
        parts, dimensions = self.quantities.quaternion_parts, self.model.scope.variables
        angles = [n for n in self.unknowns if parts.get(n) or dimensions.get(n) == ANGLE]
        return bool(angles) and all(abs(pose[name]) < HALF_DIGITS for name in angles)

    def state(self, pose: Mapping[str, Values]) -> State:
        """A state with this system's parameters, at a pose that may hold the time."""
        return State.at(self.values, pose)

    def scattered(self, count: int, seed: int = 0) -> State:
        """States at random, which need not close the loops."""
        random = np.random.default_rng(seed)
        names = [*self.inputs, *self.unknowns, "t"]
        return self.state({n: random.uniform(0.2, 1.3, count) * self.scale(n) for n in names})

    @property
    def rows(self) -> list[ResidualRow]:
        """The scalar equations, weighted so that the Jacobian of each is about 1."""
        return self._equilibrated[0]

    @cached_property
    def _equilibrated(self) -> tuple[list[ResidualRow], dict[str, float]]:
        """Equilibration of the Jacobian: the weighted rows, and each column's largest entry."""
        jacobian = [[self._gradient(node, each) for node in each.nodes] for each in self.equations]
        flat = [
            (i, name, node)
            for i, rows in enumerate(jacobian)
            for row in rows
            for name, node in row.items()
        ]
        sizes = _root_mean_square(
            Program([node for _, _, node in flat]).table(self.scattered(4), 4)
        )
        largest = np.zeros(len(jacobian))
        for (index, name, _), size in zip(flat, sizes, strict=True):
            if name != "t":
                largest[index] = max(largest[index], size * self.scale(name))
        weights = [
            1 / size if size > CLOSED * floor else 1 / floor
            for size, each in zip(largest, self.equations, strict=True)
            for floor in [self.length ** float(each.unit.m) if each.unit else 1.0]
        ]
        entries = dict.fromkeys((*self.inputs, *self.unknowns, "t"), 0.0)
        for (index, name, _), size in zip(flat, sizes, strict=True):
            entries[name] = max(entries[name], size * weights[index] * self.scale(name))
        return [
            ResidualRow(node, equation, float(weight), row)
            for equation, rows, weight in zip(self.equations, jacobian, weights, strict=True)
            for node, row in zip(equation.nodes, rows, strict=True)
            if node
        ], entries

    def column_scales(self, names: Iterable[str]) -> Array:
        """The change of each coordinate that changes the weighted residuals by about 1.

        Scaled so, a short crank, whose column of the Jacobian is small, does not look singular.
        """
        sizes = [(name, self._equilibrated[1][name] if self.rows else 1.0) for name in names]
        return np.array([self.scale(name) / (size if size > RANK else 1.0) for name, size in sizes])


def as_typed(value: float, dimension: Dimension | None, digits: int = 4) -> str:
    """A value in SI as one writes it in a file, with angles in degrees."""
    if dimension == ANGLE:
        return f"{np.degrees(value):.{digits}g} deg"
    return f"{value:.{digits}g} {si_label(dimension) if dimension else ''}".strip()


def _root_mean_square(table: Array) -> Array:
    finite = np.where(np.isfinite(table), table, 0.0)
    return np.asarray(np.sqrt(np.mean(finite**2, axis=1)))


def _typical_length(model: Model, values: Mapping[str, float]) -> float:
    """The mechanism's size: the longest of its constant lengths, in metres."""
    constants = [c for edge in model.points.edges for _, c in edge.vector]
    constants += [joint.radius for joint in model.tree.joints]
    constants += [each.length for each in model.transmissions if isinstance(each, Link)]
    constants += [c for key, c in model.start.items() if model.scope.dimension(key) == LENGTH]
    sizes = [abs(evaluate(c, values)) for c in constants if c.symbols <= {"pi", *values}]
    return max((size for size in sizes if size > 0), default=1.0)
