"""An equation on the extremum of a formula over another range, such as `max(V) = 2 m/s`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from mechsolve.analysis.design.extrema import grid_over
from mechsolve.analysis.design.question import range_calls
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.numeric.functions import scalar_search as search
from mechsolve.numeric.state import Array
from mechsolve.problem.ranges import Range, range_with
from mechsolve.problem.request import Request
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, ROUNDING

_Sample = tuple[float, float]  # a value of the unknown, and the residual left - right there
_SCANNED = 29
_COARSER = 12
_GOLDEN_SECTION = 0.382  # (3 - sqrt(5))/2


class NestedEquation:
    """An equation that holds the `max` or the `min` of a formula over `varied`.

    A design gives a value to each name of `moved`, the first of which is the unknown.
    """

    def __init__(
        self,
        request: Request,
        sides: list[Tree],
        moved: Sequence[Range],
        varied: Range,
        typed_range: str,
    ) -> None:
        self._request, self._sides, self._varied = request, sides, varied
        self._moved, self._sought, self._calls = moved, moved[0], range_calls(sides)
        formulas = dict.fromkeys(call.arguments[0] for call in self._calls)
        self._sweeps = {each: self._sweep([*moved, varied], [each]) for each in formulas}
        self._typed_range = typed_range
        self._known: dict[tuple[tuple[str, float], ...], list[float]] = {}

    def _sweep(self, ranges: Sequence[Range], trees: Sequence[Tree]) -> Sweep:
        request, axes = self._request, [SweepAxis(each, 2) for each in ranges]
        return Sweep(request.problem, axes, trees, request.state, None, request.formulas)

    def _extrema(self, sweep: Sweep, design: dict[str, float]) -> dict[str, float]:
        """The `max` and the `min` of one formula for this design, or NaN."""
        line, problem = sweep.line(self._varied.name, design), self._request.problem
        varied = range_with(problem, self._varied, self._typed_range, design)
        grid = grid_over(problem, varied, 181)
        # A design that can't go through the whole range meets no requirement on it.
        if not line.reaches(grid).all() or np.isnan(line(grid)).mean() > 0.02:
            return {"max": math.nan, "min": math.nan}
        found = [each.value for each in search.extrema(line, line.refined(grid))]
        return {"max": max(found), "min": min(found)}

    def sides(self, design: dict[str, float]) -> list[float]:
        """The left and right sides for this design, or NaN."""
        if (key := tuple(design.items())) not in self._known:
            self._known[key] = self._new_sides(design)
        return self._known[key]

    def _new_sides(self, design: dict[str, float]) -> list[float]:
        found = {formula: self._extrema(sweep, design) for formula, sweep in self._sweeps.items()}
        extrema = {call: found[call.arguments[0]][call.function] for call in self._calls}
        if not all(map(math.isfinite, extrema.values())):
            return [math.nan] * 2

        def replaced(tree: Tree) -> Tree:
            if isinstance(tree, t.Call) and tree in extrema:
                size = t.Number(Fraction(abs(extrema[tree])))
                return t.Negative(size) if extrema[tree] < 0 else size
            return t.with_children(tree, tuple(map(replaced, t.children(tree))))

        problem, trees = self._request.problem, list(map(replaced, self._sides))
        evaluator = problem.solver.evaluator(problem.solver.nodes(trees))
        if not (evaluator.follows or evaluator.equilibrium or evaluator.needs - {*problem.values}):
            # Parameters alone need no pose, which would have to be assembled.
            state = problem.solver.start | self._request.state | design
            return [float(value) for value in evaluator.program.table(state, 1)[:, 0]]
        outer = self._sweep(self._moved, trees)
        rows = outer.compute({name: np.array([value]) for name, value in design.items()})
        return [float(value) for value in rows.values[:, 0]]

    def _at(self, value: float) -> list[float]:
        return self.sides({self._sought.name: value})

    def _residual(self, value: float) -> float:
        left, right = self._at(value)
        return left - right

    def samples(self, grid: Array) -> list[_Sample]:
        """What brackets the solutions. Each value costs a search, so the scan is coarse."""
        samples = [(x, self._residual(x)) for x in self._scanned(grid).tolist()]
        samples = sorted(samples + self._near_domain_ends(samples))
        return sorted(samples + self._in_dips(samples))

    def roots(self, samples: list[_Sample]) -> list[float]:
        """The solutions that these samples bracket."""
        found = [x for x, residual in samples if residual == 0]
        for (a, fa), (b, fb) in pairwise(samples):
            if fa * fb < 0 and (root := self._illinois(a, fa, b, fb)) is not None:
                found.append(root)
        return sorted(found)

    def _scanned(self, grid: Array) -> Array:
        """A few values of a grid, among those that let the mechanism reach mid-range."""
        sweep = next(iter(self._sweeps.values()))
        # Each limit of the designs that assemble costs more to place on a finer grid.
        for tried in (np.append(grid[:-1:_COARSER], grid[-1]), grid):
            poses = sweep.source.along(sweep.middle, self._sought.name, tried)
            if len(reached := np.flatnonzero(poses.reached)) >= _SCANNED // 2:
                break
        grid = tried
        kept = (
            np.clip([reached[0] - 1, *reached, reached[-1] + 1], 0, len(grid) - 1)
            if len(reached)
            else np.arange(len(grid))
        )
        return np.unique(grid[kept[np.linspace(0, len(kept) - 1, _SCANNED).astype(int)]])

    def _near_domain_ends(self, samples: list[_Sample]) -> list[_Sample]:
        """More samples, by bisection, toward each place where the residual ceases to exist."""
        found = []
        for (a, fa), (b, fb) in pairwise(samples):
            if math.isnan(fa) == math.isnan(fb):
                continue
            for _ in range(10):
                left, right = self._at(middle := (a + b) / 2)
                found.append((middle, left - right))
                a, b = (middle, b) if math.isnan(left) == math.isnan(fa) else (a, middle)
        return found

    def _in_dips(self, samples: list[_Sample]) -> list[_Sample]:
        """Samples between two close roots, by golden-section search where the residual dips."""
        found = []
        for (a, fa), (b, fb), (c, fc) in zip(samples, samples[1:], samples[2:], strict=False):
            same_sign = fa * fb > 0 and fb * fc > 0
            lowest = abs(fb) < min(abs(fa), abs(fc))
            if not (same_sign and lowest and abs(fb) < 0.9 * max(abs(fa), abs(fc))):
                continue
            for _ in range(25):
                x = b + _GOLDEN_SECTION * (c - b if c - b > b - a else a - b)
                fx = self._residual(x)
                if fx * fb <= 0:
                    found.append((x, fx))
                    break
                if abs(fx) < abs(fb):
                    a, c = (b, c) if x > b else (a, b)
                    b, fb = x, fx
                else:
                    a, c = (a, x) if x > b else (x, c)
        return found

    def _illinois(self, a: float, fa: float, b: float, fb: float) -> float | None:
        """The root in a bracket by the Illinois method, or None if the sign changes by a jump.

        This is regula falsi, x = b - fb (b - a)/(fb - fa), with fa halved each time a is kept.
        """
        scale = abs(fa) + abs(fb)
        for _ in range(60):
            left, right = self._at(x := b - fb * (b - a) / (fb - fa))
            a, fa = (b, fb) if (left - right) * fb < 0 else (a, fa / 2)
            b, fb = x, left - right
            if not abs(fb) > ACCUMULATED_ROUNDING * abs(left) or abs(b - a) < 10 * ROUNDING * abs(
                b
            ):
                break
        return b if abs(fb) < HALF_DIGITS * scale else None
