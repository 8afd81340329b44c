"""The `extrema` command: every minimum and maximum over a range, and the condition for one."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from mechsolve.analysis.design.stationarity import add_condition
from mechsolve.analysis.sweeps.search_line import MOST_PLACES, SearchLine
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message, Verbatim, Words
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.formulas.scope import Scope
from mechsolve.numeric.functions import scalar_search as search
from mechsolve.numeric.state import Array
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range
from mechsolve.problem.request import Request
from mechsolve.problem.values import held, shown, values_at
from mechsolve.results.answer import Answer, Cell, Grid, Step
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    CLOSED,
    HALF_DIGITS,
    NEGLIGIBLE,
    REGULAR,
    ROUNDING,
)


def grid_over(problem: Problem, varied: Range, fewest: int = 1441) -> Array:
    """Equally spaced values over a range, at least 40 to each of the solver's paces."""
    low, high = sorted((varied.low, varied.high))
    if low == high:
        raise InputError(Message("the range of `{name}` is empty", name=varied.name))
    pace = problem.solver.pace(varied.name) if varied.name in problem.solver.inputs else math.inf
    if (rows := 40 * (high - low) / pace) > MOST_PLACES:
        raise InputError(
            Message("the range of `{name}` covers too many turns to be searched", name=varied.name)
        )
    return np.linspace(low, high, max(fewest, int(rows)))


def _is_cycle(scope: Scope, varied: Range, f: search.Function) -> bool:
    """Whether the range is a whole number of turns, and `f` is periodic over it."""
    turns = abs(varied.high - varied.low) / math.tau
    if scope.dimension(t.Name(varied.name)) != ANGLE or abs(turns - round(turns)) > NEGLIGIBLE:
        return False
    first, last = (f(end + np.array([-0.3, 0.0, 0.1, 0.4])) for end in (varied.low, varied.high))
    return bool(
        np.allclose(
            first,
            last,
            rtol=NEGLIGIBLE,
            atol=ACCUMULATED_ROUNDING * np.nanmax(np.abs(first), initial=0),
        )
    )


def _over_turns(line: SearchLine, grid: Array, size: float) -> list[search.Extremum]:
    """Over whole turns the ends are nothing special: look a little past them."""
    more = (grid[-1] - grid[0]) / 2
    wider = line.refined(np.linspace(grid[0] - more, grid[-1] + more, 2 * len(grid)))
    return [
        each._replace(at=max(each.at, float(grid[0])))
        for each in search.extrema(line, wider, size)
        if grid[0] - HALF_DIGITS <= each.at < grid[-1] - HALF_DIGITS
    ]


def note_free_slide(problem: Problem, varied: Range) -> None:
    """Say so if the default range of a slide is not all of its travel."""
    name, low, high = varied
    variable, more = problem.model.variables.get(name), high - low
    if variable is None or variable.turns:
        return
    if set(problem.solver.whole_motion(name).lagging(low, high)) - {name}:
        return  # the default range has had its own note
    first, last = problem.solver.reach(name, low - more, high + more)
    if last - first > (1 + REGULAR) * more:
        dimension = problem.scope.dimension(t.Name(name))
        text = Message(
            "{name} can go further: only the values from {low} to {high} were searched; "
            "`--vary` changes that",
            name=name,
            low=shown(low, dimension),
            high=shown(high, dimension),
        )
        note(text)


def extrema(request: Request, tree: Tree, varied: Range) -> Answer:
    """The minima and maxima of a scalar formula: found on a grid, then each one refined."""
    problem = request.problem
    if problem.scope.is_vector(tree):
        raise InputError(
            Message(
                "`{formula}` is a vector: ask for `norm({formula})` or a component",
                formula=plain(tree),
            )
        )
    sweep = Sweep(problem, [SweepAxis(varied, 2)], [tree], request.state, None, request.formulas)
    line, grid, size = sweep.line(varied.name), grid_over(problem, varied), sweep.size()
    with held(problem):
        found = _over_turns(line, grid, size) if _is_cycle(problem.scope, varied, line) else []
        found = found or search.extrema(line, line.refined(grid), size)
    if not found and problem.model.has_dry_friction:
        # This raises the reason, if friction leaves the effort open or jams.
        values_at(problem, [tree], request.state | sweep.middle, quiet=True)
    if not found:
        raise NoAnswerError(Message("{formula} has no value on this range", formula=plain(tree)))
    if not line.reaches(grid).all() or np.isnan(line(grid)).mean() > 0.005:
        note(Message("a part of the range is out of reach, and was left out"))
    width = grid[-1] - grid[0]
    found = [
        e._replace(
            at=e.at if abs(e.at) > 10 * ROUNDING * width else 0.0,
            value=e.value if abs(e.value) > 10 * ROUNDING * size else 0.0,
        )
        for e in found
    ]
    answer = _answer(problem.scope, tree, varied.name, found, size)
    if sweep.source.following:
        # The literal derivative would hold still what moves with the parameter.
        answer.data |= {"condition": None, "roots": []}
    else:
        add_condition(answer, problem, tree, varied.name, sweep.state)
    return answer


def _answer(
    scope: Scope, tree: Tree, name: str, found: list[search.Extremum], size: float
) -> Answer:
    """The global extrema, then a table of the local ones. `size` is that of the formula's terms."""
    dimension, along = scope.dimension(tree), scope.dimension(t.Name(name))
    answer = Answer(data={"unit": si_label(dimension) if dimension else ""})

    def entry(each: search.Extremum) -> dict[str, Any]:
        kind = "max" if each.sign > 0 else "min"
        return {
            "value": each.value,
            "at": each.at,
            "kind": kind,
            "end": each.end,
            "unbounded": math.isinf(each.value),
        }

    def text(each: search.Extremum) -> Words:
        return shown(each.value, dimension) if math.isfinite(each.value) else Message("unbounded")

    for key, sign in (("max", 1), ("min", -1)):
        best = max(each.value * sign for each in found)
        slack = CLOSED * abs(best) + ACCUMULATED_ROUNDING * size if math.isfinite(best) else 0.0
        same = [each for each in found if each.value * sign >= best - slack]
        answer.data[key] = entry(same[0])
        places = ", ".join(
            shown(at, along) for at in list(dict.fromkeys(each.at for each in same))[:8]
        )
        sentence = Message(
            "{kind} {formula} = {value}, at {variable} = {places}",
            kind=key,
            formula=tree,
            value=text(same[0]),
            variable=t.Name(name),
            places=places,
        )
        answer.items.append(Step(sentence))
    span = answer.data["max"]["value"] - answer.data["min"]["value"]
    if math.isfinite(span):
        answer.items.append(Step(Verbatim("max − min = {value}", value=shown(span, dimension))))
    answer.data["local"] = list(map(entry, found))
    rows: list[list[Cell]] = []
    for each in found[:60]:
        kind = entry(each)["kind"]
        label = Message("{kind} (end)", kind=kind) if each.end else kind
        rows.append([label, shown(each.at, along), text(each)])
    answer.items += [Step(Message("Local extrema:")), Grid(["", name, plain(tree)], rows)]
    return answer
