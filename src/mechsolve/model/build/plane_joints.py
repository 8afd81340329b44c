"""The joints of a plane problem, which only keep the freedoms that stay in the plane."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mechsolve.algebra.expr import Expr
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.vectors import Vec, in_frame
from mechsolve.description.entry_records import JointRecord
from mechsolve.description.records import Description
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.formulas.parameters import Parameters
from mechsolve.model.geometry.directions import components
from mechsolve.model.geometry.rotations import Alignment
from mechsolve.model.joints.joint import JointType
from mechsolve.model.joints.joint_types import type_named


class FreeMotions(NamedTuple):
    """What a joint leaves free: how many turns, and along which of its own axes it slides."""

    turns: int
    slides: str


def with_plane_axes(file: Description) -> Description:
    """The file with the normal to its plane wherever a joint leaves that direction out."""

    def completed(record: JointRecord) -> JointRecord:
        kind = type_named(record.type)
        if kind is None or kind.turns != 1:
            return record
        key = "normal" if kind.takes("normal") else "" if kind.slides else "axis"
        missing = key and not getattr(record, key)
        return record.model_copy(update={key: file.plane}) if missing else record

    if not file.plane:
        return file
    return file.model_copy(update={"joints": list(map(completed, file.joints))})


def motions_in_plane(
    record: JointRecord,
    kind: JointType,
    axes: Sequence[Alignment],
    normal: Sequence[Expr],
    parameters: Parameters,
) -> FreeMotions:
    """The turn about the plane's normal and the slides square to it, among those of a joint.

    `axes` and `normal` are given in the joint's first basis, with the second lined up.
    """
    frame = Frame()
    across = in_frame(frame, list(normal))

    def is_in_plane(direction: Vec) -> bool:
        if parameters.is_null(direction.dot(across)):
            return True
        if all(map(parameters.is_null, components(direction.cross(across), frame))):
            return False
        cause = Message(
            "{joint} of a plane problem has its directions in the plane or square to it: "
            "change them, or leave `plane` out",
            joint=kind.called,
        )
        raise InputError(cause, record.place)

    if record.pitch:
        cause = Message(
            "a screw can't move in a plane: write a glissière in its place, or leave `plane` out"
        )
        raise InputError(cause, record.place)
    triad = own_triad(kind, axes, frame)
    in_plane = [is_in_plane(axis.triad(frame)[0]) for axis in axes]
    turns = kind.turns == 3 or not all(in_plane[: kind.turns])
    slides = "".join(letter for letter in kind.slides if is_in_plane(triad["xyz".index(letter)]))
    if kind.turns == 2 and not parameters.is_null(triad[0].dot(axes[1].triad(frame)[0])):
        cause = Message(
            "the axis `{axis}` has to be perpendicular to the normal `{normal}`",
            axis=record.axis or record.axes[1],
            normal=record.normal or record.axes[0],
        )
        raise InputError(cause, record.place)
    motions = FreeMotions(int(turns), slides)
    _refuse_lost_names(record, kind, motions)
    return motions


def own_triad(kind: JointType, axes: Sequence[Alignment], frame: Frame) -> tuple[Vec, ...]:
    """A joint's own x, y and z, given the alignments of its directions in `frame`."""
    if not kind.is_guided_across:
        return (axes[0] if axes else Alignment((), 0, 1)).triad(frame)
    normal, axis = axes
    x, y = normal._replace(word=axis.word).triad(frame)[0], axis.triad(frame)[0]
    return x, y, x.cross(y)


def _refuse_lost_names(record: JointRecord, kind: JointType, motions: FreeMotions) -> None:
    turns, slides = motions.turns, len(motions.slides)
    if len(kind.driving_efforts) == 2:
        can_drive = len(record.actuator) == slides
    else:
        can_drive = bool(turns or slides)
    kept = {"angle": turns, "distance": slides == 1, "distances": slides == 2}
    for key, is_kept in (kept | {"angles": 0, "sequence": 0, "actuator": can_drive}).items():
        if getattr(record, key) and not is_kept:
            cause = Message(
                "`{key}` does not fit what this joint keeps in the plane (turns: {turns}, "
                "slides: {slides}): name only that, with `angle` or `distance`, or leave "
                "`plane` out",
                key=key,
                turns=turns,
                slides=slides,
            )
            raise InputError(cause, record.given[key])
