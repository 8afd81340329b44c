"""The `solve` command: the values of parameters, inputs or rates that meet some requirements."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from mechsolve.algebra.expr import ZERO, Expr
from mechsolve.analysis.design.equation_solutions import EquationSolver, Solution
from mechsolve.analysis.design.free_conditions import with_equation_of_motion
from mechsolve.analysis.design.intervals import InequalitySolver, IntervalCase, IntervalEnd
from mechsolve.analysis.design.literal_relations import LiteralRelations
from mechsolve.analysis.design.question import Question, range_calls
from mechsolve.analysis.design.root_candidates import Candidate
from mechsolve.analysis.design.root_search import unsettled
from mechsolve.explain.formula_steps import steps_for
from mechsolve.explain.solution_steps import deduction_steps
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import InputError
from mechsolve.messages.notes import note
from mechsolve.problem.literal_results import mention_unnamed
from mechsolve.results.answer import Answer, Heading, Result, Step
from mechsolve.symbolic.solving.evident_signs import Proviso
from mechsolve.symbolic.solving.one_unknown import balanced


def solved(question: Question) -> Answer:
    """The solutions of the equations, or the intervals where the inequalities hold."""
    question = with_equation_of_motion(question)
    count = sum(each.sign == "=" for each in question.scalar_relations)
    if not count and len(question.sought) > 1:
        raise InputError(Message("inequalities alone are solved for one unknown"), "--for")
    if 0 < count < len(question.sought) and (question.is_nested or not question.varied):
        raise InputError(unsettled(question), "--where")
    literal = LiteralRelations(question)
    if literal.is_void_at_rest:
        question = question.in_motion()
        literal = LiteralRelations(question)
    writer = _SolutionWriter(question, literal)
    if count:
        solver = EquationSolver(question, literal)
        answer = writer.of_solutions(solver.solutions(), solver.left_out)
    else:
        answer = writer.of_cases(InequalitySolver(question, literal).cases())
    formulas = [each.formula for each in answer.results if each.formula is not None]
    mention_unnamed(question.problem, formulas)
    if question.missing and any(each.value is None for each in answer.results):
        lacking = question.lacking({name for each in formulas for name in t.names_in(each)})
        if speeds := sorted(lacking - question.problem.model.parameters.written.keys()):
            note(Message("for a number, give {names} with `--at`", names=", ".join(speeds)))
    return answer


class _SolutionWriter:
    """Turns solutions into results, with their conditions and their working."""

    def __init__(self, question: Question, literal: LiteralRelations) -> None:
        self._question, self._literal = question, literal
        self._told: list[Step] = []

    def _write(self, expr: Expr, in_numbers: bool = False) -> Tree:
        """A measure has the name of what it was set equal to, or with `in_numbers` its value."""
        write, measures = self._question.problem.simplifier.write, self._literal.measures

        def numbered(tree: Tree) -> Tree:
            if isinstance(tree, t.Name) and tree.name in measures:
                return write(measures[tree.name]) if in_numbers else t.Name(tree.name[1:])
            return t.with_children(tree, tuple(map(numbered, t.children(tree))))

        return numbered(write(expr))

    def _condition(self, condition: Proviso) -> Relation:
        large, small = balanced(condition.expr)
        if not large:
            sign = {">=": "<=", ">": "<"}.get(condition.sign, condition.sign)
            return Relation(self._write(small, True), t.ZERO, sign)
        return Relation(self._write(large, True), self._write(small, True), condition.sign)

    def _result(self, name: str, value: float | None, candidate: Candidate | None) -> Result:
        result = Result(t.Name(name), None, value, self._question.dimension(name))
        if candidate:
            result.formula = self._write(expr := candidate.root.values[name], True)
            result.abbreviations = [
                (letter[1:], self._write(measure))
                for letter, measure in self._literal.measures.items()
                if letter in expr.symbols
            ]
        return result

    def _qualify(
        self, result: Result, conditions: Sequence[Proviso], remarks: Sequence[Words]
    ) -> None:
        result.valid_when = list(map(self._condition, conditions))
        result.remark = joined("; ", remarks) if remarks else ""

    def _lines(self, pairs: Sequence[tuple[Expr, Expr]], sign: str = "=") -> tuple[Relation, ...]:
        return tuple(Relation(self._write(a), self._write(b), sign) for a, b in pairs)

    def _statement(self) -> Iterator[Step]:
        """The working of each quantity, then the requirement in the names of the file."""
        question, literal = self._question, self._literal
        sides = [side for each in question.relations for side in (each.left, each.right)]
        inner = [call.arguments[0] for call in range_calls(sides)]
        for tree in inner or [t.Call("vector", tuple(sides))]:
            yield from steps_for(question.problem, tree)
        yield Step(Message("The requirement is:"), tuple(question.relations))
        used = set().union(*(each.symbols for each in literal.exprs))
        pinned = [
            (n, e)
            for n, e in literal.pinned.items()
            if n in question.problem.solver.start or n in question.state
        ]
        if pinned := [(n, e) for n, e in pinned if n not in used]:
            lines = tuple(Relation(t.Name(name), self._write(value)) for name, value in pinned)
            yield Step(Message("In this state:"), lines)
        if not inner:
            lines = tuple(
                line
                for relation, pairs in (literal.stated or {}).items()
                for line in self._lines(pairs, relation.sign)
            )
            if lines and lines != tuple(question.relations):
                yield Step(Message("That is:"), lines)

    def _derivation(self, candidate: Candidate) -> Iterator[Step]:
        varied, literal = self._question.varied, self._literal
        for call, peak in candidate.chosen:
            assert varied
            place = Relation(t.Name(varied.name), self._write(peak.place))
            text = (
                Message("The extremum is at an end of the range:")
                if peak.is_end
                else Message("The extremum is where the derivative is zero:")
            )
            yield Step(text, (place, Relation(call, self._write(peak.value))))
        if candidate.closure:
            lines = self._lines([(each, ZERO) for each in candidate.closure])
            yield Step(Message("The geometric closure gives:"), lines)
        elif candidate.chosen:
            yield Step(Message("That is:"), self._lines(candidate.stated))
        elif varied:
            text = Message(
                "This holds for every {name} if each of its coefficients is zero.",
                name=t.Name(varied.name),
            )
            yield Step(text, leads=True)
        elif not {*candidate.stated} <= {p for ps in (literal.stated or {}).values() for p in ps}:
            yield Step(Message("The equation to solve is:"), self._lines(candidate.stated))
        yield from deduction_steps(candidate.root.trail, self._write)

    def _working(self, candidate: Candidate | None) -> list[Step]:
        """The steps to a root, without those that an earlier one has shown."""
        if not self._question.request.explain:
            return []
        steps = [] if self._told else list(self._statement())
        if candidate:
            steps += self._derivation(candidate)
        else:
            steps.append(
                Step(
                    Message("No rule gives this root as a formula: it is found numerically."),
                    leads=True,
                )
            )
        told = {(str(step.text), step.lines) for step in self._told}
        self._told += steps
        return [step for step in steps if (str(step.text), step.lines) not in told]

    def of_solutions(self, found: list[Solution], left_out: list[Candidate]) -> Answer:
        """`solutions` has a number for each, or with several unknowns a mapping of their names."""
        names, answer = self._question.unknowns, Answer()
        for index, each in enumerate(found, start=1):
            results = [self._result(name, each.numbers.get(name), each.candidate) for name in names]
            results[0].steps = self._working(each.candidate)
            self._qualify(results[-1], each.conditions, each.remarks)
            for result in results if len(found) > 1 else ():
                result.extra["branch"] = index
            if len(names) > 1 < len(found):
                answer.items.append(Heading(Message("Solution {number}", number=index)))
            answer.items += results
        given = {result.formula for result in answer.results}
        others = [
            Relation(t.Name(name), tree)
            for candidate in left_out
            for name in names[:1]
            if (tree := self._write(candidate.root.values[name], True)) not in given
            if not candidate.chosen
            or candidate.chosen in [s.candidate and s.candidate.chosen for s in found]
        ]
        if others and self._question.request.explain:
            text = Message("These roots are left out, by their sign, their range or substitution:")
            answer.items.append(Step(text, tuple(dict.fromkeys(others))))
        numbers = [each.numbers for each in found if len(each.numbers) == len(names)]
        answer.data["solutions"] = [
            {name: each[name] for name in names} if len(names) > 1 else each[names[0]]
            for each in numbers
        ]
        return answer

    def _bound(self, limit: IntervalEnd, is_upper: bool, number: int) -> Result:
        result = self._result(self._question.unknowns[0], limit.value, limit.candidate)
        result.sign = "<>"[not is_upper] + "=" * (not limit.is_strict)
        result.extra = {"bound": "upper" if is_upper else "lower", "strict": limit.is_strict}
        result.extra |= {"interval": number}
        if not limit.is_edge:
            result.steps = self._working(limit.candidate)
        elif self._question.unknowns[0] not in self._question.bounded:
            result.remark = Message("this is only the end of the range that was searched")
        return result

    def of_cases(self, cases: list[IntervalCase]) -> Answer:
        """`intervals` has the two ends of each, null if there is none; `solutions`, the limits."""
        question, answer = self._question, Answer()
        name, number = question.unknowns[0], 0
        for index, case in enumerate(cases, start=1):
            if len(cases) > 1:
                answer.items.append(Heading(Message("Case {number}", number=index)))
            before = len(answer.results)
            for place, pair in enumerate(case.intervals):
                number += 1
                if place:
                    answer.items.append(Step(Message("or"), leads=True))
                bounds = [
                    self._bound(limit, bool(side), number)
                    for side, limit in enumerate(pair)
                    if not (limit.is_edge and self._is_no_limit(limit))
                ]
                answer.items += bounds or [
                    Step(Message("It holds for every {name}.", name=t.Name(name)), leads=True)
                ]
            results = answer.results[before:]
            for result in results:
                result.extra |= {"branch": answer.results.index(result) + 1, "case": index}
            if results:
                own = [results[-1].remark] if results[-1].remark else []
                self._qualify(results[-1], case.conditions, [*own, *case.remarks])
            elif case.conditions:
                answer.items.append(
                    Step(Message("valid when"), tuple(map(self._condition, case.conditions)))
                )
        limits = [limit for case in cases for pair in case.intervals for limit in pair]
        if question.is_size(name) and any(each.is_edge and each.value == 0 for each in limits):
            note(Message("`{name}` is taken to keep its sign; `--between` changes that", name=name))
        known = len(cases) == 1 and all(each.value is not None for each in limits)
        answer.data["intervals"] = (
            [[a.value, b.value] for a, b in cases[0].intervals] if known else []
        )
        answer.data["solutions"] = [each.value for each in limits if known and not each.is_edge]
        return answer

    def _is_no_limit(self, edge: IntervalEnd) -> bool:
        """Whether an end of the range is at infinity, or is the zero that a size stays off."""
        is_size = self._question.is_size(self._question.unknowns[0])
        return edge.value is None or math.isinf(edge.value) or (is_size and not edge.value)
