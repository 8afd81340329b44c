"""The curves of a sweep: one panel for each unit, and the trajectories beside them."""

from __future__ import annotations

import math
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
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.curves.axis_ranges import Values, cut_at_poles, panel_range
from mechsolve.pictures.curves.recorder import Recorder, recording
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.pictures.curves.trajectories import Trajectory, draw_trajectories
from mechsolve.pictures.drawing.canvas import escaped, math_label, styled
from mechsolve.results.stream import SINGULAR, UNREACHABLE
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, NEGLIGIBLE

__all__ = ["Recorder", "curves_figure", "paths_figure", "recording"]

_STYLES: tuple[LineStyleType, ...] = ("-", "--", ":", "-.")
_COLOURS = 10
_SHADE = "0.86"
_LEGEND_ROWS = 7
_MOST_SINGULAR = 24  # more marks than this would hide the curves


def curves_figure(recorder: Recorder, units: DisplayUnits, paths: bool = True) -> Figure:
    """The curves that a recorder has gathered. `paths` adds the trajectories."""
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


def _quantity_name(dimension: Dimension | None) -> str:
    """The name of what an axis measures, when several curves share it."""
    kinds: dict[Dimension | None, Message] = {
        Dimension(m=1): Message("Position"),
        Dimension(m=1, s=-1): Message("Velocity"),
        Dimension(m=1, s=-2): Message("Acceleration"),
        Dimension(rad=1): Message("Angle"),
        Dimension(rad=1, s=-1): Message("Angular velocity"),
        Dimension(rad=1, s=-2): Message("Angular acceleration"),
        Dimension(m=1, kg=1, s=-2): Message("Force"),
    }
    return str(kinds.get(dimension, ""))


def _same(first: Values, second: Values) -> bool:
    null = HALF_DIGITS * np.fmax.reduce(np.abs(first), initial=0.0)
    return bool(np.allclose(first, second, rtol=0, atol=null, equal_nan=True))


