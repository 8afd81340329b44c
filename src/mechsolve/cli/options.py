"""The options that every command on a mechanism takes."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

import click

from mechsolve.cli.console import show
from mechsolve.cli.progress import showing_progress
from mechsolve.cli.translation import (
    Decorator,
    TranslatedCommand,
    argument,
    option,
)
from mechsolve.messages.catalogue import Message
from mechsolve.questions.typed_options import Options, varied_names

if TYPE_CHECKING:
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
NUMERIC = option(
    "--numeric", is_flag=True, help=Message("Give values only, and look for no formula.")
)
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
    summary: Message, *own: Decorator, formulas: bool = False, progress: bool = True
) -> Callable[[CommandBody], click.Command]:
    """A command that takes FILE, its own options, then the common ones; its answer is shown.

    `summary` is its help. One that takes `formulas` lets them start with a minus sign. One that
    has a bar of its own, or writes as it goes, has no line of `progress`.
    """

    def decorate(function: CommandBody) -> click.Command:
        @functools.wraps(function)
        def run(form: str, as_json: bool, verbose: bool, **given: Any) -> None:
            names = ("file", "study", "changes", "at", "inputs", "constraints", "basis")
            options = Options(
                **{name: given.pop(name) for name in names},
                form="json" if as_json else form,
                varied=varied_names(given.get("vary") or (), given.get("unknowns", ())),
                numeric=given.pop("numeric", False),
            )
            with solver_log(verbose):
                with showing_progress() if progress else nullcontext():
                    answer = function(options, **given)
                if answer:
                    show(answer, options.form)

        as_command = click.command(
            function.__name__.removesuffix("_"),
            cls=_FormulaCommand if formulas else TranslatedCommand,
            help=summary,
        )
        return as_command(decorated(run, [argument("file", Message("FILE")), *own, *_COMMON]))

    return decorate
