"""Velocities on a diagram: arrows to one scale, and a solid's instantaneous centre."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.dimensions import Dimension
from mechsolve.language.tree import Name, Tree, omega, velocity
from mechsolve.messages.catalogue import Message
from mechsolve.messages.notes import note
from mechsolve.numeric.state import NamedValues
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.joints.symbol_placement import outline
from mechsolve.pictures.drawing.constructions import end_on, length, unit
from mechsolve.pictures.drawing.sheet import (
    CHAIN,
    DASHED,
    INK,
    THIN,
    Array,
    Label,
    Pen,
    Polyline,
    Sheet,
    arc,
    arrow,
    colours,
    words,
)
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import shown_state, values_at
from mechsolve.tolerances import NEGLIGIBLE

_LONGEST, _FARTHEST = 95.0, 800.0
_OVER = 1e4


def with_some_speed(problem: Problem, at: NamedValues) -> NamedValues:
    """The state, with a speed for the first input if nothing gives one."""
    solver = problem.solver
    rates = [dotted(name) for name in solver.inputs]
    if not rates or "t" in solver.inputs or any((solver.start | at).get(r) for r in rates):
        return at
    if free := [rate for rate in rates if rate not in at]:
        at = at | {free[0]: 1.0}
        assumed = shown_state(problem, at, free[:1])
        note(Message("no speed is given, so {assumed}", assumed=assumed))
    return at


def _seen(diagram: Diagram, trees: Sequence[Tree], at: NamedValues) -> Array:
    """The values of vector formulas, in SI, in the axes of the view."""
    return np.asarray(values_at(diagram.problem, trees, at, quiet=True) @ diagram.view.axes.T)


def velocities(diagram: Diagram, points: Sequence[str], at: NamedValues) -> Sheet:
    """An arrow and a value for each point's velocity relative to the ground."""
    model, sheet = diagram.model, Sheet([], [])
    owners = [model.owner.get(point) for point in points]
    trees = [velocity(p, owner, model.ground) for p, owner in zip(points, owners, strict=True)]
    speeds = _seen(diagram, trees, at)
    fastest = max(map(length, speeds))
    scale = AxisUnit(*DisplayUnits().readable(Dimension(m=1, s=-1), fastest))
    for point, owner, tree, speed in zip(points, owners, trees, speeds, strict=True):
        start = diagram.poses.points[point][0, :2]
        tip = start + speed[:2] * _LONGEST / (fastest or 1)
        ink = colours(model.solids)[owner] if owner else INK
        if length(tip - start) > 1:
            sheet.shapes.extend(arrow([start, tip], Pen(ink, 1.4), _OVER))
        sheet.labels.append(Label(words(tree, f" : {scale.measure(length(speed))}"), tip, ink, 10))
    return sheet


def instant_centre(diagram: Diagram, solid: str, at: NamedValues) -> Sheet:
    """The instantaneous centre of rotation I of a solid, or in space its screw axis.

    From any of its points P: PI = Ω × V(P) / Ω², relative to the ground.
    """
    model, sheet = diagram.model, Sheet([], [])
    points = [diagram.poses.points[name][0] for name in outline(model, solid)[0]]
    ground, point = model.ground, outline(model, solid)[0][0]
    trees = [velocity(point, solid, ground), omega(solid, ground)]
    speed, spin = _seen(diagram, trees, at) * [[diagram.scale], [1]]
    if length(spin) <= NEGLIGIBLE * length(speed):
        note(
            Message(
                "solid {solid} does not turn in this pose: it has no instantaneous centre",
                solid=solid,
            )
        )
        return sheet
    centre = points[0] + np.cross(spin, speed) / (spin @ spin)
    ink, axis = colours(model.solids)[solid], unit(spin)
    if (far := length(centre - points[0])) > _FARTHEST:
        distance = f"{far / diagram.scale:.3g} m"
        note(
            Message(
                "the instantaneous centre of {solid} is off the sheet, {distance} from {point}",
                solid=solid,
                distance=distance,
                point=point,
            )
        )
        return sheet
    ids = solid + ground if len(solid + ground) == 2 else f"_{solid}_{ground}"
    if end_on(axis):
        ray = Pen(ink, THIN, dashes=DASHED)
        sheet.shapes.extend(Polyline(np.array([p, centre])[:, :2], ray, -_OVER) for p in points)
        sheet.shapes.append(Polyline(arc(centre[:2], 2.8), Pen(ink, THIN, ink), _OVER))
        sheet.labels.append(Label(words(Name("I" + ids)), centre[:2], ink, 12))
    else:
        ends = (centre + np.outer([-1.3, 1.3], axis) * _LONGEST)[:, :2]
        sheet.shapes.append(Polyline(ends, Pen(ink, 1.1, dashes=CHAIN), _OVER))
        sheet.labels.append(Label(words(Name("Delta" + ids)), ends[1], ink, 12))
    return sheet
