"""The diagrams of one pose: the kinematic diagram, and that of a free body."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mechsolve.language.tree import ZERO, Name, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.numeric.state import NamedValues
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.pictures.diagram.actions.action_marks import ActionMarks
from mechsolve.pictures.diagram.actions.free_body_marks import FreeBodyMarks
from mechsolve.pictures.diagram.actions.gauge import PoseGauge
from mechsolve.pictures.diagram.actions.given_actions import GivenActions
from mechsolve.pictures.diagram.actions.length_names import name_lengths
from mechsolve.pictures.diagram.annotations import velocity_arrows as speeds
from mechsolve.pictures.diagram.annotations.captions import Captions, key
from mechsolve.pictures.diagram.annotations.isolated_parts import isolated_lines, labelled, leaders
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.composition.telling_pose import telling_pose
from mechsolve.pictures.diagram.scene.poses import Poser
from mechsolve.pictures.diagram.trains.side_view import SideView
from mechsolve.pictures.diagram.trains.unfolding import UnfoldedTrain, unfolded
from mechsolve.pictures.drawing.constructions import end_on
from mechsolve.pictures.drawing.plates import Plate, plate_of
from mechsolve.pictures.drawing.sheet import Label, Sheet, words
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import out_of_reach

_REMARK_INK = "#555555"
_IN_A_ROW = 6  # names or values, in a line under a diagram


class StillDiagram:
    """A mechanism at the state `at`, in SI. If that places no input, in a pose that shows it."""

    def __init__(self, problem: Problem, at: NamedValues | None = None, view: str = "auto") -> None:
        self._problem, self._model = problem, problem.model
        self.at = at = at or {}
        self._poser = poser = Poser(problem, at, drives=bool(at))
        self._is_placed = not at.keys().isdisjoint(poser.solver.inputs)
        if poser.is_driven and not self._is_placed:
            pose = telling_pose(self._model, poser)
            self.at, poser.state = at | pose, poser.state | pose
        table = poser.table({})
        if not np.isfinite(table).all():
            raise out_of_reach(problem, poser.state)
        self._view = view
        self.diagram = Diagram(problem, poser, table, "auto" if view == "side" else view)
        self._gauge = PoseGauge(self.diagram, poser)

    def scheme(
        self, velocities: Sequence[str] = (), centres: Sequence[str] = (), bare: bool = False
    ) -> Sheet:
        """The kinematic diagram, with its loads unless arrows of velocities are asked for."""
        diagram, at = self.diagram, self.at
        if train := self._train(bool(velocities or centres)):
            sheet = SideView(self._gauge, train, bare).sheet
            sheet.add(key(self._model, sheet.corners, train.twins))
            alike = [[f"{twin} ≡ {first}"] for twin, first in train.twins.items()]
            _remark(sheet, Message("Not drawn, being alike:"), alike)
            return sheet
        marks = ActionMarks(shape.points for shape in diagram.shapes(0))
        if velocities or centres:
            at = speeds.with_some_speed(self._problem, at)
        if velocities:
            marks.sheet.add(speeds.velocities(diagram, velocities, at))
        for solid in centres:
            marks.sheet.add(speeds.instant_centre(diagram, solid, at))
        if not (bare or velocities):
            GivenActions(self._gauge, marks).on_mechanism()
        if not bare:
            name_lengths(self._gauge, marks)
        sheet = Captions(diagram, marks.sheet).sheet(0)
        sheet.add(key(self._model, sheet.corners))
        self._say_pose(sheet)
        return sheet

    def _train(self, has_speeds: bool) -> UnfoldedTrain | None:
        """The gear train to draw from the side: if that is asked for, or if its wheels would hide
        each other and nothing calls for the front view.
        """
        model, diagram = self._model, self.diagram
        if self._view == "side":
            if has_speeds or not (train := unfolded(diagram)):
                cause = Message(
                    "`side` is for a train of spur gears on pivots, and it shows no velocity"
                )
                raise InputError(cause, "--view")
            return train
        gears = model.transmissions
        forces = any(load.force != ZERO for load in model.loads)
        if self._view != "auto" or has_speeds or self._is_placed or forces or len(gears) < 2:
            return None
        train = unfolded(diagram)
        axis = diagram.poses.triads[train.bearings[0].joint][0, 0] if train else None
        return train if axis is not None and (end_on(axis) or not diagram.view.flat) else None

    def free_body(self, solids: Sequence[str]) -> Sheet:
        """These solids alone, with an arrow for each action on them."""
        lines = isolated_lines(self.diagram, solids)
        marks = ActionMarks(shape.points for shape in lines)
        actions = FreeBodyMarks(self._gauge, marks, solids)
        marks.sheet.shapes.extend([*lines, *leaders(self.diagram, lines, actions.points)])
        sheet = labelled(self.diagram, solids, actions.points, marks.sheet)
        unseen = [[name] for name in actions.out_of_plane]
        _remark(sheet, Message("Out of the plane:"), unseen)
        for joint in actions.unlocated:
            _remark(sheet, Message("Not shown, as the file does not place it:"), [[str(joint)]])
        self._say_pose(sheet)
        return sheet

    def _say_pose(self, sheet: Sheet) -> None:
        """The values of the inputs. A length means nothing if the dimensions are arbitrary."""
        model = self._model
        entries: list[list[str | Tree]] = []
        for name in self._poser.solver.inputs:
            if name in self.at or (model.drawn is None and name in (*model.named, "t")):
                value = float(self._poser.state[name])
                dimension = self._problem.scope.dimension(Name(name))
                is_length = dimension and dimension.m
                if is_length and model.parameters.empty and not self._problem.has_dimensions:
                    continue
                scale = AxisUnit(*DisplayUnits().readable(dimension, abs(value)))
                if scale.unit == "deg" and abs(value) > 3 * np.pi:
                    scale = AxisUnit("tr", 2 * np.pi)
                entries.append([Name(name), f" = {scale.measure(value)}"])
        _remark(sheet, Message("Drawn at"), entries)


def _remark(sheet: Sheet, lead: Message, entries: Sequence[Sequence[str | Tree]]) -> None:
    """Add a list under all the rest, if it has entries."""
    for first in range(0, len(entries), _IN_A_ROW):
        parts = [part for each in entries[first : first + _IN_A_ROW] for part in (",  ", *each)]
        corners = sheet.corners
        at = np.array([corners[:, 0].mean(), corners[0, 1] - 14])
        text = words("" if first else f"{lead} ", *parts[1:])
        sheet.labels.append(Label(text, at, _REMARK_INK, 9.5))


def scheme_figure(
    problem: Problem,
    at: NamedValues | None = None,
    velocities: Sequence[str] = (),
    centres: Sequence[str] = (),
    view: str = "auto",
    title: bool = True,
    bare: bool = False,
) -> Plate:
    """The kinematic diagram at the state `at`, in SI.

    `velocities` names the points that get an arrow, and `centres` the solids whose instantaneous
    centre is marked. A `bare` diagram has no loads and no lengths.
    """
    sheet = StillDiagram(problem, at, view).scheme(velocities, centres, bare)
    return plate_of(sheet, problem.model.name if title else "")


def isolation_figure(
    problem: Problem, solids: Sequence[str], at: NamedValues | None = None, view: str = "auto"
) -> Plate:
    """The free-body diagram of some solids, under its title."""
    title = Message("Isolating {solids}", solids=" + ".join(solids))
    return plate_of(StillDiagram(problem, at, view).free_body(solids), str(title))
