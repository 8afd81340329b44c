"""What the page is told: a result with its notes, or why there is none."""

from __future__ import annotations

import logging
from collections.abc import Callable
from typing import Any

import orjson

from mechsolve.algebra.budget import TooLargeError
from mechsolve.messages.catalogue import Message, Words, in_language
from mechsolve.messages.errors import InputError, MechsolveError, Mistake, placed
from mechsolve.messages.notes import listening
from mechsolve.problem.literal_results import too_long

Reply = dict[str, Any]


def mistakes_of(error: Exception) -> list[Mistake]:
    """Any error in words. One that nobody foresaw is logged, and leaves the page running."""
    cause: Words
    if isinstance(error, InputError):
        return error.mistakes
    if isinstance(error, MechsolveError):
        cause = error.message
    elif isinstance(error, TooLargeError):
        cause = too_long()
    elif isinstance(error, MemoryError | RecursionError):
        cause = Message("this is too large for mechsolve to work with")
    else:
        logging.getLogger(__name__).debug("a question of the page failed", exc_info=error)
        cause = Message(
            "mechsolve failed by a fault of its own ({kind})", kind=type(error).__name__
        )
    return [Mistake("", cause)]


def replied(language: str, work: Callable[[], Reply]) -> bytes:
    """What `work` gives, or an `error`, with its `notes`: as JSON, where NaN is null."""
    notes: list[Words] = []
    with in_language(language), listening(notes.append):
        try:
            reply = work()
        except Exception as error:
            reply = {"error": "\n".join(str(placed(*each)) for each in mistakes_of(error))}
        reply["notes"] = list(dict.fromkeys(map(str, notes)))
    return orjson.dumps(reply, default=list, option=orjson.OPT_SERIALIZE_NUMPY)
