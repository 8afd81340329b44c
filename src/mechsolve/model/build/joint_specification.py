"""A joint of the file with its axes read, and what is said when they are misplaced."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from mechsolve.algebra.expr import Expr
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import JointRecord
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import Text
from mechsolve.model.build.plane_joints import FreeMotions
from mechsolve.model.geometry.rotations import Alignment
from mechsolve.model.joints.joint import JointType


@dataclass(eq=False)
class JointSpecification:
    """A joint of the file with its axes read. At zero angles, its `bases` are lined up."""

    record: JointRecord
    kind: JointType
    bases: tuple[str, str] = ("", "")
    trees: list[Tree] = field(default_factory=list)
    vectors: list[Vec] = field(default_factory=list)
    components: list[list[Expr]] = field(default_factory=list)
    alignments: list[Alignment] = field(default_factory=list)
    in_plane: FreeMotions | None = None  # what a plane problem leaves of its freedoms
    plane_normal: Alignment | None = None

    @property
    def motions(self) -> FreeMotions:
        """Its freedoms. A sphere-cylinder with an `angle` or a motor bears a shaft: one turn."""
        is_driven = self.record.actuator and self.kind.turns == 3
        turns = 1 if self.record.angle or is_driven else self.kind.turns
        return self.in_plane or FreeMotions(turns, self.kind.slides)

    @property
    def solids(self) -> tuple[str, str]:
        return str(self.record.solids[0]), str(self.record.solids[1])

    @property
    def points(self) -> tuple[str, ...]:
        return (str(self.record.at[0]), str(self.record.at[-1])) if self.record.at else ()


class ContactReading(NamedTuple):
    """A contact as it has to be given, and the note that says what was taken for granted."""

    record: JointRecord
    remark: Message


def axis_text(specification: JointSpecification) -> Text:
    record = specification.record
    return next(filter(None, (record.normal, record.axis, *record.axes)), Text("", record.place))


def misplaced_axis(
    specification: JointSpecification, text: Text, side: int, in_other: bool
) -> Message:
    first, second = specification.solids
    if in_other:
        return Message(
            "`{text}` is constant in {found}, but has to be in {expected}: the "
            "solids of this {joint} look the wrong way round; write `solids: "
            "[{second}, {first}]`, with its points in that order too",
            text=text,
            found=specification.solids[1 - side],
            expected=specification.solids[side],
            joint=specification.kind.name,
            second=second,
            first=first,
        )
    return Message(
        "the direction `{text}` is fixed in neither solid {first} nor solid {second}",
        text=text,
        first=first,
        second=second,
    )
