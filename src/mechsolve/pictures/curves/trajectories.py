"""The paths of points, at equal scales: in their plane, or in an axonometric view."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mechsolve.language.tree import Call, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.pictures.curves.legends import legend
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.pictures.drawing.plates import FRAME, GRID, TICK, TICK_SIZE, Panel, Plate
from mechsolve.pictures.drawing.sheet import (
    INK,
    Array,
    Label,
    Pen,
    Polyline,
    Sheet,
    TextLine,
    arc,
    words,
)
from mechsolve.tolerances import ACCUMULATED_ROUNDING, RANK

_SIDE, _DOT = 270.0, 5.0
_AZIMUTH, _ELEVATION = np.radians([35, 25])


class Trajectory(NamedTuple):
    """The path of a point, and the formulas of its three coordinates."""

    components: list[Tree]
    points: NDArray[np.float64]  # (3, rows), SI
    pen: Pen

    @property
    def offsets(self) -> NDArray[np.float64]:
        """Its points that exist, from the first of them."""
        found = self.points[:, np.isfinite(self.points).all(axis=0)]
        return found - found[:, :1]

    @property
    def moves(self) -> bool:
        return bool(np.abs(self.offsets).max(initial=0) > ACCUMULATED_ROUNDING)

    @property
    def is_straight(self) -> bool:
        sizes = np.linalg.svd(self.offsets, compute_uv=False)
        return bool(sizes[1] <= RANK * sizes[0])


def trajectories_plate(paths: list[Trajectory], scale: AxisUnit) -> Plate:
    """The paths at equal scales, with a dot where each starts."""
    view, titles = _view(paths)
    lines = [Polyline((view @ path.points).T / scale.factor, path.pen) for path in paths]
    found = [line.points[np.isfinite(line.points).all(axis=1)] for line in lines]
    starts = [
        Polyline(points[:1], Pen(line.pen.colour, _DOT))
        for line, points in zip(lines, found, strict=True)
    ]
    cloud = np.vstack(found)
    spans = 1.1 * np.ptp(cloud, axis=0)
    spans = np.maximum(spans, spans.max() / 2)  # never so thin that its ticks collide
    limits = (cloud.min(axis=0) + cloud.max(axis=0) + np.outer([-1, 1], spans)) / 2
    if len(view) == 3:
        plate = Plate(_in_space(lines, starts, limits, titles, scale))
    else:
        sizes = _SIDE * spans / spans.max()
        x, y = (scale.ruler(tuple(limits[:, k]), sizes[k], titles[k], up=k == 1) for k in (0, 1))
        plate = Plate(Sheet([], []), [Panel(np.array([(0, 0), sizes]), x, y, lines, starts, [])])
    corners = plate.flattened.corners
    middle = (plate.panels[0].box if plate.panels else corners).mean(axis=0)
    title = words(str(Message("Trajectory (• start)")))
    plate.sheet.labels.append(Label(title, np.array([middle[0], corners[1, 1] + 11]), INK, 10))
    pens = {_operand(path.components[0], 0): path.pen for path in paths}
    if len(pens) > 1:
        keys = [(pen, words(tree)) for tree, pen in pens.items()]
        plate.sheet.add(legend(keys, 14), [corners[1, 0] + 10, middle[1]])
    return plate


def _operand(component: Tree, rank: int) -> Tree:
    """`OE` or `x0`, of `OE.x0`."""
    if isinstance(component, Call) and component.function == "dot":
        return component.arguments[rank]
    return component


def _view(paths: list[Trajectory]) -> tuple[NDArray[np.float64], list[TextLine]]:
    """The two or three directions to draw along, and their labels.

    A tilted plane is found by principal component analysis.
    """
    components = paths[0].components
    if any(path.components != components for path in paths):
        components = [_operand(component, 1) for component in components]
    labels = [words(component) for component in components]
    offsets = np.concatenate([path.offsets for path in paths], axis=1)
    reach = np.abs(offsets).max(axis=1)
    for normal in (2, 0, 1):
        if reach[normal] <= RANK * reach.max():
            return np.delete(np.eye(3), normal, axis=0), labels[:normal] + labels[normal + 1 :]
    directions, sizes, _ = np.linalg.svd(offsets @ offsets.T)
    if sizes[2] > RANK**2 * sizes[0]:
        return np.eye(3), labels
    # A tilted plane: its level line goes across, its steepest line up.
    across = np.cross([0.0, 0.0, 1.0], directions[:, 2])
    across /= np.linalg.norm(across) * np.sign(across[np.abs(across).argmax()])
    up = np.cross(directions[:, 2], across)
    view = np.array([across, up * np.sign(up[2])])
    listed = (", ".join(f"{part:z.2f}" for part in row) for row in view)
    return view, [words(str(Message("along ({components})", components=each))) for each in listed]


def _in_space(
    lines: list[Polyline],
    starts: list[Polyline],
    limits: Array,
    titles: list[TextLine],
    scale: AxisUnit,
) -> Sheet:
    """An axonometry of the paths, before the three far faces of their box."""
    right = np.array([-np.sin(_AZIMUTH), np.cos(_AZIMUTH), 0])
    up = np.cos(_ELEVATION) * np.eye(3)[2] - np.sin(_ELEVATION) * np.cross(right, np.eye(3)[2])
    view = np.array([right, up]).T * 0.75 * _SIDE / np.ptp(limits, axis=0).max()
    (low, high), sheet = limits, Sheet([], [])

    def seen(points: Array) -> Array:
        return np.asarray((points - low) @ view)

    for axis, outward in enumerate((1, 0, 0)):
        first, second = outward, 3 - axis - outward
        # A level of this axis runs along two far faces, and its number stands at one near end.
        level = np.array([low, low, low])
        level[0, first], level[2, second] = high[first], high[second]
        out = view[first] / np.linalg.norm(view[first]) if axis < 2 else np.array([-1.0, 0.0])
        ticks = scale.ticks(low[axis], high[axis], 5)
        reach = 0.0
        for value, text in [(low[axis], ""), (high[axis], ""), *ticks.items()]:
            level[:, axis] = value
            sheet.shapes.append(Polyline(points := seen(level), GRID, -1))
            if text:
                number = Label(words(text), points[0], INK, TICK_SIZE - 1)
                reach = max(reach, gap := 2 * TICK + float(np.abs(out) @ number.half))
                sheet.shapes.append(Polyline(points[0] + np.outer([0, TICK], out), FRAME))
                sheet.labels.append(number._replace(at=points[0] + gap * out))
        edge = np.array([level[0], level[0]])
        edge[:, axis] = limits[:, axis]
        sheet.shapes.append(Polyline(seen(edge), FRAME))
        title = Label(scale.titled(titles[axis]), out, INK, TICK_SIZE, turned=axis == 2)
        shift = (2 * reach - TICK) * out + np.sign(out) * title.half
        sheet.labels.append(title._replace(at=seen(edge).mean(axis=0) + shift))
    for points, pen, _ in lines:
        known = np.isfinite(points).all(axis=1)
        runs = np.flatnonzero(np.diff(known, prepend=False, append=False)).reshape(-1, 2)
        sheet.shapes.extend(Polyline(seen(points[start:past]), pen) for start, past in runs)
    for points, pen, _ in starts:
        sheet.shapes.append(
            Polyline(arc(seen(points[0]), _DOT / 2), Pen(pen.colour, 0, pen.colour))
        )
    return sheet
