"""A sweep as JSON, streamed: the columns, then one list a row."""

from __future__ import annotations

from typing import BinaryIO

import numpy as np
import orjson

from mechsolve.output.tables.display_units import DisplayUnits, rescaled
from mechsolve.results.stream import STATUS, Stream


def write_json(stream: Stream, out: BinaryIO, units: DisplayUnits) -> None:
    """Write `{"columns": [...], "rows": [...]}`, with null where a number does not exist."""
    scales = [units.of(column.dimension) for column in stream.columns]
    heads = [
        {"name": c.name, "unit": unit} for c, (unit, _) in zip(stream.columns, scales, strict=True)
    ]
    out.write(
        b'{"columns":' + orjson.dumps([*heads, {"name": "status", "unit": ""}]) + b',"rows":['
    )
    for index, chunk in enumerate(stream.chunks):
        lines = [
            rescaled(line, factor) for line, (_, factor) in zip(chunk.values, scales, strict=True)
        ]
        rows = zip(np.transpose(lines).tolist(), chunk.status, strict=True)
        if index:
            out.write(b",")
        out.write(orjson.dumps([[*row, STATUS[status]] for row, status in rows])[1:-1])
    out.write(b"]}\n")
