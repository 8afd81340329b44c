"""The solutions of equations: numeric roots with their formulas, or formulas alone."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from mechsolve.algebra.expr import PI, Expr
from mechsolve.analysis.design.literal_relations import LiteralRelations
from mechsolve.analysis.design.question import Question
from mechsolve.analysis.design.root_candidates import Candidate, Candidates
from mechsolve.analysis.design.root_search import (
    AlwaysTrueError,
    no_solution,
    roots_on,
    span,
    system_roots,
    unsettled,
)
from mechsolve.analysis.design.substitution import Substitution
from mechsolve.analysis.design.trials import Trials
from mechsolve.analysis.sweeps.default_range import whole_range
from mechsolve.dimensions import ANGLE, MASS
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import listening, note
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.problem.ranges import Range
from mechsolve.problem.values import shown
from mechsolve.symbolic.solving.evident_signs import Proviso
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE

Numbers = dict[str, float]


@dataclass
class Solution:
    """One value of each unknown, as numbers, as formulas or as both."""

    numbers: Numbers
    candidate: Candidate | None = None
    conditions: list[Proviso] = field(default_factory=list)
    remarks: list[Words] = field(default_factory=list)
    passed: int = 0  # designs on which the formulas meet the equations
    failed: int = 0


def shifted(candidate: Candidate, trials: Trials, target: Numbers, design: int = 0) -> Candidate:
    """The same root, moved by whole periods to where it is nearest to `target`."""
    values = dict(candidate.root.values)
    for name, period in candidate.root.periods.items():
        if name in values:
            count = (target[name] - trials(values[name])[design]) / trials(period)[design]
            values[name] += period * (round(count) if math.isfinite(count) else 0)
    return replace(candidate, root=replace(candidate.root, values=values))


def is_close(question: Question, first: Numbers, second: Numbers) -> bool:
    """Whether two sets of values are one root, which has half its digits if it is double."""
    for name, low, high in question.sought:
        floor = 0.0 if question.is_size(name) else min(abs(high - low), 1.0)
        if not abs(first[name] - second[name]) <= HALF_DIGITS * (abs(first[name]) + floor):
            return False
    return True


def first_design(candidate: Candidate, trials: Trials) -> Numbers:
    """The numbers of a root for the file's values."""
    return {name: float(v[0]) + 0.0 for name, v in trials.values(candidate.root).items()}


def _is_inside(sought: Range, value: float) -> bool:
    low, high = sorted(sought[1:])
    slack = NEGLIGIBLE * min(high - low, abs(value) + 1)
    return low - slack <= value <= high + slack


