"""The body of each solid, which joins its symbols; and the supports that stand for the ground."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from mechsolve.model.geometry.topology import UnionFind
from mechsolve.pictures.diagram.joints.joint_symbols import Drafter
from mechsolve.pictures.diagram.joints.symbol_placement import is_carriage, outline
from mechsolve.pictures.diagram.scene.pieces import BEHIND, RADIUS, Ball, Piece, Port, Wire
from mechsolve.pictures.diagram.solids.routes import BarRouter
from mechsolve.pictures.drawing.constructions import (
    RIGHT,
    UP,
    distances,
    end_on,
    hull,
    length,
    off_axis,
    sideways,
    unit,
)
from mechsolve.pictures.drawing.crowding import Occupancy
from mechsolve.pictures.drawing.sheet import INK, THIN, Array, Pen, hatching
from mechsolve.tolerances import NEGLIGIBLE

_STEM, _FOOT = 15.0, 11.0


class SolidBodies(Drafter):
    """Draws each solid between its symbols, and the ground under its own."""

    def body(self, solid: str, ports: list[Port]) -> Iterator[Piece]:
        """The bars that join the solid's ports, and a plate where they make one.

        The bars are a minimum spanning tree, by Kruskal's algorithm.
        """
        own = [port for port in ports if port.solid == solid]
        own += self._waypoints(solid, own, ports)
        if len(own) == 1 and own[0].role != "hub" and not is_carriage(self.model, solid):
            own.append(self._handle(own[0]))
        groups, router = UnionFind(), BarRouter(ports, self.flat)
        backs: dict[int, Array] = {}
        if plate := self._plate(own):
            yield Wire(solid, np.array([own[k].at for k in plate]), self.tinted(solid), BEHIND)
            middle = np.mean([own[k].at for k in plate[1:]], axis=0)
            normal = unit(np.cross(*(own[k].at - middle for k in plate[:2])))
            for k, port in enumerate(own):
                if port.axis is None and abs((port.at - middle) @ normal) < 1:
                    groups.join(plate[0], k)
                    backs[k] = middle
        pairs = sorted(combinations(range(len(own)), 2), key=lambda p: _gap(own[p[0]], own[p[1]]))
        for a, b in pairs:
            if groups.join(a, b) and _gap(own[a], own[b]) > 0.5:
                bar, *forks = router.bars(own[a], own[b], self.poses.bases[solid][0])
                if len(bar) > 1:
                    backs.setdefault(a, bar[1])
                    backs.setdefault(b, bar[-2])
                    forks.append(_trimmed(_trimmed(bar, own[a])[::-1], own[b]))
                yield from (self.wire(solid, *line) for line in forks)
        for k, port in enumerate(own):
            if port.role == "cup":
                yield self._cup(port, backs.get(k, port.at - UP))

    def _cup(self, port: Port, back: Array) -> Ball:
        return Ball(port.solid, port.at, port.radius, self.pen(port.solid), back=back)

    def _waypoints(self, solid: str, own: list[Port], ports: list[Port]) -> list[Port]:
        """Its named points, but for those where a symbol is, or another solid's shaft."""
        found: list[Port] = []
        names, bars = outline(self.model, solid)
        jointed = {point for joint in self.model.joints for point in joint.points}
        for name in names:
            port = Port(solid, self.poses.points[name][0])
            if name in jointed:
                near = [each for each in ports if each.role != "shaft" or each.solid != solid]
                hidden = any(_gap(port, each) < RADIUS + 2 for each in near)
                housed = any(each.role in ("housing", "back") for each in own) and not any(
                    name in bar for bar in bars
                )
                if hidden or (housed and len(own) > 1):
                    continue
            if all(length(port.at - each.at) > 1 for each in (*own, *found)):
                found.append(port)
        return found

    def _handle(self, port: Port) -> Port:
        """The end of a short bar, to show a solid that has one joint and no other point."""
        axes = self.poses.bases[port.solid][0]
        if port.role == "back" and port.axis is not None:
            way = port.axis
        else:
            level = [axis for axis in axes if not end_on(axis)]
            way = next(
                v for v in level + list(axes) if port.axis is None or abs(v @ port.axis) < 0.9
            )
        reach = port.ends[1] * port.axis if port.role == "shaft" and port.axis is not None else 0
        return Port(port.solid, port.at + reach + 5 * RADIUS * way)

    def _plate(self, ports: list[Port]) -> list[int]:
        """The indices of a plate's corners, if three ports or more can be those of a flat one."""
        roles: tuple[str, ...] = ("point", "ball", "cup") if self.flat else ("ball", "cup")
        chosen = [k for k, port in enumerate(ports) if port.role in roles]
        if len(chosen) < 3 or (self.flat and len(chosen) < len(ports)):
            return []
        points = np.array([ports[k].at for k in chosen])
        _, sizes, axes = np.linalg.svd(points - points.mean(axis=0))
        if sizes[1] < 2 or sizes[2] > 1:
            return []
        return [chosen[k] for k in hull(points @ axes.T)]

    def support(self, port: Port, occupancy: Occupancy) -> Iterator[Piece]:
        """A stem and a hatched foot, on the side where there is most room."""
        if port.role == "shaft" and port.axis is not None:
            for tip in port.ends:
                yield from self._foot(
                    port.solid, port.at + tip * port.axis, np.sign(tip) * port.axis
                )
            return
        ways = [-UP, UP, -RIGHT, RIGHT]
        if port.role == "back" and port.axis is not None:
            ways = ways if end_on(port.axis) else [port.axis]
        elif port.axis is not None:
            axes = [sideways(port.axis)] if self.flat else self.poses.bases[port.solid][0]
            ways = [unit(off_axis(axis, port.axis), sideways(port.axis)) for axis in axes]
            ways = sorted([*ways, *(-way for way in ways)], key=lambda way: round(way[1], 3))
        reach = max(port.radius, RADIUS) + _STEM
        costs = [
            sum(
                occupancy.cost((port.at + way * far)[None, :2], np.full(2, half))[0]
                for far, half in ((reach, _FOOT - 2), (reach - 8, 2))
            )
            + (2 if len(self.poses) == 1 else 10) * rank  # a crank sweeps every side alike
            + 9 * way[2] ** 2
            for rank, way in enumerate(ways)
        ]
        way = ways[int(np.argmin(costs))]
        end = port.at + way * (port.radius + (reach - port.radius) / max(length(way[:2]), 0.5))
        occupancy.take(end[:2], np.full(2, _FOOT))
        yield self.wire(port.solid, port.at + way * port.radius, end)
        yield from self._foot(port.solid, end, way)
        if port.role == "cup":
            yield self._cup(port, end)

    def _foot(self, solid: str, at: Array, way: Array) -> Iterator[Piece]:
        out = unit(way * [1, 1, 0], -UP)
        start, end = at - _FOOT * sideways(out), at + _FOOT * sideways(out)
        yield self.wire(solid, start, end)
        yield from (Wire(solid, stroke, Pen(INK, THIN)) for stroke in hatching(start, end, out))


def _gap(first: Port, second: Port) -> float:
    """The distance between two ports. A shaft is near whatever is near any part of it."""
    for shaft, other in ((first, second), (second, first)):
        if shaft.role == "shaft" and shaft.axis is not None:
            gap = float(distances(other.at, *(shaft.at + end * shaft.axis for end in shaft.ends)))
            return gap + (1 if other.axis is not None else 0)
    return length(first.at - second.at)


def _trimmed(bar: Array, port: Port) -> Array:
    """The bar, shortened so that it starts on the outline of a ball or of a cup."""
    if port.axis is not None:
        return bar
    step = bar[1] - bar[0]
    return np.vstack(
        [bar[0] + step * min(port.radius / max(length(step[:2]), NEGLIGIBLE), 1), bar[1:]]
    )
