"""Choose the inputs of a model and assemble it, from its `start` or from another assembly."""

from __future__ import annotations

import logging
import math
from collections.abc import Mapping
from itertools import product

from mechsolve.algebra.calculus import evaluate
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, MechsolveError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.mechanics.constraints import Constraints, rate_order
from mechsolve.model.mechanics.formula_inputs import formula_inputs
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import MissingValueError, Program
from mechsolve.numeric.kinematics.assembly import (
    Assembly,
    check_inputs,
    free_motions,
    generic_system,
    independent,
    regular_pose,
)
from mechsolve.numeric.kinematics.assembly_search import (
    AssemblySearch,
    OpenLoopError,
)
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.drawn_pose import drawn_pose, from_drawing, pose_at_start_time
from mechsolve.numeric.kinematics.exact_starts import limits_from_beside, with_initial_conditions
from mechsolve.numeric.kinematics.misfit import jam, misfit
from mechsolve.numeric.state import State
from mechsolve.tolerances import (
    NEGLIGIBLE,
    RANK,
    REGULAR,
)

_log = logging.getLogger(__name__)

_A_FAMILY = 5  # so many other poses at a singular start may be those of a spin, not assemblies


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
    initial_guess = wished = position_guess(model, values)
    if pose is not None:
        initial_guess = {
            Name(name): value for name, value in pose.items() if name in {*model.moving, "t"}
        }
    system = ClosureSystem(model, constraints, inputs or [], values)
    if system.needs_time and "t" not in system.inputs:
        system = system.with_inputs([*system.inputs, "t"])
    if missing := sorted(system.leaves.intersection(model.parameters.free) - values.keys()):
        raise MissingValueError(missing)
    if inputs is None:
        system = system.with_inputs(_usual_inputs(system, initial_guess))
    for name in system.inputs:
        if Name(name) in model.start and Name(name) not in initial_guess and name in system.leaves:
            raise MissingValueError(
                sorted(model.parameters.sources(model.start[Name(name)].symbols) - values.keys())
            )
    _log.debug("inputs %s; unknowns %s", system.inputs, system.unknowns)
    drawn = drawn_pose(system) if pose is None else None
    if not drawn and (unset := [n for n in formula_inputs(model) if Name(n) not in initial_guess]):
        if pose is None:
            return _from_usual_pose(system, constraints, initial_guess, unset)
        initial_guess |= {Name(n): v for n, v in system.formula_values(pose).items() if n in unset}
    unless_given = drawn or _off_the_pulleys(system, initial_guess)
    fixed = {n: initial_guess.get(Name(n), unless_given.get(n, 0.0)) for n in system.inputs}
    if pose is not None and pose.keys() >= set(system.unknowns):
        state = system.state({name: pose[name] for name in system.unknowns} | fixed)
        if system.gap(state) < NEGLIGIBLE:
            return Assembly(system, state, wished)
    try:
        if drawn and model.motion and (led := pose_at_start_time(system, fixed, wished)):
            drawn |= led
        if drawn and system.gap(system.state(drawn)) < NEGLIGIBLE:
            assembly = from_drawing(system, drawn, fixed, wished)
        else:
            assembly = _searched(system, drawn, fixed, initial_guess, wished)
    except NoAnswerError as error:
        if words := misfit(system, initial_guess, fixed):
            raise NoAnswerError(words) from None
        if isinstance(error, OpenLoopError):
            raise _explained(error, system, initial_guess) from None
        raise
    if system.inputs and (words := jam(assembly, initial_guess)):
        raise NoAnswerError(words)
    _check_restated(assembly)
    return assembly


def _off_the_pulleys(
    system: ClosureSystem, initial_guess: Mapping[Tree, float]
) -> dict[str, float]:
    """A positive start for the inputs that, at zero, would put a cable's end on its pulley."""
    found = {}
    for cable in system.model.transmissions:
        for name, size in cable.opening_distances().items() if isinstance(cable, Link) else ():
            if name in system.inputs and Name(name) not in initial_guess:
                found[name] = evaluate(size, system.known)
                hint = Message(
                    "at {name} = 0 a span of the cable has no length, so {name} starts positive; "
                    "`start` can give it a value",
                    name=name,
                )
                note(hint)
    return found


