"""The scalar equations that can be drawn from the loops: projections, squares, products of axes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from mechsolve.algebra.budget import TooLargeError, budget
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


@dataclass(frozen=True, eq=False)
class DerivedEquation:
    """`expr` is zero. `how` is `given`, `projection`, `square`, `axes` or `pair`."""

    expr: Expr
    origin: Origin
    how: str = "given"
    sides: tuple[Expr, Expr] | None = None  # before they are gathered on one side
    direction: Direction | None = None  # projected on
    isolated: Vec | None = None  # the terms that were squared apart
    squares: tuple[Expr, ...] = ()  # the components of the other terms
    parents: tuple[DerivedEquation, ...] = ()
    removed: Expr = ZERO  # the unknown that a pair eliminates


@dataclass(eq=False)
class EquationSource:
    """One relation, and the facts that follow from it, worked out when first asked for."""

    origin: Origin
    value: Vec | Expr | None
    known: Mapping[str, Expr] = field(repr=False)
    moving: frozenset[str] = field(repr=False)

    @cached_property
    def symbols(self) -> frozenset[str]:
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
        """Enough to say it all."""
        if isinstance(self.value, Expr):
            return [DerivedEquation(self._tidy(self.value), self.origin)]
        if self.value is None:
            return []
        frames = self._frames()
        return list(self._projections(frames[0])) if frames else []

    @cached_property
    def facts(self) -> list[DerivedEquation]:
        found = {primitive(fact.expr): fact for fact in self.basic}
        with suppress(TooLargeError), budget(4 * _WORK):
            for fact in self._derived():
                found.setdefault(primitive(fact.expr), fact)
        return [fact for fact in found.values() if fact.expr]

    def _frames(self) -> list[Frame]:
        """That of all the terms first, then the others that it is worth projecting on."""
        assert isinstance(self.value, Vec)
        own = [direction.frame for direction, _ in self.value]
        found = [
            each
            for frame in own
            for turn in turns(own[0], frame)
            for each in (turn.start, turn.end)
        ]
        tops = sorted(dict.fromkeys([*own, *found]), key=lambda frame: frame.depth)
        # Frames side by side are all turned from their parent, which may hold none of the terms.
        above = (
            [tops[0].parent]
            if len(tops) > 1 and tops[0].parent and tops[0].depth == tops[1].depth
            else []
        )
        return [*above, *tops]

    def _projections(self, frame: Frame) -> Iterator[DerivedEquation]:
        assert isinstance(self.value, Vec)
        for index in range(3):
            if expr := self._tidy(self.value.dot(unit(frame, index))):
                yield DerivedEquation(
                    expr, self.origin, "projection", direction=frame.direction(index)
                )

    def _derived(self) -> Iterator[DerivedEquation]:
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
                sides[0] - sides[1], self.origin, "square", sides, None, part, squares
            )
        for frame in self._frames()[1:]:
            yield from self._projections(frame)

    def _axes(self, orientation_closure: OrientationClosure) -> Iterator[DerivedEquation]:
        """The scalar product of two unit vectors is the same both ways round the loop."""
        word = orientation_closure.word
        frames = [Frame()]
        for axis, angle in word + word:
            frames.append(frames[-1].turned(axis, angle))
        count = len(word)
        pairs = [(i, j, word[j][0]) for i, j in combinations(range(count), 2)]
        pairs += [
            (i, j, k) for i in range(count) for j in range(i + 1, i + count) for k in range(3)
        ]
        for i, j, k in pairs:
            other = unit(frames[j], k)
            sides = [self._tidy(unit(frames[at], word[i][0]).dot(other)) for at in (i, i + count)]
            yield DerivedEquation(
                sides[0] - sides[1], orientation_closure, "axes", (sides[0], sides[1])
            )


def sources_of(
    model: Model,
    constraints: Constraints,
    scalar_constraints: list[ScalarConstraint],
    known: Mapping[str, Expr],
) -> list[EquationSource]:
    """`known` is substituted in all that comes out."""
    evaluator = ExactEvaluator(model)
    values: list[tuple[Origin, Vec | Expr | None]] = [(loop, loop.gap) for loop in model.loops]
    values += [(each, None) for each in model.orientation_closures]
    values += [(tie, tie.expr) for tie in scalar_constraints]
    for stated in constraints.positions:
        with suppress(TooLargeError), budget(_WORK):
            values.append((stated, evaluator.difference(stated.relation)))
    return [EquationSource(origin, value, known, model.moving) for origin, value in values]


def without_angle(first: tuple[Expr, Expr, Expr], second: tuple[Expr, Expr, Expr]) -> Expr:
    """From p·cos + q·sin + r = 0 twice: isolate the cosine and the sine, square and add."""
    (p, q, r), (u, v, w) = first, second
    cosine, sine, both = (
        contract(expand(each)) for each in (q * w - r * v, r * u - p * w, p * v - q * u)
    )
    return contract(expand(hold(cosine) ** 2 + hold(sine) ** 2 - hold(both) ** 2))
