"""A target written with symbols, and the equations that it gives."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from mechsolve.algebra.calculus import substitute
from mechsolve.algebra.expr import ZERO, Expr, lift, symbol
from mechsolve.algebra.functions import cos_sin
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec, in_frame, unit, vector_sum
from mechsolve.analysis.inversion.task import ToolTask
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.state import NamedValues
from mechsolve.symbolic.inverse_laws.back_substitution import on_arrays
from mechsolve.symbolic.inverse_laws.reach_equations import ReachEquations
from mechsolve.tolerances import NEGLIGIBLE, RANK, TYPED_DATA


class LiteralTarget:
    """The point at (xP, yP, zP), and the tool at an angle φ or with the matrix (r11 … r33).

    `freedoms` counts the independent symbols, and `definitions` are the intermediate ones.
    """

    def __init__(self, task: ToolTask) -> None:
        self._task, model, system = task, task.model, task.system
        self._ground = model.frames[model.ground]
        names = [*model.variables, "t"]
        program = Program([*map(system.quantities.name, names), *task.outputs(system)])
        table = np.hstack([program.table(task.poses, task.count), program.table(*task.corners())])
        self._reached = table[len(names) :]
        self._values: NamedValues = dict(system.known) | dict(zip(names, table, strict=False))
        self._taken = set(self._values)
        self.definitions: dict[str, Expr] = {}
        self.coordinates: list[str] = []
        self.place = [self._coordinate(index) for index in range(3)]
        self.freedoms = len(self.coordinates)
        self.axes: list[tuple[Vec, Vec]] = []
        self.stated: list[tuple[t.Tree, Vec]] = [
            (model.scope.chord(model.origin, task.point), in_frame(self._ground, self.place))
        ]
        if task.orientation:
            self._orient(task.orientation.basis)

    @property
    def values(self) -> NamedValues:
        """The parameters, and every variable and symbol at each of the task's poses."""
        return self._rows(slice(self._task.count))

    @property
    def corners(self) -> NamedValues:
        """The same at the task's corners."""
        return self._rows(slice(self._task.count, None))

    def _rows(self, rows: slice) -> NamedValues:
        return {name: each[rows] if np.ndim(each) else each for name, each in self._values.items()}

    def fresh(self, name: str) -> str:
        """The name, lengthened until it means nothing else."""
        scope = self._task.model.scope
        while (
            name in scope or name in self._taken or (name[0] in "xyz" and name[1:] in scope.bases)
        ):
            name += "_0"
        self._taken.add(name)
        return name

    def _symbol(self, name: str, values: object) -> Expr:
        name = self.fresh(name)
        self._values[name] = values
        return symbol(name)

    def _coordinate(self, index: int) -> Expr:
        task, values = self._task, self._reached[index]
        if np.ptp(values) < RANK * task.system.length:
            part = tidy(task.chord.dot(unit(self._ground, index)))
            if not part.symbols & task.model.moving:
                return part
            if np.abs(values).max() < RANK * task.system.length:
                return ZERO
        found = self._symbol("xyz"[index] + task.point, values)
        self.coordinates += found.symbols
        return found

    def _orient(self, basis: str) -> None:
        task, ground = self._task, self._ground
        frame, axes = task.model.frames[basis], self._reached[3:].reshape(3, 3, -1)
        assert task.orientation
        given = task.orientation.matrix if task.orientation.fixed else None
        if task.plane:
            k, own = task.plane
            i, j = (k + 1) % 3, (k + 2) % 3
            angle = self._symbol("phi", np.arctan2(axes[own, j], axes[own, i]))
            c, s = cos_sin(angle)
            first, wanted = unit(frame, own), unit(ground, i) * c + unit(ground, j) * s
            normal = unit(ground, k)
            self.axes = [(first, wanted), (normal.cross(first), normal.cross(wanted))]
            self.axes.append((normal, normal))
            self.stated.append((task.model.scope.unit_vector(basis, own), wanted))
            self.freedoms += 1
            if given is not None and np.abs(given[k] - axes[:, k, 0]).max() > TYPED_DATA:
                raise NoAnswerError(Message("{solid} can't take that orientation", solid=basis))
            if task.orientation.fixed:
                axis = task.wanted_axes()[own]
                self._fix(angle, np.arctan2(axis[j], axis[i]))
            return
        for j in range(3):
            column = [self._symbol(f"r{i + 1}{j + 1}", axes[j, i]) for i in range(3)]
            self.axes.append((unit(frame, j), in_frame(ground, column)))
            self.stated.append((task.model.scope.unit_vector(basis, j), self.axes[-1][1]))
            if given is not None:
                for entry, value in zip(column, given[:, j], strict=True):
                    self._fix(entry, value)
        self.freedoms += 3

    def _fix(self, name: Expr, value: float) -> None:
        self.definitions[min(name.symbols)] = lift(Fraction(f"{value:.12f}"))

    def place_of(self, point: str) -> list[Expr] | None:
        """The coordinates of a point that is fixed in the ground or in the oriented tool."""
        model = self._task.model
        parts = model.points.chord(model.origin, point).components(self._ground)
        if not any(part.symbols & model.moving for part in parts):
            return list(parts)
        chord = model.points.chord(self._task.point, point)
        along = [tidy(chord.dot(own)) for own, _ in self.axes]
        if (chord and not along) or any(each.symbols & model.moving for each in along):
            return None
        arm = vector_sum([wanted * c for c, (_, wanted) in zip(along, self.axes, strict=True)])
        return [a + b for a, b in zip(self.place, arm.components(self._ground), strict=True)]

    def equations(self, scalars: list[Expr], replaced: Mapping[str, Expr]) -> ReachEquations:
        """The equations of the task and of the mechanism, with these scalar ones."""
        task = self._task
        gaps = [self._to_wrist(replaced), *(loop.gap for loop in task.model.loops)]
        scalars = list(scalars)
        for each in task.constraints.positions:
            value = ExactEvaluator(task.model).difference(each.relation)
            if isinstance(value, Vec):
                gaps.append(value)
            else:
                scalars.append(value)
        gaps = [gap.map(lambda c: substitute(c, replaced)) for gap in gaps]
        return ReachEquations(gaps, scalars, self.axes)

    def _turns_with_tool(self, direction: Vec) -> bool:
        """Whether, on the task's poses, it is fixed in the oriented tool and not in the ground."""
        task = self._task
        if not self.axes:
            return False
        program = Program(list(task.system.quantities.of_vector(direction)))
        in_ground = program.table(task.poses, task.count)
        in_tool = (task.reached[3:].reshape(3, 3, -1) * in_ground).sum(axis=1)
        return bool(np.ptp(in_tool, axis=1).max() < RANK < np.ptp(in_ground, axis=1).max())

    def _to_wrist(self, replaced: Mapping[str, Expr]) -> Vec:
        """The gap to the target, by Pieper's decoupling if the tool's orientation is known.

        The terms fixed in the tool are then known too. What is left places the wrist's centre W.
        """
        task, moving = self._task, self._task.model.moving
        arm, hand = [], []
        for direction, length in task.chord:
            term = Vec([(direction, length)])
            steady = self._turns_with_tool(unit(*direction))
            along = [tidy(substitute(term.dot(own), replaced)) for own, _ in self.axes if steady]
            if along and not any(c.symbols & moving for c in along):
                hand += [wanted * c for c, (_, wanted) in zip(along, self.axes, strict=True)]
            else:
                arm.append(term)
        centre = list(self.place)
        for index, part in enumerate(vector_sum(hand).components(self._ground)):
            if part and np.abs(on_arrays(part, self._values)).max() > NEGLIGIBLE / 1000:
                value = self.place[index] - part
                name = next((n for n, e in self.definitions.items() if e == value), None)
                if name is None:
                    found = self._symbol("xyz"[index] + "W", on_arrays(value, self._values))
                    self.definitions[name := min(found.symbols)] = value
                centre[index] = symbol(name)
        return vector_sum(arm) - in_frame(self._ground, centre)
