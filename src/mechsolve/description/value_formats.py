"""The formats that a key's value may have: how each is read, and its JSON schema."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mechsolve.description.decimals import with_decimals
from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar, YamlSequence, is_null
from mechsolve.language.spelling import NAME_PART, canonical_name, fold, is_name, tidy
from mechsolve.messages.catalogue import Message, Plural, Words, joined
from mechsolve.messages.errors import InputError, Mistakes, Text

MAX_NAME_LENGTH = 60

_WITH_A_COLON = Message("write `name: value`, with a colon")
_OR = Message(" or ")

Schema = dict[str, Any]


@dataclass(frozen=True)
class ValueFormat:
    """One kind of value, such as a name or a list of two formulas.

    `read` takes a node and, for its messages, the key that holds it.
    """

    read: Callable[[YamlNode, str], Any]
    schema: Schema


def quoted(text: str) -> str:
    """The user's text between backticks, cut short if it is long."""
    return f"`{text}`" if len(text) <= 60 else f"`{text[:57]}...`"


def mismatch(node: YamlNode, key: str, wanted: Words) -> InputError:
    """The error for a key whose value is not of the kind `wanted`."""
    found: Words
    match node:
        case YamlScalar(null=True):
            message = Message(
                "{key} takes {wanted}, but has nothing", key=quoted(key), wanted=wanted
            )
            return InputError(message, node.place)
        case YamlScalar(text):
            found = quoted(text)
        case YamlSequence(items):
            found = Plural("a list of {count}", "a list of {count}", len(items))
        case YamlMapping([]):
            found = "`{}`"
        case YamlMapping(entries):
            found = Message("a mapping with the key {key}", key=quoted(entries[0][0].text))
    message = Message(
        "{key} takes {wanted}, but has {found}", key=quoted(key), wanted=wanted, found=found
    )
    return InputError(message, node.place)


def _text(node: YamlNode, key: str, wanted: Words) -> Text:
    if not isinstance(node, YamlScalar) or node.null:
        raise mismatch(node, key, wanted)
    return node.located


def _scalar(wanted: Words, *types: str) -> ValueFormat:
    return ValueFormat(lambda node, key: _text(node, key, wanted), {"type": list(types)})


def _canonical(typed: Text) -> Text:
    if len(typed) > MAX_NAME_LENGTH:
        raise InputError(
            Message("a name may have at most {limit} characters", limit=MAX_NAME_LENGTH),
            typed.place,
        )
    return Text(canonical_name(typed), typed.place)


def _not_a_name(typed: Text) -> InputError:
    hint = Message("use letters, digits and `_`")
    if "=" in typed:
        hint = _WITH_A_COLON
    elif "," in typed:
        hint = Message("a list goes in brackets, as in `[a, b]`")
    elif is_name(mended := re.sub(r"[ -]+", "_", typed)) and mended[0] != "_":
        hint = Message("write {name}", name=quoted(mended))
    elif re.fullmatch(r"\w+\*", typed):
        hint = Message("`*` is a product, so write {name}", name=quoted(f"{typed[:-1]}p"))
    elif typed[0].isdigit():
        hint = Message("start with a letter")
    return InputError(
        Message("{text} is not a name: {hint}", text=quoted(typed), hint=hint), typed.place
    )


def _name(node: YamlNode, key: str) -> Text:
    if not is_name(typed := _text(node, key, Message("a name"))):
        raise _not_a_name(typed)
    return _canonical(typed)


def _without_prime(typed: Text) -> None:
    if "'" in tidy(typed):
        other = quoted(tidy(typed).replace("'", "p"))
        message = Message(
            "the prime of {name} would mean a time derivative: write {other}",
            name=quoted(typed),
            other=other,
        )
        raise InputError(message, typed.place)


def _point(node: YamlNode, key: str) -> Text:
    _without_prime(_text(node, key, Message("the name of a point")))
    return _name(node, key)


def _identifier(node: YamlNode, key: str) -> Text:
    typed = _text(node, key, Message("a number or a name"))
    _without_prime(typed)
    if not (re.fullmatch(f"{NAME_PART}+", tidy(typed)) and is_name(f"x_{typed}")):
        raise _not_a_name(typed)
    if not (name := _canonical(typed)):
        raise _not_a_name(typed)
    return name


def _basis(node: YamlNode, key: str) -> Text:
    """The id of a basis, which keeps its primes: `0'`."""
    typed = _text(node, key, Message("a number or a name"))
    stem = tidy(typed).rstrip("'")
    primes = tidy(typed)[len(stem) :]
    return Text(_identifier(YamlScalar(stem or typed, typed.place), key) + primes, typed.place)


