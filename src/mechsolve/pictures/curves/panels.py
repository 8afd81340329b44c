"""The curves of a sweep: one panel for each unit, and the trajectories beside them."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from mechsolve.dimensions import Dimension
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.curves.axis_ranges import Values, cut_at_poles, panel_range
from mechsolve.pictures.curves.legends import Key, curve_pen, legend
from mechsolve.pictures.curves.recorder import Recorder, recording
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.pictures.curves.trajectories import Trajectory, trajectories_plate
from mechsolve.pictures.drawing.plates import Panel, Plate, Ruler, plate_of
from mechsolve.pictures.drawing.sheet import Array, Label, Pen, Polyline, Sheet, TextLine, words
from mechsolve.results.stream import SINGULAR, UNREACHABLE
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, NEGLIGIBLE

__all__ = ["Recorder", "curves_figure", "paths_figure", "recording"]

_WIDTH, _HEIGHT, _GAP = 420.0, 140.0, 12.0  # of a panel, in points
_LONE_HEIGHT = 210.0
_DARK = "#4d4d4d"
_SINGULAR = Pen(_DARK, 1.0, dashes=(0.1, 2.5))
_LEGEND_ROWS = 7
_MOST_SINGULAR = 24  # more marks than this would hide the curves


def curves_figure(recorder: Recorder, units: DisplayUnits, paths: bool = True) -> Plate:
    """The curves that a recorder has gathered. `paths` adds the trajectories."""
    plot = _Plot(recorder, units)
    plate = plot.stacked()
    if paths and (beside := plot.paths()):
        own, other = plate.flattened.corners, beside.flattened.corners
        shift = np.array([own[1, 0] + 24 - other[0, 0], (own - other)[:, 1].mean()])
        plate.sheet.add(beside.sheet, shift)
        moved = (panel._replace(box=panel.box + shift) for panel in beside.panels)
        plate = plate._replace(panels=[*plate.panels, *moved])
    return plate_of(plate.sheet, recorder.title, plate.panels)


def paths_figure(recorder: Recorder, units: DisplayUnits) -> Plate | None:
    """The trajectories alone, unless all are straight: their curves then say as much."""
    plot = _Plot(recorder, units)
    return None if all(path.is_straight for path in plot.trajectories()) else plot.paths()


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
    """Lays out the panels of a sweep. An `index` is that of a column."""

    def __init__(self, recorder: Recorder, units: DisplayUnits) -> None:
        self.recorder, self.units = recorder, units
        self.columns, self.runs = recorder.columns, recorder.runs()
        self.family = len(self.runs) > 1
        values = np.concatenate([run.values for run in self.runs], axis=1)
        self.sizes = np.fmax.reduce(np.abs(values), axis=1, initial=0.0)
        self.asked = range(len(recorder.shape), len(self.columns))
        self.x_scale = self.scale([recorder.along])

    def stacked(self) -> Plate:
        """The panels one under the other, with their legends on the right."""
        groups = self.groups()
        if not groups:
            raise InputError(Message("there is nothing to plot; add a --column"))
        # A panel of level lines says less than a line of text.
        level = [indices for indices in groups if all(map(self.is_constant, indices))]
        if len(level) == len(groups):
            level = []
        groups = [indices for indices in groups if indices not in level]
        sheet, panels, x = Sheet([], []), [], self.abscissa()
        height = _HEIGHT if len(groups) > 1 else _LONE_HEIGHT
        bare = x._replace(ticks=dict.fromkeys(x.ticks, ""), title=words())
        for row, indices in enumerate(groups):
            top = -row * (height + _GAP)
            box = np.array([(0, top - height), (_WIDTH, top)])
            panel, keys = self.panel(indices, box, x if row == len(groups) - 1 else bare)
            marks = self.mark_status(panel)
            panels.append(panel)
            if keys:
                sheet.add(legend(keys, _LEGEND_ROWS), [_WIDTH + 12, top - height / 2])
        offset = max(panel.y.offset for panel in panels)
        plate = Plate(sheet, [each._replace(y=each.y._replace(offset=offset)) for each in panels])
        (_, bottom), (right, _) = plate.flattened.corners
        if self.family:
            sheet.add(legend(self.member_keys() + marks, 14), [right + 14, (top - height) / 2])
        elif marks:
            under = legend(marks, 1)
            sheet.add(under, [(_WIDTH - under.corners[1, 0]) / 2, bottom - 12])
        for row, text in enumerate(self.constants(level)[::-1]):
            sheet.labels.append(Label(text, np.array([_WIDTH / 2, 12 + 14 * row]), _DARK, 9.0))
        return plate

    def paths(self) -> Plate | None:
        if not (paths := self.trajectories()):
            return None
        size = max(float(np.nanmax(np.abs(path.points))) for path in paths)
        return trajectories_plate(paths, AxisUnit(*self.units.readable(Dimension(m=1), size)))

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

    def equalities(self, values: dict[int, float]) -> TextLine:
        """`a = 2 mm,  b = 3 s`, for some columns."""
        parts: list[str | Tree] = []
        for index, value in values.items():
            parts += [",   ", self.columns[index].tree, " = " + self.scale([index]).measure(value)]
        return words(*parts[1:])

    def constants(self, groups: list[list[int]]) -> list[TextLine]:
        """The lines of text that replace panels of level lines."""
        said = [
            (index, float(np.nanmax([np.fmax.reduce(run.values[index]) for run in self.runs])))
            for indices in groups
            for index in indices
        ]
        return [self.equalities(dict(said[at : at + 4])) for at in range(0, len(said), 4)]

    def vectors(self) -> list[list[int]]:
        """The three columns of each vector."""
        indices = [index for index in self.asked if self.columns[index].vector is not None]
        return [indices[start : start + 3] for start in range(0, len(indices), 3)]

    def groups(self) -> list[list[int]]:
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

    def panel(self, indices: list[int], box: Array, x: Ruler) -> tuple[Panel, list[Key]]:
        """The panel of some columns, and its legend unless its title names its one curve."""
        scale = self.scale(indices)
        drawn: list[Values] = []
        curves, dots, keys = [], [], []
        for rank, index in enumerate(indices):
            for member, run in enumerate(self.runs):
                pen, values = curve_pen(rank, member, len(self.runs)), run.values[index]
                if not self.family and any(_same(values / scale.factor, c) for c in drawn):
                    pen = pen._replace(dashes=(4.5, 7.5))  # the curve that it covers shows through
                drawn.append(values / scale.factor)
                along = run.values[self.recorder.along] / self.x_scale.factor
                points = np.stack(cut_at_poles(along, drawn[-1]), axis=1)
                curves.append(Polyline(points, pen))
                # A point between two gaps draws no line.
                found = np.pad(np.isfinite(points[:, 1]), 1)
                if (alone := found[1:-1] & ~found[:-2] & ~found[2:]).any():
                    dots.append(Polyline(points[alone], Pen(pen.colour, 3.5)))
            label = words(self.columns[index].tree)
            keys.append((pen._replace(colour=_DARK) if self.family else pen, label))
        if len(indices) == 1 and len(self.columns[indices[0]].name) <= 26:
            keys = []
        else:
            label = words(_quantity_name(self.columns[indices[0]].dimension))
        y = scale.ruler(panel_range(drawn) or (0.0, 1.0), np.ptp(box[:, 1]), label, up=True)
        return Panel(box, x, y, curves, dots, []), keys

    def mark_status(self, panel: Panel) -> list[Key]:
        """Shade what is out of reach, darker for more of a family. Returns the legend's keys."""
        singular: set[float] = set()
        low, high = panel.y[:2]
        shade = Pen(_DARK, 0, f"#000000{round(36 / len(self.runs) ** 0.7):02x}")
        for run in self.runs:
            x = run.values[self.recorder.along] / self.x_scale.factor
            borders = np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])
            edges = np.flatnonzero(np.diff(run.status == UNREACHABLE, prepend=False, append=False))
            for start, end in borders[edges].reshape(-1, 2):
                corners = [(start, low), (end, low), (end, high), (start, high)]
                panel.shades.append(Polyline(np.array(corners), shade))
            singular.update(x[run.status == SINGULAR].tolist())
        singular -= {panel.x.low, panel.x.high}  # the frame would hide their marks
        keys: list[Key] = []
        if panel.shades:
            meaning = (
                Message("unreachable for some curves") if self.family else Message("unreachable")
            )
            keys.append((Pen(_DARK, 0, "#dbdbdb"), words(str(meaning))))
        if 0 < len(singular) <= _MOST_SINGULAR:
            lines = (np.array([(at, low), (at, high)]) for at in sorted(singular))
            panel.curves.extend(Polyline(line, _SINGULAR) for line in lines)
            keys.append((_SINGULAR, words(str(Message("singular")))))
        return keys

    def abscissa(self) -> Ruler:
        along = self.recorder.along
        x = self.runs[0].values[along] / self.x_scale.factor
        limits = float(np.nanmin(x)), float(np.nanmax(x))
        if limits[1] - limits[0] <= ACCUMULATED_ROUNDING * max(map(abs, limits)):
            limits = panel_range([x]) or (0.0, 1.0)
        return self.x_scale.ruler(limits, _WIDTH, words(self.columns[along].tree), up=False)

    def member_keys(self) -> list[Key]:
        """The legend of a family: the held values of each member."""
        return [
            (
                curve_pen(0, member, len(self.runs)),
                self.equalities({axis: run.values[axis, 0] for axis in self.recorder.held}),
            )
            for member, run in enumerate(self.runs)
        ]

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
                curve_pen(rank, member, len(self.runs)),
            )
            for rank, indices in enumerate(lengths)
            for member, run in enumerate(self.runs)
        ]
        return [path for path in paths if path.moves]
