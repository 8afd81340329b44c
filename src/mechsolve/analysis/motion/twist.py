"""The kinematic torsor of a solid: its nature, its central axis, and what happens at a contact."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

import numpy as np

from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import say
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.problem.literal_results import add_values, literal_result
from mechsolve.problem.request import Request
from mechsolve.problem.values import values_at
from mechsolve.results.answer import Answer, Step


def _dot(u: Tree, v: Tree) -> Tree:
    return t.Call("dot", (u, v))


def _cross(u: Tree, v: Tree) -> Tree:
    return t.Call("cross", (u, v))


def _are_null(request: Request, trees: list[Tree]) -> list[bool]:
    """At the state if one is given, else whatever the state."""
    problem = request.problem
    if request.at:
        return [
            bool(np.abs(value).max() < 1e-11)
            for value in values_at(problem, trees, request.state, quiet=True)
        ]
    solver = problem.generic_solver
    return [problem.samples.is_null(solver.nodes([tree])) for tree in trees]


def twist(request: Request, solid: str, ref: str | None, point: str | None) -> Answer:
    model, scope = request.problem.model, request.problem.scope
    solid, ref = scope.solid(solid), scope.solid(ref or model.ground)
    between = [
        joint for joint in model.joints if set(joint.solids) == {solid, ref} and joint.points
    ]
    point = (
        scope.point(point) if point else next((j.centre for j in between), model.first_point(solid))
    )
    omega, speed = t.Quantity("Omega", None, (solid,), ref), t.Quantity("V", point, (solid,), ref)
    trees: dict[Tree, Tree] = {omega: omega, speed: speed}
    still, fixed, flat = _are_null(request, [omega, speed, _dot(omega, speed)])
    motion = ("rest" if fixed else "translation") if still else "rotation" if flat else "screw"
    words = {
        "rest": say("does not move", "est immobile"),
        "translation": say("is in translation", "est en translation"),
        "rotation": say("is in rotation", "est en rotation"),
        "screw": say("has a screw motion", "a un mouvement hélicoïdal"),
    }
    when = (
        say("At this state, solid", "Dans cet état, le solide")
        if request.at
        else say("Solid", "Le solide")
    )
    text = f"{when} {solid} {words[motion]} " + say(f"relative to {ref}.", f"par rapport à {ref}.")
    data: dict[str, object] = {"motion": motion}
    if not still:
        points = list(dict.fromkeys([*model.fixed[solid], *model.fixed[ref], *scope.points]))[:40]
        along = _are_null(
            request, [_cross(omega, t.Quantity("V", p, (solid,), ref)) for p in points]
        )
        through = next((p for p, on_axis in zip(points, along, strict=True) if on_axis), None)
        chord, square = scope.chord(model.origin, through or point), _dot(omega, omega)
        trees[t.Name("centre")] = (
            chord if through else t.Sum((chord, t.Quotient(_cross(omega, speed), square)))
        )
        text += say(
            " Its central axis is along the angular velocity, through "
            f"{through or 'the instantaneous centre'};"
            f" `centre` is the position of that point from {model.origin}.",
            " Son axe central est dirigé par le vecteur rotation et passe par "
            f"{through or 'le centre instantané'} ;"
            f" `centre` est la position de ce point depuis {model.origin}.",
        )
        data["through"] = through
        if not flat:
            turn = t.Product((t.Number(Fraction(2)), t.Name("pi"), _dot(omega, speed)))
            trees[t.Name("pitch")] = t.Quotient(turn, square)
    for joint in between:
        trees |= _at_contact(request, joint, omega)
    results = [literal_result(request, tree, name) for name, tree in trees.items()]
    add_values(request, results[:2], [omega, speed])
    for result, tree in list(zip(results, trees.values(), strict=True))[2:]:
        with suppress(NoAnswerError):
            add_values(request, [result], [tree])
    return Answer([*results[:2], Step(text), *results[2:]], data)


def _at_contact(request: Request, joint: Connection, omega: t.Quantity) -> dict[Tree, Tree]:
    sliding: Tree = t.Quantity("V", joint.centre, omega.solids, omega.other)
    if isinstance(joint, Rolling):
        return {t.Name("sliding"): sliding}
    if not (isinstance(joint, Joint) and joint.kind.takes("radius")):
        return {}
    normal = t.Quotient(joint.axes[0], t.Call("norm", (joint.axes[0],)))
    radius = request.problem.simplifier.write(joint.radius)
    pivoting = t.Product((_dot(omega, normal), normal))
    return {
        t.Name("sliding"): t.Sum((sliding, t.Negative(t.Product((radius, _cross(omega, normal)))))),
        t.Name("rolling"): t.Sum((omega, t.Negative(pivoting))),
        t.Name("pivoting"): pivoting,
    }
