"""The records of a mechanism file. Every scalar stays text, with its place."""

# Pydantic copies a mutable default for each record.
# ruff: noqa: RUF012

from typing import Annotated, Any, Self

from mechsolve.description.entry_records import (
    VECTOR_OR_COMPONENTS,
    BasisRecord,
    JointRecord,
    LoadRecord,
    MassRecord,
    PointRecord,
)
from mechsolve.description.keys import Key, Record, record
from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar, YamlSequence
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
    list_of,
    mapping_of,
    mismatch,
    normal_key,
    or_nothing,
    quoted,
)
from mechsolve.language.spelling import fold, is_name
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text, place_of, suggestion

FORMAT = 1
MAX_SOLIDS = 200
MAX_PARAMETERS = 500
MAX_JOINTS = 400
MAX_DEFINITIONS = 1000


def _pairs(keys: ValueFormat, values: ValueFormat) -> ValueFormat:
    return or_nothing(mapping_of(keys, values), dict)


def _items(item: ValueFormat) -> ValueFormat:
    return or_nothing(list_of(item), list)


def _input(node: YamlNode, key: str) -> Any:
    """A variable in its plain spelling, or a formula as it is typed."""
    if not isinstance(node, YamlScalar) or node.null or is_name(node.text):
        return NAME.read(node, key)
    # Outside round brackets, a comma shows a list that lacks its square ones.
    return NAME.read(node, key) if "," in node.text and "(" not in node.text else node.located


_PARAMETERS = _pairs(NAME, or_nothing(FORMULA, lambda: None))
_INPUTS = or_nothing(list_of(ValueFormat(_input, NAME.schema), alone=True), lambda: None)
_LOADS = _items(record(LoadRecord, Message("a load")))
_EQUATIONS = _items(EQUATION)


class Study(Record):
    """An entry of `studies`: the keys of the file that a study may change."""

    parameters: Annotated[
        dict[Text, Text | None],
        Key(_PARAMETERS, Message("Each name with a value, a formula or nothing.")),
    ] = {}
    inputs: Annotated[
        list[Text] | None, Key(_INPUTS, Message("The variables that are driven."))
    ] = None
    start: Annotated[
        dict[Text, Text],
        Key(_pairs(FORMULA, FORMULA), Message("One state, roughly: `alpha: 60 deg`.")),
    ] = {}
    motion: Annotated[
        dict[Text, Text], Key(_pairs(NAME, FORMULA), Message("Laws in time: `theta: omega*t`."))
    ] = {}
    constraints: Annotated[
        list[Text], Key(_EQUATIONS, Message("Equations that the motors keep."))
    ] = []
    loads: Annotated[list[LoadRecord], Key(_LOADS, Message("The forces and torques applied."))] = []
    efforts: Annotated[
        dict[Text, Text],
        Key(_pairs(NAME, FORMULA), Message("What the actuators apply in a free motion.")),
    ] = {}
    expect: Annotated[list[Text], Key(_EQUATIONS, Message("Equations that `check` tests."))] = []


_LABEL = or_nothing(WORDS, str)
_LABELLED = mapping_of(IDENTIFIER, _LABEL)
_DEFINITIONS = or_nothing(list_of(VECTOR, alone=True), list)
_DRAWN_POINT = record(PointRecord, Message("a point"))


def _solids(node: YamlNode, key: str) -> Any:
    """Each solid with its label, from a list of solids or a mapping of labels."""
    if isinstance(node, YamlSequence):
        entries: list[tuple[YamlScalar, YamlNode]] = []
        for item in node.items:
            if isinstance(item, YamlMapping):
                entries += item.entries
            else:
                entries.append((YamlScalar(IDENTIFIER.read(item, key), item.place), _NO_LABEL))
        node = YamlMapping(entries, node.place)
    if not isinstance(node, YamlMapping) or not node.entries:
        raise mismatch(
            node, key, Message("a list such as `[0, 1]`, or labels as in `{{0: frame, 1: arm}}`")
        )
    if len(node.entries) > MAX_SOLIDS:
        raise InputError(
            Message("a mechanism may have at most {limit} solids", limit=MAX_SOLIDS), node.place
        )
    return _LABELLED.read(node, key)


def _point(node: YamlNode, key: str) -> Any:
    """A point of a drawing, or the definitions of one, with `origine` spelled `origin`."""
    if isinstance(node, YamlMapping):
        return _DRAWN_POINT.read(node, key)
    return [
        Text("origin", each.place) if fold(each) in ("origin", "origine") else each
        for each in _DEFINITIONS.read(node, key)
    ]


