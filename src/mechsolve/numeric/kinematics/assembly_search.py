"""Put a mechanism together: of all its assemblies, the nearest to what `start` says."""

from __future__ import annotations

import logging
import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.vectors import unit
from mechsolve.dimensions import ANGLE, LENGTH
from mechsolve.language.tree import Name, Tree
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError, placed
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.closure_system import ClosureEquation, ClosureSystem, ResidualRow
from mechsolve.numeric.kinematics.decomposition import block_triangular
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import (
    CLOSED,
    HALF_DIGITS,
    NEGLIGIBLE,
    RANK,
    REGULAR,
)

_log = logging.getLogger(__name__)

_UNNAMED = 0.1  # the weight of a variable that the file does not name, in the choice of a pose
_KEPT = 12  # partial assemblies, from one block to the next


class FoundAssemblies(NamedTuple):
    """The assembly nearest to the initial guess, and the others that were found."""

    state: State
    rivals: list[State]  # those of the others that suit `start` as well
    others: list[State]


class OpenLoopError(NoAnswerError):
    """No pose closes a loop."""


def position_block(system: ClosureSystem, unknowns: list[str]) -> EquationBlock:
    """All the equations on positions as one block, without the conditions on speeds."""
    return EquationBlock(
        system, [row for row in system.rows if not row.equation.on_rates], unknowns
    )


def guess_errors(system: ClosureSystem, initial_guess: Mapping[Tree, float]) -> list[Node]:
    """How far a pose is from each value of the guess, in scaled variables."""
    errors = []
    for tree, value in initial_guess.items():
        kind = system.model.scope.dimension(tree)
        scale = system.length if kind == LENGTH else 1.0 if kind == ANGLE else abs(value) or 1.0
        errors.append((system.quantities.scalar(tree) - value) / scale)
    return errors


def pose_marks(system: ClosureSystem) -> list[Node]:
    """What two assemblies may differ by, scaled: the named variables, and where the points are."""
    quantities, model = system.quantities, system.model
    marks = [quantities.name(name) / system.scale(name) for name in model.named]
    chords = (quantities.of_vector(edge.vector) for edge in model.points.edges)
    return marks + [part / system.length for chord in chords for part in chord]


def _hidden_slides(model: Model) -> set[str]:
    """The unnamed slides of the contact joints, whose signs come from no choice of the file's."""
    contacts = [j for j in model.tree.joints if j.kind.turns == 3 or j.kind.takes("normal")]
    slides = [each for joint in contacts for each in joint.freedoms if not each.turns]
    return {name for slide in slides for name in slide.amount.symbols} - set(model.named)


