"""The equations of motion by the principle of virtual power (Kane's method).

In each virtual motion of `Freedoms`, the power of the dynamic torsors equals that of the loads:

    Σ m A(G) · V*(G) + δ(G) · Ω* = Σ F · V* + C · Ω*

With one freedom and nothing imposed, the left side is J q̈ + (dJ/dq) q̇²/2, where Ec = J q̇²/2.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from math import lcm
from typing import NamedTuple

from mechsolve.algebra.budget import TooLargeError, attempt
from mechsolve.algebra.calculus import dotted, partial, rebuild, substitute, undotted
from mechsolve.algebra.expr import (
    ONE,
    ZERO,
    Atom,
    Expr,
    Monomial,
    hold,
    is_decimal,
    symbol,
    times,
    total,
)
from mechsolve.algebra.factoring import is_plain_sum
from mechsolve.algebra.functions import expand
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.dimensions import FORCE, TORQUE
from mechsolve.language.tree import names_in
from mechsolve.messages.catalogue import Message, Words
from mechsolve.model.formulas.parameters import Parameters
from mechsolve.model.mechanics.actions import Role
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator, Value
from mechsolve.symbolic.dynamics.freedoms import Freedoms
from mechsolve.symbolic.forms.simplifier import Simplifier

_WORK = 60_000
_EFFORTS = (FORCE, TORQUE)


class WorkingAction(NamedTuple):
    """Something that works in a motion: its power is the sum of each effort times its speed."""

    title: Words
    pairs: list[tuple[Value, Value]]


class MotionEquation(NamedTuple):
    """`inertia = loads`: the two powers, for a unit virtual rate of `coordinate`."""

    coordinate: str
    inertia: Expr
    loads: Expr


def by_monomials(expr: Expr, names: Collection[str]) -> dict[Monomial, Expr]:
    """The coefficient of each product of these symbols, and of functions of them."""
    groups: dict[Monomial, list[Expr]] = defaultdict(list)
    for monomial, c in expand(expr, lambda atom: atom.symbols.isdisjoint(names)):
        key = tuple(each for each in monomial if not each[0].symbols.isdisjoint(names))
        groups[key].append(Expr({times(monomial, key, -1): c}))
    return {key: found for key, terms in groups.items() if (found := total(terms))}


class VirtualPower:
    """Writes one equation for each freedom. Dry friction is left as its components' names."""

    def __init__(self, freedoms: Freedoms, simplifier: Simplifier) -> None:
        self.freedoms, self.model, self._simplifier = freedoms, freedoms.model, simplifier
        self.exact = ExactEvaluator(self.model)
        self._omitted = dict.fromkeys(self.model.left_out, ZERO)

    @cached_property
    def given(self) -> dict[str, Expr]:
        """The efforts that the actuators are given, but for the drives."""
        return {
            name: hold(self.exact.scalar(tree))
            for name, tree in self.model.efforts.items()
            if name not in self.freedoms.drives
        }

    @cached_property
    def actions(self) -> list[WorkingAction]:
        return list(self._actions())

    def _actions(self) -> Iterator[WorkingAction]:
        model, exact, ground = self.model, self.exact, self.model.ground
        for name, actuator in model.actuators.items():
            if name not in self.freedoms.drives:
                pair = self.given.get(name, symbol(name)), exact.rate(actuator.freedom.amount)
                yield WorkingAction(Message("the actuator {name}", name=name), [pair])
        if model.gravity is not None:
            yield WorkingAction(
                Message("the weights"),
                [(exact.weight(m), exact.centre_velocity(m, ground)) for m in model.masses],
            )
        for load in model.loads:
            other = load.by or ground
            yield WorkingAction(
                Message("the load on {solid}", solid=load.solid),
                [
                    (exact.vector(load.force), exact.velocity(load.point, load.solid, other)),
                    (exact.vector(load.torque), exact.omega(load.solid, other)),
                ],
            )
        for each in (*exact.actions.viscous, *exact.actions.unknowns):
            if each.role in (Role.VISCOUS, Role.FRICTION):
                yield WorkingAction(
                    Message("the friction of {joint}", joint=each.joint.description),
                    [(exact.component(each), exact.speed(each))],
                )

    @cached_property
    def _dynamic_torsors(self) -> list[tuple[Value, Value]]:
        exact, ground = self.exact, self.model.ground
        pairs: list[tuple[Value, Value]] = []
        for mass in self.model.masses:
            velocity = exact.centre_velocity(mass, ground)
            moment = exact.vector_rate(exact.own_momentum(mass, ground), ground)
            pairs.append((exact.vector_rate(velocity, ground) * mass.mass, velocity))
            pairs.append((moment, exact.omega(mass.solid, ground)))
        return pairs

    def _raw_power(self, pairs: list[tuple[Value, Value]], coordinate: str) -> Expr:
        terms = []
        for name in self.model.variables:
            rate = dotted(name)
            own = [(effort, speed) for effort, speed in pairs if effort and rate in speed.symbols]
            if not own or (ratio := self.freedoms.virtual_rate(name, coordinate)) == ZERO:
                continue
            share = total(_partial_power(effort, speed, rate) for effort, speed in own)
            if ratio is not None:
                terms.append(share * ratio)
            elif not is_zero(share):
                raise TooLargeError
        return total(terms)

    def power(self, pairs: list[tuple[Value, Value]], coordinate: str) -> Expr:
        """That of efforts in one virtual motion, on the true state; not yet shortened."""
        return self.freedoms.reduced(substitute(self._raw_power(pairs, coordinate), self._omitted))

    def with_omissions(self) -> list[Expr]:
        """Each equation's residual, in all the variables and in what `masses` leaves out."""
        loads = [pair for action in self.actions for pair in action.pairs]
        return [
            self._raw_power(self._dynamic_torsors, name) - self._raw_power(loads, name)
            for name in self.freedoms.virtual
        ]

    def short(self, expr: Expr) -> Expr:
        """A coefficient in its shortest form, as one term."""
        found = self._simplifier.scalar(expr)
        with attempt(_WORK, "multiplying a coefficient out"):
            flat = tidy(expand(found, is_plain_sum))
            found = min(found, self._simplifier.scalar(flat), key=self._simplifier.size)
        return hold(found)

    def gathered(self, expr: Expr) -> Expr:
        """M q̈ + the terms in the speeds: one term for each acceleration, and the rest short."""
        size = self._simplifier.size
        rates = {n for n in expr.symbols if undotted(n)[1] and undotted(n)[0] in self.model.moving}
        accelerations, speeds = list[Expr](), list[Expr]()
        for key, coefficient in by_monomials(expr, rates).items():
            term = rebuild(self.short(coefficient), _without_fractions) * Expr({key: 1})
            is_first = any(undotted(name)[1] > 1 for atom, _ in key for name in atom.symbols)
            (accelerations if is_first else speeds).append(term)
        rest = total(speeds)
        if len(rest) > 1 and rest.size < 200:
            rest = min(rest, self._simplifier.scalar(rest), key=size)
        return total(accelerations) + rest

    @cached_property
    def equivalent_inertia(self) -> Expr | None:
        """J such that Ec = J q̇²/2, if there is one freedom and no imposed motion adds energy."""
        freedoms, model = self.freedoms, self.model
        if len(freedoms.free) != 1 or not freedoms.are_true_motions:
            return None
        rate = dotted(freedoms.free[0])
        terms: list[Expr] = []
        for mass in model.masses:
            energy = substitute(self.exact.kinetic_energy(mass, model.ground), self._omitted)
            parts = by_monomials(freedoms.reduced(energy * 2), [rate])
            if parts.keys() - (symbol(rate) ** 2).terms.keys():
                return None
            terms += map(self.short, parts.values())
        whole = total(terms)
        if any(name == "t" or undotted(name)[0] in model.motion for name in whole.symbols):
            return None
        if any(freedoms.slope(whole, other) for other in (*model.motion, "t")):
            return None
        return min(whole, self.short(whole), key=self._simplifier.size)

    @cached_property
    def inertia_slope(self) -> Expr:
        """dJ/dq, for the equivalent inertia J."""
        assert self.equivalent_inertia is not None
        return self.short(self.freedoms.slope(self.equivalent_inertia, self.freedoms.free[0]))

    def _inertia(self, coordinate: str) -> Expr:
        if (inertia := self.equivalent_inertia) is None:
            return self.gathered(self.power(self._dynamic_torsors, coordinate))
        rate, acceleration = symbol(dotted(coordinate)), symbol(dotted(coordinate, 2))
        return hold(inertia) * acceleration + self.inertia_slope * rate**2 / 2

    def loads(self, coordinate: str) -> list[Expr]:
        """The generalised force of each of `actions`."""
        return [self.short(self.power(action.pairs, coordinate)) for action in self.actions]

    def summed(self, loads: list[Expr]) -> Expr:
        """Loads one after the other, or merged where that is much shorter."""
        size = self._simplifier.size
        apart = total(opened(each) for each in loads)
        merged = self._simplifier.scalar(apart) if apart.size < 200 else apart
        return merged if size(merged) < 0.8 * size(apart) else apart

    def with_accelerations_moved(
        self, inertia: Expr, loads: list[Expr], names: list[str]
    ) -> tuple[Expr, list[Expr]]:
        """The two sides again, the terms of the loads in these accelerations being on the left.

        The loads are then gathered by actuator and by parameter of the weights and other loads.
        """
        whole = total(loads)
        slopes = {name: partial(whole, name) for name in names}
        if any(slope.symbols & {*names} for slope in slopes.values()):
            return inertia, loads
        inertia = self.gathered(inertia - total(k * symbol(name) for name, k in slopes.items()))
        rest = substitute(whole, dict.fromkeys(names, ZERO))
        constants, gravity = self.model.scope.constants, self.model.gravity
        efforts = {n for n in rest.symbols & {*constants} if constants[n].dimension in _EFFORTS}
        efforts |= {*names_in(gravity)} - self.model.moving if gravity else set()
        parts = by_monomials(rest, efforts)
        return inertia, [self.short(c) * Expr({key: 1}) for key, c in parts.items()]

    @cached_property
    def equations(self) -> list[MotionEquation]:
        return [
            MotionEquation(name, self._inertia(name), self.summed(self.loads(name)))
            for name in self.freedoms.virtual
        ]


