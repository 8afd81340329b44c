"""Read bases, axes and point definitions, each as soon as what it uses is known."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from mechsolve.algebra.expr import ZERO, Expr, total
from mechsolve.algebra.frames import Frame, UnrelatedError
from mechsolve.algebra.trig import is_zero
from mechsolve.algebra.vectors import Vec, in_frame
from mechsolve.description.entry_records import BasisRecord
from mechsolve.description.records import Description
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import canonical_name, is_name
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Mistakes, Text, located
from mechsolve.model.build.drum_contacts import DrumAdvisor
from mechsolve.model.build.joint_specification import (
    ContactReading,
    JointSpecification,
    axis_text,
    misplaced_axis,
)
from mechsolve.model.build.literal_parameters import fixed_basis
from mechsolve.model.build.plane_joints import motions_in_plane
from mechsolve.model.build.point_definitions import PointDefinition, origin_of, read_definition
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.formulas.parameters import Parameters, read_constant
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.geometry.directions import Directions, components, parallel
from mechsolve.model.geometry.point_graph import Edge, PointGraph
from mechsolve.model.geometry.rotations import Alignment, RotationSequence, aligned, applied
from mechsolve.model.joints.joint import JointType
from mechsolve.tolerances import ACCUMULATED_ROUNDING


class Layout:
    """The bases, joint axes and point definitions of a file, before the solids are oriented."""

    def __init__(
        self,
        file: Description,
        kinds: list[JointType],
        scope: Scope,
        parameters: Parameters,
        readings: dict[int, ContactReading],
    ) -> None:
        self._readings = readings
        self._loaded = {each.at for each in file.masses} | {each.at for each in file.loads}
        self.scope, self.parameters = scope, parameters
        self.directions = Directions(scope.solids, parameters.written)
        self.frames = self.directions.frames
        self.base_turns: dict[str, tuple[str, RotationSequence]] = {}
        self.specifications = [
            JointSpecification(*pair) for pair in zip(file.joints, kinds, strict=True)
        ]
        self.origin, self._plane = origin_of(file), file.plane
        self.points_place = file.given["points"]
        self._graph = PointGraph(self.origin)
        self._reader = ExactInterpreter(self.frames, self._graph.chord)
        mistakes = Mistakes()
        self.definitions: list[PointDefinition] = []
        for point, texts in file.definitions.items():
            for text in texts:
                with mistakes.gather():
                    if text != "origin":
                        self.definitions.append(read_definition(scope, str(point), text))
        tasks: list[tuple[Text | None, Callable[[], None]]] = [
            *((r.axis, partial(self._read_basis, str(name), r)) for name, r in file.bases.items()),
            *((None, partial(self._read_point, each)) for each in self.definitions),
        ]
        for each in self.specifications:
            if not each.kind.is_transmission:
                tasks.append((axis_text(each), partial(self._read_axes, each)))
                if file.plane:
                    tasks.append((None, partial(self._keep_in_plane, each, file.plane)))
        self._run_until_stuck(tasks, mistakes)
        mistakes.stop_if_any()

    def solid_of(self, basis: str) -> str:
        """The solid that a basis is fixed in."""
        return self.directions.solid_of(self.frames[basis])

    def _run_until_stuck(
        self, tasks: list[tuple[Text | None, Callable[[], None]]], mistakes: Mistakes
    ) -> None:
        """Run the tasks, retrying those that need what a later one reads, until none gets on."""
        while tasks:
            waiting, stuck = [], []
            for text, task in tasks:
                try:
                    with mistakes.gather():
                        task()
                except UnrelatedError as error:
                    waiting.append((text, task))
                    # A definition that still waits is read once the solids are placed.
                    if text is not None:
                        unplaced = Message(
                            "`{text}` uses a basis or a point that is not placed", text=text
                        )
                        stuck.append((error.args[0] if error.args else unplaced, text.place))
            if len(waiting) == len(tasks):
                # The first is the cause, and the others often only follow from it.
                if stuck and not mistakes.found:
                    mistakes.add(*stuck[0])
                return
            tasks = waiting

    def _vector(self, text: Text, tree: Tree) -> Vec:
        with located(text):
            vector = self._reader.datum(tree)
        return vector if isinstance(vector, Vec) else Vec()

    def _read_point(self, definition: PointDefinition) -> None:
        definition.vector = self._vector(definition.text, definition.tree)
        self._graph.add(Edge(definition.start, definition.end, definition.vector, ""))

    def alignment(self, parts: list[Expr], text: Text) -> Alignment:
        """How a basis has to be turned for one of its axes to have these components."""
        return alignment_of(parts, text, self.parameters)

    def _components_in(self, vector: Vec, basis: str) -> list[Expr] | None:
        """The components of a vector in a basis, or None unless they are constant."""
        inside = self.directions.within(vector, self.solid_of(basis))
        return None if inside is None else components(inside, self.frames[basis])

    def _read_basis(self, name: str, record: BasisRecord) -> None:
        start = self.scope.basis(record.from_)
        parts = self._components_in(
            self._vector(record.axis, self.scope.vector(record.axis)), start
        )
        if parts is None:
            raise UnrelatedError(
                Message(
                    "the axis `{axis}` is not constant in the basis {basis}",
                    axis=record.axis,
                    basis=start,
                )
            )
        try:
            angle = read_constant(record.angle, ANGLE, self.scope, self.parameters)
        except InputError:
            if is_name(record.angle) and canonical_name(record.angle) not in self.scope.constants:
                raise InputError(fixed_basis(name, record), record.angle.place) from None
            raise
        word = self.alignment(parts, record.axis).turn(angle)
        self.base_turns[name] = start, word
        self.frames[name] = applied(self.frames[start], word)

    def _read_axes(self, specification: JointSpecification) -> None:
        record, kind = specification.record, specification.kind
        own = list(specification.solids)
        for side, basis in enumerate((record.from_, record.to)):
            if basis and self.solid_of(self.scope.basis(basis)) == specification.solids[side]:
                own[side] = str(basis)
            elif basis and kind.turns != 1:
                cause = Message(
                    "on a {joint}, `{basis}` has to be a basis of {solid}",
                    joint=kind.name,
                    basis=basis,
                    solid=specification.solids[side],
                )
                raise InputError(cause, basis.place)
        texts = [*record.axes, *filter(None, (record.normal, record.axis))]
        trees = [self.scope.vector(text) for text in texts]
        vectors = [self._vector(*pair) for pair in zip(texts, trees, strict=True)]
        found = []
        for index, (text, vector) in enumerate(zip(texts, vectors, strict=True)):
            # The axis of a lone turn is the same in both solids; any other belongs to one.
            side = 0 if kind.is_guided_across else index
            in_either = kind.turns < 2 and index == 0
            parts = self._components_in(vector, own[side])
            if parts is None:
                parts = self._components_in(vector, own[1 - side])
                if parts is None or not in_either:
                    advice = self.contact_advice(specification)
                    is_swapped = parts is not None
                    if not advice and not index:
                        flat = specification.solids[1]
                        advice = self.plane_advice(specification, flat) if is_swapped else None
                        advice = self.drum_advice(specification) or advice
                    raise UnrelatedError(
                        advice or misplaced_axis(specification, text, side, is_swapped)
                    )
            found.append(parts)
        specification.alignments = [
            self.alignment(*pair) for pair in zip(found, texts, strict=True)
        ]
        if kind.is_guided_across:
            specification.alignments[1] = self._across(specification.alignments[0], found, texts)
        specification.bases, specification.trees = (own[0], own[1]), trees
        specification.vectors, specification.components = vectors, found
        if specification.motions.turns < 2 and not self._plane:
            axis = found[0] if kind.turns else None
            self.directions.join(self.frames[own[0]], self.frames[own[1]], axis)

    def _keep_in_plane(self, specification: JointSpecification, plane: Text) -> None:
        """Drop the freedoms that leave the plane, once its normal is known in one of the solids."""
        if not specification.bases[0]:
            raise UnrelatedError
        normal = self.ground_direction(plane)
        parts = next(
            filter(None, (self._components_in(normal, b) for b in specification.bases)), None
        )
        if parts is None:
            raise UnrelatedError
        record, kind, axes = specification.record, specification.kind, specification.alignments
        specification.in_plane = motions_in_plane(record, kind, axes, parts, self.parameters)
        specification.plane_normal = self.alignment(parts, plane)
        first, second = (self.frames[basis] for basis in specification.bases)
        self.directions.join(first, second, parts if specification.in_plane.turns else None)

    def _across(self, normal: Alignment, found: list[list[Expr]], texts: list[Text]) -> Alignment:
        """The alignment of an axis square to a normal, in a basis that has both among its own."""
        product = total(a * b for a, b in zip(*found, strict=True))
        if not is_zero(self.parameters.unfolded(product)):
            cause = Message(
                "the axis `{axis}` has to be perpendicular to the normal `{normal}`",
                axis=texts[1],
                normal=texts[0],
            )
            raise InputError(cause, texts[1].place)
        frame = Frame()
        parts = components(in_frame(frame, found[1]), applied(frame, normal.word))
        parts[normal.axis] = ZERO
        in_plane = self.alignment(parts, texts[1])
        return in_plane._replace(word=normal.word + in_plane.word)

    def ground_direction(self, text: Text) -> Vec:
        """A direction that has to be constant in the ground, as a unit vector."""
        ground = self.scope.solids[0]
        parts = None
        with suppress(UnrelatedError):
            parts = self._components_in(self._vector(text, self.scope.vector(text)), ground)
        if parts is None:
            cause = Message(
                "the axis `{axis}` is not constant in the basis {basis}", axis=text, basis=ground
            )
            raise InputError(cause, text.place)
        return self.alignment(parts, text).triad(self.frames[ground])[0]

    def shared_axis(self, specification: JointSpecification, basis: Text) -> Alignment:
        """The joint's axis in the basis of a third solid, from which its angle is measured."""
        for vector in (specification.vectors[0], self.own_axis(specification)):
            if parts := self._components_in(vector, basis):
                return self.alignment(parts, axis_text(specification))
        raise InputError(
            Message(
                "an angle can't be measured with the basis {basis}: the axis `{axis}` is "
                "not constant there",
                basis=basis,
                axis=axis_text(specification),
            ),
            basis.place,
        )

    def contact_advice(self, specification: JointSpecification) -> Message | None:
        """How to write a contact given at I = B + R·n, a point that moves on the round solid."""
        record = specification.record
        if not (record.normal and specification.kind.takes("radius")) or record.radius:
            return None
        normal = self._vector(record.normal, self.scope.vector(record.normal))
        for flat, curved in (specification.solids, specification.solids[::-1]):
            across = self._components_in(normal, flat)
            for each in self.definitions:
                if not (across and each.vector and each.end in record.at):
                    continue
                offset = self._components_in(each.vector, flat)
                if not offset or self._components_in(each.vector, curved):
                    continue
                if parallel(offset, across) and (size := _size_along(each.tree)):
                    points = [str(p) for p in record.at if p != each.end]
                    points = points or self._points_for_plane(specification, flat)
                    along = total(a * b for a, b in zip(offset, across, strict=True))
                    written = self.scope.vector(record.normal)
                    if self.parameters.sign(along) > 0:
                        is_negative = isinstance(written, t.Negative)
                        written = t.children(written)[0] if is_negative else t.Negative(written)
                    self._offer(specification, flat, points, each.start, written, size)
                    return Message(
                        "{contact} moves on solid {curved}, so give this contact by its centre and "
                        "its radius: `solids: [{flat}, {curved}], at: [{point}, {centre}], normal: "
                        "{normal}, radius: {radius}`, if {point} is on the plane of {flat}",
                        contact=each.end,
                        curved=curved,
                        flat=flat,
                        point=next(iter(points), "P"),
                        centre=each.start,
                        normal=plain(written),
                        radius=plain(size),
                    )
        return None

    def drum_advice(self, contact: JointSpecification) -> Message | None:
        """How to write a contact on a solid that turns, and that does not hold its point."""
        known = self.scope, self.parameters, self.directions, self._graph, self.specifications
        if not (text := contact.record.normal):
            return None
        return DrumAdvisor(*known).advice(contact, self._vector(text, self.scope.vector(text)))

    def plane_advice(self, specification: JointSpecification, flat: str) -> Message | None:
        """How to write a contact given at one point, which leaves its plane's place unsaid."""
        record = specification.record
        if not record.normal or len(record.at) != 1:
            return None
        points = self._points_for_plane(specification, flat)
        normal = self.scope.vector(record.normal)
        is_swapped = flat != specification.solids[0]
        can_swap = specification.kind.turns == 3 and not record.distances
        # With a radius, the one point could be the centre or the point of contact.
        if not record.radius and (can_swap or not is_swapped):
            normal = t.Negative(normal) if is_swapped else normal
            self._offer(specification, flat, points, record.at[0], normal)
        return Message(
            "{point} moves on the plane of solid {flat}, so name a point of that plane too: "
            "`solids: [{flat}, {other}], at: [{spare}, {point}]`, if {spare} is on it",
            point=record.at[0],
            flat=flat,
            other=next(solid for solid in specification.solids if solid != flat),
            spare=next(iter(points), "P"),
        )

    def _points_for_plane(self, contact: JointSpecification, flat: str) -> list[str]:
        """The points of a solid that serve nothing else; failing those, the ones of its joints."""
        held = [
            each.points[each.solids.index(flat)]
            for each in self.specifications
            if each is not contact and flat in each.solids and not each.kind.is_transmission
        ]
        taken = self._loaded | {point for each in self.specifications for point in each.points}
        spare = [
            each.end
            for each in self.definitions
            if each.vector and each.end not in taken and each.start in (*held, self.origin)
            if self._components_in(each.vector, flat)
        ]
        return list(dict.fromkeys(spare or held))

    def _offer(
        self,
        contact: JointSpecification,
        flat: str,
        points: list[str],
        centre: str,
        normal: Tree,
        radius: Tree | None = None,
    ) -> None:
        """Keep this reading of a contact, if only one point can be that of its plane."""
        if len(points) != 1 or points == [centre]:
            return
        record, place = contact.record, contact.record.place
        solids = record.solids if record.solids[0] == flat else record.solids[::-1]
        changes = {
            "solids": solids,
            "at": [Text(points[0], place), Text(centre, place)],
            "normal": Text(plain(normal), place),
            "radius": Text(plain(radius), place) if radius else record.radius,
        }
        remark = Message(
            "the file does not say where solid {flat} is touched, so its plane or its slot is "
            "taken through {point}: the contact is read with `solids: [{flat}, {other}], at: "
            "[{point}, {centre}], normal: {normal}{radius}`",
            normal=plain(normal),
            radius=f", radius: {plain(radius)}" if radius else "",
            flat=flat,
            other=solids[1],
            point=points[0],
            centre=centre,
        )
        reading = ContactReading(record.model_copy(update=changes), remark)
        self._readings[self.specifications.index(contact)] = reading

    def own_axis(self, specification: JointSpecification) -> Vec:
        """The joint's axis or normal, as a unit vector of its first solid."""
        return specification.alignments[0].triad(self.frames[specification.bases[0]])[0]


def alignment_of(parts: list[Expr], text: Text, parameters: Parameters) -> Alignment:
    """The alignment of the direction `text`, which is refused if it is null."""
    size = parameters.value(total(part * part for part in parts))
    if not any(parts) or (size is not None and not size > ACCUMULATED_ROUNDING**2):
        raise InputError(Message("the direction `{text}` has zero length", text=text), text.place)
    return aligned(parts, [parameters.sign(part) for part in parts])


def _size_along(vector: Tree) -> Tree | None:
    """R in `R*y0` or `-R*y0`."""
    if isinstance(vector, t.Negative):
        return _size_along(t.children(vector)[0])
    factors = vector.factors if isinstance(vector, t.Product) else ()
    sizes = [each for each in factors if not isinstance(each, t.UnitVector)]
    return t.Product(tuple(sizes)) if len(factors) == len(sizes) + 1 else None
