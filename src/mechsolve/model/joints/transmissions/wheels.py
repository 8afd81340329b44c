"""Transmissions between two wheels with parallel axes: gears, belts and the Geneva wheel."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from mechsolve.algebra.derivative_rules import slope
from mechsolve.algebra.expr import ONE, PI, Expr, hold
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import call, sqrt, tan
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import JointRecord
from mechsolve.dimensions import ANGLE, LENGTH, PURE
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.geometry.equations import ScalarConstraint
from mechsolve.model.joints.joint import Joint, JointType, Wrench
from mechsolve.model.joints.transmissions.base import Framework, Transmission, UnitEffort
from mechsolve.model.joints.transmissions.mounting import Mounting, mounting_of

USUAL_PRESSURE_ANGLE = PI / 9


@dataclass(frozen=True, eq=False)
class WheelPair(Transmission):
    """Two wheels whose angles θa and θb, seen from their carrier, are tied: dθb = ratio · dθa."""

    mounting: Mounting
    ratio: Expr

    def law(self) -> ScalarConstraint:
        driver, driven = self.mounting.angles
        return self.scalar_law(driven - driver * self.ratio)

    def efforts(self) -> Iterator[UnitEffort]:
        """With no loss, a torque C on the second wheel goes with −ratio · C on the first."""
        carrier, wheels, axis = self.mounting
        shares = zip(self.solids, wheels, (-self.ratio, ONE), strict=True)
        torques = (Wrench(carrier, s, wheel.point, torque=axis * k) for s, wheel, k in shares)
        yield UnitEffort("C", tuple(torques))

    def loss(self) -> Wrench:
        """A torque on the first wheel, whose power is counted in the carrier."""
        carrier, (first, _), axis = self.mounting
        return Wrench(carrier, self.solids[0], first.point, torque=axis)

    def unlocated_bearings(self) -> list[Joint]:
        return [joint for wheel in self.mounting.wheels for joint in wheel.joints]


@dataclass(frozen=True, eq=False)
class SizedWheels(WheelPair):
    """Wheels whose ratio is that of their radii, or of their numbers of teeth."""

    radii: tuple[Expr, ...]  # none if the file gives teeth

    @classmethod
    def sized(
        cls, record: JointRecord, kind: JointType, framework: Framework, sign: int, **fields: Expr
    ) -> Self:
        """`sign` is 1 if both wheels turn the same way."""
        mounting = mounting_of(record, kind, framework)
        if bool(record.teeth) == bool(record.radii):
            raise InputError(
                Message("{joint} needs either `teeth` or `radii`", joint=kind.called), record.place
            )
        unit = PURE if record.teeth else LENGTH
        first, second = (framework.positive(text, unit) for text in record.teeth or record.radii)
        ratio, radii = hold(first) / second * sign, (first, second) if record.radii else ()
        return cls.placed(
            record, kind, framework, mounting=mounting, ratio=ratio, radii=radii, **fields
        )


@dataclass(frozen=True, eq=False)
class Belt(SizedWheels):
    """A belt or a chain that does not slip: ratio = Ra/Rb, negative if it is crossed."""

    names = ("courroie", "chaîne", "belt")
    keys = "teeth? radii? carrier? crossed? efficiency?"

    @classmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        return cls.sized(record, kind, framework, -1 if record.crossed else 1)


@dataclass(frozen=True, eq=False)
class Gear(SizedWheels):
    """Spur gears: ratio = −Za/Zb, positive if one meshes inside the other."""

    names = ("engrenage", "gear")
    keys = "teeth? radii? carrier? internal? pressure_angle? efficiency?"

    pressure_angle: Expr

    @classmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        given = record.pressure_angle
        angle = framework.constant(given, ANGLE) if given else USUAL_PRESSURE_ANGLE
        return cls.sized(
            record, kind, framework, 1 if record.internal else -1, pressure_angle=angle
        )

    def centre_line(self) -> Vec:
        """From the first axis to the second, square to both. Null if the file has them as one."""
        carrier, (first, second), axis = self.mounting
        points = self.framework.fixed[carrier]
        apart = points[second.point] - points[first.point]
        return (apart - axis * tidy(apart.dot(axis))).map(tidy)

    def efforts(self) -> Iterator[UnitEffort]:
        """At the pitch point: a tangential force T, and a radial one |T| tan(pressure angle)."""
        if not (apart := self.centre_line()):
            yield from super().efforts()
            return
        parameters = self.framework.parameters
        if len(apart.parts) == 1:
            outward = apart.map(lambda length: ONE * parameters.sign(length))
        else:
            outward = apart * (ONE / sqrt(tidy(apart.dot(apart))))
        share = hold(shorten(self.ratio / hold(shorten(self.ratio - 1))))
        offset = (apart * share).map(shorten)
        # The teeth are in the plane of the wheel's own bearing, not the ground's.
        first, second = self.mounting.wheels
        point = first.point
        if self.solids[0] == self.framework.ground:
            point, offset = second.point, (offset - apart).map(shorten)
        tangent = self.mounting.axis.cross(outward)
        yield UnitEffort("T", (Wrench(*self.solids, point, tangent, offset=offset),))
        # Teeth push outer gears apart, and a pinion toward the centre of its ring.
        radial = -outward if parameters.sign(self.ratio) > 0 else outward
        wrench = Wrench(*self.solids, point, radial, offset=offset)
        yield UnitEffort("R", (wrench,), of_previous=tan(self.pressure_angle))

    def unlocated_bearings(self) -> list[Joint]:
        return [] if self.centre_line() else super().unlocated_bearings()


@dataclass(frozen=True, eq=False)
class GenevaWheel(WheelPair):
    """A pin that turns a slotted wheel back by one slot for each of its own turns."""

    names = ("croix de Malte", "geneva")
    keys = "slots carrier? efficiency?"

    slots: Expr

    @classmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        assert record.slots
        mounting = mounting_of(record, kind, framework)
        slots = framework.positive(record.slots, PURE)
        if (count := framework.parameters.value(slots)) and (count < 3 or count % 1):
            raise InputError(
                Message("a Geneva wheel has 3 slots or more, all whole"), record.slots.place
            )
        ratio = slope("geneva", [mounting.angles[0], PI / slots, slots], 0, call)
        return cls.placed(record, kind, framework, mounting=mounting, ratio=ratio, slots=slots)

    def law(self) -> ScalarConstraint:
        driver, driven = self.mounting.angles
        return self.scalar_law(driven - call("geneva", driver, PI / self.slots, self.slots))
