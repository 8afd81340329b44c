"""The unknown efforts: what each joint can transmit, and the actuators."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import ONE, Expr, total
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.trig import is_zero
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.dimensions import FORCE, PURE, TORQUE, Dimension
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.formulas.homogeneity import FormulaType
from mechsolve.model.joints.joint import Connection, Joint, Wrench
from mechsolve.model.joints.resisting_efforts import (
    LETTERS,
    along_own_axis,
    dry_efforts,
    viscous_efforts,
)
from mechsolve.model.joints.transmissions.base import Transmission, UnitEffort
from mechsolve.model.joints.transmissions.coupling import Coupling
from mechsolve.model.mechanism import Model
from mechsolve.tolerances import HALF_DIGITS

_NONE = Vec()
FRICTION_NEEDED, FRICTION_USED = "friction_needed", "friction_used"


class Role(Enum):
    """What an effort component is."""

    REACTION = auto()  # transmitted by a joint or a transmission
    ACTUATOR = auto()
    DEPENDENT = auto()  # `factor * abs(follows)`, as the radial force of gear teeth is
    UNLOCATED = auto()  # on a bearing, from a transmission whose geometry the file does not give
    FRICTION = auto()  # dry, or the loss of a transmission: see `friction_elements`
    VISCOUS = auto()  # `-factor` times its own speed, and so no unknown
    LIMIT = auto()  # of what friction holds at rest: see `Actions`


class EffortComponent(NamedTuple):
    """A scalar unknown of the equilibrium, with the wrenches that it applies when it is worth 1."""

    name: str
    joint: Connection
    wrenches: tuple[Wrench, ...]
    role: Role = Role.REACTION
    follows: EffortComponent | None = None
    factor: Expr = ONE

    @property
    def dimension(self) -> Dimension:
        if not self.wrenches:
            return PURE
        return FORCE if any(wrench.force for wrench in self.wrenches) else TORQUE

    @property
    def bounded(self) -> str:
        """For a limit such as `C_max`, the name of its actuator."""
        return self.name.rpartition("_")[0]

    def crosses(self, solids: Iterable[str]) -> bool:
        """Whether it acts between these solids and the others."""
        inside = set(solids)
        return any((each.on in inside) != (each.by in inside) for each in self.wrenches)


class Actions:
    """The unknowns of the equilibrium: the reactions in the file's order, then the actuators.

    `named` holds those that a formula can use. `aliases` gives a second name to some reactions:
    the one that goes by the joint's first point, or by its rank in the file. `viscous` holds the
    efforts of viscous friction, which count among the loads.

    With dry friction there are `limits` too. `C_min` and `C_max` bound the efforts of an actuator C
    that leave the mechanism still; their `factor` is −1 and 1. `friction_needed` is the least
    coefficient that holds, and `friction_used` the least factor on the file's own.
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        self._declared = {*model.parameters.written, *model.variables, *model.actuators}
        self._taken: set[str] = set()
        self._taken_aliases: set[str] = set()
        self.aliases: dict[str, EffortComponent] = {}
        self.unknowns: list[EffortComponent] = []
        self.actuators: dict[str, EffortComponent] = {}
        self.viscous: list[EffortComponent] = []
        for joint in model.joints:
            self.unknowns += self._reactions(joint)
            self._add_resistance(joint)
        for name, (joint, freedom) in model.actuators.items():
            wrench = freedom.wrench(joint.centre)
            self.actuators[name] = EffortComponent(name, joint, (wrench,), Role.ACTUATOR)
        self.unknowns += self.actuators.values()
        self.limits = [each for each in self._limits() if each.name not in self._declared]
        every = (*self.unknowns, *self.viscous, *self.limits)
        own = {each.name: each for each in every if each.role is not Role.UNLOCATED}
        self.aliases = {name: each for name, each in self.aliases.items() if name not in own}
        self.named = own | self.aliases

    def _limits(self) -> Iterator[EffortComponent]:
        if not self._model.has_dry_friction:
            return
        for name in (FRICTION_NEEDED, FRICTION_USED):
            yield EffortComponent(name, self._model.joints[0], (), Role.LIMIT)
        for name, each in self.actuators.items():
            yield each._replace(name=f"{name}_min", role=Role.LIMIT, factor=-ONE)
            yield each._replace(name=f"{name}_max", role=Role.LIMIT)

    def between(self, first: str, second: str, through: str | None = None) -> list[EffortComponent]:
        """The unknowns by which two solids act on each other; or only at the point `through`."""
        joints = self._joints_between(first, second)
        if not joints:
            raise InputError(
                Message(
                    "no joint joins {by} and {on}, so neither acts on the other",
                    by=first,
                    on=second,
                )
            )
        if through:
            there = [joint for joint in joints if self._own_point(joint) == through]
            there = there or [joint for joint in joints if through in joint.points]
            if not there:
                points = dict.fromkeys(filter(None, map(self._own_point, joints)))
                raise InputError(
                    Message(
                        "no joint between {by} and {on} is at `{point}`; they are at: {points}",
                        by=first,
                        on=second,
                        point=through,
                        points=", ".join(points) or Message("none"),
                    )
                )
            joints = there
        return [unknown for unknown in (*self.unknowns, *self.viscous) if unknown.joint in joints]

    def _joints_between(self, first: str, second: str) -> list[Connection]:
        return [joint for joint in self._model.joints if set(joint.solids) == {first, second}]

    def _own_point(self, joint: Connection) -> str:
        """What tells a joint from the others between its solids: its centre, unless they share
        it.
        """
        if not joint.points:
            return ""
        others = [j for j in self._joints_between(*joint.solids) if j is not joint and j.points]
        shared = any(other.centre == joint.centre for other in others)
        free = all(joint.points[0] not in other.points for other in others)
        return joint.points[0] if shared and free else joint.centre

    def _name(self, prefix: str, joint: Connection, taken: set[str]) -> str:
        """A name such as `X01` that is neither the file's nor in `taken`, to which it is added."""
        short = all(len(solid) == 1 and solid.isdigit() for solid in joint.solids)
        pair = "".join(joint.solids) if short else "_{}_{}".format(*joint.solids)
        name = first = prefix + "_" * (short and prefix[-1].isdigit()) + pair
        count = 1
        while name in taken or name in self._declared:
            count += 1
            name = f"{first}_{count}"
        taken.add(name)
        return name

    def _reactions(self, joint: Connection) -> list[EffortComponent]:
        twins = [other for other in self._joints_between(*joint.solids) if other is not joint]
        point, first = (self._own_point(joint), "".join(joint.points[:1])) if twins else ("", "")
        misleads = first != point and first in map(self._own_point, twins)
        # The first point is its own too if it is an end of a link, or B beside a centre B1.
        is_end = isinstance(joint, Transmission) or point.startswith(first)
        if first.isalpha() and is_end and all(first not in other.points for other in twins):
            point = first
        found: list[EffortComponent] = []
        for effort in self._unit_efforts(joint):
            alias = self._name(effort.letter + first * first.isalpha(), joint, self._taken_aliases)
            if self._leaves_the_plane(effort):
                continue
            name = self._name(effort.letter + point * point.isidentifier(), joint, self._taken)
            component = EffortComponent(name, joint, effort.wrenches)
            if effort.of_previous is not None:
                component = component._replace(
                    role=Role.DEPENDENT, follows=found[-1], factor=effort.of_previous
                )
            found.append(component)
            if not misleads:
                self.aliases[alias] = component
        bearings = joint.unlocated_bearings() if isinstance(joint, Transmission) else []
        for bearing in dict.fromkeys(bearings):
            # Copies of the bearing's own components, which use up no name.
            # Any unknown force on a rough one would leave its friction open, and the actuators too.
            is_rough = isinstance(joint, Coupling) and bearing.resistance.friction is not None
            for effort in self._unit_efforts(bearing):
                pushes = any(wrench.force for wrench in effort.wrenches)
                if not (self._leaves_the_plane(effort) or (is_rough and pushes)):
                    name = f"{effort.letter}~{len(self.unknowns) + len(found)}"
                    found.append(EffortComponent(name, joint, effort.wrenches, Role.UNLOCATED))
        return found

    def _add_resistance(self, joint: Connection) -> None:
        """The components of a joint's friction, named like its reactions."""
        point = self._own_point(joint) if len(self._joints_between(*joint.solids)) > 1 else ""

        def component(effort: UnitEffort, role: Role, factor: Expr = ONE) -> EffortComponent:
            name = self._name(effort.letter + point * point.isidentifier(), joint, self._taken)
            return EffortComponent(name, joint, effort.wrenches, role, factor=factor)

        dry: list[UnitEffort] = []
        if isinstance(joint, Joint):
            dry = self._in_basis(list(dry_efforts(joint)))
            self.viscous += [
                component(effort, Role.VISCOUS, coefficient)
                for effort, coefficient in viscous_efforts(joint)
                if not self._leaves_the_plane(effort)
            ]
        elif isinstance(joint, Transmission) and joint.resistance.efficiency is not None:
            loss = joint.loss()
            dry = [UnitEffort("Ff" if loss.force else "Cf", (loss,))]
        self.unknowns += [
            component(effort, Role.FRICTION) for effort in dry if not self._leaves_the_plane(effort)
        ]

    def _unit_efforts(self, joint: Connection) -> list[UnitEffort]:
        if isinstance(joint, Transmission):
            return self._in_basis(list(joint.efforts()))
        assert isinstance(joint, Joint)
        return self._in_basis(list(_transmitted(joint)))

    def _in_basis(self, efforts: list[UnitEffort]) -> list[UnitEffort]:
        """Components of a torsor in their usual order, along the basis asked for if any."""
        if any(effort.letter not in LETTERS for effort in efforts):
            return efforts
        if basis := self._model.effort_basis:
            efforts = _along(efforts, self._model.frames[basis])
        return sorted(efforts, key=lambda effort: LETTERS.index(effort.letter))

    def _leaves_the_plane(self, effort: UnitEffort) -> bool:
        """Whether it is a force along the normal of a plane problem, or a moment square to it."""
        normal = self._model.plane
        if normal is not None and effort.letter == "Tf":  # a couple, about the joint's axis
            push = effort.wrenches[0]
            return is_zero(push.offset.cross(push.force).dot(normal))
        return normal is not None and all(
            is_zero(each.torque.dot(normal))
            and is_zero(each.force.dot(each.force) - each.force.dot(normal) ** 2)
            for each in effort.wrenches
        )


