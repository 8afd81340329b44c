"""Test an equation on the file's assembly, with the parameters and the state disturbed."""

from __future__ import annotations

import logging
import math
from functools import cached_property

import numpy as np

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import substitute, undotted
from mechsolve.algebra.trig import is_zero, primitive, tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.formulas.scope import COUNTS
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.state import Array, NamedValues, State
from mechsolve.problem.given_states import counts
from mechsolve.problem.literal_results import exact
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import check_settled, held
from mechsolve.tolerances import ACCUMULATED_ROUNDING, CLAIM, HALF_DIGITS

_log = logging.getLogger(__name__)


class Claim:
    """A claimed equation, evaluated at the problem's sample states.

    `truth` is the side that names a quantity, and `answer` the side that gives its formula. `left`
    and `right` are their values, one row a component and one column a state. For each state,
    `noise` is their rounding error, `exists` whether either has a value, and `agrees` whether they
    are equal.
    """

    def __init__(self, problem: Problem, text: str) -> None:
        self.problem, self.samples = problem, problem.samples
        self.relation = relation = problem.scope.equation(text, homogeneous=False)
        self.truth, self.answer = relation.left, relation.right
        if t.children(self.truth) and isinstance(self.answer, t.Quantity | t.Chord | t.Name):
            self.truth, self.answer = self.answer, self.truth
        self.is_vector = any(map(problem.scope.is_vector, (self.truth, self.answer)))
        self._counts = counts(problem, {*t.names_in(self.truth), *t.names_in(self.answer)})
        try:
            check_settled(problem, [t.Sum((self.truth, t.Negative(self.answer)))])
        except (InputError, NoAnswerError):
            # The error on a side, if there is one, names what the user wrote.
            check_settled(problem, [self.truth, self.answer])
            raise
        self.evaluator = problem.generic_solver.evaluator(
            [*self.nodes(self.truth), *self.nodes(self.answer)]
        )
        values, self.state = self.run()
        self.left, self.right = np.split(values, 2)
        own, other = (
            each.sum(axis=0)
            for each in np.split(self.evaluator.sizes(self.state, self.samples.count), 2)
        )
        # A claim made of huge terms must not hide in its own rounding.
        self.noise = ACCUMULATED_ROUNDING * (
            own + np.where(own > 0, np.minimum(other, 1e6 * own), other)
        )
        self.exists = np.isfinite(self.left).all(axis=0) | np.isfinite(self.right).all(axis=0)
        if self.exists.sum() < min(4, self.samples.count):
            raise NoAnswerError(Message("neither side has a value on this assembly"))
        self.agrees = self.alike(self.left, self.right) | ~self.exists

    def nodes(self, tree: Tree) -> list[Node]:
        """The nodes that compute a side. In a vector equation, `0` stands for three components."""
        solver = self.problem.generic_solver
        found = solver.nodes([tree])
        return found * 3 if self.is_vector and len(found) == 1 else found

    def run(
        self, changes: NamedValues | None = None, nodes: list[Node] | None = None
    ) -> tuple[Array, State]:
        """The values of both sides, or of other nodes, at the samples with these changes."""
        evaluator = (
            self.evaluator if nodes is None else self.problem.generic_solver.evaluator(nodes)
        )
        with held(self.problem):
            return self.samples.run(evaluator, self._counts | (changes or {}))

    def alike(self, left: Array, right: Array, turns: bool = False) -> Array:
        """For each state, whether two values are equal; with `turns`, up to whole turns."""
        gap = left - right
        if turns:
            gap = gap - math.tau * np.clip(np.round(gap / math.tau), -100, 100)
        tolerance = HALF_DIGITS if self.problem.generic_solver.assembly.integrates else CLAIM
        size = 2 * np.minimum(np.abs(left).max(axis=0), np.abs(right).max(axis=0))
        noise = self.noise if gap.shape[1] == len(self.noise) else self.noise.max()
        return np.asarray(np.abs(gap).max(axis=0) <= tolerance * size + noise)

    def holds_on(self, table: Array, turns: bool = False) -> Array:
        """As `alike`, for the values of both sides stacked as the evaluator gives them."""
        return self.alike(table[: len(table) // 2], table[len(table) // 2 :], turns)

    @cached_property
    def is_plain_angle(self) -> bool:
        """Whether the quantity is an angle whose whole turns don't count, unlike a screw's."""
        problem = self.problem
        counted = {
            n
            for constraint in problem.constraints.scalar_constraints
            if not constraint.periodic
            for n in constraint.expr.symbols
        }
        return problem.scope.dimension(self.truth) == ANGLE and counted.isdisjoint(
            t.names_in(self.truth)
        )

    @cached_property
    def up_to_turns(self) -> bool:
        """Whether the sides differ, but only by whole turns."""
        if self.agrees.all() or not self.is_plain_angle:
            return False
        return bool((self.alike(self.left, self.right, turns=True) | ~self.exists).all())

    @property
    def holds(self) -> bool:
        return bool(self.agrees.all()) or self.up_to_turns

    def is_proved(self) -> bool:
        """Whether exact algebra proves it: as it stands, or with the closure laws substituted."""
        if self._counts.keys() & set(COUNTS):
            return False
        try:
            with budget(300_000):
                return self._reduces_to_zero()
        except (TooLargeError, ZeroDivisionError) as error:
            _log.debug("the exact proof was given up: %r", error)
            return False

    def _reduces_to_zero(self) -> bool:
        problem = self.problem
        value = exact(problem, t.Sum((self.truth, t.Negative(self.answer))))
        if isinstance(value, Vec):
            frames = sorted({u.frame for u, _ in value}, key=lambda f: (f.depth, f.names))
            parts = list(value.components(frames[len(frames) // 2])) if frames else []
        else:
            parts = [value]
        for _ in range(8):
            if not (
                parts := [p for p in parts if not is_zero(problem.model.parameters.unfolded(p))]
            ):
                return True
            if problem.is_open or len(problem.model.loops) > 2:
                break
            closures = {
                primitive(f.expr) for source in problem.laws.positions.sources for f in source.facts
            }
            parts = [part for part in parts if primitive(tidy(part)) not in closures]
            if not parts:
                return True
            names = {
                name for part in parts for name in part.symbols if problem.laws.is_dependent(name)
            }
            order = max((undotted(name)[1] for name in names), default=0)
            laws = {
                n: e
                for n in sorted(names)
                if undotted(n)[1] == order and (e := problem.laws.formula(n, {})) is not None
            }
            if not laws:
                break
            parts = [substitute(part, laws) for part in parts]
        return False


def judged(problem: Problem, text: str) -> Claim:
    """A claim, tested on the file's assembly or, if that is not known, on any where it holds."""
    claim = Claim(problem, text)
    if not claim.holds:
        for other in problem.other_assemblies():
            if (rival := Claim(other, text)).holds:
                claim = rival
                break
    if claim.holds and not problem.has_dimensions and problem.generic_solver.assembly.others:
        note(
            Message(
                "dimensions are left empty, so a claim only has to hold on one of the assemblies"
            )
        )
    return claim
