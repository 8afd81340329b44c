"""What sizing a motor needs from a sweep: peaks of effort, speed and power, and the RMS effort."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from mechsolve.algebra.calculus import undotted
from mechsolve.analysis.sweeps.sweep import Sweep
from mechsolve.dimensions import Dimension
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message, Words
from mechsolve.problem.values import shown
from mechsolve.results.stream import Chunk, Stream
from mechsolve.tolerances import TINY


class Summary:
    """The peaks and RMS values of a sweep's actuator and speed columns, gathered as it is read.

    It is empty unless the sweep has one range and an actuator's column.
    """

    def __init__(self, sweep: Sweep) -> None:
        self._sweep = sweep
        model = sweep.problem.model
        names = [t.names_in(column.tree) for column in sweep.columns]
        self._efforts = [
            i for i, column in enumerate(sweep.columns) if column.name in model.actuators
        ]
        self._lines = [
            index
            for index, used in enumerate(names)
            if self._efforts and len(sweep.axes) == 1 and index
            if any(name in model.actuators or undotted(name)[1] == 1 for name in used)
        ]
        self.peaks = np.zeros(len(self._lines))
        self._squares, self._weights = np.zeros((2, len(self._lines)))
        self._seen = 0

    def watching(self, stream: Stream) -> Stream:
        """The same stream, with each chunk added to the summary as it passes."""
        return replace(stream, chunks=map(self.add, stream.chunks)) if self._lines else stream

    def add(self, chunk: Chunk) -> Chunk:
        """Take the next rows into account, and give them back."""
        values = chunk.values[self._lines]
        index = self._seen + np.arange(values.shape[1])
        self._seen += values.shape[1]
        # The trapezoidal rule: both ends count for half.
        weights = np.isfinite(values) * np.where(
            (index == 0) | (index == self._sweep.rows - 1), 0.5, 1.0
        )
        values = np.nan_to_num(values)
        self.peaks = np.maximum(self.peaks, np.abs(values).max(axis=1))
        self._squares += (weights * values**2).sum(axis=1)
        self._weights += weights.sum(axis=1)
        return chunk

    @property
    def rms(self) -> list[float]:
        """The root mean square of each column over the range, by the trapezoidal rule."""
        return [float(each) for each in np.sqrt(self._squares / np.maximum(self._weights, TINY))]

    def remarks(self, show: Callable[[float, Dimension | None], str] = shown) -> Iterator[Words]:
        """One sentence a column, once all the rows have been read. `show` spells a value."""
        for line, peak, rms, weight in zip(
            self._lines, self.peaks, self.rms, self._weights, strict=True
        ):
            column = self._sweep.columns[line]
            if not weight:
                continue
            name, most = column.name, show(peak, column.dimension)
            if line not in self._efforts:
                yield Message("{column}: peak {peak}", column=name, peak=most)
                continue
            text = Message(
                "{column}: peak {peak}, RMS {rms}",
                column=name,
                peak=most,
                rms=show(rms, column.dimension),
            )
            if weight < self._sweep.rows - 1:
                text = Message("{summary}, on the rows that have a value", summary=text)
            yield text
