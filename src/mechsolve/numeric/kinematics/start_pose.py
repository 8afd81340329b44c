"""Choose the inputs of a model and assemble it, from its `start` or from another assembly."""

from __future__ import annotations

import math
from collections.abc import Mapping

from mechsolve.algebra.calculus import evaluate
from mechsolve.dimensions import ANGLE
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.errors import InputError, MechsolveError
from mechsolve.messages.notes import say
from mechsolve.model.mechanics.constraints import Constraints, rate_order
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import MissingValueError, Program
from mechsolve.numeric.kinematics.assembly import (
    Assembly,
    check_inputs,
    free_motions,
    independent,
    regular_pose,
)
from mechsolve.numeric.kinematics.assembly_search import AssemblySearch, OpenLoopError
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.state import State


def start_values(model: Model, values: Mapping[str, float]) -> dict[Tree, float]:
    """Those of `start` that the parameters allow to compute."""
    known = model.parameters.completed(values)
    return {
        key: evaluate(e, known) for key, e in model.start.items() if e.symbols <= {"pi", *known}
    }


def variables_at(system: ClosureSystem, state: State) -> dict[str, float]:
    """Every coordinate and every variable that has a value there."""
    graph = system.graph
    names = [*system.inputs, *system.unknowns, *system.defined]
    nodes = {n: system.quantities.name(n) if n in system.defined else graph.leaf(n) for n in names}
    usable = {
        name: node for name, node in nodes.items() if set(graph.names([node])) <= state.keys()
    }
    return dict(zip(usable, map(float, Program(list(usable.values()))(state)), strict=True))


def assembled(
    model: Model,
    constraints: Constraints,
    inputs: list[str] | None,
    values: Mapping[str, float],
    pose: Mapping[str, float] | None = None,
) -> Assembly:
    """With `pose`, the variables of an assembly to stay on."""
    wishes = {k: v for k, v in start_values(model, values).items() if not rate_order(model, k)}
    rough = {key.name: value for key, value in wishes.items() if isinstance(key, Name)}
    if pose is not None:
        wishes = {Name(name): value for name, value in pose.items() if name in {*model.moving, "t"}}
    system = ClosureSystem(model, constraints, inputs or [], values)
    if system.needs_time and "t" not in system.inputs:
        system = ClosureSystem(model, constraints, [*system.inputs, "t"], values)
    if missing := sorted(system.leaves.intersection(model.parameters.free) - values.keys()):
        raise MissingValueError(missing)
    if inputs is None:
        system = ClosureSystem(model, constraints, _usual_inputs(system, wishes), values)
    for name in system.inputs:
        if Name(name) in model.start and Name(name) not in wishes and name in system.leaves:
            raise MissingValueError(
                sorted(model.parameters.sources(model.start[Name(name)].symbols) - values.keys())
            )
    fixed = {name: wishes.get(Name(name), 0.0) for name in system.inputs}
    if pose is not None and pose.keys() >= set(system.unknowns):
        state = system.state({name: pose[name] for name in system.unknowns} | fixed)
        gaps = Program([row.node * row.weight for row in system.rows if not row.equation.on_rates])(
            state
        )
        if all(abs(gap) < 1e-9 for gap in gaps):
            return Assembly(system, state, rough)
    try:
        state, undecided, others = AssemblySearch(system, wishes).assemble(fixed)
    except OpenLoopError as error:
        raise _explained(error, system, constraints, wishes) from None
    assembly = Assembly(system, state, rough)
    # A structure drawn with its bases lined up is plainly meant to stay so.
    angles = [
        n
        for n in system.unknowns
        if system.quantities.quaternion_parts.get(n) or system.model.scope.variables.get(n) == ANGLE
    ]
    undecided &= (
        bool(assembly.drivers and system.inputs)
        or any(abs(state[n]) > 1e-9 for n in angles)
        or not angles
    )
    assembly.undecided |= undecided and not assembly.integrates and not assembly.unsettled
    assembly.others = others
    if assembly.undecided and others:
        names = [name for name in system.unknowns if name in model.variables]
        assembly.differing = [
            name for name in names if abs(others[0][name] - state[name]) > 1e-4 * system.scale(name)
        ]
    _check_restated(assembly)
    return assembly


def _usual_inputs(system: ClosureSystem, wishes: Mapping[Tree, float]) -> list[str]:
    """The first named variables that settle the rest; then the unnamed ones that move a point."""
    model, space = system.model, system.quantities
    if not system.equations and not system.defined:
        return [*system.unknowns, *system.inputs]
    time = {name: wishes.get(Name(name), 0.0) for name in system.inputs}
    pose = regular_pose(system, AssemblySearch(system, wishes).assemble(time).state)
    unnamed = [n for n, v in model.variables.items() if not v.named and n not in space.euler]
    alone = [name for name in unnamed if name not in system.leaves]
    edges = [node for edge in model.points.edges for node in space.of_vector(edge.vector)]
    edges = [node for node in edges if set(system.graph.names([node])) <= pose.keys()]

    def settling(names: list[str], others: list[Node]) -> list[int]:
        nodes = [*map(space.name, names), *others]
        return independent(free_motions(system, pose, system.unknowns, nodes))

    # An unnamed spin between two ball joints is better left alone than set to zero.
    in_loops = {
        n for joint in model.tree.in_loops() for f in joint.freedoms for n in f.amount.symbols
    }
    names = [*model.named, *(name for name in alone if name not in in_loops)]
    chosen = [names[index] for index in settling(names, [])]
    for name in unnamed:
        missing = len(settling(chosen, edges)) - len(chosen)
        if not missing:
            break
        if len(settling([*chosen, name], edges)) - len(chosen) == missing and len(
            settling([*chosen, name], [])
        ) > len(chosen):
            chosen.append(name)
    return [*chosen, *system.inputs]


def _explained(
    error: OpenLoopError,
    system: ClosureSystem,
    constraints: Constraints,
    wishes: Mapping[Tree, float],
) -> MechsolveError:
    """A loop that stays open may come from too many inputs, or from a start out of reach."""
    time = {name: wishes.get(Name(name), 0.0) for name in system.inputs if name == "t"}
    if len(time) == len(system.inputs):
        return error
    free = ClosureSystem(system.model, constraints, list(time), system.values)
    try:
        pose = variables_at(free, AssemblySearch(free, wishes).assemble(time).state)
        state = system.state(pose)
        check_inputs(system, regular_pose(system, state))
    except OpenLoopError:
        return error
    except MechsolveError as other:
        return other
    near = ", ".join(f"{name}: {system.typed(name, pose[name])}" for name in system.inputs)
    return OpenLoopError(
        f"{error}"
        + say(f"; it can be with `start: {{{near}}}`", f" ; il l'est avec `start: {{{near}}}`")
    )


def _check_restated(assembly: Assembly) -> None:
    system = assembly.system
    for loop in assembly.model.restated:
        program = Program(list(system.quantities.of_vector(loop.gap)))
        for state in (assembly.anchor, assembly.regular):
            if program.can_run(state) and math.hypot(*program(state)) > 1e-7 * system.length:
                cause = (
                    "this definition disagrees with the joints and the other points around "
                    f"{loop.label}"
                )
                raise InputError(cause, loop.place)
