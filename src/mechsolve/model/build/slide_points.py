"""The two points of a sliding joint that a statement gives at one."""

from __future__ import annotations

from contextlib import suppress

from mechsolve.description.records import Description, JointRecord
from mechsolve.language import tree as t
from mechsolve.messages.errors import InputError, Text
from mechsolve.model.build.names import declared
from mechsolve.model.build.point_definitions import PointDefinition, read_definition


def with_slide_points(file: Description) -> Description:
    """The file with `at: [O, B]` for `at: B`, where `B: O + λ*x0` and λ is the joint's distance."""
    definitions: list[PointDefinition] = []
    with suppress(InputError):  # reported when the file is built
        _, scope = declared(file)
        definitions = [
            read_definition(scope, str(point), text)
            for point, texts in file.definitions.items()
            for text in texts
            if text != "origin"
        ]

    def completed(record: JointRecord) -> JointRecord:
        distances = {*filter(None, (record.distance, *record.distances))}
        if len(record.at) != 1 or not distances:
            return record
        measured = [
            each
            for each in definitions
            if record.at[0] in (each.start, each.end) and distances <= {*t.names_in(each.tree)}
        ]
        if len(measured) != 1:
            return record
        at = [Text(point, record.at[0].place) for point in (measured[0].start, measured[0].end)]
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
