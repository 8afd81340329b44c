"""A sweep as CSV, a few thousand rows at a time."""

from __future__ import annotations

import os
import stat
from typing import BinaryIO, Literal

import numpy as np
import orjson
from numpy.typing import NDArray

from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.results.stream import STATUS, Stream

_CELLS = 8192  # written at once: their text stays in the processor's cache
_FRENCH = bytes.maketrans(b",.", b";,")


def write_csv(
    stream: Stream, out: BinaryIO, units: DisplayUnits, dialect: Literal["en", "fr"] = "en"
) -> None:
    """Write UTF-8 CSV. The `fr` dialect has semicolons, decimal commas and a byte-order mark.

    A file whose header is not ASCII has the mark too, or Excel would read `°` as `Â°`. A pipe,
    which a program reads, does not.
    """
    french = dialect == "fr"
    headers = [_text_cell(units.header(column)) for column in stream.columns]
    line = (";" if french else ",").join([*headers, "status"]) + "\n"
    marked = french or (not line.isascii() and _is_empty_file(out))
    out.write(line.encode("utf-8-sig" if marked else "utf-8", "replace"))
    step = max(1, _CELLS // len(headers))
    for chunk in units.converted(stream):
        for start in range(0, len(chunk.status), step):
            part = slice(start, start + step)
            text = _rows(chunk.values[:, part], chunk.status[part])
            out.write(text.translate(_FRENCH) if french else text)


def _is_empty_file(out: BinaryIO) -> bool:
    # Not `seekable` and `tell`: a pipe of Windows claims to seek, and `>>` starts by telling 0.
    try:
        status = os.fstat(out.fileno())
    except OSError:
        return False
    return stat.S_ISREG(status.st_mode) and not status.st_size


def _text_cell(text: str) -> str:
    text = " ".join(text.split())
    if text.startswith(("=", "+", "-", "@")):
        text = "'" + text  # or a spreadsheet would run it
    if any(letter in text for letter in ',;"'):
        return '"' + text.replace('"', '""') + '"'
    return text


def _rows(values: NDArray[np.float64], status: NDArray[np.uint8]) -> bytearray:
    """Edit the JSON of the rows, `[[1.0,2.0],[3.0,null]]`, since orjson writes floats fastest."""
    rows = np.add(values.T, 0.0, order="C")  # -0.0 + 0.0 is 0.0
    text = bytearray(orjson.dumps(rows, option=orjson.OPT_SERIALIZE_NUMPY))
    del text[:2]
    text.append(0)
    # Each `],[` becomes a comma, a status code and a newline, in place: searching for one byte
    # is several times faster than for three.
    letters = np.frombuffer(text, np.uint8)
    ends = np.flatnonzero(letters == ord("]"))[:-1]
    letters[ends] = ord(",")
    letters[ends + 1] = status
    letters[ends + 2] = ord("\n")
    if not np.isfinite(rows).all():
        text = text.translate(None, b"nul")
    for code in range(status.min(), status.max() + 1):
        text = text.replace(bytes([code]), STATUS[code].encode())
    return text
