"""A formula with friction is written for the signs of one state, which a root may not have."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.expr import Expr
from mechsolve.analysis.design.question import Question
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.model.mechanics.actions import FRICTION_NEEDED, FRICTION_USED
from mechsolve.problem.literal_results import WORK, has_efforts
from mechsolve.symbolic.solving.evident_signs import EvidentSigns, Proviso

Sides = tuple[Expr, Expr]


def assumed_signs(question: Question, exact: Callable[[Tree], Expr]) -> list[Proviso]:
    """The conditions of the efforts that the relations hold."""
    problem, found = question.problem, []
    sides = (side for pair in question.sides for side in pair if has_efforts(problem, side))
    for side in sides if problem.model.has_dry_friction else ():
        with attempt(WORK // 3, "the conditions of friction", may_divide=True):
            for each in problem.literal_efforts.conditions(side):
                gap = exact(each.left) - exact(each.right)
                sign = "=" if each.sign == "=" else ">="
                found += [Proviso(-gap if each.sign[0] == "<" else gap, sign)] if gap else []
    return found


def mirrored(
    stated: Mapping[Relation, list[Sides]], equations: Sequence[Sides], signs: EvidentSigns
) -> Iterator[list[Sides]]:
    """The equations with the other sign for a least coefficient, as when a slope leans the other
    way. Their roots are only candidates, like any others.
    """
    for relation, pairs in stated.items():
        for index, side in enumerate((relation.left, relation.right)):
            if side in (t.Name(FRICTION_NEEDED), t.Name(FRICTION_USED)):
                for pair in (p for p in pairs if p in equations and not signs(p[index])):
                    yield [(-a, b) if (a, b) == pair else (a, b) for a, b in equations]
