"""The symbols of the joints, after ISO 3952. Each is built in space, so that any view is right."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from mechsolve.model.joints.joint import Joint
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.joints.symbol_placement import Housing, outline
from mechsolve.pictures.diagram.joints.symbol_table import Glyph, SymbolStyle, style_of
from mechsolve.pictures.diagram.scene.pieces import (
    ABOVE,
    BEHIND,
    BODY,
    HALF,
    OVERHANG,
    RADIUS,
    Ball,
    ConvexBody,
    Lozenge,
    Piece,
    Port,
    Wire,
)
from mechsolve.pictures.diagram.scene.poses import Poses
from mechsolve.pictures.drawing.constructions import circle, end_on, off_axis, sideways, unit
from mechsolve.pictures.drawing.sheet import WHITE, Array, Pen, colours, tint

Parts = Iterator[Piece | Port]
_SQUARE = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)], dtype=float)
_CUP, _FORK, _SLOT = RADIUS + 3.5, HALF + 4, RADIUS + 2


class Drafter:
    """What symbols and bars are both drawn with: the poses, and a pen for each solid."""

    def __init__(self, model: Model, poses: Poses, flat: bool) -> None:
        self.model, self.poses, self.flat = model, poses, flat
        self.colours = colours(model.solids)

    def pen(self, solid: str, fill: str = "none") -> Pen:
        return Pen(self.colours[solid], fill=fill)

    def tinted(self, solid: str) -> Pen:
        return self.pen(solid, tint(self.colours[solid]))

    def wire(self, solid: str, *points: Array, layer: float = 0.0) -> Wire:
        return Wire(solid, np.array(points), self.pen(solid), layer)

    def toward_body(self, solid: str, centre: Array) -> Array:
        """From `centre` to the middle of a solid's points; null if it has no other."""
        names = outline(self.model, solid)[0]
        if len(names) == 1:  # it reaches out along its slides
            names = [
                p for joint in self.model.joints if solid in joint.solids for p in joint.points
            ]
        points = [self.poses.points[point][0] for point in names]
        return np.asarray(np.mean([centre, *points], axis=0) - centre)


