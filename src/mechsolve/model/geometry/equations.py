"""The equations that a motion has to keep, besides the loops of points."""

from __future__ import annotations

from typing import NamedTuple

from mechsolve.algebra.expr import Expr
from mechsolve.language.tree import Relation
from mechsolve.messages.errors import Text
from mechsolve.model.geometry.rotations import RotationSequence


class ScalarConstraint(NamedTuple):
    """A scalar that is zero, or with `periodic` a whole number of turns."""

    expr: Expr
    label: str
    place: str
    periodic: bool = False


class OrientationClosure(NamedTuple):
    """Turns about several directions that bring a basis back to itself."""

    word: RotationSequence
    label: str
    place: str


class StatedConstraint(NamedTuple):
    """An equation in the formula language, with its text for messages."""

    relation: Relation
    text: Text
