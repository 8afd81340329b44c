"""Whether a rotor is balanced about the axis of its bearings."""

from __future__ import annotations

import logging
import math
from collections.abc import Sequence

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.expr import Expr, hold
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec, in_frame, unit, vector_sum
from mechsolve.dimensions import INERTIA, Dimension
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.model.geometry.directions import components
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Mass, Model
from mechsolve.problem.literal_results import WORK, written
from mechsolve.problem.request import Request
from mechsolve.results.answer import Answer, Heading, Result, Step
from mechsolve.tolerances import HALF_DIGITS

_log = logging.getLogger(__name__)


def balance(request: Request, solids: Sequence[str]) -> Answer:
    """About the axis (P, u), from the parts of Σ m PG and of −I(P) u that are across it.

    A rotor is statically balanced if the first is null, and dynamically if both are. Nothing is
    said of what is not one rigid rotor whose masses are all known.
    """
    model = request.problem.model
    masses = ExactEvaluator(model).geometry.masses(solids)
    nothing = Answer(data={"statically_balanced": None, "dynamically_balanced": None})
    line = _axis_of_rotor(model, solids)
    if not line or any(m.is_weightless or m.unknown_centre or m.lone_axis for m in masses):
        return nothing
    try:
        with budget(WORK):
            return _verdict(request, masses, *line)
    except TooLargeError:
        _log.debug("the unbalance outgrew its budget")
        return nothing


def _axis_of_rotor(model: Model, solids: Sequence[str]) -> tuple[str, Vec] | None:
    """A point and the direction of the first pivot that holds the set, or of its two balls."""
    joints = [j for j in model.tree.joints if len({*j.solids} & {*solids}) == 1]
    joints.sort(key=lambda joint: model.ground not in joint.solids)
    ends = [(j, j.points[-1] if j.solids[1] in solids else j.points[0]) for j in joints if j.points]
    lines = [
        (point, next(each.direction for each in joint.freedoms if each.turns))
        for joint, point in ends
        if joint.kind.is_bearing
    ]
    balls = [point for joint, point in ends if joint.kind.turns == 3 and len(joint.kind.slides) < 2]
    if len(balls) == 2 and not lines and len(solids) == 1:
        chord = model.fixed[solids[0]][balls[1]] - model.fixed[solids[0]][balls[0]]
        lines = [(balls[0], chord * hold(ExactEvaluator(model).norm(chord)) ** -1)] if chord else []
    return lines[0] if lines and model.ground not in solids else None


def _verdict(request: Request, masses: Sequence[Mass], point: str, axis: Vec) -> Answer:
    problem = request.problem
    model, geometry = problem.model, ExactEvaluator(problem.model).geometry
    frame = model.frames[masses[0].solid]
    arms = [geometry.arm(point, mass) for mass in masses]
    static = [arm * mass.mass for arm, mass in zip(arms, masses, strict=True)]
    couple = [
        -mass.inertia.moved(mass.mass, arm).times(axis)
        for arm, mass in zip(arms, masses, strict=True)
    ]
    shown = model.frames[str(request.basis)]
    results, verdicts = [], []
    for name, parts, dimension in (
        ("U_s", static, Dimension(m=1, kg=1)),
        ("U_d", couple, INERTIA),
    ):
        whole = vector_sum(parts)
        own = components(whole - axis * tidy(whole.dot(axis)), frame)
        if any(each.symbols & model.moving for each in own):
            return Answer(data={"statically_balanced": None, "dynamically_balanced": None})
        across = in_frame(frame, own)
        verdicts.append(_is_null(model, own, [c for p in parts for c in p.components(frame)]))
        result = Result(t.Name(name), written(request, across), None, dimension, str(request.basis))
        values = [model.parameters.value(tidy(across.dot(unit(shown, i)))) for i in range(3)]
        if None not in values:
            result.value = [0.0 if verdicts[-1] else float(value or 0) for value in values]
        results.append(result)
    statically, couple_is_null = verdicts
    dynamically = False if False in verdicts else statically and couple_is_null
    direction: Tree = problem.simplifier.tree(axis)
    title = Message("Balance about ({point}, {axis})", point=point, axis=direction)
    meaning = Message(
        "Across the axis, {static} is the mass times the offset of its centre, and {dynamic} holds "
        "the products of inertia at {point}.",
        static=results[0].name,
        dynamic=results[1].name,
        point=point,
    )
    return Answer(
        [Heading(title), Step(meaning), *results, Step(_sentence(statically, dynamically))],
        {"statically_balanced": statically, "dynamically_balanced": dynamically},
    )


def _is_null(model: Model, sums: Sequence[Expr], terms: Sequence[Expr]) -> bool | None:
    """Beside the size of its terms, to six digits; None if empty parameters decide."""
    if all(is_zero(model.parameters.unfolded(each)) for each in sums):
        return True
    values = [model.parameters.value(each) for each in sums]
    if None in values:
        # An empty parameter is positive, so a product of them is not null.
        factors = [each.atoms() for each in sums if len(each) == 1]
        empty = {"pi", *model.parameters.empty}
        return False if any(all(a.key in empty for a in atoms) for atoms in factors) else None
    size = sum(abs(model.parameters.value(each) or 0) for each in terms)
    return math.hypot(*(value or 0 for value in values)) <= HALF_DIGITS * size


def _sentence(statically: bool | None, dynamically: bool | None) -> Message:
    if dynamically:
        return Message("The rotor is balanced, statically and dynamically.")
    if statically is False:
        return Message("The rotor is not balanced: its centre of mass is off the axis.")
    if statically and dynamically is False:
        return Message(
            "The rotor is balanced statically but not dynamically: its axis is not principal."
        )
    if statically:
        return Message("The rotor is balanced statically, and dynamically if the second is null.")
    return Message(
        "The rotor is balanced statically if the first is null, and dynamically if both are."
    )
