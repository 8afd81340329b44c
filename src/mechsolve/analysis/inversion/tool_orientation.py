"""The orientation wanted of the tool, as `--orientation` or `--constraint` gives it."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.trig import tidy
from mechsolve.dimensions import ANGLE, PURE
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text, place_of
from mechsolve.messages.notes import note
from mechsolve.model.build.study import read_constraint
from mechsolve.model.formulas.interpreter import axis_index
from mechsolve.model.geometry.equations import StatedConstraint
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.numeric.state import Array
from mechsolve.problem.given_states import number
from mechsolve.problem.problem import Problem
from mechsolve.tolerances import NEGLIGIBLE, TYPED_DATA


class WantedOrientation(NamedTuple):
    """The orientation of a basis: a `matrix` whose columns are its axes, or an `angle`.

    With neither, only the closed form is wanted. If it is `fixed`, the closed form states its
    numbers; otherwise they go with the target.
    """

    basis: str
    matrix: Array | None = None
    angle: float | None = None
    fixed: bool = False


def rotation_about(axis: int, angle: float) -> Array:
    """The matrix of a right-handed rotation about x, y or z."""
    i, j, matrix = (axis + 1) % 3, (axis + 2) % 3, np.eye(3)
    matrix[i, i] = matrix[j, j] = np.cos(angle)
    matrix[j, i], matrix[i, j] = np.sin(angle), -np.sin(angle)
    return matrix


def _nearest_rotation(columns: dict[int, Array], place: str) -> Array:
    """The orthogonal factor of the polar decomposition, from two or three columns."""
    for k in {0, 1, 2} - columns.keys():
        columns = columns | {k: np.cross(columns[(k + 1) % 3], columns[(k + 2) % 3])}
    typed = np.stack([columns[k] for k in range(3)], axis=1)
    left, _, right = np.linalg.svd(typed)
    nearest = left @ right
    if (gap := float(np.abs(nearest - typed).max())) > TYPED_DATA:
        cause = Message("this is not a rotation: its axes have to be unit vectors at right angles")
        raise InputError(cause, place)
    if np.linalg.det(nearest) < 0:
        raise InputError(Message("this is not a rotation: its axes are left-handed"), place)
    if gap > NEGLIGIBLE:
        note(
            Message("the nearest rotation is used: no entry moves by over {gap}", gap=f"{gap:.1e}")
        )
    return np.asarray(nearest)


def _constant(model: Model, tree: t.Tree) -> Array | None:
    """The components of a vector in the ground's basis, if they are numbers."""
    parts = ExactEvaluator(model).vector(tree).components(model.frames[model.ground])
    values = model.parameters.values
    if any(tidy(part).symbols - {"pi", *values} for part in parts):
        return None
    return np.array([evaluate(tidy(part), values) for part in parts])


def _imposed_axis(model: Model, relation: t.Relation) -> tuple[t.UnitVector, Array] | None:
    """The moving unit vector that an equation sets to a constant vector, and that vector."""
    for own, other in ((relation.left, relation.right), (relation.right, relation.left)):
        axis, sign = (own.operand, -1) if isinstance(own, t.Negative) else (own, 1)
        moving = isinstance(axis, t.UnitVector) and _constant(model, axis) is None
        if moving and (value := _constant(model, other)) is not None:
            assert isinstance(axis, t.UnitVector)
            return axis, value * sign
    return None


def vector_equation(model: Model, left: t.Tree, components: Array) -> StatedConstraint:
    """The constraint that a vector has these components in the ground's basis."""
    axes = [plain(model.scope.unit_vector(model.ground, index)) for index in range(3)]
    right = " + ".join(f"({float(c)!r})*{axis}" for c, axis in zip(components, axes, strict=True))
    return read_constraint(model, Text(f"{plain(left)} = {right}"))


