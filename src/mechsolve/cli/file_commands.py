"""The commands on files: `check`, `examples`, `new` and `schema`."""

from __future__ import annotations

import json
import sys
from pathlib import Path

import click

from mechsolve.cli.console import show, write
from mechsolve.cli.options import FORMATS, decorated, pairs, speak
from mechsolve.messages.errors import InputError, Text, suggestion


@click.command()
@click.argument("files", nargs=-1, required=True)
@click.option("--study", metavar="NAME", help="Check this study only.")
@click.option("--set", "changes", metavar="NAME=VALUE", multiple=True, help="Change a parameter.")
@(lambda function: decorated(function, FORMATS))
def check(
    files: tuple[str, ...],
    study: str | None,
    changes: tuple[str, ...],
    form: str,
    as_json: bool,
    lang: str | None,
) -> None:
    """Validate files and test their `expect` lines."""
    from glob import glob

    from mechsolve.analysis.verification.check import check_files

    speak(lang)
    # The Windows shell leaves `*.yaml` to the program.
    paths = [
        path for each in files for path in (sorted(glob(each)) if "*" in each else []) or [each]
    ]
    answer, errors = check_files(
        paths, study and Text(study, "--study"), pairs(changes, "--set", "L=80mm")
    )
    for error in errors:
        write("\n".join(f"error: {line}" for line in error.splitlines()), sys.stderr)
    show(answer, "json" if as_json else form)


@click.command()
@click.argument("name", required=False)
@click.option("--json", "as_json", is_flag=True, help="List them as JSON.")
def examples(name: str | None, as_json: bool) -> None:
    """List the bundled mechanisms, or print one."""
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
        raise InputError(f"no bundled mechanism `{name}`{suggestion(name, names)}")
    elif sys.stdout.isatty():
        write(bundled_path(stem).read_text(encoding="utf-8").rstrip(), sys.stdout)
    else:
        sys.stdout.buffer.write(bundled_path(stem).read_bytes())


@click.command()
@click.argument("file", type=Path)
def new(file: Path) -> None:
    """Write a commented starter file."""
    from importlib.resources import files

    path = file if file.suffix else file.with_name(file.name + ".yaml")
    try:
        with path.open("xb") as out:
            out.write((files("mechsolve.description") / "starter.yaml").read_bytes())
    except FileExistsError:
        raise InputError(f"`{path}` exists already, and is left as it is") from None
    except OSError as error:
        raise InputError(f"can't write `{path}`: {error.strerror}") from None
    write(f'wrote {path}; try: mechsolve law "{path}"', sys.stderr)


@click.command()
def schema() -> None:
    """Print the JSON Schema of the file, for editors."""
    from mechsolve.description.schema import json_schema

    write(json.dumps(json_schema(), indent=2), sys.stdout)


COMMANDS = [check, examples, new, schema]
