"""The profile of a cam that is known by its law: the path of the follower's point on the cam."""

from __future__ import annotations

import numpy as np

from mechsolve.model.joints.joint import Connection
from mechsolve.model.joints.transmissions.cam import Cam
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.scene.poses import Poser
from mechsolve.pictures.drawing.sheet import Array
from mechsolve.tolerances import HALF_DIGITS

_STEPS = 181
_NUDGE = 0.01  # of an input's pace, to see how fast it moves the cam


def pitch_curves(model: Model, poser: Poser, first: Array) -> dict[Connection, Array]:
    """Each cam's pitch curve in the pose of the table `first`, in SI and in the ground's basis.

    It is traced over a turn of the cam, or a stroke if it slides, by the input that moves it most.
    """
    curves: dict[Connection, Array] = {}
    for cam in (joint for joint in model.joints if isinstance(joint, Cam)):
        spans = {name: _span(cam, poser, name) for name in poser.solver.inputs}
        if not any(spans.values()):
            continue
        name = min(filter(spans.__getitem__, spans), key=lambda n: spans[n] / poser.solver.pace(n))
        values = poser.solver.start[name] + spans[name] * np.linspace(0, 1, _STEPS)
        if not any(j.kind.turns and cam.solids[0] in j.solids for j in model.tree.joints):
            values -= spans[name] / 2
        table = np.vstack([first, poser.table({name: values})])
        poses = poser.poses(table[np.isfinite(table).all(axis=1)])
        if len(poses) > 2:
            curves[cam] = poses.relative_track(cam.solids[0], poses.points[cam.centre])[1:]
    return curves


def _span(cam: Cam, poser: Poser, name: str) -> float:
    """How far an input goes while the cam makes a turn; 0 if it does not move the cam."""
    pace, solid = poser.solver.pace(name), cam.solids[0]
    table = poser.table({name: poser.solver.start[name] + np.array([0, _NUDGE * pace])})
    if not np.isfinite(table).all():
        return 0.0
    poses = poser.poses(table)
    # The norm of the change of a basis is 2 √2 sin(θ/2).
    angle = 2 * np.arcsin(np.linalg.norm(np.diff(poses.bases[solid], axis=0)) / np.sqrt(8))
    if angle > HALF_DIGITS:
        return float(2 * np.pi * _NUDGE * pace / angle)
    return 2 * pace if np.ptp(poses.points[poses.origins[solid]], axis=0).any() else 0.0
