"""A gear train unfolded into one plane: the height of each axis, and a column for each mesh.

Sizes are whole numbers of cells of a grid. The wheels keep about their proportions.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from mechsolve.language.tree import Tree
from mechsolve.model.joints.joint import Joint
from mechsolve.model.joints.transmissions.wheels import Gear
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.joints.wheel_sizes import Wheel, wheels_of
from mechsolve.pictures.drawing.constructions import length, off_axis

_PITCH = 12  # between two columns
_LARGEST, _SMALLEST = 9, 3  # radii of the wheels that are no rings


@dataclass(eq=False)
class SideWheel:
    """A wheel seen edge on."""

    solid: str
    size: Tree  # its teeth or its radius, as the file writes them
    is_counted: bool  # whether that is a number of teeth
    hollow: bool
    height: int
    radius: int
    column: int = 0
    meshes: list[int] = field(default_factory=list)  # the heights of its pitch points


class Bearing(NamedTuple):
    """A pivot, whose housing is part of the solid that is nearer the ground."""

    joint: Joint
    outer: str
    inner: str
    height: int


class UnfoldedTrain(NamedTuple):
    """Heights are from the main axis. An epicyclic train is only drawn above it."""

    wheels: list[SideWheel]
    bearings: list[Bearing]
    is_epicyclic: bool
    twins: dict[str, str]  # the planets that are left out, each with the one that stands for it


def unfolded(diagram: Diagram) -> UnfoldedTrain | None:
    """None unless it is only spur gears on parallel pivots, which one plane can show."""
    model, poses = diagram.model, diagram.poses
    gears = [joint for joint in model.joints if isinstance(joint, Gear)]
    pivots = [j for j in model.joints if isinstance(j, Joint) and j.kind.english == "revolute"]
    if not gears or len(gears) + len(pivots) < len(model.joints):
        return None
    axis = poses.triads[pivots[0]][0, 0]
    parallel = all(abs(poses.triads[pivot][0, 0] @ axis) > 0.999 for pivot in pivots)
    pairs = {gear: wheels_of(gear, model, poses, poses) for gear in gears}
    if not parallel or len(pivots) != len(model.solids) - 1:
        return None
    twins = _twins(pairs, {solid for p in pivots if model.ground in p.solids for solid in p.solids})
    # A twin that bears anything else is no mere copy.
    if any(load.solid in twins for load in model.loads) or any(
        pivot.actuated or twins.keys() >= {min(pivot.solids, key=model.tree.depth.__getitem__)}
        for pivot in pivots
        if not twins.keys().isdisjoint(pivot.solids)
    ):
        return None
    gears = [gear for gear in gears if twins.keys().isdisjoint(gear.solids)]
    pivots = [pivot for pivot in pivots if twins.keys().isdisjoint(pivot.solids)]
    pairs = {gear: pairs[gear] for gear in gears}
    places = [poses.points[pivot.centre][0] for pivot in pivots]
    places += [wheel.centre for pair in pairs.values() for wheel in pair]

    def line(at: np.ndarray) -> int:
        return next(k for k, other in enumerate(places) if length(off_axis(at - other, axis)) < 0.5)

    if any(line(first.centre) == line(second.centre) for first, second in pairs.values()):
        return None
    fixed = [line(poses.points[p.centre][0]) for p in pivots if model.ground in p.solids]
    stack = _Stack(diagram, max(fixed, key=fixed.count), pairs)
    lines = {gear: [line(wheel.centre) for wheel in pair] for gear, pair in pairs.items()}
    while gears:
        ready = [gear for gear in gears if not stack.heights.keys().isdisjoint(lines[gear])]
        # A ring comes last, since it can be given any size.
        gear = min(ready, key=lambda g: any(w.hollow for w in pairs[g]), default=None)
        if gear is None or not stack.mesh(gear, lines[gear]):
            return None
        gears.remove(gear)
    bearings = []
    for pivot in pivots:
        if (height := stack.heights.get(line(poses.points[pivot.centre][0]))) is None:
            return None
        outer, inner = sorted(pivot.solids, key=model.tree.depth.__getitem__)
        bearings.append(Bearing(pivot, outer, inner, height))
    is_epicyclic = any(gear.mounting.carrier != model.ground for gear in pairs)
    return UnfoldedTrain(stack.wheels, bearings, is_epicyclic, twins)


def _twins(pairs: dict[Gear, list[Wheel]], centred: set[str]) -> dict[str, str]:
    """The planets that do the same job as an earlier one of their carrier, each with that one."""
    jobs: dict[str, set[tuple[str, str, int]]] = {}
    for gear, pair in pairs.items():
        for own, other in (pair, pair[::-1]):
            job = gear.mounting.carrier, other.solid, round(other.radius)
            jobs.setdefault(own.solid, set()).add(job)
    firsts: dict[frozenset[tuple[str, str, int]], str] = {}
    planets = (solid for solid, job in jobs.items() if len(job) > 1 and solid not in centred)
    alike = {solid: firsts.setdefault(frozenset(jobs[solid]), solid) for solid in planets}
    return {solid: first for solid, first in alike.items() if solid != first}


class _Stack:
    """Puts each axis above the one that it meshes with."""

    def __init__(self, diagram: Diagram, main: int, pairs: dict[Gear, list[Wheel]]) -> None:
        problem = diagram.problem
        self._records = dict(zip(problem.model.joints, problem.model.records, strict=True))
        self._scope, self._pairs = problem.scope, pairs
        radii = [wheel.radius for pair in pairs.values() for wheel in pair if not wheel.hollow]
        self._cell = max(radii) / _LARGEST
        self._columns = 0
        self.heights = {main: 0}
        self.wheels: list[SideWheel] = []

    def mesh(self, gear: Gear, lines: list[int]) -> bool:
        """Place the two wheels of a gear. False if they can't be made to touch."""
        record = self._records[gear]
        ends = sorted(
            zip(self._pairs[gear], lines, record.teeth or record.radii, strict=True),
            key=lambda end: (end[1] not in self.heights, end[0].hollow),
        )
        first, second = (
            SideWheel(
                wheel.solid,
                self._scope.scalar(text),
                bool(record.teeth),
                wheel.hollow,
                self.heights.get(line, 0),
                max(round(wheel.radius / self._cell), _SMALLEST),
            )
            for wheel, line, text in ends
        )
        is_new, inside = ends[1][1] not in self.heights, first.hollow or second.hollow
        upward = is_new or (first.height < second.height) != inside
        first = self._shared(first, upward)
        side = 1 if upward else -1
        if is_new and inside:  # the new axis is above the other all the same
            side = 1 if first.hollow else -1
            ring, pinion = (first, second) if first.hollow else (second, first)
            ring.radius = max(ring.radius, pinion.radius + _SMALLEST)
        contact = first.height + side * first.radius
        if is_new:
            second.height = contact + side * second.radius * (-1 if inside else 1)
            self.heights[ends[1][1]] = second.height
        else:
            second.radius = (contact - second.height) * side * (1 if inside else -1)
        if second.radius < _SMALLEST - 1:
            return False
        if first not in self.wheels:
            first.column, self._columns = self._columns * _PITCH, self._columns + 1
            self.wheels.append(first)
        second.column = first.column
        self.wheels.append(second)
        first.meshes.append(contact)
        second.meshes.append(contact)
        return True

    def _shared(self, wheel: SideWheel, upward: bool) -> SideWheel:
        """The same wheel if it is already drawn and is free on that side, as an idler is."""
        for other in self.wheels:
            same = (other.solid, other.size, other.hollow) == (wheel.solid, wheel.size, False)
            if (
                same
                and not wheel.hollow
                and all((m > other.height) != upward for m in other.meshes)
            ):
                return other
        return wheel
