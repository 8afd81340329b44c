"""The JSON schema of a mechanism file, with which an editor completes and checks it."""

from __future__ import annotations

from typing import Any

from mechsolve.description.records import FILE
from mechsolve.description.value_formats import FORMULA, Schema
from mechsolve.messages.catalogue import Message


def json_schema() -> dict[str, Any]:
    """The schema, with its descriptions in the current language."""
    schema = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": Message("mechsolve mechanism"),
        "description": Message("Solids, the joints between them, and a few vector relations."),
        **_with_shorthands(FILE.schema),
    }
    return {key: _rendered(value) for key, value in schema.items()}


def _with_shorthands(file: Schema) -> Schema:
    """The records read the long forms only, but an editor sees the file as it is typed."""
    keys = dict(file["properties"])
    joint = keys["joints"]["items"]
    joint = joint | {
        "properties": _with_names(joint["properties"], "at", "centre", "center"),
        "required": ["type"],
        "if": {"not": {"required": ["law"]}},
        "then": {"required": ["solids"]},
    }
    keys["joints"] = {
        "description": keys["joints"]["description"],
        "type": ["array", "object"],
        "items": joint,
        "additionalProperties": joint,
    }
    for key, values_alone in (("masses", [FORMULA.schema]), ("loads", [])):
        listed = keys[key]["anyOf"][0]
        entry = {"anyOf": [listed["items"] | {"required": []}, *values_alone]}
        entries = {"anyOf": [entry, {"type": "array", "items": entry}]}
        keys[key] = _or(keys[key], {"type": "object", "additionalProperties": entries})
    keys["parameters"] = _or(keys["parameters"], {"type": "array"})
    return file | {
        "properties": _with_names(keys, "length_unit", "unit", "units"),
        "required": [key for key in file["required"] if key != "points"],
    }


def _with_names(keys: Schema, key: str, *others: str) -> Schema:
    """Other names of a key, which an editor accepts but does not offer."""
    return keys | dict.fromkeys(others, keys[key] | {"doNotSuggest": True})


def _or(forms: Schema, other: Schema) -> Schema:
    return forms | {"anyOf": [*forms["anyOf"], other]}


def _rendered(value: object) -> object:
    """A deep copy of part of a schema, with text in place of each message."""
    if isinstance(value, dict):
        return {key: _rendered(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_rendered(each) for each in value]
    return str(value) if isinstance(value, Message) else value
