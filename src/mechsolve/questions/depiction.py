"""The question whose answer is a figure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.questions.typed_options import (
    Options,
    known_names,
)

if TYPE_CHECKING:
    from mechsolve.pictures.drawing.plates import Plate


KINDS = ("scheme", "graph", "angles", "isolation")
VIEWS = ("auto", "x", "y", "z", "3d", "side")


def draw(
    options: Options,
    kind: str,
    velocity: Sequence[str],
    centre: Sequence[str],
    view: str,
    isolate: str | None = None,
    bare: bool = False,
) -> Plate:
    """The figure of one kind."""
    if (kind == "isolation") != (isolate is not None):
        cause = Message("`--kind isolation` and `--isolate 1+2` go together")
        raise InputError(cause, "--isolate")
    if kind != "scheme" and bare:
        raise InputError(Message("it does not apply to `--kind {kind}`", kind=kind), "--bare")
    views = VIEWS[:-1] if kind == "isolation" else VIEWS[:1]
    if kind != "scheme" and (velocity or centre or view not in views):
        raise InputError(
            Message("`--velocity`, `--centre` and `--view` go with `--kind scheme`"), "--kind"
        )
    problem, at = options.problem, options.request().state
    if kind == "graph":
        from mechsolve.pictures.figures.joint_graph import graph_figure

        return graph_figure(problem)
    if kind == "angles":
        from mechsolve.pictures.figures.plane_figures import angles_figure

        return angles_figure(problem)
    from mechsolve.pictures.diagram.still_figure import isolation_figure, scheme_figure

    if isolate is not None:
        from mechsolve.analysis.equating.isolated_set import isolated_solids

        return isolation_figure(problem, isolated_solids(problem.model, isolate), at, view)
    points = known_names(velocity, "--velocity", problem.scope.point)
    solids = known_names(centre, "--centre", problem.scope.solid)
    return scheme_figure(problem, at, points, solids, view, bare=bare)
