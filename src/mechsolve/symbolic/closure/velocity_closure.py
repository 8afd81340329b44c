"""The closure differentiated: linear equations between the rates of the variables."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from mechsolve.algebra.budget import TooLargeError, budget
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
from mechsolve.symbolic.closure.elimination import eliminate, line_of, value_of


class RateEquation(NamedTuple):
    """`expr` is zero, and linear in the rates."""

    expr: Expr
    origin: Origin


class RateSolution(NamedTuple):
    expr: Expr
    used: list[RateEquation]


def with_rates(model: Model, known: Mapping[str, Expr], orders: int = 2) -> dict[str, Expr]:
    """The same formulas, and those of their time derivatives."""
    found = dict(known)
    for name in known.keys() & model.moving:
        for order in range(orders):
            found[dotted(name, order + 1)] = time_rate(found[dotted(name, order)], model.moving)
    return found


class VelocityClosure:
    def __init__(
        self,
        model: Model,
        sources: list[EquationSource],
        conditions: list[StatedConstraint],
        known: Mapping[str, Expr],
        samples: Samples,
    ) -> None:
        """`conditions` are those on speeds; `known` is substituted in them."""
        self._model, self._sources, self._conditions = model, sources, conditions
        self._known, self._samples = with_rates(model, known, 1), samples

    @cached_property
    def equations(self) -> list[RateEquation]:
        found = []
        for source in self._sources:
            with suppress(TooLargeError), budget(30_000):
                found += [
                    RateEquation(expr, source.origin) for expr in self._of_source(source) if expr
                ]
        for stated in self._conditions:
            with suppress(TooLargeError), budget(30_000):
                found += [RateEquation(expr, stated) for expr in self._of_condition(stated) if expr]
        return found

    def _of_source(self, source: EquationSource) -> Iterator[Expr]:
        moving = self._model.moving
        yield from (time_rate(fact.expr, moving) for fact in source.basic)
        if isinstance(source.origin, OrientationClosure):
            frames = [Frame()]
            for axis, angle in source.origin.word:
                frames.append(frames[-1].turned(axis, angle))
            parts = spin(frames[-1], frames[0], moving).components(frames[len(frames) // 2])
            yield from (tidy(substitute(part, self._known)) for part in parts)

    def _of_condition(self, stated: StatedConstraint) -> list[Expr]:
        value = ExactEvaluator(self._model).difference(stated.relation)
        options = [[value]] if isinstance(value, Expr) else _projections(value)
        tidied = [[tidy(substitute(part, self._known)) for part in parts] for parts in options]
        return min(tidied, key=lambda parts: sum(part.size for part in parts))

    def solve(
        self, name: str, order: int, unknown: Collection[str], later: Collection[str] = ()
    ) -> RateSolution | None:
        """A rate, free of those of the other `unknown` ones; equations on `later` ones are out."""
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
        pairs = [line_of(each.expr, rates, index) for index, each in enumerate(used)]
        line = eliminate([line for line, _ in pairs], rates, dotted(name, order), self._samples)
        if line is None:
            return None
        return RateSolution(
            value_of(line, dotted(name, order), [rest for _, rest in pairs]),
            [used[i] for i in sorted(line.uses)],
        )


def _variables(expr: Expr) -> set[str]:
    return {base for base, order in map(undotted, expr.symbols) if order}


def _projections(vector: Vec) -> list[list[Expr]]:
    frames = dict.fromkeys(frame for u, _ in vector for frame in u.holders())
    return [vector.components(frame) for frame in list(frames)[:8]] or [[]]


def geared(model: Model, defined: Mapping[str, Expr]) -> dict[str, Expr]:
    """The variables that are in constant ratios to others, or constant."""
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
