"""A sheet as matplotlib's paths, and as a PNG file from those alone.

A diagram needs no axes, which are a third of the time that matplotlib takes to import.
"""

from __future__ import annotations

import io
from functools import cache
from typing import Any

import numpy as np
from fontTools.pens.basePen import BasePen
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image

from mechsolve.pictures.drawing.lettering import STROKE, lettered
from mechsolve.pictures.drawing.sheet import Array, Label, Pen, Polyline, Sheet, in_order
from mechsolve.pictures.drawing.typeface import EM, Letter, trace_letter

DPI = 150


class _PathPen(BasePen):  # type: ignore[misc]
    """Gathers the steps of an outline, each a code of matplotlib and a point."""

    def __init__(self) -> None:
        super().__init__()
        self.steps: list[tuple[Any, Any]] = []

    def _moveTo(self, point: Any) -> None:
        self.steps.append((Path.MOVETO, point))

    def _lineTo(self, point: Any) -> None:
        self.steps.append((Path.LINETO, point))

    def _qCurveToOne(self, *points: Any) -> None:
        self.steps += [(Path.CURVE3, point) for point in points]

    def _closePath(self) -> None:
        self.steps.append((Path.CLOSEPOLY, (0, 0)))


@cache
def _outline(glyph: Letter) -> tuple[Array, list[Any]]:
    trace_letter(glyph, pen := _PathPen())
    return np.reshape([at for _, at in pen.steps], (-1, 2)) / EM, [code for code, _ in pen.steps]


def outlined(label: Label) -> tuple[Path, list[Polyline]]:
    """The letters of a label and its strokes, on the sheet."""
    line = lettered(label.words.typeset)
    axes = label.size * np.array([(0, 1), (-1, 0)] if label.turned else [(1, 0), (0, 1)])

    def placed(points: Any) -> Array:
        return np.asarray(np.subtract(points, line.middle) @ axes + label.at)

    points = [_outline(each.glyph)[0] * each[3:] + each[1:3] for each in line.letters]
    codes = [code for each in line.letters for code in _outline(each.glyph)[1]]
    pen = Pen(label.colour, STROKE * label.size)
    letters = Path(placed(np.vstack([np.empty((0, 2)), *points])), codes or None)
    return letters, [Polyline(placed(stroke), pen) for stroke in line.strokes]


def has_outlines(label: Label) -> bool:
    """Whether the typeface has all its letters."""
    return all(each.glyph.name for each in lettered(label.words.typeset).letters)


def png_of(sheet: Sheet, box: Array) -> bytes:
    """The file of the part `box` of a sheet whose labels all have outlines."""
    width, height = (int(each) for each in (box[1] - box[0]) * DPI / 72)
    renderer: Any = RendererAgg(width, height, DPI)  # type: ignore[no-untyped-call]
    placing = Affine2D().translate(*-box[0]).scale(DPI / 72)
    paths = [(Path(shape.points), shape.pen) for shape in in_order(sheet.shapes)]
    for label in sheet.labels:
        letters, strokes = outlined(label)
        paths += [(Path(each.points), each.pen) for each in strokes]
        paths.append((letters, Pen(label.colour, 0.0, label.colour)))
    for path, pen in paths:
        style = renderer.new_gc()
        style.set_foreground(to_rgba(pen.colour), isRGBA=True)
        style.set_linewidth(pen.width)
        style.set_dashes(0, list(pen.dashes) or None)
        style.set_capstyle("round")
        style.set_joinstyle("round")
        style.set_snap(False)
        renderer.draw_path(style, path, placing, None if pen.fill == "none" else to_rgba(pen.fill))
    ink, out = Image.fromarray(np.asarray(renderer.buffer_rgba())), io.BytesIO()
    Image.alpha_composite(Image.new("RGBA", ink.size, "white"), ink).save(
        out, "png", dpi=(DPI, DPI)
    )
    return out.getvalue()
