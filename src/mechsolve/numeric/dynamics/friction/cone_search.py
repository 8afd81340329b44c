"""Extremes over all the equilibria that the friction cones allow, on many rows at once.

Once each normal force is counted along a fixed direction, the cones are convex: an effort has one
extreme over them, and the least coefficient is a quasi-convex problem. A contact that pushes keeps
pushing, and any other force along a line is tried on both sides. The radial force of a journal is
turned to where the last search left it, until it stays (the convex-concave procedure).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from mechsolve.numeric.dynamics.friction.cones import Affine, Cones
from mechsolve.numeric.dynamics.friction.ellipsoid import ConeProblem, least
from mechsolve.numeric.linear_algebra import apply
from mechsolve.numeric.state import Array
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE, RANK, TINY

_FAR = 1e7  # times the loads: the largest forces that are tried
_MOST_SIDED = 5  # forces that are tried on both sides in every combination; the others in turn
_MOST_ROUNDS = 30


class _Search(NamedTuple):
    """Some rows, with the `directions` of the laws that slide, and what is to be least."""

    cones: Cones
    directions: Array
    scaled: Array  # by row and law
    cost: Affine | None  # without one, it is the factor on the coefficients `scaled`

    def rows(self, kept: Array) -> _Search:
        cost = self.cost and self.cost.rows(kept)
        return _Search(self.cones.rows(kept), self.directions[kept], self.scaled[kept], cost)


def extreme_effort(cones: Cones, effort: Affine, side: int) -> tuple[Array, Array]:
    """The highest effort for `side` 1, or the lowest; and its u. NaN if nothing holds."""
    radial = cones.directions(np.zeros_like(effort.slopes[:, 0]))
    cost = Affine(-side * effort.constant, -side * effort.slopes)
    scaled = np.zeros(cones.coefficients.shape, dtype=bool)
    value, u = _best(_Search(cones, radial, scaled, cost), cones.settled(radial))
    found = np.where(value < -(_FAR**0.5), side * np.inf, effort(u)[:, 0])
    return np.where(np.isfinite(value), found, np.nan), u


def least_scale(
    cones: Cones, directions: Array, scaled: Array, start: Array
) -> tuple[Array, Array]:
    """The least factor on the coefficients `scaled`, infinite if none holds; and its u."""
    return _best(_Search(cones, directions, scaled, None), start)


def _best(search: _Search, start: Array) -> tuple[Array, Array]:
    """The least value over the sides of the normal forces, and its u."""
    cones, layout = search.cones, search.cones.layout
    normal = cones.normal(np.nan_to_num(start))
    of_contact = layout.pushing @ layout.terms @ layout.parts
    weights = np.where(of_contact & (normal > cones.noise), 1.0, _along(cones, normal))
    loose = cones.held_entries(search.directions)[1]
    changes = (np.abs(cones.normal.slopes @ loose) > RANK).any(axis=2)
    alone = (layout.parts.sum(axis=1) == 1) @ layout.parts
    sided = alone & changes & ~(of_contact & (normal > cones.noise))
    # A contact is first tried pushing, so that this side wins a tie.
    weights = np.where(sided & of_contact, 1.0, weights)
    ranks = np.cumsum(sided, axis=1) - 1
    counts = 2 ** np.minimum(sided.sum(axis=1), _MOST_SIDED)
    firsts = np.cumsum(counts) - counts
    row = np.repeat(np.arange(len(start)), counts)
    choice = np.arange(len(row)) - firsts[row]
    combined = (sided & (ranks < _MOST_SIDED))[row]
    flipped = combined & (choice[:, None] >> np.clip(ranks[row], 0, _MOST_SIDED) & 1 > 0)
    late = (sided & (ranks >= _MOST_SIDED))[row]
    weights = np.where(late, _along(cones, normal)[row], weights[row] * np.where(flipped, -1, 1))
    value, u = _followed(search.rows(row), weights, ~alone, late)
    ahead = np.where(np.isfinite(value), value - NEGLIGIBLE * (choice == 0), np.inf)
    kept = np.lexsort((ahead, row))[firsts]
    return value[kept], u[kept]


def _along(cones: Cones, normal: Array) -> Array:
    """The unit vector along each normal force; any one for a force of zero."""
    parts = cones.layout.parts
    normal = np.where(np.sqrt(normal**2 @ parts.T) @ parts > cones.noise, normal, 1.0)
    return np.asarray(normal / (np.sqrt(normal**2 @ parts.T) @ parts))


def _followed(search: _Search, weights: Array, turning: Array, late: Array) -> tuple[Array, Array]:
    """The least value, as the directions `turning` follow their forces.

    The forces `late` change sides when the search brings them to zero, if that is better.
    """
    value, u = _convex(search, weights)
    rows = np.flatnonzero(np.isfinite(value) & (turning | late).any(axis=1))
    for _ in range(_MOST_ROUNDS):
        cones = search.cones.rows(rows)
        normal = cones.normal(u[rows])
        turned = np.where(turning, _along(cones, normal), weights[rows])
        turned *= np.where(late[rows] & (np.abs(normal) <= cones.noise), -1, 1)
        moved = (np.abs((turned - weights[rows]) * (turning | late[rows])) > HALF_DIGITS).any(
            axis=1
        )
        if not (rows := rows[moved]).size:
            break
        weights[rows] = turned[moved]
        other, at = _convex(search.rows(rows), weights[rows])
        # A joint that slides was off its law, so that its value was no bound.
        slides = (search.directions[rows] != 0).any(axis=1) & turning.any()
        kept = np.isfinite(other) & (slides | (other < value[rows]))
        rows = rows[kept]
        value[rows], u[rows] = other[kept], at[kept]
    return value, u


def _convex(search: _Search, weights: Array) -> tuple[Array, Array]:
    """The least value with each normal force counted along its `weights`, and its u.

    Forces are divided by the size of the loads, and u is written on a basis of the equilibria.
    """
    cones, layout, size = search.cones, search.cones.layout, search.cones.size[:, None] + TINY

    def lines(forms: Affine) -> Array:
        return np.concatenate([forms.slopes, (forms.constant / size)[:, :, None]], axis=2)

    count, width = search.directions.shape
    pressures = (layout.terms @ layout.parts) @ (weights[:, :, None] * lines(cones.normal))
    limits = cones.coefficients[:, :, None] * pressures
    sliding = cones.sliding(search.directions)
    on_law = np.eye(width, width + 1) - search.directions[:, :, None] * (layout.entries.T @ limits)
    on_law *= (sliding @ layout.entries)[:, :, None]
    equations = np.concatenate([lines(cones.unbalanced), on_law], axis=1)
    left, gains, right = np.linalg.svd(equations[:, :, :-1], full_matrices=False)
    shares = apply(np.swapaxes(left, 1, 2), equations[:, :, -1])
    origin = -apply(np.swapaxes(right, 1, 2), (gains > RANK) * shares / np.maximum(gains, RANK))
    origin = np.hstack([origin, np.ones((count, 1))])
    balanced = np.abs(apply(equations, origin)).max(axis=1) <= HALF_DIGITS
    tangential = lines(cones.tangential) * (~sliding @ layout.tangents)[:, :, None]
    value, u = np.full(count, np.inf), np.zeros((count, width))
    ranks = (gains > RANK).sum(axis=1)
    for rank in np.unique(ranks[balanced]).tolist():
        rows = np.flatnonzero(balanced & (ranks == rank))
        free = np.pad(np.swapaxes(right[rows, rank:], 1, 2), ((0, 0), (0, 1), (0, 0)))
        basis = np.concatenate([free, origin[rows, :, None]], axis=2)
        problem = ConeProblem(
            layout.tangents.astype(float),
            _on_basis(tangential[rows], basis),
            _on_basis(limits[rows], basis),
            search.scaled[rows].T,
            search.cost and _on_basis(lines(search.cost)[rows], basis)[0],
        )
        value[rows], y = _unbounded_least(problem)
        u[rows] = (origin[rows] + apply(free, y.T))[:, :-1] * size[rows]
    return value, u


def _on_basis(forms: Array, basis: Array) -> Array:
    """With the rows last, and without the slopes and the forms that are only rounding."""
    found = forms @ basis
    found[:, :, :-1] *= (
        np.abs(found[:, :, :-1]).max(axis=2, keepdims=True, initial=0.0) > NEGLIGIBLE
    )
    found *= np.abs(found).max(axis=2, keepdims=True) > NEGLIGIBLE
    return np.ascontiguousarray(found.transpose(1, 2, 0))


def _unbounded_least(problem: ConeProblem) -> tuple[Array, Array]:
    """A solid that is wedged needs less friction the harder it is pressed, down to a bound.

    For forces up to R the factor is that bound plus c/R, so that two radii give it.
    """
    value, y = least(problem, _FAR)
    if problem.cost is None and (far := np.linalg.norm(y, axis=0) > _FAR / 2).any():
        nearer = least(problem.rows(far), _FAR / 2)[0]
        bound = np.maximum(2 * value[far] - nearer, 0.0)
        value[far] = np.where(np.isfinite(nearer), bound.round(11), value[far])
    return value, y
