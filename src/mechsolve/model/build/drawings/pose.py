"""The pose of a drawing: where each point is, and which way each vector points."""

from __future__ import annotations

from mechsolve.algebra.expr import ZERO, Expr, hold, total
from mechsolve.algebra.frames import Frame, UnrelatedError
from mechsolve.algebra.functions import sqrt
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec, in_frame
from mechsolve.description.entry_records import PointRecord
from mechsolve.description.records import Description
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Mistakes, Text, located
from mechsolve.model.build.drawings.length_unit import LengthUnit
from mechsolve.model.build.layout import alignment_of
from mechsolve.model.build.point_definitions import PointDefinition, read_definition
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.formulas.parameters import Parameters, read_constant
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.geometry.directions import Frames, components
from mechsolve.model.geometry.rotations import applied

Coordinates = list[Expr]


def size_of(vector: Coordinates) -> Expr:
    """The Euclidean norm."""
    return sqrt(tidy(total(hold(part) ** 2 for part in vector if part)))


class DrawnPose:
    """The points and bases of a file, in the pose where every solid has the ground's basis."""

    def __init__(self, file: Description, scope: Scope, parameters: Parameters) -> None:
        self.scope, self.parameters = scope, parameters
        self.unit = LengthUnit(file.length_unit, scope, parameters)
        self.ground = Frame()
        self.frames = Frames(dict.fromkeys(scope.solids, self.ground))
        self._solid_of = {solid: solid for solid in scope.solids}
        self.positions: dict[str, Vec] = {}
        self.definitions: list[PointDefinition] = []
        self._reader = ExactInterpreter(self.frames, self._chord)
        self._read_bases(file)
        mistakes = Mistakes()
        for point, value in file.points.items():
            with mistakes.gather():
                self._read_point(str(point), value)
        mistakes.stop_if_any()
        self._place(file)

    def between(self, start: str, end: str) -> Coordinates:
        """The components of the vector from one point to another."""
        return components(self._chord(start, end), self.ground)

    def direction(self, text: Text) -> Coordinates:
        """The components of an axis or a normal."""
        vector = self._vector(self.scope.vector(text), text)
        parts = components(vector, self.ground)
        alignment_of(parts, text, self.parameters)
        return parts

    def is_at_zero(self, point: str) -> bool:
        return not any(components(self.positions[point], self.ground))

    def moving_solids(self, definition: PointDefinition) -> list[str]:
        """The solids, other than the ground, in whose bases a definition is written."""
        nodes = t.walk(definition.tree)
        solids = (self._solid_of[node.basis] for node in nodes if isinstance(node, t.UnitVector))
        return [solid for solid in dict.fromkeys(solids) if solid != self.scope.solids[0]]

    def _chord(self, start: str, end: str) -> Vec:
        if start not in self.positions or end not in self.positions:
            raise UnrelatedError
        return self.positions[end] - self.positions[start]

    def _vector(self, tree: t.Tree, text: Text) -> Vec:
        for name in t.names_in(tree):
            if name not in self.parameters.written and name != "pi":
                cause = Message(
                    "`{text}` moves with {name}, but a drawing shows one pose: either give it as "
                    "drawn, or give every point in the bases of its solids, with no coordinates",
                    text=text,
                    name=name,
                )
                raise InputError(cause, text.place)
        with located(text):
            vector = self._reader.datum(tree)
        return vector if isinstance(vector, Vec) else Vec()

    def _read_bases(self, file: Description) -> None:
        waiting = dict(file.bases)
        while waiting:
            before = len(waiting)
            for name, record in list(waiting.items()):
                try:
                    start = self.frames[self.scope.basis(record.from_)]
                    axis = self._vector(self.scope.vector(record.axis), record.axis)
                except UnrelatedError:
                    continue
                angle = read_constant(record.angle, ANGLE, self.scope, self.parameters)
                turn = alignment_of(components(axis, start), record.axis, self.parameters)
                self.frames[name] = applied(start, turn.turn(angle))
                self._solid_of[name] = self._solid_of[record.from_]
                del waiting[name]
            if len(waiting) == before:
                axis_text = next(iter(waiting.values())).axis
                cause = Message(
                    "`{text}` uses a basis or a point that is not placed", text=axis_text
                )
                raise InputError(cause, axis_text.place)

    def _read_point(self, point: str, value: list[Text] | PointRecord) -> None:
        texts = value.at if isinstance(value, PointRecord) else value
        if isinstance(value, PointRecord) and len(texts) > 1:
            parts = [self.unit.coordinate(text) for text in texts]
            self.positions[point] = in_frame(self.ground, [*parts, ZERO][:3])
            return
        for text in texts:
            if text == "origin":
                self.positions[point] = Vec()
            else:
                self.definitions.append(read_definition(self.scope, point, text, self.unit.scaled))

    def _place(self, file: Description) -> None:
        """Follow the definitions, in either direction, from the points that have coordinates."""
        if not self.positions:
            grounded = {
                joint.at[side]
                for joint in file.joints
                for side in (0, -1)
                if joint.at and joint.solids[side] == self.scope.solids[0]
            }
            defined = {each.end for each in self.definitions}
            points = self.scope.points
            self.positions[min(points, key=lambda p: (p in defined, p not in grounded))] = Vec()
        waiting = self.definitions
        while len(left := [each for each in waiting if not self._follow(each)]) < len(waiting):
            waiting = left
        # The second point of a joint may be a mere name for where the first one goes.
        uses = [point for joint in file.joints for point in joint.at]
        for joint in file.joints:
            for known, new in (joint.at, joint.at[::-1]) if len(joint.at) == 2 else ():
                if known in self.positions and uses.count(new) == 1 and "length" not in joint.given:
                    self.positions.setdefault(new, self.positions[known])
        while len(left := [each for each in waiting if not self._follow(each)]) < len(waiting):
            waiting = left
        mistakes = Mistakes()
        for point in dict.fromkeys([*file.points, *uses]):
            if point not in self.positions:
                cause = Message(
                    "the drawing does not show where {point} is: give its coordinates, or define "
                    "it from another point",
                    point=point,
                )
                mistakes.add(cause, point.place)
        mistakes.stop_if_any()

    def _follow(self, definition: PointDefinition) -> bool:
        """Place one end of a definition from the other, if enough is placed."""
        start, end, text = definition.start, definition.end, definition.text
        try:
            vector = self._vector(definition.tree, text)
        except UnrelatedError:
            return False
        if start in self.positions and end in self.positions:
            gap = components(self._chord(start, end) - vector, self.ground)
            if not all(map(self.parameters.is_null, gap)):
                cause = Message(
                    "{point} is drawn elsewhere than at `{text}`, since every solid of a drawing "
                    "has the ground's basis: either place each point once, or give every point "
                    "in the bases of its solids, with no coordinates",
                    point=end,
                    text=text,
                )
                raise InputError(cause, text.place)
        elif start in self.positions:
            self.positions[end] = self.positions[start] + vector
        elif end in self.positions:
            self.positions[start] = self.positions[end] - vector
        return end in self.positions