class JointSymbols(Drafter):
    """Draws each standard joint, as pieces and the ports where bars may meet them."""

    def housed(self, joint: Joint, housing: Housing) -> Parts:
        """The symbol of a joint that is a housing around a shaft."""
        centre, axis, outer, inner, (low, high), block = housing
        style, white = style_of(joint), self.pen(outer, WHITE)
        across = self.poses.triads[joint][0, 1:]
        if end_on(axis) and low == high:
            yield from self._seen_end_on(style, housing, across)
            return
        faces = [centre - HALF * axis, centre + HALF * axis]
        if style.is_square:
            if self.flat:
                across = np.array([sideways(axis), np.cross(axis, sideways(axis))])
            halves = np.array([HALF * axis, *(RADIUS * across)]) * (1.5 if block else 1)
            yield ConvexBody(outer, _box(centre, halves), white, -BODY if block else BODY)
        else:
            yield ConvexBody(outer, np.array([circle(at, axis, RADIUS) for at in faces]), white)
        yield self.wire(
            inner, centre + low * axis, centre + high * axis, layer=self._shaft_layer(style)
        )
        if not self.flat:  # the shaft comes out of the face that is seen
            out = axis * np.sign(axis[2])
            yield Wire(outer, centre + np.outer([HALF, OVERHANG], out), self.pen(inner), ABOVE)
        if style.shoulders:
            for at in centre + np.outer([-1, 1], axis) * (HALF + (4.5 if self.flat else 9)):
                # Seen from the side, a ring keeps its length as the shaft turns.
                stop = (
                    circle(at, axis, 5.5)
                    if self.flat
                    else at + np.outer([-5.5, 5.5], sideways(axis))
                )
                yield Wire(inner, stop, self.pen(inner))
        if style.threaded:
            turns = circle(centre, axis, RADIUS - 2, sweep=6 * np.pi)
            thread = turns + np.linspace(2 - HALF, HALF - 2, len(turns))[:, None] * axis
            yield Wire(outer, thread, self.pen(inner)._replace(width=1.1), RADIUS)
        yield Port(outer, centre, "housing", axis, radius=RADIUS)
        yield Port(inner, centre, "shaft", axis, (low, high))

    def _shaft_layer(self, style: SymbolStyle) -> float:
        """The layer of the shaft. A side view shows it through a plain round housing."""
        seen_through = self.flat and not (style.is_square or style.threaded)
        return ABOVE if seen_through else -HALF

    def _seen_end_on(self, style: SymbolStyle, housing: Housing, across: Array) -> Parts:
        """A housing whose axis points at the reader: a circle or a square."""
        centre, axis, outer, inner, *_ = housing
        if style.is_square:
            corners = centre + RADIUS * _SQUARE @ across
            yield Wire(outer, corners, self.pen(outer, WHITE), ABOVE)
            yield from (self.wire(inner, *corners[k : k + 3 : 2], layer=1) for k in (0, 1))
        else:
            yield Ball(outer, centre, RADIUS, self.pen(outer, WHITE))
        if style.slides_freely and not style.is_square:
            yield Ball(inner, centre, 1.2, self.pen(inner, self.colours[inner]), 1)
        if style.threaded:
            yield self.wire(inner, *circle(centre, axis, RADIUS / 2, sweep=1.5 * np.pi), layer=1)
        yield from (Port(solid, centre) for solid in (outer, inner))

    def centred(self, joint: Joint) -> Parts:
        """The symbol of a joint that can only be drawn at its centre."""
        draw = {
            Glyph.BALL_IN_CUP: self._spherical,
            Glyph.CROSS_IN_FORKS: self._universal,
            Glyph.PLANE_ON_PLANE: self._planar,
            Glyph.BALL_IN_GROOVE: self._sphere_cylinder,
            Glyph.LINE_ON_PLANE: self._line_contact,
            Glyph.POINT_ON_PLANE: self._point_contact,
            Glyph.WELD: self._fixed,
            Glyph.LOZENGE: self._fallback,
        }[style_of(joint).glyph]
        return draw(joint, self.poses.points[joint.centre][0], self.poses.triads[joint][0])

    def _ball(self, solid: str, centre: Array) -> Parts:
        yield Ball(solid, centre, RADIUS, self.pen(solid, WHITE))
        yield Port(solid, centre, "ball", radius=RADIUS)

    def _spherical(self, joint: Joint, centre: Array, _: Array) -> Parts:
        cup, ball = sorted(joint.solids, key=lambda solid: solid != self.model.ground)
        yield from self._ball(ball, centre)
        yield Port(cup, centre, "cup", radius=_CUP)

    def ball_with_finger(self, joint: Joint) -> Parts:
        """A ball in its cup, with a finger that runs in a slot of the cup."""
        centre, triad = self.poses.points[joint.centre][0], self.poses.triads[joint][0]
        yield from self._spherical(joint, centre, triad)
        cup, ball = sorted(joint.solids, key=lambda solid: solid != self.model.ground)
        # The finger is square to the bars, so that none hides it.
        bars = self.toward_body(ball, centre) - self.toward_body(cup, centre)
        way = max((sign * sideways(unit(bars)) for sign in (1, -1)), key=lambda side: side[1])
        yield self.wire(ball, centre + RADIUS * way, centre + (_CUP + 7) * way, layer=RADIUS)
        for side in np.outer([-3.2, 3.2], sideways(way)):
            yield self.wire(cup, *(centre + side + np.outer([_CUP - 0.5, _CUP + 4], way)))

    def _universal(self, joint: Joint, centre: Array, triad: Array) -> Parts:
        """Each solid has a fork, and an arm of the cross."""
        for solid, axis, sign in zip(joint.solids, triad, (-1, 1), strict=False):
            away = -self.toward_body(joint.other(solid), centre)
            usual = unit(off_axis(away, axis), sign * unit(triad[2]))
            back = unit(off_axis(self.toward_body(solid, centre), axis), usual)
            if solid == self.model.ground:
                back = usual
            yield self.wire(solid, *circle(centre, np.cross(axis, back), _FORK, axis, np.pi))
            yield Wire(solid, centre + _FORK * np.array([axis, -axis]), Pen(width=1.2))
            yield Port(solid, centre + _FORK * back, "back", back)

    def plate(self, solid: str, track: Array, along: Array, back: Array, spare: float) -> Parts:
        """A rectangle that covers a contact's `track`, with a margin of `spare`.

        `along` is one of its sides, and `back` its normal on the side of the solid.
        """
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

    def _plane_of(self, joint: Joint, triad: Array, drop: float, spare: float) -> Parts:
        """The plane of the first solid, `drop` below the joint's centre."""
        first = joint.solids[0]
        track = self.poses.relative_track(first, self.poses.points[joint.centre]) - drop * triad[0]
        return self.plate(first, track, unit(off_axis(triad[1], triad[0])), -triad[0], spare)

    def _facing(self, joint: Joint, centre: Array, triad: Array) -> Array:
        """The joint's basis, its normal turned toward the second solid if no radius sets it."""
        first, second = (self.toward_body(solid, centre) @ triad[0] for solid in joint.solids)
        free = not self.poses.contact_radius(joint)
        side_of_second = second if abs(second) > 1 else -first
        return -triad if free and side_of_second < -1 else triad

    def _planar(self, joint: Joint, centre: Array, triad: Array) -> Parts:
        if self.model.plane is not None and self.flat and end_on(triad[0]):
            return  # it only keeps the solid in the plane of the problem
        triad = self._facing(joint, centre, triad)
        yield from self._plane_of(joint, triad, 5, HALF + 8)
        yield from self.plate(joint.solids[1], centre[None], triad[1], triad[0], HALF + 2)

    def _sphere_cylinder(self, joint: Joint, centre: Array, triad: Array) -> Parts:
        """A ball in a half cylinder as long as its stroke."""
        first, second = joint.solids
        axis = triad[0]
        sides = [sideways(axis)] if self.flat else triad[1:]
        back = min((sign * side for side in sides for sign in (1, -1)), key=lambda side: side[1])
        stroke = (self.poses.relative_track(first, self.poses.points[joint.centre]) - centre) @ axis
        ends = centre + np.outer([stroke.min() - HALF, stroke.max() + HALF], axis)
        rims = [circle(at, axis, _CUP - 1, np.cross(back, axis), np.pi) for at in ends]
        yield ConvexBody(first, np.array(rims), self.pen(first, WHITE), -RADIUS)
        yield Port(first, ends.mean(axis=0) + (_CUP - 1) * back, "back", back)
        yield from self._ball(second, centre)

    def _line_contact(self, joint: Joint, centre: Array, triad: Array) -> Parts:
        """A cylinder, or a wedge if it has no radius, on a plane."""
        triad = self._facing(joint, centre, triad)
        second, radius = joint.solids[1], self.poses.contact_radius(joint)
        ends = [centre - HALF * triad[1], centre + HALF * triad[1]]
        yield from self._plane_of(joint, triad, radius, HALF + 8)
        if radius:
            rims = np.array([circle(at, triad[1], radius) for at in ends])
            yield ConvexBody(second, rims, self.tinted(second), BEHIND + 1)
            yield Port(second, centre)
        else:
            wedge = np.array([(0, 0), (HALF, RADIUS), (HALF, -RADIUS), (0, 0)]) @ triad[::2]
            yield ConvexBody(second, np.array([at + wedge for at in ends]), self.pen(second, WHITE))
            yield Port(second, centre + HALF * triad[0], "back", triad[0])

    def _point_contact(self, joint: Joint, centre: Array, triad: Array) -> Parts:
        """A sphere on a plane."""
        triad = self._facing(joint, centre, triad)
        second, radius = joint.solids[1], self.poses.contact_radius(joint)
        # A point is drawn as a small ball around it, so that the solid's bars stay straight.
        yield from self._plane_of(joint, triad, radius or RADIUS, max(HALF + 3, radius / 2))
        if radius:
            yield Ball(second, centre, radius, self.tinted(second), BEHIND + 1)
            yield Port(second, centre, radius=radius if radius < 2 * RADIUS else 0)
        else:
            yield from self._ball(second, centre)

    def _fixed(self, joint: Joint, centre: Array, _: Array) -> Parts:
        """A weld."""
        first = joint.solids[0]
        block = _box(centre, 3 * self.poses.bases[first][0])
        yield ConvexBody(first, block, self.pen(first, self.colours[first]), RADIUS)
        yield from (Port(solid, centre) for solid in joint.solids)

    def _fallback(self, joint: Joint, centre: Array, triad: Array) -> Parts:
        """A lozenge on the second solid, in a slot of the first for each slide of the joint."""
        first, second = joint.solids
        yield Lozenge(second, centre, RADIUS, self.pen(second, WHITE))
        yield Port(second, centre, "ball", radius=0.7 * RADIUS)
        track = self.poses.relative_track(first, self.poses.points[joint.centre]) - centre
        port = Port(first, centre, "ball", radius=0.7 * RADIUS)
        for letter in joint.kind.slides:
            along = triad["xyz".index(letter)]
            side = min(sideways(along), -sideways(along), key=lambda way: way[1])
            stroke = track @ along
            middle = centre + along * (stroke.min() + stroke.max()) / 2
            halves = np.array([along * (np.ptp(stroke) / 2 + OVERHANG), side * _SLOT])
            yield Wire(first, middle + _SQUARE @ halves, self.pen(first), -RADIUS)
            port = Port(first, middle + side * _SLOT, "back", side)
        yield port


def _box(centre: Array, halves: Array) -> Array:
    """The six faces of a box whose half edges are the rows of `halves`."""
    turns = (np.roll(halves, shift, axis=0) for shift in range(3))
    return np.array([centre + s * axes[0] + _SQUARE @ axes[1:] for axes in turns for s in (1, -1)])
