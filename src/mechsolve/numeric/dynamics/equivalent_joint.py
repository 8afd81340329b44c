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
from mechsolve.tolerances import (
    HALF_DIGITS,
    NEGLIGIBLE,
)


class JointGeometry(NamedTuple):
    """A joint's type, and the geometry that has to stay fixed for it to be one."""

    name: str
    marks: list[Array]


def _projector(columns: Array) -> Array:
    """The projector on what the columns span."""
    others = null_space(columns.T)
    return np.asarray(np.eye(len(columns)) - others @ others.T)


def _skew(v: Array) -> Array:
    """The matrix of u ↦ v ∧ u."""
    return np.asarray(np.cross(np.eye(3), v))


def _centre(twists: Array, across: Array) -> Array | None:
    """A point whose velocity has nothing along what `across` projects on, in all these motions."""
    rows = np.concatenate([across @ _skew(twist[3:]) for twist in twists.T])
    wanted = -np.concatenate([across @ twist[:3] for twist in twists.T])
    point = np.linalg.lstsq(rows, wanted, rcond=NEGLIGIBLE)[0]
    return point if np.abs(rows @ point - wanted).max() < HALF_DIGITS else None


def _recognised(twists: Array, in_plane: bool) -> JointGeometry | None:
    """The standard joint whose twists these are: orthonormal columns (V at the origin, Ω)."""
    count, turns = twists.shape[1], rank_of(twists[3:])
    if count in (0, 6):
        return None if count else JointGeometry("encastrement", [])
    slides = _projector(twists[:3] @ null_space(twists[3:]))
    axes, across, whole = _projector(twists[3:]), np.eye(3) - slides, _projector(twists)
    centre = _centre(twists, across)
    along, square = (
        np.allclose(slides, axes, atol=HALF_DIGITS),
        np.allclose(across, axes, atol=HALF_DIGITS),
    )
    match count, turns:
        case 1, 0:
            return JointGeometry("glissière", [whole])
        case 1, 1:
            return JointGeometry("hélicoïdale" if centre is None else "pivot", [whole])
        case 2, 1 if along:
            return JointGeometry("pivot glissant", [whole])
        case 2, 1 if in_plane:
            return JointGeometry("ponctuelle", [slides])
        case 3, 1 if square:
            return JointGeometry("appui plan", [whole])
        case (2, 2) | (3, 3) if centre is not None:
            return JointGeometry("cardan" if count == 2 else "rotule", [centre])
        case 4, 3 if centre is not None:
            return JointGeometry("linéaire annulaire", [slides, across @ centre])
        case 4, 2 if centre is not None and np.allclose(axes @ across, across, atol=HALF_DIGITS):
            return JointGeometry("linéaire rectiligne", [slides])
        case 5, 3 if centre is not None:
            return JointGeometry("ponctuelle", [slides])
    return None


def _twists(
    analysis: MobilityAnalysis, pose: State, columns: list[int], solid: str, seen_from: str
) -> Array:
    """All the motions of one solid relative to the other, in the other's basis and at its point."""
    model, wrenches = analysis.model, analysis.wrenches
    matrix = wrenches.matrix(pose, None)[:, columns]
    if model.plane is not None:
        # The plane itself takes the force along its normal, and the moments square to it.
        along = _projector(analysis.vector(model.plane)[:, None])
        held = np.kron(np.diag([1, 0]), along) + np.kron(np.diag([0, 1]), np.eye(3) - along)
        matrix = np.hstack([matrix, np.kron(np.eye(len(wrenches.solids)), held)])
    motions = null_space(matrix.T)
    relative = np.zeros((6, motions.shape[1]))
    origin = model.first_point(seen_from)
    for each, sign in ((solid, 1), (seen_from, -1)):
        if each != model.ground:
            index = wrenches.solids.index(each)
            speed, spin = motions[6 * index : 6 * index + 3], motions[6 * index + 3 : 6 * index + 6]
            arm = (
                analysis.vector(model.points.chord(wrenches.points[index], origin), pose)
                / analysis.system.length
            )
            relative += sign * np.concatenate([speed - _skew(arm) @ spin, spin])
    turn = np.array([analysis.vector(unit(model.frames[seen_from], i), pose) for i in range(3)])
    return null_space(null_space((np.kron(np.eye(2), turn) @ relative).T).T)


def equivalent_joint(
    analysis: MobilityAnalysis, first: str, second: str, whole: bool = False
) -> tuple[str | None, int]:
    """The standard joint between two solids, if there is one, and the number of its freedoms.

    The relative twists are those reciprocal to the joints' wrenches. They have to be of the same
    joint at two poses. Unless `whole`, the way round by the ground only counts if there is no
    other.
    """
    model = analysis.model
    joints = model.tree.joints
    aside = [joint for joint in joints if model.ground not in joint.solids]
    if not whole and second in SpanningTree(first, aside).depth:
        joints = aside
    columns = [column for joint in joints for column in analysis.columns(joint)]
    poses = analysis.pose, regular_pose(analysis.system, analysis.pose)
    count = 0
    # A coupler turns about a point at each instant, but that point moves: it is no pivot.
    for pair in ((second, first), (first, second)):
        twists = [_twists(analysis, pose, columns, *pair) for pose in poses]
        count = twists[0].shape[1]
        now, later = (_recognised(each, model.plane is not None) for each in twists)
        if now and later and now.name == later.name:
            marks = zip(now.marks, later.marks, strict=True)
            if all(np.allclose(a, b, atol=HALF_DIGITS) for a, b in marks):
                return now.name, count
    return None, count
