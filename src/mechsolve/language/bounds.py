"""Refuse a tree that would be too deep to walk or too large to compute exactly."""

from __future__ import annotations

import math

from mechsolve.language.scanner import MAX_EXPONENT
from mechsolve.language.tree import (
    Call,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Tree,
    children,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

MAX_HEIGHT = 100


def check_bounds(tree: Tree) -> None:
    """Raise an `InputError` if the tree is too high or one of its exponents too large."""
    level = [tree]
    height = 0
    while level := [child for node in level for child in children(node)]:
        check_height(height := height + 1)
    _check_exponents(tree, 1.0)


def check_height(height: int) -> None:
    """Raise an `InputError` if that many levels of operations are too many."""
    if height > MAX_HEIGHT:
        raise InputError(
            Message(
                "the formula stacks more than {limit} operations on one another", limit=MAX_HEIGHT
            )
        )


def _check_exponents(tree: Tree, outer: float) -> None:
    """In `(a^20)^20` the exponents multiply: `outer` is the product of those around `tree`."""
    if isinstance(tree, Power):
        _check_exponents(tree.exponent, 1.0)
        outer *= max(1.0, abs(_estimate(tree.exponent)))
        if outer > MAX_EXPONENT:
            raise InputError(Message("an exponent may be at most {limit}", limit=MAX_EXPONENT))
        _check_exponents(tree.base, outer)
    else:
        for child in children(tree):
            _check_exponents(child, outer)


def _estimate(tree: Tree) -> float:
    """The value of plain arithmetic on numbers; NaN, which `max` passes over, for the rest."""
    parts = [_estimate(child) for child in children(tree)]
    try:
        match tree:
            case Number(value, None):
                return float(value)
            case Negative():
                return -parts[0]
            case Sum():
                return sum(parts)
            case Product() | Call("times" | "dot"):
                return math.prod(parts)
            case Quotient():
                return parts[0] / parts[1]
            case Power():
                return math.pow(*parts)
    except OverflowError:
        return math.inf
    except (ZeroDivisionError, ValueError):
        pass
    return math.nan
