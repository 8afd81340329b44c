"""The joints of a plane problem."""

from __future__ import annotations

from mechsolve.description.records import Description, JointRecord
from mechsolve.model.joints.joint_types import type_named


def with_plane_axes(file: Description) -> Description:
    """The file with the normal to its plane as the axis of each pivot that has none."""

    def completed(record: JointRecord) -> JointRecord:
        kind = type_named(record.type)
        if kind is None or kind.turns != 1 or kind.slides or record.axis:
            return record
        return record.model_copy(update={"axis": file.plane})

    if not file.plane:
        return file
    return file.model_copy(update={"joints": list(map(completed, file.joints))})
