"""The scalar equations that follow from a closure: projections, squared norms, products of axes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import combinations

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import substitute
from mechsolve.algebra.expr import ONE, ZERO, Atom, Expr, hold
from mechsolve.algebra.factoring import is_plain_sum
from mechsolve.algebra.frames import Direction, Frame, turns
from mechsolve.algebra.functions import expand
from mechsolve.algebra.trig import contract, primitive
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.model.geometry.equations import (
    OrientationClosure,
    ScalarConstraint,
    StatedConstraint,
)
from mechsolve.model.geometry.point_graph import Loop
from mechsolve.model.mechanics.constraints import Constraints, angles_of
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model

Origin = Loop | OrientationClosure | ScalarConstraint | StatedConstraint
_WORK = 20_000


class Derivation(StrEnum):
    """How a scalar equation was obtained from its origin."""

    GIVEN = "given"  # the origin is a scalar equation already
    PROJECTION = "projection"  # a loop closure, projected on a unit vector
    SQUARE = "square"  # a loop closure split in two sides, both squared (law of cosines)
    AXES = "axes"  # a dot product of two axes, computed both ways round the loop
    PAIR = "pair"  # two equations, with one unknown eliminated between them


@dataclass(frozen=True, eq=False)
class DerivedEquation:
    """The equation `expr = 0`, with what the worked steps need to show how it was derived."""

    expr: Expr
    origin: Origin
    how: Derivation = Derivation.GIVEN
    sides: tuple[Expr, Expr] | None = None  # before they are gathered on one side
    direction: Direction | None = None  # projected on
    isolated: Vec | None = None  # the terms that were squared apart
    squares: tuple[Expr, ...] = ()  # the components of the other terms
    parents: tuple[DerivedEquation, ...] = ()
    removed: Expr = ZERO  # the unknown that a pair eliminates


@dataclass(eq=False)
class EquationSource:
    """One closure or constraint, and the scalar equations derived from it on demand.

    `value` is the vector or scalar that must be zero, or None for an orientation closure. `known`
    is substituted in every equation; `moving` names the model's variables.
    """

    origin: Origin
    value: Vec | Expr | None
    known: Mapping[str, Expr] = field(repr=False)
    moving: frozenset[str] = field(repr=False)

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The symbols that its equations may hold, found without deriving them."""
        if isinstance(self.origin, OrientationClosure):
            names = {name for _, angle in self.origin.word for name in angle.symbols}
        else:
            assert self.value is not None
            names = (
                angles_of(self.value) if isinstance(self.value, Vec) else set(self.value.symbols)
            )
        meant = (self.known[name].symbols if name in self.known else {name} for name in names)
        return frozenset().union(*meant)

    def _tidy(self, expr: Expr) -> Expr:
        def whole(atom: Atom) -> bool:
            return is_plain_sum(atom) and not atom.symbols & self.moving

        return contract(expand(substitute(expr, self.known), whole))

    @cached_property
    def basic(self) -> list[DerivedEquation]:
        """Equations equivalent to the source: itself, or its projections on one basis.

        An orientation closure has none.
        """
        if isinstance(self.value, Expr):
            return [DerivedEquation(self._tidy(self.value), self.origin)]
        if self.value is None:
            return []
        frames = self._frames()
        return list(self._projections(frames[0])) if frames else []

    @cached_property
    def facts(self) -> list[DerivedEquation]:
        """The basic equations and those derived within the budget, without duplicates."""
        found = {primitive(equation.expr): equation for equation in self.basic}
        with attempt(4 * _WORK, "deriving more equations from a closure"):
            for equation in self._derived():
                found.setdefault(primitive(equation.expr), equation)
        return [equation for equation in found.values() if equation.expr]

    def _frames(self) -> list[Frame]:
        """The frames to project on: the one nearest the ground, then those between the terms."""
        assert isinstance(self.value, Vec)
        own = [direction.frame for direction, _ in self.value]
        found = [
            each
            for frame in own
            for turn in turns(own[0], frame)
            for each in (turn.start, turn.end)
        ]
        by_depth = sorted(dict.fromkeys([*own, *found]), key=lambda frame: frame.depth)
        # Frames side by side are all turned from their parent, which may hold none of the terms.
        above = (
            [by_depth[0].parent]
            if len(by_depth) > 1 and by_depth[0].parent and by_depth[0].depth == by_depth[1].depth
            else []
        )
        return [*above, *by_depth]

    def _projections(self, frame: Frame) -> Iterator[DerivedEquation]:
        assert isinstance(self.value, Vec)
        for index in range(3):
            if expr := self._tidy(self.value.dot(unit(frame, index))):
                yield DerivedEquation(
                    expr, self.origin, Derivation.PROJECTION, direction=frame.direction(index)
                )

    def _derived(self) -> Iterator[DerivedEquation]:
        """Products of axes; or squared norms, each free of one angle, then other projections."""
        if isinstance(self.origin, OrientationClosure):
            yield from self._axes(self.origin)
        if not isinstance(self.value, Vec):
            return
        gap = self.value
        angles = {u: angles_of(Vec([(u, ONE)])) & self.moving for u, _ in gap}
        splits = [
            frozenset(u for u in angles if name in angles[u])
            for name in sorted(self.moving & angles_of(gap))
        ]
        for isolated in dict.fromkeys(split for split in splits if split):
            part = Vec((u, c) for u, c in gap if u in isolated)
            rest = gap - part
            sides = self._tidy(part.dot(part)), self._tidy(rest.dot(rest))
            squares = tuple(filter(None, map(self._tidy, rest.components(self._frames()[0]))))
            yield DerivedEquation(
                sides[0] - sides[1], self.origin, Derivation.SQUARE, sides, None, part, squares
            )
        for frame in self._frames()[1:]:
            yield from self._projections(frame)

    def _axes(self, orientation_closure: OrientationClosure) -> Iterator[DerivedEquation]:
        """The scalar product of two unit vectors is the same both ways round the loop."""
        rotations = orientation_closure.word
        frames = [Frame()]
        for axis, angle in rotations + rotations:
            frames.append(frames[-1].turned(axis, angle))
        count = len(rotations)
        pairs = [(i, j, rotations[j][0]) for i, j in combinations(range(count), 2)]
        pairs += [
            (i, j, k) for i in range(count) for j in range(i + 1, i + count) for k in range(3)
        ]
        for i, j, k in pairs:
            other = unit(frames[j], k)
            sides = [
                self._tidy(unit(frames[at], rotations[i][0]).dot(other)) for at in (i, i + count)
            ]
            yield DerivedEquation(
                sides[0] - sides[1], orientation_closure, Derivation.AXES, (sides[0], sides[1])
            )


