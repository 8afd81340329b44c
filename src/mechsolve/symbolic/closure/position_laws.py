"""Closed-form position analysis, by successive substitution.

Each round solves the equations that hold a single unknown, which then counts as known. Equations
are sought in the model's loops, then in other loops, then by eliminating an unknown between two.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator
from itertools import combinations

from mechsolve.algebra.budget import TooLargeError, attempt
from mechsolve.algebra.calculus import evaluate, substitute
from mechsolve.algebra.expr import ZERO, Expr, content, symbol
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.trig import fraction, tidy
from mechsolve.model.geometry.point_graph import Edge
from mechsolve.model.mechanics.constraints import (
    Constraints,
    angles_of,
    eliminated,
)
from mechsolve.model.mechanism import Model
from mechsolve.numeric.solver.samples import Samples
from mechsolve.symbolic.closure import roots
from mechsolve.symbolic.closure.branches import (
    EVERYWHERE,
    NEAR_START,
    PositionLaw,
    matched,
    matching_laws,
    special_case_law,
)
from mechsolve.symbolic.closure.continuous_angles import continuous_forms
from mechsolve.symbolic.closure.derived_equations import (
    Derivation,
    DerivedEquation,
    EquationSource,
    eliminate_angle,
    sources_of,
)
from mechsolve.symbolic.closure.position_constraints import primitives_of, with_turns_counted
from mechsolve.tolerances import ACCUMULATED_ROUNDING, RANK, ROUNDING

_log = logging.getLogger(__name__)

_MOST_UNKNOWNS = 8  # in a loop that is worth a try
_MOST_FACTORED = 24  # terms, in an equation that an elimination gives
_MOST_TERMS = 150  # in an equation that is worth solving
MOST_BRANCHES = 64


class PositionLaws:
    """The positions of the dependent variables, solved on demand.

    `laws` are in order, each in terms of the inputs and earlier laws; `rounds` gives the round that
    found each. `defined` holds the variables that scalar constraints or symmetries give directly,
    and `unknown` those that are not solved yet.
    """

    def __init__(
        self,
        model: Model,
        constraints: Constraints,
        inputs: list[str],
        samples: Samples,
        values: dict[str, float],
        every_branch: bool = False,
    ) -> None:
        """With `every_branch`, laws that leave no branch to choose are preferred.

        The samples only cover the file's assembly, so they cannot choose a branch for another.
        """
        self.model, self.inputs, self._samples = model, inputs, samples
        self.scalar_constraints = with_turns_counted(constraints.scalar_constraints, samples)
        self.integrated = constraints.integrated | primitives_of(model, constraints, samples)
        self.scalar_constraints += [c for c in self.integrated if c not in constraints.integrated]
        self.defined, left = eliminated(model, self.scalar_constraints, inputs, values)
        self.unknown = set(model.moving) - {*inputs, *self.defined}
        self._constraints, self._left = constraints, left
        self.symmetries: dict[str, DerivedEquation] = {}  # what was defined from special dimensions
        self.laws: dict[str, PositionLaw] = {}
        self._read_sources()
        self.rounds: dict[str, int] = {}
        self._continuous: dict[str, Expr | None] = {}
        self._tried: dict[tuple[object, ...], list[PositionLaw]] = {}
        self._pairs: dict[tuple[DerivedEquation, DerivedEquation, str], list[DerivedEquation]] = {}
        self._stuck, self._every_branch = False, every_branch

    def _read_sources(self) -> None:
        """Make the equation sources anew, with the variables defined so far substituted."""
        model = self.model
        aliases = {n: e for n, e in model.parameters.derived.items() if e.size == 1 and e.atom()}
        # What follows from the inputs alone keeps its name until the end, unless it is constant.
        self.replaced = aliases | {
            name: substitute(expr, aliases)
            for name, expr in self.defined.items()
            if expr.symbols & {*self.unknown, *self.laws} or not expr.symbols & {*self.inputs}
        }
        self.sources = sources_of(model, self._constraints, self._left, self.replaced)
        self._extra_loops: dict[frozenset[Edge], EquationSource] = {}

    def _use_a_symmetry(self) -> bool:
        """Equal sides may tie two unknown angles, as in scissors, which uncouples the loops."""
        for equation in self._equations_of(self.sources):
            names = [
                name
                for name in self.model.variables
                if name in equation.expr.symbols & self.unknown
            ]
            if (
                len(names) == 2
                and (value := special_case_law(self._samples, names[1], equation)) is not None
            ):
                known = {names[1]: value}
                self.defined = {n: substitute(e, known) for n, e in self.defined.items()} | known
                _log.debug("special dimensions tie %s to %s", names[1], names[0])
                self.symmetries[names[1]] = equation
                self.unknown.remove(names[1])
                self._read_sources()
                return True
        return False

    def solve(self, names: set[str]) -> None:
        """Add laws until the variables in `names` are known, or no rule applies."""
        while not self._stuck and any(
            self.defined.get(n, symbol(n)).symbols & self.unknown for n in names
        ):
            found = self._round()
            self._stuck = not found and not self._use_a_symmetry()
            if self._stuck:
                _log.debug("no rule gives a closed form for %s", sorted(self.unknown))
            count = len(set(self.rounds.values()))
            for name in (name for name in self.model.variables if name in found):
                self.laws[name], self.rounds[name] = found[name], count
                self.unknown.remove(name)
                rule, extent = found[name].roots.rule, found[name].extent.name
                _log.debug("chose the %s rule for %s, valid %s", rule, name, extent)

    def _round(self) -> dict[str, PositionLaw]:
        """The best law of each unknown that can be solved now."""
        best: dict[str, PositionLaw] = {}
        for equations in (
            self._equations_of(self.sources),
            self._equations_of(self._other_loops()),
            self._from_pairs(),
        ):
            for law in self._candidates(list(equations)):
                if law.name not in best or self._rank(law) < self._rank(best[law.name]):
                    best[law.name] = law
            # A formula that changes branch on the way, or meets a 0/0, is a last resort.
            if sound := {n: w for n, w in best.items() if w.extent < NEAR_START and not w.has_pole}:
                # A long formula often gets short once the others are known.
                longest = 10 + 2.5 * min(law.expr.size for law in sound.values())
                return {name: law for name, law in sound.items() if law.expr.size <= longest}
        return {law.name: law for law in sorted(best.values(), key=lambda law: law.merit)[:1]}

    def continuous(self, name: str) -> Expr | None:
        """For a law that jumps by whole turns, a form that does not, if one is found."""
        if name not in self._continuous:
            self._continuous[name] = None
            with attempt(60_000, "counting the turns of %s", name, may_divide=True):
                law, samples = self.laws[name], self._samples
                forms = continuous_forms(samples.thorough, name, law.expr, self._constant_sign)
                found = (matched(samples, name, form, law.roots.period) for form in forms)
                exact = [law._replace(expr=f[1]) for f in found if f and f[0] == EVERYWHERE]
                if exact:
                    self._continuous[name] = min(exact, key=lambda each: each.merit).expr
        return self._continuous[name]

    def _rank(self, law: PositionLaw) -> tuple[object, ...]:
        return self._every_branch and bool(law.others), *law.merit

    def _equations_of(
        self, sources: Iterator[EquationSource] | list[EquationSource]
    ) -> Iterator[DerivedEquation]:
        """The equations of the sources that hold some unknowns, but not too many."""
        for source in sources:
            if 0 < len(source.symbols & self.unknown) <= _MOST_UNKNOWNS:
                try:
                    yield from source.facts
                except TooLargeError:
                    _log.debug("too large, gave up projecting a closure")

    def _other_loops(self) -> Iterator[EquationSource]:
        """Other cycles of the graph of points, through as few unknown angles as possible."""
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
                yield self._extra_loops.setdefault(
                    key, EquationSource(loop, loop.gap, self.replaced, model.moving)
                )

    def _from_pairs(self) -> Iterator[DerivedEquation]:
        """Equations in one unknown, by elimination between two that hold the same two unknowns."""
        equations = [
            equation
            for equation in self._equations_of(self.sources)
            if equation.how in (Derivation.GIVEN, Derivation.PROJECTION, Derivation.AXES)
        ]
        equations = sorted(
            (f for f in equations if len(f.expr.symbols & self.unknown) == 2),
            key=lambda f: f.expr.size,
        )
        for first, second in combinations(equations[:8], 2):
            names = first.expr.symbols & self.unknown
            if names != second.expr.symbols & self.unknown:
                continue
            for name in sorted(names):
                if (first, second, name) not in self._pairs:
                    self._pairs[first, second, name] = []
                    with attempt(15_000, "eliminating %s between two equations", name):
                        self._pairs[first, second, name] = list(_eliminations(first, second, name))
                yield from self._pairs[first, second, name]

    def _candidates(self, equations: list[DerivedEquation]) -> Iterator[PositionLaw]:
        """The laws given by the shortest equations in a single unknown, alone or in pairs."""
        alone: dict[str, list[DerivedEquation]] = {}
        for equation in equations:
            if (
                len(names := equation.expr.symbols & self.unknown) == 1
                and len(equation.expr) <= _MOST_TERMS
            ):
                alone.setdefault(min(names), []).append(equation)
        for name, own in alone.items():
            own.sort(key=lambda equation: equation.expr.size)
            trigonometric = [equation for equation in own if roots.angles_with(equation.expr, name)]
            for group in (
                *((equation,) for equation in own[:4]),
                *combinations(trigonometric[:4], 2),
            ):
                if (key := (name, *group)) not in self._tried:
                    self._tried[key] = []
                    with attempt(60_000, "solving for %s", name, may_divide=True):
                        self._tried[key] = self._laws_from(name, group)
                yield from self._tried[key]

    def _constant_sign(self, expr: Expr) -> int:
        """The sign of a product of parameters; 0 for anything that may change sign."""
        if (
            expr.symbols & {*self.model.moving, "t"}
            or len(expr) != 1
            or any(a.kind == "group" for a in expr.atoms())
        ):
            return 0
        values = self._samples(expr)
        return int((values > ROUNDING).all()) - int((values < -ROUNDING).all())

    def _laws_from(self, name: str, equations: tuple[DerivedEquation, ...]) -> list[PositionLaw]:
        """The roots of one or two equations in `name` that follow the sampled motion."""
        samples = self._samples
        exprs = []
        for equation in equations:
            top = (
                fraction(equation.expr)[0]
                if any(n < 0 and name in a.symbols for m, _ in equation.expr for a, n in m)
                else equation.expr
            )
            common, rest = content(top)
            exprs.append(top if name not in rest.symbols or samples.vanishes(common) else rest)
        if len(equations) == 1:
            found = list(roots.solved(exprs[0], name, self._constant_sign))
            # A linkage that only moves for special dimensions hides them in derived parameters.
            if (
                self.model.orientation_closures
                and (whole := self.model.parameters.unfolded(exprs[0])) != exprs[0]
            ):
                found += roots.solved(
                    content(tidy(whole), denominators=True)[1], name, self._constant_sign
                )
        else:
            found = list(roots.solved_from_pair(exprs[0], exprs[1], name, self._constant_sign))
        laws = [law for each in found for law in matching_laws(samples, name, each, equations)]
        if (
            len(equations) == 1
            and found
            and (simple := special_case_law(samples, name, equations[0])) is not None
        ):
            others = [forms[0] for forms in found[0].branches]
            laws.append(
                PositionLaw(name, simple, EVERYWHERE, found[0], others, equations, special=True)
            )
        tried = [equation.how.value for equation in equations]
        _log.debug("tried %s for %s: %d forms follow the motion", tried, name, len(laws))
        return laws

    def reduced(self, names: set[str]) -> list[DerivedEquation]:
        """A small implicit system that determines those of `names` that have no closed form."""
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
                if f.how is Derivation.SQUARE and len(own - f.expr.symbols - shared) == 1
            ]
            if squares and len(source.basic) == 2:
                kept.append(min(squares, key=lambda equation: equation.expr.size))
            else:
                kept += (
                    source.basic
                    or sorted(source.facts, key=lambda f: -len(f.expr.symbols & own))[:3]
                )
        kept = [equation for equation in kept if equation.expr.symbols & self.unknown]
        # An equation that alone holds an unwanted unknown only serves to give that one.
        while superfluous := [
            equation
            for equation in kept
            if (equation.expr.symbols & self.unknown).difference(
                names, *(f.expr.symbols for f in kept if f is not equation)
            )
        ]:
            kept.remove(superfluous[0])
        return kept

    def assemblies(self, values: dict[str, float]) -> list[dict[str, Expr]]:
        """The choices of branches that close every loop at this state; the file's comes first."""
        checks = [
            equation.expr for source in self.sources for equation in source.basic or source.facts
        ]
        checks = [expr for expr in checks if not expr.symbols & self.unknown]
        choices: list[tuple[dict[str, Expr], dict[str, float]]] = [({}, values)]
        waiting = set(self.laws)
        for name, law in self.laws.items():
            waiting.remove(name)
            due = [expr for expr in checks if name in expr.symbols and not expr.symbols & waiting]
            grown = []
            for choice, state in choices:
                seen: list[float] = []
                for expr in (law.expr, *law.others):
                    value = evaluate(expr, state)
                    period = abs(evaluate(law.roots.period, state)) or math.inf
                    if math.isfinite(value) and all(
                        abs(math.remainder(value - v, period)) > RANK for v in seen
                    ):
                        seen.append(value)
                        if all(_holds(each, state | {name: value}) for each in due):
                            grown.append((choice | {name: expr}, state | {name: value}))
            choices = grown[:MOST_BRANCHES]
        return [choice for choice, _ in choices]


