"""A thinned copy of a sweep, of bounded size, that keeps its peaks and its gaps."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mechsolve.dimensions import Dimension
from mechsolve.output.tables.curve_family import members
from mechsolve.results.stream import SINGULAR, UNREACHABLE, Chunk, Stream

_BUCKETS = 1500  # along a curve: more than a panel has pixels
_BACKLOG = 16_384  # rows that wait before being thinned


class CurveRows(NamedTuple):
    """Some rows of one curve, in order."""

    steps: NDArray[np.int64]
    values: NDArray[np.float64]  # (columns, rows)
    status: NDArray[np.uint8]

    def only(self, rows: NDArray[np.bool_]) -> CurveRows:
        return CurveRows(self.steps[rows], self.values[:, rows], self.status[rows])


class Recorder:
    """Keeps enough of a sweep's rows to plot it, by min-max decimation.

    Curves run along the column `along`; the other varied columns, `held`, tell them apart.
    """

    def __init__(self, stream: Stream) -> None:
        self.title, self.columns, self.shape = stream.title, stream.columns, stream.shape
        self.given = {column.name for column, _ in stream.fixed}
        self.along = _abscissa(stream)
        self.held = [axis for axis in range(len(self.shape)) if axis != self.along]
        chosen = members(tuple(self.shape[axis] for axis in self.held))
        self._pieces: dict[int, list[CurveRows]] = {member: [] for member in chosen}
        self._waiting = dict.fromkeys(chosen, 0)
        self._seen = 0

    def add(self, chunk: Chunk) -> None:
        """Take the next rows of the sweep."""
        length, stride = self.shape[self.along], prod(self.shape[self.along + 1 :])
        index = np.arange(self._seen, self._seen + len(chunk.status), dtype=np.int64)
        self._seen += len(index)
        whole = CurveRows(index // stride % length, chunk.values, chunk.status)
        owners = index // (stride * length) * stride + index % stride
        for member, pieces in self._pieces.items():
            if (mine := owners == member).any():
                pieces.append(whole.only(mine))
                self._waiting[member] += len(pieces[-1].steps)
            if self._waiting[member] > _BACKLOG:
                pieces[:] = [_thinned(pieces, length)]
                self._waiting[member] = 0

    def runs(self) -> list[CurveRows]:
        """The rows kept for each member of the family."""
        length = self.shape[self.along]
        return [_thinned(pieces, length) for pieces in self._pieces.values() if pieces]


def recording(stream: Stream) -> tuple[Stream, Recorder]:
    """The same rows, which fill the recorder as they are read."""
    recorder = Recorder(stream)

    def chunks() -> Iterator[Chunk]:
        for chunk in stream.chunks:
            recorder.add(chunk)
            yield chunk

    return replace(stream, chunks=chunks()), recorder


def _abscissa(stream: Stream) -> int:
    """The varied column with the most steps; among equals, time, then an angle, then the last."""
    ranks = {Dimension(s=1): 2, Dimension(rad=1): 1, None: 0}
    return max(
        range(len(stream.shape)),
        key=lambda axis: (stream.shape[axis], ranks.get(stream.columns[axis].dimension, 0), axis),
    )


def _thinned(pieces: list[CurveRows], length: int) -> CurveRows:
    """The rows to keep in each bucket: the first, each column's extremes, the edges of gaps."""
    run = CurveRows(
        np.concatenate([piece.steps for piece in pieces]),
        np.concatenate([piece.values for piece in pieces], axis=1),
        np.concatenate([piece.status for piece in pieces]),
    )
    run.values[np.isinf(run.values)] = np.nan
    count = len(run.steps)
    starts = np.flatnonzero(np.diff(run.steps * _BUCKETS // length, prepend=-1))
    sizes = np.diff(starts, append=count)
    kept = np.zeros(count, dtype=bool)
    kept[starts] = kept[-1] = True
    for values in run.values:
        for extreme in (np.fmin, np.fmax):
            reached = values == np.repeat(extreme.reduceat(values, starts), sizes)
            kept[_outermost(reached, starts)] = True
    for gap in (*np.isnan(run.values), run.status == SINGULAR, run.status == UNREACHABLE):
        edges = _outermost(gap[1:] != gap[:-1], starts)
        kept[edges] = kept[edges + 1] = True
    return run.only(kept)


def _outermost(marked: NDArray[np.bool_], starts: NDArray[np.intp]) -> NDArray[np.intp]:
    """The first and the last marked row of each bucket."""
    rows = np.flatnonzero(marked)
    if not rows.size:
        return rows
    firsts = np.searchsorted(rows, starts)
    return np.take(rows, np.concatenate([firsts, firsts - 1, [-1]]), mode="wrap")
