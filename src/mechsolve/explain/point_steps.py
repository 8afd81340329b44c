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
from mechsolve.messages.notes import say
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.problem.problem import Problem
from mechsolve.quantities import point_motion
from mechsolve.results.answer import Step
from mechsolve.symbolic.forms.tree_writer import basis_of, scaled


def cross(first: Tree, second: Tree) -> Tree:
    return t.Call("cross", (first, second))


def omega(solid: str, ref: str) -> t.Quantity:
    return t.Quantity("Omega", None, (solid,), ref)


class PointWorking:
    def __init__(self, problem: Problem) -> None:
        self._model, self._simplifier, self._scope = (
            problem.model,
            problem.simplifier,
            problem.scope,
        )
        self._evaluator = ExactEvaluator(problem.model)
        self._said: set[Relation] = set()

    def _new(self, lines: Iterable[Relation]) -> tuple[Relation, ...]:
        found = tuple(line for line in lines if line not in self._said)
        self._said.update(found)
        return found

    def value(self, tree: Tree) -> Tree:
        return self._simplifier.tree(self._evaluator.read(tree))

    def equals(self, tree: Tree) -> Relation:
        return Relation(tree, self.value(tree))

    def chasles(self, start: str, end: str) -> Step:
        legs = self._model.points.path([start], end)
        chord = self._scope.chord(start, end)
        pieces = t.summed([self._scope.chord(leg.start, leg.end) for leg in legs])
        whole = self._simplifier.write.vector(
            self._simplifier.named(self._evaluator.chord(start, end)), factored=False
        )
        lines = [Relation(chord, pieces)] * (len(legs) > 1) + [Relation(chord, whole)]
        return Step(
            say(
                "Position vector, by Chasles' relation:",
                "Vecteur position, par la relation de Chasles :",
            ),
            tuple(lines),
        )

    def derivative(self, name: Tree, of: Tree, vector: Vec, ref: str) -> Iterator[Step]:
        """Term by term, each unit vector by the formula of the moving basis."""
        model, write = self._model, self._simplifier.write
        spins, units, terms = {}, [], []
        for direction, coefficient in vector:
            u, one = write.unit_vector(direction), Vec([(direction, ONE)])
            if change := self._evaluator.rate(coefficient):
                terms.append(scaled(self._simplifier.tree(hold(change)), u))
            if self._simplifier.vector(turning := self._evaluator.vector_rate(one, ref)):
                spin = omega(model.basis_solid[basis_of(direction) or ""], ref)
                spins[spin] = self.equals(spin)
                units.append(Relation(t.Derivative(u, ref), cross(spin, u)))
                units.append(Relation(cross(spins[spin].right, u), self._simplifier.tree(turning)))
                terms.append(scaled(write(hold(coefficient)), t.Derivative(u, ref)))
        if new := self._new(spins.values()):
            yield Step(say("Rotation vectors:", "Vecteurs rotation :"), new)
        if new := self._new(units):
            yield Step(
                say("Derivatives of the unit vectors:", "Dérivées des vecteurs unitaires :"), new
            )
        lines = Relation(name, t.Derivative(of, ref)), Relation(name, t.summed(terms))
        yield Step(
            say(
                f"Differentiate in basis {ref}, and add:",
                f"On dérive dans la base {ref}, et on somme :",
            ),
            lines,
        )

    def direct(self, quantity: t.Quantity) -> Iterator[Step]:
        model, point, ref = self._model, quantity.point or "", quantity.other
        if quantity.solids and point not in model.fixed[quantity.solids[0]]:
            yield from self._carried(quantity)
            return
        velocity = replace(quantity, kind=point_motion(1).name)
        start, position = self._evaluator.reach(ref, point)
        yield self.chasles(start, point)
        yield from self.derivative(
            velocity, self._scope.chord(start, point), self._simplifier.named(position), ref
        )
        if quantity.row.rate_order == 2:
            speed = self._simplifier.vector(self._evaluator.vector(velocity))
            yield Step(say("Hence the velocity:", "D'où la vitesse :"), (self.equals(velocity),))
            yield from self.derivative(quantity, velocity, speed, ref)

    def _carried(self, quantity: t.Quantity) -> Iterator[Step]:
        """The point is not one of the solid's: its motion comes from one that is."""
        (solid,), point, ref = quantity.solids, quantity.point or "", quantity.other
        own = self._evaluator.reach(solid, point)[0]
        known, spin, arm = (
            replace(quantity, point=own),
            omega(solid, ref),
            self._scope.chord(own, point),
        )
        terms = [cross(spin, arm)]
        if quantity.row.rate_order == 2:
            terms = [cross(t.Derivative(spin, ref), arm), cross(spin, terms[0])]
        yield Step(
            say(
                f"{point} is not fixed in {solid}, so start from {own}, which is:",
                f"{point} n'est pas fixe dans {solid} : on part de {own}, qui l'est :",
            ),
            (
                Relation(quantity, t.Sum((known, *terms))),
                *map(self.equals, (known, spin, arm, *terms)),
            ),
        )

    def composed(self, quantity: t.Quantity) -> Iterator[Step]:
        path = self._model.tree.path(quantity.other, quantity.solids[0]) if quantity.solids else []
        if not path or (quantity.row.rate_order == 2 and len(path) == 1):
            yield from self.direct(quantity)
        elif quantity.row.rate_order == 2:
            yield from self._coriolis(quantity, path[-1][0])
        else:
            parts = [replace(quantity, solids=(after,), other=before) for before, _, after in path]
            if len(parts) > 1:
                title = say(
                    "Composition of velocities, one term a joint:",
                    "Composition des vitesses, un terme par liaison :",
                )
                yield Step(title, (Relation(quantity, t.summed([*parts[::-1]])),))
            for part, (before, joint, after) in zip(parts[::-1], path[::-1], strict=True):
                yield self._through(
                    part,
                    joint.centre,
                    say(
                        f"{joint.kind.english.capitalize()} joint {after}/{before}",
                        f"Liaison {joint.kind.name} {after}/{before}",
                    ),
                )
            if len(parts) > 1:
                yield Step(
                    say("Add them:", "On somme :"),
                    (Relation(quantity, t.summed([self.value(p) for p in parts[::-1]])),),
                )

    def _through(self, part: t.Quantity, centre: str, title: str) -> Step:
        at_centre, spin = replace(part, point=centre), omega(part.solids[0], part.other)
        lines = [self.equals(spin), self.equals(at_centre)]
        if centre != part.point:
            arm = self._scope.chord(part.point or "", centre)
            lines.append(Relation(part, t.Sum((at_centre, cross(arm, spin)))))
            if lines[0].right != t.ZERO and self.value(arm) != t.ZERO:
                moved = [lines[1].right] * (lines[1].right != t.ZERO) + [
                    cross(self.value(arm), lines[0].right)
                ]
                lines.append(Relation(part, t.summed(moved)))
            lines.append(self.equals(part))
        return Step(
            title + say(f", from its centre {centre}:", f", depuis son centre {centre} :"),
            tuple(lines),
        )

    def _coriolis(self, quantity: t.Quantity, middle: str) -> Iterator[Step]:
        relative, transport = replace(quantity, other=middle), replace(quantity, solids=(middle,))
        speed, spin = replace(relative, kind=point_motion(1).name), omega(middle, quantity.other)
        coriolis = t.Product((t.Number(Fraction(2)), cross(spin, speed)))
        parts = relative, transport, coriolis
        yield Step(
            say(
                f"Composition of accelerations, through solid {middle}:",
                f"Composition des accélérations, par le solide {middle} :",
            ),
            (Relation(quantity, t.Sum(parts)),),
        )
        yield Step(
            say("Relative acceleration:", "Accélération relative :"),
            (self.equals(speed), self.equals(relative)),
        )
        working = (
            []
            if quantity.point in self._model.fixed[middle]
            else next(self._carried(transport)).lines
        )
        yield Step(
            say("Transport acceleration:", "Accélération d'entraînement :"),
            (*working, self.equals(transport)),
        )
        yield Step(
            say("Coriolis acceleration:", "Accélération de Coriolis :"),
            (self.equals(spin), self.equals(coriolis)),
        )


def point_steps(
    problem: Problem, quantity: t.Chord | t.Quantity, method: str = "direct"
) -> list[Step]:
    working = PointWorking(problem)
    with suppress(TooLargeError), budget(2_000_000):
        if isinstance(quantity, t.Chord):
            return [working.chasles(quantity.start, quantity.end)]
        return list(
            working.composed(quantity) if method == "composition" else working.direct(quantity)
        )
    return [too_long_step()]


def too_long_step() -> Step:
    return Step(
        say(
            "The working is too long to be written out.",
            "Le calcul est trop long pour être détaillé.",
        )
    )
