"""`eval --free`: formulas in the motion that the loads cause, such as a pendulum's reaction."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import dotted, partial, substitute
from mechsolve.algebra.expr import ZERO, Expr, hold
from mechsolve.algebra.vectors import Vec
from mechsolve.analysis.equating.movement.motion_system import MotionSystem, with_every_freedom
from mechsolve.analysis.equating.written_equations import within_budget
from mechsolve.analysis.mechanics.friction_results import note_contacts
from mechsolve.analysis.verification.free_accelerations import free_accelerations
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.numeric.state import NamedValues
from mechsolve.problem.formula_audit import audit
from mechsolve.problem.literal_results import (
    WORK,
    blank_result,
    exact,
    formulas_of,
    give_formula,
    mention_unnamed,
    too_long,
)
from mechsolve.problem.null_rates import with_null_rates
from mechsolve.problem.request import Request
from mechsolve.problem.result_values import add_values
from mechsolve.problem.values import check_settled
from mechsolve.results.answer import Answer, Result
from mechsolve.symbolic.dynamics.classic_solutions import determinant

_MOST_FREEDOMS = 3  # for Cramer's rule


def in_free_motion(request: Request, trees: Sequence[Tree]) -> Answer:
    """Each formula with the accelerations that the equations of motion give, and its value."""
    request = replace(request, problem=with_every_freedom(request).problem)
    problem = request.problem
    with within_budget(problem.model, problem.model.solids):
        system = MotionSystem(request)
    _refuse_open_efforts(system)
    check_settled(problem, trees, request.basis)
    results = [blank_result(request, tree) for tree in trees]
    if not request.numeric:
        samples, solver = problem.samples.thorough, problem.generic_solver
        state = samples.state | free_accelerations(solver, samples, {})
        released = SampledStates(solver, state, samples.count)
        for result, tree in zip(results, trees, strict=True):
            _add_formula(request, system, result, tree, released)
    if problem.model.parameters.empty:
        if request.needs_values:
            raise MissingValueError(problem.model.parameters.empty)
    else:
        moving = replace(request, at={**request.at, **_start_of(system)})
        add_values(moving, results, trees)
        note_contacts(moving, adhesion=True)
    return with_null_rates(request, Answer(list(results)))


def _refuse_open_efforts(system: MotionSystem) -> None:
    """Refuse a motion that the file's loads don't settle at every state."""
    for name in system.named_efforts:
        cause = Message(
            "a free motion needs the effort of {name}: give it under `efforts`, or with "
            "`--effort {name}=…`",
            name=name,
        )
        raise InputError(cause, "--free")
    if system.friction.explicit or system.friction.implicit:
        raise NoAnswerError(
            Message(
                "a joint with dry friction may stick or slide in a free motion: ask `simulate`, "
                "or `equations --kind motion`"
            )
        )


def _accelerations(system: MotionSystem) -> dict[str, Expr]:
    """The equations of motion solved for the accelerations, by Cramer's rule."""
    names = [dotted(name, 2) for name in system.coordinates]
    residuals = [each.residual for each in system.equations]
    if not len(names) == len(residuals) <= _MOST_FREEDOMS:
        raise TooLargeError
    short = system.problem.simplifier.scalar
    mass = [[hold(short(partial(each, name))) for name in names] for each in residuals]
    forces = [hold(short(-substitute(each, dict.fromkeys(names, ZERO)))) for each in residuals]
    below = hold(short(determinant(mass)))
    found = {}
    for index, name in enumerate(names):
        rows = [[*row[:index], f, *row[index + 1 :]] for row, f in zip(mass, forces, strict=True)]
        found[name] = hold(short(determinant(rows))) / below
    return found


def _add_formula(
    request: Request, system: MotionSystem, result: Result, tree: Tree, states: SampledStates
) -> None:
    """Give a result its formula, if it is readable and agrees with the solver at these states."""
    problem = request.problem
    result.remark = too_long()
    with suppress(TooLargeError, ZeroDivisionError), budget(2 * WORK):
        accelerations = _accelerations(system)

        def released(expr: Expr) -> Expr:
            reduced = system.definitions.written_out(system.freedoms.reduced(expr))
            return substitute(reduced, accelerations)

        def side(tree: Tree) -> Tree:
            return problem.simplifier.tree(released(ExactEvaluator(problem.model).scalar(tree)))

        value = exact(problem, tree)
        value = value.map(released) if isinstance(value, Vec) else released(value)
        found = blank_result(request, tree)
        give_formula(request, found, problem.simplifier.shortest(value), is_effort=True)
        audit(problem, found, tree, states)
        conditions = [replace(c, left=side(c.left), right=side(c.right)) for c in found.valid_when]
        result.formula, result.where, result.remark = found.formula, found.where, found.remark
        result.valid_when = conditions
    mention_unnamed(problem, formulas_of(result))


def _start_of(system: MotionSystem) -> NamedValues:
    """The speeds of the state asked for, and the accelerations that the loads cause there."""
    solver, start = system.problem.solver, system.start
    found = free_accelerations(solver, start.alone(), {})
    speeds = {name: start.numbers[name] for name in start.rates if start.numbers[name]}
    return speeds | {name: float(np.ravel(value)[0]) for name, value in found.items()}
