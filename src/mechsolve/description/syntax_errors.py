"""YAML's complaints, in words that lead to the fix."""

from __future__ import annotations

import re

import yaml

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

_STARTS_LIKE_YAML = re.compile(r"(?:^- |: )(?:[|>*&%@`]|\[[^\],]*\] *[^ ,}\]#])")
_SQUARE_IN_FORMULA = re.compile(r"[*/+·×] ?\[")


def explained(error: yaml.MarkedYAMLError, text: str, source: str) -> InputError:
    """The error to show for a YAML syntax error: the line to correct, and how."""
    lines = text.split("\n")
    complaint = f"{error.context or ''}: {error.problem or ''}"
    # What was left open is noticed further down, but the fix is where it was opened.
    left_open = any(kind in complaint for kind in ("flow", "quoted", "simple key"))
    mark = (error.context_mark if left_open else None) or error.problem_mark
    number = min(mark.line if mark else 0, len(lines) - 1)
    while number and not lines[number].strip():
        number -= 1
    line = lines[number].strip()
    shown = line if len(line) <= 100 else line[:97] + "..."
    message = Message("in `{text}`: {cause}", text=shown, cause=_advice(complaint, line))
    return InputError(message, f"{source}:{number + 1}")


def _advice(complaint: str, line: str) -> Message:
    """The likeliest fix. PyYAML has no error codes, so its own wording tells the cases apart."""
    if "flow" in complaint and _SQUARE_IN_FORMULA.search(line):
        return Message(
            "YAML takes `[` for a list here; use round brackets, or put the text in double quotes"
        )
    if "flow" in complaint and ";" in line:
        return Message("items are separated by commas, not by `;`")
    if "flow" in complaint:
        closing = "}" if "mapping" in complaint else "]"
        return Message("a comma or a closing `{closing}` is missing", closing=closing)
    if "quoted" in complaint:
        return Message("a quote is not closed, or holds a `\\`")
    if "simple key" in complaint and re.match(r"\w+ ?=", line):
        return Message("write `name: value`, with a colon")
    if "simple key" in complaint:
        return Message("expected `key: value`; if this continues the line above, indent it further")
    if "mapping values" in complaint:
        if line.count(": ") > 1 and "{" not in line:
            return Message(
                "a second `:` is not allowed here; give each key its own line, or put the "
                "text in double quotes"
            )
        return Message("this line is indented too far, or the line above lacks its `:`")
    if _STARTS_LIKE_YAML.search(line):
        return Message(
            "YAML reserves the sign that this text starts with; put the text in double quotes"
        )
    if line.count("}") > line.count("{") or line.count("]") > line.count("["):
        return Message("a bracket is closed that was not opened")
    if "block" in complaint:
        return Message(
            "this line is not aligned with those above it, or has text after its last bracket"
        )
    return Message("this is not valid YAML ({complaint})", complaint=complaint.strip(": "))
