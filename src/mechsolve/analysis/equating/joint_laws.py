"""The laws that tie variables besides the loops: screws, transmissions and imposed conditions."""

from __future__ import annotations

from collections.abc import Iterator

from mechsolve.algebra.calculus import time_rate
from mechsolve.algebra.expr import Expr, hold
from mechsolve.explain.willis_formula import epicyclic_trains, willis_step
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message, Verbatim
from mechsolve.model.geometry.equations import ScalarConstraint
from mechsolve.model.joints.joint import Connection
from mechsolve.model.joints.transmissions.base import Transmission
from mechsolve.model.joints.transmissions.wheels import SizedWheels
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.results.answer import Step
from mechsolve.symbolic.forms.simplifier import Simplifier


def null_sum(simplifier: Simplifier, expr: Expr) -> Relation:
    """`expr = 0`, with its signs changed if they are all negative."""
    negative = all(c < 0 for _, c in expr)
    return Relation(simplifier.write(-expr if negative else expr), t.ZERO)


def law_title(joint: Connection) -> Message:
    solids = "-".join(joint.solids)
    title = Message("Law of the {kind} joint {solids}", kind=joint.kind.title, solids=solids)
    return Message("{sentence}:", sentence=title)


def _sides(simplifier: Simplifier, joint: Transmission) -> tuple[Expr, Expr]:
    """The two sides of a law that holds the variables, and none of their rates."""
    if isinstance(joint, SizedWheels):
        driver, driven = joint.mounting.angles
        return driven, joint.ratio * hold(driver)
    if isinstance(law := joint.law(), ScalarConstraint):
        left = Expr({monomial: c for monomial, c in law.expr if c > 0})
        return left, left - law.expr
    space = ExactEvaluator(simplifier.model)
    left, right = (space.scalar(side) for side in (law.relation.left, law.relation.right))
    return simplifier.scalar(left), simplifier.scalar(right)


def transmission_laws(
    simplifier: Simplifier, joints: list[Transmission], in_rates: bool
) -> Iterator[Step]:
    """Willis' formula for each epicyclic train, then the law of each other transmission.

    A planet whose angle the file names keeps the law of its first mesh.
    """
    model, write = simplifier.model, simplifier.write
    trains = epicyclic_trains(model)
    for train in trains:
        # The quotient is 0/0 at rest, so it is no equation to hand on.
        text, (quotient, product), _ = willis_step(simplifier, train, in_rates)
        yield Step(Verbatim("{text} {quotient}", text=text, quotient=quotient), (product,))
    told = {
        mesh
        for train in trains
        for mesh in train.meshes[0 if train.planet_angles.isdisjoint(model.named) else -1 :]
    }
    for joint in (joint for joint in joints if joint not in told):
        sides = _sides(simplifier, joint)
        if in_rates:
            left, right = (simplifier.scalar(time_rate(side, model.moving)) for side in sides)
            sides = left, right
        yield Step(law_title(joint), (Relation(write(sides[0]), write(sides[1])),))
