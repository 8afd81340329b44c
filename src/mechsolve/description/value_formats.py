"""The shapes that a key's value may have: how each is read, and its JSON schema."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mechsolve.description.decimals import with_decimals
from mechsolve.description.nodes import Mapping, Node, Scalar, Sequence, is_null
from mechsolve.language.spelling import NAME_PART, canonical_name, fold, is_name, tidy
from mechsolve.messages.errors import InputError, Mistakes, Text

MAX_NAME_LENGTH = 60

_WITH_A_COLON = "write `name: value`, with a colon"

Schema = dict[str, Any]


@dataclass(frozen=True)
class Shape:
    """`read` takes a node and, for its messages, the key that holds it."""

    read: Callable[[Node, str], Any]
    schema: Schema


def shown(text: str) -> str:
    return f"`{text}`" if len(text) <= 60 else f"`{text[:57]}...`"


def mismatch(node: Node, key: str, wanted: str) -> InputError:
    match node:
        case Scalar(text, _, null):
            found = "nothing" if null else shown(text)
        case Sequence(items):
            found = f"a list of {len(items)}"
        case Mapping(entries):
            found = f"a mapping with the key {shown(entries[0][0].text)}" if entries else "`{}`"
    return InputError(f"{shown(key)} takes {wanted}, but has {found}", node.place)


def _text(node: Node, key: str, wanted: str) -> Text:
    if not isinstance(node, Scalar) or node.null:
        raise mismatch(node, key, wanted)
    return node.located


def _scalar(wanted: str, *types: str) -> Shape:
    return Shape(lambda node, key: _text(node, key, wanted), {"type": list(types)})


def _canonical(typed: Text) -> Text:
    if len(typed) > MAX_NAME_LENGTH:
        raise InputError(f"a name may have at most {MAX_NAME_LENGTH} characters", typed.place)
    return Text(canonical_name(typed), typed.place)


def _not_a_name(typed: Text) -> InputError:
    hint = "use letters, digits and `_`"
    if "=" in typed:
        hint = _WITH_A_COLON
    elif "," in typed:
        hint = "a list goes in brackets, as in `[a, b]`"
    elif is_name(mended := re.sub(r"[ -]+", "_", typed)) and mended[0] != "_":
        hint = f"write {shown(mended)}"
    elif typed[0].isdigit():
        hint = "start with a letter"
    return InputError(f"{shown(typed)} is not a name: {hint}", typed.place)


def _name(node: Node, key: str) -> Text:
    if not is_name(typed := _text(node, key, "a name")):
        raise _not_a_name(typed)
    return _canonical(typed)


def _without_prime(typed: Text) -> None:
    if "'" in tidy(typed):
        other = shown(tidy(typed).replace("'", "p"))
        message = f"the prime of {shown(typed)} would mean a time derivative: write {other}"
        raise InputError(message, typed.place)


def _point(node: Node, key: str) -> Text:
    _without_prime(_text(node, key, "the name of a point"))
    return _name(node, key)


def _identifier(node: Node, key: str) -> Text:
    typed = _text(node, key, "a number or a name")
    _without_prime(typed)
    if not (re.fullmatch(f"{NAME_PART}+", tidy(typed)) and is_name(f"x_{typed}")):
        raise _not_a_name(typed)
    if not (name := _canonical(typed)):
        raise _not_a_name(typed)
    return name


WORDS = _scalar("some text", "string", "number")
FORMULA = _scalar("one value or formula", "string", "number")
VECTOR = _scalar("one vector, such as `z0` or `x1 + y1`", "string", "number")
EQUATION = _scalar("an equation", "string")
NAME = Shape(_name, {"type": "string"})
POINT = Shape(_point, {"type": "string"})
IDENTIFIER = Shape(_identifier, {"type": ["string", "integer"]})


def choice(meanings: dict[Any, tuple[str, ...]], schema: Schema) -> Shape:
    """One of a few words. `meanings` gives each value its spellings, the usual one first."""
    spelled = {word: value for value, words in meanings.items() for word in words}
    wanted = " or ".join(f"`{words[0]}`" for words in meanings.values())

    def read(node: Node, key: str) -> Any:
        if (word := fold(_text(node, key, wanted))) not in spelled:
            raise mismatch(node, key, wanted)
        value = spelled[word]
        return Text(value, node.place) if isinstance(value, str) else value

    return Shape(read, schema)


FLAG = choice(
    {True: ("true", "yes", "on", "oui", "vrai"), False: ("false", "no", "off", "non", "faux")},
    {"type": "boolean"},
)


def or_nothing(shape: Shape, nothing: Callable[[], Any]) -> Shape:
    return Shape(
        lambda node, key: nothing() if is_null(node) else shape.read(node, key),
        {"anyOf": [shape.schema, {"type": "null"}]},
    )


def list_of(item: Shape, counts: tuple[int, ...] = (), alone: bool = False) -> Shape:
    """A list of one of these lengths, or of any; `alone` lets one item go without brackets."""
    wanted = "a list"
    schema: Schema = {"type": "array", "items": item.schema}
    if counts:
        wanted += " of " + " or ".join(map(str, counts))
        schema["anyOf"] = [{"minItems": count, "maxItems": count} for count in counts]

    def read(node: Node, key: str) -> list[Any]:
        if alone and isinstance(node, Scalar):
            return [item.read(node, key)]
        if not isinstance(node, Sequence):
            raise mismatch(node, key, f"{wanted}, in brackets or one `- item` a line")
        has_numbers = item in (FORMULA, VECTOR, EQUATION)
        items = with_decimals(node.items, counts) if has_numbers else node.items
        if counts and len(items) not in counts:
            raise mismatch(node, key, wanted)
        mistakes = Mistakes()
        values = []
        for each in items:
            with mistakes.gather():
                values.append(item.read(each, key))
        mistakes.stop_if_any()
        return values

    return Shape(read, {"anyOf": [item.schema, schema]} if alone else schema)


def mapping_of(keys: Shape, values: Shape) -> Shape:
    """Keys that the user chooses. Two spellings of one key are a duplicate."""

    def read(node: Node, key: str) -> dict[Text, Any]:
        if not isinstance(node, Mapping):
            if isinstance(node, Scalar) and "=" in node.text:
                raise InputError(f"in {shown(node.text)}: {_WITH_A_COLON}", node.place)
            raise mismatch(node, key, "`name: value` pairs, in braces or one a line")
        mistakes = Mistakes()
        found = {}
        seen: dict[str, Scalar] = {}
        for typed, value in node.entries:
            if is_null(value) and "=" in typed.text:
                mistakes.add(f"in {shown(typed.text)}: {_WITH_A_COLON}", typed.place)
                continue
            name = typed.located
            with mistakes.gather():
                name = keys.read(Scalar(typed.text, typed.place, not typed.text), key)
                check_new(identity(name), typed, seen)
            with mistakes.gather():
                found[name] = values.read(value, typed.text)
        mistakes.stop_if_any()
        return found

    return Shape(read, {"type": "object", "additionalProperties": values.schema})


def identity(key: str) -> str:
    """What two keys share when they name the same thing."""
    return canonical_name(key).replace(" ", "")


def check_new(name: str, typed: Scalar, seen: dict[str, Scalar]) -> None:
    if first := seen.get(name):
        spelling = "" if first.text == typed.text else f" as {shown(first.text)}"
        line = first.place.rpartition(":")[2]
        message = f"{shown(typed.text)} is given twice: first{spelling} on line {line}"
        raise InputError(message, typed.place)
    seen[name] = typed
