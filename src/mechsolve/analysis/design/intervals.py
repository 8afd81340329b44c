"""The intervals over which inequalities in one unknown hold, as numbers and as formulas."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.expr import ZERO, all_atoms, from_atom
from mechsolve.analysis.design.equation_solutions import first_design, is_close, shifted
from mechsolve.analysis.design.literal_relations import LiteralRelations
from mechsolve.analysis.design.question import Question, range_calls
from mechsolve.analysis.design.root_candidates import Candidate
from mechsolve.analysis.design.root_search import (
    AlwaysTrueError,
    no_solution,
    roots_on,
    search_grid,
    span,
)
from mechsolve.analysis.design.substitution import Substitution
from mechsolve.analysis.design.trials import Trials
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import listening, note
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.numeric.state import Array
from mechsolve.problem.ranges import Range
from mechsolve.problem.values import held
from mechsolve.symbolic.solving.evident_signs import Proviso, factors_of
from mechsolve.symbolic.solving.one_unknown import with_values
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE, ROUNDING

_MOST_CASES = 4
_MOST_TURNS = 3  # over which the ends of intervals get formulas

Layout = tuple[tuple[int, int], ...]  # the ends of each interval by index; -1 is that of the range


class IntervalEnd(NamedTuple):
    """One end of an interval. It is infinite if there is none, and None for want of values."""

    value: float | None
    candidate: Candidate | None = None
    is_strict: bool = False
    is_edge: bool = False  # of the range, and not of the inequalities


@dataclass
class IntervalCase:
    """The intervals, in increasing order, for the designs that meet some conditions."""

    intervals: list[tuple[IntervalEnd, IntervalEnd]]
    conditions: list[Proviso] = field(default_factory=list)
    remarks: list[Words] = field(default_factory=list)


class InequalitySolver:
    """The sign of each side's difference only changes at its zeros, its poles and its jumps.

    Those places are found by algebra and by a numeric search, and the numeric solver tells on
    which side of each the inequalities hold.
    """

    def __init__(self, question: Question, literal: LiteralRelations) -> None:
        self._question, self._literal = question, literal
        self._trials, self._substitution = Trials(question, literal), Substitution(question)
        name, *limits = question.sought[0]
        self._name, (low, high) = name, sorted(limits)
        self._is_endless = question.is_endless(name)
        if question.is_slide(name):
            far = 4 * question.problem.solver.pace(name)
            low, high = question.problem.solver.reach(name, low - far, high + far)
        self._sought = Range(name, low, high)
        self._wraps = name not in question.bounded and self._substitution.repeats(self._sought)
        if self._wraps and name in question.problem.inputs:
            _, low, high = self._sought = self._substitution.plain_turn(self._sought)
        self._complete = literal.stated is not None
        self.places = list(self._critical())
        self._edges = low, high
        values = [first_design(each, self._trials)[name] for each in self.places]
        if self._is_endless:
            sized = question.is_size(name)
            self._edges = (
                0.0 if sized and low > 0 else -math.inf,
                0.0 if sized and high < 0 else math.inf,
            )
            wider = [v * k for v in values if self._edges[0] < v < self._edges[1] for k in (0.5, 2)]
            self._sought = Range(name, min([low, *wider]), max([high, *wider]))
        elif question.is_slide(name):
            wider = [v + k * abs(v) for v in values if math.isfinite(v) for k in (-1, 1)]
            self._edges = question.problem.solver.reach(
                name, min([low, *wider]), max([high, *wider])
            )
            self._sought = Range(name, *self._edges)

    def _critical(self) -> Iterator[Candidate]:
        """The formulas of the places where an inequality may start or cease to hold."""
        literal, trials, name = self._literal, self._trials, self._name
        _, low, high = self._sought
        seen = set()
        for left, right in (pair for pairs in (literal.stated or {}).values() for pair in pairs):
            for equation in [(left, right), *((e, ZERO) for e in literal.breaks(left - right))]:
                routes = literal.routes([equation])
                route = min(
                    routes,
                    default=None,
                    key=lambda r: (not r.complete, sum(c.root.values[name].size for c in r.found)),
                )
                self._complete &= route is not None and route.complete
                for candidate in route.found if route else ():
                    copies = [candidate]
                    if name in candidate.root.periods:
                        design = int(np.isfinite(trials(candidate.root.values[name])).argmax())
                        self._complete &= high - low <= _MOST_TURNS * math.tau
                        targets = np.linspace(low - math.tau * self._wraps, high, 8 * _MOST_TURNS)
                        copies = [
                            shifted(candidate, trials, {name: x}, design) for x in targets.tolist()
                        ]
                    for each in copies:
                        if (value := each.root.values[name]) not in seen:
                            seen.add(value)
                            yield each

    def _met(self, x: Array) -> Array:
        return self._substitution.gaps({self._name: x}).met()

    def _searched(self) -> list[tuple[float, float]]:
        """The intervals for the file's values, from the truth on a grid that holds each root."""
        question, (name, low, high) = self._question, self._sought
        roots = [first_design(each, self._trials)[name] for each in self.places]
        grid, scanned = search_grid(question, self._sought), [low, high]
        for number, sides in enumerate(question.sides):
            with suppress(AlwaysTrueError), held(question.problem):
                if range_calls(sides):
                    # Each place costs a search: those that bracket the roots serve as the grid.
                    samples = (nested := self._substitution.nested(number)).samples(grid)
                    scanned += [x for x, _ in samples]
                    roots = [*nested.roots(samples), *roots]
                else:
                    roots = [*roots_on(question, sides, self._sought), *roots]
        marks: list[float] = []
        for root in roots:
            if low <= root <= high and not any(
                is_close(question, {name: m}, {name: root}) for m in marks
            ):
                marks.append(root)
        grid = np.array(
            [
                x
                for x in (scanned if question.is_nested else grid.tolist())
                if not any(is_close(question, {name: m}, {name: x}) for m in marks)
            ]
        )
        grid = np.unique([*grid, *marks, *((a + b) / 2 for a, b in pairwise(sorted(marks)))])
        met = self._met(grid)
        found = [float(grid[0])] if met[0] else []
        for index in np.flatnonzero(met[:-1] != met[1:]):
            pair = grid[index : index + 2].tolist()
            inside, outside = pair if met[index] else pair[::-1]
            marked = [each for each in (inside, outside) if each in marks]
            found.append(marked[0] if marked else self._bisected(inside, outside))
        found += [float(grid[-1])] if met[-1] else []
        intervals = list(zip(found[::2], found[1::2], strict=True))
        if self._wraps and len(intervals) > 1 and met[0] and met[-1]:
            return [(intervals[-1][0] - math.tau, intervals[0][1]), *intervals[1:-1]]
        return intervals

    def _bisected(self, inside: float, outside: float) -> float:
        """Where the inequalities cease to hold at a jump, or at a limit of the mechanism."""
        digits = HALF_DIGITS / 20 if self._question.is_nested else ROUNDING
        # A rate has its jump at zero, which halving would only come near.
        nearly_zero = NEGLIGIBLE * abs(outside - inside)
        for _ in range(44):
            if abs(outside - inside) <= digits * abs(inside):
                break
            middle = (inside + outside) / 2
            inside, outside = (
                (middle, outside) if self._met(np.array([middle]))[0] else (inside, middle)
            )
        return inside if abs(inside) > nearly_zero else 0.0

    def _layouts(self) -> list[Layout | None]:
        """On each design, which formulas bound the intervals; None if it can't be told."""
        trials, name, (first, last) = self._trials, self._name, self._edges
        table = np.full((len(self.places), trials.count), np.nan)
        for row, each in zip(table, self.places, strict=True):
            values = trials.values(each.root)
            row[:] = np.where(trials.is_beaten(each, values), np.nan, values[name])
        orders, probes = [], []
        for column in table.T.tolist():
            order: list[int] = []
            for index in sorted(
                (i for i, v in enumerate(column) if first < v < last), key=column.__getitem__
            ):
                if not order or column[index] - column[order[-1]] > NEGLIGIBLE * abs(column[index]):
                    order.append(index)
            inner = [column[index] for index in order]
            far = 2 * max(map(abs, inner), default=0.0) or abs(self._question.state[name]) or 1.0
            bounds = [
                first if math.isfinite(first) else -far,
                *inner,
                last if math.isfinite(last) else far,
            ]
            orders.append([-1, *order, -1])
            probes.append([(a + b) / 2 for a, b in pairwise(bounds)])
        # Each order of the places is tried once before any is tried twice.
        regimes = [trials.holds(c) for each in self.places for c in trials.regime(each.root)]
        kinds = [(order, [met[design] for met in regimes]) for design, order in enumerate(orders)]
        ranks = [kinds[:design].count(kind) for design, kind in enumerate(kinds)]
        tried = sorted(np.argsort(ranks, kind="stable")[: trials.affordable].tolist())
        designs = np.repeat(tried, [len(probes[design]) for design in tried])
        gaps = trials.gaps({name: np.concatenate([probes[design] for design in tried])}, designs)
        truth, known = gaps.met(), gaps.known()
        layouts: list[Layout | None] = []
        for design, order in enumerate(orders):
            if not known[designs == design].any():
                same_order = kinds.index(kinds[design])
                layouts.append(
                    layouts[same_order] if same_order < design and design not in tried else None
                )
                continue
            intervals: list[tuple[int, int]] = []
            for (low, high), met in zip(pairwise(order), truth[designs == design], strict=True):
                if met:
                    joins = bool(intervals) and intervals[-1][1] == low
                    intervals.append((intervals.pop()[0] if joins else low, high))
            if self._wraps and len(intervals) > 1 and intervals[0][0] == intervals[-1][1] == -1:
                before = np.abs(table[:, design] + math.tau - table[intervals[-1][0], design])
                intervals = [(int(np.nanargmin(before)), intervals[0][1]), *intervals[1:-1]]
            layouts.append(tuple(intervals))
        return layouts

    def _limit(self, value: float, is_upper: bool) -> IntervalEnd:
        """A numeric end, with its formula."""
        question, name = self._question, self._name
        matching = [
            c
            for c in self.places
            if is_close(question, {name: value}, first_design(c, self._trials))
        ]
        if not matching and value == self._sought[1 + is_upper]:
            return IntervalEnd(self._edges[is_upper] if self._complete else value, is_edge=True)
        candidate = min(matching, key=lambda each: each.root.values[name].size, default=None)
        return IntervalEnd(value, candidate, not self._met(np.array([value]))[0])

    def _conditions(self, case: IntervalCase, layout: Layout, layouts: list[Layout | None]) -> None:
        """Give a case what its formulas need, and what tells it from the other cases."""
        trials, signs, name = self._trials, self._literal.signs, self._name
        used = [end.candidate for pair in case.intervals for end in pair if end.candidate]
        same = np.array([each == layout for each in layouts])
        other = np.array([each is not None for each in layouts]) & ~same
        needed = [c for each in used for c in signs.domain(each.root.values[name])]
        # A divisor that changes sign turns an inequality round.
        sided = [
            Proviso(c.expr * way, ">")
            for c in needed
            for way in (1, -1)
            if c.sign == "!=" and trials.holds(Proviso(c.expr * way, ">"))[same].all()
        ]
        for each in used:
            guards = (g for g in each.root.guards if each.chosen or g.sign == "=")
            needed += [g._replace(expr=with_values(g.expr, each.root.values)) for g in guards]
            needed += trials.regime(each.root)
        case.conditions = [
            each for each in trials.telling([*sided, *needed]) if trials.holds(each)[same].all()
        ]
        for condition in case.conditions:
            other &= trials.holds(condition)
        if other.any():
            more, other = trials.separating(self._switches(), same, other)
            case.conditions = trials.telling([*case.conditions, *more])
        if other.any():
            case.remarks.append(Message("for some other values, the intervals have other ends"))

    def _switches(self) -> list[Proviso]:
        """The signs that decide the order of the critical places, and whether they are real."""
        name, signs = self._name, self._literal.signs
        values = [each.root.values[name] for each in self.places][:8]
        exprs = [c.expr for value in values for c in signs.domain(value)]
        exprs += [c.expr for each in self.places[:8] for c in self._trials.regime(each.root)]
        exprs += [*values, *(a - b for a, b in combinations(values, 2))]
        exprs += [from_atom(a) for e in self._literal.exprs for a in all_atoms(e) if a.size <= 6]
        exprs += [
            factor for each in exprs if each and each.size < 40 for factor in factors_of(each)
        ]
        hidden = {name, *(each.name for each in self._question.ranges)}
        usable = [
            each
            for each in dict.fromkeys(exprs)
            if each.size < 40
            and each.symbols.isdisjoint(hidden)
            and not any(n[0] == "~" and n not in self._literal.measures for n in each.symbols)
        ]
        return self._trials.telling(Proviso(e * way, ">") for e in usable for way in (1, -1))

    def _case(self, layout: Layout, design: int) -> IntervalCase:
        """The intervals of a layout, with the numbers that need no stand-in."""
        question, trials, name = self._question, self._trials, self._name

        def limit(index: int, is_upper: bool) -> IntervalEnd:
            if index < 0:
                return IntervalEnd(self._edges[is_upper], is_edge=True)
            expr = self.places[index].root.values[name]
            value = trials(expr)[design : design + 1]
            is_strict = not trials.gaps({name: value}, np.array([design])).met()[0]
            known = expr.symbols <= {"pi", *question.problem.model.parameters.written}
            number = (
                float(trials(expr)[0]) if known and not question.lacking(expr.symbols) else None
            )
            return IntervalEnd(number, self.places[index], is_strict)

        return IntervalCase([(limit(low, False), limit(high, True)) for low, high in layout])

    def cases(self) -> list[IntervalCase]:
        """One case for the file's values; with parameters left empty, each that was met."""
        question, (name, low, high) = self._question, self._sought
        layouts: list[Layout | None] = (
            self._layouts() if self.places or question.missing else [None]
        )
        if question.missing:
            return self._in_letters(layouts)
        where = span(low, high, question.dimension(name))
        if not (found := self._searched()):
            raise no_solution(question, where)
        case = IntervalCase([(self._limit(a, False), self._limit(b, True)) for a, b in found])
        is_sure = self._is_endless and self._complete and self._literal.is_one_regime
        if name not in question.bounded and not is_sure:
            note(Message("searched {span}; `--between` changes that", span=where))
        if layouts[0] is not None and any(end.candidate for pair in case.intervals for end in pair):
            self._conditions(case, layouts[0], layouts)
        return [case]

    def _in_letters(self, layouts: list[Layout | None]) -> list[IntervalCase]:
        question = self._question
        with listening(lambda _: None):
            searched = [
                self._limit(x, up)
                for pair in self._searched()
                for x, up in zip(pair, (False, True), strict=True)
            ]
        if not self._complete or not all(end.candidate or end.is_edge for end in searched):
            raise MissingValueError(sorted(question.missing))
        met = [layout for layout in dict.fromkeys(layouts) if layout]
        if not met:
            raise NoAnswerError(
                Message(
                    "no solution for {names}, unless the parameters have special values",
                    names=self._name,
                )
            )
        if len(met) > _MOST_CASES:
            note(Message("only the commonest cases are given"))
        cases = []
        for layout in sorted(met, key=layouts.count, reverse=True)[:_MOST_CASES]:
            cases.append(self._case(layout, layouts.index(layout)))
            self._conditions(cases[-1], layout, layouts)
        return cases
