"""Efforts as formulas of the joint variables, by free-body isolation or by virtual power."""

from __future__ import annotations

import logging
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property

from mechsolve.algebra.budget import TooLargeError, attempt, spend
from mechsolve.algebra.calculus import dotted, partial, substitute
from mechsolve.algebra.expr import ONE, ZERO, Expr, hold, symbol, total
from mechsolve.algebra.functions import absolute
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.language.tree import Relation, Tree, names_in
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.model.mechanics.constraints import constraints_of
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator, Value
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.samples import Samples
from mechsolve.symbolic.closure.branches import trivial_variables
from mechsolve.symbolic.closure.derived_equations import sources_of
from mechsolve.symbolic.closure.elimination import eliminate, linear_equation, solved_for
from mechsolve.symbolic.closure.input_output import InputOutputLaws
from mechsolve.symbolic.closure.position_constraints import with_turns_counted
from mechsolve.symbolic.closure.velocity_closure import (
    VelocityClosure,
    constant_ratio_variables,
    with_rates,
)
from mechsolve.symbolic.efforts.isolations import Isolation, IsolationChooser
from mechsolve.symbolic.forms.simplifier import Simplifier

_log = logging.getLogger(__name__)

_WORK = 150_000
_SUM = "sum of efforts"  # no file can have that name
_MOST_EQUATIONS = 16  # combined for one unknown
_LARGEST_SIDE = 1500  # names and numbers: no gathering makes more of them readable
_LARGEST_WRENCH = 6000  # of one solid; it grows about tenfold with each joint in space


