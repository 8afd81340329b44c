"""What a diagram is made of. A piece is placed in the first pose, and its solid carries it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from mechsolve.pictures.diagram.scene.poses import Poses
from mechsolve.pictures.drawing.constructions import hull
from mechsolve.pictures.drawing.sheet import Array, Pen, Polyline, arc

# The size of a joint's symbol, in points.
RADIUS, HALF, OVERHANG = 7.0, 13.0, 27.0
# Layers, which decide between pieces at one depth.
BEHIND, BODY, ABOVE = -1e4, 0.1, 0.2


class Snapshot(NamedTuple):
    """One pose of a diagram, which puts pieces on the sheet."""

    poses: Poses
    row: int
    flat: bool

    def placed(self, solid: str, points: Array) -> Array:
        """Where the solid has taken what was at `points` in the first pose."""
        return self.poses.carried(solid, points, self.row)

    def shape(self, points: Array, pen: Pen, layer: float) -> Polyline:
        """A line in space, projected. In axonometry, its depth adds to its layer."""
        return Polyline(
            points[:, :2], pen, layer + (0 if self.flat else float(points[:, 2].mean()))
        )


@dataclass(frozen=True)
class Wire:
    """A line in space that is fixed in one solid."""

    solid: str
    points: Array
    pen: Pen
    layer: float = 0.0

    def shapes(self, snapshot: Snapshot) -> Iterator[Polyline]:
        points = snapshot.placed(self.solid, self.points)
        # In space, each leg of a bent bar passes in front or behind on its own.
        whole = snapshot.flat or len(points) > 8 or self.pen.fill != "none"
        for part in [points] if whole else map(np.array, pairwise(points)):
            yield snapshot.shape(part, self.pen, self.layer)


@dataclass(frozen=True)
class ConvexBody:
    """A convex body: its outline, and those of its faces that look at the reader."""

    solid: str
    faces: Array
    pen: Pen
    layer: float = BODY

    def shapes(self, snapshot: Snapshot) -> Iterator[Polyline]:
        faces = snapshot.placed(self.solid, self.faces)
        points = faces.reshape(-1, 3)
        whole = snapshot.shape(points, self.pen, self.layer)
        yield whole._replace(points=whole.points[hull(points)])
        for face in faces:
            if face[:, 2].mean() > points[:, 2].mean() + 0.3:
                yield Polyline(face[:, :2], self.pen._replace(fill="none"), whole.depth)


@dataclass(frozen=True)
class Ball:
    """A circle that faces the reader. With `back`, a cup that opens away from that point."""

    solid: str
    centre: Array
    radius: float
    pen: Pen
    layer: float = ABOVE
    back: Array | None = None

    def shapes(self, snapshot: Snapshot) -> Iterator[Polyline]:
        centre = snapshot.placed(self.solid, self.centre)
        outline = arc(centre[:2], self.radius)
        if self.back is not None:
            x, y, _ = snapshot.placed(self.solid, self.back) - centre
            outline = arc(centre[:2], self.radius, np.arctan2(y, x) - 2.1, 4.2)
        yield snapshot.shape(centre[None], self.pen, self.layer)._replace(points=outline)


@dataclass(frozen=True)
class Lozenge:
    """A square on its corner that always faces the reader."""

    solid: str
    centre: Array
    radius: float
    pen: Pen

    def shapes(self, snapshot: Snapshot) -> Iterator[Polyline]:
        centre = snapshot.placed(self.solid, self.centre)
        corners = np.array([(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0), (1, 0, 0)])
        yield snapshot.shape(centre + self.radius * corners, self.pen, RADIUS)


@dataclass(frozen=True)
class TieLine:
    """A line from one solid to another."""

    solids: tuple[str, str]
    ends: Array
    pen: Pen

    def shapes(self, snapshot: Snapshot) -> Iterator[Polyline]:
        yield snapshot.shape(
            np.array(list(map(snapshot.placed, self.solids, self.ends))), self.pen, 0
        )


Piece = Wire | ConvexBody | Ball | Lozenge | TieLine


class Port(NamedTuple):
    """Where the bars of a solid meet a symbol, or a named point."""

    solid: str
    at: Array
    # `back` is the rear of a fork or a plate, and `hub` the centre of a wheel.
    role: Literal["point", "ball", "cup", "housing", "shaft", "back", "hub"] = "point"
    axis: Array | None = None  # of a housing or a shaft; the way out of a `back`
    ends: tuple[float, float] = (0.0, 0.0)  # of a shaft, along its axis
    radius: float = 0.0  # bars stop this short of it
