"""The bar between two ports of a solid: square to the symbols that it leaves, clear of others."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, permutations

import numpy as np

from mechsolve.pictures.diagram.scene.pieces import HALF, OVERHANG, RADIUS, Port
from mechsolve.pictures.drawing.constructions import distances, length, off_axis, sideways, unit
from mechsolve.pictures.drawing.crowding import sampled
from mechsolve.pictures.drawing.sheet import Array

_CLEAR = 2.3 * RADIUS
_BEND = 9.0


class BarRouter:
    """Tries straight and bent bars between two ports, and keeps the cheapest."""

    def __init__(self, ports: list[Port], flat: bool) -> None:
        """`ports` are those of all the solids."""
        self._flat = flat
        self._ports = [port for port in ports if port.radius or port.role == "shaft"]

    def bars(self, first: Port, second: Port, basis: Array) -> list[Array]:
        """The bar itself, from `first` to `second`, then the other prong of each fork."""
        options = []
        for start, extra, cost in self._exits(first, second.at, basis):
            for end, more, other_cost in self._exits(second, first.at, basis):
                for middle, toll in self._between(start[-1], end[-1], first, second, basis):
                    line = _cleaned(np.array([*start, *middle, *end[::-1]]))
                    toll += cost + other_cost + _cost(line)
                    options.append((round(toll, 6), [line, *extra, *more]))
        starts, ends, radii = self._obstacles(first, second)
        least, best = np.inf, options[0][1]
        # Crossings are slow to count, and only add to a cost.
        for toll, lines in sorted(options, key=lambda option: option[0]):
            if toll < least:
                crossed = distances(sampled(lines[0])[:, None], starts, ends) < radii
                if (toll := toll + 25 * int(crossed.sum())) < least:
                    least, best = toll, lines
        return best

    def _exits(
        self, port: Port, goal: Array, basis: Array
    ) -> Iterator[tuple[list[Array], list[Array], float]]:
        """Ways out of a symbol: the start of the bar, other lines that go with it, and a cost."""
        at, axis = port.at, port.axis
        if axis is None:
            yield [at], [], 0
            return
        along, out = float((goal - at) @ axis), off_axis(goal - at, axis)
        if port.role == "back":
            if abs(along) < 1:  # a rack that is its own guide
                yield [at], [], 0
            yield [at, at + axis * (RADIUS + 2 if along < 1 else min(along, RADIUS + 2))], [], 0
        elif port.role == "shaft":
            low, high = (at + end * axis for end in port.ends)
            if length(out) < 1:
                yield [at + np.clip(along, *port.ends) * axis], [], 0
            elif abs(along) < HALF / 2 and port.ends[1] - port.ends[0] < 2 * OVERHANG + 1:
                rise = unit(out) * min(_CLEAR, length(out))
                yield [at + rise], [np.array([low, low + rise, high + rise, high])], 0
            else:
                yield from (([end], [], 0) for end in (low, high))
        else:
            spare = [sideways(axis)] if self._flat else [v for v in basis if abs(v @ axis) < 0.1]
            sides = [sign * side for side in spare or [sideways(axis)] for sign in (1, -1)]
            for side in [unit(out)] if length(out) > RADIUS else sides:
                bias = 4 * abs(side[2]) - side[1]
                stub = [at + RADIUS * side, at + _CLEAR * side]
                if length(out) > RADIUS:
                    stub[1] = at + min(_CLEAR, length(out)) * side
                elif abs(along) > OVERHANG + 14:  # back to the axis, past the shaft's end
                    past = at + np.sign(along) * (OVERHANG + 7) * axis
                    yield [*stub, past + _CLEAR * side, past], [], bias - 3 * _BEND
                yield stub, [], bias

    def _between(
        self, start: Array, end: Array, first: Port, second: Port, basis: Array
    ) -> Iterator[tuple[list[Array], float]]:
        """The possible bends between two exits, each with an extra cost."""
        step = end - start
        axes = [port.axis for port in (first, second) if port.axis is not None]
        free = not axes and (self._flat or any(p.role in ("ball", "cup") for p in (first, second)))
        yield [], 0 if free else 0.5 * length(step) + 3 * _BEND
        splits = [[step - off_axis(step, axis), off_axis(step, axis)] for axis in axes]
        if len(axes) == 2 and length(normal := np.cross(axes[0], axes[1])) > 0.01:
            triads = [(axis, unit(normal), np.cross(axis, unit(normal))) for axis in axes]
            splits = [[vector * (step @ vector) for vector in triad] for triad in triads]
        for parts in [*splits, [vector * (step @ vector) for vector in basis]]:
            for order in permutations([part for part in parts if length(part) > 0.5]):
                yield list(start + np.cumsum(order, axis=0)[:-1]) if order else [], 0

    def _obstacles(self, first: Port, second: Port) -> tuple[Array, Array, Array]:
        """The symbols that a bar should not cross, each as a segment and a radius around it."""
        found = [(first.at, first.at, 0.0)]
        for port in self._ports:
            at, axis = port.at, np.zeros(3) if port.axis is None else port.axis
            if port.role == "housing":
                found.append((at - HALF * axis, at + HALF * axis, RADIUS - 1))
            elif port.role == "shaft" and port.solid != first.solid:
                found.append((at + port.ends[0] * axis, at + port.ends[1] * axis, 3.0))
            elif port.radius and min(length(at - own.at) for own in (first, second)) > 1:
                found.append((at, at, port.radius))
        starts, ends, radii = map(np.array, zip(*found, strict=True))
        return starts, ends, radii


def _cost(line: Array) -> float:
    """A bar's length, plus penalties for its bends."""
    steps = line[1:] - line[:-1]
    cost = sum(map(length, steps))
    for before, after in pairwise(map(unit, steps)):
        cost += 150 if before @ after < -0.9 else _BEND * bool(before @ after < 0.99)
    return cost


def _cleaned(line: Array) -> Array:
    """The line without its repeated points."""
    kept = np.append(True, np.linalg.norm(np.diff(line, axis=0), axis=1) > 0.01)
    return np.asarray(line[kept])
