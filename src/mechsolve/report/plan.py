"""The plan of a report. A part that has no answer says why, and the others go on."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from mechsolve.algebra.budget import TooLargeError
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError, MechsolveError, NoAnswerError
from mechsolve.messages.notes import listening, note
from mechsolve.problem.assembly_note import note_assemblies
from mechsolve.report.blocks import Paragraph, Report, ReportBlock, Section
from mechsolve.report.parts import findings, mechanics, outcome, presentation
from mechsolve.report.parts.plots import curve_parts, simulated
from mechsolve.report.reasons import reason
from mechsolve.report.subject import Part, ReportSubject
from mechsolve.report.wording import paragraph, sentence

# The report holds what `info` would add, and says which rates are zero.
_COVERED_NOTES = {
    "the file does not name some of these variables: `mechsolve info` says what they measure",
    "not given, so taken as 0: {names}",
}


def report_of(subject: ReportSubject, study: str | None = None) -> Report:
    """Work out every part. Its notes and the cause of its failure become remarks after it."""
    said: set[str] = set()

    def attempt(part: Part, title: Message) -> Iterator[ReportBlock]:
        notes: list[Words] = []
        found: list[ReportBlock | Part] = []
        failure: Words = ""
        with listening(notes.append):
            try:
                for each in part(subject):
                    found.append(each)  # what came before a failure is kept
            except (MechsolveError, TooLargeError) as error:
                failure = reason(error, subject.model)
        if failure:
            note(Message("{section}: {cause}", section=title, cause=failure))
        fresh = [each for each in notes if str(each) not in said and not _is_covered(each)]
        said.update(map(str, fresh))
        for each in found:
            yield from attempt(each, title) if callable(each) else [each]
        for words in {str(each): each for each in (*fresh, failure) if each}.values():
            yield paragraph(sentence(words), "remark")

    sections = [
        Section(
            str(title),
            _without_repeats([block for part in parts for block in attempt(part, title)]),
        )
        for title, parts in _plan(subject)
    ]
    opening = Message("Results")
    results = [b for part in (outcome.counts, outcome.headlines) for b in attempt(part, opening)]
    sections.insert(0, Section(str(opening), results))
    with suppress(InputError, NoAnswerError):  # a part has said why
        # The report holds this note, and whoever makes it has to see it too.
        note_assemblies(subject.problem.generic_solver.assembly, subject.model.parameters.empty)
    file = subject.problem.file
    subtitles = [file.description, study and Message("Study: {study}", study=study)]
    return Report(file.name or Path(file.source).stem, [str(s) for s in subtitles if s], sections)


def _plan(subject: ReportSubject) -> Iterator[tuple[Message, list[Part]]]:
    """The title and the parts of each section."""
    data = presentation.solids, presentation.parameters, presentation.points, presentation.drive
    yield Message("Data"), [*data, presentation.loading, mechanics.friction, findings.state]
    yield Message("Kinematic diagram"), [presentation.scheme]
    joints = presentation.graph, presentation.joints, presentation.torsors_and_variables
    yield Message("Joints"), [*joints]
    yield Message("Plane figures"), [presentation.angles]
    yield Message("Mobility and hyperstatism"), [presentation.mobility]
    yield Message("Input/output laws"), [findings.input_output]
    yield Message("Kinematics"), [findings.motions]
    if mechanics.shaped_solids(subject.model):
        yield Message("Mass geometry"), [mechanics.mass_geometry]
    if subject.is_loaded:
        yield Message("Efforts"), [mechanics.actions, mechanics.inertia]
    if mechanics.moves_freely(subject):
        yield Message("Equations of motion"), [mechanics.motion]
    if subject.simulation:
        yield Message("Simulation"), [simulated]
    else:
        yield Message("Curves"), [curve_parts]


def _without_repeats(blocks: list[ReportBlock]) -> list[ReportBlock]:
    """Drop a remark that repeats the one before: neighbouring parts often fail alike."""
    return [
        block
        for before, block in pairwise([None, *blocks])
        if not (isinstance(block, Paragraph) and block.role == "remark" and block == before)
        if block
    ]


def _is_covered(words: Words) -> bool:
    return isinstance(words, Message) and words.template in _COVERED_NOTES
