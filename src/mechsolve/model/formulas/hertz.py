"""Frequencies used as angular rates. In SI 1 Hz is 1/s, so 1 rad/s and not a turn a second."""

from __future__ import annotations

import math
from collections.abc import Container

from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import place_of, placed, text_being_read
from mechsolve.messages.notes import note
from mechsolve.tolerances import TYPED_DATA


def in_hertz(tree: Tree, frequencies: Container[str]) -> bool:
    """Whether a formula is proportional to a value in hertz, with no 2π to make it an angle.

    `frequencies` holds the parameters that are so.
    """
    match tree:
        case t.Number(_, unit):
            return unit is not None and "Hz" in unit.text and not unit.dimension.rad
        case t.Name(name):
            return name in frequencies
        case t.Product(factors) if any(map(_makes_an_angle, factors)):
            return False
        case t.Quotient(top, bottom):
            return in_hertz(top, frequencies) and not in_hertz(bottom, frequencies)
        case t.Sum() | t.Negative() | t.Product():
            return any(in_hertz(part, frequencies) for part in t.children(tree))
    return False


def _makes_an_angle(factor: Tree) -> bool:
    return any(
        node == t.Name("pi")
        or (isinstance(node, t.Number) and 0 < node.value < 7 and _is_near_pi(float(node.value)))
        for node in t.walk(factor)
    )


def _is_near_pi(value: float) -> bool:
    return any(math.isclose(value, n * math.pi, rel_tol=TYPED_DATA) for n in (1, 2))


def warn_of_hertz(tree: Tree) -> None:
    """Note that this formula, which gives an angle or its rate, counts 1 Hz as 1 rad/s."""
    hint = Message(
        "in `{formula}`, 1 Hz is read as 1 rad/s; for turns a second, write `tr/s` in place of "
        "`Hz`, or multiply by `2*pi`",
        formula=plain(tree),
    )
    note(placed(place_of(text_being_read()), hint))
