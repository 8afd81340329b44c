"""A finished figure, in no format yet: a sheet, with the panels of its curves if it has any."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mechsolve.pictures.drawing.sheet import (
    INK,
    Array,
    Label,
    Pen,
    Polyline,
    Sheet,
    TextLine,
    framed,
    titled,
    words,
)

FRAME, GRID = Pen(INK, 0.8), Pen("#d4d4d4", 0.5)
TICK, TICK_SIZE = 3.5, 10.0  # the length of a tick and the gap after it; the size of its number


class Ruler(NamedTuple):
    """One axis of a panel."""

    low: float
    high: float
    ticks: dict[float, str]
    title: TextLine
    offset: float  # from the frame to the middle of the title


class Panel(NamedTuple):
    """A frame on a sheet. What it holds is in the units of its rulers, and is cut at its edges."""

    box: Array  # the lower left and the upper right corners
    x: Ruler
    y: Ruler
    curves: list[Polyline]  # NaN lifts the pen
    dots: list[Polyline]  # one at each point, as wide as the pen
    shades: list[Polyline]

    def placed(self, points: Array) -> Array:
        """Where values are on the sheet."""
        low, high = np.array([[self.x.low, self.y.low], [self.x.high, self.y.high]])
        return np.asarray(self.box[0] + (points - low) / (high - low) * np.ptp(self.box, axis=0))

    @property
    def frame(self) -> Sheet:
        """Its grid, its edges and all that is written along them."""
        (left, bottom), (right, top) = self.box
        edges = np.array([[left, right, right, left, left], [bottom, bottom, top, top, bottom]]).T
        sheet = Sheet([Polyline(edges, FRAME, 1)], [])
        for along, ruler in enumerate((self.x, self.y)):
            out = -np.eye(2)[1 - along]
            for value, text in ruler.ticks.items():
                foot = self.box[0].copy()
                foot[along] = self.placed(np.full(2, value))[along]
                across = foot - out * np.ptp(self.box, axis=0)
                sheet.shapes.append(Polyline(np.array([foot, across]), GRID, -1))
                sheet.shapes.append(Polyline(np.array([foot, foot + TICK * out]), FRAME))
                number = Label(words(text), foot, INK, TICK_SIZE)
                sheet.labels.append(number._replace(at=foot + out * (2 * TICK + number.half)))
            at = self.box.mean(axis=0) + out * (np.ptp(self.box, axis=0) / 2 + ruler.offset)
            sheet.labels.append(Label(ruler.title, at, INK, TICK_SIZE, turned=bool(along)))
        return Sheet(sheet.shapes, [label for label in sheet.labels if label.words.plain])


class Plate(NamedTuple):
    """What is saved to a file, or put in a report."""

    sheet: Sheet
    panels: Sequence[Panel] = ()

    @property
    def flattened(self) -> Sheet:
        """The sheet with the frames of the panels."""
        whole = Sheet([*self.sheet.shapes], [*self.sheet.labels])
        for panel in self.panels:
            whole.add(panel.frame)
        return whole

    @property
    def box(self) -> Array:
        """The lower left and the upper right corners of the paper."""
        return framed(self.flattened.corners)


def plate_of(sheet: Sheet, title: str = "", panels: Sequence[Panel] = ()) -> Plate:
    """A sheet under a title."""
    plate = Plate(sheet, panels)
    if title:
        sheet.add(titled(plate.flattened.corners, title))
    return plate
