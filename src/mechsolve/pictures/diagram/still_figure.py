"""The kinematic diagram in one pose."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from mechsolve.numeric.state import NamedValues
from mechsolve.pictures.diagram.annotations import velocity_arrows as speeds
from mechsolve.pictures.diagram.annotations.captions import Captions, key
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.scene.poses import Poser
from mechsolve.pictures.drawing.sheet import Sheet, figure_of
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import out_of_reach


def scheme_figure(
    problem: Problem,
    at: NamedValues | None = None,
    velocities: Sequence[str] = (),
    centres: Sequence[str] = (),
    view: str = "auto",
    title: bool = True,
) -> Figure:
    """The kinematic diagram at the state `at`, in SI.

    `velocities` names the points that get an arrow, and `centres` the solids whose instantaneous
    centre is marked.
    """
    at = at or {}
    poser = Poser(problem, at)
    table = poser.table({})
    if not np.isfinite(table).all():
        raise out_of_reach(problem, poser.state)
    diagram, extra = Diagram(problem, poser, table, view), Sheet([], [])
    if velocities or centres:
        at = speeds.with_some_speed(problem, at)
    if velocities:
        extra.add(speeds.velocities(diagram, velocities, at))
    for solid in centres:
        extra.add(speeds.instant_centre(diagram, solid, at))
    sheet = Captions(diagram, extra).sheet(0)
    sheet.add(key(problem.model, sheet.corners))
    return figure_of(sheet, problem.model.name if title else "")
