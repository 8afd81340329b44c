"""The mechanism file of a robot: one solid a link, with the link's frame as its basis."""

from __future__ import annotations

from collections import defaultdict

from mechsolve.importing.elementary_motions import ElementaryMotion, elementary_motions
from mechsolve.importing.identifiers import Identifiers
from mechsolve.importing.robot import Mimic, Robot, Triple, UrdfJoint, UrdfLink, brief, listing
from mechsolve.importing.yaml_values import angle, flow, label, number, signed_sum, vector
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.notes import note
from mechsolve.tolerances import ACCUMULATED_ROUNDING

_GRAVITY = "9.81 m/s^2"
_SECTIONS = ("parameters", "solids", "bases", "points", "joints", "inputs", "masses")
_COMMENTS = {
    "solids": Message("Each solid's basis is the frame of its link."),
    "bases": Message("The yaw, pitch and roll of each joint's origin, fixed in the parent."),
    "points": Message("O_: a link's origin; G_: its centre of mass; A_: where a slide starts."),
    "masses": Message("inertia: [ixx, iyy, izz, -iyz, -ixz, -ixy] at G, in kg.m^2."),
}


class MechanismWriter:
    """Writes a robot whose inertias are in its links' frames, and keeps the names that it gave.

    `variables` and `actuators` are by joint, in lists; `points` and `solids` are by link.
    """

    def __init__(self, robot: Robot) -> None:
        self._robot, self._names = robot, Identifiers()
        self._lines: dict[str, list[str]] = defaultdict(list)
        shifts = [*(j.origin.xyz for j in robot.joints), *(k.centre.xyz for k in robot.links)]
        self._size = max(abs(part) for shift in shifts for part in shift)
        self._motions = {joint.name: elementary_motions(joint) for joint in robot.joints}
        self.variables = self._name_variables()
        self.actuators: dict[str, list[str]] = {}
        self.points = {link.name: self._names.prefixed("O", link.name) for link in robot.links}
        self.solids = {link.name: str(index) for index, link in enumerate(robot.links)}
        self._lines["solids"] = [f"{self.solids[k.name]}: {label(k.name)}" for k in robot.links]
        self._lines["parameters"].append(f"g: {_GRAVITY}")
        self._lines["points"].append(f"{self.points[robot.links[0].name]}: origin")
        self._add_mass(robot.links[0])
        for joint, link in zip(robot.joints, robot.links[1:], strict=True):
            self._add_joint(joint)
            self._add_mass(link)
        for joint in robot.joints:
            if joint.mimic:
                self._add_coupling(joint, joint.mimic)

    def text(self, heading: list[Words]) -> str:
        """The file, under these lines of comment."""
        lines = [*(f"# {line}" for line in heading), "", "format: 1"]
        if self._robot.name.strip():
            lines.append(f"name: {label(self._robot.name)}")
        for key in _SECTIONS:
            if entries := self._lines[key]:
                comment = [f"# {_COMMENTS[key]}"] if key in _COMMENTS else []
                lines += ["", *comment, f"{key}:", *(f"  {entry}" for entry in entries)]
        return "\n".join([*lines, "", "gravity: -g*z0", ""])

    def _name_variables(self) -> dict[str, list[str]]:
        single = self._names.variables([j for j, each in self._motions.items() if len(each) == 1])
        if changed := [new for old, new in single.items() if old != new]:
            note(
                Message(
                    "some joints' names can't stand in a formula, so their variables are {names}",
                    names=listing(changed),
                )
            )
        if several := [joint for joint, each in self._motions.items() if len(each) > 1]:
            note(
                Message(
                    "a planar or floating joint becomes slides then turns, each with an "
                    "actuator, through massless solids: {joints}",
                    joints=listing(several),
                )
            )
        return {
            joint: [single.get(joint) or self._names.variable(joint + m.suffix) for m in motions]
            for joint, motions in self._motions.items()
            if motions
        }

    def _add_point(self, name: str, start: str, shift: Triple, solid: str) -> None:
        self._lines["points"].append(f"{name}: {vector(shift, solid, self._size, ' m', start)}")

    def _add_bases(self, joint: UrdfJoint) -> str:
        """The basis of the parent that the child's is lined up with when the joint is at zero."""
        basis, letters = self.solids[joint.parent], iter("abc")
        for axis, turn in zip("zyx", reversed(joint.origin.rpy), strict=True):
            if abs(turn) > ACCUMULATED_ROUNDING:
                entry = flow(from_=basis, axis=axis + basis, angle=angle(turn))
                basis = self.solids[joint.child] + next(letters)
                self._lines["bases"].append(f"{basis}: {entry}")
        return basis

    def _add_joint(self, joint: UrdfJoint) -> None:
        motions, end = self._motions[joint.name], self.points[joint.child]
        solid, child = self.solids[joint.parent], self.solids[joint.child]
        slides = sum(not motion.turns for motion in motions)
        point = self._names.prefixed("A", joint.name) if slides else end
        self._add_point(point, self.points[joint.parent], joint.origin.xyz, solid)
        basis = self._add_bases(joint)
        self._lines["joints"].append(f"# {self._caption(joint)}")
        if not motions:
            turned = basis if basis != solid else ""
            entry = flow(type="fixed", solids=f"[{solid}, {child}]", at=point, from_=turned)
            self._lines["joints"].append(f"- {entry}")
        for index, motion in enumerate(motions):
            variable = self.variables[joint.name][index]
            following = child
            if index + 1 < len(motions):
                following = str(len(self._lines["solids"]))
                self._lines["solids"].append(f"{following}: {label(joint.name + motion.suffix)}")
            at = point
            if not motion.turns:
                name = joint.name + motion.suffix
                reached = end if index + 1 == slides else self._names.prefixed("O", name)
                self._lines["points"].append(f"{reached}:")
                at, point = f"[{point}, {reached}]", reached
            entry = flow(
                type="revolute" if motion.turns else "prismatic",
                solids=f"[{solid}, {following}]",
                at=at,
                from_=basis if basis != solid else "",
                axis=vector(motion.axis, basis, max(map(abs, motion.axis))),
                **{"angle" if motion.turns else "distance": variable},
                actuator="" if joint.mimic else self._drive(joint, motion, variable),
            )
            self._lines["joints"].append(f"- {entry}")
            solid = basis = following

    def _caption(self, joint: UrdfJoint) -> Words:
        if not joint.limits:
            return brief(joint.name)
        lower, upper = joint.limits
        return Message(
            "{joint}, from {lower:g} to {upper:g} {unit}",
            joint=brief(joint.name),
            lower=lower,
            upper=upper,
            unit=self._unit(joint.name),
        )

    def _unit(self, joint: str) -> str:
        return "rad" if self._motions[joint][0].turns else "m"

    def _drive(self, joint: UrdfJoint, motion: ElementaryMotion, variable: str) -> str:
        """Make the variable an input, and name its actuator."""
        name = self._names.prefixed("C" if motion.turns else "F", joint.name + motion.suffix)
        self.actuators.setdefault(joint.name, []).append(name)
        self._lines["inputs"].append(f"- {variable}")
        return name

    def _add_coupling(self, joint: UrdfJoint, mimic: Mimic) -> None:
        unit, other = self._unit(joint.name), joint.parent
        terms = [(mimic.offset, f" {unit}")]
        if mimic.leader in self.variables:  # a fixed leader stays at zero
            per = self._unit(mimic.leader)
            ratio = "" if per == unit else f" {unit}/{per}"
            terms.insert(0, (mimic.multiplier, f"{ratio}*{self.variables[mimic.leader][0]}"))
            other = next(each.child for each in self._robot.joints if each.name == mimic.leader)
        entry = flow(
            type="coupling",
            solids=f"[{self.solids[other]}, {self.solids[joint.child]}]",
            law=f"{self.variables[joint.name][0]} = {signed_sum(terms)}",
        )
        self._lines["joints"].append(f"- {entry}")

    def _add_mass(self, link: UrdfLink) -> None:
        if not (link.mass or any(link.inertia)):
            return
        solid, mass, centre = self.solids[link.name], "", ""
        if link.mass:
            mass, centre = (self._names.prefixed(letter, link.name) for letter in "mG")
            self._lines["parameters"].append(f"{mass}: {number(link.mass)} kg")
            self._add_point(centre, self.points[link.name], link.centre.xyz, solid)
        products = [-term for term in link.inertia[3:]] if any(link.inertia[3:]) else []
        terms = ", ".join(map(number, [*link.inertia[:3], *products]))
        inertia = f"[{terms}]" if any(link.inertia) else ""
        if link.mended:
            self._lines["masses"].append(f"# {Message('This inertia replaces an impossible one.')}")
        self._lines["masses"].append(
            f"- {flow(solid=solid, mass=mass, at=centre, inertia=inertia)}"
        )
