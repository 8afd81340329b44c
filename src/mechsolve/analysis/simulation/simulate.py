"""The `simulate` command: a table in time of the motion that the efforts cause."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.analysis.simulation.contact_watch import ContactWatch
from mechsolve.analysis.sweeps.sweep import MOST_ROWS
from mechsolve.dimensions import ENERGY, PURE, TIME
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError, NoAnswerError, place_of
from mechsolve.messages.notes import listening, note
from mechsolve.model.mechanics.constraints import rate_order
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.graph_evaluator import GraphEvaluator
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.numeric.kinematics.start_pose import start_values
from mechsolve.numeric.simulation.free_motion import FreeMotion
from mechsolve.numeric.simulation.motion_rows import MotionRows, StopCondition
from mechsolve.numeric.simulation.time_stepping import Failure, IntegrationError, Stretch
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.problem.given_states import counts, number
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import indeterminate, out_of_reach, shown, table_columns
from mechsolve.results.stream import OK, SINGULAR, Chunk, Column, Stream
from mechsolve.tolerances import ENERGY_BALANCE, INTEGRATION, LAST_BITS, ROUNDING

_COARSEST = 0.01  # tolerance
_CHUNK_ROWS = 2048
_CHUNK_STEPS = 200  # so that slow rows still reach the progress bar


class Run(NamedTuple):
    """How long a simulation lasts, in s; its rows, both ends included; and what may end it early.

    `tolerance` bounds the error of one step, relative to the mechanism's size and usual speed.
    """

    until: float
    steps: int
    stop: Relation | None = None
    tolerance: float = INTEGRATION


def read_run(
    problem: Problem, until: object, steps: int, stop: str | None = None, tolerance: object = None
) -> Run:
    """A run from its options as they are typed, or from numbers in SI."""
    bound = INTEGRATION if tolerance is None else number(problem, tolerance, PURE)
    if not ROUNDING <= bound <= _COARSEST:
        cause = Message("a tolerance is from {low:g} to {high:g}", low=ROUNDING, high=_COARSEST)
        raise InputError(cause, place_of(tolerance) if isinstance(tolerance, str) else "")
    if not 2 <= steps <= MOST_ROWS:
        raise InputError(Message("a simulation has from 2 to {most} rows", most=MOST_ROWS))
    equation = problem.scope.equation(stop) if stop else None
    return Run(number(problem, until, TIME), steps, equation, bound)


class _EnergyBalance:
    """The work–energy theorem along a run: Ec + Ep of the weights changes by the others' work."""

    def __init__(self, motion: FreeMotion) -> None:
        self._motion, self._first = motion, np.nan
        self.gap = self.scale = self._terms = 0.0

    def add(self, stretch: Stretch) -> None:
        motion, work = self._motion, float(stretch.last[-1])
        energies, load = motion.equations.energies, motion.dynamics.load
        if np.isnan(self._first):
            self._first = sum(energies(load(stretch.regime.modes, motion.time, motion.start)))
        kinetic, potential = energies(load(stretch.regime.modes, stretch.end, stretch.last[:-1]))
        self.gap = max(self.gap, abs(kinetic + potential - self._first - work))
        self.scale = max(self.scale, kinetic, abs(work))
        self._terms = max(self._terms, abs(potential))

    def is_off(self, tolerance: float) -> bool:
        """A mechanism that hardly moves is only held to the error allowed on its pose."""
        floor = min(tolerance, INTEGRATION) * self._terms + ROUNDING**2
        return self.gap > ENERGY_BALANCE * self.scale + floor


