"""The geometric closure: each loop as a sum of vectors, then projected; and that of the angles."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from mechsolve.algebra.calculus import partial
from mechsolve.algebra.expr import ONE, Expr
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.analysis.equating.joint_laws import law_title, null_sum, transmission_laws
from mechsolve.analysis.equating.projection_bases import axis_list, bases_of, shortest_basis
from mechsolve.analysis.equating.written_equations import (
    EquationAudit,
    WrittenEquations,
    within_budget,
)
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message
from mechsolve.model.geometry.equations import OrientationClosure
from mechsolve.model.geometry.point_graph import Loop
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.mechanics.constraints import angles_of
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator, scalars_of
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.results.answer import Answer, Step
from mechsolve.symbolic.closure.derived_equations import (
    Derivation,
    DerivedEquation,
    EquationSource,
)
from mechsolve.symbolic.closure.position_constraints import with_turns_counted
from mechsolve.tolerances import HALF_DIGITS


def _vector_step(problem: Problem, loop: Loop) -> Step:
    """Chasles' relation round a loop, then each vector in its own basis."""
    chords = [problem.scope.chord(leg.start, leg.end) for leg in loop.legs]
    vectors = [problem.simplifier.tree(leg.vector) for leg in loop.legs if leg.vector]
    lines = Relation(t.summed(list(chords)), t.ZERO), Relation(t.summed(vectors), t.ZERO)
    return Step(Message("Geometric closure of the loop {label}:", label=loop.label), lines)


def _from_first_point(problem: Problem, loop: Loop) -> Loop:
    """The loop from the point that the file lists first, toward a moving point if it can."""
    model, legs = problem.model, loop.legs
    order = [model.origin, *problem.scope.points]
    first = min(range(len(legs)), key=lambda index: order.index(legs[index].start))
    legs = legs[first:] + legs[:first]
    back = tuple(leg._replace(forward=not leg.forward) for leg in reversed(legs))
    fixed = model.fixed[model.ground]
    return Loop(min(legs, back, key=lambda way: (way[0].end in fixed, order.index(way[0].end))))


def _squared(problem: Problem, fact: DerivedEquation) -> tuple[Message, list[Relation]]:
    assert fact.sides and fact.isolated is not None
    tree, part = problem.simplifier.tree, fact.isolated
    text = Message(
        "Put {vector} on one side and square both, which removes its direction:",
        vector=tree(-part if all(c.leading() < 0 for _, c in part) else part),
    )
    return text, [Relation(tree(fact.sides[0]), tree(fact.sides[1]))]


def _projected(problem: Problem, gap: Vec, basis: str) -> tuple[Message, list[Relation]]:
    model, simplifier = problem.model, problem.simplifier
    parts = {i: tidy(part) for i, part in enumerate(gap.components(model.frames[basis]))}
    parts = {index: part for index, part in parts.items() if part}
    title = Message("Project on {axes}", axes=axis_list(model, basis, parts))
    lines = [null_sum(simplifier, part) for part in parts.values()]
    return Message("{sentence}:", sentence=title), lines


def _unit_vectors(problem: Problem, gap: Vec, basis: str) -> Iterator[Step]:
    """The unit vectors of a loop in the basis that it is projected on."""
    simplifier = problem.simplifier
    units = [Vec([(direction, ONE)]) for direction, _ in simplifier.named(gap)]
    lines = [Relation(simplifier.write(u), simplifier.in_basis(u, basis)) for u in units]
    if lines := [line for line in lines if not isinstance(line.right, t.UnitVector)]:
        yield Step(Message("In basis {basis}:", basis=basis), tuple(lines))


