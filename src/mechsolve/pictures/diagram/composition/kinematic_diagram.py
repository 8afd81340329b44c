"""The kinematic diagram of a mechanism, laid out once for all the poses that it will show."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from mechsolve.model.joints.joint import Connection
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.composition.viewpoint import chosen_view
from mechsolve.pictures.diagram.joints.symbol_placement import Seating, outline
from mechsolve.pictures.diagram.joints.transmission_symbols import Drives
from mechsolve.pictures.diagram.joints.wheel_sizes import Wheel, wheels_of
from mechsolve.pictures.diagram.scene.pieces import HALF, Moment, Piece, Port, Span
from mechsolve.pictures.diagram.scene.poses import Poser, Poses
from mechsolve.pictures.diagram.solids.bodies import Limbs
from mechsolve.pictures.drawing.constructions import circle, end_on, length, sideways
from mechsolve.pictures.drawing.crowding import Crowd
from mechsolve.pictures.drawing.sheet import DASHED, GREY, Array, Pen, Shape
from mechsolve.problem.problem import Problem

_SMALLEST, _LARGEST = 300.0, 470.0  # the mechanism's size on the sheet
_GIMBAL = 150.0  # joints that share one centre would be lost beside longer bars
_SHORTEST = 62.0  # what two joints need between them


class Diagram:
    def __init__(self, problem: Problem, poser: Poser, table: Array, view: str = "auto") -> None:
        self.problem = problem
        self.model = model = problem.model
        poses, nearby = poser.poses(table), poser.poses(poser.nearby())
        self.view = chosen_view(problem, poser, poses, nearby, view)
        self.scale = _scale(model, poses.seen(self.view.axes, 1), nearby.seen(self.view.axes, 1))
        self.poses, nearby = (each.seen(self.view.axes, self.scale) for each in (poses, nearby))
        self.rows = np.unique(np.linspace(0, len(poses) - 1, 9).astype(int))
        self.pieces: list[Piece] = []
        self.ports: list[Port] = []
        for part in self._symbols(nearby):
            if isinstance(part, Port):
                self.ports.append(part)
            else:
                self.pieces.append(part)
        limbs = Limbs(model, self.poses, self.view.flat)
        for solid in list(model.solids)[1:]:
            self.pieces += limbs.body(solid, self.ports)
        crowd = Crowd(
            shape.points for row in self.rows for shape in self.shapes(row) if shape.pen.width > 1
        )
        grounded = {tuple(p.at.round(1)): p for p in self.ports if p.solid == model.ground}
        for port in grounded.values():
            self.pieces += limbs.support(port, crowd)
        self.pieces += self._couplings()

    def moment(self, row: int) -> Moment:
        return Moment(self.poses, row, self.view.flat)

    def shapes(self, row: int) -> list[Shape]:
        return [shape for piece in self.pieces for shape in piece.shapes(self.moment(row))]

    def _symbols(self, nearby: Poses) -> Iterator[Piece | Port]:
        model, drafter = self.model, Drives(self.model, self.poses, self.view.flat)
        wheels = {joint: wheels_of(joint, model, self.poses, nearby) for joint in model.joints}
        rotors = [rotor for solid in list(model.solids)[1:] for rotor in self._rotor(solid)]
        seats = Seating(
            model, self.poses, [*rotors, *(w for ws in wheels.values() for w in ws)]
        ).seats
        drawn: set[object] = set()
        for rotor in rotors:
            yield from drafter.wheel(rotor)
        for joint in model.joints:
            if joint in seats:
                yield from drafter.sleeve(joint, seats[joint])
            elif joint.kind.is_transmission:
                yield from drafter.drive(joint, wheels[joint], drawn)
            else:
                yield from drafter.centred(joint)

    def _rotor(self, solid: str) -> Iterator[Wheel]:
        """A solid that only spins, and has no shape of its own, is drawn as a disc."""
        joints = [
            j for j in self.model.joints if solid in j.solids and j.kind.english != "coupling"
        ]
        points = np.array([self.poses.points[p][0] for p in outline(self.model, solid)[0]])
        if [j.kind.english for j in joints] == ["revolute"] and np.ptp(points, axis=0).max() < 1:
            axis = self.poses.triads[joints[0]][0, 0]
            radius = (2 if end_on(axis) else 2.6) * HALF
            yield Wheel(solid, points[0], axis, radius, sideways(axis))

    def _couplings(self) -> Iterator[Span]:
        for joint in self.model.joints:
            if joint.kind.english == "coupling":
                ends = [next(p.at for p in self.ports if p.solid == s) for s in joint.solids]
                yield Span(joint.solids, np.array(ends), Pen(GREY, 1.0, dashes=DASHED))


def _rims(joint: Connection, model: Model, poses: Poses, nearby: Poses) -> Iterator[Array]:
    for wheel in wheels_of(joint, model, poses, nearby):
        yield wheel.centre + wheel.radius * circle(np.zeros(3), wheel.axis, 1)
    if joint.points and not joint.kind.is_transmission:
        yield poses.points[joint.centre][0] + np.outer([-1, 1], [1, 1, 0]) * poses.radii[joint][0]


def _scale(model: Model, poses: Poses, nearby: Poses) -> float:
    """Points for a metre: larger when joints are close together."""
    rims = [rim for joint in model.joints for rim in _rims(joint, model, poses, nearby)]
    extent = float(np.ptp(np.vstack([*poses.points.values(), *rims]), axis=0)[:2].max())
    if extent < 1e-12:
        return 1 / (max(np.abs(at).max() for at in nearby.points.values()) / _SMALLEST or 1.0)
    centres = [
        poses.points[joint.centre][0]
        for joint in model.joints
        if joint.points and not poses.radii[joint].any()
    ]
    gaps = [gap for a, b in combinations(centres, 2) if (gap := length(a - b)) > 1e-3 * extent]
    if len(centres) > 2 and not gaps:
        return _GIMBAL / extent
    return float(
        np.clip(_SHORTEST * extent / min(gaps, default=extent), _SMALLEST, _LARGEST) / extent
    )