class Simulation:
    """The rows of a free motion, computed as they are read. They can be read once.

    Afterwards `stopped` is the time at which the run's `stop` was met, `failure` says why the run
    could not reach its end, and `energy_error` is the worst gap in its balance of energy, relative
    to the largest kinetic energy or work.
    """

    def __init__(
        self,
        problem: Problem,
        run: Run,
        trees: Sequence[Tree],
        at: NamedValues,
        basis: str | None = None,
    ) -> None:
        """With no `trees`, the columns are the usual ones."""
        self.problem, self.run, self._asked = problem, run, (trees, at, basis)
        stop = t.Sum((run.stop.left, t.Negative(run.stop.right))) if run.stop else None
        if stop and problem.scope.is_vector(stop):
            raise InputError(Message("a simulation stops on an equation between scalars"), "--stop")
        self.motion = motion = _released(problem, at, [stop] if stop else [])
        if not motion.time < run.until < np.inf:
            start = shown(motion.time, TIME)
            raise InputError(
                Message("it has to be after the start, at {start}", start=start), "--until"
            )
        self.trees = trees = trees or self._usual_columns()
        self.columns = [Column("t", t.Name("t"), TIME), *table_columns(problem, trees, basis)]
        self._rows = MotionRows(motion, self._nodes(trees, basis))
        self._refuse_loose(self._rows, [column.tree for column in self.columns[1:]])
        self._stop = StopCondition(motion, *self._nodes([stop])) if stop else None
        if self._stop and stop:
            self._refuse_loose(self._stop.rows, [stop])
        self._balance, self._contacts = _EnergyBalance(motion), ContactWatch(motion)
        _refuse_open_normals(motion)
        self.stopped: float | None = None
        self.failure: Words | None = None
        self.written = self.singular = 0

    def _nodes(self, trees: Sequence[Tree], basis: str | None = None) -> list[Node]:
        system = self.motion.system
        graph = system.graph
        nodes = [node for tree in trees for node in system.quantities.nodes(tree, basis)]
        if missing := sorted(set(graph.names(nodes)) & set(self.problem.model.parameters.empty)):
            raise MissingValueError(missing)
        numbers = counts(self.problem, graph.names(nodes))
        return graph.substituted(
            nodes, {graph.leaf(n): graph.number(v) for n, v in numbers.items()}
        )

    def _refuse_loose(self, rows: MotionRows, trees: Sequence[Tree]) -> None:
        self.motion.refuse_omissions(rows.at)
        if loose := rows.undetermined():
            raise indeterminate(self.problem, [trees[index] for index in loose])

    def _usual_columns(self) -> list[Tree]:
        """The named variables and the last moving point, their rates, and the actuators."""
        model, points = self.problem.model, self.problem.last_moving_point
        trees: list[Tree] = [t.Name(name) for name in model.named]
        trees += [model.scope.chord(model.origin, point) for point in points]
        trees += [t.Name(dotted(name)) for name in model.named]
        trees += [t.velocity(point, model.owner.get(point), model.ground) for point in points]
        efforts: list[Tree] = [t.Name(name) for name in model.actuators]
        loose = MotionRows(self.motion, self._nodes(efforts)).undetermined()
        if left_out := ", ".join(plain(efforts[index]) for index in loose):
            note(Message("left out of the columns, as indeterminate: {names}", names=left_out))
        return trees + [tree for index, tree in enumerate(efforts) if index not in loose]

    def _states(self) -> Iterator[Array]:
        """The states of the rows, a few at a time."""
        motion, rows, (until, steps, _, tolerance) = self.motion, self._rows, self.run
        spacing = (until - motion.time) / max(steps - 1, 1)
        waiting: list[Array] = []
        done = 0
        try:
            for count, stretch in enumerate(motion.stretches(until, tolerance), start=1):
                self._balance.add(stretch)
                self.stopped = self._stop.within(stretch) if self._stop else None
                end = stretch.end if self.stopped is None else self.stopped
                self._contacts.add(stretch, end)
                # A row at the very time of an event shows what follows it.
                before = (end - motion.time - 4 * LAST_BITS * abs(end)) / spacing
                due = steps if stretch.start == until else min(int(np.ceil(before)), steps - 1)
                for first in range(done, due, _CHUNK_ROWS):
                    index = np.arange(first, min(first + _CHUNK_ROWS, due))
                    times = np.where(index == steps - 1, until, motion.time + index * spacing)
                    waiting.append(rows.states(stretch, times))
                    if sum(map(len, waiting)) >= _CHUNK_ROWS:
                        yield np.concatenate(waiting)
                        waiting = []
                done = max(done, due)
                if self.stopped is not None:
                    waiting += [rows.states(stretch, np.array([end]))] * (done < steps)
                    break
                if waiting and not count % _CHUNK_STEPS:
                    yield np.concatenate(waiting)
                    waiting = []
        except IntegrationError as error:
            self.failure = self._reason(error)
        if waiting:
            yield np.concatenate(waiting)

    def _chunks(
        self, more: Callable[[GraphEvaluator], list[Node]] | None = None
    ) -> Iterator[Chunk]:
        motion, parts = self.motion, [self._rows]
        parts += [MotionRows(motion, more(motion.system.quantities))] if more else []
        for table in self._states():
            times = table[:, motion.equations.layout.time]
            values = np.vstack((times, *(rows.values(table) for rows in parts)))
            lost = np.isnan(values).any(axis=0)
            self.written, self.singular = self.written + len(lost), self.singular + int(lost.sum())
            yield Chunk(values, np.where(lost, np.uint8(SINGULAR), np.uint8(OK)))
        if self.failure and not self.written:
            raise NoAnswerError(self.failure)

    def whole(
        self, more: Callable[[GraphEvaluator], list[Node]] | None = None, spread: bool = True
    ) -> Chunk:
        """Every row at once, with the values of `more` nodes after the columns. Notes are given.

        With `spread`, a run that ends early is made again, with its rows over what it lasted.
        """
        chunks = list(self._chunks(more))
        for remark in (*self.remarks(), self.failure):
            if remark:
                note(remark)
        end = chunks[-1].values[0, -1]
        if spread and self.written < self.run.steps and end > self.motion.time:
            with listening(lambda _: None):
                shorter = self.run._replace(until=float(end), stop=None)
                chunks = list(Simulation(self.problem, shorter, *self._asked)._chunks(more))
        return Chunk(np.hstack([c.values for c in chunks]), np.hstack([c.status for c in chunks]))

    def stream(self) -> Stream:
        """The table, with the parameters that it was computed for."""
        dimension = self.problem.scope.dimension
        fixed = [
            (Column(name, t.Name(name), dimension(t.Name(name))), value)
            for name, value in self.problem.model.parameters.values.items()
        ]
        shape = (self.run.steps,)
        return Stream(self.problem.model.name, self.columns, shape, self._chunks(), fixed)

    def _reason(self, error: IntegrationError) -> Words:
        time, name = shown(error.time, TIME), self.motion.fastest(error.y)
        match error.failure:
            case Failure.BLOWS_UP:
                return Message(
                    "the motion blows up at t = {time}: the speed of {name} grows without bound",
                    time=time,
                    name=name,
                )
            case Failure.JAMS:
                return Message(
                    "at t = {time} friction jams {name}: no finite effort lets it go on sliding",
                    time=time,
                    name=name,
                )
            case Failure.CHATTERS:
                return Message(
                    "at t = {time} a `sign` or a `step` switches back and forth without end, and "
                    "{name} can't be followed further",
                    time=time,
                    name=name,
                )
            case Failure.TOO_FAST:
                return Message(
                    "at t = {time}, {name} changes so fast that following it to the end would "
                    "take hours: shorten `--until`, or soften or damp what drives it",
                    time=time,
                    name=name,
                )
        return Message(
            "the motion can't be followed past t = {time}: the pose is singular there, or a load "
            "has no value; {name} was changing fastest",
            time=time,
            name=name,
        )

    @property
    def energy_error(self) -> float:
        return self._balance.gap / self._balance.scale if self._balance.scale else 0.0

    def conclude(self) -> None:
        """Once the rows have been read: give the notes, and raise the failure if there was one."""
        for remark in self.remarks():
            note(remark)
        if self.failure:
            raise NoAnswerError(self.failure)

    def remarks(self) -> Iterator[Words]:
        """What to say once the rows have been read, but for the `failure`."""
        balance, stop = self._balance, self.run.stop
        if stop and self.stopped is not None:
            yield Message(
                "stopped at t = {time} s, where {equation}",
                time=f"{self.stopped:.12g}",
                equation=plain(stop),
            )
        elif stop and not self.failure:
            yield Message(
                "{equation} is not met up to t = {time}",
                equation=plain(stop),
                time=shown(self.run.until, TIME),
            )
        if not self._rows.is_held or (self._stop and not self._stop.rows.is_held):
            yield Message(
                "no actuator keeps the imposed motion, so the joints' actions are not known: name "
                "an `actuator` on its joint"
            )
        elif self.singular:
            yield Message(
                "{singular} of {rows} rows are singular: what does not exist there is left empty",
                singular=self.singular,
                rows=self.written,
            )
        yield from self._contacts.remarks()
        if balance.is_off(self.run.tolerance) and not self.failure:
            yield Message(
                "the balance of energy is off by {gap}, against {scale} of kinetic energy or work: "
                "these rows may be wrong; try a smaller `--tolerance`",
                gap=shown(balance.gap, ENERGY).replace("N.m", "J"),
                scale=shown(balance.scale, ENERGY).replace("N.m", "J"),
            )


