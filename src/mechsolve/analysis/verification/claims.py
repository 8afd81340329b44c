"""Test an equation on the file's assembly, with the parameters and the state disturbed."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.analysis.verification.free_accelerations import can_move_freely, free_accelerations
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.formulas.declared_names import COUNTS
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.numeric.solver.samples import Samples
from mechsolve.numeric.state import Array, NamedValues, State
from mechsolve.problem.given_states import counts
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import check_settled, held
from mechsolve.tolerances import ACCUMULATED_ROUNDING, CLAIM, HALF_DIGITS


def _only_counts(relation: Relation) -> bool:
    """Whether it only names the mobility or the hyperstatism, which no state changes."""
    sides = (relation.left, relation.right)
    leaves = [node for side in sides for node in t.walk(side) if not t.children(node)]
    names = [leaf for leaf in leaves if not isinstance(leaf, t.Number)]
    return bool(names) and all(isinstance(n, t.Name) and n.name in COUNTS for n in names)


class Claim:
    """A claimed equation, evaluated at the problem's sample states.

    `truth` is the side that names a quantity, and `answer` the side that gives its formula. `left`
    and `right` are their values, one row a component and one column a state. For each state,
    `noise` is their rounding error, `exists` whether either has a value, and `agrees` whether they
    are equal.
    """

    def __init__(
        self, problem: Problem, text: str, zeros: Sequence[str] = (), released: bool = False
    ) -> None:
        """The parameters `zeros` are not disturbed. If `released`, loads set the accelerations."""
        self.problem, self.zeros, self.released = problem, zeros, released
        self.relation = relation = problem.scope.equation(text, homogeneous=False)
        if only_counts := _only_counts(relation):
            self.drawn = Samples(problem.generic_solver, at_start=True)
        else:
            self.drawn = Samples(problem.generic_solver, zeros) if zeros else problem.samples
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
        self.samples = self.drawn if only_counts else self.drawn.extended(self.evaluator.nodes)
        if released:
            self._counts |= free_accelerations(problem.generic_solver, self.samples, {})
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
        if self.released and changes:
            changes = changes | free_accelerations(
                self.problem.generic_solver, self.samples, changes
            )
        with held(self.problem):
            return self.samples.run(evaluator, self._counts | (changes or {}))

    def may_hold_with(self, changes: Mapping[str, float]) -> bool:
        """False if a few states already refute it with these changes: far cheaper than `run`."""
        if self.released:
            return True
        rows = np.flatnonzero(self.exists)[:: 1 + self.samples.count // 8]
        few = SampledStates(self.problem.generic_solver, self.samples.state.rows(rows), len(rows))
        with held(self.problem):
            return bool(
                self.holds_on(few.run(self.evaluator, {**self._counts, **changes})[0]).all()
            )

    def alike(self, left: Array, right: Array, turns: bool = False) -> Array:
        """For each state, whether two values are equal; with `turns`, up to whole turns."""
        gap = left - right
        if turns:
            gap = gap - math.tau * np.clip(np.round(gap / math.tau), -100, 100)
        solved = self.released or self.problem.generic_solver.assembly.integrates
        tolerance = HALF_DIGITS if solved else CLAIM
        size = 2 * np.minimum(np.abs(left).max(axis=0), np.abs(right).max(axis=0))
        noise = self.noise if gap.shape[1] == len(self.noise) else self.noise.max()
        return np.asarray(np.abs(gap).max(axis=0) <= tolerance * size + noise)

    def is_same_as(self, formula: Tree) -> bool:
        """Whether another formula has the values of the claimed one."""
        values = self.run(nodes=self.nodes(formula))[0]
        return bool(self.alike(self.right, values)[np.isfinite(self.right).all(axis=0)].all())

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
    def holds_with_own_values(self) -> bool:
        """Whether it holds wherever the parameters are the file's."""
        agrees = self.alike(self.left, self.right, self.is_plain_angle) | ~self.exists
        return bool(agrees[self.samples.own].all())

    @property
    def holds(self) -> bool:
        return bool(self.agrees.all()) or self.up_to_turns


def _in_the_right_motion(problem: Problem, text: str) -> Claim:
    """A claim tested for any accelerations, or for the free ones if it is an equation of motion."""
    try:
        claim = Claim(problem, text)
    except NoAnswerError:
        if not can_move_freely(problem.generic_solver):
            raise
        return Claim(problem, text, released=True)
    solver = problem.generic_solver
    accelerations = {dotted(name, 2) for name in solver.inputs}
    if (
        claim.holds
        or accelerations.isdisjoint(claim.evaluator.needs)
        or not can_move_freely(solver)
    ):
        return claim
    free = Claim(problem, text, released=True)
    # A wrong formula for a quantity is best refuted as such.
    of_quantity = isinstance(claim.truth, t.Quantity | t.Derivative) or (
        isinstance(claim.truth, t.Name) and claim.truth.name not in accelerations
    )
    return claim if of_quantity and not free.holds else free


def judged(problem: Problem, text: str) -> Claim:
    """A claim, tested on the file's assembly or, if that is not known, on any where it holds.

    A parameter that is exactly 0 states a special case, so the claim only has to hold for that.
    """
    claim = _in_the_right_motion(problem, text)
    zeros = [name for name, value in problem.values.items() if value == 0]
    if zeros and not claim.holds and claim.holds_with_own_values:
        claim = Claim(problem, text, zeros, claim.released)
    if not claim.holds:
        rivals = (Claim(other, text, zeros, claim.released) for other in problem.other_assemblies())
        claim = next((rival for rival in rivals if rival.holds), claim)
    if claim.holds and not problem.has_dimensions and problem.generic_solver.assembly.others:
        note(
            Message(
                "dimensions are left empty, so a claim only has to hold on one of the assemblies"
            )
        )
    return claim
