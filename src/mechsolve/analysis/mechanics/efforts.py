"""The `statics` and `dynamics` commands: the actuators' efforts and the joints' actions."""

from __future__ import annotations

import logging
import math
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import substitute, undotted
from mechsolve.algebra.expr import ZERO, Expr
from mechsolve.algebra.vectors import unit
from mechsolve.analysis.mechanics.drawn_efforts import in_drawn_pose
from mechsolve.analysis.mechanics.effort_formulas import ALL_WORK, effort_results
from mechsolve.analysis.mechanics.energy import total_energy
from mechsolve.analysis.mechanics.friction_results import (
    add_adhesion,
    effort_range,
    is_moving,
    left_open,
    note_contacts,
    power_losses,
)
from mechsolve.analysis.mechanics.info import action_torsor
from mechsolve.analysis.mechanics.pulley_forces import on_pulleys
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.joints.joint import Connection
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.joints.transmissions.wheels import WheelPair
from mechsolve.model.mechanics.actions import Role, with_reactions
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.problem.formula_audit import audit_all
from mechsolve.problem.given_states import completed
from mechsolve.problem.literal_results import (
    WORK,
    blank_result,
    formulas_of,
    is_readable,
    literal_result,
    mention_unnamed,
    too_long,
)
from mechsolve.problem.null_rates import with_null_rates
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import (
    StuckError,
    check_held,
    check_masses,
    scalars,
    table_at,
    values_at,
)
from mechsolve.quantities import Subject
from mechsolve.results.answer import Answer, Heading, Item, Result, Step, Torsor

_log = logging.getLogger(__name__)


def at_rest(request: Request) -> Request:
    """The same request for statics: no inertia, and no speed in the loads unless `--at` has one."""
    model = request.problem.model

    def without_speeds(tree: Tree) -> Tree:
        rate = (
            isinstance(tree, t.Name)
            and tree.name not in model.scope.constants
            and undotted(tree.name)[1]
        )
        if rate or (
            isinstance(tree, t.Quantity) and tree.row.subject in (Subject.POINT, Subject.BASIS)
        ):
            return t.ZERO
        return t.with_children(tree, tuple(map(without_speeds, t.children(tree))))

    loads = model.loads
    if not any(undotted(name)[1] for name in request.state):
        loads = [
            replace(load, force=without_speeds(load.force), torque=without_speeds(load.torque))
            for load in loads
        ]
    return replace(request, problem=request.problem.varied(inertia=False, loads=loads))


def _numeric_efforts(request: Request, trees: list[Tree]) -> tuple[set[Tree], dict[Tree, float]]:
    """The scalars that equilibrium does not settle, and the values of the others."""
    problem = request.problem
    generic_solver = problem.generic_solver
    if problem.model.left_out:
        check_masses(problem, list(map(t.Name, problem.model.actuators)))
    everywhere = generic_solver.evaluator(generic_solver.nodes(trees))
    indeterminate = {trees[index] for index in everywhere.undetermined(generic_solver.start)}
    try:
        evaluator = problem.solver.evaluator(problem.solver.nodes(trees))
        state = completed(problem, evaluator, request.state)
    except MissingValueError:
        if request.needs_values:
            raise
        check_held(problem, everywhere)
        return indeterminate, {}
    try:
        values = dict(zip(trees, table_at(problem, evaluator, state).tolist(), strict=True))
    except StuckError as error:
        pairs = zip(trees, error.values.tolist(), strict=True)
        values = {tree: value for tree, value in pairs if not math.isnan(value)}
    if any(map(math.isnan, values.values())):
        raise NoAnswerError(Message("this pose is singular: the efforts have no value there"))
    return indeterminate, {
        tree: value for tree, value in values.items() if tree not in indeterminate
    }


def _add_workings(problem: Problem, results: dict[str, Result]) -> None:
    """A working for each actuator, then for each reaction that is printed."""
    from mechsolve.explain.friction_steps import effort_working

    working = effort_working(problem)
    for name, result in results.items():
        unknown = problem.literal_efforts.actions.named[name]
        if unknown.role is Role.ACTUATOR:
            # Each stands alone, since a report gives it without the others.
            working = effort_working(problem)
        elif result.formula == t.ZERO:
            continue
        if result.formula is None:
            result.steps = [Step(Message("No working: its formulas are too long to read."))]
        else:
            result.steps = working.of_unknown(unknown)


