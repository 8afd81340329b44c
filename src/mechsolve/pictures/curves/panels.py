"""The curves of a sweep: one panel for each unit, and the trajectories beside them."""

from __future__ import annotations

from collections import defaultdict
from textwrap import shorten

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.typing import ColorType, LineStyleType

from mechsolve.dimensions import Dimension
from mechsolve.messages.errors import InputError
from mechsolve.messages.notes import say
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.curves.axis_ranges import Values, cut_at_poles, panel_range
from mechsolve.pictures.curves.recorder import Recorder, recording
from mechsolve.pictures.curves.scales import Scale
from mechsolve.pictures.curves.trajectories import Trajectory, draw_trajectories
from mechsolve.pictures.drawing.canvas import inert, math_label, styled
from mechsolve.results.stream import SINGULAR, UNREACHABLE

__all__ = ["Recorder", "curves_figure", "paths_figure", "recording"]

_STYLES: tuple[LineStyleType, ...] = ("-", "--", ":", "-.")
_COLOURS = 10
_SHADE = "0.86"
_LEGEND_ROWS = 7
_MOST_SINGULAR = 24  # more marks than this would hide the curves


def curves_figure(recorder: Recorder, units: DisplayUnits, paths: bool = True) -> Figure:
    """Call it once the recorded stream has been read. `paths` adds the trajectories."""
    with styled():
        return _Plot(recorder, units).figure(paths)


def paths_figure(recorder: Recorder, units: DisplayUnits) -> Figure | None:
    """The trajectories alone, if anything draws one."""
    with styled():
        plot = _Plot(recorder, units)
        if not (paths := plot.trajectories()):
            return None
        figure = Figure(figsize=(5.5, 4), layout="constrained")
        plot.draw_paths(figure, figure.add_gridspec()[0], paths)
        return figure


def _kind(dimension: Dimension | None) -> str:
    """What an axis that several curves share measures."""
    kinds: dict[Dimension | None, str] = {
        Dimension(m=1): "Position",
        Dimension(m=1, s=-1): say("Velocity", "Vitesse"),
        Dimension(m=1, s=-2): say("Acceleration", "Accélération"),
        Dimension(rad=1): "Angle",
        Dimension(rad=1, s=-1): say("Angular velocity", "Vitesse angulaire"),
        Dimension(rad=1, s=-2): say("Angular acceleration", "Accél. angulaire"),
        Dimension(m=1, kg=1, s=-2): "Force",
    }
    return kinds.get(dimension, "")


def _same(first: Values, second: Values) -> bool:
    null = 1e-6 * np.fmax.reduce(np.abs(first), initial=0.0)
    return bool(np.allclose(first, second, rtol=0, atol=null, equal_nan=True))


