"""`--linear`: M q̈ + C q̇ + K q = forcing about an equilibrium, its frequencies and stability."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from mechsolve.algebra.calculus import dotted, evaluate, partial, substitute, undotted
from mechsolve.algebra.expr import ZERO, Expr, hold, symbol, total
from mechsolve.algebra.trig import is_zero
from mechsolve.analysis.equating.movement.equilibria import EquilibriumSearch
from mechsolve.analysis.equating.movement.modes import LinearSystem, Matrix, Modes
from mechsolve.analysis.equating.movement.motion_system import MotionSystem
from mechsolve.analysis.equating.movement.released_state import Valuation, decimal
from mechsolve.analysis.equating.movement.time_solutions import Constants
from mechsolve.analysis.equating.written_equations import disagreement
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.numeric.linear_algebra import null_space
from mechsolve.numeric.state import Array
from mechsolve.problem.values import shown_state
from mechsolve.results.answer import Answer, Step
from mechsolve.symbolic.dynamics.virtual_power import by_monomials
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE, REGULAR, TINY

_LONGEST_NUMBER = 9999  # above the fraction bar: a longer value gets a name
_ROUNDED = 10 * REGULAR  # in scaled coordinates: a pose typed with three or four digits


class SmallMotions:
    """The equations to the first order in the departure from the released state."""

    def __init__(self, system: MotionSystem) -> None:
        self._system, self._start, self._names = system, system.start, system.coordinates
        self._constants, self._short = Constants(system), system.power.short
        self._search = EquilibriumSearch(system)
        self._state = {dotted(name, 2): ZERO for name in self._names}
        self._state |= {n: e for n, e in self._start.literal.items() if n != "t"}
        self._values: dict[str, Expr] = {}  # of the names given to the variables' own
        self._refuse_friction()
        for name in self._names:
            if abs((self._state[name].rational() or 0).numerator) > _LONGEST_NUMBER:
                self._state[name] = self._named(name, self._start.numbers[name])
        self._settle()
        self._efforts = self._search.holding(
            np.array([self._start.numbers[n] for n in self._names])
        )
        residuals = [each.residual for each in system.equations]
        self._slopes = [self._derived(residuals, order) for order in range(3)]
        self._numbers = self._along_the_motion()
        self._check_slopes(residuals)
        self._matrices = [[[*map(self._there, row)] for row in each] for each in self._slopes]
        self._rests = list(map(self._there, residuals))

    def _refuse_friction(self) -> None:
        friction = self._system.friction
        if friction.implicit or (
            friction.explicit and not any(map(self._start.numbers.get, self._start.rates))
        ):
            raise NoAnswerError(
                Message(
                    "dry friction and losses have no linear form at rest: leave `friction` and "
                    "`efficiency` out to study the small motions"
                )
            )

    def _settle(self) -> None:
        """Refuse a state that is no equilibrium, unless it is one with its digits rounded."""
        search, problem = self._search, self._system.problem
        if search.is_at_one():
            return
        here = shown_state(problem, self._start.numbers, self._names)
        if problem.model.parameters.empty:
            still = {name: ZERO for name in self._state if undotted(name)[1] == 2}
            still |= {name: self._state[name] for name in self._start.rates}
            sides = (self._short(substitute(each, still)) for each in search.residuals)
            needs = [
                plain(self._system.relation(e / self._system.divisor(e), ZERO)) for e in sides if e
            ]
            cause = Message(
                "the start is no equilibrium for any parameters: it takes {equations}",
                equations=", ".join(needs),
            )
            raise NoAnswerError(cause)
        if (pose := search.nearest()) is None:
            raise NoAnswerError(
                Message("{state} is no equilibrium, and none was found", state=here)
            )
        found = dict(zip(self._names, pose.tolist(), strict=True))
        there = shown_state(problem, found, self._names)
        if np.abs((pose - search.pose) / search.scales).max() > _ROUNDED:
            typed = " ".join(f"--at {name}={value:.10g}" for name, value in found.items())
            cause = Message(
                "{state} is no equilibrium; the nearest one found is {nearest}: use `{options}`",
                state=here,
                nearest=there,
                options=typed,
            )
            raise NoAnswerError(cause)
        note(Message("the start is taken as the equilibrium next to it, {state}", state=there))
        for name, value in found.items():
            if value != self._start.numbers[name]:
                self._state[name] = self._named(name, value)
        self._start.numbers |= found

    def _named(self, name: str, value: float) -> Expr:
        """The value of a variable at the equilibrium: exact if it is recognised, or else a name."""
        if (exact := self._start.recognised(name, value, 10 * NEGLIGIBLE)) is not None:
            return exact
        own = self._system.definitions.fresh(f"{name}_eq")
        self._values[own] = decimal(value)
        return symbol(own)

    def _derived(self, exprs: list[Expr], order: int) -> Matrix:
        """The slopes in the coordinates, in their rates or in their accelerations."""
        freedoms = self._system.freedoms
        if order:
            return [[partial(each, dotted(name, order)) for name in self._names] for each in exprs]
        return [
            [freedoms.definitions.substituted(freedoms.slope(each, name)) for name in self._names]
            for each in exprs
        ]

    def _along_the_motion(self) -> Array | None:
        """K, C and M in numbers; None if they change with the time."""
        start, system = self._start, self._system
        fastest = np.abs(
            [start.numbers[dotted(n)] for n in self._names] / self._search.scales
        ).max()
        lapses = np.array([0, 0.37, 0.83]) / (
            fastest or 2 * np.pi / system.problem.generic_solver.duration
        )
        moved = {n: start.numbers[n] + start.numbers[dotted(n)] * lapses for n in self._names}
        value = start.around(moved | {"t": start.numbers["t"] + lapses}, 3, self._efforts)
        table = np.array([[[*map(value, row)] for row in each] for each in self._slopes])
        if not np.isfinite(table[..., 0]).all():
            raise NoAnswerError(
                Message("the pose is singular: choose another input with `--input`")
            )
        sizes = np.abs(table[:2]).max() * HALF_DIGITS, np.abs(table[2]).max() * HALF_DIGITS
        changes = np.abs(table - table[..., :1]).max(axis=(1, 2, 3))
        steady = bool(changes[:2].max() <= sizes[0] and changes[2] <= sizes[1])
        others = {n for e in system.equations for n in e.residual.symbols} & system.model.moving
        others -= {*system.freedoms.drivers}
        rolls = system.freedoms.constraints.rates and (fastest or system.model.motion)
        if (fastest and not steady) or (others and (rolls or not steady)):
            raise NoAnswerError(
                Message(
                    "the equations change along the motion that the start speeds give, so it is no "
                    "steady motion: start at rest, or give a speed to a steady rotation only"
                )
            )
        return table[..., 0] if steady else None

    def _check_slopes(self, residuals: list[Expr]) -> None:
        """Refuse slopes that differ from the finite differences on either side, as at a kink."""
        start, scales = self._start, self._search.scales
        value = start.around({}, 1, self._efforts)
        names = [dotted(name, order) for order in range(3) for name in self._names]
        steps = np.array(
            [
                max(s, abs(start.numbers.get(n, 0)))
                for n, s in zip(names, np.tile(scales, 3), strict=True)
            ]
        )
        steps *= HALF_DIGITS
        offsets = np.vstack((np.zeros(len(names)), np.diag(steps), -np.diag(steps)))
        changes = {n: start.numbers.get(n, 0.0) + offsets[:, i] for i, n in enumerate(names)}
        table = np.array([*map(start.around(changes, len(offsets), self._efforts), residuals)])
        slopes = np.hstack([[[value(e)[0] for e in row] for row in each] for each in self._slopes])
        due = slopes @ offsets[1:].T
        sizes = np.abs(due).max(axis=1, keepdims=True) + HALF_DIGITS * np.abs(table[:, :1])
        if not (np.abs(table[:, 1:] - table[:, :1] - due) <= 10 * REGULAR * sizes + TINY).all():
            raise NoAnswerError(
                Message("a load has a jump or a kink at this state, so it has no linear form there")
            )

    def _there(self, expr: Expr) -> Expr:
        """A formula at the equilibrium."""
        model = self._system.model
        expr = substitute(expr, {n: e for n, e in self._state.items() if undotted(n)[1]})
        for name in sorted(expr.symbols & model.moving - {*self._state, *model.motion}):
            self._state[name] = self._named(name, self._start.around({}, 1)(symbol(name))[0])
        try:
            return self._short(substitute(expr, self._state))
        except ZeroDivisionError:
            raise disagreement() from None

    def _drifts(self, stiffness: Array) -> Array:
        """The displacements that change no equation, here or at any sample: scaled, as columns."""
        samples = self._system.problem.samples
        value = Valuation(samples, dict.fromkeys(self._efforts, 1.0))
        slopes = np.array([[*map(value, row)] for row in self._slopes[0]])[..., samples.own]
        rows = np.nan_to_num(slopes.transpose(0, 2, 1).reshape(-1, len(self._names)))
        rows = np.vstack((rows, stiffness)) * self._search.scales
        return null_space(rows / np.maximum(np.abs(rows).max(axis=1, keepdims=True), TINY))

    def _number(self, expr: Expr) -> float:
        values = self._constants.generic | self._efforts
        return evaluate(substitute(expr, self._values), values)

    def _sides(self) -> Iterator[tuple[Expr, Expr]]:
        """Each equation, with the forcing on the right."""
        system = self._system
        forcing = {"t", *system.named_efforts}
        forcing |= {dotted(name, order) for name in system.model.motion for order in range(3)}
        for index, rest in enumerate(self._rests):
            terms = []
            for order, matrix in enumerate(self._matrices):
                for name, entry in zip(self._names, matrix[index], strict=True):
                    own = dotted(name, order)
                    terms.append(entry * hold(symbol(own) - self._state[own]))
            parts = by_monomials(rest, forcing)
            if rest.symbols.isdisjoint(system.named_efforts):
                parts.pop((), None)
            left = total(terms)
            right = -total(self._short(c) * Expr({key: 1}) for key, c in parts.items())
            divisor = system.divisor(left, right)
            yield left / divisor, right / divisor

    def _rests_on_values(self) -> bool:
        """Whether the equilibrium, or a variable's value there, is only known in numbers."""
        own = {dotted(name, order) for name in self._names for order in range(3)}
        free = self._system.freedoms.free
        rests = [
            e
            for e in map(self._there, self._search.residuals)
            if e.symbols.isdisjoint(self._efforts)
        ]
        return bool(self._state.keys() - own - {*free, *self._start.rates}) or not all(
            map(is_zero, rests)
        )

    def add_to(self, answer: Answer) -> None:
        system, write = self._system, self._system.problem.simplifier.write
        if self._numbers is not None:
            printed = np.array(
                [
                    [[*map(self._number, row)] for row in m]
                    for m in self._matrices
                    if not any("t" in e.symbols for row in m for e in row)
                ]
            )
            sizes = np.abs(self._numbers).max(axis=(0, 2))[None, :, None]
            if (
                len(printed) == 3
                and not (np.abs(printed - self._numbers) <= HALF_DIGITS * sizes).all()
            ):
                raise disagreement()
        sides = list(self._sides())
        moving = [name for name in self._names if self._state[dotted(name)]]
        about = [dotted(name) if name in moving else name for name in self._names]
        state = joined(", ", [system.relation(symbol(name), self._state[name]) for name in about])
        title = Message("The small motions about {state}:", state=state)
        answer.items.append(Step(title, tuple(system.relation(*each) for each in sides)))
        where = [system.relation(symbol(name), value) for name, value in self._values.items()]
        if where:
            answer.items.append(Step(Message("where"), tuple(where)))
        if self._rests_on_values():
            answer.items.append(Step(Message("This equilibrium is that of the file's values.")))
        known = not system.model.parameters.empty
        for name, effort in self._efforts.items():
            held = shown_state(system.problem, {name: float(f"{effort:.12g}") + 0.0}, [name])
            text = Message(
                "What follows takes the constant effort that holds it, {effort}.",
                effort=held if known else name,
            )
            answer.items.append(Step(text))
        pasted = [system.relation(*(substitute(e, self._values) for e in each)) for each in sides]
        answer.data |= {
            "equations": list(map(plain, pasted)),
            "where": [{"name": n, "formula": plain(write(e))} for n, e in self._values.items()],
            "frequencies": None,
            "stable": None,
        }
        if self._numbers is None:
            text = Message("The coefficients change with the time, so there are no frequencies.")
            answer.items.append(Step(text))
            return
        turning = self._derived([each.inertia for each in system.equations], 1)
        # What is only the rounding of an exact zero would pass for a stiffness.
        numbers = self._numbers * [[[*map(bool, row)] for row in each] for each in self._matrices]
        coriolis = [[*map(self._there, row)] for row in turning]
        linear = LinearSystem(self._matrices, coriolis, self._drifts(numbers[0]), bool(moving))
        Modes(system, linear, numbers, self._number).add_to(answer)
