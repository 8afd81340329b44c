"""The plan of a report. A part that has no answer says why, and the others go on."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from mechsolve.algebra.budget import TooLargeError
from mechsolve.messages.errors import MechsolveError
from mechsolve.messages.notes import listening, note, say
from mechsolve.report.blocks import Block, Paragraph, Report, Section
from mechsolve.report.parts import findings
from mechsolve.report.parts import presentation as structure
from mechsolve.report.parts.plots import curve_parts
from mechsolve.report.reasons import reason
from mechsolve.report.setting import sentence
from mechsolve.report.subject import Part, Subject


def report_of(subject: Subject, study: str | None = None) -> Report:
    said: set[str] = set()

    def attempt(part: Part, title: str) -> Iterator[Block]:
        notes: list[str] = []
        found: list[Block | Part] = []
        failure = ""
        with listening(lambda words: notes.append(str(words))):
            try:
                for each in part(subject):
                    found.append(each)  # what came before a failure is kept
            except (MechsolveError, TooLargeError) as error:
                failure = reason(error, subject.model)
        if failure:
            note(title + say(": ", " : ") + failure)
        fresh = [text for text in notes if text not in said and not _is_covered(text)]
        said.update(fresh)
        for each in found:
            yield from attempt(each, title) if callable(each) else [each]
        for text in filter(None, dict.fromkeys([*fresh, failure])):
            yield Paragraph([sentence(text)], "remark")

    sections = [
        Section(title, _once([block for part in parts for block in attempt(part, title)]))
        for title, parts in _plan(subject)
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
    yield say("Kinematics", "Cinématique"), [findings.motions]
    if subject.is_loaded:
        yield "Efforts", [findings.actions, findings.inertia]
    yield say("Curves", "Courbes"), [curve_parts]


def _once(blocks: list[Block]) -> list[Block]:
    """Parts that follow each other often fail for the same reason."""
    return [
        block
        for before, block in pairwise([None, *blocks])
        if not (isinstance(block, Paragraph) and block.role == "remark" and block == before)
        if block
    ]


def _is_covered(text: str) -> bool:
    """The report holds what `info` would add, and says which rates are zero."""
    return "`mechsolve info`" in text or text.startswith(say("not given", "non précisé"))
