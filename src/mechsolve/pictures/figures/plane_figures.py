"""The plane figures: each angle small and positive, its axis toward the reader."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.expr import symbol
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.vectors import Vec
from mechsolve.language.tree import Name, Negative, Tree, UnitVector
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.model.joints.joint import Joint
from mechsolve.model.mechanism import Model
from mechsolve.pictures.drawing.plates import Plate, plate_of
from mechsolve.pictures.drawing.sheet import (
    INK,
    WHITE,
    Label,
    Pen,
    Polyline,
    Sheet,
    arc,
    arrow,
    colours,
    heading,
    words,
)
from mechsolve.problem.problem import Problem

_ARM, _TILT = 92.0, np.radians(22)
_ACROSS = 3


class DrawnTurn(NamedTuple):
    """A turn about an axis of the basis, or about an oblique one, given as written."""

    angle: Tree
    axis: tuple[int, int] | Tree  # an index and a sign


class PlaneFigure(NamedTuple):
    """One change of basis. `before` and `after` each make a direct basis with the axis."""

    angle: Tree
    axis: list[Tree]  # its names
    before: tuple[Tree, Tree]
    after: tuple[Tree, Tree]
    bases: tuple[str | None, str | None]  # None for an intermediate one


def angles_figure(problem: Problem, title: bool = True) -> Plate:
    """All the plane figures of a mechanism, in rows."""
    model = problem.model
    figures = plane_figures(problem)
    if not figures:
        raise NoAnswerError(Message("this mechanism has no angle to draw"))
    of_solid = colours(model.solids)
    inks = {basis: of_solid[solid] for basis, solid in model.basis_solid.items()}
    panels = [_panel(each, [inks.get(b or "", "#666666") for b in each.bases]) for each in figures]
    corners = np.vstack([panel.corners for panel in panels])
    pitch = (np.ptp(corners, axis=0) + 22) * [1, -1]
    across = 2 if len(panels) == 4 else _ACROSS + 1 if len(panels) > 9 else _ACROSS
    sheet = Sheet([], [])
    for rank, panel in enumerate(panels):
        row, column = divmod(rank, across)
        sheet.add(panel, pitch * (column, row))
    return plate_of(sheet, model.name if title else "")


def plane_figures(problem: Problem) -> list[PlaneFigure]:
    """The figures of the constant bases, of the joints, then of the pivots that name no angle."""
    turns = [*_of_constant_bases(problem), *_of_joints(problem), *_of_unnamed_pivots(problem.model)]
    tagged = sum(len(steps) > 1 for _, steps in turns) > 1
    return [
        each for bases, steps in turns for each in _figures(problem.model, bases, steps, tagged)
    ]


Turns = Iterator[tuple[tuple[str, str], list[DrawnTurn]]]


def _basis_axis(direction: Vec, frame: Frame) -> tuple[int, int] | None:
    """The index and the sign of the basis vector that a direction is, if it is one."""
    parts = [part.rational() for part in direction.components(frame)]
    return next(((i, int(part)) for i, part in enumerate(parts) if part and abs(part) == 1), None)


def _of_constant_bases(problem: Problem) -> Turns:
    scope = problem.scope
    for basis, record in problem.file.bases.items():
        angle, axis = scope.scalar(record.angle), scope.vector(record.axis)
        bases = str(record.from_), str(basis)
        if isinstance(angle, Negative):
            angle, bases = angle.operand, bases[::-1]
        bare, sign = (axis.operand, -1) if isinstance(axis, Negative) else (axis, 1)
        if isinstance(bare, UnitVector) and bare.basis in bases:
            yield bases, [DrawnTurn(angle, ("xyzijk".index(bare.letter) % 3, sign))]
        else:
            yield bases, [DrawnTurn(angle, axis)]


def _of_joints(problem: Problem) -> Turns:
    model = problem.model
    for record, joint in zip(model.records, model.joints, strict=True):
        if not isinstance(joint, Joint):
            continue
        names = [str(name) for name in ([record.angle] if record.angle else record.angles)]
        bases = str(record.from_ or joint.solids[0]), str(record.to or joint.solids[1])
        turns = [model.variables[name].freedom for name in names]
        if not names and joint.kind.takes("angles"):
            turns = list(joint.freedoms)
            names = [n for f in joint.freedoms for n in f.amount.symbols if f.amount == symbol(n)]
        if len(names) == joint.kind.turns == 3:
            letters = re.findall("[xyz]", (record.sequence or "zxz").lower())
            yield (
                bases,
                [DrawnTurn(Name(n), ("xyz".index(letters[i]), 1)) for i, n in enumerate(names)],
            )
        elif record.angle and joint.kind.turns > 1:  # a contact or a ball, in a plane problem
            if turns[0] and (about := _basis_axis(turns[0].direction, model.frames[bases[0]])):
                yield bases, [DrawnTurn(Name(names[0]), about)]
        elif len(names) == joint.kind.turns:
            steps = []
            for name, turn, basis, written in zip(names, turns, bases, joint.axes, strict=False):
                axis = _basis_axis(turn.direction, model.frames[basis]) if turn else None
                steps.append(DrawnTurn(Name(name), axis or written))
            yield bases, steps


def _of_unnamed_pivots(model: Model) -> Turns:
    unnamed = model.variables.keys() - model.named - model.euler_angles.keys()
    for basis, frame in model.frames.items():
        if frame.parent and frame.parent.names and frame.names[0] == basis:
            for name in unnamed & frame.angle.symbols:
                if sign := {symbol(name): 1, -symbol(name): -1}.get(frame.angle):
                    bases = (frame.parent.names[0], basis)
                    yield (
                        bases if sign > 0 else bases[::-1],
                        [DrawnTurn(Name(name), (frame.axis, 1))],
                    )


def _figures(
    model: Model, bases: tuple[str, str], steps: Sequence[DrawnTurn], tagged: bool
) -> Iterator[PlaneFigure]:
    """A figure for each turn that leads from one basis to the other.

    Intermediate vectors are u, v and w, as for Euler's angles; `tagged` gives them an index.
    """
    start, end = bases
    current, final = ([model.scope.unit_vector(b, index) for index in range(3)] for b in bases)
    indices = [step.axis[0] for step in steps if isinstance(step.axis, tuple)]
    spare = (UnitVector(letter, end if tagged else "") for letter in "uvwn")
    for rank, (angle, axis) in enumerate(steps):
        ends = (start if rank == 0 else None, end if rank == len(steps) - 1 else None)
        if len(indices) < len(steps) or not isinstance(axis, tuple):
            tags = [basis or start + end for basis in ends]
            before, after = ((UnitVector("u", tag), UnitVector("v", tag)) for tag in tags)
            name = (
                _signed([current, final][rank][axis[0]], axis[1])
                if isinstance(axis, tuple)
                else axis
            )
            yield PlaneFigure(angle, [name], before, after, ends)
            continue
        index, sign = axis
        settled = [all(later == each for later in indices[rank + 1 :]) for each in range(3)]
        turned = list(current)
        i, j = (index + sign) % 3, (index + 2 * sign) % 3
        for each in (i, j):
            turned[each] = final[each] if settled[each] else next(spare)
        names = dict.fromkeys([current[index], *([final[index]] if settled[index] else [])])
        yield PlaneFigure(
            angle,
            [_signed(name, sign) for name in names],
            (current[i], current[j]),
            (turned[i], turned[j]),
            ends,
        )
        current = turned


def _signed(vector: Tree, sign: int) -> Tree:
    return vector if sign > 0 else Negative(vector)


def _panel(figure: PlaneFigure, inks: list[str]) -> Sheet:
    """The drawing of one figure, in the colours of its two bases."""
    sheet = Sheet([], [])

    def write(parts: list[str | Tree], way: float, distance: float, ink: str) -> None:
        label = Label(words(*parts), heading(way) * distance, ink, 13)
        sheet.labels.append(label._replace(at=label.at + heading(way) * label.half))

    for vectors, ink, tilt in zip((figure.before, figure.after), inks, (0, _TILT), strict=True):
        for vector, way in zip(vectors, (tilt, tilt + np.pi / 2), strict=True):
            sheet.shapes.extend(arrow(np.outer([0, _ARM], heading(way)), Pen(ink, 1.3)))
            write([vector], way, _ARM + 4, ink)
    for way in (0, np.pi / 2):
        sheet.shapes.extend(arrow(arc((0, 0), 0.68 * _ARM, way, _TILT), Pen(inks[1], 0.8)))
    write([figure.angle], _TILT / 2, 0.68 * _ARM + 5, inks[1])
    sheet.shapes.append(Polyline(arc((0, 0), 6), Pen(INK, 1.1, WHITE), 1))
    sheet.shapes.append(Polyline(arc((0, 0), 1.3), Pen(INK, 1, INK), 2))
    write([part for name in figure.axis for part in (" = ", name)][1:], -np.pi / 2, 10, INK)
    return sheet
