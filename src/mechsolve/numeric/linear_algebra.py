"""Linear algebra on stacks of small matrices that may lack rank."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.state import Array
from mechsolve.tolerances import (
    RANK,
    ROUNDING,
)

_FLOOR = ROUNDING**2 / 100  # keeps 1/σ finite at a singular pose (Tikhonov regularisation)


class PseudoInverse(NamedTuple):
    """A matrix with its Moore–Penrose inverse, or a stack of them.

    `sigma_min` is about the smallest singular value within the expected rank. It measures how far a
    pose is from a singular one, where it is 0.
    """

    matrix: Array
    inverse: Array
    sigma_min: Array

    def solve(self, right: Array) -> Array:
        """The least-squares solution of least norm."""
        return apply(self.inverse, right)

    def null_space_part(self, vector: Array) -> Array:
        """The orthogonal projection of a vector on the matrix's null space."""
        return np.asarray(vector - self.solve(apply(self.matrix, vector)))


def apply(matrix: Array, vector: Array) -> Array:
    """The product of a matrix and a vector, or of each pair in two stacks."""
    if matrix.ndim == 2 and vector.ndim == 1:
        return np.asarray(matrix @ vector)
    return np.asarray(np.einsum("...ij,...j->...i", matrix, vector))


def pseudo_inverse(matrix: Array, rank: int) -> PseudoInverse:
    """By LU decomposition where the matrices are square and regular, else by a truncated SVD."""
    *stack, m, n = matrix.shape
    if not rank:
        return PseudoInverse(matrix, np.zeros((*stack, n, m)), np.ones(stack))
    if m == n == rank:
        with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
            inverse = _cramer(matrix) if n <= 2 and stack else np.linalg.inv(matrix)
            size = np.einsum("...ij,...ij->...", inverse, inverse)
            if not (size > 1e28).any():
                return PseudoInverse(matrix, inverse, 1 / np.sqrt(size))
    finite = np.asarray(np.isfinite(matrix).all(axis=(-2, -1)))
    u, s, vt = np.linalg.svd(np.where(finite[..., None, None], matrix, 0.0), full_matrices=False)
    s = s[..., :rank]
    scaled = u[..., :rank] * (s / (s * s + _FLOOR))[..., None, :]
    inverse = np.swapaxes(scaled @ vt[..., :rank, :], -1, -2)
    return PseudoInverse(matrix, inverse, np.where(finite, s[..., -1], np.nan))


def _cramer(matrix: Array) -> Array:
    """The inverses of a stack of order 1 or 2, where LAPACK would spend its time on the calls."""
    adjugate, determinant = np.ones_like(matrix), matrix[..., 0, 0]
    if matrix.shape[-1] == 2:
        (a, b), (c, d) = np.moveaxis(matrix, (-2, -1), (0, 1))
        adjugate[..., 0, 0], adjugate[..., 0, 1] = d, -b
        adjugate[..., 1, 0], adjugate[..., 1, 1] = -c, a
        determinant = a * d - b * c
    if not determinant.all():
        raise np.linalg.LinAlgError
    adjugate /= determinant[..., None, None]
    return adjugate


def singular_values(matrix: Array) -> Array:
    """In decreasing order; none for a matrix that is empty or not finite."""
    if not matrix.size or not np.isfinite(matrix).all():
        return np.zeros(0)
    return np.asarray(np.linalg.svd(matrix, compute_uv=False))


def rank_of(matrix: Array, negligible: float = RANK) -> int:
    """The numerical rank of a scaled matrix."""
    return int((singular_values(matrix) > negligible).sum())


def null_space(matrix: Array) -> Array:
    """An orthonormal basis of the null space, as columns."""
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, s, vt = np.linalg.svd(matrix)
    return np.asarray(vt[int((s > RANK).sum()) :].T)


def pivots(matrix: Array) -> list[tuple[int, int]]:
    """Rows and columns of a largest regular submatrix, by elimination with complete pivoting."""
    left, found = np.nan_to_num(matrix, posinf=0.0, neginf=0.0), []
    for _ in range(min(matrix.shape)):
        i, j = divmod(int(np.abs(left).argmax()), left.shape[1])
        if abs(left[i, j]) <= RANK:
            break
        found.append((i, j))
        left = left - np.outer(left[:, j], left[i] / left[i, j])
    return found
