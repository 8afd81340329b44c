"""The accelerations that the loads cause at sample states, so as to test an equation of motion."""

from __future__ import annotations

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.dimensions import TORQUE
from mechsolve.language import tree as t
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.linear_algebra import apply
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.tolerances import CLOSED

_NEWTON_STEPS = 2  # the second mends the rounding of the first; friction takes three times as many


def can_move_freely(solver: NumericSolver) -> bool:
    """Whether it has inertia, and an input that no actuator of unknown effort holds."""
    model = solver.model
    inputs = [name for name in solver.inputs if name != "t"]
    unknown = len(model.actuators) - len(model.efforts) - len(model.motion)
    return bool(model.inertia and model.masses) and len(inputs) > max(unknown, 0)


def free_accelerations(
    solver: NumericSolver, states: SampledStates, changes: NamedValues
) -> NamedValues:
    """The inputs' accelerations for which the joints, and the efforts given, hold all the loads.

    What is left unbalanced is affine in them, or piecewise so with friction: Newton's method finds
    them. Those that an actuator of unknown effort could give stay as they are.
    """
    model, system, count = solver.model, solver.system, states.count
    quantities, inverses = solver.quantities, solver.assembly.inverses(states.state, count)
    nodes = [quantities.effort(quantities.actions.unknowns[0])]  # which calls for the equilibrium
    for name, effort in model.efforts.items():
        lever = system.length if model.scope.dimension(t.Name(name)) == TORQUE else 1.0
        nodes.append((quantities.name(name) - quantities.scalar(effort)) / lever)
    evaluator = solver.evaluator(nodes)
    names = [dotted(name, 2) for name in solver.inputs if name != "t"]

    def unbalanced(accelerations: Array) -> Array:
        state = states.state | changes | dict(zip(names, accelerations.T.copy(), strict=True))
        poses = SolvedPoses(state, np.ones(count, dtype=bool), inverses)
        gaps = evaluator.finish(poses, count, tolerant=True).values[1:]
        left = solver.equilibrium.solve(state, count).unbalanced
        return np.asarray(np.nan_to_num(np.hstack((left, gaps.T))))

    found = np.column_stack([states.state[name] for name in names])
    for _ in range(_NEWTON_STEPS * (3 if model.has_dry_friction else 1)):
        steps = np.abs(found) / (100 if model.has_dry_friction else 1) + 1
        left = unbalanced(found)
        slopes = np.stack([unbalanced(found + steps * e) - left for e in np.eye(len(names))], -1)
        found = found - steps * apply(np.linalg.pinv(slopes, 100 * CLOSED), left)
    return dict(zip(names, found.T.copy(), strict=True))
