"""Integrate the equations of motion from event to event, with SciPy's steppers.

The explicit Dormand–Prince method of order 8 serves unless the implicit Radau IIA method turns out
to go faster, as it does with a stiff spring and its damper. After each step the state is put back
on the constraints (a projection method), so that nothing drifts.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Callable, Iterator
from enum import Enum, auto
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import DOP853, Radau

from mechsolve.numeric.simulation.events import Guards, first_crossing
from mechsolve.numeric.simulation.forward_dynamics import ForwardDynamics, Regime
from mechsolve.numeric.simulation.regimes import RegimeChooser
from mechsolve.numeric.simulation.sliding_friction import JammedError
from mechsolve.numeric.simulation.stick_slip import StickSlip
from mechsolve.numeric.state import Array
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE, REGULAR, ROUNDING, TINY

_log = logging.getLogger(__name__)

_WINDOW = 1500  # evaluations, over which the pace of a method is measured
_LONG_RUN = 10_000  # evaluations still to make, from which the other method is tried
_HOPELESS = 10**8  # evaluations still to make: some hours
_PATIENCE = 40  # windows in a row at such a pace
_FASTEST = 1e9  # m/s or rad/s: no mechanism goes faster


class Failure(Enum):
    """Why an integration can't go on."""

    BLOWS_UP = auto()
    SINGULAR = auto()
    JAMS = auto()
    CHATTERS = auto()
    TOO_FAST = auto()


class IntegrationError(Exception):
    """The integration ended early, at this time and state."""

    def __init__(self, failure: Failure, time: float, y: Array) -> None:
        self.failure, self.time, self.y = failure, time, y


class Stretch(NamedTuple):
    """One step: `states` gives a row for each time in it, which is the state and then the work."""

    start: float
    end: float
    regime: Regime
    states: Callable[[Array], Array]
    last: Array  # the closed state at its end, then the work done so far


def _obstacle(error: Exception) -> Failure:
    return Failure.JAMS if isinstance(error, JammedError) else Failure.SINGULAR


def _constant(state: Array, times: Array) -> Array:
    return np.tile(state, (len(times), 1))


class _MethodChoice:
    """Chooses between the two methods by how far each goes for its evaluations."""

    def __init__(self, time: float, end: float) -> None:
        self.method: Any = DOP853
        self._start, self._end = time, end
        self._time, self._evaluations, self._events = time, 0, 0
        self._rival: float | None = None  # the other method's pace, during a trial
        self._wait, self._waited, self._slow = 1, 0, 0

    def count_event(self) -> None:
        self._events += 1

    def reviewed(self, time: float, evaluations: int, singular: bool) -> bool | Failure:
        """Whether the method has just changed; or why it is no use going on."""
        if (spent := evaluations - self._evaluations) < _WINDOW:
            return False
        progress, chatters = time - self._time, self._events > spent / 200
        pace, left = progress / spent, self._end - time
        self._time, self._evaluations, self._events = time, evaluations, 0
        self._slow = self._slow + 1 if left > _HOPELESS * pace else 0
        if singular and progress < HALF_DIGITS * (time - self._start):
            return Failure.SINGULAR
        if self._slow > _PATIENCE or (
            chatters and progress < NEGLIGIBLE * (self._end - self._start)
        ):
            return Failure.CHATTERS if chatters else Failure.TOO_FAST
        self._waited += 1
        if self._rival is not None:
            lost, self._rival, self._waited = pace < self._rival, None, 0
            self._wait *= 3 if lost else 1
            if not lost:
                return False
        elif self._waited >= self._wait and left > _LONG_RUN * pace:
            self._rival = pace
        else:
            return False
        self.method = Radau if self.method is DOP853 else DOP853
        _log.debug("at t = %g, going on with %s", time, self.method.__name__)
        return True


