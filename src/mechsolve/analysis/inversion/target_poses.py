"""The poses that bring the tool to a given target, by a numerical search from many starts."""

from __future__ import annotations

import logging
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mechsolve.analysis.inversion.task import ToolTask, scattered
from mechsolve.analysis.inversion.tool_orientation import vector_equation
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.constraints import constraints_of
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly_search import (
    AssemblySearch,
    OpenLoopError,
    position_block,
)
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import CLOSED, HALF_DIGITS, NEGLIGIBLE, RANK, REGULAR, TYPED_DATA

_log = logging.getLogger(__name__)
_STARTS = 600
_NUDGE = 0.05  # of scaled variables: far beside the error of a double root


class TargetPose(NamedTuple):
    """A solution. It stands for a whole family if some variables are `free` to change there."""

    values: dict[str, float]
    on_assembly: bool
    free: list[str]


def target_poses(task: ToolTask, target: Array) -> list[TargetPose]:
    """The solutions: those on the file's assembly first, each kind from the nearest to `start`."""
    # Redundant inputs stay at their start if they can, which leaves isolated solutions.
    for kept in [task.redundant, []] if task.redundant else [[]]:
        search = _TargetSearch(task, target, [*task.held, *task.ignored, *kept])
        if found := search.poses():
            return found if kept == task.redundant else found[:1]
        _log.debug("the target is not reached with %s at their start", kept)
    place = ", ".join(f"{value:.6g}" for value in target)
    if task.orientation:
        cause = Message("the target ({place}) m is out of reach in that orientation", place=place)
        raise NoAnswerError(cause)
    raise NoAnswerError(Message("the target ({place}) m is out of reach", place=place))


