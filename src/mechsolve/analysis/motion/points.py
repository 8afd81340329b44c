"""The position, velocity and acceleration of a point."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import ONE, PI, Expr
from mechsolve.algebra.frames import turns
from mechsolve.algebra.functions import atan2
from mechsolve.algebra.trig import tidy
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.model.geometry.rotations import polar
from mechsolve.problem.literal_results import audit_if_it_moves, literal_result
from mechsolve.problem.null_rates import with_null_rates
from mechsolve.problem.request import Request
from mechsolve.problem.result_values import add_values
from mechsolve.results.answer import Answer, Result


def of_point(
    request: Request,
    kind: str,
    point: str,
    solid: str | None,
    ref: str | None,
    norm: bool,
    method: str = "direct",
) -> Answer:
    """The position, velocity or acceleration of a point, for a `kind` of `position`, `V` or `A`.

    The point is taken as one of `solid`, by default the solid that it is fixed in.
    """
    model, scope = request.problem.model, request.problem.scope
    point, ref = scope.point(point), scope.solid(ref or model.ground)
    solid = scope.solid(solid) if solid else model.owner.get(point)
    quantity: t.Chord | t.Quantity = t.Quantity(kind, point, (solid,) if solid else (), ref)
    if kind == "position":
        quantity = scope.chord(model.first_point(ref), point)
    tree = t.Call("norm", (quantity,)) if norm else quantity
    result = literal_result(request, tree)
    add_values(request, [result], [tree])
    if request.explain:
        from mechsolve.explain.point_steps import point_steps

        result.steps = point_steps(request.problem, quantity, method)
    return with_null_rates(request, Answer([result]))


def coordinates(request: Request, point: str, ref: str | None, system: str) -> Answer:
    """The cylindrical or spherical coordinates of a point, about the z axis of the basis.

    Spherical θ is measured from that axis, and φ around it.
    """
    problem = request.problem
    model, scope = problem.model, problem.scope
    ref = scope.solid(ref or model.ground)
    basis = request.basis or ref
    chord = scope.chord(model.first_point(ref), scope.point(point))
    axes = [scope.unit_vector(basis, index) for index in range(3)]
    x, y, z = (t.Call("dot", (chord, axis)) for axis in axes)
    axis_distance = t.Call("norm", (t.Call("cross", (chord, axes[2])),))
    azimuth = t.Call("atan2", (y, x))
    trees: dict[str, Tree] = {"r": axis_distance, "theta": azimuth, "z": z}
    if system == "spherical":
        trees = {
            "r": t.Call("norm", (chord,)),
            "theta": t.Call("atan2", (axis_distance, z)),
            "phi": azimuth,
        }
    results = {name: literal_result(request, tree, t.Name(name)) for name, tree in trees.items()}
    for name in () if request.numeric else _use_basis_angle(request, chord, basis, results):
        audit_if_it_moves(problem, results[name], trees[name], is_direction=name != "r")
    add_values(request, list(results.values()), list(trees.values()))
    return Answer(list(results.values()))


def _use_basis_angle(
    request: Request, chord: t.Chord, basis: str, results: dict[str, Result]
) -> list[str]:
    """Replace atan2(y, x) by the angle of a basis, as one reads it off a figure.

    This needs a basis that turns about z and has the point in its (x, z) or (y, z) plane. Returns
    the coordinates that it replaced.
    """
    model, simplifier = request.problem.model, request.problem.simplifier
    vector, start = model.points.chord(chord.start, chord.end), model.frames[basis]
    for frame in dict.fromkeys(model.frames.values()):
        path = turns(start, frame)
        if len(path) != 1 or path[0].axis != 2:
            continue
        x, y, z = map(tidy, vector.components(frame))
        if bool(x) == bool(y):
            continue
        radius, angle = (x, path[0].angle) if x else (y, path[0].angle + PI / 2)
        known = model.parameters.values
        start_guess = {
            name: evaluate(model.start.get(t.Name(name)) or ONE / 2, defaultdict(float, known))
            for name in model.moving
        }
        if evaluate(radius, defaultdict(lambda: 1.0, known | start_guess)) < 0:
            radius, angle = -radius, angle - PI
        found: dict[str, Expr] = {"r": radius, "theta": angle}
        if "phi" in results:
            found = {"phi": angle, "theta": atan2(radius, z)}
            if len(vector.parts) == 1:
                (length,) = vector.parts.values()
                found |= {"r": length, "theta": polar(tidy(radius / length), tidy(z / length))}
        for name, expr in found.items():
            results[name] = replace(
                results[name], formula=simplifier.tree(expr), valid_when=[], remark=""
            )
            positive = found["r"] if name == "r" else radius
            if positive.symbols & model.moving:
                results[name].valid_when = [Relation(simplifier.tree(positive), t.ZERO, ">")]
        return list(found)
    return []