def with_reactions(model: Model, basis: str | None = None) -> Model:
    """The model with its reactions along `basis`, and with their names open to formulas."""
    model, scope = replace(model, effort_basis=basis), model.scope
    declared = {*model.parameters.written, *model.actuators}
    constants = {name: kind for name, kind in scope.constants.items() if name in declared}
    # A transmission that can't give its efforts says so when they are asked for.
    with suppress(InputError):
        chords = {start + end for start in scope.points for end in scope.points}
        for name, unknown in Actions(model).named.items():
            if name not in chords:
                constants.setdefault(name, FormulaType(unknown.dimension))
    bounds = (f"{name}_{end}" for name in model.actuators for end in ("min", "max"))
    absent = frozenset(() if model.has_dry_friction else (FRICTION_NEEDED, FRICTION_USED, *bounds))
    return replace(model, scope=replace(scope, constants=constants, absent_limits=absent))


def _transmitted(joint: Joint) -> Iterator[UnitEffort]:
    """The components of a standard joint's torsor."""
    for letter in joint.kind.transmits:
        index = LETTERS.index(letter)
        direction = joint.triad[index % 3]
        force, torque = (direction, _NONE) if index < 3 else (_NONE, direction)
        if letter == "X":  # a screw's thrust comes with a torque, so that they do no work
            torque = direction * -joint.lead
        yield along_own_axis(joint, letter, force, torque)


