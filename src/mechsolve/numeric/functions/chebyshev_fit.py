"""Many evenly spaced rows from few, by Chebyshev pieces that are each checked.

A quantity is computed exactly at the nodes of a piece, rates and efforts included. The piece is
kept only if its error is bounded between the nodes, its last coefficients are negligible and it is
nowhere near a singular pose; otherwise it is cut, in the end down to single rows.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebvander

from mechsolve.numeric.solver.row_evaluator import DIRECT_ROWS, Rows
from mechsolve.numeric.state import Array
from mechsolve.results.stream import OK
from mechsolve.tolerances import (
    FIT,
    REGULAR,
    ROUNDING,
)

_PIECES = (4096, 512, 64)
_NODES, _WIDE_NODES = 12, 28


class NodeRows(NamedTuple):
    """The rows at the nodes of some pieces, and what is known between them."""

    rows: Rows
    error: Array  # (quantities, pieces): a bound on the interpolant's, or infinity
    terms: Array  # (quantities, pieces): the size of the terms, which sets the rounding error


Compute = Callable[[Array], tuple[Array, ...]]  # the values at some places, then their status
AtNodes = Callable[[Array], NodeRows]  # from the nodes, one line a piece


@lru_cache(maxsize=8)
def _basis(rows: int) -> Array:
    return np.ascontiguousarray(chebvander(np.linspace(-1, 1, rows), _NODES - 1).T)


@lru_cache(maxsize=2)
def _to_coefficients(nodes: int) -> Array:
    return np.asarray(np.linalg.inv(chebvander(chebpts2(nodes), nodes - 1)).T)


def _nodes(low: Array, high: Array, count: int) -> Array:
    return np.asarray(low[:, None] + (high - low)[:, None] * (chebpts2(count) + 1) / 2)


def _fit(values: Array, allowed: Array) -> tuple[Array, Array]:
    """From (quantities, pieces, nodes): the coefficients, and the pieces that they describe."""
    # Counted from the first node, a constant has no coefficient left and stays exact.
    coefficients = (values - values[..., :1]) @ _to_coefficients(values.shape[2])
    coefficients[..., 0] += values[..., 0]
    return coefficients, (np.abs(coefficients[..., -3:]).max(axis=2) <= allowed).all(axis=0)


def _computed_fit(
    at_nodes: AtNodes, low: Array, high: Array, count: int
) -> tuple[Array, Array, Array]:
    """Interpolate each piece at exact Chebyshev–Lobatto nodes.

    Gives the coefficients, the pieces that can be trusted, and the error allowed on each.
    """
    found, error, terms = at_nodes(_nodes(low, high, count))
    values = found.values.reshape(-1, len(low), count)
    allowed = FIT * np.abs(values).max(axis=2) + ROUNDING * terms
    coefficients, good = _fit(values, allowed)
    sigma_min = found.sigma_min.reshape(len(low), count)
    good &= (error <= allowed).all(axis=0)
    good &= (found.status.reshape(sigma_min.shape) == OK).all(axis=1)
    good &= sigma_min.min(axis=1) > np.maximum(0.3 * sigma_min.max(axis=1), REGULAR)
    return coefficients, good, allowed


def _written(fit: tuple[Array, Array], starts: Array, rows: int, values: Array) -> list[int]:
    """Evaluate the good pieces into `values`. Gives the first rows of those that are left to do."""
    coefficients, good = fit
    for index in np.flatnonzero(good):
        piece = values[:, starts[index] : starts[index] + rows]
        np.matmul(coefficients[:, index], _basis(rows), out=piece)
    return [int(first) for first in starts[~good]]


def _by_wide_pieces(at_nodes: AtNodes, x: Array, starts: Array, rows: int, values: Array) -> Array:
    """One fit over many pieces gives their nodes. Returns the pieces that none could cover."""
    left: list[int] = []
    groups = np.array_split(starts, max(2, len(starts) // 64))
    while groups:
        left += [first for group in groups if len(group) < 4 for first in group]
        wide = [group for group in groups if len(group) >= 4]
        groups = []
        for index in range(0, len(wide), DIRECT_ROWS // _WIDE_NODES):
            some = wide[index : index + DIRECT_ROWS // _WIDE_NODES]
            low, high = x[[g[0] for g in some]], x[[g[-1] + rows - 1 for g in some]]
            coefficients, good, allowed = _computed_fit(at_nodes, low, high, _WIDE_NODES)
            groups += [part for i in np.flatnonzero(~good) for part in np.array_split(some[i], 3)]
            for i in np.flatnonzero(good & (low != high)):
                inside = _nodes(x[some[i]], x[some[i] + rows - 1], _NODES)
                powers = chebvander(2 * (inside - low[i]) / (high[i] - low[i]) - 1, _WIDE_NODES - 1)
                fit = _fit(np.moveaxis(powers @ coefficients[:, i].T, 2, 0), allowed[:, i, None])
                left += _written(fit, some[i], rows, values)
            left += [first for i in np.flatnonzero(good & (low == high)) for first in some[i]]
    return np.array(left, dtype=int)


def fill(
    compute: Compute, x: Array, values: Array, status: Array, at_nodes: AtNodes | None = None
) -> None:
    """`values` and `status` for the evenly spaced `x`; `compute` gives them exactly anywhere.

    Without `at_nodes`, no error is bounded and every row is computed.
    """
    todo = [(0, len(x))]
    for rows in _PIECES:
        if at_nodes is None:
            break
        firsts = [first for low, high in todo for first in range(low, high - rows + 1, rows)]
        starts = np.array(firsts, dtype=int)
        todo = [(high - (high - low) % rows, high) for low, high in todo if (high - low) % rows]
        if rows == _PIECES[0]:
            starts = _by_wide_pieces(at_nodes, x, starts, rows, values)
        for index in range(0, len(starts), DIRECT_ROWS // _NODES):
            some = starts[index : index + DIRECT_ROWS // _NODES]
            fit = _computed_fit(at_nodes, x[some], x[some + rows - 1], _NODES)[:2]
            todo += [(first, first + rows) for first in _written(fit, some, rows, values)]
    status[:] = OK
    left = np.concatenate([np.zeros(0, dtype=int), *(np.arange(low, high) for low, high in todo)])
    for index in range(0, len(left), DIRECT_ROWS):
        some = left[index : index + DIRECT_ROWS]
        values[:, some], status[some] = compute(x[some])[:2]
