"""An actuator's effort worked by the kinetic-energy theorem, with the equivalent inertia."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from mechsolve.algebra.calculus import dotted, substitute, undotted
from mechsolve.algebra.expr import ONE, Expr, symbol, total
from mechsolve.analysis.equating.energy_theorem import EnergyBalance
from mechsolve.analysis.equating.isolated_set import BalanceAudit
from mechsolve.analysis.equating.written_equations import EquationAudit, within_budget
from mechsolve.analysis.mechanics.efforts import efforts
from mechsolve.explain.friction_steps import effort_working
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.mechanics.actions import Role
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.results.answer import Answer, Step

_TWO = t.Number(Fraction(2))


def _driver(problem: Problem) -> str | None:
    """The variable that the only actuator drives, if it settles the whole motion."""
    model = problem.model
    ((_, freedom),) = model.actuators.values()
    names = freedom.amount.symbols & model.moving
    return min(names) if len(names) == 1 else None


def _ratios(problem: Problem, driver: str, used: frozenset[str]) -> dict[str, Expr] | None:
    """Each other rate among `used`, for a unit rate of the driver; None if one is not tied."""
    found = {}
    for name in problem.model.variables:
        if name != driver and dotted(name) in used:
            if (ratio := problem.literal_efforts.ratio(name, driver, (), driven=True)) is None:
                return None
            found[dotted(name)] = ratio
    return found


def _reduced_to_driver(problem: Problem, balance: EnergyBalance, driver: str) -> Iterator[Step]:
    """The speeds in that of the driver, the equivalent inertia, and the theorem divided by it."""
    model, simplifier = problem.model, problem.simplifier
    power = total(each.value for each in (*balance.external, *balance.internal))
    if (ratios := _ratios(problem, driver, power.symbols | balance.energy.symbols)) is None:
        return
    rate, write = symbol(dotted(driver)), simplifier.write
    speeds = {name: ratio * rate for name, ratio in ratios.items()}
    if speeds:
        lines = tuple(Relation(t.Name(name), write(speed)) for name, speed in speeds.items())
        EquationAudit(problem).check(lines)
        yield Step(Message("The speeds are tied:"), lines)
    inertia = substitute(balance.energy * 2, ratios | {dotted(driver): ONE})
    inertia = min(inertia, simplifier.scalar(inertia), key=simplifier.size)
    name = t.Name("J_eq" if model.variables[driver].turns else "M_eq")
    change: list[t.Tree] = []
    if inertia:
        square = t.Power(write(rate), _TWO)
        half, filled = (
            t.Quotient(t.Product((each, square)), _TWO) for each in (name, write(inertia))
        )
        if not model.left_out:
            EquationAudit(problem).check([Relation(balance.name, filled)])
        yield Step(
            Message(
                "So {energy}, with the equivalent inertia {inertia}.",
                energy=Relation(balance.name, half),
                inertia=Relation(name, write(inertia)),
            )
        )
        change.append(t.Product((name, t.Name(dotted(driver, 2)))))
        if any(undotted(each)[0] in model.moving for each in inertia.symbols):
            change.append(t.Quotient(t.Product((t.Derivative(name), write(rate))), _TWO))
    shares = (
        simplifier.scalar(substitute(each.value, speeds) / rate)
        for each in (*balance.external, *balance.internal)
    )
    divided = Relation(t.summed(change), t.summed([write(each) for each in shares if each]))
    yield Step(
        Message("Divide the theorem by {rate}: {equation}", rate=write(rate), equation=divided)
    )


def _working(problem: Problem) -> list[Step]:
    model, space = problem.model, problem.literal_efforts
    solids = tuple(model.solids)[1:]
    balance = EnergyBalance(problem, solids)
    steps = [
        Step(Message("Isolate all that moves: {solids}.", solids=", ".join(solids))),
        *balance.energy_steps(worked=True),
        *balance.power_steps(),
        Step(balance.statement, (balance.theorem(BalanceAudit(problem)),)),
    ]
    if driver := _driver(problem):
        steps += _reduced_to_driver(problem, balance, driver)
    # The theorem does not give a dry friction: that takes the forces that press on it.
    working = effort_working(problem)
    for each in space.actions.unknowns:
        if each.role is Role.FRICTION:
            steps += working.of_unknown(each)
    return steps


def efforts_by_energy(request: Request) -> Answer:
    """What `dynamics` gives, with the one actuator worked by the kinetic-energy theorem."""
    problem = request.problem
    actuators = list(problem.model.actuators)
    if len(actuators) != 1:
        cause = Message(
            "the kinetic-energy theorem is one equation, so it takes exactly one actuator, and the "
            "file has {count}; `equations --kind energy` writes it all the same",
            count=len(actuators),
        )
        raise InputError(cause, "--method")
    answer = efforts(replace(request, explain=False))
    with within_budget(problem.model, problem.model.solids):
        steps = _working(problem)
    for result in answer.results:
        if result.name == t.Name(actuators[0]):
            result.steps = steps
    return answer
