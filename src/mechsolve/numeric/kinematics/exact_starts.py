"""Two starts that the nearest assembly does not give: initial conditions, and a folded linkage."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.notes import note
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly import free_motions, independent
from mechsolve.numeric.kinematics.assembly_search import (
    AssemblySearch,
    FoundAssemblies,
    OpenLoopError,
    position_block,
)
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.state import State
from mechsolve.tolerances import ACCUMULATED_ROUNDING, NEGLIGIBLE


def _values(system: ClosureSystem, names: list[str], pose: State) -> dict[str, float]:
    program = Program(list(map(system.quantities.name, names)))
    return dict(zip(names, map(float, program(pose)), strict=True))


def with_initial_conditions(
    system: ClosureSystem,
    found: FoundAssemblies,
    fixed: Mapping[str, float],
    initial_guess: Mapping[Tree, float],
) -> FoundAssemblies:
    """The assemblies again, with the freedoms that only speeds tie exactly at their `start`.

    Those are the constants of integration. The first variables of `start` that are free give them.
    """
    settable = system.model.variables.keys() - {*fixed, *system.quantities.euler}
    names = [key.name for key in initial_guess if isinstance(key, Name) and key.name in settable]
    rows = position_block(system, system.unknowns).rows
    if not (rows and names):
        return found
    nodes = list(map(system.quantities.name, names))
    free = independent(free_motions(system, found.state, system.unknowns, nodes, rows))
    given = {names[index]: initial_guess[Name(names[index])] for index in free}
    reached = _values(system, list(given), found.state)
    if all(abs(reached[n] - v) <= ACCUMULATED_ROUNDING * system.scale(n) for n, v in given.items()):
        return found
    held = system.with_inputs([*system.inputs, *given])
    try:
        exact = AssemblySearch(held, initial_guess).assemble({**fixed, **given})
    except OpenLoopError:
        moved = ", ".join(f"{name} = {system.typed(name, reached[name])}" for name in given)
        note(Message("`start` is out of reach, so the motion starts from {state}", state=moved))
        return found

    def restated(pose: State) -> State:
        # The two systems may have eliminated different variables.
        missing = [name for name in system.unknowns if name not in pose]
        values = {**pose, **_values(held, missing, pose)}
        return system.state({name: values[name] for name in (*system.inputs, *system.unknowns)})

    rivals, others = ([restated(pose) for pose in poses] for poses in exact[1:])
    return FoundAssemblies(restated(exact.state), rivals, others)


def limits_from_beside(
    system: ClosureSystem, fixed: Mapping[str, float], initial_guess: Mapping[Tree, float]
) -> list[State]:
    """The poses at `fixed` that the inputs can leave: the limits of the assemblies beside it.

    With its crank pin on the other pivot, a kite folds into a pair of bars that spin while the
    crank is held. Only two poses of that spin lead to the motion of the crank. The one that suits
    the guess best comes first, then those that suit it as well.
    """
    moved = [name for name in fixed if name in system.leaves]
    for side in (1, -1) if moved else ():
        steps = {n: side * 0.03 * system.scale(n) / (1 + 0.37 * i) for i, n in enumerate(moved)}
        beside = {name: value + steps.get(name, 0.0) for name, value in fixed.items()}
        try:
            found = AssemblySearch(system, initial_guess).assemble(beside)
        except OpenLoopError:
            continue
        limits = [_limit(system, pose, steps) | fixed for pose in (found.state, *found.rivals)]
        if system.gap(limits[0]) < NEGLIGIBLE:
            return [pose for pose in limits if system.gap(pose) < NEGLIGIBLE]
    return []


def _limit(system: ClosureSystem, pose: State, steps: Mapping[str, float]) -> State:
    """Where a pose tends as its inputs are taken back by `steps`, by linear extrapolation."""
    closing, near = position_block(system, system.unknowns).ranked(pose), [pose]

    def taken_back(state: State, left: float) -> State:
        return state | {name: pose[name] - (1 - left) * step for name, step in steps.items()}

    for left in (0.5, 0.1, 0.02, 0.01):
        near.append(taken_back(near[-1], left))
        closing.close(near[-1], None)
    limit = taken_back(pose, 0.0)
    limit |= {name: np.array([2 * near[-1][name] - near[-2][name]]) for name in system.unknowns}
    closing.levenberg_marquardt(limit, 1)
    return limit.row(0)
