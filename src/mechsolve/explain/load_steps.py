"""The working for the resultant of distributed loads."""

from __future__ import annotations

from mechsolve.algebra.budget import attempt
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanics.load_resultants import DistributedLoads
from mechsolve.model.mechanism import Load, Model
from mechsolve.results.answer import Step, bullet
from mechsolve.symbolic.forms.simplifier import Simplifier

_WORK = 300_000


def integral_steps(model: Model, simplifier: Simplifier, load: Load) -> list[Step]:
    """The integrals that bring one distributed load to a force and a moment."""
    spread, exact = load.distribution, ExactEvaluator(model)
    assert spread

    def short(tree: Tree) -> Tree:
        return simplifier.tree(exact.read(tree))

    heading = Message(
        "Solid {solid} bears {density} per unit length from {start} to {end}, for {abscissa} from "
        "0 to {length}:",
        solid=load.solid,
        density=spread.per_length,
        start=load.point,
        end=spread.end,
        abscissa=t.Name(spread.abscissa),
        length=short(spread.length),
    )
    found = [Message("its integrals are not elementary, and are computed numerically")]
    with attempt(_WORK, "the integrals of a distributed load"):
        if not spread.is_numeric:
            found = [
                Message("its integral is the resultant, {force}", force=short(load.force)),
                Message(
                    "the integral of its moment at {point} is {moment}",
                    point=load.point,
                    moment=short(load.torque),
                ),
            ]
    return [Step(heading, (), True), *(Step(bullet(each)) for each in found)]


def load_in_words(model: Model, simplifier: Simplifier, load: Load, borne: bool) -> Message:
    """A distributed load in a list of actions; its reaction unless it is `borne`."""
    spread, exact = load.distribution, ExactEvaluator(model)
    assert spread
    words = Message(
        "load from {start} to {end}, integrated numerically", start=load.point, end=spread.end
    )
    with attempt(_WORK, "the resultant of a distributed load"):
        if not spread.is_numeric:
            force, moment = (
                simplifier.vector(exact.vector(each) * (1 if borne else -1))
                for each in (load.force, load.torque)
            )
            words = Message(
                "load from {start} to {end}: resultant {force}, moment at {start} {moment}",
                force=simplifier.write(force),
                moment=simplifier.write(moment),
                start=load.point,
                end=spread.end,
            )
            if force:
                centre = DistributedLoads([load]).centre(load.point)
                arm = simplifier.vector(exact.vector(centre))
                if not simplifier.vector(moment - arm.cross(force)):
                    words = Message(
                        "load from {start} to {end}: resultant {force}, acting at {arm} from "
                        "{start}",
                        force=simplifier.write(force),
                        arm=simplifier.write(arm),
                        start=load.point,
                        end=spread.end,
                    )
    return words


def load_steps(model: Model, simplifier: Simplifier, quantity: t.Quantity) -> list[Step]:
    """The steps for `Fq(…)`, `Mq(…)` or `Cq(…)`."""
    loads = DistributedLoads.on(model, quantity.solids, quantity.through).loads
    steps = [step for load in loads for step in integral_steps(model, simplifier, load)]
    if quantity.row.derives_from:
        steps.append(Step(Message("The resultant acts where it has the same moment as the load.")))
    elif quantity.point and any(load.point != quantity.point for load in loads):
        moved = Message("Varignon's formula moves each moment to {point}.", point=quantity.point)
        steps.append(Step(moved))
    return steps
