"""The unknown efforts: what each joint can transmit, and the actuators."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from mechsolve.algebra.calculus import partial
from mechsolve.algebra.expr import ONE, Expr, hold
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import sqrt, tan
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.messages.errors import InputError
from mechsolve.model.mechanism import Joint, Model

_NONE = Vec()


class Wrench(NamedTuple):
    """A force at `offset` from `point`, and a torque, that one solid applies to another."""

    by: str
    on: str
    point: str
    force: Vec = _NONE
    torque: Vec = _NONE
    offset: Vec = _NONE


class EffortComponent(NamedTuple):
    """`role` is one of:

    - `joint`, a component that a joint transmits;
    - `actuator`;
    - `spread`, the radial force of gear teeth, which is `factor * abs(follows)`;
    - `unseen`, a load on a bearing from a transmission whose geometry the file does not give.
    """

    name: str
    joint: Joint
    wrenches: tuple[Wrench, ...]
    role: str = "joint"
    follows: EffortComponent | None = None
    factor: Expr = ONE


class Actions:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._taken: set[str] = set()
        self.unknowns: list[EffortComponent] = []
        self.actuators: dict[str, EffortComponent] = {}
        for joint in model.joints:
            self.unknowns += self._of_tie(joint) if joint.kind.tie else self._of_joint(joint)
            if joint.actuator:
                force, torque = (_NONE, joint.triad[0])[:: 1 if joint.kind.turns else -1]
                push = Wrench(*joint.solids, joint.centre, force, torque)
                self.actuators[joint.actuator] = EffortComponent(
                    joint.actuator, joint, (push,), "actuator"
                )
        self.unknowns += self.actuators.values()

    def between(self, first: str, second: str) -> list[EffortComponent]:
        pair = {first, second}
        return [unknown for unknown in self.unknowns if set(unknown.joint.solids) == pair]

    def _name(self, letter: str, joint: Joint) -> str:
        # Joints side by side are told apart by their points.
        twins = sum(set(other.solids) == set(joint.solids) for other in self._model.joints) > 1
        letter += joint.points[0] if twins and joint.points and joint.points[0].isalpha() else ""
        short = all(len(solid) == 1 and solid.isdigit() for solid in joint.solids)
        name = first = letter + ("".join(joint.solids) if short else "_{}_{}".format(*joint.solids))
        count = 1
        while name in self._taken or name in self._model.scope:
            count += 1
            name = f"{first}_{count}"
        self._taken.add(name)
        return name

    def _of_joint(self, joint: Joint) -> list[EffortComponent]:
        return sorted(self._components(joint), key=lambda each: "XYZLMN".index(each.name[0]))

    def _components(self, joint: Joint) -> Iterator[EffortComponent]:
        for letter in joint.kind.transmits:
            index = "XYZLMN".index(letter)
            direction = joint.triad[index % 3]
            force, torque = (direction, _NONE) if index < 3 else (_NONE, direction)
            if letter == "X":
                torque = direction * -joint.lead
            # Named after the axis of the joint's basis that it is along, as in its torsor.
            if len(direction.parts) == 1 and joint.frame is not None:
                ((along, sign),) = direction
                if along == joint.frame.direction(along.axis) and sign.rational():
                    letter = "XYZLMN"[along.axis + index // 3 * 3]
                    force, torque = force * sign, torque * sign
            push = Wrench(*joint.solids, joint.centre, force, torque)
            yield EffortComponent(self._name(letter, joint), joint, (push,))

    def _of_tie(self, joint: Joint) -> Iterator[EffortComponent]:
        model = self._model
        if joint.radius and joint.points:
            along = model.points.chord(*joint.points) * (ONE / joint.radius)
            yield EffortComponent(
                self._name("T", joint), joint, (Wrench(*joint.solids, joint.centre, along),)
            )
        elif joint.points:
            frame = model.frames[model.owner.get(joint.centre, model.ground)]
            for index, letter in enumerate("XYZ"):
                push = Wrench(*joint.solids, joint.centre, Vec([(frame.direction(index), ONE)]))
                yield EffortComponent(self._name(letter, joint), joint, (push,))
        elif joint.kind.takes("pressure_angle") and (apart := self._centres(joint)):
            yield from self._of_teeth(joint, apart)
        else:
            yield from self._of_law(joint)

    def _centres(self, joint: Joint) -> Vec:
        """From the first axis to the second, square to both."""
        points, axis = self._model.fixed[joint.carrier or ""], joint.triad[0]
        apart = points[joint.mounts[1].point] - points[joint.mounts[0].point]
        return (apart - axis * tidy(apart.dot(axis))).map(tidy)

    def _of_teeth(self, joint: Joint, apart: Vec) -> Iterator[EffortComponent]:
        if len(apart.parts) == 1:
            outward = apart.map(lambda length: ONE * self._model.parameters.sign(length))
        else:
            outward = apart * (ONE / sqrt(tidy(apart.dot(apart))))
        share = hold(shorten(joint.ratio / hold(shorten(joint.ratio - 1))))
        offset = (apart * share).map(shorten)
        # The teeth are in the plane of the wheel's own bearing, not the ground's.
        first, second = joint.mounts
        point = first.point
        if joint.solids[0] == self._model.ground:
            point, offset = second.point, (offset - apart).map(shorten)
        tangent = Wrench(*joint.solids, point, joint.triad[0].cross(outward), offset=offset)
        tangential = EffortComponent(self._name("T", joint), joint, (tangent,))
        yield tangential
        # Teeth push outer gears apart, and a pinion toward the centre of its ring.
        inside = self._model.parameters.sign(joint.ratio) > 0
        radial = Wrench(*joint.solids, point, -outward if inside else outward, offset=offset)
        slope = tan(joint.pressure_angle)
        yield EffortComponent(self._name("R", joint), joint, (radial,), "spread", tangential, slope)

    def _of_law(self, joint: Joint) -> Iterator[EffortComponent]:
        """A lossless law: the efforts are along the gradient, whatever carries them."""
        model, law = self._model, joint.law
        assert law is not None
        wrenches, bearings = [], []
        for name in () if joint.mounts else sorted(law.symbols & model.moving):
            freedom = model.variables[name].freedom
            holders = [j for j in model.joints if any(name in f.amount.symbols for f in j.freedoms)]
            if freedom is None:
                raise InputError(
                    f"name the variable `{name}` in its joint to couple it", joint.place
                )
            bearings += holders
            along = freedom.direction * partial(law, name)
            force, torque = (_NONE, along) if freedom.turns else (along, _NONE)
            wrenches.append(Wrench(*freedom.solids, holders[0].centre, force, torque))
        if joint.mounts:
            for wheel, mount, slope in zip(
                joint.solids, joint.mounts, (-joint.ratio, ONE), strict=True
            ):
                wrenches.append(
                    Wrench(joint.carrier or "", wheel, mount.point, torque=joint.triad[0] * slope)
                )
                bearings += mount.joints
        yield EffortComponent(self._name("C", joint), joint, tuple(wrenches))
        for bearing in dict.fromkeys(bearings):
            for unknown in self._of_joint_again(bearing):
                yield EffortComponent(
                    f"{unknown.name}~{len(self._taken)}", joint, unknown.wrenches, "unseen"
                )

    def _of_joint_again(self, joint: Joint) -> list[EffortComponent]:
        taken, self._taken = self._taken, set()
        found = self._of_joint(joint)
        self._taken = taken
        return found
