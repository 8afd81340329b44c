"""The inertia tensor of a solid, in a form that needs no basis."""

from __future__ import annotations

from typing import NamedTuple

from mechsolve.algebra.expr import ZERO, Expr, hold
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec, vector_sum


class InertiaTensor(NamedTuple):
    """I = isotropic · Id + Σ c u⊗v over the `dyads` (c, u, v), in kg·m².

    A solid of revolution then takes one dyad, along its axis, and so does a rod.
    """

    isotropic: Expr = ZERO
    dyads: tuple[tuple[Expr, Vec, Vec], ...] = ()

    def times(self, vector: Vec) -> Vec:
        """I w = isotropic · w + Σ c (v·w) u."""
        along = (u * (c * hold(v.dot(vector))) for c, u, v in self.dyads)
        return vector_sum([vector * self.isotropic, *along])

    def scaled(self, factor: Expr) -> InertiaTensor:
        """The same for a mass that is so many times larger."""
        dyads = tuple((c * factor, u, v) for c, u, v in self.dyads)
        return InertiaTensor(self.isotropic * factor, dyads)

    def moved(self, mass: Expr, shift: Vec) -> InertiaTensor:
        """From the centre of mass to a point d away, by Huygens' theorem: I + m (d² Id − d⊗d)."""
        isotropic = self.isotropic + mass * tidy(shift.dot(shift))
        return InertiaTensor(isotropic, (*self.dyads, (-mass, shift, shift)))