class LiteralEfforts(ExactEvaluator):
    """An exact evaluator that also solves for the joint reactions and actuator efforts.

    `symbolic` names the efforts that it leaves as symbols: the friction of the joints that slide,
    and the limits at rest. An effort that has no formula of reasonable size raises `TooLargeError`.
    """

    def __init__(
        self,
        solver: NumericSolver,
        samples: Samples,
        laws: Callable[[], InputOutputLaws],
        isolations: IsolationChooser | None = None,
        still: Iterable[str] = (),
    ) -> None:
        """The rates that are `still` are zero."""
        super().__init__(solver.model)
        self.samples, self.simplifier = samples, Simplifier(solver.model)
        self.isolations = isolations or self.chooser(solver, samples)
        self._named = [*self.actions.unknowns, *self.actions.limits]
        apart = (each for each in self._named if not each.follows)
        self.symbolic = {each.name for each in apart} - self.isolations.columns.keys()
        self._inputs, self._laws = solver.inputs, laws
        self._found: dict[str, Expr | None] = {}
        self._required: dict[tuple[str, str], tuple[Vec, Vec]] = {}
        self._sides: dict[Isolation, tuple[Expr, Expr]] = {}
        self._trivial = with_rates(self.model, trivial_variables(self.model, samples))
        # An effort that depends on what the file leaves out of its masses is never solved for.
        self._trivial |= dict.fromkeys([*self.model.left_out, *still], ZERO)
        tied = (
            with_rates(self.model, constant_ratio_variables(self.model, solver.system.defined))
            | self._trivial
        )
        moving = self.model.moving
        self._rates = {n: e for n, e in tied.items() if n not in moving or not e.symbols & moving}
        gravity = self.model.gravity
        self._leading = frozenset(names_in(gravity) if gravity else ()) - self.model.moving

    @staticmethod
    def chooser(
        solver: NumericSolver, samples: Samples, stuck: Collection[str] = ()
    ) -> IsolationChooser:
        return IsolationChooser(solver, (samples.at(samples.count - 4), samples.at(1)), stuck)

    def conditions(self, tree: Tree) -> list[Relation]:
        """What the formula of these efforts takes for granted: nothing, without dry friction."""
        return []

    def gathered(self, expr: Expr) -> Expr:
        """Collect by accelerations, speeds and gravity, in the inputs' rates where gears allow."""
        return self.simplifier.by_rates(
            substitute(substitute(expr, self._rates), self._trivial), self._leading
        )

    def without_constants(self, expr: Expr) -> Expr:
        """With its value for each variable that the joints hold still."""
        return substitute(expr, self._trivial)

    def solved(self, tree: Tree) -> Value:
        """The value of a formula, with each unknown effort replaced by its own formula.

        Unknowns that cancel out are not solved for, so they may be statically indeterminate.
        """

        def filled(expr: Expr) -> Expr:
            expr, shares = self.shares(self.without_constants(expr))
            unknowns = [each for each in self._named if each.name in shares]
            if loose := self.indeterminate_part(shares):
                return filled(substitute(expr, dict.fromkeys(loose, ZERO))) + self._sum(loose)
            return substitute(expr, {each.name: self.formula(each) for each in unknowns})

        value = self.read(tree)
        return value.map(filled) if isinstance(value, Vec) else filled(value)

    def shares(self, expr: Expr) -> tuple[Expr, dict[str, Expr]]:
        """A scalar without the unknown efforts that cancel out, and its slope in the others."""
        names = {each.name for each in self._named}
        shares, idle = {}, {}
        for each in self._named:
            if each.name in expr.symbols:
                share = substitute(partial(expr, each.name), self._trivial)
                if share.symbols & names or (
                    tidy(share) and not self.samples.vanishes(tidy(share))
                ):
                    shares[each.name] = share
                else:
                    idle[each.name] = ZERO
        return substitute(expr, idle), shares

    def indeterminate_part(self, shares: Mapping[str, Expr]) -> dict[str, Expr]:
        """The shares of the unknowns that are not settled one by one, though their sum may be."""
        named = {each.name: each for each in self._named}
        loose = {
            name: share
            for name, share in shares.items()
            if name in self.isolations.columns and self.isolations.needed_for({name: ONE}) is None
        }
        linear = not any(share.symbols & named.keys() for share in loose.values())
        return loose if linear else {}

    def _sum(self, shares: Mapping[str, Expr]) -> Expr:
        """Σ share · unknown, as one more unknown that the equations are solved for."""
        definition = total(share * symbol(name) for name, share in shares.items()) - symbol(_SUM)
        if (found := self._by_elimination(_SUM, shares, [definition])) is None:
            raise TooLargeError
        return hold(self.gathered(found))

    def formula(self, unknown: EffortComponent) -> Expr:
        """One unknown effort: the shorter of its formulas by virtual power and by isolation."""
        if unknown.follows:
            return absolute(self.formula(unknown.follows)) * unknown.factor
        if unknown.name in self.symbolic:
            return symbol(unknown.name)
        if unknown.name not in self._found:
            self._found[unknown.name] = None
            options = []
            routes = {"virtual power": self._by_virtual_power, "isolation": self._by_isolations}
            for method, route in routes.items():
                with attempt(_WORK, "%s for %s", method, unknown.name, may_divide=True):
                    if (expr := route(unknown)) is not None:
                        options.append(hold(self.gathered(expr)))
                        _log.debug(
                            "%s gives %s, of size %d", method, unknown.name, options[-1].size
                        )
            self._found[unknown.name] = min(options, key=self.simplifier.size, default=None)
        if (found := self._found[unknown.name]) is None:
            raise TooLargeError
        return found

    def needs(self, solids: Iterable[str], point: str) -> tuple[Vec, Vec]:
        """The wrench that the joints must apply to these solids: (force, moment at `point`).

        It is their dynamic wrench less the known loads and weights.
        """
        for solid in solids:
            if (solid, point) not in self._required:
                self._required[solid, point] = self.required_wrench(solid, point)
        parts = [self._required[solid, point] for solid in solids]
        return self.total(force for force, _ in parts), self.total(moment for _, moment in parts)

    def _refuse_long_wrenches(self, solids: Collection[str], point: str) -> None:
        """Give up at the first solid whose wrench is too long, before working out the others."""
        if self.model.inertia and self.has_long_velocity(solids):
            raise TooLargeError
        for solid in solids:
            if sum(part.size for part in self.needs([solid], point)) > _LARGEST_WRENCH:
                raise TooLargeError

    def action(self, by: str, on: str, point: str | None, through: str | None = None) -> Vec:
        """The force of `by` on `on`, or its moment at `point`.

        Where their joint alone carries a subtree, this is the subtree's required wrench, which
        stays in mixed bases.
        """
        tree = self.model.tree
        if any(each.role is Role.VISCOUS for each in self.actions.between(by, on, through)):
            return super().action(by, on, point, through)
        for solid, other, sign in ((on, by, 1), (by, on, -1)):
            if through is None and tree.above.get(solid, ("",))[0] == other:
                beyond = self.isolations.beyond(solid)
                if all(joint.touched == {by, on} for joint in self.isolations.boundary(beyond)):
                    self._refuse_long_wrenches(beyond, point or self.model.origin)
                    force, moment = self.needs(beyond, point or self.model.origin)
                    whole = (force if point is None else moment) * sign
                    return whole.map(self.gathered)
        return super().action(by, on, point, through)

    def sides(self, isolation: Isolation) -> tuple[Expr, Expr]:
        """The two sides of an isolation's equation: unknown efforts, and required wrench."""
        if isolation not in self._sides:
            self._sides[isolation] = self._projected(isolation)
        return self._sides[isolation]

    def _projected(self, isolation: Isolation) -> tuple[Expr, Expr]:
        solids, point, _ = isolation
        part, at = point is not None, point or self.model.origin
        terms, axis = [], isolation.axis(self.model.points)
        for unknown in self.actions.unknowns:
            share = substitute(self.wrench(unknown, solids, at)[part].dot(axis), self._trivial)
            if share.size > _LARGEST_SIDE:
                spend(share.size)
                if self.samples.vanishes(share):
                    continue
                raise TooLargeError
            terms.append(hold(self.simplifier.scalar(share)) * symbol(unknown.name))
        needed = self.needs(solids, at)[part].dot(axis)
        return total(terms), substitute(needed, self._trivial)

    def _by_isolations(self, unknown: EffortComponent) -> Expr | None:
        return self._by_elimination(unknown.name, {unknown.name: ONE}, [])

    def _by_elimination(
        self, name: str, shares: Mapping[str, Expr], definitions: list[Expr]
    ) -> Expr | None:
        """Write the chosen Newton–Euler equations and eliminate the other unknowns; or None."""
        chosen = self.isolations.needed_for(shares)
        if chosen is None:
            _log.debug("%s is statically indeterminate", name)
            return None
        if not (self.model.is_loaded or self.symbolic or self.actions.viscous):
            return ZERO  # the equations have no right-hand side
        if len(chosen) > _MOST_EQUATIONS:
            _log.debug("too large, gave up %d equations for %s", len(chosen), name)
            return None
        unknowns = self.actions.unknowns
        names = [*(each.name for each in unknowns), _SUM]
        for solids, point, _ in chosen:
            self._refuse_long_wrenches(solids, point or self.model.origin)
        sides = list(map(self.sides, chosen))
        if any(needed.size > _LARGEST_SIDE for _, needed in sides):
            _log.debug("too large, gave up the dynamic terms of %s", name)
            return None
        equations = [applied - hold(self.simplifier.scalar(needed)) for applied, needed in sides]
        equations += definitions
        pairs = [linear_equation(expr, names, index) for index, expr in enumerate(equations)]
        others = [each.name for each in unknowns if each.name in self.isolations.columns]
        row = eliminate([row for row, _ in pairs], others, name, self.samples)
        if row is None:
            return None
        expr = solved_for(row, name, [constant for _, constant in pairs])
        return substitute(
            expr, {each.name: self.formula(each) for each in unknowns if each.name in expr.symbols}
        )

    @cached_property
    def free_speeds(self) -> VelocityClosure:
        """The velocity closure of the joints alone, without the constraints that motors impose."""
        constraints = constraints_of(self.model, driven=False)
        sources = sources_of(
            self.model,
            constraints,
            with_turns_counted(constraints.scalar_constraints, self.samples),
            {},
        )
        return VelocityClosure(self.model, sources, constraints.rates, {}, self.samples)

    def ratio(
        self, name: str, driver: str, held: Iterable[str], driven: bool = False
    ) -> Expr | None:
        """The rate of a variable for a unit rate of `driver`, those of `held` being zero.

        The constraints count only if `driven`: they are kept by motors, and carry no force.
        """
        model, known = self.model, {driver, *held}
        if name in known:
            return ZERO + int(name == driver)
        options = []
        if found := self.free_speeds.solve(name, 1, model.moving - known):
            options.append(hold(self.simplifier.scalar(partial(found.expr, dotted(driver)))))
        # The laws know of special dimensions, which may make a ratio far shorter.
        long = all(option.size > 12 for option in options) and len(model.loops) <= 3
        if long and known == set(self._inputs) and (driven or not model.constraints):
            ratio = self._laws().ratio(name, driver)
            if ratio is not None:
                options.append(ratio)
        return min(options, key=lambda option: option.size, default=None)

    def _by_virtual_power(self, unknown: EffortComponent) -> Expr | None:
        """An actuator's effort by the principle of virtual power; None where it does not apply.

        In a virtual motion where the other actuators are locked, ideal joints do no work, so

            effort · q̇* = Σ over the solids of (F · V*(P) + M(P) · Ω*)

        where q̇* is this actuator's rate and (F, M) a solid's required wrench. An open chain is
        left to isolation, which gives the same in one equation, unless gears are in the way.
        """
        model = self.model
        rubbing = [each for each in self.actions.unknowns if each.role is Role.FRICTION]
        if not all(each.name in self.symbolic for each in rubbing):
            return None
        if unknown.role is not Role.ACTUATOR:
            return None
        if not model.tree.closing and (
            len(model.tree.joints) == len(model.joints)
            or self.isolations.gives_directly(unknown.name)
        ):
            return None
        driven = {name: each.freedom.amount for name, each in model.actuators.items()}
        if any(len(amount.symbols & model.moving) != 1 for amount in driven.values()):
            return None
        driver = min(driven[unknown.name].symbols & model.moving)
        held = [min(amount.symbols & model.moving) for amount in driven.values()]
        if model.inertia and self.has_long_velocity(model.solids):
            raise TooLargeError
        shares: dict[str, list[Expr]] = {}
        for solid in list(model.solids)[1:]:
            own = [each.point for each in (*model.masses, *model.loads) if each.solid == solid]  # type: ignore[attr-defined]
            point = next((p for p in own if p in model.fixed[solid]), model.first_point(solid))
            self._refuse_long_wrenches([solid], point)
            twist = self.velocity(point, None, model.ground), self.omega(solid, model.ground)
            for required, speed in zip(self.needs([solid], point), twist, strict=True):
                if not required:
                    continue
                for name in model.variables:
                    if dotted(name) in speed.symbols:
                        along = Vec((u, partial(c, dotted(name))) for u, c in speed)
                        shares.setdefault(name, []).append(required.dot(along))
        for each in rubbing:
            slip = self.speed(each)
            for name in (name for name in model.variables if dotted(name) in slip.symbols):
                shares.setdefault(name, []).append(-symbol(each.name) * partial(slip, dotted(name)))
        terms = []
        for name, parts in shares.items():
            if share := self.gathered(total(parts)):
                if (ratio := self.ratio(name, driver, held)) is None:
                    return None
                terms.append(hold(share) * hold(substitute(ratio, self._trivial)))
        return total(terms) / partial(driven[unknown.name], driver)
