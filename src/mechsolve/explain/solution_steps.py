"""The working of `solve`: each equation that leads to a root."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from mechsolve.algebra.expr import Expr
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.results.answer import Step
from mechsolve.symbolic.solving.one_unknown import Deduction, Manoeuvre


def _sentence(manoeuvre: Manoeuvre, name: Tree) -> Message:
    return {
        Manoeuvre.FACTOR: Message("A product is zero when one of its factors is:"),
        Manoeuvre.CASE: Message("On one side of a change of sign or of phase:"),
        Manoeuvre.SQUARE: Message("Set the square root apart, then square:"),
        Manoeuvre.INVERT: Message("By the inverse function:"),
        Manoeuvre.COSINE: Message("Take the cosine of both sides:"),
        Manoeuvre.LINEAR: Message("This is of the first degree in {name}:", name=name),
        Manoeuvre.QUADRATIC: Message("This is an equation of the second degree:"),
        Manoeuvre.POWER: Message("Solve for a power of {name}:", name=name),
        Manoeuvre.HARMONIC: Message("This is a trigonometric equation in {name}:", name=name),
        Manoeuvre.POLAR: Message(
            "Solve for these two products, which give {name} and its angle:", name=name
        ),
    }[manoeuvre]


def deduction_steps(trail: Iterable[Deduction], write: Callable[[Expr], Tree]) -> list[Step]:
    """One step for each manoeuvre, with the equations that it gives."""
    steps: list[Step] = []
    last = None
    for manoeuvre, name, left, right in trail:
        line = Relation(write(left), write(right))
        if (manoeuvre, name) == last:
            steps[-1] = steps[-1]._replace(lines=(*steps[-1].lines, line))
        else:
            steps.append(Step(_sentence(manoeuvre, t.Name(name)), (line,)))
        last = manoeuvre, name
    return steps
