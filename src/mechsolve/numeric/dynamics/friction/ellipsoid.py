"""The least value over an intersection of cones, on many rows at once, by the ellipsoid method.

An ellipsoid holds every point that may beat the best one so far. Each step cuts it by the condition
that its centre misses most, and takes the smallest ellipsoid around what is left. This needs no
smoothness and no point to start from, and ends when nothing is left: on a convex or quasi-convex
problem, the best point is then the least one. Rows are the last axis of every array.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.state import Array
from mechsolve.tolerances import ACCUMULATED_ROUNDING, LAST_BITS, ROUNDING, TINY

_LARGEST_FACTOR = 1e6  # on a coefficient: as good as infinite


class ConeProblem(NamedTuple):
    """For each law, ‖tangential‖ ≤ limit, where the limits `scaled` are multiplied by a factor.

    The least factor is sought, or the least `cost` if there is one. A form is a line of slopes in
    the unknowns y, then a constant.
    """

    owners: Array  # laws × tangential forms
    tangential: Array  # (forms, unknowns + 1, rows)
    limits: Array  # (laws, unknowns + 1, rows)
    scaled: Array  # (laws, rows)
    cost: Array | None  # (unknowns + 1, rows)

    def rows(self, kept: Array) -> ConeProblem:
        parts = (each[..., kept] for each in self[1:4])
        tangential, limits, scaled = parts
        cost = None if self.cost is None else self.cost[:, kept]
        return ConeProblem(self.owners, tangential, limits, scaled, cost)


def least(problem: ConeProblem, radius: float) -> tuple[Array, Array]:
    """The least value for ‖y‖ ≤ `radius`, infinite if no y meets the laws; and that y."""
    _, width, count = problem.limits.shape
    size = width - 1
    values, points = np.full(count, np.inf), np.zeros((size, count))
    rows, centre = np.arange(count), np.zeros((width, count))
    centre[-1] = 1.0
    axes = radius * np.eye(size)[:, :, None] * np.ones(count)
    # A step takes a share of the volume of at least 1/(2 (size + 1)).
    for _ in range(1 + int(2 * size * (size + 1) * math.log(radius / LAST_BITS))):
        value, excess, slope = _cut(problem, centre, values[rows], radius)
        better = value < values[rows]
        values[rows[better]], points[:, rows[better]] = value[better], centre[:-1, better]
        across = np.einsum("ijr,ir->jr", axes, slope)
        reach = np.sqrt(np.einsum("jr,jr->r", across, across))
        if not (left := excess < reach).all():
            if not left.any():
                break
            problem, rows, centre = problem.rows(left), rows[left], centre[:, left]
            axes, across, reach, excess = (
                axes[..., left],
                across[:, left],
                reach[left],
                excess[left],
            )
        depth, across = excess / reach, across / reach
        step = np.einsum("ijr,jr->ir", axes, across)
        centre[:-1] -= step * ((1 + size * depth) / (size + 1))
        wider = size * np.sqrt((1 - depth**2) / max(size**2 - 1, 1))
        axes *= wider
        axes += (step * (size * (1 - depth) / (size + 1) - wider))[:, None] * across
    return values, points


def _cut(
    problem: ConeProblem, centre: Array, best: Array, radius: float
) -> tuple[Array, Array, Array]:
    """The value at the centre, infinite if it is outside a cone; then by how much it misses a
    condition that any better point meets, and the gradient of that.
    """
    y, rows = centre[:-1], np.arange(centre.shape[1])
    forms = np.einsum("fjr,jr->fr", problem.tangential, centre)
    limits = np.einsum("ljr,jr->lr", problem.limits, centre)
    grips, distance = np.sqrt(problem.owners @ forms**2), np.sqrt(np.einsum("jr,jr->r", y, y))
    # A contact that carries nothing is at the tip of its cone, which only rounding makes wide.
    loads = grips - (ACCUMULATED_ROUNDING / 10 + LAST_BITS * distance)
    factors: Array | float = 1.0
    if problem.cost is None:
        factors = np.where(problem.scaled, np.minimum(best, _LARGEST_FACTOR), 1.0)
    inside = (loads <= factors * limits).all(axis=0) & (distance <= radius)
    if problem.cost is None:
        counted = problem.scaled & (loads > 0) & inside
        value = np.where(
            inside, (counted * loads / np.where(counted, limits, 1)).max(axis=0), np.inf
        )
        aim = np.minimum(np.minimum(best, value), _LARGEST_FACTOR) * (1 - ROUNDING)
        factors = np.where(problem.scaled, aim, 1.0)
    gaps = loads - factors * limits
    law = gaps.argmax(axis=0)
    excess, factor = gaps[law, rows], np.broadcast_to(factors, gaps.shape)[law, rows]
    shares = problem.owners[law].T * forms / (grips[law, rows] + TINY)
    slope = np.einsum("fjr,fr->jr", problem.tangential[:, :-1], shares)
    slope -= factor * problem.limits[law, :-1, rows].T
    if problem.cost is None:
        excess = np.where(aim > 0, np.maximum(excess, 0.0), np.inf)
    else:
        cost = np.einsum("jr,jr->r", problem.cost, centre)
        value = np.where(inside, cost, np.inf)
        gap = cost - np.minimum(best, value) + ROUNDING * (1 + np.abs(cost))
        excess, slope = np.where(inside, gap, excess), np.where(inside, problem.cost[:-1], slope)
    if (far := distance > radius).any():
        excess = np.where(far, distance - radius, excess)
        slope = np.where(far, y / np.maximum(distance, radius), slope)
    return value, excess, slope
