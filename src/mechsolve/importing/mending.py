"""What has to change in a robot before it is a mechanism. Each change is noted."""

from __future__ import annotations

from mechsolve.importing.link_inertia import in_link_frame, possible_inertia
from mechsolve.importing.quarter_turns import meant_angle
from mechsolve.importing.robot import Robot, UrdfJoint, UrdfOrigin, brief, listing
from mechsolve.importing.urdf_reader import ONE_FREEDOM
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.messages.notes import note
from mechsolve.tolerances import ACCUMULATED_ROUNDING


def with_exact_turns(robot: Robot) -> Robot:
    """The robot with its rounded quarter turns made exact."""
    gaps: list[tuple[float, str]] = []

    def exact(origin: UrdfOrigin, name: str) -> UrdfOrigin:
        roll, pitch, yaw = meant = [meant_angle(angle) for angle in origin.rpy]
        gap = max(abs(a - b) for a, b in zip(meant, origin.rpy, strict=True))
        if gap > ACCUMULATED_ROUNDING:
            gaps.append((gap, name))
        return origin._replace(rpy=(roll, pitch, yaw))

    joints = [each._replace(origin=exact(each.origin, each.name)) for each in robot.joints]
    links = [each._replace(centre=exact(each.centre, each.name)) for each in robot.links]
    if gaps:
        note(
            Message(
                "rounded quarter turns were made exact, by {gap:.1e} rad at most, in {names}; "
                "`--exact` keeps them as written",
                gap=max(gaps)[0],
                names=listing([name for _, name in gaps]),
            )
        )
    return Robot(robot.name, links, joints)


def with_possible_inertias(robot: Robot) -> Robot:
    """The robot with each inertia in its link's frame, and one that a body can have."""
    links, mended = [], []
    for link in robot.links:
        given = in_link_frame(link.inertia, link.centre.rpy)
        inertia = possible_inertia(given)
        if inertia != given:
            mended.append(link.name)
        centre = UrdfOrigin(link.centre.xyz)
        links.append(link._replace(centre=centre, inertia=inertia, mended=inertia != given))
    if mended:
        note(
            Message(
                "impossible inertia, with one principal moment larger than the sum of the other "
                "two, replaced by the nearest possible one: {links}",
                links=listing(mended),
            )
        )
    if not any(link.mass or any(link.inertia) for link in links[1:]):
        note(Message("no moving link has a mass, so every effort is zero until you add some"))
    return robot._replace(links=links)


def with_sound_mimics(robot: Robot) -> Robot:
    """The robot with no mimic of a joint that it lacks. Mimics that can't hold are refused."""
    by_name = {joint.name: joint for joint in robot.joints}
    lost = [each.name for each in robot.joints if each.mimic and each.mimic.leader not in by_name]
    if lost:
        note(
            Message(
                "these joints mimic one that the file does not have, so each gets its own "
                "actuator: {joints}",
                joints=listing(lost),
            )
        )
    by_name |= {name: by_name[name]._replace(mimic=None) for name in lost}
    for joint in by_name.values():
        _check_leaders(joint, by_name)
    return robot._replace(joints=list(by_name.values()))


def _check_leaders(joint: UrdfJoint, by_name: dict[str, UrdfJoint]) -> None:
    seen = {joint.name}
    while joint.mimic:
        leader = by_name[joint.mimic.leader]
        if not {joint.type, leader.type} <= {*ONE_FREEDOM, "fixed"}:
            cause = Message("a planar or floating joint can't mimic, nor be mimicked")
            raise InputError(cause, joint.place)
        if leader.name in seen:
            cause = Message("`{joint}` ends up mimicking itself", joint=brief(leader.name))
            raise InputError(cause, leader.place)
        seen.add(leader.name)
        joint = leader
