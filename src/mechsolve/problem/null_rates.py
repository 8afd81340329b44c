"""Formulas under a hypothesis such as "at constant speed", which `--at theta_ddot=0` states."""

from __future__ import annotations

from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.expr import ZERO
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message, joined
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.problem.literal_results import WORK, written
from mechsolve.problem.request import Request
from mechsolve.results.answer import Answer, Item, Result, Step
from mechsolve.symbolic.forms.simplifier import substituted


def with_null_rates(request: Request, answer: Answer) -> Answer:
    """The answer, with each formula followed by its form for the request's `null_rates`.

    The result itself keeps the general formula, whatever `--at` says: programs evaluate it.
    """
    if not request.null_rates:
        return answer
    items: list[Item] = []
    for item in answer.items:
        items.append(item)
        if isinstance(item, Result) and (step := _special_case(request, item)):
            items.append(step)
    answer.items = items
    return answer


def _special_case(request: Request, result: Result) -> Step | None:
    """None if the rates are not in the formula, or if it has named parts, which may go unused."""
    if result.formula is None or result.where or result.abbreviations:
        return None
    problem, names = request.problem, {*t.names_in(result.formula)}
    if not (rates := [name for name in request.null_rates if name in names]):
        return None
    with suppress(TooLargeError, ZeroDivisionError), budget(WORK // 10):
        value = ExactEvaluator(problem.model).read(result.formula)
        short = problem.simplifier.shortest(substituted(value, dict.fromkeys(rates, ZERO)))
        result.extra["with_null_rates"] = plain(formula := written(request, short))
        zeros = joined(", ", [Relation(t.Name(name), t.ZERO) for name in rates])
        return Step(Message("With {rates}:", rates=zeros), (Relation(result.name, formula),))
    return None
