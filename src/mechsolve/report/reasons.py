"""Why a part of a report is missing, in words for its reader."""

from __future__ import annotations

from mechsolve.messages.errors import InputError, MechsolveError
from mechsolve.messages.notes import say
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.problem.literal_results import too_long


def reason(error: Exception, model: Model) -> str:
    if isinstance(error, MissingValueError):
        empty = ", ".join(model.parameters.empty)
        return say(
            f"no numbers, since parameters are left without a value: {empty}",
            f"pas de valeurs numériques, car des paramètres n'ont pas de valeur : {empty}",
        )
    if isinstance(error, InputError):
        # Without the places, which are paths on the author's machine.
        return "; ".join(text for _, text in error.problems)
    return str(error) if isinstance(error, MechsolveError) else too_long()
