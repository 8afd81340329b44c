"""An assembled mechanism as the analyses use it: give it formulas, get their numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from mechsolve.algebra.calculus import evaluate, undotted
from mechsolve.algebra.expr import all_atoms
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.notes import cached_with_notes
from mechsolve.numeric.codegen.expression_graph import Node, topological_order
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.equilibrium import Equilibrium
from mechsolve.numeric.dynamics.mobility import MobilityAnalysis
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.numeric.kinematics.position_solver import PositionSolver
from mechsolve.numeric.kinematics.start_pose import start_values, variables_at
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.solver.whole_motion import WholeMotion
from mechsolve.numeric.state import State
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    NEGLIGIBLE,
)


class NumericSolver:
    """An assembly with its position solver, its equilibrium and its compiled formulas."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly, self.system = assembly, assembly.system
        self.model, self.quantities, self.inputs = (
            assembly.model,
            assembly.quantities,
            assembly.system.inputs,
        )
        self.positions = PositionSolver(assembly)
        self._nodes = cached_with_notes(self.quantities.nodes)
        self._motions: dict[str, WholeMotion] = {}
        self._evaluators: dict[tuple[Node, ...], RowEvaluator] = {}

    @cached_property
    def equilibrium(self) -> Equilibrium:
        if self.model.has_dry_friction:
            from mechsolve.numeric.dynamics.friction.rough_equilibrium import RoughEquilibrium

            return RoughEquilibrium(self.system, self.assembly.regular)
        return Equilibrium(self.system, self.assembly.regular)

    @cached_property
    def mobility_analysis(self) -> MobilityAnalysis:
        return MobilityAnalysis(
            self.model, self.system.values, variables_at(self.system, self.assembly.regular)
        )

    def nodes(self, trees: Sequence[Tree], basis: str | None = None) -> list[Node]:
        """The formulas as scalars; a vector gives three, in `basis` or else the ground's."""
        return [node for tree in trees for node in self._nodes(tree, basis)]

    def evaluator(self, nodes: Sequence[Node]) -> RowEvaluator:
        """The compiled evaluator of these nodes, made once."""
        key = tuple(nodes)
        if key not in self._evaluators:
            self._evaluators[key] = RowEvaluator(
                self.assembly, self.positions, lambda: self.equilibrium, list(key)
            )
        return self._evaluators[key]

    @cached_property
    def start(self) -> State:
        """The parameters and the inputs, with the rates that `start` gives them."""
        state = self.system.state({name: self.assembly.start[name] for name in self.inputs})
        for key, value in start_values(self.model, self.system.values).items():
            if isinstance(key, Name) and undotted(key.name)[0] in (*self.inputs, "t"):
                state[key.name] = value
        return state

    def pace(self, name: str, slowest: bool = False) -> float:
        """A change of an input that turns the fastest part, or the slowest, by about a radian."""
        if name == "t":
            return self.duration / (2 * math.pi)
        if name in self.assembly.drivers:
            return (
                max(float(self.system.column_scales([name])[0]), self.system.scale(name))
                if not self.assembly.only_turns((name,))
                else self._turn(name, slowest)
            )
        return self.system.scale(name)

    def _turn(self, name: str, slowest: bool) -> float:
        graph = self.system.graph
        jacobian = Program([graph.partial(angle, name) for angle in self.assembly.angles])
        speeds = [
            abs(speed) for speed in jacobian(self.assembly.regular) if abs(speed) > NEGLIGIBLE
        ]
        if not speeds:
            return self.system.scale(name)
        return 1 / float(max(min(speeds), max(speeds) / 10) if slowest else max(speeds))

    @cached_property
    def duration(self) -> float:
        """How long the file's motion lasts: a move from rest to rest, a turn, or else a second."""
        known, graph = self.system.known, self.system.graph
        laws = [constraint.expr for constraint in self.model.motion.values()]
        moves = [
            [abs(evaluate(arg, known)) for arg in atom.args[:3]]
            for law in laws
            for atom in all_atoms(law)
            if atom.kind == "trapezoid" and atom.symbols <= {"pi", "t", *known}
        ]
        if moves := [[d, v, a] for d, v, a in moves if d * v * a > 0]:
            return max(
                d / v + v / a if d > v * v / a else 2 * math.sqrt(d / a) for d, v, a in moves
            )
        defined = {name: self.quantities.name(name) for name in self.system.defined}
        waves = [n.args[0] for n in topological_order(defined.values()) if n.op in ("cos", "sin")]
        turning = [
            defined[n] for n in self.model.motion if n in defined and self.model.variables[n].turns
        ]
        for angles in (waves, turning):
            speeds = [graph.partial(angle, "t") for angle in angles]
            steady = [
                speed for speed in speeds if set(graph.names([speed])) <= self.system.values.keys()
            ]
            if paces := [abs(value) for value in Program(steady)(self.system.state({})) if value]:
                return 2 * math.pi / float(min(paces))
        if "t" in self.assembly.drivers:
            return 2 * math.pi * float(self.system.column_scales(["t"])[0])
        return 1.0

    def whole_motion(self, name: str, origin: State | None = None) -> WholeMotion:
        """The whole motion of one input or of the time, whose value is then the place s.

        The others stay at their start, or as they are at `origin`.
        """
        anchor = self.assembly.anchor
        if origin is None or origin is anchor:
            if name not in self._motions:
                self._motions[name] = self.whole_motion(name, anchor.copy())
            return self._motions[name]
        start, far = origin.get(name, 0.0), 2.05 * math.pi * self.pace(name)
        least = (0.0, self.duration) if name == "t" else (start - far, start + far)
        return WholeMotion(self.assembly, origin, start, {name: (0.0, 1.0)}, least)

    def reach(self, name: str, low: float, high: float) -> tuple[float, float]:
        """How much of a range one input can cover, the others staying at their start."""
        anchor = self.assembly.anchor
        if name not in self.assembly.drivers or not self.system.unknowns:
            return low, high
        path = Continuation(self.assembly, anchor, anchor[name], {name: (0.0, 1.0)})
        path.poses(np.array([low, high]))
        ends = {side: _rounded(end, abs(end - anchor[name])) for side, end in path.ends.items()}
        return max(low, ends.get(-1, low)), min(high, ends.get(1, high))


def _rounded(limit: float, stroke: float) -> float:
    """A limit is found to about thirteen digits, and is often a round number."""
    near = (0.0, float(f"{limit:.9g}"), limit)
    return next(
        each for each in near if abs(each - limit) <= ACCUMULATED_ROUNDING * max(abs(limit), stroke)
    )
