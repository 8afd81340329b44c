"""What the file applies to its solids: loads, weights, springs and actuators."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction

import numpy as np

from mechsolve.algebra.calculus import dotted, partial, undotted
from mechsolve.algebra.expr import ZERO, Expr, symbol
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.model.joints.joint import Joint
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Distribution, Load
from mechsolve.pictures.diagram.actions.action_marks import LOAD_INK, MOTOR_INK, ActionMarks
from mechsolve.pictures.diagram.actions.gauge import PoseGauge
from mechsolve.pictures.diagram.joints.symbol_placement import is_carriage
from mechsolve.pictures.drawing.constructions import length, off_axis, sideways, unit
from mechsolve.pictures.drawing.sheet import (
    INK,
    Array,
    Pen,
    Polyline,
    TextLine,
    arc,
    colours,
    shortened,
    words,
)

_SHORT = 9  # names and numbers, in a formula that is written beside its arrow
_SAMPLES = 37  # along a distributed load
_SPRING = 62.0
_Element = Callable[[Array, Array, TextLine, str], None]  # a spring or a damper


def _arrowed(letter: str, index: str = "") -> TextLine:
    """The name of a vector that the file does not name, such as F⃗ with the index 2."""
    below = f"_{{{index}}}" if index.isascii() and index.isalnum() else ""
    return TextLine(rf"$\vec{{{letter}}}{below}$", letter + index)


def load_text(tree: t.Tree, letter: str, load: Load, reaction: bool = False) -> TextLine:
    """The formula of a load; if it is long, its name, or a letter with the solid that bears it."""
    if t.length(tree) <= _SHORT:
        return words(t.negated(tree) if reaction else tree)
    name = words(shortened(load.label, 30)) if load.label else _arrowed(letter, load.solid)
    sign = "−" * reaction
    return TextLine(sign + name.typeset, sign + name.plain)


class GivenActions:
    """Marks the loads, the weights and the actuators of a mechanism."""

    def __init__(self, gauge: PoseGauge, marks: ActionMarks) -> None:
        self._gauge, self._marks = gauge, marks
        self._diagram, self._model = gauge.diagram, gauge.diagram.model

    def on_mechanism(self) -> None:
        """Everything, with a load that is a spring drawn as one."""
        for load in self._model.loads:
            if load.distribution or not self._spring(load):
                self._load(load, reaction=False)
        for joint in self._model.joints:
            viscous = joint.resistance.viscous_force
            if viscous and isinstance(joint, Joint) and joint.kind.slides == "x" and not joint.lead:
                way = self._diagram.poses.triads[joint][0, 0]
                text = words(self._diagram.problem.simplifier.tree(viscous))
                self._along_slide(self._marks.dashpot, joint.centre, joint.solids[::-1], way, text)
        self._weights(list(self._model.solids)[1:])
        for name, (joint, freedom) in self._model.actuators.items():
            (way,) = self._gauge.vectors([freedom.direction])
            mark = self._marks.torque if freedom.turns else self._marks.beside
            mark(self._symbol_place(joint), way, words(t.Name(name)), MOTOR_INK)

    def on_solids(self, solids: Collection[str]) -> None:
        """The weights of these solids, and the loads that they get from outside."""
        for load in self._model.loads:
            if (load.solid in solids) != (load.by in solids):
                self._load(load, reaction=load.by in solids)
        self._weights(solids)

    def _symbol_place(self, joint: Joint) -> Array:
        housing = self._diagram.housings.get(joint)
        return housing.centre if housing else self._gauge.place(joint.centre)

    def _load(self, load: Load, reaction: bool) -> None:
        if load.distribution:
            self._distributed(load, load.distribution, reaction)
            return
        at = self._gauge.place(load.point)
        for tree, letter, mark in (
            (load.force, "F", self._marks.force),
            (load.torque, "C", self._marks.torque),
        ):
            if tree != t.ZERO and length(way := self._gauge.direction(tree)) > 0:
                shown = -way if reaction else way
                mark(at, shown, load_text(tree, letter, load, reaction), LOAD_INK)

    def _distributed(self, load: Load, spread: Distribution, reaction: bool) -> None:
        gauge = self._gauge
        start, end = gauge.place(load.point), gauge.place(spread.end)
        span = length(end - start) / self._diagram.scale

        def at(tree: t.Tree, abscissa: t.Tree) -> t.Tree:
            if tree == t.Name(spread.abscissa):
                return abscissa
            return t.with_children(tree, tuple(at(part, abscissa) for part in t.children(tree)))

        abscissas = (t.Number(Fraction(s)) for s in np.linspace(0, span, _SAMPLES))
        densities = gauge.vectors(
            [gauge.quantities.vector(at(spread.per_length, s)) for s in abscissas]
        )
        densities = np.nan_to_num(densities, posinf=0, neginf=0) * (-1 if reaction else 1)
        if densities.any():
            text = load_text(spread.per_length, "q", load, reaction)
            self._marks.spread(np.linspace(start, end, _SAMPLES), densities, text, LOAD_INK)

    def _weights(self, solids: Collection[str]) -> None:
        """One arrow for each solid, from the centre of all its masses."""
        model, gauge = self._model, self._gauge
        if model.gravity is None or not model.masses:
            return
        (down,) = gauge.vectors([gauge.quantities.vector(model.gravity)])
        for solid in solids if length(down) > 0 else ():
            masses = [m for m in model.masses if m.solid == solid and not m.is_weightless]
            if not masses or any(mass.unknown_centre for mass in masses):
                continue
            sizes = gauge.values([gauge.quantities.of_scalar(mass.mass) for mass in masses])
            if not sizes.sum() > 0:
                continue
            centre = sizes @ [gauge.place(m.point, m.offset) for m in masses] / sizes.sum()
            name = self._diagram.problem.simplifier.write(masses[0].mass)
            if len(masses) > 1 or not isinstance(name, t.Name):
                name = t.Name(f"m_{solid}")
            text = TextLine(*map("".join, zip(words(name), _arrowed("g"), strict=True)))
            self._marks.sheet.shapes.append(Polyline(arc(centre[:2], 1.5), Pen(LOAD_INK, 1.5), 1))
            self._marks.force(centre, down, text, LOAD_INK, hangs=True)

    def _spring(self, load: Load) -> bool:
        """Draw the load as a spring, a damper or both if it is one, and say whether it is.

        It is one if it pulls back in proportion to a joint's variable or to its rate, or if it acts
        along the line to another point and depends on how far that is.
        """
        turns = load.force == t.ZERO
        tree = load.torque if turns else load.force
        names = t.names_in(tree)
        if "t" in names or not (turns or load.torque == t.ZERO):
            return False
        rates = {base for base, order in map(undotted, names) if order} & self._model.moving
        for joint in self._model.tree.joints:
            for name in sorted({*names, *rates}) if load.solid in joint.solids else ():
                stiffness = self._stiffness(load, tree, joint, name, 0)
                damping = self._stiffness(load, tree, joint, name, 1)
                # Any other part that speeds make would be lost.
                if rates == ({name} if damping else set()) and (stiffness or damping):
                    if not stiffness and (turns or {*names} - damping.symbols != {dotted(name)}):
                        return False  # its arrow and its formula say more
                    self._elements(load, joint, name, stiffness, damping)
                    return True
        return not (turns or rates) and self._between_points(load)

    def _elements(
        self, load: Load, joint: Joint, name: str, stiffness: Expr, damping: Expr
    ) -> None:
        """A spring and a damper on a joint's variable. Either may be null."""
        freedom, marks = self._model.variables[name].freedom, self._marks
        assert freedom
        tree = self._diagram.problem.simplifier.tree
        (way,) = self._gauge.vectors([freedom.direction])
        if freedom.turns:
            at = self._symbol_place(joint)
            marks.spiral(at, words(tree(stiffness)), LOAD_INK)
            if damping:  # as a torque against the motion
                against = -way if load.solid == freedom.solids[1] else way
                marks.torque(at, against, words(tree(damping * symbol(dotted(name)))), LOAD_INK)
            return
        solids = load.solid, load.by or self._model.ground
        for mark, size in ((marks.spring, stiffness), (marks.dashpot, damping)):
            if size:
                self._along_slide(mark, load.point, solids, way, words(tree(size)))

    def _stiffness(self, load: Load, tree: t.Tree, joint: Joint, name: str, order: int) -> Expr:
        """−∂F/∂q along a joint's freedom q, or −∂F/∂q̇, if it is a positive constant; or zero."""
        variable = self._model.variables.get(name)
        freedom = variable.freedom if variable else None
        if not (freedom and joint.moves_with(name) and freedom.turns == (load.force == t.ZERO)):
            return ZERO
        effort = ExactEvaluator(self._model).vector(tree)
        sign = -1 if load.solid == freedom.solids[1] else 1
        stiffness = partial(effort.dot(freedom.direction), dotted(name, order)) * sign
        if not stiffness or not stiffness.symbols <= {"pi", *self._model.parameters.written}:
            return ZERO
        across = self._gauge.vectors([effort, freedom.direction])
        is_along = length(off_axis(unit(across[0], across[1]), across[1])) < 0.01
        return stiffness if is_along and self._gauge.scalar(stiffness) > 0 else ZERO

    def _along_slide(
        self, mark: _Element, point: str, solids: Sequence[str], way: Array, text: TextLine
    ) -> None:
        """An element from a point of one solid to a stop on the other, where there is room."""
        at, marks = self._gauge.place(point), self._marks
        # A carriage's rail goes through it, so that its elements stand off it.
        gaps = (22, -22, 42) if is_carriage(self._model, solids[0]) else (0, 24, -24)
        options = [
            at + gap * sideways(way) + np.outer([0, reach], way)
            for gap in gaps
            for reach in (-_SPRING, _SPRING)
        ]
        costs = marks.crowding(options) + 0.15 * np.arange(len(options))
        costs += [5 * marks.encloses(end) for _, end in options]
        start, end = options[int(costs.argmin())]
        inks, (own, other) = colours(self._model.solids), solids
        marks.sheet.shapes.append(Polyline(np.array([at, start])[:, :2], Pen(inks[own])))
        mark(start, end, text, LOAD_INK)
        marks.stop(end, unit(end - start), inks[other], other == self._model.ground)

    def _between_points(self, load: Load) -> bool:
        """A spring to the other end of the one chord that the force is made of."""
        chords = [node for node in t.walk(load.force) if isinstance(node, t.Chord)]
        ends = {point for chord in chords for point in (chord.start, chord.end)}
        if len(ends) != 2 or load.point not in ends:
            return False
        (other,) = ends - {load.point}
        if other in self._model.fixed[load.solid]:
            return False
        chord = self._model.points.chord(load.point, other)
        at, end = self._gauge.place(load.point), self._gauge.place(other)
        if length((end - at)[:2]) < 20 or not self._pulls_back(load.force, chord):
            return False
        self._marks.spring(at, end, load_text(load.force, "F", load), LOAD_INK)
        if other in self._model.fixed[self._model.ground] and not any(
            other in joint.points for joint in self._model.joints
        ):
            self._marks.stop(end, unit(end - at), INK, grounded=True)
        return True

    def _pulls_back(self, force: t.Tree, chord: Vec) -> bool:
        """Whether a force is along the chord, and pulls harder when the chord is twice as long."""

        def doubled(tree: t.Tree) -> t.Tree:
            if isinstance(tree, t.Chord):
                return t.Sum((tree, tree))
            return t.with_children(tree, tuple(map(doubled, t.children(tree))))

        vector = self._gauge.quantities.vector
        now, later, way = self._gauge.vectors([vector(force), vector(doubled(force)), chord])
        gain = later - now
        return bool(gain @ unit(way) > 0.999 * length(gain) > 0.001 * length(now))
