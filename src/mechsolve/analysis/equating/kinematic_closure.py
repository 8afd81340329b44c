"""The kinematic closure: round each loop of joints, the kinematic torsors add up to zero."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from mechsolve.algebra.calculus import dotted, time_rate
from mechsolve.algebra.expr import symbol
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec, unit, vector_sum
from mechsolve.analysis.equating.joint_laws import null_sum, transmission_laws
from mechsolve.analysis.equating.projection_bases import (
    axis_list,
    bases_of,
    shortest_basis,
    useful_axes,
)
from mechsolve.analysis.equating.written_equations import (
    TRIVIAL,
    EquationAudit,
    WrittenEquations,
    within_budget,
)
from mechsolve.analysis.mechanics.info import basis_of_joint
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.problem.request import Request
from mechsolve.results.answer import Answer, Heading, Step, bullet


class JointTwist(NamedTuple):
    """The kinematic torsor of `solid` relative to `ref`, at the centre of their joint."""

    joint: Connection
    solid: str
    ref: str
    spin: Vec
    velocity: Vec


class _LoopWriter:
    """Writes the closure of each loop.

    A rotation that no variable measures, as that of a ball, has the components `Omega(2/1).x0`.
    """

    def __init__(self, request: Request, point: str | None, written: WrittenEquations) -> None:
        self._request, self._point, self._written = request, point, written
        self._model, self._simplifier = request.problem.model, request.problem.simplifier
        self._components: dict[str, Tree] = {}  # by the symbol that stands for each

    def _spelled(self, tree: Tree) -> Tree:
        if isinstance(tree, t.Name):
            return self._components.get(tree.name, tree)
        return t.with_children(tree, tuple(map(self._spelled, t.children(tree))))

    def _tree(self, vector: Vec) -> Tree:
        return self._spelled(self._simplifier.tree(vector))

    def _free_spin(self, solid: str, ref: str, basis: str) -> Vec:
        model, parts = self._model, []
        for index in useful_axes(model, basis, along_normal=True):
            name = f"~{solid}/{ref}.{basis}.{index}"
            axis = model.scope.unit_vector(basis, index)
            self._components[name] = t.Call("dot", (t.omega(solid, ref), axis))
            parts.append(unit(model.frames[basis], index) * symbol(name))
        return vector_sum(parts)

    def _motion(self, solid: str, joint: Connection, ref: str, basis: str) -> JointTwist:
        """From the joint's own freedoms: the other way round the loop would say nothing."""
        freedoms = joint.freedoms if isinstance(joint, Joint) else ()
        sign = 1 if solid == joint.solids[1] else -1
        spin, slide = (
            vector_sum(
                each.direction * (time_rate(each.amount, self._model.moving) * sign)
                for each in freedoms
                if each.turns == turns
            )
            for turns in (True, False)
        )
        turns = [each.amount for each in freedoms if each.turns]
        named = any(amount.symbols & set(self._model.named) for amount in turns)
        if isinstance(joint, Rolling) or (joint.kind.turns == 3 and not named):
            spin = self._free_spin(solid, ref, basis)
        return JointTwist(joint, solid, ref, spin, slide)

    def _velocity_at(self, motion: JointTwist, point: str) -> Vec:
        """Varignon's formula: V(P) = V(C) + PC ∧ Ω."""
        arm = self._model.points.chord(point, motion.joint.centre)
        return motion.velocity + arm.cross(motion.spin)

    def _best_point(self, motions: list[JointTwist]) -> str:
        """The centre at which the most rotations that the file does not name drop out."""
        model = self._model
        named = set(map(dotted, model.named))

        def cost(point: str) -> tuple[int, int]:
            whole = vector_sum(self._velocity_at(each, point) for each in motions)
            rates = {name for each in motions for name in each.spin.symbols}
            return len(whole.symbols & rates - named), whole.size

        return min(dict.fromkeys(each.joint.centre for each in motions), key=cost)

    def _torsors(self, motions: list[JointTwist], point: str) -> Iterator[Step]:
        """Each joint's torsor at its centre, then at the point of the closure."""
        for each in motions:
            centre, spin = each.joint.centre, t.omega(each.solid, each.ref)
            own, moved = (t.velocity(at, each.solid, each.ref) for at in (centre, point))
            lines = [
                Relation(spin, self._tree(each.spin)),
                Relation(own, self._tree(each.velocity)),
            ]
            if centre != point:
                if self._request.explain:
                    lever = t.Call("cross", (self._model.scope.chord(point, centre), spin))
                    lines.append(Relation(moved, t.Sum((own, lever))))
                lines.append(Relation(moved, self._tree(self._velocity_at(each, point))))
            title = Message(
                "motion of {solid}/{ref}, {kind} at {point}:",
                solid=each.solid,
                ref=each.ref,
                kind=each.joint.kind.title,
                point=centre,
            )
            yield Step(bullet(title), tuple(lines))

    def _project(self, vector: Vec, basis: str, of_spins: bool) -> None:
        model, parts = self._model, vector.components(self._model.frames[basis])
        lines = {
            index: Relation(
                self._spelled(null_sum(self._simplifier, tidy(parts[index])).left), t.ZERO
            )
            for index in useful_axes(model, basis, along_normal=of_spins)
        }
        if lines := {index: line for index, line in lines.items() if line != TRIVIAL}:
            title = Message("Project on {axes}", axes=axis_list(model, basis, lines))
            self._written.state(Message("{sentence}:", sentence=title), list(lines.values()))
        else:
            self._written.add([Step(Message("This holds whatever the rates are."))])

    def add(self, closing: Connection) -> None:
        """The loop that this joint closes, from its solid that is nearest to the ground."""
        model, written = self._model, self._written
        first, second = closing.solids
        way: list[tuple[str, Connection, str]] = [*model.tree.path(first, second)]
        way.append((second, closing, first))
        lowest = min(range(len(way)), key=lambda index: model.tree.depth[way[index][0]])
        way = way[lowest:] + way[:lowest]
        order = list(model.solids)
        if order.index(way[0][2]) > order.index(way[-1][0]):
            way = [(after, joint, before) for before, joint, after in reversed(way)]
        solids = [before for before, _, _ in way]
        own = self._request.basis or solids[0]
        motions = [self._motion(after, joint, before, own) for before, joint, after in way]
        point = self._point or self._best_point(motions)
        spin = vector_sum(each.spin for each in motions)
        velocity = vector_sum(self._velocity_at(each, point) for each in motions)
        bases = [*bases_of(model, solids[:1]), *(basis_of_joint(model, j) for _, j, _ in way)]
        basis = self._request.basis or shortest_basis(model, [spin, velocity], bases)
        label = "-".join([*solids, solids[0]])
        title = Message(
            "Kinematic closure of the loop {label}, at {point}", label=label, point=point
        )
        written.add([Heading(title), *self._torsors(motions, point)])
        spins = t.Sum(tuple(t.omega(each.solid, each.ref) for each in motions))
        written.add([Step(Message("The rotation vectors add up:"), (Relation(spins, t.ZERO),))])
        self._project(spin, basis, of_spins=True)
        speeds = t.Sum(tuple(t.velocity(point, each.solid, each.ref) for each in motions))
        text = Message("The velocities at {point} add up:", point=point)
        written.add([Step(text, (Relation(speeds, t.ZERO),))])
        self._project(velocity, basis, of_spins=False)


def kinematic_equations(request: Request, point: str | None) -> Answer:
    """The closure of each independent loop at `point`, then the laws of the transmissions.

    With no point, each loop is closed where its equations hold the fewest unknown rotations.
    """
    problem = request.problem
    model, written = problem.model, WrittenEquations(problem)
    writer = _LoopWriter(request, point and problem.scope.point(point), written)
    rolling = [joint for joint in model.transmissions if isinstance(joint, Rolling)]
    others = [joint for joint in model.transmissions if joint not in rolling]
    with within_budget():
        for joint in (*model.tree.closing, *rolling):
            writer.add(joint)
        if others and written.items:
            written.add([Heading(Message("Transmissions"))])
        for step in transmission_laws(problem.simplifier, others, in_rates=True):
            written.state(step.text, step.lines)
    if not written.items:
        written.add([Step(Message("No loop closes: the rates are tied by no equation."))])
    EquationAudit(problem).check(written.lines)
    return written.answer()
