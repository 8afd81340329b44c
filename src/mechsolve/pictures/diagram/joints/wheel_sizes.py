"""The wheels of gears, belts and rolling contacts. A file seldom gives their size: it is found."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mechsolve.model.joints.joint import Connection
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.joints.transmissions.wheels import Belt, Gear, GenevaWheel, WheelPair
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.scene.poses import Poses
from mechsolve.pictures.drawing.constructions import length, off_axis, sideways, turned, unit
from mechsolve.pictures.drawing.sheet import Array
from mechsolve.tolerances import HALF_DIGITS


class Wheel(NamedTuple):
    """A circle of a solid, in the first pose."""

    solid: str
    centre: Array
    axis: Array
    radius: float
    spoke: Array  # a unit vector across the axis
    hollow: bool = False  # a ring, whose teeth are inside
    apex: Array | None = None  # of its pitch cone, if it is a bevel gear


class Track(NamedTuple):
    """What a wheel rolls on, where that is no wheel: a rack, or the ground."""

    solid: str
    contacts: Array
    along: Array
    side: Array  # away from the wheel


def wheels_of(joint: Connection, model: Model, poses: Poses, nearby: Poses) -> list[Wheel]:
    """The wheels that show a transmission, if any. `nearby` are poses around the start."""
    if isinstance(joint, Gear | Belt | GenevaWheel):
        return _mounted_wheels(joint, poses)
    if not isinstance(joint, Rolling):
        return []
    found = [
        w
        for s in joint.solids
        if (w := next(_rolling_circles(joint, s, model, poses, nearby), None))
    ]
    if len(found) == 2 and abs(found[0].axis @ found[1].axis) > 0.999:
        small, large = sorted(found, key=lambda wheel: wheel.radius)
        return [small, large._replace(hollow=bool(small.spoke @ large.spoke > 0))]
    if len(found) == 2 and (apex := _meeting_point(*found)) is not None:
        return [wheel._replace(apex=apex) for wheel in found]
    return found


def _meeting_point(first: Wheel, second: Wheel) -> Array | None:
    """Where the axes of two wheels cross, if they do."""
    apart = second.centre - first.centre
    axes = np.array([first.axis, -second.axis]).T
    reaches = np.linalg.lstsq(axes, apart, rcond=None)[0]
    if length(axes @ reaches - apart) > 0.01 * length(apart):
        return None
    return np.asarray(first.centre + reaches[0] * first.axis)


def _mounted_wheels(joint: WheelPair, poses: Poses) -> list[Wheel]:
    """Two wheels on parallel axes, sized by their ratio k and their centre distance d.

    Pitch circles touch: R2 = d / |k − 1| and R1 = |k| R2, with k negative for outer gears. A Geneva
    drive with n slots has radii d sin(π/n) and d cos(π/n).
    """
    axis, (number, *angles) = poses.triads[joint][0, 0], poses.numbers[joint][0]
    first, second = (poses.points[mount.point][0] for mount in joint.mounting.wheels)
    shift = axis * ((second - first) @ axis) / 2
    centres = first + shift, second - shift
    toward = unit(centres[1] - centres[0], sideways(axis))
    apart = length(centres[1] - centres[0])
    spokes, hollow = [toward, -toward], [False, False]
    ratio, given = abs(number), poses.radii[joint][0]
    if isinstance(joint, GenevaWheel):
        radii = apart * np.array([np.sin(np.pi / number), np.cos(np.pi / number)])
        spokes = [turned(spoke, axis, angle) for spoke, angle in zip(spokes, angles, strict=True)]
    elif isinstance(joint, Belt):
        radii = given if given.size else 0.3 * apart * np.array([ratio, 1]) / max(ratio, 1)
    else:
        if number > 0:
            hollow = [bool(ratio > 1), bool(ratio <= 1)]
        share = apart / (abs(ratio - np.sign(number)) or 1)
        radii = given if given.size and not apart else share * np.array([ratio, 1])
    return list(map(Wheel, joint.solids, centres, (axis, axis), radii, spokes, hollow))


def _rolling_circles(
    joint: Rolling, solid: str, model: Model, poses: Poses, nearby: Poses
) -> Iterator[Wheel]:
    """The circles of the solid that the contact stays on as the mechanism moves."""
    contacts = nearby.relative_track(solid, nearby.points[joint.centre])
    null = HALF_DIGITS * max(np.abs(at).max() for at in nearby.points.values())
    if len(nearby) > 1 and np.ptp(contacts, axis=0).max() <= null:
        return
    held = [each for each in model.joints if solid in each.solids and each.kind.turns == 1]
    points = [*(each.points[each.solids.index(solid)] for each in held), *model.fixed[solid]]
    axes = [*(nearby.triads[each][0, 0] for each in held), *nearby.bases[solid][0]]
    if len(nearby) == 1:  # nothing moves: only a joint can tell the axis
        points, axes = points[: len(held)], axes[: len(held)]
    for axis in axes:
        for point in points:
            arms = contacts - nearby.points[point][0]
            radii = np.linalg.norm(off_axis(arms, axis), axis=1)
            if max(np.ptp(radii), np.ptp(arms @ axis)) <= null < radii[0]:
                now = axis @ nearby.bases[solid][0].T @ poses.bases[solid][0]
                contact = poses.points[joint.centre][0]
                spoke = off_axis(contact - poses.points[point][0], now)
                yield Wheel(solid, contact - spoke, now, length(spoke), unit(spoke))


def tracks_of(joint: Connection, wheels: list[Wheel], poses: Poses) -> Iterator[Track]:
    """The track of a rolling contact that has only one wheel."""
    if len(wheels) == 1:
        (wheel,) = wheels
        solid = joint.other(wheel.solid)
        contacts = poses.relative_track(solid, poses.points[joint.centre])
        yield Track(solid, contacts, np.cross(wheel.axis, wheel.spoke), wheel.spoke)
