"""Tell the decimal commas of a list from those that separate its items."""

from __future__ import annotations

from itertools import pairwise

from mechsolve.description.nodes import YamlNode, YamlScalar
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError


def with_decimals(items: list[YamlNode], counts: tuple[int, ...]) -> list[YamlNode]:
    """Put back the commas of `[1,5 cm, 3 cm]`, but leave `[20,40]` the two items it needs.

    `counts` holds the lengths that the list may have, or nothing if it may have any.
    """
    merged: list[YamlNode] = []
    # In `1,2,3` nothing shows which comma is the decimal one.
    doubtful: YamlScalar | None = None
    has_decimals = False
    for each in items:
        last = merged[-1] if merged else None
        if isinstance(last, YamlScalar) and isinstance(each, YamlScalar) and each.after_digits:
            if has_decimals:
                doubtful = last.with_decimals(each)
            elif not ("=" in last.text and "=" in each.text):
                merged[-1], has_decimals = last.with_decimals(each), each.text.isdigit()
                continue
        merged.append(each)
        has_decimals = False
    if not counts or len(merged) in counts:
        if doubtful:
            raise _ambiguous(doubtful)
        return merged
    for last, each in pairwise(items):
        # `[1,5 cm]` is one value too few, rather than one metre and five centimetres.
        if isinstance(last, YamlScalar) and isinstance(each, YamlScalar) and each.after_digits:
            bare = each.text.replace(".", "").isdigit()
            if last.text != "0" and not bare:
                raise _ambiguous(last.with_decimals(each))
    return items


def _ambiguous(scalar: YamlScalar) -> InputError:
    return InputError(
        Message(
            "`{text}` is ambiguous in this list: write decimals with a point, and put a"
            " space after each comma that separates",
            text=scalar.text[:60],
        ),
        scalar.place,
    )
