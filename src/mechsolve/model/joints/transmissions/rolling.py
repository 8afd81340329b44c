"""Rolling without slipping at one point."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from mechsolve.algebra.vectors import unit
from mechsolve.description.records import JointRecord
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.geometry.equations import StatedConstraint
from mechsolve.model.joints.joint import JointType, Wrench
from mechsolve.model.joints.transmissions.base import Framework, Transmission, UnitEffort


@dataclass(frozen=True, eq=False)
class Rolling(Transmission):
    """V(I,b/a) = 0 at the contact I, by a force of any direction there."""

    names = ("roulement", "rolling")
    keys = "at"

    @classmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        if len(record.at) > 1:
            raise InputError(
                Message("rolling takes one point, that of the contact"), record.given["at"]
            )
        return cls.placed(record, kind, framework)

    def law(self) -> StatedConstraint:
        sliding = t.velocity(self.centre, self.solids[1], self.solids[0])
        return self.stated_law(t.Relation(sliding, t.ZERO))

    def efforts(self) -> Iterator[UnitEffort]:
        framework = self.framework
        frame = framework.frames[framework.owner.get(self.centre, framework.ground)]
        for index, letter in enumerate("XYZ"):
            yield UnitEffort(letter, (Wrench(*self.solids, self.centre, unit(frame, index)),))
