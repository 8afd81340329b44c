"""Quantities as exact formulas in the joints' variables."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from mechsolve.algebra import functions
from mechsolve.algebra.calculus import time_rate
from mechsolve.algebra.expr import Expr, hold, lift, symbol, total
from mechsolve.algebra.factoring import is_plain_sum, shorten
from mechsolve.algebra.trig import contract, tidy
from mechsolve.algebra.vectors import Vec, spin, unit
from mechsolve.language.tree import velocity
from mechsolve.model.mechanics.actions import EffortComponent
from mechsolve.model.mechanics.quantity_evaluator import QuantityEvaluator
from mechsolve.model.mechanism import Mass

Value = Expr | Vec

_LONGEST_VELOCITY = 300  # names and numbers


def scalars_of(value: Value) -> list[Expr]:
    """A scalar, or the coefficients of a vector."""
    return list(value.parts.values()) if isinstance(value, Vec) else [value]


class ExactEvaluator(QuantityEvaluator[Expr, Vec]):
    """Evaluates quantities in exact arithmetic. The unknown efforts are left as symbols."""

    null = Vec()

    def number(self, value: Fraction | int) -> Expr:
        return lift(value)

    def call(self, function: str, *arguments: Expr) -> Expr:
        return functions.call(function, *arguments)

    def bracket(self, scalar: Expr) -> Expr:
        return hold(scalar)

    def norm(self, vector: Vec) -> Expr:
        """By the sum of squares in one basis, or by the scalar product, whichever is shorter."""
        frames = list(dict.fromkeys(frame for u, _ in vector for frame in u.holders()))
        options = [shorten(contract(functions.expand(vector.dot(vector), is_plain_sum)))]
        for frame in frames[:6]:
            squares = [hold(shorten(part)) ** 2 for part in vector.components(frame)]
            options.append(shorten(squares[0] + squares[1] + squares[2]))
        return functions.sqrt(min(options, key=lambda option: option.size))

    def of_scalar(self, expr: Expr) -> Expr:
        return expr

    def of_vector(self, vector: Vec) -> Vec:
        return vector

    def rate(self, scalar: Expr) -> Expr:
        return time_rate(scalar, self.model.moving)

    def vector_rate(self, vector: Vec, basis: str) -> Vec:
        return vector.rate(self.model.frames[basis], self.model.moving)

    def omega(self, basis: str, ref: str) -> Vec:
        return spin(self.model.frames[basis], self.model.frames[ref], self.model.moving)

    def has_long_velocity(self, solids: Iterable[str]) -> bool:
        """Whether the velocity of a centre of mass is so long that no kinetics can be read.

        Energies and dynamic wrenches are many times as long, and far dearer to work out.
        """
        for mass in self.masses(solids):
            speed = self.vector(velocity(mass.point, None, self.model.ground))
            if speed.size > _LONGEST_VELOCITY:
                return True
        return False

    def _principal_axes(self, mass: Mass, ref: str) -> list[tuple[Vec, Expr, Expr]]:
        """Axes on which the inertia is diagonal, each with its moment and its angular velocity."""
        omega, own = self.omega(mass.solid, ref), self.model.frames[mass.solid]
        options = []
        for frame in (own, *own.neighbours()):
            axes = [unit(frame, index) for index in range(3)]
            matrix = [[tidy(mass.inertia.times(u).dot(v)) for v in axes] for u in axes]
            if not any(matrix[i][j] for i in range(3) for j in range(i)):
                spins = [hold(shorten(omega.dot(axis))) for axis in axes]
                options.append([(axes[i], hold(matrix[i][i]), spins[i]) for i in range(3)])
        return min(options, key=lambda axes: sum((c * w).size for _, c, w in axes), default=[])

    def own_momentum(self, mass: Mass, ref: str) -> Vec:
        if mass.inertia.dyads and (axes := self._principal_axes(mass, ref)):
            return self.total(axis * (moment * spin) for axis, moment, spin in axes)
        return super().own_momentum(mass, ref)

    def kinetic_energy(self, mass: Mass, ref: str) -> Expr:
        """By König's theorem, or as Ω·I(P)Ω/2 about a fixed point P, whichever is shorter."""
        points = self.model.fixed[mass.solid]
        options = [super().kinetic_energy(mass, ref)]
        pivots = [each for each in points if each in self.model.fixed[ref]]
        if pivots and mass.inertia.dyads:
            shift = points[mass.point] + mass.offset - points[pivots[0]]
            there = replace(mass, inertia=mass.inertia.moved(mass.mass, shift))
            options.append(self.own_energy(there, ref))
        return min(options, key=lambda option: option.size)

    def own_energy(self, mass: Mass, ref: str) -> Expr:
        if mass.inertia.dyads and (axes := self._principal_axes(mass, ref)):
            return total(moment * spin**2 for _, moment, spin in axes) / 2
        return super().own_energy(mass, ref)

    def effort(self, unknown: EffortComponent) -> Expr:
        return symbol(unknown.name)
