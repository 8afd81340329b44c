"""The inverse geometric model: the variables that bring a tool to a place and an orientation."""

from __future__ import annotations

import re

import numpy as np

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.analysis.inversion.closed_form import closed_form
from mechsolve.analysis.inversion.target_poses import TargetPose, target_poses
from mechsolve.analysis.inversion.task import ToolTask
from mechsolve.analysis.inversion.tool_orientation import (
    among_constraints,
    read_orientation,
    split_numbers,
)
from mechsolve.dimensions import LENGTH
from mechsolve.language.spelling import canonical_name
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import InputError, NoAnswerError, Text, place_of
from mechsolve.messages.notes import note
from mechsolve.problem.given_states import number
from mechsolve.problem.literal_results import too_long
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import shown, values_at
from mechsolve.results.answer import Answer, Cell, Grid, Heading

_WORK = 180_000  # three times what a six-axis arm with offsets takes


def inverse(
    request: Request,
    point: str,
    target: str | None,
    orientation: str | None = None,
    solid: str | None = None,
) -> Answer:
    """The inverse model of a point, and its solutions for a target. Inputs in `--at` are held.

    `orientation` is that of `solid`, or else of the point's own solid.
    """
    if request.numeric and not target:
        raise InputError(Message("it needs a `--target`"), "--numeric")
    task = _task(request, point, orientation, solid, bool(target))
    _mention_inputs(task)
    poses = target_poses(task, np.array(_target(task.problem, target))) if target else None
    try:
        with budget(_WORK):
            answer = Answer() if request.numeric else closed_form(task)
    except (TooLargeError, NoAnswerError) as error:
        cause = error.message if isinstance(error, NoAnswerError) else too_long()
        if poses is None:
            raise NoAnswerError(
                Message("no literal model was found: give a `--target` ({cause})", cause=cause)
            ) from None
        note(Message("no literal model was found: {cause}", cause=cause))
        answer = Answer()
    answer.data["freedoms"] = len(task.redundant)
    if poses:
        _add_solutions(answer, task, poses)
    return answer


def _task(
    request: Request, point: str, orientation: str | None, solid: str | None, aimed: bool
) -> ToolTask:
    problem = request.problem
    if problem.model.motion:
        problem = problem.refiled(motion={}, inputs=None)
    model, point = problem.model, problem.scope.point(point)
    added = model.constraints[len(problem.file.constraints) :]
    preferred = model.inputs or []
    if added:
        # They are part of the task: the file's own inputs still say what its assembly is.
        problem = Problem(problem.file)
    held = Request(problem, {n: v for n, v in request.at.items() if n not in preferred}).state
    for name in (name for name in request.at if name in preferred):
        held[canonical_name(name)] = number(
            problem, request.at[name], problem.scope.variables.get(name)
        )
    held = {name: value for name, value in held.items() if name in {*model.moving, "t"}}
    wanted, added = among_constraints(problem.model, added, take=orientation is None)
    if orientation is not None:
        tool = problem.scope.basis(solid) if solid else model.owner.get(point)
        if tool is None or (tool == model.ground and not solid):
            cause = Message(
                "{point} belongs to no moving solid: name the tool with `--solid`", point=point
            )
            raise InputError(cause, place_of(orientation))
        wanted = read_orientation(problem, orientation, tool)
        numbers = wanted.matrix is not None or wanted.angle is not None
        wanted = wanted._replace(fixed=numbers and not aimed)
    elif solid:
        raise InputError(Message("it names the solid that `--orientation` turns"), place_of(solid))
    task = ToolTask(problem, point, wanted, added, held, preferred)
    if wanted and wanted.angle is not None:
        task.wanted_axes()
    return task


def _mention_inputs(task: ToolTask) -> None:
    point = task.point
    if task.constraints.rates:
        note(Message("conditions on speeds are left out: they bound the path, not the pose"))
    if task.ignored:
        note(Message("no effect on {point}: {names}", point=point, names=", ".join(task.ignored)))
    if task.ignored and task.orientation:
        solid = task.orientation.basis
        note(Message("it is {solid} that is oriented: `--solid` names another", solid=solid))
    if task.redundant:
        note(
            Message(
                "the place of {point} leaves {count} freedom(s): {names} can be chosen, with "
                "`--at` or `--constraint`",
                point=point,
                count=len(task.redundant),
                names=", ".join(task.redundant),
            )
        )


def _add_solutions(answer: Answer, task: ToolTask, poses: list[TargetPose]) -> None:
    answer.data["solutions"] = [pose.values for pose in poses]
    answer.data["on_assembly"] = [pose.on_assembly for pose in poses]
    answer.data["free"] = [pose.free for pose in poses]
    if any(pose.free for pose in poses):
        note(Message("this target leaves a freedom: a row marked so is one solution of many"))
    if not any(pose.on_assembly for pose in poses):
        note(Message("no solution is on the file's assembly"))
    assembled = bool(task.problem.solver.system.unknowns)
    dimensions = task.model.scope.variables
    heads: list[Words] = list(poses[0].values)
    rows: list[list[Cell]] = []
    for pose in poses:
        marks = [Message("the file's assembly")] if assembled and pose.on_assembly else []
        if pose.free:
            marks.append(Message("one of many: {names} can change", names=", ".join(pose.free)))
        rows.append([shown(value, dimensions[name]) for name, value in pose.values.items()])
        rows[-1].append(joined("; ", marks) if marks else "")
    if any(row[-1] for row in rows):
        grid = Grid([*heads, ""], rows)
    else:
        grid = Grid(heads, [row[:-1] for row in rows])
    answer.items += [Heading(Message("Solutions")), grid]


def _target(problem: Problem, text: str) -> list[float]:
    """The target's coordinates in metres, typed as a vector or as two or three numbers."""
    inside = text.strip()
    parts = split_numbers(inside[1:-1] if inside[:1] + inside[-1:] in ("()", "[]") else inside)
    try:
        value = values_at(problem, [problem.scope.vector(text, LENGTH)], {})[0]
    except InputError:
        if len(parts) not in (2, 3) or any(re.search(r"\d \d", part) for part in parts):
            raise
        return [*(number(problem, Text(part, place_of(text)), LENGTH) for part in parts), 0.0][:3]
    return value if isinstance(value, list) else [0.0] * 3
