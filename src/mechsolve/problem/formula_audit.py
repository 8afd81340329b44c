"""The gate that a literal result passes before anyone reads it: a test against the numeric solver.

The result's tree is evaluated as it is printed, with its `where` and its conditions. The states are
those of the whole motion, with its quarter turns and its phases, and some with other values of the
parameters. A formula that fails gets the condition or the remark that makes it true, or is
withheld. Passing is a test, never a proof.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from mechsolve.algebra.budget import TooLargeError
from mechsolve.algebra.calculus import undotted
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.numeric.solver.row_evaluator import UnbalancedLoadError
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.numeric.state import Array
from mechsolve.problem.given_states import counts
from mechsolve.problem.polynomials import is_polynomial
from mechsolve.problem.printed_formulas import PrintedFormulas, divisors
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Result
from mechsolve.tolerances import HALF_DIGITS, RANK

_log = logging.getLogger(__name__)

_LEAST_STATES = 12  # on each side of a condition that is read from the states


def audit(
    problem: Problem,
    result: Result,
    truth: Tree,
    states: SampledStates | None = None,
    near_start: bool = False,
    is_direction: bool = False,
) -> None:
    """Make `result` true of the quantity `truth`, in place, or take its formula away.

    `states` replace those of the file's assembly. With `near_start`, the result already says that
    it only holds around the start, and is tested there. With `is_direction`, it is an angle whose
    whole turns mean nothing.
    """
    if result.formula is not None:
        reference = _Reference(problem, [(truth, result.basis)])
        _Audit(problem, result, truth, reference, is_direction).run(states, near_start)


def audit_all(problem: Problem, results: Sequence[Result]) -> None:
    """Audit results that are named by their quantities, with one solve for all of them."""
    literal = [result for result in results if result.formula is not None]
    reference = _Reference(problem, [(result.name, result.basis) for result in literal])
    for result in literal:
        _Audit(problem, result, result.name, reference).run()


class _Reference:
    """The solver's values of some quantities, each in its basis, found together."""

    def __init__(self, problem: Problem, quantities: Sequence[tuple[Tree, str]]) -> None:
        self._problem, solver = problem, problem.generic_solver
        self._nodes = {each: solver.nodes([each[0]], each[1] or None) for each in quantities}
        self._all = list(dict.fromkeys(node for each in self._nodes.values() for node in each))
        self._tables: dict[SampledStates, tuple[Array, Array]] = {}

    @cached_property
    def is_smooth_effort(self) -> bool:
        """Whether these are efforts, of a mechanism whose laws and loads have no kink or jump."""
        evaluator = self._problem.generic_solver.evaluator(self._all)
        return bool(evaluator.equilibrium and evaluator.equilibrium.is_smooth and evaluator.smooth)

    def on(self, states: SampledStates, quantity: Tree, basis: str) -> tuple[Array, Array]:
        """A row for each component, and the scale of their rounding errors at each state."""
        if states not in self._tables:
            evaluator = self._problem.generic_solver.evaluator(self._all)
            values, state = states.run(evaluator, counts(self._problem, evaluator.needs), sure=True)
            self._tables[states] = values, evaluator.sizes(state, states.count)
        values, sizes = self._tables[states]
        rows = list(map(self._all.index, self._nodes[quantity, basis]))
        return values[rows], sizes[rows].max(axis=0)


class _Comparison:
    """A result's formula beside the `expected` values, on the states that `printed` reads.

    `due` marks the states where the solver has a value and the result's conditions hold.
    """

    def __init__(
        self, result: Result, printed: PrintedFormulas, expected: Array, rounding: Array
    ) -> None:
        assert result.formula is not None
        self.printed = printed
        self.due: Array = np.asarray(np.isfinite(expected).all(axis=0))
        size = np.nan_to_num(np.abs(expected)).max(axis=0)
        usual = float(np.median(size[self.due])) if self.due.any() else 0.0
        self._tolerance = 10 * HALF_DIGITS * (size + usual) + RANK * rounding
        for condition in result.valid_when:
            self.due &= printed.holds(condition)
        with np.errstate(invalid="ignore"):
            self._error = printed.rows(result.formula) - expected

    def failing(self, up_to_turns: bool = False) -> Array:
        """The states where the formula is due, and is wrong or has no value."""
        with np.errstate(invalid="ignore"):
            error = self._error
            if up_to_turns:
                error = error - math.tau * np.round(error / math.tau)
            return np.asarray(self.due & ~(np.abs(error) <= self._tolerance).all(axis=0))


