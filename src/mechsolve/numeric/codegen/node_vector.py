"""Vectors whose components are nodes of an expression graph."""

from __future__ import annotations

from collections.abc import Iterator

from mechsolve.numeric.codegen.expression_graph import Node


class NodeVector:
    """A vector by its three components in the ground's basis."""

    __slots__ = ("x", "y", "z")

    def __init__(self, x: Node, y: Node, z: Node) -> None:
        self.x, self.y, self.z = x, y, z

    def __iter__(self) -> Iterator[Node]:
        return iter((self.x, self.y, self.z))

    def __bool__(self) -> bool:
        return any(self)

    def __add__(self, other: NodeVector) -> NodeVector:
        return NodeVector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __neg__(self) -> NodeVector:
        return NodeVector(-self.x, -self.y, -self.z)

    def __sub__(self, other: NodeVector) -> NodeVector:
        return self + -other

    def __mul__(self, scalar: Node | float) -> NodeVector:
        return NodeVector(self.x * scalar, self.y * scalar, self.z * scalar)

    def dot(self, other: NodeVector) -> Node:
        return self.x * other.x + self.y * other.y + self.z * other.z

    def cross(self, other: NodeVector) -> NodeVector:
        (x, y, z), (u, v, w) = self, other
        return NodeVector(y * w - z * v, z * u - x * w, x * v - y * u)
