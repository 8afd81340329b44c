"""Ratios of speeds, which are 0/0 at rest but the same at any speed."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.model.mechanics.constraints import rate_order
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import NamedValues
from mechsolve.problem.given_states import completed
from mechsolve.problem.problem import Problem
from mechsolve.tolerances import NEGLIGIBLE


def divides_by_a_speed(problem: Problem, trees: Sequence[Tree]) -> bool:
    """Whether one of the formulas may be such a ratio."""
    divisors = [
        t.children(node)[isinstance(node, t.Quotient)]
        for tree in trees
        for node in t.walk(tree)
        if isinstance(node, t.Quotient)
        or (isinstance(node, t.Power) and not isinstance(node.exponent, t.Number))
    ]
    return any(rate_order(problem.model, each) for each in divisors)


def speeds_for_ratios(problem: Problem, evaluator: RowEvaluator, at: NamedValues) -> NamedValues:
    """A speed for each input that has none, if some formula only lacks that for a value."""
    rates = [
        name
        for name in map(dotted, problem.solver.inputs)
        if name in evaluator.needs and name not in at and t.Name(name) not in problem.model.start
    ]
    if not rates:
        return {}
    state = completed(problem, evaluator, at, quiet=True).row(0)
    # They differ, since Willis's ratio is 0/0 when all turn together.
    speeds = {name: 1 + 0.37 * index for index, name in enumerate(rates)}
    others = {name: (-1.7) ** (1 + index) for index, name in enumerate(rates)}
    try:
        lacking = np.isnan(evaluator(state, 1).values[:, 0])
        if not lacking.any():
            return {}
        first, second = (evaluator(state | s, 1).values[lacking, 0] for s in (speeds, others))
    except NoAnswerError:  # told when the values are asked for
        return {}
    return speeds if np.abs(first - second).max() <= NEGLIGIBLE * np.abs(first).max() else {}


def speeds_taken(speeds: NamedValues) -> Message:
    """The note that tells of those speeds."""
    return Message(
        "a ratio of speeds has no value at rest, so these are taken, in SI: {speeds}",
        speeds=", ".join(f"{name} = {value:g}" for name, value in speeds.items()),
    )
