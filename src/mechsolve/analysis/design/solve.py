"""The `solve` command: the values of a parameter or an input that meet a requirement."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from mechsolve.analysis.design.extrema import grid_over
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.errors import InputError, NoAnswerError, place_of
from mechsolve.messages.notes import note, say
from mechsolve.numeric.functions import scalar_search as search
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.problem.given_states import driven
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range, ends, freed, read_range, usual_range
from mechsolve.problem.request import Request
from mechsolve.problem.values import shown
from mechsolve.results.answer import Answer, Result


def _usual_search(problem: Problem, name: str) -> Range:
    """A hundred times either way for a size; a turn for an angle; an input's whole stroke."""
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
    return Range(name, *sorted((value / 100, value * 100))) if value else Range(name, 1e-4, 1e4)


def _over_range(tree: Tree) -> bool:
    return isinstance(tree, t.Call) and tree.function in ("min", "max") and len(tree.arguments) == 1


class _Nested:
    """An equation that holds the `max` or the `min` of a formula over another range."""

    def __init__(
        self, problem: Problem, sides: list[Tree], sought: Range, varied: Range, at: NamedValues
    ) -> None:
        self._problem, self._sides, self._sought, self._varied, self._at = (
            problem,
            sides,
            sought,
            varied,
            at,
        )
        calls = {
            n: None
            for side in sides
            for n in t.walk(side)
            if isinstance(n, t.Call) and _over_range(n)
        }
        axes = [SweepAxis(sought, 2), SweepAxis(varied, 2)]
        self._sweeps = {call: Sweep(problem, axes, call.arguments, at) for call in calls}
        self._grid = grid_over(problem, varied, 181)

    def _top(self, call: t.Call, value: float) -> float:
        sign = 1 if call.function == "max" else -1

        def f(x: Array) -> Array:
            return self._sweeps[call].line({self._sought.name: value, self._varied.name: x})

        # A design that can't go through the whole range meets no requirement on it.
        values = f(self._grid)
        if np.isnan(values).mean() > 0.02:
            return math.nan
        return sign * max(each.value * sign for each in search.extrema(f, self._grid))

    def sides(self, value: float) -> list[float]:
        tops = {call: self._top(call, value) for call in self._sweeps}
        if not all(map(math.isfinite, tops.values())):
            return [math.nan] * 2

        def replaced(tree: Tree) -> Tree:
            if isinstance(tree, t.Call) and tree in tops:
                size = t.Number(Fraction(abs(tops[tree])))
                return t.Negative(size) if tops[tree] < 0 else size
            return t.with_children(tree, tuple(map(replaced, t.children(tree))))

        outer = Sweep(
            self._problem, [SweepAxis(self._sought, 2)], list(map(replaced, self._sides)), self._at
        )
        return [
            float(v) for v in outer.compute({self._sought.name: np.array([value])}).values[:, 0]
        ]

    def _in_dips(self, points: list[tuple[float, float]]) -> list[tuple[float, float]]:
        """Two roots may lie close together where the gap dips toward zero."""
        found = []
        for (a, fa), (b, fb), (c, fc) in zip(points, points[1:], points[2:], strict=False):
            dips = fa * fb > 0 < fb * fc and abs(fb) < 0.9 * max(abs(fa), abs(fc))
            for _ in range(25 if dips and abs(fb) < min(abs(fa), abs(fc)) else 0):
                x = b + 0.382 * (c - b if c - b > b - a else a - b)
                left, right = self.sides(x)
                if (left - right) * fb <= 0:
                    found.append((x, left - right))
                    break
                if abs(left - right) < abs(fb):
                    (a, c), b, fb = (b, c) if x > b else (a, b), x, left - right
                else:
                    a, c = (a, x) if x > b else (x, c)
        return found

    def roots(self, grid: Array) -> list[float]:
        """Each value costs a search, so: a coarse scan, then the Illinois method."""
        gaps = [left - right for left, right in map(self.sides, grid.tolist())]
        points = list(zip(grid.tolist(), gaps, strict=True))
        for (a, fa), (b, fb) in list(pairwise(points)):
            for _ in range(10 if math.isnan(fa) != math.isnan(fb) else 0):
                left, right = self.sides(middle := (a + b) / 2)
                points.append((middle, left - right))
                a, b = (middle, b) if math.isnan(left) == math.isnan(fa) else (a, middle)
        points.sort()
        points = sorted(points + self._in_dips(points))
        found = [x for x, gap in points if gap == 0]
        for (a, fa), (b, fb) in pairwise(points):
            scale = abs(fa) + abs(fb)
            for tries in range(60 if fa * fb < 0 else 0):
                left, right = self.sides(x := b - fb * (b - a) / (fb - fa))
                (a, fa), (b, fb) = (
                    (b, fb) if (left - right) * fb < 0 else (a, fa / 2),
                    (x, left - right),
                )
                if not abs(fb) > 1e-12 * abs(left) or abs(b - a) < 1e-13 * abs(b) or tries == 59:
                    found += [x] * (abs(fb) < 1e-7 * scale)
                    break
        return sorted(found)


