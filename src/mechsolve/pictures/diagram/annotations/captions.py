"""What is written on a diagram: axes, angles, the names of points and solids, and the key."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from mechsolve.language.tree import Name
from mechsolve.model.mechanism import Model
from mechsolve.pictures.diagram.annotations.named_axes import angle_marks, shown_axes
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.scene.pieces import Ball, Snapshot, Wire
from mechsolve.pictures.drawing.constructions import length, unit
from mechsolve.pictures.drawing.crowding import Occupancy, sampled
from mechsolve.pictures.drawing.sheet import (
    GREY,
    INK,
    THIN,
    WHITE,
    Array,
    Label,
    Pen,
    Polyline,
    Sheet,
    arc,
    arrow,
    colours,
    rounded,
    shortened,
    words,
)
from mechsolve.tolerances import HALF_DIGITS

_UNDER, _OVER = -2e4, 2e4


class _Spot(NamedTuple):
    """A place on the sheet in the first pose, which follows a named point, a solid, or nothing."""

    at: Array
    solid: str | None = None
    point: str | None = None

    def moved(self, snapshot: Snapshot) -> Array:
        if self.point:
            return np.asarray(snapshot.poses.points[self.point][snapshot.row])
        return snapshot.placed(self.solid, self.at) if self.solid else self.at


class _MovingLabel(NamedTuple):
    """A label that keeps its offset from an anchor as the mechanism moves."""

    label: Label  # in the first pose
    anchor: _Spot
    ringed: bool = False


class Captions:
    """The labels of a diagram. Each stays beside what it names, from one pose to the next."""

    def __init__(self, diagram: Diagram, extra: Sheet) -> None:
        """`extra` holds more to draw; its labels are moved to free places close by."""
        self._diagram, self._model, self._poses = diagram, diagram.model, diagram.poses
        self._inks = colours(self._model.solids)
        self._axes = shown_axes(diagram)
        self._tags: list[_MovingLabel] = []
        self._extra = extra
        # A dot in a symbol's circle would make it that of another joint.
        circles = [p.centre for p in diagram.pieces if isinstance(p, Ball) and p.pen.fill == WHITE]
        self._dots = [
            _Spot(track[0], point=names[0])
            for track, names in self._points()
            if all(length((track[0] - centre)[:2]) > 1 for centre in circles)
        ]
        arcs = angle_marks(diagram) if len(self._poses) == 1 else Sheet([], [])
        self._extra.shapes.extend(arcs.shapes)
        self._occupancy = Occupancy(shape.points for shape in self.sheet(0).shapes)
        for label in arcs.labels:
            self._occupancy.take(label.at, label.half)
            self._tags.append(_MovingLabel(label, _Spot(np.zeros(3))))
        for track, names in self._points():
            listed = [part for name in names for part in (", ", Name(name))][1:]
            self._write(
                Label(words(*listed), track[0], size=12),
                [_Spot(track[0], point=names[0])],
                self._model.owner.get(names[0]),
            )
        for label in extra.labels:
            self._write(label, [_Spot(np.append(label.at, 0))])
        for basis, index, ends in self._axes:
            solid = self._model.basis_solid[basis]
            name = words(self._model.scope.unit_vector(basis, index))
            self._write(
                Label(name, ends[1], self._inks[solid]),
                [_Spot(ends[1] + 6 * unit(ends[1] - ends[0]), solid)],
                solid,
            )
        for solid, ink in self._inks.items():
            if spots := [_Spot(spot, solid) for spot in self._spots(solid)]:
                self._write(
                    Label(words(shortened(solid, 16)), spots[0].at, ink, 9.5),
                    spots,
                    solid,
                    ringed=True,
                )

    def sheet(self, pose: int | Snapshot) -> Sheet:
        """The whole drawing of a row of the diagram, or of another pose, with its labels."""
        snapshot = pose if isinstance(pose, Snapshot) else self._diagram.snapshot(pose)
        sheet = Sheet([*self._diagram.shapes(snapshot), *self._extra.shapes], [])
        for basis, _, ends in self._axes:
            solid = self._model.basis_solid[basis]
            pen = Pen(GREY if solid == self._model.ground else self._inks[solid], THIN)
            sheet.shapes.extend(arrow(snapshot.placed(solid, ends)[:, :2], pen, _UNDER))
        for dot in self._dots:
            outline = arc(dot.moved(snapshot)[:2], 1.5)
            sheet.shapes.append(Polyline(outline, Pen(INK, THIN, INK), _OVER))
        for label, anchor, ringed in self._tags:
            shift = anchor.moved(snapshot) - anchor.at
            sheet.labels.append(label._replace(at=label.at + shift[:2]))
            if ringed:
                sheet.shapes.append(ring(sheet.labels[-1]))
        return sheet

    def _write(
        self, label: Label, spots: list[_Spot], solid: str | None = None, ringed: bool = False
    ) -> None:
        """Put a label in a free place beside one of the spots, and make it follow."""
        anchors = np.array([spot.at[:2] for spot in spots])
        placed, rank = self._occupancy.beside(label, anchors, ring_half(label) if ringed else None)
        spot = spots[rank]
        if solid and np.ptp(self._poses.bases[solid][:, :, 2], axis=0).max() < HALF_DIGITS:
            # The solid turns in the sheet: its label turns with it, and stays clear of it.
            spot = _Spot(np.append(placed.at, 0), solid)
        self._tags.append(_MovingLabel(placed, spot, ringed))

    def _points(self) -> list[tuple[Array, list[str]]]:
        """The track of each point, with its names: points that stay together share a label."""
        groups: list[tuple[Array, list[str]]] = []
        for name, track in self._poses.points.items():
            same = next((g for g in groups if np.abs(g[0] - track)[:, :2].max() < 1), None)
            if same:
                same[1].append(name)
            else:
                groups.append((track, [name]))
        return groups

    def _spots(self, solid: str) -> list[Array]:
        """Places on the solid's longest lines, where its number may go."""
        lines = [
            piece.points
            for piece in self._diagram.pieces
            if isinstance(piece, Wire)
            and piece.solid == solid
            and piece.pen.colour == self._inks[solid]
        ]
        lines = sorted((sampled(line) for line in lines), key=len, reverse=True)[:3]
        spots = [line[int(len(line) * part)] for line in lines for part in (0.5, 0.35, 0.65, 0.15)]
        return spots or [port.at for port in self._diagram.ports if port.solid == solid]


