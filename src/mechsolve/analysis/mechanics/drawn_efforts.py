"""The statics of a drawing that names no variable, as formulas of its sizes alone."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.expr import ZERO
from mechsolve.language.tree import Relation, Tree, names_in
from mechsolve.messages.catalogue import Message
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.problem.literal_results import WORK
from mechsolve.results.answer import Answer, Result, Step, Torsor
from mechsolve.symbolic.forms.simplifier import Simplifier, substituted


def in_drawn_pose(answer: Answer, model: Model, simplifier: Simplifier) -> None:
    """Give each variable its drawn value, in place, in the formulas, torsors and workings."""
    assert model.drawn is not None
    pose, exact = dict.fromkeys(model.moving, ZERO) | model.drawn, ExactEvaluator(model)
    changed: list[Tree] = []

    def there(tree: Tree) -> Tree:
        if not model.moving.isdisjoint(names_in(tree)):
            with suppress(TooLargeError, ZeroDivisionError), budget(WORK // 10):
                changed.append(simplifier.tree(substituted(exact.read(tree), pose)))
                return changed[-1]
        return tree

    def step_there(step: Step) -> Step:
        lines = (Relation(there(line.left), there(line.right)) for line in step.lines)
        return step._replace(lines=tuple(dict.fromkeys(lines)))

    def conditions_there(result: Result) -> list[Relation] | None:
        """None if one is left with numbers alone, which may well deny the formula."""
        found = [replace(c, left=there(c.left), right=there(c.right)) for c in result.valid_when]
        found = [c for c in found if (c.sign, c.left) != ("=", c.right)]
        return found if all([*names_in(c.left), *names_in(c.right)] for c in found) else None

    for item in (*answer.items, *answer.hidden):
        if isinstance(item, Torsor):
            for column in (item.resultant, item.moment):
                column[:] = map(there, column)
        elif isinstance(item, Result) and item.formula:
            if (conditions := conditions_there(item)) is None:
                continue
            item.formula, item.valid_when = there(item.formula), conditions
            item.steps = list(map(step_there, item.steps))
    if changed:
        note(Message("these formulas are those of the drawn pose"))
