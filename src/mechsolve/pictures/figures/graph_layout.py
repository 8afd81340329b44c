"""Places for the nodes of a graph and the labels of its edges, such that none hides another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mechsolve.pictures.drawing.sheet import Array, heading
from mechsolve.tolerances import NEGLIGIBLE

Pair = tuple[int, int]
_ALONG = np.linspace(0, 1, 41)[:, None]
_STOPS = (20, 17, 23, 14, 26, 11, 29)  # where on its edge a label may sit
_CLEAR = 7.0
_STARTS = 8
_TRIED = 5


class GraphLayout(NamedTuple):
    """The middles of the nodes, the points of each edge, and the middles of their labels."""

    nodes: Array
    edges: list[Array]
    labels: Array


def laid_out(pairs: Sequence[Pair], nodes: Array, labels: Array) -> GraphLayout:
    """The most compact of the layouts with the fewest crossings.

    `pairs` are the edges; `nodes` and `labels` are half sizes, in points. Node 0 is the ground.
    """
    simple = sorted({(min(pair), max(pair)) for pair in pairs})
    sketches = [(_crossings(each, simple), each) for each in _candidate_layouts(simple, len(nodes))]
    fewest = min(count for count, _ in sketches)
    best = [sketch for count, sketch in sketches if count == fewest][:_TRIED]
    return min((_enlarged(sketch, pairs, nodes, labels) for sketch in best), key=_footprint)


def _footprint(layout: GraphLayout) -> float:
    """The room that a layout takes on a page, where height costs more than width."""
    width, height = np.ptp(np.vstack([layout.nodes, layout.labels]), axis=0)
    return float(max(width, 1.4 * height))


def _distances(pairs: Sequence[Pair], count: int) -> Array:
    """The number of edges between any two nodes, by the Floyd–Warshall algorithm."""
    steps = np.where(np.eye(count), 0.0, count)
    for a, b in pairs:
        steps[a, b] = steps[b, a] = 1
    for via in range(count):
        steps = np.minimum(steps, steps[:, via, None] + steps[via])
    return steps


def _candidate_layouts(pairs: Sequence[Pair], count: int) -> Iterator[Array]:
    """Places for the nodes, by several methods. Edges are about one unit long."""
    steps = _distances(pairs, count)
    levels = int(steps[0].max()) + 1
    if levels == count:
        yield _folded(steps, count if count < 6 else min(-(-count // 2), 5))
        return
    if 7 < levels < count:
        yield from (_folded(steps, across) for across in (4, 5))
    ring = heading(2 * np.pi * np.arange(count) / count) * count / 6
    scattered = np.random.default_rng(0).normal(size=(_STARTS, count, 2))
    first, *others = _stress_majorized(np.array([ring, *scattered]), steps)
    yield _upright(first)
    yield _layered(steps)
    yield from map(_upright, others)
    yield ring


def _folded(steps: Array, across: int) -> Array:
    """A chain, or a long graph such as a robot's, in rows that go back and forth."""
    row, place = np.divmod(steps[0], across)
    # The nodes that are as far from the ground go one under the other.
    rank = np.zeros(len(steps))
    for level in range(1, int(steps[0].max()) + 1):
        nodes = np.flatnonzero(steps[0] == level)
        parents = [rank[(steps[node] == 1) & (steps[0] < level)][0] for node in nodes]
        rank[nodes[np.argsort(parents, kind="stable")]] = np.arange(len(nodes))
    heights = [1 + 0.6 * rank[row == each].max() for each in range(int(row.max()))]
    tops = np.cumsum([0, *heights])[row.astype(int)]
    return np.stack([np.where(row % 2, across - 1 - place, place), -tops - 0.6 * rank], axis=1)


