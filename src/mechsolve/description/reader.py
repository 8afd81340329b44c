"""From a mechanism file to its checked description."""

from __future__ import annotations

from os import PathLike, fspath
from pathlib import PurePath
from typing import NamedTuple

from mechsolve.description.bundled import locate
from mechsolve.description.decoding import check_size, read_text
from mechsolve.description.keys import forgiving
from mechsolve.description.nodes import YamlMapping, compose
from mechsolve.description.point_entries import with_plain_points
from mechsolve.description.rams import with_ram_parts
from mechsolve.description.records import (
    FILE,
    FORMAT_NUMBER,
    MAX_DEFINITIONS,
    MAX_JOINTS,
    MAX_PARAMETERS,
    Description,
)
from mechsolve.description.shorthands import spelled_out
from mechsolve.language.spelling import fold
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError


class FileContent(NamedTuple):
    """The text of a mechanism that is in no file, and how messages name it."""

    text: str
    source: str


def read_description(name_or_path: str | PathLike[str] | FileContent) -> Description:
    """Read a file, the bundled mechanism of that name, or a text."""
    if isinstance(name_or_path, FileContent):
        return parse_description(*name_or_path)
    path = locate(name_or_path)
    source = fspath(name_or_path) if path == PurePath(name_or_path) else path.name
    return parse_description(read_text(path, source), source)


def read_forgivingly(name_or_path: str | PathLike[str] | FileContent) -> Description:
    """Read a refused file with its misspelt keys corrected or left out, to find more mistakes."""
    token = forgiving.set(True)
    try:
        return read_description(name_or_path)
    finally:
        forgiving.reset(token)


def parse_description(text: str, source: str) -> Description:
    """The description that a YAML text holds. `source` is how messages name the file."""
    check_size(len(text), source)
    root = compose(text, source)
    if not isinstance(root, YamlMapping):
        message = Message(
            "this is not a mechanism file: expected the keys `solids`, `points` and `joints`"
        )
        raise InputError(message, root.place)
    # The keys of a later format are no mistakes: name the format, and nothing else.
    for key, value in root.entries:
        if fold(key.text) == "format":
            FORMAT_NUMBER.read(value, "format")
    root, has_relations = with_plain_points(spelled_out(root))
    root, ram_parts = with_ram_parts(root)
    description: Description = FILE.read(root, source)
    _check_counts(description)
    name = description.name or PurePath(source).stem
    found = {
        "has_relations": has_relations,
        "lists_parameters": "parameters" in description.given,
        "ram_parts": ram_parts,
    }
    return description.model_copy(update={"source": source, "name": name, **found})


def _check_counts(file: Description) -> None:
    parameters = len(file.parameters) + max(
        (len(s.parameters) for s in file.studies.values()), default=0
    )
    counts = {
        "parameters": (parameters, MAX_PARAMETERS),
        "joints": (len(file.joints), MAX_JOINTS),
        "points": (
            sum(len(file.definitions.get(p, ())) or 1 for p in file.points),
            MAX_DEFINITIONS,
        ),
    }
    for key, (count, most) in counts.items():
        if count > most:
            raise InputError(
                Message("`{key}` may have at most {limit} entries", key=key, limit=most),
                file.given.get(key, file.source),
            )
