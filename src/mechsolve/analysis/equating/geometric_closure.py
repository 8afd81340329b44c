"""The geometric closure: each loop as a sum of vectors, then projected."""

from __future__ import annotations

from mechsolve.analysis.equating.written_equations import (
    EquationAudit,
    WrittenEquations,
    within_budget,
)
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message, joined
from mechsolve.problem.request import Request
from mechsolve.results.answer import Answer


def closure_equations(request: Request) -> Answer:
    """The loops of points, projected on `--basis` or else on the ground's basis."""
    problem = request.problem
    model, write = problem.model, problem.simplifier.tree
    written, basis = WrittenEquations(problem), request.basis or model.ground
    with within_budget():
        for loop in model.loops:
            parts = enumerate(loop.gap.components(model.frames[basis]))
            sides = {model.scope.unit_vector(basis, i): write(part) for i, part in parts if part}
            written.state(
                Message(
                    "{sentence}:",
                    sentence=Message("Project on {axes}", axes=joined(", ", list(sides))),
                ),
                [Relation(side, t.ZERO) for side in sides.values()],
            )
    EquationAudit(problem).check(written.stated)
    return written.answer()
