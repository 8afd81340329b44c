"""Equations with the sentences that introduce them, each tested before it is printed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import undotted
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import NoAnswerError
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.numeric.state import Array
from mechsolve.problem.literal_results import WORK, mention_unnamed
from mechsolve.problem.printed_formulas import PrintedFormulas
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Answer, Item, Step
from mechsolve.tolerances import HALF_DIGITS

TRIVIAL = Relation(t.ZERO, t.ZERO)
_LEAST_SIZE = 0.01  # in SI, of what the solver computes: where that is zero, rounding is left


class WrittenEquations:
    """What `equations` prints. `stated` holds its scalar equations, which JSON lists."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.items: list[Item] = []
        self.stated: list[Relation] = []

    def add(self, items: Iterable[Item]) -> None:
        """Add what leads to the equations: a title, a list of actions, a working."""
        self.items += items

    def state(self, sentence: Words, equations: Sequence[Relation]) -> None:
        """Add scalar equations, under their sentence. JSON leaves `0 = 0` out."""
        self.items.append(Step(sentence, tuple(equations)))
        self.stated += [each for each in equations if each != TRIVIAL]

    @property
    def lines(self) -> list[Relation]:
        """Every equation that is printed, those of the working included."""
        return [line for item in self.items if isinstance(item, Step) for line in item.lines]

    def answer(self) -> Answer:
        """JSON has the `equations`, and all the sentences as `steps`."""
        stated = list(dict.fromkeys(self.stated))
        mention_unnamed(
            self._problem, [side for each in stated for side in (each.left, each.right)]
        )
        steps = [
            {"text": item.spelled(plain), "equations": list(map(plain, item.lines))}
            for item in self.items
            if isinstance(item, Step)
        ]
        return Answer(self.items, {"equations": list(map(plain, stated)), "steps": steps})


@contextmanager
def within_budget(model: Model | None = None, solids: Iterable[str] = ()) -> Iterator[None]:
    """Bound the exact algebra that one set of equations takes.

    If they hold the kinetics of some `solids`, a long velocity tells at once that it is in vain.
    """
    try:
        with budget(2 * WORK):
            if model and model.inertia and ExactEvaluator(model).has_long_velocity(solids):
                raise TooLargeError
            yield
    except TooLargeError:
        raise NoAnswerError(Message("these equations have no form of readable size")) from None


class EquationAudit:
    """Tests formulas, as they are printed, on the sample states. Passing is not a proof.

    The names in `given` take these values, in place of the solver's.
    """

    def __init__(self, problem: Problem, given: Mapping[str, Array] | None = None) -> None:
        self._printed = PrintedFormulas(problem.generic_solver, problem.samples, None)
        self._moving = problem.model.moving
        for name, values in (given or {}).items():
            self._printed.define(name, values)

    def define(self, definitions: Iterable[Relation]) -> None:
        """Give each name on the left the value on its right, which may use the earlier ones."""
        for each in definitions:
            assert isinstance(each.left, t.Name)
            self._printed.define(each.left.name, self._printed.rows(each.right)[0])

    def _size(self, tree: Tree) -> Array:
        """What a formula would be worth if none of its terms cancelled: the scale of its error."""
        match tree:
            case t.Sum() | t.Negative():
                size = np.sum([self._size(term) for term in t.children(tree)], axis=0)
            case t.Product(factors):
                size = np.prod([self._size(factor) for factor in factors], axis=0)
            case t.Quotient(top, bottom):
                size = self._size(top) / np.abs(self._printed.rows(bottom)[0])
            case _:
                size = np.abs(self._printed.rows(tree)).max(axis=0)
                constant = isinstance(tree, t.Name) and undotted(tree.name)[0] not in self._moving
                size = size + (0 if constant or isinstance(tree, t.Number) else _LEAST_SIZE)
        return np.asarray(size)

    def _agrees(self, tree: Tree, expected: Array, scale: Array | float) -> bool:
        with np.errstate(all="ignore"):
            size = self._size(tree) + scale
            due = np.isfinite(size) & np.isfinite(expected).all(axis=0)
            gap = np.abs(self._printed.rows(tree) - expected).max(axis=0)[due]
        return bool(due.any() and (gap <= HALF_DIGITS * (size[due] + np.median(size[due]))).all())

    def holds(self, equation: Relation) -> bool:
        """Whether its two sides are equal at every state."""
        right = equation.right
        with np.errstate(all="ignore"):
            return self._agrees(equation.left, self._printed.rows(right), self._size(right))

    def check(self, equations: Iterable[Relation]) -> None:
        """Refuse to print equations unless they all hold."""
        if not all(map(self.holds, equations)):
            raise disagreement()

    def check_value(self, tree: Tree, expected: Array, scale: Array) -> None:
        """The same for a formula and the values that it should have, whose terms have `scale`."""
        if not self._agrees(tree, np.atleast_2d(expected), scale):
            raise disagreement()


def disagreement() -> NoAnswerError:
    """The error for equations that fail their test."""
    return NoAnswerError(
        Message("no equations are given: those that were found disagree with the numeric solution")
    )