def ring_half(label: Label) -> Array:
    """Half the size of the ring around a solid's number."""
    return np.array([max(label.half[0] + 3, 7.5), 7.5])


def ring(label: Label) -> Polyline:
    """The ring around a solid's number."""
    return Polyline(
        label.at + rounded(ring_half(label), 7.5), Pen(label.colour, THIN, WHITE), _OVER
    )


def key(model: Model, corners: Array, without: Collection[str] = ()) -> Sheet:
    """The legend of the solids' numbers, in rows under the drawing that has these corners."""
    inks, width = colours(model.solids), max(float(np.ptp(corners[:, 0])), 320.0)
    rows: list[Sheet] = []
    left = width
    for solid, text in model.solids.items():
        if text and text != solid and solid not in without:
            number = Label(words(shortened(solid, 16)), np.zeros(2), inks[solid], 9.5)
            name = Label(words(shortened(text, 40)), np.zeros(2), inks[solid], 9.5)
            name = name._replace(at=np.array([ring_half(number)[0] + 4 + name.half[0], 0]))
            entry = Sheet([ring(number)], [number, name])
            low, high = entry.corners[:, 0]
            if left + high - low > width:
                rows.append(Sheet([], []))
                left = 0
            rows[-1].add(entry, [left - low, 0])
            left += high - low + 14
    sheet = Sheet([], [])
    for rank, row in enumerate(rows):
        across = corners[:, 0].mean() - row.corners[:, 0].mean()
        sheet.add(row, [across, corners[0, 1] - 24 - 20 * rank])
    return sheet
