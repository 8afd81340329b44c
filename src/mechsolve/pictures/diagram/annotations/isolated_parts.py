"""The lines and the labels of some solids of a diagram, without the others."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from mechsolve.language.tree import Name
from mechsolve.pictures.diagram.annotations.captions import ring, ring_half
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.joints.symbol_placement import outline
from mechsolve.pictures.diagram.scene.pieces import RADIUS, TieLine
from mechsolve.pictures.drawing.constructions import end_on, length, surrounds
from mechsolve.pictures.drawing.crowding import Occupancy, sampled
from mechsolve.pictures.drawing.sheet import (
    CHAIN,
    GREY,
    INK,
    THIN,
    Label,
    Pen,
    Polyline,
    Sheet,
    arc,
    arrow,
    colours,
    shortened,
    words,
)

_OVER, _AXIS = 2e4, 28.0


def isolated_lines(diagram: Diagram, solids: Collection[str]) -> list[Polyline]:
    """The bars of these solids, and their halves of the symbols."""
    inks = colours(diagram.model.solids)
    others = set(inks.values()) - {inks[solid] for solid in solids}
    lines: list[Polyline] = []
    for piece in diagram.pieces:
        owners = piece.solids if isinstance(piece, TieLine) else (piece.solid,)
        if all(owner in solids for owner in owners) and piece.pen.colour not in others:
            lines += piece.shapes(diagram.snapshot(0))
    return lines


def leaders(diagram: Diagram, lines: list[Polyline], points: Collection[str]) -> list[Polyline]:
    """A chain line to each point where a joint acts that is off the solids, as a nut's may be."""
    bars = np.vstack([np.empty((0, 2)), *(sampled(shape.points) for shape in lines)])
    found = []
    for name in sorted(points) if len(bars) else ():
        at = diagram.poses.points[name][0, :2]
        nearest = bars[np.linalg.norm(bars - at, axis=1).argmin()]
        inside = any(s.pen.fill != "none" and surrounds(s.points, at) for s in lines)
        if length(nearest - at) > 2 * RADIUS and not inside:
            found.append(Polyline(np.array([nearest, at]), Pen(GREY, THIN, dashes=CHAIN), -_OVER))
    return found


def labelled(
    diagram: Diagram, solids: Collection[str], points: Collection[str], drawn: Sheet
) -> Sheet:
    """The drawing with its labels in free places, its points, its solids' numbers and the axes."""
    model, inks = diagram.model, colours(diagram.model.solids)
    sheet, room = Sheet(drawn.shapes, []), Occupancy(shape.points for shape in drawn.shapes)
    own = [point for solid in solids for point in outline(model, solid)[0]]
    own += [load.point for load in model.loads if load.solid in solids or load.by in solids]
    places = {name: diagram.poses.points[name][0, :2] for name in [*sorted(points), *own]}
    for label in drawn.labels:
        sheet.labels.append(room.beside(label, label.at[None])[0])
    while places:
        at = next(iter(places.values()))
        names = [name for name, other in places.items() if length(other - at) < 1]
        places = {name: other for name, other in places.items() if name not in names}
        text = words(*[part for name in names for part in (", ", Name(name))][1:])
        sheet.shapes.append(Polyline(arc(at, 1.8), Pen(INK, THIN, INK), _OVER))
        sheet.labels.append(room.beside(Label(text, at, size=12), at[None])[0])
    for solid in solids:
        number_solid(sheet, room, solid, inks[solid])
    axes = _ground_axes(diagram)
    sheet.add(axes, sheet.corners[0] - [axes.corners[1, 0] + 8, axes.corners[0, 1]])
    return sheet


def number_solid(sheet: Sheet, room: Occupancy, solid: str, ink: str) -> None:
    """Write a solid's number in a ring, beside the longest line that has its colour."""
    lines = [sampled(shape.points) for shape in sheet.shapes if shape.pen.colour == ink]
    line = max(lines, key=len, default=sheet.corners)
    label = Label(words(shortened(solid, 16)), line[0], ink, 9.5)
    label, _ = room.beside(label, line[[len(line) // 2, len(line) // 4]], ring_half(label))
    sheet.labels.append(label)
    sheet.shapes.append(ring(label))


def _ground_axes(diagram: Diagram) -> Sheet:
    model, sheet = diagram.model, Sheet([], [])
    for rank, vector in enumerate(diagram.poses.bases[model.ground][0]):
        if not end_on(vector):
            tip = _AXIS * vector[:2]
            sheet.shapes.extend(arrow([np.zeros(2), tip], Pen(GREY, THIN)))
            name = words(model.scope.unit_vector(model.ground, rank))
            sheet.labels.append(Label(name, tip * (1 + 10 / length(tip)), GREY, 10))
    return sheet
