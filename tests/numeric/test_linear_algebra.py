"""Pseudo-inverses, null spaces and pivots, on matrices of known rank."""

import numpy as np
import pytest

from mechsolve.numeric.linear_algebra import null_space, pivots, pseudo_inverse, rank_of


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
