"""Where there is room on a sheet for one more label."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from mechsolve.pictures.drawing.sheet import Array, Label, heading
from mechsolve.tolerances import NEGLIGIBLE

_WAYS = heading(np.radians(45 + 22.5 * np.arange(16)))
_GAPS = np.array([4.0, 9.0, 14.0, 20.0, 28.0])
_FAR = (_GAPS[:, None] / 12 + np.arange(len(_WAYS)) / 200).ravel()  # the cost of each place


def sampled(line: Array, step: float = 3.0) -> Array:
    """Points along a line, about `step` apart."""
    steps = line[1:] - line[:-1]
    run = np.zeros(len(line))
    np.sqrt((steps * steps).sum(axis=1)).cumsum(out=run[1:])
    count = min(2 + int(run[-1] / step), 600)
    marks = np.arange(count) * (run[-1] / (count - 1))
    return np.array([np.interp(marks, run, part) for part in line.T]).T


class Occupancy:
    """The lines and the boxes that are already on a sheet."""

    def __init__(self, lines: Iterable[Array]) -> None:
        self._x, self._y = np.vstack([np.empty((0, 2)), *map(sampled, lines)]).T.copy()
        self._boxes = np.empty((0, 2, 2))  # middles and half sizes

    def draw(self, lines: Iterable[Array]) -> None:
        """Add some lines."""
        more = Occupancy(lines)
        self._x, self._y = np.append(self._x, more._x), np.append(self._y, more._y)

    def take(self, middle: Array, half: Array) -> None:
        """Mark a box as taken, given its middle and its half size."""
        self._boxes = np.concatenate([self._boxes, [[middle, half]]])

    def cost(self, middles: Array, half: Array) -> Array:
        """How much a box would hide at each of these places: 0 where it touches nothing."""
        # The two axes are kept apart: NumPy is slow along a last axis of two.
        (x, y), (wide, tall) = middles.T[:, :, None], half + 1.5
        near = (self._x > x.min() - wide) & (self._x < x.max() + wide)
        near &= (self._y > y.min() - tall) & (self._y < y.max() + tall)
        ink = ((np.abs(x - self._x[near]) < wide) & (np.abs(y - self._y[near]) < tall)).sum(axis=1)
        cost = np.minimum(ink, 1) * 2.0 + ink * 0.3
        if len(self._boxes):
            (across, up), (wide, tall) = self._boxes[:, 0].T, (self._boxes[:, 1] + half + 2).T
            cost += 50.0 * ((np.abs(x - across) < wide) & (np.abs(y - up) < tall)).sum(axis=1)
        return np.asarray(cost)

    def beside(self, label: Label, anchors: Array, half: Array | None = None) -> tuple[Label, int]:
        """The label moved beside an anchor, the first for choice, and that anchor's index."""
        half = label.half if half is None else half
        clear = (half / np.maximum(np.abs(_WAYS), NEGLIGIBLE)).min(axis=1)
        offsets = (_WAYS * (clear + _GAPS[:, None])[:, :, None]).reshape(-1, 2)
        least, rank, way = np.inf, 0, 0
        for index, anchor in enumerate(anchors):
            if least > _FAR[0] + 0.1 * index:  # or else no place of this anchor can do better
                costs = self.cost(anchor + offsets, half) + _FAR + 0.1 * index
                least, rank, way = min(
                    (least, rank, way), (costs.min(), index, int(costs.argmin()))
                )
        self.take(anchors[rank] + offsets[way], half)
        return label._replace(at=anchors[rank] + offsets[way]), rank