def efforts(request: Request) -> Answer:
    """The actuators' efforts and the wrench in each joint, from the Newton-Euler equations.

    A joint's wrench is the action of its first solid on its second. Components that the equations
    do not settle are listed as indeterminate.
    """
    problem = request.problem
    if request.basis != problem.model.effort_basis:
        along = with_reactions(problem.model, request.basis)
        problem = problem.varied(effort_basis=along.effort_basis, scope=along.scope)
        request = replace(request, problem=problem)
        problem = request.problem
    model, evaluator = problem.model, ExactEvaluator(problem.model)
    if not model.is_loaded:
        note(Message("nothing loads this mechanism: see `loads`, `masses` and `gravity`"))
    unknowns = [each for each in evaluator.actions.unknowns if each.role is not Role.UNLOCATED]
    unknowns += evaluator.actions.viscous
    own = {joint: [each for each in unknowns if each.joint is joint] for joint in model.joints}
    unlocated = {each.joint for each in evaluator.actions.unknowns if each.role is Role.UNLOCATED}
    torsors = {
        j: action_torsor(problem.simplifier, evaluator, j, own[j], request.basis)
        for j in model.joints
        if j not in unlocated
    }
    actions: list[Tree] = []
    for joint, torsor in torsors.items():
        first, second = joint.solids
        actions += [
            t.Quantity("F", None, (first,), second),
            t.Quantity("M", torsor.point, (first,), second),
        ]
    actions = list(dict.fromkeys(actions))
    parts = {action: scalars(problem, action, request.basis) for action in actions}
    cells = [c for torsor in torsors.values() for c in (*torsor.resultant, *torsor.moment)]
    trees = [
        *(t.Name(each.name) for each in unknowns),
        *cells,
        *(p for each in parts.values() for p in each),
    ]
    indeterminate, values = _numeric_efforts(request, list(dict.fromkeys(trees)))
    stuck = left_open(request, trees) - indeterminate
    # In `dynamics`, these keep the formulas of a motion. They only have no value.
    indeterminate |= set() if model.inertia else stuck
    wanted = [
        u
        for u in unknowns
        if t.Name(u.name) not in indeterminate and (u.joint in torsors or u.role is Role.ACTUATOR)
    ]
    settled_actions = [each for each in parts if indeterminate.isdisjoint(parts[each])]
    found, totals = effort_results(request, wanted, settled_actions, len(unknowns))
    for name, result in found.items():
        result.value = values.get(t.Name(name))
    # In motion, the working of every reaction would bury that of the actuators.
    brief = bool(model.inertia and model.actuators)
    if request.explain:
        _add_workings(
            problem, {n: r for n, r in found.items() if n in model.actuators or not brief}
        )
    answer = Answer(data={"joints": [], "indeterminate": []})
    if model.actuators:
        answer.items.append(Heading(Message("Actuators")))
        answer.items += _actuators(request, found, stuck)
    add_adhesion(answer, request)
    answer.items.append(Heading(Message("Joint actions")))
    if request.explain and brief:
        text = Message("For the working of one of these, give its name to `eval --explain`.")
        answer.items.append(Step(text))
    for joint, torsor in torsors.items():
        names = [each.name for each in own[joint] if each.role is not Role.ACTUATOR]
        null = {t.Name(n) for n in names if n in found and found[n].formula == t.ZERO}
        shown = [
            [cell if request.numeric else _shown_cell(problem, cell, null) for cell in column]
            for column in (torsor.resultant, torsor.moment)
        ]
        title = torsor.title
        if isinstance(joint, WheelPair):
            title = Message("{title} (the force acts at the pitch point)", title=title)
        answer.items.append(Torsor(title, torsor.point, torsor.basis, *shown))
        answer.items += [found[n] for n in names if n in found and t.Name(n) not in null]
        answer.hidden += [found[n] for n in names if t.Name(n) in null]
        projected = not all(isinstance(cell, t.Name | t.Number) for cell in torsor.resultant)
        settled = found.keys() >= set(names) and stuck.isdisjoint(torsor.resultant)
        if request.basis and projected and joint.points and settled:
            answer.items.append(_force_in_basis(request, joint, torsor, values))
        by_transmission = any(
            each.wrenches[0].on in joint.solids and each.wrenches[0].by in joint.solids
            for each in evaluator.actions.unknowns
            if each.role is Role.UNLOCATED
        )
        missing = [name for name in names if name not in found]
        answer.items += _indeterminate(
            [name for name in missing if t.Name(name) not in stuck], by_transmission
        )
        if resting := [t.Name(name) for name in missing if t.Name(name) in stuck]:
            text = Message(
                "not settled at rest, as friction may vary: {names}", names=joined(", ", resting)
            )
            answer.items.append(Step(text))
        if isinstance(joint, Link) and names and names[0] in found:
            answer.items += on_pulleys(request, joint, names[0], t.Name(names[0]) in values)
        answer.data["joints"].append(_joint_json(joint.kind.name, joint.solids, torsor, values))
    answer.data["indeterminate"] = [name for name in model.actuators if name not in found]
    for action, components in parts.items():
        unsettled = [part for part in components if part in indeterminate]
        result = totals.get(action) or blank_result(request, action)
        result.value = [values.get(part, math.nan) for part in components] if values else None
        answer.hidden.append(result)
        answer.data["indeterminate"] += map(plain, unsettled)
    answer.data["indeterminate"] += [
        u.name
        for u in unknowns
        if u.role in (Role.REACTION, Role.FRICTION) and t.Name(u.name) in indeterminate
    ]
    for alias, unknown in evaluator.actions.aliases.items():
        if unknown.name in found:
            answer.hidden.append(replace(found[unknown.name], name=t.Name(alias), steps=[]))
        elif unknown.name in answer.data["indeterminate"]:
            answer.data["indeterminate"].append(alias)
    answer.items += power_losses(request)
    note_contacts(request)
    if model.drawn is not None and not (
        model.named or model.start or model.motion or request.state or model.inertia
    ):
        in_drawn_pose(answer, model, problem.simplifier)
    mention_unnamed(problem, [tree for each in found.values() for tree in formulas_of(each)])
    if model.inertia and model.masses:
        answer.items += [Heading(Message("Kinetic energy")), _energy(request)]
    return with_null_rates(request, answer)


