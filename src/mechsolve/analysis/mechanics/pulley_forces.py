"""What a cable applies to the pulleys that it runs over."""

from __future__ import annotations

from mechsolve.algebra.budget import budget
from mechsolve.language import tree as t
from mechsolve.messages.notes import listening
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.problem.literal_results import literal_result
from mechsolve.problem.request import Request
from mechsolve.problem.values import values_at
from mechsolve.results.answer import Result

_WORK = 25_000  # for the formula of one force


def on_pulleys(request: Request, cable: Link, tension: str, valued: bool) -> list[Result]:
    """The force of a cable on each of its pulleys K, named `F_K`: T along each of the two spans."""
    problem, points, results = request.problem, [point for point, _ in cable.path], []
    for before, point, after in zip(points, points[1:], points[2:], strict=False):
        spans = [problem.scope.chord(point, end) for end in (before, after)]
        ways = t.Sum(tuple(t.Quotient(span, t.Call("norm", (span,))) for span in spans))
        force = t.Product((t.Name(tension), ways))
        with budget(_WORK), listening(lambda _: None):
            results.append(literal_result(request, force, t.Name(f"F_{point}")))
        if valued:
            results[-1].value = values_at(problem, [force], request.state, request.basis, True)[0]
    return results
