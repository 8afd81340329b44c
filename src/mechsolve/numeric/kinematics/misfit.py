"""An overconstrained mechanism whose sizes are nearly right: where it misses, and what mends it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import ONE
from mechsolve.algebra.vectors import Vec, unit, vector_sum
from mechsolve.dimensions import ANGLE, LENGTH, Dimension
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Chord, Name, Tree, walk
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import placed
from mechsolve.model.geometry.point_graph import Edge
from mechsolve.model.joints.joint import Connection
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.assembly_search import (
    AssemblySearch,
    OpenLoopError,
    position_block,
)
from mechsolve.numeric.kinematics.closure_system import ClosureEquation, ClosureSystem, as_typed
from mechsolve.numeric.linear_algebra import apply, rank_of
from mechsolve.numeric.state import State
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    CLOSED,
    HALF_DIGITS,
    RANK,
    REGULAR,
    TYPED_DATA,
    WELL_CONDITIONED,
)

_MOVES = np.array([0.11, -0.13, 0.29, -0.31, 0.59, -0.61, 0.97, -1.03])  # of the inputs, scaled
_MOST_SIZES = 24
_TYPED = "~size"  # stands for a number that is typed in the points


class Size(NamedTuple):
    """A parameter, or a number typed in the points, and the equations in which it can vary."""

    name: str
    value: float
    dimension: Dimension | None
    system: ClosureSystem
    where: str = ""  # the vectors that the number is typed in, or the point of a drawing
    along: str = ""  # the axis that such a point is shifted along


def jam(assembly: Assembly, initial_guess: Mapping[Tree, float]) -> Words | None:
    """What to say if the loops close at the start, but not quite once the mechanism moves."""
    system, start, regular = assembly.system, assembly.start, assembly.regular
    moves = [abs(regular[name] - start[name]) / system.scale(name) for name in system.inputs]
    is_doubtful = (
        max(moves, default=1.0) < WELL_CONDITIONED
        or system.gap(regular) > ACCUMULATED_ROUNDING
        or assembly.sigma_min(regular) < 10 * TYPED_DATA
    )
    return misfit(system, initial_guess, start) if is_doubtful else None


def misfit(
    system: ClosureSystem, initial_guess: Mapping[Tree, float], start: Mapping[str, float]
) -> Words | None:
    """What to say if the inputs would move the mechanism from `start` but for a small gap.

    Where there is no input, the first variable stands for one.
    """
    names = [
        name for name in (*system.model.named, *system.model.variables) if name in system.unknowns
    ]
    if names and not system.inputs:
        system = system.with_inputs(names[:1])
        start = {names[0]: start.get(names[0], initial_guess.get(Name(names[0]), 0.0))}
    poses = _nearly_closed(system, initial_guess, start)
    if poses is None:
        return None
    count = len(poses[system.inputs[0]])
    residuals = position_block(system, system.unknowns).linearised(poses, count)[0]
    worst = poses.row(int(np.abs(residuals).max(axis=1).argmax()))
    place, gap = _gap(system, worst)
    closing = (
        _mend(size, value)
        for size in sorted(_sizes(system), key=lambda each: -_digits(each))[:_MOST_SIZES]
        if (value := _closing_value(size, poses, count)) is not None
    )
    if mends := list(islice(closing, 3)):
        advice = Message(
            "it would close with {values}, or with the formula that this size follows",
            values=joined(Message(" or "), mends),
        )
    else:
        advice = Message("no single size closes it: write the formulas that tie its sizes")
    text = Message(
        "this overconstrained mechanism only moves if its sizes agree exactly: at {state}, {gap}; "
        "{advice}",
        state=system.described(worst),
        gap=gap,
        advice=advice,
    )
    return placed(place or system.model.source, text)


def _nearly_closed(
    system: ClosureSystem, initial_guess: Mapping[Tree, float], start: Mapping[str, float]
) -> State | None:
    """Least-squares poses along the motion, if they are regular and all leave a small gap."""
    block, count = position_block(system, system.unknowns), len(_MOVES)
    moved = system.leaves.intersection(system.inputs)
    rank = block.ranked(system.scattered(1).row(0)).rank
    if not moved or rank == len(block.rows):
        return None
    inputs = {name: start[name] for name in system.inputs}
    try:
        pose = AssemblySearch(system, initial_guess, tolerance=TYPED_DATA).assemble(inputs).state
    except OpenLoopError:
        return None
    random = np.random.default_rng(5)
    for name in system.inputs:
        pose[name] = pose[name] + _MOVES * system.column_scales([name])[0] * (name in moved)
    for name, scale in zip(block.unknowns, block.scales, strict=True):
        pose[name] = pose[name] + scale * random.uniform(-0.05, 0.05, count)
    gaps = block.levenberg_marquardt(pose, count)
    # Just past a dead centre the gap is small too, but the pose is singular.
    regular = [rank_of(each, WELL_CONDITIONED) >= rank for each in block.linearised(pose, count)[1]]
    # A flat pose may close whatever the sizes.
    closed = gaps < ACCUMULATED_ROUNDING
    kept = np.array(regular) & (gaps < TYPED_DATA) & ~closed
    if kept.sum() < 3 or closed.sum() > 1 or gaps[kept].max() < CLOSED:
        return None
    return pose.rows(kept)


def _gap(system: ClosureSystem, pose: State) -> tuple[str, Message]:
    """The place of the joint that misses most, and the words for how far it does."""
    gaps: dict[Connection | str, dict[Dimension | None, float]] = defaultdict(dict)
    weights: dict[Connection | str, float] = defaultdict(float)
    for equation in system.equations:
        rows = [row for row in system.rows if row.equation is equation and not equation.on_rates]
        gap = math.hypot(*Program([row.node for row in rows])(pose))
        if rows and gap * rows[0].weight > ACCUMULATED_ROUNDING:
            culprit = _joint_of(system.model, equation) or equation.label
            gaps[culprit][equation.unit] = max(gap, gaps[culprit].get(equation.unit, 0.0))
            weights[culprit] += gap * rows[0].weight
    culprit = max(weights, key=weights.__getitem__)
    amounts = [
        f"{gap * 1e3:.2g} mm" if dimension == LENGTH else as_typed(gap, dimension, 2)
        for dimension, gap in gaps[culprit].items()
    ]
    amount = joined(Message(" and "), amounts)
    if isinstance(culprit, str):
        return "", Message("{joint} misses by {amount}", joint=f"`{culprit}`", amount=amount)
    return culprit.place, Message(
        "{joint} misses by {amount}", joint=culprit.description, amount=amount
    )


def _joint_of(model: Model, equation: ClosureEquation) -> Connection | None:
    """The joint that a loop is cut at, or the transmission that states an equation."""
    if equation.is_loop and equation.unit == LENGTH:
        points = set(equation.label.split("-"))
        for joints in (model.tree.closing, model.tree.joints):
            if on_loop := [joint for joint in joints if joint.centre in points]:
                return on_loop[-1]
    joint = next((joint for joint in model.joints if joint.place == equation.place), None)
    return model.tree.closing[0] if equation.is_loop and len(model.tree.closing) == 1 else joint


def _sizes(system: ClosureSystem) -> Iterator[Size]:
    """The closure's parameters, then the lengths typed in its loops, equal ones together."""
    model = system.model
    for name, value in system.values.items():
        if name in system.leaves:
            yield Size(name, value, model.scope.constants[name].dimension, system)
    if model.drawn is not None:
        yield from _coordinates(system)
        return
    typed: dict[float, dict[Edge, Vec]] = defaultdict(lambda: defaultdict(Vec))
    for edge in dict.fromkeys(leg.edge for loop in model.loops for leg in loop.legs):
        for axis, length in edge.vector:
            if not length.symbols:
                sign = ONE if evaluate(length, {}) > 0 else -ONE
                typed[abs(evaluate(length, {}))][edge] += Vec([(axis, sign)])
    for value, slopes in typed.items():
        edges = ", ".join(edge.start + edge.end for edge in slopes)
        yield Size(_TYPED, value, LENGTH, _stretched(system, slopes, value), edges)