class AssemblySearch:
    """A multi-start search for the poses that close every loop, with a fixed seed.

    It is a beam search over the blocks: each is solved by Levenberg–Marquardt from many starts, and
    the best distinct poses so far go on to the next. It can miss an assembly.
    """

    def __init__(
        self,
        system: ClosureSystem,
        initial_guess: Mapping[Tree, float],
        effort: int = 1,
        *,
        drawn: Mapping[str, float] | None = None,
        tolerance: float = CLOSED,
    ) -> None:
        """`initial_guess` gives rough values to formulas of the pose. `effort` widens the search.

        Among equals, the pose nearest to `drawn` wins. A gap below `tolerance` counts as closed.
        """
        self._effort, self._drawn, self._tolerance = effort, drawn, tolerance
        self._system = system
        self._rough = dict(drawn or {}) | {
            key.name: value for key, value in initial_guess.items() if isinstance(key, Name)
        }
        self._guess_errors = guess_errors(system, initial_guess)
        self._random = np.random.default_rng(1)
        self._whole = position_block(system, system.unknowns)
        self._periodic = self._find_periodic()

    def _find_periodic(self) -> set[str]:
        """The angles that a whole turn leaves the residuals unchanged by."""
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
        residuals = np.abs(self._whole.linearised(state, count)[0])
        alike = ~(np.abs(residuals - residuals[-1]) > NEGLIGIBLE).any(axis=1)
        return {name for name, same in zip(angles, alike, strict=False) if same}

    def assemble(self, inputs: Mapping[str, float]) -> FoundAssemblies:
        """The assemblies at these values of the inputs. Raises `OpenLoopError` if none is found."""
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
            errors = [
                each
                for each in self._guess_errors
                if set(self._system.graph.names([each])) <= trials.keys()
            ]
            for weight in (0.3, 1e-3)[: 2 if block.rank < size else size > 2 and self._effort == 1]:
                if soft_constraints := self._soft_constraints(block, errors, weight):
                    block.levenberg_marquardt(trials, count, 30, soft_constraints)
            residuals = block.levenberg_marquardt(trials, count)
            closed = residuals < self._tolerance
            _log.debug("assembling %s: %d of %d starts close", block.unknowns, closed.sum(), count)
            if not closed.any():
                raise self._failure(block, trials.row(int(residuals.argmin())))
            state, count = trials.rows(closed), int(closed.sum())
            for name in self._periodic.intersection(block.unknowns):
                turns = np.ceil((state[name] - self._rough.get(name, 0.0)) / math.tau - 0.5 - RANK)
                state[name] = state[name] - math.tau * turns
            scores = np.round(
                np.nan_to_num((Program(errors).table(state, count) ** 2).sum(axis=0), nan=1e9),
                6,
            )
            ranked = np.lexsort((self._preference_cost(state, count), scores))
            kept = self._distinct(state, count, ranked)
            state, scores, count = state.rows(kept), scores[kept], len(kept)
        tied = int((scores[1:] - scores[0] < 2 * HALF_DIGITS).sum())
        others = [state.row(row) for row in range(count)]
        first = others.pop(self._least_turned(others[: tied + 1]))
        lengths = self._system.model.ram_lengths
        rivals = [pose for pose in others[:tied] if all(pose.get(n, 0) >= 0 for n in lengths)]
        return FoundAssemblies(first, rivals, others)

    def _least_turned(self, poses: list[State]) -> int:
        """Which of these ranked poses to take, where a contact may be on either side of a solid.

        The best pose for each side competes by its solids' angles from the ground. An unnamed angle
        may be measured from a neighbour that is itself half a turn round, so it would not tell.
        """
        system, model = self._system, self._system.model
        slides = sorted(_hidden_slides(model).intersection(system.unknowns))
        sides = [[pose[name] < -HALF_DIGITS * system.length for name in slides] for pose in poses]
        leaders = [index for index, side in enumerate(sides) if side not in sides[:index]]
        if len(leaders) == 1 or self._drawn is not None:
            return 0
        traces = [
            system.graph.total(
                list(system.quantities.of_vector(unit(model.frames[solid], axis)))[axis]
                for axis in range(3)
            )
            for solid in model.solids
        ]
        program = Program([each for each in traces if Program([each]).can_run(poses[0])])

        def cost(index: int) -> float:
            angles = np.arccos(np.clip((np.array(program(poses[index])) - 1) / 2, -1, 1))
            named = self._preference_cost(poses[index], 1, unnamed_angles=False)[0]
            return round(float(named + _UNNAMED * angles @ angles), 4)

        return min(leaders, key=cost)

    def _guesses(self, name: str, count: int, start: Array, block: EquationBlock) -> Array:
        """Starts for one unknown: the initial guess, then values at random, near it or anywhere."""
        if (part := self._system.quantities.quaternion_parts.get(name)) is not None:
            return np.where(start, self._random.normal(0, 0.5, count), float(part == 0))
        rough = self._rough.get(name, 0.0)
        spread = math.pi if self._system.model.variables[name].turns else 2 * self._system.length
        keeps = (start % 2 == 1) & (name in self._rough) & (len(block.unknowns) > 2)
        spreads = np.where(start == 0, 0.0, np.where(keeps, 0.05, 1.0) * spread)
        return np.asarray(rough + self._random.uniform(-1, 1, count) * spreads)

    def _soft_constraints(
        self, block: EquationBlock, errors: list[Node], weight: float
    ) -> EquationBlock | None:
        """Weak residuals that draw the search toward the initial guess."""
        graph, rows = self._system.graph, []
        for miss in errors:
            names = set(graph.names([miss])).intersection(block.unknowns)
            if jacobian := {name: graph.partial(miss, name) for name in sorted(names)}:
                rows.append(ResidualRow(miss, ClosureEquation([miss], "", ""), weight, jacobian))
        return EquationBlock(self._system, rows, block.unknowns) if rows else None

    def _preference_cost(self, state: State, count: int, unnamed_angles: bool = True) -> Array:
        """Breaks ties: least for positive distances, then small angles, then positive ones."""
        total = np.zeros(count)
        if self._drawn is not None:
            for name in self._drawn.keys() & state.keys() & set(self._system.unknowns):
                total += ((state[name] - self._drawn[name]) / self._system.scale(name)) ** 2
            return total
        hidden = _hidden_slides(self._system.model)
        for name in self._system.unknowns:
            part = self._system.quantities.quaternion_parts.get(name)
            if name not in state or part or name in hidden:
                continue
            value = state[name] / self._system.scale(name)
            if part == 0:
                total += 0.01 * (1 - value**2)
                continue
            variable = self._system.model.variables[name]
            weight = 1.0 if variable.named else _UNNAMED * (unnamed_angles or not variable.turns)
            if variable.turns:
                total += weight * (
                    value**2
                    + 10
                    * HALF_DIGITS
                    * (value < -HALF_DIGITS)
                    / (1 + self._system.unknowns.index(name)) ** 2
                )
            else:
                total += weight * (100 * (value < -HALF_DIGITS) + 1e-3 * value**2)
        return total

    def _distinct(self, state: State, count: int, ranked: Array) -> Array:
        """Assemblies differ by their named variables or by where their points are."""
        system = self._system
        marks = pose_marks(system)
        known, solved = system.graph.mask(state), system.graph.mask(set(system.unknowns))
        usable = [mark for mark in marks if mark.leaves & solved and not mark.leaves & ~known]
        table = Program(usable).table(state, count).T
        kept: list[int] = []
        left = ranked
        while len(left) and len(kept) < _KEPT * self._effort:
            kept.append(left[0])
            left = left[np.abs(table[left] - table[left[0]]).max(axis=1, initial=0.0) > REGULAR]
        return np.array(kept)

    def _failure(self, block: EquationBlock, nearest: State) -> OpenLoopError:
        """The error that names the equation left furthest from zero, and its gap."""
        residuals = np.nan_to_num(np.abs(block.linearised(nearest, None)[0]), nan=np.inf)
        equation = block.rows[int(residuals.argmax())].equation
        nodes = [row.node for row in block.rows if row.equation is equation]
        gap = math.hypot(*Program(nodes)(nearest))
        label = si_label(equation.unit) if equation.unit else ""
        shown = f"{gap * 1e3:.4g} mm" if label == "m" and gap < 1 else f"{gap:.4g} {label}".strip()
        at = self._system.described(nearest)
        if equation.is_loop:
            cause = Message("the loop {loop} does not close", loop=equation.label)
        else:
            cause = Message("`{equation}` can't be met", equation=equation.label)
        where = Message(" at {state}", state=at) if at else ""
        message = Message(
            "the mechanism can't be assembled{where}: {cause}, and a gap of {gap} is left",
            where=where,
            cause=cause,
            gap=shown,
        )
        if equation.is_norm:  # the loops closed on a stretched solid, so no gap says anything
            message = Message(
                "the mechanism can't be assembled{where}: no pose of solid {solid} closes "
                "its loops",
                where=where,
                solid=equation.label,
            )
        return OpenLoopError(placed(equation.place or self._system.model.source, message))
