"""A table of formulas over a range of an input, of the time or of a parameter."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted, time_rate, undotted
from mechsolve.algebra.expr import Expr
from mechsolve.analysis.sweeps.line_fit import LineFit
from mechsolve.analysis.sweeps.row_source import RowSource
from mechsolve.analysis.sweeps.search_line import SearchLine
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.actions import FRICTION_NEEDED
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.numeric.solver.row_evaluator import DIRECT_ROWS, Rows
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range
from mechsolve.problem.values import (
    StuckError,
    held,
    settled,
    shown,
    table_columns,
    values_at,
    why_stuck,
)
from mechsolve.results.stream import (
    JAMMED,
    OK,
    SINGULAR,
    STATUS,
    STUCK,
    UNREACHABLE,
    Chunk,
    Column,
    Stream,
)

MOST_ROWS = 10**9
CHUNK = 32 * DIRECT_ROWS
_MOST_CELLS = 6_000_000  # in a batch of designs


class SweepAxis(NamedTuple):
    """A range, and the number of equally spaced values taken in it, both ends included."""

    range: Range
    steps: int

    def fill(self, first: int, repeats: int, values: Array) -> None:
        """Its values on the rows from `first` on, where it keeps each for `repeats` rows.

        The last is exactly the end of the range.
        """
        low, high = self.range.low, self.range.high
        step, last = (high - low) / max(self.steps - 1, 1), first + len(values) - 1
        index = np.arange(first // repeats, last // repeats + 1)
        if index[-1] >= self.steps:
            index %= self.steps
        found = np.multiply(index, step, out=values if repeats == 1 else None)
        found += low
        if self.steps > 1:
            found[self.steps - 1 - index[0] :: self.steps] = high
        if repeats > 1:
            ends = np.arange(1, len(index)) * repeats - first % repeats
            values[:] = found.repeat(np.diff(ends, prepend=0, append=len(values)))


@dataclass
class Tally:
    """How many of the rows read so far have each status, and the ranges that they reached."""

    counts: list[int] = field(default_factory=lambda: [0] * len(STATUS))  # of rows, by status
    reached: list[tuple[float, float]] = field(default_factory=list)  # of each axis


class Sweep:
    """A table of formulas over the grid of some axes, the last of which varies fastest.

    Its columns are the axes, then each formula's components. Long smooth runs are interpolated by
    Chebyshev polynomials; the other rows are solved one by one.
    """

    def __init__(
        self,
        problem: Problem,
        axes: Sequence[SweepAxis],
        trees: Sequence[Tree],
        at: NamedValues,
        basis: str | None = None,
        formulas: Mapping[str, Expr] | None = None,
    ) -> None:
        """`formulas` are those of `at`, which follow the parameters that vary."""
        self.at, self.formulas = at, formulas or {}
        self.problem, self.axes = problem, axes
        self.names = names = [axis.range.name for axis in axes]
        self.rows = math.prod(axis.steps for axis in axes)
        if self.rows > MOST_ROWS:
            raise InputError(
                Message(
                    "a sweep may have at most {most} rows, not {rows}",
                    most=MOST_ROWS,
                    rows=self.rows,
                )
            )
        for index, name in enumerate(names):
            if name in at or name in names[:index]:
                raise InputError(
                    Message("`{name}` is varied, so it can't be given a second time", name=name)
                )
        scope = problem.scope
        self.columns = [Column(name, t.Name(name), scope.dimension(t.Name(name))) for name in names]
        self.columns += table_columns(problem, trees, basis)
        middle = {axis.range.name: 0.62 * axis.range.low + 0.38 * axis.range.high for axis in axes}
        self.evaluator, self.state = settled(problem, trees, at | middle, basis)
        drivers = problem.solver.assembly.drivers
        self._along = next((axis for axis in reversed(axes) if axis.range.name in drivers), None)
        by_steps = [axis.range.name for axis in sorted(axes, key=lambda a: (a.steps, a.range.name))]
        self.source = RowSource(problem, self.state, by_steps, list(at), self.formulas)
        self.middle = middle
        self.tally = Tally()
        if self.evaluator.equilibrium:
            # Loads that nothing holds are refused before a first row is written.
            self.compute({name: np.array([value]) for name, value in middle.items()})

    def compute(self, varied: NamedValues) -> Rows:
        """The formulas at any values of what varies, given as arrays."""
        count = max(np.size(value) for value in varied.values())
        with held(self.problem):
            return self.evaluator.finish(self.source.poses(varied, count), count)

    def size(self) -> float:
        """The size of the first formula's terms, which sets the scale of its rounding error."""
        poses = self.source.poses(self.middle, 1)
        self.evaluator.finish(poses, 1, tolerant=True)
        size = float(self.evaluator.sizes(poses.state, 1)[0, 0])
        return size if size < 1e30 else 0.0

    def line(self, name: str, fixed: NamedValues | None = None) -> SearchLine:
        """The formulas along one axis, for a search. The other axes are `fixed`."""
        poses = partial(self.source.along, fixed or {}, name)
        return SearchLine(self.problem.solver, self.evaluator.nodes, name, poses)

    def fill(self, first: int, values: Array, status: Array) -> None:
        """Compute the rows from `first` on into these arrays, as many as they hold."""
        count, width, repeats = len(status), len(self.axes), self.rows
        varied, found = values[:width], values[width:]
        for line, axis in zip(varied, self.axes, strict=True):
            axis.fill(first, repeats := repeats // axis.steps, line)
        status[:] = OK
        with held(self.problem):
            left = self._fitted(first, varied, found) if self._fit else None
            if left is None or len(left) == count:
                for low in range(0, count, self._batch):
                    rows = slice(low, low + self._batch)
                    status[rows] = self._fill_batch(varied[:, rows], found[:, rows])
            else:
                for low in range(0, len(left), self._batch):
                    some = left[low : low + self._batch]
                    part = np.empty((len(found), len(some)))
                    status[some] = self._fill_batch(varied[:, some], part)
                    found[:, some] = part
        self._count(varied, status)

    @cached_property
    def _fit(self) -> LineFit | None:
        """None unless the last axis is long enough for a fit to cost less than its rows."""
        fit = LineFit(self.evaluator, self.source, self.names[-1])
        return fit if fit.pays(self.axes[-1].steps, self.middle) else None

    def _fitted(self, first: int, varied: Array, values: Array) -> Array:
        """Write the rows that a fit can give, and return the others."""
        assert self._fit
        count, steps = varied.shape[1], self.axes[-1].steps
        left = []
        for low, high in pairwise([0, *range(-first % steps or steps, count, steps), count]):
            outer = dict(zip(self.names, varied[:, low].tolist(), strict=True))
            rest = self._fit(outer, varied[-1, low:high], values[:, low:high])
            left.append(low + np.flatnonzero(rest))
        return np.concatenate(left)

    @property
    def _batch(self) -> int:
        """How many poses are solved together: the more designs at once, the less each costs."""
        if self.rows <= DIRECT_ROWS:
            return DIRECT_ROWS
        if self.source.shaping and len(self.problem.solver.system.unknowns) <= 12:
            most = min(6 * self.evaluator.batch, _MOST_CELLS // len(self.columns))
            return max(16 * DIRECT_ROWS, most)
        return self.evaluator.batch

    def _fill_batch(self, varied: Array, values: Array) -> Array:
        state, origins, exists = self.source.moves(dict(zip(self.names, varied, strict=True)))
        return self.evaluator.fill(state, values, origins, exists)

    def _count(self, varied: Array, status: Array) -> None:
        tally = self.tally
        counts = np.bincount(status[: None if status.any() else 0], minlength=len(STATUS))
        counts[OK] = len(status) - counts[1:].sum()
        tally.counts = [
            before + int(more) for before, more in zip(tally.counts, counts, strict=True)
        ]
        reached = varied[:, status != UNREACHABLE] if counts[UNREACHABLE] else varied
        if reached.size:
            known = tally.reached or [(math.inf, -math.inf)] * len(varied)
            pairs = zip(known, reached, strict=True)
            tally.reached = [(min(a, line.min()), max(b, line.max())) for (a, b), line in pairs]

    def whole(self) -> Chunk:
        """The whole table at once."""
        chunk = Chunk(np.empty((len(self.columns), self.rows)), np.empty(self.rows, dtype=np.uint8))
        self.fill(0, chunk.values, chunk.status)
        return chunk

    def _chunks(self) -> Iterator[Chunk]:
        size = max(DIRECT_ROWS, CHUNK // max(1, len(self.columns) // 12))
        # Slow rows come in small chunks, so that a progress bar has something to show.
        if not self._fit:
            size = max(self._batch, DIRECT_ROWS * (1 if self._along else 4))
        for first in range(0, self.rows, size):
            count = min(size, self.rows - first)
            chunk = Chunk(np.empty((len(self.columns), count)), np.empty(count, dtype=np.uint8))
            self.fill(first, chunk.values, chunk.status)
            yield chunk

    def stream(self) -> Stream:
        """The table as chunks computed on demand, with the values that stay fixed."""
        problem = self.problem
        parameters = problem.model.parameters
        fixed = {
            n: v
            for n, v in parameters.values.items()
            if not parameters.sources([n]) & set(self.names)
        }
        ends = {axis.range.name: np.array(axis.range[1:]) for axis in self.axes}
        asked = self.source.origin(ends)[0]
        for name in sorted(self.evaluator.needs):
            if (
                undotted(name)[0] in problem.solver.inputs
                and name not in self.names
                and not np.ptp(asked[name])
            ):
                fixed[name] = float(np.ravel(asked[name])[0])
        listed = [
            (Column(n, t.Name(n), problem.scope.dimension(t.Name(n))), v) for n, v in fixed.items()
        ]
        shape = tuple(axis.steps for axis in self.axes)
        return Stream(problem.model.name, self.columns, shape, self._chunks(), listed)

    def remarks(self) -> Iterator[Words]:
        """What to say of the singular and unreachable rows, once they have all been read."""
        counts = self.tally.counts
        if counts[SINGULAR]:
            yield Message(
                "{singular} of {rows} rows are singular: what does not exist there is left empty",
                singular=counts[SINGULAR],
                rows=self.rows,
            )
        if counts[JAMMED]:
            yield Message(
                "the mechanism jams on {jammed} of {rows} rows: no effort moves it that way",
                jammed=counts[JAMMED],
                rows=self.rows,
            )
        if counts[STUCK]:
            yield Message(
                "{stuck} of {rows} rows have empty cells: {cause}",
                stuck=counts[STUCK],
                rows=self.rows,
                cause=why_stuck(self.problem.model),
            )
        if counts[UNREACHABLE]:
            lost = Message(
                "{unreachable} of {rows} rows are out of reach",
                unreachable=counts[UNREACHABLE],
                rows=self.rows,
            )
            yield joined("; ", [lost, *self._limits()])

    def _limits(self) -> Iterator[Words]:
        """How far a lone input can go; otherwise, how far the rows went."""
        name = self.names[0]
        follows = len(self.axes) == 1 and self._along and self.problem.solver.system.unknowns
        if follows and self.source.is_one_path(self.middle, name):
            solver, asked = self.problem.solver, self.axes[0].range
            path = solver.positions.path(name, solver.assembly.anchor)
            path.extend(asked.low)
            path.extend(asked.high)
            # The limit on the other side is worth a look too.
            stops = solver.whole_motion(name).stops | path.ends
            ends = {side: shown(end, self.columns[0].dimension) for side, end in stops.items()}
            if len(ends) == 2:
                yield Message(
                    "{name} can go from {low} to {high}", name=name, low=ends[-1], high=ends[1]
                )
            else:
                yield from (
                    Message("{name} stops at {end}", name=name, end=e) for e in ends.values()
                )
            return
        for column, span in zip(self.columns, self.tally.reached, strict=False):
            low, high = (shown(float(end), column.dimension) for end in span)
            yield Message(
                "the rows reach {name} from {low} to {high}", name=column.name, low=low, high=high
            )

    @property
    def failed(self) -> bool:
        """Whether no row read so far is `ok`."""
        return not self.tally.counts[OK]


def usual_columns(problem: Problem, varied: Sequence[str], at: NamedValues) -> list[Tree]:
    """The default columns: named variables, last moving point, rates, and actuators' efforts.

    Rates are given where a speed is known. A note tells of each column that has to be left out.
    """
    model, solver = problem.model, problem.solver
    state = solver.start | at | dict.fromkeys(varied, 1.0)
    moving = "t" in solver.inputs or any(state.get(dotted(name)) for name in solver.inputs)
    trees: list[Tree] = [t.Name(name) for name in model.named]
    for point in problem.last_moving_point:
        trees.append(model.scope.chord(model.origin, point))
    if moving:
        trees += [t.Name(dotted(name)) for name in model.named]
        for point in problem.last_moving_point:
            trees.append(t.velocity(point, model.owner.get(point), model.ground))
    if model.actuators and (model.loads or model.masses):
        trees += _motor_columns(problem, moving)
    elif model.has_dry_friction and (model.loads or model.masses) and not moving:
        trees.append(t.Name(FRICTION_NEEDED))
    trees = [tree for tree in trees if not (isinstance(tree, t.Name) and tree.name in varied)]
    parts = [(tree, node) for tree in trees for node in solver.nodes([tree])]
    missing = set(model.parameters.empty)
    if any(missing.intersection(solver.system.graph.names([node])) for _, node in parts):
        return trees
    if solver.assembly.unsettled:
        # Asking for one that no input settles gives the message that says which to add.
        return trees
    undetermined = solver.evaluator([node for _, node in parts]).undetermined(solver.start)
    left_out = dict.fromkeys(parts[index][0] for index in undetermined)
    if left_out:
        names = ", ".join(map(plain, left_out))
        note(Message("left out of the columns, as indeterminate: {names}", names=names))
    return [tree for tree in trees if tree not in left_out]


def _motor_columns(problem: Problem, moving: bool) -> list[Tree]:
    """Each actuator's effort and its power; or none, and a note, if they have no value at the
    start.
    """
    model = problem.model
    found: list[Tree] = []
    for name, actuator in model.actuators.items():
        speed = problem.simplifier.write(time_rate(actuator.freedom.amount, model.moving))
        if moving:
            found += [t.Name(name), t.Product((t.Name(name), speed))]
        elif f"{name}_min" in problem.solver.quantities.actions.named:
            found += [t.Name(f"{name}_min"), t.Name(f"{name}_max")]
        else:
            found.append(t.Name(name))
    try:
        with suppress(StuckError):
            values_at(problem, found, {}, quiet=True)
    except (NoAnswerError, MissingValueError) as error:
        note(
            Message(
                "the actuators' columns ({names}) are left out: {cause}",
                names=", ".join(model.actuators),
                cause=error.message,
            )
        )
        return []
    return found
