"""The `draw`, `animate` and `report` commands."""

from __future__ import annotations

from contextlib import AbstractContextManager, ExitStack
from pathlib import Path
from typing import Any

import click

from mechsolve.cli.options import on_mechanism
from mechsolve.cli.simulation_options import asked_simulation, run_options
from mechsolve.cli.table_commands import USUAL_STEPS
from mechsolve.cli.translation import (
    Decorator,
    WholeNumber,
    option,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.messages.notes import note
from mechsolve.questions import depiction
from mechsolve.questions.typed_options import (
    Options,
    known_names,
)

_STEPS = {".html": 181, ".gif": 73}
_MOST_STEPS = 2000
_VIEW = option(
    "--view",
    type=click.Choice([view for view in depiction.VIEWS if view != "side"]),
    default="auto",
    help=Message(
        "Look along an axis of the ground, or in axonometry; auto takes the mechanism's plane."
    ),
)


def _output(formats: Message) -> Decorator:
    return option("-o", "--output", type=Path, metavar=Message("OUT"), required=True, help=formats)


def _written(options: Options, output: Path) -> AbstractContextManager[Path]:
    """A draft of the output file, which takes its place once whole."""
    from mechsolve.description.bundled import locate
    from mechsolve.output.atomic_files import atomic

    if options.form != "text":
        raise InputError(Message("the format is taken from the name given to `-o`"), "--format")
    return atomic(output, locate(options.file))


@on_mechanism(
    Message("Draw the kinematic diagram, a free body, the joint graph or the angles."),
    option(
        "--kind",
        type=click.Choice(depiction.KINDS),
        default="scheme",
        help=Message(
            "The kinematic diagram (the default), the joint graph, plane figures, or a free body."
        ),
    ),
    _output(Message("A .svg, .png or .pdf file.")),
    option(
        "--velocity", metavar=Message("POINT"), multiple=True, help=Message("Draw its velocity.")
    ),
    option(
        "--centre",
        "--center",
        metavar=Message("SOLID"),
        multiple=True,
        help=Message("Mark its instantaneous centre."),
    ),
    option("--isolate", metavar="1+2", help=Message("The solids of a free-body diagram.")),
    option("--bare", is_flag=True, help=Message("Leave out the loads and the lengths' names.")),
    option(
        "--view",
        type=click.Choice(depiction.VIEWS),
        default="auto",
        help=Message(
            "Look along an axis of the ground, in axonometry, or at a gear train from the side."
        ),
    ),
)
def draw(options: Options, output: Path, **given: Any) -> None:
    from mechsolve.pictures.drawing.picture_files import picture_format, save

    picture_format(output.suffix)
    with _written(options, output) as path:
        save(depiction.draw(options, **given), path, output.suffix)


@on_mechanism(
    Message("Set the kinematic diagram in motion."),
    _output(Message("A .html or .gif file.")),
    option(
        "--vary",
        metavar=Message("NAME=FROM:TO"),
        multiple=True,
        help=Message("An input or t; several move together."),
    ),
    option(
        "--steps",
        type=WholeNumber(2, _MOST_STEPS),
        help=Message(
            "Poses ({page} in a page, {gif} in a GIF).", page=_STEPS[".html"], gif=_STEPS[".gif"]
        ),
    ),
    option(
        "--trace",
        metavar=Message("POINT"),
        multiple=True,
        help=Message("Draw its path; the last point's by default."),
    ),
    option(
        "--column",
        "columns",
        metavar=Message("FORMULA"),
        multiple=True,
        help=Message("A curve for the page."),
    ),
    _VIEW,
    *run_options(required=False),
)
def animate(
    options: Options,
    output: Path,
    vary: tuple[str, ...],
    steps: int | None,
    trace: tuple[str, ...],
    columns: tuple[str, ...],
    view: str,
    **run: Any,
) -> None:
    from mechsolve.pictures.animation.film import Film

    suffix = output.suffix.lower()
    if suffix not in _STEPS:
        raise InputError(Message("`{name}` has to end in .html or .gif", name=output.name), "-o")
    steps = steps or _STEPS[suffix]
    simulation = asked_simulation(options, **run, steps=steps, columns=columns)
    ranges, request = options.ranges(vary), options.request()
    problem = request.problem
    traced = known_names(trace, "--trace", problem.scope.point)
    trees = [problem.scope.formula(Text(column, "--column")) for column in columns]
    with _written(options, output) as path:
        film = Film(problem, ranges, steps, request.state, traced, view, simulation)
        if suffix == ".gif":
            from mechsolve.pictures.animation.gif import write_gif

            if columns:
                note(Message("a GIF shows no curves: a .html page does"))
            write_gif(film, path)
        else:
            from mechsolve.pictures.animation.page import page_text

            path.write_text(page_text(film, trees, request.basis), encoding="utf-8")


@on_mechanism(
    Message("Write the whole study, as a page or as LaTeX."),
    _output(Message("A .html file, or a .tex file with its figures as PDF files beside it.")),
    option(
        "--point",
        "points",
        metavar="P",
        multiple=True,
        help=Message("Work out its velocity and acceleration; the last moving point's by default."),
    ),
    option(
        "--vary",
        metavar=Message("NAME=FROM:TO"),
        multiple=True,
        help=Message("The range of the curves."),
    ),
    option(
        "--column",
        "columns",
        metavar=Message("FORMULA"),
        multiple=True,
        help=Message("A curve, in place of the usual ones."),
    ),
    *run_options(required=False),
)
def report(
    options: Options,
    output: Path,
    points: tuple[str, ...],
    vary: tuple[str, ...],
    columns: tuple[str, ...],
    **run: Any,
) -> None:
    from mechsolve.pictures.drawing.picture_files import save
    from mechsolve.report.plan import report_of
    from mechsolve.report.subject import ReportSubject
    from mechsolve.report.writers.html_page import html_text
    from mechsolve.report.writers.latex_source import latex_text, picture_path

    suffix = output.suffix.lower()
    if suffix not in (".html", ".tex"):
        raise InputError(Message("`{name}` has to end in .html or .tex", name=output.name), "-o")
    if len(vary) > 1:
        raise InputError(Message("the curves of a report run over one range"), "--vary")
    simulation = asked_simulation(options, **run, steps=USUAL_STEPS, columns=columns)
    varied, request = next(iter(options.ranges(vary)), None), options.request()
    scope = request.problem.scope
    trees = [scope.formula(Text(column, "--column")) for column in columns]
    subject = ReportSubject(
        request, known_names(points, "--point", scope.point), varied, trees, simulation
    )
    # No file takes its place before all are written.
    with ExitStack() as files:
        path = files.enter_context(_written(options, output))
        found = report_of(subject, options.study)
        text = html_text(found) if suffix == ".html" else latex_text(found, output)
        path.write_text(text, encoding="utf-8")
        if suffix == ".tex":
            for picture in found.pictures:
                draft = files.enter_context(_written(options, picture_path(output, picture)))
                save(picture.plate, draft, ".pdf")


COMMANDS = [draw, animate, report]
