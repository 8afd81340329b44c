"""The standard joint, if any, that is equivalent to all that joins two solids.

The relative twists are those reciprocal to the joints' wrenches. A twist is a column (V, Ω).
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.vectors import unit
from mechsolve.model.joints.joint import Joint
from mechsolve.numeric.dynamics.mobility import MobilityAnalysis
from mechsolve.numeric.kinematics.assembly import regular_pose
from mechsolve.numeric.linear_algebra import null_space, rank_of
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import (
    HALF_DIGITS,
    NEGLIGIBLE,
    RANK,
)


class JointGeometry(NamedTuple):
    """A standard joint and where it is. Lengths are divided by the mechanism's size."""

    name: str
    marks: list[Array]  # what has to stay fixed in one solid for it to be that joint for good
    centre: Array
    free: Array  # as columns, the directions in which the centre can be moved
    axes: dict[int, Array]  # those of the joint's own x, y and z that matter
    lead: float = 0.0  # a screw's advance per radian

    @property
    def across(self) -> Array:
        """The projector that leaves out the directions in which the centre can be moved."""
        return np.asarray(np.eye(3) - self.free @ self.free.T)


def _projector(columns: Array) -> Array:
    """The projector on what the columns span."""
    others = null_space(columns.T)
    return np.asarray(np.eye(len(columns)) - others @ others.T)


def _skew(v: Array) -> Array:
    """The matrix of u ↦ v ∧ u."""
    return np.asarray(np.cross(np.eye(3), v))


def _direction(projector: Array) -> Array:
    """A unit vector of the line that it projects on, with its largest component positive."""
    column = projector[:, int(np.diag(projector).round(6).argmax())]
    return np.asarray(column / np.linalg.norm(column))


def _centre(twists: Array, across: Array) -> tuple[Array, Array] | None:
    """A point whose velocity has nothing along what `across` projects on, in all these motions.

    With it come the directions that lead to the other such points.
    """
    rows = np.concatenate([across @ _skew(twist[3:]) for twist in twists.T])
    wanted = -np.concatenate([across @ twist[:3] for twist in twists.T])
    rows[np.abs(rows) < NEGLIGIBLE] = 0.0
    point = np.linalg.lstsq(rows, wanted, rcond=RANK)[0]
    return (point, null_space(rows)) if np.abs(rows @ point - wanted).max() < HALF_DIGITS else None


def recognised(twists: Array, in_plane: bool) -> JointGeometry | None:
    """The standard joint whose twists at the origin are these orthonormal columns."""
    count, turns, eye = twists.shape[1], rank_of(twists[3:]), np.eye(3)
    if count in (0, 6):
        return None if count else JointGeometry("encastrement", [], np.zeros(3), eye, {})
    slides = _projector(twists[:3] @ null_space(twists[3:]))
    axes, across, whole = _projector(twists[3:]), eye - slides, _projector(twists)
    place = _centre(twists, across)
    if place is None:
        if count > 1:
            return None
        speed, spin = twists[:, 0].reshape(2, 3) / np.linalg.norm(twists[3:])
        centre, axis = np.cross(spin, speed), {0: _direction(axes)}
        return JointGeometry("hélicoïdale", [whole], centre, spin[:, None], axis, speed @ spin)

    def joint(name: str, marks: list[Array], *lines: Array, first: int = 0) -> JointGeometry:
        return JointGeometry(name, marks, *place, dict(enumerate(map(_direction, lines), first)))

    match count, turns:
        case 1, 0:
            return joint("glissière", [whole], slides)
        case 1, 1:
            return joint("pivot", [whole], axes)
        case 2, 1 if np.allclose(slides, axes, atol=HALF_DIGITS):
            return joint("pivot glissant", [whole], axes)
        case 2, 1 if in_plane:
            return joint("ponctuelle", [slides], across - axes)
        case 3, 1 if np.allclose(across, axes, atol=HALF_DIGITS):
            return joint("appui plan", [whole], axes)
        case 2, 2:
            return joint("cardan", [place[0]], eye - axes, first=2)
        case 3, 3:
            return joint("rotule", [place[0]])
        case 4, 3:
            return joint("linéaire annulaire", [slides, across @ place[0]], slides)
        case 4, 2 if np.allclose(axes @ across, across, atol=HALF_DIGITS):
            return joint("linéaire rectiligne", [slides], across, axes - across)
        case 5, 3:
            return joint("ponctuelle", [slides], across)
    return None