class _Plot:
    """Lays out the panels of a sweep. An `index` is that of a column.

    In a family of curves, colours tell its members apart and dashes the columns.
    """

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
            raise InputError(Message("there is nothing to plot; add a --column"))
        # A panel of level lines says less than a line of text.
        level = [indices for indices in panels if all(map(self.is_constant, indices))]
        if len(level) == len(panels):
            level = []
        panels = [indices for indices in panels if indices not in level]
        height = max(2.1 * len(panels) + 1.2, 4.6)
        width = 8 + (4.5 if paths else 0) + 1.5 * len(self.recorder.held)
        figure = Figure(figsize=(width, height), layout="constrained")
        widths = [3, 2] if paths else [1]
        grid = figure.add_gridspec(len(panels), len(widths), width_ratios=widths)
        stack: list[Axes] = []
        for row, indices in enumerate(panels):
            stack.append(figure.add_subplot(grid[row, 0], sharex=stack[0] if stack else None))
            self.draw_panel(stack[-1], indices)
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
        figure.suptitle(escaped(shorten(self.recorder.title, 90, placeholder="…")))
        return figure

    def draw_paths(self, figure: Figure, place: SubplotSpec, paths: list[Trajectory]) -> None:
        size = max(float(np.nanmax(np.abs(path.points))) for path in paths)
        draw_trajectories(
            figure, place, paths, AxisUnit(*self.units.readable(Dimension(m=1), size))
        )

    def scale(self, indices: list[int]) -> AxisUnit:
        """The unit that suits these columns together."""
        size = float(self.sizes[indices].max())
        return AxisUnit(*self.units.readable(self.columns[indices[0]].dimension, size))

    def is_constant(self, index: int) -> bool:
        """Whether a column is a held input, or a component that stays put.

        Any other level curve is a result, and is drawn.
        """
        column = self.columns[index]
        if column.vector is None and column.name not in self.recorder.given:
            return False
        values = np.concatenate([run.values[index] for run in self.runs])
        values = values[np.isfinite(values)]
        return bool(values.size and np.ptp(values) <= NEGLIGIBLE * self.sizes[index])

    def constants(self, panels: list[list[int]]) -> str:
        """The text that replaces panels of level lines."""
        said = [
            f"{math_label(self.columns[index].tree)} = "
            + self.scale([index]).measure(
                np.nanmax([np.fmax.reduce(r.values[index]) for r in self.runs])
            )
            for indices in panels
            for index in indices
        ]
        return "\n".join(",   ".join(said[at : at + 4]) for at in range(0, len(said), 4))

    def vectors(self) -> list[list[int]]:
        """The three columns of each vector."""
        indices = [index for index in self.asked if self.columns[index].vector is not None]
        return [indices[start : start + 3] for start in range(0, len(indices), 3)]

    def panels(self) -> list[list[int]]:
        """The columns of each panel: those of one unit, without the null components."""
        # The threshold is capped, or an infinite component would make the others look null.
        null = {
            index
            for vector in self.vectors()
            for index in vector
            if self.sizes[index] < min(ACCUMULATED_ROUNDING * self.sizes[vector].max(), NEGLIGIBLE)
        }
        by_unit: dict[str | int, list[int]] = defaultdict(list)
        for index in self.asked:
            dimension = self.columns[index].dimension
            if index not in null:
                # Nothing says that two columns of unknown unit are alike.
                by_unit[index if dimension is None else self.units.of(dimension)[0]].append(index)
        most = 3 if self.family else 2 * _LEGEND_ROWS
        return [
            indices[start : start + most]
            for indices in by_unit.values()
            for start in range(0, len(indices), most)
        ]

    def pen(self, member: int, rank: int) -> tuple[ColorType, LineStyleType]:
        """The colour and the dashes of a panel's `rank`-th column, for one member of the family."""
        if self.family:
            shade = 0.88 * member / (len(self.runs) - 1)
            return colormaps["viridis"](shade), _STYLES[rank % len(_STYLES)]
        return f"C{rank % _COLOURS}", _STYLES[rank // _COLOURS % len(_STYLES)]

    def draw_panel(self, axes: Axes, indices: list[int]) -> None:
        scale = self.scale(indices)
        curves: list[Values] = []
        keys = []
        for rank, index in enumerate(indices):
            for member, run in enumerate(self.runs):
                colour, style = self.pen(member, rank)
                values = run.values[index] / scale.factor
                if not self.family and any(_same(values, c) for c in curves):
                    style = (0, (4, 4))  # the curve that it covers shows through
                curves.append(values)
                x, y = cut_at_poles(run.values[self.recorder.along], curves[-1])
                axes.plot(x / self.x_scale.factor, y, color=colour, linestyle=style)
                # A point between two gaps draws no line.
                found = np.pad(np.isfinite(y), 1)
                if (alone := found[1:-1] & ~found[:-2] & ~found[2:]).any():
                    axes.plot(x[alone] / self.x_scale.factor, y[alone], ".", color=colour)
            label = math_label(self.columns[index].tree)
            ink = "0.2" if self.family else colour
            keys.append(Line2D([], [], color=ink, linestyle=style, label=label))
        if limits := panel_range(curves):
            axes.set_ylim(*limits)
        short = len(indices) == 1 and len(self.columns[indices[0]].name) <= 26
        axes.set_ylabel(
            scale.titled(label if short else _quantity_name(self.columns[indices[0]].dimension))
        )
        if not short:
            across = math.ceil(len(keys) / _LEGEND_ROWS)
            axes.legend(handles=keys, loc="center left", bbox_to_anchor=(1, 0.5), ncols=across)
        scale.set_ticks(axes.yaxis, most=7)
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
            if self.family:
                meaning = Message("unreachable\nfor some curves")
            else:
                meaning = Message("unreachable")
            keys.append(Patch(color=_SHADE, label=str(meaning)))
        if 0 < len(singular) <= _MOST_SINGULAR:
            label = str(Message("singular"))
            lines = [axes.axvline(at, color="0.3", ls=":", lw=1, label=label) for at in singular]
            keys.append(lines[0])
        return keys

    def label_abscissa(self, axes: Axes) -> None:
        along = self.recorder.along
        axes.set_xlabel(self.x_scale.titled(math_label(self.columns[along].tree)))
        x = self.runs[0].values[along] / self.x_scale.factor
        if np.nanmin(x) < np.nanmax(x):
            axes.set_xlim(np.nanmin(x), np.nanmax(x))
        self.x_scale.set_ticks(axes.xaxis, most=9)

    def member_keys(self) -> list[Artist]:
        """The legend of a family: the held values of each member."""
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
        """The paths of the vectors that are lengths and that move."""
        lengths = [
            indices
            for indices in self.vectors()
            if self.columns[indices[0]].dimension == Dimension(m=1)
        ]
        paths = [
            Trajectory(
                [self.columns[index].tree for index in indices],
                run.values[indices],
                *self.pen(member, rank),
            )
            for rank, indices in enumerate(lengths)
            for member, run in enumerate(self.runs)
        ]
        return [path for path in paths if path.moves]
