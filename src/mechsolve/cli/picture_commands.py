"""The `draw`, `animate` and `report` commands."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack
from pathlib import Path

import click

from mechsolve.cli.options import Options, named, on_mechanism
from mechsolve.messages.errors import InputError, Text
from mechsolve.messages.notes import note, say

_STEPS = {".html": 181, ".gif": 73}
_MOST_STEPS = 2000
_VIEW = click.option(
    "--view",
    type=click.Choice(["auto", "x", "y", "z", "3d"]),
    default="auto",
    help="Look along an axis of the ground, or in axonometry; auto takes the mechanism's plane.",
)


def _output(formats: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option("-o", "--output", type=Path, metavar="OUT", required=True, help=formats)


def _written(options: Options, output: Path) -> AbstractContextManager[Path]:
    from mechsolve.description.bundled import locate
    from mechsolve.output.atomic_files import atomic

    if options.form != "text":
        raise InputError("the format is taken from the name given to `-o`", "--format")
    return atomic(output, locate(options.file))


def _known(typed: Sequence[str], flag: str, check: Callable[[str], str]) -> list[str]:
    names = (name.strip() for each in typed for name in each.split(","))
    return list(dict.fromkeys(check(named(name, flag)) for name in names))


@on_mechanism(
    click.option(
        "--kind",
        type=click.Choice(["scheme", "graph", "angles"]),
        default="scheme",
        help="The kinematic diagram (the default), the joint graph, or the plane figures.",
    ),
    _output("A .svg, .png or .pdf file."),
    click.option("--velocity", metavar="POINT", multiple=True, help="Draw its velocity."),
    click.option(
        "--centre",
        "--center",
        metavar="SOLID",
        multiple=True,
        help="Mark its instantaneous centre.",
    ),
    _VIEW,
)
def draw(
    options: Options,
    kind: str,
    output: Path,
    velocity: tuple[str, ...],
    centre: tuple[str, ...],
    view: str,
) -> None:
    """Draw the kinematic diagram, the joint graph or the angles."""
    from mechsolve.pictures.drawing.canvas import picture_format, save

    picture_format(output.suffix)
    if kind != "scheme" and (velocity or centre or view != "auto"):
        raise InputError("`--velocity`, `--centre` and `--view` go with `--kind scheme`", "--kind")
    problem, at = options.problem, options.request().state
    with _written(options, output) as path:
        if kind == "graph":
            from mechsolve.pictures.figures.joint_graph import graph_figure

            figure = graph_figure(problem)
        elif kind == "angles":
            from mechsolve.pictures.figures.plane_figures import angles_figure

            figure = angles_figure(problem)
        else:
            from mechsolve.pictures.diagram.still_figure import scheme_figure

            points = _known(velocity, "--velocity", problem.scope.point)
            solids = _known(centre, "--centre", problem.scope.solid)
            figure = scheme_figure(problem, at, points, solids, view)
        save(figure, path, output.suffix)


@on_mechanism(
    _output("A .html or .gif file."),
    click.option(
        "--vary",
        metavar="NAME=FROM:TO",
        multiple=True,
        help="An input or t; several move together.",
    ),
    click.option(
        "--steps",
        type=click.IntRange(2, _MOST_STEPS),
        help=f"Poses ({_STEPS['.html']} in a page, {_STEPS['.gif']} in a GIF).",
    ),
    click.option(
        "--trace",
        metavar="POINT",
        multiple=True,
        help="Draw its path; the last point's by default.",
    ),
    click.option(
        "--column", "columns", metavar="FORMULA", multiple=True, help="A curve for the page."
    ),
    _VIEW,
)
def animate(
    options: Options,
    output: Path,
    vary: tuple[str, ...],
    steps: int | None,
    trace: tuple[str, ...],
    columns: tuple[str, ...],
    view: str,
) -> None:
    """Set the kinematic diagram in motion."""
    from mechsolve.pictures.animation.film import Film

    suffix = output.suffix.lower()
    if suffix not in _STEPS:
        raise InputError(f"`{output.name}` has to end in .html or .gif", "-o")
    ranges, request = options.ranges(vary), options.request()
    problem = request.problem
    traced = _known(trace, "--trace", problem.scope.point)
    trees = [problem.scope.formula(Text(column, "--column")) for column in columns]
    with _written(options, output) as path:
        film = Film(problem, ranges, steps or _STEPS[suffix], request.state, traced, view)
        if suffix == ".gif":
            from mechsolve.pictures.animation.gif import write_gif

            if columns:
                note(
                    say(
                        "a GIF shows no curves: a .html page does",
                        "un GIF ne montre pas de courbes : une page .html le fait",
                    )
                )
            write_gif(film, path)
        else:
            from mechsolve.pictures.animation.page import page_text

            path.write_text(page_text(film, trees, request.basis), encoding="utf-8")


@on_mechanism(
    _output("A .html file, or a .tex file with its figures as PDF files beside it."),
    click.option(
        "--point",
        "points",
        metavar="P",
        multiple=True,
        help="Work out its velocity and acceleration; the last moving point's by default.",
    ),
    click.option("--vary", metavar="NAME=FROM:TO", multiple=True, help="The range of the curves."),
    click.option(
        "--column",
        "columns",
        metavar="FORMULA",
        multiple=True,
        help="A curve, in place of the usual ones.",
    ),
)
def report(
    options: Options,
    output: Path,
    points: tuple[str, ...],
    vary: tuple[str, ...],
    columns: tuple[str, ...],
) -> None:
    """Write the whole study, as a page or as LaTeX."""
    from mechsolve.pictures.drawing.canvas import save
    from mechsolve.report.plan import report_of
    from mechsolve.report.subject import Subject
    from mechsolve.report.writers.html_page import html_text
    from mechsolve.report.writers.latex_source import latex_text, picture_path

    suffix = output.suffix.lower()
    if suffix not in (".html", ".tex"):
        raise InputError(f"`{output.name}` has to end in .html or .tex", "-o")
    if len(vary) > 1:
        raise InputError("the curves of a report run over one range", "--vary")
    varied, request = next(iter(options.ranges(vary)), None), options.request()
    scope = request.problem.scope
    trees = [scope.formula(Text(column, "--column")) for column in columns]
    subject = Subject(request, _known(points, "--point", scope.point), varied, trees)
    # No file takes its place before all are written.
    with ExitStack() as files:
        path = files.enter_context(_written(options, output))
        found = report_of(subject, options.study)
        text = html_text(found) if suffix == ".html" else latex_text(found, output)
        path.write_text(text, encoding="utf-8")
        for picture in found.pictures if suffix == ".tex" else ():
            draft = files.enter_context(_written(options, picture_path(output, picture)))
            save(picture.figure, draft, ".pdf")


COMMANDS = [draw, animate, report]
