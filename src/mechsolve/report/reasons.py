"""Why a part of a report is missing, in words for its reader."""

from __future__ import annotations

from mechsolve.analysis.formulas import too_long
from mechsolve.errors import InputError, MechsolveError
from mechsolve.model.parts import Model
from mechsolve.numeric.program import MissingError
from mechsolve.speech import say


def reason(error: Exception, model: Model) -> str:
    if isinstance(error, MissingError):
        empty = ", ".join(model.parameters.empty)
        return say(
            f"no numbers, since parameters are left without a value: {empty}",
            f"pas de valeurs numériques, car des paramètres n'ont pas de valeur : {empty}",
        )
    if isinstance(error, InputError):
        # Without the places, which are paths on the author's machine.
        return "; ".join(text for _, text in error.problems)
    return str(error) if isinstance(error, MechsolveError) else too_long()
