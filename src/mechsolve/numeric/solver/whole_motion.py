"""The whole motion: the one range that everything which judges by samples has to cover.

It runs until every variable has been through its own range, and not just the input through a
turn: behind a reducer or a screw, and in time through every phase of a piecewise law.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Collection, Mapping
from functools import cached_property

import numpy as np

from mechsolve.messages.errors import NoAnswerError
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.solver.phases import last_switch, phase_changes, switching_functions
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import NEGLIGIBLE, REGULAR, TINY

_log = logging.getLogger(__name__)

_ROWS = 129  # on which the variables are watched, each time the range is widened
_WIDENINGS = 8
_MOST_TURNS = 40  # of the fastest angle of a loop, each way: each turn costs some twenty steps
_FEW_TURNS = 6  # where a step costs far more, or a rough answer will do

Lines = Mapping[str, tuple[float, float]]


class WholeMotion:
    """The range `low` ≤ s ≤ `high` of a straight move, where an input is `offset + s * direction`.

    It holds `least` as far as the mechanism reaches, and is widened each way until every angle has
    made a turn or has rocked both ways, and every distance has run the mechanism's length or has
    come back, and past the last change of phase. `stops` has the ends, by side, at which the
    mechanism itself stops. `complete` is false if the range was cut short because it takes too
    many turns.
    """

    def __init__(
        self,
        assembly: Assembly,
        origin: State,
        start: float,
        lines: Lines,
        least: tuple[float, float],
        roughly: bool = False,
    ) -> None:
        self._assembly, self._origin, self._lines, self.start = assembly, origin, lines, start
        system = assembly.system
        driven = {name: line for name, line in lines.items() if name in assembly.drivers}
        self._path = None
        if driven and system.unknowns:
            self._path = Continuation(assembly, origin, start, driven, roughly)
        self._most_turns = _FEW_TURNS if roughly or assembly.integrates else _MOST_TURNS
        names = [name for name in assembly.model.variables if name not in system.quantities.euler]
        nodes = {name: system.quantities.name(name) for name in names}
        self._names = [name for name in names if self._can_run(nodes[name])]
        self._variables = Program([nodes[name] for name in self._names])
        self.complete = True
        self.low, self.high = self.least = self._reached(min(*least, start), max(*least, start))
        if "t" in lines:
            self._widen_in_time()
        else:
            self.low = self._past_last_phase(self._widened(self.low), -1)
            self.high = self._past_last_phase(self._widened(self.high), 1)
        self.stops = dict(self._path.ends) if self._path else {}
        _log.debug("whole motion of %s: s from %g to %g", list(lines), self.low, self.high)

    def poses(self, s: Array) -> SolvedPoses:
        """The states at these places."""
        moved = self._moved(s)
        if self._path:
            state, reached, inverses = self._path.poses(s)
            return SolvedPoses(state | moved, reached, inverses)
        state = self._origin | moved
        return SolvedPoses(state, np.ones(len(s), bool), self._assembly.inverses(state, len(s)))

    @cached_property
    def breaks(self) -> Array:
        """The places, in order, where a piecewise law or load changes phase, or a pulse passes."""
        return self._phase_changes(())

    def _phase_changes(self, more: Collection[Node]) -> Array:
        switches = switching_functions(self._assembly.system, self._lines, more)
        if not (switches := list(filter(self._can_run, switches))):
            return np.zeros(0)
        program = Program(switches)
        grid = np.union1d(np.linspace(self.low, self.high, 4 * _ROWS), self._path_places())
        return phase_changes(lambda s: self._table(program, s), grid)

    def places(self, fractions: Array) -> Array:
        """Places for fractions of the way from 0 to 1, closer together where much happens.

        The way is measured half by s and half by how far the variables move, so that a fast
        passage near a dead centre gets its share.
        """
        s = np.union1d(np.linspace(self.low, self.high, 2 * _ROWS), self._path_places())
        state = self._path.sketch(s) if self._path else self._origin
        values = self._variables.table(state | self._moved(s), len(s))
        moves = np.abs(np.nan_to_num(np.diff(values)))
        moves = moves[moves.sum(axis=1) > NEGLIGIBLE]
        share = np.diff(s) / max(self.high - self.low, TINY)
        if len(moves):
            share = share + (moves / moves.sum(axis=1, keepdims=True)).mean(axis=0)
        way = np.concatenate([[0.0], np.cumsum(share)])
        return np.asarray(np.interp(fractions * way[-1], way, s))

    def in_each_phase(self, fractions: Array, more: Collection[Node] = ()) -> Array:
        """Places at these fractions of every phase, however short; none if there is one phase.

        The formulas `more` may have phases of their own, as an absolute value does.
        """
        if not len(breaks := self._phase_changes(more) if more else self.breaks):
            return np.zeros(0)
        edges = np.array([self.low, *breaks, self.high])
        return np.asarray(edges[:-1, None] + np.diff(edges)[:, None] * fractions).ravel()

    def lagging(self, low: float, high: float) -> list[str]:
        """The variables that a shorter range takes through only a part of their own."""
        low, high = max(low, self.low), min(high, self.high)
        spans = [
            self._extents(np.union1d(np.linspace(a, b, 4 * _ROWS), self._path_places(a, b)))
            for a, b in ((low, high), (self.low, self.high))
        ]
        wanted = np.minimum(spans[1], self._full_ranges)
        short = (spans[0] < 0.98 * wanted) & (wanted > NEGLIGIBLE * self._full_ranges)
        return [name for name, lags in zip(self._names, short, strict=True) if lags]

    def _moved(self, s: Array) -> dict[str, Array]:
        return {name: offset + s * direction for name, (offset, direction) in self._lines.items()}

    def _can_run(self, node: Node) -> bool:
        return not node.leaves & ~self._assembly.system.graph.mask({*self._origin, *self._lines})

    def _table(self, program: Program, s: Array) -> Array:
        state, reached, _ = self.poses(s)
        return np.asarray(np.where(reached, program.table(state, len(s)), np.nan))

    def _extents(self, s: Array) -> Array:
        values = self._table(self._variables, s)
        return np.asarray(np.fmax.reduce(values, axis=1) - np.fmin.reduce(values, axis=1))

    def _path_places(self, low: float | None = None, high: float | None = None) -> Array:
        """Where the continuation stepped, which is often where the motion is fast."""
        s = self._path.places if self._path else np.zeros(0)
        return s[
            (s > (self.low if low is None else low)) & (s < (self.high if high is None else high))
        ]

    @cached_property
    def _full_ranges(self) -> Array:
        variables, length = self._assembly.model.variables, self._assembly.system.length
        return np.array([math.tau if variables[name].turns else length for name in self._names])

    def _reached(self, low: float, high: float) -> tuple[float, float]:
        """As much of a range as the mechanism can cover from its start."""
        if not self._path:
            return low, high
        try:
            self._path.extend(low)
            self._path.extend(high)
        except NoAnswerError as error:
            _log.debug("the whole motion is cut short: %s", error)
            self.complete = False
            return max(low, self._path.places[0]), min(high, self._path.places[-1])
        return max(low, self._path.ends.get(-1, low)), min(high, self._path.ends.get(1, high))

    def _widen_in_time(self) -> None:
        """Time only runs forward from 0, to a little after the last change of phase."""
        offset, direction = self._lines["t"]
        last = last_switch(self._assembly.system, self._origin, {"t": (0.0, 1.0)})
        end = (1.1 * last - offset) / direction
        self.high = self._reached(self.start, max(self.high, end))[1]
        self.high = self._past_last_phase(self._widened(self.high), 1)

    def _past_last_phase(self, end: float, side: int) -> float:
        """Move one end beyond the last change of phase on its side, such as a distant stop."""
        onward = {n: (a + self.start * b, side * b) for n, (a, b) in self._lines.items()}
        covered = abs(end - self.start)
        last = last_switch(self._assembly.system, self._origin, onward)
        wanted = 1.1 * max(last, covered * self._share_to_switch(end))
        if wanted <= covered or not covered or (self._path and side in self._path.ends):
            return end
        most = covered * max(1.0, self._affordable(np.linspace(self.start, end, _ROWS)))
        self.complete &= wanted <= most
        further = self.start + side * min(wanted, most)
        return self._reached(min(self.start, further), max(self.start, further))[side > 0]

    def _share_to_switch(self, end: float) -> float:
        """How many times longer the move has to be for the switches that it nears at a steady pace.

        This finds those that `last_switch` can't, such as a stop for a nut that the closure places.
        """
        switches = switching_functions(self._assembly.system, self._lines)
        if not (self._path and (switches := list(filter(self._can_run, switches)))):
            return 0.0
        values = self._table(Program(switches), np.linspace(self.start, end, 8))
        steps = np.diff(values)
        steady = np.ptp(steps, axis=1) < REGULAR * np.abs(steps[:, 0])
        steady &= np.abs(steps[:, 0]) > NEGLIGIBLE * np.abs(values[:, 0])
        return float((values[steady, 0] / -steps[steady].sum(axis=1)).max(initial=0.0))

    def _widened(self, end: float) -> float:
        """Move one end away from the start until no variable has more to show."""
        side = 1 if end > self.start else -1
        for _ in range(_WIDENINGS):
            if end == self.start or (self._path and side in self._path.ends) or not self.complete:
                return end
            s = np.linspace(self.start, end, _ROWS)
            if (factor := self._shortfall(s)) <= 1:
                return end
            affordable = self._affordable(s)
            # A variable that starts at an extreme seems far slower than it is, so look again soon.
            factor = min(factor, max(4.0, 1.5 * affordable / self._most_turns))
            further = self.start + (end - self.start) * max(1.0, min(factor, affordable))
            further = self._reached(min(self.start, further), max(self.start, further))[side > 0]
            if affordable < factor and not (self._path and side in self._path.ends):
                self.complete = False
            before = self._extents(s)
            after = self._extents(np.linspace(self.start, further, _ROWS))
            if not (after > 1.02 * before + NEGLIGIBLE * self._full_ranges).any():
                return end
            end = further
        return end

    def _shortfall(self, s: Array) -> float:
        """How many times longer the move has to be for its slowest steady variable."""
        values = self._table(self._variables, s)
        values = values[:, np.isfinite(values).all(axis=0)]
        factor = 1.0
        for line, full in zip(values, self._full_ranges, strict=True) if values.size else ():
            extent, middle = float(np.ptp(line)), len(line) // 2
            steps = np.diff(line)
            ways = np.sign(steps[np.abs(steps) > NEGLIGIBLE * extent])
            rocks = np.count_nonzero(np.diff(ways)) >= 2
            # One that slows down tends to a limit, which no range would reach.
            steady = np.ptp(line[middle:]) >= 0.5 * np.ptp(line[: middle + 1])
            if NEGLIGIBLE * full < extent < 0.999 * full and steady and not rocks:
                factor = max(factor, 1.03 * full / extent)
        return factor

    def _affordable(self, s: Array) -> float:
        """How many times longer the move can be before following it costs too much."""
        if not self._path or not self._assembly.angles:
            return math.inf
        angles = np.nan_to_num(np.diff(self._table(self._assembly.phases, s)))
        return float(self._most_turns * math.tau / max(np.abs(angles).sum(axis=1).max(), TINY))
