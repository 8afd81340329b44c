"""The terminal: its language and encoding, results on stdout, notes and errors on stderr."""

from __future__ import annotations

import errno
import io
import shutil
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from mechsolve.cli.progress import line_cleared
from mechsolve.messages.catalogue import Message, Words

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer

_NOTATION = "θ̇₂∧−⎧"
_PLAINER = str.maketrans({"…": "...", "−": "-", "’": "'", "·": ".", "→": "->", "×": "x", "∧": "^"})


def can_write(text: str, stream: TextIO) -> bool:
    """Whether the stream's encoding has every character of the text."""
    try:
        text.encode(stream.encoding or "ascii")
    except (UnicodeError, LookupError):
        return False
    return True


def forgive_encodings() -> None:
    """Have stdout and stderr write `?` for a character that they lack, and not fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


@contextmanager
def writing_to_pipe() -> Iterator[None]:
    """Around writes to stdout: Windows says EINVAL, not EPIPE, when the reader has gone."""
    try:
        yield
    except OSError as error:
        if error.errno == errno.EINVAL and error.filename is None:
            raise BrokenPipeError(errno.EPIPE, error.strerror) from error
        raise


def write_bytes(data: bytes) -> None:
    """Write a file's content on stdout, whatever the encoding of the console."""
    with line_cleared(), writing_to_pipe():
        sys.stdout.buffer.write(data)
        sys.stdout.flush()


def write(words: Words, stream: TextIO) -> None:
    """Write a line, in which users' text can't move the cursor or change the colours.

    A letter that the encoding lacks loses its accent, or is spelled in ASCII.
    """
    text = "".join(
        letter if letter.isprintable() or letter == "\n" else " " for letter in str(words)
    )
    if not can_write(text, stream):
        text = text.replace("\u0307", "_dot").replace("\u0308", "_ddot")
        text = "".join(c if can_write(c, stream) else _plainer(c) for c in text)
    with line_cleared(), writing_to_pipe():
        stream.write(text + "\n")
        stream.flush()


def _plainer(letter: str) -> str:
    from mechsolve.language.spelling import canonical_name

    bare = (
        unicodedata.normalize("NFKD", letter.translate(_PLAINER)).encode("ascii", "ignore").decode()
    )
    return bare or ("" if unicodedata.combining(letter) else canonical_name(letter))


def write_error(error: Words) -> None:
    """Write an error on stderr, with a prefix on each of its lines."""
    for line in str(error).splitlines():
        write(Message("error: {cause}", cause=line), sys.stderr)


def note_writer() -> Callable[[Words], None]:
    """A listener that writes each distinct note once, on stderr."""
    said = set()

    def once(message: Words) -> None:
        if (text := str(message)) not in said:
            said.add(text)
            write(Message("note: {text}", text=text), sys.stderr)

    return once


def show(answer: Answer, form: str) -> None:
    """Write an answer on stdout in a `--format`, then exit with its code unless that is 0."""
    from mechsolve.output import answer_formats as answers

    if form == "text":
        width = max(shutil.get_terminal_size((100, 24)).columns - 1, 40)
        text = answers.as_text(answer, can_write(_NOTATION, sys.stdout), min(width, 110))
    else:
        writers = {"json": answers.as_json, "latex": answers.as_latex, "python": answers.as_python}
        text = writers[form](answer)
    if text:
        write(text, sys.stdout)
    if answer.exit_code:
        sys.exit(answer.exit_code)
