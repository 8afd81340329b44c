"""YAML as nodes whose scalars stay text and keep their line.

The nodes are built from the parser's events, so that limits apply before anything recurses.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import yaml

from mechsolve.description.repairs import CONTROL, KEPT_COMMA, repaired
from mechsolve.description.syntax_errors import explained
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text, suggestion

MAX_NESTING = 20
MAX_NODES = 30_000
MAX_CHARACTERS = 500_000

_TOO_DEEP = Message("lists and mappings may be nested at most {limit} deep", limit=MAX_NESTING)
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_TAGS = [f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "seq", "map")]
_ESCAPED_TAG = re.compile(r"%[c-fC-F][0-9a-fA-F]%")
_COLON = re.compile(r" *:")
_ENDS_IN_WHOLE_NUMBER = re.compile(r"(?<![\w.])(?<![0-9][eE][-+])[0-9]+$")
_DECIMALS = re.compile(r",[0-9]")


@dataclass(frozen=True)
class YamlScalar:
    """A single value, as the text that was typed. `place` is its file and line."""

    text: str
    place: str
    null: bool = False
    # In brackets, after a comma that has a digit on each side: it may be a decimal one.
    after_digits: bool = False

    @property
    def located(self) -> Text:
        return Text(self.text, self.place)

    def with_decimals(self, decimals: YamlScalar) -> YamlScalar:
        """This value and the next, which YAML split at a decimal comma, as one."""
        return replace(self, text=f"{self.text},{decimals.text}")


@dataclass(frozen=True)
class YamlSequence:
    """A list, in brackets or with dashes."""

    items: list[YamlNode]
    place: str


@dataclass(frozen=True)
class YamlMapping:
    """Keys and their values, in the order of the file, with any duplicates."""

    entries: list[tuple[YamlScalar, YamlNode]]
    place: str


YamlNode = YamlScalar | YamlSequence | YamlMapping


def is_null(node: YamlNode) -> bool:
    """Whether the value is left out, or written `null` or `~`."""
    return isinstance(node, YamlScalar) and node.null


def compose(text: str, source: str) -> YamlNode:
    """The root node of a file's only YAML document."""
    text = repaired(text, source)
    try:
        return _Composer(text, source).document()
    except yaml.MarkedYAMLError as error:
        # libyaml reads ahead, and may meet a limit of its own before ours is checked.
        if error.problem_mark and "nesting depth" in (error.problem or ""):
            raise InputError(_TOO_DEEP, f"{source}:{error.problem_mark.line + 1}") from None
        raise explained(error, text.replace(KEPT_COMMA, ","), source) from None
    except UnicodeDecodeError:
        # libyaml lets the `%` escapes of a tag spell bytes that are no text.
        tag = _ESCAPED_TAG.search(text)
        line = text.count("\n", 0, tag.start() if tag else 0) + 1
        raise InputError(
            Message("YAML tags, which start with `!`, are not read"), f"{source}:{line}"
        ) from None


