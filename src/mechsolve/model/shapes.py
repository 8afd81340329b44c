"""The volume, the centre and the inertia of homogeneous shapes.

A shape is described by its second moments per unit mass about its centre, S = ∫ r⊗r dm / m, from
which the inertia is I = m (tr S · Id − S).
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from mechsolve.algebra.expr import ONE, PI, ZERO, Expr, hold, total
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import cos_sin, sqrt
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec, vector_sum
from mechsolve.model.inertia import InertiaTensor


class Rim(NamedTuple):
    """A circle of a shape's surface, at `centre` from the point that places it; for drawings."""

    centre: Vec
    axis: Vec  # null for a whole sphere
    radius: Expr
    bore: Expr = ZERO
    middle: Vec | None = None  # if it is only the arc of `angle` on both sides of this direction
    angle: Expr = ZERO


class Shape(NamedTuple):
    """A homogeneous line, surface or volume, as `order` is 1, 2 or 3."""

    measure: Expr  # its length, area or volume
    order: int
    offset: Vec  # from the point that places it to its centre of mass
    gyration: InertiaTensor  # its inertia about that centre for a mass of 1 kg
    rims: tuple[Rim, ...] = ()
    corners: tuple[Vec, ...] = ()  # from the point that places it, if it has no rims


def _short(expr: Expr) -> Expr:
    return hold(shorten(expr))


def _of_revolution(axis: Vec, radial: Expr, axial: Expr) -> InertiaTensor:
    """From the means of r² and z² about the centre: C = <r²>, and A = B = <r²>/2 + <z²>."""
    across = _short(radial / 2 + axial)
    return InertiaTensor(across, ((_short(radial) - across, axis, axis),))


def _of_second_moments(moments: Sequence[tuple[Expr, Vec]]) -> InertiaTensor:
    """From S = Σ c u⊗u."""
    trace = total(c * tidy(u.dot(u)) for c, u in moments)
    return InertiaTensor(trace, tuple((-c, u, u) for c, u in moments if c))


def _section(inner: Expr, outer: Expr) -> tuple[Expr, int]:
    """The area of an annulus, or the length of a circle if its radii are the same, per radian."""
    return (outer, 1) if inner == outer else (hold(outer**2 - inner**2) / 2, 2)


def _ends(rim: Rim, length: Expr) -> tuple[Rim, ...]:
    return tuple(rim._replace(centre=rim.axis * (length * side / 2)) for side in (-1, 1))


def cylinder(axis: Vec, inner: Expr, outer: Expr, length: Expr) -> Shape:
    """A cylinder or a tube about its centre. Equal radii make a thin wall, no length a flat one."""
    section, order = _section(inner, outer)
    gyration = _of_revolution(axis, (inner**2 + outer**2) / 2, length**2 / 12)
    rims = _ends(Rim(Vec(), axis, outer, inner), length)
    return Shape(section * PI * 2 * (length or ONE), order + bool(length), Vec(), gyration, rims)


def sector(axis: Vec, middle: Vec, radii: tuple[Expr, Expr], length: Expr, angle: Expr) -> Shape:
    """The part of a `cylinder` within an angle 2α that `middle` bisects, from a point of its axis.

    The centre is at <r> sin α/α along `middle`, where the mean of x² is <r²> (1 + sin 2α/2α)/2.
    """
    inner, outer = radii
    section, order = _section(inner, outer)
    mean = _short((outer**2 + outer * inner + inner**2) * 2 / (hold(outer + inner) * 3))
    reach = mean * cos_sin(angle / 2)[1] * 2 / angle
    half, skew = hold(inner**2 + outer**2) / 4, cos_sin(angle)[1] / angle
    moments = [
        (half * (skew + 1) - reach**2, middle),
        (half * (-skew + 1), axis.cross(middle)),
        (length**2 / 12, axis),
    ]
    measure = section * angle * (length or ONE)
    rims = _ends(Rim(Vec(), axis, outer, inner, middle, angle), length)
    return Shape(measure, order + bool(length), middle * reach, _of_second_moments(moments), rims)


