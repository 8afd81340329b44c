"""The kinds of joint, one row each."""

from __future__ import annotations

from mechsolve.description.entry_records import JointRecord
from mechsolve.language.spelling import fold
from mechsolve.messages.catalogue import Message, Verbatim
from mechsolve.messages.errors import InputError, Mistakes, place_of, suggestion
from mechsolve.model.joints.joint import JointType
from mechsolve.model.joints.transmissions.base import Transmission
from mechsolve.model.joints.transmissions.cam import Cam
from mechsolve.model.joints.transmissions.coupling import Coupling
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.joints.transmissions.wheels import Belt, Gear, GenevaWheel

_SINGLE = ("angle", "distance")
LONE_WHEEL = Message(
    "; hold a lone wheel of centre C with an appui plan whose normal is its axle. If that is z0 "
    "and y0 points up, write `{{type: appui plan, solids: [0, 1], at: [O, C], normal: z0, "
    "distances: [x, y], angle: theta}}` and `start: {{y: R}}`, and define the point of contact as "
    "`I: C - R*y0`. On a round track of centre O, carry it by one more solid, with no mass: a "
    "pivot at O, and another at C"
)
_SHAFT = Message(
    "; a shaft on a rotule and a linéaire annulaire takes one `angle` and one `actuator`, if both "
    "joints list their solids in the same order, and `points` puts their centres on the axis in "
    "the bases of those solids"
)
_TURN = "angle? from? to?"
_RUBS = "friction? viscous?"
_JOURNAL = "friction? radius? viscous?"
_SCREW = f"at axis pitch hand? offset? distance? actuator? {_TURN} {_JOURNAL} efficiency?"

_JOINTS = (
    JointType(
        ("pivot", "revolute"), f"at axis actuator? {_TURN} {_JOURNAL} thrust?", 1, "", "XYZMN"
    ),
    JointType(
        ("glissière", "prismatic"),
        f"at axis distance? actuator? from? to? {_RUBS}", 0, "x", "YZLMN",
    ),
    JointType(("hélicoïdale", "helical"), _SCREW, 1, "x", "XYZMN"),
    JointType(
        ("pivot glissant", "cylindrical"),
        f"at axis distance? actuator? {_TURN} {_JOURNAL}", 1, "x", "YZMN",
    ),
    JointType(
        ("cardan", "rotule à doigt", "universal"), "at axes angles? from? to?", 2, "", "XYZN"
    ),
    JointType(
        ("rotule", "sphérique", "spherical"),
        f"at angles? sequence? from? to? {_JOURNAL}", 3, "", "XYZ",
    ),
    JointType(("appui plan", "planar"), f"at normal distances? {_TURN} {_RUBS}", 1, "yz", "XMN"),
    JointType(
        ("linéaire annulaire", "sphère-cylindre", "sphere-cylinder"),
        f"at axis distance? {_JOURNAL}", 3, "x", "YZ",
    ),
    JointType(
        ("linéaire rectiligne", "cylindre-plan", "cylinder-plane"),
        f"at normal axis radius? distances? {_RUBS}", 2, "yz", "XN",
    ),
    JointType(
        ("ponctuelle", "sphère-plan", "sphere-plane"),
        f"at normal radius? distances? {_RUBS}", 3, "yz", "X",
    ),
    JointType(
        ("pion-rainure", "pin-in-slot"),
        f"at normal axis distance? {_TURN} {_RUBS}", 1, "y", "XZMN",
    ),
    JointType(("encastrement", "complète", "fixed"), "at from? to?", 0, "", "XYZLMN"),
)  # fmt: skip
_TRANSMISSIONS: tuple[type[Transmission], ...] = (
    Gear,
    Belt,
    Rolling,
    Link,
    GenevaWheel,
    Cam,
    Coupling,
)

TRANSMISSION_OF = {JointType(c.names, c.keys, is_transmission=True): c for c in _TRANSMISSIONS}
JOINT_TYPES = (*_JOINTS, *TRANSMISSION_OF)
_BY_NAME = {fold(name): kind for kind in JOINT_TYPES for name in kind.names}


def type_named(name: str) -> JointType | None:
    """The row that has this name, in either language."""
    return _BY_NAME.get(fold(name).removeprefix("liaison "))


def type_of(record: JointRecord, drawn: bool = False, in_plane: bool = False) -> JointType:
    """The row for a joint of the file, once its keys are those that the row takes."""
    kind = type_named(record.type)
    if kind is None:
        known = [name for kind in JOINT_TYPES for name in kind.names]
        hint = suggestion(record.type, known) or Message(
            "; expected one of {names}", names=", ".join(known)
        )
        raise InputError(
            Message("unknown joint type `{name}`{hint}", name=record.type, hint=hint),
            place_of(record.type),
        )
    mistakes = Mistakes()
    for key, place in record.given.items():
        # In a plane, a ball or a contact may be left with one angle and one distance.
        is_taken = kind.takes(key) or (in_plane and key in _SINGLE and not kind.is_transmission)
        if key not in ("type", "solids", "name") and not is_taken:
            keys = kind.keys.replace("?", "").split()
            bevel = kind.takes("pressure_angle") and key == "at"
            hint = ""
            if bevel:
                hint = Message(
                    "; bevel gears and racks are a `roulement`, with `at` their pitch point"
                )
            elif key in _SINGLE and TRANSMISSION_OF.get(kind) is Rolling:
                hint = LONE_WHEEL
            elif key == "actuator" and kind.turns == 3 and not kind.slides:
                hint = _SHAFT
            elif key == "actuator" and kind.slides:
                hint = Message(
                    "; to push along it, add a joint such as `{{type: ram, solids: [{first}, "
                    "{second}], at: [P, Q], actuator: F}}`, where P stands for a point of {first} "
                    "and Q for one of {second}",
                    first=record.solids[0],
                    second=record.solids[1],
                )
                if kind.turns == 3 and kind.slides == "x":
                    hint = Verbatim("{cause}{hint}", cause=hint, hint=_SHAFT)
            elif key == "angle" and kind.turns == 3:
                hint = Message(
                    "; a rotule names its three turns, as in `angles: [a, b, theta], sequence: "
                    "xyz`, whose last is about z"
                )
                hint = Verbatim("{cause}{hint}", cause=hint, hint=_SHAFT)
            mistakes.add(
                Message(
                    "{joint} takes no `{key}`; its keys are {keys}{hint}",
                    joint=kind.called,
                    key=key,
                    keys=", ".join(keys),
                    hint=hint,
                ),
                place,
            )
    for key in kind.keys.split():
        if not (key.endswith("?") or getattr(record, key) or (drawn and key == "length")):
            mistakes.add(Message("{joint} needs `{key}`", joint=kind.called, key=key), record.place)
    mistakes.stop_if_any()
    return kind
