"""A film as one HTML page that needs nothing else: play, a slider, and a cursor on the curves."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.resources import files
from typing import Any

import jinja2
import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis, usual_columns
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message, current_language
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.animation.film import Film
from mechsolve.pictures.curves.panels import curves_figure
from mechsolve.pictures.curves.recorder import Recorder
from mechsolve.pictures.drawing.sheet import framed
from mechsolve.pictures.drawing.svg_marks import marked
from mechsolve.pictures.drawing.svg_text import svg_text
from mechsolve.problem.ranges import Range
from mechsolve.results.stream import Chunk, Stream


def page_text(film: Film, columns: Sequence[Tree] = (), basis: str | None = None) -> str:
    """The HTML of the page. Without `columns`, the curves are those of a plain sweep."""
    curves, cursor = _curves(film, columns, basis)
    (left, bottom), (right, top) = framed(film.corners).round(1)
    play, pause = str(Message("Play")), str(Message("Pause"))
    source = files(__package__).joinpath("animation.html").read_text(encoding="utf-8")
    return (
        jinja2.Environment(autoescape=True)
        .from_string(source)
        .render(
            language=current_language(),
            title=film.problem.model.name or str(Message("Mechanism")),
            box=f"{left:g} {-top:g} {right - left:g} {top - bottom:g}",
            curves=curves,
            last=len(film.sheets) - 1,
            play=play,
            slider=str(Message("Position")),
            film={
                **marked(film.sheets),
                "order": film.order(),
                "readings": [reading.plain for reading in film.readings()],
                "cursor": cursor,
                "buttons": [play, pause],
            },
        )
    )


def _swept(film: Film, columns: Sequence[Tree], basis: str | None) -> Stream | None:
    """The columns in each pose of a film that runs through ranges, if there are any."""
    problem = film.problem
    (name, values), *others = film.varied.items()
    held = {Name(dotted(each, order)) for each in problem.inputs for order in (0, 1)}
    held -= {Name(other) for other, _ in others}
    trees = columns or [t for t in usual_columns(problem, [name], film.at) if t not in held]
    if not trees:
        return None
    at = film.at | {other: float(each[0]) for other, each in others}
    sweep = Sweep(
        problem, [SweepAxis(Range(name, values[0], values[-1]), len(values))], trees, at, basis
    )
    rows = sweep.compute(film.varied)
    chunk = Chunk(np.vstack([values, rows.values]), rows.status)
    return Stream("", sweep.columns, (len(values),), iter([chunk]))


def _curves(
    film: Film, columns: Sequence[Tree], basis: str | None
) -> tuple[str, dict[str, Any] | None]:
    """The SVG of the curves, and the cursor's place in each pose as a fraction of its size."""
    values = next(iter(film.varied.values()))
    if len(values) < 2 or not (stream := film.simulated or _swept(film, columns, basis)):
        return "", None
    recorder = Recorder(stream)
    recorder.add(*stream.chunks)
    plate = curves_figure(recorder, DisplayUnits(), paths=False)
    low, high = plate.box
    top, bottom = ((plate.panels[rank].box - low) / (high - low) for rank in (0, -1))
    places = top[0, 0] + np.ptp(top[:, 0]) * (values - values.min()) / (np.ptp(values) or 1)
    return svg_text(plate), {
        "places": places.round(4).tolist(),
        "top": 1 - top[1, 1],
        "height": top[1, 1] - bottom[0, 1],
    }