WORDS = _scalar(Message("some text"), "string", "number")
FORMULA = _scalar(Message("one value or formula"), "string", "number")
VECTOR = _scalar(Message("one vector, such as `z0` or `x1 + y1`"), "string", "number")
EQUATION = _scalar(Message("an equation"), "string", "number")  # the 5 of `[x = 1,5]`
NAME = ValueFormat(_name, {"type": "string"})
POINT = ValueFormat(_point, {"type": "string"})
IDENTIFIER = ValueFormat(_identifier, {"type": ["string", "integer"]})
BASIS = ValueFormat(_basis, IDENTIFIER.schema)


def choice(meanings: dict[Any, tuple[str, ...]], schema: Schema) -> ValueFormat:
    """One of a few words. `meanings` gives each value its spellings, the usual one first."""
    spelled = {word: value for value, words in meanings.items() for word in words}
    wanted = joined(_OR, (f"`{words[0]}`" for words in meanings.values()))

    def read(node: YamlNode, key: str) -> Any:
        if (word := fold(_text(node, key, wanted))) not in spelled:
            raise mismatch(node, key, wanted)
        value = spelled[word]
        return Text(value, node.place) if isinstance(value, str) else value

    return ValueFormat(read, schema)


_YES, _NO = ("true", "yes", "on", "oui", "vrai"), ("false", "no", "off", "non", "faux")
FLAG = choice(
    {True: _YES, False: _NO}, {"anyOf": [{"type": "boolean"}, {"enum": [*_YES[1:], *_NO[1:]]}]}
)


def or_nothing(value_format: ValueFormat, nothing: Callable[[], Any]) -> ValueFormat:
    """A value that may be left out, in which case `nothing()` stands for it."""
    return ValueFormat(
        lambda node, key: nothing() if is_null(node) else value_format.read(node, key),
        {"anyOf": [value_format.schema, {"type": "null"}]},
    )


def list_of(item: ValueFormat, counts: tuple[int, ...] = (), alone: bool = False) -> ValueFormat:
    """A list of one of these lengths, or of any; `alone` lets one item go without brackets."""
    wanted = Message("a list")
    schema: Schema = {"type": "array", "items": item.schema}
    has_numbers = item in (FORMULA, VECTOR, EQUATION)
    if counts:
        wanted = Message("a list of {lengths}", lengths=joined(_OR, counts))
        # To an editor, each decimal comma makes one more item.
        schema |= {"minItems": min(counts)} | ({} if has_numbers else {"maxItems": max(counts)})

    def read(node: YamlNode, key: str) -> list[Any]:
        if alone and isinstance(node, YamlScalar):
            return [item.read(node, key)]
        if not isinstance(node, YamlSequence):
            raise mismatch(
                node, key, Message("{wanted}, in brackets or one `- item` a line", wanted=wanted)
            )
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

    return ValueFormat(read, {"anyOf": [item.schema, schema]} if alone else schema)


def mapping_of(keys: ValueFormat, values: ValueFormat) -> ValueFormat:
    """Keys that the user chooses. Two spellings of one key are a duplicate."""

    def read(node: YamlNode, key: str) -> dict[Text, Any]:
        if not isinstance(node, YamlMapping):
            if isinstance(node, YamlScalar) and "=" in node.text:
                raise InputError(_needs_a_colon(node.text), node.place)
            raise mismatch(node, key, Message("`name: value` pairs, in braces or one a line"))
        mistakes = Mistakes()
        found = {}
        seen: dict[str, YamlScalar] = {}
        for typed, value in node.entries:
            if is_null(value) and "=" in typed.text:
                mistakes.add(_needs_a_colon(typed.text), typed.place)
                continue
            name = typed.located
            with mistakes.gather():
                name = keys.read(YamlScalar(typed.text, typed.place, not typed.text), key)
                check_not_repeated(normal_key(name), typed, seen)
            with mistakes.gather():
                found[name] = values.read(value, typed.text)
        mistakes.stop_if_any()
        return found

    # An editor takes the `5 m` of `{L: 1,5 m}` for a key with no value.
    value = {"anyOf": [values.schema, {"type": "null"}]}
    return ValueFormat(read, {"type": "object", "additionalProperties": value})


def _needs_a_colon(text: str) -> Message:
    return Message("in {text}: {advice}", text=quoted(text), advice=_WITH_A_COLON)


def normal_key(key: str) -> str:
    """The spelling that two keys share when they name the same thing."""
    return canonical_name(key).replace(" ", "")


def check_not_repeated(name: str, typed: YamlScalar, seen: dict[str, YamlScalar]) -> None:
    """Add a key to those `seen` in its mapping, or refuse it if it is already there."""
    if first := seen.get(name):
        line = first.place.rpartition(":")[2]
        if first.text == typed.text:
            message = Message(
                "{key} is given twice: first on line {line}", key=quoted(typed.text), line=line
            )
        else:
            message = Message(
                "{key} is given twice: first as {spelling} on line {line}",
                key=quoted(typed.text),
                spelling=quoted(first.text),
                line=line,
            )
        raise InputError(message, typed.place)
    seen[name] = typed
