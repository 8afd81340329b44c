"""The equilibrium, or the laws of motion, of a set of isolated solids."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mechsolve.algebra.calculus import partial, substitute
from mechsolve.algebra.expr import ZERO, Expr, hold, symbol, total
from mechsolve.algebra.functions import absolute, sqrt
from mechsolve.algebra.vectors import Vec, unit, vector_sum
from mechsolve.analysis.equating.isolated_set import (
    BalanceAudit,
    NotGivenError,
    VirtualTwist,
    as_the_file_gives,
    efforts_in_any_motion,
    isolated_solids,
)
from mechsolve.analysis.equating.projection_bases import (
    axis_list,
    bases_of,
    shortest_basis,
    useful_axes,
)
from mechsolve.analysis.equating.written_equations import WrittenEquations, within_budget
from mechsolve.analysis.mechanics.info import basis_of_joint, point_of_joint
from mechsolve.explain.effort_steps import theorem_in_words
from mechsolve.explain.kinetic_steps import mass_steps
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Verbatim, Words
from mechsolve.messages.notes import note
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.model.mechanics.friction_elements import LinearForm, as_expr
from mechsolve.model.mechanism import Model
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.results.answer import ActionPair, Answer, Heading, Step, bullet


class ExternalAction(NamedTuple):
    """One line of the list of actions: a force, and its moment at `point`."""

    title: Words
    point: str
    force: Vec
    moment: Vec
    offset: Vec = Vec()  # from the point to where the force is applied


def _drawn_pose(model: Model) -> dict[str, Expr]:
    """The variables' values, in the statics of a drawing that describes one pose only."""
    if model.drawn is None or model.named or model.start or model.motion or model.inertia:
        return {}
    return dict.fromkeys(model.moving, ZERO) | model.drawn


