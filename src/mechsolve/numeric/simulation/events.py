"""When a regime ends: the guards of its switches, and the first time that one is crossed."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.optimize import brentq

from mechsolve.numeric.simulation.forward_dynamics import ForwardDynamics, Regime
from mechsolve.numeric.simulation.stick_slip import StickSlip
from mechsolve.numeric.state import Array
from mechsolve.tolerances import ACCUMULATED_ROUNDING, LAST_BITS, REGULAR, TINY

NODES = (1 - np.cos(np.linspace(0, math.pi, 9))) / 2  # Chebyshev–Lobatto, as fractions of a step
_FINE = np.linspace(0, 1, 513)
_INTERPOLATION = chebvander(2 * _FINE - 1, 8) @ np.linalg.inv(chebvander(2 * NODES - 1, 8))


def first_crossing(margins: Callable[[Array], Array], start: float, end: float) -> float | None:
    """The first time after `start` at which a margin is negative, to the last digits.

    `margins` gives one row a time. A dip between two samples is found on their interpolating
    polynomial, then confirmed.
    """
    times = start + (end - start) * NODES
    times[-1] = end
    table = margins(times)
    fine = _INTERPOLATION @ table
    lowest_at = np.clip(fine.argmin(axis=0), 1, len(_FINE) - 2)
    left, middle, right = (fine[lowest_at + k, np.arange(fine.shape[1])] for k in (-1, 0, 1))
    bend = left - 2 * middle + right
    vertex = lowest_at + np.clip((left - right) / (2 * np.maximum(bend, TINY)), -1, 1)
    dips = start + (end - start) * _FINE[1] * vertex[fine.min(axis=0) < bend]
    if len(dips):
        times, table = np.append(times, dips), np.concatenate((table, margins(dips)))
    crossed = (table.min(axis=1, initial=0.0) < 0) & (times > start)
    if not crossed.any():
        return None

    def lowest(time: float) -> float:
        # One that is exactly zero, as it may be all along, is not crossed.
        found = margins(np.array([time]))
        return float(found[found != 0].min(initial=1.0))

    high = float(times[crossed].min())
    low = float(times[times < high].max())
    gap = LAST_BITS * max(abs(high), end - start) / 2
    root = low if lowest(low) < 0 else brentq(lowest, low, high, xtol=gap, disp=False, maxiter=200)
    while root < high and (root == start or lowest(root) >= 0):
        root, gap = min(root + gap, high), 2 * gap
    return float(root)


class Guards:
    """The regime that starts at a state, and the margins that stay positive as long as it holds.

    An argument within rounding of zero is zero. `scales` are the usual sizes of a state's entries.
    """

    def __init__(
        self,
        dynamics: ForwardDynamics,
        stick_slip: StickSlip,
        before: Regime,
        time: float,
        y: Array,
        scales: Array,
    ) -> None:
        self._dynamics, self._stick_slip = dynamics, stick_slip
        self._switches = switches = dynamics.equations.switches.all
        regime = before._replace(modes=list(before.modes))
        # A switch's argument may hold the switches before it.
        for _ in range(len(switches) + 1):
            values = self._arguments(regime, time, y)
            self._noise = self._rounding(regime, time, y, scales, values)
            values[np.abs(values) <= self._noise / 2] = 0.0
            modes = [_value(each.op, value) for each, value in zip(switches, values, strict=False)]
            if modes == regime.modes:
                break
            regime = regime._replace(modes=modes)
        resting, creep = [], self._noise * (REGULAR / ACCUMULATED_ROUNDING)
        for unit in dynamics.equations.switches.units:
            own, size = list(unit), float(np.linalg.norm(values[list(unit)]))
            if len(unit) > 1:
                # A sliding in a plane hardly ever goes exactly through zero.
                stops = (
                    size <= creep[own].max() / 100 and values[own] @ np.take(before.modes, own) < 0
                )
                modes[unit[0] : unit[-1] + 1] = (values[own] / max(size, TINY)).tolist()
            else:
                stops = size <= 4 * self._noise[unit[0]] and before.modes[unit[0]] != modes[unit[0]]
            if stops or not size or unit[0] in before.stuck:
                resting.append(unit)
        self.regime = stick_slip.decided(modes, resting, creep, time, y)
        self._sides = np.sign(values[len(switches) :])

    def _arguments(self, regime: Regime, time: float, y: Array) -> Array:
        return np.array(self._dynamics.equations.guards(self._dynamics.load(regime.modes, time, y)))

    def _rounding(
        self, regime: Regime, time: float, y: Array, scales: Array, values: Array
    ) -> Array:
        """How much each argument changes when the last digits of the state do."""
        shifts = np.random.default_rng(0).normal(size=(3, len(y))) * ACCUMULATED_ROUNDING
        moved = [self._arguments(regime, time, y + each) for each in shifts * (scales + np.abs(y))]
        return np.asarray(np.nan_to_num(np.abs(moved - values)).max(axis=0))

    def margins(self, time: float, y: Array) -> list[float]:
        """One for each switch, then for each mark, then one for all that is stuck."""
        regime, count = self.regime, len(self._switches)
        y = self._dynamics.closed(regime, time, y)
        values, found = self._arguments(regime, time, y).tolist(), []
        for index, (each, value) in enumerate(zip(self._switches, values, strict=False)):
            mode = regime.modes[index]
            if index in regime.stuck:
                found.append(1.0)
            elif each.op == "floor":
                found.append(min(value - mode, mode + 1 - value - TINY))
            elif each.op == "step":
                found.append(value if mode else -value - TINY)
            else:
                found.append(mode * value if mode else -abs(value))
        for side, value in zip(self._sides, values[count:], strict=True):
            found.append(side * value if side else -abs(value))
        for unit in self._dynamics.equations.switches.elements:
            if len(unit) > 1 and any(regime.modes[index] for index in unit):
                along = sum(regime.modes[index] * values[index] for index in unit)
                found[unit[0] : unit[-1] + 1] = [along + self._noise[list(unit)].max()] * len(unit)
        found = (found + self._noise).tolist()
        return [*found, self._stick_slip.release(regime, time, y)[0] if regime.stuck else 1.0]

    def is_mark(self, time: float, y: Array) -> bool:
        """Whether only marks are crossed at this state."""
        margins = self.margins(time, y)
        return min([*margins[: len(self._switches)], margins[-1]]) >= 0


def _value(op: str, argument: float) -> float:
    if op == "floor":
        return float(np.floor(argument))
    return float(argument >= 0) if op == "step" else float(np.sign(argument))
