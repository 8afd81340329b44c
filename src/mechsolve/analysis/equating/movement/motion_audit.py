"""The equations of motion, tested against the numeric equilibrium of `dynamics`.

That is W x = b, with b the wrench that each solid requires. A twist T of the solids is a virtual
motion if no reaction and no drive works in it; an equation of motion then has to be T·(b − W x).
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from mechsolve.algebra.calculus import dotted, partial
from mechsolve.algebra.expr import ZERO, Expr
from mechsolve.analysis.equating.movement.released_state import Valuation
from mechsolve.analysis.equating.written_equations import EquationAudit, disagreement
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.numeric.dynamics.equilibrium import WrenchMatrix
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.numeric.state import Array
from mechsolve.problem.problem import Problem
from mechsolve.symbolic.dynamics.sliding_laws import FrictionOfJoints
from mechsolve.symbolic.dynamics.virtual_power import VirtualPower
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS


class MotionAudit:
    """Tests on the sample states, where the efforts that stay names take values at random."""

    def __init__(self, problem: Problem, power: VirtualPower) -> None:
        self._problem, self._power, self._freedoms = problem, power, power.freedoms
        self._solver, self._samples = problem.generic_solver, problem.samples
        unknowns = self._solver.quantities.actions.unknowns
        self._working = [
            each
            for each in unknowns
            if each.role in (Role.ACTUATOR, Role.FRICTION)
            and each.name not in self._freedoms.drives
        ]
        self._idle = [each for each in unknowns if each not in self._working]
        random = np.random.default_rng(4)
        self.drawn = {
            each.name: random.uniform(-2, 2, self._samples.count)
            for each in self._working
            if each.name not in power.given
        }

    def _concerned(self) -> Array:
        """The states where the cables' spans have the signs that the equations are for."""
        signs = [self._samples(each) > 0 for each in self._freedoms.positive]
        return np.asarray(np.all([np.ones(self._samples.count), *signs], axis=0))

    def _wrenches(self, components: list[EffortComponent]) -> Array:
        """W for these components, one matrix a state."""
        samples, wrenches = self._samples, WrenchMatrix(self._solver.system, components)
        return np.asarray(wrenches.matrix(samples.state, samples.count) / wrenches.scales)

    def _required(self, states: SampledStates, named: Mapping[str, Array]) -> tuple[Array, Array]:
        """b − W x for the efforts that work, one row a state; and the size of its terms."""
        solver, model = self._solver, self._problem.model
        nodes = []
        for solid in list(model.solids)[1:]:
            force, moment = solver.quantities.required_wrench(solid, model.first_point(solid))
            nodes += [*force, *(moment * (1 / solver.system.length))]
        efforts = [
            named[each.name]
            if each.name in named
            else states.of_nodes(solver.nodes([model.efforts[each.name]]))[0]
            for each in self._working
        ]
        needed = states.of_nodes(nodes).T
        applied = self._wrenches(self._working) * np.reshape(efforts, (-1, states.count)).T[:, None]
        return needed - applied.sum(axis=2), np.abs(needed) + np.abs(applied).sum(axis=2)

    @cached_property
    def _twists(self) -> dict[str, Array]:
        """Each virtual motion, one row a state, once it is known to be one."""
        solver, model, samples = self._solver, self._problem.model, self._samples
        exact, freedoms = self._power.exact, self._freedoms
        twists = {
            name: np.zeros((samples.count, 6 * len(model.solids) - 6)) for name in freedoms.virtual
        }
        speeds = [
            speed
            for solid in list(model.solids)[1:]
            for speed in (
                exact.velocity(model.first_point(solid), None, model.ground),
                exact.omega(solid, model.ground),
            )
        ]
        lengths = np.tile(np.repeat([1.0, solver.system.length], 3), len(speeds) // 2)
        for name in model.variables:
            rate = dotted(name)
            if any(rate in speed.symbols for speed in speeds):
                parts = [each.map(lambda c, rate=rate: partial(c, rate)) for each in speeds]  # type: ignore[misc]
                nodes = [node for part in parts for node in solver.quantities.of_vector(part)]
                unit = samples.of_nodes(nodes).T * lengths
                for coordinate, twist in twists.items():
                    ratio = freedoms.virtual_rate(name, coordinate) or ZERO
                    twist += unit * samples(freedoms.definitions.written_out(ratio))[:, None]
        idle = self._wrenches(self._idle)
        for twist in twists.values():
            work = np.abs(np.einsum("si,sij->sj", twist, idle))
            sizes = np.abs(twist).max(axis=1, keepdims=True) * np.abs(idle).max(axis=1)
            if (work > HALF_DIGITS * sizes)[self._concerned()].any():
                raise disagreement()
        return twists

    def check(
        self,
        coordinate: str,
        equation: Relation,
        divisor: Expr,
        where: Sequence[Relation],
        friction: Mapping[str, Expr],
    ) -> None:
        """Refuse an equation, as it is printed, unless it is the numeric one over `divisor`.

        `where` defines its names in order, and `friction` holds the laws that were put in it.
        """
        drawn = Valuation(self._samples, self.drawn)
        full = self._freedoms.definitions.written_out
        named = self.drawn | {name: drawn(full(law)) for name, law in friction.items()}
        required, sizes = self._required(self._samples, named)
        twist, by = self._twists[coordinate], self._samples(divisor)
        audit = EquationAudit(self._problem, self.drawn)
        audit.define(where)
        audit.check_value(
            t.Sum((equation.left, t.Negative(equation.right))),
            np.where(self._concerned(), (twist * required).sum(axis=1) / by, np.nan),
            (np.abs(twist) * sizes).sum(axis=1) / np.abs(by),
        )

    def check_normals(self, friction: FrictionOfJoints) -> None:
        """Refuse normal efforts that are not the numeric ones, when the equations hold."""
        samples, freedoms = self._samples, self._freedoms
        names = [dotted(name, 2) for name in freedoms.free]

        def accelerated(values: Array) -> SampledStates:
            changes = dict(zip(names, values, strict=True))
            return SampledStates(self._solver, samples.state | changes, samples.count)

        def residuals(values: Array) -> Array:
            required = self._required(accelerated(values + np.zeros(samples.count)), self.drawn)[0]
            return np.array([(twist * required).sum(axis=1) for twist in self._twists.values()]).T

        rest = residuals(np.zeros((len(names), 1)))
        mass = np.stack([residuals(unit[:, None]) - rest for unit in np.eye(len(names))], axis=2)
        states = accelerated(-np.einsum("sij,sj->is", np.linalg.pinv(mass), rest))
        required, sizes = self._required(states, self.drawn)
        inverse = np.linalg.pinv(self._wrenches(friction.unknowns), HALF_DIGITS**2)
        columns = [each.name for each in friction.unknowns]
        reactions = dict(zip(columns, np.einsum("sij,sj->is", inverse, required), strict=True))
        scales = dict(zip(columns, np.einsum("sij,sj->is", np.abs(inverse), sizes), strict=True))
        value = Valuation(states, self.drawn)
        # A reaction that no load calls for, as across a plane mechanism, is rounding alone.
        noise = ACCUMULATED_ROUNDING * np.max([*scales.values()], axis=0)
        for form, formula in friction.normals.items():
            expected = sum(value(share) * reactions[each.name] for each, share in form)
            scale = sum(np.abs(value(share)) * scales[each.name] for each, share in form)
            gap = np.abs(value(freedoms.definitions.written_out(formula)) - expected)
            allowed = HALF_DIGITS * (scale + np.median(scale)) + noise
            if not (gap <= allowed)[self._concerned()].all():
                raise disagreement()
