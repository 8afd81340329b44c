"""Efforts as formulas where joints have dry friction, for the way they slide at one state."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, reduce
from typing import NamedTuple

from mechsolve.algebra.budget import TooLargeError, attempt
from mechsolve.algebra.calculus import evaluate, partial, substitute, undotted
from mechsolve.algebra.expr import ZERO, Expr, hold, lift, symbol, total
from mechsolve.algebra.functions import call
from mechsolve.language.tree import Relation, Tree
from mechsolve.model.mechanics.actions import FRICTION_NEEDED, EffortComponent, Role
from mechsolve.model.mechanics.friction_elements import FrictionElement
from mechsolve.numeric.dynamics.friction.rough_equilibrium import SlidingRegime
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.samples import Samples
from mechsolve.numeric.solver.sliding_state import SlidingState
from mechsolve.symbolic.closure.input_output import InputOutputLaws
from mechsolve.symbolic.efforts.coulomb_laws import CoulombLaws
from mechsolve.symbolic.efforts.impending_slip import ImpendingSlip
from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts
from mechsolve.symbolic.efforts.sign_conditions import distinct, sign_conditions
from mechsolve.tolerances import HALF_DIGITS

_MOST_TRIED = 3
_WORK = 200_000


class LimitFormula(NamedTuple):
    """A limit of equilibrium, with what its working needs."""

    formula: Expr
    conditions: list[Relation]
    laws: CoulombLaws
    unknown: EffortComponent | None  # that equilibrium gives, beside the joints that slide
    ratios: tuple[FrictionElement, ...] = ()  # or the joints whose efforts equilibrium settles


class FrictionEfforts(LiteralEfforts):
    """Literal efforts for the directions of sliding of `state`, which `conditions` then gives."""

    def __init__(
        self,
        solver: NumericSolver,
        samples: Samples,
        laws: Callable[[], InputOutputLaws],
        state: SlidingState,
    ) -> None:
        self._state, self._regime = state, state.regime()
        self._arguments = solver, samples, laws
        self._inputs = solver.inputs
        self._elements = solver.quantities.friction
        self._limits: dict[str, LimitFormula | None] = {}
        self._by_stuck: dict[tuple[str, ...], LiteralEfforts] = {}
        self.open = self._sticking(self._stuck(self._regime))
        super().__init__(solver, samples, laws, self.open.isolations, state.still)

    def _stuck(self, regime: SlidingRegime | None) -> tuple[str, ...]:
        """The friction components of the joints that don't slide."""
        sliding = self._sliding(regime) if regime else self._elements
        return tuple(c.name for e in self._elements if e not in sliding for c in e.components)

    def _sliding(self, regime: SlidingRegime) -> list[FrictionElement]:
        return [e for e in self._elements if any(c.name in regime.directions for c in e.components)]

    def _sticking(self, stuck: tuple[str, ...]) -> LiteralEfforts:
        """The efforts with these friction components as reactions, and the others as symbols."""
        if stuck not in self._by_stuck:
            solver, samples, laws = self._arguments
            chooser = self.chooser(solver, samples, stuck)
            self._by_stuck[stuck] = LiteralEfforts(
                solver, samples, laws, chooser, self._state.still
            )
        return self._by_stuck[stuck]

    def _valuation(self, regime: SlidingRegime) -> Callable[[Expr], float]:
        def value(expr: Expr) -> float:
            names = expr.symbols - regime.efforts.keys()
            return evaluate(expr, regime.efforts | {n: self._state.value(n) for n in names})

        return value

    def _ways(self, regime: SlidingRegime, moving: bool) -> tuple[dict[str, Expr], dict[str, Expr]]:
        """The `ways` and `assumed` of `CoulombLaws`; from the speeds if the joints are `moving`."""
        ways: dict[str, Expr] = {}
        assumed: dict[str, Expr] = {}
        for element in self._sliding(regime):
            signs = {c.name: regime.directions.get(c.name, 0.0) for c in element.components}
            speeds = {c.name: hold(self.gathered(self.speed(c))) for c in element.components}
            speeds = {n: v for n, v in speeds.items() if v and not self.samples.vanishes(v)}
            plain = all(c not in element.components for c, _ in element.normals[0].parts[0])
            ways |= {name: lift((way > 0) - (way < 0)) for name, way in signs.items()}
            if not moving:
                if sum(map(bool, signs.values())) > 1:
                    raise TooLargeError
            elif len(speeds) > 1:
                size = call("sqrt", self.simplifier.scalar(total(v**2 for v in speeds.values())))
                ways |= {name: -speed / size for name, speed in speeds.items()}
            elif plain and not self._state.is_given:
                ways |= {name: _against(speed) for name, speed in speeds.items()}
            else:
                assumed |= {name: -speed * ways[name] for name, speed in speeds.items()}
        return ways, assumed

    @cached_property
    def coulomb(self) -> CoulombLaws:
        """The laws of the joints that slide."""
        if (regime := self._regime) is None:
            raise TooLargeError
        ways, assumed = self._ways(regime, moving=True)
        return CoulombLaws(self.open, self._sliding(regime), ways, assumed, self._valuation(regime))

    def formula(self, unknown: EffortComponent) -> Expr:
        if unknown.role is Role.LIMIT:
            return self.limit_formula(unknown).formula
        if unknown.name not in self._found:
            found = self.open.formula(unknown)
            if not found.symbols.isdisjoint(self.symbolic):
                found = hold(self.gathered(self.coulomb.resolved(found)))
            self._found[unknown.name] = found
        formula = self._found[unknown.name]
        assert formula is not None
        return formula

    def conditions(self, tree: Tree) -> list[Relation]:
        names, found = self.open.solved(tree).symbols, []
        for limit in (each for each in self.actions.limits if each.name in names):
            found += self.limit_formula(limit).conditions
        if any(each.name in names for e in self._elements for each in e.components):
            found += self.coulomb.conditions(names, self.gathered)
        return distinct(found)

    def limit_formula(self, limit: EffortComponent) -> LimitFormula:
        if limit.name not in self._limits:
            self._limits[limit.name] = None
            if regime := self._state.regime(limit):
                find = self._effort_limit if limit.wrenches else self._least_friction
                self._limits[limit.name] = find(limit, regime)
        if (found := self._limits[limit.name]) is None:
            raise TooLargeError
        return found

    def _effort_limit(self, limit: EffortComponent, regime: SlidingRegime) -> LimitFormula:
        """The actuator's effort when each joint that it moves is about to slide."""
        efforts = self._sticking(self._stuck(regime))
        actuator = efforts.actions.actuators[limit.bounded]
        effort, ways = efforts.formula(actuator), self._ways(regime, moving=False)[0]
        sides = {name: partial(effort, name) * way * limit.factor for name, way in ways.items()}
        laws = CoulombLaws(efforts, self._sliding(regime), ways, sides, self._valuation(regime))

        def at_rest(expr: Expr) -> Expr:
            rates = [
                n for n in expr.symbols if undotted(n)[1] and undotted(n)[0] in self.model.moving
            ]
            if rates and self._state.is_given:
                raise TooLargeError
            return self.gathered(substitute(expr, dict.fromkeys(rates, ZERO)))

        formula = hold(at_rest(laws.resolved(effort)))
        return LimitFormula(formula, list(laws.conditions(effort.symbols, at_rest)), laws, actuator)

    def _least_friction(self, limit: EffortComponent, regime: SlidingRegime) -> LimitFormula:
        """The worst ratio of T to N if equilibrium settles them; or else the coefficient at which
        the joints that are about to slide are all on their cones.
        """
        if self._regime is None:
            raise TooLargeError
        moving, least = self._sliding(self._regime), symbol(limit.name)
        ways, assumed = self._ways(self._regime, moving=True)
        ways = self._ways(regime, moving=False)[0] | ways
        scaled = [
            each._replace(
                coefficient=least * (1 if limit.name == FRICTION_NEEDED else each.coefficient)
            )
            if each.is_rough
            else each
            for each in self._elements
            if each not in moving
        ]
        slipping = [e for e in scaled if any(c.name in regime.directions for c in e.components)]
        value = self._valuation(regime)
        if not slipping:
            laws = CoulombLaws(self.open, moving, ways, assumed, value)
            return self._worst_ratio([each for each in scaled if each.is_rough], least, laws)
        stuck, found = self._stuck(regime), []
        slip = ImpendingSlip(
            moving, slipping, ways, assumed, limit.name, self._inputs, value, self.gathered
        )
        # Equilibrium gives one joint's friction. Which one changes the equations that are chosen.
        for joint in slipping[::-1][:_MOST_TRIED]:
            last = next(each for each in joint.components if ways[each.name])
            with attempt(_WORK, "the least coefficient by %s", last.name, may_divide=True):
                efforts = self._sticking((*stuck, last.name))
                found.append(LimitFormula(*slip.solved(efforts, last), last))
            # Another joint may give a root of its own, which is not the least.
            found = [
                e for e in found if abs(value(e.formula - least)) <= HALF_DIGITS * value(least)
            ]
            if found and found[-1].formula.symbols & self.model.moving <= {*self._inputs}:
                break
        if not found:
            raise TooLargeError
        return min(found, key=lambda each: each.formula.size)

    def _worst_ratio(
        self, elements: list[FrictionElement], least: Expr, laws: CoulombLaws
    ) -> LimitFormula:
        ratios, loaded = [], []
        names: set[str] = set()
        positive: list[tuple[Expr, bool]] = []
        for element in elements:
            if grip := laws.norm(self._settled(element, laws)):
                ratio = grip / laws.pressure(element, laws.opened) / (element.coefficient / least)
                names |= ratio.symbols
                ratios.append(hold(self.gathered(laws.resolved(laws.unsigned(ratio, positive)))))
                loaded.append(element)
        formula = reduce(lambda a, b: call("max", a, b), dict.fromkeys(ratios or [ZERO]))
        conditions = list(laws.conditions(names, self.gathered))
        for each, strict in positive:
            solved = self.gathered(laws.resolved(each))
            conditions += sign_conditions(solved, strict, self.simplifier, laws.value)
        return LimitFormula(formula, conditions, laws, None, tuple(loaded))

    def _settled(self, element: FrictionElement, laws: CoulombLaws) -> Iterator[Expr]:
        """The tangential efforts of a joint that sticks, but those that no load asks for."""
        for form in element.tangential:
            if not self.open.indeterminate_part({each.name: share for each, share in form}):
                yield laws.opened(form)


def _against(speed: Expr) -> Expr:
    """−sign(speed), for a single term."""
    side = 1 if speed.leading() > 0 else -1
    return call("sign", speed * side) * -side
