"""A drawing, rewritten as a file that gives each point in the bases of its solids."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from mechsolve.algebra.calculus import substitute
from mechsolve.algebra.expr import ZERO, Expr, hold, symbol, total
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import JointRecord, LoadRecord, MassRecord
from mechsolve.description.records import Description
from mechsolve.language import tree as t
from mechsolve.messages.errors import InputError, Mistakes, Text, placed
from mechsolve.messages.notes import note
from mechsolve.model.build.drawings.drawn_dimensions import DrawnDimensions
from mechsolve.model.build.drawings.drawn_drums import drum_remarks
from mechsolve.model.build.drawings.drawn_joints import drawn_joint
from mechsolve.model.build.drawings.exact_text import vector_text
from mechsolve.model.build.drawings.holders import Holders
from mechsolve.model.build.drawings.pose import DrawnPose
from mechsolve.model.build.joint_specification import JointSpecification
from mechsolve.model.build.names import declared
from mechsolve.model.build.point_definitions import several_origins
from mechsolve.model.build.slide_points import with_drawn_slides
from mechsolve.model.formulas.parameters import read_parameters
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.mechanism import Model


class Drawing:
    """A file that shows its mechanism in one pose. `rewritten` is the same in the solids' bases."""

    def __init__(self, file: Description) -> None:
        self._file = file = with_drawn_slides(file)
        self._kinds, scope = declared(file, drawn=True)
        self._pose = DrawnPose(file, scope, read_parameters(file.parameters, scope))
        self._holders = Holders(file, self._kinds, self._pose)

    @property
    def is_in_ground_basis(self) -> bool:
        """Whether the file places every point, and all of them in the ground's basis."""
        pose = self._pose
        tied = {point for each in pose.definitions for point in (each.start, each.end)}
        all_placed = len(set(pose.scope.points) - tied) <= (0 if tied else 1)
        return all_placed and not any(map(pose.moving_solids, pose.definitions))

    def rewritten(self, dimensions: DrawnDimensions | None = None) -> Description:
        """With `dimensions`, each chord of a solid is a named length in a named direction."""
        file, mistakes, joints = self._file, Mistakes(), []
        for record, kind in zip(file.joints, self._kinds, strict=True):
            with mistakes.gather():
                joints.append(drawn_joint(record, kind, self._pose, self._holders))
        mistakes.stop_if_any()
        changes = {
            "points": self._points([point for joint in joints for point in joint.at], dimensions),
            "joints": joints,
            "drawn": True,
            "masses": list(map(self._mass, file.masses)),
            "loads": list(map(self._load, file.loads)),
        }
        if dimensions:
            changes["parameters"] = file.parameters | dimensions.parameters
            changes["bases"] = file.bases | dimensions.bases
        return file.model_copy(update=changes)

    def note_drums(self) -> None:
        """Say which contacts turn with a solid that looks like a drum."""
        joints = list(map(JointSpecification, self._file.joints, self._kinds))
        for place, remark in drum_remarks(joints, self._pose):
            note(placed(place, remark))

    def _mass(self, mass: MassRecord) -> MassRecord:
        def own(point: Text | None) -> Text | None:
            return point and self._holders.seen_from(point, mass.solid)

        def within(text: Text | None) -> Text | None:
            if text is None:
                return None
            solid, parts = pose.scope.solid(mass.solid), pose.direction(text)
            return Text(vector_text(parts, solid, pose.scope, is_direction=True), text.place)

        pose = self._pose
        for key in ("radius", "length", "radii", "sizes"):
            sizes = getattr(mass, key)
            for size in sizes if isinstance(sizes, list) else filter(None, [sizes]):
                pose.unit.refuse_bare(size, key)
        changes = {
            "at": own(mass.at),
            "about": own(mass.about),
            "rod": list(map(own, mass.rod)),
            "corners": list(map(own, mass.corners)),
            "axis": within(mass.axis),
            "towards": within(mass.towards),
        }
        return mass.model_copy(update=changes)

    def _load(self, load: LoadRecord) -> LoadRecord:
        at = load.at and self._holders.seen_from(load.at, load.solid)
        along = [self._holders.seen_from(point, load.solid) for point in load.along]
        return load.model_copy(update={"at": at, "along": along})

    def _points(
        self, of_joints: list[Text], dimensions: DrawnDimensions | None
    ) -> dict[Text, list[Text]]:
        """In each solid, every point from the one that its first joint has."""
        pose, holders, file = self._pose, self._holders, self._file
        places = {str(point): point.place for point in (*of_joints, *file.points)}
        definitions: dict[str, list[str]] = defaultdict(list)
        origin = self._origin()
        definitions[origin].append("origin")
        order = {point: rank for rank, point in reversed(list(enumerate([origin, *of_joints])))}
        for solid in pose.scope.solids:
            points = sorted(holders.points_of(solid), key=lambda p: order.get(p, len(order) * 2))
            if solid == pose.scope.solids[0] and origin not in points:
                # The loops then need not pass by an origin that no joint has.
                points.append(origin)
            elif solid == pose.scope.solids[0] and origin not in of_joints:
                points.append(points.pop(0))
            for point in points[1:]:
                chord = pose.between(holders.drawn_as[points[0]], holders.drawn_as[point])
                text = dimensions and dimensions.chord(points[0], point, solid, chord, pose.scope)
                definitions[point].append(
                    f"{points[0]} + ({text or vector_text(chord, solid, pose.scope)})"
                )
        for each in holders.geometric:
            chord = pose.between(each.start, each.end)
            basis = (pose.moving_solids(each) or pose.scope.solids)[0]
            definitions[each.end].append(
                f"{each.start} + ({vector_text(chord, basis, pose.scope)})"
            )
        points_found = {}
        for name in dict.fromkeys([*pose.scope.points, *holders.drawn_as]):
            place = places.get(holders.drawn_as.get(name, name), file.given["points"])
            points_found[Text(name, place)] = [Text(text, place) for text in definitions[name]]
        return points_found

    def _origin(self) -> str:
        """The point of the ground at zero coordinates, which is added if there is none."""
        pose, holders = self._pose, self._holders
        named = [point for point, texts in self._file.definitions.items() if "origin" in texts]
        if len(named) > 1:
            raise InputError(*several_origins(named))
        for point in (*named, *holders.points_of(pose.scope.solids[0])):
            if pose.is_at_zero(holders.drawn_as[point]):
                return str(point)
        origin = holders.new_name("O")
        holders.drawn_as[origin], pose.positions[origin] = origin, Vec()
        return origin

    def posed(self, model: Model) -> Model:
        """The model of the rewritten file, with the drawn pose as its assembly."""
        drawn = dict.fromkeys(model.variables, ZERO)
        angles = {name: ZERO for name, variable in model.variables.items() if variable.turns}
        for joint in model.joints:
            for freedom in joint.freedoms if isinstance(joint, Joint) else ():
                names = [name for name in freedom.amount.symbols if freedom.amount == symbol(name)]
                if names and not freedom.turns:
                    chord = self._pose.between(*(self._holders.drawn_as[p] for p in joint.points))
                    axis = freedom.direction.components(model.frames[model.ground])
                    drawn[names[0]] = _projection(chord, [substitute(c, angles) for c in axis])
        joints = list(map(self._with_written_axis, model.joints, self._file.joints))
        return replace(model, drawn=drawn, joints=joints)

    def _with_written_axis(self, joint: Connection, record: JointRecord) -> Connection:
        """An axis through two points of one of the joint's solids is shown by their names."""
        if not (record.axis and len(joint.axes) == 1):
            return joint
        axis = self._pose.scope.vector(record.axis)
        if isinstance(axis, t.Chord) and {axis.start, axis.end} <= {
            *self._holders.points_of(joint.solids[0])
        }:
            return replace(joint, axes=(axis,))
        return joint


def _projection(vector: list[Expr], unit: list[Expr]) -> Expr:
    return tidy(total(hold(a) * hold(b) for a, b in zip(vector, unit, strict=True)))
