"""The masses and the loads of a file."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from mechsolve.algebra.expr import ONE, ZERO, Expr, hold, lift, symbol, total
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec, spin, vector_sum
from mechsolve.description.entry_records import LoadRecord, MassRecord
from mechsolve.dimensions import FORCE, INERTIA, MASS, TORQUE, Dimension
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text, placed
from mechsolve.messages.notes import note
from mechsolve.model.build.distributed_loads import read_distributed
from mechsolve.model.build.shaped_masses import (
    SHAPE_KEYS,
    own_axes,
    own_point,
    read_amount,
    read_shape,
)
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.inertia import InertiaTensor
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Load, Mass, Model
from mechsolve.tolerances import NEGLIGIBLE, TYPED_DATA

_PRODUCTS = ((1, 2), (0, 2), (0, 1))  # where −D, −E and −F stand in the matrix of inertia


def read_mass(record: MassRecord, model: Model) -> Mass:
    """An entry of `masses`, with its inertia brought to the centre of mass."""
    solid = model.scope.solid(record.solid)
    if record.shape:
        return read_shape(record, solid, model)
    for key in SHAPE_KEYS:
        if key in record.given:
            cause = Message("`{key}` describes a `shape`, but there is none", key=key)
            raise InputError(cause, record.given[key])
    if record.basis and len(record.inertia) < 3:
        cause = Message("`basis` is that of a matrix of inertia, but there is none")
        raise InputError(cause, record.basis.place)
    mass = _given_mass(record, solid, model)
    if not record.hole:
        return replace(mass, place=record.place, is_weightless=not record.mass)
    if not record.mass or not (record.at or record.rod):
        raise InputError(Message("a hole needs its `mass` and its centre, `at`"), record.place)
    inertia = mass.inertia.scaled(-ONE)
    return replace(mass, mass=-mass.mass, inertia=inertia, place=record.place, is_hole=True)


def _given_mass(record: MassRecord, solid: str, model: Model) -> Mass:
    """A point mass, a rod, or a mass whose inertia the file gives."""
    points = model.fixed[solid]

    def own(point: Text) -> str:
        return own_point(point, solid, model)

    def constant(text: Text, dimension: Dimension) -> Expr:
        return hold(read_constant(text, dimension, model.scope, model.parameters))

    if not (record.mass or record.inertia) or (record.rod and not record.mass):
        raise InputError(Message("a mass needs `mass`, or `inertia`"), record.place)
    if record.rod and (record.at or record.inertia):
        raise InputError(
            Message("a rod has its own centre and inertia: drop `at` and `inertia`"), record.place
        )
    if record.about and not record.inertia:
        raise InputError(
            Message("`about` says where `inertia` is given, but there is none"), record.place
        )
    mass = read_amount(record.mass, MASS, model) if record.mass else ZERO
    if record.rod:
        start, end = map(own, record.rod)
        rod = points[end] - points[start]
        half = rod * (ONE / 2)
        inertia = InertiaTensor(mass * tidy(rod.dot(rod)) / 12, ((-mass / 12, rod, rod),))
        return Mass(solid, mass, start, half, inertia)
    frame = model.frames[solid]
    axes = own_axes(record.basis, solid, model)
    about = own(record.about) if record.about else None
    terms = [constant(text, INERTIA) for text in record.inertia] or [ZERO] * 3
    if len(terms) == 1:
        axis, about = _axis_of_moment(record, solid, about, model)
    centre = own(record.at) if record.at else about or next(iter(points))
    unplaced = mass and not record.at
    unknown_centre = _unused_names(("xG", "yG", "zG"), solid, model) if unplaced else ()
    offset = vector_sum(u * symbol(name) for u, name in zip(axes, unknown_centre, strict=False))
    shift = points[centre] + offset - points[about] if about else Vec()
    placed_mass = Mass(solid, mass, centre, offset, InertiaTensor(), unknown_centre=unknown_centre)
    if about and not (record.at and about == centre):
        placed_mass = replace(placed_mass, about=about)
    if len(terms) == 1:
        # Huygens' theorem about that axis alone.
        moment = terms[0] - mass * tidy(shift.dot(shift) - shift.dot(axis) ** 2)
        _check_moment(moment, terms, model, record.given["inertia"])
        if moment != terms[0] and record.at and not record.about:
            hint = Message(
                "`{moment}` is taken about the axis of the pivot at {pivot}; if it is about the "
                "centre of mass, add `about: {centre}`",
                moment=record.inertia[0],
                pivot=about,
                centre=centre,
            )
            note(placed(record.given["inertia"], hint))
        wobbles = spin(frame, model.frames[model.ground], model.moving).cross(axis)
        unknown = () if is_zero(wobbles.dot(wobbles)) else _unused_names(("Jt",), solid, model)
        across = symbol(unknown[0]) if unknown else ZERO
        inertia = InertiaTensor(across, ((moment - across, axis, axis),))
        return replace(placed_mass, inertia=inertia, unknown_moments=unknown, lone_axis=axis)
    if len(terms) == 9:
        terms = _of_matrix(terms, record, model)
    # A solid of revolution is then written with its axis alone.
    isotropic = next((a for a, b in combinations(terms[:3], 2) if a == b), ZERO)
    dyads = [(term - isotropic, axis, axis) for term, axis in zip(terms, axes, strict=False)]
    for term, (i, j) in zip(terms[3:], _PRODUCTS, strict=False):
        dyads += [(-term, axes[i], axes[j]), (-term, axes[j], axes[i])]
    if about:  # Huygens' theorem, back to the centre of mass
        isotropic -= mass * tidy(shift.dot(shift))
        dyads.append((mass, shift, shift))
    inertia = InertiaTensor(isotropic, tuple((c, u, v) for c, u, v in dyads if c and u))
    if record.inertia:
        _check_inertia(inertia, terms, axes, model, record.given["inertia"])
    return replace(placed_mass, inertia=inertia)


def check_holes(model: Model) -> None:
    """Refuse holes that take more mass, or more inertia, than their solid has."""
    geometry, value = ExactEvaluator(model).geometry, model.parameters.value
    for solid, hole in {mass.solid: mass for mass in model.masses if mass.is_hole}.items():
        masses = geometry.masses([solid])
        left = value(total(mass.mass for mass in masses))
        full = value(total(mass.mass for mass in masses if not mass.is_hole))
        if full == 0 or (left is not None and left <= NEGLIGIBLE * (full or 0)):
            cause = Message(
                "the holes of solid {solid} are as heavy as it is, or heavier", solid=solid
            )
            raise InputError(cause, hole.place)
        if any(mass.lone_axis or mass.is_weightless for mass in masses):
            continue
        axes = own_axes(None, solid, model)
        moments = [value(geometry.between("", masses, u, u)) or 0 for u in axes]
        if min(moments) < -NEGLIGIBLE * max(moments):
            cause = Message(
                "a hole of solid {solid} lies outside it: a moment of inertia would be negative",
                solid=solid,
            )
            raise InputError(cause, hole.place)


def _unused_names(stems: tuple[str, ...], solid: str, model: Model) -> tuple[str, ...]:
    """A symbol for each stem, such as `xG2`, that no parameter and no earlier mass has."""
    names = tuple(stem + solid if solid.isdigit() else f"{stem}_{solid}" for stem in stems)
    while any(name in model.scope or name in model.left_out for name in names):
        names = tuple(f"{name}b" for name in names)
    return names


def _of_matrix(entries: list[Expr], record: MassRecord, model: Model) -> list[Expr]:
    """A, B, C, D, E, F from the nine entries of the matrix, row by row."""
    for i, j in _PRODUCTS:
        above, below = 3 * i + j, 3 * j + i
        if not model.parameters.is_null((entries[above] - entries[below]) / _size(entries, model)):
            cause = Message(
                "a matrix of inertia is symmetric, but this one has `{above}` facing `{below}`",
                above=record.inertia[above],
                below=record.inertia[below],
            )
            raise InputError(cause, record.inertia[below].place)
    return [*entries[::4], *(-entries[3 * i + j] for i, j in _PRODUCTS)]


def _size(terms: list[Expr], model: Model) -> Expr:
    """The largest absolute value of these terms, or 1 if none has one."""
    largest = max(abs(model.parameters.value(term) or 0) for term in terms)
    return lift(Fraction(largest or 1))


def _axis_of_moment(
    record: MassRecord, solid: str, about: str | None, model: Model
) -> tuple[Vec, str]:
    """The direction and a point of the axis of a lone moment of inertia: the solid's pivot.

    Of several pivots, that is the one on the ground, or the one that carries the solid in an open
    chain. With `about`, it is the parallel axis through that point. In a plane problem, a solid
    with no hinge has it about the normal through its centre of mass.
    """
    tree, place = model.tree, record.given["inertia"]
    pivots = [joint for joint in tree.joints if solid in joint.solids and joint.kind.is_bearing]
    if model.plane and not pivots:
        kinds = [joint.kind for joint in tree.joints if solid in joint.solids]
        hinged = any(kind.turns and not kind.slides for kind in kinds)
        if through := about or (None if hinged else record.at):
            return model.plane, str(through)
    carrying = [joint for joint in pivots if model.ground in joint.solids] or [
        joint
        for joint in pivots
        if solid in tree.above and joint is tree.above[solid][1] and joint not in tree.in_loops()
    ]
    lines = [
        (
            next(each.direction for each in joint.freedoms if each.turns),
            about or joint.points[joint.solids.index(solid)],
        )
        for joint in carrying or pivots
    ]
    if not lines or any(not _parallel(lines[0][0], other) for other, _ in lines):
        cause = Message(
            "one moment of inertia is about the axis of the solid's pivot, and solid {solid} has "
            "no single such axis: write `inertia: [A, B, C]`",
            solid=solid,
        )
        raise InputError(cause, place)
    (axis, point), fixed = lines[0], model.fixed[solid]
    for _, other in lines if record.mass else ():
        if not _parallel(axis, fixed[other] - fixed[point]):
            cause = Message(
                "solid {solid} has pivots at {first} and {second}: say where `{moment}` is given, "
                "with `about: {first}`, `about: {second}` or its centre of mass",
                solid=solid,
                first=point,
                second=other,
                moment=record.inertia[0],
            )
            raise InputError(cause, place)
    return axis, point


def _parallel(first: Vec, second: Vec) -> bool:
    product = first.cross(second)
    return is_zero(product.dot(product))


def _check_moment(moment: Expr, terms: list[Expr], model: Model, place: str) -> None:
    """Refuse a moment about the centre of mass that is negative, beyond the rounding of `terms`."""
    if (model.parameters.value(moment / _size(terms, model)) or 0) < -NEGLIGIBLE:
        raise InputError(
            Message("impossible inertia: a moment about the centre of mass is negative"), place
        )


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
    for index in given:
        _check_moment(inertia.times(axes[index]).dot(axes[index]), terms, model, place)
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
    is_distributed = record.along or record.per_length or record.abscissa
    if not (record.force or record.torque or is_distributed):
        raise InputError(Message("a load needs a `force` or a `torque`"), record.place)
    if record.force and not (record.at or is_distributed):
        if not _only_translates(solid, model):
            cause = Message("a force needs the point where it applies, `at`")
            raise InputError(cause, record.place)
        taken = Message(
            "this force has no `at`, so it is taken at {point}; solid {solid} only translates, so "
            "only the actions in the joints that guide it depend on that",
            point=model.first_point(solid),
            solid=solid,
        )
        note(placed(record.place, taken))
    if record.by and scope.solid(record.by) == solid:
        raise InputError(
            Message("solid {solid} can't take the reaction of its own load", solid=solid),
            record.by.place,
        )
    if is_distributed:
        return replace(read_distributed(record, solid, model), label=record.name)
    trees = []
    for text, dimension in ((record.force, FORCE), (record.torque, TORQUE)):
        trees.append(scope.vector(text, dimension) if text else t.ZERO)
        if text:
            model.refuse_efforts(trees[-1], text, Message("a load"))
    point = scope.point(record.at) if record.at else model.first_point(solid)
    by = str(record.by) if record.by else None
    return Load(solid, point, trees[0], trees[1], by, label=record.name)


def _only_translates(solid: str, model: Model) -> bool:
    """Whether a solid slides in a joint and never turns."""
    slides = any(solid in joint.solids and joint.kind.slides for joint in model.tree.joints)
    return slides and not spin(model.frames[solid], model.frames[model.ground], model.moving)
