"""The entries of `masses` that have a `shape`."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from mechsolve.algebra.expr import PI, ZERO, Expr, hold
from mechsolve.algebra.functions import sqrt
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec, in_frame, unit
from mechsolve.description.entry_records import MassRecord
from mechsolve.dimensions import ANGLE, LENGTH, MASS, Dimension
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError, Text, located, placed
from mechsolve.messages.notes import note
from mechsolve.model import shapes
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.geometry.directions import components
from mechsolve.model.mechanism import Mass, Model
from mechsolve.model.shapes import Shape
from mechsolve.tolerances import NEGLIGIBLE

SHAPE_KEYS = (
    "axis",
    "radius",
    "radii",
    "length",
    "sizes",
    "angle",
    "towards",
    "corners",
    "density",
)


def own_point(point: Text, solid: str, model: Model) -> str:
    """A point that locates a mass, which has to be fixed in its solid."""
    if model.scope.point(point) not in model.fixed[solid]:
        cause = Message(
            "{point} is not fixed in solid {solid}, so it can't locate its mass; its "
            "points are {points}",
            point=point,
            solid=solid,
            points=", ".join(model.fixed[solid]),
        )
        raise InputError(cause, point.place)
    return str(point)


def own_axes(basis: Text | None, solid: str, model: Model) -> list[Vec]:
    """The unit vectors of the solid's basis, or of another one that is fixed in it."""
    name = model.scope.basis(basis) if basis else solid
    axes = [unit(model.frames[name], index) for index in range(3)]
    parts = (part for axis in axes for part in components(axis, model.frames[solid]))
    if basis and any(part.symbols & model.moving for part in parts):
        cause = Message("basis {basis} is not fixed in solid {solid}", basis=basis, solid=solid)
        raise InputError(cause, basis.place)
    return axes


def read_amount(text: Text, dimension: Dimension, model: Model) -> Expr:
    """A mass, a size or a density, refused if it is negative."""
    amount = hold(read_constant(text, dimension, model.scope, model.parameters))
    value = model.parameters.value(amount)
    if value is not None and value < 0:
        cause = Message(
            "a size or a density can't be negative: `{text}` is {value:g} {unit}",
            text=text,
            value=value,
            unit=si_label(dimension),
        )
        if dimension == MASS:
            cause = Message(
                "a mass can't be negative: `{text}` is {value:g} kg", text=text, value=value
            )
        raise InputError(cause, text.place)
    return amount


