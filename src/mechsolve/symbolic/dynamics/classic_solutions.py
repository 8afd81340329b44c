"""The solutions in time of a q̈ + b q̇ + c q + d q̇² = e, with constant coefficients.

They are those of the course: constant acceleration, first order, the oscillator in each of its
regimes, and drag in the square of the speed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mechsolve.algebra.expr import ONE, PI, ZERO, Expr, hold, symbol, total
from mechsolve.algebra.functions import call, cos, sin, sqrt
from mechsolve.dimensions import PURE, TIME, Dimension
from mechsolve.messages.catalogue import Message, Words

_SHORT_SPEED = 3  # names and numbers of a final speed that needs no name
_PER_SECOND = Dimension(s=-1)
_PULSATION = Dimension(s=-1, rad=1)


class Coefficients(NamedTuple):
    """a, b, c, d and e. With `resists`, the drag is d q̇ |q̇|."""

    inertia: Expr
    damping: Expr
    stiffness: Expr
    drag: Expr
    load: Expr
    resists: bool = False


class TimeLaw(NamedTuple):
    """A position and a speed in `t`. `until` is when the speed first vanishes, if it is known."""

    title: Words
    position: Expr
    speed: Expr | None
    until: Expr | None = None
    ends: bool = False  # whether the law stops holding then


class ClassicSolver:
    """Solves from a position and a speed at t = 0.

    `sign` gives that of a constant, or None if it is not known. `name` gives a symbol to a
    characteristic constant; its dimension is None where it is that of the position or the speed.
    """

    def __init__(
        self,
        sign: Callable[[Expr], int | None],
        name: Callable[[str, Expr, Dimension | None], Expr],
        short: Callable[[Expr], Expr],
    ) -> None:
        self._sign, self._name, self._short, self._t = sign, name, short, symbol("t")

    def laws(self, equation: Coefficients, start: Expr, speed: Expr) -> list[TimeLaw]:
        """One law; several if the regime is not known; none if the equation is no classic."""
        a, b, c, d, e, resists = equation
        if d:
            return [] if b or c else self._drag(d / a, e / a, resists, start, speed)
        if c:
            return self._oscillator(equation, start, speed)
        if b:
            return [self._first_order(a / b, e / b, start, speed)]
        t, acceleration = self._t, self._short(e / a)
        slows = self._sign(acceleration * speed) == -1
        return [
            TimeLaw(
                Message("The acceleration is constant:"),
                start + hold(speed) * t + acceleration * t**2 / 2,
                speed + acceleration * t,
                self._short(-speed / acceleration) if slows else None,
            )
        ]

    def _first_order(self, lag: Expr, limit: Expr, start: Expr, speed: Expr) -> TimeLaw:
        t, tau, limit = self._t, self._name("tau", lag, TIME), self._short(limit)
        if limit.size > _SHORT_SPEED:
            limit = self._name("v_lim", limit, None)
        decay, gap = call("exp", -t / tau), self._short(speed - limit)
        rise = hold(1 - decay)
        stops = self._sign(limit * speed) == -1 and self._sign(lag) == 1
        return TimeLaw(
            Message("The speed obeys an equation of the first order:"),
            start + (limit * t + gap * tau * rise if speed else limit * t - limit * tau * rise),
            limit + gap * decay if speed else limit * rise,
            tau * call("log", self._short(-gap / limit)) if stops else None,
        )

    def _oscillator(self, equation: Coefficients, start: Expr, speed: Expr) -> list[TimeLaw]:
        a, b, c, _, e, _ = equation
        t, rest, speed = self._t, self._short(e / c), hold(speed)
        gap = self._short(start - rest)
        if self._sign(c / a) == -1 and not b:
            rate = self._name("r", sqrt(self._short(-c / a)), _PER_SECOND)
            away = gap * call("cosh", rate * t) + speed / rate * call("sinh", rate * t)
            return [TimeLaw(Message("It leaves its equilibrium exponentially:"), rest + away, None)]
        if self._sign(c / a) == -1:
            root = sqrt(self._short(b * b - 4 * a * c))
            modes = self._two_modes([(-b + way * root) / (2 * a) for way in (1, -1)], gap, speed)
            return [
                TimeLaw(Message("It leaves its equilibrium exponentially:"), rest + modes, None)
            ]
        if self._sign(c / a) != 1 or (b and self._sign(b / a) is None):
            return []
        omega = self._name("omega0", sqrt(self._short(c / a)), _PULSATION)
        if not b:
            self._name("T0", 2 * PI / omega, TIME)
            wave = gap * cos(omega * t) + speed / omega * sin(omega * t)
            return [TimeLaw(Message("It is a harmonic oscillator:"), rest + wave, None)]
        xi = self._name("xi", b / (2 * sqrt(self._short(a * c))) * (self._sign(a) or 1), PURE)
        regime, decay = self._sign(b * b - 4 * a * c), call("exp", -xi * omega * t)
        kick, found = self._short(speed + xi * omega * gap), []
        if regime in (-1, None):
            damped = self._name("omega_d", omega * sqrt(1 - xi**2), _PULSATION)
            self._name("T", 2 * PI / damped, TIME)
            wave = self._short(gap * cos(damped * t) + kick / damped * sin(damped * t))
            title = Message("It is an underdamped oscillator, with a damping ratio below 1:")
            found.append(TimeLaw(title, rest + decay * wave, None))
        if regime in (0, None):
            line = self._short(gap + (speed + xi * omega * gap) * t)
            title = Message("It is a critically damped oscillator, with a damping ratio of 1:")
            found.append(TimeLaw(title, rest + decay * line, None))
        if regime in (1, None):
            roots = [omega * hold(-xi + way * sqrt(xi**2 - 1)) for way in (1, -1)]
            title = Message("It is an overdamped oscillator, with a damping ratio above 1:")
            found.append(TimeLaw(title, rest + self._two_modes(roots, gap, speed), None))
        return found

    def _two_modes(self, roots: Sequence[Expr], gap: Expr, speed: Expr) -> Expr:
        """The sum of two exponentials that starts at `gap`, with this speed."""
        first, second = (self._name(f"r{i + 1}", e, _PER_SECOND) for i, e in enumerate(roots))
        modes = self._short(
            self._short(speed - second * gap) * call("exp", first * self._t)
            - self._short(speed - first * gap) * call("exp", second * self._t)
        )
        return modes / hold(first - second)

    def _drag(self, k: Expr, push: Expr, resists: bool, start: Expr, speed: Expr) -> list[TimeLaw]:
        """q̈ = push − k q̇². With |q̇|, the sign of k is that of the speed, until it vanishes."""
        t, title = self._t, Message("The drag is in the square of the speed:")
        way = self._sign(speed) if speed else self._sign(push)
        if not way or (push and not self._sign(push)):
            return []
        k, speed = self._short(k * way if resists else k), hold(speed)
        if self._sign(k) != way:
            return []
        if not push:
            tau = self._name("tau", 1 / (k * speed), TIME)
            return [TimeLaw(title, start + call("log", 1 + t / tau) / k, speed / hold(1 + t / tau))]
        side = 1 if self._sign(push) == way else -1
        limit = self._name("v_lim", sqrt(self._short(push / k * side)), None) * way
        tau = self._name("tau", 1 / (k * limit), TIME)
        share, phase = speed / limit, t / tau
        if side > 0:
            even, odd, slope = (call(each, phase) for each in ("cosh", "sinh", "tanh"))
            rate = limit * hold(slope + share) / hold(1 + share * slope)
            return [TimeLaw(title, start + call("log", even + share * odd) / k, rate)]
        turn = call("atan", share)
        position = start + call("log", cos(phase) + share * sin(phase)) / k
        return [TimeLaw(title, position, limit * call("tan", turn - phase), tau * turn, resists)]


def determinant(rows: Sequence[Sequence[Expr]]) -> Expr:
    """By expansion along the first row, which suits the few freedoms of a literal result."""
    if not rows:
        return ONE
    return total(
        entry * determinant([[*row[:index], *row[index + 1 :]] for row in rows[1:]]) * (-1) ** index
        if entry
        else ZERO
        for index, entry in enumerate(rows[0])
    )
