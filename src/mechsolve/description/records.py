"""The records of a mechanism file. Every scalar stays text, with its place."""

# Pydantic copies a mutable default for each record.
# ruff: noqa: RUF012

from typing import Annotated, Any, Self

from mechsolve.description.keys import Key, Record, record
from mechsolve.description.nodes import Mapping, Node, Scalar, Sequence
from mechsolve.description.value_formats import (
    EQUATION,
    FLAG,
    FORMULA,
    IDENTIFIER,
    NAME,
    POINT,
    VECTOR,
    WORDS,
    Shape,
    choice,
    identity,
    list_of,
    mapping_of,
    mismatch,
    or_nothing,
    shown,
)
from mechsolve.language.spelling import fold
from mechsolve.messages.errors import InputError, Text, place_of, suggestion

FORMAT = 1
MAX_SOLIDS = 200
MAX_PARAMETERS = 500
MAX_JOINTS = 400
MAX_DEFINITIONS = 1000

_HAND = choice(
    {"right": ("right", "droite", "a droite"), "left": ("left", "gauche", "a gauche")},
    {"enum": ["right", "left"]},
)
_TWO_VALUES = list_of(FORMULA, (2,))


class BasisRecord(Record):
    from_: Annotated[Text, Key(IDENTIFIER, "The basis that this one is turned from.")]
    axis: Annotated[Text, Key(VECTOR, "The axis of the turn.")]
    angle: Annotated[Text, Key(FORMULA, "The constant angle, right-handed about the axis.")]


class JointRecord(Record):
    type: Annotated[Text, Key(WORDS, "The kind of joint, in French or English: `pivot`, `gear`.")]
    solids: Annotated[list[Text], Key(list_of(IDENTIFIER, (2,)), "[a, b]: b is measured from a.")]
    at: Annotated[
        list[Text],
        Key(
            list_of(POINT, (1, 2), alone=True), "A point of both solids, or one of a and one of b."
        ),
    ] = []
    axis: Annotated[Text | None, Key(VECTOR, "The axis, constant in one of the solids.")] = None
    normal: Annotated[Text | None, Key(VECTOR, "The normal to the plane, constant in a.")] = None
    axes: Annotated[list[Text], Key(list_of(VECTOR, (2,)), "An axis of a, then one of b.")] = []
    angle: Annotated[Text | None, Key(NAME, "The name of the joint's angle.")] = None
    angles: Annotated[list[Text], Key(list_of(NAME, (2, 3)), "The names of its angles.")] = []
    distance: Annotated[Text | None, Key(NAME, "The name of the joint's distance.")] = None
    distances: Annotated[list[Text], Key(list_of(NAME, (2,)), "The names of its distances.")] = []
    from_: Annotated[Text | None, Key(IDENTIFIER, "The basis the angle is measured from.")] = None
    to: Annotated[Text | None, Key(IDENTIFIER, "The basis the angle is measured to.")] = None
    sequence: Annotated[Text | None, Key(WORDS, "The axes of the three turns: `zxz`.")] = None
    pitch: Annotated[Text | None, Key(FORMULA, "The advance of a screw in one turn.")] = None
    hand: Annotated[Text | None, Key(_HAND, "The hand of a screw; right unless given.")] = None
    offset: Annotated[Text | None, Key(FORMULA, "The distance of a screw at angle zero.")] = None
    radius: Annotated[Text | None, Key(FORMULA, "The radius of the sphere or cylinder.")] = None
    radii: Annotated[list[Text], Key(_TWO_VALUES, "The radii of a and b.")] = []
    teeth: Annotated[list[Text], Key(_TWO_VALUES, "The numbers of teeth of a and b.")] = []
    internal: Annotated[bool, Key(FLAG, "Whether one gear meshes inside the other.")] = False
    crossed: Annotated[bool, Key(FLAG, "Whether the belt is crossed.")] = False
    carrier: Annotated[Text | None, Key(IDENTIFIER, "The solid that holds both axes.")] = None
    pressure_angle: Annotated[Text | None, Key(FORMULA, "The pressure angle of gears.")] = None
    length: Annotated[Text | None, Key(FORMULA, "The length that a link keeps.")] = None
    slots: Annotated[Text | None, Key(FORMULA, "The number of slots of a Geneva wheel.")] = None
    law: Annotated[Text | None, Key(EQUATION, "The relation that a coupling keeps.")] = None
    actuator: Annotated[Text | None, Key(NAME, "The name of the effort that drives it.")] = None


class MassRecord(Record):
    solid: Annotated[Text, Key(IDENTIFIER, "The solid that carries the mass.")]
    mass: Annotated[Text | None, Key(FORMULA, "The mass.")] = None
    at: Annotated[Text | None, Key(POINT, "The centre of mass.")] = None
    rod: Annotated[list[Text], Key(list_of(POINT, (2,)), "The ends of a thin uniform rod.")] = []
    inertia: Annotated[
        list[Text], Key(list_of(FORMULA, (3, 6)), "[A, B, C] or [A, B, C, D, E, F], in its basis.")
    ] = []
    about: Annotated[Text | None, Key(POINT, "Where the inertia is given, if elsewhere.")] = None


class LoadRecord(Record):
    solid: Annotated[Text, Key(IDENTIFIER, "The solid that bears the load.")]
    at: Annotated[Text | None, Key(POINT, "Where the force applies.")] = None
    force: Annotated[Text | None, Key(VECTOR, "The force, a vector.")] = None
    torque: Annotated[Text | None, Key(VECTOR, "The torque, a vector.")] = None
    by: Annotated[Text | None, Key(IDENTIFIER, "The solid that takes the reaction.")] = None