class _Audit:
    """The audit of one result, which it changes in place."""

    def __init__(
        self,
        problem: Problem,
        result: Result,
        truth: Tree,
        reference: _Reference,
        is_direction: bool = False,
    ) -> None:
        self._problem, self._result, self._truth = problem, result, truth
        self._reference, self._is_direction = reference, is_direction
        self._is_angle = is_direction or result.dimension == ANGLE
        self._trees = [*dict(result.where).values(), *filter(None, [result.formula])]

    def run(self, states: SampledStates | None = None, near_start: bool = False) -> None:
        result, problem = self._result, self._problem
        if problem.model.has_dry_friction and any(
            map(problem.model.is_effort, t.walk(self._truth))
        ):
            try:
                result.valid_when += problem.literal_efforts.conditions(self._truth)
            except TooLargeError:
                result.formula, result.remark = None, Message("no formula of readable size")
                return
        try:
            if self._mended(states, near_start):
                return
        except UnbalancedLoadError:
            _log.debug("%s can't be tested: the loads are not always held", plain(self._truth))
            return
        _log.debug("withheld %s = %s", plain(self._truth), plain(self._trees[-1]))
        result.formula, result.where, result.valid_when = None, [], []
        result.remark = Message(
            "no formula is given: the one that was found disagrees with the numeric solution "
            "over part of the motion"
        )

    def _compared(self, states: SampledStates, lifted: list[str] | None = None) -> _Comparison:
        """With `lifted`, the angles of `where` get the whole turns that the solver counts.

        The names of those that needed any are then added to it.
        """
        result, variables = self._result, self._problem.model.variables
        printed = PrintedFormulas(self._problem.generic_solver, states, result.basis or None)
        for name, tree in result.where:
            values = printed.rows(tree)[0]
            if lifted is not None and name in variables and variables[name].turns:
                turns = np.nan_to_num(np.round((states.named(name) - values) / math.tau))
                values = values + math.tau * turns
                lifted += [name] * bool(turns.any())
            printed.define(name, values)
        return _Comparison(result, printed, *self._reference.on(states, self._truth, result.basis))

    def _mended(self, given: SampledStates | None, near_start: bool) -> bool:
        """Add what the result needs to pass, trying the mildest first. False if nothing does."""
        samples = self._problem.samples
        if near_start:
            close = self._compared(samples, lifted=[])
            # The start may itself be the pose where the branches meet.
            near = samples.near & samples.own & close.due
            if near.any() and close.failing(self._is_angle)[near].all():
                return False
        # A polynomial in sines and cosines has no branch or pole for more states to find.
        is_plain = self._reference.is_smooth_effort and is_polynomial(self._problem, self._result)
        if not given and is_plain and not self._compared(samples).failing().any():
            return True
        states = given or samples.thorough
        found = self._compared(states)
        for condition in self._poles(found):
            self._result.valid_when.append(condition)
            found.due &= found.printed.holds(condition)
        if near_start:
            return True
        if found.failing(self._is_direction).any() and not self._explained(states, found):
            return False
        if given is None and not samples.own.all():
            other = self._compared(samples, lifted=[])
            # Far from the start, other dimensions may make another kind of motion.
            near = samples.near & ~samples.own & other.due
            if 2 * other.failing(self._is_angle)[near].sum() > near.sum():
                self._remark(Message("for the file's values of the parameters"))
        return True

    def _explained(self, states: SampledStates, found: _Comparison) -> bool:
        """Whether whole turns or a sign account for every failure; if so, the result says it."""
        failing = found.failing(self._is_angle)
        if not failing.any():
            self._remark(Message("up to whole turns"))
            return True
        wrapping: list[str] = []
        lifted = self._compared(states, wrapping)
        if wrapping and not lifted.failing(self._is_angle).any():
            counted = Message(
                "add to {names} the whole turns made since the start, which the formula under "
                "`where` leaves out",
                names=", ".join(wrapping),
            )
            self._remark(counted)
            if lifted.failing().any():
                self._remark(Message("up to whole turns"))
            return True
        passing = found.due & ~failing
        if min(passing.sum(), failing.sum()) < _LEAST_STATES:
            return False
        for condition in self._sign_conditions():
            kept = found.printed.holds(condition)
            edge = ~found.printed.holds(Relation(condition.left, condition.right, "!="))
            if not kept[failing].any() and (kept | edge)[passing].all():
                self._result.valid_when.append(condition)
                if found.failing(self._is_direction)[kept].any():
                    self._remark(Message("up to whole turns"))
                return True
        return False

    def _remark(self, words: Words) -> None:
        result = self._result
        result.remark = joined("; ", [result.remark, words]) if result.remark else words

    def _poles(self, found: _Comparison) -> Iterator[Relation]:
        """`divisor ≠ 0`, for each divisor that vanishes where the quantity has a value.

        A divisor that changes sign vanishes between two states. That is not worth saying of an
        effort or of a quotient, which are then infinite themselves.
        """
        model = self._problem.model
        bounded = not any(
            isinstance(node, t.Quotient) or model.is_effort(node) for node in t.walk(self._truth)
        )
        varying = {*model.moving, "t", *dict(self._result.where)}
        for divisor in dict.fromkeys(each for tree in self._trees for each in divisors(tree)):
            names = [undotted(name) for name in t.names_in(divisor)]
            if not any(base in varying for base, _ in names):
                continue
            condition = Relation(divisor, t.ZERO, "!=")
            values = found.printed.rows(divisor)[0][found.due]
            zero = found.due & ~found.printed.holds(condition)
            crosses = (values > 0).any() and (values < 0).any() and not any(n for _, n in names)
            if (zero & found.failing(self._is_angle)).any() or (bounded and crosses):
                yield condition

    def _sign_conditions(self) -> Iterator[Relation]:
        """The conditions worth trying: the sign of a divisor, a sine, a cosine or an input."""
        variables = self._problem.model.variables
        inputs = [name for name in self._problem.generic_solver.inputs if name in variables]
        angles: list[Tree] = [t.Name(name) for name in inputs if variables[name].turns]
        parts: list[Tree] = [t.Name(name) for name in inputs]
        for node in (node for tree in self._trees for node in t.walk(tree)):
            match node:
                case t.Call("sin" | "cos" | "tan", (angle,)):
                    angles.append(angle)
                case t.Call("abs" | "atan2", arguments):
                    parts += arguments
        parts += [t.Call(kind, (angle,)) for angle in angles for kind in ("cos", "sin")]
        parts += [each for tree in self._trees for each in divisors(tree)]
        for part in sorted(dict.fromkeys(parts), key=t.length):
            yield Relation(part, t.ZERO, ">")
            yield Relation(t.ZERO, part, ">")
