"""A flat drawing, measured in points: the one description behind a figure, a GIF and a page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from textwrap import shorten
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mechsolve.language.tree import Tree
from mechsolve.output.formulas.unicode_text import pretty
from mechsolve.pictures.drawing.lettering import escaped, lettered, math_label
from mechsolve.tolerances import NEGLIGIBLE

Array = NDArray[np.float64]
INK, GREY, WHITE = "#222222", "#777777", "#ffffff"
THICK, THIN = 1.9, 0.7
DASHED, CHAIN = (4.0, 3.0), (9.0, 2.5, 1.5, 2.5)
_COLOURS = (
    "#d62728", "#1f6fc4", "#1e9640", "#e07b00", "#8e44ad", "#00969e",
    "#d6409f", "#8c564b", "#7d8a00", "#283c8c", "#a3123a", "#4d7c6f",
    "#b8860b", "#5b8def", "#6b3fa0", "#ff6f59",
)  # fmt: skip
_MARGIN = 10.0


class Pen(NamedTuple):
    """How a line is stroked and filled. Its width and dashes are in points."""

    colour: str = INK
    width: float = THICK
    fill: str = "none"
    dashes: tuple[float, ...] = ()


class Polyline(NamedTuple):
    """A line; it is closed when it ends where it starts."""

    points: Array  # (count, 2)
    pen: Pen
    depth: float = 0.0  # the greatest is drawn last


class TextLine(NamedTuple):
    """One line of text, with its formulas in TeX and in Unicode."""

    typeset: str
    plain: str


class Label(NamedTuple):
    """A line of text at its place on a sheet."""

    words: TextLine
    at: Array  # its middle
    colour: str = INK
    size: float = 11.0
    turned: bool = False  # it reads upward

    @property
    def half(self) -> Array:
        """Half its width and half its height."""
        line = lettered(self.words.typeset)
        sizes = 1.04 * line.width, max(line.top - line.bottom, 1.0)
        return np.multiply(sizes[::-1] if self.turned else sizes, self.size / 2)


class Sheet(NamedTuple):
    """The lines and the labels of a drawing."""

    shapes: list[Polyline]
    labels: list[Label]

    def add(self, other: Sheet, shift: ArrayLike = 0.0) -> None:
        """Copy another sheet onto this one, moved by `shift`."""
        self.shapes.extend(s._replace(points=np.add(s.points, shift)) for s in other.shapes)
        self.labels.extend(each._replace(at=np.add(each.at, shift)) for each in other.labels)

    @property
    def corners(self) -> Array:
        """The lower left and the upper right corners of its bounding box."""
        ends = [[each.at - each.half, each.at + each.half] for each in self.labels]
        points = np.vstack([*(shape.points for shape in self.shapes), *ends])
        return np.array([points.min(axis=0), points.max(axis=0)])


def words(*parts: str | Tree) -> TextLine:
    """A line of text and formulas. Text stays as it is, whatever it holds; formulas are typeset."""
    return TextLine(
        "".join(escaped(part) if isinstance(part, str) else math_label(part) for part in parts),
        "".join(part if isinstance(part, str) else pretty(part) for part in parts),
    )


def shortened(text: str, most: int) -> str:
    """The text cut to `most` characters, between words if it has several."""
    return shorten(text, most, placeholder="…") if " " in text[:most] else text[:most]


def colours(solids: Iterable[str]) -> dict[str, str]:
    """A colour for each solid. The first is the ground, in black."""
    return {
        solid: _COLOURS[(rank - 1) % len(_COLOURS)] if rank else INK
        for rank, solid in enumerate(solids)
    }


def tint(colour: str) -> str:
    """The colour, nearly transparent, to fill with."""
    return colour + "1c"


def heading(angle: ArrayLike) -> Array:
    """The unit vector (cos θ, sin θ)."""
    return np.stack([np.cos(angle), np.sin(angle)], axis=-1)


def arc(centre: ArrayLike, radius: float, start: float = 0.0, sweep: float = 2 * np.pi) -> Array:
    """Points of an arc of a circle, anticlockwise from `start`, in radians."""
    count = 2 + int(abs(sweep) * min(3 + radius / 8, 14))
    return np.add(centre, radius * heading(start + np.linspace(0, sweep, count)))


def rounded(half: Array, radius: float) -> Array:
    """A box with rounded corners around the origin."""
    corners = (half - radius) * [(1, 1), (-1, 1), (-1, -1), (1, -1)]
    arcs = [arc(at, radius, rank * np.pi / 2, np.pi / 2) for rank, at in enumerate(corners)]
    return np.vstack([*arcs, arcs[0][:1]])


def arrow(line: ArrayLike, pen: Pen, depth: float = 0.0) -> list[Polyline]:
    """A line, and a head at its last point."""
    points = np.array(line, dtype=float)
    tip, step = points[-1].copy(), points[-1] - points[-2]
    angle, length = np.arctan2(step[1], step[0]), 5.5 + 2 * pen.width
    barbs = tip - length * heading([angle - 0.3, angle + 0.3])
    points[-1] -= heading(angle) * min(length / 2, np.hypot(*step))
    head = Pen(pen.colour, 0.4, pen.colour)
    return [Polyline(points, pen, depth), Polyline(np.array([tip, *barbs, tip]), head, depth)]


def hatching(start: Array, end: Array, side: Array) -> list[Array]:
    """The strokes that mark the ground, along a line; `side` is a unit vector."""
    length = max(float(np.linalg.norm(end - start)), NEGLIGIBLE)
    slant = 6 * side - 4 * (end - start) / length
    return [np.array([at, at + slant]) for at in np.linspace(start, end, 2 + int(length / 5.5))]


def framed(corners: Array) -> Array:
    """The corners of a bounding box, with a margin."""
    return np.asarray(corners + np.array([[-_MARGIN], [_MARGIN]]))


def titled(corners: Array, title: str) -> Sheet:
    """A sheet with only a title, above a bounding box."""
    at = np.array([corners[:, 0].mean(), corners[1, 1] + 20])
    return Sheet([], [Label(words(shortened(title, 70)), at, size=12)] if title.strip() else [])


def in_order(shapes: Sequence[Polyline]) -> list[Polyline]:
    """From back to front, for the painter's algorithm."""
    return sorted(shapes, key=lambda shape: shape.depth)
