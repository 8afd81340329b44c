"""The joint that a statement leaves implied: the one that holds a lone wheel.

It applies only to a file that would be refused as it is.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from mechsolve.description.entry_records import JointRecord
from mechsolve.description.records import Description
from mechsolve.language import tree as t
from mechsolve.language.parser import parse_formula
from mechsolve.language.plain_text import plain
from mechsolve.messages.errors import InputError, Mistakes, Text
from mechsolve.model.build.names import Namer, declare
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.joints.joint_types import JOINT_TYPES, type_named


class _Step(NamedTuple):
    """A signed size along one axis of a basis: 0, 1 or 2 for x, y or z."""

    size: t.Tree
    axis: int


class _Offset(NamedTuple):
    """A definition `point: start + steps`, read from `start` to `end`; `point` is either."""

    start: str
    end: str
    steps: list[_Step]
    point: Text
    text: Text


def with_implied_joints(file: Description) -> Description:
    """The file with a joint that holds each lone wheel."""
    for record in list(file.joints):
        if type_named(record.type) is type_named("roulement") and len(record.at) == 1:
            file = _with_held_wheel(file, record)
    return file


def _scope(file: Description) -> Scope:
    return declare(file, [JOINT_TYPES[0]] * len(file.joints), Mistakes())


def _changed(record: JointRecord, **values: Any) -> JointRecord:
    """The record with these keys given, or left out where the value is None."""
    given = record.given | dict.fromkeys(values, record.place)
    given = {key: place for key, place in given.items() if values.get(key, True) is not None}
    return record.model_copy(update={**values, "given": given})


def _axis(tree: t.Tree, bases: list[Text], scope: Scope) -> int | None:
    """Which axis of one of these bases a formula is, if any."""
    if isinstance(tree, t.Name) and tree.name in ("x", "y", "z"):
        return "xyz".index(tree.name) if scope.solids[0] in bases else None
    with suppress(InputError):
        vector = scope.resolve(tree)
        if isinstance(vector, t.UnitVector) and vector.basis in bases:
            return "xyz".index(vector.letter)
    return None


def _typed_axis(text: Text, bases: list[Text], scope: Scope) -> int | None:
    with suppress(InputError):
        return _axis(parse_formula(text, scope), bases, scope)
    return None


def _joined_to(file: Description, solid: Text) -> set[Text]:
    """The solid, and those that a chain of joints other than transmissions ties to it."""
    pairs = [
        set(joint.solids)
        for joint in file.joints
        if not ((kind := type_named(joint.type)) and kind.is_transmission)
    ]
    group = {solid}
    for _ in pairs:
        group = group.union(*(pair for pair in pairs if pair & group))
    return group


def _with_held_wheel(file: Description, rolling: JointRecord) -> Description:
    """A wheel that only its rolling holds stays upright on a straight track.

    With OI = x·x0 and IC = R·y0, it gets an appui plan of normal z0 whose distances are x and the
    height of C. That height starts at R, where the rolling keeps it.
    """
    track, wheel = rolling.solids
    group = _joined_to(file, wheel)
    # In space, a wheel that carries other solids may steer or lean with them.
    if file.is_drawing or track in group or (len(group) > 1 and not file.plane):
        return file
    scope, contact = _scope(file), rolling.at[0]
    if len(group) > 1 and scope.solids[0] in group:
        return file
    relations = list(_relations(file, track, scope))

    def travel(relation: _Offset) -> _Step | None:
        """Its step by a distance: the joint's, or else a name that has no other meaning."""
        for step in relation.steps:
            name = step.size.name if isinstance(step.size, t.Name) else ""
            is_new = name not in scope and (file.lists_parameters or name in ("x", "y", "z"))
            if name and (name == rolling.distance if rolling.distance else is_new):
                return step
        return None

    moving = {each.text for each in relations if travel(each)}
    found = [
        (spoke, path, step)
        for spoke in relations
        if spoke.start == contact and len(spoke.steps) == 1 and spoke.text not in moving
        for path in relations
        if path.end in (contact, spoke.end) and (step := travel(path))
    ]
    if len(found) != 1:
        return file
    ((spoke, path, along),) = found
    up, rises = spoke.steps[0].axis, [step for step in path.steps if step is not along]
    across = 3 - up - along.axis
    stated = ((file.plane, across), (rolling.normal, up))
    if (
        up == along.axis
        or any(step.axis != up for step in rises)
        or any(text and _typed_axis(text, [track], scope) != axis for text, axis in stated)
    ):
        return file
    place = rolling.place
    distance = Text(plain(along.size), place)
    height = Text(Namer(scope).invent("xyz"[up], spoke.end, turns=False), place)
    level = t.summed([step.size for step in rises + spoke.steps * (path.end == contact)])
    holder = _changed(
        JointRecord(place=place, given={}, type=Text("appui plan", place), solids=rolling.solids),
        at=[Text(path.start, place), Text(spoke.end, place)],
        normal=Text(plain(scope.unit_vector(track, across)), place),
        distances=[distance, height] if along.axis == (across + 1) % 3 else [height, distance],
        angle=rolling.angle,
    )
    normal = rolling.normal if rolling.friction else None
    rolls = _changed(rolling, angle=None, distance=None, normal=normal)
    joints = [j for each in file.joints for j in ((holder, rolls) if each is rolling else (each,))]
    kept = [text for text in file.definitions[path.point] if text != path.text]
    changes = {
        "joints": joints,
        "points": file.points | {path.point: kept},
        "start": {height: Text(plain(level), place)} | file.start,
    }
    return file.model_copy(update=changes)


def _relations(file: Description, basis: Text, scope: Scope) -> Iterator[_Offset]:
    """The definitions that are sums of steps along the axes of a basis, each read both ways."""
    for point, texts in file.definitions.items():
        for text in texts:
            try:
                tree = parse_formula(text, scope)
            except InputError:  # reported when the file is built
                continue
            start, *terms = _terms(tree)
            steps = [step for term in terms if (step := _step(term, basis, scope))]
            if isinstance(start, t.Name) and steps and len(steps) == len(terms):
                yield _Offset(start.name, point, steps, point, text)
                back = [_Step(_opposite(step.size), step.axis) for step in steps]
                yield _Offset(point, start.name, back, point, text)


def _terms(tree: t.Tree) -> list[t.Tree]:
    """The terms of a sum, with its brackets opened."""
    if isinstance(tree, t.Negative):
        return [_opposite(term) for term in _terms(t.children(tree)[0])]
    if isinstance(tree, t.Sum):
        return [term for each in tree.terms for term in _terms(each)]
    return [tree]


def _step(term: t.Tree, basis: Text, scope: Scope) -> _Step | None:
    if isinstance(term, t.Negative):
        step = _step(t.children(term)[0], basis, scope)
        return step and _Step(_opposite(step.size), step.axis)
    if not isinstance(term, t.Product):
        return None
    *sizes, vector = term.factors
    axis = _axis(vector, [basis], scope)
    size = sizes[0] if len(sizes) == 1 else t.Product(tuple(sizes))
    return None if axis is None else _Step(size, axis)


def _opposite(tree: t.Tree) -> t.Tree:
    return t.children(tree)[0] if isinstance(tree, t.Negative) else t.Negative(tree)
