"""Right-handed orthonormal bases, as a tree of elementary rotations about their own axes."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from mechsolve.algebra.expr import ZERO, Expr
from mechsolve.algebra.functions import expand


class UnrelatedError(Exception):
    """Two bases that no rotations link, or two points that no vectors link."""


@dataclass(eq=False)
class Frame:
    """A basis: its parent rotated by `angle` (radians, right-handed) about `axis` (0, 1 or 2).

    Successive rotations about one axis are merged into one from the basis before them, so that
    `theta21 + theta32` is never expanded, and bases that coincide are one frame. `names` are the
    file's names for it; `products` caches the dot and cross products of its unit vectors.
    """

    parent: Frame | None = None
    axis: int = -1
    angle: Expr = ZERO
    free: bool = False  # ends three Euler turns that numbers replace by a quaternion
    names: list[str] = field(default_factory=list)
    children: dict[tuple[int, Expr], Frame] = field(default_factory=dict, repr=False)
    products: dict[object, object] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        self.depth: int = self.parent.depth + 1 if self.parent else 0

    def turned(self, axis: int, angle: Expr, free: bool = False) -> Frame:
        """This frame rotated about one of its axes; the same rotation gives the same object."""
        angle = expand(angle)
        if self.parent and axis == self.axis and not self.free:
            return self.parent.turned(axis, self.angle + angle)
        if not angle:
            return self
        if (axis, angle) not in self.children:
            self.children[axis, angle] = Frame(self, axis, angle, free)
        return self.children[axis, angle]

    def direction(self, index: int) -> Direction:
        """Its unit vector number `index`, as held by the highest ancestor that shares it."""
        if self.parent and index == self.axis and not self.free:
            return self.parent.direction(index)
        return Direction(self, index)

    def neighbours(self) -> list[Frame]:
        """The frames that share an axis with this one."""
        siblings = self.parent.children.values() if self.parent else ()
        around = [frame for frame in siblings if frame.axis == self.axis and frame is not self]
        return [*([self.parent] if self.parent else []), *around, *self.children.values()]


class Direction(NamedTuple):
    """A unit vector, identified by the frame nearest the root that has it."""

    frame: Frame
    axis: int

    def holders(self) -> list[Frame]:
        """The frames that have this unit vector: its own, and those rotated about it."""
        return [self.frame, *(f for f in self.frame.children.values() if f.axis == self.axis)]


class Turn(NamedTuple):
    """An elementary rotation: `end` is `start` rotated by `angle` about their common `axis`."""

    start: Frame
    end: Frame
    axis: int
    angle: Expr


def turns(start: Frame, end: Frame) -> list[Turn]:
    """The elementary rotations that lead from one frame to another, one for each plane figure.

    Successive rotations about one axis are merged. Frames of two trees raise `UnrelatedError`.
    """
    up: list[Turn] = []
    down: list[Turn] = []
    while start is not end:
        if start.parent and start.depth >= end.depth:
            up.append(Turn(start, start.parent, start.axis, -start.angle))
            start = start.parent
        elif end.parent:
            down.append(Turn(end.parent, end, end.axis, end.angle))
            end = end.parent
        else:
            raise UnrelatedError
    path: list[Turn] = []
    for turn in up + down[::-1]:
        if path and path[-1].axis == turn.axis:
            before = path.pop()
            turn = Turn(before.start, turn.end, turn.axis, before.angle + turn.angle)
        path.append(turn)
    return path
