"""Where the bearings of an unfolded train go, and the bars that join each solid's parts.

Bars follow a grid, by Lee's maze routing with a price on bends and on crossings.
"""

from __future__ import annotations

from heapq import heappop, heappush
from itertools import count

from mechsolve.pictures.diagram.trains.unfolding import Bearing, SideWheel, UnfoldedTrain

Cell = tuple[int, int]
_STEPS = ((1, 0), (-1, 0), (0, 1), (0, -1))
_BEND, _CROSSING, _CLOSE = 3, 80, 2
_WALL = ""  # the owner of a cell that no bar may enter
_MARGIN = 4
STEM = 2  # of a ring, behind its teeth


def tips(wheel: SideWheel, halved: bool) -> tuple[int, int]:
    """The lowest and the highest cells of a wheel. A ring only has those of its teeth."""
    if wheel.hollow:
        pitch = wheel.meshes[0]
        back = pitch + (STEM if pitch > wheel.height else -STEM)
        return min(pitch, back), max(pitch, back)
    low = wheel.height if halved and not wheel.height else wheel.height - wheel.radius
    return low, wheel.height + wheel.radius


class TrainLayout:
    """The place of each bearing, on the side of its wheels that `sides` says, and all the bars."""

    def __init__(self, train: UnfoldedTrain, ground: str, sides: dict[Bearing, int]) -> None:
        self._train, self._ground = train, ground
        self._owners: dict[Cell, str] = {}
        self._parts: dict[str, list[set[Cell]]] = {}
        self.places: dict[Bearing, int] = {}
        self.bars: list[tuple[str, list[Cell]]] = []
        self.crossings = 0
        for wheel in train.wheels:
            self._add_wheel(wheel)
        hubs = {wheel.solid for wheel in train.wheels if not wheel.hollow}
        for bearing in sorted(train.bearings, key=lambda each: each.inner not in hubs):
            self._add_bearing(bearing, sides[bearing])
        for solid in sorted(self._parts.keys() - {ground}, key=lambda s: (s not in hubs, s)):
            self._join(solid)

    def _add_part(self, solid: str, cells: set[Cell]) -> None:
        self._owners |= dict.fromkeys(cells, solid)
        self._parts.setdefault(solid, []).append(cells)

    def _add_wheel(self, wheel: SideWheel) -> None:
        x, (low, high) = wheel.column, tips(wheel, self._train.is_epicyclic)
        walls = [(x, y) for y in range(low, high + 1)]
        walls += [(x + dx, y) for y in wheel.meshes for dx in (-1, 1)]
        self._owners |= dict.fromkeys(walls, _WALL)
        back = high if low == wheel.meshes[0] else low
        self._add_part(wheel.solid, {(x, back if wheel.hollow else wheel.height)})

    def _add_bearing(self, bearing: Bearing, side: int) -> None:
        wheels, y = self._train.wheels, bearing.height
        own = [w.column for w in wheels if w.solid == bearing.inner and not w.hollow]
        if not own:  # a carrier or a ring is held beyond all the wheels
            own = [wheel.column for wheel in wheels]
            own += [x + side for other, x in self.places.items() if other.outer == bearing.inner]
        x = (max(own) if side > 0 else min(own)) + 4 * side
        foot = 4 if bearing.outer == self._ground else 1
        while any(
            (x + dx, y + dy) in self._owners for dx in range(-3, 4) for dy in range(-foot, 2)
        ):
            x += side
        self.places[bearing] = x
        walls = [(x + dx, y + dy) for dx in range(-2, 3) for dy in range(-foot, 2)]
        self._owners |= dict.fromkeys(walls, _WALL)
        self._add_part(bearing.inner, {(x + dx, y) for dx in range(-2, 3)})
        if bearing.outer != self._ground:
            self._add_part(bearing.outer, {(x, y - 1), (x, y + 1)})

    def _join(self, solid: str) -> None:
        joined, *others = self._parts[solid]
        while others:
            path = self._cheapest(solid, joined, set().union(*others))
            reached = next(part for part in others if path[-1] in part)
            others.remove(reached)
            joined = joined | reached | set(path)
            self.crossings += sum(self._owners.setdefault(cell, solid) != solid for cell in path)
            self.bars.append((solid, path))

    def _cheapest(self, solid: str, starts: set[Cell], goals: set[Cell]) -> list[Cell]:
        """The cheapest path between two sets of cells, by A*. Walls are dear, but can be passed."""
        owners, order = self._owners, count()
        xs, ys = zip(*owners, strict=True)
        left, right, top = min(xs) - _MARGIN, max(xs) + _MARGIN, max(ys) + _MARGIN
        bottom = 0 if self._train.is_epicyclic else min(ys) - _MARGIN
        waiting = [(0, next(order), 0, (0, 0), [cell]) for cell in sorted(starts)]
        seen: set[tuple[Cell, Cell]] = set()
        while True:
            _, _, cost, way, path = heappop(waiting)
            if path[-1] in goals:
                return path
            if (path[-1], way) in seen:
                continue
            seen.add((path[-1], way))
            for step in _STEPS:
                x, y = cell = path[-1][0] + step[0], path[-1][1] + step[1]
                if left <= x <= right and (bottom <= y <= top or cell in goals):
                    owner = owners.get(cell, solid)
                    price = cost + 1 + _BEND * (way not in (step, (0, 0)))
                    price += _CROSSING * (owner != solid) * (4 if owner == _WALL else 1)
                    price += _CLOSE * any(
                        owners.get((x + dx, y + dy), solid) != solid for dx, dy in _STEPS
                    )
                    rest = min(abs(x - a) + abs(y - b) for a, b in goals)
                    heappush(waiting, (price + rest, next(order), price, step, [*path, cell]))


def laid_out(train: UnfoldedTrain, ground: str) -> TrainLayout:
    """Bearings go outward, and change sides one by one for as long as bars cross."""
    columns = [wheel.column for wheel in train.wheels]
    middle = (min(columns) + max(columns)) / 2
    sides = {}
    for bearing in train.bearings:
        own = [wheel.column for wheel in train.wheels if wheel.solid == bearing.inner]
        carries = any(other.outer == bearing.inner for other in train.bearings)
        is_first = bool(own) and (sum(own) / len(own) <= middle or carries)
        sides[bearing] = -1 if is_first and bearing.outer == ground else 1
    best = TrainLayout(train, ground, sides)
    for bearing in train.bearings:
        if best.crossings:
            flipped = sides | {bearing: -sides[bearing]}
            if (other := TrainLayout(train, ground, flipped)).crossings < best.crossings:
                best, sides = other, flipped
    return best