def _coordinates(system: ClosureSystem) -> Iterator[Size]:
    """A shift of each point of a drawing along each axis, if it only changes solids' shapes."""
    model = system.model
    edges = list(dict.fromkeys(leg.edge for loop in model.loops for leg in loop.legs))
    holders = {
        edge: next(
            (s for s, own in model.fixed.items() if {edge.start, edge.end} <= own.keys()), ""
        )
        for edge in edges
    }
    tied = {point for each in model.transmissions for point in each.points}
    tied.update(p for edge, solid in holders.items() if not solid for p in (edge.start, edge.end))
    axes = (node for joint in model.joints for axis in joint.axes for node in walk(axis))
    tied.update(p for node in axes if isinstance(node, Chord) for p in (node.start, node.end))
    for point in (point for point in reversed(model.scope.points) if point not in tied):
        for axis in range(3):
            slopes = {
                edge: unit(model.frames[holders[edge]], axis) * (ONE if point == edge.end else -ONE)
                for edge in edges
                if point in (edge.start, edge.end)
            }
            if slopes:
                along = plain(model.scope.unit_vector(model.scope.bases[0], axis))
                yield Size(_TYPED, 0.0, LENGTH, _stretched(system, slopes, 0.0), point, along)


def _stretched(system: ClosureSystem, slopes: Mapping[Edge, Vec], value: float) -> ClosureSystem:
    """The system in which each of these edges changes by its slope times that of a typed size."""
    change, equations = system.graph.leaf(_TYPED) - value, list(system.equations)
    for loop in system.model.loops:
        slope = vector_sum(
            slopes[edge] if forward else -slopes[edge]
            for edge, forward in loop.legs
            if edge in slopes
        )
        for index, equation in enumerate(equations):
            if equation.label == loop.label and equation.unit == LENGTH:
                parts = zip(equation.nodes, system.quantities.of_vector(slope), strict=True)
                equations[index] = equation._replace(nodes=[a + change * b for a, b in parts])
    varied = system.with_equations(equations)
    varied.values = {**system.values, _TYPED: value}
    return varied


