"""A diagram that is laid out once, and then drawn in whatever pose the sliders ask for."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mechsolve.language.tree import Name
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import listening
from mechsolve.numeric.state import NamedValues, State
from mechsolve.output.formulas.unicode_text import pretty
from mechsolve.pictures.animation.film import trace
from mechsolve.pictures.diagram.annotations.captions import Captions
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.scene.pieces import Snapshot
from mechsolve.pictures.diagram.scene.poses import Poser
from mechsolve.pictures.drawing.sheet import Array, Sheet, colours, framed
from mechsolve.pictures.drawing.svg_marks import marked
from mechsolve.problem.given_states import number
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import out_of_reach
from mechsolve.viewer.choices import Stroke, note_stand_ins, with_numbers, with_stand_ins
from mechsolve.viewer.fields import effort_fields, rate_fields
from mechsolve.viewer.resized_poses import Tabulator, followed
from mechsolve.viewer.sliders import (
    Slider,
    input_range,
    input_slider,
    parameter_slider,
    rough_range,
)
from mechsolve.viewer.stretching import Pins, StretchedPoses, pins_of

# The poses that the layout has to suit: along the first input, and along each of the others.
_FIRST_POSES, _OTHER_POSES = 73, 9
# Unknowns times inputs, above which assembling or searching for the strokes is worth putting off.
_LARGE = 60


def view_box(corners: Array) -> list[float]:
    """The left, top, right and bottom of a bounding box with its margin, for SVG."""
    (left, bottom), (right, top) = framed(corners).round(1).tolist()
    return [left, -top, right, -bottom]


def _reached(table: Array) -> NDArray[np.bool_]:
    return np.asarray(np.isfinite(table).all(axis=1))


def _start(problem: Problem, poser: Poser) -> Array:
    table = poser.table({})
    if not _reached(table).all():
        raise out_of_reach(problem, poser.state)
    return table


@dataclass
class MovableDiagram:
    """A laid-out diagram, and what gives its poses. With `pins`, its dimensions have changed."""

    problem: Problem | None  # with these dimensions, if it has been built
    diagram: Diagram
    captions: Captions
    state: State
    table: Tabulator
    pins: dict[str, Pins] | None = None

    def pose(self, at: Mapping[str, float]) -> dict[str, Any]:
        """The marks of the drawing for these values of the inputs, in SI."""
        at = self._inputs_among(at)
        table = self.table(at)
        if not _reached(table).all():
            if not self.problem:
                raise NoAnswerError(Message("this pose is out of reach"))
            raise out_of_reach(self.problem, self.state | at)
        poses = self.diagram.posed(table)
        if self.pins:
            poses = StretchedPoses(**vars(poses), pins=self.pins)
        sheet = self.captions.sheet(Snapshot(poses, 1, self.diagram.view.flat))
        return {**marked([sheet]), "box": view_box(sheet.corners)}

    def paths(
        self, at: Mapping[str, float], along: Stroke, points: Sequence[str]
    ) -> dict[str, Any]:
        """The marks of some points' trajectories along one input, broken where it has no pose."""
        varied = {**at, along.name: np.linspace(along.low, along.high, along.steps)}
        table = self.table(self._inputs_among(varied))
        runs = np.flatnonzero(np.diff(_reached(table), prepend=False, append=False)).reshape(-1, 2)
        lines = [
            trace(self.diagram.model, point, track[1:])
            for first, past in runs
            for point, track in self.diagram.posed(table[first:past]).points.items()
            if point in points
        ]
        sheet = Sheet(lines, [])
        return {**marked([sheet]), "box": view_box(sheet.corners) if lines else None}

    def _inputs_among(self, at: Mapping[str, Any]) -> dict[str, Any]:
        """The page may still name an input that a save has just removed."""
        inputs = self.diagram.problem.solver.inputs
        return {name: value for name, value in at.items() if name in inputs}


