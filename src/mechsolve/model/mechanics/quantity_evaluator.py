"""The quantities of the formula language, written once for literal and numeric scalars."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import cast

from mechsolve.algebra.derivative_rules import S
from mechsolve.algebra.expr import symbol
from mechsolve.algebra.vectors import unit
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.messages.notes import note
from mechsolve.model.formulas.declared_names import BUILT_IN
from mechsolve.model.formulas.interpreter import V, axis_index
from mechsolve.model.joints.joint import Joint
from mechsolve.model.mechanics.actions import Actions, EffortComponent, Role
from mechsolve.model.mechanics.friction_elements import (
    FrictionElement,
    LinearForm,
    friction_elements,
)
from mechsolve.model.mechanics.kinetic_evaluator import KineticEvaluator
from mechsolve.model.mechanics.load_resultants import DistributedLoads
from mechsolve.model.mechanism import Load, Mass, Model
from mechsolve.quantities import Arguments


class QuantityEvaluator(KineticEvaluator[S, V]):
    """Efforts and powers, on top of the motion. A subclass gives the arithmetic."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._known: dict[t.Tree, S | V] = {}
        self._actions: Actions | None = None

    @abstractmethod
    def effort(self, unknown: EffortComponent) -> S:
        """The value that the equations of equilibrium give it."""

    @property
    def actions(self) -> Actions:
        """The unknown efforts of the mechanism."""
        if self._actions is None:
            self._actions = Actions(self.model)
        return self._actions

    @cached_property
    def friction(self) -> list[FrictionElement]:
        """The joints that have dry friction or an efficiency."""
        return friction_elements(self.model, self.actions)

    def component(self, component: EffortComponent) -> S:
        """The value of an unknown effort, or that of a viscous one: −c times its speed."""
        if component.role is Role.VISCOUS:
            return -self.of_scalar(component.factor) * self.bracket(self.speed(component))
        return self.effort(component)

    def speed(self, component: EffortComponent) -> S:
        """The power of one unit of a component: its speed of sliding, in m/s or rad/s."""
        joint, powers = component.joint, []
        for by, on, point, force, torque, offset in component.wrenches:
            if moment := torque + offset.cross(force):
                powers.append(self.omega(on, by).dot(self.of_vector(moment)))
            if force and isinstance(joint, Joint):
                powers += [
                    self.rate(self.of_scalar(each.amount)) * self.of_scalar(share)
                    for each in joint.freedoms
                    if not each.turns and (share := each.direction.dot(force))
                ]
            elif force:
                powers.append(self.velocity(point, on, by).dot(self.of_vector(force)))
        return self.sum(powers)

    def linear_form(self, form: LinearForm) -> S:
        return self.sum(self.of_scalar(share) * self.effort(each) for each, share in form)

    def limit(self, element: FrictionElement, direction: Sequence[S]) -> S:
        """The size λ of a joint's friction while it slides, from its reactions alone.

        `direction` is the unit vector of its components' speeds: they are then −λ · direction.
        Where the normal effort holds that friction, as in a thread, λ = μ |a − b λ| is solved.
        """
        way = {each.name: d for each, d in zip(element.components, direction, strict=True)}
        terms = []
        for arm, parts in element.normals:
            mu = self.bracket(self.of_scalar(element.coefficient * arm))
            sizes = [self.linear_form(tuple(p for p in f if p[0].name not in way)) for f in parts]
            own = [self.of_scalar(k) * way[each.name] for each, k in parts[0] if each.name in way]
            if own:
                a, b, one = mu * self.bracket(sizes[0]), mu * self.sum(own), self.number(1)
                terms.append(self.call("max", a / (one + b), -a / (one - b)))
            elif len(sizes) == 1:
                terms.append(mu * self.call("abs", sizes[0]))
            else:
                terms.append(mu * self.call("sqrt", self.sum(each * each for each in sizes)))
        return self.sum(terms)

    def power_lost(self, first: str, second: str, through: str | None = None) -> S:
        """What the joints between two solids turn into heat, in W: never negative."""
        return -self.sum(
            self.component(each) * self.bracket(self.speed(each))
            for each in self.actions.between(first, second, through)
            if each.role in (Role.FRICTION, Role.VISCOUS)
        )

    def _comoment(self, force: V, moment: V, point: str, solid: str, ref: str) -> S:
        """The power of a wrench on a solid: F·V(P,S/R) + M(P)·Ω(S/R)."""
        parts = [force.dot(self.velocity(point, solid, ref))] if force else []
        return self.sum([*parts, moment.dot(self.omega(solid, ref))])

    def component_power(self, component: EffortComponent, solids: Sequence[str], ref: str) -> S:
        """The power that a component gives to these solids, in their motion relative to `ref`.

        If it acts on no other solid that moves, that is its whole power: none for a perfect joint.
        """
        wrenches = component.wrenches
        if all({each.by, each.on} <= {*solids, ref} for each in wrenches):
            if component.role in (Role.REACTION, Role.DEPENDENT, Role.UNLOCATED):
                return self.number(0)
            return self.component(component) * self.bracket(self.speed(component))
        powers = []
        for by, on, point, force, torque, offset in wrenches:
            for solid, sign in ((on, 1), (by, -1)):
                if solid in solids:
                    moment = self.of_vector((torque + offset.cross(force)) * sign)
                    push = self.of_vector(force * sign)
                    powers.append(self._comoment(push, moment, point, solid, ref))
        return self.component(component) * self.bracket(self.sum(powers))

    def load_power(self, load: Load, solids: Sequence[str], ref: str) -> S:
        """The power that a load, and its reaction, give to these solids."""
        force, torque = self.vector(load.force), self.vector(load.torque)
        if load.solid in solids:
            seen_from = load.by if load.by and load.by in solids else ref
            return self._comoment(force, torque, load.point, load.solid, seen_from)
        if load.by and load.by in solids:
            return -self._comoment(force, torque, load.point, load.by, ref)
        return self.number(0)

    def weight_power(self, solids: Sequence[str], ref: str) -> S:
        """Σ m g·V(G/R), in W."""
        masses = self.masses(solids)
        return self.sum(self.weight(each).dot(self.centre_velocity(each, ref)) for each in masses)

    def action_power(self, by: str, on: str, ref: str | None, through: str | None = None) -> S:
        """The power that `by` gives to `on` through their joints and actuators, seen from `ref`.

        With no `ref` it is that of both on each other, which is the same from any solid.
        """
        solids = [on] if ref else list(self.model.solids)
        components = self.actions.between(by, on, through)
        return self.sum(self.component_power(each, solids, ref or by) for each in components)

    def acting_on(self, solids: Sequence[str], internal: bool) -> list[EffortComponent]:
        """The components that act between the solids of a set, or on them from outside."""
        inside, found = set(solids), []
        for each in (*self.actions.unknowns, *self.actions.viscous):
            borne = {solid for wrench in each.wrenches for solid in (wrench.by, wrench.on)}
            within = each.joint.touched | (borne - {self.model.ground}) <= inside
            if borne & inside and within == internal:
                found.append(each)
        return found

    def _power_on(self, solids: Sequence[str], ref: str, internal: bool) -> S:
        """That of the joints, actuators and loads that are inside a set, or of the others."""
        inside = set(solids)
        powers = [
            self.component_power(each, solids, ref) for each in self.acting_on(solids, internal)
        ]
        powers += [
            self.load_power(load, solids, ref)
            for load in self.model.loads
            if ({load.solid, load.by} <= inside) == internal
        ]
        return self.sum(powers)

    def external_power(self, solids: Sequence[str], ref: str) -> S:
        """The power of all the actions on a set from outside, weights included."""
        power = self._power_on(solids, ref, internal=False)
        return power if self.model.gravity is None else power + self.weight_power(solids, ref)

    def internal_power(self, solids: Sequence[str]) -> S:
        """The power of the actions between the solids of a set."""
        return self._power_on(solids, self.model.ground, internal=True)

    def name(self, name: str) -> S:
        if self.model.is_effort(t.Name(name)) or not (name in self.model.scope or name in BUILT_IN):
            return self.component(self.actions.named[name])
        return self.of_scalar(symbol(name))

    def distributed(self, q: Arguments, find: Callable[[DistributedLoads], t.Tree]) -> V:
        """A vector of the distributed loads that these arguments name."""
        return self.vector(find(DistributedLoads.on(self.model, q.solids, q.through)))

    def weight(self, mass: Mass) -> V:
        """m g, or the null vector if the file has no gravity."""
        gravity = self.model.gravity
        if gravity is None:
            note(Message("the file has no `gravity`, so weights and their energy are zero"))
            return self.null
        return self.vector(gravity) * self.of_scalar(mass.mass)

    def applied(self, solid: str, point: str) -> tuple[V, V]:
        """The weight of a solid and the loads on it, as a force and a moment at a point."""
        model = self.model
        forces, moments = [], []
        for mass in model.masses:
            if mass.solid == solid and model.gravity is not None:
                forces.append(self.weight(mass))
                moments.append(self.lever(point, mass.point, mass.offset).cross(forces[-1]))
        for load in model.loads:
            if solid in (load.solid, load.by):
                force, torque = self.vector(load.force), self.vector(load.torque)
                moment = torque + self.chord(point, load.point).cross(force)
                forces.append(force if solid == load.solid else -force)
                moments.append(moment if solid == load.solid else -moment)
        return self.in_plane(self.total(forces), self.total(moments))

    def viscous_wrench(self, solid: str, point: str) -> tuple[V, V]:
        """What viscous friction applies to a solid, as a force and a moment at a point."""
        force, moment = self.null, self.null
        for each in self.actions.viscous:
            if each.crosses([solid]):
                push, torque = self.wrench(each, [solid], point)
                size = self.component(each)
                force, moment = force + push * size, moment + torque * size
        return force, moment

    def required_wrench(self, solid: str, point: str) -> tuple[V, V]:
        """What the joints and actuators have to apply to a solid, by the Newton–Euler equations.

        It is the dynamic torsor, null in statics, less the weight, the loads and the viscous
        friction.
        """
        force, moment = self.applied(solid, point)
        if self.actions.viscous:
            drag, torque = self.viscous_wrench(solid, point)
            force, moment = force + drag, moment + torque
        masses = [mass for mass in self.model.masses if mass.solid == solid]
        dynamic = [
            self.momentum(mass, point, self.model.ground, True)
            for mass in masses
            if self.model.inertia
        ]
        return self.in_plane(
            self.total(f for f, _ in dynamic) - force, self.total(m for _, m in dynamic) - moment
        )

    def wrench(self, unknown: EffortComponent, solids: Iterable[str], point: str) -> tuple[V, V]:
        """What one unit of an unknown applies to these solids."""
        forces, moments = [], []
        inside = set(solids)
        for applied in unknown.wrenches:
            if (applied.on in inside) != (applied.by in inside):
                force, moment = self.of_vector(applied.force), self.of_vector(applied.torque)
                if applied.force:
                    moment += self.lever(point, applied.point, applied.offset).cross(force)
                forces.append(force if applied.on in inside else -force)
                moments.append(moment if applied.on in inside else -moment)
        return self.in_plane(self.total(forces), self.total(moments))

    def in_plane(self, force: V, moment: V) -> tuple[V, V]:
        """A wrench; in a plane problem, its force in the plane and its moment about the normal."""
        if self.model.plane is None:
            return force, moment
        normal = self.of_vector(self.model.plane)
        return force - normal * force.dot(normal), normal * moment.dot(normal)

    def action(self, by: str, on: str, point: str | None, through: str | None = None) -> V:
        """The force that `by` applies to `on`, or its moment if a point is given.

        It is that of all their joints, or of the one at the point `through`.
        """
        unknowns = self.actions.between(by, on, through)
        parts = []
        for unknown in unknowns:
            # A force is the same at any point, and its own needs no lever.
            own = unknown.wrenches[0].point if unknown.wrenches else self.model.origin
            force, moment = self.wrench(unknown, [on], point or own)
            if part := moment if point else force:
                parts.append(part * self.component(unknown))
        return self.total(parts)

    def leaf(self, tree: t.UnitVector | t.Chord | t.Quantity | t.Derivative) -> S | V:
        if tree not in self._known:
            self._known[tree] = self._leaf(tree)
        return self._known[tree]

    def _leaf(self, tree: t.UnitVector | t.Chord | t.Quantity | t.Derivative) -> S | V:
        match tree:
            case t.UnitVector(_, basis):
                return self.of_vector(unit(self.model.frames[basis], axis_index(tree)))
            case t.Chord(start, end):
                return self.chord(start, end)
            case t.Derivative(operand, basis):
                if any(map(self.model.is_effort, t.walk(operand))):
                    raise InputError(Message("`d(...)/dt` can't be taken of an effort"))
                if not self.is_vector(value := self.read(operand)):
                    return self.rate(cast(S, value))
                return self.vector_rate(cast(V, value), basis or self.model.ground)
        arguments = Arguments(tree.point or "", tree.solids, tree.other, tree.through, tree.ref)
        return cast("S | V", tree.row.definition(self, arguments))
