"""The numbers behind the page's curves: along a slider, or in time once released."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from mechsolve.algebra.calculus import undotted
from mechsolve.analysis.simulation.simulate import Simulation, read_run
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis, usual_columns
from mechsolve.dimensions import TIME
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.errors import MechsolveError
from mechsolve.messages.notes import note
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.output.formulas.unicode_text import pretty
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.animation.film import Film
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.pictures.drawing.svg_marks import marked
from mechsolve.problem.given_states import number
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range
from mechsolve.results.stream import Column
from mechsolve.tolerances import NEGLIGIBLE
from mechsolve.viewer.choices import Choices
from mechsolve.viewer.fields import idle_efforts, with_efforts
from mechsolve.viewer.live_diagram import view_box
from mechsolve.viewer.replies import Reply

_FRAMES_A_SECOND, _FEWEST_FRAMES, _MOST_FRAMES = 50, 200, 750


def _panels(columns: Sequence[Column], values: Array) -> list[dict[str, Any]]:
    """The curves, gathered by unit. A component that is zero throughout is left out."""
    sizes = np.abs(np.nan_to_num(values, posinf=0, neginf=0)).max(axis=1)
    groups: dict[object, list[int]] = {}
    for index, column in enumerate(columns):
        whole = max(s for s, c in zip(sizes, columns, strict=True) if c.vector == column.vector)
        if not (column.vector and sizes[index] < NEGLIGIBLE * whole):
            groups.setdefault(column.dimension or column.name, []).append(index)
    panels = []
    for indices in groups.values():
        unit = AxisUnit(
            *DisplayUnits().readable(columns[indices[0]].dimension, sizes[indices].max())
        )
        curves = [(pretty(columns[i].tree), (values[i] / unit.factor).tolist()) for i in indices]
        panels.append({"symbol": unit.symbol, "curves": curves})
    return panels


def curves(problem: Problem, choices: Choices) -> Reply:
    """The chosen formulas along a slider. One that fails is told of, and leaves the others."""
    if not (along := choices.along):
        return {"panels": []}
    axis = SweepAxis(Range(along.name, along.low, along.high), along.steps)
    at = {name: value for name, value in choices.at.items() if name != along.name}
    inputs = set(map(Name, problem.solver.inputs))
    asked: Sequence[str | Tree] = choices.curves or [
        tree for tree in usual_columns(problem, [along.name], at) if tree not in inputs
    ]
    columns: list[Column] = []
    values: list[Array] = []
    failures = []
    for each in asked:
        try:
            tree = problem.scope.formula(each) if isinstance(each, str) else each
            sweep = Sweep(problem, [axis], [tree], at, problem.options.basis)
            values += list(sweep.whole().values[1:])
        except MechsolveError as error:
            failures.append(str(error))
        else:
            columns += sweep.columns[1:]
            for remark in sweep.remarks():
                note(remark)
    panels = _panels(columns, np.array(values)) if columns else []
    return {"panels": panels, "error": "\n".join(dict.fromkeys(failures))}


def release(problem: Problem, choices: Choices) -> Reply:
    """The free motion from the sliders' pose: every frame, and the curves in time."""
    problem = with_efforts(problem, idle_efforts(problem.model) | choices.efforts)
    # An acceleration, which `--at` may give for the efforts, now follows from them.
    at: NamedValues = {name: value for name, value in choices.at.items() if undotted(name)[1] < 2}
    duration = number(problem, choices.text, TIME)
    steps = 1 + int(np.clip(duration * _FRAMES_A_SECOND, _FEWEST_FRAMES, _MOST_FRAMES))
    run = read_run(problem, choices.at.get("t", 0.0) + duration, steps)
    trees = [problem.scope.formula(each) for each in choices.curves]
    simulation = Simulation(problem, run, trees, at, problem.options.basis)
    traced = [point for point in choices.traced if point in problem.scope.points]
    film = Film(problem, [], steps, at, traced, choices.view, simulation)
    assert film.simulated
    (rows,) = film.simulated.chunks
    times = film.varied["t"]
    return {
        **marked(film.sheets),
        "box": view_box(film.corners),
        "times": times.tolist(),
        "panels": _panels(simulation.columns[1:], rows.values[1:, np.isin(rows.values[0], times)]),
    }
