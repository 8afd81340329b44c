"""The numbers that stand under the formulas of results."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.formulas.declared_names import COUNTS
from mechsolve.problem.request import Request
from mechsolve.results.answer import Number, Result


def add_values(
    request: Request, results: Sequence[Result], trees: Sequence[Tree], always: bool = False
) -> None:
    """Give results their numbers: with `--at`, or with `always` whenever the parameters allow."""
    if not (request.at or request.numeric or always):
        return
    from mechsolve.numeric.codegen.program import MissingValueError
    from mechsolve.problem.given_states import counts
    from mechsolve.problem.values import StuckError, values_at

    # Counts need no parameter, so they have their value even where the others have none.
    for result, tree in zip(results, trees, strict=True):
        if isinstance(tree, t.Name) and tree.name in COUNTS:
            result.value = counts(request.problem, [tree.name])[tree.name]
    try:
        ratios = [_ratio_of_speeds(request, tree) for tree in trees]
        others = [tree for tree, ratio in zip(trees, ratios, strict=True) if ratio is None]
        found = values_at(request.problem, others, request.state, request.basis) if others else []
        values = [found.pop(0) if ratio is None else ratio for ratio in ratios]
    except (MissingValueError, StuckError) as error:
        is_stuck = isinstance(error, StuckError)
        if request.numeric or (request.at and (is_stuck or not request.null_rates)):
            raise
        if is_stuck:
            note(error.message)
            if len(results) == 1 and results[0].formula is None:
                results[0].remark = Message("not settled at rest")
        for result, tree in zip(results, trees, strict=True) if len(trees) > 1 else ():
            add_values(request, [result], [tree], always)
        return
    for result, value in zip(results, values, strict=True):
        result.value = value
        _mention_unmet(request, result)


def _mention_unmet(request: Request, result: Result) -> None:
    """Say so if a formula stands above a value that it does not give, for want of a sign."""
    from mechsolve.numeric.codegen.program import MissingValueError
    from mechsolve.problem.values import values_at

    signs = [each for each in result.valid_when if each.sign == ">"]
    gaps: list[Tree] = [t.Sum((each.left, t.Negative(each.right))) for each in signs]
    if not gaps or result.formula is None:
        return
    with suppress(NoAnswerError, MissingValueError):
        found = values_at(request.problem, gaps, request.state, None, True)
        if any(isinstance(gap, float) and gap < 0 for gap in found):
            unmet = Message("that is not so at this state: the value is not the formula's")
            result.remark = joined("; ", [result.remark, unmet]) if result.remark else unmet


def _ratio_of_speeds(request: Request, tree: Tree) -> Number | None:
    """The value of a quotient that is 0/0 at rest, whose speeds the other results don't share."""
    from mechsolve.problem.speed_ratios import divides_by_a_speed, speeds_for_ratios
    from mechsolve.problem.values import values_at

    problem = request.problem
    if not divides_by_a_speed(problem, [tree]):
        return None
    evaluator = problem.solver.evaluator(problem.solver.nodes([tree], request.basis))
    if not (speeds := speeds_for_ratios(problem, evaluator, request.state)):
        return None
    return values_at(problem, [tree], request.state | speeds, request.basis)[0]