class _Plot:
    """In a family of curves, colours tell its members apart and dashes the columns."""

    def __init__(self, recorder: Recorder, units: DisplayUnits) -> None:
        self.recorder, self.units = recorder, units
        self.columns, self.runs = recorder.columns, recorder.runs()
        self.family = len(self.runs) > 1
        values = np.concatenate([run.values for run in self.runs], axis=1)
        self.sizes = np.fmax.reduce(np.abs(values), axis=1, initial=0.0)
        self.asked = range(len(recorder.shape), len(self.columns))
        self.x_scale = self.scale([recorder.along])

    def figure(self, with_paths: bool) -> Figure:
        panels, paths = self.panels(), self.trajectories() if with_paths else []
        if not panels:
            raise InputError("there is nothing to plot; add a --column")
        # A panel of level lines says less than a line of text.
        level = [places for places in panels if all(map(self.is_constant, places))]
        if len(level) == len(panels):
            level = []
        panels = [places for places in panels if places not in level]
        height = max(2.1 * len(panels) + 1.2, 4.6)
        width = 8 + 4.5 * bool(paths) + 1.5 * len(self.recorder.held)
        figure = Figure(figsize=(width, height), layout="constrained")
        widths = [3, 2] if paths else [1]
        grid = figure.add_gridspec(len(panels), len(widths), width_ratios=widths)
        stack: list[Axes] = []
        for row, places in enumerate(panels):
            stack.append(figure.add_subplot(grid[row, 0], sharex=stack[0] if stack else None))
            self.draw_panel(stack[-1], places)
            marks = self.mark_status(stack[-1])
            stack[-1].tick_params(labelbottom=row == len(panels) - 1)
        self.label_abscissa(stack[-1])
        if level:
            stack[0].set_title(self.constants(level), fontsize="small", color="0.3")
        figure.align_ylabels(stack)
        if paths:
            self.draw_paths(figure, grid[:, 1], paths)
        if self.family:
            figure.legend(handles=self.member_keys() + marks, loc="outside right center")
        elif marks:
            figure.legend(handles=marks, loc="outside lower center", ncols=len(marks))
        figure.suptitle(inert(shorten(self.recorder.title, 90, placeholder="…")))
        return figure

    def draw_paths(self, figure: Figure, place: SubplotSpec, paths: list[Trajectory]) -> None:
        size = max(float(np.nanmax(np.abs(path.points))) for path in paths)
        draw_trajectories(figure, place, paths, Scale(*self.units.readable(Dimension(m=1), size)))

    def scale(self, places: list[int]) -> Scale:
        size = float(self.sizes[places].max())
        return Scale(*self.units.readable(self.columns[places[0]].dimension, size))

    def is_constant(self, place: int) -> bool:
        """An input that is held, or part of a vector that stays put. A level law is a result."""
        column = self.columns[place]
        if column.vector is None and column.name not in self.recorder.given:
            return False
        values = np.concatenate([run.values[place] for run in self.runs])
        values = values[np.isfinite(values)]
        return bool(values.size and np.ptp(values) <= 1e-9 * self.sizes[place])

    def constants(self, panels: list[list[int]]) -> str:
        said = [
            f"{math_label(self.columns[place].tree)} = "
            + self.scale([place]).measure(
                np.nanmax([np.fmax.reduce(r.values[place]) for r in self.runs])
            )
            for places in panels
            for place in places
        ]
        return "\n".join(",   ".join(said[at : at + 4]) for at in range(0, len(said), 4))

    def vectors(self) -> list[list[int]]:
        places = [place for place in self.asked if self.columns[place].vector is not None]
        return [places[start : start + 3] for start in range(0, len(places), 3)]

    def panels(self) -> list[list[int]]:
        # The threshold is capped, or an infinite component would make the others look null.
        null = {
            place
            for vector in self.vectors()
            for place in vector
            if self.sizes[place] < min(1e-12 * self.sizes[vector].max(), 1e-9)
        }
        by_unit: dict[str | int, list[int]] = defaultdict(list)
        for place in self.asked:
            dimension = self.columns[place].dimension
            if place not in null:
                # Nothing says that two columns of unknown unit are alike.
                by_unit[place if dimension is None else self.units.of(dimension)[0]].append(place)
        most = 3 if self.family else 2 * _LEGEND_ROWS
        return [
            places[start : start + most]
            for places in by_unit.values()
            for start in range(0, len(places), most)
        ]

    def pen(self, member: int, rank: int) -> tuple[ColorType, LineStyleType]:
        if self.family:
            shade = 0.88 * member / (len(self.runs) - 1)
            return colormaps["viridis"](shade), _STYLES[rank % len(_STYLES)]
        return f"C{rank % _COLOURS}", _STYLES[rank // _COLOURS % len(_STYLES)]

    def draw_panel(self, axes: Axes, places: list[int]) -> None:
        scale = self.scale(places)
        curves: list[Values] = []
        keys = []
        for rank, place in enumerate(places):
            for member, run in enumerate(self.runs):
                colour, style = self.pen(member, rank)
                values = run.values[place] / scale.factor
                if not self.family and any(_same(values, c) for c in curves):
                    style = (0, (4, 4))  # the curve that it covers shows through
                curves.append(values)
                x, y = cut_at_poles(run.values[self.recorder.along], curves[-1])
                axes.plot(x / self.x_scale.factor, y, color=colour, linestyle=style)
                # A point between two gaps draws no line.
                found = np.pad(np.isfinite(y), 1)
                if (alone := found[1:-1] & ~found[:-2] & ~found[2:]).any():
                    axes.plot(x[alone] / self.x_scale.factor, y[alone], ".", color=colour)
            label = math_label(self.columns[place].tree)
            ink = "0.2" if self.family else colour
            keys.append(Line2D([], [], color=ink, linestyle=style, label=label))
        if limits := panel_range(curves):
            axes.set_ylim(*limits)
        short = len(places) == 1 and len(self.columns[places[0]].name) <= 26
        axes.set_ylabel(scale.titled(label if short else _kind(self.columns[places[0]].dimension)))
        if not short:
            across = -(-len(keys) // _LEGEND_ROWS)
            axes.legend(handles=keys, loc="center left", bbox_to_anchor=(1, 0.5), ncols=across)
        scale.graduate(axes.yaxis, most=7)
        axes.grid(color="0.8", linewidth=0.5)
        axes.set_axisbelow(True)

    def mark_status(self, axes: Axes) -> list[Artist]:
        """Shade what is out of reach, darker for more of a family. Returns the legend's keys."""
        singular: set[float] = set()
        shaded = False
        for run in self.runs:
            x = run.values[self.recorder.along] / self.x_scale.factor
            borders = np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])
            edges = np.flatnonzero(np.diff(run.status == UNREACHABLE, prepend=False, append=False))
            for start, end in borders[edges].reshape(-1, 2):
                alpha = 0.14 / len(self.runs) ** 0.7
                axes.axvspan(start, end, color="black", alpha=alpha, linewidth=0, zorder=0)
                shaded = True
            singular.update(x[run.status == SINGULAR].tolist())
        keys: list[Artist] = []
        if shaded:
            label = say("unreachable", "inaccessible")
            if self.family:
                label += say("\nfor some curves", "\npour certaines courbes")
            keys.append(Patch(color=_SHADE, label=label))
        if 0 < len(singular) <= _MOST_SINGULAR:
            label = say("singular", "singulier")
            lines = [axes.axvline(at, color="0.3", ls=":", lw=1, label=label) for at in singular]
            keys.append(lines[0])
        return keys

    def label_abscissa(self, axes: Axes) -> None:
        along = self.recorder.along
        axes.set_xlabel(self.x_scale.titled(math_label(self.columns[along].tree)))
        x = self.runs[0].values[along] / self.x_scale.factor
        if np.nanmin(x) < np.nanmax(x):
            axes.set_xlim(np.nanmin(x), np.nanmax(x))
        self.x_scale.graduate(axes.xaxis, most=9)

    def member_keys(self) -> list[Artist]:
        keys: list[Artist] = []
        for member, run in enumerate(self.runs):
            label = ", ".join(
                f"{math_label(self.columns[axis].tree)} = "
                + self.scale([axis]).measure(run.values[axis, 0])
                for axis in self.recorder.held
            )
            keys.append(Line2D([], [], color=self.pen(member, 0)[0], label=label))
        return keys

    def trajectories(self) -> list[Trajectory]:
        lengths = [
            places
            for places in self.vectors()
            if self.columns[places[0]].dimension == Dimension(m=1)
        ]
        paths = [
            Trajectory(
                [self.columns[place].tree for place in places],
                run.values[places],
                *self.pen(member, rank),
            )
            for rank, places in enumerate(lengths)
            for member, run in enumerate(self.runs)
        ]
        return [path for path in paths if path.moves]
