"""The state that a question is asked at: `--at`, then `start`, then zero."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np

from mechsolve.algebra.calculus import evaluate, undotted
from mechsolve.dimensions import Dimension
from mechsolve.language.spelling import is_name
from mechsolve.language.tree import Name
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text, place_of, suggestion
from mechsolve.messages.notes import note
from mechsolve.model.formulas.declared_names import COUNTS
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import NamedValues, State
from mechsolve.problem.driving import given_name
from mechsolve.problem.problem import Problem

Given = Mapping[str, Any]  # text with a unit, a number in SI, or an array of them

_LISTED = 15  # names, in a note


def number(problem: Problem, value: object, dimension: Dimension | None) -> Any:
    """A value in SI, from text with a unit, a number or an array."""
    if not isinstance(value, str):
        try:
            array = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise InputError(
                Message(
                    "`{value}` is neither a number nor a value with its unit", value=str(value)[:60]
                )
            ) from None
        return array if array.ndim else float(array)
    parameters = problem.model.parameters
    expr = read_constant(value, dimension, problem.scope, parameters)
    if missing := parameters.sources(expr.symbols) - parameters.values.keys():
        raise MissingValueError(sorted(missing))
    return evaluate(expr, parameters.values)


def driven(
    problem: Problem, typed: str, what: Literal["given", "varied", "solved for"] = "given"
) -> str:
    """The name, if it is that of an input, of one of its rates or of the time."""
    name, model = given_name(problem, typed), problem.model
    base, order = undotted(name)
    if name == "t" or (base != "t" and base in problem.inputs and order <= 4):
        return name
    inputs = ", ".join(problem.inputs) or Message("none")
    if name in model.parameters.written:
        cause = Message("`{name}` is a parameter: change it with `--set`", name=name)
    elif base in model.motion:
        cause = Message("`{name}` follows its law in time: give `t`", name=base)
    elif base in model.moving or not is_name(typed):
        cause = Message(
            "`{name}` is not an input (the inputs are: {inputs}); drive it with `--input {name}`",
            name=base,
            inputs=inputs,
        )
    else:
        known = [each + rate for each in problem.inputs for rate in ("", "_dot", "_ddot")]
        hint = suggestion(name, known) or Message("; the inputs are: {inputs}", inputs=inputs)
        cause = {
            "given": Message("`{name}` can't be given{hint}", name=typed, hint=hint),
            "varied": Message("`{name}` can't be varied{hint}", name=typed, hint=hint),
            "solved for": Message("`{name}` can't be solved for{hint}", name=typed, hint=hint),
        }[what]
    raise InputError(cause, place_of(typed))


def read_at(problem: Problem, at: Given) -> NamedValues:
    """The values of `--at` in SI, by their plain names."""
    state: NamedValues = {}
    for typed, value in at.items():
        name = driven(problem, typed)
        if name in state:
            raise InputError(Message("`{name}` is given twice", name=name), place_of(typed))
        text = Text(value, place_of(value) or place_of(typed)) if isinstance(value, str) else value
        state[name] = number(problem, text, problem.scope.dimension(Name(name)))
    return state


def counts(problem: Problem, names: Iterable[str]) -> NamedValues:
    """The mobility and the hyperstatism, if they are among these names."""
    return {
        name: float(getattr(problem.generic_solver.mobility_analysis.rank_count, name))
        for name in names
        if name in COUNTS
    }


def completed(
    problem: Problem, evaluator: RowEvaluator, at: NamedValues, quiet: bool = False
) -> State:
    """The start state changed by `at`, with zero for what else is needed, which a note says."""
    solver = problem.solver
    state = solver.start | counts(problem, evaluator.needs) | at
    zeros = []
    for name in sorted(evaluator.needs - at.keys()):
        if undotted(name)[0] in (*solver.inputs, "t"):
            state[name] = state.get(name, 0.0)
            drawn = name in (problem.model.drawn or ()) and name not in problem.model.named
            said = drawn or Name(name) in problem.model.start or state[name]
            zeros += [] if said else [name]
    if missing := sorted(
        evaluator.needs.intersection(problem.model.parameters.empty) - state.keys()
    ):
        raise MissingValueError(missing)
    counting: list[str] = []
    # Each name takes a row to test, so no more are tested than the note can list.
    while zeros and not quiet and len(counting) <= _LISTED:
        some, zeros = zeros[: _LISTED + 1], zeros[_LISTED + 1 :]
        ignored = evaluator.ignored(some, state.row(0))
        counting += [name for name in some if name not in ignored]
    if counting:
        names = ", ".join(counting[:_LISTED]) + ", ..." * (len(counting) > _LISTED)
        note(Message("not given, so taken as 0: {names}", names=names))
    return state
