"""A diagram that is laid out once, and then drawn in whatever pose the sliders ask for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mechsolve.language.tree import Name
from mechsolve.messages.catalogue import Words
from mechsolve.messages.notes import listening
from mechsolve.output.formulas.unicode_text import pretty
from mechsolve.pictures.animation.film import trace
from mechsolve.pictures.diagram.annotations.captions import Captions
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.scene.pieces import Snapshot
from mechsolve.pictures.diagram.scene.poses import Poser
from mechsolve.pictures.drawing.sheet import Array, Sheet, colours, framed
from mechsolve.pictures.drawing.svg_marks import marked
from mechsolve.problem.request import Request
from mechsolve.problem.values import out_of_reach
from mechsolve.viewer.choices import Stroke, note_stand_ins, with_numbers
from mechsolve.viewer.sliders import input_range, input_slider, parameter_slider

# The poses that the layout has to suit: along the first input, and along each of the others.
_FIRST_POSES, _OTHER_POSES = 73, 9


def view_box(corners: Array) -> list[float]:
    """The left, top, right and bottom of a bounding box with its margin, for SVG."""
    (left, bottom), (right, top) = framed(corners).round(1).tolist()
    return [left, -top, right, -bottom]


def _reached(table: Array) -> NDArray[np.bool_]:
    return np.asarray(np.isfinite(table).all(axis=1))


class LiveDiagram:
    """The diagram of a request with some parameters changed, and the sliders that move it."""

    def __init__(self, request: Request, changes: Mapping[str, str], view: str) -> None:
        self.notes: list[Words] = []
        with listening(self.notes.append):
            note_stand_ins(request.problem, changes)
            self.problem = problem = with_numbers(request.problem, changes)
            self._poser = poser = Poser(problem, request.state)
            start = poser.table({})
            if not _reached(start).all():
                raise out_of_reach(problem, poser.state)
            ranges = [input_range(problem, name) for name in poser.solver.inputs]
            self.inputs = [input_slider(problem, r, float(poser.state[r.name])) for r in ranges]
            runs: list[Array] = []
            for each in self.inputs:
                places = np.linspace(each.low, each.high, _OTHER_POSES if runs else _FIRST_POSES)
                runs.append(poser.table({each.name: places * each.factor}))
            table = np.vstack([start, *runs])
            self._diagram = Diagram(problem, poser, table[_reached(table)], view)
            self._captions = Captions(self._diagram, Sheet([], []))

    def controls(self) -> dict[str, Any]:
        """All that the page needs to set itself up."""
        problem, diagram = self.problem, self._diagram
        model, inks = problem.model, colours(problem.model.solids)
        corners = [self._captions.sheet(int(row)).corners for row in diagram.rows]
        points = np.vstack([*corners, *(at[:, :2] for at in diagram.poses.points.values())])
        free = model.parameters.free
        sliders = [parameter_slider(problem, name) for name in model.parameters.values]
        return {
            "title": model.name,
            "box": view_box(np.array([points.min(axis=0), points.max(axis=0)])),
            "solids": [(solid, text, inks[solid]) for solid, text in model.solids.items()],
            "inputs": [slider._asdict() for slider in self.inputs],
            "parameters": [each._asdict() for each in sliders if each.name in free],
            "derived": [each._asdict() for each in sliders if each.name not in free],
            "points": [
                (point, pretty(Name(point)))
                for point in model.scope.points
                if point not in model.fixed[model.ground]
            ],
            "traced": problem.last_moving_point,
            "free": bool(model.masses and set(self._poser.solver.inputs) - {"t"}),
        }

    def pose(self, at: Mapping[str, float]) -> dict[str, Any]:
        """The marks of the drawing for these values of the inputs, in SI."""
        at = self._inputs_among(at)
        table = self._poser.table(at)
        if not _reached(table).all():
            raise out_of_reach(self.problem, self._poser.state | at)
        diagram = self._diagram
        sheet = self._captions.sheet(Snapshot(diagram.posed(table), 1, diagram.view.flat))
        return {**marked([sheet]), "box": view_box(sheet.corners)}

    def paths(
        self, at: Mapping[str, float], along: Stroke, points: Sequence[str]
    ) -> dict[str, Any]:
        """The marks of some points' trajectories along one input, broken where it has no pose."""
        varied = {**at, along.name: np.linspace(along.low, along.high, along.steps)}
        table = self._poser.table(self._inputs_among(varied))
        runs = np.flatnonzero(np.diff(_reached(table), prepend=False, append=False)).reshape(-1, 2)
        lines = [
            trace(self.problem.model, point, track[1:])
            for first, past in runs
            for point, track in self._diagram.posed(table[first:past]).points.items()
            if point in points
        ]
        sheet = Sheet(lines, [])
        return {**marked([sheet]), "box": view_box(sheet.corners) if lines else None}

    def _inputs_among(self, at: Mapping[str, Any]) -> dict[str, Any]:
        """The page may still name an input that a save has just removed."""
        return {name: value for name, value in at.items() if name in self._poser.solver.inputs}
