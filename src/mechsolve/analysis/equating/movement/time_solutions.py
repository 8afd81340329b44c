"""The solution in time of the equations of motion that are classics, from `start`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import dotted, evaluate, partial, substitute, transform
from mechsolve.algebra.expr import ZERO, Atom, Expr, all_atoms, hold, lift, symbol
from mechsolve.algebra.factoring import is_plain_sum
from mechsolve.algebra.functions import absolute, expand
from mechsolve.algebra.trig import is_zero
from mechsolve.analysis.equating.movement.motion_system import MotionSystem
from mechsolve.dimensions import TIME, Dimension
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import Message, Plural, joined
from mechsolve.results.answer import Answer, Result, Step
from mechsolve.symbolic.closure.velocity_closure import with_rates
from mechsolve.symbolic.dynamics.classic_solutions import (
    ClassicSolver,
    Coefficients,
    TimeLaw,
    determinant,
)
from mechsolve.symbolic.dynamics.virtual_power import by_monomials, opened
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS

_WORK = 200_000
_MOST_COUPLED = 3  # freedoms, for solving for constant accelerations


class Constants:
    """The signs and the values of constants, as far as the file's parameters tell them."""

    def __init__(self, system: MotionSystem) -> None:
        self._parameters = system.model.parameters
        self.names = {"pi", *self._parameters.written}
        # With stand-ins for what is empty, for tests only.
        self.generic = self._parameters.completed(system.problem.generic_solver.system.values)

    def value(self, expr: Expr) -> float | None:
        values = self._parameters.values
        return evaluate(expr, values) if expr.symbols <= {"pi", *values} else None

    def sign(self, expr: Expr) -> int | None:
        """Empty parameters are positive. None if that does not settle it."""
        terms = [Expr({monomial: c}) for monomial, c in expand(expr)]
        if (value := self.value(expr)) is not None:
            size = sum(abs(self.value(term) or 0.0) for term in terms)
            return 0 if abs(value) <= ACCUMULATED_ROUNDING * size else int(np.sign(value))
        if not expr.symbols <= self.names:
            return None
        for atom in (atom for term in terms for atom in term.atoms()):
            sure = atom.kind in ("symbol", "abs", "sqrt", "exp") or self.value(
                Expr({((atom, 1),): 1})
            )
            if not (sure or (atom.kind == "group" and self.sign(atom.args[0]))):
                return None
        signs = {int(np.sign(evaluate(term, self.generic))) for term in terms} - {0}
        return signs.pop() if len(signs) == 1 else None


def add_solutions(answer: Answer, system: MotionSystem, residuals: Sequence[Expr]) -> None:
    """Add the law in time of each coordinate whose equation is a classic."""
    if system.friction.implicit or system.start.literal["t"]:
        return
    with attempt(_WORK, "solving the equations of motion", may_divide=True):
        for name, residual in _uncoupled(system, residuals):
            _TimeSolution(system, name, residual).add_to(answer)


def _uncoupled(system: MotionSystem, residuals: Sequence[Expr]) -> Iterator[tuple[str, Expr]]:
    """The equations that hold one coordinate only; constant accelerations are solved for first."""
    names = system.coordinates
    constants = {"pi", *system.model.parameters.written, *system.named_efforts}
    accelerations = [dotted(name, 2) for name in names]
    mass = [[partial(each, name) for name in accelerations] for each in residuals]
    steady = all(each.symbols <= {*constants, *accelerations} for each in residuals)
    if steady and 1 < len(names) <= _MOST_COUPLED and not system.friction.normals:
        loads = [substitute(each, dict.fromkeys(accelerations, ZERO)) for each in residuals]
        whole = system.power.short(determinant(mass))
        for i, name in enumerate(names):  # Cramer's rule
            rows = [[*row[:i], load, *row[i + 1 :]] for row, load in zip(mass, loads, strict=True)]
            yield name, whole * symbol(accelerations[i]) + system.power.short(determinant(rows))
        return
    for name in names if len(names) == 1 or not system.friction.normals else ():
        own = {dotted(name, order) for order in range(3)}
        for each in residuals:
            if dotted(name, 2) in each.symbols and each.symbols <= constants | own:
                yield name, each
                break


