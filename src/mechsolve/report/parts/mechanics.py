"""The parts of a report on masses, friction, efforts and the equations of motion."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import dropwhile

from mechsolve.analysis.equating.movement.motion_answer import motion_equations
from mechsolve.analysis.mechanics.efforts import at_rest, efforts
from mechsolve.analysis.mechanics.energy import equivalent_inertia
from mechsolve.analysis.mechanics.mass_properties import mass_properties
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message, Plural, Verbatim, Words, joined
from mechsolve.messages.errors import InputError, NoAnswerError, Text
from mechsolve.model.joints.joint import Connection
from mechsolve.model.mechanism import Model
from mechsolve.numeric.solver.row_evaluator import UnbalancedLoadError
from mechsolve.pictures.drawing.plates import plate_of
from mechsolve.problem.request import Request
from mechsolve.report.blocks import Picture, ReportBlock
from mechsolve.report.setting import with_working
from mechsolve.report.subject import Part, ReportSubject
from mechsolve.report.wording import line_of, paragraph, subtitle
from mechsolve.report.writers.math_lines import formula
from mechsolve.results.answer import (
    Bullet,
    Capitalised,
    FreeBodyTitle,
    Heading,
    Item,
    Result,
    Step,
    Torsor,
)

_COMMAND_HINT = "For the working of one of these, give its name to `eval --explain`."
_SHORT_MOTION = 150  # names and numbers, in equations that are worth repeating
_LONG_INERTIA = 90  # likewise, in a moment of inertia whose value says more than its formula
_MOST_FREEDOMS = 3  # for the equations of motion to be worth reading


def _with_state(subject: ReportSubject) -> Request:
    """Efforts get their numbers by themselves when no parameter is missing."""
    request = subject.request
    at = {} if subject.model.parameters.empty else request.at
    return Request(subject.problem, at, request.basis, explain=True)


def shaped_solids(model: Model) -> list[str]:
    """The solids whose mass, centre or inertia takes working out: from shapes, or from parts."""
    owners = [mass.solid for mass in model.masses]
    found = {m.solid for m in model.masses if m.shape or m.about or owners.count(m.solid) > 1}
    return [solid for solid in model.solids if solid in found]


def mass_geometry(subject: ReportSubject) -> list[Part]:
    """One part for each solid of `shaped_solids`."""
    return [partial(_mass_of, solid) for solid in shaped_solids(subject.model)]


def _mass_of(solid: str, subject: ReportSubject) -> Iterator[ReportBlock]:
    title = Message("Solid {solid}", solid=solid)
    yield subtitle(title)
    request = _with_state(subject)
    request.basis = None
    answer = mass_properties(request, Text(solid, "masses"), None)
    for result in answer.results:
        is_long = result.formula is not None and t.length(result.formula) > _LONG_INERTIA
        if is_long and result.value is not None and not result.steps:
            result.formula, result.where, result.abbreviations, result.valid_when = None, [], [], []
    # The mass, the centre, and the terms of the inertia under the heading that says where.
    headings = [at for at, item in enumerate(answer.items) if isinstance(item, Heading)]
    first = answer.items[: headings[1] if headings[1:] else None]
    subject.headlines.append(
        (title, [Step(i.text) if isinstance(i, Heading) else i for i in first])
    )
    for item in answer.items:
        if isinstance(item, Heading):
            yield paragraph(item.text, "topic")
        else:
            yield from subject.typeset([item])


def friction(subject: ReportSubject) -> Iterator[ReportBlock]:
    """What each joint loses power by."""
    joints = [
        (joint, record)
        for joint, record in zip(subject.model.joints, subject.model.records, strict=True)
        if record.friction or record.efficiency or record.viscous
    ]
    if joints:
        yield subtitle(Message("Friction"))
    scalar = subject.problem.scope.scalar
    for joint, record in joints:
        clauses = []
        if record.friction:
            coefficient = formula(scalar(record.friction))
            clauses.append(Message("Coulomb friction, of coefficient {value}", value=coefficient))
        if record.efficiency:
            clauses.append(Message("efficiency {value}", value=formula(scalar(record.efficiency))))
        for each in (joint.resistance.viscous_force, joint.resistance.viscous_torque):
            if each:
                coefficient = formula(subject.problem.simplifier.tree(each))
                clauses.append(
                    Message("viscous friction, of coefficient {value}", value=coefficient)
                )
        text = Message("{joint}: {losses}", joint=_named(joint), losses=joined(", ", clauses))
        yield paragraph(Capitalised(text), "bullet")


def _named(joint: Connection) -> Message:
    """In the reader's language, and with its point: two solids may touch at several."""
    pair = f"{joint.solids[0]}-{joint.solids[1]}"
    if not joint.points:
        return Verbatim("{kind} {pair}", kind=joint.kind.title, pair=pair)
    point = t.Name(joint.centre)
    return Message("{kind} {pair} at {point}", kind=joint.kind.title, pair=pair, point=point)


