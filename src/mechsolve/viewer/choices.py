"""What the page has chosen. It sends this with every question, so the server remembers nothing."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

from mechsolve.language import tree as t
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.messages.notes import note
from mechsolve.problem.problem import Problem

MOST_STEPS = 2000


class Stroke(BaseModel):
    """The places of one input's slider, in SI: curves and trajectories are computed there."""

    name: str
    low: FiniteFloat
    high: FiniteFloat
    steps: Annotated[int, Field(ge=2, le=MOST_STEPS)]


class Choices(BaseModel):
    """The state of the page's controls."""

    model_config = ConfigDict(extra="forbid")

    language: Literal["en", "fr"] = "en"
    changes: dict[str, str] = {}  # of parameters, as `--set` gives them
    stamp: str | None = None  # of the reading that the page shows
    laid_for: dict[str, str] | None = None  # the changes that its diagram was laid out with
    hurried: bool = False  # whether a rough layout will do
    view: Literal["auto", "x", "y", "z", "3d"] = "auto"
    at: dict[str, FiniteFloat] = {}  # the inputs, in SI
    rates: dict[str, str] = {}  # of the inputs, as `--at` gives them
    efforts: dict[str, str] = {}  # of the actuators, as `--effort` gives them
    along: Stroke | None = None
    traced: list[str] = []
    curves: list[str] = []  # formulas; none means the usual ones
    explain: bool = False
    text: str = ""  # a formula, an equation, a duration, or the name of a part of the study


def resized(problem: Problem, changes: Mapping[str, str]) -> Problem:
    """The problem with other values for some parameters, which the file may have left implied."""
    for name in changes.keys() - problem.model.parameters.written.keys():
        raise InputError(Message("the file has no parameter `{name}`{hint}", name=name, hint=""))
    if not changes:
        return problem
    texts = {Text(name): Text(text, name) for name, text in changes.items()}
    return problem.refiled(parameters=problem.file.parameters | texts)


def with_numbers(problem: Problem, changes: Mapping[str, str]) -> Problem:
    """The same, with arbitrary values for the parameters that are still empty."""
    return resized(problem, with_stand_ins(problem, changes))


def with_stand_ins(problem: Problem, changes: Mapping[str, str]) -> dict[str, str]:
    """These values do not depend on the changes, so that one slider does not move the others."""
    stand_ins = {}
    for name in problem.model.parameters.empty:
        value = problem.generic_solver.system.values[name]
        dimension = problem.scope.dimension(t.Name(name))
        stand_ins[name] = f"{value:.3g} {si_label(dimension) if dimension else ''}"
    return {**stand_ins, **changes}


def note_stand_ins(problem: Problem, changes: Mapping[str, str]) -> None:
    if names := ", ".join(name for name in problem.model.parameters.empty if name not in changes):
        note(Message("drawn with arbitrary values for {names}", names=names))
