"""The two points of a sliding joint that a statement gives at one, or at none."""

from __future__ import annotations

from contextlib import suppress
from itertools import product

from mechsolve.description.entry_records import JointRecord
from mechsolve.description.records import Description
from mechsolve.language import tree as t
from mechsolve.messages.errors import InputError, Mistakes, Text
from mechsolve.model.build.names import declare
from mechsolve.model.build.point_definitions import PointDefinition, read_definition
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.joints.joint_types import JOINT_TYPES, TRANSMISSION_OF, type_named


def with_slide_points(file: Description) -> Description:
    """The file with `at: [O, B]` for `at: B`, where `B: O + λ*x0` and λ is the joint's distance."""
    definitions = _definitions(file, _scope(file))

    def completed(record: JointRecord) -> JointRecord:
        distances = {*filter(None, (record.distance, *record.distances))}
        if len(record.at) > 1 or not distances:
            return record
        measured = [
            each
            for each in definitions
            if {*record.at} <= {each.start, each.end} and distances <= {*t.names_in(each.tree)}
        ]
        if len(measured) != 1:
            return record
        at = [Text(point, record.place) for point in (measured[0].start, measured[0].end)]
        held = {
            (joint.at[side], joint.solids[side])
            for joint in file.joints
            for side in (0, -1)
            if joint.at and joint is not record and _holds_points(joint)
        }
        forward, backward = ({*zip(way, record.solids, strict=True)} for way in (at, at[::-1]))
        if len(held & backward) > len(held & forward):
            at.reverse()
        return record.model_copy(update={"at": at})

    return file.model_copy(update={"joints": list(map(completed, file.joints))})


def awaits_its_points(record: JointRecord) -> bool:
    """Whether a joint that slides has no `at`, which a definition may have been meant to give."""
    kind = type_named(record.type)
    return bool(kind and kind.slides and not record.at)


def refuse_unread_definitions(file: Description) -> None:
    """Raise the mistake of a definition, if it may be why a slide has not found its points."""
    if any(map(awaits_its_points, file.joints)):
        _read_definitions(file, _scope(file))


def with_slides_at_zero(file: Description) -> Description:
    """The file as it is drawn when each distance λ of a definition `B: O + λ*x0` is zero.

    That definition has to say just what its joint says. A point defined from B and named by
    nothing else would be left in the ground, so then too the file stays as it is.
    """
    scope, points = _scope(file), dict(file.points)
    definitions = _definitions(file, scope)
    named = {point for joint in file.joints for point in joint.at}
    named |= {*filter(None, [each.at for each in file.masses] + [each.at for each in file.loads])}
    for joint, each in product(file.joints, definitions):
        if not (joint.distance and joint.axis and _measures(joint, each, file)):
            continue
        with suppress(InputError):
            stated = t.Product((t.Name(str(joint.distance)), scope.vector(joint.axis)))
            if each.tree == stated and points[Text(each.end)] == [each.text]:
                points[Text(each.end)] = [Text(f"{each.start} + 0*({joint.axis})", each.text.place)]
                if any(d.end not in named for d in definitions if d.start in named - {each.start}):
                    return file
    return file.model_copy(update={"points": points})


def _measures(joint: JointRecord, definition: PointDefinition, file: Description) -> bool:
    """Whether a definition runs from a point of the joint's first solid to one of its second.

    In a drawing, a point is of the second solid of the first joint that names it.
    """
    if joint.at == [definition.start, definition.end]:
        return True
    start, end = (
        next((each for each in file.joints if each.at == [point]), None)
        for point in (definition.start, definition.end)
    )
    kind = start and type_named(start.type)
    if not (start and end and kind) or kind.slides or kind.is_transmission:
        return False
    return (
        len(joint.at) == 1 and joint.solids[0] in start.solids and end.solids[1] == joint.solids[1]
    )


def _holds_points(joint: JointRecord) -> bool:
    """Whether the joint's points are fixed in its solids, which a point of rolling is not."""
    kind = type_named(joint.type)
    return kind not in TRANSMISSION_OF or TRANSMISSION_OF[kind].holds_points


def with_drawn_slides(file: Description) -> Description:
    """A drawing in which a glissière with no `at` takes a point of its second solid.

    It has no centre, so that point only says where its torsor is written.
    """

    def completed(record: JointRecord) -> JointRecord:
        kind, solid = type_named(record.type), record.solids[1]
        if record.at or kind is None or (kind.turns, kind.slides) != (0, "x"):
            return record
        points = [
            j.at[side] for j in file.joints for side in (0, -1) if j.at and j.solids[side] == solid
        ]
        points += [each.at for each in file.masses if each.at and each.solid == solid]
        points += [each.at for each in file.loads if each.at and each.solid == solid]
        return record.model_copy(update={"at": points[:1]})

    return file.model_copy(update={"joints": list(map(completed, file.joints))})


def _scope(file: Description) -> Scope:
    return declare(file, [JOINT_TYPES[0]] * len(file.joints), Mistakes())


def _definitions(file: Description, scope: Scope) -> list[PointDefinition]:
    with suppress(InputError):  # reported when the file is built
        return _read_definitions(file, scope)
    return []


def _read_definitions(file: Description, scope: Scope) -> list[PointDefinition]:
    return [
        read_definition(scope, str(point), text)
        for point, texts in file.definitions.items()
        for text in texts
        if text != "origin"
    ]
