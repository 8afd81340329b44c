"""The wheels of gears, belts and rolling contacts. A file seldom gives their size: it is found."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mechsolve.model.joints.joint import Connection
from mechsolve.model.joints.transmissions.wheels import WheelPair
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.scene.poses import Poses
from mechsolve.pictures.drawing.constructions import length, off_axis, sideways, turned, unit
from mechsolve.pictures.drawing.sheet import Array


class Wheel(NamedTuple):
    solid: str
    centre: Array
    axis: Array
    radius: float
    spoke: Array  # a unit vector across the axis
    hollow: bool = False  # a ring, whose teeth are inside


class Track(NamedTuple):
    """What a wheel rolls on, where that is no wheel: a rack, or the ground."""

    solid: str
    contacts: Array
    along: Array
    side: Array  # away from the wheel


def wheels_of(joint: Connection, model: Model, poses: Poses, nearby: Poses) -> list[Wheel]:
    if isinstance(joint, WheelPair):
        return _on_hinges(joint, poses)
    if joint.kind.english != "rolling":
        return []
    found = [w for s in joint.solids if (w := next(_rolling(joint, s, model, poses, nearby), None))]
    if len(found) == 2 and abs(found[0].axis @ found[1].axis) > 0.999:
        small, large = sorted(found, key=lambda wheel: wheel.radius)
        return [small, large._replace(hollow=bool(small.spoke @ large.spoke > 0))]
    return found


def _on_hinges(joint: WheelPair, poses: Poses) -> list[Wheel]:
    axis, (number, *angles) = poses.triads[joint][0, 0], poses.numbers[joint][0]
    first, second = (poses.points[mount.point][0] for mount in joint.mounting.wheels)
    shift = axis * ((second - first) @ axis) / 2
    centres = first + shift, second - shift
    toward = unit(centres[1] - centres[0], sideways(axis))
    apart = length(centres[1] - centres[0])
    spokes, hollow = [toward, -toward], [False, False]
    ratio, given = abs(number), poses.radii[joint][0]
    if joint.kind.english == "geneva":
        radii = apart * np.array([np.sin(np.pi / number), np.cos(np.pi / number)])
        spokes = [turned(spoke, axis, angle) for spoke, angle in zip(spokes, angles, strict=True)]
    elif joint.kind.english == "belt":
        radii = given if given.size else 0.3 * apart * np.array([ratio, 1]) / max(ratio, 1)
    else:
        if number > 0:
            hollow = [bool(ratio > 1), bool(ratio <= 1)]
        share = apart / (abs(ratio - np.sign(number)) or 1)
        radii = given if given.size and not apart else share * np.array([ratio, 1])
    return list(map(Wheel, joint.solids, centres, (axis, axis), radii, spokes, hollow))


def _rolling(
    joint: Connection, solid: str, model: Model, poses: Poses, nearby: Poses
) -> Iterator[Wheel]:
    """The circles of the solid that the contact stays on as the mechanism moves."""
    contacts = nearby.brought_back(solid, nearby.points[joint.centre])
    null = 1e-6 * max(np.abs(at).max() for at in nearby.points.values())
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
    if len(wheels) == 1:
        (wheel,) = wheels
        solid = joint.other(wheel.solid)
        contacts = poses.brought_back(solid, poses.points[joint.centre])
        yield Track(solid, contacts, np.cross(wheel.axis, wheel.spoke), wheel.spoke)
