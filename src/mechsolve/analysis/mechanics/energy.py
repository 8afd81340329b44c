"""The inertia, or the mass, that a whole mechanism has as seen from one variable."""

from __future__ import annotations

import logging
from fractions import Fraction

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import dotted, substitute, undotted
from mechsolve.algebra.expr import ZERO, Expr, symbol
from mechsolve.dimensions import INERTIA, MASS
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.problem.formula_audit import audit
from mechsolve.problem.literal_results import WORK, too_long
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import check_masses, values_at
from mechsolve.results.answer import Answer, Result, Step

_log = logging.getLogger(__name__)

_TWO = t.Number(Fraction(2))


def total_energy(model: Model) -> t.Quantity:
    """The kinetic energy of all the solids that have a mass, relative to the ground."""
    heavy = {mass.solid for mass in model.masses}
    return t.Quantity("Ec", None, tuple(s for s in model.solids if s in heavy), model.ground)


def equivalent_inertia(request: Request, variable: str) -> Answer:
    """J_eq in kg.m², or M_eq in kg, such that Ec = J_eq q_dot²/2 for the variable q.

    The other inputs are at rest.
    """
    problem = request.problem
    model, variable = problem.model, problem.scope.variable(variable)
    if not model.masses:
        raise InputError(Message("the file has no `masses`"), model.source)
    at = dict(request.state)
    inputs = [name for name in problem.inputs if name != "t"] + list(model.motion)
    if variable not in inputs and len(inputs) != 1:
        cause = Message(
            "`{variable}` is not an input: make it one with `--input`", variable=variable
        )
        raise InputError(cause, "--equivalent-inertia")
    if model.motion:
        try:
            pose = values_at(problem, list(map(t.Name, inputs)), at, quiet=True)
            at = dict(zip(inputs, pose, strict=True))
        except MissingValueError as error:
            _log.debug("the laws in time give no pose: %s", error)
        problem = problem.varied(inputs=inputs, motion={})
    turns = model.variables[variable].turns
    name, dimension = ("J_eq", INERTIA) if turns else ("M_eq", MASS)
    result = Result(t.Name(name), dimension=dimension, remark="" if request.numeric else too_long())
    moved = variable if variable in inputs else inputs[0]
    held = [each for each in inputs if each != moved]
    if model.left_out:
        check_masses(problem, [total_energy(model)])
    try:
        with budget(WORK):
            if not request.numeric:
                _add_formula(result, problem, variable, held, request.explain)
    except TooLargeError:
        _log.debug("the literal work on %s went over its budget", name)
    rates = {dotted(each): float(each == moved) for each in inputs}
    twice = t.Product((_TWO, total_energy(model)))
    tree = t.Quotient(twice, t.Power(t.Name(dotted(variable)), _TWO))
    if result.formula is not None:
        moving = problem.samples.thorough
        still = moving.state | {dotted(each): 0.0 * moving.named(each) for each in held}
        audit(problem, result, tree, SampledStates(problem.generic_solver, still, moving.count))
    try:
        result.value = values_at(problem, [tree], at | rates)[0]
    except (MissingValueError, NoAnswerError) as error:
        if request.at or request.numeric:
            raise
        _log.debug("%s has no value at the start, and none was asked for: %s", name, error)
    return Answer([result])


def _add_formula(
    result: Result, problem: Problem, variable: str, held: list[str], explain: bool
) -> None:
    """Give the result its formula: 2 Ec, with each rate replaced by its ratio to the variable's."""
    model, simplifier = problem.model, problem.simplifier
    energy = total_energy(model)
    whole = simplifier.by_rates(
        substitute(ExactEvaluator(model).scalar(energy), dict.fromkeys(model.left_out, ZERO))
    )
    ratios: dict[str, Expr] = {}
    for base in model.variables:
        if dotted(base) in whole.symbols:
            if (ratio := problem.literal_efforts.ratio(base, variable, held, driven=True)) is None:
                return
            ratios[dotted(base)] = ratio
    expr = substitute(whole * 2, ratios)
    result.formula = simplifier.write(min(expr, simplifier.scalar(expr), key=simplifier.size))
    result.remark = ""
    if explain:
        from mechsolve.explain.kinetic_steps import mass_steps

        rate = symbol(dotted(variable))
        tied = {name: ratio for name, ratio in ratios.items() if undotted(name)[0] != variable}
        speeds = tuple(
            Relation(t.Name(name), simplifier.write(ratio * rate)) for name, ratio in tied.items()
        )
        result.steps = mass_steps(problem.model, problem.simplifier, energy)
        if speeds and not held:
            result.steps.append(Step(Message("The speeds are tied:"), speeds))
        half = t.Quotient(t.Product((result.name, t.Power(simplifier.write(rate), _TWO))), _TWO)
        if held:
            text = Message(
                "Write the energy as {energy}, the other inputs being at rest.", energy=half
            )
        else:
            text = Message("Write the energy as {energy}.", energy=half)
        result.steps.append(Step(text))
