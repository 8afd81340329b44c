"""The working for an effort: what is isolated, the actions on it, and the equation projected."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.expr import total
from mechsolve.analysis.problem import Problem
from mechsolve.efforts.isolations import Isolation
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.model.actions import Unknown
from mechsolve.results import Step
from mechsolve.speech import say
from mechsolve.working.points import too_long_step


def _inventory(problem: Problem, solids: tuple[str, ...]) -> Iterator[Step]:
    model, balance = problem.model, problem.balance
    listed = ", ".join(solids)
    yield Step(
        say(f"Isolate {listed}. The actions on it are:", f"On isole {listed}. Bilan des actions :")
    )

    def item(text: str, formulas: list[Tree]) -> Step:
        return Step(
            f"- {text}" + ", ".join(f"{{{i}}}" for i in range(len(formulas))),
            inline=tuple(formulas),
        )

    for joint in balance.isolations.boundary(solids):
        own = [
            t.Name(u.name)
            for u in balance.actions.unknowns
            if u.joint is joint and u.role != "unseen"
        ]
        where = say(f" at {joint.centre}", f" en {joint.centre}") if joint.points else ""
        pair = " -> ".join(joint.solids)
        yield item(
            say(f"{joint.kind.english} {pair}{where}: ", f"{joint.kind.name} {pair}{where} : "),
            [*own],
        )
    for mass in model.masses:
        if mass.solid in solids and model.gravity and mass.mass:
            weight = problem.shaper.tree(balance.vector(model.gravity) * mass.mass)
            yield item(say(f"weight of {mass.solid}: ", f"poids de {mass.solid} : "), [weight])
    for load in model.loads:
        if (load.solid in solids) != (load.by in solids):
            parts = [part for tree in (load.force, load.torque) if (part := balance.vector(tree))]
            signed = [
                problem.shaper.tree(part if load.solid in solids else -part) for part in parts
            ]
            yield from (
                [item(say(f"load at {load.point}: ", f"charge en {load.point} : "), signed)]
                if parts
                else []
            )


def _equation(problem: Problem, isolation: Isolation) -> Step:
    model, balance, shaper = problem.model, problem.balance, problem.shaper
    solids, point, direction = isolation
    axis = shaper.write.unit_vector(direction)
    unknowns, needed = balance.sides(isolation)
    loads = total(
        balance.applied(s, point or model.origin)[point is not None].dot(isolation.axis)
        for s in solids
    )
    dynamic = balance.gathered(needed + loads) if model.inertia else loads * 0
    left = t.summed([shaper.write(part) for part in (unknowns, shaper.scalar(loads)) if part])
    lines = [Relation(left, shaper.write(dynamic))]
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


def effort_steps(problem: Problem, unknown: Unknown) -> list[Step]:
    steps: list[Step] = []
    with suppress(TooLargeError), budget(1_000_000):
        chosen = problem.balance.isolations.needed_for((unknown.follows or unknown).name) or []
        for solids in dict.fromkeys(each.solids for each in chosen):
            steps += _inventory(problem, solids)
            steps += [_equation(problem, each) for each in chosen if each.solids == solids]
        if len(chosen) > 1:
            text = say(
                "Eliminate the other unknowns to get {0}.",
                "On élimine les autres inconnues pour obtenir {0}.",
            )
            steps.append(Step(text, inline=(t.Name(unknown.name),)))
        return steps
    return [too_long_step()]
