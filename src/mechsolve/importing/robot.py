"""A robot as URDF gives it: a tree of links and joints, in SI."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mechsolve.messages.catalogue import Message, Words

Triple = tuple[float, float, float]

_LONGEST_NAME = 60
_MOST_LISTED = 5


class UrdfOrigin(NamedTuple):
    """A frame in another: a shift, then the rotation Rz(yaw)·Ry(pitch)·Rx(roll)."""

    xyz: Triple = (0.0, 0.0, 0.0)
    rpy: Triple = (0.0, 0.0, 0.0)


class UrdfLink(NamedTuple):
    """A rigid body. `inertia` is ixx, iyy, izz, iyz, ixz, ixy, in the frame `centre`."""

    name: str
    place: str
    mass: float = 0.0
    centre: UrdfOrigin = UrdfOrigin()
    inertia: tuple[float, ...] = (0.0,) * 6
    mended: bool = False  # whether that inertia replaces an impossible one


class Mimic(NamedTuple):
    """position = multiplier · position of the joint `leader` + offset."""

    leader: str
    multiplier: float
    offset: float


class UrdfJoint(NamedTuple):
    """`origin` is the child's frame in the parent's at position zero; `axis` is in that frame."""

    name: str
    place: str
    type: str
    parent: str
    child: str
    origin: UrdfOrigin
    axis: Triple
    limits: tuple[float, ...] = ()
    mimic: Mimic | None = None


class Robot(NamedTuple):
    """The root link is first; then each link comes after its parent, in the order of `joints`."""

    name: str
    links: list[UrdfLink]
    joints: list[UrdfJoint]


def brief(name: str) -> str:
    """A name of the file, on one line and short enough for a message or a label."""
    cut = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 3] + "..."
    return "".join(letter if letter.isprintable() else " " for letter in cut)


def listing(names: Sequence[str]) -> Words:
    """The first few of some names, and how many more there are."""
    first = ", ".join(f"`{brief(name)}`" for name in names[:_MOST_LISTED])
    if len(names) <= _MOST_LISTED:
        return first
    return Message("{names} and {count} more", names=first, count=len(names) - _MOST_LISTED)
