"""Where each symbol sits. One with an axis slides along it until it hides nothing."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.frames import UnrelatedError
from mechsolve.model.geometry.point_graph import Edge
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.base import Transmission
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.joints.symbol_table import style_of
from mechsolve.pictures.diagram.joints.wheel_sizes import Wheel
from mechsolve.pictures.diagram.scene.pieces import HALF, OVERHANG, RADIUS
from mechsolve.pictures.diagram.scene.poses import Poses
from mechsolve.pictures.drawing.constructions import UP, circle, distances, end_on, length, off_axis
from mechsolve.pictures.drawing.sheet import Array
from mechsolve.tolerances import HALF_DIGITS

_log = logging.getLogger(__name__)
_SHIFTS = 6.0 * np.array(sorted(range(-70, 71), key=abs))


class Housing(NamedTuple):
    """A housing, which is part of `outer`, around a shaft, which is part of `inner`."""

    centre: Array
    axis: Array
    outer: str
    inner: str
    ends: tuple[float, float]  # of the shaft, from the centre
    block: bool = False  # wide enough to bear a pivot


class _Obstacle(NamedTuple):
    """A segment thickened by `radius`, which a housing pays `weight` for overlapping."""

    start: Array  # in each pose
    end: Array
    radius: float
    weight: float = 1.0
    bar_of: str | None = None


def point_in(joint: Connection, solid: str) -> str:
    """The joint's point that is fixed in that solid."""
    return joint.points[0] if solid == joint.solids[0] else joint.centre


def _holds_points(joint: Connection) -> bool:
    """Whether it has a point fixed in each of its solids, which a rolling contact has not."""
    return bool(joint.points) and (not isinstance(joint, Transmission) or joint.holds_points)


def outline(model: Model, solid: str) -> tuple[list[str], list[tuple[str, str]]]:
    """The points that give a solid its shape, and the definitions that join them."""
    joints = [joint for joint in model.joints if _holds_points(joint)]
    taken = {point for joint in model.joints for point in joint.points}
    points = [point_in(joint, solid) for joint in joints if solid in joint.solids]
    # A point on an axis is left to the solid that goes on from it.
    taken |= {
        edge.start
        for edge in model.points.edges
        if (next_owner := model.owner.get(edge.end, solid)) != solid
        and edge.start in model.fixed[next_owner]
    }
    points += [p for p, owner in model.owner.items() if owner == solid and p not in taken]
    fixed = model.fixed[solid]
    bars: list[tuple[str, str]] = []

    def cost(edge: Edge) -> float | None:
        return edge.cost if edge.start in fixed and edge.end in fixed else None

    reached = points[:1]
    for point in points:
        try:
            bars += [(leg.start, leg.end) for leg in model.points.path(reached, point, cost)]
        except UnrelatedError:
            _log.debug("no definition leads to %s within solid %s: a bar will", point, solid)
        reached = list(dict.fromkeys([*reached, point, *(end for _, end in bars)]))
    return reached, bars


def is_carriage(model: Model, solid: str) -> bool:
    """Whether a solid is only a block on a slide, with no other joint and no other point."""
    joints = [joint for joint in model.joints if solid in joint.solids]
    is_alone = solid != model.ground and len(joints) == 1 and style_of(joints[0]).is_square
    return is_alone and model.ground in joints[0].solids and len(outline(model, solid)[0]) == 1


