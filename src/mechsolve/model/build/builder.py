"""From a file's description to its model."""

from __future__ import annotations

import logging
from dataclasses import replace

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.description.records import Description
from mechsolve.dimensions import ANGLE, LENGTH
from mechsolve.messages.catalogue import Message, Verbatim
from mechsolve.messages.errors import InputError, Mistakes, placed
from mechsolve.messages.notes import note
from mechsolve.model.build.drawings.drawing import Drawing
from mechsolve.model.build.drawings.drawn_dimensions import DrawnDimensions
from mechsolve.model.build.implied_joints import with_implied_joints
from mechsolve.model.build.joint_builder import JointBuilder
from mechsolve.model.build.joint_specification import ContactReading, JointSpecification
from mechsolve.model.build.layout import Layout
from mechsolve.model.build.literal_parameters import with_literal_parameters
from mechsolve.model.build.loops import check_slides, defined_edges, find_loops, weighted_edge
from mechsolve.model.build.names import Namer, declared
from mechsolve.model.build.orientation import Orientation, Rotation
from mechsolve.model.build.plane_joints import with_plane_axes
from mechsolve.model.build.shafts import with_shafts
from mechsolve.model.build.slide_points import (
    refuse_unread_definitions,
    with_slide_points,
    with_slides_at_zero,
)
from mechsolve.model.build.solid_points import SolidPoints
from mechsolve.model.build.study import with_study
from mechsolve.model.formulas.parameters import read_parameters, warn_of_radians
from mechsolve.model.geometry.topology import SpanningTree
from mechsolve.model.joints.joint import Connection, Variable
from mechsolve.model.joints.joint_types import LONE_WHEEL, TRANSMISSION_OF
from mechsolve.model.joints.transmissions.base import Framework
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.mechanism import Model

_log = logging.getLogger(__name__)

_MOST_WORK = 400_000


def build(file: Description, dimensions: DrawnDimensions | None = None) -> Model:
    """The model of a file. Raises the mistakes of the first stage that finds any.

    With `dimensions`, the lengths and the directions of a drawing become parameters.
    """
    try:
        with budget(_MOST_WORK):
            file = with_literal_parameters(with_plane_axes(with_implied_joints(file)))
            model = _in_either_reading(with_shafts(file), dimensions)
    except TooLargeError:
        raise InputError(
            Message("the formulas of this file are too large to work with"), file.source
        ) from None
    for name, text in file.parameters.items():
        if text and model.scope.constants[name].dimension == ANGLE:
            warn_of_radians(text, model.parameters.written[name])
    _warn_of_metres(model, file)
    return model


def _in_either_reading(file: Description, dimensions: DrawnDimensions | None) -> Model:
    """The model of a statement or of a drawing. A file that does not say is first a statement."""
    if file.is_drawing and not file.drawn and "drawn" in file.given:
        cause = Message("coordinates make this file a drawing: leave `drawn: false` out")
        raise InputError(cause, file.given["drawn"])
    if file.is_drawing:
        return _of_drawing(Drawing(file), dimensions)
    if file.length_unit:
        cause = Message("`length_unit` is for a drawing: give coordinates, or add `drawn: true`")
        raise InputError(cause, file.length_unit.place)
    readings: dict[int, ContactReading] = {}
    try:
        return with_study(_geometry(file, readings), file)
    except InputError as error:
        refusal = error
    if (completed := with_slide_points(file)).joints != file.joints:
        readings = {}
        try:
            return with_study(_geometry(completed, readings), completed)
        except InputError as error:
            refusal = error
    drawing = None if "drawn" in file.given else _as_drawing(with_slides_at_zero(completed))
    if drawing is None:
        refuse_unread_definitions(completed)
        return _with_contacts_read(completed, readings, refusal)
    _log.debug("read as a drawing, since otherwise: %s", refusal)
    model = _of_drawing(drawing, dimensions)
    reading = Message(
        "the points are all given in the ground's basis, so the file is read as a drawing: every "
        "solid is drawn with that basis, and its angles at zero; `drawn: true` says so"
    )
    note(placed(file.source, reading))
    return model


def _with_contacts_read(
    file: Description, readings: dict[int, ContactReading], refusal: InputError
) -> Model:
    """The model once each contact that was refused takes its only reading, by its rank."""
    taken: dict[int, ContactReading] = {}
    while readings.keys() - taken.keys():
        taken = readings | taken
        joints = [taken[i].record if i in taken else each for i, each in enumerate(file.joints)]
        mended = file.model_copy(update={"joints": joints})
        try:
            model = _geometry(mended, readings)
        except InputError as error:
            _log.debug("refused with its contacts read too: %s", error)
            continue
        for reading in taken.values():
            note(placed(reading.record.place, reading.remark))
        return with_study(model, mended)
    raise refusal


def _as_drawing(file: Description) -> Drawing | None:
    """The file as a drawing, if its points are all placed in the ground's basis."""
    try:
        drawing = Drawing(file)
    except InputError as error:
        _log.debug("not a drawing either: %s", error)
        return None
    return drawing if drawing.is_in_ground_basis else None


def _of_drawing(drawing: Drawing, dimensions: DrawnDimensions | None) -> Model:
    file = drawing.rewritten(dimensions)
    model = drawing.posed(with_study(_geometry(file, {}), file))
    drawing.note_drums()
    return model


def _warn_of_metres(model: Model, file: Description) -> None:
    """A bare `35` among lengths in millimetres is most likely not 35 metres."""
    kinds, values = model.scope.constants, model.parameters.values
    lengths = {n: abs(v) for n, v in values.items() if kinds[n].dimension == LENGTH}
    largest = max((size for name, size in lengths.items() if kinds[name].firm), default=0.0)
    for name, text in file.parameters.items():
        if (
            text
            and name not in model.parameters.derived
            and lengths.get(name, 0) > 50 * largest > 0
        ):
            hint = Message("`{text}` has no unit, so {name} is in metres", text=text, name=name)
            note(placed(text.place, hint))


