"""The two points of a sliding joint that a statement gives at one, or at none."""

from __future__ import annotations

from contextlib import suppress
from itertools import product

from mechsolve.description.records import Description, JointRecord
from mechsolve.language import tree as t
from mechsolve.messages.errors import InputError, Mistakes, Text
from mechsolve.model.build.names import declare
from mechsolve.model.build.point_definitions import PointDefinition, read_definition
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.joints.joint_types import JOINT_TYPES, type_named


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
            if joint.at and joint is not record
        }
        if held & {*zip(reversed(at), record.solids, strict=True)}:
            at.reverse()
        return record.model_copy(update={"at": at})

    return file.model_copy(update={"joints": list(map(completed, file.joints))})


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
        if not (joint.distance and joint.axis and joint.at == [each.start, each.end]):
            continue
        with suppress(InputError):
            stated = t.Product((t.Name(str(joint.distance)), scope.vector(joint.axis)))
            if each.tree == stated and points[Text(each.end)] == [each.text]:
                points[Text(each.end)] = [Text(f"{each.start} + 0*({joint.axis})", each.text.place)]
                if any(d.end not in named for d in definitions if d.start in named - {each.start}):
                    return file
    return file.model_copy(update={"points": points})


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
        return [
            read_definition(scope, str(point), text)
            for point, texts in file.definitions.items()
            for text in texts
            if text != "origin"
        ]
    return []