class _TargetSearch:
    """The closure with the tool held at the target, and the inputs `fixed` at their start."""

    def __init__(self, task: ToolTask, target: Array, fixed: list[str]) -> None:
        model, scope = task.model, task.model.scope
        self._task = task
        self._axes = [
            vector_equation(model, scope.unit_vector(task.orientation.basis, index), axis)
            for index, axis in task.wanted_axes().items()
            if task.orientation
        ]
        place = vector_equation(model, scope.chord(model.origin, task.point), target)
        model = replace(model, constraints=[*model.constraints, place, *self._axes])
        inputs = list(dict.fromkeys([*fixed, "t"]))
        self._system = system = ClosureSystem(
            model, constraints_of(model), inputs, task.problem.solver.system.values
        )
        self._block = position_block(system, system.unknowns)
        shown = {*model.named, *task.placing, *task.redundant} - {*task.ignored}
        self._names = [name for name in model.variables if name in shown]
        self._values = Program([system.quantities.name(name) for name in self._names])
        self._scales = np.array([system.scale(name) for name in self._names])

    def poses(self) -> list[TargetPose]:
        task, system = self._task, self._system
        state, count = self._closed()
        if not count:
            return []
        forward = task.rams_forward(system, state, count)
        if not forward.all():
            if forward.any():
                note(Message("solutions with a ram of negative length are left out"))
                state, count = state.rows(forward), int(forward.sum())
            else:
                note(Message("every solution has a ram of negative length"))
        table = self._values.table(state, count).T
        start = np.array([task.start.get(name, 0.0) for name in self._names])
        distance = np.round((((table - start) / self._scales) ** 2).sum(axis=1), 6)
        free = self._free(state, count, table)
        left, found = np.lexsort((-table[:, 0], distance)), []
        gaps = np.abs(self._block.linearised(state, count)[0]).max(axis=1, initial=0.0)
        while len(left):
            row = left[0]
            apart = np.abs(self._wrapped(table[left] - table[row])) / self._scales
            same = (apart[:, ~free[row]] <= REGULAR).all(axis=1)
            if not free[row].any():
                row = left[same][gaps[left[same]].argmin()]
            left = left[~same]
            values = np.where(np.abs(table[row]) < CLOSED * self._scales, 0.0, table[row])
            pose = dict(zip(self._names, values.tolist(), strict=True))
            names = [name for name, moves in zip(self._names, free[row], strict=True) if moves]
            found.append(TargetPose(pose, self._on_assembly(state.row(row)), names))
        return sorted(found, key=lambda pose: not pose.on_assembly)

    def _closed(self) -> tuple[State, int]:
        """Poses that meet every equation, many of them alike, with angles nearest the start."""
        system, block, start = self._system, self._block, self._task.start
        count = _STARTS if len(system.unknowns) <= 12 else _STARTS // 10
        spread = np.minimum(np.arange(count) / 20, 1.0)
        state = scattered(system, start, system.unknowns, spread)
        if self._task.model.loops:
            self._add_assemblies(state, count)
        gaps = block.levenberg_marquardt(state, count, 150)
        closed = gaps < CLOSED
        if not closed.any() and len(self._axes) > 1:
            closed = self._nearly_oriented(state, count, gaps)
        state, count = state.rows(closed), int(closed.sum())
        outputs = Program([row.node * row.weight for row in block.rows])
        for name in system.unknowns if count else ():
            if name in system.model.variables and system.model.variables[name].turns:
                turns = np.ceil((state[name] - start.get(name, 0.0)) / math.tau - 0.5 - RANK)
                moved = state | {name: state[name] - math.tau * turns}
                change = np.abs(outputs.table(moved, count) - outputs.table(state, count))
                state[name] = np.where((change < NEGLIGIBLE).all(axis=0), moved[name], state[name])
        return state, count

    def _add_assemblies(self, state: State, count: int) -> None:
        """Replace the last starts by the poses found loop by loop, which misses fewer."""
        system, start = self._system, self._task.start
        guess: dict[t.Tree, float] = {
            t.Name(n): value for n, value in start.items() if n in system.model.moving
        }
        try:
            found = AssemblySearch(system, guess, effort=4).assemble(
                {name: start.get(name, 0.0) for name in system.inputs}
            )
        except OpenLoopError as error:
            _log.debug("no pose is found loop by loop: %s", error)
            return
        for row, pose in zip(range(count - 1, 0, -1), (found.state, *found.others), strict=False):
            for name in system.unknowns:
                state[name][row] = pose.get(name, 0.0)

    def _nearly_oriented(self, state: State, count: int, gaps: Array) -> Array:
        """With under six axes, a rounded orientation is just out of reach: meet the place alone."""
        labels = {str(each.text) for each in self._axes}
        rows = [row for row in self._block.rows if row.equation.label not in labels]
        near = gaps < TYPED_DATA / 5
        if near.any():
            exact = EquationBlock(self._system, rows, self._system.unknowns)
            near &= exact.levenberg_marquardt(state, count) < CLOSED
            misses = np.abs(self._block.linearised(state, count)[0]).max(axis=1)
            near &= misses < TYPED_DATA / 5
            if near.any():
                gap = f"{misses[near].max():.0e}"
                note(Message("this orientation can only be met to about {gap} rad", gap=gap))
        return near

    def _wrapped(self, change: Array) -> Array:
        """Changes of the variables, less the whole turns of angles."""
        turns = np.array([self._system.model.variables[name].turns for name in self._names])
        return np.asarray(change - turns * math.tau * np.round(change / math.tau))

    def _free(self, state: State, count: int, table: Array) -> Array:
        """The variables that can change at each pose while the tool stays: (poses, variables).

        A pose is nudged along the Jacobian's null space and closed again. An isolated one, even a
        double root, comes back.
        """
        block = self._block
        _, values, vectors = np.linalg.svd(block.linearised(state, count)[1])
        null = np.ones((count, len(block.unknowns)), dtype=bool)
        null[:, : values.shape[1]] = values < HALF_DIGITS
        if not null.any():
            return np.zeros(table.shape, dtype=bool)
        weights = null * np.random.default_rng(6).uniform(0.5, 1, null.shape)
        step = _NUDGE * np.einsum("pk,pkn->pn", weights, vectors) * block.scales
        moved = state.copy()
        block.set_positions(moved, block.positions(state, count) + step)
        closed = block.levenberg_marquardt(moved, count) < CLOSED
        change = np.abs(self._values.table(moved, count).T - table) / self._scales
        far = closed & null.any(axis=1) & (change.max(axis=1) > _NUDGE / 20)
        return np.asarray(far[:, None] & (change > 10 * HALF_DIGITS))

    def _on_assembly(self, pose: State) -> bool:
        """Whether moving the file's inputs from their start to these values gives this pose."""
        solver, model = self._task.problem.solver, self._system.model
        if not solver.system.unknowns:
            return True
        quantities = self._system.quantities
        inputs = Program([quantities.name(name) for name in solver.inputs])(pose)
        given = dict(zip(solver.inputs, map(float, inputs), strict=True))
        reached = solver.positions.straight(solver.assembly.anchor | given)
        if reached is None:
            return False
        places = [
            Program([n for e in model.points.edges for n in of.of_vector(e.vector)]).table(at, None)
            for of, at in ((quantities, pose), (solver.quantities, reached | given))
        ]
        return bool(np.abs(places[0] - places[1]).max() < REGULAR * self._system.length)
