"""Why a part of a report is missing, in words for its reader."""

from __future__ import annotations

from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import InputError, MechsolveError
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.problem.literal_results import too_long


def reason(error: Exception, model: Model) -> Words:
    """The cause of one of our errors, or of a formula that grew too large."""
    if isinstance(error, MissingValueError):
        empty = ", ".join(model.parameters.empty)
        return Message(
            "no numbers, since parameters are left without a value: {empty}", empty=empty
        )
    if isinstance(error, InputError):
        # Without the places, which are paths on the author's machine.
        return joined("; ", [mistake.cause for mistake in error.mistakes])
    return error.message if isinstance(error, MechsolveError) else too_long()
