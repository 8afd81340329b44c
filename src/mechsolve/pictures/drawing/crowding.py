"""Where there is room on a sheet for one more label."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from mechsolve.pictures.drawing.sheet import Array, Label, heading
from mechsolve.tolerances import NEGLIGIBLE

_WAYS = heading(np.radians(45 + 22.5 * np.arange(16)))
_GAPS = (4.0, 9.0, 14.0, 20.0, 28.0)


def sampled(line: Array, step: float = 3.0) -> Array:
    """Points along a line, about `step` apart."""
    run = np.append(0.0, np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum())
    marks = np.linspace(0, run[-1], min(2 + int(run[-1] / step), 600))
    return np.stack([np.interp(marks, run, part) for part in line.T], axis=1)


class Occupancy:
    """The lines and the boxes that are already on a sheet."""

    def __init__(self, lines: Iterable[Array]) -> None:
        self._ink = np.vstack([np.empty((0, 2)), *map(sampled, lines)])
        self._boxes = np.empty((0, 2, 2))  # middles and half sizes

    def take(self, middle: Array, half: Array) -> None:
        """Mark a box as taken, given its middle and its half size."""
        self._boxes = np.concatenate([self._boxes, [[middle, half]]])

    def cost(self, middles: Array, half: Array) -> Array:
        """How much a box would hide at each of these places: 0 where it touches nothing."""
        reach = np.ptp(middles, axis=0) + half + 2
        near = (np.abs(self._ink - middles.mean(axis=0)) < reach).all(axis=1)
        ink = (np.abs(middles[:, None] - self._ink[near]) < half + 1.5).all(axis=2).sum(axis=1)
        apart = np.abs(middles[:, None] - self._boxes[:, 0])
        boxes = (apart < half + self._boxes[:, 1] + 2).all(axis=2).sum(axis=1)
        return np.asarray(np.minimum(ink, 1) * 2.0 + ink * 0.3 + 50.0 * boxes)

    def beside(self, label: Label, anchors: Array, half: Array | None = None) -> tuple[Label, int]:
        """The label moved beside an anchor, the first for choice, and that anchor's index."""
        half = label.half if half is None else half
        clear = (half / np.maximum(np.abs(_WAYS), NEGLIGIBLE)).min(axis=1)
        offsets = np.vstack([_WAYS * (clear + gap)[:, None] for gap in _GAPS])
        far = np.repeat(_GAPS, len(_WAYS)) / 12 + np.tile(np.arange(len(_WAYS)), len(_GAPS)) / 200
        costs = np.array([self.cost(anchor + offsets, half) + far for anchor in anchors])
        costs += 0.1 * np.arange(len(anchors))[:, None]
        rank, way = divmod(int(costs.argmin()), len(offsets))
        self.take(anchors[rank] + offsets[way], half)
        return label._replace(at=anchors[rank] + offsets[way]), rank