def sources_of(
    model: Model,
    constraints: Constraints,
    scalar_constraints: list[ScalarConstraint],
    known: Mapping[str, Expr],
) -> list[EquationSource]:
    """A source for each loop, orientation closure and position constraint, given `known` values."""
    evaluator = ExactEvaluator(model)
    values: list[tuple[Origin, Vec | Expr | None]] = [(loop, loop.gap) for loop in model.loops]
    values += [(each, None) for each in model.orientation_closures]
    values += [(constraint, constraint.expr) for constraint in scalar_constraints]
    for stated in constraints.positions:
        with attempt(_WORK, "writing a position constraint literally"):
            values.append((stated, evaluator.difference(stated.relation)))
    return [EquationSource(origin, value, known, model.moving) for origin, value in values]


def eliminate_angle(first: tuple[Expr, Expr, Expr], second: tuple[Expr, Expr, Expr]) -> Expr:
    """Eliminate u between two equations p·cos u + q·sin u + r = 0, each given as (p, q, r).

    Cramer's rule gives D·cos u and D·sin u; the result is (D·cos u)² + (D·sin u)² - D², which is
    zero.
    """
    (p, q, r), (u, v, w) = first, second
    cosine, sine, determinant = (
        contract(expand(each)) for each in (q * w - r * v, r * u - p * w, p * v - q * u)
    )
    return contract(expand(hold(cosine) ** 2 + hold(sine) ** 2 - hold(determinant) ** 2))
