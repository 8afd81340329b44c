"""A gear train as the course draws it: its axes horizontal, and each wheel a line between ticks."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from mechsolve.language import tree as t
from mechsolve.pictures.diagram.actions.action_marks import LOAD_INK, MOTOR_INK, ActionMarks
from mechsolve.pictures.diagram.actions.gauge import PoseGauge
from mechsolve.pictures.diagram.actions.given_actions import load_text
from mechsolve.pictures.diagram.annotations.isolated_parts import number_solid
from mechsolve.pictures.diagram.trains.shaft_routes import laid_out, tips
from mechsolve.pictures.diagram.trains.unfolding import Bearing, SideWheel, UnfoldedTrain
from mechsolve.pictures.drawing.constructions import RIGHT, length
from mechsolve.pictures.drawing.crowding import Occupancy
from mechsolve.pictures.drawing.sheet import (
    CHAIN,
    GREY,
    INK,
    THIN,
    WHITE,
    Label,
    Pen,
    Polyline,
    Sheet,
    arrow,
    colours,
    hatching,
    words,
)

_CELL = 9.0
_TOOTH, _GAP = 0.7, 0.13  # half a tick, and half the play between two, in cells


class SideView:
    """Draws an unfolded train on its `sheet`. Unless `bare`, with its torques."""

    def __init__(self, gauge: PoseGauge, train: UnfoldedTrain, bare: bool) -> None:
        self._gauge, self._train, self._model = gauge, train, gauge.diagram.model
        self._inks, self.sheet = colours(self._model.solids), Sheet([], [])
        self._layout = layout = laid_out(train, self._model.ground)
        for solid, path in layout.bars:
            self._line(solid, path)
        for wheel in train.wheels:
            self._wheel(wheel)
        for bearing, x in layout.places.items():
            self._bearing(bearing, x)
        marks = ActionMarks(shape.points for shape in self.sheet.shapes)
        if not bare:
            self._torques(marks)
        self.sheet.shapes.extend(marks.sheet.shapes)
        self._write([*marks.sheet.labels, self._main_axis()])

    def _line(self, solid: str, cells: ArrayLike, fill: str = "none", depth: float = 0.0) -> None:
        pen = Pen(self._inks[solid], fill=fill)
        self.sheet.shapes.append(Polyline(np.asarray(cells, dtype=float) * _CELL, pen, depth))

    def _foot(self, x: float, y: float, side: int) -> None:
        ends = np.array([(x - 1.2, y), (x + 1.2, y)])
        self._line(self._model.ground, ends)
        strokes = hatching(ends[0] * _CELL, ends[1] * _CELL, np.array([0.0, side]))
        self.sheet.shapes.extend(Polyline(stroke, Pen(INK, THIN)) for stroke in strokes)

    def _wheel(self, wheel: SideWheel) -> None:
        x, solid = wheel.column, wheel.solid
        low, high = tips(wheel, self._train.is_epicyclic)
        ends = [low + _GAP * (low != wheel.height), high - _GAP]
        ticks = [end for end in ends if end != wheel.height]
        if wheel.hollow:
            side = 1 if low == wheel.meshes[0] else -1
            ends = [wheel.meshes[0] + side * _GAP, high if side > 0 else low]
            ticks = ends[:1]
            if solid == self._model.ground:
                self._foot(x, ends[1], side)
        elif solid == self._model.ground:
            self._line(
                solid, [(x, wheel.height), (x - 1.5, wheel.height), (x - 1.5, wheel.height - 1)]
            )
            self._foot(x - 1.5, wheel.height - 1, -1)
        self._line(solid, [(x, end) for end in ends])
        for y in ticks:
            self._line(solid, [(x - _TOOTH, y), (x + _TOOTH, y)])

    def _bearing(self, bearing: Bearing, x: int) -> None:
        _, outer, inner, y = bearing
        box = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)]) * [1.25, 0.7] + [x, y]
        self._line(outer, box, WHITE, 1)
        self._line(inner, [(x - 2.3, y), (x + 2.3, y)], depth=2)
        for side in (-1, 1):
            self._line(inner, [(x + 1.75 * side, y - 0.55), (x + 1.75 * side, y + 0.55)])
            if any(solid == outer and (x, y + side) in bar for solid, bar in self._layout.bars):
                self._line(outer, [(x, y), (x, y + side)])
        if outer == self._model.ground:
            self._line(outer, [(x, y), (x, y - 2.3)])
            self._foot(x, y - 2.3, -1)

    def _torques(self, marks: ActionMarks) -> None:
        """Each is drawn at the bearing of its solid, about the horizontal axis."""
        gauge, model = self._gauge, self._model
        axis = gauge.diagram.poses.triads[self._train.bearings[0].joint][0, 0]
        for bearing, x in self._layout.places.items():
            at = np.array([x, bearing.height, 0]) * _CELL
            torques = [
                (gauge.vectors([freedom.direction])[0], words(t.Name(name)), MOTOR_INK)
                for name, freedom in bearing.joint.actuated
            ] + [
                (gauge.direction(load.torque), load_text(load.torque, "C", load), LOAD_INK)
                for load in model.loads
                if load.solid == bearing.inner and load.torque != t.ZERO
            ]
            for way, text, ink in torques:
                if length(way) > 0 and abs(way @ axis) > 0.5:
                    marks.torque(at, np.sign(way @ axis) * RIGHT, text, ink)

    def _main_axis(self) -> Label:
        """Draw it as a chain line, and give its name."""
        left, right = self.sheet.corners[:, 0] + [-8, 26]
        line, head = arrow([(left, 0), (right, 0)], Pen(GREY, THIN), -1.0)
        self.sheet.shapes.extend([line._replace(pen=Pen(GREY, THIN, dashes=CHAIN)), head])
        triad = self._train.bearings[0].joint.triad
        name = self._gauge.diagram.problem.simplifier.tree(triad[0])
        return Label(words(name), np.array([right, 0]), INK)

    def _write(self, labels: list[Label]) -> None:
        room = Occupancy(shape.points for shape in self.sheet.shapes)
        for wheel in self._train.wheels:
            text = words(wheel.size)
            if not isinstance(wheel.size, t.Name):
                text = words(t.Name("Z" if wheel.is_counted else "R"), " = ", wheel.size)
            low, high = tips(wheel, self._train.is_epicyclic)
            y = (low + high) / 2 if wheel.hollow else (wheel.height + high) / 2
            at = np.array([wheel.column, y]) * _CELL
            label = Label(text, at, self._inks[wheel.solid], 10.5)
            self.sheet.labels.append(room.beside(label, at[None])[0])
        self.sheet.labels.extend(room.beside(label, label.at[None])[0] for label in labels)
        for solid, ink in self._inks.items():
            if solid not in self._train.twins:
                number_solid(self.sheet, room, solid, ink)
