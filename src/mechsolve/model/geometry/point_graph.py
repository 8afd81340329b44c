"""Points joined by known vectors: Chasles' relation, and the loops that must close."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

from mechsolve.algebra.frames import UnrelatedError
from mechsolve.algebra.vectors import Vec, vector_sum


@dataclass(frozen=True, eq=False)
class Edge:
    """The vector from one point to another. Paths prefer the edges of low `cost`."""

    start: str
    end: str
    vector: Vec
    place: str
    cost: float = 1.0


class Leg(NamedTuple):
    """An edge, walked one way or the other."""

    edge: Edge
    forward: bool

    @property
    def start(self) -> str:
        return self.edge.start if self.forward else self.edge.end

    @property
    def end(self) -> str:
        return self.edge.end if self.forward else self.edge.start

    @property
    def vector(self) -> Vec:
        return self.edge.vector if self.forward else -self.edge.vector


class Loop(NamedTuple):
    """A closed path of points, whose vectors have to add up to zero."""

    legs: tuple[Leg, ...]

    @property
    def gap(self) -> Vec:
        """The residual of the loop's closure: the sum of its vectors."""
        return vector_sum(leg.vector for leg in self.legs)

    @property
    def label(self) -> str:
        return "-".join([self.legs[0].start, *(leg.end for leg in self.legs)])

    @property
    def place(self) -> str:
        return self.legs[-1].edge.place


class PointGraph:
    """The points of a mechanism as nodes, and the known vectors between them as edges."""

    def __init__(self, origin: str) -> None:
        self.origin = origin
        self.edges: list[Edge] = []
        self.around: dict[str, list[Leg]] = defaultdict(list)

    def add(self, edge: Edge) -> None:
        self.edges.append(edge)
        self.around[edge.start].append(Leg(edge, True))
        self.around[edge.end].append(Leg(edge, False))

    def path(
        self, starts: Iterable[str], end: str, cost: Callable[[Edge], float | None] | None = None
    ) -> list[Leg]:
        """The cheapest way from any of `starts`, by Dijkstra's algorithm.

        An edge whose cost is None can't be taken. Raises `UnrelatedError` if there is no way.
        """
        goals = set(starts)
        onward: dict[str, Leg | None] = {}
        queue: list[tuple[float, str, int, Leg | None]] = [(0.0, end, 0, None)]
        pushed = 0
        while queue:
            spent, point, _, leg = heappop(queue)
            if point in onward:
                continue
            onward[point] = leg
            if point in goals:
                legs = []
                while (step := onward[point]) is not None:
                    legs.append(step)
                    point = step.end
                return legs
            for step in self.around.get(point, ()):
                price = cost(step.edge) if cost else step.edge.cost
                if price is not None and step.end not in onward:
                    pushed += 1
                    back = Leg(step.edge, not step.forward)
                    heappush(queue, (spent + price, step.end, pushed, back))
        raise UnrelatedError

    def chord(self, start: str, end: str) -> Vec:
        """The vector between two points, by Chasles' relation."""
        return vector_sum(leg.vector for leg in self.path([start], end))

    def loop(self, edge: Edge, cost: Callable[[Edge], float | None] | None = None) -> Loop:
        """The cheapest loop that `edge` closes."""

        def others(each: Edge) -> float | None:
            return None if each is edge else cost(each) if cost else each.cost

        return Loop((*self.path([edge.start], edge.end, others), Leg(edge, False)))
