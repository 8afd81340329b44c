"""Messages as data, and the gettext catalogue that translates them.

A `Message` keeps its English template and its fields apart. It only becomes text, in the language
of that moment, where it is shown. `make messages` gathers the templates into the catalogue.
"""

from __future__ import annotations

import gettext
import locale
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from string import Formatter

DOMAIN = "mechsolve"
LOCALE_FOLDER = os.path.join(os.path.dirname(__file__), "locale")
LANGUAGES = ("en", "fr")

_chosen: ContextVar[str | None] = ContextVar("language", default=None)


def environment_language() -> str:
    """The language that the user's environment asks for, by the variables that gettext reads."""
    for listed in os.environ.get("LANGUAGE", "").split(":"):
        if listed[:2].lower() in LANGUAGES:
            return listed[:2].lower()
    found = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), None)
    if found is None:
        try:
            found = locale.getlocale()[0] or ""
        except ValueError:
            found = ""
    return "fr" if found.lower().startswith("fr") else "en"


def current_language() -> str:
    """The language that messages are rendered in now."""
    return _chosen.get() or environment_language()


@contextmanager
def in_language(language: str | None) -> Iterator[None]:
    """Render messages in this language, or in the environment's if it is None."""
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


@cache
def translations(language: str) -> gettext.NullTranslations:
    """The catalogue of a language. English needs none, since the templates are in English."""
    if language == "en":
        return gettext.NullTranslations()
    return gettext.translation(DOMAIN, LOCALE_FOLDER, [language])


class Message:
    """A sentence for the user: a `str.format` template with named fields, and their values.

    A field may be another message, or a formula that the output will typeset. Users' text only
    ever goes in fields, so it is neither translated nor taken for a template.
    """

    __slots__ = ("fields", "template")

    def __init__(self, template: str, /, **fields: object) -> None:
        self.template, self.fields = template, fields

    def translated(self) -> str:
        """The template in the current language."""
        return translations(current_language()).gettext(self.template)

    def parts(self) -> Iterator[object]:
        """Its pieces in reading order: text, and the fields that are neither text nor numbers."""
        for text, name, specification, conversion in Formatter().parse(self.translated()):
            yield text
            if name is None:
                continue
            value = self.fields[name]
            if conversion:
                value = Formatter().convert_field(value, conversion)
            if isinstance(value, Message):
                yield from value.parts()
            elif specification or isinstance(value, str | int | float):
                yield format(value, specification or "")
            else:
                yield value

    def __str__(self) -> str:
        return "".join(map(str, self.parts()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.template!r}, **{self.fields!r})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Message):
            return NotImplemented
        return (self.template, self.fields) == (other.template, other.fields)

    def __hash__(self) -> int:
        return hash(
            (self.template, frozenset(v for v in self.fields.values() if isinstance(v, Words)))
        )


class Plural(Message):
    """A message whose wording depends on a number, which is its field `count`."""

    __slots__ = ("count", "plural")

    def __init__(self, singular: str, plural: str, count: int, /, **fields: object) -> None:
        super().__init__(singular, count=count, **fields)
        self.plural, self.count = plural, count

    def translated(self) -> str:
        return translations(current_language()).ngettext(self.template, self.plural, self.count)


class Verbatim(Message):
    """A template with no word in it, such as `{place}: {cause}`: the same in every language."""

    __slots__ = ()

    def translated(self) -> str:
        return self.template


Words = str | Message  # a plain string is never translated: a name, a number, the user's own text


def joined(separator: Words, items: Iterable[object]) -> Message:
    """Messages, texts or formulas one after the other. Empty texts are left out."""
    fields = {f"item{index}": item for index, item in enumerate(items) if item != ""}
    template = "{separator}".join(f"{{{name}}}" for name in fields)
    return Verbatim(template, separator=separator, **fields)
