"""Vectors as sums of unit vectors, each left in its own basis."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import cast

from mechsolve.algebra.budget import spend
from mechsolve.algebra.calculus import time_rate
from mechsolve.algebra.expr import ONE, ZERO, Expr, hold, lift, total
from mechsolve.algebra.frames import Direction, Frame, Turn, turns
from mechsolve.algebra.functions import cos_sin


class Vec:
    __slots__ = ("parts",)

    def __init__(self, parts: Iterable[tuple[Direction, Expr]] = ()) -> None:
        gathered = defaultdict(list)
        for direction, coefficient in parts:
            gathered[direction].append(coefficient)
        self.parts = {
            direction: whole
            for direction, terms in gathered.items()
            if (whole := terms[0] if len(terms) == 1 else total(terms))
        }

    def __iter__(self) -> Iterator[tuple[Direction, Expr]]:
        return iter(self.parts.items())

    def __bool__(self) -> bool:
        return bool(self.parts)

    @property
    def size(self) -> int:
        return sum(1 + (c.size if c.rational() not in (1, -1) else 0) for _, c in self)

    @property
    def symbols(self) -> frozenset[str]:
        """Those of its coefficients."""
        return frozenset().union(*(c.symbols for _, c in self))

    def map(self, change: Callable[[Expr], Expr]) -> Vec:
        return Vec((direction, change(c)) for direction, c in self)

    def __add__(self, other: Vec) -> Vec:
        return Vec([*self, *other])

    def __neg__(self) -> Vec:
        return self.map(Expr.__neg__)

    def __sub__(self, other: Vec) -> Vec:
        return self + -other

    def __mul__(self, scalar: Expr | int) -> Vec:
        held = hold(lift(scalar))
        return self if held == ONE else self.map(lambda c: hold(c) * held)

    def dot(self, other: Vec) -> Expr:
        right = [(v, hold(b)) for v, b in other]
        return total(
            hold(a) * b * product for u, a in self for v, b in right if (product := _dot(u, v))
        )

    def cross(self, other: Vec) -> Vec:
        left = [(u, hold(a)) for u, a in self]
        right = [(v, hold(b)) for v, b in other]
        return Vec((w, a * b * c) for u, a in left for v, b in right for w, c in _cross(u, v))

    def components(self, frame: Frame) -> list[Expr]:
        return [self.dot(unit(frame, index)) for index in range(3)]

    def rate(self, frame: Frame, variables: frozenset[str]) -> Vec:
        """The time derivative as seen from `frame`: du/dt = Ω ∧ u for each unit vector."""
        parts = [(u, time_rate(c, variables)) for u, c in self]
        for u, c in self:
            parts += spin(u.frame, frame, variables).cross(Vec([(u, c)]))
        return Vec(parts)


def unit(frame: Frame, index: int) -> Vec:
    return Vec([(frame.direction(index), ONE)])


def in_frame(frame: Frame, components: Iterable[Expr]) -> Vec:
    return Vec((frame.direction(index), c) for index, c in enumerate(components))


def vector_sum(vectors: Iterable[Vec]) -> Vec:
    return Vec(part for vector in vectors for part in vector)


def spin(frame: Frame, seen_from: Frame, variables: frozenset[str]) -> Vec:
    """The angular velocity of `frame`."""
    return Vec(
        (turn.end.direction(turn.axis), time_rate(turn.angle, variables))
        for turn in turns(seen_from, frame)
    )


def across(index: int, turn: Turn) -> list[tuple[Direction, Expr]]:
    """A unit vector of `turn.start` in `turn.end`, read off their plane figure."""
    if index == turn.axis:
        return [(turn.end.direction(index), ONE)]
    c, s = cos_sin(turn.angle)
    other = turn.end.direction(3 - index - turn.axis)
    return [(turn.end.direction(index), c), (other, -s if (index - turn.axis) % 3 == 1 else s)]


def _between(u: Direction, v: Direction) -> tuple[Frame, list[Turn]]:
    """The turns that really part two unit vectors; if none does, a frame that holds both."""
    path, shared = turns(u.frame, v.frame), u.frame
    spend(len(path))
    if path and path[0].axis == u.axis:
        shared = path.pop(0).end
    if path and path[-1].axis == v.axis:
        path.pop()
    return shared, path


def _dot(u: Direction, v: Direction) -> Expr:
    key = ("dot", u.axis, v)
    if key not in u.frame.products:
        _, path = _between(u, v)
        if path:
            product = total(c * _dot(w, v) for w, c in across(u.axis, path[0]) if c)
        else:
            product = ONE if u.axis == v.axis else ZERO
        u.frame.products[key] = product
    return cast(Expr, u.frame.products[key])


def _cross(u: Direction, v: Direction) -> Vec:
    key = ("cross", u.axis, v)
    if key not in u.frame.products:
        shared, path = _between(u, v)
        if path:
            # Move either one a single basis toward the other, whichever gives the shorter.
            last = path[-1]
            back = Turn(last.end, last.start, last.axis, -last.angle)
            product = min(
                vector_sum(_cross(w, v) * c for w, c in across(u.axis, path[0]) if c),
                vector_sum(_cross(u, w) * c for w, c in across(v.axis, back) if c),
                key=lambda vector: vector.size,
            )
        elif u.axis == v.axis:
            product = Vec()
        else:
            product = unit(shared, 3 - u.axis - v.axis) * (1 if (v.axis - u.axis) % 3 == 1 else -1)
        u.frame.products[key] = product
    return cast(Vec, u.frame.products[key])
