"""What a diagram is made of. A piece is placed in the first pose, and its solid carries it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mechsolve.pictures.diagram.scene.poses import Poses
from mechsolve.pictures.drawing.constructions import hull
from mechsolve.pictures.drawing.sheet import Array, Pen, Shape, arc

# The size of a joint's symbol, in points.
RADIUS, HALF, OVERHANG = 7.0, 13.0, 27.0
# Layers, which decide between pieces at one depth.
BEHIND, BODY, ABOVE = -1e4, 0.1, 0.2


class Moment(NamedTuple):
    poses: Poses
    row: int
    flat: bool

    def placed(self, solid: str, points: Array) -> Array:
        return self.poses.carried(solid, points, self.row)

    def shape(self, points: Array, pen: Pen, layer: float) -> Shape:
        return Shape(points[:, :2], pen, layer + (0 if self.flat else float(points[:, 2].mean())))


@dataclass(frozen=True)
class Wire:
    solid: str
    points: Array
    pen: Pen
    layer: float = 0.0

    def shapes(self, moment: Moment) -> Iterator[Shape]:
        points = moment.placed(self.solid, self.points)
        # In space, each leg of a bent bar passes in front or behind on its own.
        whole = moment.flat or len(points) > 8 or self.pen.fill != "none"
        for part in [points] if whole else map(np.array, pairwise(points)):
            yield moment.shape(part, self.pen, self.layer)


@dataclass(frozen=True)
class Block:
    """A convex body: its outline, and those of its faces that look at the reader."""

    solid: str
    faces: Array
    pen: Pen
    layer: float = BODY

    def shapes(self, moment: Moment) -> Iterator[Shape]:
        faces = moment.placed(self.solid, self.faces)
        points = faces.reshape(-1, 3)
        whole = moment.shape(points, self.pen, self.layer)
        yield whole._replace(points=whole.points[hull(points)])
        for face in faces:
            if face[:, 2].mean() > points[:, 2].mean() + 0.3:
                yield Shape(face[:, :2], self.pen._replace(fill="none"), whole.depth)


@dataclass(frozen=True)
class Ball:
    """With `back`, the cup around a ball, which opens away from that point."""

    solid: str
    centre: Array
    radius: float
    pen: Pen
    layer: float = ABOVE
    back: Array | None = None

    def shapes(self, moment: Moment) -> Iterator[Shape]:
        centre = moment.placed(self.solid, self.centre)
        outline = arc(centre[:2], self.radius)
        if self.back is not None:
            x, y, _ = moment.placed(self.solid, self.back) - centre
            outline = arc(centre[:2], self.radius, np.arctan2(y, x) - 2.1, 4.2)
        yield moment.shape(centre[None], self.pen, self.layer)._replace(points=outline)


@dataclass(frozen=True)
class Span:
    """A line from one solid to another."""

    solids: tuple[str, str]
    ends: Array
    pen: Pen

    def shapes(self, moment: Moment) -> Iterator[Shape]:
        yield moment.shape(np.array(list(map(moment.placed, self.solids, self.ends))), self.pen, 0)


Piece = Wire | Block | Ball | Span


class Port(NamedTuple):
    """Where the bars of a solid meet a symbol, or a named point."""

    solid: str
    at: Array
    role: str = "point"  # or ball, cup, housing, shaft, back
    axis: Array | None = None  # of a housing or a shaft; the way out of a `back`
    ends: tuple[float, float] = (0.0, 0.0)  # of a shaft, along its axis
    radius: float = 0.0  # bars stop this short of it
