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
                    toll += cost + other_cost + self._cost(line, first, second)
                    options.append((toll, [line, *extra, *more]))
        return min(options, key=lambda option: option[0])[1]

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

    def _cost(self, line: Array, first: Port, second: Port) -> float:
        """A bar's length, plus penalties for its bends and for the symbols that it crosses."""
        steps = np.diff(line, axis=0)
        cost = float(np.linalg.norm(steps, axis=1).sum())
        for before, after in pairwise(map(unit, steps)):
            cost += 150 if before @ after < -0.9 else _BEND * bool(before @ after < 0.99)
        dots = sampled(line)
        for port in self._ports:
            axis = np.zeros(3) if port.axis is None else port.axis
            if port.role == "housing":
                gaps = distances(dots, port.at - HALF * axis, port.at + HALF * axis) - RADIUS + 1
            elif port.role == "shaft" and port.solid != first.solid:
                gaps = distances(dots, *(port.at + end * axis for end in port.ends)) - 3
            elif port.radius and min(length(port.at - own.at) for own in (first, second)) > 1:
                gaps = distances(dots, port.at, port.at) - port.radius
            else:
                continue
            cost += 25 * int(np.count_nonzero(gaps < 0))
        return cost


def _cleaned(line: Array) -> Array:
    """The line without its repeated points."""
    kept = np.append(True, np.linalg.norm(np.diff(line, axis=0), axis=1) > 0.01)
    return np.asarray(line[kept])