def _pairs(keys: Shape, values: Shape) -> Shape:
    return or_nothing(mapping_of(keys, values), dict)


def _items(item: Shape) -> Shape:
    return or_nothing(list_of(item), list)


_PARAMETERS = _pairs(NAME, or_nothing(FORMULA, lambda: None))
_INPUTS = or_nothing(list_of(NAME, alone=True), lambda: None)
_LOADS = _items(record(LoadRecord, "a load"))
_EQUATIONS = _items(EQUATION)


class Study(Record):
    """What a study may change."""

    parameters: Annotated[
        dict[Text, Text | None], Key(_PARAMETERS, "Each name with a value, a formula or nothing.")
    ] = {}
    inputs: Annotated[list[Text] | None, Key(_INPUTS, "The variables that are driven.")] = None
    start: Annotated[
        dict[Text, Text], Key(_pairs(FORMULA, FORMULA), "One state, roughly: `alpha: 60 deg`.")
    ] = {}
    motion: Annotated[
        dict[Text, Text], Key(_pairs(NAME, FORMULA), "Laws in time: `theta: omega*t`.")
    ] = {}
    constraints: Annotated[list[Text], Key(_EQUATIONS, "Equations that the motors keep.")] = []
    loads: Annotated[list[LoadRecord], Key(_LOADS, "The forces and torques applied.")] = []
    expect: Annotated[list[Text], Key(_EQUATIONS, "Equations that `check` tests.")] = []


_LABEL = or_nothing(WORDS, str)
_LABELLED = mapping_of(IDENTIFIER, _LABEL)
_DEFINITIONS = or_nothing(list_of(VECTOR, alone=True), list)


def _solids(node: Node, key: str) -> Any:
    if isinstance(node, Sequence):
        entries: list[tuple[Scalar, Node]] = []
        for item in node.items:
            if isinstance(item, Mapping):
                entries += item.entries
            else:
                entries.append((Scalar(IDENTIFIER.read(item, key), item.place), _NO_LABEL))
        node = Mapping(entries, node.place)
    if not isinstance(node, Mapping) or not node.entries:
        raise mismatch(node, key, "a list such as `[0, 1]`, or labels as in `{0: frame, 1: arm}`")
    if len(node.entries) > MAX_SOLIDS:
        raise InputError(f"a mechanism may have at most {MAX_SOLIDS} solids", node.place)
    return _LABELLED.read(node, key)


def _definitions(node: Node, key: str) -> list[Text]:
    return [
        Text("origin", each.place) if fold(each) in ("origin", "origine") else each
        for each in _DEFINITIONS.read(node, key)
    ]


def _format(node: Node, key: str) -> int:
    number = FORMULA.read(node, key)
    if number not in (f"{FORMAT}", f"{FORMAT}.0"):
        message = f"this version of mechsolve reads format {FORMAT}, not format {shown(number)}"
        raise InputError(message, node.place)
    return FORMAT


_NO_LABEL = Scalar("", "", null=True)
_SOLIDS = Shape(_solids, {"anyOf": [list_of(IDENTIFIER).schema, _LABELLED.schema]})
_POINTS = mapping_of(POINT, Shape(_definitions, _DEFINITIONS.schema))
_STUDIES = _pairs(WORDS, record(Study, "a study"))
FORMAT_NUMBER = Shape(_format, {"const": FORMAT})


class Description(Study):
    # The file as messages name it.
    source: str = ""
    format: Annotated[int, Key(FORMAT_NUMBER, "The version of the file format.")] = FORMAT
    name: Annotated[str, Key(_LABEL, "The name of the mechanism.")] = ""
    description: Annotated[str, Key(_LABEL, "A few words on what it is.")] = ""
    solids: Annotated[dict[Text, str], Key(_SOLIDS, "The solids; the first is the ground.")]
    bases: Annotated[
        dict[Text, BasisRecord],
        Key(_pairs(IDENTIFIER, record(BasisRecord, "a basis")), "Bases besides the solids' own."),
    ] = {}
    points: Annotated[
        dict[Text, list[Text]], Key(_POINTS, "`origin`, or another point plus a vector.")
    ]
    joints: Annotated[
        list[JointRecord], Key(list_of(record(JointRecord, "a joint")), "Who is joined to whom.")
    ]
    gravity: Annotated[Text | None, Key(VECTOR, "The acceleration of gravity: `-g*y0`.")] = None
    masses: Annotated[
        list[MassRecord], Key(_items(record(MassRecord, "a mass")), "Masses and inertias.")
    ] = []
    studies: Annotated[dict[Text, Study], Key(_STUDIES, "Variations, chosen with `--study`.")] = {}

    def with_study(self, name: str | None) -> Self:
        """The file as a study changes it: mappings are merged, lists replaced."""
        if name is None:
            return self
        study = self._study(name)
        changes: dict[str, Any] = {"given": self.given | study.given}
        for key in study.given:
            value = getattr(study, key)
            changes[key] = _merged(getattr(self, key), value) if isinstance(value, dict) else value
        return self.model_copy(update=changes)

    def _study(self, name: str) -> Study:
        alike = [each for each in self.studies if fold(each) == fold(name)]
        if name in alike or len(alike) == 1:
            return self.studies[Text(name) if name in alike else alike[0]]
        names = ", ".join(map(shown, self.studies))
        listing = f"; its studies are {names}" if names else "; it has none"
        message = f"the file has no study {shown(name)}{suggestion(name, self.studies) or listing}"
        raise InputError(message, place_of(name) or self.source)


def _merged(own: dict[Text, Any], changes: dict[Text, Any]) -> dict[Text, Any]:
    entries = {identity(key): (key, value) for key, value in [*own.items(), *changes.items()]}
    return dict(entries.values())


FILE = record(Description, "the file")