class _ShapeReader:
    """Reads the sizes and directions of one entry."""

    def __init__(self, record: MassRecord, solid: str, model: Model) -> None:
        self.record, self._solid, self._model = record, solid, model

    def missing(self, *keys: str) -> InputError:
        cause = Message(
            "the shape `{shape}` needs {keys}",
            shape=self.record.shape,
            keys=joined(Message(" or "), (f"`{key}`" for key in keys)),
        )
        return InputError(cause, self.record.place)

    def size(self, text: Text) -> Expr:
        return read_amount(text, LENGTH, self._model)

    def length(self, needed: bool = True) -> Expr:
        if needed and not self.record.length:
            raise self.missing("length")
        return self.size(self.record.length) if self.record.length else ZERO

    def given_radii(self) -> list[Expr]:
        record = self.record
        if record.radius and record.radii:
            raise InputError(Message("give `radius` or `radii`, not both"), record.place)
        if not (record.radius or record.radii):
            raise self.missing("radius", "radii")
        return [self.size(text) for text in record.radii or filter(None, [record.radius])]

    def radii(self, thin: bool = False) -> tuple[Expr, Expr]:
        """Inner then outer: in the order of their values, or as written if they have none."""
        given = self.given_radii()
        if (self._model.parameters.value(given[-1] - given[0]) or 0) < 0:
            given.reverse()
        return shapes.radii_of(given, thin)

    def direction(self, text: Text) -> Vec:
        """A unit vector in the solid's basis."""
        model = self._model
        frame, tree = model.frames[self._solid], model.scope.vector(text)
        with located(text):
            vector = ExactInterpreter(model.frames, model.points.chord).datum(tree)
            parts = components(vector or Vec(), frame)
            if any(part.symbols - {"pi", *model.parameters.written} for part in parts):
                raise InputError(
                    Message(
                        "`{axis}` is not fixed in solid {solid}: write it in that solid's basis",
                        axis=text,
                        solid=self._solid,
                    )
                )
            vector = in_frame(frame, parts)
            if model.parameters.is_null(norm := sqrt(tidy(vector.dot(vector)))):
                raise InputError(Message("`{axis}` is null, so it is no direction", axis=text))
        return vector * hold(norm) ** -1

    def axis(self, across_plane: bool = False) -> Vec:
        """With `across_plane`, a plane problem may leave it out: it is then the normal."""
        if self.record.axis:
            return self.direction(self.record.axis)
        if across_plane and self._model.plane:
            return self._model.plane
        raise self.missing("axis")

    def cylinder(self, thin: bool, long: bool) -> Shape:
        return shapes.cylinder(self.axis(True), *self.radii(thin), self.length(long))

    def cone(self) -> Shape:
        first, second = (*self.given_radii(), ZERO)[:2]
        return shapes.cone(self.axis(), first, second, self.length())

    def torus(self) -> Shape:
        if not self.record.radii:
            raise self.missing("radii")
        return shapes.torus(self.axis(True), *self.radii())

    def sector(self, angle: Expr | None = None) -> Shape:
        record, parameters = self.record, self._model.parameters
        if angle is None:
            if not record.angle:
                raise self.missing("angle")
            angle = read_amount(record.angle, ANGLE, self._model)
            if not angle or (parameters.value(angle) or 0) > math.tau * (1 + NEGLIGIBLE):
                cause = Message("the angle of a sector is between zero and a turn")
                raise InputError(cause, record.angle.place)
        if not record.towards:
            raise self.missing("towards")
        axis, middle = self.axis(True), self.direction(record.towards)
        if not is_zero(axis.dot(middle)):
            cause = Message("`towards` has to be perpendicular to the axis")
            raise InputError(cause, record.towards.place)
        return shapes.sector(axis, middle, self.radii(), self.length(False), angle)

    def box(self) -> Shape:
        """Two sizes are along the axes other than the normal, in the order x, y, z."""
        record = self.record
        if not record.sizes:
            raise self.missing("sizes")
        axes = own_axes(record.basis, self._solid, self._model)
        if len(record.sizes) == 3 and (record.axis or record.length):
            cause = Message("three `sizes` are along x, y and z: drop `axis` and `length`")
            raise InputError(cause, record.place)
        sizes = list(map(self.size, record.sizes))
        if len(sizes) == 2:
            if record.shape == "box" and not record.length:
                raise InputError(Message("a box has three `sizes`"), record.given["sizes"])
            normal = self.axis(True) if record.axis or self._model.plane else axes[2]
            axes = [axis for axis in axes if is_zero(axis.dot(normal))]
            if len(axes) != 2:
                cause = Message("a plate's `axis` is x, y or z of its solid, or of its `basis`")
                raise InputError(cause, record.place)
            sizes, axes = [*sizes, self.length(False)], [*axes, normal]
        return shapes.box([edge for edge in zip(sizes, axes, strict=True) if edge[0]])

    def triangle(self) -> Shape:
        if not self.record.corners:
            raise self.missing("corners")
        points = self._model.fixed[self._solid]
        a, b, c = (points[own_point(p, self._solid, self._model)] for p in self.record.corners)
        return shapes.triangle(b - a, c - a)


class _ShapeKind(NamedTuple):
    """The keys that a shape takes besides those of its mass, and how it is made from them."""

    keys: str
    make: Callable[[_ShapeReader], Shape]


