"""The `extrema` command: every minimum and maximum over a range, and the condition for one."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from mechsolve.analysis.design.stationarity import add_condition
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.language.units import si_label
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note, say
from mechsolve.numeric.functions import scalar_search as search
from mechsolve.numeric.state import Array
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range
from mechsolve.problem.request import Request
from mechsolve.problem.values import shown
from mechsolve.results.answer import Answer, Grid, Step

_MOST_ROWS = 400_000


def grid_over(problem: Problem, varied: Range, fewest: int = 1441) -> Array:
    """Fine enough for each turn of whatever turns."""
    low, high = sorted((varied.low, varied.high))
    if low == high:
        raise InputError(f"the range of `{varied.name}` is empty")
    pace = problem.solver.pace(varied.name) if varied.name in problem.solver.inputs else math.inf
    if (rows := 40 * (high - low) / pace) > _MOST_ROWS:
        raise InputError(f"the range of `{varied.name}` covers too many turns to be searched")
    return np.linspace(low, high, max(fewest, int(rows)))


def _is_cycle(problem: Problem, varied: Range, f: search.Function) -> bool:
    turns = abs(varied.high - varied.low) / math.tau
    if problem.scope.dimension(t.Name(varied.name)) != ANGLE or abs(turns - round(turns)) > 1e-9:
        return False
    first, last = (f(end + np.array([-0.3, 0.0, 0.1, 0.4])) for end in (varied.low, varied.high))
    return bool(
        np.allclose(first, last, rtol=1e-9, atol=1e-12 * np.nanmax(np.abs(first), initial=0))
    )


def extrema(request: Request, tree: Tree, varied: Range) -> Answer:
    problem = request.problem
    if problem.scope.is_vector(tree):
        raise InputError(
            f"`{plain(tree)}` is a vector: ask for `norm({plain(tree)})` or a component"
        )
    sweep = Sweep(problem, [SweepAxis(varied, 2)], [tree], request.state)

    def f(x: Array) -> Array:
        return sweep.line({varied.name: x})

    grid = grid_over(problem, varied)
    size = sweep.size()
    if _is_cycle(problem, varied, f):
        # Over whole turns the ends are nothing special: look a little past them.
        more = (grid[-1] - grid[0]) / 2
        wider = search.extrema(f, np.linspace(grid[0] - more, grid[-1] + more, 2 * len(grid)), size)
        inside = [e for e in wider if grid[0] - 1e-7 <= e.at < grid[-1] - 1e-7]
        found = [e._replace(at=max(e.at, float(grid[0]))) for e in inside] or search.extrema(
            f, grid, size
        )
    else:
        found = search.extrema(f, grid, size)
    if not found:
        raise NoAnswerError(
            say(
                f"{plain(tree)} has no value on this range",
                f"{plain(tree)} n'a pas de valeur sur cette plage",
            )
        )
    if np.isnan(f(grid)).mean() > 0.005:
        note(
            say(
                "a part of the range is out of reach, and was left out",
                "une partie de la plage est hors d'atteinte, et a été ignorée",
            )
        )
    width = grid[-1] - grid[0]
    found = [
        e._replace(
            at=e.at if abs(e.at) > 1e-13 * width else 0.0,
            value=e.value if abs(e.value) > 1e-13 * size else 0.0,
        )
        for e in found
    ]
    answer = _answer(problem, tree, varied.name, found, size)
    add_condition(answer, problem, tree, varied.name, sweep.state)
    return answer


def _answer(
    problem: Problem, tree: Tree, name: str, found: list[search.Extremum], size: float
) -> Answer:
    dimension, along = problem.scope.dimension(tree), problem.scope.dimension(t.Name(name))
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

    def text(each: search.Extremum) -> str:
        return (
            shown(each.value, dimension)
            if math.isfinite(each.value)
            else say("unbounded", "non borné")
        )

    for key, sign in (("max", 1), ("min", -1)):
        best = max(each.value * sign for each in found)
        slack = 1e-10 * abs(best) + 1e-12 * size if math.isfinite(best) else 0.0
        same = [each for each in found if each.value * sign >= best - slack]
        answer.data[key] = entry(same[0])
        places = ", ".join(
            shown(at, along) for at in list(dict.fromkeys(each.at for each in same))[:8]
        )
        answer.items.append(
            Step(
                f"{key} {{0}} = {text(same[0])}, " + say("at", "pour") + f" {{1}} = {places}",
                inline=(tree, t.Name(name)),
            )
        )
    answer.data["local"] = list(map(entry, found))
    rows: list[list[str | Tree | Relation]] = [
        [
            entry(each)["kind"] + say(" (end)", " (borne)") * each.end,
            shown(each.at, along),
            text(each),
        ]
        for each in found[:60]
    ]
    answer.items += [
        Step(say("Local extrema:", "Extrema locaux :")),
        Grid(["", name, plain(tree)], rows),
    ]
    return answer
