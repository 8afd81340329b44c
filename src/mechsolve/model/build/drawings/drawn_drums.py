"""The note on a drawn contact that turns with what looks like a drum."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mechsolve.messages.catalogue import Message
from mechsolve.model.build.drawings.pose import DrawnPose
from mechsolve.model.build.drum_contacts import drum_keys, is_on_a_plane, pivot_centre, spoke_of
from mechsolve.model.build.joint_specification import JointSpecification
from mechsolve.model.geometry.directions import parallel


def drum_remarks(
    joints: Sequence[JointSpecification], pose: DrawnPose
) -> Iterator[tuple[str, Message]]:
    """The place and the remark of each contact whose normal meets the pivot of just one solid."""
    for contact in joints:
        record = contact.record
        if not (is_on_a_plane(contact.kind) and record.normal) or record.radius:
            continue
        point, normal, found = contact.points[1], pose.direction(record.normal), []
        for drum, flat in (contact.solids, contact.solids[::-1]):
            centre = pivot_centre(drum, joints, pose.scope.solids[0])
            spoke = centre and spoke_of(pose.between(point, centre), normal, pose.parameters)
            # The end of a shaft may lie on a plane too, and that contact does not move.
            is_end = any(
                drum in each.solids and parallel(pose.direction(each.record.axis), normal)
                for each in joints
                if each.kind.is_bearing and each.record.axis
            )
            if centre and spoke and not is_end:
                found.append((drum, flat, centre, spoke))
        if len(found) != 1:
            continue
        ((drum, flat, centre, spoke),) = found
        # A second solid with no friction is as likely a crank drawn at its dead centre.
        if drum == contact.solids[0] or record.friction:
            remark = Message(
                "this contact turns with solid {drum}. If that is a drum of centre {centre}, the "
                "results only hold in the drawn pose: write `{keys}`",
                drum=drum,
                centre=centre,
                keys=drum_keys(flat, drum, point, centre, pose.scope.vector(record.normal), spoke),
            )
            yield record.place, remark
