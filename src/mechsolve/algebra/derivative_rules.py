"""Derivatives of the functions, and the piecewise laws, for exact and compiled scalars alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Protocol, Self, TypeVar

from mechsolve.algebra.budget import TooLargeError


class Scalar(Protocol):
    """The arithmetic that exact expressions and nodes of generated code have in common."""

    def __add__(self, other: Self | int, /) -> Self: ...
    def __sub__(self, other: Self | int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __truediv__(self, other: Self | int, /) -> Self: ...
    def __pow__(self, other: int, /) -> Self: ...
    def __neg__(self) -> Self: ...


S = TypeVar("S", bound=Scalar)


def slope(kind: str, args: Sequence[S], index: int, call: Callable[..., S]) -> S:
    """The partial derivative of `kind(*args)` with respect to its argument number `index`.

    `call(kind, *args)` applies a function in the arithmetic of `args`. The jumps of `sign`, `step`,
    `floor` and `mod` are ignored. A derivative that has no rule raises `TooLargeError`.
    """
    x = args[0]
    one = x**0
    match kind:
        case "sin":
            return call("cos", x)
        case "cos":
            return -call("sin", x)
        case "tan":
            return call("cos", x) ** -2
        case "asin" | "acos":
            return (one if kind == "asin" else -one) / call("sqrt", one - x**2)
        case "atan":
            return one / (one + x**2)
        case "atan2":
            return (args[1] if index == 0 else -x) / (x**2 + args[1] ** 2)
        case "sqrt":
            return one / (call("sqrt", x) * 2)
        case "abs":
            return call("sign", x)
        case "exp":
            return call("exp", x)
        case "log":
            return one / x
        case "pow":
            if index:
                return call("pow", *args) * call("log", x)
            return args[1] * call("pow", x, args[1] - 1)
        case "min" | "max":
            # At a tie, `max(t, 0)` and `min(t, T)` take the slope that they have just after it.
            first_is_higher = call("step", x - args[1])
            return first_is_higher if (kind == "max") == (index == 0) else one - first_is_higher
        case "trapezoid" if index == 3:
            distance, speed, acceleration, t = args
            ramp, braking = _phases(call("abs", distance), speed, acceleration, call)
            rising = call("min", call("max", t, one * 0), ramp)
            falling = call("min", call("max", t - braking, one * 0), ramp)
            return call("sign", distance) * call("abs", acceleration) * (rising - falling)
        case "geneva" if index == 0:
            k, c = call("sin", args[1]), call("cos", x)
            return call("step", c - k) * call("group", k - c) * k / (one + k**2 - k * c * 2)
        case "sinh":
            return call("cosh", x)
        case "cosh":
            return call("sinh", x)
        case "tanh":
            return one - call("tanh", x) ** 2
        case "mod":
            return -call("floor", x / args[1]) if index else one
        case "sign" | "step" | "floor":
            return one * 0
    raise TooLargeError


def _phases(distance: S, speed: S, acceleration: S, call: Callable[..., S]) -> tuple[S, S]:
    """The duration of a trapezoidal profile's ramps, and the time at which braking starts.

    ramp = min(v/a, sqrt(d/a)),  braking = max(d/v, ramp)
    """
    speed, acceleration = call("abs", speed), call("abs", acceleration)
    ramp = call("min", speed / acceleration, call("sqrt", distance / acceleration))
    return ramp, call("max", distance / speed, ramp)


def trapezoid(distance: S, speed: S, acceleration: S, t: S, call: Callable[..., S]) -> S:
    """The position at time `t` under a trapezoidal velocity profile, from rest to rest.

    The motion starts at t = 0 and has the sign of `distance`; those of `speed` and `acceleration`
    are ignored. The profile is triangular when the top speed is not reached.
    """
    ramp, braking = _phases(call("abs", distance), speed, acceleration, call)

    def within(start: S, duration: S) -> S:
        return call("min", call("max", t - start, t * 0), duration)

    rising, falling = within(t * 0, ramp), within(braking, ramp)
    at_top = within(ramp, braking - ramp) + falling
    covered = (rising**2 - falling**2) / 2 + ramp * at_top
    return call("sign", distance) * call("abs", acceleration) * covered


def engaged(angle: S, half_slot: S, call: Callable[..., S]) -> S:
    """The angle of a Geneva wheel while the pin is in a slot, in radians.

        -atan(k·sin(angle) / (1 - k·cos(angle))),  k = sin(half_slot) = sin(π/slots)

    `angle` is the crank's, zero when the pin is on the line of centres.
    """
    k = call("sin", half_slot)
    return -call("atan", k * call("sin", angle) / (k**0 - k * call("cos", angle)))


def geneva(angle: S, half_slot: S, slots: S, call: Callable[..., S]) -> S:
    """The angle of a Geneva wheel for any crank angle, in radians.

    It follows `engaged` within ±(π/2 - half_slot), dwells outside, and moves by -2π/slots for each
    turn of the crank.
    """
    limit = half_slot * slots / 2 - half_slot
    within_turn = call("atan2", call("sin", angle), call("cos", angle))
    clamped = call("max", call("min", within_turn, limit), -limit)
    return engaged(clamped, half_slot, call) - (angle - within_turn) / slots


def modulo(x: S, period: S, call: Callable[..., S]) -> S:
    """x − period·floor(x/period): what is left of x after whole periods, with the period's sign."""
    return x - period * call("floor", x / period)


PIECEWISE: dict[str, Callable[..., Any]] = {"trapezoid": trapezoid, "geneva": geneva, "mod": modulo}
