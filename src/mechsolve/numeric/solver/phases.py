"""Where a piecewise law or load changes phase: the zeros of its switching functions."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Mapping

import numpy as np

from mechsolve.numeric.codegen.expression_graph import Node, topological_order
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import NEGLIGIBLE

_MOST_CHANGES = 24  # kept for each function: a law that repeats has no end of them
_SECTIONS = np.linspace(0, 1, 33)


def switching_functions(
    system: ClosureSystem, inputs: Collection[str], more: Collection[Node] = ()
) -> list[Node]:
    """Functions that change sign where the motion, a load or one of `more` changes phase."""
    quantities, graph = system.quantities, system.graph
    roots = [node for equation in system.equations for node in equation.nodes]
    roots += map(quantities.name, system.defined)
    for load in system.model.loads:
        roots += [*quantities.vector(load.force), *quantities.vector(load.torque)]
    found = switching_functions_of(topological_order([*roots, *more]), inputs)
    moving = graph.mask({*inputs, *system.unknowns})
    return [node for node in dict.fromkeys(found) if node.leaves & moving]


def switching_functions_of(nodes: Iterable[Node], inputs: Collection[str]) -> list[Node]:
    """Functions that change sign where one of these operations changes phase.

    An exponential has no kink, but it can be as brief as one: its phases are taken to change where
    its argument is stationary in one of `inputs`, and where that is worth 1, −1 and −5.
    """
    found: list[Node] = []
    for node in nodes:
        graph = node.graph
        if node.op in ("min", "max"):
            found.append(node.args[0] - node.args[1])
        elif node.op in ("abs", "sign", "step"):
            found.append(node.args[0])
        elif node.op == "floor":
            found.append(graph.call("sin", node.args[0] * math.pi))
        elif node.op in ("exp", "tanh", "cosh"):
            argument = node.args[0]
            found += [argument + 1, argument + 5, argument - 1]
            found += [graph.partial(argument, name) for name in inputs]
    return found


def phase_changes(functions: Callable[[Array], Array], grid: Array) -> Array:
    """The places strictly inside a grid where any row of `functions` changes sign, in order.

    The search is made twice, since what the first finds may be the middle of a narrow pulse.
    """
    found = np.zeros(0)
    for _ in range(2):
        places = np.union1d(grid, found)
        found = np.unique(np.concatenate([found, *_sign_changes(functions, places)]))
    apart = NEGLIGIBLE * (grid[-1] - grid[0])
    found = found[(found > grid[0] + apart) & (found < grid[-1] - apart)]
    return np.asarray(found[np.diff(found, prepend=-np.inf) > apart])


def _sign_changes(functions: Callable[[Array], Array], grid: Array) -> list[Array]:
    """For each function, its first few changes of sign, narrowed by multisection."""
    signs = np.sign(functions(grid))
    changes = [np.flatnonzero(np.abs(np.diff(line)) > 0)[:_MOST_CHANGES] for line in signs]
    owners = np.repeat(np.arange(len(changes)), list(map(len, changes)))
    if not len(owners):
        return [np.zeros(0) for _ in changes]
    cells, brackets = np.concatenate(changes), np.arange(len(owners))
    low, high = grid[cells], grid[cells + 1]
    for _ in range(9):
        x = low[:, None] + (high - low)[:, None] * _SECTIONS
        inside = np.sign(functions(x.ravel())).reshape(len(signs), *x.shape)[owners, brackets]
        after = np.maximum((inside != inside[:, :1]).argmax(axis=1), 1)
        low, high = x[brackets, after - 1], x[brackets, after]
    return [high[owners == index] for index in range(len(changes))]


def last_switch(
    system: ClosureSystem, origin: State, lines: Mapping[str, tuple[float, float]]
) -> float:
    """The last s > 0 where a law or a load changes phase, or 0, for inputs `offset + s * slope`.

    A law that repeats for ever counts for its first period in time, and not at all along an input,
    whose turns cover it. Phases that the closure has a say in are left out.
    """
    known = {*origin, *lines} - set(system.unknowns)
    nodes = [n for n in switching_functions(system, lines) if known >= {*system.graph.names([n])}]
    if not nodes:
        return 0.0
    program = Program(nodes)

    def functions(s: Array) -> Array:
        moved = {name: offset + s * slope for name, (offset, slope) in lines.items()}
        return program.table(origin | moved, len(s))

    # In time, from a nanosecond to four months.
    changes = _sign_changes(functions, np.append(0.0, np.logspace(-9, 7, 321)))
    lasts = [each[-1] for each in changes if 0 < len(each) <= 4]
    if "t" in lines:
        lasts += [each[each > NEGLIGIBLE][1] for each in changes if len(each) > 4]
    return float(max(lasts, default=0.0))
