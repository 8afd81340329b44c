"""Where a mechanism is: a file of the user's, or one that comes with mechsolve."""

from __future__ import annotations

import logging
import os
from itertools import islice
from pathlib import Path

from mechsolve.language.spelling import fold
from mechsolve.messages.catalogue import Message, current_language
from mechsolve.messages.errors import InputError, closest

_EXTENSIONS = (".yaml", ".yml")
_NEIGHBOURS = 2000


def _folder() -> Path:
    """A wheel carries the mechanisms in the package; a checkout keeps them beside `src`."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "mechanisms"
    return inside if inside.is_dir() else package.parents[1] / "mechanisms"


def bundled_names() -> list[str]:
    """The names of the mechanisms that come with mechsolve."""
    return sorted(path.stem for path in _folder().glob("*.yaml"))


def bundled_path(name: str) -> Path:
    """The file of one of those mechanisms."""
    return _folder() / f"{name}.yaml"


def starter_bytes() -> bytes:
    """The commented file that `new` writes, in the current language, as UTF-8."""
    name = "starter_fr.yaml" if current_language() == "fr" else "starter.yaml"
    return Path(__file__).with_name(name).read_bytes()


def locate(name_or_path: str | os.PathLike[str]) -> Path:
    """The file at that path, with or without its extension; failing that, the bundled one."""
    typed = os.fspath(name_or_path)
    # `os.path` answers no, where `Path` raises, for a name that the system refuses.
    for candidate in (typed, *(typed + extension for extension in _EXTENSIONS)):
        if os.path.exists(candidate) and not os.path.isdir(candidate):
            return Path(candidate)
    # Checked before the bundled names: the user means their own file, not the example.
    for candidate in (f"{typed}.txt", f"{typed}.yaml.txt"):
        if os.path.isfile(candidate):
            raise InputError(
                Message(
                    "no file `{typed}`, but there is `{candidate}`: Notepad added `.txt`; "
                    "rename the file, or give that name",
                    typed=typed,
                    candidate=candidate,
                )
            )
    for name in bundled_names():
        if fold(name) == fold(typed.removesuffix(".yaml")):
            return bundled_path(name)
    if os.path.isdir(typed):
        raise InputError(Message("`{path}` is a folder, not a mechanism file", path=typed))
    raise InputError(
        Message("no file or bundled mechanism `{name}`{hint}", name=typed[:200], hint=_hint(typed))
    )


def _hint(typed: str) -> Message:
    """The end of the error for a missing file: the nearest name, or where to find one."""
    folder, name = os.path.split(typed)
    try:
        with os.scandir(folder or ".") as entries:
            names = [entry.name for entry in islice(entries, _NEIGHBOURS)]
    except (OSError, ValueError) as error:
        logging.getLogger(__name__).debug("no file names to suggest from %r: %s", folder, error)
        names = []
    # Extensions are left out of the comparison: they would make all files look alike.
    paths = {each: each for each in bundled_names()}
    for each in sorted(names):
        if each.lower().removesuffix(".txt").endswith(_EXTENSIONS):
            paths[each.partition(".")[0]] = os.path.join(folder, each)
    if stem := closest(name.partition(".")[0], paths):
        return Message("; did you mean `{name}`?", name=paths[stem])
    return Message("; `mechsolve examples` lists the bundled ones")
