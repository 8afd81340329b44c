"""The centre and the axes of an equivalent joint, named by the file's points and vectors.

Each is found in numbers first. A name has to fit at the pose; one that fits at a generic pose too
is preferred, so that a rod's normal is along the rod and not along what it happens to line up with.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import ZERO, Expr
from mechsolve.algebra.rounding import rounded
from mechsolve.algebra.vectors import Vec, in_frame, unit
from mechsolve.language import tree as t
from mechsolve.numeric.dynamics.equivalent_joint import (
    AllowedMotions,
    JointGeometry,
    echelon,
    moved,
)
from mechsolve.numeric.dynamics.mobility import MobilityAnalysis
from mechsolve.numeric.linear_algebra import null_space
from mechsolve.numeric.state import Array
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE, TINY

_MOST_POINTS = 12  # whose chords are tried as directions
_MOST_FACTORS = 12  # directions whose vector products are tried


class NamedVector(NamedTuple):
    """A direction: as a reader is told it, if it has a name, and as an exact vector."""

    name: t.Tree | None
    vector: Vec


class NamedPlace(NamedTuple):
    """A point, at `offset` from one of the file's. `lines` are two that meet there, if known."""

    point: str
    offset: Vec
    lines: tuple[tuple[str, NamedVector], ...] = ()


def _normalised(vectors: Array) -> Array:
    """Unit vectors, and NaN for those that are null beside the largest."""
    sizes = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(
        vectors / np.where(sizes > NEGLIGIBLE * sizes.max(initial=TINY), sizes, np.nan)
    )


def _are_null(vectors: Array) -> Array:
    return np.asarray(np.linalg.norm(vectors, axis=-1) < HALF_DIGITS)


def are_along(vectors: Array, direction: Array) -> Array:
    """Which vectors are parallel to a unit vector, and not null."""
    return _are_null(np.cross(_normalised(vectors), direction))


