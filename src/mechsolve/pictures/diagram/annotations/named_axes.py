"""The axes that a diagram names: the ground's, and those that show the file's angles."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from mechsolve.language.tree import Name
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.joints.symbol_placement import outline, point_in
from mechsolve.pictures.diagram.scene.pieces import RADIUS
from mechsolve.pictures.drawing.constructions import (
    TOWARD,
    circle,
    end_on,
    length,
    off_axis,
    turned,
    unit,
)
from mechsolve.pictures.drawing.crowding import Occupancy
from mechsolve.pictures.drawing.sheet import (
    DASHED,
    GREY,
    THIN,
    Array,
    Label,
    Pen,
    Polyline,
    Sheet,
    arrow,
    colours,
    words,
)

_SHORTEST, _PAST = 66.0, 34.0  # an axis goes past what lies on it
_SMALLEST_ANGLE = np.radians(7)


class NamedAxis(NamedTuple):
    """The arrow of the unit vector of index `rank` in a basis."""

    basis: str
    rank: int
    ends: Array  # in the first pose


class _ShownAngle(NamedTuple):
    """An angle of the file, and the arrow that it turns."""

    name: str
    start: str  # the basis that it is measured from
    axis: NamedAxis
    about: Array
    side: int  # −1 if the solid lies on the far side of the arrow, as a pendulum does


def shown_axes(diagram: Diagram) -> list[NamedAxis]:
    """The arrows to draw, each long enough for its name to be clear of the rest."""
    model, poses = diagram.model, diagram.poses
    origin = poses.points[model.origin][0]
    ink = np.vstack([shape.points for row in diagram.rows for shape in diagram.shapes(row)])
    axes = []
    # A tilted plane is best shown by a basis of the ground that lies in it.
    fixed = [basis for basis, solid in model.basis_solid.items() if solid == model.ground]
    basis = next((b for b in fixed if any(map(end_on, poses.bases[b][0]))), model.ground)
    for rank, vector in enumerate(poses.bases[basis][0]):
        if abs(vector[2]) < 0.01 or not diagram.view.flat:
            way, cloud = unit(vector[:2]), ink - origin[:2]
            on_it = cloud[np.linalg.norm(off_axis(cloud, way), axis=1) < 2 * RADIUS] @ way
            reach = max(on_it.max(initial=0) + _PAST, _SHORTEST) / max(length(vector[:2]), 0.3)
            axes.append(NamedAxis(basis, rank, np.array([origin, origin + reach * vector])))
    for _, _, axis, _, _ in _angles(diagram):
        if all(axis[:2] != other[:2] for other in axes):
            start, tip = axis.ends
            taken = [*(other.ends[1] for other in axes), *(port.at for port in diagram.ports)]
            while any(length((tip - spot)[:2]) < 26 for spot in taken):
                tip = tip + 10 * unit(tip - start)
            axes.append(axis._replace(ends=np.array([start, tip])))
    return axes


def _angles(diagram: Diagram) -> Iterator[_ShownAngle]:
    """The file's angles. Each shows on a vector of its second basis, along the solid if it can."""
    model, poses = diagram.model, diagram.poses
    for record, joint in zip(model.records, model.joints, strict=True):
        bases = model.variables[record.angle].bases if record.angle else None
        if not bases or (solid := model.basis_solid[bases[1]]) not in joint.solids:
            continue
        vectors = poses.bases[bases[1]][0]
        if joint.kind.turns == 1:
            turning = poses.triads[joint][0, 0]
        elif diagram.view.flat:  # a contact or a ball, in a plane problem
            turning = TOWARD
        else:
            continue
        across = [rank for rank in range(3) if abs(vectors[rank] @ turning) < 0.01]
        if not across or (diagram.view.flat and not end_on(turning)):
            continue
        centre = poses.points[point_in(joint, solid)][0]
        arms = np.array([poses.points[p][0] - centre for p in outline(model, solid)[0]])
        along = [np.linalg.norm(off_axis(arms, vector), axis=1) < 1 for vector in vectors]
        reaches = {
            (rank, side): round((side * arms[along[rank]] @ vectors[rank]).max(initial=0))
            for side in (1, -1)
            for rank in across
        }
        ahead = {way: reach for way, reach in reaches.items() if way[1] > 0}
        options = ahead if any(ahead.values()) or not diagram.view.flat else reaches
        rank, side = max(options, key=options.__getitem__)
        tip = centre + vectors[rank] * max(ahead[rank, 1] + _PAST, _SHORTEST)
        axis = NamedAxis(bases[1], rank, np.array([centre, tip]))
        yield _ShownAngle(str(record.angle), bases[0], axis, turning, side)


def angle_marks(diagram: Diagram) -> Sheet:
    """An arc for each angle that is wide enough to be seen, in the plane where it is measured."""
    sheet, inks = Sheet([], []), colours(diagram.model.solids)
    occupancy = Occupancy(shape.points for shape in diagram.shapes(0))
    centres: list[Array] = []
    for name, basis, (end, rank, (centre, tip)), about, side in _angles(diagram):
        first, second = side * diagram.poses.bases[basis][0, rank], side * unit(tip - centre)
        sweep = float(np.arctan2(np.cross(first, second) @ about, first @ second))
        seen = abs(sweep * about[2])
        if seen < _SMALLEST_ANGLE or end_on(first) or abs(first @ about) > 0.01:
            continue
        at, ink = centre[:2], inks[diagram.model.basis_solid[end]]
        label = Label(words(Name(name)), at, ink)
        usual = (50 if seen < 0.5 or not diagram.view.flat else 30) + 12 * sum(
            length(at - c) < 1 for c in centres
        )
        centres.append(at)
        places = list(product((usual, usual - 12, usual + 26), (0.5, 0.35, 0.65, 0.2, 0.8)))
        gap = 4 + label.half.max()
        ways = [turned(first, about, sweep * share)[:2] for _, share in places]
        spots = np.array(
            [at + r * w + gap * unit(w) for (r, _), w in zip(places, ways, strict=True)]
        )
        best = int(occupancy.cost(spots, label.half).argmin())
        occupancy.take(spots[best], label.half)
        sheet.labels.append(label._replace(at=spots[best]))
        radius = places[best][0]
        reference = np.array([at, at + (radius + 14) * first[:2]])
        sheet.shapes.append(Polyline(reference, Pen(GREY, THIN, dashes=DASHED), -1e4))
        sheet.shapes.extend(
            arrow(circle(centre, about, radius, first, sweep)[:, :2], Pen(ink, THIN))
        )
    return sheet
