"""Records with fixed keys: each is read, and described to editors, from its fields."""

from __future__ import annotations

from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict

from mechsolve.description.nodes import Mapping, Node, Scalar
from mechsolve.description.value_formats import Schema, Shape, check_new, mismatch, shown
from mechsolve.language.spelling import fold
from mechsolve.messages.catalogue import Words
from mechsolve.messages.errors import InputError, Mistakes, closest, suggestion

# Too far from the key for a misspelling, but what a French user writes first.
_TRANSLATIONS = {
    "liaisons": "joints", "entrees": "inputs", "entree": "inputs", "nom": "name",
    "depart": "start", "mouvement": "motion", "pesanteur": "gravity", "efforts": "loads",
    "charges": "loads", "etudes": "studies", "pas": "pitch", "dents": "teeth", "rayon": "radius",
    "rayons": "radii", "longueur": "length", "couple": "torque", "moment": "torque",
    "centre": "at", "center": "at", "point": "at", "en": "at", "loi": "law", "sens": "hand",
    "axe": "axis",
}  # fmt: skip


# Once a file is refused, it is read again with misspelt keys mended, to find its other mistakes.
forgiving: ContextVar[bool] = ContextVar("forgiving", default=False)


@dataclass(frozen=True)
class Key:
    """Marks a field as a key of the file."""

    shape: Shape
    meaning: str


class Record(BaseModel):
    # A command builds only the validators of the records that its file holds.
    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True, defer_build=True)

    place: str
    # Each key as the format spells it, with its place.
    given: dict[str, str]


def record(model: type[Record], noun: str) -> Shape:
    """The shape of a record, which messages call `noun`."""
    keys = {
        field.removesuffix("_"): (field, mark)
        for field, info in model.model_fields.items()
        for mark in info.metadata
        if isinstance(mark, Key)
    }
    required = [key for key, (field, _) in keys.items() if model.model_fields[field].is_required()]

    def read(node: Node, holder: str) -> Record:
        if not isinstance(node, Mapping):
            example = ", ".join(f"{key}: ..." for key in required or list(keys)[:1])
            raise mismatch(node, holder, f"{noun}, such as `{{{example}}}`")
        mistakes = Mistakes()
        values: dict[str, Any] = {}
        seen: dict[str, Scalar] = {}
        meant = set()
        for typed, value in node.entries:
            key = fold(typed.text).replace(" ", "_")
            with mistakes.gather():
                if key not in keys:
                    hint = _hint(key, list(keys))
                    meant.add(likely := _likely(key, list(keys)) or "")
                    if forgiving.get():
                        if likely and likely not in seen:
                            seen[likely] = typed
                            values[keys[likely][0]] = keys[likely][1].shape.read(value, likely)
                        continue
                    message = f"unknown key {shown(typed.text)} in {noun}{hint}"
                    raise InputError(message, typed.place)
                check_new(key, typed, seen)
                field, mark = keys[key]
                values[field] = mark.shape.read(value, key)
        for key in required:
            if key not in seen and key not in meant:
                mistakes.add(f"{noun} needs the key `{key}`", node.place)
        mistakes.stop_if_any()
        given = {key: typed.place for key, typed in seen.items()}
        return model(place=node.place, given=given, **values)

    schema: Schema = {
        "type": "object",
        "properties": {
            key: {"description": mark.meaning, **mark.shape.schema}
            for key, (_, mark) in keys.items()
        },
        "required": required,
        "additionalProperties": False,
    }
    return Shape(read, schema)


def _likely(key: str, known: list[str]) -> str | None:
    translated = _TRANSLATIONS.get(key, key)
    return closest(translated if translated in known else key, known)


def _hint(key: str, known: list[str]) -> Words:
    close = suggestion(_likely(key, known) or key, known)
    return close or "; the keys are " + ", ".join(f"`{each}`" for each in known)
