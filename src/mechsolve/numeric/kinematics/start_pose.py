"""Choose the inputs of a model and assemble it, from its `start` or from another assembly."""

from __future__ import annotations

import logging
import math
from collections.abc import Mapping

from mechsolve.algebra.calculus import evaluate
from mechsolve.dimensions import ANGLE
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, MechsolveError, NoAnswerError
from mechsolve.model.mechanics.constraints import Constraints, rate_order
from mechsolve.model.mechanics.formula_inputs import formula_inputs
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
from mechsolve.tolerances import (
    NEGLIGIBLE,
    RANK,
)

_log = logging.getLogger(__name__)


def start_values(model: Model, values: Mapping[str, float]) -> dict[Tree, float]:
    """Those of `start` that the parameters allow to compute."""
    known = model.parameters.completed(values)
    return {
        key: evaluate(e, known) for key, e in model.start.items() if e.symbols <= {"pi", *known}
    }


def position_guess(model: Model, values: Mapping[str, float]) -> dict[Tree, float]:
    """What `start` says of the pose, its rates left out."""
    return {k: v for k, v in start_values(model, values).items() if not rate_order(model, k)}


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
    """The assembly nearest to the file's `start`, driven by `inputs` or else by the usual ones.

    With `pose`, the variables of an assembly that is already known, it stays on that one.
    """
    initial_guess = position_guess(model, values)
    rough = {key.name: value for key, value in initial_guess.items() if isinstance(key, Name)}
    if pose is not None:
        initial_guess = {
            Name(name): value for name, value in pose.items() if name in {*model.moving, "t"}
        }
    system = ClosureSystem(model, constraints, inputs or [], values)
    if system.needs_time and "t" not in system.inputs:
        system = ClosureSystem(model, constraints, [*system.inputs, "t"], values)
    if missing := sorted(system.leaves.intersection(model.parameters.free) - values.keys()):
        raise MissingValueError(missing)
    if inputs is None:
        system = ClosureSystem(model, constraints, _usual_inputs(system, initial_guess), values)
    for name in system.inputs:
        if Name(name) in model.start and Name(name) not in initial_guess and name in system.leaves:
            raise MissingValueError(
                sorted(model.parameters.sources(model.start[Name(name)].symbols) - values.keys())
            )
    _log.debug("inputs %s; unknowns %s", system.inputs, system.unknowns)
    formulas = formula_inputs(model)
    if unset := [name for name in formulas if Name(name) not in initial_guess]:
        if pose is None:
            return _from_usual_pose(system, constraints, initial_guess, unset)
        program = Program([system.quantities.scalar(formulas[name].formula) for name in unset])
        initial_guess |= zip(map(Name, unset), program(system.state(pose)), strict=True)
    fixed = {name: initial_guess.get(Name(name), 0.0) for name in system.inputs}
    if pose is not None and pose.keys() >= set(system.unknowns):
        state = system.state({name: pose[name] for name in system.unknowns} | fixed)
        residuals = Program(
            [row.node * row.weight for row in system.rows if not row.equation.on_rates]
        )(state)
        if all(abs(gap) < NEGLIGIBLE for gap in residuals):
            return Assembly(system, state, rough)
    try:
        state, undecided, others = AssemblySearch(system, initial_guess).assemble(fixed)
    except OpenLoopError as error:
        raise _explained(error, system, constraints, initial_guess) from None
    # A structure drawn with its bases lined up is plainly meant to stay so.
    angles = [
        n
        for n in system.unknowns
        if system.quantities.quaternion_parts.get(n) or system.model.scope.variables.get(n) == ANGLE
    ]
    undecided &= (
        bool(system.inputs and system.leaves.intersection((*system.values, *system.inputs)))
        or any(abs(state[n]) > NEGLIGIBLE for n in angles)
        or not angles
    )
    assembly = Assembly(system, state, rough, others, undecided)
    _check_restated(assembly)
    return assembly


def _from_usual_pose(
    system: ClosureSystem,
    constraints: Constraints,
    initial_guess: Mapping[Tree, float],
    unset: list[str],
) -> Assembly:
    """Formula inputs that `start` gives no value start from the pose of the usual inputs."""
    model, values = system.model, system.values
    try:
        usual = assembled(model, constraints, None, values)
    except OpenLoopError:
        inputs = [name for name in system.inputs if name not in unset]
        free = ClosureSystem(model, constraints, inputs, values)
        fixed = {name: initial_guess.get(Name(name), 0.0) for name in inputs}
        pose = variables_at(free, AssemblySearch(free, initial_guess).assemble(fixed).state)
        return assembled(model, constraints, system.inputs, values, pose)
    return redriven(usual, model, constraints, system.inputs)


def redriven(
    own: Assembly, model: Model, constraints: Constraints, inputs: list[str] | None
) -> Assembly:
    """The same assembly for a model that is driven or loaded otherwise."""
    pose = variables_at(own.system, own.start)
    assembly = assembled(model, constraints, inputs, own.system.values, pose)
    assembly.origin = own.origin
    return assembly


def _usual_inputs(system: ClosureSystem, initial_guess: Mapping[Tree, float]) -> list[str]:
    """The first named variables that settle the rest; then the unnamed ones that move a point."""
    model, quantities = system.model, system.quantities
    if not system.equations and not system.defined:
        return [*system.unknowns, *system.inputs]
    time = {name: initial_guess.get(Name(name), 0.0) for name in system.inputs}
    pose = regular_pose(system, AssemblySearch(system, initial_guess).assemble(time).state)
    unnamed = [n for n, v in model.variables.items() if not v.named and n not in quantities.euler]
    unnamed = [name for name in unnamed if name not in formula_inputs(model)]
    alone = [name for name in unnamed if name not in system.leaves]
    edges = [node for edge in model.points.edges for node in quantities.of_vector(edge.vector)]
    edges = [node for node in edges if set(system.graph.names([node])) <= pose.keys()]

    def settling(names: list[str], others: list[Node]) -> list[int]:
        nodes = [*map(quantities.name, names), *others]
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
    initial_guess: Mapping[Tree, float],
) -> MechsolveError:
    """A loop that stays open may come from too many inputs, or from a start out of reach."""
    time = {name: initial_guess.get(Name(name), 0.0) for name in system.inputs if name == "t"}
    if len(time) == len(system.inputs):
        return error
    free = ClosureSystem(system.model, constraints, list(time), system.values)
    try:
        pose = variables_at(free, AssemblySearch(free, initial_guess).assemble(time).state)
        state = system.state(pose)
        check_inputs(system, regular_pose(system, state))
    except OpenLoopError:
        return error
    except (InputError, NoAnswerError) as other:
        return other
    near = ", ".join(f"{name}: {system.typed(name, pose[name])}" for name in system.inputs)
    hint = Message("{error}; it can be with `start: {{{pose}}}`", error=error.message, pose=near)
    return OpenLoopError(hint)


def _check_restated(assembly: Assembly) -> None:
    """Refuse a definition of a point that disagrees with what the joints make of it."""
    system = assembly.system
    for loop in assembly.model.restated:
        program = Program(list(system.quantities.of_vector(loop.gap)))
        for state in (assembly.anchor, assembly.regular):
            if program.can_run(state) and math.hypot(*program(state)) > RANK * system.length:
                cause = Message(
                    "this definition disagrees with the joints and the other points around {loop}",
                    loop=loop.label,
                )
                raise InputError(cause, loop.place)
