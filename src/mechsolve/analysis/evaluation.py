"""The `eval` command."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import undotted
from mechsolve.algebra.expr import symbol
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.actions import FRICTION_NEEDED, FRICTION_USED
from mechsolve.problem.literal_results import WORK, has_efforts, literal_result
from mechsolve.problem.null_rates import with_null_rates
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.result_values import add_values
from mechsolve.results.answer import Answer, Result


def _has_closed_form(problem: Problem, name: str) -> bool:
    """Whether a variable has one. If not, `law` looks for that of its rate, which costs much."""
    with suppress(TooLargeError), budget(4 * WORK):
        return not problem.laws.stated(symbol(name)).open
    return False


def _result(request: Request, tree: Tree) -> Result:
    """One formula worked out. A dependent variable or a ratio is given by its law, if simple."""
    if request.numeric:
        return literal_result(request, tree)
    problem = request.problem
    model = problem.model
    name = tree.name if isinstance(tree, t.Name) else ""
    sides = (tree.top, tree.bottom) if isinstance(tree, t.Quotient) else (tree,)
    bases = {undotted(side.name)[0] if isinstance(side, t.Name) else "" for side in sides}
    if (
        bases <= model.moving
        and not bases <= set(problem.inputs)
        and len(model.loops) <= 3
        and problem.has_dimensions
        and (name not in model.moving or _has_closed_form(problem, name))
    ):
        from mechsolve.analysis.motion.laws import laws

        # `x = x` would say nothing.
        (law,) = laws(Request(problem, explain=request.explain), [tree]).results
        if law.formula is not None and not (law.where or law.implicit or law.remark):
            return law
    result = literal_result(request, tree)
    if name in model.parameters.derived:
        result.formula = problem.simplifier.write(model.parameters.derived[name])
    if request.explain:
        from mechsolve.explain.formula_steps import steps_for

        result.steps = steps_for(problem, tree)
    return result


def evaluated(request: Request, trees: Sequence[Tree]) -> Answer:
    """The literal form of each formula, and its value wherever the parameters allow one."""
    from mechsolve.numeric.codegen.program import MissingValueError

    results = [_result(request, tree) for tree in trees]
    try:
        add_values(request, results, trees, always=True)
    except MissingValueError as error:
        if request.needs_values:
            raise
        note(error.message)
    if any(has_efforts(request.problem, tree) for tree in trees):
        from mechsolve.analysis.mechanics.friction_results import note_contacts

        asked = {name for tree in trees for name in t.names_in(tree)}
        note_contacts(request, adhesion=asked.isdisjoint((FRICTION_NEEDED, FRICTION_USED)))
    return with_null_rates(request, Answer(list(results)))
