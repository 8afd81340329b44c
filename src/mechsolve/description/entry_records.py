"""The records of the entries of a file: bases, joints, masses, loads and drawn points."""

# Pydantic copies a mutable default for each record.
# ruff: noqa: RUF012

from typing import Annotated

from mechsolve.description.keys import Key, Record
from mechsolve.description.nodes import YamlNode, YamlSequence
from mechsolve.description.shape_names import SHAPE
from mechsolve.description.value_formats import (
    BASIS,
    EQUATION,
    FLAG,
    FORMULA,
    IDENTIFIER,
    NAME,
    POINT,
    VECTOR,
    WORDS,
    ValueFormat,
    choice,
    list_of,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import Text

_HAND = choice(
    {"right": ("right", "droite", "a droite"), "left": ("left", "gauche", "a gauche")},
    {"enum": ["right", "left", "droite", "gauche", "à droite", "à gauche"]},
)
_TWO_VALUES = list_of(FORMULA, (2,))
# In a drawing, a list of components has become a formula by the time that it is read.
VECTOR_OR_COMPONENTS = ValueFormat(
    VECTOR.read, {"anyOf": [VECTOR.schema, list_of(FORMULA, (2, 3)).schema]}
)


class BasisRecord(Record):
    """An entry of `bases`: a basis turned from another by a constant angle."""

    from_: Annotated[Text, Key(BASIS, Message("The basis that this one is turned from."))]
    axis: Annotated[Text, Key(VECTOR, Message("The axis of the turn."))]
    angle: Annotated[
        Text, Key(FORMULA, Message("The constant angle, right-handed about the axis."))
    ]


class JointRecord(Record):
    """An entry of `joints`, with the keys of every type. The model checks which ones apply."""

    type: Annotated[
        Text, Key(WORDS, Message("The kind of joint, in French or English: `pivot`, `gear`."))
    ]
    solids: Annotated[
        list[Text], Key(list_of(IDENTIFIER, (2,)), Message("[a, b]: b is measured from a."))
    ]
    name: Annotated[str, Key(WORDS, Message("A label, which results show."))] = ""
    at: Annotated[
        list[Text],
        Key(
            list_of(POINT, (1, 2), alone=True),
            Message("A point of both solids, or one of a and one of b."),
        ),
    ] = []
    axis: Annotated[
        Text | None, Key(VECTOR_OR_COMPONENTS, Message("The axis, constant in one of the solids."))
    ] = None
    normal: Annotated[
        Text | None, Key(VECTOR_OR_COMPONENTS, Message("The normal to the plane, constant in a."))
    ] = None
    axes: Annotated[
        list[Text], Key(list_of(VECTOR, (2,)), Message("An axis of a, then one of b."))
    ] = []
    angle: Annotated[Text | None, Key(NAME, Message("The name of the joint's angle."))] = None
    angles: Annotated[
        list[Text], Key(list_of(NAME, (2, 3)), Message("The names of its angles."))
    ] = []
    distance: Annotated[Text | None, Key(NAME, Message("The name of the joint's distance."))] = None
    distances: Annotated[
        list[Text], Key(list_of(NAME, (2,)), Message("The names of its distances."))
    ] = []
    from_: Annotated[Text | None, Key(BASIS, Message("The basis the angle is measured from."))] = (
        None
    )
    to: Annotated[Text | None, Key(BASIS, Message("The basis the angle is measured to."))] = None
    sequence: Annotated[Text | None, Key(WORDS, Message("The axes of the three turns: `zxz`."))] = (
        None
    )
    pitch: Annotated[Text | None, Key(FORMULA, Message("The advance of a screw in one turn."))] = (
        None
    )
    hand: Annotated[
        Text | None, Key(_HAND, Message("The hand of a screw; right unless given."))
    ] = None
    offset: Annotated[
        Text | None, Key(FORMULA, Message("The distance of a screw at angle zero."))
    ] = None
    radius: Annotated[
        Text | None, Key(FORMULA, Message("The radius of the sphere or cylinder."))
    ] = None
    radii: Annotated[list[Text], Key(_TWO_VALUES, Message("The radii of a and b."))] = []
    teeth: Annotated[list[Text], Key(_TWO_VALUES, Message("The numbers of teeth of a and b."))] = []
    internal: Annotated[bool, Key(FLAG, Message("Whether one gear meshes inside the other."))] = (
        False
    )
    crossed: Annotated[bool, Key(FLAG, Message("Whether the belt is crossed."))] = False
    carrier: Annotated[Text | None, Key(IDENTIFIER, Message("The solid that holds both axes."))] = (
        None
    )
    pressure_angle: Annotated[
        Text | None, Key(FORMULA, Message("The pressure angle of gears."))
    ] = None
    length: Annotated[Text | None, Key(FORMULA, Message("The length that a link keeps."))] = None
    through: Annotated[
        list[Text],
        Key(list_of(POINT, alone=True), Message("The points that a cable runs through.")),
    ] = []
    slots: Annotated[
        Text | None, Key(FORMULA, Message("The number of slots of a Geneva wheel."))
    ] = None
    law: Annotated[Text | None, Key(EQUATION, Message("The relation that a coupling keeps."))] = (
        None
    )
    actuator: Annotated[
        list[Text],
        Key(list_of(NAME, (1, 2), alone=True), Message("The name of the effort that drives it.")),
    ] = []
    friction: Annotated[Text | None, Key(FORMULA, Message("The coefficient of dry friction."))] = (
        None
    )
    thrust: Annotated[
        list[Text], Key(_TWO_VALUES, Message("The inner and outer radii of a ring that rubs."))
    ] = []
    viscous: Annotated[
        list[Text],
        Key(list_of(FORMULA, (1, 2), alone=True), Message("The effort against a unit rate.")),
    ] = []
    efficiency: Annotated[
        Text | None, Key(FORMULA, Message("The share of the power that it passes on."))
    ] = None


_MOMENTS = list_of(FORMULA, (3, 6), alone=True)
_MATRIX = list_of(list_of(FORMULA, (3,)), (3,))


def _inertia(node: YamlNode, key: str) -> list[Text]:
    """One moment, the three or six terms of the matrix, or its nine entries row by row."""
    if isinstance(node, YamlSequence) and any(isinstance(row, YamlSequence) for row in node.items):
        return [entry for row in _MATRIX.read(node, key) for entry in row]
    return list(_MOMENTS.read(node, key))


_INERTIA = ValueFormat(_inertia, {"anyOf": [_MOMENTS.schema, _MATRIX.schema]})


class MassRecord(Record):
    """An entry of `masses`: the mass and inertia that a solid carries."""

    solid: Annotated[Text, Key(IDENTIFIER, Message("The solid that carries the mass."))]
    mass: Annotated[Text | None, Key(FORMULA, Message("The mass."))] = None
    at: Annotated[Text | None, Key(POINT, Message("The centre of mass."))] = None
    rod: Annotated[
        list[Text], Key(list_of(POINT, (2,)), Message("The ends of a thin uniform rod."))
    ] = []
    inertia: Annotated[
        list[Text],
        Key(_INERTIA, Message("[A, B, C] or [A, B, C, D, E, F], in its basis.")),
    ] = []
    about: Annotated[
        Text | None, Key(POINT, Message("Where the inertia is given, if elsewhere."))
    ] = None
    basis: Annotated[
        Text | None, Key(BASIS, Message("That of `inertia` or `sizes`, if not the solid's."))
    ] = None
    shape: Annotated[Text | None, Key(SHAPE, Message("A homogeneous shape."))] = None
    density: Annotated[Text | None, Key(FORMULA, Message("The density of the shape."))] = None
    hole: Annotated[bool, Key(FLAG, Message("Whether this matter is taken away."))] = False
    axis: Annotated[Text | None, Key(VECTOR_OR_COMPONENTS, Message("The axis of the shape."))] = (
        None
    )
    radius: Annotated[Text | None, Key(FORMULA, Message("The radius of the shape."))] = None
    radii: Annotated[list[Text], Key(_TWO_VALUES, Message("The two radii of the shape."))] = []
    length: Annotated[Text | None, Key(FORMULA, Message("Its length along the axis."))] = None
    sizes: Annotated[
        list[Text], Key(list_of(FORMULA, (2, 3)), Message("The edges of a box or a plate."))
    ] = []
    angle: Annotated[Text | None, Key(FORMULA, Message("The whole angle of a sector."))] = None
    towards: Annotated[
        Text | None, Key(VECTOR_OR_COMPONENTS, Message("The direction of the middle of a sector."))
    ] = None
    corners: Annotated[
        list[Text], Key(list_of(POINT, (3,)), Message("The corners of a triangle."))
    ] = []


class LoadRecord(Record):
    """An entry of `loads`: a force, a torque or both, on a solid."""

    solid: Annotated[Text, Key(IDENTIFIER, Message("The solid that bears the load."))]
    name: Annotated[str, Key(WORDS, Message("A label, which results show."))] = ""
    at: Annotated[Text | None, Key(POINT, Message("Where the force applies."))] = None
    force: Annotated[Text | None, Key(VECTOR_OR_COMPONENTS, Message("The force, a vector."))] = None
    torque: Annotated[Text | None, Key(VECTOR_OR_COMPONENTS, Message("The torque, a vector."))] = (
        None
    )
    along: Annotated[
        list[Text], Key(list_of(POINT, (2,)), Message("The ends of a distributed load."))
    ] = []
    per_length: Annotated[
        Text | None, Key(VECTOR_OR_COMPONENTS, Message("Its force per unit length, a vector."))
    ] = None
    abscissa: Annotated[
        Text | None, Key(NAME, Message("The name of the distance from the first end, if not s."))
    ] = None
    by: Annotated[Text | None, Key(IDENTIFIER, Message("The solid that takes the reaction."))] = (
        None
    )


class PointRecord(Record):
    """A point of a drawing."""

    at: Annotated[
        list[Text],
        Key(
            list_of(FORMULA, (2, 3), alone=True),
            Message("Its coordinates, or another point plus a vector."),
        ),
    ]
    solid: Annotated[Text | None, Key(IDENTIFIER, Message("The solid that it is fixed in."))] = None