class AllowedMotions:
    """The motions of `second` relative to `first` that some joints allow, at a pose.

    `twists` and `geometry` are at the origin and in the ground's basis, as they are at `self.pose`.
    That is the pose asked for, unless it is singular and the joints make a standard one for good:
    three pivots that meet are still a ball where two of them line up.
    """

    def __init__(
        self, analysis: MobilityAnalysis, joints: Sequence[Joint], pair: tuple[str, str], at: State
    ) -> None:
        self._analysis, self.joints, (self.first, self.second) = analysis, joints, pair
        self.at = at
        self._columns = [column for joint in joints for column in analysis.columns(joint)]
        self._in_plane, ground = analysis.model.plane is not None, analysis.model.ground
        usual, here = self._twists(analysis.pose, ground), self._twists(at, ground)
        self.freedoms_here, self.usual_freedoms = here.shape[1], usual.shape[1]
        self.usual = recognised(usual, self._in_plane)
        self.pose, self.twists, self.geometry = at, here, recognised(here, self._in_plane)
        if self.freedoms_here != self.usual_freedoms and self.is_lasting:
            self.pose, self.twists, self.geometry = analysis.pose, usual, self.usual

    @property
    def name(self) -> str | None:
        return self.geometry.name if self.geometry else None

    @property
    def freedoms(self) -> int:
        return int(self.twists.shape[1])

    @property
    def is_instantaneous(self) -> bool:
        """Whether it is a standard joint at this pose, but not the same one after a motion."""
        return bool(self.geometry) and not (
            self.is_lasting and self.usual and self.usual.name == self.name
        )

    @cached_property
    def is_lasting(self) -> bool:
        """Whether two regular poses give the same standard joint, seen from one of the solids.

        A coupler turns about a point at each instant, but that point moves: it is no lasting pivot.
        """
        analysis = self._analysis
        poses = analysis.pose, regular_pose(analysis.system, analysis.pose)
        for solid in (self.first, self.second):
            now, later = (recognised(self._twists(each, solid), self._in_plane) for each in poses)
            if now and later and now.name == later.name:
                marks = zip(now.marks, later.marks, strict=True)
                if all(np.allclose(a, b, atol=HALF_DIGITS) for a, b in marks):
                    return True
        return False

    def _twists(self, pose: State, seen_from: str) -> Array:
        """An orthonormal basis of the motions, in the basis of a solid and at its first point."""
        analysis = self._analysis
        model, wrenches = analysis.model, analysis.wrenches
        matrix = wrenches.matrix(pose, None)[:, self._columns]
        if model.plane is not None:
            # The plane itself takes the force along its normal, and the moments square to it.
            along = _projector(analysis.vector(model.plane)[:, None])
            held = np.kron(np.diag([1, 0]), along) + np.kron(np.diag([0, 1]), np.eye(3) - along)
            matrix = np.hstack([matrix, np.kron(np.eye(len(wrenches.solids)), held)])
        motions = null_space(matrix.T)
        relative = np.zeros((6, motions.shape[1]))
        origin = model.first_point(seen_from)
        for each, sign in ((self.second, 1), (self.first, -1)):
            if each != model.ground:
                index = wrenches.solids.index(each)
                arm = analysis.vector(model.points.chord(wrenches.points[index], origin), pose)
                own = motions[6 * index : 6 * index + 6]
                relative += sign * moved(own, arm / analysis.system.length)
        turn = analysis.vectors([unit(model.frames[seen_from], i) for i in range(3)], pose)
        return null_space(null_space((np.kron(np.eye(2), turn) @ relative).T).T)


def moved(twists: Array, arm: Array) -> Array:
    """The same twists at the end of `arm`, by Varignon's formula: V(B) = V(A) + Ω ∧ AB."""
    return np.concatenate([twists[:3] - _skew(arm) @ twists[3:], twists[3:]])


def echelon(columns: Array) -> dict[int, Array]:
    """What the columns span, by its free components: each with the vector that it multiplies."""
    free: list[int] = []
    for index in range(len(columns)):
        if rank_of(columns[[*free, index]], HALF_DIGITS) > len(free):
            free.append(index)
    basis = columns @ np.linalg.inv(columns[free])
    return dict(zip(free, np.where(np.abs(basis) < NEGLIGIBLE, 0.0, basis).T, strict=True))