class HousingPlacer:
    """Places the housings one after the other, each where it least hides the rest in all poses."""

    def __init__(self, model: Model, poses: Poses, wheels: list[Wheel]) -> None:
        self._model, self._poses, self._wheels = model, poses, wheels
        self._rows = np.unique(np.linspace(0, len(poses) - 1, 13).astype(int))
        self._outlines = {solid: outline(model, solid) for solid in model.solids}
        self._obstacles = [*self._fixtures(), *self._rims()]
        self.housings: dict[Joint, Housing] = {}
        housed = [j for j in model.joints if isinstance(j, Joint) and style_of(j).has_housing]
        depth = model.tree.depth
        # Inner joints first: those nearer the ground then go around them, as gimbals do.
        for joint in sorted(
            housed,
            key=lambda j: (
                not self._is_end_on(j),
                bool(j.kind.slides),
                -sum(map(depth.__getitem__, j.solids)),
            ),
        ):
            housing = self.housings[joint] = self._place(joint)
            reach = 0 if end_on(housing.axis) else OVERHANG - 6
            self._add_obstacle(
                housing.outer,
                housing.centre - reach * housing.axis,
                housing.centre + reach * housing.axis,
            )

    def _is_end_on(self, joint: Connection) -> bool:
        return all(map(end_on, self._poses.triads[joint][self._rows, 0]))

    def _add_obstacle(self, solid: str, start: Array, end: Array) -> None:
        carried = self._poses.carried
        self._obstacles.append(_Obstacle(carried(solid, start), carried(solid, end), RADIUS + 3))

    def _fixtures(self) -> Iterator[_Obstacle]:
        """What cannot be moved out of the way: the other symbols, and the solids' bars."""
        model, points = self._model, self._poses.points
        for joint in model.joints:
            if isinstance(joint, Link):
                yield from (_Obstacle(points[p], points[p], RADIUS) for p in joint.points)
            elif joint.points and not style_of(joint).has_housing:
                radius = self._poses.contact_radius(joint)
                yield _Obstacle(points[joint.centre], points[joint.centre], radius + HALF)
        for solid, (_, bars) in self._outlines.items():
            if solid != model.ground:
                yield from (_Obstacle(points[a], points[b], 2, 0.25, solid) for a, b in bars)

    def _rims(self) -> Iterator[_Obstacle]:
        for wheel in self._wheels:
            centre = self._poses.carried(wheel.solid, wheel.centre)
            yield _Obstacle(centre, centre, wheel.radius if end_on(wheel.axis) else RADIUS + 4)
            for at in circle(wheel.centre, wheel.axis, wheel.radius)[::8]:
                yield _Obstacle(centre, self._poses.carried(wheel.solid, at), 3, 0.03)

    def _shaft_likeness(self, joint: Joint, solid: str) -> float:
        """How much the solid looks like a shaft along the joint's axis."""
        poses, model = self._poses, self._model
        if solid == model.ground:
            return -1
        centre, axis = poses.points[point_in(joint, solid)][0], poses.triads[joint][0, 0]
        arms = [poses.points[point][0] - centre for point in self._outlines[solid][0]]
        score = float(any(length(off_axis(arm, axis)) < 1 < length(arm) for arm in arms))
        score += any(w.solid == solid and abs(w.axis @ axis) > 0.999 for w in self._wheels)
        for other, housing in self.housings.items():
            in_line = length(off_axis(housing.centre - centre, axis)) < 1
            if solid in other.solids and in_line and abs(housing.axis @ axis) > 0.999:
                score += 2 if housing.inner == solid else -0.5
        others = [
            j for j in model.joints if j is not joint and solid in j.solids and j.kind.slides == "x"
        ]
        return score + 0.5 * any(abs(poses.triads[j][0, 0] @ axis) > 0.999 for j in others)

    def _place(self, joint: Joint) -> Housing:
        """Choose which solid has the housing, and where it is along the axis."""
        poses, axis = self._poses, self._poses.triads[joint][0, 0]
        outer, inner = sorted(joint.solids, key=lambda solid: self._shaft_likeness(joint, solid))
        if self._is_end_on(joint):
            return Housing(poses.points[joint.centre][0], axis, outer, inner, (0, 0))
        if block := next((s for s in joint.solids[::-1] if self._is_block(joint, s)), None):
            centre = poses.points[point_in(joint, block)][0]
            return self._with_shaft(centre, axis, block, joint.other(block))._replace(block=True)
        options = [(*self._best_place(joint, outer, inner), outer, inner)]
        if style_of(joint).slides_freely:
            cost, centre = self._best_place(joint, inner, outer)
            options.append((cost + 1.0, centre, inner, outer))
        _, centre, outer, inner = min(options, key=lambda option: option[0])
        return self._with_shaft(centre, axis, outer, inner)

    def _is_block(self, joint: Joint, solid: str) -> bool:
        """Whether the solid is only a slider block, on a moving bar, that bears a pivot; or a
        carriage.
        """
        others = [j for j in self._model.joints if solid in j.solids and j is not joint]
        return is_carriage(self._model, solid) or (
            style_of(joint).is_square
            and all(self._model.ground not in j.solids for j in (joint, *others))
            and len(self._outlines[solid][0]) == 1
            and bool(others)
            and all(style_of(j).shoulders and self._is_end_on(j) for j in others)
        )

    def _with_shaft(self, centre: Array, axis: Array, outer: str, inner: str) -> Housing:
        """A housing at `centre`, with a shaft that is long enough for the stroke."""
        poses = self._poses
        stroke = (poses.relative_track(inner, poses.carried(outer, centre)) - centre) @ axis
        spare = OVERHANG
        if is_carriage(self._model, outer):  # it must not look clamped between the ends of its rail
            spare *= 2.7 if len(self._model.solids) == 2 else 1.6
        return Housing(centre, axis, outer, inner, (stroke.min() - spare, stroke.max() + spare))

    def _nesting_distance(self, joint: Joint) -> float:
        """How far out a pivot has to be to go around the others that share its centre."""
        centre, axis = self._poses.points[joint.centre][0], self._poses.triads[joint][0, 0]
        reaches = [
            length(housing.centre - centre) + OVERHANG * (1 if housing.ends[1] == 0 else 1.9)
            for other, housing in self.housings.items()
            if other.centre == joint.centre
            and not (other.kind.slides or joint.kind.slides)
            and abs(housing.axis @ axis) < 0.999
        ]
        return max(reaches, default=0.0)

    def _best_place(self, joint: Joint, outer: str, inner: str) -> tuple[float, Array]:
        """The housing's place that is least in the way, and its cost."""
        poses, rows = self._poses, self._rows
        axes = poses.triads[joint][rows, 0]
        own, other = (poses.points[point_in(joint, solid)][rows] for solid in (outer, inner))
        centres = own + _SHIFTS[:, None, None] * axes
        spots = np.array([centres + step * axes for step in (-HALF, 0, HALF)])[..., :2]
        grounded = outer == self._model.ground
        away = np.linalg.norm(centres - other, axis=2).mean(axis=1)
        costs = (away / 90) ** 2 + (_SHIFTS / (300 if grounded else 90)) ** 2
        home = np.mean([poses.points[p][0] for p in self._outlines[outer][0]], axis=0) - own[0]
        home = -UP if grounded else home  # a bearing is under what it bears
        costs += 0.01 * (_SHIFTS * (home @ axes[0]) < -HALF_DIGITS)
        if grounded and style_of(joint).is_square:  # a guide is best outside the rest
            inward = np.mean([at[0] for at in poses.points.values()], axis=0) - other[0]
            costs += 1.5 * ((centres[:, 0] - other[0]) @ inward > 0)
        if not (grounded or joint.kind.slides):  # leaving its point puts bends in both solids
            costs += 4 * (_SHIFTS != 0)
        costs += 20 * (np.abs(_SHIFTS) < self._nesting_distance(joint))
        for start, end, radius, weight, solid in self._obstacles:
            if solid in joint.solids:
                # A bar may leave a housing, and a fork may straddle a moving pivot.
                along = length(off_axis(end[0] - start[0], axes[0])) < 1
                if along or solid == outer or not (grounded or joint.kind.slides):
                    continue
            gaps = distances(spots, start[rows, :2], end[rows, :2]) - radius - RADIUS - 3
            costs = costs + weight * np.clip(-gaps, 0, 12).max(axis=(0, 2))
        return float(costs.min()), centres[costs.argmin(), 0]
