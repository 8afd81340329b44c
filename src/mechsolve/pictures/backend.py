"""Importing matplotlib whatever backend the environment names."""

from __future__ import annotations

import logging
import os
import sys


def survive_unknown_backend() -> None:
    """Import matplotlib now if `MPLBACKEND` is set, since a name that it lacks stops its import.

    Jupyter hands its own backend down to every program that it starts. Our figures use none, so
    the name is only passed on, for the user's own plots, if matplotlib accepts it.
    """
    backend = os.environ.get("MPLBACKEND")
    if not backend or "matplotlib" in sys.modules:
        return
    del os.environ["MPLBACKEND"]
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    try:
        matplotlib.rcParams["backend"] = backend
    except ValueError:
        logging.getLogger(__name__).debug("matplotlib does not know the backend %s", backend)
