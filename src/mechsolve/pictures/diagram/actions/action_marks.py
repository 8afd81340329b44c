"""The marks of actions: straight arrows for forces, curved ones for torques, springs, cones."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from mechsolve.pictures.drawing.constructions import (
    TOWARD,
    circle,
    end_on,
    length,
    sideways,
    surrounds,
    unit,
)
from mechsolve.pictures.drawing.crowding import Occupancy, sampled
from mechsolve.pictures.drawing.sheet import (
    DASHED,
    GREY,
    THIN,
    WHITE,
    Array,
    Label,
    Pen,
    Polyline,
    Sheet,
    TextLine,
    arc,
    arrow,
    hatching,
    heading,
    tint,
)

LOAD_INK, MOTOR_INK, JOINT_INK = "#5c2d91", "#a85400", "#00695c"
_LONG, _OVER = 48.0, 1.5e4
_ALONG = (38, -38, 72, -72)  # where a torque's ring may be on its axis
_DEEP = 0.95  # the cosine beyond which an arrow would be too short to read


class ActionMarks:
    """Gathers marks on a sheet, each where it hides least of `lines` and of the earlier marks.

    Places and vectors are in the axes of the view. No arrow is to scale.
    """

    def __init__(self, lines: Iterable[Array]) -> None:
        self.sheet = Sheet([], [])
        self._lines = list(lines)
        self._ink, self._marked = Occupancy(self._lines), Occupancy([])
        self._counted = 0  # shapes of the sheet that are in `_marked`

    def crowding(self, options: Iterable[Array]) -> Array:
        """How much of each line would lie over what is drawn."""
        self._marked.draw(shape.points for shape in self.sheet.shapes[self._counted :])
        self._counted = len(self.sheet.shapes)
        spots = [sampled(option[:, :2]) for option in options]
        costs = sum(ink.cost(np.vstack(spots), np.ones(2)) for ink in (self._ink, self._marked))
        counts = np.array(list(map(len, spots)))
        return np.asarray(np.add.reduceat(costs, counts.cumsum() - counts) / counts)

    def encloses(self, at: Array) -> bool:
        """Whether a place is inside a closed line, such as a wheel or a cam."""
        closed = (line for line in self._lines if length(line[0] - line[-1]) < 1)
        return any(surrounds(line, at[:2]) for line in closed)

    def write(self, text: TextLine, at: Array, ink: str) -> None:
        self.sheet.labels.append(Label(text, at[:2], ink, 10.5))

    def force(self, at: Array, force: Array, text: TextLine, ink: str, hangs: bool = False) -> None:
        """An arrow from the point, or to it if there is more room behind and it need not `hang`."""
        way = unit(force)
        if abs(way[2]) > _DEEP:
            self._through_sheet(at, way[2] > 0, text, ink)
            return
        step = unit(way[:2]) * _LONG * max(length(way[:2]), 0.7)
        ahead, behind = (at[:2] + np.outer(ends, step) for ends in ([0, 1], [-1.1, -0.1]))
        costs = self.crowding([ahead[1] - np.outer([0, 0.75], step), behind - 0.1 * step])
        pushes = not hangs and costs[1] + 0.4 < costs[0]
        self.sheet.shapes.extend(arrow(behind if pushes else ahead, Pen(ink, 1.5), _OVER))
        self.write(text, behind[0] if pushes else ahead[1], ink)

    def _through_sheet(self, at: Array, toward: bool, text: TextLine, ink: str) -> None:
        """⊙ for a force that comes toward the reader, ⊗ for one that goes away."""
        shapes, pen = self.sheet.shapes, Pen(ink, 1.1)
        shapes.append(Polyline(arc(at[:2], 5), pen._replace(fill=WHITE), _OVER))
        if toward:
            shapes.append(Polyline(arc(at[:2], 1.2), pen._replace(fill=ink), _OVER))
        for angle in () if toward else (np.pi / 4, -np.pi / 4):
            shapes.append(Polyline(at[:2] + np.outer([-5, 5], heading(angle)), pen, _OVER))
        self.write(text, at, ink)

    def torque(self, at: Array, torque: Array, text: TextLine, ink: str) -> None:
        """An arrow that curls about the torque's axis, by the right-hand rule."""
        axis = unit(torque)
        if end_on(axis):
            starts = [np.append(heading(angle), 0) for angle in np.radians(np.arange(90, 450, 45))]
            options = [circle(at, axis, r, start, 2.3) for r in (19, 26) for start in starts]
        else:
            # The ring is tilted so as not to be seen edge on; its gap is on the far side.
            # All are seen from the same end, so that opposite torques curl opposite ways.
            lean = 0.4 * np.sign(axis[np.abs(axis[:2]).argmax()]) * TOWARD
            tilted = axis if abs(axis[2]) > 0.3 else unit(axis * [1, 1, 0] + lean)
            back = np.cross(tilted, sideways(tilted))
            back *= -np.sign(back[2])
            start = back * np.cos(0.9) + np.cross(tilted, back) * np.sin(0.9)
            options = [circle(at + d * axis, tilted, 14, start, 2 * np.pi - 1.8) for d in _ALONG]
        best = int((self.crowding(options) + 0.02 * np.arange(len(options))).argmin())
        line = options[best][:, :2]
        if end_on(axis):
            self.write(text, line[len(line) // 2], ink)
        else:
            stem = np.array([at, at + 1.25 * _ALONG[best] * axis])[:, :2]
            self.write(text, stem[1], ink)
            self.sheet.shapes.append(Polyline(stem, Pen(GREY, THIN, dashes=DASHED), -_OVER))
        self.sheet.shapes.extend(arrow(line, Pen(ink, 1.3), _OVER))

    def beside(self, at: Array, force: Array, text: TextLine, ink: str) -> None:
        """An arrow alongside a slide, on its freer side."""
        way = unit(force)
        if abs(way[2]) > _DEEP:
            self._through_sheet(at, way[2] > 0, text, ink)
            return
        along = np.outer([-18, 18], unit(way * [1, 1, 0]))
        options = [at + gap * sideways(way) + along for gap in (16, -16, 26, -26)]
        line = options[int((self.crowding(options) + 0.1 * np.arange(4)).argmin())][:, :2]
        self.sheet.shapes.extend(arrow(line, Pen(ink, 1.5), _OVER))
        self.write(text, line.mean(axis=0), ink)

    def spread(self, places: Array, densities: Array, text: TextLine, ink: str) -> None:
        """A comb of arrows, each as long as the load is dense, under their envelope."""
        steps = densities[:, :2] * 0.8 * _LONG / np.linalg.norm(densities, axis=1).max()
        tips = places[:, :2]
        chord = unit(places[-1] - places[0])
        if np.abs(steps @ sideways(chord)[:2]).max() < 6:  # it pushes along its segment
            tips, steps = tips + 7 * sideways(chord)[:2], steps * 0.3
        else:
            outline = np.vstack([tips[:1], tips - steps, tips[-1:]])
            self.sheet.shapes.append(Polyline(outline, Pen(ink, THIN, tint(ink)), -_OVER))
        for tip, step in list(zip(tips, steps, strict=True))[::3]:
            if length(step) > 6:
                self.sheet.shapes.extend(arrow([tip - step, tip], Pen(ink, THIN), _OVER))
        sizes = np.linalg.norm(steps, axis=1)
        highest = np.flatnonzero(sizes > 0.99 * sizes.max())
        self.write(text, (tips - steps)[highest[len(highest) // 2]], ink)

    def spring(self, start: Array, end: Array, text: TextLine, ink: str) -> None:
        """A zigzag between two places."""
        side = 5.5 * sideways(unit(end - start))
        lead = max(0.15, 0.5 - 40 / length(end - start))
        shares = np.array([0, lead, *np.linspace(lead, 1 - lead, 17)[1::2], 1 - lead, 1])
        swings = np.array([0, 0, *[1, -1] * 4, 0, 0])
        line = start + np.outer(shares, end - start) + np.outer(swings, side)
        self.sheet.shapes.append(Polyline(line[:, :2], Pen(ink, 1.2), -1.0))
        self.write(text, (start + end) / 2, ink)

    def dashpot(self, start: Array, end: Array, text: TextLine, ink: str) -> None:
        """A damper between two places: a piston in its cylinder."""
        way = unit(end - start)
        middle, axes = (start + end) / 2, np.array([way, sideways(way)])
        cylinder = middle + np.array([(-8, 5.5), (8, 5.5), (8, -5.5), (-8, -5.5)]) @ axes
        piston = middle + np.array([(0, 3.2), (0, -3.2)]) @ axes
        for line in (cylinder, piston, [start, middle], [middle + 8 * way, end]):
            self.sheet.shapes.append(Polyline(np.array(line)[:, :2], Pen(ink, 1.2), -1.0))
        self.write(text, middle, ink)

    def spiral(self, at: Array, text: TextLine, ink: str) -> None:
        """A torsion spring about a pivot."""
        angles = np.linspace(0, 4.5 * np.pi, 80)
        line = at[:2] + (8 + 0.9 * angles)[:, None] * heading(angles)
        self.sheet.shapes.append(Polyline(line, Pen(ink, 1.0), -1.0))
        self.write(text, line[-1], ink)

    def stop(self, at: Array, way: Array, ink: str, grounded: bool) -> None:
        """What the far end of a spring bears on."""
        start, end = (at[:2] + reach * sideways(way)[:2] for reach in (-9, 9))
        self.sheet.shapes.append(Polyline(np.array([start, end]), Pen(ink)))
        strokes = hatching(start, end, unit(way[:2])) if grounded else []
        self.sheet.shapes.extend(Polyline(stroke, Pen(ink, THIN)) for stroke in strokes)

    def cone(self, apex: Array, normal: Array, friction: float, text: TextLine, flat: bool) -> None:
        """Coulomb's cone about a unit normal: its half angle φ has tan φ = f."""
        angle, slant = np.arctan(friction), 1.45 * _LONG
        centre, radius = apex + slant * np.cos(angle) * normal, slant * np.sin(angle)
        left, right = (centre + side * radius * sideways(normal) for side in (1, -1))
        pen = Pen(GREY, THIN, "#77777722")
        lines = [np.array([apex, left, right, apex])]
        lines += [] if flat and not end_on(normal) else [circle(centre, normal, radius)]
        self.sheet.shapes.extend(Polyline(line[:, :2], pen, -_OVER) for line in lines)
        axis = np.array([apex, centre])[:, :2]
        self.sheet.shapes.append(Polyline(axis, Pen(GREY, THIN, dashes=DASHED), -_OVER))
        if not end_on(normal):
            bearing = float(np.arctan2(normal[1], normal[0]))
            seen = float(np.arctan2(radius, length((centre - apex)[:2])))
            span = arc(apex[:2], 0.8 * length((centre - apex)[:2]), bearing, seen)
            self.sheet.shapes.append(Polyline(span, Pen(GREY, THIN)))
            self.write(text, span[-1], GREY)
