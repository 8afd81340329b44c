"""Tell the decimal commas of a list from those that separate its items."""

from __future__ import annotations

from itertools import pairwise

from mechsolve.description.nodes import Node, Scalar
from mechsolve.messages.errors import InputError


def with_decimals(items: list[Node], counts: tuple[int, ...]) -> list[Node]:
    """Put back the commas of `[1,5 cm, 3 cm]`, but leave `[20,40]` the two items it needs.

    `counts` holds the lengths that the list may have, or nothing if it may have any.
    """
    joined: list[Node] = []
    # In `1,2,3` nothing shows which comma is the decimal one.
    doubtful: Scalar | None = None
    has_decimals = False
    for each in items:
        last = joined[-1] if joined else None
        if isinstance(last, Scalar) and isinstance(each, Scalar) and each.after_digits:
            if has_decimals:
                doubtful = last.joined(each)
            elif not ("=" in last.text and "=" in each.text):
                joined[-1], has_decimals = last.joined(each), each.text.isdigit()
                continue
        joined.append(each)
        has_decimals = False
    if not counts or len(joined) in counts:
        if doubtful:
            raise _ambiguous(doubtful)
        return joined
    for last, each in pairwise(items):
        # `[1,5 cm]` is one value too few, rather than one metre and five centimetres.
        if isinstance(last, Scalar) and isinstance(each, Scalar) and each.after_digits:
            bare = each.text.replace(".", "").isdigit()
            if last.text != "0" and not bare:
                raise _ambiguous(last.joined(each))
    return items


def _ambiguous(scalar: Scalar) -> InputError:
    return InputError(
        f"`{scalar.text[:60]}` is ambiguous in this list: write decimals with a point, and put "
        "a space after each comma that separates",
        scalar.place,
    )
