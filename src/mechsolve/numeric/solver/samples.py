"""States all over the file's assembly, with the parameters disturbed, to test formulas on."""

from __future__ import annotations

import logging
import math
from collections.abc import Collection, Hashable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.dimensions import ANGLE, LENGTH
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.kinematics.continuation import Continuation
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.sampled_states import LabelledStates, SampledStates
from mechsolve.numeric.solver.whole_motion import WholeMotion
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import (
    REGULAR,
    WELL_CONDITIONED,
)

_log = logging.getLogger(__name__)

_SETS = 3  # of disturbed parameters
_THOROUGH = 240  # states along the inputs' whole motions, for an audit
_IN_PHASE = np.array([0.23, 0.71])
_OWN, _EACH = 36, 10  # states with the file's values, and with each disturbed set


class _Batch(NamedTuple):
    """Some states along one line, and whether that line stays next to its origin."""

    state: State
    size: int
    near: bool


class Samples(LabelledStates):
    """About a hundred seeded states over the whole motion, half with the parameters disturbed.

    The parameters `held` keep their values. `complete` is false if the motion is too long to
    follow. `at_start` keeps to that one state, for what no pose or dimension changes.
    """

    def __init__(
        self, solver: NumericSolver, held: Collection[str] = (), at_start: bool = False
    ) -> None:
        self._solver, self._assembly = solver, solver.assembly
        self._system = system = solver.system
        anchor = solver.assembly.anchor
        self._random, self._more_random = np.random.default_rng(7), np.random.default_rng(8)
        self._paces = {name: solver.pace(name, slowest=True) for name in solver.inputs}
        # Parameters that can't change alone, or the loops would not close.
        self.tied: list[str] = []
        self.complete = True
        self._motions: dict[tuple[str, bool], WholeMotion] = {}  # by input, and if from the start
        # By origin and line: several sets of states lie on the same ones.
        self._short_paths: dict[Hashable, Continuation] = {}
        self._long_paths: dict[Hashable, WholeMotion] = {}
        self._changing = [name for name in system.values if name not in held]
        self._groups = [[name] for name in self._changing]
        if at_start:
            parts = [self._kept(anchor, SolvedPoses(anchor.copy(), np.ones(1, dtype=bool), []))]
        else:
            parts = [*self._spread(anchor, _OWN, 0.0), self._around(anchor)]
        own = sum(part.size for part in parts)
        for index in range(0 if at_start else _SETS):
            if origin := self._disturbed():
                parts += [*self._spread(origin, _EACH, index + 1.0), self._around(origin)]
        count = sum(part.size for part in parts)
        _log.debug("%d sample states, %d with the file's values", count, own)
        speed_factor = np.where(np.arange(count) % 6 == 5, 50.0, 1.0)
        near = np.concatenate([np.full(part.size, part.near) for part in parts])
        state = self._in_motion(parts, speed_factor)
        super().__init__(solver, state, np.arange(count) < own, near, speed_factor)

    @cached_property
    def thorough(self) -> SampledStates:
        """Several hundred states with the file's parameters, to audit a formula on.

        They include the exact quarter turns, where a formula often divides zero by zero.
        """
        parts = [*self._dense((), np.zeros(1), 10 * REGULAR), self._around(self._assembly.anchor)]
        count = sum(part.size for part in parts)
        return SampledStates(self._solver, self._in_motion(parts, np.ones(count)), count)

    def extended(self, nodes: Collection[Node]) -> LabelledStates:
        """These states and several hundred more, which visit every phase of some formulas too.

        They pass either side of each quarter turn, since a law may lack a value at a single pose.
        """
        parts = self._dense(nodes, np.array([-1, 1]) * 20 * REGULAR, WELL_CONDITIONED)
        count = sum(part.size for part in parts)
        if not count:
            return self
        more = self._in_motion(parts, np.ones(count), nodes)
        state = self.state | {name: np.append(self.state[name], more[name]) for name in more}
        return LabelledStates(
            self._solver,
            state,
            np.append(self.own, np.ones(count, dtype=bool)),
            np.append(self.near, np.zeros(count, dtype=bool)),
            np.append(self.speed_factor, np.ones(count)),
        )

    def _dense(self, nodes: Collection[Node], offsets: Array, least: float) -> list[_Batch]:
        """Each input alone through its whole motion, then all together.

        `offsets` are from the quarter turns, and `least` is the σ_min of a state that is kept.
        """
        anchor, inputs, parts = self._assembly.anchor, self._solver.inputs, []
        fractions = np.linspace(0.001, 0.999, max(24, _THOROUGH // max(len(inputs), 1)))
        origin = anchor
        if offsets.any() and len(inputs) > 1:
            # The inputs that rest must not do so on a quarter turn either.
            origin = self._off_start
        for name in inputs:
            if (key := (name, origin is anchor)) not in self._motions:
                self._motions[key] = self._solver.whole_motion(name, origin)
            motion = self._motions[key]
            marks = np.zeros(1)
            if self._turns(name):
                marks = (round(anchor[name] / (math.pi / 2)) + np.arange(-8, 9)) * math.pi / 2
            s = np.concatenate(
                [
                    motion.places(fractions + 0.3 * REGULAR),
                    motion.in_each_phase(np.linspace(0.011, 0.987, 5), nodes),
                    np.add.outer(marks, offsets * self._paces[name]).ravel(),
                ]
            )
            s = s[(s >= motion.low) & (s <= motion.high)]
            if name not in (*self._assembly.drivers, "t") and not self._turns(name):
                # A distance keeps its sign, unless a law or a load has a phase on the other side.
                sign = math.copysign(1, anchor[name])
                if not (motion.breaks * sign < -REGULAR * self._paces[name]).any():
                    s = s[s * sign > 0]
            parts.append(self._kept(anchor, motion.poses(s), least))
        return [*parts, *self._together]

    @cached_property
    def _off_start(self) -> State:
        beside = self._around(self._assembly.anchor)
        return beside.state.row(beside.size - 1) if beside.size else self._assembly.anchor

    @cached_property
    def _together(self) -> list[_Batch]:
        """States along three lines on which several inputs move at once."""
        anchor, lines = self._assembly.anchor, range(3 if len(self._solver.inputs) > 1 else 0)
        return [part for n in lines for part in self._spread(anchor, _OWN, float(n), whole=True)]

    def _turns(self, name: str) -> bool:
        return name != "t" and self._system.model.variables[name].turns

    def _in_motion(
        self, parts: list[_Batch], speed_factor: Array, nodes: Collection[Node] = ()
    ) -> State:
        """The poses as one state, with rates of either sign for the inputs."""
        solver, anchor, count = self._solver, self._assembly.anchor, len(speed_factor)
        state = anchor | {n: np.concatenate([part.state[n] for part in parts]) for n in anchor}
        pace = 2 * math.pi / solver.duration if "t" in solver.inputs else 1.0
        if "t" not in solver.inputs:
            state.time = self._random.uniform(0.1, 2, count)
            # The loads alone may have phases in time.
            times = solver.whole_motion("t").in_each_phase(_IN_PHASE, nodes)[:count]
            state.time[: len(times)] = times
        for name in solver.inputs:
            for order in range(1, 5) if name != "t" else ():
                signs = self._random.choice([-1, 1], count)
                if order == 1 and solver.model.has_dry_friction:
                    # A rate under `start` sets the direction of sliding.
                    signs = np.sign(solver.start.get(dotted(name), 0.0)) or signs
                size = self._random.uniform(0.7, 3, count) * self._paces[name] * pace**order
                state[dotted(name, order)] = signs * size * speed_factor**order
        return state

    def _changed(self, groups: list[list[str]], size: float) -> dict[str, float]:
        """The parameters, each group of them changed at random by up to the fraction `size`."""
        scope, values = self._system.model.scope, dict(self._system.values)
        for group in groups:
            change = size * self._random.uniform(0.3, 1) * self._random.choice([-1, 1])
            for name in group:
                dimension = scope.constants[name].dimension
                zero = 0.3 * self._system.length if dimension == LENGTH else 1.0
                turn = dimension == ANGLE
                if name in self._system.model.efficiencies:
                    change = -abs(change)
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
        found = self._beside(assembly.anchor, np.linspace(-0.7, 0.7, 8))
        poses = [found.state.row(index) for index in range(found.size)]
        return max(poses, key=assembly.sigma_min, default=assembly.anchor)

    def _disturbed(self) -> State | None:
        """A start pose with other parameters, by the widest change that leaves the mechanism
        moving.
        """
        if not self._changing:
            return self._assembly.anchor
        for size in (0.15, 0.03):
            if pose := self._moved(self._changed(self._groups, size)):
                return pose
        if not self.tied and len(self._groups) == len(self._changing):
            if pose := self._moved(self._changed(self._groups, 0.002)):
                return pose
            self._tie_parameters()
            return self._moved(self._changed(self._groups, 0.05))
        return None

    def _tie_parameters(self) -> None:
        """An overconstrained mechanism keeps equal dimensions equal, or its proportions."""
        values, constants = self._system.values, self._system.model.scope.constants
        groups = [group for group in self._groups if self._moved(self._changed([group], 0.01))]
        self.tied = [name for name in self._changing if [name] not in groups]
        for value in dict.fromkeys(values[name] for name in self.tied):
            alike = [name for name in self.tied if values[name] == value]
            if len(alike) > 1 and self._moved(self._changed([alike], 0.01)):
                groups.append(alike)
        lengths = [n for n in values if constants[n].dimension == LENGTH and values[n]]
        self._groups = [*groups, lengths] if self._moved(self._changed([lengths], 0.01)) else groups

    def _around(self, origin: State) -> _Batch:
        return self._beside(origin, np.array([-0.02, 0.013, 0.031]))._replace(near=True)

    def _lines(self, origin: State, direction: float) -> dict[str, tuple[float, float]]:
        """A line through a pose, in the space of the inputs that the closure depends on."""
        names = [name for name in self._system.inputs if name in self._assembly.drivers]
        angles = np.arange(len(names)) * (1.1 + direction * 0.83)
        # Time only runs forward.
        slopes = [abs(c) if n == "t" else c for n, c in zip(names, np.cos(angles), strict=True)]
        return {n: (origin[n], self._paces[n] * c) for n, c in zip(names, slopes, strict=True)}

    def _beside(self, origin: State, s: Array) -> _Batch:
        """States a short way from a pose; `s` is in paces."""
        lines = self._lines(origin, 0.0)
        poses = SolvedPoses(origin.copy(), np.ones(len(s), dtype=bool), [])
        if lines and self._system.unknowns:
            if (key := tuple(origin.values())) not in self._short_paths:
                self._short_paths[key] = Continuation(self._assembly, origin, 0.0, lines)
            poses = SolvedPoses(*self._short_paths[key].poses(s))
        for name in (each for each in self._system.inputs if each not in lines):
            draws = self._random.permutation(s)
            draws = np.abs(draws) if name == "t" else draws
            poses.state[name] = origin[name] + self._paces[name] * draws
        return self._kept(origin, poses)

    def _spread(
        self, origin: State, count: int, direction: float, whole: bool = False
    ) -> list[_Batch]:
        """States over two turns of the inputs each way; then over the rest of the whole motion."""
        whole |= not direction
        fractions = (np.arange(count) + self._random.uniform(0.1, 0.9, count)) / count
        fractions[[0, -1]] = -0.017, 1.017
        s, lines = 2 * fractions - 1, self._lines(origin, direction)
        # A turn each way, since some linkages take two to come back.
        least = -2.05 * math.pi, 2.05 * math.pi
        if "t" in lines:
            least = -lines["t"][0] / lines["t"][1], 2 * math.pi
        if (key := (*origin.values(), *lines.values(), whole)) not in self._long_paths:
            motion = WholeMotion(self._assembly, origin, 0.0, lines, least, roughly=not whole)
            self._long_paths[key] = motion
        along = self._long_paths[key]
        first, last = along.least
        poses = along.poses(first + (last - first) * (0.5 + 0.48 * s))
        free = [name for name in self._system.inputs if name not in lines]
        for name in free:
            poses.state[name] = self._free(name, origin[name], self._random.permutation(s))

        # Inputs that no equation holds still have a whole motion, through gears or laws in time.
        motions = {name: self._solver.whole_motion(name, origin) for name in free}
        places = {name: self._further(motion, count) for name, motion in motions.items()}
        beyond = self._further(along, count)
        size = max(map(len, (beyond, *places.values())))
        more = along.poses(np.resize(beyond, size))
        for name in free:
            values = np.resize(places[name], size)
            if name != "t" and not self._turns(name):
                values = self._free(name, origin[name], np.resize(s, size))
            more.state[name] = self._more_random.permutation(values)
        self.complete &= not whole or all(each.complete for each in (along, *motions.values()))
        return [self._kept(origin, poses), self._kept(origin, more)]

    def _further(self, motion: WholeMotion, count: int) -> Array:
        """Places in each phase and each fast passage, and more if the motion is a long one."""
        count = count if (motion.low, motion.high) != motion.least else count // 4
        fractions = (np.arange(count) + self._more_random.uniform(0.1, 0.9, count)) / count
        return np.concatenate([motion.places(fractions), motion.in_each_phase(_IN_PHASE)])

    def _free(self, name: str, start: float, s: Array) -> Array:
        """Values of an input that no equation holds, for −1 < s < 1. A distance keeps its sign."""
        pace = self._paces[name]
        if name == "t":
            return np.asarray((s + 1) * 1.1 * math.pi * pace)
        if self._turns(name):
            return np.asarray(start + s * 2.2 * math.pi)
        return np.asarray(math.copysign(1, start) * (abs(start) / 2 + pace * (1.1 + s)))

    def _kept(self, origin: State, poses: SolvedPoses, least: float = WELL_CONDITIONED) -> _Batch:
        """The poses that are reached, and far enough from a singular one to keep their digits."""
        anchor, kept = self._assembly.anchor, poses.reached.copy()
        least = min(least, 0.3 * self._assembly.sigma_min(origin))
        for inverse in poses.inverses:
            kept &= inverse.sigma_min >= least
        found = {name: np.broadcast_to(poses.state[name], len(kept)) for name in anchor}
        if "t" in self._system.inputs:
            kept &= found["t"] >= min(0.0, anchor["t"])
        return _Batch((anchor | found).rows(kept), int(kept.sum()), near=False)
