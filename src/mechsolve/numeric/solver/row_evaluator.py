"""Compute quantities on many rows at once: poses, then rates, then efforts."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.numeric.codegen.expression_graph import NOT_SMOOTH, Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.equilibrium import Equilibrium
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.position_solver import PositionSolver, SolvedPoses, Span
from mechsolve.numeric.state import Array, Field, State
from mechsolve.results.stream import OK, SINGULAR, UNREACHABLE
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    HALF_DIGITS,
    NEGLIGIBLE,
    REGULAR,
)

# By order of derivative: below this σ_min, rounding spoils its fourth digit.
_SINGULAR = (HALF_DIGITS, HALF_DIGITS, REGULAR, 10 * REGULAR)


class Rows(NamedTuple):
    """Values on some rows, with each row's status and its distance from a singular pose."""

    values: Array  # (quantities, rows)
    status: Array
    sigma_min: Array


class UnbalancedLoadError(Exception):
    """No actuator holds the loads: `motion` is the twist that they would give each solid."""

    def __init__(self, motion: Array, state: State) -> None:
        self.motion, self.state = motion, state


class RowEvaluator:
    """Computes some formulas at any state, solving only for what they read.

    `needs` names what a state has to give or the solver to find; `follows` is whether any of it is
    an unknown of the closure.
    """

    def __init__(
        self,
        assembly: Assembly,
        positions: PositionSolver,
        equilibrium: Callable[[], Equilibrium],
        nodes: list[Node],
    ) -> None:
        self.assembly, self.nodes, self.positions = assembly, nodes, positions
        self.program = Program(nodes)
        needs = set(self.program.needs)
        operations = set(self.program.operations)
        self.equilibrium = equilibrium() if self.program.reads_efforts else None
        if self.equilibrium:
            for program in (self.equilibrium.loads, self.equilibrium.wrenches.program):
                needs.update(program.needs)
                operations |= program.operations
        system = assembly.system
        split = [undotted(name) for name in needs]
        self._order = max((order for base, order in split if base in system.unknowns), default=0)
        self._input_rates = [
            dotted(name, order + 1) for name in assembly.drivers if name in system.model.moving
            for order in range(self._order)
        ]  # fmt: skip
        self.follows = any(base in system.unknowns for base, _ in split)
        self.needs = needs | set(self._input_rates) | set(assembly.drivers if self.follows else ())
        self.smooth = assembly.smooth and not operations.intersection(NOT_SMOOTH)

    def __call__(
        self,
        given: State,
        count: int,
        along: str | None = None,
        span: Span | None = None,
        out: Array | None = None,
    ) -> Rows:
        """The values on `count` rows of the drivers. `PositionSolver` says what the rest is."""
        return self.finish(self.positions(given, count, along, span), count, out)

    def finish(
        self,
        poses: SolvedPoses,
        count: int,
        out: Array | None = None,
        perturbation: np.random.Generator | None = None,
        tolerant: bool = False,
    ) -> Rows:
        """From solved positions: the rates, then the efforts, then the formulas.

        The state of `poses` is completed on the way. Unless `tolerant`, loads have to be held.
        `perturbation` moves rates and efforts within what the equations leave free.
        """
        state, reached, inverses = poses
        blocks = list(zip(self.assembly.blocks, inverses, strict=True))
        sigma_min = np.ones(count)
        for inverse in inverses:
            sigma_min = np.minimum(sigma_min, np.nan_to_num(inverse.sigma_min))
        at_rest = "t" not in self.assembly.drivers and not any(
            np.any(state[n]) for n in self._input_rates
        )
        for order in range(1, self._order + 1):
            for block, inverse in blocks:
                names = block.unknowns
                if at_rest and not perturbation:
                    state.set_derivatives(order, dict.fromkeys(names, 0.0))
                    continue
                rates = block.rates(state, count, inverse, order)
                if perturbation:
                    rates += (
                        inverse.null_space_part(perturbation.normal(size=len(names))) * block.scales
                    )
                rates[~(inverse.sigma_min > _SINGULAR[min(order, 3)])] = np.nan
                state.set_derivatives(order, block.named(rates))
        singular = sigma_min <= _SINGULAR[0]
        if self.equilibrium:
            balance = self.equilibrium.solve(state, count, perturbation)
            sigma_min = np.minimum(sigma_min, np.nan_to_num(balance.sigma_min))
            if (
                not (perturbation or tolerant)
                and (unbalanced := reached & balance.unbalanced.any(axis=1)).any()
            ):
                row = int(unbalanced.argmax())
                raise UnbalancedLoadError(balance.unbalanced[row], state.row(row))
        values = np.empty((self.program.size, count)) if out is None else out
        for line, value in zip(values, self.program(state), strict=True):
            line[:] = value
            # One sum finds out that all is finite, which is the usual case.
            with np.errstate(all="ignore"):
                if not np.isfinite(line.sum()):
                    singular |= (lost := ~np.isfinite(line))
                    line[lost] = np.nan
        status = np.where(singular, np.uint8(SINGULAR), np.uint8(OK))
        if not reached.all():
            status[~reached], values[:, ~reached] = UNREACHABLE, np.nan
        return Rows(values, status, sigma_min)

    @cached_property
    def _sizes(self) -> Program:
        system = self.assembly.system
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

        return Program(graph.magnitudes(self.nodes, of_leaf))

    def sizes(self, state: State, count: int) -> Array:
        """The scale of the rounding errors of each value, on a state that `finish` completed."""
        return np.nan_to_num(self._sizes.table(state, count))

    def _probe(self, given: State) -> State:
        """A state where nothing is zero by chance."""
        assembly, random = self.assembly, np.random.default_rng(3)
        state = given | assembly.regular.parameters
        state.positions.update(assembly.regular.positions)
        if assembly.regular.time is not None:
            state.time = assembly.regular.time
        for name in sorted(self.needs):
            base, order = undotted(name)
            if base in (*assembly.system.inputs, "t") and (order or name not in state):
                state[name] = random.uniform(0.5, 1.5) * assembly.system.scale(base)
        return state

    def ignored(self, names: list[str], given: State) -> set[str]:
        """Those that the code reads but that cancel out, as a common turn does in a norm."""
        assembly = self.assembly
        names = [name for name in names if name not in assembly.drivers]
        state, count = self._probe(given), len(names) + 1
        for index, name in enumerate(names):
            state[name] = state[name] + 0.37 * (np.arange(count) == index)
        poses = SolvedPoses(state, np.ones(count, dtype=bool), assembly.inverses(state, count))
        values = self.finish(poses, count, tolerant=True).values
        same = np.abs(values - values[:, -1:]) <= ACCUMULATED_ROUNDING * self.sizes(state, count)
        return {name for name, column in zip(names, same.T, strict=False) if column.all()}

    def undetermined(self, given: State) -> list[int]:
        """The formulas, by index, that change under a null-space perturbation: nothing settles
        them.
        """
        assembly = self.assembly
        loose = any(block.rank < len(block.unknowns) for block in assembly.blocks)
        if not (self.equilibrium or (loose and self.follows)):
            return []
        random = np.random.default_rng(4)
        start = self._probe(given)
        found = []
        for perturbed in (False, True):
            state = start.copy()
            for block, inverse in zip(assembly.blocks, assembly.inverses(state, None), strict=True):
                if perturbed:
                    move = 0.02 * inverse.null_space_part(random.normal(size=len(block.unknowns)))
                    block.set_positions(state, block.positions(state, None) + move * block.scales)
            closed, inverses = assembly.close(state, 1)
            perturbation = np.random.default_rng(5 + perturbed)
            found.append(
                self.finish(
                    SolvedPoses(state, closed | True, inverses), 1, perturbation=perturbation
                ).values[:, 0]
            )
        return list(
            map(
                int,
                np.flatnonzero(
                    np.abs(found[1] - found[0]) > NEGLIGIBLE * self.sizes(state, 1)[:, 0]
                ),
            )
        )