def _refuse_open_normals(motion: FreeMotion) -> None:
    """Refuse friction on a normal force that hyperstatism leaves open."""
    quantities = motion.system.quantities
    elements = list(motion.equations.switches.elements.values())
    ways = [[quantities.number(1)] * len(each.components) for each in elements]
    rows = MotionRows(motion, list(map(quantities.limit, elements, ways)))
    for index in rows.undetermined():
        raise NoAnswerError(
            Message(
                "the friction of {joint} depends on a normal force that hyperstatism leaves open",
                joint=elements[index].joint.description,
            )
        )


def _start_solver(problem: Problem, at: NamedValues) -> NumericSolver:
    """The solver that gives the start pose."""
    try:
        return problem.solver
    except NoAnswerError:
        if at or not problem.constraints.rates:
            raise
    return problem.solver_of_positions()


def _released(problem: Problem, at: NamedValues, watched: Sequence[Tree]) -> FreeMotion:
    """The free motion from `start`, as `--at` changes it."""
    solver, model = _start_solver(problem, at), problem.model
    for name in at:
        if undotted(name)[1] > 1:
            raise InputError(
                Message("in a simulation `{name}` follows from the efforts", name=name), "--at"
            )
    state = solver.start | at
    pose = solver.assembly.start | {n: v for n, v in state.items() if n == "t"}
    if any(state[n] != solver.assembly.start[n] for n in solver.inputs):
        poses = solver.positions(state, 1)
        if not poses.reached[0]:
            raise out_of_reach(problem, state)
        pose = poses.state.row(0)
    known = start_values(model, problem.values)
    if missing := [value for key, value in model.start.items() if key not in known]:
        symbols = {name for value in missing for name in value.symbols}
        raise MissingValueError(sorted(model.parameters.sources(symbols) - problem.values.keys()))
    speeds: dict[Tree, float] = {t.Name(n): v for n, v in at.items() if undotted(n)[1]}
    inputs: list[Tree] = [t.Name(dotted(name)) for name in solver.inputs]
    for key in sorted(known, key=lambda key: key not in inputs):
        if rate_order(model, key) == 1:
            speeds.setdefault(key, known[key])
    return FreeMotion(solver.assembly, problem.constraints, pose, speeds, watched)
