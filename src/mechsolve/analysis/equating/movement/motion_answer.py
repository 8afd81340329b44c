"""What `equations --kind motion` prints."""

from __future__ import annotations

from mechsolve.analysis.equating.movement.motion_system import MotionSystem, with_every_freedom
from mechsolve.analysis.equating.written_equations import within_budget
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message, Plural, joined
from mechsolve.problem.literal_results import mention_unnamed
from mechsolve.problem.request import Request
from mechsolve.results.answer import Answer, Step


def motion_equations(request: Request, linear: bool = False) -> Answer:
    """One equation for each freedom, and its solution if it is a classic; or the small motions."""
    request, answer = with_every_freedom(request), Answer()
    with within_budget(request.problem.model, request.problem.model.solids):
        system = MotionSystem(request)
        if request.explain:
            from mechsolve.explain.motion_steps import MotionWorking

            working = MotionWorking(system.power, request.problem.simplifier, system.efforts)
            answer.items += working.steps(system.friction, system.normals)
        if request.explain or not linear:
            _add_equations(answer, system)
        if linear:
            from mechsolve.analysis.equating.movement.small_motions import SmallMotions

            SmallMotions(system).add_to(answer)
        else:
            from mechsolve.analysis.equating.movement.time_solutions import add_solutions

            add_solutions(answer, system, [each.residual for each in system.equations])
    answer.data["coordinates"] = system.coordinates
    answer.data["steps"] = [
        {"text": item.spelled(plain), "equations": list(map(plain, item.lines))}
        for item in answer.items
        if isinstance(item, Step)
    ]
    return answer


def _add_equations(answer: Answer, system: MotionSystem) -> None:
    shown = [each.shown for each in system.equations]
    where = [*reversed(system.where), *system.implicit()]
    sides = [
        side for each in (*shown, *where, *system.conditions) for side in (each.left, each.right)
    ]
    laws, closed = system.companions(sides)
    mention_unnamed(system.problem, sides)
    title = Plural("The equation of motion:", "The equations of motion:", len(shown))
    answer.items.append(Step(title, tuple(shown)))
    if where or laws:
        answer.items.append(Step(Message("where"), (*where, *laws)))
    if len(system.inertia_names) > 1:
        inertia, slope = map(t.Name, system.inertia_names)
        text = Message(
            "{slope} is the derivative of {inertia} with respect to {name}.",
            slope=slope,
            inertia=inertia,
            name=t.Name(system.freedoms.free[0]),
        )
        answer.items.append(Step(text))
    if closed:
        text = Plural(
            "{names} follows from the closure: see `mechsolve law`.",
            "{names} follow from the closure: see `mechsolve law`.",
            len(closed),
            names=joined(", ", list(map(t.Name, closed))),
        )
        answer.items.append(Step(text))
    if system.conditions:
        answer.items.append(Step(Message("valid when"), tuple(system.conditions)))
    if (system.friction.explicit or system.friction.implicit) and not system.friction.speeds:
        answer.items.append(Step(Message("This holds while the rough joints slide.")))
    answer.data |= {
        "equations": [plain(system.pasted(each)) for each in system.equations],
        "where": _in_order([*where, *laws]),
        "valid_when": list(map(plain, system.conditions)),
    }


def _in_order(definitions: list[Relation]) -> list[dict[str, str]]:
    """For JSON: each after those that it uses, as far as none is implicit."""
    left, found = {plain(each.left): each.right for each in definitions}, []
    while left:
        name = min(left, key=lambda each: not left.keys().isdisjoint(t.names_in(left[each])))
        found.append({"name": name, "formula": plain(left.pop(name))})
    return found
