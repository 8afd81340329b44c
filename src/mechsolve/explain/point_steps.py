"""The working for a position, a velocity or an acceleration."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.expr import ONE, hold
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.model.joints.joint import Joint
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.problem.problem import Problem
from mechsolve.quantities import point_motion
from mechsolve.results.answer import Capitalised, Step
from mechsolve.symbolic.forms.simplifier import Simplifier
from mechsolve.symbolic.forms.tree_writer import basis_of, scaled

_WORK = 2_000_000  # of exact algebra, for the working of one quantity


def cross(first: Tree, second: Tree) -> Tree:
    """The cross product, left unexpanded."""
    return t.Call("cross", (first, second))


class PointWorking:
    """The steps that give the motion of points. A line shared by two steps is written once."""

    def __init__(self, model: Model, simplifier: Simplifier) -> None:
        self._model, self._simplifier, self._scope = model, simplifier, model.scope
        self._evaluator = ExactEvaluator(model)
        self._written: set[Relation] = set()

    def _unwritten(self, lines: Iterable[Relation]) -> tuple[Relation, ...]:
        found = tuple(line for line in lines if line not in self._written)
        self._written.update(found)
        return found

    def value(self, tree: Tree) -> Tree:
        """The simplified formula of a quantity, in the variables and parameters."""
        return self._simplifier.tree(self._evaluator.read(tree))

    def equals(self, tree: Tree) -> Relation:
        """The line `quantity = its formula`."""
        return Relation(tree, self.value(tree))

    def chasles(self, start: str, end: str) -> Step:
        """A position vector by Chasles' relation: AC = AB + BC."""
        legs = self._model.points.path([start], end)
        chord = self._scope.chord(start, end)
        pieces = t.summed([self._scope.chord(leg.start, leg.end) for leg in legs])
        whole = self._simplifier.write.vector(
            self._simplifier.named(self._evaluator.chord(start, end)), factored=False
        )
        lines = [Relation(chord, pieces)] if len(legs) > 1 else []
        lines.append(Relation(chord, whole))
        return Step(
            Message("Position vector, by Chasles' relation:"),
            tuple(lines),
        )

    def derivative(self, name: Tree, of: Tree, vector: Vec, ref: str) -> Iterator[Step]:
        """`name` as the time derivative in basis `ref` of `of`, whose value is `vector`.

        Term by term, with Bour's formula for a unit vector u of basis k: du/dt = Ω(k/ref) ∧ u.
        """
        model, write = self._model, self._simplifier.write
        spins, units, terms = {}, [], []
        for direction, coefficient in vector:
            u, one = write.unit_vector(direction), Vec([(direction, ONE)])
            if change := self._evaluator.rate(coefficient):
                terms.append(scaled(self._simplifier.tree(hold(change)), u))
            if self._simplifier.vector(turning := self._evaluator.vector_rate(one, ref)):
                spin = t.omega(model.basis_solid[basis_of(direction) or ""], ref)
                spins[spin] = self.equals(spin)
                units.append(Relation(t.Derivative(u, ref), cross(spin, u)))
                units.append(Relation(cross(spins[spin].right, u), self._simplifier.tree(turning)))
                terms.append(scaled(write(hold(coefficient)), t.Derivative(u, ref)))
        if new := self._unwritten(spins.values()):
            yield Step(Message("Rotation vectors:"), new)
        if new := self._unwritten(units):
            yield Step(Message("Derivatives of the unit vectors:"), new)
        lines = Relation(name, t.Derivative(of, ref)), Relation(name, t.summed(terms))
        yield Step(
            Message("Differentiate in basis {ref}, and add:", ref=ref),
            lines,
        )

    def direct(self, quantity: t.Quantity) -> Iterator[Step]:
        """A velocity or an acceleration, by differentiating the position vector."""
        model, point, ref = self._model, quantity.point or "", quantity.other
        if quantity.solids and point not in model.fixed[quantity.solids[0]]:
            yield from self._from_fixed_point(quantity)
            return
        velocity = replace(quantity, kind=point_motion(1).name)
        start, position = self._evaluator.reach(ref, point)
        yield self.chasles(start, point)
        yield from self.derivative(
            velocity, self._scope.chord(start, point), self._simplifier.named(position), ref
        )
        if quantity.row.rate_order == 2:
            speed = self._simplifier.vector(self._evaluator.vector(velocity))
            yield Step(Message("Hence the velocity:"), (self.equals(velocity),))
            yield from self.derivative(quantity, velocity, speed, ref)

    def _from_fixed_point(self, quantity: t.Quantity) -> Iterator[Step]:
        """The motion of a solid at P, which is not one of its points, from A, which is.

        V(P) = V(A) + Ω ∧ AP (Varignon), and A(P) = A(A) + dΩ/dt ∧ AP + Ω ∧ (Ω ∧ AP) (Rivals).
        """
        (solid,), point, ref = quantity.solids, quantity.point or "", quantity.other
        own = self._evaluator.reach(solid, point)[0]
        known, spin, arm = (
            replace(quantity, point=own),
            t.omega(solid, ref),
            self._scope.chord(own, point),
        )
        terms = [cross(spin, arm)]
        if quantity.row.rate_order == 2:
            terms = [cross(t.Derivative(spin, ref), arm), cross(spin, terms[0])]
        yield Step(
            Message(
                "{point} is not fixed in {solid}, so start from {own}, which is:",
                point=point,
                solid=solid,
                own=own,
            ),
            (
                Relation(quantity, t.Sum((known, *terms))),
                *map(self.equals, (known, spin, arm, *terms)),
            ),
        )

    def composed(self, quantity: t.Quantity) -> Iterator[Step]:
        """By composition of motions along the joints: V(P,2/0) = V(P,2/1) + V(P,1/0)."""
        path = self._model.tree.path(quantity.other, quantity.solids[0]) if quantity.solids else []
        if not path or (quantity.row.rate_order == 2 and len(path) == 1):
            yield from self.direct(quantity)
        elif quantity.row.rate_order == 2:
            yield from self._coriolis(quantity, path[-1][0])
        else:
            parts = [replace(quantity, solids=(after,), other=before) for before, _, after in path]
            if len(parts) > 1:
                title = Message("Composition of velocities, one term a joint:")
                yield Step(title, (Relation(quantity, t.summed([*parts[::-1]])),))
            for part, (_, joint, _) in zip(parts[::-1], path[::-1], strict=True):
                yield self._across_joint(part, joint)
            if len(parts) > 1:
                yield Step(
                    Message("Add them:"),
                    (Relation(quantity, t.summed([self.value(p) for p in parts[::-1]])),),
                )

    def _across_joint(self, part: t.Quantity, joint: Joint) -> Step:
        """The velocity that one joint allows, moved from its centre C: V(P) = V(C) + PC ∧ Ω."""
        centre = joint.centre
        at_centre, spin = replace(part, point=centre), t.omega(part.solids[0], part.other)
        lines = [self.equals(spin), self.equals(at_centre)]
        if centre != part.point:
            arm = self._scope.chord(part.point or "", centre)
            lines.append(Relation(part, t.Sum((at_centre, cross(arm, spin)))))
            if lines[0].right != t.ZERO and self.value(arm) != t.ZERO:
                moved = [] if lines[1].right == t.ZERO else [lines[1].right]
                moved.append(cross(self.value(arm), lines[0].right))
                lines.append(Relation(part, t.summed(moved)))
            lines.append(self.equals(part))
        title = Message(
            "{kind} joint {solid}/{ref}, from its centre {centre}:",
            kind=joint.kind.title,
            solid=part.solids[0],
            ref=part.other,
            centre=centre,
        )
        return Step(Capitalised(title), tuple(lines))

    def _coriolis(self, quantity: t.Quantity, middle: str) -> Iterator[Step]:
        """A(P,2/0) = A(P,2/1) + A(P,1/0) + 2 Ω(1/0) ∧ V(P,2/1), where 1 is `middle`."""
        relative, transport = replace(quantity, other=middle), replace(quantity, solids=(middle,))
        speed, spin = replace(relative, kind=point_motion(1).name), t.omega(middle, quantity.other)
        coriolis = t.Product((t.Number(Fraction(2)), cross(spin, speed)))
        parts = relative, transport, coriolis
        yield Step(
            Message("Composition of accelerations, through solid {middle}:", middle=middle),
            (Relation(quantity, t.Sum(parts)),),
        )
        yield Step(
            Message("Relative acceleration:"),
            (self.equals(speed), self.equals(relative)),
        )
        working = (
            []
            if quantity.point in self._model.fixed[middle]
            else next(self._from_fixed_point(transport)).lines
        )
        yield Step(
            Message("Transport acceleration:"),
            (*working, self.equals(transport)),
        )
        yield Step(
            Message("Coriolis acceleration:"),
            (self.equals(spin), self.equals(coriolis)),
        )


def point_steps(
    problem: Problem, quantity: t.Chord | t.Quantity, method: str = "direct"
) -> list[Step]:
    """The working for a position, or for a rate by the `direct` or `composition` method."""
    working = PointWorking(problem.model, problem.simplifier)
    with suppress(TooLargeError), budget(_WORK):
        if isinstance(quantity, t.Chord):
            return [working.chasles(quantity.start, quantity.end)]
        return list(
            working.composed(quantity) if method == "composition" else working.direct(quantity)
        )
    return [too_long_step()]


def too_long_step() -> Step:
    """What stands for a working that ran out of its budget."""
    return Step(Message("The working is too long to be written out."))