def actions(subject: ReportSubject) -> Iterator[ReportBlock | Part]:
    """The actuators' efforts and the joints' actions: by dynamics, or by statics if at rest."""
    model, request = subject.model, _with_state(subject)
    moves = subject.has_speed or (model.masses and not _only_friction_holds(model))
    try:
        answer = efforts(request if moves else at_rest(request))
    except NoAnswerError as error:
        if not (isinstance(error.__context__, UnbalancedLoadError) and moves_freely(subject)):
            raise
        subject.is_held = False
        yield paragraph(Message("No actuator holds the loads: see the equations of motion."))
        return
    groups: list[tuple[Words, list[Item]]] = []
    for item in answer.items:
        if isinstance(item, Heading):
            groups.append((item.text, []))
        elif groups:
            groups[-1][1].append(item)
    for title, items in groups:
        if not any(isinstance(item, Torsor) for item in items):
            subject.headlines.append((title, items))
        elif not model.actuators:  # then the joints' actions are what is looked for
            subject.headlines.append((title, [i for i in items if isinstance(i, Result)]))
    yield from _with_free_bodies(subject, answer.items)


def _only_friction_holds(model: Model) -> bool:
    return model.has_dry_friction and not model.actuators


def _with_free_bodies(
    subject: ReportSubject, items: Iterable[Item]
) -> Iterator[ReportBlock | Part]:
    """The items. A set of solids gets its figure and its list of actions when first isolated."""
    listed: set[tuple[str, ...]] = set()
    repeats = False
    for item in (part for whole in items for part in with_working(whole)):
        text = item.text if isinstance(item, Step) else ""
        repeats = repeats and isinstance(text, Bullet)
        if isinstance(text, FreeBodyTitle):
            if repeats := text.solids in listed:
                yield paragraph(Message("Isolate {solids} again.", solids=", ".join(text.solids)))
            listed.add(text.solids)
            if text.solids not in (drawn := subject.free_bodies):
                drawn.append(text.solids)
                yield partial(_free_body, text.solids, len(drawn))
        if not (repeats or (isinstance(text, Message) and text.template == _COMMAND_HINT)):
            yield from subject.typeset.expanded_item(item)


def _free_body(solids: tuple[str, ...], rank: int, subject: ReportSubject) -> Iterator[ReportBlock]:
    caption = Message("Isolating {solids}", solids=" + ".join(solids))
    figure = plate_of(subject.diagram.free_body(solids))
    yield Picture(f"isolation-{rank}", figure, line_of(caption))


def inertia(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The equivalent inertia or mass of a mechanism that has a single input."""
    model = subject.model
    driven = [name for name in subject.problem.inputs if name != "t"] + list(model.motion)
    if model.masses and len(driven) == 1:
        variable = t.Name(driven[0])
        title = Message("Equivalent mass seen from {variable}", variable=variable)
        if model.variables[driven[0]].turns:
            title = Message("Equivalent inertia seen from {variable}", variable=variable)
        yield subtitle(title)
        items = equivalent_inertia(_with_state(subject), driven[0]).items
        subject.headlines.append((title, [item for item in items if isinstance(item, Result)]))
        yield from subject.typeset(items)


def moves_freely(subject: ReportSubject) -> bool:
    """Whether it has masses, and a few freedoms that no actuator or imposed motion settles."""
    model = subject.model
    if not model.masses:
        return False
    try:
        solver = subject.problem.generic_solver
    except (InputError, NoAnswerError):  # the other parts say why
        return False
    freedoms = len({*solver.inputs, *solver.assembly.unsettled} - {"t"})
    is_free = model.efforts or freedoms + len(model.motion) > len(model.actuators)
    return bool(is_free) and 0 < freedoms <= _MOST_FREEDOMS


def _states_motion(item: Item) -> bool:
    text = item.text if isinstance(item, Step) else ""
    return isinstance(text, Plural) and text.template == "The equation of motion:"


def motion(subject: ReportSubject) -> Iterator[ReportBlock | Part]:
    """The equations of the free motion, with their working and any classic solution."""
    items = motion_equations(Request(subject.problem, explain=True)).items
    # The equations come with what they refer to, and so are repeated whole or not at all.
    found = list(dropwhile(lambda item: not _states_motion(item), items))
    steps = [item for item in found if isinstance(item, Step)]
    sides = (side for step in steps for line in step.lines for side in (line.left, line.right))
    if sum(map(t.length, sides)) <= _SHORT_MOTION:
        bare = [Step("", step.lines) for step in steps[:1]]  # the title says what they are
        subject.headlines.append((Message("Equations of motion"), [*bare, *found[1:]]))
    yield from _with_free_bodies(subject, items)
