"""The position laws: solve whichever unknown an equation holds alone, and start again."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import evaluate, substitute
from mechsolve.algebra.expr import PI, ZERO, Expr, content, symbol
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.trig import fraction, tidy
from mechsolve.model.geometry.equations import ScalarConstraint
from mechsolve.model.geometry.point_graph import Edge
from mechsolve.model.mechanics.constraints import Constraints, angles_of, eliminated
from mechsolve.model.mechanism import Model
from mechsolve.numeric.solver.samples import Samples
from mechsolve.symbolic.closure import roots
from mechsolve.symbolic.closure.branches import EVERYWHERE, NEAR_START, PositionLaw, chosen, special
from mechsolve.symbolic.closure.derived_equations import (
    DerivedEquation,
    EquationSource,
    sources_of,
    without_angle,
)

_MOST_UNKNOWNS = 8  # in a loop that is worth a try
_MOST_TERMS = 150
MOST_BRANCHES = 64


def exact_ties(
    scalar_constraints: list[ScalarConstraint], samples: Samples
) -> list[ScalarConstraint]:
    """A tie that holds up to whole turns, with the count of turns of this assembly."""
    turns = [
        round(float(samples(tie.expr)[0]) / math.tau) if tie.periodic else 0
        for tie in scalar_constraints
    ]
    return [
        tie._replace(expr=tie.expr - PI * (2 * n), periodic=False)
        for tie, n in zip(scalar_constraints, turns, strict=True)
    ]


class PositionLaws:
    """`laws` are in order, each in the inputs and the earlier ones; `defined` come from ties."""

    def __init__(
        self,
        model: Model,
        constraints: Constraints,
        inputs: list[str],
        samples: Samples,
        values: dict[str, float],
        every_branch: bool = False,
    ) -> None:
        """For `every_branch`, the samples can't vouch for a choice: an equation has to."""
        self.model, self.inputs, self._samples = model, inputs, samples
        self.scalar_constraints = exact_ties(constraints.scalar_constraints, samples)
        self.defined, left = eliminated(model, self.scalar_constraints, inputs, values)
        self.unknown = set(model.moving) - {*inputs, *self.defined}
        self._constraints, self._left = constraints, left
        self.symmetries: dict[str, DerivedEquation] = {}  # what was defined from special dimensions
        self.laws: dict[str, PositionLaw] = {}
        self._read_sources()
        self.rounds: dict[str, int] = {}
        self._tried: dict[tuple[object, ...], list[PositionLaw]] = {}
        self._pairs: dict[tuple[DerivedEquation, DerivedEquation, str], list[DerivedEquation]] = {}
        self._stuck, self._every_branch = False, every_branch

    def _read_sources(self) -> None:
        model = self.model
        aliases = {n: e for n, e in model.parameters.derived.items() if e.size == 1 and e.atom()}
        # What follows from the inputs alone keeps its name until the end, unless it is constant.
        self.replaced = aliases | {
            name: substitute(expr, aliases)
            for name, expr in self.defined.items()
            if expr.symbols & {*self.unknown, *self.laws} or not expr.symbols & {*self.inputs}
        }
        self.sources = sources_of(model, self._constraints, self._left, self.replaced)
        self._more: dict[frozenset[Edge], EquationSource] = {}

    def _use_a_symmetry(self) -> bool:
        """Equal sides may tie two unknown angles, as in scissors, which uncouples the loops."""
        for fact in self._facts(self.sources):
            names = [
                name for name in self.model.variables if name in fact.expr.symbols & self.unknown
            ]
            if len(names) == 2 and (value := special(self._samples, names[1], fact)) is not None:
                known = {names[1]: value}
                self.defined = {n: substitute(e, known) for n, e in self.defined.items()} | known
                self.symmetries[names[1]] = fact
                self.unknown.remove(names[1])
                self._read_sources()
                return True
        return False

    def solve(self, names: set[str]) -> None:
        """Go on until these are known, or no rule applies."""
        while not self._stuck and any(
            self.defined.get(n, symbol(n)).symbols & self.unknown for n in names
        ):
            found = self._round()
            self._stuck = not found and not self._use_a_symmetry()
            count = len(set(self.rounds.values()))
            for name in (name for name in self.model.variables if name in found):
                self.laws[name], self.rounds[name] = found[name], count
                self.unknown.remove(name)

    def _round(self) -> dict[str, PositionLaw]:
        best: dict[str, PositionLaw] = {}
        for facts in (
            self._facts(self.sources),
            self._facts(self._other_loops()),
            self._from_pairs(),
        ):
            for law in self._candidates(list(facts)):
                if law.name not in best or self._rank(law) < self._rank(best[law.name]):
                    best[law.name] = law
            # A formula that changes branch on the way is a last resort.
            if sound := {name: law for name, law in best.items() if law.extent < NEAR_START}:
                # A long formula often gets short once the others are known.
                longest = 10 + 2.5 * min(law.expr.size for law in sound.values())
                return {name: law for name, law in sound.items() if law.expr.size <= longest}
        return {law.name: law for law in sorted(best.values(), key=lambda law: law.merit)[:1]}

    def _rank(self, law: PositionLaw) -> tuple[object, ...]:
        return self._every_branch and bool(law.others), *law.merit

    def _facts(
        self, sources: Iterator[EquationSource] | list[EquationSource]
    ) -> Iterator[DerivedEquation]:
        for source in sources:
            if 0 < len(source.symbols & self.unknown) <= _MOST_UNKNOWNS:
                with suppress(TooLargeError):
                    yield from source.facts

    def _other_loops(self) -> Iterator[EquationSource]:
        """Those that go through the fewest unknowns, now that some are known."""
        model = self.model
        if len(model.loops) < 2:
            return
        costs = {
            edge: 0.01 + len(angles_of(edge.vector) & self.unknown) for edge in model.points.edges
        }
        used = {leg.edge for loop in model.loops for leg in loop.legs}
        taken = {frozenset(leg.edge for leg in loop.legs) for loop in model.loops}
        for edge in (edge for edge in costs if edge in used and costs[edge] > 1):
            loop = model.points.loop(edge, lambda each: costs[each] if each in used else None)
            if (key := frozenset(leg.edge for leg in loop.legs)) not in taken:
                taken.add(key)
                yield self._more.setdefault(
                    key, EquationSource(loop, loop.gap, self.replaced, model.moving)
                )

    def _from_pairs(self) -> Iterator[DerivedEquation]:
        """Two equations in the same two unknowns: eliminate either."""
        facts = [
            fact
            for fact in self._facts(self.sources)
            if fact.how in ("given", "projection", "axes")
        ]
        facts = sorted(
            (f for f in facts if len(f.expr.symbols & self.unknown) == 2), key=lambda f: f.expr.size
        )
        for first, second in combinations(facts[:8], 2):
            names = first.expr.symbols & self.unknown
            for name in sorted(names) if names == second.expr.symbols & self.unknown else ():
                if (first, second, name) not in self._pairs:
                    self._pairs[first, second, name] = []
                    with suppress(TooLargeError), budget(15_000):
                        self._pairs[first, second, name] = list(_eliminations(first, second, name))
                yield from self._pairs[first, second, name]

    def _candidates(self, facts: list[DerivedEquation]) -> Iterator[PositionLaw]:
        alone: dict[str, list[DerivedEquation]] = {}
        for fact in facts:
            if (
                len(names := fact.expr.symbols & self.unknown) == 1
                and len(fact.expr) <= _MOST_TERMS
            ):
                alone.setdefault(min(names), []).append(fact)
        for name, own in alone.items():
            own.sort(key=lambda fact: fact.expr.size)
            plain = [fact for fact in own if roots.angles_with(fact.expr, name)]
            for group in (*((fact,) for fact in own[:4]), *combinations(plain[:4], 2)):
                if (key := (name, *group)) not in self._tried:
                    self._tried[key] = []
                    with suppress(TooLargeError, ZeroDivisionError), budget(60_000):
                        self._tried[key] = self._laws_from(name, group)
                yield from self._tried[key]

    def _steady(self, expr: Expr) -> int:
        """The sign of a product of parameters."""
        if (
            expr.symbols & {*self.model.moving, "t", *self.model.parameters.signed}
            or len(expr) != 1
            or any(a.kind == "group" for a in expr.atoms())
        ):
            return 0
        values = self._samples(expr)
        return int((values > 1e-14).all()) - int((values < -1e-14).all())

    def _laws_from(self, name: str, facts: tuple[DerivedEquation, ...]) -> list[PositionLaw]:
        samples = self._samples
        exprs = []
        for fact in facts:
            top = (
                fraction(fact.expr)[0]
                if any(n < 0 and name in a.symbols for m, _ in fact.expr for a, n in m)
                else fact.expr
            )
            common, rest = content(top)
            exprs.append(top if name not in rest.symbols or samples.vanishes(common) else rest)
        if len(facts) == 1:
            found = list(roots.solved(exprs[0], name, self._steady))
            # A linkage that only moves for special dimensions hides them in derived parameters.
            if (
                self.model.orientation_closures
                and (whole := self.model.parameters.unfolded(exprs[0])) != exprs[0]
            ):
                found += roots.solved(
                    content(tidy(whole), denominators=True)[1], name, self._steady
                )
        else:
            found = list(roots.solved_twice(exprs[0], exprs[1], name, self._steady))
        laws = [
            law
            for each in found
            for law in chosen(samples, name, each, facts, not self.model.parameters.signed)
        ]
        if len(facts) == 1 and found and (simple := special(samples, name, facts[0])) is not None:
            others = [spellings[0] for spellings in found[0].branches]
            laws.append(
                PositionLaw(name, simple, EVERYWHERE, found[0], others, facts, special=True)
            )
        return laws

    def reduced(self, names: set[str]) -> list[DerivedEquation]:
        """The fewest equations that hold the unknowns left that these depend on."""
        left = names & self.unknown
        sources: list[EquationSource] = []
        while more := [s for s in self.sources if s not in sources and s.symbols & left]:
            sources += more
            left = left.union(*(source.symbols & self.unknown for source in more))
        kept = []
        for source in sources:
            own = source.symbols & self.unknown
            shared = set(names).union(*(each.symbols for each in sources if each is not source))
            squares = [
                f
                for f in source.facts
                if f.how == "square" and len(own - f.expr.symbols - shared) == 1
            ]
            if squares and len(source.basic) == 2:
                kept.append(min(squares, key=lambda fact: fact.expr.size))
            else:
                kept += (
                    source.basic
                    or sorted(source.facts, key=lambda f: -len(f.expr.symbols & own))[:3]
                )
        kept = [fact for fact in kept if fact.expr.symbols & self.unknown]
        # An equation that alone holds an unwanted unknown only serves to give that one.
        while idle := [
            fact
            for fact in kept
            if (fact.expr.symbols & self.unknown).difference(
                names, *(f.expr.symbols for f in kept if f is not fact)
            )
        ]:
            kept.remove(idle[0])
        return kept

    def assemblies(self, values: dict[str, float]) -> list[dict[str, Expr]]:
        """The choices of branches that close every loop at this state; the file's comes first."""
        checks = [fact.expr for source in self.sources for fact in source.basic or source.facts]
        checks = [expr for expr in checks if not expr.symbols & self.unknown]
        partial: list[tuple[dict[str, Expr], dict[str, float]]] = [({}, values)]
        waiting = set(self.laws)
        for name, law in self.laws.items():
            waiting.remove(name)
            due = [expr for expr in checks if name in expr.symbols and not expr.symbols & waiting]
            grown = []
            for choice, state in partial:
                seen: list[float] = []
                for expr in (law.expr, *law.others):
                    value = evaluate(expr, state)
                    period = abs(evaluate(law.roots.period, state)) or math.inf
                    if math.isfinite(value) and all(
                        abs(math.remainder(value - v, period)) > 1e-7 for v in seen
                    ):
                        seen.append(value)
                        if all(_holds(each, state | {name: value}) for each in due):
                            grown.append((choice | {name: expr}, state | {name: value}))
            partial = grown[:MOST_BRANCHES]
        return [choice for choice, _ in partial]


def _holds(expr: Expr, values: dict[str, float]) -> bool:
    terms = [evaluate(Expr({monomial: factor}), values) for monomial, factor in expr]
    return abs(sum(terms)) <= 1e-7 * sum(map(abs, terms)) + 1e-12


def _eliminations(
    first: DerivedEquation, second: DerivedEquation, name: str
) -> Iterator[DerivedEquation]:
    lines = [roots.powers(fact.expr, (name,)) for fact in (first, second)]
    if lines[0] and lines[1] and max(max(lines[0]), max(lines[1])) == (1,):
        (a, b), (c, d) = ([line.get((n,), ZERO) for n in (1, 0)] for line in (lines[0], lines[1]))
        yield DerivedEquation(
            tidy(a * d - b * c), first.origin, "pair", parents=(first, second), removed=symbol(name)
        )
    for angle in roots.angles_with(first.expr, name)[:2]:
        one, other = (roots.harmonic(fact.expr, name, angle) for fact in (first, second))
        if one and other and (expr := without_angle(one, other)):
            yield DerivedEquation(
                tidy(shorten(content(expr)[1])),
                first.origin,
                "pair",
                parents=(first, second),
                removed=angle,
            )
