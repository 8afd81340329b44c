"""The numeric roots of a question: on a grid for one equation, by Gauss-Newton for several."""

from __future__ import annotations

import numpy as np

from mechsolve.analysis.design.extrema import grid_over
from mechsolve.analysis.design.nested_equation import NestedEquation
from mechsolve.analysis.design.question import Question, range_calls
from mechsolve.analysis.design.substitution import Substitution
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.dimensions import ANGLE, Dimension
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.numeric.functions import scalar_search as search
from mechsolve.numeric.state import Array
from mechsolve.problem.ranges import Range
from mechsolve.problem.request import Request
from mechsolve.problem.values import held, shown, values_at
from mechsolve.tolerances import CLOSED, FIT, HALF_DIGITS, RANK, REGULAR, TINY

_STARTS = 96
_COSTLY_STARTS = 6  # where each one has to be assembled, or searched over a range
_ITERATIONS = 40


class AlwaysTrueError(NoAnswerError):
    """The equations do not settle the unknowns."""


def span(low: float, high: float, dimension: Dimension | None) -> Message:
    return Message(
        "between {low} and {high}", low=shown(low, dimension), high=shown(high, dimension)
    )


def _is_geometric(question: Question, sought: Range) -> bool:
    """Whether a default range covers decades, as that of a size does."""
    name = sought.name
    given = name in question.bounded or name in question.problem.inputs
    return not given and sought.low * sought.high > 0 and question.dimension(name) != ANGLE


def search_grid(question: Question, sought: Range) -> Array:
    grid = grid_over(question.problem, sought)
    return np.geomspace(grid[0], grid[-1], len(grid)) if _is_geometric(question, sought) else grid


def roots_on(question: Question, sides: list[Tree], sought: Range) -> list[float]:
    """The roots of one scalar equation in one unknown, in increasing order."""
    request, varied, grid = question.request, question.varied, search_grid(question, sought)
    with held(question.problem):
        if varied and range_calls(sides):
            nested = NestedEquation(request, sides, [sought], varied, question.typed_range)
            return nested.roots(nested.samples(grid))
        return _plain_roots(request, sides, sought, grid)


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
        where = span(exists[0], exists[-1], dimension)
        raise AlwaysTrueError(
            Message("the equation holds for every {name} {span}", name=name, span=where)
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


def no_solution(question: Question, where: Words) -> NoAnswerError:
    """The error for one unknown with no solution; or the reason why no value could be tried."""
    (sought,), problem = question.sought, question.problem
    if problem.model.has_dry_friction and not question.varied:
        grid = search_grid(question, sought)[::40]
        if not Substitution(question).gaps({sought.name: grid}).known().any():
            sides = [side for pair in question.sides for side in pair]
            at = question.request.state | {sought.name: question.state[sought.name]}
            values_at(problem, sides, at, quiet=True)
    return NoAnswerError(Message("no solution for {name} {span}", name=sought.name, span=where))


def unsettled(question: Question) -> Message:
    return Message(
        "the equations do not settle {names}: add one, or with `--vary` ask that they hold "
        "over a whole range",
        names=", ".join(question.unknowns),
    )


def system_roots(question: Question) -> list[Array]:
    """The roots that the Gauss-Newton method reaches from seeded starts spread over the ranges.

    Each step is the least-squares solution of J·dx = -f, with J by forward differences, each
    equation scaled by its row of J, and no unknown moved by more than its own scale.
    """
    names, substitution = question.unknowns, Substitution(question)
    assembly, count = question.problem.solver.assembly, len(names)
    shaping = set(names) & set(assembly.drivers) - set(question.problem.inputs)
    tries = _COSTLY_STARTS if shaping or question.is_nested else _STARTS
    shares = np.random.default_rng(5).uniform(size=(count, tries))
    low, high = np.sort([each[1:] for each in question.sought]).T[:, :, None]
    sizes = np.array([_is_geometric(question, each) for each in question.sought])[:, None]
    turns = np.array([question.dimension(name) == ANGLE for name in names])[:, None]
    with np.errstate(all="ignore"):
        spread = low * np.abs(high / low) ** (0.5 + (shares - 0.5) * (0.1 if shaping else 0.5))
    x = np.where(sizes, spread, low + (high - low) * shares)
    found: list[Array] = []
    for _ in range(_ITERATIONS):
        scale = np.where(sizes, np.abs(x), np.where(turns, 1.0, (high - low) / 4))
        moved = x[:, None] + RANK * scale[:, None] * np.eye(count, count + 1)[:, :, None]
        gaps = substitution.gaps(dict(zip(names, moved.reshape(count, -1), strict=True)))
        f = gaps.values[gaps.signs == "="].reshape(-1, count + 1, x.shape[1]).T
        slack = gaps.slack[gaps.signs == "="].reshape(-1, count + 1, x.shape[1]).T[:, -1]
        alive = np.isfinite(f).all(axis=(1, 2))
        if not alive.any():
            break
        jacobian = (f[alive, :-1] - f[alive, -1:]).transpose(0, 2, 1) / RANK
        norms = np.abs(jacobian).max(axis=2)
        # An equation that is only rounding, as the third component in a plane, has no say.
        weights = np.where(norms > 1e3 * slack[alive], 1 / (norms + TINY), 0.0)
        inverse = np.linalg.pinv(jacobian * weights[:, :, None], rcond=HALF_DIGITS)
        step = -(inverse @ (f[alive, -1] * weights)[:, :, None])[:, :, 0].T
        length = np.abs(step).max(axis=0)
        x = x[:, alive] + scale[:, alive] * step * np.minimum(1, 0.8 / (length + TINY))
        done = length < CLOSED
        solved = done & (np.abs(f[alive, -1]) <= slack[alive]).all(axis=1)
        ranks = np.linalg.matrix_rank(jacobian * weights[:, :, None], HALF_DIGITS)
        found += [np.append(x[:, i], ranks[i]) for i in np.flatnonzero(solved)]
        if not (x := x[:, ~done]).size:
            break
    kept: list[Array] = []
    low, high, turns = low[:, 0], high[:, 0], turns[:, 0]
    wraps = turns & (np.abs(high - low - 2 * np.pi) < HALF_DIGITS)
    loose = 0
    for *root, rank in found:
        at = np.where(wraps, (root - low + CLOSED) % (2 * np.pi) + low - CLOSED, root)
        near = REGULAR * np.where(sizes[:, 0], np.abs(at), np.minimum(high - low, 1 + np.abs(at)))
        inside = ((at >= low - CLOSED) & (at <= high + CLOSED)).all()
        if inside and not any((np.abs(at - other) <= near).all() for other in kept):
            kept.append(at)
            loose += rank < count
    if loose > 2:
        raise AlwaysTrueError(unsettled(question))
    return sorted(kept, key=tuple)
