"""YAML as nodes whose scalars stay text and keep their line.

The nodes are built from the parser's events, so that limits apply before anything recurses.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import yaml

from mechsolve.description.repairs import CONTROL, KEPT_COMMA, mended
from mechsolve.description.syntax_errors import explained
from mechsolve.messages.errors import InputError, Text, suggestion

MAX_NESTING = 20
MAX_NODES = 30_000
MAX_CHARACTERS = 500_000

_TOO_DEEP = f"lists and mappings may be nested at most {MAX_NESTING} deep"
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_TAGS = [f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "seq", "map")]
_ESCAPED_TAG = re.compile(r"%[c-fC-F][0-9a-fA-F]%")
_COLON = re.compile(r" *:")
_ENDS_IN_WHOLE_NUMBER = re.compile(r"(?<![\w.])[0-9]+$")
_DECIMALS = re.compile(r",[0-9]")


@dataclass(frozen=True)
class Scalar:
    text: str
    place: str
    null: bool = False
    # In brackets, after a comma that has a digit on each side: it may be a decimal one.
    after_digits: bool = False

    @property
    def located(self) -> Text:
        return Text(self.text, self.place)

    def joined(self, decimals: Scalar) -> Scalar:
        return replace(self, text=f"{self.text},{decimals.text}")


@dataclass(frozen=True)
class Sequence:
    items: list[Node]
    place: str


@dataclass(frozen=True)
class Mapping:
    entries: list[tuple[Scalar, Node]]
    place: str


Node = Scalar | Sequence | Mapping


def is_null(node: Node) -> bool:
    return isinstance(node, Scalar) and node.null


def compose(text: str, source: str) -> Node:
    text = mended(text, source)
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
            "YAML tags, which start with `!`, are not read", f"{source}:{line}"
        ) from None


class _Composer:
    def __init__(self, text: str, source: str) -> None:
        self.text = text
        self.source = source
        self.events: Iterator[yaml.Event] = yaml.parse(text, _LOADER)
        # With each anchored node, how many nodes and characters a reference to it adds.
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.nodes = 0
        self.characters = 0

    def document(self) -> Node:
        found: Node | None = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and not is_null(node := self._node(event, 0)):
                if found:
                    raise InputError("a file holds one mechanism: remove the `---`", node.place)
                found = node
        if not found:
            raise InputError("the file is empty", self.source)
        return found

    def _node(self, event: yaml.NodeEvent, depth: int) -> Node:
        assert event.start_mark
        place = f"{self.source}:{event.start_mark.line + 1}"
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event.anchor or "", place)
        if depth > MAX_NESTING:
            raise InputError(_TOO_DEEP, place)
        if (tag := getattr(event, "tag", None)) and tag not in _TAGS:
            raise InputError(f"YAML tags such as `{ascii(tag[:60])[1:-1]}` are not read", place)
        nodes, characters = self.nodes, self.characters
        self._count(1, len(getattr(event, "value", "")), place)
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node = self._scalar(event, place)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Sequence([child for child, _ in self._children(depth)], place)
        else:
            node = Mapping(_merged(self._entries(depth)), place)
        if event.anchor:
            self.anchors[event.anchor] = node, self.nodes - nodes, self.characters - characters
        return node

    def _count(self, nodes: int, characters: int, place: str) -> None:
        self.nodes += nodes
        self.characters += characters
        if self.nodes > MAX_NODES or self.characters > MAX_CHARACTERS:
            limits = f"{MAX_NODES} items and {MAX_CHARACTERS} characters"
            raise InputError(f"with its aliases expanded, a file may hold at most {limits}", place)

    def _alias(self, anchor: str, place: str) -> Node:
        if anchor not in self.anchors:
            hint = suggestion(anchor, self.anchors)
            raise InputError(f"`*{anchor[:60]}` refers to no complete anchor above it{hint}", place)
        node, nodes, characters = self.anchors[anchor]
        self._count(nodes, characters, place)
        return replace(node, after_digits=False) if isinstance(node, Scalar) else node

    def _scalar(self, event: yaml.ScalarEvent, place: str) -> Scalar:
        text = " ".join(event.value.replace(KEPT_COMMA, ",").split())
        if event.style:
            if found := CONTROL.search(text):
                raise InputError(f"an escape spells the control character {found[0]!a}", place)
            return Scalar(text, place, null=not text)
        assert event.start_mark and event.end_mark
        if (
            event.anchor
            and text[-1:].isdigit()
            and _DECIMALS.match(self.text, event.end_mark.index)
        ):
            message = f"the comma after `&{event.anchor[:60]}` would cut the value that it names"
            raise InputError(f"{message}: write decimals with a point, or add a space", place)
        at = event.start_mark.index
        after_digits = (
            text[:1].isdigit()
            and self.text[at - 1 : at] == ","
            and bool(_ENDS_IN_WHOLE_NUMBER.search(self.text[max(0, at - 200) : at - 1]))
        )
        return Scalar(text, place, text in _NULLS, after_digits)

    def _children(self, depth: int) -> Iterator[tuple[Node, yaml.NodeEvent]]:
        while isinstance(event := next(self.events), yaml.NodeEvent):
            yield self._node(event, depth + 1), event

    def _entries(self, depth: int) -> list[tuple[Scalar, Node]]:
        entries: list[tuple[Scalar, Node]] = []
        children = self._children(depth)
        for (key, event), (value, _) in zip(children, children, strict=True):
            if not isinstance(key, Scalar):
                raise InputError("a key is a word, not a list or a mapping", key.place)
            if is_null(value):
                value = Scalar("", key.place, null=True)
            assert event.end_mark
            has_colon = _COLON.match(self.text, event.end_mark.index)
            before = entries[-1][1] if entries and key.after_digits and not has_colon else None
            if isinstance(before, Scalar) and not before.null:
                # In `{x: 4,5 cm}`, what YAML takes for a key without a value is decimals.
                entries[-1] = entries[-1][0], before.joined(key)
            else:
                entries.append((key, value))
        return entries


def _merged(entries: list[tuple[Scalar, Node]]) -> list[tuple[Scalar, Node]]:
    """Replace each `<<: *other` by the entries of `other` that are not given here."""
    given = {key.text for key, _ in entries}
    merged = []
    for key, value in entries:
        if key.text != "<<":
            merged.append((key, value))
            continue
        for other in value.items if isinstance(value, Sequence) else [value]:
            if not isinstance(other, Mapping):
                raise InputError("`<<` merges a mapping, as in `<<: *name`", key.place)
            merged += [entry for entry in other.entries if entry[0].text not in given]
            given.update(name.text for name, _ in other.entries)
    return merged
