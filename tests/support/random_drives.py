"""Seeded random mechanisms whose rows are easily got wrong, each with ranges to sweep."""

import math
import random
from typing import NamedTuple


class Drive(NamedTuple):
    text: str
    lengths: dict  # the parameters that are lengths, in metres
    parameter: tuple  # name, low, high
    input: tuple
    columns: list


FOUR_BAR = """
solids: [0, 1, 2, 3, 4]
points: {O: origin, C: O + d*x0, A: O + a*x1, B: [A + b*x2, C + c*x3]}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: beta, from: 0}
  - {type: pivot, solids: [2, 3], at: B, axis: z0}
  - {type: pivot, solids: [0, 3], at: C, axis: z0, angle: gamma}
  - {type: pivot, solids: [0, 4], at: O, axis: z0, angle: motor}
"""

JACK = """
solids: [0, 1, 2, 3, 4]
points: {O: origin, C: O + d*x0, B: C + c*x4}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: beta}
  - {type: pivot, solids: [1, 2], at: O, axis: x1, angle: motor}
  - {type: hélicoïdale, solids: [2, 3], at: [O, B], axis: x1, pitch: p, distance: x, offset: b}
  - {type: pivot, solids: [4, 3], at: B, axis: z0}
  - {type: pivot, solids: [0, 4], at: C, axis: z0, angle: gamma}
inputs: [motor]
start: {motor: 0, beta: 0.5, gamma: 1.5, motor_dot: 3}
"""

ROLLER = """
solids: [0, 1, 2, 3]
points: {O: origin, H: O + r*z0, I: A - r*z0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta}
  - {type: glissière, solids: [0, 2], at: [H, A], axis: x0, distance: x}
  - {type: pivot, solids: [2, 3], at: A, axis: x0, angle: phi}
constraints: ["V(I,3/1).y0 = 0"]
inputs: [t]
motion: {theta: w*t, x: d + e*sin(3*t/(1 s))}
start: {phi: 0}
"""


def _four_bar(draw, near_change_point):
    a, d = draw.uniform(0.03, 0.09), draw.uniform(0.15, 0.25)
    if near_change_point:
        b, c = d, a * (1 + draw.choice([-1, 1]) * 10 ** draw.uniform(-4, -1))
    else:
        b, c = draw.uniform(0.1, 0.25), draw.uniform(0.08, 0.2)
    name = draw.choice("abcd")
    lengths = {"a": a, "b": b, "c": c, "d": d}
    return lengths, (name, lengths[name] * draw.uniform(0.5, 0.99), lengths[name] * 1.4)


def geared(draw, near_change_point=False):
    """A four-bar behind a reducer."""
    lengths, parameter = _four_bar(draw, near_change_point)
    k = draw.choice([1, 3, 20])
    start = f"{{motor: {k * draw.uniform(0.6, 1.4)}, beta: 0.2, gamma: 1.3, motor_dot: 2}}"
    text = f"{FOUR_BAR}constraints: [motor = {k}*alpha]\ninputs: [motor]\nstart: {start}\n"
    motor = ("motor", -k * draw.uniform(0, 3), k * draw.uniform(2, 8))
    return Drive(text, lengths, parameter, motor, ["gamma", "beta", "gamma_dot"])


def near_change_point(draw):
    return geared(draw, near_change_point=True)


def timed(draw):
    """A four-bar whose crank moves from rest to rest."""
    lengths, parameter = _four_bar(draw, draw.random() < 0.3)
    law = f"1 + trapezoid({draw.uniform(2, 7):.3f}, 4 rad/s, 20 rad/s^2)"
    text = f"{FOUR_BAR}motion: {{alpha: '{law}', motor: 0}}\nstart: {{beta: 0.2, gamma: 1.3}}\n"
    return Drive(text, lengths, parameter, ("t", 0.03, 2.0), ["gamma", "gamma_dot"])


def screw(draw):
    """An arm raised by a screw jack."""
    c, d = draw.uniform(0.06, 0.1), draw.uniform(0.12, 0.2)
    lengths = {"b": math.hypot(c, d), "c": c, "d": d, "p": draw.uniform(0.002, 0.01)}
    name = draw.choice("bcdp")
    parameter = (name, lengths[name] * 0.55, lengths[name] * 1.5)
    return Drive(JACK, lengths, parameter, ("motor", -90.0, 70.0), ["gamma", "x", "gamma_dot"])


def rolling(draw):
    """A roller on a disc, under a condition on speeds."""
    lengths = {name: draw.uniform(0.01, 0.04) for name in "rde"}
    name = draw.choice("rde")
    text = ROLLER.replace("w*t", f"{draw.uniform(1, 4):.3f} rad/s*t")
    parameter = (name, lengths[name] / 2, lengths[name] * 2)
    return Drive(text, lengths, parameter, ("t", 0.0, 1.5), ["phi", "phi_dot"])


KINDS = (geared, near_change_point, timed, screw, rolling)


def random_drive(seed):
    return KINDS[seed % len(KINDS)](random.Random(seed))


def file_of(drive, scale=1.0):
    """The text of its file, with every length multiplied by `scale`."""
    values = ", ".join(f"{name}: {value * scale!r} m" for name, value in drive.lengths.items())
    return f"parameters: {{{values}}}{drive.text}"
