"""Scalar equations drawn from the vector equations that a tool's place and orientation give."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations_with_replacement

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import substitute
from mechsolve.algebra.expr import ONE, Expr, hold, total
from mechsolve.algebra.frames import Direction, Frame
from mechsolve.algebra.functions import expand
from mechsolve.algebra.vectors import Vec, unit

_MOST_GAPS = 24
_MOST_ANGLES = 6  # unknown in a vector equation that is worth projecting


def _lineage(vector: Vec) -> list[Frame]:
    """The frames between the ground and the vector's unit vectors."""
    found: dict[Frame, None] = {}
    for direction, _ in vector:
        frame: Frame | None = direction.frame
        while frame:
            found[frame], frame = None, frame.parent
    return sorted(found, key=lambda each: each.depth)


def _directions(vector: Vec) -> list[Vec]:
    found = {frame.direction(index): None for frame in _lineage(vector) for index in range(3)}
    return [unit(*direction) for direction in found]


@dataclass
class ReachEquations:
    """What has to be zero: vectors (`gaps`) and `scalars`.

    `axes` pairs each vector of an orthonormal basis of the tool with the vector that it must equal.
    """

    gaps: list[Vec]
    scalars: list[Expr]
    axes: list[tuple[Vec, Vec]]

    def drawn(self, replaced: Mapping[str, Expr], unknown: set[str]) -> list[Expr]:
        """Their scalar consequences, with the symbols of `replaced` substituted."""
        found = [*self.scalars]
        for gap in self._combined(replaced, unknown):
            if len(_turning(gap, replaced) & unknown) <= _MOST_ANGLES:
                with attempt(150_000, "projecting a vector equation"):
                    found += [gap.dot(direction) for direction in _directions(gap)]
                    found += _squares(gap, replaced, unknown)
        with attempt(400_000, "projecting the tool's orientation"):
            found += self._cosines()
        return list(dict.fromkeys(filter(None, (substitute(each, replaced) for each in found))))

    def _combined(self, replaced: Mapping[str, Expr], unknown: set[str]) -> list[Vec]:
        """The gaps, and their combinations in which a moving term cancels: the other ways round."""
        found = list(self.gaps)
        seen = {frozenset(gap.parts) for gap in found}
        for gap in found:
            for other in self.gaps:
                for direction in (u for u in gap.parts if u in other.parts):
                    ratio = hold(gap.parts[direction]) / hold(other.parts[direction])
                    moves = _turning(unit(*direction), replaced) | gap.parts[direction].symbols
                    if ratio.symbols & unknown or not moves & unknown:
                        continue
                    new = (gap - other * ratio).map(expand)
                    short = 0 < len(new.parts) <= max(len(gap.parts), len(other.parts)) + 1
                    if short and frozenset(new.parts) not in seen and len(found) < _MOST_GAPS:
                        seen.add(frozenset(new.parts))
                        found.append(new)
        return found

    def _cosines(self) -> Iterator[Expr]:
        """u·v along the chain equals u·v through the wanted orientation (Paul's method)."""
        chain = Vec((direction, ONE) for own, _ in self.axes for direction, _ in own)
        directions = [
            (u, [hold(u.dot(own)) for own, _ in self.axes], [hold(u.dot(w)) for _, w in self.axes])
            for u in _directions(chain)
        ]
        for (u, _, wanted), (v, own, _) in combinations_with_replacement(directions, 2):
            yield u.dot(v) - total(a * b for a, b in zip(own, wanted, strict=True))


def _turning(vector: Vec, replaced: Mapping[str, Expr]) -> set[str]:
    """The symbols in the angles of a vector's unit vectors."""
    return {n for frame in _lineage(vector) for n in substitute(frame.angle, replaced).symbols}


def _squares(gap: Vec, replaced: Mapping[str, Expr], unknown: set[str]) -> Iterator[Expr]:
    """|A|² − |B|², where the gap is A + B and B is all that one unknown angle turns."""
    parts: dict[Direction, set[str]] = {u: _turning(unit(*u), replaced) for u in gap.parts}
    # A term square to all the others is zero alone, and would only lengthen the squares.
    kept = [u for u in parts if any(unit(*u).dot(unit(*v)) for v in parts if v != u)]
    names = sorted(set().union(*parts.values()) & unknown)
    for turned in dict.fromkeys(tuple(u for u in kept if name in parts[u]) for name in names):
        first = Vec((u, gap.parts[u]) for u in kept if u not in turned)
        second = Vec((u, gap.parts[u]) for u in turned)
        yield first.dot(first) - second.dot(second)
