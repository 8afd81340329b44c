"""The kinematic diagram of a mechanism, laid out once for all the poses that it will show."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from mechsolve.language.spelling import fold
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.composition.viewpoint import chosen_view, looks_plane
from mechsolve.pictures.diagram.joints.cam_profiles import pitch_curves
from mechsolve.pictures.diagram.joints.symbol_placement import HousingPlacer, outline
from mechsolve.pictures.diagram.joints.symbol_table import is_dashed_line, style_of
from mechsolve.pictures.diagram.joints.transmission_symbols import TransmissionSymbols
from mechsolve.pictures.diagram.joints.wheel_sizes import Wheel, wheels_of
from mechsolve.pictures.diagram.scene.pieces import HALF, Piece, Port, Snapshot, TieLine
from mechsolve.pictures.diagram.scene.poses import Poser, Poses
from mechsolve.pictures.diagram.solids.bodies import SolidBodies
from mechsolve.pictures.diagram.solids.mass_outlines import mass_outlines
from mechsolve.pictures.drawing.constructions import circle, end_on, length, sideways
from mechsolve.pictures.drawing.crowding import Occupancy
from mechsolve.pictures.drawing.sheet import DASHED, GREY, Array, Pen, Polyline
from mechsolve.problem.problem import Problem
from mechsolve.tolerances import ACCUMULATED_ROUNDING

_SMALLEST, _LARGEST = 300.0, 470.0  # the mechanism's size on the sheet
_ROOM = 14  # points that the largest size has room for: more of them make it larger still
_GIMBAL = 150.0  # joints that share one centre would be lost beside longer bars
_SHORTEST = 62.0  # what two joints need between them


class Diagram:
    """The symbols, bars and supports of a mechanism, placed so as to suit every pose of `table`.

    `table` comes from `Poser.table`. Lengths are in typographic points, `scale` of them to the
    metre.
    """

    def __init__(self, problem: Problem, poser: Poser, table: Array, view: str = "auto") -> None:
        self.problem = problem
        self.model = model = problem.model
        self._poser, self._first = poser, table[:1]
        poses = nearby = poser.poses(table)
        # Moves around the start find its plane and its wheels. Those of a platform are slow.
        rolls = any(isinstance(joint, Rolling) for joint in model.joints)
        if rolls or len(poser.solver.inputs) < 3 or looks_plane(model, poses):
            nearby = poser.poses(poser.nearby())
        self.view = chosen_view(model, poser, poses, nearby, view)
        cams = {j: c @ self.view.axes.T for j, c in pitch_curves(model, poser, table[:1]).items()}
        shown, around = (each.seen(self.view.axes, 1) for each in (poses, nearby))
        # A wheel, a ball or a cam already has its outline.
        rounds = {w.solid for j in model.joints for w in wheels_of(j, model, shown, around)}
        rounds |= {j.solids[1] for j in model.joints if shown.contact_radius(j)}
        rounds |= {cam.solids[0] for cam in cams}
        self._masses = [each for each in mass_outlines(model, shown) if each.solid not in rounds]
        outlines = [*cams.values(), *(each.faces.reshape(-1, 3) for each in self._masses)]
        self.scale = _scale(model, shown, around, outlines)
        self._cams = {joint: curve * self.scale for joint, curve in cams.items()}
        self.poses, nearby = (each.seen(self.view.axes, self.scale) for each in (poses, nearby))
        self.rows = np.unique(np.linspace(0, len(poses) - 1, 9).astype(int))
        self.pieces: list[Piece] = []
        self.ports: list[Port] = []
        for part in self._symbols(nearby):
            if isinstance(part, Port):
                self.ports.append(part)
            else:
                self.pieces.append(part)
        bodies = SolidBodies(model, self.poses, self.view.flat)
        for solid in list(model.solids)[1:]:
            self.pieces += bodies.body(solid, self.ports)
        occupancy = Occupancy(
            shape.points for row in self.rows for shape in self.shapes(row) if shape.pen.width > 1
        )
        grounded = {tuple(p.at.round(1)): p for p in self.ports if p.solid == model.ground}
        for port in grounded.values():
            self.pieces += bodies.support(port, occupancy)
        self.pieces += self._dashed_lines()
        for each in self._masses:
            self.pieces += each.pieces(self.scale, bodies.colours[each.solid])

    def snapshot(self, row: int) -> Snapshot:
        return Snapshot(self.poses, row, self.view.flat)

    def posed(self, table: Array) -> Poses:
        """Poses that it was not laid out for, on its sheet, after the first of its own."""
        return self._poser.poses(np.vstack([self._first, table])).seen(self.view.axes, self.scale)

    def shapes(self, pose: int | Snapshot) -> list[Polyline]:
        """The lines to draw for one of its rows, or for another pose."""
        snapshot = pose if isinstance(pose, Snapshot) else self.snapshot(pose)
        return [shape for piece in self.pieces for shape in piece.shapes(snapshot)]

    def _symbols(self, nearby: Poses) -> Iterator[Piece | Port]:
        """The pieces of every symbol, and the ports where the solids' bars meet them."""
        model, drafter = self.model, TransmissionSymbols(self.model, self.poses, self.view.flat)
        wheels = {joint: wheels_of(joint, model, self.poses, nearby) for joint in model.joints}
        rotors = [rotor for solid in list(model.solids)[1:] for rotor in self._rotor(solid)]
        self.housings = housings = HousingPlacer(
            model, self.poses, [*rotors, *(w for ws in wheels.values() for w in ws)]
        ).housings
        drawn: set[object] = set()
        for rotor in rotors:
            yield from drafter.wheel(rotor)
        for record, joint in zip(model.records, model.joints, strict=True):
            if isinstance(joint, Joint) and joint in housings:
                yield from drafter.housed(joint, housings[joint])
            elif isinstance(joint, Joint) and "doigt" in fold(record.type):
                yield from drafter.ball_with_finger(joint)
            elif joint in self._cams:
                yield from drafter.cam(joint, self._cams[joint])
            elif isinstance(joint, Joint):
                yield from drafter.centred(joint)
            elif not is_dashed_line(joint):
                yield from drafter.transmission(joint, wheels[joint], drawn)

    def _rotor(self, solid: str) -> Iterator[Wheel]:
        """A solid that only spins, and has no shape of its own, is drawn as a disc."""
        joints = [j for j in self.model.joints if solid in j.solids and not is_dashed_line(j)]
        points = np.array([self.poses.points[p][0] for p in outline(self.model, solid)[0]])
        only_spins = len(joints) == 1 and style_of(joints[0]).shoulders
        is_cam = any(cam.solids[0] == solid for cam in self._cams)
        is_shaped = any(each.solid == solid for each in self._masses)
        if only_spins and not (is_cam or is_shaped) and np.ptp(points, axis=0).max() < 1:
            axis = self.poses.triads[joints[0]][0, 0]
            radius = (2 if end_on(axis) else 2.6) * HALF
            yield Wheel(solid, points[0], axis, radius, sideways(axis))

    def _dashed_lines(self) -> Iterator[TieLine]:
        """A line between the solids of each transmission that has no symbol of its own."""
        for joint in filter(is_dashed_line, self.model.joints):
            if joint in self._cams:
                continue
            ends = [self._anchor(solid) for solid in joint.solids]
            yield TieLine(joint.solids, np.array(ends), Pen(GREY, 1.0, dashes=DASHED))

    def _anchor(self, solid: str) -> Array:
        """The solid's first port, or one of its points if no symbol touches it."""
        origin = self.poses.points[self.poses.origins[solid]][0]
        return next((port.at for port in self.ports if port.solid == solid), origin)


