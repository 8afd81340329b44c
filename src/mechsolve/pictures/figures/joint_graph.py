"""The joint graph: a node for each solid, an edge for each joint."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from mechsolve.language.tree import Name, Tree
from mechsolve.messages.notes import say
from mechsolve.model.joints.joint import Connection
from mechsolve.pictures.drawing.sheet import (
    DASHED,
    INK,
    THIN,
    WHITE,
    Label,
    Pen,
    Shape,
    Sheet,
    Words,
    brief,
    colours,
    figure_of,
    hatching,
    rounded,
    tint,
    words,
)
from mechsolve.pictures.figures.graph_layout import laid_out
from mechsolve.problem.problem import Problem

_LINE = 13.0


def graph_figure(problem: Problem, title: bool = True) -> Figure:
    model = problem.model
    solids = list(model.solids)
    nodes = [
        _node(solid, model.solids[solid], colour, solid == model.ground)
        for solid, colour in colours(solids).items()
    ]
    tags = [_tag(joint) for joint in model.joints]
    sheet = Sheet([], [])
    if not tags:
        return figure_of(nodes[0], model.name if title else "")
    layout = laid_out(
        [(solids.index(j.solids[0]), solids.index(j.solids[1])) for j in model.joints],
        *(np.array([np.abs(each.corners).max(axis=0) for each in some]) for some in (nodes, tags)),
    )
    for joint, edge in zip(model.joints, layout.edges, strict=True):
        sheet.shapes.append(
            Shape(edge, Pen(INK, 1.1, dashes=DASHED if joint.kind.is_transmission else ()), -1)
        )
    for part, at in zip([*nodes, *tags], [*layout.nodes, *layout.labels], strict=True):
        sheet.add(part, at)
    return figure_of(sheet, model.name if title else "")


def _stacked(lines: list[tuple[Words, float]], colour: str) -> Sheet:
    top = (len(lines) - 1) * _LINE / 2
    labels = [
        Label(line, np.array([0.0, top - rank * _LINE]), colour, size)
        for rank, (line, size) in enumerate(lines)
    ]
    return Sheet([], labels)


def _node(solid: str, label: str, colour: str, ground: bool) -> Sheet:
    lines = [(words(brief(solid, 24)), 12.0)]
    if label and label != solid:
        lines.append((words(brief(label, 24)), 9.0))
    node = _stacked(lines, colour)
    half = np.maximum(node.corners[1] + [8, 5], 15)
    outline = rounded(half, 2 if ground else half.min())
    node.shapes.append(Shape(outline, Pen(colour, 0, WHITE)))
    node.shapes.append(Shape(outline, Pen(colour, 1.5, tint(colour))))
    if ground:
        strokes = hatching(-half + [4, 0], half * [1, -1], np.array([0.0, -1.0]))
        node.shapes.extend(Shape(stroke, Pen(INK, THIN)) for stroke in strokes)
    return node


def _tag(joint: Connection) -> Sheet:
    lines = [(words(say(joint.kind.english, joint.kind.name)), 9.5)]
    if features := _features(joint):
        listed = [part for feature in features for part in (", ", feature)][1:]
        lines.append((words("(", *listed, ")"), 10.0))
    tag = _stacked(lines, INK)
    tag.shapes.append(Shape(rounded(tag.corners[1] + 2.5, 2), Pen(WHITE, 0, WHITE), -0.5))
    return tag


def _features(joint: Connection) -> list[Tree]:
    """What defines the joint. A glissière and an appui plan are the same at every point."""
    kind = joint.kind.english
    if kind == "link":
        return [Name(point) for point in joint.points]
    if not joint.points or kind in ("prismatic", "planar", "fixed"):
        return list(joint.axes)
    return [Name(joint.centre), *joint.axes]