def _squares_add_to_one(cosines: list[Expr]) -> bool:
    """Whether that is proved. One pose mostly shows that they do not, at far less cost."""
    names = sorted({name for each in cosines for name in each.symbols})
    pose = {name: 0.7 + 0.13 * index for index, name in enumerate(names)}
    if abs(sum(evaluate(each, pose) ** 2 for each in cosines) - 1) > HALF_DIGITS:
        return False
    # Three directions of a joint are a basis, which needs no proof.
    return len(cosines) == 3 or is_zero(total(each**2 for each in cosines) - 1)


def _along(efforts: list[UnitEffort], frame: Frame) -> list[UnitEffort]:
    """The same action by its components in another basis.

    The forces are replaced if some of its axes span the same directions, and so are the moments.
    Otherwise more components would be needed than there are unknowns, and they stay as they are.
    """
    found: list[UnitEffort] = []
    axes = [unit(frame, index) for index in range(3)]
    for letters in ("XYZ", "LMN"):
        group = [effort for effort in efforts if effort.letter in letters]
        wrenches = [effort.wrenches[0] for effort in group]
        spanned = [
            (letter, axis)
            for letter, axis in zip(letters, axes, strict=True)
            if _squares_add_to_one([axis.dot(w.force or w.torque) for w in wrenches])
        ]
        screws = [w for w in wrenches if w.force and w.torque]
        thrust = [axis for _, axis in spanned for w in screws if not is_zero(axis.dot(w.force))]
        if len(spanned) != len(group) or len(thrust) > 1:
            found += group
            continue
        for letter, axis in spanned:
            shares = [(w, axis.dot(w.force or w.torque)) for w in wrenches]
            torque = sum((w.torque * share for w, share in shares if w.force), _NONE)
            parts = (axis, torque) if letters == "XYZ" else (_NONE, axis)
            found.append(
                UnitEffort(letter, (Wrench(*wrenches[0][:3], *parts, wrenches[0].offset),))
            )
    return found
