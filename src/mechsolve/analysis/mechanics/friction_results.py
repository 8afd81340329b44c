"""What `statics` and `dynamics` say of friction: what holds at rest, and the power lost."""

from __future__ import annotations

import logging
import math
from collections.abc import Collection, Sequence

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.dimensions import FORCE
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import MechsolveError
from mechsolve.messages.notes import listening, note
from mechsolve.model.joints.joint import Connection
from mechsolve.model.joints.transmissions.cam import Cam
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.mechanics.actions import FRICTION_NEEDED, FRICTION_USED, Role
from mechsolve.model.mechanics.friction_elements import LinearForm
from mechsolve.model.mechanics.one_sided import one_sided_efforts
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.numeric.dynamics.friction.rough_equilibrium import RoughEquilibrium
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.state import State
from mechsolve.problem.given_states import completed
from mechsolve.problem.literal_results import blank_result, literal_result
from mechsolve.problem.request import Request
from mechsolve.problem.values import StuckError, held, shown, table_at, values_at
from mechsolve.results.answer import Answer, Heading, Item, Result, Step
from mechsolve.results.stream import STUCK
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE

_log = logging.getLogger(__name__)


def _state(request: Request, solver: NumericSolver, needs: Collection[str]) -> State:
    """The state asked for, with zero for the rates that it does not give."""
    state = solver.start | request.state
    return state | {name: 0.0 for name in needs if name not in state}


def is_moving(request: Request) -> bool:
    """Whether `--at`, `start` or `motion` gives a rate, and so a direction of sliding."""
    solver = request.problem.generic_solver
    state = solver.start | request.state
    rates = (dotted(name, order) for name in solver.inputs for order in (1, 2))
    return "t" in solver.inputs or any(state.get(name) for name in rates)


def left_open(request: Request, trees: Sequence[Tree]) -> set[Tree]:
    """The scalars that depend on the friction of a joint that sticks, which nothing settles."""
    if not request.problem.model.has_dry_friction:
        return set()
    solver = request.problem.generic_solver
    evaluator = solver.evaluator(solver.nodes(trees))
    with held(request.problem):
        values, status, _ = evaluator(_state(request, solver, evaluator.needs), 1)
    lost = np.isnan(values[:, 0]) & (status[0] == STUCK)
    return {tree for tree, is_lost in zip(trees, lost, strict=True) if is_lost}


def _limit(request: Request, name: str) -> float | None:
    """The value of a limit, which may be infinite or NaN; None if it needs an empty parameter."""
    problem = request.problem
    missing = set(problem.model.parameters.empty)
    if name == FRICTION_NEEDED and not is_moving(request):
        missing -= problem.model.coefficients
    solver = problem.generic_solver
    evaluator = solver.evaluator(solver.nodes([t.Name(name)]))
    if missing & evaluator.needs:
        return None
    poses = evaluator.positions(_state(request, solver, evaluator.needs), 1)
    evaluator.finish(poses, 1, tolerant=True)
    value = float(poses.state.efforts[name][0])
    small = NEGLIGIBLE * evaluator.sizes(poses.state, 1)[0, 0]
    return 0.0 if math.isfinite(value) and abs(value) < small else value


def _worked(request: Request, tree: Tree, value: float | None) -> Result:
    with listening(lambda _: None):
        result = literal_result(request, tree)
    result.value = value
    if request.explain and result.formula is not None:
        from mechsolve.explain.friction_steps import effort_working

        result.steps = effort_working(request.problem).of_formula(tree)
    return result


def _limit_result(request: Request, name: str, unbounded: Words) -> Result:
    value = _limit(request, name)
    if value is None or math.isfinite(value):
        return _worked(request, t.Name(name), value)
    result = blank_result(request, t.Name(name))
    result.value, result.remark = value, unbounded
    if math.isnan(value):
        result.remark = Message("no effort holds the mechanism: it slides elsewhere")
    return result


def effort_range(request: Request, actuator: Result, is_open: bool) -> list[Item]:
    """Give an actuator's result its `range` at rest; and what to show after it if it `is_open`."""
    assert isinstance(actuator.name, t.Name)
    names = [f"{actuator.name.name}_{end}" for end in ("min", "max")]
    if not is_open:
        actuator.extra["range"] = [actuator.value, actuator.value]
        return []
    jams = Message("no limit: the mechanism jams in that direction")
    low, high = (_limit_result(request, name, jams) for name in names)
    actuator.extra["range"] = [low.value, high.value]
    if actuator.formula is None:
        actuator.remark = Message(
            "at rest, any effort from {low} to {high} holds the mechanism",
            low=low.name,
            high=high.name,
        )
    if not (isinstance(low.value, float) and isinstance(high.value, float)):
        verdict = Message("It is self-locking if 0 is in that range.")
    elif locks := low.value <= 0 <= high.value:
        verdict = Message("It is self-locking: it stays still with no effort.")
    else:
        verdict = Message("It is not self-locking: with no effort, the loads move it.")
    if low.value is not None and high.value is not None:
        actuator.extra["self_locking"] = locks
    return [low, high, Step(verdict)]


def _has_joints_to_hold(request: Request) -> bool:
    """Whether a wheel may skid, or friction alone holds a freedom."""
    problem = request.problem
    model, solver = problem.model, problem.generic_solver
    if not model.has_dry_friction:
        return False
    wheels = any(
        isinstance(each.joint, Rolling) for each in solver.quantities.friction if each.is_rough
    )
    rubbing = solver.nodes([t.Name(FRICTION_USED)])
    return wheels or not model.actuators or bool(solver.evaluator(rubbing).still)


