"""Unit quaternions as nodes of a graph: rotations that have no gimbal lock."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.node_vector import NodeVector
from mechsolve.numeric.state import Field
from mechsolve.tolerances import ROUNDING


class Quaternion(NamedTuple):
    """(cos θ/2, u sin θ/2): the rotation by θ about u, whose components are in the first basis."""

    w: Node
    v: NodeVector

    @classmethod
    def about(cls, axis: int, cos_half: Node, sin_half: Node) -> Quaternion:
        """A turn about x, y or z."""
        zero = cos_half.graph.zero
        return cls(cos_half, NodeVector(*(sin_half if i == axis else zero for i in range(3))))

    def then(self, other: Quaternion) -> Quaternion:
        """Hamilton's product: this rotation, then the other in the basis that it leaves."""
        (w, v), (c, u) = self, other
        return Quaternion(w * c - v.dot(u), u * w + v * c + v.cross(u))

    def turned(self, axes: Sequence[NodeVector]) -> list[NodeVector]:
        """The unit vectors of a basis after the rotation, by the Euler–Rodrigues formula."""
        v = _combined(axes, self.v)
        square = self.w * self.w - self.v.dot(self.v)
        return [
            axis * square + v * (part * 2) + v.cross(axis) * (self.w * 2)
            for axis, part in zip(axes, self.v, strict=True)
        ]

    def angular_velocity(self, rate: Quaternion, axes: Sequence[NodeVector]) -> NodeVector:
        """2 (w v̇ − ẇ v + v ∧ v̇), for a rotation from the basis `axes`."""
        return _combined(axes, (rate.v * self.w - self.v * rate.w + self.v.cross(rate.v)) * 2)


def _combined(axes: Sequence[NodeVector], components: NodeVector) -> NodeVector:
    x, y, z = (axis * part for axis, part in zip(axes, components, strict=True))
    return x + y + z


class EulerTriple(NamedTuple):
    """The three angles of a ball and their axes, for which a quaternion stands."""

    angles: tuple[str, ...]
    axes: tuple[int, ...]

    @property
    def parts(self) -> list[str]:
        """The names of the quaternion's four coordinates."""
        return [f"{self.angles[1]}:{part}" for part in "wxyz"]

    def quaternion(self, angles: Sequence[Node]) -> Quaternion:
        """The rotation that these three angles give."""
        call = angles[0].graph.call
        first, second, third = (
            Quaternion.about(axis, call("cos", angle / 2), call("sin", angle / 2))
            for axis, angle in zip(self.axes, angles, strict=True)
        )
        return first.then(second).then(third)

    def read_back(self, rotation: Quaternion) -> list[Node]:
        """The angles of a quaternion that are nearest to those last kept in a state's `modes`.

        For turns α, β, γ about i, j, i, with s = (α + γ)/2 and d = (α − γ)/2, its parts are
        cos β/2 (cos s, sin s) along 1 and i, and sin β/2 (cos d, sin d) along j and i ∧ j. About
        i, j, k, a further quarter turn about j gives that same form.
        """
        graph = rotation.w.graph
        call, (i, j, last) = graph.call, self.axes
        hand = 1 if j == (i + 1) % 3 else -1
        alpha, beta, gamma = (graph.stored(Field.MODES, name) for name in self.angles)
        shift, sign = (0.0, 1) if last == i else (math.pi / 2, -hand)
        if shift:
            rotation = rotation.then(Quaternion.about(j, graph.one, graph.one))
        w, v = rotation.w, list(rotation.v)

        def nearest(x: Node, y: Node, known: Node) -> tuple[Node, Node]:
            """The direction of the line to (x, y), and the signed distance along it."""
            c, s = call("cos", known), call("sin", known)
            along, across = x * c + y * s, y * c - x * s
            # At the pole the direction is lost in rounding, and it stays as it was.
            angle = known + call("atan", across * along / (along * along + ROUNDING**2))
            return angle, x * call("cos", angle) + y * call("sin", angle)

        s, cos_half = nearest(w, v[i], (alpha + gamma * sign) / 2)
        d, sin_half = nearest(v[j], v[3 - i - j] * hand, (alpha - gamma * sign) / 2)
        half = nearest(cos_half, sin_half, (beta + shift) / 2)[0]
        return [s + d, half * 2 - shift, (s - d) * sign]
