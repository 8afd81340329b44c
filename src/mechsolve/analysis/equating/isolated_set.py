"""The solids that the user isolates, and the actions that they bear."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import partial, substitute
from mechsolve.algebra.expr import ZERO, Expr
from mechsolve.algebra.trig import tidy
from mechsolve.analysis.equating.written_equations import EquationAudit
from mechsolve.language import tree as t
from mechsolve.language.spelling import canonical_name
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import InputError, Text
from mechsolve.model.mechanics.actions import Role
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.node_vector import NodeVector
from mechsolve.numeric.state import Array
from mechsolve.problem.problem import Problem
from mechsolve.symbolic.closure.velocity_closure import with_rates
from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts
from mechsolve.tolerances import HALF_DIGITS

_SHORT_LAW = 4  # names and numbers, in the rate of a motion in time that is written out


def isolated_solids(model: Model, typed: str) -> tuple[str, ...]:
    """The solids of `1+2`, `1,2` or `{1, 2}`."""
    names = [name for name in re.split(r"[\s+,;]+", typed.strip("{} ")) if name]
    solids = [model.scope.solid(Text(canonical_name(name), "--isolate")) for name in names]
    if not solids:
        raise InputError(Message("name the solids to isolate, as in `1+2`"), "--isolate")
    if model.ground in solids:
        cause = Message(
            "{ground} is the ground, which can't be isolated: what holds it is not known",
            ground=model.ground,
        )
        raise InputError(cause, "--isolate")
    return tuple(dict.fromkeys(solids))


@lru_cache(maxsize=1)
def efforts_in_any_motion(problem: Problem) -> LiteralEfforts:
    """Unlike the problem's own, these take no rough joint to be stuck."""
    return LiteralEfforts(problem.generic_solver, problem.samples, lambda: problem.laws)


def imposed_rates(problem: Problem) -> dict[str, Expr]:
    """The rates that `motion` gives a short formula, such as a constant speed."""
    defined = problem.generic_solver.system.defined
    laws = {name: defined[name] for name in problem.model.motion if name in defined}
    rates = with_rates(problem.model, laws)
    return {n: e for n, e in rates.items() if n not in laws and e.size <= _SHORT_LAW}


class NotGivenError(Exception):
    """An equation needs something that the file does not say."""

    def __init__(self, cause: Words) -> None:
        self.cause = cause


def as_the_file_gives(problem: Problem, expr: Expr) -> Expr:
    """A side of an equation, without what only seems to depend on things the file leaves out.

    Raises `NotGivenError` if it does depend on a missing inertia, or on a belt's pull.
    """
    model, efforts = problem.model, efforts_in_any_motion(problem)
    unlocated = [each for each in efforts.actions.unknowns if each.role is Role.UNLOCATED]
    for each in unlocated:
        if each.name in expr.symbols and tidy(partial(expr, each.name)):
            raise NotGivenError(
                Message(
                    "the file does not say how {joint} loads the bearings",
                    joint=each.joint.description,
                )
            )
    slopes = {name: tidy(partial(expr, name)) for name in expr.symbols & model.left_out.keys()}
    if needed := sorted(n for n, s in slopes.items() if s and not problem.samples.vanishes(s)):
        raise NotGivenError(joined("; ", model.missing(needed)))
    expr = substitute(expr, {each.name: ZERO for each in unlocated} | imposed_rates(problem))
    return efforts.without_constants(expr)


class VirtualTwist(NamedTuple):
    """A rigid motion of some solids: their velocity at a point, and their rotation vector."""

    solids: Sequence[str]
    point: str
    velocity: NodeVector
    spin: NodeVector


class BalanceAudit:
    """Tests an equation between efforts against the numeric solver's own equilibrium.

    The unknown efforts get random values, so that each coefficient is tested, and so that it does
    not matter whether equilibrium settles them.
    """

    def __init__(self, problem: Problem) -> None:
        self._samples, self._quantities = problem.samples, problem.generic_solver.quantities
        draw = np.random.default_rng(0).uniform
        self._unknowns = [
            each for each in self._quantities.actions.unknowns if each.role is not Role.UNLOCATED
        ]
        self._values = {each.name: draw(-9, 9, self._samples.count) for each in self._unknowns}
        self._printed = EquationAudit(problem, self._values)

    def check(self, equation: Relation, twists: Iterable[VirtualTwist]) -> None:
        """Refuse it unless left − right is the power of the actions, less that of inertia."""
        quantities = self._quantities
        terms: list[tuple[Array | float, Node]] = []
        for solids, point, velocity, spin in twists:
            for each in self._unknowns:
                if each.crosses(solids):
                    force, moment = quantities.wrench(each, solids, point)
                    terms.append((self._values[each.name], force.dot(velocity) + moment.dot(spin)))
            for solid in solids:
                force, moment = quantities.required_wrench(solid, point)
                terms.append((-1.0, force.dot(velocity) + moment.dot(spin)))
        rows = self._samples.of_nodes([node for _, node in terms])
        table = np.array([size * row for (size, _), row in zip(terms, rows, strict=True)])
        floor = np.array([np.abs(size) * np.ones_like(rows[0]) for size, _ in terms]).max(axis=0)
        scale = np.abs(table).sum(axis=0) + floor * HALF_DIGITS
        difference = t.Sum((equation.left, t.Negative(equation.right)))
        self._printed.check_value(difference, table.sum(axis=0), scale)
