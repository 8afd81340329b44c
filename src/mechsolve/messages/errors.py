"""What can go wrong, and where in the user's text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from mechsolve.messages.catalogue import Message, Verbatim, Words, joined

_LONGEST_QUOTE = 100
_MOST_MISTAKES = 20
_LIKELY = 0.75  # the share of their letters that a misspelt word and its name have in common
_being_read: ContextVar[str] = ContextVar("being_read", default="")


class Text(str):
    """A piece of the user's text that remembers its place, such as `arm.yaml:12` or `--at`."""

    place: str

    def __new__(cls, text: str, place: str = "") -> Text:
        made = super().__new__(cls, text)
        made.place = place
        return made


def place_of(text: object) -> str:
    """Where the user wrote this, or nothing if that is not known."""
    return text.place if isinstance(text, Text) else ""


def placed(place: str, message: Words) -> Words:
    """A message after its place, as compilers write them in every language."""
    return Verbatim("{place}: {message}", place=place, message=message) if place else message


class Mistake(NamedTuple):
    """One thing that is wrong in a file or an argument."""

    place: str
    cause: Words


class MechsolveError(Exception):
    """Base of every error that mechsolve raises on purpose."""

    exit_code = 2

    @property
    def message(self) -> Words:
        """What `str` renders in the current language."""
        first = self.args[0] if self.args else ""
        return first if isinstance(first, Message) else str(first)

    def __str__(self) -> str:
        return str(self.message)


class InputError(MechsolveError):
    """A bad file or argument. It may hold several independent mistakes."""

    def __init__(self, message: Words, place: str = "") -> None:
        super().__init__(message)
        self.mistakes = [Mistake(place, message)]

    @property
    def problems(self) -> list[tuple[str, str]]:
        """The place and the text of each mistake."""
        return [(place, str(cause)) for place, cause in self.mistakes]

    @property
    def message(self) -> Words:
        return joined("\n", (placed(*mistake) for mistake in self.mistakes))


class NoAnswerError(MechsolveError):
    """The question is well put but has no answer: out of reach, singular or indeterminate."""

    exit_code = 3


@contextmanager
def located(text: str) -> Iterator[None]:
    """Give the place and wording of `text` to the mistakes that have no place yet."""
    token = _being_read.set(text)
    try:
        yield
    except InputError as error:
        shown = text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "..."
        error.mistakes = [
            mistake if mistake.place else Mistake(place_of(text), _quoting(mistake.cause, shown))
            for mistake in error.mistakes
        ]
        raise
    finally:
        _being_read.reset(token)


def text_being_read() -> str:
    """The text of the innermost `located`, for what is only reported later or as a note."""
    return _being_read.get()


def _quoting(cause: Words, shown: str) -> Words:
    """The cause after the text that it is about, unless one of its fields is that very text."""
    return (
        cause if _names(cause, shown) else Message("in `{text}`: {cause}", text=shown, cause=cause)
    )


def _names(message: object, text: str) -> bool:
    if isinstance(message, Message):
        return any(field == text or _names(field, text) for field in message.fields.values())
    return isinstance(message, str) and f"`{text}`" in message


class Mistakes:
    """Gathers independent mistakes, so that the user sees them all in one run."""

    def __init__(self) -> None:
        self.found: list[Mistake] = []

    def add(self, message: Words, place: str = "") -> None:
        self.found.append(Mistake(place, message))

    @contextmanager
    def gather(self) -> Iterator[None]:
        """Keep the mistakes of an `InputError` raised inside, and go on."""
        try:
            yield
        except InputError as error:
            self.found += error.mistakes

    def error(self) -> InputError:
        """One error that holds the distinct mistakes found."""
        error = InputError("")
        error.mistakes = list(dict.fromkeys(self.found))[:_MOST_MISTAKES]
        return error

    def stop_if_any(self) -> None:
        if self.found:
            raise self.error()


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known name that a word is likely a misspelling of, if any.

    In a word of one or two letters, only the case can be told from another name. Another number
    makes another name too: `theta3` is no misspelling of `theta2`.
    """
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in sorted(known)}
    typed = word.lower()[:60]
    if typed in by_lower or len(typed) < 3:
        return by_lower.get(typed)
    if digits := sorted(filter(str.isdigit, typed)):
        by_lower = {
            lower: name
            for lower, name in by_lower.items()
            if sorted(filter(str.isdigit, lower)) in ([], digits)
        }
    close = get_close_matches(typed, by_lower, n=1, cutoff=_LIKELY)
    close = close or [name for name in by_lower if _one_slip_apart(typed, name)]
    close = close or [name for name in by_lower if len(typed) > 3 and name.startswith(typed)]
    return by_lower[close[0]] if close else None


def _one_slip_apart(typed: str, name: str) -> bool:
    """Whether two letters were swapped, or one after the first was mistyped."""
    if len(typed) != len(name):
        return False
    wrong = [index for index, letter in enumerate(typed) if letter != name[index]]
    if len(wrong) == 2:
        return wrong[1] == wrong[0] + 1 and sorted(typed) == sorted(name)
    return len(wrong) == 1 and wrong[0] > 0


def suggestion(word: str, known: Iterable[str]) -> Words:
    """A "did you mean" to end a message with, or nothing."""
    name = closest(word, known)
    return Message("; did you mean `{name}`?", name=name) if name else ""
