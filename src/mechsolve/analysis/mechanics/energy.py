"""The inertia, or the mass, that a whole mechanism has as seen from one variable."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import dotted, substitute, undotted
from mechsolve.algebra.expr import Expr, symbol
from mechsolve.dimensions import INERTIA, MASS
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import say
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.problem.literal_results import WORK, too_long
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import values_at
from mechsolve.results.answer import Answer, Result, Step

_TWO = t.Number(Fraction(2))


def total_energy(model: Model) -> t.Quantity:
    heavy = {mass.solid for mass in model.masses}
    return t.Quantity("Ec", None, tuple(s for s in model.solids if s in heavy), model.ground)


def equivalent_inertia(request: Request, variable: str) -> Answer:
    """Twice the kinetic energy for a unit rate of a variable, the other inputs being at rest."""
    problem = request.problem
    model, variable = problem.model, problem.scope.variable(variable)
    if not model.masses:
        raise InputError("the file has no `masses`", model.source)
    at = dict(request.state)
    inputs = [name for name in problem.inputs if name != "t"] + list(model.motion)
    if variable not in inputs and len(inputs) != 1:
        cause = f"`{variable}` is not an input: make it one with `--input`"
        raise InputError(cause, "--equivalent-inertia")
    if model.motion:
        with suppress(MissingValueError):
            pose = values_at(problem, list(map(t.Name, inputs)), at, quiet=True)
            at = dict(zip(inputs, pose, strict=True))
        problem = problem.varied(inputs=inputs, motion={})
    turns = model.variables[variable].turns
    name, dimension = ("J_eq", INERTIA) if turns else ("M_eq", MASS)
    result = Result(t.Name(name), dimension=dimension, remark=too_long())
    moved = variable if variable in inputs else inputs[0]
    with suppress(TooLargeError), budget(WORK):
        _add_formula(result, problem, variable, [n for n in inputs if n != moved], request.explain)
    rates = {dotted(each): float(each == moved) for each in inputs}
    twice = t.Product((_TWO, total_energy(model)))
    tree = t.Quotient(twice, t.Power(t.Name(dotted(variable)), _TWO))
    with suppress(*(() if request.at else (MissingValueError, NoAnswerError))):
        result.value = values_at(problem, [tree], at | rates)[0]
    return Answer([result])


def _add_formula(
    result: Result, problem: Problem, variable: str, held: list[str], explain: bool
) -> None:
    model, simplifier = problem.model, problem.simplifier
    energy = total_energy(model)
    whole = simplifier.by_rates(ExactEvaluator(model).scalar(energy))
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
        from mechsolve.explain.kinetic_steps import kinetic_steps

        rate = symbol(dotted(variable))
        tied = {name: ratio for name, ratio in ratios.items() if undotted(name)[0] != variable}
        speeds = tuple(
            Relation(t.Name(name), simplifier.write(ratio * rate)) for name, ratio in tied.items()
        )
        result.steps = kinetic_steps(problem, energy)
        if speeds and not held:
            result.steps.append(
                Step(say("The speeds are tied:", "Les vitesses sont liées :"), speeds)
            )
        text = say("Write the energy as {0}", "On écrit l'énergie sous la forme {0}")
        text += (
            say(", the other inputs being at rest.", ", les autres entrées étant au repos.")
            if held
            else "."
        )
        half = t.Quotient(t.Product((result.name, t.Power(simplifier.write(rate), _TWO))), _TWO)
        result.steps.append(Step(text, inline=(half,)))
