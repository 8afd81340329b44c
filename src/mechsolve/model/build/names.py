"""Declare the names of a file, and invent those that it leaves out."""

from __future__ import annotations

from mechsolve.algebra.calculus import undotted
from mechsolve.description.records import Description
from mechsolve.dimensions import ANGLE, LENGTH
from mechsolve.messages.catalogue import Message, Verbatim
from mechsolve.messages.errors import Mistakes, Text, place_of, suggestion
from mechsolve.model.formulas.declared_names import BUILT_IN
from mechsolve.model.formulas.homogeneity import UNKNOWN, FormulaType
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.joints.joint import JointType
from mechsolve.model.joints.joint_types import type_of


def declared(file: Description, drawn: bool = False) -> tuple[list[JointType], Scope]:
    """The type of each joint and the scope of the file's names, or the mistakes in them."""
    mistakes = Mistakes()
    kinds = []
    for record in file.joints:
        with mistakes.gather():
            kinds.append(type_of(record, drawn, bool(file.plane)))
    mistakes.stop_if_any()
    scope = declare(file, kinds, mistakes)
    mistakes.stop_if_any()
    return kinds, scope


def declare(file: Description, kinds: list[JointType], mistakes: Mistakes) -> Scope:
    """The scope of a file's names. Those that clash or are unknown go to `mistakes`."""
    placed = [point for joint in file.joints for point in joint.at]
    points = list(dict.fromkeys(map(str, [*file.points, *placed])))
    solids = list(map(str, file.solids))
    scope = Scope(solids, [*solids, *map(str, file.bases)], points)
    meaning: dict[str, Message] = {}

    def claim(name: Text, what: Message) -> str:
        if name in BUILT_IN:
            mistakes.add(
                Message(
                    "`{name}` is built in and can't be {what}: choose another name",
                    name=name,
                    what=what,
                ),
                name.place,
            )
        elif name in meaning:
            mistakes.add(
                Message(
                    "`{name}` is already {what}: choose another name", name=name, what=meaning[name]
                ),
                name.place,
            )
        meaning.setdefault(name, Verbatim("{what} ({place})", what=what, place=name.place))
        return str(name)

    for name in file.parameters:
        scope.constants[claim(name, Message("a parameter"))] = UNKNOWN
    for joint, kind in zip(file.joints, kinds, strict=True):
        for name in filter(None, (joint.angle, *joint.angles)):
            scope.variables[claim(name, Message("a joint's angle"))] = ANGLE
        for name in filter(None, (joint.distance, *joint.distances)):
            scope.variables[claim(name, Message("a joint's distance"))] = LENGTH
        efforts = kind.driving_efforts
        only_slides = file.plane or (joint.distance and not joint.angle)
        if only_slides and len(joint.actuator) == 1:
            efforts = efforts[:1]
        if joint.actuator and len(joint.actuator) != len(efforts):
            cause = Message("{joint} takes one actuator", joint=kind.called)
            if len(efforts) == 2:
                cause = Message(
                    "{joint} takes two actuators, the force then the torque: `actuator: [F, C]`",
                    joint=kind.called,
                )
            mistakes.add(cause, joint.given["actuator"])
        for name, effort in zip(joint.actuator, efforts, strict=False):
            scope.constants[claim(name, Message("an actuator"))] = FormulaType(effort)
        for solid in joint.solids:
            if solid not in solids:
                hint = suggestion(solid, solids) or Message(
                    "; the file has {names}", names=", ".join(solids)
                )
                mistakes.add(
                    Message("unknown solid `{name}`{hint}", name=solid, hint=hint), solid.place
                )
        if joint.solids[0] == joint.solids[1] and not joint.through:
            mistakes.add(
                Message("a joint joins two solids, not `{solid}` to itself", solid=joint.solids[0]),
                joint.place,
            )
    for declared in meaning:
        base, order = undotted(declared)
        if order and (base in scope.variables or declared in scope.variables):
            cause = Message(
                "`{name}` is the name of a rate: give a speed under `start` or `motion`",
                name=declared,
            )
            mistakes.add(cause, place_of(declared))
    for basis in file.bases:
        if basis in solids:
            mistakes.add(
                Message("`{basis}` is already a solid, which has its own basis", basis=basis),
                basis.place,
            )
    return scope


class Namer:
    """Names the variables that the file does not: `theta21` for the angle of 2 from 1."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self.invented: dict[str, bool] = {}  # whether it is an angle

    def invent(self, stem: str, *ids: str, turns: bool = True) -> str:
        """An unused name made of a stem and the ids of solids or bases."""
        short = all(len(each) == 1 and each.isdigit() for each in ids)
        name = first = stem + ("".join(ids) if short else "".join(f"_{each}" for each in ids))
        count = 1
        while name in self._scope or name in self.invented:
            count += 1
            name = f"{first}_{count}"
        self.invented[name] = turns
        return name
