"""The state that a mechanism is released from, in letters and in numbers, and others near it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from mechsolve.algebra.calculus import ExprEvaluator, dotted, partial, substitute, undotted
from mechsolve.algebra.expr import PI, ZERO, Expr, hold, lift, symbol
from mechsolve.language.tree import Name
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.mechanics.constraints import rate_order
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.numeric.codegen.program import ON_ARRAYS
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.problem.request import Request
from mechsolve.problem.values import out_of_reach
from mechsolve.symbolic.dynamics.freedoms import Freedoms
from mechsolve.tolerances import NEGLIGIBLE


class Valuation:
    """Exact scalars on some states. The names in `given` take those values, and are no state's."""

    def __init__(self, states: SampledStates, given: Mapping[str, Any]) -> None:
        self._count = states.count
        self._fold: ExprEvaluator[Any] = ExprEvaluator(
            lambda name: np.asarray(given[name], float) if name in given else states.named(name),
            np.float64,
            lambda function, *args: ON_ARRAYS[function](*args),
        )

    def __call__(self, expr: Expr) -> Array:
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._fold(expr), self._count)


def decimal(value: float) -> Expr:
    """A number that was computed, with the digits that it can be trusted to."""
    return lift(Fraction(f"{value:.12g}"))


class ReleasedState:
    """`start`, as `--at` changes it; what neither gives is at rest.

    `literal` and `numbers` hold the free coordinates, their rates and the time. Empty parameters
    have stand-ins in the numbers.
    """

    def __init__(self, request: Request, freedoms: Freedoms) -> None:
        problem = self._problem = request.problem
        self._freedoms, self._solver = freedoms, problem.generic_solver
        for name in request.state:
            if undotted(name)[1] > 1:
                cause = Message("`{name}` follows from the efforts", name=name)
                raise InputError(cause, "--at")
        model, solver = problem.model, self._solver
        self.rates = [dotted(name) for name in freedoms.free]
        stated = {key.name: e for key, e in model.start.items() if isinstance(key, Name)}
        typed = {name: decimal(value) for name, value in request.state.items()} | request.formulas
        self.numbers: NamedValues = {"t": 0.0} | {n: solver.start[n] for n in solver.inputs}
        self.numbers |= dict.fromkeys(self.rates, 0.0)
        constant = self.around({}, 1)
        self.literal: dict[str, Expr] = {}
        for name in ("t", *freedoms.free):
            known = stated.get(name, (model.drawn or {}).get(name, ZERO))
            if not math.isclose(constant(known)[0], self.numbers[name], rel_tol=NEGLIGIBLE):
                known = self.recognised(name, self.numbers[name]) or decimal(self.numbers[name])
            self.literal[name] = typed.get(name, known)
        self.numbers |= {name: float(constant(e)[0]) for name, e in self.literal.items()}
        if not np.isfinite(self.around({}, 1)(symbol("t"))[0]):
            raise out_of_reach(problem, solver.start | self.numbers)
        self.literal |= self._speeds({n: e for n, e in (stated | typed).items() if n in self.rates})
        self.numbers |= {name: float(constant(self.literal[name])[0]) for name in self.rates}

    def _speeds(self, given: dict[str, Expr]) -> dict[str, Expr]:
        """With the rates that `start` gives through other speeds, such as a point's."""
        model, freedoms, here = self._problem.model, self._freedoms, self.around({}, 1)
        for key, value in model.start.items():
            if rate_order(model, key) != 1 or (isinstance(key, Name) and key.name in self.rates):
                continue
            gap = freedoms.reduced(ExactEvaluator(model).scalar(key)) - value
            gap = substitute(substitute(freedoms.definitions.written_out(gap), self.literal), given)
            gap = substitute(
                gap, {n: decimal(here(symbol(n))[0]) for n in gap.symbols & model.moving}
            )
            for name in (name for name in self.rates if name in gap.symbols):
                if not (slope := partial(gap, name)).symbols & {*self.rates} and here(slope)[0]:
                    found = {name: -substitute(gap, {name: ZERO}) / hold(slope)}
                    given = {n: substitute(e, found) for n, e in given.items()} | found
                    break
        resting = {name: ZERO for name in self.rates if name not in given}
        return resting | {name: substitute(expr, resting) for name, expr in given.items()}

    def recognised(self, name: str, value: float, slack: float = NEGLIGIBLE) -> Expr | None:
        """The value of a variable as zero or as a multiple of 15°, if it is one."""
        if name == "t":
            return None
        if abs(value) < slack * self._solver.system.scale(name):
            return ZERO
        steps = value / math.pi * 12
        if self._problem.model.variables[name].turns and abs(steps - round(steps)) < slack:
            return PI * Fraction(round(steps), 12)
        return None

    def around(
        self, changes: NamedValues, count: int, given: Mapping[str, Any] | None = None
    ) -> Valuation:
        """On states that differ from this one by `changes`. Accelerations are zero unless changed.

        Where the pose is out of reach, the time and the coordinates are NaN.
        """
        values, poses = self._posed(changes, count)
        lost = np.where(poses.reached, 0.0, np.nan)
        own = {name: value + lost for name, value in values.items()}
        return Valuation(SampledStates(self._solver, poses.state, count), {**own, **(given or {})})

    def alone(self) -> SampledStates:
        """This state, with no acceleration."""
        return SampledStates(self._solver, self._posed({}, 1)[1].state, 1)

    def _posed(self, changes: NamedValues, count: int) -> tuple[NamedValues, SolvedPoses]:
        solver = self._solver
        still = {dotted(name, order): 0.0 for name in self._freedoms.free for order in (2, 3, 4)}
        values = still | self.numbers | changes
        state = solver.start | {n: np.broadcast_to(v, count).copy() for n, v in values.items()}
        return values, solver.positions(state, count)
