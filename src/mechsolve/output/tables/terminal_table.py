"""A sweep as a table to read in a terminal, and its progress bar."""

from __future__ import annotations

import math
import shutil
import sys
from collections.abc import Iterator
from dataclasses import replace
from time import monotonic

import numpy as np
from numpy.typing import NDArray

from mechsolve.messages.catalogue import Message
from mechsolve.output.formulas.unicode_text import display_width, pretty
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.results.stream import Chunk, Column, Stream
from mechsolve.tolerances import ROUNDING

_WHOLE = 1001  # the longest table that is shown whole
_ENDS = 20  # rows shown at each end of a longer one
_DIGITS = 6
_SMALLEST_FIXED = 10.0 ** (1 - _DIGITS)  # a column of smaller values takes exponents
_GAP = "  "
_PATIENCE = 0.7  # seconds before a progress bar shows


def print_table(stream: Stream, units: DisplayUnits) -> None:
    """A table that is too wide comes in several blocks, each with what varies and the status."""
    shown, hidden = _shown_rows(stream, units)
    columns = [
        _aligned([_heading(column), _unit(column, units), *_numbers(values)])
        for column, values in zip(stream.columns, shown.values, strict=True)
    ]
    unusual = Message("singular"), Message("unreachable"), Message("jammed"), Message("stuck")
    words = ("ok", *map(str, unusual))
    status = [str(Message("status")), "", *(words[code] for code in shown.status)]
    varied, asked = columns[: len(stream.shape)], columns[len(stream.shape) :]
    room = shutil.get_terminal_size().columns - 1 - max(map(len, status)) - _width(varied)
    tables = []
    for block in _blocks(asked, room):
        lines = [_GAP.join(row).rstrip() for row in zip(*varied, *block, status, strict=True)]
        if hidden:
            lines.insert(2 + _ENDS, "...")
        lines.insert(2, "-" * max(map(display_width, lines)))
        tables.append("\n".join(filter(None, lines)))
    if hidden:
        hint = Message(
            "{rows} rows not shown: write them all with -o FILE.csv, or into a pipe.", rows=hidden
        )
        tables.append(str(hint))
    print(_encodable("\n\n".join(tables)))


def _shown_rows(stream: Stream, units: DisplayUnits) -> tuple[Chunk, int]:
    """Every row of a short table, or the first and last of a long one; and how many are hidden.

    They are counted as they come, since a simulation may stop early.
    """
    values, status = np.zeros((len(stream.columns), 0)), np.zeros(0, dtype=np.uint8)
    done = 0
    for chunk in units.converted(stream):
        values, status = np.hstack((values, chunk.values)), np.append(status, chunk.status)
        done += len(chunk.status)
        if done > _WHOLE:
            ends = np.r_[:_ENDS, -_ENDS:0]
            values, status = values[:, ends], status[ends]
    return Chunk(values, status), done - len(status)


def _encodable(text: str) -> str:
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "replace").decode(encoding)


def _heading(column: Column) -> str:
    text = pretty(column.tree)
    text = text if _encodable(text) == text else column.name
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _unit(column: Column, units: DisplayUnits) -> str:
    label, _ = units.of(column.dimension)
    return f"[{label}]" if label else ""


def _numbers(values: NDArray[np.float64]) -> list[str]:
    """The same decimals all down a column, as many as its usual values need."""
    finite = values[np.isfinite(values)]
    sizes = np.abs(finite[np.abs(finite) > ROUNDING])
    usual = float(np.quantile(sizes, 0.75, method="lower")) if sizes.size else 1.0
    decimals = max(0, _DIGITS - 1 - math.floor(math.log10(usual)))
    with np.errstate(over="ignore"):
        while decimals and (finite.round(decimals - 1) == finite.round(decimals)).all():
            decimals -= 1

    def written(value: float) -> str:
        if not math.isfinite(value):
            return ""
        if usual < _SMALLEST_FIXED or abs(value) >= 1e9:
            return f"{value:z.{_DIGITS - 1}e}"
        return f"{value:z.{decimals}f}"

    return [written(value) for value in values.tolist()]


def _aligned(cells: list[str]) -> list[str]:
    widths = [display_width(cell) for cell in cells]
    widest = max(widths)
    return [" " * (widest - width) + cell for cell, width in zip(cells, widths, strict=True)]


def _width(columns: list[list[str]]) -> int:
    return sum(display_width(cells[0]) + len(_GAP) for cells in columns)


def _blocks(columns: list[list[str]], room: int) -> list[list[list[str]]]:
    """The columns in groups that each fit in `room` characters."""
    blocks: list[list[list[str]]] = [[]]
    for cells in columns:
        if blocks[-1] and _width([*blocks[-1], cells]) > room:
            blocks.append([])
        blocks[-1].append(cells)
    return blocks


def with_progress(stream: Stream) -> Stream:
    """The same rows. If they are long to come and stderr is a terminal, a bar shows there."""
    return replace(stream, chunks=_watched(stream)) if sys.stderr.isatty() else stream


def _watched(stream: Stream) -> Iterator[Chunk]:
    deadline = monotonic() + _PATIENCE
    done = 0
    for chunk in stream.chunks:
        yield chunk
        done += len(chunk.status)
        if done < stream.rows and monotonic() >= deadline:
            yield from _under_a_bar(stream, done)


def _under_a_bar(stream: Stream, done: int) -> Iterator[Chunk]:
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(str(Message("Sweeping")), total=stream.rows, completed=done)
        for chunk in stream.chunks:
            yield chunk
            bar.advance(task, len(chunk.status))
