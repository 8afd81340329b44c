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
    """An exact vector in mixed bases, such as `a·x1 + b·y2`.

    `parts` maps each unit vector to its non-zero coefficient. The form is not unique: a vector is
    only sure to be zero when its `components` in one frame are.
    """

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
        """The number of names and numbers needed to write it."""
        return sum(1 + (c.size if c.rational() not in (1, -1) else 0) for _, c in self)

    @property
    def symbols(self) -> frozenset[str]:
        """The symbols of its coefficients, without the angles of its unit vectors."""
        return frozenset().union(*(c.symbols for _, c in self))

    def map(self, change: Callable[[Expr], Expr]) -> Vec:
        """The vector with `change` applied to each coefficient."""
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
        """Its projections on the three unit vectors of `frame`."""
        return [self.dot(unit(frame, index)) for index in range(3)]

    def rate(self, frame: Frame, variables: frozenset[str]) -> Vec:
        """The time derivative seen from `frame`, by the transport theorem (Bour's formula).

        d(c·u)/dt = (dc/dt)·u + Ω(basis of u / frame) ∧ c·u
        """
        parts = [(u, time_rate(c, variables)) for u, c in self]
        for u, c in self:
            parts += spin(u.frame, frame, variables).cross(Vec([(u, c)]))
        return Vec(parts)


def unit(frame: Frame, index: int) -> Vec:
    """The unit vector x, y or z (`index` 0, 1 or 2) of a frame."""
    return Vec([(frame.direction(index), ONE)])


def in_frame(frame: Frame, components: Iterable[Expr]) -> Vec:
    """The vector that has these components in `frame`."""
    return Vec((frame.direction(index), c) for index, c in enumerate(components))


def vector_sum(vectors: Iterable[Vec]) -> Vec:
    return Vec(part for vector in vectors for part in vector)


def spin(frame: Frame, seen_from: Frame, variables: frozenset[str]) -> Vec:
    """The angular velocity Ω(frame/seen_from): the sum of angle rate × axis over the rotations."""
    return Vec(
        (turn.end.direction(turn.axis), time_rate(turn.angle, variables))
        for turn in turns(seen_from, frame)
    )


def across(index: int, turn: Turn) -> list[tuple[Direction, Expr]]:
    """Unit vector number `index` of `turn.start`, projected in `turn.end`.

    For a rotation by θ about z: x0 = cos θ·x1 - sin θ·y1 and y0 = sin θ·x1 + cos θ·y1.
    """
    if index == turn.axis:
        return [(turn.end.direction(index), ONE)]
    c, s = cos_sin(turn.angle)
    other = turn.end.direction(3 - index - turn.axis)
    return [(turn.end.direction(index), c), (other, -s if (index - turn.axis) % 3 == 1 else s)]


def _between(u: Direction, v: Direction) -> tuple[Frame, list[Turn]]:
    """The rotations between two unit vectors, without those about either of them.

    With them comes a frame that holds `u`, and `v` too if no rotation is left.
    """
    path, shared = turns(u.frame, v.frame), u.frame
    spend(len(path))
    if path and path[0].axis == u.axis:
        shared = path.pop(0).end
    if path and path[-1].axis == v.axis:
        path.pop()
    return shared, path


def _dot(u: Direction, v: Direction) -> Expr:
    """The dot product of two unit vectors, by projecting one rotation at a time."""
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
    """The cross product of two unit vectors, in the bases that make it shortest."""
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
