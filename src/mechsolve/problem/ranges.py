"""What varies, and between which values: `theta=0:90deg`."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from mechsolve.algebra.calculus import evaluate
from mechsolve.dimensions import MASS
from mechsolve.language import tree as t
from mechsolve.language.parser import parse_value
from mechsolve.language.spelling import canonical_name
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError, Text, located, place_of
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.problem.given_states import driven, number
from mechsolve.problem.problem import Problem
from mechsolve.tolerances import NEGLIGIBLE

Bound = str | float

# Of a range, coarse to fine: where a design that can be assembled is looked for.
_SHARES = [k / 16 for k in (8, 4, 12, 0, 16, 2, 6, 10, 14, *range(1, 16, 2))]


class Range(NamedTuple):
    """An input, the time or a parameter, and the two ends that it varies between, in SI."""

    name: str
    low: float
    high: float


def ends(text: str) -> tuple[Text, Text]:
    """The two sides of `FROM:TO`."""
    parts = text.split(":")
    if len(parts) != 2 or not all(map(str.strip, parts)):
        raise InputError(
            Message("`{text}` is not a range: write FROM:TO, as in `0:90deg`", text=text),
            place_of(text),
        )
    return Text(parts[0], place_of(text)), Text(parts[1], place_of(text))


def _number_in(problem: Problem, bound: Bound) -> t.Number | None:
    if not isinstance(bound, str):
        return None
    with located(bound):
        tree = parse_value(bound, problem.scope)
    tree = tree.operand if isinstance(tree, t.Negative) else tree
    return tree if isinstance(tree, t.Number) else None


def read_range(problem: Problem, typed: str, low: Bound, high: Bound) -> Range:
    """A range as the user gives it. A unit on the second end alone serves both."""
    name = canonical_name(typed)
    if name not in problem.model.parameters.written:
        name = driven(problem, typed, "varied")
    first, last = _number_in(problem, low), _number_in(problem, high)
    if first and last and last.unit and not first.unit:
        low = Text(f"{low} {last.unit.text}", place_of(low))
    elif first and last and first.unit and not last.unit and last.value:
        cause = Message(
            "`{low}` has a unit but `{high}` has none: put it on the second, or on both",
            low=low,
            high=high,
        )
        raise InputError(cause, place_of(high))
    dimension = problem.scope.dimension(t.Name(name))
    values = [number(problem, bound, dimension) for bound in (low, high)]
    if not all(isinstance(value, float) and math.isfinite(value) for value in values):
        raise InputError(
            Message("the ends of the range of `{name}` have to be finite numbers", name=name),
            place_of(typed),
        )
    return Range(name, *values)


def range_with(problem: Problem, varied: Range, text: str, values: Mapping[str, float]) -> Range:
    """A range that was read from `text`, for other values of the parameters that its ends name."""
    parameters, dimension = problem.model.parameters, problem.scope.dimension(t.Name(varied.name))
    found = [varied.low, varied.high]
    for index, end in enumerate(ends(text) if text else ()):
        if not _number_in(problem, end):
            expr = read_constant(end, dimension, problem.scope, parameters)
            found[index] = evaluate(expr, parameters.completed({**problem.values, **values}))
    return Range(varied.name, *found)


def _check_matter(problem: Problem, ranges: Sequence[Range]) -> None:
    """Refuse a range at an end of which a solid with shapes or holes has a negative mass."""
    parameters, masses = problem.model.parameters, problem.model.masses
    for name, low, high in ranges:
        for end in (low, high) if name in parameters.written and low != high else ():
            values = parameters.completed(problem.values | {name: end})
            for solid in dict.fromkeys(mass.solid for mass in masses):
                own = [mass for mass in masses if mass.solid == solid]
                if any(mass.mass.symbols - {"pi", *values} for mass in own):
                    continue
                parts = [evaluate(mass.mass, values) for mass in own]
                full = [part for part, mass in zip(parts, own, strict=True) if not mass.is_hole]
                if min(*full, sum(parts)) < -NEGLIGIBLE * max(map(abs, parts)):
                    cause = Message(
                        "with {name} = {value:g}, solid {solid} would have a negative mass",
                        name=name,
                        value=end,
                        solid=solid,
                    )
                    raise InputError(cause)


def freed(problem: Problem, ranges: Sequence[Range]) -> Problem:
    """A parameter that varies follows no formula any more, and needs a value to start from.

    That is its own, unless it has none or the mechanism can't be assembled with it.
    """
    parameters = problem.model.parameters
    changes = {}
    inert = parameters.sources(name for mass in problem.model.masses for name in mass.mass.symbols)
    for name, low, high in ranges:
        if name in inert and problem.scope.dimension(t.Name(name)) == MASS and min(low, high) < 0:
            raise InputError(
                Message(
                    "a mass can't be negative: `{name}` goes down to {least:g} kg",
                    name=name,
                    least=min(low, high),
                )
            )
        if name in parameters.derived or name in parameters.empty:
            changes[name] = parameters.values.get(name, (low + high) / 2)
    problem = _with_values(problem, changes)
    if any(mass.shape or mass.is_hole for mass in problem.model.masses):
        _check_matter(problem, ranges)
    varied = [each for each in ranges if each.name in parameters.written]
    if not varied or _assembles(problem):
        return problem
    for share in _SHARES:
        values = {
            name: low * (high / low) ** share
            if 0 < 100 * low <= high
            else low + (high - low) * share
            for name, low, high in varied
        }
        with suppress(InputError):
            if _assembles(other := _with_values(problem, values)):
                return other
    return problem


def _with_values(problem: Problem, values: Mapping[str, float]) -> Problem:
    """The problem that `--set` gives for these values, in SI."""
    changes = {}
    for name, value in values.items():
        dimension = problem.scope.dimension(t.Name(name))
        changes[name] = f"{value!r} {si_label(dimension) if dimension else ''}"
    return problem.changed(changes) if changes else problem


def _assembles(problem: Problem) -> bool:
    """Whether nothing tells that the loops stay open. They may lack values."""
    try:
        _ = problem.has_dimensions
    except NoAnswerError:
        return False
    return True


def usual_range(problem: Problem, name: str | None = None, whole: bool = False) -> Range:
    """The file's motion, or a full turn of the first input, or the stroke of a sliding one.

    With `whole`, an angle that takes many turns to move the mechanism, as a screw's, gets them all.
    """
    solver = problem.solver
    if not solver.inputs:
        raise InputError(
            Message("nothing moves in this mechanism: say which parameter varies, with `--vary`")
        )
    name = name or ("t" if "t" in solver.inputs else solver.inputs[0])
    start = solver.start[name]
    if name == "t":
        low, high = solver.reach(name, 0.0, solver.duration)
        return Range(name, low, high)
    if problem.model.variables[name].turns:
        if whole:
            far = 2 * math.pi * solver.pace(name)
            low, high = solver.reach(name, start - far, start + far)
            return Range(name, start if (low, high) == (start - far, start + far) else low, high)
        return Range(name, start, start + 2 * math.pi)
    far = 4 * solver.pace(name)
    low, high = solver.reach(name, start - far, start + far)
    return Range(
        name, start if low == start - far else low, start + far / 4 if high == start + far else high
    )
