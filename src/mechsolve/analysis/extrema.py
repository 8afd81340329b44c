"""The `extrema` command: every minimum and maximum over a range, and the condition for one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import dotted, partial, substitute, undotted
from mechsolve.algebra.expr import ONE, Expr, content, from_atom, hold, total
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.trig import cancel, canonical, contract
from mechsolve.analysis.formulas import WORK, exact
from mechsolve.analysis.problem import Problem
from mechsolve.analysis.ranges import Range
from mechsolve.analysis.request import Request
from mechsolve.analysis.sweep import Axis, Sweep
from mechsolve.analysis.values import shown
from mechsolve.closure.roots import solved
from mechsolve.errors import InputError, NoAnswerError
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.language.units import si_label
from mechsolve.language.writer import plain
from mechsolve.model.dimensions import ANGLE
from mechsolve.numeric import search
from mechsolve.numeric.program import Array
from mechsolve.results import Answer, Grid, Step
from mechsolve.speech import note, say

_MOST_ROWS = 400_000


def grid_over(problem: Problem, varied: Range, fewest: int = 1441) -> Array:
    """Fine enough for each turn of whatever turns."""
    low, high = sorted((varied.low, varied.high))
    if low == high:
        raise InputError(f"the range of `{varied.name}` is empty")
    pace = problem.machine.pace(varied.name) if varied.name in problem.machine.inputs else math.inf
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
    sweep = Sweep(problem, [Axis(varied, 2)], [tree], request.state)

    def f(x: Array) -> Array:
        return sweep.line({varied.name: x})

    grid = grid_over(problem, varied)
    if _is_cycle(problem, varied, f):
        # Over whole turns the ends are nothing special: look a little past them.
        more = 8 * (grid[1] - grid[0])
        wider = search.extrema(f, np.linspace(grid[0] - more, grid[-1] + more, len(grid) + 16))
        inside = [e for e in wider if grid[0] - 1e-7 <= e.at < grid[-1] - 1e-7]
        found = [e._replace(at=max(e.at, float(grid[0]))) for e in inside] or search.extrema(
            f, grid
        )
    else:
        found = search.extrema(f, grid)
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
    return _answer(problem, tree, varied.name, found)


def _answer(problem: Problem, tree: Tree, name: str, found: list[search.Extremum]) -> Answer:
    dimension, along = problem.scope.dimension(tree), problem.scope.dimension(t.Name(name))
    size = max((abs(each.value) for each in found if math.isfinite(each.value)), default=0.0)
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
        same = [each for each in found if each.value * sign >= best - 1e-10 * size]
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
    answer.data |= {"condition": None, "roots": []}
    with suppress(TooLargeError, ZeroDivisionError), budget(WORK // 3):
        if factors := _stationary(problem, tree, name):
            write = problem.shaper.write
            condition = Relation(write(math.prod(factors, start=ONE)), t.ZERO)
            roots = [
                Relation(t.Name(name), problem.shaper.tree(root))
                for each in factors
                for root in _roots(problem, each, name)
            ]
            if t.length(condition.left) < 200:
                answer.data |= {
                    "condition": plain(condition),
                    "roots": [plain(root.right) for root in roots],
                }
                answer.items.append(
                    Step(
                        say("The derivative is zero where", "La dérivée s'annule si"), (condition,)
                    )
                )
                answer.items += (
                    [Step(say("which has the roots", "dont voici des racines"), tuple(roots))]
                    if roots
                    else []
                )
    return answer


def _stationary(problem: Problem, tree: Tree, name: str) -> list[Expr]:
    """The factors of the derivative's numerator that can vanish."""
    expr = exact(problem, tree)
    assert isinstance(expr, Expr)
    derived = problem.model.parameters
    expr = substitute(
        expr,
        {
            n: derived.unfolded(e)
            for n, e in derived.derived.items()
            if name in derived.sources([n])
        },
    )
    where: dict[str, Expr] = {}
    if not problem.is_open:
        value, where, left, _ = problem.laws.stated(expr)
        assert isinstance(value, Expr)
        if left:
            return []
        expr = value
    # The norm and its square are stationary together.
    while (
        len(expr) == 1
        and len(inner := [a for a in expr.atoms() if a.symbols & {name, *where}]) == 1
        and inner[0].kind == "sqrt"
    ):
        expr = inner[0].args[0]
    slopes = {name: ONE}
    for other, law in where.items():
        by_rate = (
            problem.laws.formula(dotted(other), {})
            if name in problem.inputs and not undotted(other)[1]
            else None
        )
        if by_rate is not None and not any(
            problem.laws.is_dependent(n) and undotted(n)[1] for n in by_rate.symbols
        ):
            slopes[other] = by_rate if name == "t" else partial(by_rate, dotted(name))
        else:
            slopes[other] = total(
                partial(law, each) * hold(slope) for each, slope in slopes.items()
            )
    top = cancel(total(partial(expr, each) * hold(slope) for each, slope in slopes.items()))[0]
    if not top:
        return []
    options = [
        hold(shorten(content(each)[1])) * content(each)[0]
        for each in (top, contract(canonical(top)))
        if each
    ]
    best = min(options, key=lambda option: option.size)
    return [
        from_atom(a)
        for a, n in next(iter(best.terms))
        if n > 0
        and any(
            s == name or (not problem.is_open and problem.laws.is_dependent(s)) for s in a.symbols
        )
    ]


def _roots(problem: Problem, factor: Expr, name: str) -> Iterator[Expr]:
    if problem.is_open or not any(map(problem.laws.is_dependent, factor.symbols)):
        for roots in list(solved(factor, name, lambda _: 0))[:1]:
            yield from (min(spellings, key=lambda each: each.size) for spellings in roots.branches)
