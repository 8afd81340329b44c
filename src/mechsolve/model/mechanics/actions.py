"""The unknown efforts: what each joint can transmit, and the actuators."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from mechsolve.algebra.expr import ONE, Expr
from mechsolve.algebra.vectors import Vec
from mechsolve.model.joints.joint import Connection, Joint, Wrench
from mechsolve.model.joints.transmissions.base import Transmission
from mechsolve.model.mechanism import Model

_NONE = Vec()


class Role(Enum):
    """What an effort component is."""

    REACTION = auto()  # transmitted by a joint or a transmission
    ACTUATOR = auto()
    DEPENDENT = auto()  # `factor * abs(follows)`, as the radial force of gear teeth is
    UNLOCATED = auto()  # on a bearing, from a transmission whose geometry the file does not give


class EffortComponent(NamedTuple):
    """A scalar unknown of the equilibrium, with the wrenches that it applies when it is worth 1."""

    name: str
    joint: Connection
    wrenches: tuple[Wrench, ...]
    role: Role = Role.REACTION
    follows: EffortComponent | None = None
    factor: Expr = ONE


class Actions:
    """The unknowns of the equilibrium: the reactions in the file's order, then the actuators."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._taken: set[str] = set()
        self.unknowns: list[EffortComponent] = []
        self.actuators: dict[str, EffortComponent] = {}
        for joint in model.joints:
            if isinstance(joint, Transmission):
                self.unknowns += self._of_transmission(joint)
            elif isinstance(joint, Joint):
                self.unknowns += self._of_joint(joint, self._taken)
        for name, (joint, freedom) in model.actuators.items():
            wrench = freedom.wrench(joint.centre)
            self.actuators[name] = EffortComponent(name, joint, (wrench,), Role.ACTUATOR)
        self.unknowns += self.actuators.values()

    def between(self, first: str, second: str) -> list[EffortComponent]:
        """The unknowns by which two solids act on each other."""
        pair = {first, second}
        return [unknown for unknown in self.unknowns if set(unknown.joint.solids) == pair]

    def _name(self, letter: str, joint: Connection, taken: set[str]) -> str:
        """A name such as `X01` that is neither the file's nor in `taken`, to which it is added."""
        # Joints side by side are told apart by their points.
        twins = sum(set(other.solids) == set(joint.solids) for other in self._model.joints) > 1
        letter += joint.points[0] if twins and joint.points and joint.points[0].isalpha() else ""
        short = all(len(solid) == 1 and solid.isdigit() for solid in joint.solids)
        name = first = letter + ("".join(joint.solids) if short else "_{}_{}".format(*joint.solids))
        count = 1
        while name in taken or name in self._model.scope:
            count += 1
            name = f"{first}_{count}"
        taken.add(name)
        return name

    def _of_joint(self, joint: Joint, taken: set[str]) -> list[EffortComponent]:
        return sorted(self._components(joint, taken), key=lambda each: "XYZLMN".index(each.name[0]))

    def _components(self, joint: Joint, taken: set[str]) -> Iterator[EffortComponent]:
        for letter in joint.kind.transmits:
            index = "XYZLMN".index(letter)
            direction = joint.triad[index % 3]
            force, torque = (direction, _NONE) if index < 3 else (_NONE, direction)
            if letter == "X":  # a screw's thrust comes with a torque, so that they do no work
                torque = direction * -joint.lead
            # Named after the axis of the joint's basis that it is along, as in its torsor.
            if len(direction.parts) == 1 and joint.frame is not None:
                ((along, sign),) = direction
                if along == joint.frame.direction(along.axis) and sign.rational():
                    letter = "XYZLMN"[along.axis + index // 3 * 3]
                    force, torque = force * sign, torque * sign
            wrench = Wrench(*joint.solids, joint.centre, force, torque)
            yield EffortComponent(self._name(letter, joint, taken), joint, (wrench,))

    def _of_transmission(self, joint: Transmission) -> list[EffortComponent]:
        found: list[EffortComponent] = []
        for letter, wrenches, factor in joint.efforts():
            component = EffortComponent(self._name(letter, joint, self._taken), joint, wrenches)
            if factor is not None:
                component = component._replace(
                    role=Role.DEPENDENT, follows=found[-1], factor=factor
                )
            found.append(component)
        for bearing in dict.fromkeys(joint.unlocated_bearings()):
            # Copies of the bearing's own components, which use up no name.
            for each in self._of_joint(bearing, taken=set()):
                name = f"{each.name}~{len(self._taken)}"
                found.append(EffortComponent(name, joint, each.wrenches, Role.UNLOCATED))
        return found