def _stress_majorized(places: Array, steps: Array) -> Array:
    """Minimise Σ (|xi − xj| − dij)² / dij² by stress majorization (SMACOF).

    dij, in `steps`, is the distance in the graph. `places` holds several starts.
    """
    weights = np.divide(1, steps**2, out=np.zeros_like(steps), where=steps > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    spots = places @ [1, 1j]
    for _ in range(200):
        gaps = spots[:, :, None] - spots[:, None]
        spots = (weights * steps * gaps / np.maximum(np.abs(gaps), NEGLIGIBLE)).sum(
            axis=2
        ) @ inverse
    return np.stack([spots.real, spots.imag], axis=2)


def _upright(places: Array) -> Array:
    """Turn a layout so that the ground is below, or on the left, and the solids go clockwise."""
    places = places - places.mean(axis=0)
    _, sizes, axes = np.linalg.svd(places, full_matrices=False)
    if sizes[0] > 1.25 * sizes[1] or np.hypot(*places[0]) < 0.2:
        places = places @ axes.T
    else:
        x, y = -places[0] / np.hypot(*places[0])
        places = places @ np.array([[y, x], [-x, y]])
    side = places[0, 0] if abs(places[0, 0]) > 0.1 else places[1, 0]
    return np.asarray(places * np.where([side > 0, places[0, 1] > 0], -1, 1))


def _layered(steps: Array) -> Array:
    """A row for each distance from the ground, ordered by the barycentre heuristic."""
    places = np.stack([np.zeros(len(steps)), steps[0]], axis=1)
    for level in np.unique(steps[0])[1:]:
        row = np.flatnonzero(steps[0] == level)
        below = [places[(steps[node] == 1) & (steps[0] < level), 0].mean() for node in row]
        places[row[np.argsort(below, kind="stable")], 0] = np.arange(len(row)) - (len(row) - 1) / 2
    return places * [0.8, 1.0]


def _crossings(places: Array, pairs: Sequence[Pair]) -> int:
    """The number of crossings of edges. An edge through a node counts as several."""
    spots = (places @ [1, 1j]).tolist()

    def seen(pair: Pair, node: int) -> complex:
        return complex(
            (spots[node] - spots[pair[0]]) / (spots[pair[1]] - spots[pair[0]] or NEGLIGIBLE)
        )

    def separates(pair: Pair, other: Pair) -> bool:
        return seen(pair, other[0]).imag * seen(pair, other[1]).imag < -NEGLIGIBLE

    near = (seen(pair, node) for pair in pairs for node in range(len(spots)) if node not in pair)
    hidden = sum(-0.1 < spot.real < 1.1 and abs(spot.imag) < 0.1 for spot in near)
    return 4 * hidden + sum(separates(a, b) and separates(b, a) for a, b in combinations(pairs, 2))


def _enlarged(sketch: Array, pairs: Sequence[Pair], nodes: Array, labels: Array) -> GraphLayout:
    """The sketch, enlarged until everything fits."""
    for scale in 84 * 1.07 ** np.arange(36):
        places = sketch * scale * [1.2, 1.0]
        edges = _curves(places, pairs, labels)
        # Crossing edges may leave a label no room of its own, however large the sheet.
        spots = _label_places(places, edges, nodes, labels, clear_of_edges=scale < 320)
        if spots is not None:
            return GraphLayout(places, edges, spots)
    return GraphLayout(places, edges, np.array([edge[_STOPS[0]] for edge in edges]))


def _curves(places: Array, pairs: Sequence[Pair], labels: Array) -> list[Array]:
    """The points of each edge. Edges between the same two nodes bow apart."""
    curves = []
    for index, pair in enumerate(pairs):
        start, end = places[sorted(pair)]
        twins = [rank for rank, other in enumerate(pairs) if set(other) == set(pair)]
        across = (end - start)[::-1] * [-1, 1] / max(np.hypot(*(end - start)), NEGLIGIBLE)
        room = 2 * (labels[twins] @ np.abs(across)).max() + 3 * _CLEAR
        bow = across * room * (twins.index(index) - (len(twins) - 1) / 2)
        curves.append(start + _ALONG * (end - start) + 4 * _ALONG * (1 - _ALONG) * bow)
    return curves


def _label_places(
    places: Array, edges: list[Array], nodes: Array, labels: Array, clear_of_edges: bool
) -> Array | None:
    """A place on each edge for its label, or None if they do not all fit.

    With `clear_of_edges`, a label touches no edge but its own.
    """
    middles, halves = places, nodes + _CLEAR
    if (np.abs(places[:, None] - places) < halves[:, None] + halves).all(2).sum() > len(places):
        return None
    lines = np.array(edges)
    for index, (edge, half) in enumerate(zip(edges, labels, strict=True)):
        others = np.delete(lines, index, axis=0).reshape(-1, 2)
        for spot in edge[list(_STOPS if clear_of_edges else range(6, 35))]:
            hidden = (np.abs(middles - spot) < halves + half + _CLEAR).all(axis=1).any()
            if not (
                hidden or (clear_of_edges and (np.abs(others - spot) < half + 4).all(axis=1).any())
            ):
                middles, halves = np.vstack([middles, spot]), np.vstack([halves, half])
                break
        else:
            return None
    return middles[len(places) :]
