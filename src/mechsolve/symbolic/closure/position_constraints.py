"""Constraints made exact relations between positions: turns counted, and rates integrated."""

from __future__ import annotations

import math
from fractions import Fraction

from mechsolve.algebra.expr import PI
from mechsolve.messages.errors import place_of
from mechsolve.model.geometry.equations import ScalarConstraint, StatedConstraint
from mechsolve.model.mechanics.constraints import (
    Constraints,
    integrated_from_start,
)
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.numeric.solver.samples import Samples
from mechsolve.tolerances import HALF_DIGITS


def with_turns_counted(
    scalar_constraints: list[ScalarConstraint], samples: Samples
) -> list[ScalarConstraint]:
    """Make exact the constraints that hold modulo 2π, with this assembly's number of turns."""
    turns = [
        round(float(samples(constraint.expr)[0]) / math.tau) if constraint.periodic else 0
        for constraint in scalar_constraints
    ]
    return [
        constraint._replace(expr=constraint.expr - PI * (2 * n), periodic=False)
        for constraint, n in zip(scalar_constraints, turns, strict=True)
    ]


def primitives_of(
    model: Model, constraints: Constraints, samples: Samples
) -> dict[ScalarConstraint, StatedConstraint]:
    """The primitives of constraints such as `alpha_dot = w`, where the motion keeps to them.

    The solver integrates these step by step, since closing a loop may move the file's `start`.
    The constant of integration is therefore read from the motion.
    """
    found: dict[ScalarConstraint, StatedConstraint] = {}
    for each in constraints.rates:
        zeros = integrated_from_start(model, ExactEvaluator(model), each, set()) or []
        for zero in zeros:
            values = samples(zero)[samples.own]
            if values.max() - values.min() < HALF_DIGITS:
                shift = Fraction(f"{values[0]:.9f}") if abs(values[0]) > HALF_DIGITS else 0
                found[ScalarConstraint(zero - shift, str(each.text), place_of(each.text))] = each
    return found
