"""Quantities as nodes of a graph, with vectors in the ground's basis."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import cast

from mechsolve.algebra.calculus import ExprEvaluator, dotted, partial, substitute, undotted
from mechsolve.algebra.derivative_rules import PIECEWISE
from mechsolve.algebra.expr import ZERO, Expr
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.vectors import Vec
from mechsolve.language.tree import Tree
from mechsolve.model.geometry.rotations import RotationSequence
from mechsolve.model.mechanics.actions import EffortComponent
from mechsolve.model.mechanics.quantity_evaluator import QuantityEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.expression_graph import ExpressionGraph, Node
from mechsolve.numeric.codegen.node_vector import NodeVector
from mechsolve.numeric.codegen.quaternions import EulerTriple, Quaternion
from mechsolve.numeric.state import Field
from mechsolve.tolerances import (
    LAST_BITS,
)


class GraphEvaluator(QuantityEvaluator[Node, NodeVector]):
    """The quantities of mechanics as nodes of an expression graph.

    `defined` gives some variables as formulas of the others. A basis that a ball in a loop leaves
    free is known by a unit quaternion, which has no gimbal lock. So is the rotation of each of
    `balls`: the quaternion takes the place of its middle turn, and the other two are left out.
    """

    def __init__(
        self, model: Model, defined: Mapping[str, Expr], balls: Sequence[EulerTriple] = ()
    ) -> None:
        super().__init__(model)
        self.balls = {name: ball for ball in balls for name in ball.angles}
        self.quaternions: dict[Frame | EulerTriple, list[str]] = {
            frame: [f"{frame.names[0]}:{part}" for part in "wxyz"] for frame in model.free_frames
        }
        self.quaternions |= {ball: ball.parts for ball in balls}
        # Each coordinate that belongs to a quaternion, with its index: 0 for the scalar part.
        self.quaternion_parts = {
            name: index for names in self.quaternions.values() for index, name in enumerate(names)
        }
        self.euler = model.euler_angles
        self.moving = {*model.moving, *self.quaternion_parts}
        self.graph = graph = ExpressionGraph(self.moving)
        self.null = NodeVector(graph.zero, graph.zero, graph.zero)
        self._defined = defined
        self._fold = ExprEvaluator(self._symbol, self.number, graph.call)
        self._columns: dict[Frame, list[NodeVector]] = {}
        self._angular_velocities: dict[Frame, NodeVector] = {}

    def number(self, value: Fraction | int) -> Node:
        try:
            return self.graph.number(float(value))
        except OverflowError:
            return self.graph.number(math.inf if value > 0 else -math.inf)

    def call(self, function: str, *arguments: Node) -> Node:
        if function in PIECEWISE:
            return cast(Node, PIECEWISE[function](*arguments, self.graph.call))
        return self.graph.call(function, *arguments)

    def effort(self, unknown: EffortComponent) -> Node:
        if unknown.follows:
            return self.call("abs", self.effort(unknown.follows)) * self.of_scalar(unknown.factor)
        return self.graph.stored(Field.EFFORTS, unknown.name)

    def _symbol(self, name: str) -> Node:
        if name == "pi":
            return self.graph.number(math.pi)
        if name in self.model.parameters.derived:
            return self._fold(self.model.parameters.derived[name])
        base, order = undotted(name)
        if base in self._defined:
            node = self._fold(self._defined[base])
        elif base in self.euler:
            node = self._euler_angle(base)
        elif ball := self.balls.get(base):
            node = ball.read_back(self._quaternion(ball))[ball.angles.index(base)]
        else:
            return self.graph.leaf(name)
        for _ in range(order):
            node = self.rate(node)
        return node

    def of_scalar(self, expr: Expr) -> Node:
        return self._fold(expr)

    def of_vector(self, vector: Vec) -> NodeVector:
        return self.total(self.columns(u.frame)[u.axis] * self._fold(c) for u, c in vector)

    def rate(self, scalar: Node) -> Node:
        def of_leaf(name: str) -> Node:
            if undotted(name)[0] in self.moving:
                return self.graph.leaf(dotted(name))
            return self.graph.one if name == "t" else self.graph.zero

        return self.graph.derived(scalar, ("time",), of_leaf)

    def vector_rate(self, vector: NodeVector, basis: str) -> NodeVector:
        """The derivative seen from a basis: (du/dt)₀ − Ω(basis/0) ∧ u."""
        return NodeVector(*map(self.rate, vector)) - self._angular_velocity(
            self.model.frames[basis]
        ).cross(vector)

    def omega(self, basis: str, ref: str) -> NodeVector:
        return self._angular_velocity(self.model.frames[basis]) - self._angular_velocity(
            self.model.frames[ref]
        )

    def nodes(self, tree: Tree, basis: str | None = None) -> list[Node]:
        """One for a scalar; three for a vector."""
        value = self.read(tree)
        if isinstance(value, Node):
            return [value]
        return [
            value.dot(axis) for axis in self.columns(self.model.frames[basis or self.model.ground])
        ]

    def columns(self, frame: Frame) -> list[NodeVector]:
        """The frame's three unit vectors: the columns of its rotation matrix."""
        for each in _lineage(frame, self._columns):
            self._columns[each] = self._turned(each)
        return self._columns[frame]

    def _quaternion(self, of: Frame | EulerTriple) -> Quaternion:
        w, *v = map(self.graph.leaf, self.quaternions[of])
        return Quaternion(w, NodeVector(*v))

    def _ball_turn(self, angle: Expr) -> Quaternion | None:
        """The rotation that stands for a turn, if that is the middle one of a ball."""
        for name in angle.symbols:
            if (ball := self.balls.get(name)) and name == ball.angles[1]:
                w, v = self._quaternion(ball)
                return Quaternion(w, v * self._fold(partial(angle, name)))
        return None

    def _plain_turn(self, angle: Expr) -> Node:
        """An angle without the turns that a ball's quaternion holds."""
        held = angle.symbols & self.balls.keys()
        return self._fold(substitute(angle, dict.fromkeys(held, ZERO)) if held else angle)

    def _turned(self, frame: Frame) -> list[NodeVector]:
        if frame.free:
            ground = self.columns(self.model.frames[self.model.ground])
            return self._quaternion(frame).turned(ground)
        if frame.parent is None:
            return [NodeVector(*(self.graph.number(i == j) for j in range(3))) for i in range(3)]
        axes = list(self._columns[frame.parent])
        if rotation := self._ball_turn(frame.angle):
            return rotation.turned(axes)
        c, s = self._cos_sin(frame.angle)
        i, j = (frame.axis + 1) % 3, (frame.axis + 2) % 3
        axes[i], axes[j] = axes[i] * c + axes[j] * s, axes[j] * c - axes[i] * s
        return axes

    def _cos_sin(self, angle: Expr) -> tuple[Node, Node]:
        node = self._plain_turn(angle)
        pair = self.graph.call("cos", node), self.graph.call("sin", node)
        # A quarter turn has exact zeros.
        exact = [
            self.graph.zero if abs(each.value or 1) < 2.5 * LAST_BITS else each for each in pair
        ]
        return exact[0], exact[1]

    def _angular_velocity(self, frame: Frame) -> NodeVector:
        """Ω(frame/0), by composition along the frames that lead to it."""
        for each in _lineage(frame, self._angular_velocities):
            if each.free:
                spin = self._spin(self._quaternion(each), self.model.frames[self.model.ground])
            elif each.parent:
                if rotation := self._ball_turn(each.angle):
                    turning = self._spin(rotation, each.parent)
                else:
                    turning = self.columns(each)[each.axis] * self.rate(
                        self._plain_turn(each.angle)
                    )
                spin = self._angular_velocities[each.parent] + turning
            else:
                spin = self.null
            self._angular_velocities[each] = spin
        return self._angular_velocities[frame]

    def _spin(self, rotation: Quaternion, start: Frame) -> NodeVector:
        rate = Quaternion(self.rate(rotation.w), NodeVector(*map(self.rate, rotation.v)))
        return rotation.angular_velocity(rate, self.columns(start))

    def _euler_angle(self, name: str) -> Node:
        """One of a free frame's Tait–Bryan angles, read back from its rotation matrix."""
        frame = self.euler[name]
        i, j, k = ((frame.axis + step) % 3 for step in range(3))
        m = [list(column) for column in self.columns(frame)]
        level = self.call("sqrt", m[i][i] ** 2 + m[i][j] ** 2)
        pairs = [(m[i][j], m[i][i]), (-m[i][k], level), (m[j][k], m[k][k])]
        return self.call(
            "atan2", *pairs[[n for n, f in self.euler.items() if f is frame].index(name)]
        )

    def orientation_closure(self, word: RotationSequence) -> NodeVector:
        """The vector part of a rotation's quaternion: null when the rotation is."""
        whole = Quaternion(self.graph.one, self.null)
        for axis, angle in word:
            turn = self._ball_turn(angle) or Quaternion.about(axis, *self._cos_sin(angle / 2))
            whole = whole.then(turn)
        return whole.v * 2


def _lineage(frame: Frame, known: Mapping[Frame, object]) -> list[Frame]:
    """The frames still to work out, down to this one."""
    line: list[Frame] = []
    each: Frame | None = frame
    while each and each not in known:
        line.append(each)
        each = None if each.free else each.parent
    return line[::-1]
