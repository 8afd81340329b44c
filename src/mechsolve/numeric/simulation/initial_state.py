"""The state that a free motion starts from, in coordinates that have no gimbal lock."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.algebra.expr import symbol
from mechsolve.language import tree as t
from mechsolve.model.mechanics.constraints import Constraints
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.codegen.quaternions import EulerTriple
from mechsolve.numeric.kinematics.assembly import independent
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.linear_algebra import null_space
from mechsolve.numeric.simulation.motion_equations import unit_rows
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import HALF_DIGITS, TINY, TYPED_DATA


def free_balls(model: Model, constraints: Constraints) -> Iterator[EulerTriple]:
    """The joints that turn freely by three angles on which no equation bears."""
    held = {name for each in constraints.scalar_constraints for name in each.expr.symbols}
    for stated in (*constraints.positions, *constraints.rates):
        whole = t.Sum((stated.relation.left, stated.relation.right))
        held |= {undotted(name)[0] for name in t.names_in(whole)}
    for joint in model.tree.joints:
        turns = [freedom for freedom in joint.freedoms if freedom.turns]
        names = tuple(name for each in turns for name in each.amount.symbols)
        plain = [each.amount for each in turns] == list(map(symbol, names))
        if len(turns) == 3 and plain and held.isdisjoint(names):
            yield EulerTriple(names, tuple(u.axis for each in turns for u, _ in each.direction))


def pose_in(system: ClosureSystem, variables: Mapping[str, float]) -> State:
    """The system's state at the pose that has these variables, at rest."""
    graph, pose = system.graph, dict(variables)
    balls = system.quantities.balls
    for ball in dict.fromkeys(balls.values()):
        w, v = ball.quaternion([graph.number(pose[name]) for name in ball.angles])
        pose |= {name: each.value or 0.0 for name, each in zip(ball.parts, (w, *v), strict=True)}
    state = system.state({name: pose[name] for name in system.unknowns})
    state.time, state.modes = pose.get("t", 0.0), {name: pose[name] for name in balls}
    state.set_derivatives(1, dict.fromkeys(system.unknowns, 0.0))
    return state


def initial_rates(
    system: ClosureSystem, pose: State, given: Mapping[t.Tree, float], resting: Sequence[str]
) -> tuple[Array, list[t.Tree]]:
    """The rates of the coordinates, and the `given` speeds that those before them contradict.

    The constraints come first, then each of `given` that they leave free. What is still free is at
    rest: the variables `resting` first. The rates of a ball's angles are further unknowns, since at
    its pole they can't be read back from its quaternion.
    """
    quantities, graph = system.quantities, system.graph
    asked = {name for key in given for name in t.names_in(key)}
    balls = {b: None for n, b in quantities.balls.items() if dotted(n) in asked}
    angles = [name for ball in balls for name in ball.angles]
    # Leaves of the same name, which only this function gives a value.
    spare = {name: graph.leaf(f"{name}:rate") for name in angles}
    rows = [r.node if r.equation.on_rates else quantities.rate(r.node) for r in system.rows]
    for ball in balls:
        lapse = graph.leaf(":lapse")
        w, v = ball.quaternion([spare[name] * lapse + pose.modes[name] for name in ball.angles])
        for name, part in zip(ball.parts, (w, *v), strict=True):
            rows.append(graph.leaf(dotted(name)) - graph.partial(part, lapse.name))
    own = {quantities.name(dotted(name)): leaf for name, leaf in spare.items()}
    wishes = graph.substituted([quantities.scalar(key) for key in given], own)
    wishes = [node - value for node, value in zip(wishes, given.values(), strict=True)]
    at_rest = [quantities.name(dotted(n)) for n in resting if n not in (*quantities.balls, "t")]
    rates = [*map(dotted, system.unknowns), *(leaf.name for leaf in spare.values())]
    scales = np.append(system.column_scales(system.unknowns), np.ones(len(spare)))
    state = pose | dict.fromkeys([*rates, ":lapse"], 0.0)

    def linear(nodes: Sequence[Node]) -> tuple[Array, Array]:
        """A and b such that the nodes are A x + b, with unit rows."""
        terms = [e for n in nodes for e in (*(graph.partial(n, rate) for rate in rates), n)]
        table = np.nan_to_num(Program(terms).table(state, None)).reshape(-1, len(rates) + 1)
        slopes = table[:, :-1] * scales
        sizes = np.linalg.norm(slopes, axis=1)
        # A row that is null at this pose holds rounding alone.
        real = sizes > HALF_DIGITS**2 * sizes.max(initial=0.0)
        return unit_rows(slopes) * real[:, None], table[:, -1] / np.where(real, sizes, np.inf)

    slopes, rests = linear(rows)
    found, free = -np.linalg.pinv(slopes, HALF_DIGITS) @ rests, null_space(slopes)
    slopes, rests = linear([*wishes, *spare.values(), *at_rest])
    kept = independent(slopes @ free)
    found -= free @ np.linalg.pinv((slopes @ free)[kept]) @ (slopes @ found + rests)[kept]
    reached = Program(wishes).table(state | dict(zip(rates, found * scales, strict=True)), None)
    missed = [
        key
        for key, miss, row in zip(given, reached, slopes @ found + rests, strict=False)
        if not abs(miss) <= 4 * TYPED_DATA * abs(given[key])
        and (given[key] or abs(row) > HALF_DIGITS * max(np.abs(found).max(), TINY))
    ]
    return np.asarray(found * scales)[: len(system.unknowns)], missed
