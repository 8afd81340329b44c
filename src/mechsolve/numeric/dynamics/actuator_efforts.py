"""The actuators' efforts as formulas of the state, by the principle of virtual power.

In a motion T that the joints allow, reactions do no work, so that Tᵀ W x = Tᵀ b only holds the
actuators. Each input gives one such motion, and one equation A x = Tᵀ b, where A holds the
actuators' speeds.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.numeric.codegen.expression_graph import NOT_SMOOTH, Node
from mechsolve.numeric.codegen.node_matrix import Matrix, cofactor_inverse, dot
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.equilibrium import Equilibrium
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.linear_algebra import pseudo_inverse, rank_of
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import NEGLIGIBLE


class ActuatorEfforts(NamedTuple):
    """Each effort by the name of its component, and how far they can be trusted."""

    efforts: dict[str, Node]
    leverage: Node  # about |T A⁻¹|², scaled: it is infinite at an actuator's dead centre


def actuator_efforts(
    system: ClosureSystem, equilibrium: Equilibrium, rates: Mapping[Node, Node], regular: State
) -> ActuatorEfforts | None:
    """None unless the actuators hold every load, one for each input, and no reaction does work.

    `rates` gives the rate of each unknown in those of the inputs. `regular` is a generic pose.
    """
    model, quantities, graph = system.model, system.quantities, system.graph
    wrenches, actuators = equilibrium.wrenches, quantities.actions.actuators
    unknowns = quantities.actions.unknowns
    if model.has_dry_friction or not actuators or wrenches.unknowns != list(unknowns):
        return None
    if equilibrium.rank < wrenches.equations or wrenches.program.operations & {*NOT_SMOOTH}:
        return None
    columns = [unknowns.index(each) for each in actuators.values()]
    scales = wrenches.scales[columns].tolist()
    driven = [
        quantities.rate(quantities.of_scalar(model.actuators[name].freedom.amount)) * scale
        for name, scale in zip(actuators, scales, strict=True)
    ]
    twist: list[Node] = []
    for solid, point in zip(wrenches.solids, wrenches.points, strict=True):
        twist += quantities.velocity(point, solid, model.ground)
        twist += quantities.omega(solid, model.ground) * system.length
    driven, twist = graph.substituted(driven, rates), graph.substituted(twist, rates)
    motions = _UnitMotions(system, [*driven, *twist])
    if motions.count != len(columns) or not (inverse := _inverse(motions.formulas(driven))):
        return None
    if (numbers := motions.numbers([*driven, *twist], regular)) is None:
        return None

    # A constraint that carries no force, or a gear with losses, would break Tᵀ W = (0 A).
    with np.errstate(all="ignore"):
        numbers /= np.linalg.norm(numbers, axis=1, keepdims=True)
    powers = numbers[:, len(columns) :] @ wrenches.matrix(regular, None)
    powers[:, columns] -= numbers[:, : len(columns)]
    if not np.abs(powers).max() < NEGLIGIBLE or rank_of(numbers[:, : len(columns)]) < len(columns):
        return None

    needed = motions.powers(twist, equilibrium.needed)
    efforts = {
        each.name: dot(row, needed) * scale
        for each, row, scale in zip(actuators.values(), inverse, scales, strict=True)
    }
    if all(each.value is not None for row in inverse for each in row):
        return ActuatorEfforts(efforts, graph.zero)
    sizes = [dot(each, each) for each in motions.formulas(twist)]
    return ActuatorEfforts(efforts, graph.total(dot([e * e for e in r], sizes) for r in inverse))


def _inverse(speeds: Matrix) -> Matrix | None:
    """Of any size if it holds numbers only, as that of an arm with a motor at each joint does."""
    if (inverse := cofactor_inverse(speeds)) or any(e.value is None for r in speeds for e in r):
        return inverse
    numbers = pseudo_inverse(np.array([[e.value for e in row] for row in speeds]), len(speeds))
    return [list(map(speeds[0][0].graph.number, row)) for row in numbers.inverse.tolist()]


class _UnitMotions:
    """One motion for a unit rate of each input, then one for the time if it moves any `speeds`."""

    def __init__(self, system: ClosureSystem, speeds: list[Node]) -> None:
        self._graph = system.graph
        self._rates = [dotted(name) for name in system.inputs if name != "t"]
        self._is_timed = any(self._by_time(speeds))
        self.count = len(self._rates) + self._is_timed

    def _by_time(self, speeds: list[Node]) -> list[Node]:
        graph = self._graph
        return graph.substituted(speeds, {graph.leaf(name): graph.zero for name in self._rates})

    def formulas(self, speeds: list[Node]) -> Matrix:
        """What these speeds are worth in each motion."""
        motions = [[self._graph.partial(speed, name) for speed in speeds] for name in self._rates]
        return [*motions, self._by_time(speeds)] if self._is_timed else motions

    def numbers(self, speeds: list[Node], pose: State) -> Array | None:
        """The same at a pose, unless they need more than that."""
        program, count = Program(speeds), len(self._rates) + 1
        state = pose | dict(zip(self._rates, np.eye(count), strict=False))
        if not program.can_run(state):
            return None
        table = program.table(state, count).T
        table[:-1] -= table[-1]
        return table[: self.count]

    def powers(self, speeds: list[Node], efforts: list[Node]) -> list[Node]:
        """The power of these efforts in each motion, by one pass from the last solid back."""
        powers = self._graph.gradient(zip(efforts, speeds, strict=True), self._rates)
        return [*powers, dot(self._by_time(speeds), efforts)] if self._is_timed else powers
