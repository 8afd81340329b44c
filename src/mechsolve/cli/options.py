"""The options that every command on a mechanism takes."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import click

from mechsolve.cli.console import show
from mechsolve.messages.catalogue import in_language
from mechsolve.messages.errors import InputError, Text

if TYPE_CHECKING:
    from mechsolve.problem.problem import Problem
    from mechsolve.problem.ranges import Range
    from mechsolve.problem.request import Request
    from mechsolve.results.answer import Answer

Command = Callable[..., "Answer | None"]

LANGUAGE = click.option(
    "--lang",
    type=click.Choice(["fr", "en"], case_sensitive=False),
    help="Language of the results; the locale's unless given.",
)
EXPLAIN = click.option("--explain", is_flag=True, help="Show the working.")
FORMATS = [
    click.option(
        "--format",
        "form",
        type=click.Choice(["text", "latex", "python", "json"]),
        default="text",
        help="How results are written.",
    ),
    click.option("--json", "as_json", is_flag=True, help="Short for --format json."),
    LANGUAGE,
]
_COMMON = [
    click.option("--study", metavar="NAME", help="Use one of the file's studies."),
    click.option(
        "--set", "changes", metavar="NAME=VALUE", multiple=True, help="Change a parameter."
    ),
    click.option(
        "--at", metavar="NAME=VALUE", multiple=True, help="An input, its _dot or its _ddot."
    ),
    click.option(
        "--input",
        "inputs",
        metavar="NAME",
        multiple=True,
        help="Drive this variable in place of the file's inputs.",
    ),
    click.option(
        "--constraint",
        "constraints",
        metavar="EQUATION",
        multiple=True,
        help="Add to the constraints.",
    ),
    click.option("--basis", metavar="B", help="Project vectors on this basis."),
    *FORMATS,
]


def pairs(texts: Sequence[str], flag: str, example: str) -> dict[str, Text]:
    found: dict[str, Text] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(f"`{text}` has to be written NAME=VALUE, as in `{example}`", flag)
        if name in found:
            raise InputError(f"`{name}` is given twice", flag)
        found[Text(name, flag)] = Text(value, flag)
    return found


def named(typed: str, flag: str) -> Text:
    from mechsolve.language.spelling import canonical_name

    return Text(canonical_name(typed), flag)


@dataclass
class Options:
    file: str
    study: str | None
    changes: Sequence[str]
    at: Sequence[str]
    inputs: Sequence[str]
    constraints: Sequence[str]
    basis: str | None
    form: str

    @cached_property
    def problem(self) -> Problem:
        return self.unchecked.checked()

    @cached_property
    def unchecked(self) -> Problem:
        """Joints that lock each other are what `info` may be asked about."""
        from mechsolve.problem.problem import Problem

        return Problem.read(
            self.file,
            None if self.study is None else Text(self.study, "--study"),
            pairs(self.changes, "--set", "L=80mm"),
            [Text(name.strip(), "--input") for each in self.inputs for name in each.split(",")],
            [Text(each, "--constraint") for each in self.constraints],
        )

    def request(self, explain: bool = False) -> Request:
        from mechsolve.problem.request import Request

        basis = self.problem.scope.basis(named(self.basis, "--basis")) if self.basis else None
        at = pairs(self.at, "--at", "theta=30deg")
        return Request(self.problem, at, basis, explain, components=self.form == "python")

    def ranges(self, texts: Sequence[str]) -> list[Range]:
        """Reads `--vary`; the parameters that it names become free."""
        from mechsolve.problem.ranges import ends, freed, read_range

        varied = pairs(texts, "--vary", "theta=0:90deg")
        found = [read_range(self.problem, name, *ends(text)) for name, text in varied.items()]
        self.problem = freed(self.problem, found)
        return found


def decorated(function: Any, decorators: Sequence[Callable[[Any], Any]]) -> Any:
    for decorator in reversed(decorators):
        function = decorator(function)
    return function


class _WithFormulas(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # A space in front keeps `-R*x1` from passing for an option.
        spaced = [f" {a}" if a[:1] == "-" and a[1:2] not in "-" and a != "-h" else a for a in args]
        return super().parse_args(ctx, spaced)


def speak(lang: str | None) -> None:
    click.get_current_context().find_root().with_resource(in_language(lang and lang.lower()))


def on_mechanism(
    *own: Callable[[Any], Any], formulas: bool = False
) -> Callable[[Command], click.Command]:
    """A command that takes FILE, its own options, then the common ones; its answer is shown.

    One that takes `formulas` lets them start with a minus sign.
    """

    def decorate(function: Command) -> click.Command:
        @functools.wraps(function)
        def run(form: str, as_json: bool, lang: str | None, **given: Any) -> None:
            speak(lang)
            names = ("file", "study", "changes", "at", "inputs", "constraints", "basis")
            options = Options(
                **{name: given.pop(name) for name in names}, form="json" if as_json else form
            )
            if answer := function(options, **given):
                show(answer, options.form)

        command = click.command(
            function.__name__.removesuffix("_"), cls=_WithFormulas if formulas else None
        )
        return command(decorated(run, [click.argument("file"), *own, *_COMMON]))

    return decorate
