"""Limits on symbolic work, counted in operations on terms.

No limit depends on the clock, so a file gives the same output on every machine.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_log = logging.getLogger(__name__)

LARGEST_PRODUCT = 40_000  # pairs of terms in one multiplication, whatever the budget


class TooLargeError(Exception):
    """No formula is available: it is too large, or it needs a derivative that has no rule."""


_left: ContextVar[list[int] | None] = ContextVar("left", default=None)


def spend(work: int) -> None:
    """Count `work` operations against the current budget; raise `TooLargeError` beyond it."""
    left = _left.get()
    if left is not None:
        left[0] -= work
    if work > LARGEST_PRODUCT or (left is not None and left[0] < 0):
        raise TooLargeError


def work_left() -> int:
    """What the current budget still allows; 0 outside any."""
    left = _left.get()
    return max(left[0], 0) if left else 0


@contextmanager
def budget(work: int) -> Iterator[None]:
    """Allow about `work` operations on terms. They also count for the enclosing budgets."""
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


@contextmanager
def attempt(work: int, task: str, *details: object, may_divide: bool = False) -> Iterator[None]:
    """Run an optional step within a budget; if it outgrows it, log that and go on after the block.

    `task` and `details` are a logging format and its arguments. With `may_divide`, the step is also
    given up when it divides by an expression that turns out to be zero.
    """
    try:
        with budget(work):
            yield
    except TooLargeError:
        _log.debug("too large, gave up " + task, *details)
    except ZeroDivisionError:
        if not may_divide:
            raise
        _log.debug("division by zero, gave up " + task, *details)
