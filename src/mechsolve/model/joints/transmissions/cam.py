"""A cam that is known by its lift law, with a roller or a knife edge for a follower."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

from mechsolve.algebra.calculus import partial
from mechsolve.algebra.expr import Expr
from mechsolve.algebra.functions import sqrt
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import JointRecord
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.joints.joint import Joint, JointType, Wrench
from mechsolve.model.joints.transmissions.base import Framework, UnitEffort
from mechsolve.model.joints.transmissions.coupling import Coupling


class _Guide(NamedTuple):
    """The joint that leaves the cam, or the follower, its one motion."""

    variable: str
    carrier: str
    velocity: Vec  # of that solid at the follower's point, for a unit rate of the variable


@dataclass(frozen=True, eq=False)
class Cam(Coupling):
    """A law f(q1, q2) = 0 that a contact keeps, by a force through the follower's point A.

    With v1 and v2 the velocities of the cam and of the follower at A for unit rates, the force Φ on
    the follower lies in their plane and does no work: Φ·v1 ∂f/∂q2 = −Φ·v2 ∂f/∂q1. The unknown is
    its component along v2.
    """

    names = ("came", "cam")
    keys = "at law efficiency?"

    @classmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        cam = super().read(record, kind, framework)
        follower = cam.solids[1]
        if len(set(cam.points)) > 1 or cam.centre not in framework.fixed[follower]:
            cause = Message(
                "`at` is the centre of the roller, or the knife edge: one point of the follower, "
                "which is the second solid, {solid}",
                solid=follower,
            )
            raise InputError(cause, record.given["at"])
        first, second = cam._guides()
        product = first.velocity.cross(second.velocity)
        if is_zero(product.dot(product)):
            cause = Message(
                "the cam and its follower don't move across each other at {point}, so no contact "
                "there keeps this law",
                point=cam.centre,
            )
            raise InputError(cause, record.given["at"])
        return cam

    @property
    def one_sided(self) -> bool:
        return True

    def _guides(self) -> tuple[_Guide, _Guide]:
        """Those of the cam and of the follower."""
        moving = self.framework.variables.keys()
        found: dict[str, _Guide] = {}
        for name, holders in self._holders().items():
            for joint in holders:
                if joint.kind.freedoms != 1 or len(joint.freedoms) != 1:
                    continue
                (freedom,) = joint.freedoms
                velocity = freedom.direction * partial(freedom.amount, name)
                if freedom.turns:
                    velocity = velocity.cross(
                        self.framework.points.chord(joint.centre, self.centre)
                    )
                for solid in {*self.solids} & {*joint.solids}:
                    if freedom.amount.symbols & moving == {name}:
                        own = velocity if solid == freedom.solids[1] else -velocity
                        found[solid] = _Guide(name, joint.other(solid), own)
        first, second = map(found.get, self.solids)
        if not (first and second and first.carrier == second.carrier and len(self._holders()) == 2):
            cause = Message(
                "a cam's law ties two variables: that of the cam and that of the follower, each on "
                "a pivot or a glissière with the same solid; any other law is a `couplage`"
            )
            raise InputError(cause, self.place)
        return first, second

    def efforts(self) -> Iterator[UnitEffort]:
        cam, follower = self._guides()
        v1, v2 = cam.velocity, follower.velocity
        a, b, c = tidy(v1.dot(v1)), tidy(v1.dot(v2)), tidy(v2.dot(v2))
        slope = -partial(self.residual, cam.variable) / partial(self.residual, follower.variable)
        force = (v1 * (slope * c - b) + v2 * (a - slope * b)) * (sqrt(c) / tidy(a * c - b * b))
        yield UnitEffort("F", (Wrench(*self.solids, self.centre, force),))

    def _lossy_variable(self) -> str:
        return self._guides()[0].variable

    def taken_by(self, wrenches: tuple[Wrench, ...]) -> Expr:
        return tidy(wrenches[0].force.dot(self._guides()[0].velocity))

    def unlocated_bearings(self) -> list[Joint]:
        return []
