"""The masses and the loads of a file."""

from __future__ import annotations

from itertools import combinations

from mechsolve.algebra.expr import ONE, ZERO, Expr, hold
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.description.records import LoadRecord, MassRecord
from mechsolve.dimensions import FORCE, INERTIA, MASS, TORQUE, Dimension
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.inertia import InertiaTensor
from mechsolve.model.mechanism import Load, Mass, Model
from mechsolve.tolerances import NEGLIGIBLE, TYPED_DATA

_PRODUCTS = ((1, 2), (0, 2), (0, 1))  # where −D, −E and −F stand in the matrix of inertia


def read_mass(record: MassRecord, model: Model) -> Mass:
    """An entry of `masses`, with its inertia brought to the centre of mass."""
    solid = model.scope.solid(record.solid)
    points = model.fixed[solid]

    def own(point: Text) -> str:
        if model.scope.point(point) not in points:
            cause = Message(
                "{point} is not fixed in solid {solid}, so it can't locate its mass; its "
                "points are {points}",
                point=point,
                solid=solid,
                points=", ".join(points),
            )
            raise InputError(cause, point.place)
        return str(point)

    def constant(text: Text, dimension: Dimension) -> Expr:
        return hold(read_constant(text, dimension, model.scope, model.parameters))

    if not (record.mass or record.inertia) or (record.rod and not record.mass):
        raise InputError(Message("a mass needs `mass`, or `inertia`"), record.place)
    if record.rod and (record.at or record.inertia):
        raise InputError(
            Message("a rod has its own centre and inertia: drop `at` and `inertia`"), record.place
        )
    if record.mass and not (record.at or record.rod):
        raise InputError(
            Message("a mass needs its centre, `at`, or the ends of a `rod`"), record.place
        )
    if record.about and not record.inertia:
        raise InputError(
            Message("`about` says where `inertia` is given, but there is none"), record.place
        )
    mass = constant(record.mass, MASS) if record.mass else ZERO
    if record.mass and (value := model.parameters.value(mass)) and value < 0:
        raise InputError(
            Message(
                "a mass can't be negative: `{text}` is {value:g} kg", text=record.mass, value=value
            ),
            record.mass.place,
        )
    if record.rod:
        start, end = map(own, record.rod)
        rod = points[end] - points[start]
        half = rod * (ONE / 2)
        inertia = InertiaTensor(mass * tidy(rod.dot(rod)) / 12, ((-mass / 12, rod, rod),))
        return Mass(solid, mass, start, half, inertia)
    given_centre = record.at or record.about
    centre = own(given_centre) if given_centre else next(iter(points))
    terms = [constant(text, INERTIA) for text in record.inertia] or [ZERO] * 3
    axes = [unit(model.frames[solid], index) for index in range(3)]
    # A solid of revolution is then written with its axis alone.
    isotropic = next((a for a, b in combinations(terms[:3], 2) if a == b), ZERO)
    dyads = [(term - isotropic, axis, axis) for term, axis in zip(terms, axes, strict=False)]
    for term, (i, j) in zip(terms[3:], _PRODUCTS, strict=False):
        dyads += [(-term, axes[i], axes[j]), (-term, axes[j], axes[i])]
    if record.about:  # Huygens' theorem, back to the centre of mass
        shift = points[centre] - points[own(record.about)]
        isotropic -= mass * tidy(shift.dot(shift))
        dyads.append((mass, shift, shift))
    inertia = InertiaTensor(isotropic, tuple((c, u, v) for c, u, v in dyads if c and u))
    if record.inertia:
        _check_inertia(inertia, terms, axes, model, record.given["inertia"])
    return Mass(solid, mass, centre, Vec(), inertia)


def _check_inertia(
    inertia: InertiaTensor, terms: list[Expr], axes: list[Vec], model: Model, place: str
) -> None:
    """Refuse an inertia that no real body has.

    The second moments ∫ r⊗r dm = tr(I)/2 · Id − I have to be positive semi-definite, which
    Sylvester's criterion tests on their principal minors.
    """
    matrix = []
    for u in axes:
        row = [model.parameters.value(inertia.times(u).dot(v)) for v in axes]
        matrix.append([value for value in row if value is not None])
    if any(len(row) < 3 for row in matrix):
        return
    size = max(abs(model.parameters.value(term) or 0) for term in terms) or 1.0
    given = [index for index in range(3) if terms[index]]
    if any(matrix[index][index] < -NEGLIGIBLE * size for index in given):
        raise InputError(
            Message("impossible inertia: a moment about the centre of mass is negative"), place
        )
    # `[0, 0, J]` is how a plane problem says that the other two don't matter.
    if len(given) == 1 and not any(terms[3:]):
        return
    half = sum(matrix[i][i] for i in range(3)) / 2
    k = [[((i == j) * half - matrix[i][j]) / size for j in range(3)] for i in range(3)]
    minors = [k[i][i] for i in range(3)] + [k[i][i] * k[j][j] - k[i][j] ** 2 for i, j in _PRODUCTS]
    minors.append(
        sum(k[0][i] * (k[1][i - 2] * k[2][i - 1] - k[1][i - 1] * k[2][i - 2]) for i in range(3))
    )
    # The margin is for a plate whose moments were rounded to three digits.
    if min(minors) < -TYPED_DATA:
        cause = Message(
            "impossible inertia: one principal moment is larger than the sum of the other two"
        )
        raise InputError(cause, place)


def read_load(record: LoadRecord, model: Model) -> Load:
    """An entry of `loads`. A lone torque is put at the solid's first point."""
    scope = model.scope
    solid = scope.solid(record.solid)
    if not (record.force or record.torque):
        raise InputError(Message("a load needs a `force` or a `torque`"), record.place)
    if record.force and not record.at:
        raise InputError(Message("a force needs the point where it applies, `at`"), record.place)
    if record.by and scope.solid(record.by) == solid:
        raise InputError(
            Message("solid {solid} can't take the reaction of its own load", solid=solid),
            record.by.place,
        )
    trees = []
    for text, dimension in ((record.force, FORCE), (record.torque, TORQUE)):
        trees.append(scope.vector(text, dimension) if text else t.ZERO)
        if text:
            model.refuse_efforts(trees[-1], text, Message("a load"))
    point = scope.point(record.at) if record.at else model.first_point(solid)
    return Load(solid, point, trees[0], trees[1], str(record.by) if record.by else None)
