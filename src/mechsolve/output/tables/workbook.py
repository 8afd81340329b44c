"""A sweep as an Excel workbook: the rows, the parameters, and one chart for each unit."""

from __future__ import annotations

import math
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError, FileSizeError

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.output.tables.curve_family import members
from mechsolve.output.tables.display_units import DisplayUnits, rescaled
from mechsolve.results.stream import STATUS, Stream

_ROWS, _COLUMNS = 1_048_575, 16_383  # a sheet, less the headers and the status
_CELLS_IN_MEMORY = 200_000  # some 40 MB
_SERIES = 255  # the most that a chart holds
_CHART_SIZE = {"width": 720, "height": 380}
_CHART_ROWS = 20
_AXIS = {
    "label_position": "low",
    "major_gridlines": {"visible": True, "line": {"color": "#DDDDDD"}},
}


def _check_size(stream: Stream) -> None:
    if stream.rows > _ROWS:
        raise InputError(
            Message(
                "a sheet holds at most {limit} rows of results and this sweep has {rows}; "
                "ask for fewer, or write a .csv file",
                limit=_ROWS,
                rows=stream.rows,
            )
        )
    if len(stream.columns) > _COLUMNS:
        raise InputError(
            Message(
                "a sheet holds at most {limit} columns of results and this sweep has {columns}; "
                "ask for fewer, or write a .csv file",
                limit=_COLUMNS,
                columns=len(stream.columns),
            )
        )


def write_xlsx(stream: Stream, path: Path, units: DisplayUnits) -> None:
    """Write a sheet of rows with its charts, and a sheet of the values that were held."""
    _check_size(stream)
    # Charts only get a copy of their points, which previews draw, from rows held in memory. Those
    # of a long table wait on disk, in a folder that goes away whatever happens.
    long = stream.rows * (len(stream.columns) + 1) > _CELLS_IN_MEMORY
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = Workbook(str(path), {"constant_memory": long, "tmpdir": scratch})
        bold = book.add_format({"bold": True, "bottom": 1})
        sheet = book.add_worksheet(str(Message("Sweep")))
        labels, written = _write_rows(sheet, stream, units, bold)
        _write_fixed(book.add_worksheet(str(Message("Parameters"))), stream, units, bold)
        _add_charts(book, sheet, stream, units, labels, written)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None  # the OSError that it wraps
        except FileSizeError:
            raise InputError(
                Message("this sweep is too large for a workbook; write a .csv file")
            ) from None


def _write_headers(sheet: Any, headers: list[str], style: Any) -> None:
    for place, header in enumerate(headers):
        sheet.set_column(place, place, min(max(len(header) + 2, 14), 60))
        sheet.write_string(0, place, header, style)
    sheet.freeze_panes(1, 0)


def _write_rows(
    sheet: Any, stream: Stream, units: DisplayUnits, bold: Any
) -> tuple[dict[int, str], int]:
    """Returns the first row of each charted run of a grid, with what is held along it; and the
    number of rows, which is smaller than planned if a simulation stopped.
    """
    headers = [units.header(column) for column in stream.columns]
    _write_headers(sheet, [*headers, "status"], bold)
    *outer, length = stream.shape
    labels = {1 + member * length: "" for member in members(tuple(outer))}
    held = [(each.name, units.of(each.dimension)[0]) for each in stream.columns[: len(outer)]]
    row = 0
    for chunk in units.converted(stream):
        for values, code in zip(chunk.values.T.tolist(), chunk.status.tolist(), strict=True):
            row += 1
            for place, value in enumerate(values):
                if math.isfinite(value):
                    sheet.write_number(row, place, value + 0.0)
            sheet.write_string(row, len(values), STATUS[code])
            if row in labels:
                labels[row] = ", ".join(
                    f"{name} = {value:.4g} {unit}".rstrip()
                    for (name, unit), value in zip(held, values, strict=False)
                )
    return labels, row


def _write_fixed(sheet: Any, stream: Stream, units: DisplayUnits, bold: Any) -> None:
    _write_headers(sheet, [str(Message("name")), str(Message("value")), str(Message("unit"))], bold)
    for row, (column, value) in enumerate(stream.fixed, start=1):
        label, factor = units.of(column.dimension)
        sheet.write_string(row, 0, column.name)
        if math.isfinite(value):
            sheet.write_number(row, 1, rescaled(np.array([value]), factor).item())
        sheet.write_string(row, 2, label)


def _add_charts(
    book: Any, sheet: Any, stream: Stream, units: DisplayUnits, labels: dict[int, str], written: int
) -> None:
    along, length = len(stream.shape) - 1, stream.shape[-1]
    by_unit: dict[str, list[int]] = defaultdict(list)
    for place in range(along + 1, len(stream.columns)):
        by_unit[units.of(stream.columns[place].dimension)[0]].append(place)
    for rank, (unit, places) in enumerate(by_unit.items()):
        chart = book.add_chart({"type": "scatter", "subtype": "straight"})
        for place, first in [(place, first) for place in places for first in labels][:_SERIES]:
            last = min(first + length - 1, written)
            # XlsxWriter takes a name with `!` for a reference to a cell.
            name = f"{stream.columns[place].name} ({labels[first]})".replace("!", "")
            series = {
                "name": name if labels[first] else [sheet.name, 0, place],
                "categories": [sheet.name, first, along, last, along],
                "values": [sheet.name, first, place, last, place],
                "line": {"width": 1.5},
            }
            chart.add_series(series)
        chart.set_x_axis(_AXIS | {"name": units.header(stream.columns[along]).replace("!", "")})
        chart.set_y_axis(_AXIS | {"name": unit})
        chart.set_title({"none": True})
        chart.set_size(_CHART_SIZE)
        sheet.insert_chart(1 + rank * _CHART_ROWS, len(stream.columns) + 2, chart)
