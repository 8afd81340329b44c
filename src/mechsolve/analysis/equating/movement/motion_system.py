"""The equations of motion of a problem: found, put in their printed form, and audited."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import dotted, partial, substitute, undotted
from mechsolve.algebra.expr import ONE, ZERO, Expr, all_atoms, content, hold, symbol, total
from mechsolve.algebra.trig import is_zero
from mechsolve.analysis.equating.movement.motion_audit import MotionAudit
from mechsolve.analysis.equating.movement.released_state import ReleasedState, Valuation
from mechsolve.analysis.equating.written_equations import EquationAudit
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.friction_elements import as_expr
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.symbolic.dynamics.freedoms import Freedoms
from mechsolve.symbolic.dynamics.sliding_laws import (
    FrictionLaws,
    FrictionOfJoints,
    UnsettledNormalError,
)
from mechsolve.symbolic.dynamics.virtual_power import (
    MotionEquation,
    VirtualPower,
    opened,
    steady_factor,
)
from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts
from mechsolve.tolerances import NEGLIGIBLE

_MOST_LOOPS = 2  # for looking for the laws of the positions
_SHORT_LAW = 8  # names and numbers of one that takes its variable's place
_LONGEST_LAW = 60
_SHORT_INERTIA = 5  # of one that needs no name
_LONGEST_WRITTEN_OUT = 4000
_WORK = 300_000


class PrintedEquation(NamedTuple):
    """`inertia = loads`, written out and divided by `divisor`; and as a reader gets it."""

    coordinate: str
    inertia: Expr
    loads: Expr
    divisor: Expr
    shown: Relation

    @property
    def residual(self) -> Expr:
        return self.inertia - self.loads


def with_every_freedom(request: Request) -> Request:
    """The same request, with an input for each freedom that the file's inputs leave out."""
    problem = request.problem
    if not problem.model.masses:
        raise InputError(Message("the file has no `masses`"), problem.model.source)
    solver = problem.generic_solver
    if unsettled := solver.assembly.unsettled:
        problem = problem.varied(inputs=[*solver.inputs, *unsettled])
    if not set(problem.generic_solver.inputs) - {"t"}:
        if problem.model.motion or problem.model.constraints:
            cause = Message(
                "every motion is imposed, so none is left to find: `mechsolve dynamics` gives the "
                "efforts that keep them"
            )
        else:
            cause = Message("the joints leave no motion: this is a rigid structure")
        raise NoAnswerError(cause)
    return Request(problem, request.at, explain=request.explain)


def _position_laws(problem: Problem) -> dict[str, Expr]:
    """The laws of the variables in loops, each of which may use the others."""
    model, found = problem.model, {}
    if problem.is_open or len(model.loops) > _MOST_LOOPS or model.free_frames:
        return {}
    with attempt(_WORK, "the laws of the positions"):
        positions = problem.laws.positions
        for name in filter(problem.laws.is_dependent, model.variables):
            law = problem.laws.formula(name, {})
            rivals = name in positions.laws and positions.laws[name].others
            if law is not None and (problem.has_dimensions or not rivals):
                found[name] = problem.simplifier.scalar(law)
    return found


