"""The working for an effort: what is isolated, the actions on it, and the equation projected."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import substitute
from mechsolve.algebra.expr import Expr, total
from mechsolve.explain.kinetic_steps import kinetic_steps
from mechsolve.explain.point_steps import PointWorking, too_long_step
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.notes import say
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Step, slots
from mechsolve.symbolic.efforts.isolations import Isolation


def _inventory(problem: Problem, solids: tuple[str, ...]) -> Iterator[Step]:
    model, literal_efforts = problem.model, problem.literal_efforts
    listed = ", ".join(solids)
    yield Step(
        say(f"Isolate {listed}. The actions on it are:", f"On isole {listed}. Bilan des actions :")
    )

    def item(text: str, formulas: list[Tree]) -> Step:
        return Step(f"- {text}{slots(formulas)}", inline=tuple(formulas))

    for joint in literal_efforts.isolations.boundary(solids):
        own = [
            t.Name(u.name)
            for u in literal_efforts.actions.unknowns
            if u.joint is joint and u.role is not Role.UNLOCATED
        ]
        where = say(f" at {joint.centre}", f" en {joint.centre}") if joint.points else ""
        pair = " -> ".join(joint.solids)
        yield item(
            say(f"{joint.kind.english} {pair}{where}: ", f"{joint.kind.name} {pair}{where} : "),
            [*own],
        )
    for mass in model.masses:
        if mass.solid in solids and model.gravity and mass.mass:
            weight = problem.simplifier.tree(literal_efforts.vector(model.gravity) * mass.mass)
            at = say(f"at {mass.point}", f"en {mass.point}")
            at = say("at the middle of its rod", "au milieu de sa tige") if mass.offset else at
            yield item(
                say(f"weight of {mass.solid}, {at}: ", f"poids de {mass.solid}, {at} : "), [weight]
            )
    for load in model.loads:
        titles = (
            say(f"force at {load.point}: ", f"force en {load.point} : "),
            say("torque: ", "couple : "),
        )
        for title, tree in zip(titles, (load.force, load.torque), strict=True):
            if (load.solid in solids) != (load.by in solids) and (
                part := literal_efforts.vector(tree)
            ):
                yield item(
                    title, [problem.simplifier.tree(part if load.solid in solids else -part)]
                )


def _equation(problem: Problem, isolation: Isolation, null: dict[str, Expr]) -> Step:
    """`null` holds the unknowns already found to be zero."""
    model, literal_efforts, simplifier = problem.model, problem.literal_efforts, problem.simplifier
    solids, point, direction = isolation
    axis = simplifier.write.unit_vector(direction)
    unknowns, needed = literal_efforts.sides(isolation)
    unknowns = substitute(unknowns, null)
    loads = total(
        literal_efforts.applied(s, point or model.origin)[point is not None].dot(isolation.axis)
        for s in solids
    )
    dynamic = (
        literal_efforts.gathered(needed + literal_efforts.gathered(loads))
        if model.inertia
        else loads * 0
    )
    left = t.summed(
        [simplifier.write(part) for part in (unknowns, literal_efforts.gathered(loads)) if part]
    )
    lines = [Relation(left, simplifier.write(dynamic))]
    if point and dynamic:
        moment = t.Call("dot", (t.Quantity("delta", point, solids, model.ground), axis))
        lines.insert(0, Relation(moment, lines[0].right))
    kind = say("dynamic", "dynamique") if model.inertia else say("static", "statique")
    if point:
        text = say(
            f"The {kind} moment theorem at {point}, along {{0}}:",
            f"Théorème du moment {kind} en {point}, en projection sur {{0}} :",
        )
    else:
        text = say(
            f"The {kind} resultant theorem, along {{0}}:",
            f"Théorème de la résultante {kind}, en projection sur {{0}} :",
        )
    return Step(text, tuple(lines), (axis,))


def _inertia(problem: Problem, isolation: Isolation) -> list[Step]:
    model = problem.model
    if not model.inertia:
        return []
    if isolation.point:
        return kinetic_steps(
            problem, t.Quantity("delta", isolation.point, isolation.solids, model.ground)
        )
    masses = [mass for mass in model.masses if mass.solid in isolation.solids and mass.mass]
    working, steps = PointWorking(problem), []
    for mass in masses:
        own = t.Quantity("A", mass.point, (mass.solid,), model.ground)
        if mass.offset:
            speed = problem.literal_efforts.centre_velocity(mass, model.ground)
            value = problem.simplifier.tree(
                problem.literal_efforts.vector_rate(speed, model.ground)
            )
            text = say(
                f"The middle of the rod {mass.solid} has the acceleration {{0}}.",
                f"Le milieu de la tige {mass.solid} a pour accélération {{0}}.",
            )
            steps.append(Step(text, inline=(value,)))
        else:
            steps.append(Step(say("Acceleration:", "Accélération :"), (working.equals(own),)))
    return steps


def effort_steps(problem: Problem, unknown: EffortComponent) -> list[Step]:
    literal_efforts, target = problem.literal_efforts, (unknown.follows or unknown).name
    left = {each.name: each for each in literal_efforts.actions.unknowns}
    steps: list[Step] = []
    null: dict[str, Expr] = {}
    isolated: tuple[str, ...] = ()
    with suppress(TooLargeError), budget(1_000_000):
        for isolation in literal_efforts.isolations.needed_for(target) or []:
            if isolation.solids != isolated:
                isolated = isolation.solids
                steps += _inventory(problem, isolated)
            steps += [step for step in _inertia(problem, isolation) if step not in steps]
            steps.append(_equation(problem, isolation, null))
            new = [name for name in left if name in literal_efforts.sides(isolation)[0].symbols]
            if len(new) == 1 and (found := left.pop(new[0])).name != target:
                value = literal_efforts.gathered(literal_efforts.formula(found))
                null |= {} if value else {found.name: value}
                line = Relation(t.Name(found.name), problem.simplifier.write(value))
                steps[-1] = steps[-1]._replace(lines=tuple(dict.fromkeys((*steps[-1].lines, line))))
        if target in left:
            text = say(
                "Eliminate the other unknowns to get {0}.",
                "On élimine les autres inconnues pour obtenir {0}.",
            )
            steps.append(Step(text, inline=(t.Name(target),)))
        return steps
    return [too_long_step()]
