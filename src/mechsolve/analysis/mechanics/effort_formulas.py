"""The formulas of `statics` and `dynamics`, all found within one budget and audited together."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from functools import partial

from mechsolve.algebra.budget import TooLargeError, budget, work_left
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.notes import listening
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.problem.formula_audit import audit_all
from mechsolve.problem.literal_results import give_formula, literal_result, too_long
from mechsolve.problem.request import Request
from mechsolve.results.answer import Result

_log = logging.getLogger(__name__)

ALL_WORK = 250_000  # for all the formulas together, the actuators' first
_MANY, _WORK_FOR_MANY = 60, 100_000  # unknowns, as in a robot, whose numeric part takes long too
_MOST_WASTE = 30_000  # on formulas that are not found; after that, only easy ones are looked for
_EACH, _EASY = 60_000, 1200
_MOST_LITERAL = 80  # unknowns, beyond which only the actuators get a formula


def _component(request: Request, unknown: EffortComponent, literal: bool) -> Result:
    """One component of a joint's action or an actuator's effort; with a formula if `literal`."""
    result = Result(t.Name(unknown.name), dimension=unknown.dimension)
    if request.numeric:
        return result
    if literal:
        try:
            exact = request.problem.literal_efforts
            find = exact.component if unknown.role is Role.VISCOUS else exact.formula
            give_formula(request, result, exact.gathered(find(unknown)), is_effort=True)
        except TooLargeError:
            _log.debug("no formula for %s within the work budget", unknown.name)
    result.remark = too_long() if result.formula is None else ""
    return result


def effort_results(
    request: Request, unknowns: Sequence[EffortComponent], actions: Sequence[Tree], count: int
) -> tuple[dict[str, Result], dict[Tree, Result]]:
    """The results of some of a mechanism's `count` unknowns, and of whole forces and moments."""
    literal, waste = count <= _MOST_LITERAL, 0

    def tried(find: Callable[[], Result]) -> Result:
        nonlocal waste
        before = work_left()
        with budget(_EACH if waste < _MOST_WASTE else _EASY):
            result = find()
        waste += before - work_left() if result.formula is None else 0
        return result

    with budget(ALL_WORK if count <= _MANY else _WORK_FOR_MANY), listening(lambda _: None):
        found = {
            each.name: tried(
                partial(_component, request, each, literal or each.role is Role.ACTUATOR)
            )
            for each in sorted(unknowns, key=lambda each: each.role is not Role.ACTUATOR)
        }
        totals = {
            action: tried(partial(literal_result, request, action, audited=False))
            for action in actions
            if literal and not request.numeric
        }
    audit_all(request.problem, [*found.values(), *totals.values()])
    return found, totals
