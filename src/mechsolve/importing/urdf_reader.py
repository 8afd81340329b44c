"""From the elements of a URDF file to a robot."""

from __future__ import annotations

import re
from typing import TypeVar

from mechsolve.description.records import MAX_SOLIDS
from mechsolve.importing.robot import (
    Mimic,
    Robot,
    Triple,
    UrdfJoint,
    UrdfLink,
    UrdfOrigin,
    brief,
    listing,
)
from mechsolve.importing.xml_elements import XmlElement
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, suggestion

ONE_FREEDOM = ("revolute", "continuous", "prismatic")
_TYPES = (*ONE_FREEDOM, "fixed", "planar", "floating")
_INERTIA = ("ixx", "iyy", "izz", "iyz", "ixz", "ixy")
_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_LARGEST = 1e30
# What these define has no effect until something else uses it.
_XACRO_DEFINITIONS = ("xacro:property", "xacro:arg", "xacro:macro")

_Named = TypeVar("_Named", UrdfLink, UrdfJoint)


def read_robot(root: XmlElement) -> Robot:
    """The robot of a file, refused unless its links make one tree."""
    if root.tag != "robot":
        cause = Message(
            "this is not a URDF file: it starts with `<{tag}>`, not `<robot>`", tag=brief(root.tag)
        )
        raise InputError(cause, root.place)
    _refuse_xacro(root)
    if not root.all("link"):
        raise InputError(Message("this robot has no `<link>`"), root.place)
    if max(len(root.all("link")), len(root.all("joint"))) > MAX_SOLIDS:
        cause = Message("a robot may have at most {limit} links and joints", limit=MAX_SOLIDS)
        raise InputError(cause, root.place)
    links = _by_name([_link(each) for each in root.all("link")])
    joints = _by_name([_joint(each, links) for each in root.all("joint")])
    first, ordered = _tree(links, list(joints.values()))
    name = root.attributes.get("name", "")
    return Robot(name, [first, *(links[joint.child] for joint in ordered)], ordered)


def _unexpanded(text: str, place: str) -> InputError:
    cause = Message(
        "`{text}` is xacro that was not expanded: run `xacro` on the file, and import its output",
        text=brief(text),
    )
    return InputError(cause, place)


def _refuse_xacro(element: XmlElement) -> None:
    """A macro or an include may stand for links and masses, which would be missing."""
    for child in element.children:
        if child.tag.startswith("xacro:") and child.tag not in _XACRO_DEFINITIONS:
            raise _unexpanded(f"<{child.tag}>", child.place)
        if child.tag in ("link", "joint", "inertial"):
            _refuse_xacro(child)


def _attribute(element: XmlElement, key: str) -> str:
    if not (text := element.attributes.get(key, "")).strip():
        cause = Message("`<{tag}>` needs the attribute `{key}`", tag=element.tag, key=key)
        raise InputError(cause, element.place)
    if "${" in text or "$(" in text:
        raise _unexpanded(text, element.place)
    return text


def _optional(element: XmlElement, tag: str) -> XmlElement:
    """The one child with that tag, or an empty one."""
    first, *others = element.all(tag) or [XmlElement(tag, {}, element.place)]
    for other in others:
        if (other.attributes, other.children) != (first.attributes, first.children):
            cause = Message("`<{parent}>` has more than one `<{tag}>`", parent=element.tag, tag=tag)
            raise InputError(cause, other.place)
    return first


def _required(element: XmlElement, tag: str) -> XmlElement:
    if not element.all(tag):
        cause = Message("`<{parent}>` needs a `<{tag}>`", parent=element.tag, tag=tag)
        raise InputError(cause, element.place)
    return _optional(element, tag)


def _numbers(element: XmlElement, key: str, count: int) -> list[float]:
    text = _attribute(element, key)
    words = text.split(maxsplit=count)
    if len(words) == count and all(map(_NUMBER.fullmatch, words)):
        values = [float(word) for word in words]
        if max(map(abs, values)) <= _LARGEST:
            return [value if abs(value) * _LARGEST > 1 else 0.0 for value in values]
        cause = Message("`{text}` is too large for `{key}`", text=brief(text), key=key)
    elif count == 1:
        cause = Message("`{key}` takes a number, not `{text}`", key=key, text=brief(text))
    else:
        cause = Message(
            "`{key}` takes three numbers with spaces between them, not `{text}`",
            key=key,
            text=brief(text),
        )
    raise InputError(cause, element.place)


def _number(element: XmlElement, key: str, default: float | None = None) -> float:
    if default is not None and key not in element.attributes:
        return default
    return _numbers(element, key, 1)[0]


