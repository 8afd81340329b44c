"""Velocities, momenta and kinetic energies, written once for literal and numeric scalars."""

from __future__ import annotations

import operator
from abc import abstractmethod
from collections.abc import Iterable
from functools import reduce
from typing import cast

from mechsolve.algebra.derivative_rules import S
from mechsolve.algebra.expr import Expr
from mechsolve.algebra.vectors import Vec, vector_sum
from mechsolve.model.formulas.interpreter import Interpreter, V
from mechsolve.model.mechanics.mass_geometry import MassGeometry
from mechsolve.model.mechanism import Mass, Model


class KineticEvaluator(Interpreter[S, V]):
    """Rigid-body kinematics and kinetics. A subclass gives the arithmetic: S scalars, V vectors."""

    def __init__(self, model: Model) -> None:
        self.model = model

    @abstractmethod
    def of_scalar(self, expr: Expr) -> S:
        """An exact scalar of the model, in this arithmetic."""

    @abstractmethod
    def of_vector(self, vector: Vec) -> V:
        """An exact vector of the model, in this arithmetic."""

    @abstractmethod
    def rate(self, scalar: S) -> S:
        """The time derivative of a scalar."""

    @abstractmethod
    def vector_rate(self, vector: V, basis: str) -> V:
        """The time derivative of a vector, seen from a basis."""

    @abstractmethod
    def omega(self, basis: str, ref: str) -> V:
        """Ω(basis/ref), in rad/s."""

    def total(self, vectors: Iterable[V]) -> V:
        return reduce(operator.add, vectors, self.null)

    def sum(self, scalars: Iterable[S]) -> S:
        return reduce(operator.add, scalars, self.number(0))

    def masses(self, solids: Iterable[str]) -> list[Mass]:
        """The masses that these solids carry."""
        inside = set(solids)
        return [mass for mass in self.model.masses if mass.solid in inside]

    @property
    def geometry(self) -> MassGeometry[S, V]:
        """The masses, centres of mass and inertia matrices of sets of solids."""
        return MassGeometry(self.model, self.of_scalar, self.of_vector)

    def centre_position(self, mass: Mass, ref: str) -> V:
        """The centre of mass, from the first point of `ref`: the origin, for the ground."""
        return self.lever(self.model.first_point(ref), mass.point, mass.offset)

    def chord(self, start: str, end: str) -> V:
        return self.of_vector(self.model.points.chord(start, end))

    def reach(self, solid: str, point: str) -> tuple[str, V]:
        """The point of the solid that is nearest by Chasles, and the vector from it."""
        legs = self.model.points.path(self.model.fixed[solid], point)
        return legs[0].start if legs else point, self.of_vector(vector_sum(g.vector for g in legs))

    def velocity(self, point: str, solid: str | None, ref: str) -> V:
        """V(P,S/R) = V(A/R) + Ω(S/R) ∧ AP, with A fixed in S; with no solid, that of P itself."""
        if solid is None:
            return self.vector_rate(self.reach(ref, point)[1], ref)
        own, arm = self.reach(solid, point)
        return self.velocity(own, None, ref) + self.omega(solid, ref).cross(arm)

    def acceleration(self, point: str, solid: str | None, ref: str) -> V:
        """That of the point of `solid` that is now at `point`, or of the point itself."""
        if solid is None:
            return self.vector_rate(self.velocity(point, None, ref), ref)
        own, arm = self.reach(solid, point)
        return self._rivals(self.acceleration(own, None, ref), solid, ref, arm)

    def _rivals(self, acceleration: V, solid: str, ref: str, arm: V) -> V:
        """Rivals' formula: A(P,S/R) = A(A/R) + dΩ/dt ∧ AP + Ω ∧ (Ω ∧ AP), with `arm` AP."""
        omega = self.omega(solid, ref)
        return (
            acceleration + self.vector_rate(omega, ref).cross(arm) + omega.cross(omega.cross(arm))
        )

    def centre_velocity(self, mass: Mass, ref: str) -> V:
        """V(G/R), for the centre of mass G."""
        turning = self.omega(mass.solid, ref).cross(self.of_vector(mass.offset))
        return self.velocity(mass.point, None, ref) + turning

    def own_momentum(self, mass: Mass, ref: str) -> V:
        """σ(G,S/R) = I(G) Ω(S/R): the angular momentum at the centre of mass."""
        omega = self.omega(mass.solid, ref)
        along = (
            self.of_vector(u) * (self.of_scalar(c) * self.bracket(self.of_vector(v).dot(omega)))
            for c, u, v in mass.inertia.dyads
        )
        return self.total([omega * self.of_scalar(mass.inertia.isotropic), *along])

    def momentum(self, mass: Mass, point: str, ref: str, dynamic: bool) -> tuple[V, V]:
        """The kinetic torsor at a point P, or the dynamic one, as a resultant and a moment.

        Kinetic: m V(G) and σ(G) + PG ∧ m V(G). Dynamic: m A(G) and dσ(G)/dt + PG ∧ m A(G).
        """
        linear = self.centre_velocity(mass, ref) * self.of_scalar(mass.mass)
        angular = self.own_momentum(mass, ref)
        if dynamic:
            linear, angular = self.vector_rate(linear, ref), self.vector_rate(angular, ref)
        return linear, angular + self.lever(point, mass.point, mass.offset).cross(linear)

    def lever(self, start: str, end: str, offset: Vec) -> V:
        """The vector from `start` to the point that is `offset` away from `end`."""
        return self.of_vector(self.model.points.chord(start, end) + offset)

    def kinetic_energy(self, mass: Mass, ref: str) -> S:
        """König's theorem: Ec = m V(G)²/2 + Ω·I(G)Ω/2, in J."""
        speed = self.centre_velocity(mass, ref)
        twice = self.of_scalar(mass.mass) * self.bracket(speed.dot(speed))
        return twice / 2 + self.own_energy(mass, ref)

    def own_energy(self, mass: Mass, ref: str) -> S:
        """Ω·IΩ/2: the kinetic energy of the rotation alone."""
        return cast(S, self.own_momentum(mass, ref).dot(self.omega(mass.solid, ref)) / 2)
