"""A path as short polynomial pieces, which give a pose to rounding with no iteration."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebpts1

from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.numeric.state import Array, Values
from mechsolve.tolerances import NEGLIGIBLE, REGULAR

_CELLS = 8  # in one step of the continuation, which is already shorter where the path bends
_NODES = chebpts1(8)
_MOST_STEPS = 256
_BUCKETS = 8192


class PathTable:
    """The unknowns on a part of a path, from the poses that the continuation gives at nodes.

    A cell is only kept if its nodes are all reached, regular, and on one smooth curve. What it
    gives is a guess on the right branch and turn, whose residual the caller has to check.
    """

    def __init__(self, path: Continuation) -> None:
        self._path = path
        self._span = (math.inf, -math.inf)
        self._edges = self._cells = np.zeros(0)
        self._buckets = np.zeros(0, dtype=np.intp)

    def guesses(self, s: Array) -> Callable[[slice], dict[str, Values]] | None:
        """What gives the unknowns on some of `s`, NaN outside the cells kept.

        None if a table would not pay.
        """
        s, shifts = self._path.wound_back(s)
        places = self._path.places
        low, high = max(np.fmin.reduce(s), places[0]), min(np.fmax.reduce(s), places[-1])
        if not low < high:
            return None
        if not self._span[0] <= low <= high <= self._span[1]:
            # What is already tabled is kept, unless it lies far behind on a long path.
            for ends in ((min(low, self._span[0]), max(high, self._span[1])), (low, high)):
                first, last = (
                    np.searchsorted(places, ends[0], "right"),
                    places.searchsorted(ends[1]),
                )
                if last - first < _MOST_STEPS:
                    self._fill(places[first - 1 : last + 1])
                    break
            else:
                return None
        return lambda rows: self._read(s[rows], None if shifts is None else shifts[rows])

    def _read(self, s: Array, shifts: Array | None) -> dict[str, Values]:
        with np.errstate(all="ignore"):
            # A bisection is slow on scattered places: it is kept for the buckets that hold an edge.
            buckets = (s - self._span[0]) * (_BUCKETS / (self._span[1] - self._span[0])) + 1
            cells = self._buckets.take(buckets.astype(np.intp), mode="clip")
            split = np.flatnonzero(cells < 0)
            cells[split] = self._edges.searchsorted(s[split])
            middle, slope = self._cells[:2].take(cells, axis=1)
            x = (s - middle) * slope
            found = {}
            for index, name in enumerate(self._path.unknowns):
                lines = self._cells[2 + index * len(_NODES) :][: len(_NODES)]
                first, *lower = lines.take(cells, axis=1)
                value = first.copy()  # so that the other lines are freed
                for coefficient in lower:
                    value *= x
                    value += coefficient
                found[name] = value if shifts is None else value + shifts[:, index]
        return found

    def _fill(self, places: Array) -> None:
        """Table the steps between these places: each cell's middle, 2/width and coefficients."""
        steps = np.arange(len(places))
        edges = np.interp(np.arange(steps[-1] * _CELLS + 1) / _CELLS, steps, places)
        middles, halves = (edges[1:] + edges[:-1]) / 2, np.diff(edges) / 2
        nodes = middles[:, None] + halves[:, None] * _NODES
        values, sigma_min = self._path.polished(nodes.ravel())
        values = values.T.reshape(-1, *nodes.shape)
        # Counted from a node, the values are small and lose nothing to the change of basis.
        rises = values - values[..., :1]
        with np.errstate(all="ignore"):
            coefficients = np.linalg.solve(np.vander(_NODES), rises.reshape(-1, len(_NODES)).T)
            coefficients = coefficients.T.reshape(values.shape)
            coefficients[..., -1] += values[..., 0]
            sizes = np.abs(values).max(axis=(1, 2), where=np.isfinite(values), initial=0.0)
            allowed = NEGLIGIBLE * (sizes + self._path.scales)
            kept = (np.abs(coefficients[..., 0]) < allowed[:, None]).all(axis=0)
            kept &= (sigma_min.reshape(nodes.shape) > REGULAR).all(axis=1)
            cells = np.vstack([middles, 1 / halves, *coefficients.transpose(0, 2, 1)])
        self._cells = np.pad(
            np.where(kept, cells, np.nan), [(0, 0), (1, 1)], constant_values=np.nan
        )
        edges[0] = math.nextafter(edges[0], -math.inf)
        self._edges, self._span = edges, (places[0], places[-1])
        bounds = edges.searchsorted(np.linspace(*self._span, _BUCKETS + 1))
        inside = np.where(bounds[:-1] == bounds[1:], bounds[1:], -1)
        self._buckets = np.pad(inside, 1, constant_values=-1)
