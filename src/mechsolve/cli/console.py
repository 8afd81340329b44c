"""The terminal: its language and encoding, results on stdout, notes and errors on stderr."""

from __future__ import annotations

import io
import shutil
import sys
import unicodedata
from collections.abc import Callable
from typing import TYPE_CHECKING, TextIO

from mechsolve.messages.catalogue import Words

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer

_NOTATION = "θ̇₂∧−⎧"
_PLAINER = str.maketrans({"…": "...", "−": "-", "’": "'", "·": ".", "→": "->", "×": "x", "∧": "^"})


def can_write(text: str, stream: TextIO) -> bool:
    try:
        text.encode(stream.encoding or "ascii")
    except (UnicodeError, LookupError):
        return False
    return True


def forgive_encodings() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def write(text: str, stream: TextIO) -> None:
    """What the encoding lacks loses its accent, or is spelled in ASCII."""
    text = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
    if not can_write(text, stream):
        text = text.replace("\u0307", "_dot").replace("\u0308", "_ddot")
        text = "".join(c if can_write(c, stream) else _plainer(c) for c in text)
    stream.write(text + "\n")
    stream.flush()


def _plainer(letter: str) -> str:
    from mechsolve.language.spelling import canonical_name

    bare = (
        unicodedata.normalize("NFKD", letter.translate(_PLAINER)).encode("ascii", "ignore").decode()
    )
    return bare or ("" if unicodedata.combining(letter) else canonical_name(letter))


def note_writer() -> Callable[[Words], None]:
    said = set()

    def once(message: Words) -> None:
        if message not in said:
            said.add(message)
            write(f"note: {message}", sys.stderr)

    return once


def show(answer: Answer, form: str) -> None:
    from mechsolve.output import answer_formats as answers

    if form == "text":
        width = max(shutil.get_terminal_size((100, 24)).columns - 1, 40)
        text = answers.as_text(answer, can_write(_NOTATION, sys.stdout), min(width, 110))
    else:
        text = {"json": answers.as_json, "latex": answers.as_latex, "python": answers.as_python}[
            form
        ](answer)
    if text:
        write(text, sys.stdout)
    if answer.exit_code:
        sys.exit(answer.exit_code)