def _triple(element: XmlElement, key: str, default: Triple = (0.0, 0.0, 0.0)) -> Triple:
    x, y, z = _numbers(element, key, 3) if key in element.attributes else default
    return x, y, z


def _origin(element: XmlElement) -> UrdfOrigin:
    origin = _optional(element, "origin")
    return UrdfOrigin(_triple(origin, "xyz"), _triple(origin, "rpy"))


def _link(element: XmlElement) -> UrdfLink:
    name, inertial = _attribute(element, "name"), _optional(element, "inertial")
    if not inertial.children:
        return UrdfLink(name, element.place)
    given = _required(inertial, "mass")
    if (mass := _number(given, "value")) < 0:
        cause = Message("the mass of `{link}` is negative", link=brief(name))
        raise InputError(cause, given.place)
    link = UrdfLink(name, inertial.place, mass, _origin(inertial))
    if not inertial.all("inertia"):
        return link
    terms = _optional(inertial, "inertia")
    inertia = (_number(terms, key, None if key[1] == key[2] else 0.0) for key in _INERTIA)
    return link._replace(inertia=tuple(inertia))


def _joint(element: XmlElement, links: dict[str, UrdfLink]) -> UrdfJoint:
    name, kind = _attribute(element, "name"), _attribute(element, "type")
    if kind not in _TYPES:
        cause = Message(
            "URDF has no joint of type `{type}`; it has {types}",
            type=brief(kind),
            types=", ".join(_TYPES),
        )
        raise InputError(cause, element.place)
    parent, child = (_known(_required(element, end), links) for end in ("parent", "child"))
    axis: Triple = (1.0, 0.0, 0.0)
    if kind in (*ONE_FREEDOM, "planar"):
        given = _optional(element, "axis")
        if not any(axis := _triple(given, "xyz", axis)):
            raise InputError(
                Message("the axis of `{joint}` is zero", joint=brief(name)), given.place
            )
    joint = UrdfJoint(name, element.place, kind, parent, child, _origin(element), axis)
    if kind in ("revolute", "prismatic"):
        joint = joint._replace(limits=_limits(_optional(element, "limit")))
    if kind != "fixed" and element.all("mimic"):
        given = _optional(element, "mimic")
        law = _number(given, "multiplier", 1.0), _number(given, "offset", 0.0)
        joint = joint._replace(mimic=Mimic(_attribute(given, "joint"), *law))
    return joint


def _limits(element: XmlElement) -> tuple[float, ...]:
    """They only go in a comment, so those that are not two numbers are no error."""
    ends = [element.attributes.get(key, "").strip() for key in ("lower", "upper")]
    return tuple(map(float, ends)) if all(map(_NUMBER.fullmatch, ends)) else ()


def _known(end: XmlElement, links: dict[str, UrdfLink]) -> str:
    if (name := _attribute(end, "link")) not in links:
        hint = suggestion(brief(name), map(brief, links))
        raise InputError(
            Message("unknown link `{name}`{hint}", name=brief(name), hint=hint), end.place
        )
    return name


def _by_name(items: list[_Named]) -> dict[str, _Named]:
    found: dict[str, _Named] = {}
    for item in items:
        if found.setdefault(item.name, item) is not item:
            raise InputError(Message("`{name}` is given twice", name=brief(item.name)), item.place)
    return found


def _tree(links: dict[str, UrdfLink], joints: list[UrdfJoint]) -> tuple[UrdfLink, list[UrdfJoint]]:
    """The root, and the joints from it outwards, one branch after the other."""
    held: dict[str, UrdfJoint] = {}
    for joint in joints:
        if held.setdefault(joint.child, joint) is not joint:
            cause = Message(
                "`{link}` is the child of two joints, but a URDF robot is a tree",
                link=brief(joint.child),
            )
            raise InputError(cause, joint.place)
    roots = [name for name in links if name not in held]
    if len(roots) > 1:
        cause = Message("no joint ties these links together: {links}", links=listing(roots))
        raise InputError(cause, links[roots[1]].place)
    ordered: list[UrdfJoint] = []
    waiting = [joint for joint in reversed(joints) if joint.parent in roots]
    while waiting:
        ordered.append(waiting.pop())
        waiting += [joint for joint in reversed(joints) if joint.parent == ordered[-1].child]
    if left := [joint for joint in joints if joint not in ordered]:
        cause = Message(
            "these joints make a loop, but a URDF robot is a tree: {joints}",
            joints=listing([joint.name for joint in left]),
        )
        raise InputError(cause, left[0].place)
    return links[roots[0]], ordered
