"""What a URDF file says that a mechanism file does not keep."""

from __future__ import annotations

import re
from collections.abc import Iterator

from mechsolve.importing.robot import listing
from mechsolve.importing.xml_elements import XmlElement
from mechsolve.messages.catalogue import Message

_ZERO = re.compile(r"[-+0.\s]*")
# The children of each element that are read, or that have a sentence of their own.
_HANDLED = {
    "robot": ("link", "joint"),
    "link": ("inertial",),
    "inertial": ("origin", "mass", "inertia"),
    "joint": ("origin", "parent", "child", "axis", "mimic", "limit", "dynamics"),
}
_ORIGIN_KEYS = ("xyz", "rpy")


def omissions(root: XmlElement) -> Iterator[Message]:
    """One sentence for each kind of thing left out, in a file that `read_robot` accepts."""
    moving = [each for each in root.all("joint") if each.attributes["type"] != "fixed"]
    if limited := [each.attributes["name"] for each in moving if each.all("limit")]:
        yield Message(
            "limits of position, speed and effort are not enforced: {joints}",
            joints=listing(limited),
        )
    if rough := [each.attributes["name"] for each in moving if _has_losses(each)]:
        yield Message(
            "damping and friction are left out, so the efforts do not include them: {joints}",
            joints=listing(rough),
        )
    if unread := list(dict.fromkeys(_unread(root))):
        yield Message(
            "left out: {tags}", tags=", ".join(str(listing([tag])) for tag in unread[:20])
        )


def _has_losses(joint: XmlElement) -> bool:
    return any(
        not _ZERO.fullmatch(dynamics.attributes.get(key, ""))
        for dynamics in joint.all("dynamics")
        for key in ("damping", "friction")
    )


def _unread(element: XmlElement) -> Iterator[str]:
    for child in element.children:
        if child.tag not in _HANDLED[element.tag]:
            yield f"<{child.tag}>"
        elif child.tag in _HANDLED:
            yield from _unread(child)
        elif child.tag == "origin":
            yield from (f"<origin {key}>" for key in child.attributes if key not in _ORIGIN_KEYS)
