"""A rotation as a sequence of turns about x, y or z, each in the basis that the last one left.

A turn is an axis, 0 to 2, and an angle in radians. Fields call such a sequence a `word`, as group
theory does.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from mechsolve.algebra.calculus import substitute
from mechsolve.algebra.expr import PI, Expr, hold
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.functions import atan2, cos_sin, expand, sqrt
from mechsolve.algebra.trig import TRIG, tidy
from mechsolve.algebra.vectors import Vec, unit

RotationSequence = tuple[tuple[int, Expr], ...]


class Alignment(NamedTuple):
    """After the constant turns of `word`, a direction is `sign` times the basis vector `axis`."""

    word: RotationSequence
    axis: int
    sign: int

    def turn(self, angle: Expr) -> RotationSequence:
        """The rotation by an angle about the direction."""
        return (*self.word, (self.axis, angle * self.sign), *inverse(self.word))

    def triad(self, frame: Frame) -> tuple[Vec, ...]:
        """The direction, then the two axes that make a direct basis with it."""
        turned = applied(frame, self.word)
        x, y, z = (unit(turned, (self.axis + step * self.sign) % 3) for step in range(3))
        return x * self.sign, y, z


def inverse(word: RotationSequence) -> RotationSequence:
    """The rotation that undoes it."""
    return tuple((axis, -angle) for axis, angle in reversed(word))


def applied(frame: Frame, word: RotationSequence) -> Frame:
    """The basis that these turns lead to."""
    for axis, angle in word:
        frame = frame.turned(axis, angle)
    return frame


def rewritten(word: RotationSequence, values: Mapping[str, Expr]) -> RotationSequence:
    """The same turns, with formulas in place of some variables."""
    return tuple((axis, expand(substitute(angle, values))) for axis, angle in word)


def reduced(word: RotationSequence, cycle: bool = False) -> RotationSequence:
    """With successive turns about one axis merged; in a `cycle`, the last and the first too."""
    merged: list[tuple[int, Expr]] = []
    for axis, angle in word:
        if merged and merged[-1][0] == axis:
            angle = angle + merged.pop()[1]
        if angle:
            merged.append((axis, angle))
    if cycle and len(merged) > 1 and merged[0][0] == merged[-1][0]:
        return reduced((merged[-1], *merged[:-1]), cycle)
    return tuple(merged)


def polar(y: Expr, x: Expr) -> Expr:
    """The angle of (x, y), read back from a cosine and a sine where it is written with them."""
    for atom in x.atoms():
        for sign in (1, -1) if atom.kind in TRIG else ():
            for quarter in (0, 1, -1, 2):
                angle = atom.args[0] * sign + PI * Fraction(quarter, 2)
                if cos_sin(angle) == (x, y):
                    return angle
    return atan2(y, x)


def aligned(components: Sequence[Expr], signs: Sequence[int]) -> Alignment:
    """The alignment of a direction, by as few turns as its components allow: none, one or two."""
    along = [index for index in range(3) if components[index]]
    if len(along) == 1:
        return Alignment((), along[0], signs[along[0]])
    if len(along) == 2:
        axis = 3 - sum(along)
        first, second = (axis + 1) % 3, (axis + 2) % 3
        x, y = (components[index] * signs[first] for index in (first, second))
        return Alignment(((axis, polar(y, x)),), first, signs[first])
    x, y, z = components
    level = sqrt(tidy(hold(x) ** 2 + hold(y) ** 2))
    return Alignment(((2, polar(y, x)), (1, -polar(z, level))), 0, 1)