def _add_loop(written: WrittenEquations, request: Request, loop: Loop) -> None:
    """A rod between balls has no angle worth writing: only its length is left of its loop."""
    problem = request.problem
    model, loop = problem.model, _from_first_point(problem, loop)
    written.add([_vector_step(problem, loop)])
    unnamed = (angles_of(loop.gap) & model.euler_angles.keys()) - set(model.named)
    if unnamed and not request.basis:
        for fact in EquationSource(loop, loop.gap, {}, model.moving).facts:
            if fact.how is Derivation.SQUARE and fact.expr.symbols.isdisjoint(unnamed):
                written.state(*_squared(problem, fact))
                return
    ends = {leg.start for leg in loop.legs}
    lowest = min(
        (solid for solid in model.solids if len(ends & model.fixed[solid].keys()) > 1),
        key=model.tree.depth.__getitem__,
        default=model.ground,
    )
    basis = request.basis or shortest_basis(model, [loop.gap], bases_of(model, [lowest]))
    if request.explain:
        written.add(_unit_vectors(problem, loop.gap, basis))
    written.state(*_projected(problem, loop.gap, basis))


def _products_of_axes(problem: Problem, closure: OrientationClosure) -> list[Relation]:
    """The shortest independent equations of a closure of turns about several axes: up to three."""
    source = EquationSource(closure, None, {}, problem.model.moving)
    names, samples = sorted(source.symbols & problem.model.moving), problem.samples
    rows: list[list[float]] = []
    found = []
    for fact in sorted(source.facts, key=lambda each: each.expr.size):
        slopes = [float(samples(partial(fact.expr, name))[samples.count // 3]) for name in names]
        if len(rows) < 3 and np.linalg.matrix_rank([*rows, slopes], HALF_DIGITS) > len(rows):
            assert fact.sides
            rows.append(slopes)
            left, right = map(problem.simplifier.tree, fact.sides)
            found.append(Relation(left, right))
    return found


def _scalar_laws(problem: Problem) -> Iterator[Step]:
    """The closures of angles about one axis, the laws of screws, and those of rolling."""
    model, simplifier = problem.model, problem.simplifier
    for each in with_turns_counted(model.scalar_constraints, problem.samples):
        title = Message("Angular closure around {label}:", label=each.label)
        for joint in model.joints:
            if (joint.place, "-".join(joint.solids)) == (each.place, each.label):
                title = law_title(joint)
        yield Step(title, (null_sum(simplifier, each.expr),))
    geometric = [joint for joint in model.transmissions if not isinstance(joint, Rolling)]
    yield from transmission_laws(simplifier, geometric, in_rates=False)
    for law, stated in problem.constraints.integrated.items():
        if stated not in model.constraints and isinstance(stated.relation.left, t.Quantity):
            title = Message(
                "Rolling without slipping at {point}, integrated from the start:",
                point=stated.relation.left.point,
            )
            yield Step(title, (null_sum(simplifier, law.expr),))
    space = ExactEvaluator(model)
    for stated in (each for each in model.constraints if each not in problem.constraints.rates):
        value = space.difference(stated.relation)
        if isinstance(value, Vec):
            value = Vec(
                (model.frames[model.ground].direction(index), part)
                for index, part in enumerate(value.components(model.frames[model.ground]))
            )
        parts: list[Expr] = [part for part in map(tidy, scalars_of(value)) if part]
        yield Step(Message("Imposed condition:"), tuple(null_sum(simplifier, p) for p in parts))


def closure_equations(request: Request) -> Answer:
    """The equations between the variables: loops of points, loops of turns, and joints' laws."""
    problem = request.problem
    model, written = problem.model, WrittenEquations(problem)
    with within_budget():
        for loop in model.loops:
            _add_loop(written, request, loop)
        for closure in model.orientation_closures:
            text = Message(
                "Angular closure around {label}. The scalar product of two axes is the same both "
                "ways round:",
                label=closure.label,
            )
            written.state(text, _products_of_axes(problem, closure))
        for step in _scalar_laws(problem):
            written.state(step.text, step.lines)
    if not written.items:
        written.add([Step(Message("No loop closes: the positions are tied by no equation."))])
    EquationAudit(problem).check(written.lines)
    return written.answer()
