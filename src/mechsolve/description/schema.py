"""The JSON schema of a mechanism file, with which an editor completes and checks it."""

from __future__ import annotations

from typing import Any

from mechsolve.description.records import FILE
from mechsolve.messages.catalogue import Message


def json_schema() -> dict[str, Any]:
    """The schema, with its descriptions in the current language."""
    schema = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": Message("mechsolve mechanism"),
        "description": Message("Solids, the joints between them, and a few vector relations."),
        **FILE.schema,
    }
    return {key: _rendered(value) for key, value in schema.items()}


def _rendered(value: object) -> object:
    """A deep copy of part of a schema, with text in place of each message."""
    if isinstance(value, dict):
        return {key: _rendered(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_rendered(each) for each in value]
    return str(value) if isinstance(value, Message) else value
