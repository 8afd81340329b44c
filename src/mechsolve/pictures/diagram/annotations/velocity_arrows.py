"""Velocities on a diagram: arrows to one scale, and a solid's instantaneous centre."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mechsolve.algebra.calculus import dotted
from mechsolve.dimensions import Dimension
from mechsolve.language.tree import Name, Quantity, Tree
from mechsolve.messages.notes import note, say
from mechsolve.numeric.state import NamedValues
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.curves.scales import Scale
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
    Shape,
    Sheet,
    arc,
    arrow,
    colours,
    words,
)
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import shown_state, values_at

_LONGEST, _FARTHEST = 95.0, 800.0
_OVER = 1e4


def moving(problem: Problem, at: NamedValues) -> NamedValues:
    """The state, with a speed for the first input if nothing gives one."""
    solver = problem.solver
    rates = [dotted(name) for name in solver.inputs]
    if not rates or "t" in solver.inputs or any((solver.start | at).get(r) for r in rates):
        return at
    if free := [rate for rate in rates if rate not in at]:
        at = at | {free[0]: 1.0}
        taken = shown_state(problem, at, free[:1])
        note(say(f"no speed is given, so {taken}", f"aucune vitesse n'est donnée, donc {taken}"))
    return at


def _seen(diagram: Diagram, trees: Sequence[Tree], at: NamedValues) -> Array:
    return np.asarray(values_at(diagram.problem, trees, at, quiet=True) @ diagram.view.axes.T)


def velocities(diagram: Diagram, points: Sequence[str], at: NamedValues) -> Sheet:
    model, sheet = diagram.model, Sheet([], [])
    owners = [(model.owner[point],) if point in model.owner else () for point in points]
    trees = [Quantity("V", p, own, model.ground) for p, own in zip(points, owners, strict=True)]
    speeds = _seen(diagram, trees, at)
    fastest = max(map(length, speeds))
    scale = Scale(*DisplayUnits().readable(Dimension(m=1, s=-1), fastest))
    for point, own, tree, speed in zip(points, owners, trees, speeds, strict=True):
        start = diagram.poses.points[point][0, :2]
        tip = start + speed[:2] * _LONGEST / (fastest or 1)
        ink = colours(model.solids)[own[0]] if own else INK
        if length(tip - start) > 1:
            sheet.shapes.extend(arrow([start, tip], Pen(ink, 1.4), _OVER))
        sheet.labels.append(Label(words(tree, f" : {scale.measure(length(speed))}"), tip, ink, 10))
    return sheet


def instant_centre(diagram: Diagram, solid: str, at: NamedValues) -> Sheet:
    """In space, the axis of the solid's screw motion."""
    model, sheet = diagram.model, Sheet([], [])
    points = [diagram.poses.points[point][0] for point in outline(model, solid)[0]]
    ground, first = model.ground, outline(model, solid)[0][0]
    trees = [Quantity("V", first, (solid,), ground), Quantity("Omega", None, (solid,), ground)]
    speed, spin = _seen(diagram, trees, at) * [[diagram.scale], [1]]
    if length(spin) <= 1e-9 * length(speed):
        note(
            say(
                f"solid {solid} does not turn in this pose: it has no instantaneous centre",
                f"le solide {solid} ne tourne pas ici : il n'a pas de centre instantané",
            )
        )
        return sheet
    centre = points[0] + np.cross(spin, speed) / (spin @ spin)
    ink, axis = colours(model.solids)[solid], unit(spin)
    if (far := length(centre - points[0])) > _FARTHEST:
        distance = f"{far / diagram.scale:.3g} m"
        note(
            say(
                f"the instantaneous centre of {solid} is off the sheet, {distance} from {first}",
                f"le centre instantané de {solid} sort de la feuille, à {distance} de {first}",
            )
        )
        return sheet
    ids = solid + ground if len(solid + ground) == 2 else f"_{solid}_{ground}"
    if end_on(axis):
        ray = Pen(ink, THIN, dashes=DASHED)
        sheet.shapes.extend(Shape(np.array([p, centre])[:, :2], ray, -_OVER) for p in points)
        sheet.shapes.append(Shape(arc(centre[:2], 2.8), Pen(ink, THIN, ink), _OVER))
        sheet.labels.append(Label(words(Name("I" + ids)), centre[:2], ink, 12))
    else:
        ends = (centre + np.outer([-1.3, 1.3], axis) * _LONGEST)[:, :2]
        sheet.shapes.append(Shape(ends, Pen(ink, 1.1, dashes=CHAIN), _OVER))
        sheet.labels.append(Label(words(Name("Delta" + ids)), ends[1], ink, 12))
    return sheet
