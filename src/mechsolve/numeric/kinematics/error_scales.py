"""The scale of the rounding errors of formulas that read solved values."""

from __future__ import annotations

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.state import Field


def error_scales(system: ClosureSystem, nodes: list[Node]) -> Program:
    """How large each node would be if none of its terms cancelled.

    A solved coordinate, rate or effort is no surer than the largest of those solved with it.
    """
    graph = system.graph

    def of_leaf(leaf: Node) -> Node:
        size = graph.call("abs", leaf)
        base, order = undotted(leaf.name)
        if leaf.slot and leaf.slot.field is Field.EFFORTS:
            return size + graph.stored(Field.EFFORT_SCALE) * min(1.0, system.length)
        if base not in system.unknowns:
            return size
        paces = [
            graph.call("abs", graph.leaf(dotted(n, order))) / system.scale(n)
            for n in system.unknowns
        ]
        return size + (graph.total(paces) if order else graph.one) * system.scale(base)

    return Program(graph.magnitudes(nodes, of_leaf))