def _searched(
    system: ClosureSystem,
    drawn: Mapping[str, float] | None,
    fixed: Mapping[str, float],
    initial_guess: Mapping[Tree, float],
    wished: Mapping[Tree, float],
) -> Assembly:
    """The assembly nearest to the guess. `wished` chooses a branch, should the pose be singular."""
    found = AssemblySearch(system, initial_guess, drawn=drawn).assemble(fixed)
    if any(row.equation.on_rates for row in system.rows):
        found = with_initial_conditions(system, found, fixed, initial_guess)
    state, rivals, others = found
    # A structure that closes as it is written, with no turn and no slide, leaves no choice.
    distances = [n for n, v in system.model.variables.items() if n in state and not v.turns]
    as_written = (
        system.is_lined_up(state)
        and not system.leaves.intersection(system.inputs)
        and all(abs(state[name]) < NEGLIGIBLE * system.length for name in distances)
    )
    try:
        assembly = Assembly(system, state, wished, others, () if as_written else rivals)
    except (InputError, NoAnswerError):
        if not (limits := limits_from_beside(system, fixed, initial_guess)):
            raise
    else:
        spins = len(others) >= _A_FAMILY and assembly.sigma_min(assembly.start) <= REGULAR
        if not (spins and (limits := limits_from_beside(system, fixed, initial_guess))):
            return assembly
    return Assembly(system, limits[0], wished, limits[1:], limits[1:])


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
        free = system.with_inputs(inputs)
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
    """The inputs of a file that names none."""
    if not system.equations and not system.defined:
        return [*system.unknowns, *system.inputs]
    drawn = drawn_pose(system)
    if drawn and system.gap(system.state(drawn)) < NEGLIGIBLE:
        return _settling_inputs(*generic_system(system, system.state(drawn)), drawn)
    time = {name: initial_guess.get(Name(name), 0.0) for name in system.inputs}
    try:
        state = AssemblySearch(system, initial_guess, drawn=drawn).assemble(time).state
    except OpenLoopError as error:
        raise OpenLoopError(misfit(system, initial_guess, time) or error.message) from None
    return _settling_inputs(*generic_system(system, state))


def _settling_inputs(
    system: ClosureSystem, pose: State, drawn: Mapping[str, float] | None = None
) -> list[str]:
    """The first named variables that settle the rest; then the unnamed ones that move a point.

    Of the last, those come first that are not at a dead centre in the `drawn` pose.
    """
    model, quantities = system.model, system.quantities
    unnamed = [n for n, v in model.variables.items() if not v.named and n not in quantities.euler]
    unnamed = [name for name in unnamed if name not in formula_inputs(model)]
    alone = [name for name in unnamed if name not in system.leaves]
    edges = [node for edge in model.points.edges for node in quantities.of_vector(edge.vector)]
    edges = [node for node in edges if set(system.graph.names([node])) <= pose.keys()]

    def settling(names: list[str], others: list[Node], at: State = pose) -> list[int]:
        nodes = [*map(quantities.name, names), *others]
        return independent(free_motions(system, at, system.unknowns, nodes))

    # An unnamed spin between two ball joints is better left alone than set to zero.
    in_loops = {
        n for joint in model.tree.in_loops() for f in joint.freedoms for n in f.amount.symbols
    }
    names = [*model.named, *(name for name in alone if name not in in_loops)]
    chosen = [names[index] for index in settling(names, [])]
    for at, name in product([pose | drawn, pose] if drawn else [pose], unnamed):
        missing = len(settling(chosen, edges)) - len(chosen)
        if not missing:
            break
        if at is not pose and len(settling([*chosen, name], [], at)) <= len(chosen):
            continue
        if len(settling([*chosen, name], edges)) - len(chosen) == missing and len(
            settling([*chosen, name], [])
        ) > len(chosen):
            chosen.append(name)
    return [*chosen, *system.inputs]


def _explained(
    error: OpenLoopError, system: ClosureSystem, initial_guess: Mapping[Tree, float]
) -> MechsolveError:
    """A loop that stays open may come from too many inputs, or from a start out of reach."""
    time = {name: initial_guess.get(Name(name), 0.0) for name in system.inputs if name == "t"}
    if len(time) == len(system.inputs):
        return error
    free = system.with_inputs(list(time))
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
