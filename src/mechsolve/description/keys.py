"""Records with fixed keys: each is read, and described to editors, from its fields."""

from __future__ import annotations

from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict

from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar
from mechsolve.description.value_formats import (
    Schema,
    ValueFormat,
    check_not_repeated,
    mismatch,
    quoted,
)
from mechsolve.language.spelling import fold
from mechsolve.messages.catalogue import Message, Verbatim, Words
from mechsolve.messages.errors import InputError, Mistakes, closest, suggestion

_BY_LETTERS = Message(
    "; with no sizes, give coordinates by letters, which tell what is lined up: `points: {{A: "
    "[0, 0, 0], B: [0, a, 0], C: [0, b, c]}}`"
)
# Too far from the key for a misspelling, but what a French user writes first.
_TRANSLATIONS = {
    "liaisons": "joints", "entrees": "inputs", "entree": "inputs", "nom": "name",
    "depart": "start", "mouvement": "motion", "pesanteur": "gravity", "efforts": "loads",
    "charges": "loads", "etudes": "studies", "pas": "pitch", "dents": "teeth", "rayon": "radius",
    "rayons": "radii", "longueur": "length", "couple": "torque", "moment": "torque",
    "centre": "at", "center": "at", "point": "at", "en": "at", "loi": "law", "sens": "hand",
    "axe": "axis", "forme": "shape", "densite": "density", "masse_volumique": "density",
    "trou": "hole", "dimensions": "sizes", "height": "length", "hauteur": "length",
    "thickness": "length", "epaisseur": "length",
}  # fmt: skip

# An editor cuts `{axis: (O, z0)}` and `{radius: 1,5 cm}` at the comma, which mechsolve does not,
# and sees the rest as a key with no value.
_AFTER_A_COMMA = r"^[0-9]|\)"

# Once a file is refused, it is read again with misspelt keys mended, to find its other mistakes.
forgiving: ContextVar[bool] = ContextVar("forgiving", default=False)


@dataclass(frozen=True)
class Key:
    """Marks a field as a key of the file: how its value is read, and what editors say of it."""

    value_format: ValueFormat
    meaning: Message


class Record(BaseModel):
    """A mapping of the file whose keys are fixed: one for each field marked with a `Key`."""

    # A command builds only the validators of the records that its file holds.
    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True, defer_build=True)

    place: str
    # Each key as the format spells it, with its place.
    given: dict[str, str]


def record(model: type[Record], noun: Message) -> ValueFormat:
    """The format of a record, which messages call `noun`."""
    keys = {
        field.removesuffix("_"): (field, mark)
        for field, info in model.model_fields.items()
        for mark in info.metadata
        if isinstance(mark, Key)
    }
    required = [key for key, (field, _) in keys.items() if model.model_fields[field].is_required()]

    def read(node: YamlNode, holder: str) -> Record:
        if not isinstance(node, YamlMapping):
            example = ", ".join(f"{key}: ..." for key in required or list(keys)[:1])
            wanted = Message("{noun}, such as `{example}`", noun=noun, example="{" + example + "}")
            raise mismatch(node, holder, wanted)
        mistakes = Mistakes()
        values: dict[str, Any] = {}
        seen: dict[str, YamlScalar] = {}
        meant = set()
        for typed, value in node.entries:
            key = fold(typed.text).replace(" ", "_")
            with mistakes.gather():
                if key not in keys:
                    hint = _hint(key, list(keys))
                    likely = _likely(key, list(keys))
                    meant.add(likely)
                    if forgiving.get():
                        if likely and likely not in seen:
                            seen[likely] = typed
                            field, mark = keys[likely]
                            values[field] = mark.value_format.read(value, likely)
                        continue
                    message = Message(
                        "unknown key {key} in {noun}{hint}",
                        key=quoted(typed.text),
                        noun=noun,
                        hint=hint,
                    )
                    raise InputError(message, typed.place)
                check_not_repeated(key, typed, seen)
                field, mark = keys[key]
                values[field] = mark.value_format.read(value, key)
        for key in required:
            if key not in seen and key not in meant:
                cause = Message("{noun} needs the key `{key}`", noun=noun, key=key)
                if key == "points":
                    cause = Verbatim("{cause}{hint}", cause=cause, hint=_BY_LETTERS)
                mistakes.add(cause, node.place)
        mistakes.stop_if_any()
        given = {key: typed.place for key, typed in seen.items()}
        return model(place=node.place, given=given, **values)

    schema: Schema = {
        "type": "object",
        "properties": {
            key: {"description": mark.meaning, **mark.value_format.schema}
            for key, (_, mark) in keys.items()
        },
        "required": required,
        "patternProperties": {_AFTER_A_COMMA: {"type": "null"}},
        "additionalProperties": False,
    }
    return ValueFormat(read, schema)


def _likely(key: str, known: list[str]) -> str | None:
    """The known key that a misspelt or French one most likely stands for."""
    translated = _TRANSLATIONS.get(key, key)
    return closest(translated if translated in known else key, known)


def _hint(key: str, known: list[str]) -> Words:
    if key in ("name", "nom", "label", "id", "comment", "note") and "name" not in known:
        return Message("; to label it, end its line with a comment: `# ...`")
    close = suggestion(_likely(key, known) or key, known)
    keys = ", ".join(f"`{each}`" for each in known)
    return close or Message("; the keys are {keys}", keys=keys)
