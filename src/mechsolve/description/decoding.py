"""From the bytes of a file to its text, whatever saved it."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from mechsolve.messages.errors import InputError

MAX_FILE_SIZE = 250_000

# The marks of UTF-32 come first: one of them starts like that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DOCUMENTS = {
    b"PK\x03\x04": "an office document or an archive",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"%PDF": "a PDF",
    b"{\\rtf": "rich text",
}
_UTF8_LETTER = re.compile(rb"[\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\x8b][\x80-\xbf]")


def read_text(path: Path, source: str) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_SIZE + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", source) from None
    for start, kind in _DOCUMENTS.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}; save the mechanism as plain text", source)
    check_size(len(data), source)
    return _decoded(data, source)


def check_size(size: int, source: str) -> None:
    if size > MAX_FILE_SIZE:
        raise InputError(f"a mechanism file may be at most {MAX_FILE_SIZE // 1000} kB", source)


def _decoded(data: bytes, source: str) -> str:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or _guessed(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"this line is not in {encoding.upper()} like the rest; save the file as UTF-8",
            f"{source}:{line}",
        ) from None


def _guessed(data: bytes) -> str:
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