def _format(node: YamlNode, key: str) -> int:
    number = FORMULA.read(node, key)
    if number not in (f"{FORMAT}", f"{FORMAT}.0"):
        message = Message(
            "this version of mechsolve reads format {known}, not format {given}",
            known=FORMAT,
            given=quoted(number),
        )
        raise InputError(message, node.place)
    return FORMAT


_NO_LABEL = YamlScalar("", "", null=True)
_SOLIDS = ValueFormat(_solids, {"anyOf": [list_of(IDENTIFIER).schema, _LABELLED.schema]})
_BY_POINT = mapping_of(
    POINT, ValueFormat(_point, {"anyOf": [_DEFINITIONS.schema, _DRAWN_POINT.schema]})
)
_RELATIONS = {"type": "array", "items": {"anyOf": [EQUATION.schema, _BY_POINT.schema]}}
_POINTS = ValueFormat(_BY_POINT.read, {"anyOf": [_BY_POINT.schema, _RELATIONS]})
_STUDIES = _pairs(WORDS, record(Study, Message("a study")))
FORMAT_NUMBER = ValueFormat(_format, {"const": FORMAT})


class Description(Study):
    """A whole mechanism file, checked for its form but not yet for its meaning."""

    # The file as messages name it.
    source: str = ""
    has_relations: bool = False  # such as `OA = R*x1`, among its points
    lists_parameters: bool = True
    ram_parts: frozenset[str] = frozenset()  # the barrels and rods that rams add to the solids
    format: Annotated[int, Key(FORMAT_NUMBER, Message("The version of the file format."))] = FORMAT
    name: Annotated[str, Key(_LABEL, Message("The name of the mechanism."))] = ""
    description: Annotated[str, Key(_LABEL, Message("A few words on what it is."))] = ""
    solids: Annotated[
        dict[Text, str], Key(_SOLIDS, Message("The solids; the first is the ground."))
    ]
    bases: Annotated[
        dict[Text, BasisRecord],
        Key(
            _pairs(BASIS, record(BasisRecord, Message("a basis"))),
            Message("Bases besides the solids' own."),
        ),
    ] = {}
    points: Annotated[
        dict[Text, list[Text] | PointRecord],
        Key(_POINTS, Message("`origin`, or another point plus a vector.")),
    ]
    joints: Annotated[
        list[JointRecord],
        Key(list_of(record(JointRecord, Message("a joint"))), Message("Who is joined to whom.")),
    ]
    drawn: Annotated[bool, Key(FLAG, Message("Whether the file shows one pose, as a drawing."))] = (
        False
    )
    length_unit: Annotated[Text | None, Key(WORDS, Message("The unit of bare coordinates."))] = None
    plane: Annotated[
        Text | None,
        Key(VECTOR_OR_COMPONENTS, Message("The normal to the plane of a plane problem: `z0`.")),
    ] = None
    gravity: Annotated[
        Text | None, Key(VECTOR_OR_COMPONENTS, Message("The acceleration of gravity: `-g*y0`."))
    ] = None
    masses: Annotated[
        list[MassRecord],
        Key(_items(record(MassRecord, Message("a mass"))), Message("Masses and inertias.")),
    ] = []
    studies: Annotated[
        dict[Text, Study], Key(_STUDIES, Message("Variations, chosen with `--study`."))
    ] = {}

    @property
    def definitions(self) -> dict[Text, list[Text]]:
        """The definitions of each point that has no coordinates."""
        texts = {p: v.at if isinstance(v, PointRecord) else v for p, v in self.points.items()}
        return {p: v for p, v in texts.items() if len(v) == 1 or v is self.points[p]}

    @property
    def is_drawing(self) -> bool:
        """Whether the file says that it is a drawing, by `drawn` or by its points."""
        return self.drawn or any(isinstance(each, PointRecord) for each in self.points.values())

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
        names = ", ".join(map(quoted, self.studies))
        listing = (
            Message("; its studies are {names}", names=names) if names else Message("; it has none")
        )
        message = Message(
            "the file has no study {name}{hint}",
            name=quoted(name),
            hint=suggestion(name, self.studies) or listing,
        )
        raise InputError(message, place_of(name) or self.source)


def _merged(own: dict[Text, Any], changes: dict[Text, Any]) -> dict[Text, Any]:
    entries = {normal_key(key): (key, value) for key, value in [*own.items(), *changes.items()]}
    return dict(entries.values())


FILE = record(Description, Message("the file"))
