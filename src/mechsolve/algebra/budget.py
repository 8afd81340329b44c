"""Bounds on symbolic work: by size, never by the clock, so a file always gives one output."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

LARGEST_PRODUCT = 40_000


class TooLargeError(Exception):
    """The formula outgrew what anybody would read."""


_left: ContextVar[list[int] | None] = ContextVar("left", default=None)


def spend(work: int) -> None:
    left = _left.get()
    if left is not None:
        left[0] -= work
    if work > LARGEST_PRODUCT or (left is not None and left[0] < 0):
        raise TooLargeError


@contextmanager
def budget(work: int) -> Iterator[None]:
    """Allow about `work` operations on terms. What is spent counts for the budget around it."""
    outer = _left.get()
    allowed = min(work, outer[0]) if outer else work
    left = [allowed]
    token = _left.set(left)
    try:
        yield
    finally:
        _left.reset(token)
        if outer:
            outer[0] -= allowed - max(left[0], 0)
