"""What is typed on the page and has no slider: the inputs' rates and the actuators' efforts."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from mechsolve.algebra.calculus import dotted
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Name
from mechsolve.messages.errors import Text, place_of
from mechsolve.messages.notes import listening
from mechsolve.model.mechanism import Model
from mechsolve.numeric.state import State
from mechsolve.output.formulas.unicode_text import pretty
from mechsolve.problem.problem import Problem
from mechsolve.problem.values import shown


class TypedField(NamedTuple):
    """`usual` is what holds while the field is empty."""

    name: str
    label: str
    usual: str


def rate_fields(problem: Problem, state: State) -> list[TypedField]:
    """One for each input but the time."""
    rates = [Name(dotted(name)) for name in problem.solver.inputs if name != "t"]
    values = [shown(float(state.get(r.name, 0.0)), problem.scope.dimension(r)) for r in rates]
    return [TypedField(r.name, pretty(r), value) for r, value in zip(rates, values, strict=True)]


def effort_fields(model: Model) -> list[TypedField]:
    """One for each actuator."""
    usual = idle_efforts(model) | {name: plain(tree) for name, tree in model.efforts.items()}
    return [TypedField(name, pretty(Name(name)), usual.get(name, "")) for name in model.actuators]


def idle_efforts(model: Model) -> dict[str, str]:
    """An actuator with no effort lets go on release, unless there is a motion that it may keep."""
    if model.motion or model.constraints:
        return {}
    return {name: "0" for name in model.actuators if name not in model.efforts}


def with_efforts(problem: Problem, efforts: Mapping[str, str]) -> Problem:
    """The problem with these efforts over those of its file, which side processes are sent."""
    if not efforts:
        return problem
    texts = {
        Text(name, place_of(name)): Text(text, place_of(text) or name)
        for name, text in efforts.items()
    }
    with listening(lambda _: None):  # the notes on the file have been given
        return problem.refiled(efforts=problem.file.efforts | texts)
