"""The plan of a report. A part that has no answer says why, and the others go on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from mechsolve.algebra.budget import TooLargeError
from mechsolve.errors import MechsolveError
from mechsolve.report import findings, structure
from mechsolve.report.blocks import Block, Paragraph, Report, Section
from mechsolve.report.plots import curve_parts
from mechsolve.report.reasons import reason
from mechsolve.report.setting import capital
from mechsolve.report.subject import Subject
from mechsolve.speech import listening, note, say

Part = Callable[[Subject], Iterable[Block]]


def report_of(subject: Subject, study: str | None = None) -> Report:
    said: set[str] = set()

    def attempt(part: Part, title: str) -> Iterator[Block]:
        notes: list[str] = []
        blocks: list[Block] = []
        failure = ""
        with listening(notes.append):
            try:
                for block in part(subject):
                    blocks.append(block)  # what came before a failure is kept
            except (MechsolveError, TooLargeError) as error:
                failure = reason(error, subject.model)
        if failure:
            note(title + say(": ", " : ") + failure)
        # The report holds what `info` would add, and the state says what is zero.
        fresh = [n for n in dict.fromkeys(notes) if n not in said and not _is_covered(n)]
        said.update(fresh)
        yield from blocks
        for text in filter(None, dict.fromkeys([*fresh, failure])):
            yield Paragraph([_sentence(text)], "remark")

    def curves(_: Subject) -> Iterator[Block]:
        for part in curve_parts(subject):
            yield from attempt(part, say("Curves", "Courbes"))

    plan: list[tuple[str, list[Part]]] = [*_plan(subject), (say("Curves", "Courbes"), [curves])]
    sections = [
        Section(title, [block for part in parts for block in attempt(part, title)])
        for title, parts in plan
    ]
    file = subject.problem.file
    subtitles = [file.description, study and say(f"Study: {study}", f"Étude : {study}")]
    return Report(file.name or Path(file.source).stem, list(filter(None, subtitles)), sections)


def _plan(subject: Subject) -> Iterator[tuple[str, list[Part]]]:
    data = structure.solids, structure.parameters, structure.points, structure.drive
    yield say("Data", "Données"), [*data, structure.loading, findings.state]
    yield say("Kinematic diagram", "Schéma cinématique"), [structure.scheme]
    joints = structure.graph, structure.joints, structure.torsors_and_variables
    yield say("Joints", "Liaisons"), [*joints]
    yield say("Plane figures", "Figures planes"), [structure.angles]
    yield say("Mobility and hyperstatism", "Mobilité et hyperstatisme"), [structure.mobility]
    yield say("Input/output laws", "Lois entrée-sortie"), [findings.input_output]
    motions: list[Part] = [
        partial(findings.motion, point, kind)
        for point in subject.points
        for kind in ("position", "V", "A")
    ]
    yield say("Kinematics", "Cinématique"), motions or [findings.no_motion]
    if subject.is_loaded:
        yield "Efforts", [findings.actions, findings.inertia]


def _is_covered(text: str) -> bool:
    return "`mechsolve info`" in text or text.startswith(say("not given", "non précisé"))


def _sentence(text: str) -> str:
    """A message that starts with a name keeps its case."""
    first = text.split(" ", 1)[0]
    is_word = first.isalpha() and not text.startswith(f"{first} =")
    return (capital(text) if is_word else text).replace("`", "") + "."
