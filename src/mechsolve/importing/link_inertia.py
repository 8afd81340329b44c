"""A link's inertia in the link's own frame, made one that a body can have."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from mechsolve.importing.robot import Triple
from mechsolve.tolerances import ROUNDING, TYPED_DATA

_TERMS = ((0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1))


def _matrix(terms: tuple[float, ...]) -> NDArray[np.float64]:
    xx, yy, zz, yz, xz, xy = terms
    return np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])


def _terms(matrix: NDArray[np.float64]) -> tuple[float, ...]:
    noise = ROUNDING * np.abs(matrix).max()
    return tuple(float(matrix[at]) if abs(matrix[at]) > noise else 0.0 for at in _TERMS)


def in_link_frame(terms: tuple[float, ...], rpy: Triple) -> tuple[float, ...]:
    """R·I·Rᵀ, with R = Rz(yaw)·Ry(pitch)·Rx(roll)."""
    matrix = _matrix(terms)
    for axis, angle in enumerate(rpy):
        first, second = (axis + 1) % 3, (axis + 2) % 3
        turn = np.eye(3)
        turn[first, first] = turn[second, second] = np.cos(angle)
        turn[second, first], turn[first, second] = np.sin(angle), -np.sin(angle)
        matrix = turn @ matrix @ turn.T
    return _terms(matrix)


def possible_inertia(terms: tuple[float, ...]) -> tuple[float, ...]:
    """The same terms, or the nearest that a body can have if they miss by more than rounding.

    The second moments K = ∫ r⊗r dm = tr(I)/2·Id − I have no negative eigenvalue. Those that are
    negative are raised to zero, and I = tr(K)·Id − K.
    """
    matrix = _matrix(terms)
    values, axes = np.linalg.eigh(np.trace(matrix) / 2 * np.eye(3) - matrix)
    # Half the margin of the file's own test, which is on minors and not on eigenvalues.
    if values[0] >= -TYPED_DATA / 2 * np.abs(matrix).max() and min(terms[:3]) >= 0:
        return terms
    moments = axes * values.clip(0) @ axes.T
    return _terms(np.trace(moments) * np.eye(3) - moments)
