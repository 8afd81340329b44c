"""The `sweep` command."""

from __future__ import annotations

import sys
from collections import deque
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from mechsolve.cli.console import writing_to_pipe
from mechsolve.cli.options import Options, on_mechanism
from mechsolve.cli.translation import (
    WholeNumber,
    option,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.messages.notes import note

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

    ranges = options.ranges(vary) or [default_range(options.problem)]
    if len(steps) not in (0, 1, len(ranges)):
        raise InputError(Message("give it once, or once for each `--vary`"), "--steps")
    counts = steps if len(steps) > 1 else (steps or (USUAL_STEPS,)) * len(ranges)
    request = options.request()
    problem, state = request.problem, request.state
    trees = [problem.scope.formula(Text(column, "--column")) for column in columns]
    trees = trees or usual_columns(problem, [each.name for each in ranges], state)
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
)
def sweep(
    options: Options,
    vary: tuple[str, ...],
    steps: tuple[int, ...],
    columns: tuple[str, ...],
    units: str | None,
    output: Path | None,
    plot: Path | None,
    dialect: Literal["en", "fr"],
    strict: bool,
) -> Answer | None:
    from mechsolve.analysis.sweeps.contact_signs import contact_remarks
    from mechsolve.analysis.sweeps.summary import Summary
    from mechsolve.description.bundled import locate
    from mechsolve.output.atomic_files import atomic
    from mechsolve.output.tables.display_units import DisplayUnits
    from mechsolve.output.tables.terminal_table import with_progress

    if output and output.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(Message("`{name}` has to end in .csv or .xlsx", name=output.name), "-o")
    if options.form in ("latex", "python"):
        raise InputError(
            Message("a sweep is written as a table, as CSV or with `--json`"), "--format"
        )
    display = DisplayUnits.parse(units)
    planned = _planned(options, vary, steps, columns)
    summary = Summary(planned)
    stream = with_progress(summary.watching(planned.stream()))
    with ExitStack() as files:
        table_path, plot_path = (
            files.enter_context(atomic(each, locate(options.file))) if each else None
            for each in (output, plot)
        )
        if plot:
            from mechsolve.pictures.curves.panels import curves_figure
            from mechsolve.pictures.curves.recorder import recording
            from mechsolve.pictures.drawing.canvas import picture_format, save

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
    for remark in (*planned.remarks(), *summary.remarks(), *contact_remarks(planned)):
        note(remark)
    if planned.failed or (strict and planned.tally.counts[0] < planned.rows):
        sys.exit(3)
    return None


COMMANDS = [sweep]
