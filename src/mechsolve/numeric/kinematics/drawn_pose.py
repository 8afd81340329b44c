"""The assembly of a drawing: the pose that is drawn, whether or not it is singular."""

from __future__ import annotations

from collections.abc import Mapping

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import ZERO
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError, placed
from mechsolve.model.mechanics.formula_inputs import formula_inputs
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.assembly_search import AssemblySearch
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.position_solver import PositionSolver
from mechsolve.numeric.state import State


def drawn_pose(system: ClosureSystem) -> dict[str, float] | None:
    """The coordinates in the pose of a drawing, if the file is one."""
    model = system.model
    if model.drawn is None:
        return None
    pose = {name: float(part == 0) for name, part in system.quantities.quaternion_parts.items()}
    for name in (*model.variables, "t"):
        value = model.drawn.get(name, ZERO)
        known = value.symbols <= {"pi", *system.known}
        pose.setdefault(name, evaluate(value, system.known) if known else 0.0)
    pose |= system.formula_values(pose) if formula_inputs(model) else {}
    return {name: pose[name] for name in (*system.inputs, *system.unknowns)}


def from_drawing(
    system: ClosureSystem,
    drawn: Mapping[str, float],
    fixed: Mapping[str, float],
    wished: Mapping[Tree, float],
) -> Assembly:
    """The drawn pose, moved to the inputs of `start`, whose other values may pick another one."""
    assembly = Assembly(system, system.state(drawn), wished)
    pose: State | None = assembly.start | fixed
    if any(fixed[name] != drawn[name] for name in system.leaves.intersection(fixed)):
        pose = PositionSolver(assembly).straight(assembly.start | fixed)
    if wished.keys() - set(map(Name, fixed)):
        near = pose.positions if pose else drawn
        state, _, others = AssemblySearch(system, wished, drawn=near).assemble(fixed)
        return Assembly(system, state, wished, others)
    if pose is None:
        cause = Message(
            "the start, {state}, can't be reached from the drawn pose",
            state=system.described(fixed),
        )
        raise NoAnswerError(placed(system.model.source, cause))
    if fixed.items() <= drawn.items():
        return assembly
    moved = Assembly(system, pose | fixed, wished)
    moved.forks = moved.forks or assembly.forks
    return moved
