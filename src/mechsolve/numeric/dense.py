"""Many evenly spaced rows from few: Chebyshev pieces, each checked to full precision.

A quantity is computed exactly at the nodes of a piece, rates and efforts included. The piece is
kept only if its last coefficients are down to rounding and it is nowhere near a singular pose.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebvander

from mechsolve.numeric.evaluator import Rows
from mechsolve.numeric.program import Array
from mechsolve.table import OK

FEWEST_ROWS = 20_000
_NODES = 12
_PIECES = (4096, 512, 64)
_TOLERANCE = 1e-13
_X = chebpts2(_NODES)
_TO_COEFFICIENTS = np.linalg.inv(chebvander(_X, _NODES - 1)).T
DIRECT_ROWS = 4096


@lru_cache(maxsize=8)
def _basis(rows: int) -> Array:
    return np.ascontiguousarray(chebvander(np.linspace(-1, 1, rows), _NODES - 1).T)


def fill(compute: Callable[[Array], Rows], x: Array, values: Array, status: Array) -> None:
    """`values` and `status` for the evenly spaced `x`; `compute` gives them exactly anywhere."""
    todo = [(0, len(x))]
    for rows in _PIECES:
        starts = np.array(
            [first for low, high in todo for first in range(low, high - rows + 1, rows)], dtype=int
        )
        todo = [(high - (high - low) % rows, high) for low, high in todo if (high - low) % rows]
        batch = DIRECT_ROWS // _NODES
        for index in range(0, len(starts), batch):
            refused = _fitted(compute, x, starts[index : index + batch], rows, values)
            todo += [(first, first + rows) for first in refused]
    status[:] = OK
    left = np.concatenate([np.arange(low, high) for low, high in todo] or [np.zeros(0, dtype=int)])
    for index in range(0, len(left), DIRECT_ROWS):
        some = left[index : index + DIRECT_ROWS]
        values[:, some], status[some], _ = compute(x[some])


def _fitted(
    compute: Callable[[Array], Rows], x: Array, starts: Array, rows: int, values: Array
) -> list[int]:
    low, high = x[starts, None], x[starts + rows - 1, None]
    found = compute((low + (high - low) * (_X + 1) / 2).ravel())
    at_nodes = found.values.reshape(len(values), len(starts), _NODES)
    margin = found.margin.reshape(len(starts), _NODES)
    # Counted from the first node, a constant has no coefficient left and stays exact.
    coefficients = (at_nodes - at_nodes[..., :1]) @ _TO_COEFFICIENTS
    coefficients[..., 0] += at_nodes[..., 0]
    sizes = np.abs(at_nodes).max(axis=2)
    typical = np.median(np.nan_to_num(sizes), axis=1, keepdims=True)
    tail = np.abs(coefficients[..., -3:]).max(axis=2)
    good = (tail <= _TOLERANCE * (sizes + typical) + 1e-17).all(axis=0)
    good &= (found.status.reshape(margin.shape) == OK).all(axis=1)
    good &= margin.min(axis=1) > np.maximum(0.5 * margin.max(axis=1), 1e-4)
    basis = _basis(rows)
    for index in np.flatnonzero(good):
        np.matmul(
            coefficients[:, index], basis, out=values[:, starts[index] : starts[index] + rows]
        )
    return [int(first) for first in starts[~good]]
