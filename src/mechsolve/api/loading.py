"""From a file, or from its text, to a `Mechanism`."""

from __future__ import annotations

import os
from collections.abc import Sequence

from mechsolve.api.keywords import Values, entries, name_of, one_text, path_of, text_of, texts_of
from mechsolve.api.loaded_mechanism import Mechanism
from mechsolve.description.reader import FileContent
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.problem.problem import Problem
from mechsolve.questions.typed_options import listed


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
    if "\n" in str(path_of(source)) and not os.path.exists(source):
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
    if isinstance(text, os.PathLike) or (len(one_text(text).split()) == 1 and "{" not in text):
        raise InputError(Message("`loads` takes the text of a file; give its name to `load`"))
    return _read(FileContent(text, "<text>"), study, parameters, inputs, constraints)


def _read(
    source: str | os.PathLike[str] | FileContent,
    study: str | None,
    parameters: Values | None,
    inputs: Sequence[str],
    constraints: Sequence[str],
) -> Mechanism:
    given = entries(parameters, "--set", '"30 deg"')
    changes = {name: text_of(value, "--set") for name, value in given.items()}
    names = [name for each in texts_of(inputs, "--input") for name in listed(each)]
    equations = texts_of(constraints, "--constraint")
    problem = Problem.read(source, name_of(study, "--study"), changes, names, equations)
    return Mechanism(problem.checked())