class _FreeBody:
    """Isolates some solids: lists the actions on them, and writes the two theorems."""

    def __init__(self, problem: Problem, solids: tuple[str, ...]) -> None:
        self._problem, self._solids = problem, solids
        self._model, self._simplifier = problem.model, problem.simplifier
        self._space = space = efforts_in_any_motion(problem)
        self._joints: dict[Connection, list[EffortComponent]] = {}
        for each in (*space.actions.unknowns, *space.actions.viscous):
            if each.crosses(solids):
                self._joints.setdefault(each.joint, []).append(each)
        self._pose = _drawn_pose(problem.model)
        self._masses = space.masses(solids) if problem.model.inertia else []

    def _wrench(self, components: Sequence[EffortComponent], point: str) -> tuple[Vec, Vec]:
        space = self._space
        parts = [
            (space.wrench(each, self._solids, point), space.component(each)) for each in components
        ]
        force, moment = (vector_sum(pair[i] * size for pair, size in parts) for i in (0, 1))
        return force, moment

    def _of_joints(self, point: str) -> Iterator[ExternalAction]:
        """Each joint's action at its centre, and apart from it that of its actuator."""
        for joint, components in self._joints.items():
            pair = ActionPair(*joint.solids[:: -1 if joint.solids[0] in self._solids else 1])
            centre = point_of_joint(joint) or point
            own = [each for each in components if each.role not in (Role.ACTUATOR, Role.UNLOCATED)]
            motors = [each for each in components if each.role is Role.ACTUATOR]
            if own:
                title = Verbatim("{kind} {pair}", kind=joint.kind.title, pair=pair)
                yield ExternalAction(title, centre, *self._wrench(own, centre))
            if motors:
                named = Message("actuator {pair}", pair=pair)
                yield ExternalAction(named, centre, *self._wrench(motors, centre))

    def _given(self) -> Iterator[ExternalAction]:
        """The weights, and the loads that come from outside or whose reaction the solids bear."""
        model, space = self._model, self._space
        for mass in space.masses(self._solids) if model.gravity else ():
            title = Message("weight of {solid}", solid=mass.solid)
            weight, _ = space.in_plane(space.weight(mass), Vec())
            yield ExternalAction(title, mass.point, weight, Vec(), mass.offset)
        for load in model.loads:
            if (borne := load.solid in self._solids) != (load.by in self._solids):
                force, torque = space.in_plane(space.vector(load.force), space.vector(load.torque))
                title, sign = Message("load on {solid}", solid=load.solid), 1
                if load.distribution:
                    title = Message("resultant of the distributed {load}", load=title)
                if not borne:
                    title, sign = Message("reaction of the load on {solid}", solid=load.solid), -1
                yield ExternalAction(load.labelled(title), load.point, force * sign, torque * sign)

    def _actions(self, point: str) -> list[ExternalAction]:
        found = (*self._of_joints(point), *self._given())
        return [action for action in found if action.force or action.moment]

    def _moment(self, action: ExternalAction, point: str) -> Vec:
        """Varignon's formula: M(P) = M(A) + PA ∧ F."""
        lever = self._space.lever(point, action.point, action.offset)
        return self._space.in_plane(Vec(), action.moment + lever.cross(action.force))[1]

    def _tree(self, vector: Vec) -> Tree:
        """A vector with its unknowns each along its own axis, as the joint has them."""
        vector = self._simplifier.named(vector).map(self._space.without_constants)
        return self._simplifier.write.vector(vector.map(self._simplifier.scalar), factored=False)

    def _listed(self, action: ExternalAction, point: str, moved: bool) -> Step:
        force, moment = self._tree(action.force), self._tree(action.moment)
        known = self._model.left_out.keys().isdisjoint(action.offset.symbols)
        at: Words = action.point
        if action.offset:
            at = Message("its centre of mass")
        if not action.force:
            text = Message("{action}: torque {moment}", action=action.title, moment=moment)
        elif not action.moment:
            text = Message(
                "{action}: force {force} at {point}", action=action.title, force=force, point=at
            )
        else:
            text = Message(
                "{action}: force {force}, and moment {moment} at {point}",
                action=action.title,
                force=force,
                moment=moment,
                point=at,
            )
        if moved and known and action.force and (action.point != point or action.offset):
            there = self._tree(self._moment(action, point))
            text = Message(
                "{action}; moment at {point}: {moment}", action=text, point=point, moment=there
            )
        return Step(bullet(text))

    def _inertia(self, point: str) -> tuple[Vec, Vec]:
        """The dynamic torsor of the set, at a point."""
        parts = [self._space.momentum(m, point, self._model.ground, True) for m in self._masses]
        force, moment = (vector_sum(part[i] for part in parts) for i in (0, 1))
        return self._space.in_plane(force, moment)

    def _best_point(self) -> str:
        """The centre of the joint that has the most unknown forces, which then have no moment."""

        def forces(joint: Connection) -> int:
            return sum(bool(each.wrenches[0].force) for each in self._joints[joint])

        best = max((joint for joint in self._joints if joint.points), key=forces, default=None)
        return best.centre if best else self._model.first_point(self._solids[0])

    def _inertia_steps(self, point: str, resultant: Vec) -> Iterator[Step]:
        model = self._model
        if any(mass.unknown_centre or mass.unknown_moments for mass in self._masses):
            return
        delta = t.Quantity("delta", point, self._solids, model.ground)
        yield from mass_steps(model, self._simplifier, delta)
        force = self._simplifier.tree(resultant)
        yield Step(Message("The dynamic resultant is {force}.", force=force))

    def write(
        self, written: WrittenEquations, audit: BalanceAudit, request: Request, point: str | None
    ) -> None:
        model, point = self._model, point or self._best_point()
        actions, inertia = self._actions(point), self._inertia(point)
        unlocated = [e for each in self._joints.values() for e in each if e.role is Role.UNLOCATED]
        hidden = self._wrench(unlocated, point)
        columns = (
            [*(action.force for action in actions), hidden[0]],
            [*(self._moment(action, point) for action in actions), hidden[1]],
        )
        bases = [model.ground, *bases_of(model, self._solids)]
        bases += [basis_of_joint(model, joint) for joint in self._joints]
        basis = request.basis or shortest_basis(model, [*columns[0], *columns[1], *inertia], bases)
        title = Message("Isolate {solids}. The actions on it are:", solids=", ".join(self._solids))
        listed = [self._listed(action, point, request.explain) for action in actions]
        written.add([Step(title, leads=True), *listed])
        if request.explain and self._masses:
            written.add(self._inertia_steps(point, inertia[0]))
        for at, column, needed in zip((None, point), columns, inertia, strict=True):
            lines: dict[int, Relation] = {}
            omitted: dict[str, tuple[Words, list[int]]] = {}
            for index in useful_axes(model, basis, along_normal=at is not None):
                axis = unit(model.frames[basis], index)
                try:
                    lines[index] = self._equation(column, needed, axis)
                except NotGivenError as error:
                    omitted.setdefault(str(error.cause), (error.cause, []))[1].append(index)
                else:
                    self._check(audit, lines[index], at, axis)
                    if self._pose:
                        lines[index] = self._equation(column, needed, axis, self._pose)
            if lines:
                text = theorem_in_words(bool(self._masses), at, axis_list(model, basis, lines))
                written.state(text, list(lines.values()))
            for cause, axes in omitted.values():
                written.add([Step(_omission(at, axis_list(model, basis, axes), cause))])

    def friction_laws(self) -> Iterator[Step]:
        """Coulomb's law in each rough joint that acts on the set; a thread's is not one of them."""
        for element in self._space.friction:
            joint = element.joint
            is_thread = isinstance(joint, Joint) and bool(joint.lead)
            if joint in self._joints and element.is_rough and not is_thread:
                pressure = total(hold(arm) * _norm(parts) for arm, parts in element.normals)
                limit = hold(element.coefficient) * hold(pressure)
                sides = (
                    self._simplifier.tree(limit),
                    self._simplifier.tree(_norm(element.tangential)),
                )
                text = Message(
                    "Coulomb's law in {joint} is {law}, with equality while it slides.",
                    joint=joint.description,
                    law=Relation(*sides, ">="),
                )
                yield Step(text)

    def _equation(
        self, column: Sequence[Vec], needed: Vec, axis: Vec, pose: dict[str, Expr] | None = None
    ) -> Relation:
        """On the left the unknowns, as listed, then the loads; on the right the inertia terms."""
        problem, simplifier = self._problem, self._simplifier
        parts = [as_the_file_gives(problem, vector.dot(axis)) for vector in column]
        parts = [substitute(part, pose or {}) for part in parts]
        known = [part for part in parts if part.symbols.isdisjoint(self._space.actions.named)]
        shown = [*(self._by_unknowns(part) for part in parts if part not in known), total(known)]
        shown[-1] = simplifier.scalar(shown[-1])
        left = t.summed([simplifier.write(each) for each in shown if each])
        right = simplifier.by_rates(as_the_file_gives(problem, needed.dot(axis)))
        return Relation(left, simplifier.write(right))

    def _by_unknowns(self, expr: Expr) -> Expr:
        """As Σ coefficient · unknown + what is known, each part at its shortest."""
        names = sorted(expr.symbols & self._space.actions.named.keys())
        shares = [
            hold(self._simplifier.scalar(partial(expr, name))) * symbol(name) for name in names
        ]
        return total(
            [*shares, self._simplifier.scalar(substitute(expr, dict.fromkeys(names, ZERO)))]
        )

    def _check(self, audit: BalanceAudit, equation: Relation, point: str | None, axis: Vec) -> None:
        """A projection is the power in a unit slide along its axis, or a unit turn about it."""
        quantities = self._problem.generic_solver.quantities
        along, null = quantities.of_vector(axis), quantities.null
        twist = (null, along) if point else (along, null)
        audit.check(equation, [VirtualTwist(self._solids, point or self._model.origin, *twist)])


