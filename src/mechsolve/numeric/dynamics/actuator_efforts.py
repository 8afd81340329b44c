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
from mechsolve.numeric.linear_algebra import rank_of
from mechsolve.numeric.state import State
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
    moving = [
        quantities.rate(quantities.of_scalar(model.actuators[name].freedom.amount)) * scale
        for name, scale in zip(actuators, scales, strict=True)
    ]
    for solid, point in zip(wrenches.solids, wrenches.points, strict=True):
        moving += quantities.velocity(point, solid, model.ground)
        moving += quantities.omega(solid, model.ground) * system.length
    motions = _unit_motions(system, graph.substituted(moving, rates))
    if len(motions) != len(columns):
        return None
    speeds, twists = [m[: len(columns)] for m in motions], [m[len(columns) :] for m in motions]
    inverse = cofactor_inverse(speeds)
    program = Program([node for motion in motions for node in motion])
    if not inverse or not program.can_run(regular):
        return None

    # A constraint that carries no force, or a gear with losses, would break Tᵀ W = (0 A).
    numbers = program.table(regular, None).reshape(len(motions), -1)
    with np.errstate(all="ignore"):
        numbers /= np.linalg.norm(numbers, axis=1, keepdims=True)
    powers = numbers[:, len(columns) :] @ wrenches.matrix(regular, None)
    powers[:, columns] -= numbers[:, : len(columns)]
    if not np.abs(powers).max() < NEGLIGIBLE or rank_of(numbers[:, : len(columns)]) < len(columns):
        return None

    needed = [dot(twist, equilibrium.needed) for twist in twists]
    efforts = {
        each.name: dot(row, needed) * scale
        for each, row, scale in zip(actuators.values(), inverse, scales, strict=True)
    }
    if all(each.value is not None for row in inverse for each in row):
        return ActuatorEfforts(efforts, graph.zero)
    sizes = [dot(twist, twist) for twist in twists]
    return ActuatorEfforts(efforts, graph.total(dot([e * e for e in r], sizes) for r in inverse))


def _unit_motions(system: ClosureSystem, speeds: list[Node]) -> Matrix:
    """What some speeds are worth for a unit rate of each input, then for the time alone."""
    graph = system.graph
    names = [dotted(name) for name in system.inputs if name != "t"]
    motions = [[graph.partial(speed, name) for speed in speeds] for name in names]
    timed = graph.substituted(speeds, {graph.leaf(name): graph.zero for name in names})
    return [*motions, timed] if any(timed) else motions
