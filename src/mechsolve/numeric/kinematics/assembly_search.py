"""Put a mechanism together: of all its assemblies, the nearest to what `start` says."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mechsolve.dimensions import ANGLE, LENGTH
from mechsolve.language.tree import Name, Tree
from mechsolve.language.units import si_label
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import say
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.closure_system import ClosureEquation, ClosureSystem, ResidualRow
from mechsolve.numeric.kinematics.decomposition import block_triangular
from mechsolve.numeric.kinematics.equation_block import CLOSED, EquationBlock
from mechsolve.numeric.state import Array, State

_KEPT = 12  # partial assemblies, from one block to the next


class FoundAssemblies(NamedTuple):
    state: State
    undecided: bool  # another assembly suits `start` as well
    others: list[State]


class OpenLoopError(NoAnswerError):
    """No pose closes a loop."""


def position_block(system: ClosureSystem, unknowns: list[str]) -> EquationBlock:
    return EquationBlock(
        system, [row for row in system.rows if not row.equation.on_rates], unknowns
    )


class AssemblySearch:
    def __init__(
        self, system: ClosureSystem, wishes: Mapping[Tree, float], effort: int = 1
    ) -> None:
        """`wishes` gives rough values to formulas of the position. `effort` widens the search."""
        self._effort = effort
        self._system = system
        self._rough = {key.name: value for key, value in wishes.items() if isinstance(key, Name)}
        space = system.quantities
        self._misses: list[Node] = []
        for tree, value in wishes.items():
            unit = system.model.scope.dimension(tree)
            scale = system.length if unit == LENGTH else 1.0 if unit == ANGLE else abs(value) or 1.0
            self._misses.append((space.scalar(tree) - value) / scale)
        self._random = np.random.default_rng(1)
        self._whole = position_block(system, system.unknowns)
        self._periodic = self._find_periodic()

    def _find_periodic(self) -> set[str]:
        system = self._system
        angles = [
            n
            for n in system.unknowns
            if n in system.model.variables and system.model.variables[n].turns
        ]
        state = system.scattered(1).row(0)
        count = len(angles) + 1
        for index, name in enumerate(angles):
            state[name] = state[name] + math.tau * (np.arange(count) == index)
        gaps = np.abs(self._whole.linearised(state, count)[0])
        alike = ~(np.abs(gaps - gaps[-1]) > 1e-9).any(axis=1)
        return {name for name, same in zip(angles, alike, strict=False) if same}

    def assemble(self, inputs: Mapping[str, float]) -> FoundAssemblies:
        system = self._system
        blocks = block_triangular(self._whole, system.scattered(1).row(0))
        try:
            return self._search(blocks, system.state(inputs))
        except OpenLoopError as error:
            if len(blocks) < 2 or len(system.unknowns) > 40:
                raise
            try:
                return self._search([self._whole], system.state(inputs))
            except OpenLoopError:
                raise error from None

    def _search(self, blocks: list[EquationBlock], state: State) -> FoundAssemblies:
        count, scores = 1, np.zeros(1)
        for block in blocks:
            size = len(block.unknowns)
            starts = 1 if not size else 10 if size <= 2 else 48 if size <= 12 else 32
            starts *= self._effort if size else 1
            trials = state.rows(np.repeat(np.arange(count), starts))
            count *= starts
            for name in block.unknowns:
                trials.positions[name] = self._guesses(
                    name, count, np.arange(count) % starts, block
                )
            misses = [
                each
                for each in self._misses
                if set(self._system.graph.names([each])) <= trials.keys()
            ]
            for weight in (0.3, 1e-3)[: 2 if block.rank < size else size > 2 and self._effort == 1]:
                if lure := self._lure(block, misses, weight):
                    block.descend(trials, count, 30, lure)
            gaps = block.descend(trials, count)
            if not (closed := gaps < CLOSED).any():
                raise self._failure(block, trials.row(int(gaps.argmin())))
            state, count = trials.rows(closed), int(closed.sum())
            for name in self._periodic.intersection(block.unknowns):
                turns = np.ceil((state[name] - self._rough.get(name, 0.0)) / math.tau - 0.5 - 1e-7)
                state[name] = state[name] - math.tau * turns
            scores = np.round(
                np.nan_to_num((Program(misses).table(state, count) ** 2).sum(axis=0), nan=1e9), 6
            )
            ranked = np.lexsort((self._strangeness(state, count), scores))
            kept = self._distinct(state, count, ranked)
            state, scores, count = state.rows(kept), scores[kept], len(kept)
        first, *others = (state.row(row) for row in range(count))
        return FoundAssemblies(first, count > 1 and bool(scores[1] - scores[0] < 2e-6), others)

    def _guesses(self, name: str, count: int, start: Array, block: EquationBlock) -> Array:
        """The first start is the file's own; every other one keeps what the file says."""
        if (part := self._system.quantities.quaternion_parts.get(name)) is not None:
            return np.where(start, self._random.normal(0, 0.5, count), float(part == 0))
        rough = self._rough.get(name, 0.0)
        spread = math.pi if self._system.model.variables[name].turns else 2 * self._system.length
        keeps = (start % 2 == 1) & (name in self._rough) & (len(block.unknowns) > 2)
        spreads = np.where(start == 0, 0.0, np.where(keeps, 0.05, 1.0) * spread)
        return np.asarray(rough + self._random.uniform(-1, 1, count) * spreads)

    def _lure(
        self, block: EquationBlock, misses: list[Node], weight: float
    ) -> EquationBlock | None:
        """Weak equations that draw the search toward the wishes."""
        graph, rows = self._system.graph, []
        for miss in misses:
            names = set(graph.names([miss])).intersection(block.unknowns)
            if slopes := {name: graph.partial(miss, name) for name in sorted(names)}:
                rows.append(ResidualRow(miss, ClosureEquation([miss], "", ""), weight, slopes))
        return EquationBlock(self._system, rows, block.unknowns) if rows else None

    def _strangeness(self, state: State, count: int) -> Array:
        """Least for distances that are positive, then angles near zero, then positive angles."""
        total = np.zeros(count)
        for name in self._system.unknowns:
            part = self._system.quantities.quaternion_parts.get(name)
            if name not in state or part:
                continue
            value = state[name] / self._system.scale(name)
            if part == 0:
                total += 0.01 * (1 - value**2)
                continue
            variable = self._system.model.variables[name]
            weight = 1.0 if variable.named else 0.1
            if variable.turns:
                total += weight * (
                    value**2 + 1e-5 * (value < -1e-6) / (1 + self._system.unknowns.index(name)) ** 2
                )
            else:
                total += weight * (100 * (value < -1e-6) + 1e-3 * value**2)
        return total

    def _distinct(self, state: State, count: int, ranked: Array) -> Array:
        """Assemblies differ by their named variables or by where their points are."""
        system = self._system
        space, model = system.quantities, system.model
        marks = [space.name(name) / system.scale(name) for name in model.named]
        marks += [
            n / system.length for edge in model.points.edges for n in space.of_vector(edge.vector)
        ]
        known, solved = system.graph.mask(state), system.graph.mask(set(system.unknowns))
        usable = [mark for mark in marks if mark.leaves & solved and not mark.leaves & ~known]
        table = Program(usable).table(state, count).T
        kept: list[int] = []
        left = ranked
        while len(left) and len(kept) < _KEPT * self._effort:
            kept.append(left[0])
            left = left[np.abs(table[left] - table[left[0]]).max(axis=1, initial=0.0) > 1e-4]
        return np.array(kept)

    def _failure(self, block: EquationBlock, nearest: State) -> OpenLoopError:
        gaps = np.nan_to_num(np.abs(block.linearised(nearest, None)[0]), nan=np.inf)
        equation = block.rows[int(gaps.argmax())].equation
        nodes = [row.node for row in block.rows if row.equation is equation]
        gap = math.hypot(*Program(nodes)(nearest))
        unit = si_label(equation.unit) if equation.unit else ""
        shown = f"{gap * 1e3:.4g} mm" if unit == "m" and gap < 1 else f"{gap:.4g} {unit}".strip()
        at = ", ".join(
            f"{name} = {self._system.typed(name, nearest[name])}" for name in self._system.inputs
        )
        what = say(
            f"the loop {equation.label} does not close"
            if equation.is_loop
            else f"`{equation.label}` can't be met",
            f"la boucle {equation.label} ne se ferme pas"
            if equation.is_loop
            else f"`{equation.label}` est impossible",
        )
        where = say(f" at {at}", f" pour {at}") if at else ""
        return OpenLoopError(
            f"{equation.place or self._system.model.source}: "
            + say(
                f"the mechanism can't be assembled{where}: {what}, and a gap of {shown} is left",
                f"le mécanisme ne peut pas être assemblé{where} : {what}, il reste un écart de "
                f"{shown}",
            )
        )
