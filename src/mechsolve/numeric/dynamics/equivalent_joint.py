"""The standard joint, if any, that is equivalent to all that joins two solids."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from mechsolve.algebra.vectors import unit
from mechsolve.model.geometry.topology import SpanningTree
from mechsolve.numeric.dynamics.mobility import MobilityAnalysis
from mechsolve.numeric.kinematics.assembly import regular_pose
from mechsolve.numeric.linear_algebra import null_space, rank_of
from mechsolve.numeric.state import Array, State


class JointGeometry(NamedTuple):
    """A joint's type, and the geometry that has to stay fixed for it to be one."""

    name: str
    marks: list[Array]


def _span(columns: Array) -> Array:
    """The projector on what the columns span."""
    others = null_space(columns.T)
    return np.asarray(np.eye(len(columns)) - others @ others.T)


def _skew(v: Array) -> Array:
    return np.asarray(np.cross(np.eye(3), v))


def _centre(twists: Array, across: Array) -> Array | None:
    """A point whose velocity has nothing along what `across` projects on, in all these motions."""
    rows = np.concatenate([across @ _skew(twist[3:]) for twist in twists.T])
    wanted = -np.concatenate([across @ twist[:3] for twist in twists.T])
    point = np.linalg.lstsq(rows, wanted, rcond=1e-9)[0]
    return point if np.abs(rows @ point - wanted).max() < 1e-6 else None


def _shape(twists: Array) -> JointGeometry | None:
    """Columns of a velocity at the origin over an angular velocity, orthonormal."""
    count, turns = twists.shape[1], rank_of(twists[3:])
    if count in (0, 6):
        return None if count else JointGeometry("encastrement", [])
    slides = _span(twists[:3] @ null_space(twists[3:]))
    axes, across, whole = _span(twists[3:]), np.eye(3) - slides, _span(twists)
    centre = _centre(twists, across)
    along, square = np.allclose(slides, axes, atol=1e-6), np.allclose(across, axes, atol=1e-6)
    match count, turns:
        case 1, 0:
            return JointGeometry("glissière", [whole])
        case 1, 1:
            return JointGeometry("hélicoïdale" if centre is None else "pivot", [whole])
        case 2, 1 if along:
            return JointGeometry("pivot glissant", [whole])
        case 3, 1 if square:
            return JointGeometry("appui plan", [whole])
        case (2, 2) | (3, 3) if centre is not None:
            return JointGeometry("cardan" if count == 2 else "rotule", [centre])
        case 4, 3 if centre is not None:
            return JointGeometry("linéaire annulaire", [slides, across @ centre])
        case 4, 2 if centre is not None and np.allclose(axes @ across, across, atol=1e-6):
            return JointGeometry("linéaire rectiligne", [slides])
        case 5, 3 if centre is not None:
            return JointGeometry("ponctuelle", [slides])
    return None


def _twists(
    ranks: MobilityAnalysis, pose: State, columns: list[int], solid: str, seen_from: str
) -> Array:
    """All the motions of one solid relative to the other, in the other's basis and at its point."""
    model, wrenches = ranks.model, ranks.wrenches
    motions = null_space(wrenches.matrix(pose, None)[:, columns].T)
    relative = np.zeros((6, motions.shape[1]))
    origin = model.first_point(seen_from)
    for each, sign in ((solid, 1), (seen_from, -1)):
        if each != model.ground:
            index = wrenches.solids.index(each)
            speed, spin = motions[6 * index : 6 * index + 3], motions[6 * index + 3 : 6 * index + 6]
            arm = (
                ranks.vector(model.points.chord(wrenches.points[index], origin), pose)
                / ranks.system.length
            )
            relative += sign * np.concatenate([speed - _skew(arm) @ spin, spin])
    turn = np.array([ranks.vector(unit(model.frames[seen_from], i), pose) for i in range(3)])
    return null_space(null_space((np.kron(np.eye(2), turn) @ relative).T).T)


def equivalent_joint(
    ranks: MobilityAnalysis, first: str, second: str, whole: bool = False
) -> tuple[str | None, int]:
    """Its name and its freedoms.

    Unless `whole`, the way round by the ground only counts if there is no other.
    """
    model = ranks.model
    joints = model.tree.joints
    aside = [joint for joint in joints if model.ground not in joint.solids]
    if not whole and second in SpanningTree(first, aside).depth:
        joints = aside
    columns = [column for joint in joints for column in ranks.columns(joint)]
    poses = ranks.pose, regular_pose(ranks.system, ranks.pose)
    count = 0
    # A coupler turns about a point at each instant, but that point moves: it is no pivot.
    for pair in ((second, first), (first, second)):
        twists = [_twists(ranks, pose, columns, *pair) for pose in poses]
        count = twists[0].shape[1]
        now, later = map(_shape, twists)
        if now and later and now.name == later.name:
            marks = zip(now.marks, later.marks, strict=True)
            if all(np.allclose(a, b, atol=1e-6) for a, b in marks):
                return now.name, count
    return None, count
