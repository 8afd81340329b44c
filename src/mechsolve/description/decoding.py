"""From the bytes of a file to its text, whatever saved it."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.messages.os_errors import os_reason

MAX_FILE_SIZE = 250_000

# The marks of UTF-32 come first: one of them starts like that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DOCUMENTS = {
    b"PK\x03\x04": Message("an office document or an archive"),
    b"\xd0\xcf\x11\xe0": Message("an office document"),
    b"%PDF": Message("a PDF"),
    b"{\\rtf": Message("rich text"),
}
# The system only gives its reasons in English.
_UTF8_LETTER = re.compile(rb"[\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\x8b][\x80-\xbf]")


def read_text(path: Path, source: str) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252. Errors call it `source`."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_SIZE + 1)
    except OSError as error:
        reason = os_reason(error)
        raise InputError(Message("cannot read the file: {reason}", reason=reason), source) from None
    for start, kind in _DOCUMENTS.items():
        if data.startswith(start):
            raise InputError(
                Message("this is {kind}; save the mechanism as plain text", kind=kind), source
            )
    check_size(len(data), source)
    return _decoded(data, source)


def check_size(size: int, source: str) -> None:
    """Refuse a file of more than `MAX_FILE_SIZE` bytes or characters."""
    if size > MAX_FILE_SIZE:
        raise InputError(
            Message("a mechanism file may be at most {limit} kB", limit=MAX_FILE_SIZE // 1000),
            source,
        )


def _decoded(data: bytes, source: str) -> str:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    encoding = marked or _guessed_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            Message(
                "this line is not in {encoding} like the rest; save the file as UTF-8",
                encoding=encoding.upper(),
            ),
            f"{source}:{line}",
        ) from None


def _guessed_encoding(data: bytes) -> str:
    """The encoding of a file with no byte order mark. In UTF-16, half of ASCII text is zeros."""
    if data[1::2].count(0) > len(data) // 4:
        return "utf-16-le"
    if data[::2].count(0) > len(data) // 4:
        return "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Where both are mixed, Windows-1252 would garble the UTF-8 part in silence.
        return "utf-8" if _UTF8_LETTER.search(data) else "windows-1252"
    return "utf-8"
