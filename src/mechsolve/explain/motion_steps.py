"""The working for the equations of motion, by the method that a teacher would choose.

An open chain is cut at each free joint, and one theorem is applied to all that the joint carries.
A single freedom takes the energy theorem. What is left takes the principle of virtual power.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import dotted
from mechsolve.algebra.expr import ONE, Expr, symbol
from mechsolve.explain.effort_steps import EffortWorking
from mechsolve.explain.kinetic_steps import mass_steps
from mechsolve.explain.point_steps import too_long_step
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.results.answer import Step, bullet
from mechsolve.symbolic.dynamics.sliding_laws import FrictionLaws
from mechsolve.symbolic.dynamics.virtual_power import VirtualPower, opened
from mechsolve.symbolic.efforts.isolations import Isolation
from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts
from mechsolve.symbolic.forms.simplifier import Simplifier

_WORK = 1_000_000
_LONGEST = 400  # names and numbers of one line


class MotionWorking:
    """The steps that lead to the equations, which are not among them."""

    def __init__(
        self, power: VirtualPower, simplifier: Simplifier, efforts: LiteralEfforts
    ) -> None:
        self._power, self._simplifier, self._efforts = power, simplifier, efforts
        self._model, self._freedoms = power.model, power.freedoms

    def steps(self, friction: FrictionLaws, normals: Sequence[Relation]) -> list[Step]:
        """`normals` gives the efforts that the friction is proportional to."""
        with suppress(TooLargeError), budget(_WORK):
            isolations = self._isolations()
            if isolations:
                steps = list(self._by_isolations(isolations))
            elif self._power.equivalent_inertia is not None and not self._freedoms.timed:
                steps = list(self._by_energy())
            else:
                steps = list(self._by_virtual_power())
            if laws := friction.explicit | friction.implicit:
                lines = tuple(Relation(t.Name(name), self._tree(e)) for name, e in laws.items())
                steps.append(Step(Message("Isolations give the normal efforts:"), tuple(normals)))
                steps.append(Step(Message("Friction and losses are against the motion:"), lines))
            return steps
        return [too_long_step()]

    def _tree(self, expr: Expr) -> Tree:
        full = self._freedoms.definitions.written_out(expr)
        if full.size > _LONGEST:
            raise TooLargeError
        return self._simplifier.write(opened(full))

    def _isolations(self) -> list[Isolation]:
        """For each free coordinate of an open chain, the equation that its joint leaves clear."""
        model, found = self._model, []
        if model.tree.closing or model.transmissions or model.constraints:
            return []
        for name in self._freedoms.free:
            for solid, (_, joint, *_) in model.tree.above.items():
                for freedom in joint.freedoms:
                    own = model.variables[name].freedom
                    is_own = own and name in freedom.amount.symbols and own.turns == freedom.turns
                    is_own = is_own and own and own.solids[1] in joint.solids
                    if is_own and len(freedom.direction.parts) == 1 and not joint.lead:
                        ((direction, _),) = freedom.direction
                        point = joint.centre if freedom.turns else None
                        found.append(
                            Isolation(self._efforts.isolations.beyond(solid), point, direction)
                        )
        found = list(dict.fromkeys(found))
        return found if len(found) == len(self._freedoms.free) else []

    def _by_isolations(self, isolations: list[Isolation]) -> Iterator[Step]:
        yield from EffortWorking(self._simplifier, self._efforts).of_isolations(isolations)
        known = self._power.given | self._freedoms.timed
        if known:
            lines = tuple(Relation(t.Name(name), self._tree(e)) for name, e in known.items())
            yield Step(Message("Put in what is given:"), lines)
        amounts = (each.amount for joint in self._model.tree.joints for each in joint.freedoms)
        if any(len(amount.symbols & self._model.moving) > 1 for amount in amounts):
            yield Step(
                Message(
                    "The angles are absolute: take from each equation those of the solids that "
                    "it carries."
                )
            )

    def _tied_speeds(self) -> Iterator[Step]:
        lines = []
        for name in self._model.named:
            if name not in self._freedoms.free and self._freedoms.ratios(name) is not None:
                rate = self._power.short(self._freedoms.reduced(symbol(dotted(name))))
                lines.append(Relation(t.Name(dotted(name)), self._tree(rate)))
        if lines:
            yield Step(Message("The speeds are tied:"), tuple(lines))

    def _powers(self, coordinate: str, speed: Expr) -> Iterator[Step]:
        found = [
            Message("{action}: {power}", action=action.title, power=self._tree(load * speed))
            for action, load in zip(self._power.actions, self._power.loads(coordinate), strict=True)
            if load
        ]
        yield from (Step(bullet(each)) for each in found or [Message("none")])

    def _by_energy(self) -> Iterator[Step]:
        model, (name,) = self._model, self._freedoms.free
        heavy = {mass.solid for mass in model.masses}
        energy = t.Quantity("Ec", None, tuple(s for s in model.solids if s in heavy), model.ground)
        rate, inertia = symbol(dotted(name)), self._power.equivalent_inertia
        assert inertia is not None
        yield Step(Message("There is one freedom: apply the energy theorem to all the solids."))
        yield from mass_steps(model, self._simplifier, energy)
        yield from self._tied_speeds()
        whole = self._tree(self._power.short(inertia) * rate**2 / 2)
        yield Step(Message("The kinetic energy:"), (Relation(energy, whole),))
        yield Step(Message("Perfect joints do no work. The powers are:"), leads=True)
        yield from self._powers(name, rate)
        yield Step(
            Message(
                "The rate of the kinetic energy is the sum of the powers. Divide by {rate}.",
                rate=t.Name(dotted(name)),
            )
        )

    def _by_virtual_power(self) -> Iterator[Step]:
        freedoms = self._freedoms
        yield Step(
            Message(
                "Apply the principle of virtual power, in motions where the joints and the motors "
                "that impose a motion do no work."
            )
        )
        yield from self._tied_speeds()
        for equation in self._power.equations:
            rate = t.Name(dotted(equation.coordinate))
            held = len(freedoms.virtual) > 1
            title = Message("For {rate} = 1, the virtual powers are:", rate=rate)
            if held:
                title = Message(
                    "For {rate} = 1, the other coordinates still, the virtual powers are:",
                    rate=rate,
                )
            yield Step(title, leads=True)
            yield from self._powers(equation.coordinate, ONE)
            yield Step(
                Message(
                    "Their sum equals that of the dynamic torsors, {power}.",
                    power=self._tree(equation.inertia),
                )
            )
