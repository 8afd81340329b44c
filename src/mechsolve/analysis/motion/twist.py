"""The kinematic torsor of a solid: its nature, its central axis, and what happens at a contact."""

from __future__ import annotations

import logging
from fractions import Fraction

import numpy as np

from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import NoAnswerError
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.problem.literal_results import literal_result
from mechsolve.problem.null_rates import with_null_rates
from mechsolve.problem.request import Request
from mechsolve.problem.result_values import add_values
from mechsolve.problem.values import scalars, settled
from mechsolve.results.answer import Answer, Step
from mechsolve.tolerances import CLOSED

_MOST_POINTS = 40  # tried as a point of the central axis


def _dot(u: Tree, v: Tree) -> Tree:
    return t.Call("dot", (u, v))


def _cross(u: Tree, v: Tree) -> Tree:
    return t.Call("cross", (u, v))


def _are_null(request: Request, trees: list[Tree]) -> list[bool]:
    """Whether each formula is zero: at the state if one is given, or else at every state."""
    problem = request.problem
    if request.at:
        # Beside the size of its own terms, so that neither the speed nor the scale has a say.
        evaluator, state = settled(problem, trees, request.state, None, quiet=True)
        poses = evaluator.positions(state, 1)
        values = evaluator.finish(poses, 1).values[:, 0]
        moves = iter(np.abs(values) > CLOSED * evaluator.sizes(poses.state, 1)[:, 0])
        return [not sum(next(moves) for _ in scalars(problem, tree)) for tree in trees]
    solver = problem.generic_solver
    return [problem.samples.is_null(solver.nodes([tree])) for tree in trees]


def twist(request: Request, solid: str, ref: str | None, point: str | None) -> Answer:
    """The kinematic torsor {Ω, V(P)} of a solid relative to another, and the motion that it is.

    If Ω is not zero, the central axis goes through P + Ω ∧ V(P) / Ω², and the pitch is
    2π Ω·V(P) / Ω², in metres a turn: zero for a rotation.
    """
    model, scope = request.problem.model, request.problem.scope
    solid, ref = scope.solid(solid), scope.solid(ref or model.ground)
    between = [
        joint for joint in model.joints if set(joint.solids) == {solid, ref} and joint.points
    ]
    point = (
        scope.point(point) if point else next((j.centre for j in between), model.first_point(solid))
    )
    omega, speed = t.omega(solid, ref), t.velocity(point, solid, ref)
    trees: dict[Tree, Tree] = {omega: omega, speed: speed}
    no_spin, no_speed, no_pitch = _are_null(request, [omega, speed, _dot(omega, speed)])
    if no_spin:
        motion = "rest" if no_speed else "translation"
    else:
        motion = "rotation" if no_pitch else "screw"
    text = _described(motion, solid, ref, bool(request.at))
    data: dict[str, object] = {"motion": motion}
    if not no_spin:
        points = list(dict.fromkeys([*model.fixed[solid], *model.fixed[ref], *scope.points]))[
            :_MOST_POINTS
        ]
        along = _are_null(request, [_cross(omega, t.velocity(p, solid, ref)) for p in points])
        through = next((p for p, on_axis in zip(points, along, strict=True) if on_axis), None)
        chord, square = scope.chord(model.origin, through or point), _dot(omega, omega)
        trees[t.Name("centre")] = (
            chord if through else t.Sum((chord, t.Quotient(_cross(omega, speed), square)))
        )
        axis = Message(
            "Its central axis is along the angular velocity, through {point}; `centre` is "
            "the position of that point from {origin}.",
            point=through or Message("the instantaneous centre"),
            origin=model.origin,
        )
        text = joined(" ", [text, axis])
        data["through"] = through
        if not no_pitch:
            turn = t.Product((t.Number(Fraction(2)), t.Name("pi"), _dot(omega, speed)))
            trees[t.Name("pitch")] = t.Quotient(turn, square)
    for joint in between:
        trees |= _at_contact(request, joint, omega)
    results = [literal_result(request, tree, name) for name, tree in trees.items()]
    if no_spin and not request.at and results[0].formula and not results[0].valid_when:
        results[0].formula, results[0].where = t.ZERO, []  # the loops cancel the joints' rates
    add_values(request, results[:2], [omega, speed])
    for result, tree in list(zip(results, trees.values(), strict=True))[2:]:
        try:
            add_values(request, [result], [tree])
        except NoAnswerError as error:
            logging.getLogger(__name__).debug("%s is left without a value: %s", result.name, error)
    return with_null_rates(request, Answer([*results[:2], Step(text), *results[2:]], data))


def _described(motion: str, solid: str, ref: str, at_state: bool) -> Message:
    verbs = {
        "rest": Message("does not move"),
        "translation": Message("is in translation"),
        "rotation": Message("is in rotation"),
        "screw": Message("has a screw motion"),
    }
    if at_state:
        return Message(
            "At this state, solid {solid} {moves} relative to {ref}.",
            solid=solid,
            moves=verbs[motion],
            ref=ref,
        )
    return Message(
        "Solid {solid} {moves} relative to {ref}.", solid=solid, moves=verbs[motion], ref=ref
    )


def _at_contact(request: Request, joint: Connection, omega: t.Quantity) -> dict[Tree, Tree]:
    """The sliding velocity at a contact; with a normal n, also pivoting (Ω·n) n and rolling."""
    sliding: Tree = t.velocity(joint.centre, omega.solids[0], omega.other)
    if isinstance(joint, Rolling):
        return {t.Name("sliding"): sliding}
    if not (isinstance(joint, Joint) and joint.kind.takes("radius") and joint.kind.takes("normal")):
        return {}
    normal = t.Quotient(joint.axes[0], t.Call("norm", (joint.axes[0],)))
    radius = request.problem.simplifier.write(joint.radius)
    pivoting = t.Product((_dot(omega, normal), normal))
    return {
        t.Name("sliding"): t.Sum((sliding, t.Negative(t.Product((radius, _cross(omega, normal)))))),
        t.Name("rolling"): t.Sum((omega, t.Negative(pivoting))),
        t.Name("pivoting"): pivoting,
    }
