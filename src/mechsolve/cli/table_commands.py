"""The commands that write a table: `sweep` and `simulate`."""

from __future__ import annotations

import sys
from collections import deque
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

import click

from mechsolve.cli.console import writing_to_pipe
from mechsolve.cli.options import on_mechanism
from mechsolve.cli.simulation_options import planned_simulation, run_options
from mechsolve.cli.translation import (
    WholeNumber,
    option,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.messages.notes import note
from mechsolve.questions.typed_options import (
    Options,
)

if TYPE_CHECKING:
    from mechsolve.analysis.sweeps.sweep import Sweep
    from mechsolve.output.tables.display_units import DisplayUnits
    from mechsolve.results.answer import Answer
    from mechsolve.results.stream import Stream

USUAL_STEPS = 361


def _planned(
    options: Options, vary: tuple[str, ...], steps: tuple[int, ...], columns: tuple[str, ...]
) -> Sweep:
    """The sweep that `--vary`, `--steps` and `--column` ask for, not yet computed."""
    from mechsolve.analysis.sweeps.default_range import default_range
    from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis, usual_columns
    from mechsolve.problem.values import without_varied

    ranges = options.ranges(vary) or [default_range(options.problem)]
    if len(steps) not in (0, 1, len(ranges)):
        raise InputError(Message("give it once, or once for each `--vary`"), "--steps")
    counts = steps if len(steps) > 1 else (steps or (USUAL_STEPS,)) * len(ranges)
    request = options.request()
    problem, state = request.problem, request.state
    trees = [problem.scope.formula(Text(column, "--column")) for column in columns]
    trees = trees or usual_columns(problem, [each.name for each in ranges], state)
    trees = without_varied(problem, trees, [each.name for each in ranges], request.basis) or trees
    axes = list(map(SweepAxis, ranges, counts))
    return Sweep(problem, axes, trees, state, request.basis, request.formulas)


def _write(
    stream: Stream, path: Path, suffix: str, units: DisplayUnits, dialect: Literal["en", "fr"]
) -> None:
    if suffix == ".xlsx":
        from mechsolve.output.tables.workbook import write_xlsx

        write_xlsx(stream, path, units)
    else:
        from mechsolve.output.tables.csv_table import write_csv

        with path.open("wb") as out:
            write_csv(stream, out, units, dialect)


def _print(stream: Stream, form: str, units: DisplayUnits, dialect: Literal["en", "fr"]) -> None:
    """Write the rows on stdout: JSON if asked, a table on a terminal, CSV otherwise."""
    with writing_to_pipe():
        if form == "json":
            from mechsolve.output.tables.json_table import write_json

            write_json(stream, sys.stdout.buffer, units)
        elif sys.stdout.isatty():
            from mechsolve.output.tables.terminal_table import print_table

            print_table(stream, units)
        else:
            from mechsolve.output.tables.csv_table import write_csv

            write_csv(stream, sys.stdout.buffer, units, dialect)
        sys.stdout.flush()


class _Destination(NamedTuple):
    """Where and how a table is written."""

    units: DisplayUnits
    output: Path | None
    plot: Path | None
    dialect: Literal["en", "fr"]

    @classmethod
    def read(cls, options: Options, units: str | None, output: Path | None, **rest: Any) -> Self:
        """Refuses a bad option before any row is computed."""
        from mechsolve.output.tables.display_units import DisplayUnits

        if output and output.suffix.lower() not in (".csv", ".xlsx"):
            raise InputError(
                Message("`{name}` has to end in .csv or .xlsx", name=output.name), "-o"
            )
        if options.form in ("latex", "python"):
            raise InputError(
                Message("a sweep is written as a table, as CSV or with `--json`"), "--format"
            )
        return cls(DisplayUnits.parse(units), output, **rest)

    def write(self, stream: Stream, options: Options) -> None:
        """Compute the rows, and write the table and its plot."""
        from mechsolve.description.bundled import locate
        from mechsolve.output.atomic_files import atomic
        from mechsolve.output.tables.terminal_table import with_progress

        display, output, plot, dialect = self
        stream = with_progress(stream)
        with ExitStack() as files:
            table_path, plot_path = (
                files.enter_context(atomic(each, locate(options.file))) if each else None
                for each in (output, plot)
            )
            if plot:
                from mechsolve.pictures.curves.panels import curves_figure
                from mechsolve.pictures.curves.recorder import recording
                from mechsolve.pictures.drawing.picture_files import picture_format, save

                picture_format(plot.suffix)
                stream, recorder = recording(stream)
            if output and table_path:
                _write(stream, table_path, output.suffix.lower(), display, dialect)
            elif plot and options.form != "json" and sys.stdout.isatty():
                deque(stream.chunks, maxlen=0)  # computes the rows, for the plot alone
            else:
                _print(stream, options.form, display, dialect)
            if plot and plot_path:
                save(curves_figure(recorder, display), plot_path, plot.suffix)


_TABLE = [
    option(
        "--column",
        "columns",
        metavar=Message("FORMULA"),
        multiple=True,
        help=Message("A formula to tabulate."),
    ),
    option(
        "--units", metavar=Message("LIST"), help=Message("Such as deg,mm,tr/min; SI unless given.")
    ),
    option(
        "-o",
        "--output",
        type=Path,
        metavar=Message("OUT"),
        help=Message("Write to a .csv or .xlsx file."),
    ),
    option(
        "--plot",
        type=Path,
        metavar=Message("OUT"),
        help=Message("Draw the curves: .png, .svg or .pdf."),
    ),
    option(
        "--dialect",
        type=click.Choice(["en", "fr"]),
        default="en",
        help=Message("fr: semicolons and decimal commas."),
    ),
    option("--strict", is_flag=True, help=Message("Exit 3 if any row is not ok.")),
]


@on_mechanism(
    Message("Tabulate formulas over a range."),
    option(
        "--vary",
        metavar=Message("NAME=FROM:TO"),
        multiple=True,
        help=Message("An input, t or a parameter; twice makes a grid."),
    ),
    option(
        "--steps",
        type=WholeNumber(1),
        multiple=True,
        help=Message("Rows for each range ({steps}).", steps=USUAL_STEPS),
    ),
    *_TABLE,
    progress=False,
)
def sweep(
    options: Options,
    vary: tuple[str, ...],
    steps: tuple[int, ...],
    columns: tuple[str, ...],
    strict: bool,
    **writing: Any,
) -> Answer | None:
    from mechsolve.analysis.sweeps.contact_signs import contact_remarks
    from mechsolve.analysis.sweeps.summary import Summary

    destination = _Destination.read(options, **writing)
    planned = _planned(options, vary, steps, columns)
    summary = Summary(planned)
    destination.write(summary.watching(planned.stream()), options)
    peaks = summary.remarks(destination.units.spelled)
    for remark in (*planned.remarks(), *peaks, *contact_remarks(planned)):
        note(remark)
    if planned.failed or (strict and planned.tally.counts[0] < planned.rows):
        sys.exit(3)
    return None


@on_mechanism(
    Message("Tabulate the motion that the efforts cause."),
    *run_options(required=True),
    option(
        "--steps",
        type=WholeNumber(2),
        default=USUAL_STEPS,
        help=Message("Rows, both ends included ({steps}).", steps=USUAL_STEPS),
    ),
    *_TABLE,
    progress=False,
)
def simulate(
    options: Options,
    until: str,
    efforts: tuple[str, ...],
    stop: str | None,
    tolerance: str | None,
    steps: int,
    columns: tuple[str, ...],
    strict: bool,
    **writing: Any,
) -> Answer | None:
    destination = _Destination.read(options, **writing)
    simulation = planned_simulation(options, until, efforts, stop, tolerance, steps, columns)
    destination.write(simulation.stream(), options)
    simulation.conclude()
    if strict and simulation.singular:
        sys.exit(3)
    return None


COMMANDS = [sweep, simulate]
