"""How two wheels are mounted: the solid that carries both axes, and each wheel's angle in it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from mechsolve.algebra.expr import ZERO, Expr
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import JointRecord
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError
from mechsolve.model.geometry.directions import components
from mechsolve.model.joints.joint import Connection, Joint, JointType
from mechsolve.model.joints.transmissions.base import Framework


class WheelMount(NamedTuple):
    """A wheel in its carrier: a point of its axis, its angle, and the joints on the way."""

    point: str
    angle: Expr
    joints: tuple[Joint, ...]


class Mounting(NamedTuple):
    """Two wheels in the solid that holds both axes. Both angles are about `axis`."""

    carrier: str
    wheels: tuple[WheelMount, WheelMount]
    axis: Vec

    @property
    def angles(self) -> tuple[Expr, Expr]:
        return self.wheels[0].angle, self.wheels[1].angle


def _is_null(framework: Framework, vector: Vec, solid: str) -> bool:
    parts = components(vector, framework.frames[solid])
    known = {"pi", *framework.parameters.written}
    return all(part.symbols <= known and framework.parameters.is_null(part) for part in parts)


def _holders(framework: Framework, wheel: str) -> Iterator[tuple[str, WheelMount, Vec]]:
    """The solids that a wheel's axis is fixed in, through joints all on that axis."""
    waiting: deque[tuple[str, WheelMount, Vec | None]] = deque(
        [(wheel, WheelMount("", ZERO, ()), None)]
    )
    reached: set[tuple[str, Vec | None]] = set()
    while waiting:
        solid, mount, axis = waiting.popleft()
        passed = {wheel, *(each for joint in mount.joints for each in joint.solids)}
        for joint in framework.joints:
            if solid not in joint.solids or (other := joint.other(solid)) in passed:
                continue
            side = joint.solids.index(solid)
            path = (*mount.joints, joint)
            if not joint.kind.freedoms and axis is None and (other, None) not in reached:
                reached.add((other, None))
                waiting.append((other, mount._replace(joints=path), None))
            if not (joint.kind.is_bearing and any(each.turns for each in joint.freedoms)):
                continue
            turn = joint.freedoms[0]
            sign = 1 if side else -1
            if axis is not None:
                apart = (
                    framework.fixed[solid][joint.points[side]] - framework.fixed[solid][mount.point]
                )
                if not all(
                    _is_null(framework, axis.cross(v), solid) for v in (apart, turn.direction)
                ):
                    continue
                sign *= 1 if _is_null(framework, axis - turn.direction, solid) else -1
            if (other, axis or turn.direction) in reached:
                continue
            reached.add((other, axis or turn.direction))
            further = WheelMount(joint.points[1 - side], mount.angle + turn.amount * sign, path)
            yield other, further, axis or turn.direction
            if len(path) < 5:
                waiting.append((other, further, axis or turn.direction))


def mounting_of(record: JointRecord, kind: JointType, framework: Framework) -> Mounting:
    """The nearest solid that holds the axes of both wheels, unless `carrier` names one."""
    joint = Connection(kind, (str(record.solids[0]), str(record.solids[1])), (), record.place)
    wanted = record.carrier
    first, second = (list(_holders(framework, wheel)) for wheel in joint.solids)
    options = [
        (a, b)
        for a in first
        for b in second
        if a[0] == b[0] and (wanted is None or a[0] == framework.scope.solid(wanted))
    ]
    if not options:
        a_wheel, b_wheel = joint.solids
        if wanted:
            cause = Message(
                "solid {carrier} does not hold the axes of both {first} and {second}: "
                "each wheel needs a pivot on the carrier",
                carrier=wanted,
                first=a_wheel,
                second=b_wheel,
            )
        else:
            cause = Message(
                "no solid holds the axes of both {first} and {second}: each wheel needs "
                "a pivot on the carrier",
                first=a_wheel,
                second=b_wheel,
            )
        raise InputError(cause, joint.place)

    def remoteness(option: tuple[tuple[str, WheelMount, Vec], ...]) -> tuple[bool, int]:
        (carrier, a, axis), (_, b, _) = option
        apart = framework.fixed[carrier][a.point] - framework.fixed[carrier][b.point]
        return _is_null(framework, axis.cross(apart), carrier), len(a.joints) + len(b.joints)

    best = min(options, key=remoteness)
    carriers = sorted({a[0] for a, b in options if remoteness((a, b)) == remoteness(best)})
    if len(carriers) > 1:
        cause = Message(
            "the carrier may be {carriers}: say which with `carrier`",
            carriers=joined(Message(" or "), carriers),
        )
        raise InputError(cause, joint.place)
    (carrier, a, axis), (_, b, other_axis) = best
    if _is_null(framework, axis + other_axis, carrier):
        b = b._replace(angle=-b.angle)
    elif not _is_null(framework, axis - other_axis, carrier):
        cause = Message(
            "the axes of {joint} are not parallel: bevel gears are a `roulement`, "
            "with `at` their pitch point and no radii",
            joint=joint.description,
        )
        raise InputError(
            cause,
            joint.place,
        )
    return Mounting(carrier, (a, b), axis)
