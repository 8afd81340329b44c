"""The free coordinates of a mechanism, and how every other variable moves with them.

A variable v that a loop or a rolling contact ties to the coordinates q has the rate Σ k q̇. These
velocity ratios k are functions of the pose. A long one gets a name, and so do its derivatives.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import derive, dotted, partial, substitute, transform, undotted
from mechsolve.algebra.derivative_rules import PIECEWISE
from mechsolve.algebra.expr import ONE, ZERO, Atom, Expr, all_atoms, hold, symbol, total
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.mechanics.constraints import Constraints, constraints_of, eliminated
from mechsolve.numeric.kinematics.assembly import independent
from mechsolve.numeric.linear_algebra import null_space
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.samples import Samples
from mechsolve.numeric.state import Array
from mechsolve.symbolic.closure.branches import trivial_variables
from mechsolve.symbolic.closure.derived_equations import sources_of
from mechsolve.symbolic.closure.elimination import eliminate, linear_equation, solved_for
from mechsolve.symbolic.closure.position_constraints import with_turns_counted
from mechsolve.symbolic.closure.velocity_closure import (
    VelocityClosure,
    constant_ratio_variables,
    with_rates,
)
from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts
from mechsolve.symbolic.forms.simplifier import Simplifier
from mechsolve.tolerances import HALF_DIGITS, TINY

_SHORT = 6  # names and numbers of a ratio that needs no name
_LONGEST_REWRITTEN = 150
_WORK = 40_000


class Definitions:
    """Names that stand for formulas. `named` may use earlier names, and `full` uses none."""

    def __init__(self, simplifier: Simplifier) -> None:
        self._simplifier = simplifier
        self.named: dict[str, Expr] = {}
        self.full: dict[str, Expr] = {}

    def fresh(self, name: str) -> str:
        """This name, or a numbered one if the file or a definition has it."""
        scope = self._simplifier.model.scope
        options = (name, *(f"{name}_{index}" for index in range(1, 100)))
        return next(each for each in options if not (scope.reads(each) or each in self.named))

    def define(self, name: str, expr: Expr) -> Expr:
        """A new symbol for the formula."""
        name = self.fresh(name)
        self.named[name], self.full[name] = expr, self.written_out(expr)
        return symbol(name)

    def abridged(self, name: str, expr: Expr) -> Expr:
        """The formula itself if it is short or constant, or else a new symbol for it."""
        full, model = self.written_out(expr), self._simplifier.model
        moves = any(undotted(each)[0] in (*model.moving, "t") for each in full.symbols)
        return self.define(name, expr) if moves and full.size > _SHORT else hold(full)

    def substituted(self, expr: Expr) -> Expr:
        """Without any of these names."""
        return substitute(
            expr, {name: hold(self.full[name]) for name in expr.symbols & {*self.full}}
        )

    def written_out(self, expr: Expr) -> Expr:
        """The same, shortened again if it is of a size to gain from it."""
        if not expr.symbols & self.full.keys():
            return expr
        full = self.substituted(expr)
        if full.size <= _LONGEST_REWRITTEN:
            with attempt(_WORK, "shortening a formula that is written out", may_divide=True):
                full = min(full, self._simplifier.scalar(full), key=self._simplifier.size)
        return full

    def needed(self, exprs: Iterable[Expr]) -> list[str]:
        """The names that these formulas use, even through others, in the order of definition."""
        names = set().union(*(each.symbols for each in exprs))
        for name in reversed(self.named):
            if name in names:
                names |= self.named[name].symbols
        return [name for name in self.named if name in names]


class Freedoms:
    """The coordinates that move `free`ly, and the `drivers`: those and the ones with a law in time.

    `laws` holds the laws in time that are short enough to be substituted, with their rates.
    The ratios found so far only hold while the formulas of `positive` are so.
    """

    def __init__(
        self,
        solver: NumericSolver,
        samples: Samples,
        efforts: LiteralEfforts,
        positions: Mapping[str, Expr],
    ) -> None:
        """The variables of `positions` are replaced by these formulas of the inputs."""
        self.model = model = solver.model
        self._samples, self._efforts = samples, efforts
        self._simplifier = Simplifier(model)
        self.definitions = Definitions(self._simplifier)
        self.free = [name for name in solver.inputs if name != "t"]
        self.drivers = [*self.free, *model.motion]
        self.constraints = constraints_of(replace(model, motion={}))
        defined, _ = eliminated(
            model, self.constraints.scalar_constraints, self.drivers, solver.system.known
        )
        tied = constant_ratio_variables(model, defined)
        tied |= {name: expr for name, expr in defined.items() if "t" in expr.symbols}
        trivial = {**positions, **self._trivial()}
        trivial = {n: e for n, e in trivial.items() if n not in (*tied, *self.drivers)}
        self._known = with_rates(model, {n: substitute(e, trivial) for n, e in tied.items()})
        self._known |= with_rates(
            model, {n: substitute(e, self._known) for n, e in trivial.items()}
        )
        self.timed = {name: symbol(name) - law.expr for name, law in model.motion.items()}
        self.laws = with_rates(model, {n: e for n, e in self.timed.items() if _is_one_piece(e)})
        self._ratios: dict[str, dict[str, Expr] | None] = {}
        self.positive: list[Expr] = []
        self._slopes: dict[tuple[str, str], Expr] = {}

    def _trivial(self) -> dict[str, Expr]:
        """The variables that are constant, or equal to another, in terms of the drivers."""
        found = trivial_variables(self.model, self._samples)
        for driver in self.drivers:
            law = found.pop(driver, ZERO)
            for other in law.symbols & self.model.moving - set(self.drivers):
                back = (symbol(driver) - substitute(law, {other: ZERO})) / partial(law, other)
                found = {n: substitute(e, {other: back}) for n, e in found.items()} | {other: back}
        return found

    def _rate_equations(self, constraints: Constraints) -> list[Expr]:
        scalars = with_turns_counted(constraints.scalar_constraints, self._samples)
        sources = sources_of(self.model, constraints, scalars, {})
        closure = VelocityClosure(self.model, sources, constraints.rates, {}, self._samples)
        return [each.expr for each in closure.equations]

    @cached_property
    def _closure(self) -> list[Expr]:
        """The equations between the rates, with those of `constraints`."""
        return self._rate_equations(self.constraints)

    def _solved(self, name: str, equations: Sequence[Expr], known: Collection[str]) -> Expr | None:
        """The rate of a variable in those of the `known` ones."""
        unknown = {dotted(each) for each in self.model.moving - set(known)}
        names, used = {dotted(name)}, list[Expr]()
        while more := [each for each in equations if each not in used and each.symbols & names]:
            used += more
            names = names.union(*(each.symbols & unknown for each in more))
        rates = [dotted(each) for each in self.model.variables if dotted(each) in names]
        pairs = [linear_equation(each, rates, index) for index, each in enumerate(used)]
        row = eliminate([row for row, _ in pairs], rates, dotted(name), self._samples)
        return row and solved_for(row, dotted(name), [constant for _, constant in pairs])

    def _signed(self, atom: Atom, args: list[Expr]) -> Expr | None:
        """The sign that a span of a cable has at the start, which is added to `positive`."""
        if atom.kind != "sign" or not any(isinstance(j, Link) for j in self.model.transmissions):
            return None
        samples = self._samples
        signs = set(np.sign(samples(args[0])[samples.near & samples.own]).tolist())
        if len(signs) != 1 or not (way := int(signs.pop())):
            return None
        self.positive.append(args[0] * way)
        return ONE * way

    def _short(self, expr: Expr) -> Expr:
        expr = transform(substitute(expr, self._known), self._signed)
        return ZERO if self._samples.vanishes(expr) else hold(self._simplifier.scalar(expr))

    def ratios(self, name: str) -> dict[str, Expr] | None:
        """The rate of a variable for a unit rate of each driver, and under `t` with all at rest.

        It is None for a variable that nothing settles, such as a spin between two balls.
        """
        if name in self.drivers:
            return {name: ONE}
        if name not in self._ratios:
            self._ratios[name] = self._found_ratios(name)
        return self._ratios[name]

    def _found_ratios(self, name: str) -> dict[str, Expr] | None:
        if name in self._known:
            rate: Expr | None = self._in_drivers(self._known[dotted(name)])
        else:
            rate = self._solved(name, self._closure, self.drivers)
        if rate is None:
            return None
        found = {each: partial(rate, dotted(each)) for each in self.drivers}
        found["t"] = substitute(rate, {dotted(each): ZERO for each in self.drivers})
        if name in self._known:
            return {driver: ratio for driver, ratio in found.items() if ratio}
        found = {driver: short for driver, ratio in found.items() if (short := self._short(ratio))}
        if [*found] == self.drivers == self.free[:1] and not self.model.constraints:
            # The position laws know of special dimensions, which may give a far shorter ratio.
            (driver,) = found
            if found[driver].size > 2 * _SHORT and (law := self._efforts.ratio(name, driver, [])):
                found[driver] = min(found[driver], self._short(law), key=lambda e: e.size)
        return {
            driver: self.definitions.abridged(self._labelled(f"k_{name}", driver), ratio)
            for driver, ratio in found.items()
        }

    def _labelled(self, stem: str, driver: str) -> str:
        return stem if [driver] == self.drivers else f"{stem}_{driver}"

    def slope(self, expr: Expr, driver: str) -> Expr:
        """The derivative of a function of the pose in one driver, or in `t`, the others still."""

        def of_name(name: str) -> Expr:
            if name in self.definitions.named:
                if (name, driver) not in self._slopes:
                    found = self._simplifier.scalar(
                        self.slope(self.definitions.named[name], driver)
                    )
                    label = self._labelled(f"d{name}", driver)
                    self._slopes[name, driver] = self.definitions.abridged(label, found)
                return self._slopes[name, driver]
            if name in self.model.moving:
                return (self.ratios(name) or {}).get(driver, ZERO)
            return ONE if name == driver else ZERO

        return derive(expr, of_name)

    def _in_drivers(self, expr: Expr) -> Expr:
        """With the rates and accelerations of the drivers in place of the others."""
        speeds = {name: symbol(dotted(name)) for name in self.drivers} | {"t": ONE}
        values = {}
        for name in sorted(expr.symbols):
            base, order = undotted(name)
            if base in self.model.moving and base not in self.drivers and order in (1, 2):
                ratios = self.ratios(base) or {}
                terms = [k * symbol(dotted(n, order)) for n, k in ratios.items() if n != "t"]
                if order == 1:
                    terms.append(ratios.get("t", ZERO))
                else:
                    terms += [
                        self.slope(k, other) * speeds[n] * speed
                        for n, k in ratios.items()
                        for other, speed in speeds.items()
                    ]
                values[name] = total(terms)
        return substitute(expr, values)

    def reduced(self, expr: Expr) -> Expr:
        """A formula on the true motion: it only holds the rates of the drivers."""
        return substitute(self._in_drivers(substitute(expr, self._known)), self.laws)

    def _rows(self, speeds: Iterable[Expr]) -> Array:
        """The slopes of formulas in the rates at a generic state, as unit rows."""
        names = list(map(dotted, self.model.variables))
        rows = [[self._samples(partial(each, n))[-4] for n in names] for each in speeds]
        table = np.array(rows).reshape(-1, len(names))
        return np.asarray(table / np.maximum(np.linalg.norm(table, axis=1, keepdims=True), TINY))

    @cached_property
    def _drives(self) -> tuple[list[str], list[Expr]]:
        """The actuators that keep the imposed motions, and the speeds that virtual motions lock.

        As in a simulation: first the actuators whose own motion is imposed, then an ideal motor for
        a law in time, then the actuators that have no effort, and last an ideal force.
        """
        model, efforts = self.model, self._efforts
        if not (model.motion or model.constraints):
            return [], []
        joints = self._rate_equations(constraints_of(model, driven=False))
        timed = [symbol(dotted(name)) for name in model.motion]
        allowed = null_space(self._rows(joints))
        free = null_space(self._rows([*self._closure, *timed]))
        speeds = {
            name: efforts.rate(model.actuators[name].freedom.amount)
            for name in sorted(model.actuators, key=lambda name: name in model.efforts)
        }
        moved = np.abs(self._rows(speeds.values()) @ free).max(axis=1, initial=0.0) > HALF_DIGITS
        direct = [name for name, moves in zip(speeds, moved, strict=True) if not moves]
        others = [name for name in speeds if name not in (*direct, *model.efforts)]
        order = [(name, speeds[name]) for name in direct] + [("", each) for each in timed]
        if model.constraints:
            order += [(name, speeds[name]) for name in others]
            order += [("", each) for each in self._closure]
            # An actuator keeps a constraint through the masses: it has to work in a motion that is
            # square to the free ones, in the sense of the kinetic energy.
            energy = total(efforts.kinetic_energy(mass, model.ground) for mass in model.masses)
            energy = substitute(energy, dict.fromkeys(model.left_out, ZERO))
            momenta = [partial(energy, dotted(name)) for name in model.variables]
            mass = [
                [self._samples(partial(p, dotted(n)))[-4] for n in model.variables] for p in momenta
            ]
            pushed = free.T @ np.array(mass) @ allowed
            allowed = allowed @ null_space(pushed / max(np.abs(pushed).max(initial=0.0), TINY))
        chosen = [order[i] for i in independent(self._rows(e for _, e in order) @ allowed)]
        return [name for name, _ in chosen if name], [*joints, *(speed for _, speed in chosen)]

    @property
    def drives(self) -> list[str]:
        """The actuators whose effort follows from the imposed motions."""
        return self._drives[0]

    @cached_property
    def virtual(self) -> list[str]:
        """The coordinates of the virtual motions, in which the joints and drives do no work.

        They are the free ones, unless a drive moves in the free motions.
        """
        if self.are_true_motions:
            return self.free
        names = list(dict.fromkeys([*self.free, *self.model.named, *self.model.variables]))
        motions = null_space(self._rows(self._drives[1]))
        rows = self._rows(symbol(dotted(name)) for name in names) @ motions
        return [names[index] for index in independent(rows)][: len(self.free)]

    @cached_property
    def are_true_motions(self) -> bool:
        """Whether the virtual motions are the free ones."""
        if not self.model.constraints:
            return True
        timed = [symbol(dotted(name)) for name in self.model.motion]
        free = null_space(self._rows([*self._closure, *timed]))
        return bool(np.abs(self._rows(self._drives[1]) @ free).max(initial=0.0) < HALF_DIGITS)

    def virtual_rate(self, name: str, coordinate: str) -> Expr | None:
        """The rate of a variable in the virtual motion where only this coordinate moves."""
        if self.are_true_motions:
            ratios = self.ratios(name)
            return None if ratios is None else ratios.get(coordinate, ZERO)
        if name in self.virtual:
            return ONE if name == coordinate else ZERO
        rate = self._solved(name, self._drives[1], self.virtual)
        return rate and self._short(partial(rate, dotted(coordinate)))


def _is_one_piece(law: Expr) -> bool:
    return not any(
        atom.kind in (*PIECEWISE, "min", "max", "step", "abs", "sign", "floor")
        and "t" in atom.symbols
        for atom in all_atoms(law)
    )
