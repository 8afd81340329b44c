"""The jumps in a set of formulas, frozen so that the equations are smooth between two events."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from mechsolve.model.mechanics.friction_elements import FrictionElement
from mechsolve.numeric.codegen.expression_graph import ExpressionGraph, Node, topological_order
from mechsolve.numeric.solver.phases import switching_functions_of
from mechsolve.numeric.state import Field

Unit = tuple[int, ...]  # the switches, by index, that stick or slip together

JUMPS = ("sign", "step", "floor")


class Switch(NamedTuple):
    """`op(argument)`, whose value the equations read from the leaf `mode`.

    One whose argument holds a speed `can_stick`, as dry friction does: its argument may stay zero,
    and its value is then whatever it takes between its two bounds (Filippov's convention). Each
    component of a joint's friction is a `sign` of its sliding speed.
    """

    op: str
    argument: Node
    mode: Node
    can_stick: bool

    @property
    def half_jump(self) -> float:
        return 1.0 if self.op == "sign" else 0.5

    def value(self, side: float) -> float:
        """Its value for a side from −1 to 1."""
        return 1 + self.half_jump * (side - 1)


class Switches:
    """The switches of some formulas, and the `marks` where these only change slope or pace."""

    def __init__(
        self,
        graph: ExpressionGraph,
        roots: Sequence[Node],
        moving: Collection[str],
        watched: Sequence[Node] = (),
        rough: Sequence[tuple[FrictionElement, list[Node]]] = (),
    ) -> None:
        """`moving` names the time, the coordinates and their rates. `rough` gives each joint that
        has friction with its sliding speeds.

        `phases` are the angles that one step must not turn far, or an event could be missed:
        those in the formulas that have a switch or a mark, and in the `watched` ones.
        """
        self._graph = graph
        changing = graph.mask(moving)
        nodes = [node for node in topological_order(roots) if node.leaves & changing]
        jumps = [node for node in nodes if node.op in JUMPS]
        self._modes = {node: graph.stored(Field.MODES, str(i)) for i, node in enumerate(jumps)}
        self.all = [
            Switch(node.op, argument, mode, node.op != "floor" and _holds_a_speed(argument))
            for (node, mode), argument in zip(
                self._modes.items(), self.frozen([node.args[0] for node in jumps]), strict=True
            )
        ]
        self.units: list[Unit] = [(i,) for i, each in enumerate(self.all) if each.can_stick]
        self.elements: dict[Unit, FrictionElement] = {}
        for element, speeds in rough:
            unit = tuple(range(len(self.all), len(self.all) + len(speeds)))
            modes = [graph.stored(Field.MODES, str(index)) for index in unit]
            pairs = zip(self.frozen(speeds), modes, strict=True)
            self.all += [Switch("sign", speed, mode, True) for speed, mode in pairs]
            self.elements[unit] = element
        self.units += self.elements
        marks = switching_functions_of([node for node in nodes if node.op not in JUMPS], ["t"])
        arguments = {each.argument for each in self.all}
        self.marks = [
            mark
            for mark in dict.fromkeys(self.frozen(marks))
            if mark.leaves & changing and mark not in arguments
        ]
        turning = topological_order([*arguments, *self.marks, *self.frozen(watched)])
        angles = [node.args[0] for node in turning if node.op in ("sin", "cos", "tan")]
        angles += [each.argument * math.pi for each in self.all if each.op == "floor"]
        self.phases = [angle for angle in angles if angle.leaves & changing]

    def frozen(self, nodes: Sequence[Node]) -> list[Node]:
        """The same formulas, with each jump read from its mode."""
        return self._graph.substituted(nodes, self._modes)


def _holds_a_speed(node: Node) -> bool:
    return any(each.slot and each.slot.field is Field.RATES for each in topological_order([node]))
