"""Willis' formula for the epicyclic trains of a mechanism."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from mechsolve.algebra.calculus import time_rate
from mechsolve.algebra.expr import ONE, Expr, hold
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message
from mechsolve.model.joints.transmissions.wheels import SizedWheels
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.results.answer import Step
from mechsolve.symbolic.forms.simplifier import Simplifier


class CarriedWheel(NamedTuple):
    """A wheel, and its angle seen from the carrier."""

    solid: str
    angle: Expr


class EpicyclicTrain(NamedTuple):
    """Two central wheels tied through planets: seen from the carrier, last = ratio · first."""

    carrier: str
    first: CarriedWheel
    last: CarriedWheel
    ratio: Expr
    meshes: tuple[SizedWheels, ...]

    @property
    def planet_angles(self) -> frozenset[str]:
        """The variables of its meshes that Willis' formula does without."""
        every = frozenset().union(*(a.symbols for m in self.meshes for a in m.mounting.angles))
        return every - self.first.angle.symbols - self.last.angle.symbols


def _wheels(mesh: SizedWheels) -> list[CarriedWheel]:
    return list(map(CarriedWheel, mesh.solids, mesh.mounting.angles))


def _key(wheel: CarriedWheel) -> frozenset[Expr]:
    """What the wheels of one shaft share: their angle, whichever way its axis points."""
    return frozenset((wheel.angle, -wheel.angle))


def _planets(model: Model, meshes: list[SizedWheels]) -> set[frozenset[Expr]]:
    """The shafts whose axis the carrier takes round.

    Where the file has all the axes as one, they are those that it carries between two meshes.
    """
    carrier, space = meshes[0].mounting.carrier, ExactEvaluator(model)
    holder = model.tree.above[carrier][0]
    wheels = [pair for m in meshes for pair in zip(_wheels(m), m.mounting.wheels, strict=True)]
    moving = {_key(w) for w, mount in wheels if space.velocity(mount.point, carrier, holder)}
    count = Counter(_key(wheel) for wheel, _ in wheels)
    return moving or {
        _key(wheel)
        for wheel, _ in wheels
        if count[_key(wheel)] > 1 and model.tree.above.get(wheel.solid, ("",))[0] == carrier
    }


def _trains_of(model: Model, meshes: list[SizedWheels]) -> Iterator[EpicyclicTrain]:
    """The trains of one carrier, by a walk from a central wheel through the planets."""
    planets, left = _planets(model, meshes), list(meshes)
    central = [w for mesh in meshes for w in _wheels(mesh) if _key(w) not in planets]
    # The ground comes last, so that its speed of zero is above the fraction bar.
    for first in sorted(central, key=lambda wheel: wheel.solid == model.ground):
        waiting: list[tuple[CarriedWheel, Expr, tuple[SizedWheels, ...]]] = [(first, ONE, ())]
        while waiting:
            wheel, ratio, path = waiting.pop(0)
            for mesh in [m for m in left if _key(wheel) in map(_key, _wheels(m))]:
                here, there = _wheels(mesh)
                step = hold(mesh.ratio)
                if _key(here) != _key(wheel):
                    here, there, step = there, here, ONE / step
                further = ratio * step * (1 if here.angle == wheel.angle else -1)
                left.remove(mesh)
                if _key(there) in planets:
                    waiting.append((there, further, (*path, mesh)))
                elif path and _key(there) != _key(first):
                    yield EpicyclicTrain(
                        mesh.mounting.carrier, first, there, further, (*path, mesh)
                    )


def epicyclic_trains(model: Model) -> list[EpicyclicTrain]:
    """One for each independent pair of central wheels, on each carrier that moves."""
    by_carrier: dict[str, list[SizedWheels]] = {}
    for joint in model.transmissions:
        if isinstance(joint, SizedWheels) and joint.mounting.carrier != model.ground:
            by_carrier.setdefault(joint.mounting.carrier, []).append(joint)
    return [train for meshes in by_carrier.values() for train in _trains_of(model, meshes)]


def willis_step(simplifier: Simplifier, train: EpicyclicTrain, in_rates: bool = False) -> Step:
    """The ratio of the speeds seen from the carrier, then the same with no fraction bar."""
    write, ratio = simplifier.write, simplifier.scalar(train.ratio)
    angles = train.first.angle, train.last.angle
    rates = [time_rate(angle, simplifier.model.moving) for angle in angles]
    first, last = rates if in_rates else angles
    text = Message(
        "Willis' formula between {sun} and {ring}, seen from {carrier}:",
        sun=train.first.solid,
        ring=train.last.solid,
        carrier=train.carrier,
    )
    quotient = Relation(t.Quotient(write(rates[1]), write(rates[0])), write(ratio))
    return Step(text, (quotient, Relation(write(last), write(hold(ratio) * hold(first)))))
