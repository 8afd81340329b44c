"""The state that a question is asked at: `--at`, then `start`, then zero."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from mechsolve.algebra.calculus import evaluate, undotted
from mechsolve.dimensions import Dimension
from mechsolve.language.spelling import canonical_name
from mechsolve.language.tree import Name
from mechsolve.messages.errors import InputError, Text, place_of, suggestion
from mechsolve.messages.notes import note, say
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.formulas.scope import COUNTS
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import NamedValues, State
from mechsolve.problem.problem import Problem

Given = Mapping[str, Any]  # text with a unit, a number in SI, or an array of them


def number(problem: Problem, value: object, dimension: Dimension | None) -> Any:
    if not isinstance(value, str):
        try:
            array = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise InputError(
                f"`{str(value)[:60]}` is neither a number nor a value with its unit"
            ) from None
        return array if array.ndim else float(array)
    parameters = problem.model.parameters
    expr = read_constant(value, dimension, problem.scope, parameters)
    if missing := parameters.sources(expr.symbols) - parameters.values.keys():
        raise MissingValueError(sorted(missing))
    return evaluate(expr, parameters.values)


def driven(problem: Problem, typed: str, what: str = "given") -> str:
    """The name, if it is that of an input, of one of its rates or of the time."""
    name, model = canonical_name(typed), problem.model
    base, order = undotted(name)
    if name == "t" or (base != "t" and base in problem.inputs and order <= 4):
        return name
    inputs = ", ".join(problem.inputs) or "none"
    if name in model.parameters.written:
        cause = f"`{name}` is a parameter: change it with `--set`"
    elif base in model.motion:
        cause = f"`{base}` follows its law in time: give `t`"
    elif base in model.moving:
        cause = (
            f"`{base}` is not an input (the inputs are: {inputs}); drive it with `--input {base}`"
        )
    else:
        known = [each + rate for each in problem.inputs for rate in ("", "_dot", "_ddot")]
        cause = (
            f"`{typed}` can't be {what}{suggestion(name, known) or f'; the inputs are: {inputs}'}"
        )
    raise InputError(cause, place_of(typed))


def read_at(problem: Problem, at: Given) -> NamedValues:
    state: NamedValues = {}
    for typed, value in at.items():
        name = driven(problem, typed)
        if name in state:
            raise InputError(f"`{name}` is given twice", place_of(typed))
        text = Text(value, place_of(value) or place_of(typed)) if isinstance(value, str) else value
        state[name] = number(problem, text, problem.scope.dimension(Name(name)))
    return state


def counts(problem: Problem, names: Iterable[str]) -> NamedValues:
    return {
        name: float(getattr(problem.generic_solver.mobility_analysis.spatial, name))
        for name in names
        if name in COUNTS
    }


def completed(
    problem: Problem, evaluator: RowEvaluator, at: NamedValues, quiet: bool = False
) -> State:
    """With all that the evaluator needs. What falls back on zero is said."""
    solver = problem.solver
    state = solver.start | counts(problem, evaluator.needs) | at
    zeros = []
    for name in sorted(evaluator.needs - at.keys()):
        if undotted(name)[0] in (*solver.inputs, "t"):
            state[name] = state.get(name, 0.0)
            said = Name(name) in problem.model.start or state[name]
            zeros += [] if said else [name]
    if missing := sorted(
        evaluator.needs.intersection(problem.model.parameters.empty) - state.keys()
    ):
        raise MissingValueError(missing)
    ignored = evaluator.ignored(zeros, state.row(0)) if zeros and not quiet else set(zeros)
    if zeros := [name for name in zeros if name not in ignored]:
        names = ", ".join(zeros[:15]) + ", ..." * (len(zeros) > 15)
        note(
            say(f"not given, so taken as 0: {names}", f"non précisé, donc pris égal à 0 : {names}")
        )
    return state