def _norm(forms: Sequence[LinearForm]) -> Expr:
    parts = list(map(as_expr, forms))
    return absolute(parts[0]) if len(parts) == 1 else sqrt(total(hold(p) ** 2 for p in parts))


def _omission(point: str | None, axes: Words, cause: Words) -> Message:
    if point:
        return Message("No equation of moments along {axes}: {cause}.", axes=axes, cause=cause)
    return Message("No equation of forces along {axes}: {cause}.", axes=axes, cause=cause)


def equilibrium_equations(request: Request, sets: Sequence[str], point: str | None) -> Answer:
    """The two theorems for each set as typed; with none, for each solid in turn."""
    problem = request.problem
    model, written = problem.model, WrittenEquations(problem)
    point = point and problem.scope.point(point)
    isolated = [isolated_solids(model, typed) for typed in sets]
    isolated = isolated or [(solid,) for solid in list(model.solids)[1:]]
    audit, everything = BalanceAudit(problem), {solid for each in isolated for solid in each}
    if _drawn_pose(model):
        note(Message("these formulas are those of the drawn pose"))
    for solids in isolated:
        if len(isolated) > 1:
            written.add([Heading(Message("Isolating {solids}", solids=" + ".join(solids)))])
        with within_budget(model, everything):
            body = _FreeBody(problem, solids)
            body.write(written, audit, request, point)
            written.add(body.friction_laws())
    return written.answer()
