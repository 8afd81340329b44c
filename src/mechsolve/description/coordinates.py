"""Read the coordinates of a point, whose commas may separate them or be decimal ones."""

from __future__ import annotations

import re

from mechsolve.description.nodes import YamlNode, YamlScalar, YamlSequence
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

_COUNTS = (2, 3)
_DECIMAL_COMMA = re.compile(r"(?<![\w.])([0-9]+),(?=[0-9]+(?![0-9.]))")


def coordinates_in(node: YamlNode) -> list[YamlScalar] | None:
    """The coordinates of `[1, 2]`, `[1,5; 2]` or `(1, 2)`, or None if there are not 2 or 3."""
    text = _inside_brackets(node)
    if text is None:
        return None
    if ";" in text:
        found = _split(text, ";")
    else:
        found = _split(text, ",")
        with_decimals = _split(_DECIMAL_COMMA.sub(r"\1.", text), ",")
        # Where no comma has a space after it, they all separate: `[1,5,2]`.
        if ", " in text and len(with_decimals) in _COUNTS:
            if len(found) in _COUNTS and len(found) != len(with_decimals):
                cause = Message(
                    "`[{text}]` could be `[{decimals}]` or `[{separate}]`: write one of the two",
                    text=text[:60],
                    decimals=", ".join(with_decimals)[:60],
                    separate=", ".join(found)[:60],
                )
                raise InputError(cause, node.place)
            found = with_decimals
        elif re.fullmatch(r"-?[1-9][0-9]*,[0-9]+ ?[^\W\d]+", text):
            return None
    if len(found) not in _COUNTS or not all(found):
        return None
    return [YamlScalar(each, node.place) for each in found]


def _inside_brackets(node: YamlNode) -> str | None:
    """The text between the brackets, as it was typed but for its spaces."""
    if isinstance(node, YamlScalar):
        return node.text[1:-1] if node.text[:1] + node.text[-1:] == "()" else None
    if not isinstance(node, YamlSequence):
        return None
    text = ""
    for item in node.items:
        if not isinstance(item, YamlScalar):
            return None
        text += ("," if item.after_digits else ", " if text else "") + item.text
    return text


def _split(text: str, separator: str) -> list[str]:
    """The parts between the separators that are outside round brackets."""
    parts, depth = [""], 0
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        if letter == separator and not depth:
            parts.append("")
        else:
            parts[-1] += letter
    return [part.strip() for part in parts]
