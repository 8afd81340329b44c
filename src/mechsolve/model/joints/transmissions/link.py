"""A link: a rod between two balls, which the file does not declare as a solid."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from mechsolve.algebra.expr import ONE, Expr
from mechsolve.description.records import JointRecord
from mechsolve.dimensions import LENGTH
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.geometry.equations import StatedConstraint
from mechsolve.model.joints.joint import JointType, Wrench
from mechsolve.model.joints.transmissions.base import Framework, Transmission, UnitEffort


@dataclass(frozen=True, eq=False)
class Link(Transmission):
    """PQ keeps its length, by a force along PQ that is positive when the link pushes."""

    names = ("biellette", "link")
    keys = "at length"
    holds_points = True

    length: Expr
    written_length: t.Tree

    @classmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        assert record.length
        if record.at[0] == record.at[-1]:
            raise InputError(Message("a link takes two points: `at: [P, Q]`"), record.given["at"])
        written = framework.scope.scalar(record.length)
        length = framework.positive(record.length, LENGTH)
        return cls.placed(record, kind, framework, length=length, written_length=written)

    def law(self) -> StatedConstraint:
        chord = self.framework.scope.chord(*self.points)
        square = t.Power(self.written_length, t.Number(Fraction(2)))
        return self.stated_law(t.Relation(t.Call("dot", (chord, chord)), square))

    def efforts(self) -> Iterator[UnitEffort]:
        along = self.framework.points.chord(*self.points) * (ONE / self.length)
        yield UnitEffort("T", (Wrench(*self.solids, self.centre, along),))