def _actuators(request: Request, found: dict[str, Result], stuck: set[Tree]) -> list[Item]:
    """Each actuator's effort; with dry friction, also the range of those that hold it still."""
    model, missing = request.problem.model, []
    items: list[Item] = []
    for name in model.actuators:
        is_open = t.Name(name) in stuck
        if not (is_open or name in found):
            missing.append(name)
            continue
        result = found.get(name) or blank_result(request, t.Name(name))
        items.append(result)
        if is_open or (model.has_dry_friction and not is_moving(request)):
            items += effort_range(request, result, is_open)
    return [*items, *_indeterminate(missing)]


def _force_in_basis(
    request: Request, joint: Connection, torsor: Torsor, values: dict[Tree, float]
) -> Result:
    """The resultant of a joint's torsor, where its unknowns are along no axis of the basis."""
    problem = request.problem
    force = t.Quantity("F", None, joint.solids[:1], joint.solids[1], joint.centre)
    result, frame = blank_result(request, force), problem.model.frames[torsor.basis]
    result.value = [values[cell] for cell in torsor.resultant] if values else None
    if request.numeric:
        return result
    with suppress(TooLargeError), budget(WORK):
        efforts = problem.literal_efforts
        vector = efforts.total(
            unit(frame, index) * cast(Expr, efforts.solved(cell))
            for index, cell in enumerate(torsor.resultant)
        )
        tree = problem.simplifier.in_basis(vector.map(efforts.gathered), torsor.basis)
        result.formula = tree if is_readable(tree) else None
    result.remark = too_long() if result.formula is None else ""
    audit_all(problem, [result])
    return result


def _shown_cell(problem: Problem, cell: Tree, null: set[t.Name]) -> Tree:
    """A component of a torsor, without the unknowns and the variables that are always zero."""
    if isinstance(cell, t.Name | t.Number):
        return t.ZERO if cell in null else cell
    with suppress(TooLargeError), budget(WORK):
        zeros = {each.name: ZERO for each in null}
        expr = substitute(ExactEvaluator(problem.model).scalar(cell), zeros)
        return problem.simplifier.tree(problem.literal_efforts.without_constants(expr))
    return cell


def _energy(request: Request) -> Result:
    """The kinetic energy of the whole mechanism, with its value if the state gives one."""
    energy = total_energy(request.problem.model)
    long = not request.numeric and ExactEvaluator(request.problem.model).has_long_velocity(
        energy.solids
    )
    with budget(ALL_WORK // 4):
        try:
            result = literal_result(replace(request, numeric=True) if long else request, energy)
        except InputError as error:
            return Result(energy, remark=error.message)
    if long or (result.formula and not is_readable(result.formula, result.where)):
        result.formula, result.where, result.remark = None, [], too_long()
    try:
        result.value = values_at(request.problem, [energy], request.state, quiet=True)[0]
    except MissingValueError as error:
        _log.debug("the kinetic energy stays literal: %s", error)
    except (NoAnswerError, InputError) as error:
        # A singular pose, or too few inputs to settle the speeds.
        note(Message("the kinetic energy is given no value: {cause}", cause=error.message))
    return result


def _indeterminate(names: list[str], by_transmission: bool = False) -> list[Step]:
    """The sentence that lists these indeterminate components, if there are any."""
    listed = joined(", ", map(t.Name, names))
    if by_transmission:
        text = Message(
            "indeterminate, as the file does not say how the transmission loads this "
            "joint: {names}",
            names=listed,
        )
    else:
        text = Message("indeterminate, as equilibrium does not settle them: {names}", names=listed)
    return [Step(text)] if names else []


def _joint_json(
    kind: str, solids: tuple[str, str], torsor: Torsor, values: dict[Tree, float]
) -> dict[str, Any]:
    columns = {"force": torsor.resultant, "moment": torsor.moment}
    found: dict[str, Any] = {
        "type": kind,
        "solids": solids,
        "point": torsor.point,
        "basis": torsor.basis,
    }
    for key, column in columns.items():
        found[key] = [values.get(cell) for cell in column]
        found[f"{key}_names"] = [plain(cell) for cell in column]
    return found
