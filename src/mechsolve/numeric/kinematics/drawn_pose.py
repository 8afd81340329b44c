"""The assembly of a drawing: the pose that is drawn, whether or not it is singular."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import ZERO
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError, placed
from mechsolve.model.mechanics.constraints import constraints_of
from mechsolve.model.mechanics.formula_inputs import formula_inputs
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.assembly_search import AssemblySearch
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.position_solver import PositionSolver
from mechsolve.numeric.state import State
from mechsolve.tolerances import NEGLIGIBLE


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


def pose_at_start_time(
    system: ClosureSystem, fixed: Mapping[str, float], wished: Mapping[Tree, float]
) -> dict[str, float] | None:
    """Where laws in time that start away from the drawn pose lead it, by a continuous move."""
    model = system.model
    inputs = [*model.motion, *(name for name in system.inputs if name != "t")]
    lawless = replace(model, motion={})
    free = ClosureSystem(lawless, constraints_of(lawless), inputs, system.values)
    drawn = drawn_pose(free)
    if free.needs_time or not drawn or free.gap(free.state(drawn)) > NEGLIGIBLE:
        return None
    known = {**system.known, "t": fixed.get("t", 0.0)}
    laws = {name: system.defined[name] for name in model.motion if name in system.defined}
    targets = {n: evaluate(law, known) for n, law in laws.items() if law.symbols <= {"pi", *known}}
    start = {name: targets.get(name, fixed.get(name, drawn[name])) for name in inputs}
    moved = from_drawing(free, drawn, start, wished).start
    return {name: moved[name] for name in system.unknowns if name in moved} | dict(fixed)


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