class MotionSystem:
    """The `equations`, the names that they use in `where`, and the conditions that they need."""

    def __init__(self, request: Request) -> None:
        problem = self.problem = request.problem
        self.model, self._simplifier = problem.model, problem.simplifier
        self._positions = _position_laws(problem)
        inputs = {*problem.generic_solver.inputs}
        short = {
            name: law
            for name, law in self._positions.items()
            if law.size <= _SHORT_LAW
            and law.symbols & self.model.moving <= inputs
            and all(atom.kind in ("symbol", "group", "sin", "cos") for atom in all_atoms(law))
            and self._is_law(name, law)
        }
        # Not the problem's own, which takes the joints as stuck or as sliding one way.
        self.efforts = LiteralEfforts(problem.generic_solver, problem.samples, lambda: problem.laws)
        self.freedoms = Freedoms(problem.generic_solver, problem.samples, self.efforts, short)
        self.definitions = self.freedoms.definitions
        self.power = VirtualPower(self.freedoms, self._simplifier)
        self.start = ReleasedState(request, self.freedoms)
        self._audit = MotionAudit(problem, self.power)
        self._refuse_spins()
        self._refuse_omissions()
        for name in (name for name in self.freedoms.drives if name in self.model.efforts):
            note(
                Message(
                    "{name} keeps an imposed motion, so its effort follows and the one given "
                    "is not used",
                    name=name,
                )
            )
        self.normals: list[Relation] = []  # the efforts that the friction is proportional to
        self.inertia_names: list[str] = []  # of J, then of dJ/dq, if they are used
        self.friction = self._friction()
        self.where: list[Relation] = []
        self.equations = [self._printed(each) for each in self._with_friction()]
        for each in self.equations:
            for form in dict.fromkeys([each.shown, self.pasted(each)]):
                self._audit.check(
                    each.coordinate, form, each.divisor, self.where, self.friction.explicit
                )

    @property
    def coordinates(self) -> list[str]:
        """The free coordinates, but for those that have neither inertia nor load."""
        if self.freedoms.are_true_motions:
            return [each.coordinate for each in self.equations]
        return self.freedoms.free

    @cached_property
    def named_efforts(self) -> list[str]:
        """The actuators that have no effort, and that the equations hold."""
        used = set().union(*(each.residual.symbols for each in self.equations))
        return [name for name in self.model.actuators if name in used]

    def _is_law(self, name: str, law: Expr) -> bool:
        """Whether a variable is worth this formula all along the motion."""
        relation = Relation(t.Name(name), self._simplifier.write(law))
        return EquationAudit(self.problem).holds(relation)

    def _refuse_spins(self) -> None:
        """Refuse a solid that has inertia in a freedom for which there is no coordinate."""
        model = self.model
        for mass in model.masses if model.free_frames else ():
            energy = self.power.exact.kinetic_energy(mass, model.ground)
            for name in (name for name in model.variables if dotted(name) in energy.symbols):
                if self.freedoms.ratios(name) is None and not is_zero(
                    partial(energy, dotted(name))
                ):
                    cause = Message(
                        "solid {solid} spins freely between two balls, and has inertia in that "
                        "spin: make it a `rod`, or make one of the balls a `cardan`",
                        solid=mass.solid,
                    )
                    raise InputError(cause, mass.place)

    def _refuse_omissions(self) -> None:
        """Refuse equations that depend on what the file leaves out of its masses."""
        model, samples = self.model, self.problem.samples
        if not model.left_out:
            return
        random, size = np.random.default_rng(6), self.problem.generic_solver.system.length
        usual = self._audit.drawn | {n: random.uniform(0.3, 0.6) * size for n in model.left_out}
        residuals = [self.definitions.substituted(each) for each in self.power.with_omissions()]

        def values(changes: dict[str, float]) -> np.ndarray:
            return np.array(list(map(Valuation(samples, usual | changes), residuals)))

        before = values({})
        noise = NEGLIGIBLE * (np.abs(before) + np.nanmedian(np.abs(before), axis=1, keepdims=True))
        changing = [n for n in model.left_out if (np.abs(values({n: size}) - before) > noise).any()]
        if causes := model.missing(changing):
            raise InputError(joined("; ", causes))

    def _friction(self) -> FrictionLaws:
        problem = self.problem
        if not any(element.components for element in self.power.exact.friction):
            return FrictionLaws({}, {}, [], [])
        friction = FrictionOfJoints(
            self.power, problem.generic_solver, problem.samples, self._simplifier
        )
        try:
            laws = friction.laws(self._sign_at_the_start)
        except UnsettledNormalError as error:
            cause = Message(
                "the friction of {joint} depends on a normal effort that equilibrium does not "
                "settle: the mechanism is hyperstatic there",
                joint=error.element.joint.description,
            )
            raise NoAnswerError(cause) from None
        self._audit.check_normals(friction)
        self.normals = [
            self.relation(as_expr(form), self.definitions.written_out(formula))
            for form, formula in friction.normals.items()
        ]
        return laws

    def _sign_at_the_start(self, expr: Expr) -> int:
        """That of a formula just after the release, if there were no friction.

        An actuator that has no effort is taken as strong enough to drive its joint forwards.
        """
        full, start, free = self.definitions.substituted, self.start, self.freedoms.free
        residuals = [full(each.inertia - each.loads) for each in self.power.equations]
        efforts = dict.fromkeys(self._audit.drawn, 0.0)
        value = start.around({}, 1, efforts)
        names = [dotted(name, 2) for name in free]
        mass = np.nan_to_num([[value(partial(e, n))[0] for n in names] for e in residuals])
        forces = np.nan_to_num([value(each)[0] for each in residuals])
        for name in efforts.keys() & self.model.actuators.keys():
            push = np.nan_to_num([value(partial(each, name))[0] for each in residuals])
            if push.any():
                efforts[name] = 2 * (np.abs(forces).max() or 1.0) / np.abs(push).max()
                forces = forces + push * efforts[name]
        accelerations = -np.linalg.pinv(mass) @ forces
        after = dict(zip(names, accelerations, strict=True))
        for name, acceleration in zip(start.rates, accelerations, strict=True):
            after[name] = start.numbers[name] or NEGLIGIBLE * (acceleration or 1.0)
        return -1 if start.around(after, 1, efforts)(full(expr))[0] < 0 else 1

    def _with_friction(self) -> Iterator[MotionEquation]:
        """The equations with the laws of friction in them, and their accelerations on the left."""
        power, laws = self.power, self.friction.explicit
        names = [dotted(name, 2) for name in self.freedoms.free]
        for each in power.equations:
            if not (each.inertia or each.loads):
                continue
            if not each.loads.symbols & laws.keys():
                yield each
                continue
            inertia, parts = each.inertia, power.loads(each.coordinate)
            parts = [substitute(part, laws) for part in parts]
            if self.friction.normals:
                inertia, parts = power.with_accelerations_moved(inertia, parts, names)
            yield each._replace(inertia=inertia, loads=power.summed(list(map(power.short, parts))))

    def _written_out(self, side: Expr) -> Expr:
        return total(opened(hold(self.definitions.written_out(Expr({m: c})))) for m, c in side)

    def _printed(self, equation: MotionEquation) -> PrintedEquation:
        coordinate, inertia, loads = equation
        full = self._written_out(inertia), self._written_out(loads)
        if self._has_shared_inertia():
            right = self.shown(loads)
            shown_whole = self.relation(self._through_its_inertia(coordinate), right)
            return PrintedEquation(coordinate, *full, ONE, shown_whole)
        divisor = self.divisor(*full)
        shown = [self.shown(side) / divisor for side in (inertia, loads)]
        return PrintedEquation(
            coordinate, full[0] / divisor, full[1] / divisor, divisor, self.relation(*shown)
        )

    def _has_shared_inertia(self) -> bool:
        """Whether there is an equivalent inertia that is worth a name."""
        inertia = self.power.equivalent_inertia
        if inertia is None or self.problem.is_open or self.friction.normals:
            return False
        is_sum = len(inertia) > 1 or any(atom.kind == "group" for atom in inertia.atoms())
        return bool(self.power.inertia_slope) or (is_sum and inertia.size > _SHORT_INERTIA)

    def _through_its_inertia(self, name: str) -> Expr:
        """J q̈ + (dJ/dq) q̇²/2, with names for J and its slope."""
        inertia, slope = self.power.equivalent_inertia or ZERO, self.power.inertia_slope
        stem = "J_eq" if self.model.variables[name].turns else "M_eq"
        # `where` is printed from its end, so that J comes first.
        second, first = self._named(f"d{stem}", slope), self._named(stem, inertia)
        self.inertia_names = [*first.symbols, *second.symbols]
        return first * symbol(dotted(name, 2)) + second * symbol(dotted(name)) ** 2 / 2

    def _named(self, name: str, expr: Expr) -> Expr:
        if not expr:
            return ZERO
        formula, name = self._simplifier.write(self.shown(expr)), self.definitions.fresh(name)
        self.where.append(Relation(t.Name(name), formula))
        return symbol(name)

    def shown(self, expr: Expr) -> Expr:
        """Written out unless names make it shorter; those are then added to `where`."""
        definitions, size = self.definitions, self._simplifier.size
        full, names = self._written_out(expr), definitions.needed([expr])
        new = [name for name in names if all(each.left != t.Name(name) for each in self.where)]
        if full.size < _LONGEST_WRITTEN_OUT and size(full) <= size(expr) + sum(
            1 + size(definitions.named[name]) for name in new
        ):
            return full
        for name in new:
            shortest = min(definitions.named[name], definitions.full[name], key=lambda e: e.size)
            self.where.append(Relation(t.Name(name), self._simplifier.write(shortest)))
        return expr

    def divisor(self, *sides: Expr) -> Expr:
        """The positive constant that makes an equation shortest once it is divided by it."""
        parameters = self.model.parameters
        marked = total(side * symbol(f"~{index}") for index, side in enumerate(sides))
        if not marked:
            return ONE
        options = [ONE]
        for denominators in (False, True):
            factor = steady_factor(content(marked, denominators)[0], parameters)
            options += [factor / abs(Fraction(factor.leading())), factor]

        def cost(option: Expr) -> int:
            """The length, where a fraction counts for more than a whole number."""
            parts = [side / option for side in sides]
            fractions = sum(c.denominator > 1 for part in parts for _, c in part)
            return sum(map(self._simplifier.size, parts)) + fractions

        return min(options, key=cost)

    def relation(self, left: Expr, right: Expr, *, sign: str = "=") -> Relation:
        write = self._simplifier.write
        return Relation(write(opened(left)), write(opened(right)), sign)

    def pasted(self, equation: PrintedEquation) -> Relation:
        """The equation in the names of the file alone, unless that is of no readable size."""
        if equation.residual.size > _LONGEST_WRITTEN_OUT:
            return equation.shown
        return self.relation(equation.inertia, equation.loads)

    @cached_property
    def conditions(self) -> list[Relation]:
        """The signs of the slidings, normal efforts and spans that the equations are for."""
        found = []
        strict = [*self.friction.speeds, *self.freedoms.positive]
        for sign, exprs in ((">", strict), (">=", self.friction.normals)):
            for expr in (self.definitions.written_out(each) for each in exprs if each):
                side = opened(expr / steady_factor(hold(expr), self.model.parameters))
                if side.rational() is None:
                    flipped = all(c < 0 for _, c in side)
                    way = sign.replace(">", "<") if flipped else sign
                    found.append(self.relation(side * (1 - 2 * flipped), ZERO, sign=way))
        return list(dict.fromkeys(found))

    def implicit(self) -> list[Relation]:
        """The laws of the friction that could not be solved for it."""
        return [
            self.relation(symbol(name), self.definitions.written_out(law))
            for name, law in self.friction.implicit.items()
        ]

    def companions(self, trees: Sequence[t.Tree]) -> tuple[list[Relation], list[str]]:
        """What gives the other variables of these formulas, and those that only the closure does.

        The speeds that rolling ties are given too, since the pose is found by integrating them.
        """
        freedoms, write = self.freedoms, self._simplifier.write
        used = {undotted(name)[0] for tree in trees for name in t.names_in(tree)}
        waiting = [n for n in self.model.variables if n in used and n not in freedoms.free]
        lines, closed, audit = [], [], EquationAudit(self.problem)
        for name in waiting:
            law = freedoms.timed.get(name, self._positions.get(name))
            if law is not None and law.size <= _LONGEST_LAW and self._is_law(name, law):
                lines.append(Relation(t.Name(name), write(law)))
                waiting += sorted(law.symbols & self.model.moving - {*waiting, *freedoms.free})
            else:
                closed.append(name)
        for name in self.model.named if freedoms.constraints.rates else ():
            rate = self.definitions.written_out(freedoms.reduced(symbol(dotted(name))))
            if name not in freedoms.drivers and rate.size <= _LONGEST_LAW:
                line = Relation(t.Name(dotted(name)), self._simplifier.tree(rate))
                if audit.holds(line):
                    lines.append(line)
                    closed = [each for each in closed if each != name]
        return lines, closed
