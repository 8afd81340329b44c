"""The working for a kinetic energy, an angular momentum or a dynamic moment."""

from __future__ import annotations

from dataclasses import replace

from mechsolve.explain.point_steps import PointWorking
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message
from mechsolve.model.mechanism import Model
from mechsolve.quantities import point_motion
from mechsolve.results.answer import Step
from mechsolve.symbolic.forms.simplifier import Simplifier


def mass_steps(model: Model, simplifier: Simplifier, quantity: t.Quantity) -> list[Step]:
    """A sum over masses, solid by solid: the motion of its masses, then its share of the sum."""
    working, ref = PointWorking(model, simplifier), quantity.other
    steps, shares = [], []
    for solid in quantity.solids:
        masses = [mass for mass in model.masses if mass.solid == solid]
        if not masses:
            continue
        points = dict.fromkeys(mass.point for mass in masses if mass.mass)
        trees: list[t.Tree] = [model.scope.chord(model.first_point(ref), p) for p in points]
        if order := quantity.row.rate_order:
            trees = [t.omega(solid, ref)]
            trees += [t.Quantity(point_motion(order).name, p, (solid,), ref) for p in points]
        shares.append(replace(quantity, solids=(solid,)))
        if earlier := quantity.row.derives_from:
            last = [mass for mass in masses if not mass.is_hole][-1]
            trees.append(replace(shares[-1], kind=earlier, point=last.point))
        lines = tuple(map(working.equals, (*trees, shares[-1])))
        steps.append(Step(Message("For solid {solid}:", solid=solid), lines))
    if len(shares) > 1:
        steps.append(Step(Message("Add them:"), (Relation(quantity, t.Sum(tuple(shares))),)))
    return steps
