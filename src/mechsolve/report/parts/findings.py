"""The parts of a report that are worked out: laws, and the motions of points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import dropwhile, groupby

from mechsolve.algebra.budget import budget
from mechsolve.algebra.calculus import dotted
from mechsolve.analysis.motion.laws import laws, usual_outputs
from mechsolve.analysis.motion.points import of_point
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message, Plural, Words, joined
from mechsolve.messages.errors import MechsolveError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.problem.literal_results import WORK
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import values_at
from mechsolve.quantities import point_motion
from mechsolve.report.blocks import ReportBlock, Tex
from mechsolve.report.reasons import reason
from mechsolve.report.subject import Part, ReportSubject, saying
from mechsolve.report.wording import paragraph, subtitle
from mechsolve.report.writers.math_lines import decimal_mark, equals, formula, measure, names
from mechsolve.results.answer import Item, Result, Step

_LAWS = 4 * WORK  # for all of them together
_MOST_UNNAMED = 8
_MOST_RATES = 4  # outputs whose rate law is given too


def _add_values(subject: ReportSubject, results: Sequence[Result]) -> None:
    """Give the results their numbers, or note why not: a formula stands without its number."""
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


def state_values(subject: ReportSubject, names: Iterable[str] | None = None) -> Words:
    """The inputs and their rates, or some of them, each with its value."""
    given = []
    for name in subject.state if names is None else names:
        tree, value = t.Name(name), subject.state[name]
        number = equals(measure(value, subject.problem.scope.dimension(tree)))
        given.append(Tex(f"{formula(tree).source} {number.source}"))
    return joined(" ; " if decimal_mark() == "," else ", ", given)


def state(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The state at which the numerical values are given."""
    if not subject.state:
        return
    values = state_values(subject)
    yield subtitle(Message("Numerical values"))
    if list(subject.state) == ["t"]:
        yield paragraph(Message("They are given at {values}.", values=values))
    else:
        yield paragraph(
            Message("They are given at {values}. The inputs' other rates are zero.", values=values)
        )


def input_output(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The position laws of the outputs, then their rate laws if they are few."""
    problem = subject.problem
    inputs = problem.inputs
    if not inputs:
        yield paragraph(Message("Nothing moves: there is no law."))
        return
    yield paragraph(Plural("Input: {names}.", "Inputs: {names}.", len(inputs), names=names(inputs)))
    if not (outputs := _outputs(problem)):
        yield paragraph(
            Message("The file names no variable but the inputs, so there is no law to give.")
        )
        return
    with budget(_LAWS):
        found = laws(subject.literal, outputs).results
    _share_equations(found)
    _add_values(subject, found if problem.has_dimensions else ())
    yield from _under_titles(subject, found)
    main: list[Item] = [*found]
    subject.headlines.append((Message("Input/output laws"), main))
    solved = {result.name for result in found if result.formula is not None}
    rates = [t.Name(dotted(n.name)) for n in outputs if n in solved and isinstance(n, t.Name)]
    if 0 < len(rates) <= _MOST_RATES and problem.has_dimensions:
        subject.shown_steps.update(step for result in found for step in result.steps)
        with budget(_LAWS):
            speeds = laws(subject.literal, rates).results
        for result in speeds:
            # The laws of position have just been given, with their conditions.
            result.steps = [step for step in result.steps if step not in subject.shown_steps]
            result.where = [each for each in result.where if t.Name(each[0]) not in solved]
            result.valid_when = [each for each in result.valid_when if each.sign != ">="]
        _add_values(subject, speeds if subject.has_speed else ())
        ratios = [] if subject.has_speed else _ratios(subject, speeds)
        main += [*speeds, *ratios]
        yield from _under_titles(subject, speeds)
        if ratios:
            yield subtitle(Message("Ratios of the speeds"))
            yield from subject.typeset(ratios)


def _ratios(subject: ReportSubject, speeds: Sequence[Result]) -> list[Result]:
    """With one input and no speed given, each rate has no value but its ratio to that input's."""
    problem = subject.problem
    if len(problem.inputs) > 1 or problem.inputs == ["t"]:
        return []
    rate = dotted(problem.inputs[0])
    trees = [t.Quotient(name, t.Name(rate)) for name in dict.fromkeys(s.name for s in speeds)]
    try:
        values = values_at(problem, trees, subject.at | {rate: 1.0}, quiet=True)
    except NoAnswerError:  # a singular pose, where the rate laws say what happens
        return []
    return [
        Result(tree, value=value, dimension=problem.scope.dimension(tree))
        for tree, value in zip(trees, values, strict=True)
    ]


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


def _share_equations(results: Sequence[Result]) -> None:
    """Variables with no closed form share their equations: these are written once."""
    given: set[t.Relation] = set()
    for result in results:
        if result.implicit and given.issuperset(result.implicit):
            result.implicit, result.where = [], []
            result.remark = Message("{remark}, from the equations above", remark=result.remark)
        given.update(result.implicit)


def _under_titles(subject: ReportSubject, results: Sequence[Result]) -> Iterator[ReportBlock]:
    for name, branches in groupby(results, lambda result: result.name):
        yield subtitle(Message("Law of {output}", output=formula(name)))
        yield from subject.typeset(branches)


def motions(subject: ReportSubject) -> list[Part]:
    """One part each for the position, the velocity and the acceleration of each point."""
    if not (subject.points and subject.problem.inputs):
        return [saying(Message("No point of the file moves."))]
    return [partial(_motion, p, kind) for p in subject.points for kind in ("position", "V", "A")]


def _motion(point: str, kind: str, subject: ReportSubject) -> Iterator[ReportBlock]:
    """The position, velocity or acceleration of a point, with the steps not yet shown."""
    titles = {
        "position": Message("Position of {point}", point=t.Name(point)),
        "V": Message("Velocity of {point}", point=t.Name(point)),
        "A": Message("Acceleration of {point}", point=t.Name(point)),
    }
    yield subtitle(titles[kind])
    (result,) = of_point(subject.literal, kind, point, None, None, norm=False).results
    # The working of an acceleration starts with that of the velocity.
    result.steps = list(dropwhile(subject.shown_steps.__contains__, result.steps))
    subject.shown_steps.update(result.steps)
    sides = [line.left for step in result.steps[:1] for line in step.lines]
    if kind == point_motion(2).name and any(
        isinstance(side, t.Quantity) and side.row is point_motion(1) for side in sides
    ):
        result.steps[0] = Step(Message("Start from:"), result.steps[0].lines)
    _add_values(subject, [result] if kind == "position" or subject.has_speed else ())
    if kind == point_motion(1).name:
        subject.headlines.append((titles[kind], [result]))
    yield from subject.typeset([result])
