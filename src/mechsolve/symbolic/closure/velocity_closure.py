"""Velocity closure: the closure equations differentiated in time, J(q)·q̇ = 0, solved for a rate."""

from __future__ import annotations

import logging
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import dotted, substitute, time_rate, undotted
from mechsolve.algebra.expr import Expr, all_atoms
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec, spin
from mechsolve.model.geometry.equations import OrientationClosure, StatedConstraint
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.numeric.solver.samples import Samples
from mechsolve.symbolic.closure.derived_equations import EquationSource, Origin
from mechsolve.symbolic.closure.elimination import eliminate, linear_equation, solved_for

_log = logging.getLogger(__name__)


class RateEquation(NamedTuple):
    """The equation `expr = 0`, linear in the rates, and the closure or constraint it comes from."""

    expr: Expr
    origin: Origin


class RateSolution(NamedTuple):
    """The formula of a rate, and the equations that were combined to find it."""

    expr: Expr
    used: list[RateEquation]


def with_rates(model: Model, known: Mapping[str, Expr], orders: int = 2) -> dict[str, Expr]:
    """The formulas in `known`, and their time derivatives up to order `orders`."""
    found = dict(known)
    for name in known.keys() & model.moving:
        for order in range(orders):
            found[dotted(name, order + 1)] = time_rate(found[dotted(name, order)], model.moving)
    return found


class VelocityClosure:
    """The linear equations between the rates of a model's variables."""

    def __init__(
        self,
        model: Model,
        sources: list[EquationSource],
        conditions: list[StatedConstraint],
        known: Mapping[str, Expr],
        samples: Samples,
    ) -> None:
        """`conditions` are the constraints on velocities; `known` is substituted in them."""
        self._model, self._sources, self._conditions = model, sources, conditions
        self._known, self._samples = with_rates(model, known, 1), samples

    @cached_property
    def equations(self) -> list[RateEquation]:
        """The rate equations of every source and condition that is small enough to write."""
        found = []
        for source in self._sources:
            with attempt(30_000, "differentiating a closure"):
                found += [
                    RateEquation(expr, source.origin) for expr in self._of_source(source) if expr
                ]
        for stated in self._conditions:
            with attempt(30_000, "writing a velocity constraint literally"):
                found += [RateEquation(expr, stated) for expr in self._of_condition(stated) if expr]
        return found

    def _of_source(self, source: EquationSource) -> Iterator[Expr]:
        """The basic equations differentiated; for orientations, ΣΩ = 0 round the loop."""
        moving = self._model.moving
        yield from (time_rate(equation.expr, moving) for equation in source.basic)
        if isinstance(source.origin, OrientationClosure):
            frames = [Frame()]
            for axis, angle in source.origin.word:
                frames.append(frames[-1].turned(axis, angle))
            parts = spin(frames[-1], frames[0], moving).components(frames[len(frames) // 2])
            yield from (tidy(substitute(part, self._known)) for part in parts)

    def _of_condition(self, stated: StatedConstraint) -> list[Expr]:
        """A velocity constraint as scalar equations, in the basis where they are shortest."""
        value = ExactEvaluator(self._model).difference(stated.relation)
        options = [[value]] if isinstance(value, Expr) else _projections(value)
        tidied = [[tidy(substitute(part, self._known)) for part in parts] for parts in options]
        return min(tidied, key=lambda parts: sum(part.size for part in parts))

    def solve(
        self, name: str, order: int, unknown: Collection[str], later: Collection[str] = ()
    ) -> RateSolution | None:
        """The time derivative of `name` of this order, by Gaussian elimination; or None.

        The same derivatives of the other `unknown` variables are eliminated. Equations that hold a
        rate of a `later` variable are not used.
        """
        equations = [each for each in self.equations if not _variables(each.expr) & set(later)]
        names, used = {name}, []
        while more := [
            each for each in equations if each not in used and _variables(each.expr) & names
        ]:
            used += more
            names |= set(unknown).intersection(
                set().union(*(_variables(each.expr) for each in more))
            )
        for _ in range(order - 1):
            used = [each._replace(expr=time_rate(each.expr, self._model.moving)) for each in used]
        rates = [dotted(each, order) for each in self._model.variables if each in names]
        pairs = [linear_equation(each.expr, rates, index) for index, each in enumerate(used)]
        row = eliminate([row for row, _ in pairs], rates, dotted(name, order), self._samples)
        if row is None:
            _log.debug("%d rate equations do not determine %s", len(used), dotted(name, order))
            return None
        return RateSolution(
            solved_for(row, dotted(name, order), [constant for _, constant in pairs]),
            [used[i] for i in sorted(row.uses)],
        )


def _variables(expr: Expr) -> set[str]:
    """The variables whose rates appear in `expr`."""
    return {base for base, order in map(undotted, expr.symbols) if order}


def _projections(vector: Vec) -> list[list[Expr]]:
    frames = dict.fromkeys(frame for u, _ in vector for frame in u.holders())
    return [vector.components(frame) for frame in list(frames)[:8]] or [[]]


def constant_ratio_variables(model: Model, defined: Mapping[str, Expr]) -> dict[str, Expr]:
    """The `defined` variables whose formula has no time and no function of a variable, as gears
    give.
    """
    moving = {*model.moving, "t"}
    return {
        name: expr
        for name, expr in defined.items()
        if "t" not in expr.symbols
        and all(
            atom.kind in ("symbol", "group") or not atom.symbols & moving
            for atom in all_atoms(expr)
        )
    }
