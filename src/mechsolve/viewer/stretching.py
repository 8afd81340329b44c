"""A diagram that keeps its layout while its dimensions change, as when a parameter is dragged."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mechsolve.model.joints.joint import Joint
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.joints.symbol_placement import point_in
from mechsolve.pictures.diagram.scene.pieces import OVERHANG
from mechsolve.pictures.diagram.scene.poses import Poses
from mechsolve.pictures.drawing.constructions import length, unit
from mechsolve.pictures.drawing.sheet import Array
from mechsolve.tolerances import HALF_DIGITS


class Pins(NamedTuple):
    """Places in one solid, in the first pose, and how far each moves in that solid."""

    places: Array
    shifts: Array

    def moved(self, points: Array) -> Array:
        """Each point goes with the nearest pin, so that bars stretch between their symbols."""
        flat = points.reshape(-1, 3)
        if len(flat) > 4 and np.ptp(flat, axis=0).max() < 2 * OVERHANG:
            flat = flat.mean(axis=0, keepdims=True)  # a symbol stays whole
        gaps = np.linalg.norm(flat[:, None] - self.places, axis=2)
        shifts = self.shifts[gaps.argmin(axis=1)]
        if len(flat) == 2 and gaps[1].min() > OVERHANG:  # an axis keeps its direction
            way = unit(flat[1] - flat[0])
            shifts[1] = shifts[0] + way * ((shifts[1] - shifts[0]) @ way)
        return np.asarray((points.reshape(-1, 3) + shifts).reshape(points.shape))


@dataclass(frozen=True)
class StretchedPoses(Poses):
    """Poses of a mechanism whose dimensions are no longer those of the first."""

    pins: dict[str, Pins]

    def carried(self, solid: str, points: Array, row: int | slice = slice(None)) -> Array:
        return super().carried(solid, self.pins[solid].moved(points), row)


def may_stretch(model: Model) -> bool:
    """Wheels, belts and cams take their shape from the dimensions, and have to be drawn again."""
    return all(isinstance(joint, Joint | Link) for joint in model.joints)


def pins_of(diagram: Diagram, start: Array) -> dict[str, Pins] | None:
    """The pins of each solid, from the table of the start pose with the new dimensions.

    There are none if a symbol itself has to change.
    """
    model, poses = diagram.model, diagram.posed(start)
    if not all(_keeps_symbol(j, poses) for j in model.joints if isinstance(j, Joint)):
        return None

    def shift(solid: str, track: Array) -> Array:
        return np.asarray(poses.relative_track(solid, track)[1] - track[0])

    tracks = {s: [poses.points[point] for point in points] for s, points in model.fixed.items()}
    for joint, (centre, axis, outer, inner, ends, _) in diagram.housings.items():
        # A housing and its shaft stay together, and go with the nearer of the joint's points.
        own = {solid: poses.points[point_in(joint, solid)] for solid in (outer, inner)}
        leader = min(own, key=lambda solid: length(own[solid][0] - centre))
        for solid, along in ((outer, 0.0), *((inner, each) for each in np.linspace(*ends, 5))):
            place = centre + along * axis
            after = poses.carried(leader, place + shift(leader, own[leader]), 1)
            tracks[solid].append(np.array([place, after]))
    return {
        solid: Pins(np.array(own)[:, 0], np.array([shift(solid, track) for track in own]))
        for solid, own in tracks.items()
    }


def _keeps_symbol(joint: Joint, poses: Poses) -> bool:
    """Whether its radius is the same in both poses, and its first axis too in one of its solids."""
    axes = poses.triads[joint][:, : min(len(joint.axes), 1)]
    turns = [axes @ poses.bases[solid].transpose(0, 2, 1) for solid in joint.solids]
    turned = min(np.ptp(each, axis=0).max(initial=0.0) for each in turns)
    return bool(turned + np.ptp(poses.radii[joint]) < HALF_DIGITS)
