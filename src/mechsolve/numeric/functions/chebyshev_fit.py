"""Many evenly spaced rows from few, by Chebyshev pieces that are each checked.

A quantity is computed exactly at the nodes of a piece, rates and efforts included. The piece is
kept only if its error is bounded between the nodes, its last coefficients are negligible and it is
nowhere near a singular pose; otherwise it is cut, until computing its rows costs less.
"""

from __future__ import annotations

import math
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

_NODES = 28
_PLACES = chebpts2(_NODES)
_TO_COEFFICIENTS = np.linalg.inv(chebvander(_PLACES, _NODES - 1)).T
_PARTS = 3  # that a piece is cut into, at least
_BLOCK = 4096  # rows written by one matrix product, at most


class NodeRows(NamedTuple):
    """The rows at the nodes of some pieces, and what is known between them."""

    rows: Rows
    error: Array  # (quantities, pieces): a bound on the interpolant's, or infinity
    terms: Array  # (quantities, pieces): the size of the terms, which sets the rounding error


AtNodes = Callable[[Array], NodeRows]  # from the nodes, one line a piece


class FitCosts(NamedTuple):
    """What fitting takes, as a number of rows that could be computed in that time."""

    call: float  # to ask for any nodes at all
    node: float

    def pays(self, pieces: int, rows: int) -> bool:
        """Whether to try so many pieces of so many rows.

        Little gain is asked for: the time would otherwise drop where more rows start to be fitted.
        """
        return pieces * (rows - 1.2 * _NODES * self.node) > self.call

    def parts(self, pieces: int, rows: int) -> int:
        """Into how many parts to cut these pieces, where few nodes would hardly cost less."""
        return int(min(self.call / (3 * pieces), rows / 4) / (_NODES * self.node))


def _coefficients(values: Array) -> Array:
    """From values at the nodes, on the last axis."""
    # Counted from the first node, a constant has no coefficient left and stays exact.
    coefficients = (values - values[..., :1]) @ _TO_COEFFICIENTS
    coefficients[..., 0] += values[..., 0]
    return np.asarray(coefficients)


class _Pieces(NamedTuple):
    """Interpolants at exact Chebyshev–Lobatto nodes."""

    coefficients: Array  # (quantities, pieces, nodes)
    rounding: Array  # (quantities, pieces)
    good: Array
    hopeless: Array  # no node has a value


def _interpolated(at_nodes: AtNodes, low: Array, high: Array) -> _Pieces:
    found, error, terms = at_nodes(low[:, None] + (high - low)[:, None] * (_PLACES + 1) / 2)
    values = found.values.reshape(-1, len(low), _NODES)
    sizes, coefficients = np.abs(values).max(axis=2), _coefficients(values)
    error = np.maximum(error, np.abs(coefficients[..., -3:]).max(axis=2))
    sigma_min = found.sigma_min.reshape(len(low), _NODES)
    solved = found.status.reshape(sigma_min.shape) == OK
    good = (error <= FIT * sizes + ROUNDING * terms).all(axis=0) & solved.all(axis=1)
    good &= sigma_min.min(axis=1) > np.maximum(0.3 * sigma_min.max(axis=1), REGULAR)
    return _Pieces(coefficients, ROUNDING * sizes, good, ~solved.any(axis=1))


def _cut(rows: int, parts: int) -> tuple[Array, int]:
    """The first rows of parts that cover `rows`, and their one length. They may share a row."""
    length = math.ceil(rows / parts)
    return np.arange(parts) * (rows - length) // max(parts - 1, 1), length


@lru_cache(maxsize=4)
def _blocks(rows: int) -> tuple[list[int], Array, Array]:
    """The first row of each block of a piece; the matrices that turn the piece's coefficients into
    those of each block; and Chebyshev's polynomials on the rows of a block.
    """
    firsts, length = _cut(rows, math.ceil(rows / _BLOCK))
    places = (2 * firsts[:, None] + (length - 1) * (_PLACES + 1)) / (rows - 1) - 1
    restrictions = _coefficients(chebvander(places, _NODES - 1).swapaxes(1, 2))
    basis = np.ascontiguousarray(chebvander(np.linspace(-1, 1, length), _NODES - 1).T)
    return firsts.tolist(), restrictions, basis


def _write(coefficients: Array, rounding: Array, values: Array) -> None:
    """Evaluate one piece. On a short block, its higher terms add up to no more than rounding."""
    firsts, restrictions, basis = _blocks(values.shape[1])
    local = coefficients @ restrictions
    tails = np.abs(local[..., ::-1]).cumsum(axis=2)
    counts = (tails > rounding[:, None]).sum(axis=2).max(axis=1, initial=1)
    for first, block, count in zip(firsts, local, counts.tolist(), strict=True):
        np.matmul(block[:, :count], basis[:count], out=values[:, first : first + basis.shape[1]])


def fit(at_nodes: AtNodes, costs: FitCosts, x: Array, values: Array) -> Array:
    """Write the values at the evenly spaced `x` that a fit can give. Tells which rows are left."""
    left = np.ones(len(x), dtype=bool)
    starts, rows, fewest = np.zeros(1, dtype=int), len(x), 1
    while len(starts):
        offsets, rows = _cut(rows, max(fewest, costs.parts(len(starts), rows)))
        starts, fewest, failed = (starts[:, None] + offsets).ravel(), _PARTS, []
        if not costs.pays(len(starts), rows):
            break
        for some in np.array_split(starts, math.ceil(len(starts) * _NODES / DIRECT_ROWS)):
            pieces = _interpolated(at_nodes, x[some], x[some + rows - 1])
            for index in np.flatnonzero(pieces.good):
                span = slice(some[index], some[index] + rows)
                _write(pieces.coefficients[:, index], pieces.rounding[:, index], values[:, span])
                left[span] = False
            failed.append(some[~pieces.good & ~pieces.hopeless])
        starts = np.concatenate(failed)
    return left
