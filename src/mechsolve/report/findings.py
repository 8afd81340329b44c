"""The parts of a report that are worked out: laws, motions of points, efforts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mechsolve.algebra.calculus import dotted
from mechsolve.analysis.efforts import efforts
from mechsolve.analysis.energy import equivalent_inertia
from mechsolve.analysis.laws import laws, usual_outputs
from mechsolve.analysis.motions import of_point
from mechsolve.analysis.request import Request
from mechsolve.analysis.values import values_at
from mechsolve.errors import MechsolveError
from mechsolve.language import tree as t
from mechsolve.report.blocks import Block, Paragraph, Subtitle, Tex
from mechsolve.report.formulas import formula, names, value_tex
from mechsolve.report.reasons import reason
from mechsolve.report.subject import Subject
from mechsolve.results import Result
from mechsolve.speech import note, say

_MOST_RATES = 4  # outputs whose rate law is given too


def _valued(subject: Subject, results: Sequence[Result]) -> None:
    """A formula stands even where its number is missing."""
    request = subject.request
    if not (subject.state and results):
        return
    try:
        trees = [result.name for result in results]
        values = values_at(subject.problem, trees, subject.at, request.basis, quiet=True)
    except MechsolveError as error:
        note(reason(error, subject.model))
        return
    for result, value in zip(results, values, strict=True):
        result.value = value


def state(subject: Subject) -> Iterator[Block]:
    line: list[str | Tex] = []
    for name, value in subject.state.items():
        tree = t.Name(name)
        number = value_tex(
            Result(tree, value=value, dimension=subject.problem.scope.dimension(tree))
        )
        line += [say(", ", " ; "), Tex(f"{formula(tree).source} = {number.source}")]
    if line:
        yield Subtitle([say("Numerical values", "Applications numériques")])
        rest = say(
            ". The inputs' other rates are zero.", ". Les autres dérivées des entrées sont nulles."
        )
        end = "." if list(subject.state) == ["t"] else rest
        yield Paragraph([say("They are given at ", "Elles sont faites pour "), *line[1:], end])


def input_output(subject: Subject) -> Iterator[Block]:
    problem = subject.problem
    inputs = problem.inputs
    if not inputs:
        yield Paragraph([say("Nothing moves: there is no law.", "Rien ne bouge : pas de loi.")])
        return
    lead = say("Input: ", "Entrée : ") if len(inputs) == 1 else say("Inputs: ", "Entrées : ")
    yield Paragraph([lead, *names(inputs), "."])
    if set(subject.model.named) <= set(inputs):
        text = say(
            "Every named variable is an input, so there is no law to find.",
            "Chaque variable nommée est une entrée : il n'y a pas de loi à chercher.",
        )
        yield Paragraph([text])
        return
    outputs = usual_outputs(problem)
    found = laws(subject.literal, outputs).results
    _valued(subject, found if problem.has_shape else ())
    yield Subtitle(["Positions"])
    yield from subject.set(found)
    solved = {result.name for result in found if result.formula is not None}
    rates = [t.Name(dotted(n.name)) for n in outputs if n in solved and isinstance(n, t.Name)]
    if 0 < len(rates) <= _MOST_RATES and problem.has_shape:
        told = {each for result in found for each in (*result.steps, *result.valid_when)}
        speeds = laws(subject.literal, rates).results
        for result in speeds:
            result.steps = [step for step in result.steps if step not in told]
            result.valid_when = [each for each in result.valid_when if each not in told]
        _valued(subject, speeds if subject.has_speed else ())
        yield Subtitle([say("Rates", "Vitesses")])
        yield from subject.set(speeds)


def motion(point: str, kind: str, subject: Subject) -> Iterator[Block]:
    titles = {
        "position": say("Position of ", "Position de "),
        "V": say("Velocity of ", "Vitesse de "),
        "A": say("Acceleration of ", "Accélération de "),
    }
    yield Subtitle([titles[kind], *names([point])])
    results = of_point(subject.literal, kind, point, None, None, norm=False).results
    _valued(subject, results if kind == "position" or subject.has_speed else ())
    yield from subject.set(results)


def no_motion(subject: Subject) -> Iterator[Block]:
    yield Paragraph([say("No point of the file moves.", "Aucun point du fichier ne bouge.")])


def _with_state(subject: Subject) -> Request:
    """Efforts get their numbers by themselves when no parameter is missing."""
    request = subject.request
    at = {} if subject.model.parameters.empty else request.at
    return Request(subject.problem, at, request.basis, explain=True)


def actions(subject: Subject) -> Iterator[Block]:
    yield from subject.set(efforts(_with_state(subject)).items)


def inertia(subject: Subject) -> Iterator[Block]:
    model = subject.model
    driven = [name for name in subject.problem.inputs if name != "t"] + list(model.motion)
    if model.masses and len(driven) == 1:
        turns = model.variables[driven[0]].turns
        title = (
            say("Equivalent inertia seen from ", "Inertie équivalente ramenée à ")
            if turns
            else say("Equivalent mass seen from ", "Masse équivalente ramenée à ")
        )
        yield Subtitle([title, *names(driven)])
        yield from subject.set(equivalent_inertia(_with_state(subject), driven[0]).items)