def add_adhesion(answer: Answer, request: Request) -> None:
    """Say whether the joints that must not slide hold, and the least coefficient that would."""
    if not _has_joints_to_hold(request):
        return
    answer.items.append(Heading(Message("Adhesion")))
    if any(each.is_rough for each in request.problem.generic_solver.quantities.friction):
        never = Message("no coefficient is enough")
        answer.items.append(_limit_result(request, FRICTION_NEEDED, never))
    used = _limit(request, FRICTION_USED)
    answer.data["holds"] = None if used is None else used <= 1 + HALF_DIGITS
    if used is not None:
        verdict = Message("Friction is enough to hold it.")
        if not answer.data["holds"]:
            verdict = Message(
                "Friction does not hold it: it slides. The efforts are those that would hold it."
            )
        answer.items.append(Step(verdict))


def power_losses(request: Request) -> list[Item]:
    """The power lost between each two solids, while the mechanism moves."""
    actions = request.problem.generic_solver.quantities.actions
    lossy = [
        u for u in (*actions.unknowns, *actions.viscous) if u.role in (Role.FRICTION, Role.VISCOUS)
    ]
    if not (lossy and is_moving(request)):
        return []
    items: list[Item] = [Heading(Message("Power lost"))]
    for first, second in {frozenset(u.joint.solids): u.joint.solids for u in lossy}.values():
        tree, value = t.Quantity("Ploss", None, (first,), second), None
        try:
            (value,) = values_at(request.problem, [tree], request.state, quiet=True)
        except (MissingValueError, StuckError) as error:
            _log.debug("the power lost stays literal: %s", error)
        with listening(lambda _: None):
            result = literal_result(request, tree)
        result.value = value
        items += [result] * (result.formula != t.ZERO)
    return items if len(items) > 1 else []


def _note_limits(request: Request, contacts: list[tuple[Connection, LinearForm]]) -> None:
    """For contacts whose force friction leaves open: a note if a limit relies on one that pulls,
    or on forces that no load causes.
    """
    solver = request.problem.generic_solver
    forces = solver.evaluator([solver.quantities.linear_form(form) for _, form in contacts])
    assert isinstance(solver.equilibrium, RoughEquilibrium)
    for limit in solver.quantities.actions.limits:
        asked = _has_joints_to_hold(request) and limit.name == FRICTION_NEEDED
        if not (asked or (limit.wrenches and not is_moving(request))):
            continue
        poses = forces.positions(_state(request, solver, forces.needs), 1)
        forces.finish(poses, 1, tolerant=True)
        if not (found := solver.equilibrium.at_limit(poses.state, limit)):
            continue
        state, is_wedged, comes_off = found
        values, name = forces.program.table(state, 1)[:, 0], limit.name
        if is_wedged and not limit.wrenches:
            text = Message(
                "`{name}` is the coefficient from which it can be wedged: it then holds if the "
                "contacts are already pressed hard enough, which the loads alone may not do",
                name=name,
            )
            note(text)
        noise = HALF_DIGITS * np.max(state.effort_scale)
        for (joint, _), force in zip(contacts, values.tolist(), strict=True):
            if isinstance(joint, Link):
                continue
            if comes_off and abs(force) <= noise:
                dimension = request.problem.scope.dimension(t.Name(name))
                text = Message(
                    "`{name}` has no limit only because contacts hold both ways: that at {point} "
                    "would come off at {effort}",
                    name=name,
                    point=joint.centre,
                    effort=shown(float(state.efforts[limit.bounded][0]), dimension),
                )
                note(text)
            elif force < -noise:
                text = Message(
                    "`{name}` relies on the contact at {point}, which would then have to pull",
                    name=name,
                    point=joint.centre,
                )
                note(text)


def note_contacts(request: Request, adhesion: bool = False) -> None:
    """A note for each contact that would have to pull, or cable to push, at the state asked for.

    With `adhesion`, one more if a joint that is taken as still would slide.
    """
    problem = request.problem
    try:
        solver = problem.solver
        found = list(one_sided_efforts(problem.model, solver.quantities.actions))
        found = [(joint, form) for joint, form in found if not isinstance(joint, Cam)]
        used = _limit(request, FRICTION_USED) if adhesion and _has_joints_to_hold(request) else 0
        if (used or 0) > 1 + HALF_DIGITS:
            note(Message("friction does not hold this mechanism: see `friction_needed`"))
        if not found:
            return
        evaluator = solver.evaluator([solver.quantities.linear_form(form) for _, form in found])
        state = completed(problem, evaluator, request.state, quiet=True)
        with listening(lambda _: None):
            loose = evaluator.undetermined(state)
        try:
            forces = table_at(problem, evaluator, state)
        except StuckError as error:
            forces = error.values
    except MechsolveError as error:
        _log.debug("the signs of the contacts are not known: %s", error)
        return
    noise = NEGLIGIBLE * np.nan_to_num(np.abs(forces)).max()
    left = [e for i, e in enumerate(found) if i not in loose and np.isnan(forces[i])]
    if left and problem.model.has_dry_friction:
        _note_limits(request, left)
    for index, ((joint, _), force) in enumerate(zip(found, forces.tolist(), strict=True)):
        if index in loose or not force < -noise:
            continue
        if isinstance(joint, Link):
            points = "".join(joint.points)
            note(Message("the cable {points} would have to push: it would go slack", points=points))
        else:
            text = Message(
                "the contact at {point} would have to pull: its force is {force}, along the normal "
                "from {first} into {second}",
                point=joint.centre,
                force=shown(force, FORCE),
                first=joint.solids[0],
                second=joint.solids[1],
            )
            note(text)
