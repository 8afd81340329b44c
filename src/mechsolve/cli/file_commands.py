"""The commands on files: `check`, `examples`, `new`, `import` and `schema`."""

from __future__ import annotations

import sys
from contextlib import nullcontext
from pathlib import Path

from mechsolve.cli.console import show, write, write_bytes, write_error
from mechsolve.cli.options import LANGUAGE, VERBOSE, solver_log, with_formats
from mechsolve.cli.progress import showing_progress
from mechsolve.cli.translation import (
    argument,
    command,
    option,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text, suggestion
from mechsolve.messages.notes import note
from mechsolve.messages.os_errors import os_reason
from mechsolve.questions.typed_options import (
    pairs,
)


def _matching(pattern: str) -> list[str]:
    """The files that `*.yaml` stands for, since the Windows shell leaves that to the program."""
    from glob import glob

    matches = sorted(glob(pattern)) if "*" in pattern else []
    return matches or [pattern]


@command(Message("Validate files and test their `expect` lines."))
@argument("files", Message("FILES..."), nargs=-1, required=True)
@option("--study", metavar=Message("NAME"), help=Message("Check this study only."))
@option(
    "--set",
    "changes",
    metavar=Message("NAME=VALUE"),
    multiple=True,
    help=Message("Change a parameter."),
)
@with_formats
@VERBOSE
def check(
    files: tuple[str, ...],
    study: str | None,
    changes: tuple[str, ...],
    form: str,
    as_json: bool,
    verbose: bool,
) -> None:
    from mechsolve.analysis.verification.check import check_files

    paths = [path for each in files for path in _matching(each)]
    with solver_log(verbose), showing_progress():
        answer, errors = check_files(
            paths, study and Text(study, "--study"), pairs(changes, "--set", "L=80mm")
        )
    for error in errors:
        write_error(error)
    show(answer, "json" if as_json else form)


@command(Message("List the bundled mechanisms, or print one."))
@argument("name", Message("[NAME]"), required=False)
@option("--json", "as_json", is_flag=True, help=Message("List them as JSON."))
@LANGUAGE
def examples(name: str | None, as_json: bool) -> None:
    import json

    from mechsolve.description.bundled import bundled_names, bundled_path
    from mechsolve.description.reader import read_description

    names = bundled_names()
    if name is None:
        titles = {each: read_description(bundled_path(each)).name for each in names}
        listed = [{"name": each, "title": title} for each, title in titles.items()]
        lines = (f"{each:{max(map(len, names))}}  {title}" for each, title in titles.items())
        write(
            json.dumps({"examples": listed}, indent=2) if as_json else "\n".join(lines), sys.stdout
        )
    elif (stem := name.removesuffix(".yaml")) not in names:
        raise InputError(
            Message(
                "no bundled mechanism `{name}`{suggestion}",
                name=name,
                suggestion=suggestion(name, names),
            )
        )
    elif sys.stdout.isatty():
        write(bundled_path(stem).read_text(encoding="utf-8").rstrip(), sys.stdout)
    else:
        write_bytes(bundled_path(stem).read_bytes())


def _schema_text() -> str:
    import json

    from mechsolve.description.schema import json_schema

    return json.dumps(json_schema(), indent=2)


def _write_schema(path: Path) -> None:
    """The starter works without its schema, so a failure here is only a note."""
    try:
        with path.open("x", encoding="utf-8") as out:
            out.write(_schema_text() + "\n")
    except FileExistsError:
        return
    except OSError as error:
        note(Message("can't write `{path}`: {reason}", path=str(path), reason=os_reason(error)))
    else:
        note(Message("wrote {path}, with which an editor completes the keys", path=str(path)))


@command(Message("Write a commented starter file."))
@argument("file", Message("FILE"), type=Path)
@LANGUAGE
def new(file: Path) -> None:
    from mechsolve.description.bundled import starter_bytes

    if file.name in ("", ".."):
        raise InputError(
            Message("can't write `{path}`: it is a folder; give the name of a file", path=str(file))
        )
    path = file if file.suffix else file.with_name(file.name + ".yaml")
    try:
        with path.open("xb") as out:
            out.write(starter_bytes())
    except FileExistsError:
        raise InputError(
            Message("`{path}` exists already, and is left as it is", path=str(path))
        ) from None
    except OSError as error:
        raise InputError(
            Message("can't write `{path}`: {reason}", path=str(path), reason=os_reason(error))
        ) from None
    _write_schema(path.with_name("mechsolve.schema.json"))  # the name that the starter gives
    write(Message('wrote {path}; try: mechsolve law "{path}"', path=str(path)), sys.stderr)


@command(Message("Turn a URDF robot into a mechanism file."), "import")
@argument("robot", Message("ROBOT.urdf"), type=Path)
@option(
    "-o",
    "--output",
    type=Path,
    metavar=Message("OUT"),
    help=Message("The file to write; stdout unless given."),
)
@option("--exact", is_flag=True, help=Message("Keep rounded quarter turns as they are written."))
@option("--force", is_flag=True, help=Message("Replace the file even if it holds your edits."))
@option("--json", "as_json", is_flag=True, help=Message("Print the names given, as JSON."))
@LANGUAGE
@VERBOSE
def import_(
    robot: Path, output: Path | None, exact: bool, force: bool, as_json: bool, verbose: bool
) -> None:
    import json

    from mechsolve.importing.urdf_import import holds_edits, import_urdf
    from mechsolve.output.atomic_files import atomic

    with solver_log(verbose), atomic(output, robot) if output else nullcontext() as draft:
        if output and not force and holds_edits(output):
            raise InputError(
                Message("`{path}` exists already; `--force` replaces it", path=str(output))
            )
        imported = import_urdf(robot, exact)
        if draft:
            draft.write_text(imported.text, encoding="utf-8")
    if output:
        write(Message('wrote {path}; try: mechsolve info "{path}"', path=str(output)), sys.stderr)
    if as_json:
        write(json.dumps(imported.names, indent=2), sys.stdout)
    elif not output:
        write_bytes(imported.text.encode())


@command(Message("Print the JSON Schema of the file, for editors."))
@LANGUAGE
def schema() -> None:
    write(_schema_text(), sys.stdout)


COMMANDS = [check, examples, new, import_, schema]
