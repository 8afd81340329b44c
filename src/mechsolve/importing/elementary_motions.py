"""A URDF joint as slides and turns of one freedom each, which can all take an actuator."""

from __future__ import annotations

from typing import NamedTuple

from mechsolve.importing.robot import Triple, UrdfJoint

_AXES: tuple[Triple, ...] = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


class ElementaryMotion(NamedTuple):
    """A turn about, or a slide along, an axis of the frame that the one before left."""

    suffix: str  # of its variable's name
    turns: bool
    axis: Triple


def elementary_motions(joint: UrdfJoint) -> list[ElementaryMotion]:
    """None for a fixed joint; the slides come first."""
    if joint.type == "fixed":
        return []
    if joint.type == "floating":
        slides = [ElementaryMotion(f"_{'xyz'[i]}", False, _AXES[i]) for i in range(3)]
        turns = zip(("_yaw", "_pitch", "_roll"), reversed(_AXES), strict=True)
        return slides + [ElementaryMotion(suffix, True, axis) for suffix, axis in turns]
    if joint.type == "planar":
        first, second = _in_plane(joint.axis)
        return [
            ElementaryMotion("_u", False, first),
            ElementaryMotion("_v", False, second),
            ElementaryMotion("_angle", True, joint.axis),
        ]
    return [ElementaryMotion("", joint.type != "prismatic", joint.axis)]


def _in_plane(normal: Triple) -> tuple[Triple, Triple]:
    """Two directions that make a direct orthogonal basis with the normal: x and y for z."""
    main = max(range(3), key=lambda index: abs(normal[index]))
    second = _cross(normal, _AXES[(main + 1) % 3])
    return _cross(second, normal), second


def _cross(u: Triple, v: Triple) -> Triple:
    x, y, z = (u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2] for i in range(3))
    largest = max(abs(x), abs(y), abs(z))
    return x / largest, y / largest, z / largest
