"""Gears, belts and the like: each ties two solids that other joints hold."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from mechsolve.algebra.derivative_rules import slope
from mechsolve.algebra.expr import PI, ZERO, Expr, hold
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.functions import call
from mechsolve.algebra.vectors import Vec
from mechsolve.language.tree import Dimension
from mechsolve.messages.errors import InputError, Text, located
from mechsolve.model.build.layout import JointSpecification, Layout
from mechsolve.model.formulas.homogeneity import ANGLE, LENGTH, PURE
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.geometry.directions import components
from mechsolve.model.geometry.point_graph import PointGraph
from mechsolve.model.mechanism import Joint, WheelMount

USUAL_PRESSURE_ANGLE = PI / 9


class Transmissions:
    def __init__(
        self,
        layout: Layout,
        joints: list[Joint],
        frames: dict[str, Frame],
        fixed: dict[str, dict[str, Vec]],
        points: PointGraph,
    ) -> None:
        self._layout, self._joints, self._frames = layout, joints, frames
        self._fixed, self._points = fixed, points

    def read(self, specification: JointSpecification) -> Joint:
        record = specification.record
        joint = Joint(specification.kind, specification.solids, specification.points, record.place)
        if record.law:
            return replace(joint, law=self._coupling(record.law))
        if record.length:
            if joint.points[0] == joint.points[1]:
                raise InputError("a link takes two points: `at: [P, Q]`", record.given["at"])
            written = self._layout.scope.scalar(record.length)
            return replace(joint, radius=self._positive(record.length, LENGTH), length=written)
        if record.at:
            if len(record.at) > 1:
                raise InputError("rolling takes one point, that of the contact", record.given["at"])
            return joint
        joint = self._mounted(joint, record.carrier)
        driver, driven = (mount.angle for mount in joint.mounts)
        if record.slots:
            slots = self._positive(record.slots, PURE)
            if (count := self._layout.parameters.value(slots)) and (count < 3 or count % 1):
                raise InputError(
                    "a Geneva wheel has 3 slots or more, all whole", record.slots.place
                )
            turned = call("geneva", driver, PI / slots, slots)
            ratio = slope("geneva", [driver, PI / slots, slots], 0, call)
            return replace(joint, radius=slots, ratio=ratio, law=driven - turned)
        if bool(record.teeth) == bool(record.radii):
            raise InputError(f"{joint.kind.called} needs either `teeth` or `radii`", record.place)
        unit = PURE if record.teeth else LENGTH
        first, second = (self._positive(text, unit) for text in record.teeth or record.radii)
        same_way = record.internal if joint.kind.takes("internal") else not record.crossed
        ratio = hold(first) / second * (1 if same_way else -1)
        pressure = USUAL_PRESSURE_ANGLE
        if record.pressure_angle:
            pressure = self._constant(record.pressure_angle, ANGLE)
        return replace(joint, ratio=ratio, pressure_angle=pressure, law=driven - driver * ratio)

    def _constant(self, text: Text, dimension: Dimension) -> Expr:
        return read_constant(text, dimension, self._layout.scope, self._layout.parameters)

    def _positive(self, text: Text, dimension: Dimension) -> Expr:
        expr = self._constant(text, dimension)
        if (value := self._layout.parameters.value(expr)) is not None and value <= 0:
            raise InputError(f"`{text}` has to be positive, but is {value:g}", text.place)
        return expr

    def _coupling(self, text: Text) -> Expr:
        scope = self._layout.scope
        relation = scope.equation(text)
        with located(text):
            if scope.is_vector(relation.left) or scope.is_vector(relation.right):
                raise InputError("a coupling's law is between scalars")
            law = ExactInterpreter(self._frames, self._points.chord).scalar(relation.left)
            law -= ExactInterpreter(self._frames, self._points.chord).scalar(relation.right)
            known = {"pi", *scope.variables, *self._layout.parameters.written}
            for name in sorted(law.symbols - known):
                raise InputError(
                    f"a coupling ties the variables themselves, so it can't hold `{name}`"
                )
            if not law.symbols & scope.variables.keys():
                raise InputError("a coupling's law has to hold a variable")
        return law

    def _is_null(self, vector: Vec, solid: str) -> bool:
        parts = components(vector, self._frames[solid])
        known = {"pi", *self._layout.parameters.written}
        return all(part.symbols <= known and self._layout.is_null(part) for part in parts)

    def _holders(self, wheel: str) -> Iterator[tuple[str, WheelMount, Vec]]:
        """The solids that a wheel's axis is fixed in, through joints all on that axis."""
        waiting: deque[tuple[str, WheelMount, Vec | None]] = deque(
            [(wheel, WheelMount("", ZERO, ()), None)]
        )
        reached: set[tuple[str, Vec | None]] = set()
        while waiting:
            solid, mount, axis = waiting.popleft()
            passed = {wheel, *(each for joint in mount.joints for each in joint.solids)}
            for joint in self._joints:
                if solid not in joint.solids or (other := joint.other(solid)) in passed:
                    continue
                side = joint.solids.index(solid)
                path = (*mount.joints, joint)
                if not joint.kind.freedoms and axis is None and (other, None) not in reached:
                    reached.add((other, None))
                    waiting.append((other, mount._replace(joints=path), None))
                if joint.kind.turns != 1 or len(joint.kind.slides) > 1:
                    continue
                turn = joint.freedoms[0]
                sign = 1 if side else -1
                if axis is not None:
                    apart = self._fixed[solid][joint.points[side]] - self._fixed[solid][mount.point]
                    if not all(
                        self._is_null(axis.cross(v), solid) for v in (apart, turn.direction)
                    ):
                        continue
                    sign *= 1 if self._is_null(axis - turn.direction, solid) else -1
                if (other, axis or turn.direction) in reached:
                    continue
                reached.add((other, axis or turn.direction))
                further = WheelMount(joint.points[1 - side], mount.angle + turn.amount * sign, path)
                yield other, further, axis or turn.direction
                if len(path) < 5:
                    waiting.append((other, further, axis or turn.direction))

    def _mounted(self, joint: Joint, wanted: Text | None) -> Joint:
        first, second = (list(self._holders(wheel)) for wheel in joint.solids)
        options = [
            (a, b)
            for a in first
            for b in second
            if a[0] == b[0] and (wanted is None or a[0] == self._layout.scope.solid(wanted))
        ]
        if not options:
            who = f"solid {wanted} does not hold" if wanted else "no solid holds"
            cause = f"{who} the axes of both {' and '.join(joint.solids)}"
            raise InputError(f"{cause}: each wheel needs a pivot on the carrier", joint.place)

        def remoteness(option: tuple[tuple[str, WheelMount, Vec], ...]) -> tuple[bool, int]:
            (carrier, a, axis), (_, b, _) = option
            apart = self._fixed[carrier][a.point] - self._fixed[carrier][b.point]
            return self._is_null(axis.cross(apart), carrier), len(a.joints) + len(b.joints)

        best = min(options, key=remoteness)
        carriers = sorted({a[0] for a, b in options if remoteness((a, b)) == remoteness(best)})
        if len(carriers) > 1:
            cause = f"the carrier may be {' or '.join(carriers)}: say which with `carrier`"
            raise InputError(cause, joint.place)
        (carrier, a, axis), (_, b, other_axis) = best
        if self._is_null(axis + other_axis, carrier):
            b = b._replace(angle=-b.angle)
        elif not self._is_null(axis - other_axis, carrier):
            cause = f"the axes of {joint} are not parallel"
            raise InputError(
                f"{cause}: bevel gears are a `roulement`, with `at` their pitch point and no radii",
                joint.place,
            )
        return replace(joint, carrier=carrier, mounts=(a, b), triad=(axis,))