class _TimeSolution:
    """The solution of one equation in one coordinate."""

    def __init__(self, system: MotionSystem, name: str, residual: Expr) -> None:
        self._system, self._name, self._residual = system, name, residual
        self._rate, self._constants = dotted(name), Constants(system)
        self._start, self._speed = (system.start.literal[n] for n in (name, self._rate))
        self._short = system.power.short
        self._named: dict[str, tuple[Expr, Expr, Dimension | None]] = {}  # as shown, and in full

    def _full(self, expr: Expr) -> Expr:
        return substitute(expr, {name: hold(full) for name, (_, full, _) in self._named.items()})

    def _define(self, name: str, expr: Expr, dimension: Dimension | None) -> Expr:
        if dimension is None and self._system.model.variables[self._name].turns:
            name = name.replace("v_", "omega_")
        if len(self._system.coordinates) > 1:
            name = f"{name}_{self._name}"
        name, expr = self._system.definitions.fresh(name), self._short(expr)
        dimension = dimension or self._system.model.scope.dimension(t.Name(self._rate))
        self._named[name] = expr, self._short(self._full(expr)), dimension
        return symbol(name)

    def _sliding(self, way: int) -> Expr:
        """The equation while the speed has this sign, for a dry friction."""

        def signed(atom: Atom, args: list[Expr]) -> Expr | None:
            if atom.kind == "sign" and args[0].symbols & self._system.model.moving == set():
                slope = partial(args[0], self._rate)
                if args[0] == slope * symbol(self._rate) and (own := self._constants.sign(slope)):
                    return lift(way * own)
            return None

        return transform(self._residual, signed)

    def _coefficients(self, residual: Expr) -> Coefficients | None:
        q, speed, acceleration = (symbol(dotted(self._name, order)) for order in range(3))
        parts = by_monomials(residual, q.symbols | speed.symbols | acceleration.symbols)
        a, b, c, square, resisting, e = (
            self._short(parts.pop(next(iter(each.terms)), ZERO))
            for each in (acceleration, speed, q, speed**2, speed * absolute(speed), lift(1))
        )
        if parts or (square and resisting) or self._constants.sign(a) == 0:
            return None
        # A coefficient that the file sets to zero would be divided by.
        b, c, d = (ZERO if self._constants.sign(k) == 0 else k for k in (b, c, square + resisting))
        return Coefficients(a, b, c, d, -e, bool(resisting))

    def _way(self) -> int | None:
        """The sign of the speed just after the start: 0 if friction holds, None if not known."""
        if self._speed:
            return self._constants.sign(self._speed)
        state = {self._name: self._start, self._rate: ZERO, dotted(self._name, 2): ZERO}
        pushes = {
            way: self._constants.sign(-substitute(self._sliding(way), state) * way)
            for way in (1, -1)
        }
        return next(
            (way for way in pushes if pushes[way] == 1), None if None in pushes.values() else 0
        )

    def _followed(self, law: TimeLaw) -> dict[str, Expr]:
        """The coordinate and its two rates along a law, in the names of the file."""
        return with_rates(self._system.model, {self._name: self._full(law.position)})

    def _in_its_regime(self, law: TimeLaw) -> bool:
        """Whether the conditions on friction hold at the start, with normal efforts that stay."""
        system, state = self._system, self._followed(law)
        if system.named_efforts:  # then they are conditions on these efforts
            return True
        soon = self._generic() | {"t": HALF_DIGITS}
        conditions = map(
            system.definitions.substituted, (*system.friction.speeds, *system.friction.normals)
        )
        return all(
            each.symbols <= {*state, *soon} and evaluate(substitute(each, state), soon) > 0
            for each in conditions
        )

    def _generic(self) -> dict[str, float]:
        efforts = self._system.named_efforts
        return self._constants.generic | {name: 1.37 + i for i, name in enumerate(efforts)}

    def _holds(self, law: TimeLaw, residual: Expr) -> bool:
        """Whether it starts right and satisfies the equation, tested at a few times."""
        values, state = self._generic(), self._followed(law)
        position, speed = state[self._name], state[self._rate]
        spans = [full for _, full, dimension in self._named.values() if dimension == TIME]
        spans += [
            1 / full
            for _, full, unit in self._named.values()
            if unit and unit.s == -1 and not unit.m
        ]
        spans += [self._full(law.until)] if law.until else []
        span = min(filter(math.isfinite, (abs(evaluate(e, values)) for e in spans)), default=1.0)
        flat = expand(residual, is_plain_sum)
        sums = [(0.0, [position, -self._start]), (0.0, [speed, -self._speed])]
        for time in (0.23 * span, 0.71 * span):
            sums.append((time, [substitute(Expr({m: c}), state) for m, c in flat]))
            sums += [(time, [speed, -self._full(law.speed)])] if law.speed else []
        if law.until:
            sums.append(
                (evaluate(self._full(law.until), values), [speed + self._speed, -self._speed])
            )
        for time, terms in sums:
            parts = [evaluate(Expr({m: c}), values | {"t": time}) for e in terms for m, c in e]
            later = [evaluate(each, values | {"t": span / 2}) for each in terms]
            if not abs(sum(parts)) <= HALF_DIGITS * sum(map(abs, parts + later)):
                return False
        return True

    def add_to(self, answer: Answer) -> None:
        system, residual = self._system, self._residual
        rubs = any(a.kind == "sign" and self._rate in a.symbols for a in all_atoms(residual))
        if rubs:
            if (way := self._way()) is None:
                return
            if not way:
                text = Message("Friction holds it: {name} stays at rest.", name=t.Name(self._name))
                answer.items.append(Step(text))
                return
            residual = self._sliding(way)
        if (equation := self._coefficients(residual)) is None:
            return
        whole = system.definitions.substituted(system.power.equivalent_inertia or ZERO)
        for name in system.inertia_names[:1] if is_zero(equation.inertia - whole) else ():
            self._named[name] = equation.inertia, equation.inertia, None
            equation = equation._replace(inertia=symbol(name))
        solver = ClassicSolver(
            lambda expr: self._constants.sign(self._full(expr)), self._define, self._short
        )
        laws = solver.laws(equation, self._start, self._speed)
        # Of several regimes, the stand-ins for empty parameters are in one only.
        if not any(self._holds(law, residual) and self._in_its_regime(law) for law in laws):
            return
        items: list[Step | Result] = []
        for law in laws:
            items += self._stated(law, answer, len(laws) == 1)
        if efforts := [t.Name(name) for name in system.named_efforts if name in residual.symbols]:
            text = Plural(
                "This takes {names} as constant.",
                "This takes each of {names} as constant.",
                len(efforts),
                names=joined(", ", efforts),
            )
            items.append(Step(text))
        if system.conditions:
            items.append(Step(Message("This holds as long as the conditions above do.")))
        if rubs or laws[0].ends:
            items.append(Step(Message("This holds until the speed vanishes.")))
        if (until := laws[0].until) is not None:
            items.append(
                Step(
                    Message(
                        "The speed vanishes at {time}.",
                        time=system.problem.simplifier.write(self._define("t_stop", until, TIME)),
                    )
                )
            )
            end = substitute(laws[0].position, {"t": until})
            self._define(
                f"{self._name}_stop", end, system.model.scope.dimension(t.Name(self._name))
            )
        answer.items += [*items, *self._characteristics()]

    def _stated(self, law: TimeLaw, answer: Answer, is_sure: bool) -> Iterator[Step]:
        system, lines = self._system, []
        for name, expr in ((self._name, law.position), (self._rate, law.speed)):
            if expr is not None:
                lines.append(system.relation(symbol(name), expr))
                whole = system.relation(
                    symbol(name), system.problem.simplifier.plain(self._full(expr))
                )
                dimension = system.model.scope.dimension(t.Name(name))
                remark = "" if is_sure else law.title
                answer.hidden.append(
                    Result(whole.left, whole.right, None, dimension, remark=remark)
                )
        yield Step(law.title, tuple(lines))

    def _characteristics(self) -> Iterator[Result]:
        write = self._system.problem.simplifier.write
        for name, (shown, full, dimension) in self._named.items():
            if name not in self._system.inertia_names:
                value = self._constants.value(full)
                pasted = {"formula": plain(write(opened(full)))}
                yield Result(t.Name(name), write(opened(shown)), value, dimension, extra=pasted)
