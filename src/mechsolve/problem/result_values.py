"""The numbers that stand under the formulas of results."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from contextlib import suppress

from mechsolve.algebra.calculus import dotted
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.formulas.declared_names import COUNTS
from mechsolve.problem.request import Request
from mechsolve.results.answer import Number, Result
from mechsolve.tolerances import NEGLIGIBLE

_log = logging.getLogger(__name__)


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
        if request.at or request.numeric:
            raise
        if isinstance(error, StuckError):
            note(error.message)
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
    """The value of a quotient that is 0/0 at rest but the same at any speed, if none is given."""
    import numpy as np

    from mechsolve.problem.values import values_at

    problem = request.problem
    if not any(isinstance(node, t.Quotient | t.Power) for node in t.walk(tree)):
        return None
    solver = problem.solver
    needs = solver.evaluator(solver.nodes([tree], request.basis)).needs
    rates = [dotted(name) for name in solver.inputs if dotted(name) in needs]
    if not rates or any(name in request.state or solver.start.get(name) for name in rates):
        return None

    def at(seed: int, quiet: bool = True) -> Number | None:
        speeds = {name: seed * (-1.3 - 0.2 * seed) ** (seed + i) for i, name in enumerate(rates)}
        try:
            return values_at(problem, [tree], request.state | speeds, request.basis, quiet)[0]
        except NoAnswerError as error:
            _log.debug("no value at the speeds %s: %s", speeds, error)
            return None

    if at(0) is not None or (first := at(1)) is None or (second := at(2)) is None:
        return None
    same = np.abs(np.subtract(first, second)).max() <= NEGLIGIBLE * np.abs(first).max()
    return at(1, quiet=False) if same else None
