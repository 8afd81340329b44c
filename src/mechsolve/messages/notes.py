"""The user's language, and the notes that go beside a result."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class MechsolveWarning(UserWarning):
    """A note on a result, as the Python interface gives it."""


def _warn(message: str) -> None:
    warnings.warn(message, MechsolveWarning, stacklevel=3)


language: ContextVar[str] = ContextVar("language", default="en")
_listener: ContextVar[Callable[[str], None]] = ContextVar("listener", default=_warn)


def say(english: str, french: str) -> str:
    return french if language.get() == "fr" else english


def note(message: str) -> None:
    """Tell the user something that is neither the result nor an error."""
    _listener.get()(message)


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    """Send the notes to `listener` in place of `warnings`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