class EquationSolver:
    """Finds the roots twice, by a numeric search and by algebra, and holds each to the other."""

    def __init__(self, question: Question, literal: LiteralRelations) -> None:
        self._question, self._literal = question, literal
        self._trials, self._sought = Trials(question, literal), question.sought
        self._routes = literal.routes(literal.equations)
        self.left_out: list[Candidate] = []  # literal roots that are no solutions

    def solutions(self) -> list[Solution]:
        """Every solution found, in increasing order. Raises the reason if there is none."""
        question = self._question
        is_loose = any(each.is_loose and not each.found for each in self._routes)
        if is_loose and (len(question.sought) > 1 or question.missing):
            raise NoAnswerError(unsettled(question))
        return self._in_letters() if question.missing else self._in_numbers()

    def _searched(self) -> list[Numbers]:
        """The numeric roots that meet the inequalities too."""
        question = self._question
        equations = [[r.left, r.right] for r in question.scalar_relations if r.sign == "="]
        name, over_range = question.unknowns[0], question.varied and not question.is_nested
        if len(equations) > 1 or len(question.sought) > 1 or over_range:
            roots = [
                dict(zip(question.unknowns, r.tolist(), strict=True))
                for r in system_roots(question)
            ]
        else:
            roots = [{name: value} for value in self._along(equations[0])]
        if not roots or len(equations) == len(question.scalar_relations):
            return roots
        return [root for root, met in zip(roots, self._meet(roots), strict=True) if met]

    def _meet(self, roots: Sequence[Numbers]) -> list[bool]:
        rows = {name: np.array([root[name] for root in roots]) for name in roots[0]}
        return list(Substitution(self._question).gaps(rows).met())

    def _along(self, sides: list[t.Tree]) -> list[float]:
        question, (sought,) = self._question, self._sought
        name, is_free = sought.name, sought.name not in question.bounded
        whole_turn = is_free and question.dimension(name) == ANGLE and not question.varied
        # Without friction the turn runs from `start`: programs rely on those roots.
        is_rough = question.problem.model.has_dry_friction
        if whole_turn and is_rough and name in question.problem.inputs:
            self._sought = [sought := Substitution(question).plain_turn(sought)]
        found = roots_on(question, sides, sought)
        # Both ends of a whole turn are the same solution.
        if whole_turn and found and abs(found[-1] - found[0] - math.tau) < HALF_DIGITS:
            found.pop()
        if not found and is_free and name in question.problem.inputs:
            whole = whole_range(question.problem, name)
            if whole.high - whole.low > 1.1 * abs(sought.high - sought.low):
                self._sought, found = [whole], roots_on(question, sides, whole)
        return found

    def _tested(self, candidate: Candidate, numbers: Numbers) -> Solution:
        """A root with its conditions, put back in the equations on each design that meets them."""
        trials, root = self._trials, candidate.root
        domain = (c for expr in root.values.values() for c in self._literal.signs.domain(expr))
        conditions = trials.telling([*domain, *root.guards])
        values = trials.values(root)
        due = np.all([np.isfinite(each) for each in values.values()], axis=0)
        for condition in conditions:
            due &= trials.holds(condition, values)
        for name, low, high in self._question.sought:
            if self._question.is_size(name) and not numbers.get(name, low) * low < 0:
                due &= values[name] * low > 0
            elif name in self._question.bounded and not numbers:
                due &= (values[name] >= min(low, high)) & (values[name] <= max(low, high))
        passed, failed = np.zeros((2, trials.count), dtype=bool)
        beaten = due & trials.is_beaten(candidate, values)
        if len(tried := np.flatnonzero(due & ~beaten)[: trials.affordable]):
            gaps = trials.gaps({name: each[tried] for name, each in values.items()}, tried)
            passed[tried], failed[tried] = gaps.met(), gaps.known() & ~gaps.met()
        kept = due & ~beaten & ~failed if candidate.chosen else passed
        failed |= beaten
        for each in trials.regime(root) if passed.any() else ():
            if (met := trials.holds(each, values))[passed].all():
                conditions, failed = trials.telling([*conditions, each]), failed & met
        found = Solution(numbers, candidate, conditions, [], int(passed.sum()), int(failed.sum()))
        if passed.any() and failed.any():
            wanted = [
                Proviso(a - b, r.sign)
                for r, pairs in (self._literal.stated or {}).items()
                if r.sign != "="
                for a, b in pairs
                if not self._question.is_nested
            ]
            hints = trials.telling([*candidate.hints, *wanted])
            more, failed = trials.separating(hints, kept, failed, values)
            conditions += more
        if numbers and trials.count > 1 and not passed[1:].any() and passed[0] | failed.any():
            found.remarks.append(Message("for the file's values of the parameters"))
        elif failed.any():
            found.remarks.append(Message("for some other values, this is not the root to take"))
        return found

    def _matched(self, numbers: Numbers) -> Solution:
        """A numeric root with the shortest formulas that give it, and give it nearby too."""
        options = []
        for candidate in (each for route in self._routes for each in route.found):
            moved = shifted(candidate, self._trials, numbers)
            values = first_design(moved, self._trials)
            at_root = self._trials.values(moved.root)
            # One value may come from several cases, of which only one has it in its domain.
            cases = (g for g in moved.root.guards if g.expr.symbols & at_root.keys())
            if is_close(self._question, numbers, values) and all(
                self._trials.holds(each, at_root)[0] for each in cases if each.sign == ">="
            ):
                options.append(moved)
        tested: list[Solution] = []
        for each in sorted(options, key=lambda option: option.root.size):
            tested.append(self._tested(each, numbers))
            if not tested[-1].remarks:
                return tested[-1]
        return tested[0] if tested else Solution(numbers)

    def _unseen(self, known: list[Numbers]) -> Iterator[Numbers]:
        """The literal roots that the search did not find, though they meet the equations."""
        middle = {name: (low + high) / 2 for name, low, high in self._sought}
        for candidate in (each for route in self._routes for each in route.found):
            candidate = shifted(candidate, self._trials, middle)
            values = first_design(candidate, self._trials)
            seen = any(
                is_close(
                    self._question,
                    other,
                    first_design(shifted(candidate, self._trials, other), self._trials),
                )
                for other in known
            )
            if seen or not all(map(math.isfinite, values.values())):
                continue
            if not self._is_design(values) or not self._meet([values])[0]:
                self.left_out.append(candidate)
                continue
            known = [*known, values]
            yield values

    def _is_design(self, values: Numbers) -> bool:
        """No size is zero, no mass negative, and no size that a loop closes on changes sign."""
        question, drivers = self._question, self._question.problem.solver.assembly.drivers
        return all(
            values[name] * low > 0
            or not question.is_size(name)
            or not (name in drivers or question.dimension(name) == MASS or question.is_nested)
            for name, low, _ in self._sought
        )

    def _in_numbers(self) -> list[Solution]:
        question, roots = self._question, self._searched()
        outside = []
        for values in list(self._unseen(roots)):
            if all(_is_inside(each, values[each.name]) for each in self._sought):
                roots.append(values)
            elif all(
                _is_inside(r, values[r.name]) for r in self._sought if r.name in question.bounded
            ):
                outside.append(values)
        where = joined(", ", (self._span(each) for each in self._sought))
        # Where algebra has given every root, the range only matters to an angle or a stroke.
        name = question.unknowns[0]
        endless = any(each.complete for each in self._routes) and question.is_endless(name)
        endless &= self._literal.is_one_regime
        if not roots and not outside:
            if len(self._sought) == 1:
                raise no_solution(question, where)
            raise NoAnswerError(Message("no solution was found with {span}", span=where))
        if not roots:
            note(Message("there is no solution {span}, so those outside are given", span=where))
            roots, outside = outside, []
        elif len(self._sought) == 1 and not question.bounded and (outside or not endless):
            note(Message("searched {span}; `--between` changes that", span=where))
        elif len(self._sought) > 1 and not any(each.complete for each in self._routes):
            note(
                Message(
                    "searched from a few starts, with {span}: a solution may be missing", span=where
                )
            )
        for values in outside:
            listed = (f"{n} = {shown(v, question.dimension(n))}" for n, v in values.items())
            note(Message("outside that range, {values} is a root too", values=", ".join(listed)))
        return [
            self._matched(each)
            for each in sorted(roots, key=lambda r: [r[n] for n in question.unknowns])
        ]

    def _span(self, sought: Range) -> Words:
        low, high = sorted((sought.low, sought.high))
        words = span(low, high, self._question.dimension(sought.name))
        return words if len(self._sought) == 1 else joined(" ", [sought.name, words])

    def _branches(self, route: Candidates) -> tuple[list[Solution], list[Candidate]]:
        """The roots of a route that are solutions for some values, and the others."""
        question, trials = self._question, self._trials
        kept: dict[tuple[Expr, ...], Solution] = {}
        dropped = []
        for candidate in route.found:
            if question.bounded & candidate.root.periods.keys():
                real = np.all(
                    [np.isfinite(v) for v in trials.values(candidate.root).values()], axis=0
                )
                middle = {name: (low + high) / 2 for name, low, high in self._sought}
                candidate = shifted(candidate, trials, middle, int(real.argmax()))
            found, values = self._tested(candidate, {}), candidate.root.values
            signs = self._literal.signs
            absurd = any(
                signs(c.expr) < 0 or (not c.expr and c.sign != ">=") for c in found.conditions
            ) or any(
                question.is_size(name) and (not values[name] or signs(values[name]) * low < 0)
                for name, low, _ in self._sought
            )
            if not found.passed and (found.failed or absurd or question.bounded):
                dropped.append(candidate)
                continue
            if not found.passed:
                found.remarks.append(
                    Message("not tested: no values that were tried meet its conditions")
                )
            key = tuple(values[name] for name in question.unknowns)
            if key not in kept or (found.passed and not kept[key].passed):
                kept[key] = found
        return list(kept.values()), dropped

    def _in_letters(self) -> list[Solution]:
        """Every branch, with the numbers of those that need no stand-in."""
        question, trials = self._question, self._trials
        options = [(route, *self._branches(route)) for route in self._routes]
        options = [each for each in options if each[1] or each[0].complete]
        if not options:
            raise MissingValueError(sorted(question.missing))
        route, found, self.left_out = min(
            options,
            key=lambda o: (
                not o[0].complete,
                not o[1],
                sum(s.candidate.root.size + 20 * len(s.remarks) for s in o[1] if s.candidate),
            ),
        )
        if not found:
            found = self._of_other_sign()
        roots: list[Numbers] = []
        with listening(lambda _: None), suppress(AlwaysTrueError):
            roots = self._searched()
        covered = all(
            any(
                s.candidate
                and is_close(
                    question, root, first_design(shifted(s.candidate, trials, root), trials)
                )
                for s in found
            )
            for root in roots
        )
        if not found and not covered:
            raise MissingValueError(sorted(question.missing))
        if not found:
            names = ", ".join(question.unknowns)
            raise NoAnswerError(
                Message(
                    "no solution for {names}, unless the parameters have special values",
                    names=names,
                )
            )
        if not (route.complete and covered):
            note(
                Message(
                    "there may be other solutions, which have no formula: give every parameter a "
                    "value to search for them"
                )
            )
        for each in found:
            self._complete(each)
        return found

    def _of_other_sign(self) -> list[Solution]:
        """With no other, the roots where a parameter that may well be negative is so."""
        found = []
        for candidate in self.left_out:
            values = first_design(candidate, self._trials)
            if not (all(map(math.isfinite, values.values())) and self._is_design(values)):
                continue
            if (each := self._tested(candidate, values)).passed and not each.failed:
                found.append(replace(each, numbers={}))
        self.left_out = [c for c in self.left_out if all(c is not s.candidate for s in found)]
        return found

    def _complete(self, solution: Solution) -> None:
        """Give a branch its periods, and the numbers of the formulas that need no stand-in."""
        assert solution.candidate
        question, root = self._question, solution.candidate.root
        problem, numbers = question.problem, first_design(solution.candidate, self._trials)
        for name in question.unknowns:
            names = root.values[name].symbols
            follows = any(n in problem.model.moving and n not in problem.inputs for n in names)
            if not (question.lacking(names) or follows) and math.isfinite(numbers[name]):
                solution.numbers[name] = numbers[name]
            period = root.periods.get(name)
            if period is not None and period not in (PI * 2, PI * -2):
                step = problem.simplifier.tree(period * (-1 if period.leading() < 0 else 1))
                solution.remarks.append(Message("plus any multiple of {period}", period=step))
