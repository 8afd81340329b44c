"""The working for a mass, a centre of mass or an inertia matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from mechsolve.algebra.expr import Expr
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Verbatim, Words, joined
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Mass, Model
from mechsolve.quantities import INERTIA_TERMS
from mechsolve.results.answer import Step, bullet
from mechsolve.symbolic.forms.simplifier import Simplifier


class MassWorking:
    """Explains the mass geometry of a set of solids, part by part."""

    def __init__(self, model: Model, simplifier: Simplifier, solids: Sequence[str]) -> None:
        self._model, self._tree, self._solids = model, simplifier.tree, tuple(solids)
        self._geometry = ExactEvaluator(model).geometry
        self._masses = self._geometry.masses(solids)

    def of_quantity(self, quantity: t.Quantity) -> list[Step]:
        """The steps for `mass(…)`, `centre(…)` or one term of the matrix."""
        if quantity.kind in INERTIA_TERMS:
            return self.inertia([quantity])
        return self.centre(quantity) if quantity.row.is_vector else self.mass(quantity)

    def _part(self, mass: Mass, found: Words) -> Step:
        number = self._masses.index(mass) + 1
        name = Message("part {number}, of solid {solid}", number=number, solid=mass.solid)
        if mass.is_hole:
            name = Message(
                "part {number}, a hole in solid {solid}", number=number, solid=mass.solid
            )
        return Step(bullet(Message("{part}: {found}", part=name, found=found)))

    def mass(self, quantity: t.Quantity) -> list[Step]:
        """The mass of each part, then their sum."""
        masses = [self._tree(each.mass) for each in self._masses]
        steps = [
            Step(Message("The mass of each part; that of a hole counts as negative:"), (), True)
        ]
        steps += [
            self._part(each, Verbatim("{mass}", mass=mass))
            for each, mass in zip(self._masses, masses, strict=True)
        ]
        if len(masses) > 1:
            steps.append(Step(Message("Add them:"), (Relation(quantity, t.summed(masses)),)))
        return steps

    def centre(self, quantity: t.Quantity) -> list[Step]:
        """The centre of each part, then their barycentre."""
        point = quantity.point or self._model.origin
        heading = Message("The centre of each part, from {point}:", point=point)
        steps = [Step(heading, (), True)]
        moments: list[Tree] = []
        for mass in self._masses:
            arm = self._tree(self._geometry.arm(point, mass))
            steps.append(self._part(mass, Verbatim("{vector}", vector=arm)))
            if arm != t.ZERO:
                moments.append(t.Product((self._tree(mass.mass), arm)))
        whole = t.Quantity("mass", None, self._solids, "")
        line = Relation(t.Product((whole, quantity)), t.summed(moments))
        return [*steps, Step(Message("The centre of mass is their barycentre:"), (line,))]

    def inertia(self, terms: Sequence[t.Quantity]) -> list[Step]:
        """Each part about its own centre, then Huygens' theorem, for terms of one matrix."""
        point, basis = terms[0].point, terms[0].other or self._solids[0]
        heading = Message(
            "The inertia of each part at its own centre, in basis {basis}:", basis=basis
        )
        steps = [Step(heading, (), True)]
        own = [[self._own(mass, term, basis) for term in terms] for mass in self._masses]
        for mass, values in zip(self._masses, own, strict=True):
            listed = [
                Verbatim("{line}", line=Relation(t.Name(term.kind), value))
                for term, value in zip(terms, values, strict=True)
                if value != t.ZERO
            ]
            steps.append(self._part(mass, joined(", ", listed) if listed else "0"))
        if not point and len(self._masses) == 1:
            return steps
        start = point or self._masses[0].point
        arms = [(each.mass, self._geometry.arm(start, each)) for each in self._masses]
        lines = []
        for term, shares in zip(terms, zip(*own, strict=True), strict=True):
            parts = [*shares, *(self._shift(*each, term, basis) for each in arms)]
            there = t.summed([part for part in parts if part != t.ZERO])
            if there != t.ZERO or len(terms) == 1:
                lines.append(Relation(replace(term, point=start), there))
        huygens = Message(
            "Huygens' theorem moves each part to {point}: a moment gains m (y² + z²) or the like, "
            "and a product m x y.",
            point=start,
        )
        steps.append(Step(huygens, tuple(lines)))
        if not point:
            whole, centre = self._geometry.mass(self._solids), self._geometry.centre
            arm = centre(start, self._solids)
            lines = [
                Relation(term, t.Sum((replace(term, point=start), t.negated(shift))))
                for term in terms
                if (shift := self._shift(whole, arm, term, basis)) != t.ZERO
            ]
            back = Message(
                "The same theorem brings the whole back to its centre of mass. It changes:"
            )
            same = Message("The centre of mass has the same matrix as {point}.", point=start)
            if len(terms) == 1:
                same = Message("This term is the same at the centre of mass.")
            steps.append(Step(back if lines else same, tuple(lines)))
        return steps

    def _own(self, mass: Mass, term: t.Quantity, basis: str) -> Tree:
        row, column = INERTIA_TERMS[term.kind]
        u, v = (unit(self._model.frames[basis], index) for index in (row, column))
        return self._tree(mass.inertia.times(u).dot(v) * (1 if row == column else -1))

    def _shift(self, mass: Expr, arm: Vec, term: t.Quantity, basis: str) -> Tree:
        """The mass times its squared distance from an axis, or times two of its coordinates."""
        row, column = INERTIA_TERMS[term.kind]
        x = arm.components(self._model.frames[basis])
        lever = self._tree(
            x[row - 1] ** 2 + x[row - 2] ** 2 if row == column else x[row] * x[column]
        )
        return t.Product((self._tree(mass), lever)) if mass and lever != t.ZERO else t.ZERO