class TimeStepper:
    """The steps of a motion. `scales` are the usual sizes of a state's entries."""

    def __init__(
        self, dynamics: ForwardDynamics, chooser: RegimeChooser, scales: Array, tolerance: float
    ) -> None:
        self._dynamics, self._chooser = dynamics, chooser
        self._scales, self._tolerance = scales, tolerance
        self._equations = equations = dynamics.equations
        self._count = len(equations.names)
        self._stick_slip = StickSlip(dynamics, chooser)
        self._obstacle = Failure.SINGULAR  # why the last state that had no derivative had none
        self._has_events = bool(equations.switches.all or equations.switches.marks)
        quantities = equations.system.quantities
        angles = list(map(quantities.name, quantities.balls))
        self._ball_angles = equations.compiled(angles) if angles else None

    def stretches(self, regime: Regime, time: float, y: Array, end: float) -> Iterator[Stretch]:
        """From a closed state until the time `end`. Raises `IntegrationError` on the way."""
        choice, last, step = _MethodChoice(time, end), np.append(y, 0.0), None
        try:
            while True:
                guards = self.guards(regime, time, last[:-1])
                if (
                    jumped := self._dynamics.after_impact(guards.regime, time, last[:-1])
                ) is not None:
                    work = self._kinetic_energy(regime, time, jumped)
                    work -= self._kinetic_energy(regime, time, last[:-1])
                    last = np.append(jumped, last[-1] + work)
                    guards = self.guards(guards.regime._replace(stuck=()), time, jumped)
                regime = guards.regime
                if step is None:
                    self._quicken(regime, time, y)
                if time >= end:
                    yield Stretch(time, time, regime, partial(_constant, last), last)
                    return
                for stretch in self._until_event(guards, choice, time, last, end, step):
                    yield stretch
                    step = max(stretch.end - stretch.start, HALF_DIGITS * (step or 0.0))
                    time, last = stretch.end, stretch.last
        except (ArithmeticError, ValueError) as error:
            _log.debug("at t = %g: %r", time, error)
            raise IntegrationError(_obstacle(error), time, last[:-1]) from None

    def _quicken(self, regime: Regime, time: float, y: Array) -> None:
        """Raise the usual speeds to those that the first accelerations lead to."""
        count, sizes = self._count, self._scales[: self._count]
        accelerations = self._dynamics.solved(regime, time, y)[2 * count : 3 * count]
        pace = np.sqrt(np.abs(np.nan_to_num(accelerations) / sizes).max())
        self._scales = np.maximum(self._scales, np.append(sizes, sizes * pace))

    def _kinetic_energy(self, regime: Regime, time: float, y: Array) -> float:
        return self._equations.energies(self._dynamics.load(regime.modes, time, y))[0]

    def guards(self, before: Regime, time: float, y: Array) -> Guards:
        """The regime that starts at a state, with its guards."""
        return Guards(self._dynamics, self._stick_slip, before, time, y, self._scales)

    def _until_event(
        self,
        guards: Guards,
        choice: _MethodChoice,
        time: float,
        last: Array,
        end: float,
        step: float | None,
    ) -> Iterator[Stretch]:
        """The steps of one regime, by one method, with one choice of independent rows."""
        dynamics, regime = self._dynamics, guards.regime
        solver = self._solver(choice.method, regime, time, last, end, step)
        dynamics.closed(regime, time, last[:-1])
        conditioning, redone = dynamics.sigma_min, False
        while solver.status == "running":
            self._limit_step(solver, regime, time, last, step)
            with np.errstate(all="ignore"):
                solver.step()
            if solver.status == "failed":
                raise self._failure(regime, time, last[:-1])
            dense = cache(solver.dense_output)

            def states(times: Array, dense: Any = dense) -> Array:
                return np.asarray(dense()(times).T)

            reached, event = solver.t, None
            if self._has_events:
                event = first_crossing(lambda t: self._margins(guards, t, states), time, reached)
            if event is not None:
                reached = event
                # The step may have passed over the rise of a pulse unawares, so it is made again.
                long = event - time > HALF_DIGITS * (solver.t - time)
                if long and not redone and guards.is_mark(event, states(np.array([event]))[0, :-1]):
                    solver = self._solver(choice.method, regime, time, last, event, event - time)
                    redone = True
                    continue
            last = solver.y.copy() if event is None else states(np.array([event]))[0]
            last[:-1] = dynamics.closed(regime, reached, last[:-1])
            sigma_min = dynamics.sigma_min
            if not np.abs(last[self._count : -1]).max(initial=0.0) < _FASTEST:
                raise IntegrationError(Failure.BLOWS_UP, time, last[:-1])
            yield Stretch(time, reached, regime, states, last)
            step, time, solver.y = reached - time, reached, last
            self._remember(regime, time, last[:-1], sigma_min)
            changed = choice.reviewed(time, dynamics.evaluations, 0 < sigma_min < 10 * REGULAR)
            if isinstance(changed, Failure):
                raise IntegrationError(changed, time, last[:-1])
            if event is not None:
                choice.count_event()
            conditioning = max(conditioning, sigma_min)
            worn = self._chooser.is_redundant and sigma_min < conditioning / 2
            if event is not None or changed or worn:
                return

    def _solver(
        self, method: Any, regime: Regime, time: float, y: Array, end: float, step: float | None
    ) -> Any:
        count, solved = self._count, self._dynamics.solved
        wanted = np.array([*range(count, 3 * count), -1])

        def derivative(time: float, y: Array) -> Array:
            try:
                return solved(regime, float(time), y[:-1]).take(wanted)
            except (ArithmeticError, ValueError) as error:
                self._obstacle = _obstacle(error)
                return np.full(len(y), np.nan)  # the stepper then tries a shorter step

        # Whole turns must not loosen the bound on an angle, so it is an absolute one.
        bounds = self._tolerance * np.append(self._scales, 1e100)
        relative = max(self._tolerance / 100, 3 * ROUNDING)
        if not np.isfinite(derivative(time, y)).all():
            raise IntegrationError(self._obstacle, time, y[:-1])
        first = min(step, end - time) if step else None
        with np.errstate(all="ignore"):
            return method(derivative, time, y, end, rtol=relative, atol=bounds, first_step=first)

    def _limit_step(
        self, solver: Any, regime: Regime, time: float, last: Array, step: float | None
    ) -> None:
        """Keep a step from turning a guard's angle so far that its samples could miss a zero."""
        if self._equations.switches.phases:
            values = self._dynamics.load(regime.modes, time, last[:-1])
            fastest = max(TINY, *map(abs, self._equations.phase_rates(values)))
            solver.max_step = min(1 / fastest, 3 * step if step else math.inf)

    def _margins(self, guards: Guards, times: Array, states: Callable[[Array], Array]) -> Array:
        pairs = zip(times.tolist(), states(times), strict=True)
        return np.array([guards.margins(time, y[:-1]) for time, y in pairs])

    def _remember(self, regime: Regime, time: float, y: Array, sigma_min: float) -> None:
        """Keep what tells the next states their branch, and their number of turns."""
        dynamics = self._dynamics
        dynamics.largest_sigma = max(dynamics.largest_sigma, sigma_min)
        if self._ball_angles:
            values, stop = dynamics.load(regime.modes, time, y), self._equations.layout.modes.stop
            angles = self._ball_angles(values)
            values[stop - len(angles) : stop] = angles

    def _failure(self, regime: Regime, time: float, y: Array) -> IntegrationError:
        """Steps have shrunk to nothing: at a singular pose, or on the way to an infinite speed."""
        if self._obstacle is Failure.JAMS:
            return IntegrationError(Failure.JAMS, time, y)
        dynamics = self._dynamics
        dynamics.closed(regime, time, y)
        regular = dynamics.sigma_min >= dynamics.largest_sigma / 100
        fast = (np.abs(y) / self._scales)[self._count :].max() > 1000
        return IntegrationError(Failure.BLOWS_UP if regular and fast else Failure.SINGULAR, time, y)
