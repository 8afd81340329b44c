"""The pens of curves, and the legend that names them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mechsolve.pictures.drawing.sheet import INK, Label, Pen, Polyline, Sheet, TextLine

Key = tuple[Pen, TextLine]
_COLOURS = (
    "#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd",
    "#8c564b", "#e377c2", "#7f7f7f", "#bcbd22", "#17becf",
)  # fmt: skip
# From dark to light, as in the viridis scale: the order shows in grey too.
_GRADIENT = np.array([(68, 1, 84), (62, 74, 137), (38, 130, 142), (53, 183, 121), (176, 221, 47)])
_DASHES = ((), (4.0, 4.0), (0.1, 3.5), (8.0, 3.5, 0.1, 3.5))
_WIDTH, _SAMPLE, _ROW = 1.5, 20.0, 16.0


def curve_pen(rank: int, member: int = 0, members: int = 1) -> Pen:
    """In a family, colours tell the members apart and dashes a panel's columns."""
    if members == 1:
        turn, rank = divmod(rank, len(_COLOURS))
        return Pen(_COLOURS[rank], _WIDTH, dashes=_DASHES[turn % len(_DASHES)])
    stops = np.linspace(0, members - 1, len(_GRADIENT))
    colour = "".join(f"{round(float(np.interp(member, stops, part))):02x}" for part in _GRADIENT.T)
    return Pen("#" + colour, _WIDTH, dashes=_DASHES[rank % len(_DASHES)])


def legend(keys: Sequence[Key], rows: int) -> Sheet:
    """Samples and their names in columns of `rows`, on the right of the origin."""
    sheet, left = Sheet([], []), 0.0
    for first in range(0, len(keys), rows):
        y = 0.0
        for pen, text in keys[first : first + rows]:
            label = Label(text, np.zeros(2), INK, 10.0)
            y -= (height := max(_ROW, 2 * label.half[1] + 3)) / 2
            sample = [(0, 0), (_SAMPLE, 0)]
            if pen.fill != "none":
                sample = [(0, -4), (_SAMPLE, -4), (_SAMPLE, 4), (0, 4), (0, -4)]
            sheet.shapes.append(Polyline(np.add(sample, (left, y)), pen))
            sheet.labels.append(
                label._replace(at=np.array([left + _SAMPLE + 7 + label.half[0], y]))
            )
            y -= height / 2
        left = sheet.corners[1, 0] + 14
    level = Sheet([], [])
    level.add(sheet, [0, -sheet.corners[:, 1].mean()])
    return level
