"""Formulas under a hypothesis such as "at constant speed", which `--at theta_ddot=0` states."""

from __future__ import annotations

from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.expr import ZERO
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.problem.literal_results import WORK, formulas_of, written
from mechsolve.problem.request import Request
from mechsolve.results.answer import Answer, Result, Torsor
from mechsolve.symbolic.forms.simplifier import substituted


def with_null_rates(request: Request, answer: Answer) -> Answer:
    """The answer, with the request's `null_rates` taken out of its formulas.

    A formula that can't be so rewritten stays as it is, since it holds for any rates.
    """
    if not (rates := request.null_rates):
        return answer
    problem, zeros = request.problem, dict.fromkeys(rates, ZERO)

    def without(tree: Tree) -> Tree:
        if zeros.keys().isdisjoint(t.names_in(tree)):
            return tree
        with suppress(TooLargeError, ZeroDivisionError), budget(WORK // 10):
            value = substituted(ExactEvaluator(problem.model).read(tree), zeros)
            return written(request, problem.simplifier.shortest(value))
        return tree

    for item in (*answer.items, *answer.hidden):
        if isinstance(item, Torsor):
            for column in (item.resultant, item.moment):
                if column != (new := list(map(without, column))):
                    column[:] = new
                    given = ", ".join(f"{name} = 0" for name in rates)
                    note(Message("these formulas are for {rates}", rates=given))
        elif isinstance(item, Result) and item.formula and _is_self_contained(item, rates):
            before = {*t.names_in(item.formula)}
            item.formula = without(item.formula)
            gone = before - {*t.names_in(item.formula)}
            item.valid_when += [Relation(t.Name(name), t.ZERO) for name in rates if name in gone]
    return answer


def _is_self_contained(result: Result, rates: list[str]) -> bool:
    """Whether it has no named parts, which may go unused, and no condition on these rates."""
    sides = [side for each in result.valid_when for side in (each.left, each.right)]
    named = {name for side in sides for name in t.names_in(side)}
    return len(formulas_of(result)) == 1 and not result.abbreviations and named.isdisjoint(rates)
