"""The rows of a sweep or a simulation, as the Python interface gives them."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from mechsolve.api.illustration import Illustration
from mechsolve.api.keywords import check_choice, path_of, texts_of
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, suggestion
from mechsolve.results.stream import STATUS, Chunk, Stream

if TYPE_CHECKING:
    import pandas
    from numpy.typing import NDArray

    from mechsolve.analysis.simulation.simulate import Simulation
    from mechsolve.analysis.sweeps.sweep import Sweep
    from mechsolve.output.tables.display_units import DisplayUnits


class Table(Mapping[str, Any]):
    """Columns in SI, by the text that asked for them; then `status`."""

    def __init__(self, source: Sweep | Simulation, texts: Sequence[str], chunk: Chunk) -> None:
        self._source, self._chunk, columns = source, chunk, source.columns
        self._lines: dict[str, int | slice] = {}
        self._texts, line = [*dict.fromkeys(texts), "status"], 0
        for text in texts:
            vector = columns[line].vector
            self._lines[text] = self._lines[vector or text] = (
                slice(line, line + 3) if vector else line
            )
            line += 3 if vector else 1
        self._lines |= {column.name: index for index, column in enumerate(columns)}

    def __getitem__(self, text: str) -> NDArray[Any]:
        """Of shape (rows,), or (rows, 3) for a vector; NaN where there is no number."""
        import numpy as np

        if not isinstance(text, str):
            raise KeyError(text)
        if text == "status":
            return np.array(STATUS)[self._chunk.status]
        try:
            key = text if text in self._lines else plain(self._source.problem.scope.formula(text))
        except InputError:
            key = text
        if key not in self._lines:
            raise KeyError(
                str(
                    Message(
                        "no column `{name}`{hint}", name=text, hint=suggestion(text, self._lines)
                    )
                )
            )
        return self._chunk.values[self._lines[key]].T

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __len__(self) -> int:
        return len(self._texts)

    def __repr__(self) -> str:
        return f"<Table of {len(self._chunk.status)} rows: {', '.join(self._texts)}>"

    def _repr_markdown_(self) -> str:
        """The first and the last rows."""
        from mechsolve.output.notebook_markdown import markdown_table

        rows = range(len(self._chunk.status))
        lines = [self._cells(row) for row in (rows if len(rows) <= 11 else (*rows[:5], *rows[-5:]))]
        heads = [*map(_units(None).header, self._source.columns), "status"]
        if len(lines) < len(rows):
            lines.insert(5, ["…"] * len(heads))
        return markdown_table(heads, lines)

    def _cells(self, row: int) -> list[str]:
        values = self._chunk.values[:, row]
        numbers = ("" if math.isnan(value) else f"{value + 0.0:.6g}" for value in values)
        return [*numbers, STATUS[self._chunk.status[row]]]

    def _stream(self) -> Stream:
        """The rows already computed, as the writers of the command line take them."""
        shape = (len(self._chunk.status),)
        return replace(self._source.stream(), shape=shape, chunks=iter([self._chunk]))

    def plot(self, *, units: str | None = None) -> Illustration:
        """The curves, as `--plot` draws them. `units` is a list such as `"deg,mm"`."""
        from mechsolve.pictures.curves.panels import curves_figure
        from mechsolve.pictures.curves.recorder import Recorder

        recorder = Recorder(self._stream())
        recorder.add(self._chunk)
        return Illustration(curves_figure(recorder, _units(units)))

    def to_csv(
        self,
        path: str | os.PathLike[str],
        *,
        units: str | None = None,
        dialect: Literal["en", "fr"] = "en",
    ) -> None:
        """Write the file that `-o` does. `"fr"` has semicolons and decimal commas."""
        from mechsolve.output.atomic_files import atomic
        from mechsolve.output.tables.csv_table import write_csv

        check_choice(dialect, ("en", "fr"), "--dialect")
        mechanism = Path(self._source.problem.file.source)
        with atomic(path_of(path), mechanism) as draft, draft.open("wb") as out:
            write_csv(self._stream(), out, _units(units), dialect)

    def to_pandas(self, *, units: str | None = None) -> pandas.DataFrame:
        """One column a scalar, such as `OE.x0`, then `status`. `attrs["units"]` has their units."""
        try:
            import pandas
        except ImportError as error:
            missing = Message("`to_pandas` needs pandas: install it with `pip install pandas`")
            raise ImportError(str(missing), name="pandas") from error

        display, columns = _units(units), self._source.columns
        (chunk,) = display.converted(self._stream())
        scalars = {column.name: line for column, line in zip(columns, chunk.values, strict=True)}
        frame = pandas.DataFrame(scalars | {"status": self["status"]})
        frame.attrs["units"] = {column.name: display.of(column.dimension)[0] for column in columns}
        return frame


def _units(typed: str | None) -> DisplayUnits:
    from mechsolve.output.tables.display_units import DisplayUnits

    return DisplayUnits.parse(",".join(texts_of(typed or (), "--units")))