class LiveDiagram:
    """The diagram of a problem with some parameters changed, and the sliders that move it."""

    def __init__(
        self,
        problem: Problem,
        at: NamedValues,
        changes: Mapping[str, str],
        view: str,
        hurried: bool,
        check: Callable[[], None],
    ) -> None:
        """If `hurried`, a large mechanism is laid out for its start alone: it is then rough.

        `check` is called between steps, and raises if the diagram is no longer wanted.
        """
        self._unchanged, self._at = problem, at
        self.notes: list[Words] = []
        with listening(self.notes.append):
            note_stand_ins(problem, changes)
            self.problem = problem = with_numbers(problem, changes)
            self._poser = poser = Poser(problem, at)
            system, runs = poser.solver.system, [_start(problem, poser)]
            self.is_large = len(system.unknowns) * len(system.inputs) > _LARGE
            self._is_rough = hurried and self.is_large
            self._inputs: list[Slider] = []
            for name in system.inputs:
                check()
                value = float(poser.state[name])
                span = (rough_range if self._is_rough else input_range)(problem, name)
                self._inputs.append(slider := input_slider(problem, span, value))
                count = _OTHER_POSES if runs[1:] else _FIRST_POSES
                places = np.linspace(slider.low, slider.high, count) * slider.factor
                runs.append(runs[0] if self._is_rough else poser.table({name: places}))
            table = np.vstack(runs[:2] if self._is_rough else runs)
            check()
            diagram = Diagram(problem, poser, table[_reached(table)], view)
            check()
            captions = Captions(diagram, Sheet([], []))
            self.drawing = MovableDiagram(problem, diagram, captions, poser.state, poser.table)

    def followed(self, changes: Mapping[str, str]) -> MovableDiagram | None:
        """Its layout stretched to other parameters with the solver that it has, if that is sure."""
        problem = self.problem
        texts = with_stand_ins(self._unchanged, changes)
        if not texts.keys() <= problem.values.keys():
            return None
        given = {name: number(problem, text, None) for name, text in texts.items()}
        table = followed(self._poser, self._at, self._unchanged.values | given)
        if not table or not _reached(start := table({})).all():
            return None
        return self._stretched(start, replace(self.drawing, problem=None, table=table))

    def reassembled(self, changes: Mapping[str, str]) -> MovableDiagram | None:
        """The same, assembled as `--set` does. None if the layout can't be kept."""
        problem = with_numbers(self._unchanged, changes)
        if problem is self._unchanged:
            problem = problem.refiled()  # or two layouts would share a solver
        poser = Poser(problem, self._at)
        drawing = replace(self.drawing, problem=problem, state=poser.state, table=poser.table)
        return self._stretched(_start(problem, poser), drawing)

    @staticmethod
    def _stretched(start: Array, drawing: MovableDiagram) -> MovableDiagram | None:
        pins = pins_of(drawing.diagram, start)
        return None if pins is None else replace(drawing, pins=pins)

    def controls(self) -> dict[str, Any]:
        """All that the page needs to set itself up."""
        problem, diagram = self.problem, self.drawing.diagram
        model, inks = problem.model, colours(problem.model.solids)
        corners = [self.drawing.captions.sheet(int(row)).corners for row in diagram.rows]
        points = np.vstack([*corners, *(at[:, :2] for at in diagram.poses.points.values())])
        free = model.parameters.free
        sliders = [parameter_slider(problem, name) for name in model.parameters.values]
        return {
            "title": model.name,
            "large": self.is_large,
            "rough": self._is_rough,
            "box": view_box(np.array([points.min(axis=0), points.max(axis=0)])),
            "solids": [(solid, text, inks[solid]) for solid, text in model.solids.items()],
            "inputs": [slider._asdict() for slider in self._inputs],
            "parameters": [each._asdict() for each in sliders if each.name in free],
            "derived": [each._asdict() for each in sliders if each.name not in free],
            "points": [
                (point, pretty(Name(point)))
                for point in model.scope.points
                if point not in model.fixed[model.ground]
            ],
            "traced": problem.last_moving_point,
            "rates": rate_fields(problem, self._poser.state),
            "efforts": effort_fields(problem.model),
            "free": bool(model.masses and set(self._poser.solver.inputs) - {"t"}),
        }
