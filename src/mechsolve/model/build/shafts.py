"""A shaft on a ball and a sphere-cylinder: a pivot, whose angle and motor either may name."""

from __future__ import annotations

from contextlib import suppress

from mechsolve.algebra.expr import Expr
from mechsolve.algebra.frames import UnrelatedError
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import JointRecord
from mechsolve.description.records import Description
from mechsolve.messages.errors import InputError, Mistakes, Text
from mechsolve.model.build.drawings.pose import DrawnPose
from mechsolve.model.build.names import declare
from mechsolve.model.build.point_definitions import read_definition
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.formulas.parameters import read_parameters
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.geometry.directions import Directions, components, parallel
from mechsolve.model.geometry.point_graph import Edge, PointGraph
from mechsolve.model.joints.joint_types import JOINT_TYPES, type_named

_OF_THE_PAIR = ("angle", "actuator")


def with_shafts(file: Description) -> Description:
    """The file with the `angle` and the `actuator` of each shaft on its sphere-cylinder.

    That joint is then left with one turn. Only a file that would be refused is changed.
    """
    for guide in [] if file.plane else _of_type(file, "linéaire annulaire"):
        balls = [each for each in _of_type(file, "rotule") if {*each.solids} == {*guide.solids}]
        if len(balls) == 1 and _name_one_turn(balls[0], guide):
            with suppress(InputError, UnrelatedError):  # the keys are then refused
                if _are_on_the_axis(file, balls[0], guide):
                    file = _with_shaft(file, balls[0], guide)
    return file


def _of_type(file: Description, name: str) -> list[JointRecord]:
    return [each for each in file.joints if type_named(each.type) is type_named(name)]


def _name_one_turn(ball: JointRecord, guide: JointRecord) -> bool:
    """Whether the pair names an angle or a motor, each once and with one sign."""
    if ball.angles or ((ball.angle or ball.actuator) and ball.solids != guide.solids):
        return False
    counts = bool(ball.angle) + bool(guide.angle), len(ball.actuator) + len(guide.actuator)
    return max(counts) == 1


def _with_shaft(file: Description, ball: JointRecord, guide: JointRecord) -> Description:
    def changed(record: JointRecord, angle: Text | None, actuator: list[Text]) -> JointRecord:
        # Out of `given`, they are not held against the keys that the joint takes alone.
        given = {key: place for key, place in record.given.items() if key not in _OF_THE_PAIR}
        return record.model_copy(update={"angle": angle, "actuator": actuator, "given": given})

    changes = {
        id(ball): changed(ball, None, []),
        id(guide): changed(guide, guide.angle or ball.angle, guide.actuator or ball.actuator),
    }
    return file.model_copy(update={"joints": [changes.get(id(j), j) for j in file.joints]})


def _are_on_the_axis(file: Description, ball: JointRecord, guide: JointRecord) -> bool:
    """Whether the two centres are apart, on a line that has the direction of the guide's axis."""
    if not (guide.axis and guide.at and len(ball.at) == 1):
        return False
    scope = declare(file, [JOINT_TYPES[0]] * len(file.joints), Mistakes())
    scope.origin = centre = ball.at[0]
    if file.is_drawing:
        pose = DrawnPose(file, scope, read_parameters(file.parameters, scope))
        axes, chords = [pose.direction(guide.axis)], [[pose.between(centre, p)] for p in guide.at]
    else:
        pair = _PairGeometry(file, scope, guide.solids)
        axes, chords = pair.direction(guide.axis), [pair.between(centre, p) for p in guide.at]
    return (
        len(axes) == 1
        and any(map(any, chords[-1]))
        and all(parallel(part, axes[0]) for chord in chords for part in chord)
    )


class _PairGeometry:
    """The definitions written in the bases of two solids, whose turn is not known yet.

    A vector is given by the components of its share in each of those bases, if it has one.
    """

    def __init__(self, file: Description, scope: Scope, solids: list[Text]) -> None:
        frames = Directions(scope.solids, ()).frames
        self._scope, self._frames = scope, [frames[solid] for solid in solids]
        self._graph = PointGraph(scope.origin)
        self._reader = ExactInterpreter(frames, self._graph.chord)
        waiting = [(point, text) for point, texts in file.definitions.items() for text in texts]
        while len(left := [each for each in waiting if not self._add(*each)]) < len(waiting):
            waiting = left

    def between(self, start: str, end: str) -> list[list[Expr]]:
        return self._shares(self._graph.chord(start, end))

    def direction(self, text: Text) -> list[list[Expr]]:
        return self._shares(self._reader.datum(self._scope.vector(text)))

    def _add(self, point: str, text: Text) -> bool:
        with suppress(InputError, UnrelatedError):
            definition = read_definition(self._scope, str(point), text)
            vector = self._reader.datum(definition.tree) or Vec()
            if all(direction.frame in self._frames for direction, _ in vector):
                self._graph.add(Edge(definition.start, definition.end, vector, ""))
                return True
        return False

    def _shares(self, vector: Vec) -> list[list[Expr]]:
        terms = list(vector or ())
        if any(direction.frame not in self._frames for direction, _ in terms):
            raise UnrelatedError
        shares = (
            components(Vec([term for term in terms if term[0].frame is frame]), frame)
            for frame in self._frames
        )
        return [share for share in shares if any(share)]
