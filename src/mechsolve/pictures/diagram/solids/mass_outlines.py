"""The shapes that the file gives to masses, as faint outlines behind their solids."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.expr import Expr
from mechsolve.algebra.vectors import Vec
from mechsolve.model.geometry.directions import components
from mechsolve.model.mechanism import Mass, Model
from mechsolve.model.shapes import Rim
from mechsolve.pictures.diagram.scene.pieces import BEHIND, Ball, ConvexBody, Piece, Wire
from mechsolve.pictures.diagram.scene.poses import Poses
from mechsolve.pictures.drawing.constructions import circle, turned
from mechsolve.pictures.drawing.sheet import WHITE, Array, Pen, tint

# The corners of the faces of a box, a plate, a triangle and a rod, by their number.
_FACES = {
    8: [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]],
    4: [[0, 1, 3, 2]],
    3: [[0, 1, 2]],
    2: [[0, 1]],
}
_DEPTH = 3 * BEHIND  # under the axes too, which a hole would otherwise hide


class MassOutline(NamedTuple):
    """Closed lines on a shape's surface, in the first pose, in the axes and the unit of `poses`."""

    solid: str
    faces: Array
    is_hole: bool
    form: str = "convex"  # or `sphere`, or `sector`

    def pieces(self, scale: float, ink: str) -> Iterator[Piece]:
        faces, pen = self.faces * scale, Pen(ink, 0.8, WHITE if self.is_hole else tint(ink))
        layer = _DEPTH - BEHIND / 2 * self.is_hole
        if self.form == "sphere":
            low, high = faces[0].min(axis=0), faces[0].max(axis=0)
            yield Ball(self.solid, (low + high) / 2, (high - low).max() / 2, pen, layer)
        elif self.form == "sector":
            yield from (Wire(self.solid, face, pen, layer) for face in faces)
        else:
            yield ConvexBody(self.solid, faces, pen, layer)


def mass_outlines(model: Model, poses: Poses) -> list[MassOutline]:
    """For the moving solids. `poses` are in SI. A shape that lacks a size has none."""
    masses = [mass for mass in model.masses if mass.solid != model.ground]
    found = ([*_outlines(mass, model, poses)] for mass in masses)
    return [each for some in found for each in some if np.isfinite(each.faces).all()]


def _outlines(mass: Mass, model: Model, poses: Poses) -> Iterator[MassOutline]:
    def number(expr: Expr) -> float:
        value = model.parameters.value(expr)
        return np.nan if value is None else value

    def vector(vec: Vec) -> Array:
        parts = components(vec, model.frames[mass.solid])
        return np.asarray(list(map(number, parts)) @ poses.bases[mass.solid][0])

    def around(rim: Rim, radius: Expr) -> Array:
        centre, axis = at + vector(rim.centre), vector(rim.axis) if rim.axis else np.eye(3)[2]
        first, sweep = None, 2 * np.pi
        if rim.middle:
            first, sweep = (
                turned(vector(rim.middle), axis, -number(rim.angle) / 2),
                number(rim.angle),
            )
        # Drawn large, since the number of its points goes by its size on a sheet.
        return np.asarray(centre + circle(0 * at, axis, 100, first, sweep) * number(radius) / 100)

    if not (shape := mass.shape):
        return
    at, rims = poses.points[mass.point][0], tuple(dict.fromkeys(shape.rims))
    if shape.corners:
        corners = at + np.array(list(map(vector, shape.corners)))
        faces = corners[[[*face, face[0]] for face in _FACES[len(corners)]]]
        yield MassOutline(mass.solid, faces, mass.is_hole)
    elif rims[0].middle and np.isfinite(number(rims[0].angle)):
        arcs = [(around(rim, rim.radius), around(rim, rim.bore)) for rim in rims]
        faces = np.array([[*outer, *inner[::-1], outer[0]] for outer, inner in arcs])
        yield MassOutline(mass.solid, faces, mass.is_hole, "sector")
    elif not rims[0].middle:
        faces = np.array([around(rim, rim.radius) for rim in rims])
        yield MassOutline(mass.solid, faces, mass.is_hole, "convex" if rims[0].axis else "sphere")
        if rims[0].bore and not mass.is_hole:
            yield MassOutline(mass.solid, np.array([around(r, r.bore) for r in rims]), True)
