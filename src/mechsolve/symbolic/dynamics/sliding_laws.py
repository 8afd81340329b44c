"""Dry friction and losses in the equations of motion, while every rough joint slides.

Each component is T = −μ |N| sign(v), with the normal effort N found by isolating solids. Where N
holds an acceleration or a friction, the signs of N and v are fixed, as they are on paper: the
equations are then linear in the accelerations, and hold under those conditions.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from mechsolve.algebra.budget import TooLargeError
from mechsolve.algebra.calculus import partial, substitute, undotted
from mechsolve.algebra.expr import ONE, ZERO, Expr, from_atom, hold, symbol, total
from mechsolve.algebra.functions import absolute, call, sqrt
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.model.mechanics.friction_elements import FrictionElement, LinearForm
from mechsolve.numeric.dynamics.equilibrium import WrenchMatrix
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.samples import Samples
from mechsolve.symbolic.closure.elimination import eliminate, linear_equation, solved_for
from mechsolve.symbolic.dynamics.virtual_power import VirtualPower, steady_factor
from mechsolve.symbolic.efforts.isolations import IsolationChooser
from mechsolve.symbolic.forms.simplifier import Simplifier

_NORMAL = "normal effort"  # no file can have that name
_MOST_EQUATIONS = 12


class UnsettledNormalError(Exception):
    """Equilibrium does not give the normal effort of this joint."""

    def __init__(self, element: FrictionElement) -> None:
        self.element = element


class FrictionLaws(NamedTuple):
    """The formula of each component of friction, and what has to stay positive for them to hold.

    Those of `implicit` hold components themselves. `speeds` and `normals` are those conditions.
    """

    explicit: dict[str, Expr]
    implicit: dict[str, Expr]
    speeds: list[Expr]
    normals: list[Expr]


class FrictionOfJoints:
    """Finds the normal efforts, then the laws of the friction."""

    def __init__(
        self, power: VirtualPower, solver: NumericSolver, samples: Samples, simplifier: Simplifier
    ) -> None:
        self._power, self._solver, self._samples = power, solver, samples
        self._simplifier, self._model = simplifier, power.model
        self.normals: dict[LinearForm, Expr] = {}  # those found so far, of the reactions alone

    @cached_property
    def unknowns(self) -> list[EffortComponent]:
        """The reactions, and what keeps the imposed motions: a drive, or else an ideal motor."""
        model, actions, drives = self._model, self._power.exact.actions, self._power.freedoms.drives
        found = [each for each in actions.unknowns if each.role in (Role.REACTION, Role.UNLOCATED)]
        found += [actions.actuators[name] for name in drives]
        for joint in model.tree.joints if len(drives) < len(model.motion) else ():
            for freedom in joint.freedoms:
                if freedom.amount.symbols & model.motion.keys() and not joint.actuated:
                    wrench = freedom.wrench(joint.centre)
                    found.append(EffortComponent(f"~motor{len(found)}", joint, (wrench,)))
        return found

    @cached_property
    def _chooser(self) -> IsolationChooser:
        samples, wrenches = self._samples, WrenchMatrix(self._solver.system, self.unknowns)
        return IsolationChooser(
            self._solver, (samples.at(samples.count - 4), samples.at(1)), wrenches=wrenches
        )

    def _normal(self, element: FrictionElement, form: LinearForm) -> Expr:
        """Σ share · component, with the reactions replaced by their formulas."""
        reactions = tuple(each for each in form if each[0].role is not Role.FRICTION)
        if reactions not in self.normals:
            self.normals[reactions] = self._by_isolations(element, reactions)
        own = (symbol(each.name) * share for each, share in form if each.role is Role.FRICTION)
        return self.normals[reactions] + self._power.freedoms.reduced(total(own))

    def _by_isolations(self, element: FrictionElement, form: LinearForm) -> Expr:
        power, model, exact = self._power, self._model, self._power.exact
        if (chosen := self._chooser.needed_for({each.name: k for each, k in form})) is None:
            raise UnsettledNormalError(element)
        if len(chosen) > _MOST_EQUATIONS:
            raise TooLargeError
        components = {each.name: each for each in (*exact.actions.unknowns, *self.unknowns)}
        equations = [total(hold(k) * symbol(each.name) for each, k in form) - symbol(_NORMAL)]
        for isolation in chosen:
            solids, point, _ = isolation
            part, at, axis = point is not None, point or model.origin, isolation.axis(model.points)
            applied = total(
                hold(self._simplifier.scalar(exact.wrench(each, solids, at)[part].dot(axis)))
                * symbol(name)
                for name, each in components.items()
            )
            needed = total(exact.required_wrench(solid, at)[part].dot(axis) for solid in solids)
            equations.append(applied - needed)
        names = [each.name for each in self.unknowns]
        pairs = [linear_equation(e, [*names, _NORMAL], i) for i, e in enumerate(equations)]
        row = eliminate([row for row, _ in pairs], names, _NORMAL, self._samples)
        if row is None:
            raise UnsettledNormalError(element)
        found = solved_for(row, _NORMAL, [constant for _, constant in pairs])
        if any(each.follows and name in found.symbols for name, each in components.items()):
            raise TooLargeError
        found = substitute(found, power.given | dict.fromkeys(model.left_out, ZERO))
        return power.gathered(power.freedoms.reduced(found))

    def laws(self, sign_of: Callable[[Expr], int]) -> FrictionLaws:
        """`sign_of` tells the sign to take for a speed or a normal effort."""
        found = FrictionLaws({}, {}, [], [])
        laws: dict[str, Expr] = {}
        elements = [each for each in self._power.exact.friction if each.components]
        names = {each.name for element in elements for each in element.components}
        for element in elements:
            laws |= self._of_element(element, names, sign_of, found)
        for name in laws:
            share = partial(laws[name], name)
            if share.symbols & names:
                continue
            law = hold(substitute(laws[name], {name: ZERO})) / self._power.short(1 - share)
            laws |= {each: substitute(e, {name: law}) for each, e in laws.items()} | {name: law}
        for name, law in laws.items():
            (found.implicit if name in law.symbols else found.explicit)[name] = law
        found.normals[:] = [self._power.short(substitute(e, found.explicit)) for e in found.normals]
        return found

    def _of_element(
        self,
        element: FrictionElement,
        names: set[str],
        sign_of: Callable[[Expr], int],
        found: FrictionLaws,
    ) -> Iterator[tuple[str, Expr]]:
        power = self._power
        speeds = {
            each.name: power.short(power.freedoms.reduced(power.exact.speed(each)))
            for each in element.components
        }
        yield from ((name, ZERO) for name, speed in speeds.items() if not speed)
        speeds = {name: speed for name, speed in speeds.items() if speed}
        sizes, fixed = [], False
        for arm, forms in element.normals if speeds else ():
            parts = [part for form in forms if (part := self._normal(element, form))]
            if len(parts) != 1:
                size = sqrt(total(hold(part) ** 2 for part in parts))
            elif len(speeds) == 1 and any(
                n in names or undotted(n)[1] > 1 for n in parts[0].symbols
            ):
                size, fixed = parts[0] * sign_of(parts[0]), True
                found.normals.append(size)
            else:
                size = self._size(hold(parts[0]))
            sizes.append(hold(element.coefficient * arm) * hold(size))
        for name, speed in speeds.items():
            if len(speeds) > 1:
                way = speed / sqrt(total(each**2 for each in speeds.values()))
            elif fixed:
                way = ONE * sign_of(speed)
                found.speeds.append(self._unscaled(speed * way))
            else:
                way = self._direction(speed)
            yield name, _signed(-total(sizes) * way)

    def _size(self, term: Expr) -> Expr:
        """|N|, where the constant factors of N keep the sign that they have in the file."""
        moving = self._unscaled(term)
        return absolute(moving) * (term / moving)

    def _direction(self, speed: Expr) -> Expr:
        moving = self._unscaled(speed)
        way = 1 if moving.leading() > 0 else -1
        return call("sign", moving * way) * way

    def _unscaled(self, term: Expr) -> Expr:
        """Divided by the size of its constant factors, which leaves its sign."""
        return term / steady_factor(term, self._model.parameters)


def _signed(law: Expr) -> Expr:
    """With v for |v| sign(v), as when a Coriolis force presses a slide."""
    for atom in law.atoms():
        if atom.kind == "sign":
            both = from_atom(atom) * absolute(atom.args[0])
            if all(
                exponent > 0
                for monomial, _ in law / both
                for a, exponent in monomial
                if a.kind == "abs"
            ):
                return law / both * atom.args[0]
    return law
