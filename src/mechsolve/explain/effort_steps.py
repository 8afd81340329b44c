"""The working for an effort: what is isolated, the actions on it, and the equation projected."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import substitute
from mechsolve.algebra.expr import Expr, total
from mechsolve.explain.kinetic_steps import mass_steps
from mechsolve.explain.point_steps import PointWorking, too_long_step
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, joined
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.model.mechanism import Model
from mechsolve.problem.problem import Problem
from mechsolve.quantities import point_motion
from mechsolve.results.answer import ActionPair, Step, bullet
from mechsolve.symbolic.efforts.isolations import Isolation
from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts
from mechsolve.symbolic.forms.simplifier import Simplifier

_WORK = 1_000_000  # of exact algebra, for the working of one effort


class _EffortWorking:
    """The steps of the free-body method: isolate solids, list the actions, apply one theorem."""

    def __init__(self, model: Model, simplifier: Simplifier, efforts: LiteralEfforts) -> None:
        self._model, self._simplifier, self._efforts = model, simplifier, efforts

    def steps(self, target: str) -> list[Step]:
        """One equation after another, each solved at once if it holds a single new unknown."""
        efforts = self._efforts
        unsolved = {each.name: each for each in efforts.actions.unknowns}
        steps: list[Step] = []
        zeros: dict[str, Expr] = {}
        isolated: tuple[str, ...] = ()
        for isolation in efforts.isolations.needed_for(target) or []:
            if isolation.solids != isolated:
                isolated = isolation.solids
                title = Message(
                    "Isolate {solids}. The actions on it are:", solids=", ".join(isolated)
                )
                steps.append(Step(title, leads=True))
                steps += [Step(bullet(action)) for action in self._external_actions(isolated)]
            steps += [step for step in self._inertia(isolation) if step not in steps]
            steps.append(self._equation(isolation, zeros))
            new = [name for name in unsolved if name in efforts.sides(isolation)[0].symbols]
            if len(new) == 1 and (found := unsolved.pop(new[0])).name != target:
                value = efforts.gathered(efforts.formula(found))
                if not value:
                    zeros[found.name] = value
                line = Relation(t.Name(found.name), self._simplifier.write(value))
                steps[-1] = steps[-1]._replace(lines=tuple(dict.fromkeys((*steps[-1].lines, line))))
        if target in unsolved:
            text = Message("Eliminate the other unknowns to get {unknown}.", unknown=t.Name(target))
            steps.append(Step(text))
        return steps

    def _external_actions(self, solids: tuple[str, ...]) -> Iterator[Message]:
        """The joints, weights and loads that act on these solids from outside."""
        model, efforts, tree = self._model, self._efforts, self._simplifier.tree
        for joint in efforts.isolations.boundary(solids):
            names = [
                t.Name(unknown.name)
                for unknown in efforts.actions.unknowns
                if unknown.joint is joint and unknown.role is not Role.UNLOCATED
            ]
            kind, pair, listed = joint.kind.title, ActionPair(*joint.solids), joined(", ", names)
            if joint.points:
                yield Message(
                    "{kind} {pair} at {point}: {unknowns}",
                    point=joint.centre,
                    kind=kind,
                    pair=pair,
                    unknowns=listed,
                )
            else:
                yield Message("{kind} {pair}: {unknowns}", kind=kind, pair=pair, unknowns=listed)
        for mass in model.masses:
            if mass.solid in solids and model.gravity and mass.mass:
                weight = tree(efforts.vector(model.gravity) * mass.mass)
                if mass.offset:
                    yield Message(
                        "weight of {solid}, at the middle of its rod: {weight}",
                        solid=mass.solid,
                        weight=weight,
                    )
                else:
                    yield Message(
                        "weight of {solid}, at {point}: {weight}",
                        solid=mass.solid,
                        point=mass.point,
                        weight=weight,
                    )
        for load in model.loads:
            borne = load.solid in solids  # or else they exert it, and bear its opposite
            if borne == (load.by in solids):
                continue
            if force := efforts.vector(load.force):
                yield Message(
                    "force at {point}: {force}",
                    point=load.point,
                    force=tree(force if borne else -force),
                )
            if torque := efforts.vector(load.torque):
                yield Message("torque: {torque}", torque=tree(torque if borne else -torque))

    def _equation(self, isolation: Isolation, zeros: dict[str, Expr]) -> Step:
        """The resultant or moment theorem along one axis: unknowns + loads = inertia terms.

        `zeros` holds the unknowns already found to be zero, which are left out.
        """
        model, efforts, write = self._model, self._efforts, self._simplifier.write
        solids, point, direction = isolation
        axis = write.unit_vector(direction)
        unknowns, needed = efforts.sides(isolation)
        unknowns = substitute(unknowns, zeros)
        column = 0 if point is None else 1  # the resultant, or the moment
        loads = total(
            efforts.applied(solid, point or model.origin)[column].dot(isolation.axis)
            for solid in solids
        )
        dynamic = efforts.gathered(needed + efforts.gathered(loads)) if model.inertia else loads * 0
        left = t.summed([write(part) for part in (unknowns, efforts.gathered(loads)) if part])
        lines = [Relation(left, write(dynamic))]
        if point and dynamic:
            moment = t.Call("dot", (self._dynamic_moment(isolation), axis))
            lines.insert(0, Relation(moment, lines[0].right))
        return Step(_theorem(model.inertia, point, axis), tuple(lines))

    def _dynamic_moment(self, isolation: Isolation) -> t.Quantity:
        return t.Quantity("delta", isolation.point, isolation.solids, self._model.ground)

    def _inertia(self, isolation: Isolation) -> list[Step]:
        """The dynamic moment, or the accelerations, that the theorem needs."""
        model, simplifier, efforts = self._model, self._simplifier, self._efforts
        if not model.inertia:
            return []
        if isolation.point:
            return mass_steps(model, simplifier, self._dynamic_moment(isolation))
        masses = [mass for mass in model.masses if mass.solid in isolation.solids and mass.mass]
        working, steps = PointWorking(model, simplifier), []
        for mass in masses:
            if mass.offset:
                velocity = efforts.centre_velocity(mass, model.ground)
                text = Message(
                    "The middle of the rod {solid} has the acceleration {acceleration}.",
                    solid=mass.solid,
                    acceleration=simplifier.tree(efforts.vector_rate(velocity, model.ground)),
                )
                steps.append(Step(text))
            else:
                own = t.Quantity(point_motion(2).name, mass.point, (mass.solid,), model.ground)
                steps.append(Step(Message("Acceleration:"), (working.equals(own),)))
        return steps


def _theorem(dynamic: bool, point: str | None, axis: Tree) -> Message:
    if point and dynamic:
        return Message(
            "The dynamic moment theorem at {point}, along {axis}:", point=point, axis=axis
        )
    if point:
        return Message(
            "The static moment theorem at {point}, along {axis}:", point=point, axis=axis
        )
    if dynamic:
        return Message("The dynamic resultant theorem, along {axis}:", axis=axis)
    return Message("The static resultant theorem, along {axis}:", axis=axis)


def effort_steps(problem: Problem, unknown: EffortComponent) -> list[Step]:
    """The working for an actuator's effort, or for one component of a joint's action."""
    working = _EffortWorking(problem.model, problem.simplifier, problem.literal_efforts)
    with suppress(TooLargeError), budget(_WORK):
        return working.steps((unknown.follows or unknown).name)
    return [too_long_step()]
