"""The range of `sweep` and `extrema` when none is given, and what it leaves out."""

from __future__ import annotations

import math

from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message
from mechsolve.messages.notes import note
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range, usual_range
from mechsolve.problem.values import shown
from mechsolve.tolerances import HALF_DIGITS


def default_range(problem: Problem) -> Range:
    """The usual range. A note gives the `--vary` for the whole cycle, if it is only a part."""
    usual = name, low, high = usual_range(problem)
    motion = problem.solver.whole_motion(name)
    lagging = [each for each in motion.lagging(low, high) if each != name]
    # The phases of an angle that makes a whole turn are usually those of the turn before.
    turns = problem.scope.dimension(t.Name(name)) == ANGLE
    late = not turns and bool((motion.breaks > high + HALF_DIGITS * abs(high)).any())
    if late and motion.high > high:
        cause = Message("a law or a load changes phase after that")
    elif lagging:
        named = [each for each in lagging if each in problem.model.named] or lagging
        cause = Message("there is more to the motion of {names}", names=", ".join(named[:4]))
    else:
        return usual
    whole = whole_range(problem, name)
    dimension = problem.scope.dimension(t.Name(name))
    label = si_label(dimension) if dimension else ""
    scale, unit = (180 / math.pi, "deg") if dimension == ANGLE else (1.0, label)
    note(
        Message(
            "{name} from {low} to {high} is only a part of the cycle: {cause}; for more, give "
            "`--vary {range}`",
            name=name,
            low=shown(low, dimension),
            high=shown(high, dimension),
            cause=cause,
            range=f"{name}={whole.low * scale:.6g}:{whole.high * scale:.6g}{unit}",
        )
    )
    return usual


def whole_range(problem: Problem, name: str) -> Range:
    """The range of an input or of the time that takes every variable through its own.

    It runs forward from the start, unless the mechanism stops or going back shows more.
    """
    motion = problem.solver.whole_motion(name)
    if motion.stops or motion.lagging(motion.start, motion.high):
        return Range(name, *problem.solver.reach(name, motion.low, motion.high))
    return Range(name, motion.start, motion.high)
