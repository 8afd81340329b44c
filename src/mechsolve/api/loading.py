"""From a file, or from its text, to a `Mechanism`."""

from __future__ import annotations

import os
from collections.abc import Sequence

from mechsolve.api.keywords import Values, text_of
from mechsolve.api.loaded_mechanism import Mechanism
from mechsolve.description.reader import FileContent
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.problem.problem import Problem


def load(
    source: str | os.PathLike[str],
    study: str | None = None,
    *,
    parameters: Values | None = None,
    inputs: Sequence[str] = (),
    constraints: Sequence[str] = (),
) -> Mechanism:
    """Read a file, or the bundled mechanism of that name.

    The keywords do what `--set`, `--input` and `--constraint` do.
    """
    if isinstance(source, str) and "\n" in source and not os.path.exists(source):
        raise InputError(Message("`load` takes the name of a file; give its text to `loads`"))
    return _read(source, study, parameters, inputs, constraints)


def loads(
    text: str,
    study: str | None = None,
    *,
    parameters: Values | None = None,
    inputs: Sequence[str] = (),
    constraints: Sequence[str] = (),
) -> Mechanism:
    """As `load`, from the text that the file would hold."""
    return _read(FileContent(text, "<text>"), study, parameters, inputs, constraints)


def _read(
    source: str | os.PathLike[str] | FileContent,
    study: str | None,
    parameters: Values | None,
    inputs: Sequence[str],
    constraints: Sequence[str],
) -> Mechanism:
    changes = {name: text_of(value) for name, value in (parameters or {}).items()}
    lists = ([each] if isinstance(each, str) else each for each in (inputs, constraints))
    return Mechanism(Problem.read(source, study, changes, *lists).checked())
