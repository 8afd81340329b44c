"""What can go wrong, and where in the user's text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class Text(str):
    """A piece of the user's text that remembers its place, such as `arm.yaml:12` or `--at`."""

    place: str

    def __new__(cls, text: str, place: str = "") -> Text:
        made = super().__new__(cls, text)
        made.place = place
        return made


def place_of(text: object) -> str:
    return text.place if isinstance(text, Text) else ""


class MechsolveError(Exception):
    """Base of every error that mechsolve raises on purpose."""

    exit_code = 2


class InputError(MechsolveError):
    """A bad file or argument. It may hold several independent problems."""

    def __init__(self, message: str, place: str = "") -> None:
        super().__init__(message)
        self.problems = [(place, message)]

    def __str__(self) -> str:
        return "\n".join(f"{place}: {text}" if place else text for place, text in self.problems)


class NoAnswerError(MechsolveError):
    """The question is well put but has no answer: out of reach, singular or indeterminate."""

    exit_code = 3


@contextmanager
def located(text: str) -> Iterator[None]:
    """Give the place and wording of `text` to the problems that have no place yet."""
    try:
        yield
    except InputError as error:
        shown = text if len(text) <= 100 else text[:97] + "..."
        error.problems = [
            (place, message) if place else (place_of(text), _quoting(message, shown))
            for place, message in error.problems
        ]
        raise


def _quoting(message: str, shown: str) -> str:
    return message if f"`{shown}`" in message else f"in `{shown}`: {message}"


class Problems:
    """Gathers independent problems, so that the user sees them all in one run."""

    def __init__(self) -> None:
        self.found: list[tuple[str, str]] = []

    def add(self, message: str, place: str = "") -> None:
        self.found.append((place, message))

    @contextmanager
    def gather(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.found += error.problems

    def error(self) -> InputError:
        error = InputError("")
        error.problems = list(dict.fromkeys(self.found))[:20]
        return error

    def stop_if_any(self) -> None:
        if self.found:
            raise self.error()


def suggestion(word: str, known: Iterable[str]) -> str:
    """A "did you mean" to append to a message, or nothing."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in sorted(known)}
    close = get_close_matches(word.lower()[:60], by_lower, n=1, cutoff=0.5)
    return f"; did you mean `{by_lower[close[0]]}`?" if close else ""