def _geometry(file: Description, readings: dict[int, ContactReading]) -> Model:
    """The mechanism alone: names, axes, orientations, joints, points, loops, then transmissions.

    A contact that is refused but has only one reading leaves it in `readings`.
    """
    mistakes = Mistakes()
    kinds, scope = declared(file)
    parameters = read_parameters(file.parameters, scope)
    layout = Layout(file, kinds, scope, parameters, readings)
    tree = _tree(layout, file)
    in_loops = tree.in_loops()
    solid_points, namer = SolidPoints(layout), Namer(scope)
    scope.origin = layout.origin
    builders = {}
    rotations = [Rotation(start, end, word) for end, (start, word) in layout.base_turns.items()]
    for specification in tree.joints:
        with mistakes.gather():
            tied = specification in in_loops or bool(
                file.constraints and specification.motions.turns == 3
            )
            builders[specification] = JointBuilder(specification, layout, namer, tied)
            rotations += builders[specification].rotations()
    mistakes.stop_if_any()
    winding = {
        builder.angles[0]
        for specification, builder in builders.items()
        if specification.record.pitch
    }
    orientation = Orientation(
        layout, namer, rotations, tree.depth, winding, solid_points.body_axes()
    )
    frames, scalar_constraints = orientation.frames, orientation.scalar_constraints
    scope.check_shared_axes(frames)
    joints, chords, variables = {}, {}, {}
    for specification, builder in builders.items():
        with mistakes.gather():
            joints[specification], chords[specification], named, more = builder.finish(orientation)
            variables.update({variable.name: variable for variable in named})
            scalar_constraints += more
    mistakes.stop_if_any()
    used = {name for joint in joints.values() for f in joint.freedoms for name in f.amount.symbols}
    for frame in frames.values():
        while frame.parent and not frame.angle.symbols <= used:
            used |= frame.angle.symbols
            frame = frame.parent
    for name, turns in namer.invented.items():
        if name in used:
            variables[name] = Variable(name, turns, named=False)
            scope.variables[name] = ANGLE if turns else LENGTH
    moving, unnamed = frozenset(variables), set(namer.invented)
    slides = [
        weighted_edge(joint.points[0], joint.points[1], chords[specification], joint.place, unnamed)
        for specification, joint in joints.items()
        if chords[specification] or joint.points[0] != joint.points[1]
    ]
    edges = defined_edges(layout, solid_points, frames, slides, unnamed)
    fixed = solid_points.fixed_points(frames, edges, moving)
    standard = list(joints.values())
    if not file.drawn:  # where other joints may well lock a slide
        check_slides(standard, [joints[specification] for specification in in_loops], fixed)
    rigid = [edge for definition, edge in edges.items() if definition in solid_points.rigid]
    loose = [edge for definition, edge in edges.items() if definition not in solid_points.rigid]
    points, loops, restated = find_loops(
        layout, rigid + slides, loose, frames[scope.solids[0]], moving
    )
    owner = solid_points.owners(fixed)
    in_order = [joints[each] for each in layout.specifications if each in joints]
    framework = Framework(scope, parameters, frames, points, fixed, owner, in_order, variables)
    connections: dict[JointSpecification, Connection] = dict(joints)
    for specification in layout.specifications:
        if specification.kind.is_transmission:
            with mistakes.gather():
                record, kind = specification.record, specification.kind
                connections[specification] = TRANSMISSION_OF[kind].read(record, kind, framework)
    mistakes.stop_if_any()
    model = Model(
        name=file.name,
        source=file.source,
        scope=scope,
        parameters=parameters,
        solids={str(solid): str(label) for solid, label in file.solids.items()},
        frames=frames,
        points=points,
        fixed=fixed,
        owner=owner,
        joints=[
            replace(connections[each], label=each.record.name) for each in layout.specifications
        ],
        records=tuple(each.record for each in layout.specifications),
        ram_lengths=frozenset(
            name
            for joint in standard
            if file.ram_parts.issuperset(joint.solids)
            for freedom in joint.freedoms
            for name in freedom.amount.symbols
        ),
        variables=variables,
        loops=loops,
        restated=restated,
        scalar_constraints=scalar_constraints,
        orientation_closures=orientation.orientation_closures,
        plane=solid_points.placed(layout.ground_direction(file.plane), frames)
        if file.plane
        else None,
    )
    return replace(model, basis_solid={basis: layout.solid_of(basis) for basis in scope.bases})


def _tree(layout: Layout, file: Description) -> SpanningTree[JointSpecification]:
    """The spanning tree of the joints, which has to reach every solid."""
    tree = SpanningTree(
        layout.scope.solids[0],
        (each for each in layout.specifications if not each.kind.is_transmission),
    )
    mistakes = Mistakes()
    for solid in file.solids:
        if solid not in tree.depth:
            holders = [each.kind for each in layout.specifications if solid in each.solids]
            if not holders:
                cause = Message("solid {solid} is joined to nothing", solid=solid)
            elif all(kind.is_transmission for kind in holders):
                cause = Message(
                    "solid {solid} needs a joint that holds it: a {transmission} only ties "
                    "two motions",
                    solid=solid,
                    transmission=holders[0].name,
                )
                if TRANSMISSION_OF[holders[0]] is Rolling:
                    cause = Verbatim("{cause}{hint}", cause=cause, hint=LONE_WHEEL)
            else:
                cause = Message("solid {solid} is not joined to the ground", solid=solid)
            mistakes.add(cause, solid.place)
    mistakes.stop_if_any()
    return tree
