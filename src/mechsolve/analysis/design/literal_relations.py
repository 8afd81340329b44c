"""The relations of a question as exact formulas of its unknowns, and their literal roots."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import product

from mechsolve.algebra.budget import TooLargeError, attempt
from mechsolve.algebra.calculus import substitute, transform, undotted
from mechsolve.algebra.expr import PI, ZERO, Expr, all_atoms, is_decimal, symbol
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.trig import is_zero
from mechsolve.algebra.vectors import Vec
from mechsolve.analysis.design.friction_regime import assumed_signs, mirrored
from mechsolve.analysis.design.question import Question, is_over_range, named_sides, range_calls
from mechsolve.analysis.design.root_candidates import Candidate, Candidates
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.mechanics.exact_evaluator import Value
from mechsolve.problem.literal_results import WORK, exact, has_efforts, spelled_out
from mechsolve.problem.ranges import ends
from mechsolve.symbolic.solving.evident_signs import EvidentSigns, Proviso
from mechsolve.symbolic.solving.literal_extremes import Peak, peaks
from mechsolve.symbolic.solving.one_unknown import LiteralRoot, with_values
from mechsolve.symbolic.solving.several_unknowns import SeveralUnknowns, distinct, identified

_WORK = 200_000  # for one route to the roots
_LONGEST_RELATION = 400  # names and numbers
_LONGEST_ROOT = 120
_MOST_CHOICES = 16  # of a place for each `max(…)` and `min(…)`
_MOST_VARIABLES = 4  # solved for beside the unknowns


def _is_readable(root: Expr) -> bool:
    """A root that carries the phases of a law is only worth reading if it is very short."""
    phased = any(atom.kind in ("step", "floor", "min", "max") for atom in all_atoms(root))
    return root.size <= (_LONGEST_ROOT // 4 if phased else _LONGEST_ROOT)


class LiteralRelations:
    """A question in exact algebra. Whatever outgrows its budget is left without a formula."""

    def __init__(self, question: Question) -> None:
        self._question, self._problem = question, question.problem
        problem, parameters = self._problem, self._problem.model.parameters
        self._varying = {each.name for each in question.ranges}
        self._moves = not self._varying.isdisjoint(problem.solver.assembly.drivers)
        self._calls = range_calls([side for pair in question.sides for side in pair])
        signs = {
            name: -1 if value < 0 else 1
            for name, value in parameters.values.items()
            if question.dimension(name) != ANGLE and (value or name in question.unknowns)
        }
        for name, low, high in question.ranges:
            if not question.is_size(name):
                signs[name] = (min(low, high) >= 0) - (max(low, high) <= 0)
                signs[name] *= question.dimension(name) != ANGLE
        # A measure that a variable is set equal to is worked with as a letter, as on paper.
        self.measures: dict[str, Expr] = {}
        for name, side in named_sides(question.relations):
            value = self._scalar(side)
            if name not in self._varying and is_decimal(value.rational() or 0):
                self.measures.setdefault(f"~{name}", value)
                signs[f"~{name}"] = 1 if self.measures[f"~{name}"].leading() > 0 else -1
        self.signs = EvidentSigns(signs)

    @cached_property
    def pinned(self) -> dict[str, Expr]:
        """What is replaced by its value: rates of zero, quarter turns, and formulas of `--at`."""
        question, model = self._question, self._problem.model
        order = max(undotted(name)[1] for name in self._varying)
        typed = {n for pair in question.sides for side in pair for n in t.names_in(side)}
        found = {n: ZERO for n in question.idle_rates if order < 2 or undotted(n)[1] > 1}
        found = {name: value for name, value in found.items() if name not in typed}
        followed = self._varying | question.unvalued
        for name, value in question.ties.items():
            quarters = (value * 2 / PI).rational()
            special = value.symbols - {"pi"} or (quarters is not None and quarters.denominator == 1)
            if (special and name in question.request.state) or (
                model.parameters.sources(value.symbols) & followed
            ):
                found[name] = value
        moved = {*question.request.state, *self._varying} & {*model.moving, "t"}
        if model.drawn is not None and not (model.named or model.start or model.motion or moved):
            found |= dict.fromkeys(model.moving, ZERO) | model.drawn
        return found

    def _plain(self, expr: Expr) -> Expr:
        """With the pinned values, and without the derived parameters that follow an unknown."""
        parameters = self._problem.model.parameters
        expr = substitute(spelled_out(expr), self.pinned)
        following = (n for n in parameters.derived if parameters.sources([n]) & self._varying)
        return substitute(expr, {n: parameters.unfolded(symbol(n)) for n in following})

    def _dependent(self, expr: Expr) -> list[str]:
        """The variables and the rates in a formula that are no inputs."""
        inputs, moving = self._problem.inputs, self._problem.model.moving
        return sorted(n for n in expr.symbols if undotted(n)[0] in moving - set(inputs))

    def _in_inputs(self, expr: Expr, positions: bool) -> Expr:
        """With dependent rates replaced by their laws, and with `positions` the variables too."""
        defined = self._problem.solver.system.defined
        expr = self._plain(expr)
        while names := [
            n for n in self._dependent(expr) if positions or undotted(n)[1] or n in defined
        ]:
            law = self._problem.laws.formula(names[0], {})
            if law is None or expr.size > _LONGEST_RELATION:
                raise TooLargeError
            expr = with_values(expr, {names[0]: self._plain(law)})
        return expr

    def _value(self, tree: Tree) -> Value:
        """One side, where each `max(…)` and `min(…)` is a symbol."""

        def named(node: Tree) -> Tree:
            if isinstance(node, t.Call) and is_over_range(node):
                return t.Call("extremum", (t.Number(Fraction(self._calls.index(node))),))
            return t.with_children(node, tuple(map(named, t.children(node))))

        problem, tree = self._problem, named(tree)
        value = exact(problem, tree)
        if isinstance(value, Expr):
            value = transform(
                value,
                lambda a, args: symbol(f"~{args[0].rational()}") if a.kind == "extremum" else None,
            )
        if has_efforts(problem, tree) and isinstance(value, Expr):
            return problem.literal_efforts.gathered(value)
        return value

    def _sides(self, relation: Relation) -> list[tuple[Expr, Expr]]:
        """The two sides; for vectors, their components in the basis where they are shortest."""
        left, right = self._value(relation.left), self._value(relation.right)
        if isinstance(left, Expr) and isinstance(right, Expr):
            for name, _ in named_sides([relation]):
                letter = {self.measures.get(f"~{name}"): symbol(f"~{name}")}
                left, right = letter.get(left, left), letter.get(right, right)
            options = [[(left, right)]]
        else:
            a, b = (side if isinstance(side, Vec) else Vec() for side in (left, right))
            model, basis = self._problem.model, self._question.request.basis
            frames = dict.fromkeys(frame for u, _ in (*a, *b) for frame in u.holders())
            options = [
                list(zip(a.components(frame), b.components(frame), strict=True))
                for frame in (
                    frames if frames and not basis else [model.frames[basis or model.ground]]
                )
            ]
        shortened = [
            [(self._short(first), self._short(second)) for first, second in option]
            for option in options
        ]
        best = min(shortened, key=lambda option: sum(a.size + b.size for a, b in option))
        return [(first, second) for first, second in best if first or second]

    def _short(self, expr: Expr) -> Expr:
        expr = self._in_inputs(expr, False)
        if expr.size > _LONGEST_RELATION:
            raise TooLargeError
        return shorten(expr)

    @cached_property
    def stated(self) -> dict[Relation, list[tuple[Expr, Expr]]] | None:
        """The exact sides of each relation, or None if one has none of a size to work with."""
        with attempt(WORK // 3, "writing the relations of `solve`", may_divide=True):
            for call in self._calls:
                self._inner[call] = self._short(self._scalar(call.arguments[0]))
            return {each: self._sides(each) for each in self._question.relations}
        return None

    @cached_property
    def _inner(self) -> dict[t.Call, Expr]:
        return {}

    def _scalar(self, tree: Tree) -> Expr:
        value = self._value(tree)
        assert isinstance(value, Expr)
        return value

    @property
    def equations(self) -> list[tuple[Expr, Expr]]:
        return [pair for r, pairs in (self.stated or {}).items() if r.sign == "=" for pair in pairs]

    @property
    def exprs(self) -> list[Expr]:
        """Every side, and every formula under a `max(…)` or a `min(…)`."""
        sides = (side for pairs in (self.stated or {}).values() for pair in pairs for side in pair)
        return [*sides, *self._inner.values(), *(each.expr for each in self.regime)]

    @cached_property
    def regime(self) -> list[Proviso]:
        """The signs that the formulas of friction take for granted."""
        if not self.stated or self._calls:
            return []
        return assumed_signs(self._question, lambda tree: self._short(self._scalar(tree)))

    @property
    def is_one_regime(self) -> bool:
        """Whether the formulas hold whatever the unknowns, so that they have all the roots."""
        return all(each.expr.symbols.isdisjoint(self._varying) for each in self.regime)

    @property
    def is_void_at_rest(self) -> bool:
        """Whether the relations say too little of the unknowns unless something moves."""
        question = self._question
        speeds = dict.fromkeys(question.idle_speeds, ZERO)
        if speeds and self._divides_by_a_speed():
            return True
        if not speeds or self.stated is None:
            return False
        with attempt(_WORK, "the relations at rest", may_divide=True):
            sides = [pair for pairs in self.stated.values() for pair in pairs]
            gaps = [substitute(a - b, speeds) for a, b in sides]
            gaps += [substitute(each, speeds) for each in self._inner.values()]
            names = set().union(*(each.symbols for each in gaps if not is_zero(each)))
            if self._moves and names & set(map(str, self._problem.model.moving)):
                return False
            count = len(distinct(gaps, question.unknowns))
            too_few = not question.varied and count < len(question.unknowns)
            return too_few or not names.issuperset(question.unknowns)
        return True

    def _divides_by_a_speed(self) -> bool:
        nodes = (n for pair in self._question.sides for side in pair for n in t.walk(side))
        below = (name for n in nodes if isinstance(n, t.Quotient) for name in t.names_in(n.bottom))
        return any(undotted(name)[1] == 1 for name in below)

    @cached_property
    def peaks(self) -> tuple[dict[t.Call, list[Peak]], bool]:
        """The places where each `max(…)` and `min(…)` may be, and whether those are all."""
        question, problem = self._question, self._problem
        found, complete = {}, True
        for call, inner in self._inner.items():
            assert question.varied
            expr, name = self._in_inputs(inner, self._moves), question.varied.name
            first, last = (substitute(expr, {name: end}) for end in self.ends)
            turn = problem.scope.dimension(t.Name(name)) == ANGLE and is_zero(first - last)
            whole = turn and abs(question.varied.high - question.varied.low) >= math.tau
            limits = () if whole and name in expr.symbols else self.ends
            found[call], all_there = peaks(shorten(expr), name, limits, self.signs)
            complete &= all_there
        return found, complete

    @cached_property
    def ends(self) -> tuple[Expr, ...]:
        """The two ends of `--vary`. A unit on the second serves both."""
        question, scope = self._question, self._problem.scope
        assert question.varied
        low, high = ends(question.typed_range)
        first, last = (
            next(n for n in t.walk(scope.scalar(e)) if not isinstance(n, t.Negative))
            for e in (low, high)
        )
        shared = isinstance(first, t.Number) and not first.unit and isinstance(last, t.Number)
        texts = (
            f"{low} {last.unit.text}"
            if shared and isinstance(last, t.Number) and last.unit
            else low,
            high,
        )
        parameters = self._problem.model.parameters
        return tuple(self._plain(read_constant(e, None, scope, parameters)) for e in texts)

    def _hints(self, call: t.Call, peak: Peak) -> Iterator[Proviso]:
        """What may make a place that of the extremum: it is in the range, and beats the others."""
        if not peak.is_end:
            yield Proviso(peak.place - self.ends[0])
            yield Proviso(self.ends[1] - peak.place)
        for other in self.peaks[0][call]:
            if other.value != peak.value:
                yield from (
                    Proviso(-c.expr) for c in self.signs.domain(other.place) if c.sign == ">="
                )
                gap = peak.value - other.value
                yield Proviso(gap if call.function == "max" else -gap)

    def _solved(
        self, gaps: Sequence[Expr], names: Sequence[str]
    ) -> tuple[list[LiteralRoot], SeveralUnknowns]:
        question, parameters = self._question, self._problem.model.parameters

        def known_sign(expr: Expr) -> int:
            value = None if question.lacking(expr.symbols) else parameters.value(expr)
            return 0 if not value or expr.symbols & self._varying else 1 if value > 0 else -1

        if question.varied:
            gaps = [part for gap in gaps for part in identified(gap, [question.varied.name])]
        solver = SeveralUnknowns(self.signs, known_sign)
        roots = []
        for root in solver.roots(gaps, names):
            values = {n: self._problem.simplifier.scalar(root.values[n]) for n in names}
            if not all(_is_readable(values[name]) for name in question.unknowns):
                solver.complete = False
                continue
            others = {name: values.pop(name) for name in names if name not in question.unknowns}
            guards = (g._replace(expr=with_values(g.expr, others)) for g in root.guards)
            roots.append(replace(root, values=values, guards=tuple(guards)))
        return roots, solver

    def _by_laws(self, equations: Sequence[tuple[Expr, Expr]]) -> Candidates:
        """With each dependent variable replaced by its law, and each extremum by a formula."""
        every, complete = self.peaks
        calls = [
            c
            for i, c in enumerate(self._calls)
            if any(f"~{i}" in (a - b).symbols for a, b in equations)
        ]
        # Places that give one value make one choice.
        options = ({peak.value: peak for peak in reversed(every[call])} for call in calls)
        choices = list(product(*(reversed(each.values()) for each in options)))
        found = Candidates([], complete and 0 < len(choices) <= _MOST_CHOICES)
        for choice in choices[:_MOST_CHOICES]:
            chosen = tuple(zip(calls, choice, strict=True))
            values = {f"~{self._calls.index(call)}": peak.value for call, peak in chosen}
            stated = tuple(
                (first, second)
                for pair in equations
                for first, second in [
                    [self._in_inputs(with_values(e, values), self._moves) for e in pair]
                ]
            )
            roots, solver = self._solved([a - b for a, b in stated], self._question.unknowns)
            found.complete &= solver.complete
            found.is_loose |= bool(solver.loose) and not chosen
            real = tuple(c for _, peak in chosen for c in self.signs.domain(peak.place))
            hints = tuple(hint for pair in chosen for hint in self._hints(*pair))
            found.found += [
                Candidate(replace(root, guards=root.guards + real), stated, (), chosen, hints)
                for root in roots
            ]
        return found

    def _by_closure(self, equations: Sequence[tuple[Expr, Expr]]) -> Candidates:
        """With the dependent variables as more unknowns, and the closure as more equations."""
        gaps, names, closure = [a - b for a, b in equations], list[str](), list[Expr]()
        while more := [n for e in (*gaps, *closure) for n in self._dependent(e) if n not in names]:
            self._problem.laws.formula(more[0], {})
            law = self._problem.laws.positions.laws.get(more[0])
            if law is None or len(names) == _MOST_VARIABLES:
                return Candidates()
            names.append(more[0])
            closure += [self._in_inputs(fact.expr, False) for fact in law.facts]
        if not names:
            return Candidates()
        roots, solver = self._solved([*gaps, *closure], [*names, *self._question.unknowns])
        found = [Candidate(root, tuple(equations), tuple(closure)) for root in roots]
        return Candidates(found, solver.complete and not solver.loose)

    def routes(self, equations: Sequence[tuple[Expr, Expr]]) -> list[Candidates]:
        """The roots of some equations, by each route that stays within its budget."""
        found = []
        by_closure = self._moves and not self._question.varied
        for route in (self._by_laws, self._by_closure)[: 1 + by_closure] if self.stated else ():
            with attempt(_WORK, "the roots %s", route.__name__, may_divide=True):
                found.append(first := route(equations))
                for other in mirrored(self.stated or {}, equations, self.signs):
                    first.found += route(other).found
        # A parameter of zero may take away the one term that no rule solves.
        zeros = {
            n: ZERO for n, v in self._problem.values.items() if not v and n not in self._varying
        }
        named = sorted(zeros.keys() & set().union(*((a - b).symbols for a, b in equations)))
        if named and not any(each.complete for each in found):
            special = tuple(Proviso(symbol(name), "=") for name in named)
            with attempt(2 * _WORK, "the roots with %s at zero", named, may_divide=True):
                for each in self.routes(
                    [(substitute(a, zeros), substitute(b, zeros)) for a, b in equations]
                ):
                    guarded = [
                        replace(c, root=replace(c.root, guards=c.root.guards + special))
                        for c in each.found
                    ]
                    found.append(replace(each, found=guarded))
        return found

    def breaks(self, expr: Expr) -> list[Expr]:
        """The formulas at whose zeros `expr` may change sign without being zero itself."""
        found = [condition.expr for condition in self.signs.domain(expr)]
        found += [a.args[0] for a in all_atoms(expr) if a.kind in ("step", "sign")]
        return [
            each
            for each in dict.fromkeys(found)
            if self._dependent(each) or each.symbols & self._varying
        ]
