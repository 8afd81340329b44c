"""Small constructions in space. On a sheet, x goes right, y up and z toward the reader."""

from __future__ import annotations

import math

import numpy as np

from mechsolve.pictures.drawing.sheet import Array, arc
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, NEGLIGIBLE

RIGHT, UP, TOWARD = np.eye(3)


def length(vector: Array) -> float:
    return math.hypot(*vector.tolist())


def unit(vector: Array, otherwise: Array = RIGHT) -> Array:
    """The vector divided by its length, or `otherwise` if it is null."""
    size = length(vector)
    return vector / size if size > NEGLIGIBLE else otherwise


def off_axis(vector: Array, axis: Array) -> Array:
    """The part of a vector that is square to a unit axis: v − (v·a) a."""
    return np.asarray(vector - (vector @ axis)[..., None] * axis)


def end_on(axis: Array) -> bool:
    """Whether a unit axis points at the reader, or away."""
    return bool(abs(axis[2]) > 0.999)


def sideways(axis: Array) -> Array:
    """A unit vector square to the axis, in the plane of the sheet."""
    return unit(np.array([-axis[1], axis[0], 0.0]))


def circle(
    centre: Array, axis: Array, radius: float, first: Array | None = None, sweep: float = 2 * np.pi
) -> Array:
    """Points of an arc about a unit axis, from the direction `first`, over `sweep` radians."""
    first = sideways(axis) if first is None else first
    return np.asarray(centre + arc((0, 0), radius, 0, sweep) @ [first, np.cross(axis, first)])


def turned(vector: Array, axis: Array, angle: float) -> Array:
    """A vector square to a unit axis, rotated about it: v cos θ + (a × v) sin θ."""
    return np.asarray(vector * np.cos(angle) + np.cross(axis, vector) * np.sin(angle))


def hull(points: Array) -> list[int]:
    """The indices of the convex hull of points of a plane, by Andrew's monotone chain.

    The first comes again last.
    """
    spots = (points[:, 0].round(6) + 1j * points[:, 1].round(6)).tolist()
    order = sorted(range(len(spots)), key=lambda index: (spots[index].real, spots[index].imag))

    def half(indices: list[int]) -> list[int]:
        kept: list[int] = []
        for index in indices:
            while len(kept) > 1:
                base = spots[kept[-2]]
                if (
                    (spots[kept[-1]] - base).conjugate() * (spots[index] - base)
                ).imag > HALF_DIGITS:
                    break
                kept.pop()
            kept.append(index)
        return kept

    return half(order)[:-1] + half(order[::-1])


def distances(points: Array, start: Array, end: Array) -> Array:
    """The distances from points to a segment. The arrays are broadcast together."""
    step = end - start
    square = np.maximum((step * step).sum(axis=-1), ACCUMULATED_ROUNDING)
    along = ((points - start) * step).sum(axis=-1) / square
    return np.asarray(
        np.linalg.norm(points - start - np.clip(along, 0, 1)[..., None] * step, axis=-1)
    )


def surrounds(loop: Array, at: Array) -> bool:
    """Whether a closed line of a plane winds around a point."""
    ways = (loop - at) @ [1, 1j]
    return bool(abs(np.angle(ways[1:] * ways[:-1].conj()).sum()) > np.pi)
