"""Notes: what the user should know about a result, which is neither the result nor an error."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import TypeVar

from mechsolve.messages.catalogue import Words

T = TypeVar("T")


class MechsolveWarning(UserWarning):
    """A note on a result, as the Python interface gives it."""


def _warn(message: Words) -> None:
    """Python shows a warning once for each line: that line has to be the user's, and not ours."""
    from traceback import walk_stack

    modules = [frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe())]
    ours = (depth for depth, name in enumerate(modules, 1) if name.startswith("mechsolve."))
    warnings.warn(str(message), MechsolveWarning, stacklevel=max(ours) + 1)


_listener: ContextVar[Callable[[Words], None]] = ContextVar("listener", default=_warn)


def note(message: Words) -> None:
    """Tell the user something that is neither the result nor an error."""
    _listener.get()(message)


@contextmanager
def listening(listener: Callable[[Words], None]) -> Iterator[None]:
    """Send the notes to `listener` in place of `warnings`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def cached_with_notes(function: Callable[..., T]) -> Callable[..., T]:
    """The function with its recent results kept. Their notes are told again at each call."""

    @lru_cache(maxsize=256)
    def cached(*args: object) -> tuple[T, list[Words]]:
        notes: list[Words] = []
        with listening(notes.append):
            return function(*args), notes

    def call(*args: object) -> T:
        result, notes = cached(*args)
        for each in notes:
            note(each)
        return result

    return call
