"""The mass, the centre of mass and the inertia matrix of a set of solids, in either arithmetic."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import combinations
from typing import Generic, cast

from mechsolve.algebra.derivative_rules import S
from mechsolve.algebra.expr import ZERO, Expr, hold, total
from mechsolve.algebra.trig import is_zero
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.formulas.interpreter import V
from mechsolve.model.mechanism import Mass, Model


class MassGeometry(Generic[S, V]):
    """Sums over the masses of some solids. `scalar` and `vector` give the arithmetic."""

    def __init__(
        self, model: Model, scalar: Callable[[Expr], S], vector: Callable[[Vec], V]
    ) -> None:
        self._model, self._scalar, self._vector = model, scalar, vector

    def masses(self, solids: Sequence[str]) -> list[Mass]:
        """The masses of these solids, of which there has to be one."""
        if found := [mass for mass in self._model.masses if mass.solid in solids]:
            return found
        raise InputError(Message("the file gives no `masses` to {solids}", solids="+".join(solids)))

    def mass(self, solids: Sequence[str]) -> S:
        """The total mass, in kg."""
        return self._scalar(_whole(self.masses(solids)))

    def arm(self, point: str, mass: Mass) -> Vec:
        """The vector from a point to the centre of one mass."""
        own = self._model.fixed[mass.solid]
        if point in own:
            return own[mass.point] - own[point] + mass.offset
        return self._model.points.chord(point, mass.point) + mass.offset

    def centre(self, point: str, solids: Sequence[str]) -> V:
        """PG = Σ m PGi / Σ m, from the origin if no point is given."""
        masses, start = self.masses(solids), point or self._model.origin
        whole = _divisor(masses)
        parts = (self._vector(self.arm(start, each) * (each.mass / whole)) for each in masses)
        return reduce(operator.add, parts)

    def entry(self, point: str, solids: Sequence[str], basis: str, row: int, column: int) -> S:
        """One entry of the inertia matrix at a point, or at the centre of mass if none is given.

        The basis is the first solid's unless given.
        """
        frame = self._model.frames[basis or solids[0]]
        return self.between(point, self.masses(solids), unit(frame, row), unit(frame, column))

    def between(self, point: str, masses: Sequence[Mass], u: Vec, v: Vec) -> S:
        """u·I v, by Huygens' theorem: I(P) = Σ I(Gi) + m (d² Id − d⊗d), where d = PGi.

        At the centre of mass, Lagrange's identity sums over pairs instead, with d = GiGj and
        m = mi mj / Σ m, so that nothing has to cancel.
        """
        for mass in masses:
            self._check_known(mass, point, u, v)
        parts = [self._own(mass, u, v) for mass in masses]
        if point:
            parts += [self._shift(each.mass, self.arm(point, each), u, v) for each in masses]
        elif len(masses) > 1:
            whole = _divisor(masses)
            parts += [
                self._shift(a.mass * b.mass / whole, self.arm(a.point, b) - a.offset, u, v)
                for a, b in combinations(masses, 2)
            ]
        return self._sum(parts)

    def _sum(self, parts: Iterable[S]) -> S:
        return reduce(operator.add, parts, self._scalar(ZERO))

    def _dot(self, u: Vec, v: Vec) -> S:
        return cast(S, self._vector(u).dot(self._vector(v)))

    def _own(self, mass: Mass, u: Vec, v: Vec) -> S:
        isotropic, dyads = mass.inertia
        along = (self._scalar(c) * self._dot(u, a) * self._dot(b, v) for c, a, b in dyads)
        return self._sum([self._scalar(isotropic * u.dot(v)), *along])

    def _shift(self, mass: Expr, arm: Vec, u: Vec, v: Vec) -> S:
        """m (u ∧ d)·(v ∧ d), which is u·m (d² Id − d⊗d) v."""
        first, second = (self._vector(each).cross(self._vector(arm)) for each in (u, v))
        return cast(S, self._scalar(mass) * first.dot(second))

    def _check_known(self, mass: Mass, point: str, u: Vec, v: Vec) -> None:
        """Refuse a term that needs a moment or a mass that the file leaves out."""
        if mass.lone_axis and not any(_is_null(mass.lone_axis.cross(each)) for each in (u, v)):
            raise InputError(mass.lacks_moments(), mass.place)
        if not mass.is_weightless:
            return
        if point:
            arm = self._model.points.chord(point, mass.about or mass.point)
            known = _is_null(arm.cross(u)) or _is_null(arm.cross(v))
        else:
            known = bool(mass.lone_axis) or mass.about is None
        if not known:
            raise _weightless(mass)


def _is_null(vector: Vec) -> bool:
    return is_zero(vector.dot(vector))


def _weightless(mass: Mass) -> InputError:
    cause = Message("a result depends on the mass of solid {solid}: give `mass`", solid=mass.solid)
    return InputError(cause, mass.place)


def _whole(masses: Sequence[Mass]) -> Expr:
    for mass in masses:
        if mass.is_weightless:
            raise _weightless(mass)
    return total(mass.mass for mass in masses)


def _divisor(masses: Sequence[Mass]) -> Expr:
    if whole := _whole(masses):
        return hold(whole)
    raise InputError(Message("a mass of zero has no centre"), masses[0].place)
