"""The joints of a drawing: their axes in their solids' bases, and their sizes as drawn."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from mechsolve.algebra.expr import ZERO, Expr, hold, total
from mechsolve.description.entry_records import JointRecord
from mechsolve.dimensions import LENGTH
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.model.build.drawings.exact_text import scalar_text, vector_text
from mechsolve.model.build.drawings.holders import Holders
from mechsolve.model.build.drawings.pose import Coordinates, DrawnPose, size_of
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.joints.joint import JointType
from mechsolve.tolerances import TYPED_DATA


def drawn_joint(
    record: JointRecord, kind: JointType, pose: DrawnPose, holders: Holders
) -> JointRecord:
    """The joint as a file that is no drawing would give it."""
    for key in ("length", "radius", "pitch", "offset"):
        if size := getattr(record, key):
            pose.unit.refuse_bare(size, key)
    for size in record.thrust:
        pose.unit.refuse_bare(size, "thrust")
    _check_bases(record, pose)
    first, second = record.solids
    changes: dict[str, Any] = {}

    def within(text: Text, solid: str) -> Text:
        return Text(
            vector_text(pose.direction(text), solid, pose.scope, is_direction=True), text.place
        )

    if record.normal:
        changes["normal"] = within(record.normal, first)
    if record.axis:
        changes["axis"] = within(record.axis, second if kind.turns == 2 else first)
    changes["axes"] = [within(*pair) for pair in zip(record.axes, record.solids, strict=False)]
    if kind.takes("length"):
        changes["length"] = _length(record, pose)
    elif not kind.is_transmission:
        _check_closed(record, kind, pose)
    if record.pitch and record.axis and not record.offset and record.at[0] != record.at[-1]:
        along = _along(pose.between(*record.at), pose.direction(record.axis))
        changes["offset"] = Text(scalar_text(along), record.place)
    if record.at and (kind.takes("length") or not kind.is_transmission):
        ends = [holders.seen_from(record.at[0], first), holders.seen_from(record.at[-1], second)]
        changes["at"] = list(dict.fromkeys(ends))
    return record.model_copy(update=changes)


def _dot(u: Coordinates, v: Coordinates) -> Expr:
    return total(hold(a) * hold(b) for a, b in zip(u, v, strict=True))


def _along(vector: Coordinates, direction: Coordinates) -> Expr:
    """The signed length of a vector's projection on a direction."""
    return _dot(vector, direction) / size_of(direction)


def _is_slight(gap: Expr, size: Expr, pose: DrawnPose) -> bool:
    """Whether a gap is null, or no more than rounded coordinates leave on that size."""
    found, allowed = pose.parameters.value(gap), pose.parameters.value(size)
    if found is not None and allowed is not None and abs(found) <= TYPED_DATA * abs(allowed):
        return True
    return pose.parameters.is_null(gap)


def _constant(text: Text | None, pose: DrawnPose) -> Expr:
    return read_constant(text, LENGTH, pose.scope, pose.parameters) if text else ZERO


def _length(record: JointRecord, pose: DrawnPose) -> Text:
    """A link's length: the drawn one, which any that the file gives has to match."""
    path = [record.at[0], *map(pose.scope.point, record.through), record.at[-1]]
    drawn = total(size_of(pose.between(*pair)) for pair in pairwise(path))
    if not record.length:
        if not drawn:
            raise InputError(Message("a link takes two points: `at: [P, Q]`"), record.given["at"])
        return Text(scalar_text(drawn), record.place)
    given = _constant(record.length, pose)
    # A literal length is a name for the drawn one.
    if pose.parameters.value(given - drawn) is None or _is_slight(given - drawn, drawn, pose):
        return record.length
    cause = Message(
        "this link is drawn {drawn:.6g} m long, but its `length` is `{length}`: either leave "
        "`length` out, or move its points",
        drawn=pose.parameters.value(drawn),
        length=record.length,
    )
    raise InputError(cause, record.length.place)


def _check_bases(record: JointRecord, pose: DrawnPose) -> None:
    """Refuse `from` and `to` where an angle of zero would not be the drawn pose."""
    start, end = record.from_ or record.solids[0], record.to or record.solids[1]
    if pose.frames[pose.scope.basis(start)] is not pose.frames[pose.scope.basis(end)]:
        cause = Message(
            "this joint lines up the bases {start} and {end}, but the drawing shows them apart: "
            "either leave `from` and `to` out, to measure from the drawn pose, or give every "
            "point in the bases of its solids, with no coordinates",
            start=start,
            end=end,
        )
        raise InputError(cause, record.place)


def _check_closed(record: JointRecord, kind: JointType, pose: DrawnPose) -> None:
    """Refuse a joint that is drawn apart."""
    first, second = record.at[0], record.at[-1]
    chord, radius = pose.between(first, second), _constant(record.normal and record.radius, pose)
    if radius and first == second:
        cause = Message(
            "with a `radius`, {point} could be the centre or the point of contact: write "
            "`at: [P, Q]`, with P on the plane and Q at the centre",
            point=first,
        )
        raise InputError(cause, record.place)
    if kind.turns == 2 and record.normal and record.axis:
        axis = pose.direction(record.axis)
        if not pose.parameters.is_null(_along(axis, pose.direction(record.normal))):
            cause = Message(
                "the axis `{axis}` has to be perpendicular to the normal `{normal}`",
                axis=record.axis,
                normal=record.normal,
            )
            raise InputError(cause, record.axis.place)
    gaps = chord
    if len(kind.slides) == 2 and record.normal:
        gaps = [_along(chord, pose.direction(record.normal)) - radius]
    elif kind.slides and record.axis:
        axis = pose.direction(record.axis)
        along = _along(chord, axis)
        gaps = [a - hold(along) * b / size_of(axis) for a, b in zip(chord, axis, strict=True)]
        if record.offset:
            gaps.append(along - _constant(record.offset, pose))
    if not all(_is_slight(gap, size_of(chord), pose) for gap in gaps):
        cause = Message(
            "as they are drawn, {first} and {second} don't fit {joint}: either move them, or "
            "give the joint one point, as in `at: {second}`",
            first=first,
            second=second,
            joint=kind.called,
        )
        raise InputError(cause, record.place)
