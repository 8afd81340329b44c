"""From where a mechanism is seen: square to its plane if it has one, else in axonometry."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from mechsolve.model.joints.joint import Connection
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.program import Program
from mechsolve.pictures.diagram.joints.symbol_table import Glyph, style_of
from mechsolve.pictures.diagram.scene.poses import Poser, Poses
from mechsolve.pictures.drawing.constructions import length, off_axis, unit
from mechsolve.pictures.drawing.sheet import Array
from mechsolve.tolerances import HALF_DIGITS

_AZIMUTHS = (35, 55, 25, 65, 125, -35, 145, -55, 115, -25, 15, 75, 45)
_ELEVATIONS = (24, 33, 16)


class View(NamedTuple):
    """An orthographic projection. It is `flat` if it looks square at a plane or along an axis."""

    axes: Array  # right, up and toward the reader, in the ground's basis
    flat: bool


def chosen_view(model: Model, poser: Poser, shown: Poses, nearby: Poses, asked: str) -> View:
    """The view to draw in. `asked` is `auto`, `3d`, or the ground's axis to look along."""
    up = _against_gravity(model, poser)
    if asked in ("x", "y", "z"):
        return _facing(np.eye(3)["xyz".index(asked)], up)
    if asked == "auto":
        for normal in _normals(model, nearby):
            if _is_plane(model, nearby, normal) and _is_plane(model, shown, normal):
                return _facing(normal, up)
    return _axonometric(model, shown, up)


def looks_plane(model: Model, poses: Poses) -> bool:
    """Whether these poses alone leave a chance that the mechanism is plane."""
    return any(_is_plane(model, poses, normal) for normal in _normals(model, poses))


def _against_gravity(model: Model, poser: Poser) -> Array | None:
    """The upward unit vector, if the file gives a gravity that has a value."""
    if model.gravity is None:
        return None
    program = Program(poser.solver.nodes([model.gravity]))
    if not program.can_run(poser.state):
        return None
    gravity = np.array(program(poser.state), dtype=float)
    return -unit(gravity) if length(gravity) else None


def _axes(joint: Connection, poses: Poses) -> Array:
    """The directions that a joint's symbol shows, as (poses, axes, 3)."""
    return poses.triads[joint][:, : len(joint.axes)]


def _normals(model: Model, poses: Poses) -> list[Array]:
    """The directions that may be normal to the mechanism's plane, the likeliest first."""
    axes = [(joint, axis) for joint in model.joints for axis in _axes(joint, poses)[0]]
    turning = [axis for joint, axis in axes if joint.kind.turns == 1]
    cloud = np.vstack(list(poses.points.values()))
    thinnest = np.linalg.eigh(cloud.T @ cloud)[1][:, 0]
    return [*turning, *np.eye(3)[[2, 0, 1]], thinnest]


def _is_plane(model: Model, poses: Poses, normal: Array) -> bool:
    """Whether all moves square to `normal`, and nothing is lost by looking along it."""
    points = np.array(list(poses.points.values()))
    null = HALF_DIGITS * np.abs(points).max()
    if np.ptp(points @ normal, axis=1).max() > null:
        return False
    for joint in model.joints:
        cosines = np.abs(_axes(joint, poses) @ normal)
        facing = (cosines > 1 - HALF_DIGITS).all(axis=0)
        if not (facing | (cosines < HALF_DIGITS).all(axis=0)).all():
            return False
        if style_of(joint).needs_side_view and facing.any():
            return False
        if (
            style_of(joint).glyph is Glyph.POINT_ON_PLANE
            and np.ravel(facing)[:1].any()
            and not model.plane
        ):
            return False  # its ball would hide its plane
    gaps = points[:, None, 0] - points[:, 0]
    behind = np.linalg.norm(off_axis(gaps, normal), axis=2) <= null
    return not (behind & (np.linalg.norm(gaps, axis=2) > null)).any()


def _facing(normal: Array, up: Array | None) -> View:
    """The view along `normal`, with `up` as near to the top of the sheet as can be."""
    if up is None or length(off_axis(up, normal)) < 0.1:
        up = np.eye(3)[1 if abs(normal[2]) > 0.9 else 2]
    up = unit(off_axis(up, normal))
    right = np.cross(up, normal)
    right *= np.sign(right[np.abs(right).argmax()])
    return View(np.array([right, up, np.cross(right, up)]), True)


def _axonometric(model: Model, poses: Poses, up: Array | None) -> View:
    """Among the usual views, the one that foreshortens and hides the least."""
    axes = [axis for joint in model.joints for axis in _axes(joint, poses)[0]]
    points = poses.points
    if up is not None:
        index, sign = int(np.abs(up).argmax()), np.sign(up[np.abs(up).argmax()])
    else:
        upright = axes and abs(axes[0][1]) > 0.99 and model.joints[0].kind.turns == 1
        # The first pivot of a robot is upright, but not one of several legs.
        upright = upright and sum(model.ground in joint.solids for joint in model.joints) < 3
        index, sign = 1 if upright else 2, 1.0
    top, front = np.eye(3)[index] * sign, np.eye(3)[(index + 1) % 3]
    ends = [(points[e.start][0], points[e.end][0]) for e in model.points.edges]
    bars = [unit(end - start) for start, end in ends]
    marks = np.vstack([np.zeros(3), *(np.linspace(*pair, 5) for pair in ends)])
    shafts = np.array([np.zeros(3), *axes])
    turning = [poses.triads[j][0, 0] for j in model.tree.joints if j.kind.is_bearing]
    pivots = np.reshape(turning if len(poses) == 1 else [], (-1, 3))
    lines = np.unique(np.round([*np.eye(3), *axes, *bars], 6), axis=0)
    views = []
    costs: list[float] = []
    apart = np.abs(lines @ lines.T) < 0.95
    for azimuth in np.radians(_AZIMUTHS):
        for elevation in np.radians(_ELEVATIONS):
            level = front * np.cos(azimuth) + np.cross(top, front) * np.sin(azimuth)
            toward = level * np.cos(elevation) + top * np.sin(elevation)
            right = np.cross(top, level)
            views.append(np.array([right, np.cross(toward, right), toward]))
            seen = np.array(list(map(unit, off_axis(lines, toward))))
            merged = ((seen @ seen.T)[apart] ** 60).sum() / max(len(lines), 4)
            short = 2 * ((lines @ toward) ** 12).sum() + 3 * ((shafts @ toward) ** 4).max()
            unusual = 0.014 * len(costs) + 0.6 * (azimuth > np.pi / 2)  # seen from behind
            # An angle is lost when its plane is seen edge on.
            short += 14 * (1 - np.abs(pivots @ toward)).sum() / max(len(pivots), 3)
            costs.append(short + 4 * merged + unusual)
    hidden = _hidden(marks, np.array(views)[:, 2])
    return View(views[int(np.argmin(costs + 10 * hidden))], False)


def _hidden(marks: Array, towards: Array) -> Array:
    """In each view, how much places that are well apart come together, as legs behind others."""
    first, second = np.triu_indices(len(marks))
    gaps = marks[first] - marks[second]
    real = np.linalg.norm(gaps, axis=1)
    far, near = real > 0.25 * real.max(), (0.07 * real.max() or 1.0) ** 2
    squares = (real[far] ** 2 - (towards @ gaps[far].T) ** 2) / near
    # Most pairs are too far apart in a view to count, and the exponential is slow.
    close = np.exp(-squares, where=squares < 30, out=np.zeros_like(squares))
    return np.asarray(2 * close.sum(axis=1) / len(marks))
