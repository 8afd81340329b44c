"""Coulomb's law on many rows at once, once the equilibrium has been solved for the reactions.

What is left to find is u: the friction components, and the radial forces of gears, which follow a
law of the same form. All else is affine in u. Like the efforts of `equilibrium`, u is scaled so
that each of its entries is a force.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.linear_algebra import apply, pseudo_inverse
from mechsolve.numeric.state import Array
from mechsolve.tolerances import ACCUMULATED_ROUNDING, NEGLIGIBLE, RANK, TINY

_NEWTON_STEPS = 24
_STAGES = 8  # from no friction to the whole of it, where Newton's method alone fails


class Affine(NamedTuple):
    """Some values on each row: `constant + slopes · u`."""

    constant: Array  # (rows, values)
    slopes: Array  # (rows, values, entries of u)

    def __call__(self, u: Array) -> Array:
        return np.asarray(self.constant + apply(self.slopes, u))

    def rows(self, kept: Array) -> Affine:
        return Affine(self.constant[kept], self.slopes[kept])


class ConeLayout(NamedTuple):
    """Which law each thing belongs to, as matrices of 0 and 1 with a line for each owner."""

    entries: Array  # laws × entries of u
    tangents: Array  # laws × tangential forms
    terms: Array  # laws × terms of their limits
    parts: Array  # terms × normal forms
    rough: Array  # by law: its coefficient is one of friction
    radial: Array  # by law: that of gear teeth, which always holds
    pushing: Array  # by law: that of a contact, whose one normal force is positive if it pushes


@dataclass(frozen=True)
class Cones:
    """The laws ‖tangential‖ ≤ coefficient · Σ ‖normal‖, and what u has to balance."""

    layout: ConeLayout
    coefficients: Array  # (rows, laws)
    normal: Affine
    tangential: Affine
    unbalanced: Affine  # what the reactions and the actuators can't hold; it has to be zero
    size: Array  # (rows,): the largest force without friction
    # What `held_entries` has found: it takes an SVD a row, and no coefficient changes it.
    held: dict[bytes, tuple[Array, Array]] = field(default_factory=dict)

    def rows(self, kept: Array) -> Cones:
        forms = (each.rows(kept) for each in (self.normal, self.tangential, self.unbalanced))
        normal, tangential, unbalanced = forms
        return Cones(
            self.layout,
            self.coefficients[kept],
            normal,
            tangential,
            unbalanced,
            self.size[kept],
        )

    @cached_property
    def noise(self) -> Array:
        """By row, as a column: the largest force that counts as zero."""
        return np.asarray(NEGLIGIBLE * self.size[:, None] + TINY)

    def pressures(self, u: Array) -> tuple[Array, Array]:
        """Σ ‖normal‖ for each law, and its gradient in u."""
        layout, normal = self.layout, self.normal(u)
        norms = np.sqrt(normal**2 @ layout.parts.T)
        weights = normal / (norms @ layout.parts + TINY)
        slopes = (layout.terms @ layout.parts) @ (weights[:, :, None] * self.normal.slopes)
        return norms @ layout.terms.T, slopes

    def grips(self, u: Array) -> Array:
        """‖tangential‖ for each law."""
        return np.asarray(np.sqrt(self.tangential(u) ** 2 @ self.layout.tangents.T))

    def overloaded(self, u: Array) -> Array:
        """By row and law: whether the effort is outside its cone."""
        return np.asarray(self.grips(u) > self.coefficients * self.pressures(u)[0] + self.noise)

    def is_balanced(self, u: Array) -> Array:
        return np.asarray((np.abs(self.unbalanced(u)) <= self.noise).all(axis=1))

    def directions(self, pushes: Array, floor: Array | float = RANK) -> Array:
        """For each law, the unit vector along its entries of `pushes`; null below `floor`.

        That of a radial force is always 1.
        """
        entries = self.layout.entries
        pushes = np.where(np.abs(pushes) > floor, pushes, 0.0)
        norms = np.sqrt(pushes**2 @ entries.T) @ entries
        return np.where(self.layout.radial @ entries, 1.0, pushes / (norms + TINY))

    def sliding(self, directions: Array) -> Array:
        """By row and law: whether it has a direction, and so is on its cone."""
        return np.asarray(np.abs(directions) @ self.layout.entries.T > 0)

    def held_entries(self, directions: Array) -> tuple[Array, Array]:
        """For the entries of the laws that stick: the least-norm inverse of `unbalanced`'s slopes,
        and the projector on the changes that equilibrium leaves free.
        """
        stuck = ~self.sliding(directions) @ self.layout.entries
        if (key := stuck.tobytes()) not in self.held:
            self.held[key] = self._held_entries(stuck)
        return self.held[key]

    def _held_entries(self, stuck: Array) -> tuple[Array, Array]:
        slopes = self.unbalanced.slopes * stuck[:, None, :]
        inverse = np.zeros_like(np.swapaxes(slopes, 1, 2))
        if (np.abs(slopes) > RANK).any():
            left, values, right = np.linalg.svd(slopes, full_matrices=False)
            gains = (values > RANK) / np.maximum(values, RANK)
            inverse = np.swapaxes((left * gains[:, None, :]) @ right, 1, 2)
        return inverse, stuck[:, :, None] * np.eye(stuck.shape[1]) - inverse @ slopes

    def settled(self, directions: Array, free: Array | None = None) -> Array:
        """u, with each law that has a direction on its cone along it. NaN on the rows that jam.

        The others take the least values that balance the loads, plus what is free of `free`.
        """
        inverse, loose = self.held_entries(directions)
        start = -apply(inverse, self.unbalanced.constant)
        if free is not None:
            start = start + apply(loose, free)
        along = directions[:, :, None] * self.layout.entries.T
        along = along - inverse @ (self.unbalanced.slopes @ along)
        sliding = replace(self, coefficients=self.coefficients * self.sliding(directions))
        sizes, found = sliding._sizes(start, along, np.zeros_like(self.coefficients))
        if not found.all():
            sizes[~found] = sliding.rows(~found)._gradually(start[~found], along[~found])
        return np.asarray(start + apply(along, sizes))

    def _sizes(self, start: Array, along: Array, sizes: Array) -> tuple[Array, Array]:
        """Solve λ = μ · pressure(start + along · λ) by Newton's method, and say on which rows.

        Where there are two solutions (Painlevé's paradox), only the one that grows out of the
        frictionless one counts. Its Jacobian keeps a positive determinant.
        """
        laws = sizes.shape[1]
        for _ in range(_NEWTON_STEPS):
            pressures, slopes = self.pressures(start + apply(along, sizes))
            gap = self.coefficients * pressures - sizes
            jacobian = np.eye(laws) - self.coefficients[:, :, None] * (slopes @ along)
            scale = self.size + np.abs(sizes).max(axis=1)
            found = np.abs(gap).max(axis=1) <= ACCUMULATED_ROUNDING * scale
            sizes = sizes + pseudo_inverse(jacobian, laws).solve(gap)
            if found.all():
                break
        regular = np.linalg.det(jacobian) > NEGLIGIBLE
        return sizes, found & (regular | (np.abs(sizes) <= self.noise).all(axis=1))

    def _gradually(self, start: Array, along: Array) -> Array:
        """The same by continuation in the coefficients; NaN where it fails."""
        sizes = np.zeros_like(self.coefficients)
        for share in np.linspace(0, 1, _STAGES + 1)[1:]:
            weaker = replace(self, coefficients=self.coefficients * share)
            further, found = weaker._sizes(start, along, sizes)
            sizes = np.where(found[:, None], further, sizes)
        return np.where(found[:, None], sizes, np.nan)

    def probes(self) -> list[Array]:
        """Two opposite changes of u that have nothing special, to see what they alter."""
        shape = np.random.default_rng(9).uniform(0.5, 1, self.layout.entries.shape[1])
        change = shape * np.where(self.size > 0, self.size, 1.0)[:, None]
        return [change, -change]
