"""States all over the file's assembly, with the parameters disturbed, to test formulas on."""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import ExprEvaluator, dotted
from mechsolve.algebra.expr import Expr, from_atom
from mechsolve.dimensions import ANGLE, LENGTH
from mechsolve.messages.errors import NoAnswerError
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import ON_ARRAYS
from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import Array, NamedValues, State
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    CLOSED,
    FIT,
    NEGLIGIBLE,
    REGULAR,
    WELL_CONDITIONED,
)

_log = logging.getLogger(__name__)

_SETS = 3  # of disturbed parameters
_OWN, _EACH = 36, 10  # states with the file's values, and with each disturbed set


class _Batch(NamedTuple):
    """Some states along one line, and whether that line stays next to its origin."""

    state: State
    size: int
    near: bool


class Samples:
    """Seeded states of an assembly, on which two formulas can be compared. That is a test, no
    proof.

    `own` marks the states with the file's parameters, and `near` those next to the start. Calling
    it on an exact scalar gives its value at each state.
    """

    def __init__(self, solver: NumericSolver) -> None:
        self._system, self._assembly = system, assembly = solver.system, solver.assembly
        self._random = np.random.default_rng(7)
        self._paces = {name: solver.pace(name, slowest=True) for name in solver.inputs}
        self.tied: list[
            str
        ] = []  # parameters that can't change alone, or the loops would not close
        self._groups = [[name] for name in system.values]
        parts = [self._spread(assembly.anchor, _OWN, 0.0), self._around(assembly.anchor)]
        own = sum(part.size for part in parts)
        for index in range(_SETS):
            if origin := self._disturbed():
                parts += [self._spread(origin, _EACH, index + 1.0), self._around(origin)]
        self.count = sum(part.size for part in parts)
        _log.debug("%d sample states, %d with the file's values", self.count, own)
        self.own = np.arange(self.count) < own
        self.state = assembly.anchor | {
            name: np.concatenate([part.state[name] for part in parts]) for name in assembly.anchor
        }
        self.near: Array = np.concatenate([np.full(part.size, part.near) for part in parts])
        pace = 2 * math.pi / solver.duration if "t" in solver.inputs else 1.0
        # A few fast states, where inertia outweighs the loads.
        self.speed_factor = np.where(np.arange(self.count) % 6 == 5, 50.0, 1.0)
        if "t" not in solver.inputs:
            self.state.time = self._random.uniform(0.1, 2, self.count)
        for name in solver.inputs:
            for order in range(1, 5) if name != "t" else ():
                signs = self._random.choice([-1, 1], self.count)
                size = self._random.uniform(0.7, 3, self.count) * self._paces[name] * pace**order
                self.state[dotted(name, order)] = signs * size * self.speed_factor**order
        self._inverses = assembly.inverses(self.state, self.count)
        self._fold: ExprEvaluator[Array] = ExprEvaluator(
            self.named, np.float64, lambda f, *a: ON_ARRAYS[f](*a)
        )  # type: ignore[arg-type]
        self._values: dict[str, Array] = {}
        self._evaluator = solver.evaluator

    def _changed(self, groups: list[list[str]], size: float) -> dict[str, float]:
        """The parameters, each group of them changed at random by up to the fraction `size`."""
        scope, values = self._system.model.scope, dict(self._system.values)
        for group in groups:
            change = size * self._random.uniform(0.3, 1) * self._random.choice([-1, 1])
            for name in group:
                dimension = scope.constants[name].dimension
                zero = 0.3 * self._system.length if dimension == LENGTH else 1.0
                turn = dimension == ANGLE
                values[name] += float(change * (1.0 if turn else values[name] or zero))
        return values

    def _moved(self, values: dict[str, float]) -> State | None:
        """The start pose for other parameters, if the mechanism still moves there."""
        assembly = self._assembly
        if not assembly.drivers:
            return assembly.anchor | values
        # From a pose that has nothing special, which a small change of dimensions leaves in reach.
        origin = max(
            assembly.anchor, self._middle, key=lambda pose: min(assembly.sigma_min(pose), 0.2)
        )
        lines = {n: (origin[n], values[n] - origin[n]) for n in values if n in assembly.drivers}
        pose = origin.copy()
        if lines and self._system.unknowns:
            state, reached, _ = Continuation(assembly, origin, 0.0, lines).poses(np.ones(1))
            if not reached[0]:
                return None
            pose.positions.update(state.row(0).positions)
        pose |= values
        moves = assembly.close(pose, None, 0)[0] and assembly.sigma_min(pose) > REGULAR
        return pose if moves and self._around(pose).size else None

    @cached_property
    def _middle(self) -> State:
        assembly = self._assembly
        if assembly.sigma_min(assembly.anchor) > 0.2 or not assembly.drivers:
            return assembly.anchor
        found = self._line(assembly.anchor, np.linspace(-0.7, 0.7, 8), 0.0)
        poses = [found.state.row(index) for index in range(found.size)]
        return max(poses, key=assembly.sigma_min, default=assembly.anchor)

    def _disturbed(self) -> State | None:
        """A start pose with other parameters, by the widest change that leaves the mechanism
        moving.
        """
        for size in (0.15, 0.03):
            if pose := self._moved(self._changed(self._groups, size)):
                return pose
        if not self.tied and len(self._groups) == len(self._system.values):
            if pose := self._moved(self._changed(self._groups, 0.002)):
                return pose
            self._tie_parameters()
            return self._moved(self._changed(self._groups, 0.05))
        return None

    def _tie_parameters(self) -> None:
        """An overconstrained mechanism keeps equal dimensions equal, or its proportions."""
        values, constants = self._system.values, self._system.model.scope.constants
        groups = [group for group in self._groups if self._moved(self._changed([group], 0.01))]
        self.tied = [name for name in values if [name] not in groups]
        for value in dict.fromkeys(values[name] for name in self.tied):
            alike = [name for name in self.tied if values[name] == value]
            if len(alike) > 1 and self._moved(self._changed([alike], 0.01)):
                groups.append(alike)
        lengths = [n for n in values if constants[n].dimension == LENGTH and values[n]]
        self._groups = [*groups, lengths] if self._moved(self._changed([lengths], 0.01)) else groups

    def _around(self, origin: State) -> _Batch:
        return self._line(origin, np.array([-0.02, 0.013, 0.031]), 0.0, near=True)

    def _spread(self, origin: State, count: int, direction: float) -> _Batch:
        places = (np.arange(count) + self._random.uniform(0.1, 0.9, count)) / count
        places[[0, -1]] = -0.017, 1.017
        return self._line(origin, 2 * places - 1, direction, wide=True)

    def _line(
        self, origin: State, s: Array, direction: float, wide: bool = False, near: bool = False
    ) -> _Batch:
        """States along a line in the inputs' space; inputs that no equation holds are apart."""
        system, assembly = self._system, self._assembly
        lines = {}
        for index, name in enumerate(each for each in system.inputs if each in assembly.drivers):
            lines[name] = (
                origin[name],
                self._paces[name] * math.cos(index * (1.1 + direction * 0.83)),
            )
        state = origin.copy()
        kept = np.ones(len(s), dtype=bool)
        if lines and system.unknowns:
            path = Continuation(assembly, origin, 0.0, lines, roughly=wide)
            if wide:
                first, last = self._limits(path, lines)
                s = first + (last - first) * (0.5 + 0.48 * s)
            state, kept, inverses = path.poses(s)
            least = min(WELL_CONDITIONED, 0.3 * assembly.sigma_min(origin))
            for inverse in inverses:
                kept &= inverse.sigma_min > least
        for name in system.inputs:
            if name not in lines:
                state[name] = self._free(name, origin[name], s, wide)
        found = {name: np.broadcast_to(state[name], len(s)) for name in assembly.anchor}
        return _Batch((assembly.anchor | found).rows(kept), int(kept.sum()), near)

    def _limits(
        self, path: Continuation, lines: dict[str, tuple[float, float]]
    ) -> tuple[float, float]:
        # A turn each way, since some linkages take two to come back.
        first, last = -2.05 * math.pi, 2.05 * math.pi
        if "t" in lines and lines["t"][1]:
            first, last = sorted(
                (-lines["t"][0] / lines["t"][1], math.copysign(2 * math.pi, lines["t"][1]))
            )
        with suppress(NoAnswerError):
            path.poses(np.array([first, last]))
        return max(first, path.ends.get(-1, first)), min(last, path.ends.get(1, last))

    def _free(self, name: str, start: float, s: Array, wide: bool) -> Array:
        pace, draws = self._paces[name], self._random.permutation(s)
        if not wide:
            values = start + pace * (np.abs(draws) if name == "t" else draws)
        elif name == "t":
            values = (draws + 1) * 1.1 * math.pi * pace
        elif self._system.model.variables[name].turns:
            values = start + draws * 2.2 * math.pi
        else:
            values = math.copysign(1, start) * (abs(start) / 2 + pace * (1.1 + draws))
        return np.asarray(values)

    def run(
        self, evaluator: RowEvaluator, changes: NamedValues | None = None
    ) -> tuple[Array, State]:
        """The values of its quantities, and the states that it completed."""
        poses = SolvedPoses(
            self.state | (changes or {}), np.ones(self.count, dtype=bool), self._inverses
        )
        return evaluator.finish(poses, self.count).values, poses.state

    def at(self, row: int) -> State:
        """One of the states."""
        return self.state.row(row)

    def of_nodes(self, nodes: list[Node]) -> Array:
        return self.run(self._evaluator(nodes))[0]

    def is_null(self, nodes: list[Node]) -> bool:
        """Whether these nodes are zero at every state, up to rounding."""
        evaluator = self._evaluator(nodes)
        values, state = self.run(evaluator)
        return not (np.abs(values) > CLOSED * evaluator.sizes(state, self.count)).any()

    def named(self, name: str) -> Array:
        """The values of a parameter, a variable or a rate."""
        if name not in self._values:
            for each, values in self._family(name):
                self._values[each] = values
        return self._values[name]

    def _family(self, name: str) -> Iterator[tuple[str, Array]]:
        model = self._system.model
        families = [["pi", "t", *model.parameters.written, *model.variables]]
        families += [[dotted(each, order) for each in model.variables] for order in (1, 2)]
        names = next((family for family in families if name in family), [name])
        return zip(
            names, self.of_nodes(list(map(self._system.quantities.name, names))), strict=True
        )

    def __call__(self, expr: Expr) -> Array:
        """An exact scalar on every state."""
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._fold(expr), self.count)

    def vanishes(self, expr: Expr) -> bool:
        """Whether an exact scalar is zero at every state, beside the size of its terms."""
        if len(expr) == 1:
            atoms = [atom for atom, exponent in next(iter(expr.terms)) if exponent > 0]
            return any(
                self.vanishes(atom.args[0])
                if atom.kind == "group"
                else np.abs(self(from_atom(atom))).max() < FIT
                for atom in atoms
            )
        terms = np.array([self(Expr({monomial: c})) for monomial, c in expr]).reshape(
            -1, self.count
        )
        size = np.abs(terms).sum(axis=0)
        return bool(
            (
                np.abs(terms.sum(axis=0))
                <= 10 * NEGLIGIBLE * size + ACCUMULATED_ROUNDING * size.max()
            ).all()
        )
