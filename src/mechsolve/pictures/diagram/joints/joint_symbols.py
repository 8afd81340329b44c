"""The symbols of the joints, after ISO 3952. Each is built in space, so that any view is right."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from mechsolve.model.joints.joint import Connection
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.joints.symbol_placement import Seat, outline
from mechsolve.pictures.diagram.scene.pieces import (
    ABOVE,
    BEHIND,
    BODY,
    HALF,
    OVERHANG,
    RADIUS,
    Ball,
    Block,
    Piece,
    Port,
    Wire,
)
from mechsolve.pictures.diagram.scene.poses import Poses
from mechsolve.pictures.drawing.constructions import circle, end_on, off_axis, sideways, unit
from mechsolve.pictures.drawing.sheet import WHITE, Array, Pen, colours, tint

Parts = Iterator[Piece | Port]
_SQUARE = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)], dtype=float)
_CUP, _FORK = RADIUS + 3.5, HALF + 4


class Drafter:
    def __init__(self, model: Model, poses: Poses, flat: bool) -> None:
        self.model, self.poses, self.flat = model, poses, flat
        self.colours = colours(model.solids)

    def pen(self, solid: str, fill: str = "none") -> Pen:
        return Pen(self.colours[solid], fill=fill)

    def tinted(self, solid: str) -> Pen:
        return self.pen(solid, tint(self.colours[solid]))

    def wire(self, solid: str, *points: Array, layer: float = 0.0) -> Wire:
        return Wire(solid, np.array(points), self.pen(solid), layer)

    def bulk(self, solid: str, centre: Array) -> Array:
        """Toward the rest of a solid; null if there is none."""
        names = outline(self.model, solid)[0]
        if len(names) == 1:  # it reaches out along its slides
            names = [
                p for joint in self.model.joints if solid in joint.solids for p in joint.points
            ]
        points = [self.poses.points[point][0] for point in names]
        return np.asarray(np.mean([centre, *points], axis=0) - centre)


class Symbols(Drafter):
    def sleeve(self, joint: Connection, seat: Seat) -> Parts:
        centre, axis, outer, inner, (low, high), block = seat
        kind, white = joint.kind.english, self.pen(outer, WHITE)
        across = self.poses.triads[joint][0, 1:]
        if end_on(axis) and low == high:
            yield from self._seen_end_on(kind, seat, across)
            return
        faces = [centre - HALF * axis, centre + HALF * axis]
        if kind == "prismatic":
            if self.flat:
                across = np.array([sideways(axis), np.cross(axis, sideways(axis))])
            halves = np.array([HALF * axis, *(RADIUS * across)]) * (1.5 if block else 1)
            yield Block(outer, _box(centre, halves), white, -BODY if block else BODY)
        else:
            yield Block(outer, np.array([circle(at, axis, RADIUS) for at in faces]), white)
        yield self.wire(inner, centre + low * axis, centre + high * axis, layer=self._shaft(kind))
        if not self.flat:  # the shaft comes out of the face that is seen
            out = axis * np.sign(axis[2])
            yield Wire(outer, centre + np.outer([HALF, OVERHANG], out), self.pen(inner), ABOVE)
        if kind == "revolute":
            for at in centre + np.outer([-1, 1], axis) * (HALF + (4.5 if self.flat else 9)):
                # Seen from the side, a ring keeps its length as the shaft turns.
                stop = (
                    circle(at, axis, 5.5)
                    if self.flat
                    else at + np.outer([-5.5, 5.5], sideways(axis))
                )
                yield Wire(inner, stop, self.pen(inner))
        if kind == "helical":
            turns = circle(centre, axis, RADIUS - 2, sweep=6 * np.pi)
            thread = turns + np.linspace(2 - HALF, HALF - 2, len(turns))[:, None] * axis
            yield Wire(outer, thread, self.pen(inner)._replace(width=1.1), RADIUS)
        yield Port(outer, centre, "housing", axis, radius=RADIUS)
        yield Port(inner, centre, "shaft", axis, (low, high))

    def _shaft(self, kind: str) -> float:
        """Its layer. A side view shows it through a round housing."""
        return ABOVE if self.flat and kind in ("revolute", "cylindrical") else -HALF

    def _seen_end_on(self, kind: str, seat: Seat, across: Array) -> Parts:
        centre, axis, outer, inner, *_ = seat
        if kind == "prismatic":
            corners = centre + RADIUS * _SQUARE @ across
            yield Wire(outer, corners, self.pen(outer, WHITE), ABOVE)
            yield from (self.wire(inner, *corners[k : k + 3 : 2], layer=1) for k in (0, 1))
        else:
            yield Ball(outer, centre, RADIUS, self.pen(outer, WHITE))
        if kind == "cylindrical":
            yield Ball(inner, centre, 1.2, self.pen(inner, self.colours[inner]), 1)
        if kind == "helical":
            yield self.wire(inner, *circle(centre, axis, RADIUS / 2, sweep=1.5 * np.pi), layer=1)
        yield from (Port(solid, centre) for solid in (outer, inner))

    def centred(self, joint: Connection) -> Parts:
        """Of a joint whose symbol can only be at its point."""
        draw = {
            "spherical": self._spherical,
            "universal": self._universal,
            "planar": self._planar,
            "sphere-cylinder": self._annular,
            "cylinder-plane": self._line_contact,
            "sphere-plane": self._point_contact,
            "fixed": self._fixed,
        }[joint.kind.english]
        return draw(joint, self.poses.points[joint.centre][0], self.poses.triads[joint][0])

    def _ball(self, solid: str, centre: Array) -> Parts:
        yield Ball(solid, centre, RADIUS, self.pen(solid, WHITE))
        yield Port(solid, centre, "ball", radius=RADIUS)

    def _spherical(self, joint: Connection, centre: Array, _: Array) -> Parts:
        cup, ball = sorted(joint.solids, key=lambda solid: solid != self.model.ground)
        yield from self._ball(ball, centre)
        yield Port(cup, centre, "cup", radius=_CUP)

    def _universal(self, joint: Connection, centre: Array, triad: Array) -> Parts:
        """Each solid has a fork, and an arm of the cross."""
        for solid, axis, sign in zip(joint.solids, triad, (-1, 1), strict=False):
            away = -self.bulk(joint.other(solid), centre)
            usual = unit(off_axis(away, axis), sign * unit(triad[2]))
            back = unit(off_axis(self.bulk(solid, centre), axis), usual)
            if solid == self.model.ground:
                back = usual
            yield self.wire(solid, *circle(centre, np.cross(axis, back), _FORK, axis, np.pi))
            yield Wire(solid, centre + _FORK * np.array([axis, -axis]), Pen(width=1.2))
            yield Port(solid, centre + _FORK * back, "back", back)

    def plate(self, solid: str, track: Array, along: Array, back: Array, spare: float) -> Parts:
        """A plane that is large enough for a contact which follows `track`."""
        if self.flat and not end_on(back):
            along = sideways(back)
        axes = np.array([along, np.cross(back, along)])
        spread = (track - track[0]) @ axes.T
        middle = track[0] + (spread.max(axis=0) + spread.min(axis=0)) / 2 @ axes
        half = np.ptp(spread, axis=0) / 2 + spare
        corners = middle + _SQUARE * half @ axes
        yield Wire(solid, corners, self.tinted(solid), BEHIND)
        if solid != self.model.ground:  # it is held as near as can be to the solid's first point
            held = self.poses.points[outline(self.model, solid)[0][0]][0] - middle
            middle = middle + np.clip(axes @ held, -half, half) @ axes
        yield Port(solid, middle, "back", back)

    def _plane_of(self, joint: Connection, triad: Array, drop: float, spare: float) -> Parts:
        """The first solid's, `drop` below the second's point."""
        first = joint.solids[0]
        track = self.poses.brought_back(first, self.poses.points[joint.centre]) - drop * triad[0]
        return self.plate(first, track, unit(off_axis(triad[1], triad[0])), -triad[0], spare)

    def _facing(self, joint: Connection, centre: Array, triad: Array) -> Array:
        """The triad, its normal turned toward the second solid when the file leaves it free."""
        first, second = (self.bulk(solid, centre) @ triad[0] for solid in joint.solids)
        free = not self.poses.radii[joint][0, 0]
        return -triad if free and (second if abs(second) > 1 else -first) < -1 else triad

    def _planar(self, joint: Connection, centre: Array, triad: Array) -> Parts:
        triad = self._facing(joint, centre, triad)
        yield from self._plane_of(joint, triad, 5, HALF + 8)
        yield from self.plate(joint.solids[1], centre[None], triad[1], triad[0], HALF + 2)

    def _annular(self, joint: Connection, centre: Array, triad: Array) -> Parts:
        first, second = joint.solids
        axis = triad[0]
        sides = [sideways(axis)] if self.flat else triad[1:]
        back = min((sign * side for side in sides for sign in (1, -1)), key=lambda side: side[1])
        stroke = (self.poses.brought_back(first, self.poses.points[joint.centre]) - centre) @ axis
        ends = centre + np.outer([stroke.min() - HALF, stroke.max() + HALF], axis)
        rims = [circle(at, axis, _CUP - 1, np.cross(back, axis), np.pi) for at in ends]
        yield Block(first, np.array(rims), self.pen(first, WHITE), -RADIUS)
        yield Port(first, ends.mean(axis=0) + (_CUP - 1) * back, "back", back)
        yield from self._ball(second, centre)

    def _line_contact(self, joint: Connection, centre: Array, triad: Array) -> Parts:
        triad = self._facing(joint, centre, triad)
        second, radius = joint.solids[1], float(self.poses.radii[joint][0, 0])
        ends = [centre - HALF * triad[1], centre + HALF * triad[1]]
        yield from self._plane_of(joint, triad, radius, HALF + 8)
        if radius:
            rims = np.array([circle(at, triad[1], radius) for at in ends])
            yield Block(second, rims, self.tinted(second), BEHIND + 1)
            yield Port(second, centre)
        else:
            wedge = np.array([(0, 0), (HALF, RADIUS), (HALF, -RADIUS), (0, 0)]) @ triad[::2]
            yield Block(second, np.array([at + wedge for at in ends]), self.pen(second, WHITE))
            yield Port(second, centre + HALF * triad[0], "back", triad[0])

    def _point_contact(self, joint: Connection, centre: Array, triad: Array) -> Parts:
        triad = self._facing(joint, centre, triad)
        second, radius = joint.solids[1], float(self.poses.radii[joint][0, 0])
        yield from self._plane_of(joint, triad, radius, max(HALF + 3, radius / 2))
        if radius:
            yield Ball(second, centre, radius, self.tinted(second), BEHIND + 1)
            yield Port(second, centre, radius=radius if radius < 2 * RADIUS else 0)
        else:
            yield from self._ball(second, centre + RADIUS * triad[0])

    def _fixed(self, joint: Connection, centre: Array, _: Array) -> Parts:
        """A weld."""
        first = joint.solids[0]
        block = _box(centre, 3 * self.poses.bases[first][0])
        yield Block(first, block, self.pen(first, self.colours[first]), RADIUS)
        yield from (Port(solid, centre) for solid in joint.solids)


def _box(centre: Array, halves: Array) -> Array:
    """Its six faces."""
    turns = (np.roll(halves, shift, axis=0) for shift in range(3))
    return np.array([centre + s * axes[0] + _SQUARE @ axes[1:] for axes in turns for s in (1, -1)])
