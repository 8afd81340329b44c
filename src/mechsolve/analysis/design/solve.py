"""The `solve` command: the values of a parameter or an input that meet a requirement."""

from __future__ import annotations

import math

import numpy as np

from mechsolve.analysis.design.extrema import grid_over
from mechsolve.analysis.design.nested_equation import NestedEquation, is_over_range
from mechsolve.analysis.sweeps.default_range import whole_range
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.dimensions import ANGLE, Dimension
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError, place_of
from mechsolve.messages.notes import note
from mechsolve.numeric.functions import scalar_search as search
from mechsolve.numeric.state import Array
from mechsolve.problem.given_states import driven
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range, ends, freed, read_range, usual_range
from mechsolve.problem.request import Request
from mechsolve.problem.values import held, shown
from mechsolve.results.answer import Answer, Result
from mechsolve.tolerances import FIT, HALF_DIGITS, TINY

_WIDEST = 1e4  # in SI: a parameter with no value is sought from its inverse up to this


def _usual_search(problem: Problem, name: str) -> Range:
    """The range searched by default: a factor of 100 either way, a turn, or an input's stroke."""
    parameters = problem.model.parameters
    if name not in parameters.written and driven(problem, name, "solved for") in problem.inputs:
        return usual_range(problem, name, whole=True)
    value = parameters.values.get(
        name, problem.solver.start.get(name, 0.0) if name not in parameters.written else 0.0
    )
    if problem.scope.dimension(t.Name(name)) == ANGLE:
        return Range(name, value - math.pi, value + math.pi)
    if name not in parameters.written and name != "t":
        return Range(name, -100 * (abs(value) or 100), 100 * (abs(value) or 100))
    if not value:
        return Range(name, 1 / _WIDEST, _WIDEST)
    return Range(name, *sorted((value / 100, value * 100)))


def _span(low: float, high: float, dimension: Dimension | None) -> Message:
    return Message(
        "between {low} and {high}", low=shown(low, dimension), high=shown(high, dimension)
    )


def _plain_roots(request: Request, sides: list[Tree], sought: Range, grid: Array) -> list[float]:
    """The roots of left - right on a grid. An interval of roots counts for its two ends."""
    problem, name = request.problem, sought.name
    dimension = problem.scope.dimension(t.Name(name))
    trees = [t.Sum((sides[0], t.Negative(sides[1]))), *sides]
    sweep = Sweep(problem, [SweepAxis(sought, 2)], trees, request.state, None, request.formulas)
    line = sweep.line(name)
    step, grid = grid[1] - grid[0], line.refined(grid)
    table = np.abs(line.values(grid))
    table = table[:, np.isfinite(table).all(axis=0)]
    size = float(np.median(table[1:].sum(axis=0)) or table[1:].max()) if table.size else 1.0
    if table.size and table[0].max() <= FIT * size:
        exists = grid[np.isfinite(line(grid))]
        span = _span(exists[0], exists[-1], dimension)
        raise NoAnswerError(
            Message("the equation holds for every {name} {span}", name=name, span=span)
        )

    def residual(x: Array) -> Array:
        if grid[0] * grid[-1] <= 0:
            return line(x)
        # Over many decades, what is small beside the usual size need not be a zero.
        return np.asarray(line(x) / np.clip(line.terms(x) / size, TINY, 1.0))

    found = search.roots(residual, grid, size)
    for low, high in search.plateaus(residual, grid, size):
        found = sorted([low, high, *(x for x in found if not low - step <= x <= high + step)])
        note(
            Message(
                "it holds for every {name} from {low} to {high}",
                name=name,
                low=shown(low, dimension),
                high=shown(high, dimension),
            )
        )
    return found


def solutions(
    request: Request,
    name: str,
    text: str,
    between: str | None,
    varied: Range | None,
    typed_range: str = "",
) -> Answer:
    """The values of `name` that satisfy the equation `text`.

    `between` bounds the search. `varied` is the range that `max(…)` and `min(…)` are taken over;
    `typed_range` is its text `FROM:TO`, which may name the unknown.
    """
    problem = request.problem
    sought = read_range(problem, name, *ends(between)) if between else _usual_search(problem, name)
    is_unbounded = not between and name in problem.model.parameters.empty
    problem = freed(problem, [sought._replace(low=1.0, high=1.0) if is_unbounded else sought])
    request = Request(problem, request.at)
    relation = problem.scope.equation(text)
    sides = [relation.left, relation.right]
    if any(map(problem.scope.is_vector, sides)):
        raise InputError(
            Message("the equation has to be between scalars: take a norm or a component"),
            place_of(text),
        )
    nested = any(is_over_range(node) for side in sides for node in t.walk(side))
    if nested != (varied is not None):
        cause = (
            Message("`max(…)` and `min(…)` of one formula need `--vary`")
            if nested
            else Message("`--vary` is for `max(…)` or `min(…)` of one formula")
        )
        raise InputError(cause, place_of(text))
    grid = grid_over(problem, sought)
    if (
        not between
        and name not in problem.inputs
        and grid[0] * grid[-1] > 0
        and problem.scope.dimension(t.Name(name)) != ANGLE
    ):
        grid = np.geomspace(grid[0], grid[-1], len(grid))
    dimension = problem.scope.dimension(t.Name(name))
    span = _span(grid[0], grid[-1], dimension)

    def roots(grid: Array) -> list[float]:
        with held(problem):
            if varied:
                return NestedEquation(request, sides, sought, varied, typed_range).roots(grid)
            return _plain_roots(request, sides, sought, grid)

    found = roots(grid)
    if not varied:
        # Both ends of a whole turn are the same solution.
        whole_turn = not between and dimension == ANGLE
        if whole_turn and found and abs(found[-1] - found[0] - math.tau) < HALF_DIGITS:
            found.pop()
    if not found and not between and name in problem.inputs:
        whole = whole_range(problem, name)
        if whole.high - whole.low > 1.1 * (grid[-1] - grid[0]):
            grid = grid_over(problem, whole)
            span, found = _span(grid[0], grid[-1], dimension), roots(grid)
    if not found:
        raise NoAnswerError(Message("no solution for {name} {span}", name=name, span=span))
    if not between:
        note(Message("searched {span}; `--between` changes that", span=span))
    return Answer(
        [Result(t.Name(name), value=value, dimension=dimension) for value in found],
        {"solutions": found},
    )