def among_constraints(
    model: Model, constraints: list[StatedConstraint], take: bool = True
) -> tuple[WantedOrientation | None, list[StatedConstraint]]:
    """The orientation that constraints on two axes of a basis give, if to `take`; and the others.

    A single axis stays a constraint, and is made a unit vector.
    """
    imposed = [_imposed_axis(model, each.relation) for each in constraints]
    found, left = None, list(constraints)
    for basis in dict.fromkeys(each[0].basis for each in imposed if each):
        own = [
            (c, *e) for c, e in zip(constraints, imposed, strict=True) if e and e[0].basis == basis
        ]
        columns = {axis_index(axis): value for _, axis, value in own}
        place = place_of(own[0][0].text)
        if len(columns) == len(own) > 1 and take and found is None:
            found = WantedOrientation(basis, _nearest_rotation(columns, place), fixed=True)
            left = [each for each in left if all(each is not c for c, _, _ in own)]
            continue
        for constraint, axis, value in own:
            size = float(np.linalg.norm(value))
            if abs(size - 1) > TYPED_DATA:
                cause = Message("`{text}` needs a vector of length 1", text=constraint.text)
                raise InputError(cause, place)
            if abs(size - 1) > NEGLIGIBLE / 1000:
                left[left.index(constraint)] = vector_equation(model, axis, value / size)
    return found, left


def split_numbers(text: str) -> list[str]:
    """The items of a list, parted by `;`, or else by `, `, or else by `,`."""
    return re.split(";" if ";" in text else ", " if ", " in text else ",", text)


def read_orientation(problem: Problem, text: str, basis: str) -> WantedOrientation:
    """Read one angle, roll, pitch and yaw, a matrix by rows, two axes, or the word `literal`."""
    place = place_of(text)
    if text.strip() == "literal":
        return WantedOrientation(basis)
    if "=" in text:
        return WantedOrientation(basis, _nearest_rotation(_axes(problem, text, basis), place))
    flat = re.sub(r"[\[\]]", " ", re.sub(r"\]\s*,?\s*\[", "; ", text)).strip()
    parts = split_numbers(flat)
    if len(parts) == 3:
        for rows in ([split_numbers(e.strip()) for e in parts], [e.split() for e in parts]):
            if all(len(row) == 3 and not {*row} & {*"+-*/"} for row in rows):
                parts = [entry for row in rows for entry in row]
                break
    if len(parts) not in (1, 3, 9) or any(re.search(r"\d\s+-?\d", part) for part in parts):
        raise InputError(_forms(), place)
    unit = PURE if len(parts) == 9 else ANGLE
    values = [number(problem, Text(part.strip(), place), unit) for part in parts]
    if len(values) == 1:
        return WantedOrientation(basis, angle=values[0])
    if len(values) == 3:
        roll, pitch, yaw = map(rotation_about, range(3), values)
        return WantedOrientation(basis, yaw @ pitch @ roll)
    columns = dict(enumerate(np.reshape(values, (3, 3)).T))
    return WantedOrientation(basis, _nearest_rotation(columns, place))


def _forms() -> Message:
    return Message(
        "give one angle, three (roll, pitch, yaw), a matrix by rows as in `1, 0, 0; 0, 1, 0; "
        "0, 0, 1`, two axes as in `x = y0; z = -z0`, or `literal`"
    )


def _axes(problem: Problem, text: str, basis: str) -> dict[int, Array]:
    """The columns typed as `x = y0; z = -z0`, or with the names of the tool's unit vectors."""
    names = {plain(problem.scope.unit_vector(basis, k)): k for k in range(3)}
    names |= {letter: k for k, letter in enumerate("xyz")}
    columns: dict[int, Array] = {}
    for part in re.split(r"[;,]\s*(?=\w+\s*=)", text):
        name, _, vector = (each.strip() for each in part.partition("="))
        if name not in names or names[name] in columns:
            raise InputError(_forms(), place_of(text))
        value = _constant(problem.model, problem.scope.vector(Text(vector, place_of(text))))
        if value is None:
            cause = Message("`{text}` has to be a fixed vector", text=vector)
            raise InputError(cause, place_of(text))
        columns[names[name]] = value
    if len(columns) < 2:
        cause = Message(
            "one axis leaves the tool free to turn about it: give it as a `--constraint`"
        )
        raise InputError(cause, place_of(text))
    return columns
