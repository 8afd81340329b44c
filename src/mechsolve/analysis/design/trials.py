"""Literal roots and their conditions, tried on designs drawn around the file's."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import ExprEvaluator, undotted
from mechsolve.algebra.expr import Expr, symbol
from mechsolve.algebra.functions import expand
from mechsolve.algebra.trig import primitive
from mechsolve.analysis.design.literal_relations import LiteralRelations
from mechsolve.analysis.design.question import Question
from mechsolve.analysis.design.root_candidates import Candidate
from mechsolve.analysis.design.substitution import Gaps, Substitution
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.numeric.codegen.program import ON_ARRAYS
from mechsolve.numeric.state import Array
from mechsolve.symbolic.solving.evident_signs import Proviso
from mechsolve.symbolic.solving.one_unknown import LiteralRoot, with_values
from mechsolve.tolerances import ACCUMULATED_ROUNDING, NEGLIGIBLE

_DESIGNS = 300
_COSTLY_DESIGNS = (
    7  # given to the numeric solver where each one has to be assembled, or searched over a range
)
_WIDE_DRAWS = 4000
_SHORT = 6  # names and numbers, in a condition
_NEAR = 3  # designs within a few percent of the file's


def _call(function: str, *arguments: Any) -> Any:
    if function in ("asin", "acos"):
        # On the edge of the domain, which side a value falls is only rounding.
        (value,) = arguments
        return ON_ARRAYS[function](
            np.where(abs(abs(value) - 1) < ACCUMULATED_ROUNDING, np.sign(value), value)
        )
    return ON_ARRAYS[function](*arguments)


class Trials:
    """Seeded designs: the file's first, then a few `near` it, then some several times off.

    They differ by every parameter, input and rate that the literal relations name.
    """

    def __init__(self, question: Question, literal: LiteralRelations) -> None:
        self._question, self._signs, self._measures = question, literal.signs, literal.measures
        problem, parameters = question.problem, question.problem.model.parameters
        drivers, inputs = problem.solver.assembly.drivers, {*problem.inputs, "t"}
        names = set().union(*(expr.symbols for expr in literal.exprs))
        if any(undotted(name)[0] in problem.model.moving - inputs for name in names):
            names |= {
                *drivers,
                *(n for e in problem.solver.system.defined.values() for n in e.symbols),
            }
        names = parameters.sources(names) | {n for n in names if undotted(n)[0] in inputs}
        moved = sorted(names - literal.pinned.keys() - {each.name for each in question.ranges})
        costly = question.is_nested or not set(drivers).isdisjoint(
            {*moved, *question.unknowns} - inputs
        )
        self.count, self._literal = _DESIGNS if moved else 1, literal
        self.affordable = _COSTLY_DESIGNS if costly else _DESIGNS
        self.near = np.arange(self.count) <= _NEAR
        reach = np.where(self.near, 0.03, math.log(4)) * (np.arange(self.count) > 0)
        random, self._rows = np.random.default_rng(11), {}
        for name in moved:
            value, change = question.state.get(name, 0.0), reach * random.uniform(-1, 1, self.count)
            if (
                name in question.unvalued
                and name not in drivers
                and question.dimension(name) != ANGLE
            ):
                # A stand-in may be far from the scale that the given values set.
                change[self.count // 3 :] *= 6
            shifts = question.dimension(name) == ANGLE or not (value or name in parameters.written)
            scale = 1.0 if name in parameters.written else problem.solver.pace(undotted(name)[0])
            self._rows[name] = (
                value + change * min(scale, 1.0) if shifts else value * np.exp(change)
            )
            if undotted(name)[1]:
                self._rows[name] *= np.where(self.near, 1, random.choice([-1, 1], self.count))
        self._substitution = Substitution(question, moved)
        self._named = dict(self._rows)

    def _name(self, name: str) -> Any:
        question = self._question
        if name not in self._named:
            derived = question.problem.model.parameters.derived | self._measures
            if name in derived:
                self._named[name] = self(derived[name])
            elif name == "pi" or name in question.problem.values:
                self._named[name] = np.float64(question.problem.values.get(name, math.pi))
            else:
                # A dependent variable is only solved for on the designs that can be afforded.
                rows = {n: values[: self.affordable] for n, values in self._rows.items()}
                rows = rows or {question.unknowns[0]: np.array([question.sought[0].low])}
                found = self._substitution.table([t.Name(name)], rows)[0][0]
                self._named[name] = np.append(found, np.full(self.count - len(found), np.nan))
        return self._named[name]

    def __call__(self, expr: Expr, unknowns: dict[str, Array] | None = None) -> Array:
        """A formula on each design, NaN where it has no value."""
        given = unknowns or {}
        fold: ExprEvaluator[Any] = ExprEvaluator(
            lambda name: given[name] if name in given else self._name(name), np.float64, _call
        )
        with np.errstate(all="ignore"):
            values = np.broadcast_to(fold(expr), self.count)
        return np.where(np.isfinite(values), values, np.nan)

    def values(self, root: LiteralRoot) -> dict[str, Array]:
        return {name: self(expr) for name, expr in root.values.items()}

    def holds(self, condition: Proviso, unknowns: dict[str, Array] | None = None) -> Array:
        """The designs that meet a condition, to within rounding."""
        value = self(condition.expr, unknowns)
        slack = NEGLIGIBLE * sum(np.abs(self(Expr({m: c}), unknowns)) for m, c in condition.expr)
        if condition.sign in ("=", "!="):
            return np.asarray(
                np.abs(value) > slack if condition.sign == "!=" else np.abs(value) <= slack
            )
        return np.asarray(value > slack if condition.sign == ">" else value >= -slack)

    def regime(self, root: LiteralRoot) -> list[Proviso]:
        """The signs that the formulas of friction take for granted, at a root.

        A long one is left out unless it rules out a design that no shorter one does.
        """
        found = []
        for each in self._literal.regime:
            with attempt(20_000, "a condition of friction at a root", may_divide=True):
                found.append(each._replace(expr=with_values(each.expr, root.values)))
        kept, left = [], np.all([np.isfinite(v) for v in self.values(root).values()], axis=0)
        for each in sorted(self.telling(found), key=lambda condition: condition.expr.size):
            met = self.holds(each)
            if each.expr.size <= _SHORT or (left & ~met).any():
                kept.append(each)
                left &= met | (not met[0])
        return kept

    def is_beaten(self, candidate: Candidate, unknowns: dict[str, Array]) -> Array:
        """The designs where a `max(…)` or a `min(…)` is not the value that was taken for it."""
        beaten = np.zeros(self.count, dtype=bool)
        for call, chosen in candidate.chosen:
            low, high = np.sort([self(end, unknowns) for end in self._literal.ends], axis=0)
            way, best = 1 if call.function == "max" else -1, np.full(self.count, np.nan)
            for peak in self._literal.peaks[0][call]:
                offset = self(peak.place, unknowns) - low + NEGLIGIBLE
                offset = offset % np.abs(self(peak.period, unknowns)) if peak.period else offset
                inside = (offset >= 0) & (offset <= high - low + 2 * NEGLIGIBLE)
                best = np.fmax(best, np.where(inside, way * self(peak.value, unknowns), np.nan))
            gap = way * self(chosen.value, unknowns) - best
            beaten |= ~(np.abs(gap) <= NEGLIGIBLE * np.abs(best))
        return beaten

    def gaps(self, unknowns: dict[str, Array], designs: Array) -> Gaps:
        """The relations for these values of the unknowns, each on the design of that index."""
        return self._substitution.gaps(unknowns | {n: v[designs] for n, v in self._rows.items()})

    def telling(self, conditions: Iterable[Proviso]) -> list[Proviso]:
        """The conditions in their plainest form, without repeats and without the evident ones."""
        found: dict[tuple[Expr, str], Proviso] = {}
        for expr, sign in conditions:
            with attempt(20_000, "shortening a condition", may_divide=True):
                expr = self._signs.essential(expr)
            evident = self._signs(expr)
            always = evident > 0 or (evident and sign == "!=")
            if not (always or (sign == ">=" and self._is_never_negative(expr))):
                way = sign if sign in ("=", "!=") else "up" if expr.leading() > 0 else "down"
                found.setdefault((primitive(expr), way), Proviso(expr, sign))
        for expr, way in [
            key for key in found if key[1] in ("up", "down") and (key[0], "!=") in found
        ]:
            found[expr, way] = found[expr, way]._replace(sign=">")
            found.pop((expr, "!="), None)
        ordered = [each for each in found.values() if each.sign in (">", ">=")]
        implied = [a for a in ordered for b in ordered if self._signs(expand(a.expr - b.expr)) > 0]
        return [each for each in found.values() if each not in implied]

    def _is_never_negative(self, expr: Expr) -> bool:
        """Whether it stays positive or zero, as a squared distance does, on widely drawn values."""
        random = np.random.default_rng(12)

        def drawn(name: str) -> Any:
            sign = self._signs(symbol(name)) or random.choice([-1, 1], _WIDE_DRAWS)
            return (
                math.pi
                if name == "pi"
                else sign
                * np.exp(
                    random.normal(size=_WIDE_DRAWS) * random.choice([0.3, 1.5, 6.0], _WIDE_DRAWS)
                )
            )

        with np.errstate(all="ignore"):
            values = ExprEvaluator(drawn, np.float64, _call)(expr)
        return not np.any(values < 0) and bool(np.isfinite(values).any())

    def separating(
        self,
        conditions: Sequence[Proviso],
        kept: Array,
        excluded: Array,
        unknowns: dict[str, Array] | None = None,
    ) -> tuple[list[Proviso], Array]:
        """A few conditions that the designs `kept` all meet and that rule out those `excluded`.

        They are picked greedily, shortest first among equals. Also gives the designs still left.
        """
        usable = {c: met for c in conditions if (met := self.holds(c, unknowns))[kept].all()}
        chosen = []
        while excluded.any() and usable:
            best = min(usable, key=lambda c: ((usable[c] & excluded).sum(), c.expr.size))
            if usable[best][excluded].all():
                break
            chosen.append(best)
            excluded = excluded & usable.pop(best)
        return chosen, excluded