def _rims(joint: Connection, model: Model, poses: Poses, nearby: Poses) -> Iterator[Array]:
    """Points on the round parts of a joint, which add to the mechanism's extent."""
    for wheel in wheels_of(joint, model, poses, nearby):
        yield wheel.centre + wheel.radius * circle(np.zeros(3), wheel.axis, 1)
    if isinstance(joint, Joint):
        yield poses.points[joint.centre][0] + np.outer([-1, 1], [1, 1, 0]) * poses.radii[joint][0]


def _scale(model: Model, poses: Poses, nearby: Poses, curves: list[Array]) -> float:
    """The number of points on the sheet to a metre: larger when joints are close together."""
    rims = [rim for joint in model.joints for rim in _rims(joint, model, poses, nearby)]
    extent = float(np.ptp(np.vstack([*poses.points.values(), *rims, *curves]), axis=0)[:2].max())
    if extent < ACCUMULATED_ROUNDING:
        return 1 / (max(np.abs(at).max() for at in nearby.points.values()) / _SMALLEST or 1.0)
    centres = [
        poses.points[joint.centre][0]
        for joint in model.joints
        if joint.points and not poses.radii[joint].any()
    ]
    gaps = [gap for a, b in combinations(centres, 2) if (gap := length(a - b)) > 1e-3 * extent]
    if len(centres) > 2 and not gaps:
        return _GIMBAL / extent
    largest = _LARGEST * np.clip(len(poses.points) / _ROOM, 1, 3) ** 0.5
    return float(
        np.clip(_SHORTEST * extent / min(gaps, default=extent), _SMALLEST, largest) / extent
    )
