"""Small constructions in space. On a sheet, x goes right, y up and z toward the reader."""

from __future__ import annotations

import numpy as np

from mechsolve.pictures.drawing.sheet import Array, arc

RIGHT, UP, TOWARD = np.eye(3)


def length(vector: Array) -> float:
    return float(np.linalg.norm(vector))


def unit(vector: Array, otherwise: Array = RIGHT) -> Array:
    size = length(vector)
    return vector / size if size > 1e-9 else otherwise


def off_axis(vector: Array, axis: Array) -> Array:
    return np.asarray(vector - (vector @ axis)[..., None] * axis)


def end_on(axis: Array) -> bool:
    return bool(abs(axis[2]) > 0.999)


def sideways(axis: Array) -> Array:
    """Across the axis, in the plane of the sheet."""
    return unit(np.cross(TOWARD, axis))


def circle(
    centre: Array, axis: Array, radius: float, first: Array | None = None, sweep: float = 2 * np.pi
) -> Array:
    first = sideways(axis) if first is None else first
    return np.asarray(centre + arc((0, 0), radius, 0, sweep) @ [first, np.cross(axis, first)])


def turned(vector: Array, axis: Array, angle: float) -> Array:
    """For a vector across the axis."""
    return np.asarray(vector * np.cos(angle) + np.cross(axis, vector) * np.sin(angle))


def hull(points: Array) -> list[int]:
    """The corners of the convex outline of points of a plane; the first comes again last."""
    spots = (points[:, 0].round(6) + 1j * points[:, 1].round(6)).tolist()
    order = sorted(range(len(spots)), key=lambda index: (spots[index].real, spots[index].imag))

    def half(indices: list[int]) -> list[int]:
        kept: list[int] = []
        for index in indices:
            while len(kept) > 1:
                base = spots[kept[-2]]
                if ((spots[kept[-1]] - base).conjugate() * (spots[index] - base)).imag > 1e-6:
                    break
                kept.pop()
            kept.append(index)
        return kept

    return half(order)[:-1] + half(order[::-1])


def distances(points: Array, start: Array, end: Array) -> Array:
    """From points to a segment. The arrays may have rows."""
    step = end - start
    along = ((points - start) * step).sum(axis=-1) / np.maximum((step * step).sum(axis=-1), 1e-12)
    return np.asarray(
        np.linalg.norm(points - start - np.clip(along, 0, 1)[..., None] * step, axis=-1)
    )