def _holds(expr: Expr, values: dict[str, float]) -> bool:
    """Whether `expr` is zero at these values, relative to the size of its terms."""
    terms = [evaluate(Expr({monomial: factor}), values) for monomial, factor in expr]
    return abs(sum(terms)) <= RANK * sum(map(abs, terms)) + ACCUMULATED_ROUNDING


def _eliminations(
    first: DerivedEquation, second: DerivedEquation, name: str
) -> Iterator[DerivedEquation]:
    """Equations free of `name`: the resultant if both are linear in it, or cos² + sin² = 1."""
    lines = [roots.polynomial_coefficients(equation.expr, (name,)) for equation in (first, second)]
    if lines[0] and lines[1] and max(max(lines[0]), max(lines[1])) == (1,):
        (a, b), (c, d) = ([line.get((n,), ZERO) for n in (1, 0)] for line in (lines[0], lines[1]))
        yield DerivedEquation(
            tidy(a * d - b * c),
            first.origin,
            Derivation.PAIR,
            parents=(first, second),
            removed=symbol(name),
        )
    for angle in roots.angles_with(first.expr, name)[:2]:
        one, other = (
            roots.harmonic_coefficients(equation.expr, name, angle) for equation in (first, second)
        )
        if one and other and (expr := eliminate_angle(one, other)):
            # Only a short equation gains by a trial of its other forms.
            flat = tidy(primitive := content(expr)[1])
            yield DerivedEquation(
                tidy(shorten(primitive)) if len(flat) <= _MOST_FACTORED else flat,
                first.origin,
                Derivation.PAIR,
                parents=(first, second),
                removed=angle,
            )
