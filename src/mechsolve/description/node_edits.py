"""Read and change the YAML nodes of a file, before they become records."""

from __future__ import annotations

from dataclasses import replace

from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar, YamlSequence
from mechsolve.language.spelling import fold


def value_of(node: YamlMapping, key: str) -> YamlNode | None:
    return next((value for typed, value in node.entries if fold(typed.text) == key), None)


def with_value(node: YamlMapping, key: str, value: YamlNode) -> YamlMapping:
    """The mapping with that value for the key, which is added if it is missing."""
    if value_of(node, key) is None:
        return replace(node, entries=[*node.entries, (YamlScalar(key, node.place), value)])
    entries = [(typed, value if fold(typed.text) == key else old) for typed, old in node.entries]
    return replace(node, entries=entries)


def items_of(node: YamlNode | None) -> list[YamlNode]:
    return node.items if isinstance(node, YamlSequence) else [node] if node else []


def text_of(node: YamlMapping, key: str) -> str:
    """The text of a key's value, or nothing unless that is a scalar."""
    value = value_of(node, key)
    return value.text if isinstance(value, YamlScalar) else ""


def texts_of(node: YamlMapping, key: str) -> list[str]:
    """The texts of a key's value, be it one scalar or a list of them."""
    return [each.text for each in items_of(value_of(node, key)) if isinstance(each, YamlScalar)]


def renamed(node: YamlMapping, names: tuple[str, ...], usual: str) -> YamlMapping:
    """The mapping with the usual key in place of these other names for it."""
    entries = [(replace(k, text=usual) if fold(k.text) in names else k, v) for k, v in node.entries]
    return replace(node, entries=entries)
