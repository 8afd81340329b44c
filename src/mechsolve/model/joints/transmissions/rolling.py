"""Rolling without slipping at one point."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from mechsolve.algebra.expr import ONE
from mechsolve.algebra.functions import sqrt
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.description.entry_records import JointRecord
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, located
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.geometry.equations import StatedConstraint
from mechsolve.model.joints.joint import JointType, Wrench
from mechsolve.model.joints.transmissions.base import Framework, Transmission, UnitEffort


@dataclass(frozen=True, eq=False)
class Rolling(Transmission):
    """V(I,b/a) = 0 at the contact I, by a force of any direction there."""

    names = ("roulement", "rolling")
    keys = "at friction? normal? efficiency?"

    given_normal: Vec | None

    @classmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        if len(record.at) > 1:
            raise InputError(
                Message("rolling takes one point, that of the contact"), record.given["at"]
            )
        normal = None
        if record.normal:
            exact = ExactInterpreter(framework.frames, framework.points.chord)
            tree = framework.scope.vector(record.normal)
            with located(record.normal):
                if not (vector := exact.vector(tree)):
                    raise InputError(Message("the normal of a contact can't be null"))
                normal = _normalised(vector, framework)
        rolling = cls.placed(record, kind, framework, given_normal=normal)
        if record.friction and rolling.normal() is None:
            cause = Message(
                "the axes of the wheels don't tell the normal at {point}: give it as `normal`",
                point=rolling.centre,
            )
            raise InputError(cause, record.friction.place)
        if record.efficiency:
            rolling.loss()
        return rolling

    def normal(self) -> Vec | None:
        """The unit normal, from the first solid into the second; None if nothing tells it.

        Unless the file gives it, it points from the contact to the axis of the wheel.
        """
        if self.given_normal is not None:
            return self.given_normal
        framework, found = self.framework, []
        for solid, side in zip(self.solids[::-1], (1, -1), strict=True):
            for joint in framework.joints if solid != framework.ground else ():
                if solid not in joint.solids or not joint.kind.turns:
                    continue
                centre = joint.points[joint.solids.index(solid)]
                spoke = framework.points.chord(self.centre, centre)
                if joint.kind.turns == 1:
                    spoke -= joint.triad[0] * tidy(spoke.dot(joint.triad[0]))
                square = tidy(spoke.dot(spoke))
                if square and square.symbols.isdisjoint(framework.variables):
                    found.append(_normalised(spoke.map(tidy), framework) * side)
        crossed = (found[0].cross(other) for other in found[1:])
        return found[0] if found and all(is_zero(v.dot(v)) for v in crossed) else None

    def loss(self) -> Wrench:
        """On the first solid, along its one freedom in the solid that guides both."""
        guides = [joint for joint in self.framework.joints if joint.kind.freedoms == 1]
        first, second = self.solids
        carriers = {joint.other(second) for joint in guides if second in joint.solids}
        for joint in guides:
            if first in joint.solids and joint.other(first) in carriers and not joint.lead:
                freedom = joint.freedoms[0]._replace(solids=(joint.other(first), first))
                return freedom.wrench(joint.centre)
        cause = Message(
            "an `efficiency` needs both solids on a pivot or a glissière with the same third one"
        )
        raise InputError(cause, self.place)

    def law(self) -> StatedConstraint:
        sliding = t.velocity(self.centre, self.solids[1], self.solids[0])
        return self.stated_law(t.Relation(sliding, t.ZERO))

    def efforts(self) -> Iterator[UnitEffort]:
        framework = self.framework
        frame = framework.frames[framework.owner.get(self.centre, framework.ground)]
        for index, letter in enumerate("XYZ"):
            yield UnitEffort(letter, (Wrench(*self.solids, self.centre, unit(frame, index)),))


def _normalised(vector: Vec, framework: Framework) -> Vec:
    if len(vector.parts) == 1 and vector.symbols.isdisjoint(framework.variables):
        return vector.map(lambda length: ONE * framework.parameters.sign(length))
    return vector * (ONE / sqrt(tidy(vector.dot(vector))))
