"""The joint graph: a node for each solid, an edge for each joint."""

from __future__ import annotations

import numpy as np

from mechsolve.language.tree import Name, Tree
from mechsolve.model.joints.joint import Connection
from mechsolve.model.joints.transmissions.base import Transmission
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.pictures.diagram.joints.symbol_table import style_of
from mechsolve.pictures.drawing.plates import Plate, plate_of
from mechsolve.pictures.drawing.sheet import (
    DASHED,
    INK,
    THIN,
    WHITE,
    Array,
    Label,
    Pen,
    Polyline,
    Sheet,
    TextLine,
    colours,
    hatching,
    rounded,
    shortened,
    tint,
    words,
)
from mechsolve.pictures.figures.graph_layout import laid_out
from mechsolve.problem.problem import Problem

_LINE = 13.0


def graph_figure(problem: Problem, title: bool = True) -> Plate:
    """The joint graph, with transmissions as dashed edges."""
    model = problem.model
    solids = list(model.solids)
    nodes = [
        _node(solid, model.solids[solid], colour, solid == model.ground)
        for solid, colour in colours(solids).items()
    ]
    tags = [_tag(joint) for joint in model.joints]
    sheet = Sheet([], [])
    if not tags:
        return plate_of(nodes[0], model.name if title else "")
    pairs = [(solids.index(a), solids.index(b)) for a, b in map(_ends, model.joints)]
    layout = laid_out(pairs, _half_sizes(nodes), _half_sizes(tags))
    for joint, edge in zip(model.joints, layout.edges, strict=True):
        dashes = DASHED if isinstance(joint, Transmission) else ()
        sheet.shapes.append(Polyline(edge, Pen(INK, 1.1, dashes=dashes), -1))
    for part, at in zip([*nodes, *tags], [*layout.nodes, *layout.labels], strict=True):
        sheet.add(part, at)
    return plate_of(sheet, model.name if title else "")


def _ends(joint: Connection) -> tuple[str, str]:
    """The solids of its edge. A cable with both ends on one solid goes to that of a pulley."""
    first, second = joint.solids
    return first, second if second != first else min(joint.touched - {first})


def _half_sizes(parts: list[Sheet]) -> Array:
    return np.array([np.abs(part.corners).max(axis=0) for part in parts])


def _stacked(lines: list[tuple[TextLine, float]], colour: str) -> Sheet:
    """Lines of text, each with its size, one under the other around the origin."""
    top = (len(lines) - 1) * _LINE / 2
    labels = [
        Label(line, np.array([0.0, top - rank * _LINE]), colour, size)
        for rank, (line, size) in enumerate(lines)
    ]
    return Sheet([], labels)


def _node(solid: str, label: str, colour: str, ground: bool) -> Sheet:
    lines = [(words(shortened(solid, 24)), 12.0)]
    if label and label != solid:
        lines.append((words(shortened(label, 24)), 9.0))
    node = _stacked(lines, colour)
    half = np.maximum(node.corners[1] + [8, 5], 15)
    outline = rounded(half, 2 if ground else half.min())
    node.shapes.append(Polyline(outline, Pen(colour, 0, WHITE)))
    node.shapes.append(Polyline(outline, Pen(colour, 1.5, tint(colour))))
    if ground:
        strokes = hatching(-half + [4, 0], half * [1, -1], np.array([0.0, -1.0]))
        node.shapes.extend(Polyline(stroke, Pen(INK, THIN)) for stroke in strokes)
    return node


def _tag(joint: Connection) -> Sheet:
    """The label of an edge: the kind of joint, over its centre and axes."""
    lines = [(words(str(joint.kind.title)), 9.5)]
    if features := _features(joint):
        listed = [part for feature in features for part in (", ", feature)][1:]
        lines.append((words("(", *listed, ")"), 10.0))
    tag = _stacked(lines, INK)
    tag.shapes.append(Polyline(rounded(tag.corners[1] + 2.5, 2), Pen(WHITE, 0, WHITE), -0.5))
    return tag


def _features(joint: Connection) -> list[Tree]:
    """The points and axes that define a joint."""
    if isinstance(joint, Link):
        return [Name(point) for point, _ in joint.path]
    if not joint.points or not style_of(joint).has_centre:
        return list(joint.axes)
    return [Name(joint.centre), *joint.axes]