def solutions(
    request: Request, name: str, text: str, between: str | None, varied: Range | None
) -> Answer:
    problem = request.problem
    sought = read_range(problem, name, *ends(between)) if between else _usual_search(problem, name)
    problem = freed(
        problem,
        [
            sought
            if between or name not in problem.model.parameters.empty
            else sought._replace(low=1.0, high=1.0)
        ],
    )
    at = Request(problem, request.at).state
    relation = problem.scope.equation(text)
    sides = [relation.left, relation.right]
    if any(map(problem.scope.is_vector, sides)):
        raise InputError(
            "the equation has to be between scalars: take a norm or a component", place_of(text)
        )
    nested = any(_over_range(node) for side in sides for node in t.walk(side))
    if nested != (varied is not None):
        cause = (
            "`max(…)` and `min(…)` of one formula need `--vary`"
            if nested
            else "`--vary` is for `max(…)` or `min(…)` of one formula"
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
    where = say("between {} and {}", "entre {} et {}").format(
        shown(grid[0], dimension), shown(grid[-1], dimension)
    )
    if varied:
        low, high = problem.solver.reach(name, grid[0], grid[-1])
        grid = (
            grid[(grid >= low) & (grid <= high)]
            if ((grid >= low) & (grid <= high)).sum() > 40
            else grid
        )
        found = _Nested(problem, sides, sought, varied, at).roots(
            grid[np.linspace(0, len(grid) - 1, 29).astype(int)]
        )
    else:
        sweep = Sweep(
            problem, [SweepAxis(sought, 2)], [t.Sum((sides[0], t.Negative(sides[1]))), *sides], at
        )
        table = np.abs(sweep.compute({name: grid[:: len(grid) // 1000]}).values)
        table = table[:, np.isfinite(table).all(axis=0)]
        size = float(np.median(table[1:].sum(axis=0)) or table[1:].max()) if table.size else 1.0
        if table.size and table[0].max() <= 1e-11 * size:
            raise NoAnswerError(
                say(
                    f"the equation holds for every {name} {where}",
                    f"l'équation est vraie pour tout {name} {where}",
                )
            )

        def gap(x: Array) -> Array:
            return sweep.line({name: x})

        found = search.roots(gap, grid, size)
        for low, high in search.plateaus(gap, grid, size):
            margin = grid[1] - grid[0]
            found = sorted(
                [low, high, *(x for x in found if not low - margin <= x <= high + margin)]
            )
            ends_shown = shown(low, dimension), shown(high, dimension)
            note(
                say(
                    "it holds for every {} from {} to {}", "c'est vrai pour tout {} de {} à {}"
                ).format(name, *ends_shown)
            )
        if (
            not between
            and len(found) > 1
            and dimension == ANGLE
            and abs(found[-1] - found[0] - math.tau) < 1e-7
        ):
            found.pop()
    if not found:
        raise NoAnswerError(
            say(f"no solution for {name} {where}", f"aucune solution pour {name} {where}")
        )
    if not between:
        note(
            say(
                f"searched {where}; `--between` changes that",
                f"recherche {where} ; `--between` change cette plage",
            )
        )
    return Answer(
        [Result(t.Name(name), value=value, dimension=dimension) for value in found],
        {"solutions": found},
    )
