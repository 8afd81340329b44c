"""The start pose for each value of a parameter, as assembling with that value gives it.

Assembling takes too long to be done on every row. It is done at some values, the knots, and the
poses between two knots are interpolated, then corrected by Newton's method. That is only trusted
between close poses, once it has foretold the assembly at a third value; elsewhere knots are added.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from mechsolve.language.tree import Name
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.model.mechanics.formula_inputs import formula_inputs
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.assembly_search import position_block
from mechsolve.numeric.kinematics.start_pose import variables_at
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import CLOSED, NEGLIGIBLE, RANK

_log = logging.getLogger(__name__)

_NEAR = 0.4  # in scaled variables: how far apart two knots' poses may be
_TRIALS = 6  # random starts that look for a pose between two knots that have none

Assemble = Callable[[Mapping[str, float]], Assembly]


class StartKnot(NamedTuple):
    """A pose found by assembling, and how far it is from what `start` says."""

    pose: Array
    offset: Array


class StartFamily:
    """The start poses along one parameter, the others being worth `values`.

    A pose is a line of numbers: the unknowns and the inputs at the anchor, then the inputs at the
    start, which differ from the anchor's at a dead centre. `kept` are the inputs that stay at their
    start, whose value there has to be exact.
    """

    def __init__(
        self,
        assembly: Assembly,
        assemble: Assemble,
        name: str,
        values: Mapping[str, float],
        kept: list[str],
    ) -> None:
        self._assembly, self._assemble, self._name, self._values = assembly, assemble, name, values
        system, start = assembly.system, assembly.model.start
        self._names = [*system.unknowns, *system.inputs]
        every = [*self._names, *system.inputs]
        said = [
            system.quantities.of_scalar(start[Name(n)]) if Name(n) in start else system.graph.zero
            for n in every
        ]
        known = {*values, name}
        self._said = Program(
            [n if known >= {*system.graph.names([n])} else system.graph.zero for n in said]
        )
        self._scales = np.array([system.scale(n) for n in every])
        self._slides = self._scales != 1
        self._exact = np.array([False] * len(self._names) + [n in kept for n in system.inputs])
        self._exact |= assembly.integrates
        self._knots: dict[float, StartKnot | None] = {}
        self._trusted: set[tuple[float, float]] = set()
        if {**values, name: system.values[name]} == system.values:
            self._knots[system.values[name]] = self._knot(system.values[name], assembly)

    def __call__(self, x: Array) -> Array:
        """A pose for each of these distinct values in increasing order; NaN where there is none."""
        poses = np.full((len(x), len(self._scales)), np.nan)
        if not self._knots or x[0] < min(self._knots):
            self._extend(float(x[0]))
        if x[-1] > max(self._knots):
            self._extend(float(x[-1]))
        left = np.arange(len(x))
        while len(left):
            knots = np.array(sorted(self._knots))
            above = np.searchsorted(knots, x[left])
            on_knot = knots[above] == x[left]
            for row in left[on_knot]:
                if knot := self._knots[x[row]]:
                    poses[row] = knot.pose
            left, above = left[~on_knot], above[~on_knot]
            unsolved = [left[:0]]
            for gap in np.unique(above):
                rows = left[above == gap]
                low, high = knots[gap - 1 : gap + 1].tolist()
                poses[rows], done = self._between(low, high, x[rows])
                unsolved.append(rows[~done])
            left = np.concatenate(unsolved)
        return poses

    def _extend(self, value: float) -> None:
        """Add a knot outside the others. Its neighbour is a third value to foretell, if central."""
        self._add(value)
        knots = sorted(self._knots)
        if len(knots) > 2:
            low, middle, high = knots[:3] if value == knots[0] else knots[-3:]
            if 0.25 < (middle - low) / (high - low) < 0.75 and self._foretells(low, middle, high):
                self._trusted |= {(low, middle), (middle, high)}

    def _between(self, low: float, high: float, x: Array) -> tuple[Array, Array]:
        """The poses between two knots, and which are settled. If some are not, a knot is added."""
        poses, done = np.full((len(x), len(self._scales)), np.nan), np.zeros(len(x), dtype=bool)
        first, last = self._knots[low], self._knots[high]
        if trusted := (low, high) in self._trusted:
            found, done = self._predicted(low, high, x)
            poses[done] = found[done]
        elif not (first and last):
            done = ~self._may_close(x)
        if not done.all():
            open_values = x[~done]
            # Beside a value with no pose, the furthest one that has a pose bounds all the others.
            index = len(open_values) // 2 if bool(first) == bool(last) else -1 if first else 0
            if first and last:
                index = self._most_central(low, high, open_values)
            middle = float(open_values[index])
            self._add(middle)
            if self._foretells(low, middle, high) or (trusted and self._is_near(low, middle, high)):
                self._trusted |= {(low, middle), (middle, high)}
        return poses, done

    @staticmethod
    def _most_central(low: float, high: float, x: Array) -> int:
        centre = np.sign(low) * np.sqrt(low * high) if low * high > 0 else (low + high) / 2
        return int(np.abs(x - centre).argmin())

    def _add(self, value: float) -> None:
        try:
            assembly = self._assemble({**self._values, self._name: value})
        except (NoAnswerError, InputError) as error:
            _log.debug("no assembly with %s = %g: %s", self._name, value, error)
            self._knots[value] = None
        else:
            self._knots[value] = self._knot(value, assembly)

    def _knot(self, value: float, assembly: Assembly) -> StartKnot:
        # With other values, other variables may have been eliminated.
        anchor, start = (
            variables_at(assembly.system, pose) for pose in (assembly.anchor, assembly.start)
        )
        inputs = self._assembly.system.inputs
        pose = np.array([*(anchor[n] for n in self._names), *(start[n] for n in inputs)])
        return StartKnot(pose, pose - self._said.table(self._state(value), None))

    def _state(self, x: Array | float) -> State:
        return self._assembly.anchor | {**self._values, self._name: x}

    def _sizes(self, poses: Array) -> Array:
        return np.asarray(np.maximum(self._scales, np.abs(poses) * self._slides))

    def _is_near(self, *values: float) -> bool:
        """Whether these knots all have a pose, and about the same one."""
        knots = [knot for value in values if (knot := self._knots[value])]
        if len(knots) < len(values):
            return False
        spread = np.ptp([knot.offset for knot in knots], axis=0)
        return bool((spread < _NEAR * self._sizes(knots[0].pose)).all())

    def _foretells(self, low: float, middle: float, high: float) -> bool:
        """Whether interpolating between two knots gives the pose of a third."""
        knot = self._knots[middle]
        if not knot or not self._is_near(low, middle, high):
            return False
        if self._exact.any() and not 0.02 < (middle - low) / (high - low) < 0.98:
            return False
        poses, sound = self._predicted(low, high, np.array([middle]))
        miss = np.abs(poses[0] - knot.pose) / self._sizes(knot.pose)
        return bool(sound[0] and (miss < np.where(self._exact, NEGLIGIBLE, _NEAR / 4)).all())

    def _predicted(self, low: float, high: float, x: Array) -> tuple[Array, Array]:
        """Poses by interpolation and correction, and which of them stay on the knots' branch."""
        first, last = self._knots[low], self._knots[high]
        assert first and last
        state, share = self._state(x), ((x - low) / (high - low))[:, None]
        guess = self._said.table(state, len(x)).T + first.offset
        guess += share * (last.offset - first.offset)
        state = state | dict(zip(self._names, guess.T.copy(), strict=False))
        closed, inverses = self._assembly.close(state, len(x))
        poses = guess.copy()
        for index, name in enumerate(self._names):
            poses[:, index] = state[name]
        sigma_min = np.min([np.ones(len(x)), *(each.sigma_min for each in inverses)], axis=0)
        sizes = self._sizes(guess)
        correction = (np.abs(poses - guess) / sizes).max(axis=1)
        return poses, closed & (correction < 0.2 * sigma_min + RANK)

    def _may_close(self, x: Array) -> Array:
        """For which values some pose closes the loops, by Levenberg–Marquardt from several starts.

        These are the poses of the nearest knots on each side, then poses at random.
        """
        system, count = self._assembly.system, len(x) * _TRIALS
        knots = {value: knot for value, knot in self._knots.items() if knot}
        if not knots or not system.unknowns:
            knots = {0.0: self._knot(system.values[self._name], self._assembly)}
        nearest = [knots[min(knots, key=lambda value: abs(value - end))] for end in (x[0], x[-1])]
        inputs = slice(len(system.unknowns), len(self._names))
        offsets = np.array([nearest[trial % 2].offset for trial in range(_TRIALS)])
        # Inputs that start where others lead them, or beside a dead centre, may be anywhere.
        loose = self._assembly.origin is not self._assembly or bool(formula_inputs(system.model))
        loose |= bool(np.abs(offsets / self._scales)[:, inputs].max(initial=0) > RANK)
        shape = (_TRIALS - 2, len(system.unknowns))
        scatter = np.random.default_rng(1).uniform(-3, 3, shape)
        offsets[2:, : shape[1]] += scatter * self._scales[: shape[1]]
        state = self._state(np.repeat(x, _TRIALS))
        guess = self._said.table(state, count).T + np.tile(offsets, (len(x), 1))
        state = state | dict(zip(self._names, guess.T.copy(), strict=False))
        sought = self._names if loose else system.unknowns
        gaps = position_block(system, sought).levenberg_marquardt(state, count, 40)
        return np.asarray(gaps.reshape(len(x), _TRIALS).min(axis=1) < CLOSED)
