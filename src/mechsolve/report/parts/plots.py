"""The curves of a report."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from mechsolve.algebra.calculus import undotted
from mechsolve.analysis.sweeps.summary import Summary
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis, usual_columns
from mechsolve.dimensions import TIME
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import listening
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.animation.film import telling_range
from mechsolve.pictures.curves.panels import curves_figure, paths_figure, recording
from mechsolve.pictures.curves.recorder import Recorder
from mechsolve.problem.ranges import Range
from mechsolve.report.blocks import Picture, ReportBlock
from mechsolve.report.parts.findings import state_values
from mechsolve.report.subject import Part, ReportSubject, saying
from mechsolve.report.wording import line_of, paragraph
from mechsolve.report.writers.math_lines import formula, measure
from mechsolve.results.stream import OK, Stream
from mechsolve.tolerances import ACCUMULATED_ROUNDING

_STEPS = 361


def curve_parts(subject: ReportSubject) -> list[Part]:
    """One figure for each family, so that efforts with no answer leave the positions."""
    problem, model = subject.problem, subject.model
    nothing = [saying(Message("There is nothing to plot."))]
    if not (subject.varied or problem.solver.inputs):
        return nothing
    varied = subject.varied or telling_range(problem)
    held = [name for name in subject.state if name != varied.name]
    text = Message("All along the curves, {values}.", values=state_values(subject, held))
    said = [saying(text, "lead")] if held else []
    if subject.columns:
        return [*said, partial(_plot, "curves", Message("Curves"), varied, subject.columns)]
    # The efforts have a plot of their own, which says why if it is missing.
    with listening(lambda _: None):
        usual = usual_columns(problem, [varied.name], subject.at)
    variables = [
        tree
        for tree in usual
        if isinstance(tree, t.Name) and undotted(tree.name)[0] in model.moving - set(problem.inputs)
    ]
    places: list[Tree] = [each for each in variables if not undotted(each.name)[1]]
    speeds: list[Tree] = [each for each in variables if each not in places]
    for point in subject.points:
        places += [problem.scope.chord(model.origin, point)] if point != model.origin else []
        speeds.append(t.velocity(point, model.owner.get(point), model.ground))
    efforts: list[Tree] = list(map(t.Name, model.actuators))
    if model.has_dry_friction and not subject.has_speed:
        efforts = [t.Name(f"{name}_{end}") for name in model.actuators for end in ("min", "max")]
    families = [
        ("positions", Message("Positions"), places),
        ("velocities", Message("Velocities"), speeds if subject.has_speed else []),
        (
            "efforts",
            Message("Actuator efforts"),
            efforts if subject.is_loaded and subject.is_held else [],
        ),
    ]
    parts = [partial(_plot, name, title, varied, trees) for name, title, trees in families if trees]
    return [*said, *parts] if parts else nothing


def simulated(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The curves of the free motion, and how well its energy is balanced."""
    simulation = subject.simulation
    assert simulation
    rows = simulation.whole()
    yield paragraph(
        Message(
            "The mechanism is released from its start and followed for {duration}. Its balance of "
            "energy holds to {error}.",
            duration=measure(float(np.ptp(rows.values[0])), TIME),
            error=f"{simulation.energy_error:.0e}",
        )
    )
    recorder = Recorder(Stream("", simulation.columns, (len(rows.status),), iter(())))
    recorder.add(rows)
    yield from _figures("simulation", Message("Curves"), recorder)


def _figures(name: str, title: Message, recorder: Recorder) -> Iterator[ReportBlock]:
    """The curves of a table, and the paths of its points."""
    recorder.title = ""
    figure = curves_figure(recorder, DisplayUnits(), paths=False)
    caption = line_of(
        Message(
            "{curves} against {variable}", curves=title, variable=t.Name(recorder.columns[0].name)
        )
    )
    yield Picture(name, figure, caption)
    if paths := paths_figure(recorder, DisplayUnits()):
        yield Picture(f"{name}-paths", paths, line_of(Message("Trajectory")))


def _plot(
    name: str, title: Message, varied: Range, trees: Sequence[Tree], subject: ReportSubject
) -> Iterator[ReportBlock]:
    """The curves of one sweep, the paths of its points, and the peak and RMS of its efforts."""
    request = subject.request
    at = {each: value for each, value in subject.at.items() if each != varied.name}
    formulas = {each: tie for each, tie in request.formulas.items() if each in at}
    sweep = Sweep(subject.problem, [SweepAxis(varied, _STEPS)], trees, at, request.basis, formulas)
    summary = Summary(sweep)
    stream, recorder = recording(summary.watching(sweep.stream()))
    deque(stream.chunks, maxlen=0)
    if sweep.failed:
        raise NoAnswerError(joined("; ", sweep.remarks()))
    yield from _figures(name, title, recorder)
    # An effort may have no bound near a singular pose.
    if name == "efforts" and len(summary.peaks) and sweep.tally.counts[OK] == sweep.rows:
        for tree, peak, rms in zip(trees, summary.peaks, summary.rms, strict=True):
            if abs(peak) < ACCUMULATED_ROUNDING:  # its curve is drawn as zero too
                continue
            dimension = subject.problem.scope.dimension(tree)
            text = Message(
                "{effort}: peak {peak}, RMS {rms}",
                effort=formula(tree),
                peak=measure(peak, dimension),
                rms=measure(rms, dimension),
            )
            yield paragraph(text, "bullet")
