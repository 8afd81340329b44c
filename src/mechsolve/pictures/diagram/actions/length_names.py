"""The names of the lengths on a diagram: beside their bars, or on dimension lines."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.pictures.diagram.actions.action_marks import ActionMarks
from mechsolve.pictures.diagram.actions.gauge import PoseGauge
from mechsolve.pictures.drawing.constructions import distances, length, sideways, unit
from mechsolve.pictures.drawing.sheet import Array, Label, Pen, Polyline, arrow, words

_INK = "#555555"
_SHORT, _MOST = 3, 14  # names and numbers in a length; lengths on a diagram
_MOST_IN_SPACE = 6  # beyond which dimension lines would crowd an axonometry
_LEAST = 24.0  # on the sheet
_GAPS = (-20, 20, -36, 36, -52, 52)


def _named_legs(gauge: PoseGauge) -> Iterator[tuple[t.Tree, Array, Array, bool]]:
    """Each short term of the points' definitions: its ends, and if a bar may bear it."""
    problem, model = gauge.diagram.problem, gauge.diagram.model
    closing = [leg.edge for loop in model.loops for leg in loop.legs]
    known = {*model.parameters.written, *model.named}
    edges = [
        edge
        for edge in dict.fromkeys([*model.points.edges, *closing])
        if any(size.symbols & known for _, size in edge.vector)
    ]
    terms = [Vec([term]) for edge in edges for term in edge.vector]
    steps = iter(gauge.vectors(terms) * gauge.diagram.scale)
    for edge in edges:
        start = gauge.place(edge.start)
        for _, size in edge.vector:
            end, tree = start + next(steps), problem.simplifier.write(size)
            tree = problem.simplifier.write(-size) if plain(tree).startswith("-") else tree
            is_plain = not any(isinstance(node, t.Call) for node in t.walk(tree))
            if size.symbols and size.symbols <= known and t.length(tree) <= _SHORT and is_plain:
                slides = gauge.diagram.view.flat and not size.symbols.isdisjoint(model.moving)
                yield tree, start, end, len(edge.vector.parts) == 1 and not slides
            start = end


def name_lengths(gauge: PoseGauge, marks: ActionMarks) -> None:
    """A bar gets its length's name. Any other length gets a dimension line."""
    diagram, sheet = gauge.diagram, marks.sheet
    legs = [leg for leg in _named_legs(gauge) if length((leg[2] - leg[1])[:2]) > _LEAST]
    if len(legs) > _MOST:
        return
    bars = ActionMarks(shape.points for shape in diagram.shapes(0) if shape.pen.width > 1)
    marked = np.array([at[0, :2] for at in diagram.poses.points.values()])
    named: list[tuple[t.Tree, Array, Array]] = []
    for tree, start, end, alone in sorted(legs, key=lambda leg: not leg[3]):
        middle, way = (start + end) / 2, unit((end - start) * [1, 1, 0])
        inner = np.linspace(start, end, 7)[1:-1]
        on_bar = (bars.crowding([np.array([at, at]) for at in inner]) > 0).sum() >= 4
        # A name beside a bar that has a point on the way could be that of either part.
        between = distances(marked, inner[0, :2], inner[-1, :2]).min() < 3
        twins = [at for name, at, other in named if name == tree and abs(other @ way) > 0.999]
        named.append((tree, middle, way))
        if any(length(at - middle) < 1 for at in twins):
            continue
        if alone and on_bar and not between:
            # Beside the dot of a weight, it would pass for the name of a point.
            is_taken = any(length(each.points[0] - middle[:2]) < 3 for each in sheet.shapes)
            at = start + 0.72 * (end - start) if is_taken else middle
            sheet.labels.append(Label(words(tree), at[:2], _INK, 10.5))
        elif not twins and (diagram.view.flat or (alone and len(legs) <= _MOST_IN_SPACE)):
            options = [np.array([start, end]) + gap * sideways(way) for gap in _GAPS]
            best = int((marks.crowding(options) + 0.06 * np.arange(len(options))).argmin())
            line, pen = options[best][:, :2], Pen(_INK, 0.4)
            for foot, tip in zip((start[:2], end[:2]), line, strict=True):
                witness = np.array([foot, tip + 3 * unit(tip - foot)])
                sheet.shapes.append(Polyline(witness, pen, -1e4))
                sheet.shapes.extend(arrow([line.mean(axis=0), tip], pen, -1e4))
            sheet.labels.append(Label(words(tree), line.mean(axis=0), _INK, 10.5))
