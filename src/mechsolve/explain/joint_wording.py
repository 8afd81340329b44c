"""A standard joint and where it is, as the course words it."""

from __future__ import annotations

from collections.abc import Sequence

from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.model.joints.joint import JointType


def located_joint(kind: JointType, point: str, axes: Sequence[Tree]) -> Message:
    """`revolute, of axis (O, x0)`. `axes` are the directions that matter, the normal first."""
    if not axes:
        centred = Message("{kind}, of centre {point}", kind=kind.title, point=point)
        return centred if kind.turns else kind.title
    title, axis = kind.title, axes[0]
    match kind.name:
        case "glissière":
            return Message("{kind}, of direction {axis}", kind=title, axis=axis)
        case "appui plan":
            return Message("{kind}, of normal {axis}", kind=title, axis=axis)
        case "ponctuelle":
            return Message(
                "{kind}, at {point}, of normal {axis}", kind=title, point=point, axis=axis
            )
        case "cardan":
            return Message(
                "{kind}, of centre {point}, with no rotation about {axis}",
                kind=title,
                point=point,
                axis=axis,
            )
        case "linéaire annulaire":
            return Message(
                "{kind}, of centre {point} and direction {axis}",
                kind=title,
                point=point,
                axis=axis,
            )
        case "linéaire rectiligne":
            return Message(
                "{kind}, of normal {axis} and line ({point}, {line})",
                kind=title,
                point=point,
                axis=axis,
                line=axes[1],
            )
    return Message("{kind}, of axis ({point}, {axis})", kind=title, point=point, axis=axis)
