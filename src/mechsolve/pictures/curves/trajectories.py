"""The paths of points, at equal scales: in their plane, or in an axonometric view."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.ticker import MaxNLocator
from matplotlib.typing import ColorType, LineStyleType
from numpy.typing import NDArray

from mechsolve.language.tree import Call, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.pictures.drawing.canvas import math_label
from mechsolve.tolerances import ACCUMULATED_ROUNDING, RANK


class Trajectory(NamedTuple):
    """The path of a point, and the formulas of its three coordinates."""

    components: list[Tree]
    points: NDArray[np.float64]  # (3, rows), SI
    colour: ColorType
    style: LineStyleType

    @property
    def offsets(self) -> NDArray[np.float64]:
        """Its points that exist, from the first of them."""
        found = self.points[:, np.isfinite(self.points).all(axis=0)]
        return found - found[:, :1]

    @property
    def moves(self) -> bool:
        return bool(np.abs(self.offsets).max(initial=0) > ACCUMULATED_ROUNDING)


def draw_trajectories(
    figure: Figure, place: SubplotSpec, paths: list[Trajectory], scale: AxisUnit
) -> None:
    """Draw the paths in one panel of the figure, with a dot where each starts."""
    view, labels = _view(paths)
    spatial = len(view) == 3
    options = {"projection": "3d", "proj_type": "ortho"} if spatial else {}
    axes: Any = figure.add_subplot(place, **options)
    names = {}
    for path in paths:
        points = view @ path.points / scale.factor
        (line,) = axes.plot(*points, color=path.colour, linestyle=path.style)
        names[_operand(path.components[0], 0)] = line
        start = points[:, np.isfinite(points).all(axis=0)][:, :1]
        axes.plot(*start, "o", color=path.colour, markersize=4)
    for letter, label in zip("xyz", labels, strict=False):
        axes.set(**{f"{letter}label": scale.titled(label)})
    if spatial:
        _cube(axes)
    else:
        axes.set_box_aspect(1)
        axes.set_aspect("equal", adjustable="datalim")
        axes.grid(color="0.88", linewidth=0.6)
    if len(names) > 1:
        axes.legend(list(names.values()), [math_label(tree) for tree in names])
    title = str(Message("Trajectory (• start)"))
    axes.set_title(title, fontsize="medium")


def _operand(component: Tree, rank: int) -> Tree:
    """`OE` or `x0`, of `OE.x0`."""
    if isinstance(component, Call) and component.function == "dot":
        return component.arguments[rank]
    return component


def _view(paths: list[Trajectory]) -> tuple[NDArray[np.float64], list[str]]:
    """The two or three directions to draw along, and their labels.

    A tilted plane is found by principal component analysis.
    """
    components = paths[0].components
    if any(path.components != components for path in paths):
        components = [_operand(component, 1) for component in components]
    labels = [math_label(component) for component in components]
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
    return view, [str(Message("along ({components})", components=each)) for each in listed]


def _cube(axes: Any) -> None:
    """Equal scales, in a box that is never so thin that its ticks collide."""
    limits = np.reshape(axes.get_w_lims(), (3, 2))
    spans = limits[:, 1] - limits[:, 0]
    spans = np.maximum(spans, spans.max() / 2)
    for letter, middle, span in zip("xyz", limits.mean(axis=1), spans, strict=True):
        axes.set(**{f"{letter}lim": (middle - span / 2, middle + span / 2)})
        axis = getattr(axes, f"{letter}axis")
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axis.labelpad = 10
    axes.set_box_aspect(spans, zoom=0.85)
    axes.view_init(elev=25, azim=35)
