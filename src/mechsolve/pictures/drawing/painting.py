"""A plate as a matplotlib figure: for PNG, PDF and GIF, and for those who would retouch it."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.figure import Figure

from mechsolve.pictures.drawing.outlines import DPI, has_outlines, outlined
from mechsolve.pictures.drawing.plates import FRAME, GRID, TICK, TICK_SIZE, Panel, Plate
from mechsolve.pictures.drawing.sheet import Array, Pen, Sheet, in_order

_STYLE: dict[str, Any] = {
    "font.size": TICK_SIZE,
    "axes.edgecolor": FRAME.colour,
    "axes.labelcolor": FRAME.colour,
    "savefig.dpi": DPI,
    "svg.hashsalt": "mechsolve",  # identifiers are random otherwise
}
# No date, so that the same figure gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": dict.fromkeys(("CreationDate", "Creator", "Producer")),
}


@contextmanager
def styled() -> Iterator[None]:
    """Build figures inside this: a user's own matplotlib settings may ask for TeX."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def figure_of(plate: Plate, editable: bool = False) -> Figure:
    """Its axes are those of the panels, then one that covers the paper, in points."""
    box = plate.box
    with styled():
        figure = Figure(figsize=tuple((box[1] - box[0]) / 72))
        for panel in plate.panels:
            low, high = (panel.box - box[0]) / (box[1] - box[0])
            _plot(figure.add_axes((low[0], low[1], high[0] - low[0], high[1] - low[1])), panel)
        paint(paper(figure, box), plate.sheet, editable)
    return figure


def rendered(figure: Figure, kind: str) -> bytes:
    """The file of a figure, as `png`, `svg` or `pdf`."""
    out = io.BytesIO()
    with styled():
        figure.savefig(out, format=kind, metadata=_METADATA[kind])
    return out.getvalue()


def paper(figure: Figure, box: Array) -> Axes:
    """Unseen axes over a whole figure, whose corners are those of `box`."""
    axes = figure.add_axes((0, 0, 1, 1), xlim=tuple(box[:, 0]), ylim=tuple(box[:, 1]))
    axes.set_axis_off()
    return axes


def _dashes(pen: Pen) -> Any:
    """matplotlib counts dashes in line widths."""
    return (0, [dash / pen.width for dash in pen.dashes]) if pen.dashes else "-"


def paint(axes: Axes, sheet: Sheet, editable: bool = False) -> None:
    """Draw a sheet on axes whose unit is the point. Labels are outlines unless `editable`."""
    shapes, letters, inks = in_order(sheet.shapes), [], []
    for label in sheet.labels:
        text, (x, y), colour, size, turned = label
        if editable or not has_outlines(label):
            style = {"c": colour, "size": size, "rotation": 90 * turned}
            axes.text(x, y, text.typeset, style, ha="center", va="center")
        else:
            path, strokes = outlined(label)
            letters.append(path)
            inks.append(colour)
            shapes += strokes
    pens = [shape.pen for shape in shapes]
    lines = PolyCollection(
        [shape.points for shape in shapes],
        closed=False,
        edgecolors=[pen.colour for pen in pens],
        facecolors=[pen.fill for pen in pens],
        linewidths=[pen.width for pen in pens],
        linestyles=list(map(_dashes, pens)) or "-",
        capstyle="round",
        joinstyle="round",
        snap=False,
    )
    axes.add_collection(lines, autolim=False)
    written = PathCollection(letters, facecolors=inks, linewidths=0, snap=False)
    axes.add_collection(written, autolim=False)


def _plot(axes: Axes, panel: Panel) -> None:
    for points, pen, _ in panel.shades:
        axes.fill(*points.T, color=pen.fill, linewidth=0, zorder=0)
    for points, pen, _ in panel.curves:
        axes.plot(*points.T, c=pen.colour, lw=pen.width, ls=_dashes(pen), dash_capstyle="round")
    for points, pen, _ in panel.dots:
        axes.plot(*points.T, "o", color=pen.colour, markersize=pen.width, markeredgewidth=0)
    (x, y), (width, height) = (panel.x, panel.y), panel.box[1] - panel.box[0]
    axes.set_xticks(list(x.ticks), list(x.ticks.values()))
    axes.set_yticks(list(y.ticks), list(y.ticks.values()))
    axes.set(xlim=x[:2], ylim=y[:2], axisbelow=True)
    axes.set_xlabel(x.title.typeset, va="center")
    axes.set_ylabel(y.title.typeset, va="center")
    axes.xaxis.set_label_coords(0.5, -x.offset / height)
    axes.yaxis.set_label_coords(-y.offset / width, 0.5)
    axes.tick_params(length=TICK, pad=TICK, colors=FRAME.colour)
    axes.grid(color=GRID.colour, linewidth=GRID.width)
