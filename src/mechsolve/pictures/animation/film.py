"""The diagram in motion: one sheet for each pose, over what the mechanism can reach of a range."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from mechsolve.algebra.calculus import undotted
from mechsolve.language.tree import Name
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.mechanism import Model
from mechsolve.numeric.state import NamedValues
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.pictures.diagram.annotations.captions import Captions, key
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.scene.poses import Poser, pose_nodes
from mechsolve.pictures.drawing.sheet import (
    INK,
    Array,
    Pen,
    Polyline,
    Sheet,
    TextLine,
    colours,
    words,
)
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range, usual_range
from mechsolve.problem.values import shown
from mechsolve.results.stream import Chunk, Stream
from mechsolve.tolerances import ACCUMULATED_ROUNDING, NEGLIGIBLE

if TYPE_CHECKING:
    from mechsolve.analysis.simulation.simulate import Simulation

_SURVEY = 241
_MOST_TURNS = 100
_TRACE_DEPTH = -1.5e4


class Film:
    """The sheets of an animation, one for each pose. Several ranges are run through together.

    `traced` names the points whose trajectories are drawn. Values are in SI. A `simulation` takes
    the place of the ranges.
    """

    def __init__(
        self,
        problem: Problem,
        ranges: Sequence[Range],
        steps: int,
        at: NamedValues,
        traced: Sequence[str] = (),
        view: str = "auto",
        simulation: Simulation | None = None,
    ) -> None:
        self.problem, self.at = problem, at
        self.simulated: Stream | None = None  # the columns of a simulation, one row a sheet
        poser = Poser(problem, at, drives=not simulation)
        if simulation:
            rows, count = simulation.whole(pose_nodes), len(simulation.columns)
            self.varied, table = {"t": rows.values[0]}, rows.values[count:].T
            chunks = iter([Chunk(rows.values[:count], rows.status)])
            self.simulated = Stream("", simulation.columns, (len(table),), chunks)
        else:
            _check_ranges(problem, ranges, at)
            ranges = ranges or [telling_range(problem)]
            self.varied = _varied(ranges, np.linspace(*_reachable(poser, ranges), steps))
            table = poser.table(self.varied)
        found = np.isfinite(table).all(axis=1)
        self.varied = {name: values[found] for name, values in self.varied.items()}
        if not simulation:
            self._note_if_shortened(ranges)
        diagram = Diagram(problem, poser, table[found], view)
        points, model = diagram.poses.points, problem.model
        traces = [trace(model, p, points[p]) for p in traced or problem.last_moving_point]
        captions = Captions(diagram, Sheet(traces, []))
        self.sheets = [captions.sheet(row) for row in range(len(diagram.poses))]
        caption = key(model, self.corners)
        for sheet in self.sheets:
            sheet.add(caption)
        self.loops = all(np.abs(at[0] - at[-1]).max() < 0.5 for at in points.values())

    @property
    def corners(self) -> Array:
        """The bounding box of all the sheets."""
        corners = np.vstack([sheet.corners for sheet in self.sheets])
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    def scale(self, name: str) -> AxisUnit:
        """The unit to show a varied name in."""
        dimension = self.problem.scope.dimension(Name(name))
        return AxisUnit(*DisplayUnits().readable(dimension, np.abs(self.varied[name]).max()))

    def readings(self) -> list[TextLine]:
        """`θ = 30°`, for each sheet."""
        columns = [
            [(",  ", Name(name), " = " + self.scale(name).measure(value)) for value in values]
            for name, values in self.varied.items()
        ]
        return [words(*sum(row, ())[1:]) for row in zip(*columns, strict=True)]

    def order(self) -> list[int]:
        """The sheets in the order that they play: round and round, or there and back."""
        rows = list(range(len(self.sheets)))
        if self.simulated:  # time only runs forward
            return rows
        return rows[:-1] if self.loops and len(rows) > 2 else rows + rows[-2:0:-1]

    def _note_if_shortened(self, ranges: Sequence[Range]) -> None:
        name, *asked = ranges[0]
        ends = self.varied[name][[0, -1]]
        if not np.allclose(ends, asked, rtol=NEGLIGIBLE, atol=ACCUMULATED_ROUNDING):
            low, high = (shown(end, self.problem.scope.dimension(Name(name))) for end in ends)
            note(
                Message(
                    "part of the range is out of reach: {name} goes from {low} to {high}",
                    name=name,
                    low=low,
                    high=high,
                )
            )


def trace(model: Model, point: str, track: Array) -> Polyline:
    """The trajectory of a point on the sheet, in the colour of its solid."""
    ink = colours(model.solids)[model.owner[point]] if point in model.owner else INK
    return Polyline(track[:, :2], Pen(ink + "a0", 1.0), _TRACE_DEPTH)


def _check_ranges(problem: Problem, ranges: Sequence[Range], at: NamedValues) -> None:
    for name, low, high in ranges:
        if name in problem.model.parameters.written or undotted(name)[1]:
            raise InputError(
                Message("an animation varies an input or t, not `{name}`", name=name), "--vary"
            )
        if name in at:
            raise InputError(
                Message("`{name}` is varied, so it can't be given a second time", name=name),
                "--at",
            )
        if low == high:
            raise InputError(Message("the range of `{name}` is empty", name=name), "--vary")


def telling_range(problem: Problem, name: str | None = None) -> Range:
    """The range that best shows the motion of an input: the usual one, unless it is named.

    It is that of a sweep, but an input that can't make a full turn swings between its limits.
    """
    if not problem.solver.inputs:
        raise InputError(Message("this mechanism has no input to move: name a joint's variable"))
    name, low, high = usual = usual_range(problem, name)
    if name != "t" and problem.model.variables[name].turns:
        # One turn of a screw would hardly show: it runs from stop to stop, if it has any.
        screws = any(joint.lead for joint in problem.model.tree.joints)
        far = 2 * math.pi * (_MOST_TURNS if screws else 1)
        back, forth = problem.solver.reach(name, low - far, low + far)
        if forth < high or low - far < back < forth < low + far:
            return Range(name, back, forth)
    return usual


def _varied(ranges: Sequence[Range], shares: Array) -> dict[str, Array]:
    """The values of each name at these fractions of its range."""
    return {name: low * (1 - shares) + high * shares for name, low, high in ranges}


def _reachable(poser: Poser, ranges: Sequence[Range]) -> tuple[float, float]:
    """The ends of the longest stretch that has poses, as fractions of the whole range."""

    def found(shares: Array) -> Array:
        return np.asarray(np.isfinite(poser.table(_varied(ranges, shares))).all(axis=1))

    shares = np.linspace(0, 1, _SURVEY if len(ranges) == 1 else 25)
    runs = np.flatnonzero(np.diff(found(shares), prepend=False, append=False)).reshape(-1, 2)
    if not runs.size:
        names = ", ".join(each.name for each in ranges)
        raise NoAnswerError(Message("the whole range of {names} is out of reach", names=names))
    first, past = runs[np.ptp(runs, axis=1).argmax()]
    ends = []
    for inside, outside in ((first, first - 1), (past - 1, past)):
        end = shares[inside]
        if 0 <= outside < len(shares):
            finer = np.linspace(end, shares[outside], len(shares))
            end = finer[max(int(found(finer).argmin()) - 1, 0)]
        ends.append(float(end))
    return ends[0], ends[1]