def box(edges: Sequence[tuple[Expr, Vec]]) -> Shape:
    """A box, a plate or a rod about its centre, from the length and direction of its edges."""
    measure = ONE
    for size, _ in edges:
        measure *= size
    gyration = _of_second_moments([(size**2 / 12, u) for size, u in edges])
    corners = product(*([u * (size * side / 2) for side in (-1, 1)] for size, u in edges))
    return Shape(measure, len(edges), Vec(), gyration, corners=tuple(map(vector_sum, corners)))


def triangle(first: Vec, second: Vec) -> Shape:
    """A triangular plate, from the two sides that leave a corner. S = Σ GP⊗GP/12 over corners P."""
    centre = vector_sum([first, second]) * (ONE / 3)
    twice = first.cross(second)
    moments = [(ONE / 12, corner - centre) for corner in (Vec(), first, second)]
    area = hold(sqrt(tidy(twice.dot(twice)))) / 2
    return Shape(area, 2, centre, _of_second_moments(moments), corners=(Vec(), first, second))


def _ball(inner: Expr, outer: Expr) -> tuple[Expr, int, Expr, Expr]:
    """The measure and order of a hollow ball, and the means of r and r² in it."""
    if inner == outer:
        return PI * outer**2 * 4, 2, outer, outer**2
    cubes, fourths, fifths = (hold(outer**n - inner**n) for n in (3, 4, 5))
    return PI * cubes * 4 / 3, 3, fourths * 3 / (cubes * 4), fifths * 3 / (cubes * 5)


def sphere(inner: Expr, outer: Expr) -> Shape:
    """A ball, perhaps hollow. Equal radii make a thin shell."""
    measure, order, _, square = _ball(inner, outer)
    return Shape(measure, order, Vec(), InertiaTensor(square * 2 / 3), (Rim(Vec(), Vec(), outer),))


def hemisphere(axis: Vec, inner: Expr, outer: Expr) -> Shape:
    """Half a `sphere`, from the centre of its flat face, on the side of `axis`."""
    measure, order, mean, square = _ball(inner, outer)
    gyration = _of_revolution(axis, square * 2 / 3, square / 3 - mean**2 / 4)
    parallels = (0, 25), (7, 24), (15, 20), (20, 15), (24, 7), (25, 0)  # on a circle of radius 25
    rims = tuple(Rim(axis * (outer * z / 25), axis, outer * r / 25) for z, r in parallels)
    return Shape(measure / 2, order, axis * (mean / 2), gyration, rims)


def cone(axis: Vec, first: Expr, second: Expr, length: Expr) -> Shape:
    """A truncated cone, from the centre of the face of radius `first`; `second` may be zero."""
    a, b = first, second
    section = hold(a**2 + a * b + b**2)
    height = length * hold(a**2 + a * b * 2 + b**2 * 3) / (section * 4)
    radial = hold(total(a**n * b ** (4 - n) for n in range(5))) * 3 / (section * 10)
    spread = hold(a**4 + a**3 * b * 4 + a**2 * b**2 * 10 + a * b**3 * 4 + b**4)
    gyration = _of_revolution(axis, radial, length**2 * spread * 3 / (section**2 * 80))
    rims = Rim(Vec(), axis, first), Rim(axis * length, axis, second)
    return Shape(PI * length * section / 3, 3, axis * height, gyration, rims)


def torus(axis: Vec, section: Expr, mean: Expr) -> Shape:
    """A torus, from the radius of its section and that of the circle through their centres."""
    gyration = _of_revolution(axis, mean**2 + section**2 * 3 / 4, section**2 / 4)
    rims = _ends(Rim(Vec(), axis, mean + section, mean - section), section * 2)
    return Shape(PI**2 * mean * section**2 * 2, 3, Vec(), gyration, rims)


def radii_of(given: Sequence[Expr], thin: bool) -> tuple[Expr, Expr]:
    """The inner and outer radii. A single one is that of a `thin` wall, or else of a full shape."""
    return (given[0] if thin or len(given) > 1 else ZERO), given[-1]
