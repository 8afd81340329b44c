"""Which directions are constant in which solids, before the solids are placed.

Here each solid has a tree of bases of its own, unrelated to the others. A joint that leaves a
direction unchanged carries it from one tree to the next.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from mechsolve.algebra.expr import ONE, ZERO, Expr
from mechsolve.algebra.frames import Frame, UnrelatedError
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec, in_frame, vector_sum


class Frames(dict[str, Frame]):
    """The bases read so far. One that is not yet raises `UnrelatedError`."""

    def __missing__(self, basis: str) -> Frame:
        raise UnrelatedError


class _Crossing(NamedTuple):
    solid: str
    here: Frame
    there: Frame
    axis: Sequence[Expr] | None  # None when the joint does not turn


def parallel(u: Sequence[Expr], v: Sequence[Expr]) -> bool:
    """Whether u ∧ v is exactly zero, given their components in one basis."""
    pairs = [(u[i] * v[j], u[j] * v[i]) for i, j in ((0, 1), (1, 2), (2, 0))]
    return all(a == b or (bool(a and b) and is_zero(a - b)) for a, b in pairs)


def components(vector: Vec, frame: Frame) -> list[Expr]:
    """The simplified components of a vector in a basis."""
    return [tidy(c) if c else ZERO for c in vector.components(frame)]


class Directions:
    """Tells whether a vector is constant in a solid, through the joints read so far."""

    def __init__(self, solids: Iterable[str], constants: Iterable[str]) -> None:
        self.frames = Frames({solid: Frame() for solid in solids})
        self._solid_of = {frame: solid for solid, frame in self.frames.items()}
        self._constants = {"pi", *constants}
        self._crossings: dict[str, list[_Crossing]] = defaultdict(list)
        self._spreads: dict[Hashable, tuple[dict[str, Vec], set[int]]] = {}

    def solid_of(self, frame: Frame) -> str:
        while frame.parent:
            frame = frame.parent
        return self._solid_of[frame]

    def join(self, first: Frame, second: Frame, axis: Sequence[Expr] | None) -> None:
        """The two frames differ at most by a turn about `axis`."""
        a, b = self.solid_of(first), self.solid_of(second)
        self._crossings[a].append(_Crossing(b, first, second, axis))
        self._crossings[b].append(_Crossing(a, second, first, axis))

    def within(self, vector: Vec, solid: str) -> Vec | None:
        """The vector in the solid's own bases, if it is constant there."""
        if not vector.symbols <= self._constants:
            return None
        by_solid = defaultdict(list)
        for direction, coefficient in vector:
            by_solid[self.solid_of(direction.frame)].append((direction, coefficient))
        found = []
        for home, parts in by_solid.items():
            each = [self._carried(Vec([(u, ONE)]), home, solid) for u, _ in parts]
            if all(u is not None for u in each):
                found += [u * c for u, (_, c) in zip(each, parts, strict=True) if u]
            elif len(parts) > 1 and (whole := self._carried(Vec(parts), home, solid)) is not None:
                found.append(whole)
            else:
                return None
        return vector_sum(found)

    def _carried(self, vector: Vec, home: str, solid: str) -> Vec | None:
        """A vector of `home` in the bases of `solid`, if a chain of joints leaves it unchanged."""
        found, tried = self._spreads.setdefault(frozenset(vector), ({home: vector}, set()))
        waiting = list(found)
        while waiting and solid not in found:
            here = waiting.pop()
            for crossing in self._crossings[here]:
                if crossing.solid not in found and id(crossing) not in tried:
                    tried.add(id(crossing))
                    seen = components(found[here], crossing.here)
                    if crossing.axis is None or parallel(seen, crossing.axis):
                        found[crossing.solid] = in_frame(crossing.there, seen)
                        waiting.append(crossing.solid)
        return found.get(solid)
