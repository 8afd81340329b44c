"""Click in the user's language: commands and options whose help is a `Message`."""

from __future__ import annotations

import gettext
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise, takewhile
from pathlib import Path
from typing import Any

import click

from mechsolve.cli.completion import any_file, any_mechanism
from mechsolve.messages.catalogue import (
    DOMAIN,
    LANGUAGES,
    LOCALE_FOLDER,
    Message,
    Words,
    environment_language,
    in_language,
)

Decorator = Callable[[Any], Any]


def language_of(arguments: Sequence[str]) -> str:
    """The language of the last valid `--lang` on a command line, or else the environment's.

    It is read ahead of click, which needs it for its help and for its complaints about the line.
    """
    words = takewhile(lambda word: word != "--", arguments)
    language = environment_language()
    for word, following in pairwise([*words, ""]):
        flag, equals, attached = word.partition("=")
        value = (attached if equals else following).lower()
        if flag == "--lang" and value in LANGUAGES:
            language = value
    return language


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Render our messages, and click's, in this language.

    Click calls `gettext.gettext`, which reads the process's text domain and `LANGUAGE`.
    """
    domain, variable = gettext.textdomain(), os.environ.get("LANGUAGE")
    gettext.bindtextdomain(DOMAIN, LOCALE_FOLDER)
    gettext.textdomain(DOMAIN)
    os.environ["LANGUAGE"] = language
    try:
        with in_language(language):
            yield
    finally:
        gettext.textdomain(domain)
        if variable is None:
            del os.environ["LANGUAGE"]
        else:
            os.environ["LANGUAGE"] = variable


class _RenderedOnRead:
    """An attribute that is set to a message, and read as text in the language of the moment."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._key = f"_{name}_message"

    def __set__(self, instance: object, words: Words | None) -> None:
        setattr(instance, self._key, words)

    def __get__(self, instance: object, owner: type) -> str | None:
        words = getattr(instance, self._key, None)
        return None if words is None else str(words)


class TranslatedOption(click.Option):
    """An option whose help and metavar may be messages."""

    help: Any = _RenderedOnRead()
    metavar: Any = _RenderedOnRead()

    def __init__(self, *declared: Any, help: Message, **settings: Any) -> None:
        super().__init__(*declared, **settings)
        self.help = help  # click would tidy it as a string


class _TranslatedArgument(click.Argument):
    metavar: Any = _RenderedOnRead()


class _TranslatedFormatter(click.HelpFormatter):
    def write_heading(self, heading: str) -> None:
        # Click does not translate the colon, which takes a space in French.
        self.write(" " * self.current_indent + str(Message("{heading}:", heading=heading)) + "\n")


class _TranslatedContext(click.Context):
    formatter_class = _TranslatedFormatter


class TranslatedCommand(click.Command):
    """A command whose help is a message."""

    context_class = _TranslatedContext
    help: Any = _RenderedOnRead()

    def get_short_help_str(self, limit: int = 45) -> str:
        """The whole summary, which the list of commands wraps; click would cut it short."""
        return str(self.help)

    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        # Click keeps this option, in the language of its first use.
        if found := super().get_help_option(ctx):
            found.help = str(Message("Show this message and exit."))
        return found


class TranslatedGroup(TranslatedCommand, click.Group):
    """A group of commands that runs wholly in the language that its command line asks for."""

    subcommand_metavar: Any = _RenderedOnRead()

    def main(self, args: Sequence[str] | None = None, *others: Any, **settings: Any) -> Any:
        with speaking(language_of(sys.argv[1:] if args is None else args)):
            return super().main(args, *others, **settings)


class WholeNumber(click.IntRange):
    """An integer between bounds. Click shows the name of the type in help and in errors."""

    name: Any = _RenderedOnRead()

    def __init__(self, least: int, most: int | None = None) -> None:
        super().__init__(least, most)
        self.name = Message("integer range")


def option(*flags: str, help: Message, **settings: Any) -> Decorator:
    """As `click.option`, with translated help."""
    if settings.get("type") is Path:
        settings["shell_complete"] = any_file
    return click.option(*flags, cls=TranslatedOption, help=help, **settings)


def argument(name: str, metavar: Message, **settings: Any) -> Decorator:
    """As `click.argument`; `metavar` is how the usage line shows it."""
    if settings.get("type") is Path:
        settings["shell_complete"] = any_file
    elif name in ("file", "files"):
        settings["shell_complete"] = any_mechanism
    return click.argument(name, cls=_TranslatedArgument, metavar=metavar, **settings)


def command(
    summary: Message, name: str | None = None
) -> Callable[[Callable[..., None]], click.Command]:
    """As `click.command`, with `summary` as its help in place of the docstring."""
    return click.command(name, cls=TranslatedCommand, help=summary)
