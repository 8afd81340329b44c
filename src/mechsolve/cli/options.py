"""The options that every command on a mechanism takes."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import click

from mechsolve.cli.console import show
from mechsolve.cli.translation import (
    Decorator,
    TranslatedCommand,
    argument,
    option,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text

if TYPE_CHECKING:
    from mechsolve.problem.problem import Problem
    from mechsolve.problem.ranges import Range
    from mechsolve.problem.request import Request
    from mechsolve.results.answer import Answer

CommandBody = Callable[..., "Answer | None"]

# Only checked and documented here: `language_of` reads it before click does.
LANGUAGE = option(
    "--lang",
    type=click.Choice(["fr", "en"], case_sensitive=False),
    expose_value=False,
    help=Message("Language of the results; the locale's unless given."),
)
VERBOSE = option("--verbose", is_flag=True, help=Message("Log what the solver tries, on stderr."))
EXPLAIN = option("--explain", is_flag=True, help=Message("Show the working."))
FORMATS = [
    option(
        "--format",
        "form",
        type=click.Choice(["text", "latex", "python", "json"]),
        default="text",
        help=Message("How results are written."),
    ),
    option("--json", "as_json", is_flag=True, help=Message("Short for --format json.")),
    LANGUAGE,
]
_COMMON = [
    option("--study", metavar=Message("NAME"), help=Message("Use one of the file's studies.")),
    option(
        "--set",
        "changes",
        metavar=Message("NAME=VALUE"),
        multiple=True,
        help=Message("Change a parameter."),
    ),
    option(
        "--at",
        metavar=Message("NAME=VALUE"),
        multiple=True,
        help=Message("An input, its _dot or its _ddot."),
    ),
    option(
        "--input",
        "inputs",
        metavar=Message("NAME"),
        multiple=True,
        help=Message("Drive this variable or formula in place of the file's inputs."),
    ),
    option(
        "--constraint",
        "constraints",
        metavar=Message("EQUATION"),
        multiple=True,
        help=Message("Add to the constraints."),
    ),
    option("--basis", metavar="B", help=Message("Project vectors on this basis.")),
    *FORMATS,
    VERBOSE,
]


def pairs(texts: Sequence[str], flag: str, example: str) -> dict[str, Text]:
    """The values of a repeated NAME=VALUE option, by name; `example` is shown in its errors."""
    found: dict[str, Text] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(
                Message(
                    "`{text}` has to be written NAME=VALUE, as in `{example}`",
                    text=text,
                    example=example,
                ),
                flag,
            )
        if name in found:
            raise InputError(Message("`{name}` is given twice", name=name), flag)
        found[Text(name, flag)] = Text(value, flag)
    return found


def _left_sides(texts: Sequence[str], flag: str) -> list[Text]:
    """The names in the values of a NAME=VALUE option; `pairs` refuses those that have none."""
    sides = (text.partition("=") for text in texts)
    return [Text(name.strip(), flag) for name, _, value in sides if name.strip() and value.strip()]


def named(typed: str, flag: str) -> Text:
    """A name typed after `flag`, in the spelling that the model uses."""
    from mechsolve.language.spelling import canonical_name

    return Text(canonical_name(typed), flag)


def listed(text: str) -> list[str]:
    """The items of a list, which the commas inside brackets do not separate."""
    items, depth = [""], 0
    for letter in text:
        depth += (letter in "([") - (letter in ")]")
        if letter == "," and depth <= 0:
            items.append("")
        else:
            items[-1] += letter
    return [item.strip() for item in items]


@dataclass
class Options:
    """The common options as typed, and the problem and request that they describe."""

    file: str
    study: str | None
    changes: Sequence[str]
    at: Sequence[str]
    inputs: Sequence[str]
    constraints: Sequence[str]
    basis: str | None
    form: str
    varied: Sequence[Text] = ()  # what `--vary` and `--for` name

    @cached_property
    def problem(self) -> Problem:
        """The mechanism with these options applied, refused if its joints lock each other."""
        from mechsolve.problem.driving import driven_by

        given = [*self.varied, *_left_sides(self.at, "--at")]
        return driven_by(self.unchecked.checked(), given)

    @cached_property
    def unchecked(self) -> Problem:
        """The same without that check, since `info` may be asked about a locked mechanism."""
        from mechsolve.problem.problem import Problem

        return Problem.read(
            self.file,
            None if self.study is None else Text(self.study, "--study"),
            pairs(self.changes, "--set", "L=80mm"),
            [Text(name, "--input") for each in self.inputs for name in listed(each)],
            [Text(each, "--constraint") for each in self.constraints],
            basis=named(self.basis, "--basis") if self.basis else None,
        )

    def request(self, explain: bool = False) -> Request:
        """The problem, with the state that `--at` gives and the basis of `--basis`."""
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


def decorated(function: Any, decorators: Sequence[Decorator]) -> Any:
    """The function under these decorators, as if they were written above it in this order."""
    for decorator in reversed(decorators):
        function = decorator(function)
    return function


def with_formats(function: Any) -> Any:
    """Add `--format`, `--json` and `--lang` to a command."""
    return decorated(function, FORMATS)


def solver_log(verbose: bool) -> AbstractContextManager[None]:
    """A context in which the solver's log is shown, if `--verbose` was given."""
    if not verbose:
        return nullcontext()
    from mechsolve.cli.verbose import showing_log

    return showing_log()


class _FormulaCommand(TranslatedCommand):
    """A command whose arguments are formulas, which may start with a minus sign."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # A space in front keeps `-R*x1` from passing for an option.
        spaced = [f" {each}" if _is_negated_formula(each) else each for each in args]
        return super().parse_args(ctx, spaced)


def _is_negated_formula(word: str) -> bool:
    return word.startswith("-") and not word.startswith("--") and word not in ("-", "-h")


def on_mechanism(
    summary: Message, *own: Decorator, formulas: bool = False
) -> Callable[[CommandBody], click.Command]:
    """A command that takes FILE, its own options, then the common ones; its answer is shown.

    `summary` is its help. One that takes `formulas` lets them start with a minus sign.
    """

    def decorate(function: CommandBody) -> click.Command:
        @functools.wraps(function)
        def run(form: str, as_json: bool, verbose: bool, **given: Any) -> None:
            names = ("file", "study", "changes", "at", "inputs", "constraints", "basis")
            varied = _left_sides(given.get("vary") or (), "--vary")
            varied += [Text(n, "--for") for each in given.get("unknowns", ()) for n in listed(each)]
            options = Options(
                **{name: given.pop(name) for name in names},
                form="json" if as_json else form,
                varied=varied,
            )
            with solver_log(verbose):
                if answer := function(options, **given):
                    show(answer, options.form)

        as_command = click.command(
            function.__name__.removesuffix("_"),
            cls=_FormulaCommand if formulas else TranslatedCommand,
            help=summary,
        )
        return as_command(decorated(run, [argument("file", Message("FILE")), *own, *_COMMON]))

    return decorate
