"""Laws, sweeps, efforts and drawings of a mechanism described in a YAML file.

What `__all__` lists is the public interface; every other module is internal.
"""

from typing import TYPE_CHECKING

from mechsolve.messages.errors import InputError, MechsolveError, NoAnswerError
from mechsolve.messages.notes import MechsolveWarning

if TYPE_CHECKING:
    from mechsolve.api import (
        Efforts,
        Equations,
        Extrema,
        Finding,
        Findings,
        Formula,
        Illustration,
        InverseModel,
        MassProperties,
        Mechanism,
        Solutions,
        Structure,
        Table,
        Verdict,
        load,
        loads,
    )

__all__ = [
    "Efforts",
    "Equations",
    "Extrema",
    "Finding",
    "Findings",
    "Formula",
    "Illustration",
    "InputError",
    "InverseModel",
    "MassProperties",
    "Mechanism",
    "MechsolveError",
    "MechsolveWarning",
    "NoAnswerError",
    "Solutions",
    "Structure",
    "Table",
    "Verdict",
    "load",
    "loads",
]


def __getattr__(name: str) -> object:
    # Imported on first use, so that `mechsolve --help` stays instant.
    if name in __all__:
        from mechsolve import api

        return getattr(api, name)
    raise AttributeError(f"module 'mechsolve' has no attribute {name!r}")


def __dir__() -> list[str]:
    # So that a notebook completes the names that are not imported yet.
    return sorted({*globals(), *__all__})
