"""Formulas that are too long as they stand: their repeated parts go under `where`."""

from __future__ import annotations

from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.model.formulas.scope import COUNTS
from mechsolve.model.mechanics.exact_evaluator import Value
from mechsolve.model.mechanics.nested_evaluator import NestedEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.problem.problem import Problem
from mechsolve.quantities import Subject
from mechsolve.symbolic.forms.named_parts import with_named_parts

# In names and numbers:
LONGEST_WHOLE = 400  # a formula of kinematics, beyond which its repeated parts are named
LONGEST_IN_PARTS = 2500  # the same with all that is under its `where`
_LONGEST_NESTED = 1200  # a nested form written out, beyond which no simplification is tried
_FEWEST_TURNS = 5  # in a chain whose formulas may be that long

Definitions = list[tuple[str, Tree]]


def taken_names(model: Model) -> set[str]:
    """The names that a part of a formula can't be given."""
    return {*model.scope.constants, *model.variables, *model.actuators}


def whole_length(formula: Tree, where: Definitions) -> int:
    return t.length(formula) + sum(1 + t.length(part) for _, part in where)


def in_parts(problem: Problem, value: Value) -> tuple[Value, Definitions]:
    """The value with a name for each part that it repeats, and what those names stand for."""
    short, where = with_named_parts(value, taken_names(problem.model))
    return short, [(name, problem.simplifier.write(part)) for name, part in where.items()]


def along_long_chain(model: Model, tree: Tree, basis: str | None) -> Value | None:
    """The nested form of a formula of kinematics, if any other would be too long; or None.

    That form takes a few operations a joint, and its size tells that of the others.
    """
    if max(frame.depth for frame in model.frames.values()) < _FEWEST_TURNS or any(
        model.is_effort(node)
        or (isinstance(node, t.Name) and node.name in COUNTS)
        or (isinstance(node, t.Quantity) and node.row.subject not in (Subject.POINT, Subject.BASIS))
        for node in t.walk(tree)
    ):
        return None
    with suppress(TooLargeError), budget(100_000):
        evaluator = NestedEvaluator(model)
        value = evaluator.read(tree)
        if basis is None and isinstance(tree, t.Chord):
            return None  # it is as short as can be in the bases of its solids
        if isinstance(value, Vec) and basis:
            value = evaluator.projected(value, basis)
        if value.size > _LONGEST_NESTED:
            return value
    return None