class _Composer:
    """Builds nodes from the events of the YAML parser, within the limits on size and depth."""

    def __init__(self, text: str, source: str) -> None:
        self.text = text
        self.source = source
        self.events: Iterator[yaml.Event] = yaml.parse(text, _LOADER)
        # With each anchored node, how many nodes and characters a reference to it adds.
        self.anchors: dict[str, tuple[YamlNode, int, int]] = {}
        self.nodes = 0
        self.characters = 0

    def document(self) -> YamlNode:
        found: YamlNode | None = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and not is_null(node := self._node(event, 0)):
                if found:
                    raise InputError(
                        Message("a file holds one mechanism: remove the `---`"), node.place
                    )
                found = node
        if not found:
            raise InputError(Message("the file is empty"), self.source)
        return found

    def _node(self, event: yaml.NodeEvent, depth: int) -> YamlNode:
        assert event.start_mark
        place = f"{self.source}:{event.start_mark.line + 1}"
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event.anchor or "", place)
        if depth > MAX_NESTING:
            raise InputError(_TOO_DEEP, place)
        if (tag := getattr(event, "tag", None)) and tag not in _TAGS:
            raise InputError(
                Message("YAML tags such as `{tag}` are not read", tag=ascii(tag[:60])[1:-1]), place
            )
        nodes, characters = self.nodes, self.characters
        self._count(1, len(getattr(event, "value", "")), place)
        node: YamlNode
        if isinstance(event, yaml.ScalarEvent):
            node = self._scalar(event, place)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = YamlSequence([child for child, _ in self._children(depth)], place)
        else:
            node = YamlMapping(_merged(self._entries(depth)), place)
        if event.anchor:
            self.anchors[event.anchor] = node, self.nodes - nodes, self.characters - characters
        return node

    def _count(self, nodes: int, characters: int, place: str) -> None:
        self.nodes += nodes
        self.characters += characters
        if self.nodes > MAX_NODES or self.characters > MAX_CHARACTERS:
            raise InputError(
                Message(
                    "with its aliases expanded, a file may hold at most {items} items and "
                    "{characters} characters",
                    items=MAX_NODES,
                    characters=MAX_CHARACTERS,
                ),
                place,
            )

    def _alias(self, anchor: str, place: str) -> YamlNode:
        if anchor not in self.anchors:
            hint = suggestion(anchor, self.anchors)
            raise InputError(
                Message(
                    "`*{anchor}` refers to no complete anchor above it{hint}",
                    anchor=anchor[:60],
                    hint=hint,
                ),
                place,
            )
        node, nodes, characters = self.anchors[anchor]
        self._count(nodes, characters, place)
        return replace(node, after_digits=False) if isinstance(node, YamlScalar) else node

    def _scalar(self, event: yaml.ScalarEvent, place: str) -> YamlScalar:
        text = " ".join(event.value.replace(KEPT_COMMA, ",").split())
        if event.style:
            if found := CONTROL.search(text):
                raise InputError(
                    Message(
                        "an escape spells the control character {character}",
                        character=ascii(found[0]),
                    ),
                    place,
                )
            return YamlScalar(text, place, null=not text)
        assert event.start_mark and event.end_mark
        if (
            event.anchor
            and text[-1:].isdigit()
            and _DECIMALS.match(self.text, event.end_mark.index)
        ):
            message = Message(
                "the comma after `&{anchor}` would cut the value that it names: write "
                "decimals with a point, or add a space",
                anchor=event.anchor[:60],
            )
            raise InputError(message, place)
        at = event.start_mark.index
        after_digits = (
            text[:1].isdigit()
            and self.text[at - 1 : at] == ","
            and bool(_ENDS_IN_WHOLE_NUMBER.search(self.text[max(0, at - 200) : at - 1]))
        )
        return YamlScalar(text, place, text in _NULLS, after_digits)

    def _children(self, depth: int) -> Iterator[tuple[YamlNode, yaml.NodeEvent]]:
        while isinstance(event := next(self.events), yaml.NodeEvent):
            yield self._node(event, depth + 1), event

    def _entries(self, depth: int) -> list[tuple[YamlScalar, YamlNode]]:
        entries: list[tuple[YamlScalar, YamlNode]] = []
        children = self._children(depth)
        for (key, event), (value, _) in zip(children, children, strict=True):
            if not isinstance(key, YamlScalar):
                raise InputError(Message("a key is a word, not a list or a mapping"), key.place)
            if is_null(value):
                value = YamlScalar("", key.place, null=True)
            assert event.end_mark
            has_colon = _COLON.match(self.text, event.end_mark.index)
            before = entries[-1][1] if entries and key.after_digits and not has_colon else None
            if isinstance(before, YamlScalar) and not before.null:
                # In `{x: 4,5 cm}`, what YAML takes for a key without a value is decimals.
                entries[-1] = entries[-1][0], before.with_decimals(key)
            else:
                entries.append((key, value))
        return entries


def _merged(entries: list[tuple[YamlScalar, YamlNode]]) -> list[tuple[YamlScalar, YamlNode]]:
    """Replace each `<<: *other` by the entries of `other` that are not given here."""
    given = {key.text for key, _ in entries}
    merged = []
    for key, value in entries:
        if key.text != "<<":
            merged.append((key, value))
            continue
        for other in value.items if isinstance(value, YamlSequence) else [value]:
            if not isinstance(other, YamlMapping):
                raise InputError(Message("`<<` merges a mapping, as in `<<: *name`"), key.place)
            merged += [entry for entry in other.entries if entry[0].text not in given]
            given.update(name.text for name, _ in other.entries)
    return merged
