"""Input/output laws: any formula in terms of the inputs, with intermediate variables if shorter."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import dotted, partial, substitute, time_rate, undotted
from mechsolve.algebra.expr import ONE, ZERO, Expr, all_atoms, hold, symbol
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.functions import expand
from mechsolve.algebra.trig import TRIG
from mechsolve.algebra.vectors import Vec, in_frame, unit, vector_sum
from mechsolve.model.mechanics.constraints import Constraints, angles_of
from mechsolve.model.mechanics.exact_evaluator import Value, scalars_of
from mechsolve.numeric.solver.samples import Samples
from mechsolve.symbolic.closure.branches import UP_TO_TURNS, LawExtent, has_pole
from mechsolve.symbolic.closure.continuous_angles import turns_that_count
from mechsolve.symbolic.closure.position_laws import PositionLaws
from mechsolve.symbolic.closure.roots import RootRule
from mechsolve.symbolic.closure.velocity_closure import RateEquation, RateSolution, VelocityClosure
from mechsolve.symbolic.forms.simplifier import Simplifier, substituted
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE

_log = logging.getLogger(__name__)

_SHORT = 20  # a formula of this length is better without intermediate variables
_WORK = 120_000
_INVERSES = ("asin", "acos", "atan", "atan2")


class StatedLaw(NamedTuple):
    """A formula in the inputs and in the intermediate variables of `where`.

    Each entry of `where` only uses earlier ones. `open` holds the variables that remain because
    they have no closed form.
    """

    value: Value
    where: dict[str, Expr]
    open: set[str]
    through: list[str]  # every variable and rate that was replaced on the way


class InputOutputLaws:
    """The dependent variables and their rates as formulas of the inputs, found on demand."""

    def __init__(
        self,
        positions: PositionLaws,
        constraints: Constraints,
        samples: Samples,
        all_branches: bool = False,
    ) -> None:
        """For `all_branches`, rates only come from equations that hold on every assembly."""
        self.positions, self._all_branches = positions, all_branches
        self.model, self._samples = positions.model, samples
        self._conditions = constraints.rates
        self._simplifier = Simplifier(self.model)
        self._speeds: dict[int, VelocityClosure] = {}
        self._rates: dict[str, Expr | None] = {}
        self.rate_equations: dict[str, list[RateEquation]] = {}  # those that each rate came from

    @property
    def speeds(self) -> VelocityClosure:
        """The velocity closure, made anew whenever a symmetry has defined one more variable."""
        positions = self.positions
        if (key := len(positions.defined)) not in self._speeds:
            self._speeds[key] = VelocityClosure(
                self.model, positions.sources, self._conditions, positions.replaced, self._samples
            )
        return self._speeds[key]

    def ratio(self, name: str, driver: str) -> Expr | None:
        """The velocity ratio ∂name/∂driver as a formula of the positions, if there is one."""
        rate: Expr | None = symbol(dotted(name))
        while rate is not None and (
            more := sorted(n for n in rate.symbols if undotted(n)[1] and self.is_dependent(n))
        ):
            law = self.formula(more[0], {})
            rate = None if law is None else substitute(rate, {more[0]: hold(law)})
        if rate is None or driver == "t":
            return rate
        return hold(self._simplifier.scalar(partial(rate, dotted(driver))))

    def is_dependent(self, name: str) -> bool:
        """Whether `name` is a variable other than an input, or a rate of one."""
        base = undotted(name)[0]
        return base in self.model.moving and base not in self.positions.inputs

    def formula(self, name: str, branch: Mapping[str, Expr]) -> Expr | None:
        """The closed form of a variable or a rate, which may use other dependent ones; or None.

        `branch` overrides the laws that it names, to select another assembly.
        """
        base, order = undotted(name)
        positions = self.positions
        positions.solve({base})
        if name in branch and name not in positions.defined:
            return branch[name]
        if order:
            if name not in self._rates:
                self._rates[name] = None
                self._rates[name] = self._rate(base, order)
            return self._rates[name]
        if name in positions.defined:
            return positions.defined[name]
        return positions.laws[name].expr if name in positions.laws else None

    def differentiated(self, branch: Mapping[str, Expr]) -> dict[str, Expr]:
        """A branch with its rates, taken from its own position laws rather than from the closure.

        The velocity closure drops terms that vanish on the file's assembly, and may not on another.
        """
        found = {name: branch.get(name, law.expr) for name, law in self.positions.laws.items()}
        for name in self.positions.laws:
            for order in (1, 2):
                lower = found[dotted(name, order - 1)]
                found[dotted(name, order)] = time_rate(lower, self.model.moving)
        return found

    def _rate(self, base: str, order: int) -> Expr | None:
        """The formula of least `cost` for a rate, among those that agree with the samples."""
        options: list[tuple[float, int, Expr, list[RateEquation]]] = []
        for option in self._rate_options(base, order):
            with attempt(_WORK, "one route to %s", dotted(base, order), may_divide=True):
                if (found := option()) is not None:
                    expr = self._simplifier.scalar(found.expr)
                    if self._agrees(dotted(base, order), expr):
                        cost = self.cost(*self.stated(expr)[:2])
                        cost += _SHORT * has_pole(self._samples.thorough, expr)
                        options.append((cost, len(options), expr, found.used))
                    else:
                        _log.debug("a formula for %s fails on the samples", dotted(base, order))
        _log.debug("%d formulas found for %s", len(options), dotted(base, order))
        if not options:
            return None
        _, _, best, self.rate_equations[dotted(base, order)] = min(options)
        return best

    def _agrees(self, name: str, expr: Expr) -> bool:
        """Whether `expr` gives the numeric solver's value of `name` on every sample."""
        expected, found = self._samples(symbol(name)), self._samples(expr)
        scale = np.abs(expected) + np.abs(expected).mean()
        return bool((np.abs(found - expected) <= 10 * HALF_DIGITS * scale + NEGLIGIBLE).all())

    def _rate_options(self, base: str, order: int) -> Iterator[Callable[[], RateSolution | None]]:
        """The routes to a rate, each as a function to run within a budget.

        They differentiate the position law, solve the velocity closure, differentiate implicitly
        the equation that gave the law, or differentiate the rate of the order below.
        """
        positions, moving = self.positions, self.model.moving

        def derived(expr: Expr, times: int) -> Expr:
            return derived(time_rate(expr, moving), times - 1) if times else expr

        if base in positions.defined:
            yield lambda: RateSolution(derived(positions.defined[base], order), [])
            return
        law = positions.laws.get(base)
        if law and ((law.special and not self._all_branches) or law.roots.rule is RootRule.LINEAR):
            yield lambda: RateSolution(derived(law.expr, order), [])
            if law.special:
                return
        own_round = positions.rounds.get(base)
        same = {n for n, r in positions.rounds.items() if r == own_round} | positions.unknown
        later = (
            set()
            if own_round is None
            else {n for n, r in positions.rounds.items() if r > own_round}
        )
        yield (
            lambda: (
                (self.speeds.solve(base, order, same, later | positions.unknown) if law else None)
                or self.speeds.solve(base, order, same, later)
            )
        )
        if law and len(law.facts) == 1:

            def implicitly() -> RateSolution:
                expr, name = derived(law.facts[0].expr, order), dotted(base, order)
                rest = self._simplifier.scalar(substitute(expr, {name: ZERO}))
                slope = self._simplifier.scalar(partial(expr, name))
                return RateSolution(
                    -hold(rest) / hold(slope), [RateEquation(expr, law.facts[0].origin)]
                )

            yield implicitly
        if law and law.expr.size <= _SHORT and not (self._all_branches and law.others):
            yield lambda: RateSolution(derived(law.expr, order), [])
        if order > 1 and (lower := self.formula(dotted(base, order - 1), {})) is not None:
            yield lambda: RateSolution(derived(lower, 1), [])

    def extent(self, statement: StatedLaw) -> LawExtent:
        """How much of the motion a law follows: the worst extent of the position laws it uses."""
        laws = self.positions.laws
        return max(
            (laws[name].extent for name in statement.through if name in laws),
            default=LawExtent.EVERYWHERE,
        )

    def cost(self, value: Value, where: Mapping[str, Expr]) -> float:
        """The length of a law, where each name in an intermediate variable counts for a tenth.

        Having any intermediate variable costs as much as ten names.
        """
        more = sum(self._simplifier.size(expr) + 1 for expr in where.values())
        return self._simplifier.size(value) + 0.1 * more + (10 if more else 0)

    @cached_property
    def frames(self) -> set[Frame]:
        """The frames whose orientation depends on the inputs alone."""
        positions = self.positions
        direct = {
            n for n, e in positions.defined.items() if not any(map(self.is_dependent, e.symbols))
        }
        return {
            frame
            for frame in self.model.frames.values()
            if not any(
                self.is_dependent(n) and n not in direct
                for i in (0, 1)
                for n in angles_of(unit(frame, i))
            )
        }

    def _in_known_frames(self, vector: Vec) -> Vec:
        """The vector with each unit vector projected in its nearest ancestor among `frames`."""
        parts = []
        for direction, c in vector:
            one, frame = Vec([(direction, ONE)]), direction.frame
            if self.frames.isdisjoint(direction.holders()):
                while frame not in self.frames and frame.parent:
                    frame = frame.parent
                one = in_frame(frame, one.components(frame))
            parts.append(one * c)
        return vector_sum(parts)

    def stated(
        self,
        value: Value,
        branch: Mapping[str, Expr] | None = None,
        basis: str | None = None,
        count_turns: bool = False,
        keep_angles: bool = False,
    ) -> StatedLaw:
        """Express `value` in the inputs, on the given `branch`; a vector is put in `basis`.

        With `count_turns`, an angle whose whole turns matter takes a form that never jumps. If it
        has none, it keeps its name. With `keep_angles`, so does one whose law would lengthen the
        formula, as efforts are left on paper.
        """
        frames = {self.model.frames[basis]} if basis else self.frames
        if isinstance(value, Vec):
            frame = self.model.frames[basis or self.model.ground]
            value = (
                in_frame(frame, value.components(frame)) if basis else self._in_known_frames(value)
            )
        where: dict[str, Expr] = {}
        left: set[str] = set()

        def gather(names: frozenset[str]) -> None:
            for name in sorted(filter(self.is_dependent, names), key=lambda n: undotted(n)[::-1]):
                if name not in where and name not in left:
                    if (expr := self.formula(name, branch or {})) is None:
                        left.add(name)
                    else:
                        gather(expr.symbols)
                        where[name] = expr

        gather(value.symbols)
        through = list(where)
        jumping = self._count_turns(value, where) if count_turns else set()

        value = self._simplifier.shortest(value, frames)
        for name in (name for name in reversed(through) if name not in jumping):
            with attempt(_WORK, "substituting the law of %s", name, may_divide=True):
                inlined = self._inlined(name, value, where, frames)
                is_arc = any(atom.kind in _INVERSES for atom in where[name].atoms())
                size = self._simplifier.size
                if not (keep_angles and is_arc and size(inlined[0]) > 1.5 * size(value)):
                    value, where = inlined
        if not keep_angles and jumping.isdisjoint(where):
            with attempt(_WORK // 10, "substituting all the laws together", may_divide=True):
                value, where = self._all_inlined(value, where, frames)
        needed = set(value.symbols)
        for name in reversed(where):
            if name in needed:
                needed |= where[name].symbols
        kept = {
            name: self._simplifier.scalar(expr) for name, expr in where.items() if name in needed
        }
        return StatedLaw(value, kept, left & needed, through)

    def _count_turns(self, value: Value, where: dict[str, Expr]) -> set[str]:
        """Put continuous forms in `where`. Returns the angles whose jumps would be scaled."""
        laws, variables = self.positions.laws, self.model.variables
        parts = scalars_of(value)
        counted = set().union(*map(turns_that_count, parts))
        scaled = set().union(*(turns_that_count(p, isinstance(value, Expr)) for p in parts))
        geared = set().union(
            *(turns_that_count(e, variables[n].turns) for n, e in self.positions.defined.items())
        )
        jumping = set()
        for name in reversed(where):
            law = laws.get(name)
            if name in counted and law and law.extent == UP_TO_TURNS:
                smooth = self.positions.continuous(name) if where[name] == law.expr else None
                # An angle that drives no screw or gear keeps the textbook's form, if far shorter.
                matters = name in scaled or name in geared
                if smooth is not None and (matters or smooth.size <= 1.5 * law.expr.size):
                    where[name] = smooth
                elif name in scaled:
                    jumping.add(name)
            is_angle = name in variables and variables[name].turns
            counted |= turns_that_count(where[name], is_angle and name not in counted)
            scaled |= turns_that_count(where[name], is_angle and name not in scaled)
        return jumping

    def _inlined(
        self, name: str, value: Value, where: dict[str, Expr], frames: set[Frame]
    ) -> tuple[Value, dict[str, Expr]]:
        """With a variable replaced by its formula, if that reads better."""
        law = where[name]
        users = [value, *(expr for expr in where.values() if name in expr.symbols)]
        parts = [c for user in users for c in scalars_of(user)]
        under_trig = any(
            a.kind in TRIG and name in a.symbols for part in parts for a in all_atoms(part)
        )
        inverse = any(atom.kind in _INVERSES for atom in law.atoms())
        uses = sum(a.key == name for part in parts for a in all_atoms(part))
        # No one writes the cosine of a sum of arccosines.
        if (under_trig and inverse and len(law) > 1) or (uses > 2 and law.size > _SHORT):
            return value, where
        # Nor a sum, over and over in a formula that is already long.
        repeats = sum(a.key == name for part in scalars_of(value) for a in all_atoms(part))
        if repeats > 3 and len(expand(law)) > 1 and value.size > _SHORT and not under_trig:
            return value, where
        known = {name: law if under_trig else hold(law)}
        new_value = (
            self._simplifier.shortest(substituted(value, known), frames)
            if name in value.symbols
            else value
        )
        new_where = {
            other: self._simplifier.scalar(substitute(expr, known))
            if name in expr.symbols
            else expr
            for other, expr in where.items()
            if other != name
        }
        whole = isinstance(value, Expr) and value == symbol(name)
        if whole:
            return new_value, new_where
        changed = [*scalars_of(new_value), *(e for n, e in new_where.items() if e is not where[n])]
        if any(self._has_inverse_under_trig(expr) for expr in changed):
            return value, where
        size = self._simplifier.size
        # A rate that stands once, or that a constraint gives, is not worth a name.
        once = uses == 1 and size(new_value) <= max(2 * _SHORT, size(value))
        direct = undotted(name)[1] and (once or undotted(name)[0] in self.positions.defined)
        if direct or self.cost(new_value, new_where) <= self.cost(value, where):
            return new_value, new_where
        return value, where

    def _all_inlined(
        self, value: Value, where: dict[str, Expr], frames: set[Frame]
    ) -> tuple[Value, dict[str, Expr]]:
        """With several short laws substituted at once, if that reads better.

        None gains by itself where their terms only merge together, as in a scissor lift.
        """
        if len(where) < 2 or value.size + sum(each.size for each in where.values()) > 2 * _SHORT:
            return value, where
        whole = value
        for name in reversed(where):
            whole = substituted(whole, {name: where[name]})
        if whole.size > 2 * _SHORT or any(map(self._has_inverse_under_trig, scalars_of(whole))):
            return value, where
        whole = self._simplifier.shortest(whole, frames)
        return (whole, {}) if self.cost(whole, {}) <= self.cost(value, where) else (value, where)

    def _has_inverse_under_trig(self, expr: Expr) -> bool:
        """Whether a sine or cosine in `expr` holds a varying inverse trigonometric function."""
        return any(
            inner.kind in _INVERSES and inner.symbols & self.model.moving
            for atom in all_atoms(expr)
            if atom.kind in TRIG
            for inner in atom.args[0].atoms()
        )