_ROUND = "at axis radius radii length"
_KINDS = {
    "cylinder": _ShapeKind(_ROUND, lambda r: r.cylinder(thin=False, long=True)),
    "disc": _ShapeKind(_ROUND, lambda r: r.cylinder(thin=False, long=False)),
    "tube": _ShapeKind(_ROUND, lambda r: r.cylinder(thin=True, long=True)),
    "ring": _ShapeKind(_ROUND, lambda r: r.cylinder(thin=True, long=False)),
    "box": _ShapeKind("at sizes basis axis length", _ShapeReader.box),
    "plate": _ShapeKind("at sizes basis axis length", _ShapeReader.box),
    "sphere": _ShapeKind("at radius radii", lambda r: shapes.sphere(*r.radii())),
    "shell": _ShapeKind("at radius radii", lambda r: shapes.sphere(*r.radii(thin=True))),
    "hemisphere": _ShapeKind(
        "at axis radius radii", lambda r: shapes.hemisphere(r.axis(), *r.radii())
    ),
    "cone": _ShapeKind(_ROUND, _ShapeReader.cone),
    "rod": _ShapeKind("at axis length", lambda r: shapes.box([(r.length(), r.axis())])),
    "sector": _ShapeKind(f"{_ROUND} towards angle", _ShapeReader.sector),
    "half disc": _ShapeKind(f"{_ROUND} towards", lambda r: r.sector(PI)),
    "triangle": _ShapeKind("corners", _ShapeReader.triangle),
    "torus": _ShapeKind("at axis radii", _ShapeReader.torus),
}


def read_shape(record: MassRecord, solid: str, model: Model) -> Mass:
    """An entry that has a `shape`. A hole has a negative mass."""
    kind, reader = _KINDS[str(record.shape)], _ShapeReader(record, solid, model)
    for key, place in record.given.items():
        if key not in ("solid", "shape", "mass", "density", "hole", *kind.keys.split()):
            cause = Message(
                "the shape `{shape}` takes no `{key}`; it has {keys}",
                shape=record.shape,
                key=key,
                keys=", ".join(f"`{each}`" for each in kind.keys.split()),
            )
            raise InputError(cause, place)
    flat = InputError(Message("this shape has a size of zero"), record.place)
    try:
        shape = kind.make(reader)
    except ZeroDivisionError:
        raise flat from None
    if not (shape.measure and shape.order):
        raise flat
    if not (point := record.at or next(iter(record.corners), None)):
        raise reader.missing("at")
    mass = _mass_of(record, shape, solid, model) * (-1 if record.hole else 1)
    inertia = shape.gyration.scaled(mass)
    point_name = own_point(point, solid, model)
    return Mass(
        solid,
        mass,
        point_name,
        shape.offset,
        inertia,
        record.place,
        shape=shape,
        is_hole=record.hole,
    )


def _mass_of(record: MassRecord, shape: Shape, solid: str, model: Model) -> Expr:
    """A hole that says nothing has the density of the shapes listed before it in its solid."""
    if record.mass and record.density:
        raise InputError(Message("give `mass` or `density`, not both"), record.place)
    if record.mass:
        return read_amount(record.mass, MASS, model)
    if record.density:
        dimension = Dimension(kg=1, m=-shape.order)
        kind = model.scope.kind(model.scope.scalar(record.density))
        if shape.order < 3 and not (kind.firm and kind.dimension):
            hint = Message(
                "this shape is thin, so `{density}` is read in {unit}",
                density=record.density,
                unit=si_label(dimension),
            )
            note(placed(record.density.place, hint))
        return read_amount(record.density, dimension, model) * shape.measure
    densities = {
        (hold(each.mass / each.shape.measure), each.shape.order)
        for each in model.masses
        if each.solid == solid and each.shape and not each.is_hole
    }
    if record.hole and [order for _, order in densities] == [shape.order]:
        return densities.pop()[0] * shape.measure
    raise InputError(Message("a shape needs its `mass` or its `density`"), record.place)
