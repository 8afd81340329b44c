"""Test a result as it is printed against the numeric solver, before anyone reads it.

The states are those of the whole motion, with its quarter turns and its phases, and some with other
values of the parameters. A formula that fails gets the condition or the remark that makes it true,
or is withheld. Passing is a test, never a proof.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator

import numpy as np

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
from mechsolve.problem.printed_formulas import PrintedFormulas, divisors
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Result
from mechsolve.tolerances import HALF_DIGITS, RANK

_log = logging.getLogger(__name__)

_LEAST_STATES = 12  # on each side of a condition that is read from the states


class Comparison:
    """A result's formula beside the solver's value of `truth`, on some states.

    `due` marks the states where the solver has a value and the result's conditions hold. With
    `lifted`, the angles of `where` are given the whole turns that the solver counts.
    """

    def __init__(
        self,
        problem: Problem,
        result: Result,
        truth: Tree,
        states: SampledStates,
        lifted: bool = False,
    ) -> None:
        assert result.formula is not None
        solver, variables = problem.generic_solver, problem.model.variables
        self.printed = printed = PrintedFormulas(solver, states, result.basis or None)
        self.wrapping: list[str] = []  # the angles that `lifted` had to change
        for name, tree in result.where:
            values = printed.rows(tree)[0]
            if lifted and name in variables and variables[name].turns:
                turns = np.nan_to_num(np.round((states.named(name) - values) / math.tau))
                values = values + math.tau * turns
                self.wrapping += [name] * bool(turns.any())
            printed.define(name, values)
        evaluator = solver.evaluator(solver.nodes([truth], result.basis or None))
        expected, state = states.run(evaluator, counts(problem, evaluator.needs))
        self.due: Array = np.isfinite(expected).all(axis=0)
        size = np.nan_to_num(np.abs(expected)).max(axis=0)
        usual = float(np.median(size[self.due])) if self.due.any() else 0.0
        rounding = evaluator.sizes(state, states.count).max(axis=0)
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


def audit(
    problem: Problem,
    result: Result,
    truth: Tree,
    states: SampledStates | None = None,
    near_start: bool = False,
) -> bool:
    """Make `result` true of the quantity `truth`, in place. False if its formula is withheld.

    `states` replace those of the file's assembly. With `near_start`, the result already says that
    it only holds around the start, and is tested there.
    """
    if result.formula is None:
        return True
    try:
        sound = _mended(problem, result, truth, states, near_start)
    except UnbalancedLoadError:
        _log.debug("%s can't be tested: the loads are not held at every state", plain(truth))
        return True
    if not sound:
        _log.debug("withheld %s = %s", plain(truth), plain(result.formula))
        result.formula, result.where, result.valid_when = None, [], []
        result.remark = Message(
            "no formula is given: the one that was found disagrees with the numeric solution "
            "over part of the motion"
        )
    return sound


def _mended(
    problem: Problem, result: Result, truth: Tree, given: SampledStates | None, near_start: bool
) -> bool:
    """Add what the result needs to pass, trying the mildest first. False if nothing does."""
    samples, is_angle = problem.samples, result.dimension == ANGLE
    states = given or samples.thorough
    if near_start:
        close = Comparison(problem, result, truth, samples, lifted=True)
        # The start may itself be the pose where the branches meet.
        near = samples.near & samples.own & close.due
        if near.any() and close.failing(is_angle)[near].all():
            return False
    found = Comparison(problem, result, truth, states)
    for condition in _poles(problem, result, truth, found):
        result.valid_when.append(condition)
        found.due &= found.printed.holds(condition)
    if near_start:
        return True
    if found.failing().any() and not _explained(problem, result, truth, states, found):
        return False
    if given is None and not samples.own.all():
        other = Comparison(problem, result, truth, samples, lifted=True)
        # Far from the start, other dimensions may make another kind of motion.
        near = samples.near & ~samples.own & other.due
        if 2 * other.failing(is_angle)[near].sum() > near.sum():
            _remark(result, Message("for the file's values of the parameters"))
    return True


def _explained(
    problem: Problem, result: Result, truth: Tree, states: SampledStates, found: Comparison
) -> bool:
    """Whether whole turns or a sign account for every failure; if so, the result now says it."""
    is_angle = result.dimension == ANGLE
    if is_angle and not found.failing(up_to_turns=True).any():
        _remark(result, Message("up to whole turns"))
        return True
    lifted = Comparison(problem, result, truth, states, lifted=True)
    if lifted.wrapping and not lifted.failing(is_angle).any():
        counted = Message(
            "add to {names} the whole turns made since the start, which the formula under "
            "`where` leaves out",
            names=", ".join(lifted.wrapping),
        )
        _remark(result, counted)
        if lifted.failing().any():
            _remark(result, Message("up to whole turns"))
        return True
    failing = found.failing(is_angle)
    passing = found.due & ~failing
    for condition in _sign_conditions(problem, result):
        kept = found.printed.holds(condition)
        edge = ~found.printed.holds(Relation(condition.left, condition.right, "!="))
        enough = min(passing.sum(), failing.sum()) >= _LEAST_STATES
        if enough and not kept[failing].any() and (kept | edge)[passing].all():
            result.valid_when.append(condition)
            if found.failing()[kept].any():
                _remark(result, Message("up to whole turns"))
            return True
    return False


def _remark(result: Result, words: Words) -> None:
    result.remark = joined("; ", [result.remark, words]) if result.remark else words


def _trees(result: Result) -> list[Tree]:
    return [tree for tree in (*dict(result.where).values(), result.formula) if tree is not None]


def _poles(problem: Problem, result: Result, truth: Tree, found: Comparison) -> Iterator[Relation]:
    """`divisor ≠ 0`, for each divisor that vanishes where the quantity has a value.

    A divisor that changes sign vanishes between two states. That is not worth saying of an effort
    or of a quotient, which are then infinite themselves.
    """
    model = problem.model
    bounded = not any(
        isinstance(node, t.Quotient) or model.is_effort(node) for node in t.walk(truth)
    )
    varying = {*model.moving, "t", *dict(result.where)}
    for divisor in dict.fromkeys(each for tree in _trees(result) for each in divisors(tree)):
        names = [undotted(name) for name in t.names_in(divisor)]
        if not any(base in varying for base, _ in names):
            continue
        condition = Relation(divisor, t.ZERO, "!=")
        values = found.printed.rows(divisor)[0][found.due]
        zero = found.due & ~found.printed.holds(condition)
        crosses = (values > 0).any() and (values < 0).any() and not any(n for _, n in names)
        if (zero & found.failing(result.dimension == ANGLE)).any() or (bounded and crosses):
            yield condition


def _sign_conditions(problem: Problem, result: Result) -> Iterator[Relation]:
    """The conditions worth trying: the sign of a divisor, of a sine or a cosine, of an input."""
    trees, variables = _trees(result), problem.model.variables
    inputs = [name for name in problem.generic_solver.inputs if name in variables]
    angles: list[Tree] = [t.Name(name) for name in inputs if variables[name].turns]
    parts: list[Tree] = [t.Name(name) for name in inputs]
    for node in (node for tree in trees for node in t.walk(tree)):
        match node:
            case t.Call("sin" | "cos" | "tan", (angle,)):
                angles.append(angle)
            case t.Call("abs" | "atan2", arguments):
                parts += arguments
    parts += [t.Call(kind, (angle,)) for angle in angles for kind in ("cos", "sin")]
    parts += [each for tree in trees for each in divisors(tree)]
    for part in sorted(dict.fromkeys(parts), key=t.length):
        yield Relation(part, t.ZERO, ">")
        yield Relation(t.ZERO, part, ">")
