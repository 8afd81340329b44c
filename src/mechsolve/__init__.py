"""Laws, sweeps, efforts and drawings of a mechanism described in a YAML file.

What `__all__` lists is the public interface; every other module is internal.
"""

from typing import TYPE_CHECKING

from mechsolve.messages.errors import InputError, MechsolveError, NoAnswerError
from mechsolve.messages.notes import MechsolveWarning

if TYPE_CHECKING:
    from mechsolve.api import Formula, Mechanism, Table, load

__all__ = [
    "Formula",
    "InputError",
    "Mechanism",
    "MechsolveError",
    "MechsolveWarning",
    "NoAnswerError",
    "Table",
    "load",
]


def __getattr__(name: str) -> object:
    # Imported on first use, so that `mechsolve --help` stays instant.
    if name in __all__:
        from mechsolve import api

        return getattr(api, name)
    raise AttributeError(f"module 'mechsolve' has no attribute {name!r}")
