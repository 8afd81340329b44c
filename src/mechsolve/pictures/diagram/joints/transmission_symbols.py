"""The drawing of what ties two solids that other joints hold: gears, belts, links and the like."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from mechsolve.model.joints.joint import Connection
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.joints.transmissions.wheels import Belt, Gear, GenevaWheel
from mechsolve.pictures.diagram.joints.joint_symbols import JointSymbols, Parts
from mechsolve.pictures.diagram.joints.wheel_sizes import Wheel, tracks_of
from mechsolve.pictures.diagram.scene.pieces import (
    BEHIND,
    HALF,
    RADIUS,
    Ball,
    ConvexBody,
    Port,
    TieLine,
    Wire,
)
from mechsolve.pictures.drawing.constructions import circle, end_on, length, sideways, turned, unit
from mechsolve.pictures.drawing.sheet import CHAIN, GREY, INK, THIN, WHITE, Array, Pen, hatching
from mechsolve.tolerances import NEGLIGIBLE

_PIN = 3.5
_FACE = 0.22  # the width of bevel teeth, as a share of the distance to the apex


class TransmissionSymbols(JointSymbols):
    """Draws the transmissions that have a symbol, beside the standard joints."""

    def transmission(self, joint: Connection, wheels: list[Wheel], drawn: set[object]) -> Parts:
        """Its symbol. `drawn` gathers the wheels, since one may mesh with several others."""
        if isinstance(joint, Link):
            yield from self._link(joint)
            return
        if isinstance(joint, GenevaWheel):
            yield from self._geneva(wheels[0], wheels[1], round(self.poses.numbers[joint][0, 0]))
            return
        for wheel in wheels:
            if (mark := (wheel.solid, *np.round([*wheel.centre, wheel.radius]))) not in drawn:
                drawn.add(mark)
                yield from self.wheel(wheel, pitch=isinstance(joint, Gear))
        for solid, contacts, along, side in tracks_of(joint, wheels, self.poses):
            spare = max(2 * HALF, wheels[0].radius * (1 if self.flat else 0.4))
            yield from self.plate(solid, contacts, along, side, spare)
        if isinstance(joint, Belt):
            belt = _belt(wheels[0], wheels[1], crossed=bool(self.poses.numbers[joint][0, 0] < 0))
            yield Wire(joint.mounting.carrier, belt, Pen(GREY, 1.4))

    def wheel(self, wheel: Wheel, pitch: bool = False) -> Parts:
        """A disc or a ring. With `pitch`, a gear's pitch circle, as a chain line."""
        solid, centre, axis, radius, spoke, hollow, apex = wheel
        rim, grounded = circle(centre, axis, radius, spoke), solid == self.model.ground
        if apex is not None and not end_on(axis):  # a slice of its pitch cone
            rims = np.array([rim, rim + _FACE * (apex - rim)])
            yield ConvexBody(solid, rims, self.tinted(solid), BEHIND)
            if not grounded:
                yield Port(solid, centre, "hub")
                return
        if self.flat and not end_on(axis):
            yield from self._edge_on(wheel)
            return
        pen = self.pen(solid) if hollow else self.tinted(solid)
        yield Wire(solid, rim, pen._replace(width=1.3, dashes=CHAIN) if pitch else pen, BEHIND)
        if grounded:
            for at in rim[:-1]:
                out = unit(at - centre) * (1 if hollow else -1)
                yield Wire(solid, np.array([at, at + 7 * turned(out, axis, 0.6)]), Pen(INK, THIN))
        elif len(self.poses) == 1 and any(
            variable.bases and variable.bases[1] == solid
            for variable in map(self.model.variables.__getitem__, self.model.named)
        ):  # the arrow of its angle stands for a spoke
            yield Port(solid, centre, "hub")
        else:  # a spoke shows it turn
            spoke_line = np.array([centre, centre + radius * turned(spoke, axis, 1.0)])
            yield Wire(solid, spoke_line, self.pen(solid)._replace(width=1.0))
            yield Port(solid, centre, "hub")

    def _edge_on(self, wheel: Wheel) -> Parts:
        """A wheel seen from the side: a line, with a dash across each end that does not turn."""
        solid, centre, axis, radius, *_ = wheel
        yield Wire(solid, circle(centre, axis, radius), self.pen(solid))
        holders = [j.other(solid) for j in self.model.joints if solid in j.solids and j.kind.turns]
        grounded = solid == self.model.ground
        for out in (sideways(axis), -sideways(axis)):
            dash = centre + radius * out + np.outer([-5, 5], axis)
            yield Wire(solid if grounded or not holders else holders[0], dash, self.pen(solid))
            if grounded:
                yield from (Wire(solid, s, Pen(INK, THIN)) for s in hatching(dash[0], dash[1], out))
        if not grounded:
            yield Port(solid, centre, "hub")

    def cam(self, joint: Connection, curve: Array) -> Parts:
        """A cam's pitch curve, and its follower as a knife edge on it."""
        cam, follower = joint.solids
        is_closed = length(curve[0] - curve[-1]) < 1
        yield Wire(cam, curve, self.tinted(cam) if is_closed else self.pen(cam), BEHIND)
        tip = self.poses.points[joint.centre][0]
        near = int(np.linalg.norm(curve - tip, axis=1).argmin())
        along = unit(curve[min(near + 1, len(curve) - 1)] - curve[max(near - 1, 0)])
        body = self.poses.points[self.model.first_point(cam)][0]
        out = max(sideways(along), -sideways(along), key=lambda way: way @ (tip - body))
        edge = tip + np.array([(0, 0), (10, 4), (10, -4), (0, 0)]) @ [out, along]
        yield Wire(follower, edge, self.pen(follower, self.colours[follower]), RADIUS)
        yield Port(follower, tip)
        yield Port(cam, body, "hub")
        if not is_closed:
            yield self.wire(cam, body, curve[int(np.linalg.norm(curve - body, axis=1).argmin())])

    def _link(self, joint: Link) -> Parts:
        path = [(solid, self.poses.points[point][0]) for point, solid in joint.path]
        for (first, start), (second, end) in pairwise(path):
            yield TieLine((first, second), np.array([start, end]), Pen(GREY))
        for solid, end in path:
            yield Ball(solid, end, 0.7 * RADIUS, self.pen(solid, WHITE), RADIUS)
            yield Port(solid, end)

    def _geneva(self, driver: Wheel, wheel: Wheel, slots: int) -> Parts:
        """The driver's arm and pin, and the outline of the slotted wheel."""
        pin = driver.centre + driver.radius * driver.spoke
        yield self.wire(driver.solid, driver.centre, pin)
        yield Ball(driver.solid, pin, _PIN - 1, self.pen(driver.solid, self.colours[driver.solid]))
        apart = length(wheel.centre - driver.centre)
        bottom, step = apart - driver.radius, 2 * np.pi / slots
        lip = np.array([wheel.radius, _PIN + 3])
        # Between two slots, the hollow that the driver's locking disc fits in.
        lock = apart * np.array([np.cos(step / 2), np.sin(step / 2)])
        x, y = lip - lock
        start = np.arctan2(y, x)
        sweep = 2 * ((step / 2 + np.pi - start + np.pi) % (2 * np.pi) - np.pi)
        ways = start + np.linspace(0, sweep, 16)
        hollow = lock + np.hypot(x, y) * np.stack([np.cos(ways), np.sin(ways)], axis=1)
        slot = [
            (wheel.radius, -_PIN),
            (bottom - _PIN, -_PIN),
            (bottom - _PIN, _PIN),
            (wheel.radius, _PIN),
        ]
        spokes = [turned(wheel.spoke, wheel.axis, step * rank) for rank in range(slots)]
        edge = np.vstack([np.vstack([slot, hollow]) @ [s, np.cross(wheel.axis, s)] for s in spokes])
        pen = self.tinted(wheel.solid)._replace(width=1.4)
        yield Wire(wheel.solid, wheel.centre + np.vstack([edge, edge[:1]]), pen, BEHIND)
        yield from (Port(each.solid, each.centre, "hub") for each in (driver, wheel))


def _belt(first: Wheel, second: Wheel, crossed: bool) -> Array:
    """Two arcs joined by their common tangents, the inner ones if the belt is crossed.

    A tangent leaves the first pulley at an angle a from the line of centres, where cos a = (R1 −
    R2) / distance, with R2 negative if it is crossed.
    """
    axis, toward = first.axis, first.spoke
    near, far = first.radius + 2, (second.radius + 2) * (-1 if crossed else 1)
    apart = max(length(second.centre - first.centre), NEGLIGIBLE)
    leave = float(np.arccos(np.clip((near - far) / apart, -1, 1)))
    around = circle(first.centre, axis, near, turned(toward, axis, leave), 2 * (np.pi - leave))
    start = turned(toward, axis, -leave) * np.sign(far)
    sweep = 2 * (leave - np.pi) if crossed else 2 * leave
    return np.vstack([around, circle(second.centre, axis, abs(far), start, sweep), around[:1]])