def _without_fractions(atom: Atom) -> Expr | None:
    """A bracket such as (5/3 + cos q) as (5 + 3 cos q)/3, so that an equation can lose the 3."""
    if atom.kind != "group" or any(is_decimal(c) for _, c in atom.args[0]):
        return None
    common = lcm(*(c.denominator for _, c in atom.args[0]))
    return hold(atom.args[0] * common) / common


def steady_factor(term: Expr, parameters: Parameters) -> Expr:
    """The size of a term's constant factors. A difference is left out: its sign may change."""
    ((monomial, number),) = term
    kept = tuple(
        (atom, exponent)
        for atom, exponent in monomial
        if atom.symbols <= {"pi", *parameters.written}
        and (atom.kind != "group" or all(c > 0 for _, c in atom.args[0]))
    )
    factor = Expr({kept: number})
    return ONE if parameters.is_null(factor) else factor * parameters.sign(factor)


def opened(term: Expr) -> Expr:
    """Without the brackets of a sum that nothing multiplies."""
    for sign in (1, -1):
        if (atom := (term * sign).atom()) and atom.kind == "group":
            return atom.args[0] * sign
    return term


def _partial_power(effort: Value, speed: Value, rate: str) -> Expr:
    """An effort times the partial velocity, which is the speed's slope in one rate."""
    if isinstance(effort, Vec):
        assert isinstance(speed, Vec)
        return effort.dot(speed.map(lambda part: partial(part, rate)))
    assert isinstance(speed, Expr)
    return effort * partial(speed, rate)
