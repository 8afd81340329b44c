"""Which solids hold each point of a drawing, and the name that it has in each."""

from __future__ import annotations

from collections import defaultdict

from mechsolve.description.entry_records import JointRecord, PointRecord
from mechsolve.description.records import Description
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError, Text
from mechsolve.model.build.drawings.pose import DrawnPose
from mechsolve.model.build.point_definitions import PointDefinition
from mechsolve.model.geometry.topology import UnionFind
from mechsolve.model.joints.joint import JointType
from mechsolve.model.joints.joint_types import TRANSMISSION_OF


class Holders:
    """The points of each solid. Where the solids of a point P part, the others call it `P_0`."""

    def __init__(self, file: Description, kinds: list[JointType], pose: DrawnPose) -> None:
        self._pose, self._scope = pose, pose.scope
        self._joints = list(zip(file.joints, kinds, strict=True))
        self._ground = pose.scope.solids[0]
        self._solids: dict[str, list[str]] = defaultdict(list)  # the name follows the first
        self._together: dict[str, UnionFind] = defaultdict(UnionFind)
        self.geometric: list[PointDefinition] = []  # of contact points that no solid holds
        for point, value in file.points.items():
            if isinstance(value, PointRecord) and value.solid:
                self._give(point, value.solid)
            elif not isinstance(value, PointRecord) and "origin" in value:
                self._give(point, self._ground)
        contacts = [record for record, kind in self._joints if not self._add_joint(record, kind)]
        for mass in file.masses:
            for point in filter(None, (mass.at, *mass.rod, mass.about, *mass.corners)):
                self._give(point, mass.solid)
        for load in (*file.loads, *(load for s in file.studies.values() for load in s.loads)):
            for point in filter(None, (load.at, *load.along)):
                if load in file.loads or point in self._scope.points:
                    self._give(point, load.solid)
        for record in contacts:
            self._add_contact(record)
        for definition in pose.definitions:
            self._check_bases(definition)
        self.names: dict[tuple[str, str], str] = {}  # by point and solid
        self.drawn_as: dict[str, str] = {}  # the point of the drawing behind each name
        for name in self._scope.points:
            if all(each.end != name for each in self.geometric):
                self._name(name)

    def points_of(self, solid: str) -> list[str]:
        """The solid's points, by the names that they have in it."""
        return [name for (_, holder), name in self.names.items() if holder == solid]

    def new_name(self, stem: str) -> str:
        """A name that nothing in the file has."""
        name, count = stem, 1
        while name in self.drawn_as or name in self._scope.points or name in self._scope:
            count += 1
            name = f"{stem}_{count}"
        return name

    def _give(self, point: str, solid: str) -> None:
        solids = self._solids[self._scope.point(point)]
        if (holder := self._scope.solid(solid)) not in solids:
            solids.append(holder)

    def _add_joint(self, record: JointRecord, kind: JointType) -> bool:
        """Give a joint's points to its solids. False for a contact point, which is of neither."""
        if not record.at:
            return True
        if kind.is_transmission and not TRANSMISSION_OF[kind].holds_points:
            return False
        self._give(record.at[-1], record.solids[1])
        self._give(record.at[0], record.solids[0])
        if record.at[0] == record.at[-1] and not kind.slides and not kind.is_transmission:
            self._together[record.at[0]].join(*map(str, record.solids))
        return True

    def _add_contact(self, record: JointRecord) -> None:
        """A point of rolling stays in the solid that carries the wheels."""
        point = record.at[0]
        if self._solids[point]:
            return
        around = [
            {
                str(solid): kind
                for joint, kind in self._joints
                if wheel in joint.solids and not kind.is_transmission
                for solid in joint.solids
                if solid not in record.solids
            }
            for wheel in record.solids
        ]
        bearers = {solid for side in around for solid, kind in side.items() if kind.is_bearing}
        carriers = {solid for solid in bearers if all(solid in side for side in around)} or bearers
        written = [each for each in self._pose.definitions if each.end == point]
        if len(carriers) == 1:
            self._give(point, carriers.pop())
        elif len(written) == 1 and not carriers:
            self.geometric += written
        else:
            cause = Message(
                "the point of contact {point} moves on both solids: name the one that holds both "
                "axes, as in `{point}: {{at: [...], solid: ...}}`; on a flat ground, define it "
                "from the wheel's centre, as in `{point}: C - R*y`",
                point=point,
            )
            raise InputError(cause, point.place)

    def _check_bases(self, definition: PointDefinition) -> None:
        """A point written in a solid's basis is that solid's, unless the drawing says otherwise."""
        moving, solids = self._pose.moving_solids(definition), self._solids[definition.end]
        if not moving or definition in self.geometric:
            return
        if not solids and len(moving) == 1 and moving[0] in self._solids[definition.start]:
            solids += moving
        if len(moving) > 1 or not all(
            moving[0] in self._solids[point] for point in (definition.start, definition.end)
        ):
            cause = Message(
                "`{text}` turns with solid {moving}, but the drawing does not fix both {start} and "
                "{end} there: either write it in the ground's basis, as drawn, or give every point "
                "in the bases of its solids, with no coordinates",
                text=definition.text,
                moving=joined(Message(" and "), moving),
                start=definition.start,
                end=definition.end,
            )
            raise InputError(cause, definition.text.place)

    def _name(self, point: str) -> None:
        by_group: dict[object, str] = {}
        for solid in self._solids[point] or [self._ground]:
            group = self._together[point].find(solid)
            if group not in by_group:
                by_group[group] = self.new_name(f"{point}_{solid}") if by_group else point
                self.drawn_as[by_group[group]] = point
            self.names[point, solid] = by_group[group]

    def seen_from(self, point: Text, solid: str) -> Text:
        """The name of a point in a solid, with the place where the file names it."""
        return Text(self.names.get((point, self._scope.solid(solid)), point), point.place)
