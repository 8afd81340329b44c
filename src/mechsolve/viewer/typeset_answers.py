"""The typeset parts of the page: those of the study, and the answer to what is typed in its box."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress

from mechsolve.analysis.equating.movement.motion_answer import motion_equations
from mechsolve.analysis.evaluation import evaluated
from mechsolve.analysis.mechanics.efforts import at_rest, efforts
from mechsolve.analysis.verification.verify import verified
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.report.blocks import DisplayedEquation, ReportBlock
from mechsolve.report.parts import findings, presentation
from mechsolve.report.subject import ReportSubject
from mechsolve.report.writers.html_page import blocks_html
from mechsolve.results.answer import Answer
from mechsolve.viewer.choices import Choices
from mechsolve.viewer.fields import with_efforts
from mechsolve.viewer.replies import Reply


def _subject(problem: Problem, choices: Choices) -> ReportSubject:
    """At the sliders' pose. An empty parameter stays a name: what needs it has no value."""
    at = choices.at if problem.has_dimensions else {}
    subject = ReportSubject(Request(problem, at, problem.options.basis, choices.explain))
    subject.literal.explain = choices.explain
    return subject


def _worked(subject: ReportSubject, work: Callable[[Request], Answer]) -> Answer:
    """With the numbers at the sliders' pose; with none, if one needs an empty parameter."""
    if subject.problem.has_dimensions:
        with suppress(MissingValueError):
            return work(subject.request)
    answer = work(subject.literal)
    for result in answer.results:
        result.value = None  # it would be that of the start
    return answer


def _efforts(subject: ReportSubject) -> Iterable[ReportBlock]:
    """By dynamics if there are masses or a speed, as in a report; otherwise by statics."""
    if not subject.is_loaded:
        return []
    moves = subject.model.masses or subject.has_speed
    answer = _worked(subject, lambda request: efforts(request if moves else at_rest(request)))
    return subject.typeset(answer.items)


def _motion(subject: ReportSubject) -> Iterable[ReportBlock]:
    if not (subject.model.masses and set(subject.problem.inputs) - {"t"}):
        return []
    return subject.typeset(motion_equations(subject.literal).items)


_PARTS: dict[str, Callable[[ReportSubject], Iterable[ReportBlock]]] = {
    "mobility": presentation.mobility,
    "laws": findings.input_output,
    "efforts": _efforts,
    "motion": _motion,
}


def study_part(problem: Problem, choices: Choices) -> Reply:
    """The part that `choices.text` names. Having no answer is a remark there, not a mistake."""
    try:
        if choices.text == "motion":
            problem = with_efforts(problem, choices.efforts)
        blocks = list(_PARTS[choices.text](_subject(problem, choices)))
    except (InputError, NoAnswerError) as error:
        return {"html": "", "remark": str(error)}
    has_results = any(isinstance(block, DisplayedEquation) and block.result for block in blocks)
    return {"html": blocks_html(blocks), "numeric": has_results and problem.has_dimensions}


def box_answer(problem: Problem, choices: Choices) -> Reply:
    """The verdict on an equation; or a formula worked out, with its value at the sliders' pose."""
    subject = _subject(problem, choices)
    if "=" in choices.text:
        answer = verified(problem, choices.text)
    else:
        trees = [problem.scope.formula(choices.text)]
        answer = _worked(subject, lambda request: evaluated(request, trees))
    html = blocks_html(list(subject.typeset(answer.items)))
    numeric = "holds" not in answer.data and answer.results[0].value is not None
    return {"html": html, "holds": answer.data.get("holds"), "numeric": numeric}
