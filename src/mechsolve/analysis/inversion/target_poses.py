"""The poses that bring the tool to a given target, by a numerical search from many starts."""

from __future__ import annotations

import logging
import math
from dataclasses import replace
from functools import cached_property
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
_ROUNDS = 4  # of the search for neighbours
_MOST_TURNS = 12  # in the period of geared angles
_NUDGE = 0.05  # of scaled variables: far beside the error of a double root


class TargetPose(NamedTuple):
    """A solution. It stands for a whole family if some variables are `free` to change there."""

    values: dict[str, float]
    on_assembly: bool
    free: list[str]


def target_poses(task: ToolTask, target: Array) -> list[TargetPose]:
    """The solutions: those on the file's assembly first, each kind from the nearest to `start`."""
    found, search = _searched(task, target)
    if found:
        return found
    place = ", ".join(f"{value:.6g}" for value in target)
    if task.orientation:
        cause = Message("the target ({place}) m is out of reach in that orientation", place=place)
        raise NoAnswerError(cause)
    nearest = search.nearest()
    if nearest is None:
        raise NoAnswerError(Message("the target ({place}) m is out of reach", place=place))
    miss = float(np.linalg.norm(nearest - target))
    # A target on a curve or on a surface can't be typed exactly.
    thin = len(task.placing) < (np.ptp(task.reached, axis=1) > RANK * task.system.length).sum()
    gap, closest = f"{miss:.2g}", ", ".join(f"{value:.6g}" for value in nearest)
    rounded = miss < (REGULAR if thin else HALF_DIGITS) * task.system.length
    if rounded and (found := _searched(task, nearest)[0]):
        note(
            Message(
                "the target is missed by {miss} m: the point goes to ({nearest}) m",
                miss=gap,
                nearest=closest,
            )
        )
        return found
    raise NoAnswerError(
        Message(
            "the target ({place}) m is out of reach: the nearest place found is ({nearest}) m, "
            "{miss} m away",
            place=place,
            miss=gap,
            nearest=closest,
        )
    )


def _searched(task: ToolTask, target: Array) -> tuple[list[TargetPose], _TargetSearch]:
    # Redundant inputs stay at their start if they can, which leaves isolated solutions.
    for kept in [task.redundant, []] if task.redundant else [[]]:
        search = _TargetSearch(task, target, [*task.held, *task.ignored, *kept])
        if found := search.poses():
            return found if kept == task.redundant else found[:1], search
        _log.debug("the target is not reached with %s at their start", kept)
    return [], search


def _gaps(block: EquationBlock, state: State, count: int) -> Array:
    return np.asarray(np.abs(block.linearised(state, count)[0]).max(axis=1, initial=0.0))