class JointLocation:
    """Where the joint equivalent to a relative motion is, in the words of the file."""

    def __init__(self, analysis: MobilityAnalysis, motion: AllowedMotions) -> None:
        self._analysis, self._model, self._motion = analysis, analysis.model, motion
        model, joints = analysis.model, motion.joints
        centres = [point for joint in joints for point in reversed(joint.points)]
        own = [point for point in centres if point in model.fixed[motion.second]]
        self._points = list(dict.fromkeys([*own, *centres, *model.scope.points]))
        solids = [motion.first, motion.second, *(each for j in joints for each in j.solids)]
        self._bases = list(dict.fromkeys([*solids, *model.frames]))
        self._views = [(motion.pose, motion.geometry)] if motion.geometry else []
        if motion.usual and motion.usual.name == motion.name:
            self._views.append((analysis.pose, motion.usual))

    def _best(self, fits: list[Array]) -> int | None:
        """The first candidate that fits at every pose, or else at the pose asked for."""
        found = (np.flatnonzero(each) for each in (np.all(fits, axis=0), fits[0]))
        return next((int(each[0]) for each in found if len(each)), None)

    def _directions(self) -> Iterator[NamedVector]:
        model = self._model
        for basis in self._bases:
            for index in range(3):
                name = model.scope.unit_vector(basis, index)
                yield NamedVector(name, unit(model.frames[basis], index))
        for start, end in combinations(sorted(self._points[:_MOST_POINTS]), 2):
            yield NamedVector(model.scope.chord(start, end), model.points.chord(start, end))
        yield from self._joint_axes

    @cached_property
    def _joint_axes(self) -> list[NamedVector]:
        return [NamedVector(j.axes[0], j.triad[0]) for j in self._motion.joints if j.axes]

    def _products(self) -> Iterator[NamedVector]:
        """The directions square to two axes, or to two chords between the joints."""
        model, (start, *ends) = self._model, self._points[:_MOST_FACTORS]
        chords = [
            NamedVector(model.scope.chord(start, e), model.points.chord(start, e)) for e in ends
        ]
        for u, v in combinations([*self._joint_axes, *chords][:_MOST_FACTORS], 2):
            assert u.name and v.name
            yield NamedVector(t.Call("cross", (u.name, v.name)), u.vector.cross(v.vector))

    def _in_numbers(self, vector: Array) -> Vec:
        parts = np.where(np.abs(vector) > NEGLIGIBLE * np.abs(vector).max(), vector, 0.0)
        return in_frame(self._model.frames[self._model.ground], map(rounded, parts))

    @cached_property
    def axes(self) -> dict[int, NamedVector]:
        """Those of the joint's own x, y and z that matter."""
        return {index: self._axis(index) for index in self._views[0][1].axes} if self._views else {}

    def _axis(self, index: int) -> NamedVector:
        for source in (self._directions, self._products):
            options = list(source())
            vectors = [each.vector for each in options]
            fits = [
                are_along(self._analysis.vectors(vectors, pose), geometry.axes[index])
                for pose, geometry in self._views
            ]
            if (best := self._best(fits)) is not None:
                return options[best]
        return NamedVector(None, self._in_numbers(self._views[0][1].axes[index]))

    @cached_property
    def basis(self) -> tuple[str, list[int]] | None:
        """A basis that holds the joint's axes, with the rank in it of the joint's x, y and z."""
        model, pose = self._model, self._motion.pose
        wanted = self._views[0][1].axes if self._views else {}
        named = [each.vector.parts.keys() for each in self.axes.values()]

        def lacks(basis: str) -> int:
            own = {model.frames[basis].direction(index) for index in range(3)}
            return sum(not parts <= own for parts in named)

        for basis in sorted(self._bases, key=lacks):
            triad = self._analysis.vectors([unit(model.frames[basis], i) for i in range(3)], pose)
            ranks = {i: np.flatnonzero(are_along(triad, axis)) for i, axis in wanted.items()}
            if all(map(len, ranks.values())):
                taken = {index: int(rank[0]) for index, rank in ranks.items()}
                others = (rank for rank in range(3) if rank not in taken.values())
                return basis, [taken[i] if i in taken else next(others) for i in range(3)]
        return None

    def _gaps(self, view: int) -> Array:
        """From each point to the nearest place that the centre may have."""
        (pose, geometry), model = self._views[view], self._model
        chords = [model.points.chord(model.origin, point) for point in self._points]
        positions = self._analysis.vectors(chords, pose) / self._analysis.system.length
        return np.asarray((geometry.centre - positions) @ geometry.across)

    @cached_property
    def centre(self) -> NamedPlace:
        """A point of the file, or else where two of its lines meet, or else numbers."""
        if not self._views:
            return NamedPlace(self._points[0], Vec())
        gaps = [self._gaps(view) for view in range(len(self._views))]
        if (best := self._best(list(map(_are_null, gaps)))) is not None:
            return NamedPlace(self._points[best], Vec())
        offset = self._in_numbers(gaps[0][0] * self._analysis.system.length)
        return self._crossing(gaps, self._views[0][1]) or NamedPlace(self._points[0], offset)

    def _crossing(self, gaps: list[Array], geometry: JointGeometry) -> NamedPlace | None:
        """The lines (P, u) and (Q, v) meet at P + u (PQ ∧ v)·n / (u ∧ v)·n, seen along n."""
        if geometry.free.shape[1] > 1:
            return None
        options = list(self._directions())
        vectors = [each.vector for each in options]
        seen = [self._analysis.vectors(vectors, pose) @ g.across for pose, g in self._views]
        fits = [
            _are_null(np.cross(gap[:, None], _normalised(each)[None]))
            for gap, each in zip(gaps, seen, strict=True)
        ]
        for table in (np.all(fits, axis=0), fits[0]):
            for (p, i), (q, j) in combinations(np.argwhere(table).tolist(), 2):
                if not are_along(seen[0][[i]], _normalised(seen[0][j])).any():
                    start, end, u, v = self._points[p], self._points[q], vectors[i], vectors[j]
                    n = self.axes[0].vector if geometry.free.size else u.cross(v)
                    reach = self._model.points.chord(start, end).cross(v).dot(n) / u.cross(v).dot(n)
                    return NamedPlace(start, u * reach, ((start, options[i]), (end, options[j])))
        return None

    @cached_property
    def position(self) -> Array:
        """From the origin to the centre, in metres and in the ground's basis."""
        model, geometry, pose = self._model, self._motion.geometry, self._motion.at
        vector, centre = self._analysis.vector, self.centre
        point = vector(model.points.chord(model.origin, centre.point), pose)
        if geometry and centre.offset and not centre.lines:
            gap = geometry.centre * self._analysis.system.length - point
            return np.asarray(point + geometry.across @ gap)
        return np.asarray(point + vector(centre.offset, pose))

    def components(self, basis: str, of_motion: bool) -> dict[int, Array]:
        """A torsor at the centre, in SI: each independent component with what it multiplies.

        The actions are those that do no work in any of the motions.
        """
        analysis, model = self._analysis, self._model
        axes = [unit(model.frames[basis], index) for index in range(3)]
        turn, length = analysis.vectors(axes, self._motion.at), analysis.system.length
        twists = np.kron(np.eye(2), turn) @ moved(self._motion.twists, self.position / length)
        blocked = [twists.T]
        if model.plane is not None:
            normal = turn @ analysis.vector(model.plane)
            blocked += [np.kron([1, 0], normal), np.kron([0, 1], null_space(normal[None]).T)]
        columns = np.roll(twists, 3, axis=0) if of_motion else null_space(np.vstack(blocked))
        scales = np.repeat([1.0, length], 3)
        return {index: each * scales / scales[index] for index, each in echelon(columns).items()}

    @cached_property
    def lead(self) -> Expr | None:
        """A screw's advance per radian, if it is that of one of the joints; zero if it is none."""
        geometry, system = self._motion.geometry, self._analysis.system
        if geometry is None or not geometry.lead:
            return ZERO
        for joint in self._motion.joints:
            gap = evaluate(joint.lead, system.known) / system.length - geometry.lead
            if abs(gap) <= HALF_DIGITS * abs(geometry.lead):
                return joint.lead
        return None
