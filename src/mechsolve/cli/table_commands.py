"""The `sweep` command."""

from __future__ import annotations

import sys
from collections import deque
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from mechsolve.cli.options import Options, on_mechanism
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
    from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis, usual_columns
    from mechsolve.problem.ranges import usual_range

    ranges = options.ranges(vary) or [usual_range(options.problem)]
    if len(steps) not in (0, 1, len(ranges)):
        raise InputError("give it once, or once for each `--vary`", "--steps")
    counts = steps if len(steps) > 1 else (steps or (USUAL_STEPS,)) * len(ranges)
    request = options.request()
    problem, state = request.problem, request.state
    trees = [problem.scope.formula(Text(column, "--column")) for column in columns]
    trees = trees or usual_columns(problem, [each.name for each in ranges], state)
    return Sweep(problem, list(map(SweepAxis, ranges, counts)), trees, state, request.basis)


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


@on_mechanism(
    click.option(
        "--vary",
        metavar="NAME=FROM:TO",
        multiple=True,
        help="An input, t or a parameter; twice makes a grid.",
    ),
    click.option(
        "--steps",
        type=click.IntRange(min=1),
        multiple=True,
        help=f"Rows for each range ({USUAL_STEPS}).",
    ),
    click.option(
        "--column", "columns", metavar="FORMULA", multiple=True, help="A formula to tabulate."
    ),
    click.option("--units", metavar="LIST", help="Such as deg,mm,tr/min; SI unless given."),
    click.option("-o", "--output", type=Path, metavar="OUT", help="Write to a .csv or .xlsx file."),
    click.option("--plot", type=Path, metavar="OUT", help="Draw the curves: .png, .svg or .pdf."),
    click.option(
        "--dialect",
        type=click.Choice(["en", "fr"]),
        default="en",
        help="fr: semicolons and decimal commas.",
    ),
    click.option("--strict", is_flag=True, help="Exit 3 if any row is not ok."),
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
    """Tabulate formulas over a range."""
    from mechsolve.analysis.sweeps.summary import Summary
    from mechsolve.description.bundled import locate
    from mechsolve.output.atomic_files import atomic
    from mechsolve.output.tables.display_units import DisplayUnits
    from mechsolve.output.tables.terminal_table import print_table, with_progress

    if output and output.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"`{output.name}` has to end in .csv or .xlsx", "-o")
    if options.form in ("latex", "python"):
        raise InputError("a sweep is written as a table, as CSV or with `--json`", "--format")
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
        elif options.form == "json":
            from mechsolve.output.tables.json_table import write_json

            write_json(stream, sys.stdout.buffer, display)
        elif plot and sys.stdout.isatty():
            deque(stream.chunks, maxlen=0)
        elif sys.stdout.isatty():
            print_table(stream, display)
        else:
            from mechsolve.output.tables.csv_table import write_csv

            write_csv(stream, sys.stdout.buffer, display, dialect)
        if plot and plot_path:
            save(curves_figure(recorder, display), plot_path, plot.suffix)
    sys.stdout.flush()
    for remark in (*planned.remarks(), *summary.remarks()):
        note(remark)
    if planned.failed or (strict and planned.tally.counts[0] < planned.rows):
        sys.exit(3)
    return None


COMMANDS = [sweep]