def _digits(size: Size) -> int:
    """How many digits a size is typed with: the longest is likely the rounded one."""
    value = math.degrees(size.value) if size.dimension == ANGLE else size.value
    return len(f"{abs(value):.11e}".partition("e")[0].rstrip("0"))


def _closing_value(size: Size, poses: State, count: int) -> float | None:
    """The value of a size that closes all these poses, by Gauss–Newton with variable projection."""
    block = position_block(size.system, size.system.unknowns)
    scale = abs(size.value) or (size.system.length if size.dimension == LENGTH else 1.0)
    state = poses | {size.name: size.value}
    for _ in range(5):
        residuals, jacobian = block.linearised(state, count)
        nudged = block.linearised(
            state | {size.name: state[size.name] + HALF_DIGITS * scale}, count
        )
        slopes = (nudged[0] - residuals) / HALF_DIGITS
        slopes -= apply(jacobian @ np.linalg.pinv(jacobian, REGULAR), slopes)
        if not (square := float((slopes**2).sum())) > RANK:
            return None
        state[size.name] = state[size.name] - scale * float((slopes * residuals).sum()) / square
        gaps = block.levenberg_marquardt(state, count)
    near = abs(state[size.name] - size.value) < 10 * TYPED_DATA * scale
    return float(state[size.name]) if near and gaps.max() < ACCUMULATED_ROUNDING else None


def _mend(size: Size, value: float) -> Words:
    typed = as_typed(value, size.dimension, 13)
    if size.along:
        shift = f"{value * 1e3:.9g} mm"
        return Message(
            "{point} moved by {shift} along {axis}", point=size.where, shift=shift, axis=size.along
        )
    if size.name != _TYPED:
        return f"`{size.name}: {typed}`"
    return Message(
        "{value} in place of {typed} in {vectors}",
        value=typed,
        typed=as_typed(size.value, LENGTH, 13),
        vectors=size.where,
    )
