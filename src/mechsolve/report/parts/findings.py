"""The parts of a report that are worked out: laws, motions of points, efforts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import dropwhile, groupby

from mechsolve.algebra.budget import budget
from mechsolve.algebra.calculus import dotted
from mechsolve.analysis.mechanics.efforts import at_rest, efforts
from mechsolve.analysis.mechanics.energy import equivalent_inertia
from mechsolve.analysis.motion.laws import laws, usual_outputs
from mechsolve.analysis.motion.points import of_point
from mechsolve.language import tree as t
from mechsolve.messages.errors import MechsolveError
from mechsolve.messages.notes import note, say
from mechsolve.problem.literal_results import WORK
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import values_at
from mechsolve.report.blocks import Block, Paragraph, Subtitle, Tex
from mechsolve.report.reasons import reason
from mechsolve.report.subject import Part, Subject, saying
from mechsolve.report.writers.math_lines import equals, formula, measure, names
from mechsolve.results.answer import Result, Step

_LAWS = 4 * WORK  # for all of them together
_MOST_UNNAMED = 8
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
        number = equals(measure(value, subject.problem.scope.dimension(tree)))
        line += [say(", ", " ; "), Tex(f"{formula(tree).source} {number.source}")]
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
    if not (outputs := _outputs(problem)):
        text = say(
            "The file names no variable but the inputs, so there is no law to give.",
            "Le fichier ne nomme que les entrées : il n'y a pas de loi à donner.",
        )
        yield Paragraph([text])
        return
    with budget(_LAWS):
        found = laws(subject.literal, outputs).results
    _shorten(found)
    _valued(subject, found if problem.has_dimensions else ())
    yield from _titled(subject, found)
    solved = {result.name for result in found if result.formula is not None}
    rates = [t.Name(dotted(n.name)) for n in outputs if n in solved and isinstance(n, t.Name)]
    if 0 < len(rates) <= _MOST_RATES and problem.has_dimensions:
        subject.told.update(step for result in found for step in result.steps)
        with budget(_LAWS):
            speeds = laws(subject.literal, rates).results
        for result in speeds:
            # The laws of position have just been given, with their conditions.
            result.steps = [step for step in result.steps if step not in subject.told]
            result.where = [each for each in result.where if t.Name(each[0]) not in solved]
            result.valid_when = [each for each in result.valid_when if each.sign != ">="]
        _valued(subject, speeds if subject.has_speed else ())
        yield from _titled(subject, speeds)


def _outputs(problem: Problem) -> list[t.Tree]:
    """The variables that the file names; failing those, the ones that it leaves unnamed."""
    model, solver = problem.model, problem.generic_solver
    if set(model.named) - set(problem.inputs):
        return usual_outputs(problem)
    # A free orientation in a loop, as a platform's, leaves no closed form worth the search.
    others = [n for n in model.variables if n not in problem.inputs and not model.free_frames]
    trees: list[t.Tree] = list(map(t.Name, others))
    loose = solver.evaluator(solver.nodes(trees)).undetermined(solver.start) if trees else []
    return [tree for index, tree in enumerate(trees) if index not in loose][:_MOST_UNNAMED]


def _shorten(results: Sequence[Result]) -> None:
    """Variables with no closed form share their equations: these are written once."""
    given: set[t.Relation] = set()
    for result in results:
        if result.implicit and given.issuperset(result.implicit):
            result.implicit, result.where = [], []
            result.remark = str(result.remark) + say(
                ", from the equations above", ", par les équations ci-dessus"
            )
        given.update(result.implicit)


def _titled(subject: Subject, results: Sequence[Result]) -> Iterator[Block]:
    for name, branches in groupby(results, lambda result: result.name):
        yield Subtitle([say("Law of ", "Loi de "), formula(name)])
        yield from subject.set(branches)


def motions(subject: Subject) -> list[Part]:
    if not (subject.points and subject.problem.inputs):
        return [saying(say("No point of the file moves.", "Aucun point du fichier ne bouge."))]
    return [partial(_motion, p, kind) for p in subject.points for kind in ("position", "V", "A")]


def _motion(point: str, kind: str, subject: Subject) -> Iterator[Block]:
    titles = {
        "position": say("Position of ", "Position de "),
        "V": say("Velocity of ", "Vitesse de "),
        "A": say("Acceleration of ", "Accélération de "),
    }
    yield Subtitle([titles[kind], *names([point])])
    (result,) = of_point(subject.literal, kind, point, None, None, norm=False).results
    # The working of an acceleration starts with that of the velocity.
    result.steps = list(dropwhile(subject.told.__contains__, result.steps))
    subject.told.update(result.steps)
    sides = [line.left for step in result.steps[:1] for line in step.lines]
    if kind == "A" and any(isinstance(side, t.Quantity) and side.kind == "V" for side in sides):
        result.steps[0] = Step(say("Start from:", "On part de :"), result.steps[0].lines)
    _valued(subject, [result] if kind == "position" or subject.has_speed else ())
    yield from subject.set([result])


def _with_state(subject: Subject) -> Request:
    """Efforts get their numbers by themselves when no parameter is missing."""
    request = subject.request
    at = {} if subject.model.parameters.empty else request.at
    return Request(subject.problem, at, request.basis, explain=True)


def actions(subject: Subject) -> Iterator[Block]:
    request = _with_state(subject)
    moves = subject.model.masses or subject.has_speed
    yield from subject.set(efforts(request if moves else at_rest(request)).items)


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
