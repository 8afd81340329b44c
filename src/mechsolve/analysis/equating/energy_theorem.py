"""The kinetic-energy theorem for a set of solids, with the power of each action."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mechsolve.algebra.expr import Expr, total
from mechsolve.analysis.equating.isolated_set import (
    BalanceAudit,
    NotGivenError,
    VirtualTwist,
    as_the_file_gives,
    efforts_in_any_motion,
    isolated_solids,
)
from mechsolve.analysis.equating.written_equations import WrittenEquations, within_budget
from mechsolve.explain.kinetic_steps import mass_steps
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Verbatim, Words
from mechsolve.messages.errors import NoAnswerError
from mechsolve.model.joints.joint import Connection
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.results.answer import ActionPair, Answer, Heading, Step, bullet


class ActionPower(NamedTuple):
    """The power of one action, in W."""

    title: Words
    value: Expr


class EnergyBalance:
    """dEc/dt = P_ext + P_int for some solids, relative to the ground.

    Raises `NoAnswerError` if a term needs what the file does not give.
    """

    def __init__(self, problem: Problem, solids: tuple[str, ...]) -> None:
        self._problem, self.solids = problem, solids
        self._model, self._simplifier = problem.model, problem.simplifier
        self._space = space = efforts_in_any_motion(problem)
        heavy = tuple(s for s in solids if space.masses([s])) if problem.model.inertia else ()
        self.name = t.Quantity("Ec", None, heavy, problem.model.ground)
        try:
            self.external = list(self._powers(internal=False))
            self.internal = list(self._powers(internal=True))
            energy = space.scalar(self.name)
            self.energy = self._simplifier.by_rates(space.without_constants(energy))
            self.change = space.gathered(as_the_file_gives(problem, space.rate(energy)))
        except NotGivenError as error:
            raise NoAnswerError(error.cause) from None

    def _power(self, title: Words, value: Expr) -> ActionPower:
        return ActionPower(title, self._simplifier.scalar(as_the_file_gives(self._problem, value)))

    def _powers(self, internal: bool) -> Iterator[ActionPower]:
        model, space, solids = self._model, self._space, self.solids
        groups: dict[tuple[Connection, bool], list[EffortComponent]] = {}
        for each in space.acting_on(solids, internal):
            groups.setdefault((each.joint, each.role is Role.ACTUATOR), []).append(each)
        for (joint, drives), components in groups.items():
            pair: object = "-".join(joint.solids)
            if not internal:
                pair = ActionPair(*joint.solids[:: 1 if joint.solids[1] in solids else -1])
            title: Words = Verbatim("{kind} {pair}", kind=joint.kind.title, pair=pair)
            if drives:
                title = Message("actuator {pair}", pair=pair)
            powers = (space.component_power(each, solids, model.ground) for each in components)
            yield self._power(title, total(powers))
        for solid in solids if model.gravity and not internal else ():
            if any(mass.mass for mass in space.masses([solid])):
                title = Message("weight of {solid}", solid=solid)
                yield self._power(title, space.weight_power([solid], model.ground))
        for load in model.loads:
            ends = [each in solids for each in (load.solid, load.by)]
            if any(ends) and all(ends) == internal:
                title = Message("load on {solid}", solid=load.solid)
                if not ends[0]:
                    title = Message("reaction of the load on {solid}", solid=load.solid)
                yield self._power(title, space.load_power(load, solids, model.ground))

    def _sum(self, powers: Sequence[ActionPower]) -> Tree:
        return t.summed([self._simplifier.write(each.value) for each in powers if each.value])

    def energy_steps(self, worked: bool) -> list[Step]:
        """The kinetic energy; if `worked`, solid by solid."""
        if not self.name.solids:
            return [Step(Message("No inertia counts, so the kinetic energy is zero."))]
        write = self._simplifier.write
        forms = dict.fromkeys(map(write, (self.energy, self._space.gathered(self.energy))))
        whole = Step(Message("Kinetic energy:"), tuple(Relation(self.name, f) for f in forms))
        if worked and not self._model.left_out:
            return [*mass_steps(self._model, self._simplifier, self.name), whole]
        return [whole]

    def power_steps(self) -> Iterator[Step]:
        """The power of each action from outside, then of each one inside, with their sums."""
        ground = self._model.ground
        for title, powers, name in (
            (Message("Power of the external actions:"), self.external, ("Pext", ground)),
            (Message("Power of the internal actions:"), self.internal, ("Pint", "")),
        ):
            if not powers:
                continue
            yield Step(title, leads=True)
            for each in powers:
                value = self._simplifier.write(each.value)
                yield Step(bullet(Message("{action}: {power}", action=each.title, power=value)))
            whole = t.Quantity(name[0], None, self.solids, name[1])
            yield Step("", (Relation(whole, self._sum(powers)),))

    def theorem(self, audit: BalanceAudit) -> Relation:
        """Its two sides, tested against the power of every action on each solid."""
        change, powers = (
            self._simplifier.write(self.change),
            self._sum(self.external + self.internal),
        )
        model, quantities = self._model, self._problem.generic_solver.quantities
        twists = []
        for solid in self.solids:
            point = model.first_point(solid)
            velocity = quantities.velocity(point, solid, model.ground)
            twists.append(
                VirtualTwist((solid,), point, velocity, quantities.omega(solid, model.ground))
            )
        audit.check(Relation(powers, change), twists)
        return Relation(change, powers)

    @property
    def statement(self) -> Message:
        return Message(
            "The kinetic-energy theorem, {theorem}:",
            theorem=Relation(t.Derivative(t.Name("Ec")), t.Sum((t.Name("P_ext"), t.Name("P_int")))),
        )


def energy_equations(request: Request, sets: Sequence[str]) -> Answer:
    """The theorem for each set as typed; with none, for all the solids that move."""
    problem = request.problem
    model, written = problem.model, WrittenEquations(problem)
    isolated = [isolated_solids(model, typed) for typed in sets] or [tuple(model.solids)[1:]]
    audit = BalanceAudit(problem)
    for solids in isolated:
        with within_budget(model, solids):
            balance = EnergyBalance(problem, solids)
            written.add([Heading(Message("Isolating {solids}", solids=" + ".join(solids)))])
            written.add([*balance.energy_steps(request.explain), *balance.power_steps()])
            written.state(balance.statement, [balance.theorem(audit)])
    return written.answer()