class _TargetSearch:
    """The closure with the tool held at the target, and the inputs `fixed` at their start."""

    def __init__(self, task: ToolTask, target: Array, fixed: list[str]) -> None:
        model, scope = task.model, task.model.scope
        self._task, self._target = task, target
        self._axes = [
            vector_equation(model, scope.unit_vector(task.orientation.basis, index), axis)
            for index, axis in task.wanted_axes().items()
            if task.orientation
        ]
        place = vector_equation(model, scope.chord(model.origin, task.point), target)
        self._place = str(place.text)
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
        self._start = np.array([task.start.get(name, 0.0) for name in self._names])
        self._periods = self._found_periods()
        self._count = _STARTS if len(system.unknowns) <= 12 else _STARTS // 10
        self._tried = self._starts()
        self._loose = False  # whether the orientation is only met to its rounding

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
        free = self._free(self._block, state, count)
        exact = _gaps(self._block, state, count) < CLOSED
        table, left = self._values.table(state, count).T, exact | free.any(axis=1) | self._loose
        found: list[tuple[State, Array]] = []
        while left.any():
            # The widest family first: it takes in the poses where it crosses another.
            row = np.flatnonzero(left)[free[left].sum(axis=1).argmax()]
            same = left & (self._apart(table, table[row])[:, ~free[row]] <= REGULAR).all(axis=1)
            left &= ~same
            found += [(pose, free[row]) for pose in self._members(state.rows(same), free[row])]
        poses = [self._described(*each) for each in found]
        return sorted(poses, key=self._rank)

    def nearest(self) -> Array | None:
        """The place nearest to the target among the poses where `poses` ended, once closed."""
        state, system = self._tried.copy(), self._system
        rows = [row for row in self._block.rows if row.equation.label != self._place]
        closed = np.ones(self._count, dtype=bool)
        if rows:
            block = EquationBlock(system, rows, system.unknowns)
            closed = block.levenberg_marquardt(state, self._count) < CLOSED
        if not closed.any():
            return None
        places = Program(self._task.outputs(system)).table(state, self._count).T[closed]
        best = places[np.linalg.norm(places - self._target, axis=1).argmin()]
        return np.where(np.abs(best) < RANK * system.length, 0.0, best)

    def _described(self, pose: State, free: Array) -> TargetPose:
        values = self._values.table(pose, 1)[:, 0]
        values = np.where(np.abs(values) < CLOSED * self._scales, 0.0, values)
        names = [name for name, moves in zip(self._names, free, strict=True) if moves]
        named = dict(zip(self._names, values.tolist(), strict=True))
        return TargetPose(named, self._on_assembly(pose.row(0), values), names)

    def _rank(self, pose: TargetPose) -> tuple[bool, float, list[float]]:
        values = np.array(list(pose.values.values()))
        distance = (((values - self._start) / self._scales) ** 2).sum()
        return not pose.on_assembly, round(float(distance), 6), np.round(-values, 4).tolist()

    def _members(self, state: State, free: Array) -> list[State]:
        """The poses that stand for a solution: its best, or those of a family at the start.

        A family is cut where its first free variables have their start's values.
        """
        system, block, count = self._system, self._block, len(state[self._block.unknowns[0]])
        for index, name in enumerate(self._names):
            if not free[index] or name not in block.unknowns:
                continue
            cut = EquationBlock(system, block.rows, [n for n in block.unknowns if n != name])
            moved = state | {name: np.full(count, self._start[index])}
            closed = cut.levenberg_marquardt(moved, count) < HALF_DIGITS
            if closed.any():
                block, state, count = cut, moved.rows(closed), int(closed.sum())
                self._near_start(state)
                free = np.asarray(self._free(block, state, count).any(axis=0))
        table = self._values.table(state, count).T
        distance = (((table - self._start) / self._scales) ** 2).sum(axis=1)
        left, found = np.argsort(distance if free.any() else _gaps(block, state, count)), []
        while len(left):
            found.append(state.rows(left[:1]))
            left = left[(self._apart(table[left], table[left[0]])[:, ~free] > REGULAR).any(axis=1)]
        return found

    def _found_periods(self) -> dict[str, float]:
        """The least change of each unknown angle that keeps every equation; NaN for a screw's.

        It is a whole number of turns of that angle, or of one that is geared to it.
        """
        system, found = self._system, {}
        angles = [name for name, variable in system.model.variables.items() if variable.turns]
        pose = scattered(system, self._task.start, system.unknowns, np.ones(1))
        residuals = Program([row.node * row.weight for row in self._block.rows])
        for name in (name for name in system.unknowns if name in angles):
            geared = [n for n in angles if n == name or n in system.defined]
            slopes = Program(
                [system.graph.partial(system.quantities.name(n), name) for n in geared]
            )
            ratios = np.abs(slopes.table(pose, 1))
            tried = np.unique(math.tau * np.arange(_MOST_TURNS + 1) / ratios[ratios > 0][:, None])
            moved = pose.rows(np.zeros(len(tried), int)) | {name: pose[name] + tried}
            table = residuals.table(moved, len(tried))
            kept = tried[(np.abs(table - table[:, :1]) < NEGLIGIBLE).all(axis=0)]
            # An angle that no equation holds keeps them all.
            found[name] = math.tau if len(kept) == len(tried) else [*kept, math.nan][1]
        return found

    def _starts(self) -> State:
        system, start, count = self._system, self._task.start, self._count
        state = scattered(system, start, system.unknowns, np.minimum(np.arange(count) / 20, 1.0))
        for name, period in self._periods.items():
            turns, centre = 4 if math.isnan(period) else period / math.tau, start.get(name, 0.0)
            state[name] = centre + (state[name] - centre) * turns
        if self._task.model.loops:
            self._add_assemblies(state, count)
        return state

    def _closed(self) -> tuple[State, int]:
        """Poses that meet every equation, many of them alike, with angles nearest the start."""
        state = self._tried
        gaps = self._block.levenberg_marquardt(state, self._count, 150)
        # Within rounding of a family the search stalls, a little short of closing.
        closed = gaps < HALF_DIGITS
        self._loose = bool(self._axes) and not (gaps < CLOSED).any()
        if self._loose:
            closed = self._nearly_oriented(state, self._count, gaps)
        state, count = state.rows(closed), int(closed.sum())
        if count and self._count < _STARTS:
            state, count = self._with_neighbours(state, count)
        self._near_start(state)
        return state, count

    def _with_neighbours(self, state: State, count: int) -> tuple[State, int]:
        """Add the poses found by turning one shown angle at a time, as when one leg flips.

        A large mechanism has few starts, and its legs' branches multiply.
        """
        block, random = self._block, np.random.default_rng(8)
        names, known = [name for name in self._periods if name in self._names], 0
        for _ in range(_ROUNDS if names else 0):
            apart = self._values.table(state, count).T
            alike = (self._apart(apart[:, None], apart) < REGULAR).all(axis=2)
            distinct = np.unique(alike.argmax(axis=1))
            if len(distinct) == known:
                break
            known, rows = len(distinct), np.resize(distinct, self._count)
            moved, chosen = state.rows(rows), random.choice(names, len(rows))
            for name in names:
                turn = random.uniform(0.5, math.tau - 0.5, len(rows))
                moved[name] = moved[name] + turn * (chosen == name)
            closed = block.levenberg_marquardt(moved, len(rows), 40) < CLOSED
            both = np.vstack(
                [block.positions(state, count), block.positions(moved, len(rows))[closed]]
            )
            state, count = state.rows(np.zeros(len(both), dtype=int)), len(both)
            block.set_positions(state, both)
        return state, count

    def _near_start(self, state: State) -> None:
        for name, period in self._periods.items():
            if not math.isnan(period):
                away = (state[name] - self._task.start.get(name, 0.0)) / period
                state[name] = state[name] - period * np.ceil(away - 0.5 - RANK)

    def _add_assemblies(self, state: State, count: int) -> None:
        """Replace the last starts by the poses found loop by loop, which misses fewer."""
        system, start = self._system, self._task.start
        guess: dict[t.Tree, float] = {
            t.Name(n): value for n, value in start.items() if n in system.model.moving
        }
        try:
            found = AssemblySearch(system, guess, effort=2).assemble(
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
            misses = _gaps(self._block, state, count)
            near &= misses < TYPED_DATA / 5
            if near.any():
                gap = f"{misses[near].max():.0e}"
                note(Message("this orientation can only be met to about {gap} rad", gap=gap))
        return near

    def _apart(self, table: Array, values: Array) -> Array:
        """How far each scaled variable is from these values, less the whole turns of angles."""
        turns = np.array([self._system.model.variables[name].turns for name in self._names])
        change = table - values
        return np.asarray(
            np.abs(change - turns * math.tau * np.round(change / math.tau)) / self._scales
        )

    def _free(self, block: EquationBlock, state: State, count: int) -> Array:
        """The variables that can change at each pose while the tool stays: (poses, variables).

        A pose is nudged along the Jacobian's null space and closed again. An isolated one, even a
        double root, comes back.
        """
        none = np.zeros((count, len(self._names)), dtype=bool)
        if not block.unknowns:
            return none
        _, values, vectors = np.linalg.svd(block.linearised(state, count)[1])
        null = np.ones((count, len(block.unknowns)), dtype=bool)
        null[:, : values.shape[1]] = values < HALF_DIGITS
        if not null.any():
            return none
        weights = null * np.random.default_rng(6).uniform(0.5, 1, null.shape)
        step = _NUDGE * np.einsum("pk,pkn->pn", weights, vectors) * block.scales
        moved = state.copy()
        block.set_positions(moved, block.positions(state, count) + step)
        closed = block.levenberg_marquardt(moved, count) < HALF_DIGITS
        change = self._values.table(moved, count) - self._values.table(state, count)
        change = np.abs(change.T) / self._scales
        far = closed & null.any(axis=1) & (change.max(axis=1) > _NUDGE / 20)
        return np.asarray(far[:, None] & (change > 10 * HALF_DIGITS))

    def _on_assembly(self, pose: State, values: Array) -> bool:
        """Whether moving the file's inputs from their start gives this pose's tool and values."""
        task, system, solver = self._task, self._system, self._task.problem.solver
        if not solver.system.unknowns:
            return True
        inputs = Program([system.quantities.name(name) for name in solver.inputs])(pose)
        given = dict(zip(solver.inputs, map(float, inputs), strict=True))
        reached = solver.positions.straight(solver.assembly.anchor | given)
        if reached is None:
            return False
        there = self._of_file.table(reached | given, 1)[:, 0]
        gap = there[len(values) :] - Program(task.outputs(system)).table(pose, 1)[:, 0]
        gap[:3] /= system.length
        return bool(max(*np.abs(gap), *self._apart(there[: len(values)], values)) < 10 * REGULAR)

    @cached_property
    def _of_file(self) -> Program:
        """The shown variables, then the tool's place and axes, as the file's solver gives them."""
        system = self._task.problem.solver.system
        return Program([*map(system.quantities.name, self._names), *self._task.outputs(system)])
