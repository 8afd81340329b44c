"""Pseudo-inverses, null spaces and pivots, on matrices of known rank."""

import numpy as np
import pytest

from mechsolve.numeric.linear_algebra import (
    independent_parts,
    null_space,
    pivots,
    pseudo_inverse,
    pseudo_inverse_by_parts,
    rank_of,
)


@pytest.mark.parametrize(("rows", "columns", "rank"), [(4, 4, 4), (6, 4, 3), (3, 5, 2)])
def test_a_product_of_thin_matrices(rows, columns, rank):
    random = np.random.default_rng(rows)
    matrix = random.normal(size=(rows, rank)) @ random.normal(size=(rank, columns))
    assert rank_of(matrix) == rank
    found = pseudo_inverse(matrix, rank)
    np.testing.assert_allclose(found.inverse, np.linalg.pinv(matrix, rcond=1e-9), atol=1e-9)
    smallest = np.linalg.svd(matrix, compute_uv=False)[rank - 1]
    assert smallest / 2 <= found.sigma_min <= smallest * (1 + 1e-9)
    assert null_space(matrix).shape == (columns, columns - rank)
    np.testing.assert_allclose(matrix @ null_space(matrix), 0, atol=1e-12)
    assert np.linalg.matrix_rank(matrix[np.ix_(*zip(*pivots(matrix), strict=True))]) == rank


def test_a_stack_is_inverted_by_its_independent_parts():
    random = np.random.default_rng(0)
    stack = np.zeros((5, 10, 11))
    stack[:, :2, :2] = random.normal(size=(5, 2, 2))
    stack[:, 2:4, 2:6] = random.normal(size=(5, 2, 4))
    stack[:, 4:7, 6:8] = random.normal(size=(5, 3, 2))
    stack[:, 7:9, 8:10] = random.normal(size=(5, 2, 1)) @ random.normal(size=(5, 1, 2))
    stack = stack[:, random.permutation(10)][:, :, random.permutation(11)]
    parts = independent_parts(stack[0] != 0, stack[0])
    assert sorted(part.rank for part in parts) == [1, 2, 2, 2]
    found = pseudo_inverse_by_parts(stack, parts)
    np.testing.assert_allclose(found.inverse, np.linalg.pinv(stack, rcond=1e-9), atol=1e-9)
    ratios = found.sigma_min / np.linalg.svd(stack, compute_uv=False)[:, 6]
    assert ((ratios > 0.5) & (ratios < 1 + 1e-9)).all()
