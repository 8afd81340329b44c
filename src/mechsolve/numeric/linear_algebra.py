"""Linear algebra on stacks of small matrices that may lack rank."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple, cast

import numpy as np

from mechsolve.numeric.state import Array
from mechsolve.tolerances import (
    RANK,
    ROUNDING,
)

_FLOOR = ROUNDING**2 / 100  # keeps 1/σ finite at a singular pose (Tikhonov regularisation)
_SINGULAR = ROUNDING**-2  # the squared norm of an inverse that is only rounding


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
        return cast(Array, matrix.dot(vector))
    return np.asarray(np.einsum("...ij,...j->...i", matrix, vector))


def largest(vector: Array) -> Array:
    """The maximum norm of a vector, or of each one in a stack."""
    return cast(Array, np.maximum.reduce(np.abs(vector), -1, initial=0.0))


def pseudo_inverse(matrix: Array, rank: int) -> PseudoInverse:
    """By LU or QR decomposition where the matrices have full rank, else by a truncated SVD."""
    *stack, m, n = matrix.shape
    if not rank:
        return PseudoInverse(matrix, np.zeros((*stack, n, m)), np.ones(stack))
    if m == n == rank and (found := (_inverse_of_stack if stack else _inverse_of_one)(matrix)):
        return found
    if stack and stack[0] > 1 and min(m, n) == rank < max(m, n) and (found := _by_qr(matrix)):
        return found
    finite = np.asarray(np.isfinite(matrix).all(axis=(-2, -1)))
    u, s, vt = np.linalg.svd(np.where(finite[..., None, None], matrix, 0.0), full_matrices=False)
    s = s[..., :rank]
    scaled = u[..., :rank] * (s / (s * s + _FLOOR))[..., None, :]
    inverse = np.swapaxes(scaled @ vt[..., :rank, :], -1, -2)
    return PseudoInverse(matrix, inverse, np.where(finite, s[..., -1], np.nan))


def _inverse_of_one(matrix: Array) -> PseudoInverse | None:
    """The continuation asks for thousands, and NumPy's calls cost more than the arithmetic."""
    try:
        if len(matrix) == 1:
            inverse = np.array([[1 / matrix.item()]])
        elif len(matrix) == 2:
            (a, b), (c, d) = matrix.tolist()
            factor = 1 / (a * d - b * c)
            inverse = np.array([[d * factor, -b * factor], [-c * factor, a * factor]])
        else:
            inverse = np.linalg.inv(matrix)
    except (np.linalg.LinAlgError, ZeroDivisionError):
        return None
    size = np.vdot(inverse, inverse)
    return PseudoInverse(matrix, inverse, size**-0.5) if 0 < size < _SINGULAR else None


def _inverse_of_stack(matrix: Array) -> PseudoInverse | None:
    with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
        inverse = _cramer(matrix) if matrix.shape[-1] <= 2 else np.linalg.inv(matrix)
        size = np.einsum("...ij,...ij->...", inverse, inverse)
        if not (size > _SINGULAR).any():
            return PseudoInverse(matrix, inverse, 1 / np.sqrt(size))
    return None


def _by_qr(matrix: Array) -> PseudoInverse | None:
    """For a stack of oblong matrices of full rank, in a third of the time of an SVD."""
    wide = matrix.shape[-1] > matrix.shape[-2]
    if not np.isfinite(matrix).all():
        return None
    q, r = np.linalg.qr(matrix.mT if wide else matrix)
    if not (found := _inverse_of_stack(r)):
        return None
    inverse = found.inverse @ q.mT
    return PseudoInverse(matrix, inverse.mT if wide else inverse, found.sigma_min)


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


class Part(NamedTuple):
    """The rows and columns of a submatrix that no other entry shares a line with, and its rank."""

    rows: Array
    columns: Array
    rank: int


def independent_parts(pattern: Array, regular: Array) -> list[Part]:
    """The connected components of a matrix whose entries may be non-zero where `pattern` is true.

    Their ranks are those in the matrix `regular`.
    """
    parts, left = [], np.asarray(pattern.any(axis=0))
    while left.any():
        columns, before = np.arange(len(left)) == left.argmax(), 0
        while columns.sum() > before:
            before, rows = columns.sum(), pattern[:, columns].any(axis=1)
            columns = pattern[rows].any(axis=0)
        left &= ~columns
        rank = rank_of(regular[rows][:, columns])
        parts.append(Part(np.flatnonzero(rows), np.flatnonzero(columns), rank))
    return parts


def pseudo_inverse_by_parts(matrix: Array, parts: list[Part]) -> PseudoInverse:
    """That of a stack of matrices, from those of their independent parts."""
    inverse, sigma_min = np.zeros_like(matrix.mT, order="C"), np.full(len(matrix), np.inf)
    for rows, columns, rank in parts:
        found = pseudo_inverse(matrix[:, rows[:, None], columns], rank)
        inverse[:, columns[:, None], rows] = found.inverse
        sigma_min = np.minimum(sigma_min, found.sigma_min) if rank else sigma_min
    return PseudoInverse(matrix, inverse, np.where(np.isinf(sigma_min), 1.0, sigma_min))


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
