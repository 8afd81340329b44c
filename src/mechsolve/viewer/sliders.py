"""The sliders of the inputs and of the parameters: their units, ends and steps."""

from __future__ import annotations

import math
from typing import NamedTuple

from mechsolve.dimensions import ANGLE, LENGTH
from mechsolve.language import tree as t
from mechsolve.language.units import unit_value
from mechsolve.output.formulas.unicode_text import pretty
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.animation.film import telling_range
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range

_INPUT_STEPS, _PARAMETER_STEPS = 360, 200


class Slider(NamedTuple):
    """Its numbers are in `unit`, which is worth `factor` in SI and is shown as `symbol`."""

    name: str
    label: str
    unit: str
    symbol: str
    factor: float
    value: float
    low: float
    high: float
    step: float


def _round_step(span: float, steps: int) -> float:
    """The least of 1, 2, 5, 10, 20… that crosses a span in at most that many steps."""
    rough = _tidy(span / steps)
    decade = 10.0 ** math.floor(math.log10(rough))
    return next(step for k in (1, 2, 5, 10) if (step := _tidy(k * decade)) >= rough)


def _tidy(value: float) -> float:
    """Without the rounding error of a change of unit."""
    return float(f"{value:.12g}")


def _slider(
    name: str, unit: AxisUnit, value: float, low: float, high: float, step: float
) -> Slider:
    """The ends are moved inwards to multiples of the step, which keeps them within reach."""
    low, high = math.ceil(_tidy(low / step)) * step, math.floor(_tidy(high / step)) * step
    numbers = map(_tidy, (value, low, high, step))
    return Slider(name, pretty(t.Name(name)), unit.unit, unit.symbol, unit.factor, *numbers)


def input_range(problem: Problem, name: str) -> Range:
    """The range that shows the motion. A whole turn starts at 0, or at −180° for an arm's joint."""
    solver = problem.solver
    _, low, high = usual = telling_range(problem, name)
    if name != "t" and problem.model.variables[name].turns and high == low + math.tau:
        first = 0.0 if len(solver.inputs) == 1 and low >= 0 else -math.pi
        turn = first, first + math.tau
        if first <= low <= turn[1] and solver.reach(name, *turn) == turn:
            return Range(name, *turn)
    return usual


def rough_range(problem: Problem, name: str) -> Range:
    """A range around the start, which serves until the stroke has been searched for."""
    start, far = problem.solver.start[name], problem.solver.pace(name) / 4
    return Range(name, start - far * (name != "t"), start + far)


def input_slider(problem: Problem, span: Range, value: float) -> Slider:
    """The slider of an input over a range, widened to hold `value`. Both are in SI."""
    low, high = min(span.low, value), max(span.high, value)
    dimension = problem.scope.dimension(t.Name(span.name))
    unit = AxisUnit(*DisplayUnits().readable(dimension, max(-low, high)))
    value, low, high = (each / unit.factor for each in (value, low, high))
    return _slider(span.name, unit, value, low, high, _round_step(high - low or 1, _INPUT_STEPS))


def parameter_slider(problem: Problem, name: str) -> Slider:
    """In the file's unit. It runs from 0 to twice the value, or half a turn each way."""
    parameters, dimension = problem.model.parameters, problem.scope.dimension(t.Name(name))
    written, value = parameters.written[name], parameters.values[name]
    written = written.operand if isinstance(written, t.Negative) else written
    if isinstance(written, t.Number):
        given = written.unit
        unit = AxisUnit(given.text, unit_value(given)) if given else AxisUnit("", 1.0)
    else:
        unit = AxisUnit(*DisplayUnits().readable(dimension, abs(value)))
    if dimension == ANGLE and abs(value) <= math.pi:
        low, high, steps = -math.pi, math.pi, _INPUT_STEPS
    elif value:
        (low, high), steps = sorted((0.0, 2 * value)), _PARAMETER_STEPS
    else:
        sizes = [v for n, v in parameters.values.items() if _is_length(problem, n)]
        high = (max(map(abs, sizes)) if dimension == LENGTH else 0.0) or unit.factor
        low, steps = -high, _PARAMETER_STEPS
    value, low, high = (each / unit.factor for each in (value, low, high))
    step = _round_step(high - low, steps)
    if not unit.unit and value.is_integer() and value > 3:  # a number of teeth or of slots
        step = max(step, 1.0)
    return _slider(name, unit, value, low, high, step)


def _is_length(problem: Problem, name: str) -> bool:
    return problem.scope.dimension(t.Name(name)) == LENGTH
