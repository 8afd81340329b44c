"""The working for efforts with dry friction: the equilibrium, then the law of each rough joint."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.expr import Expr
from mechsolve.explain.effort_steps import EffortWorking
from mechsolve.explain.point_steps import too_long_step
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.model.mechanics.friction_elements import FrictionElement, LinearForm, as_expr
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Step
from mechsolve.symbolic.efforts.coulomb_laws import CoulombLaws
from mechsolve.symbolic.efforts.friction_efforts import FrictionEfforts

_WORK = 1_500_000  # of exact algebra, for the working of one effort


def effort_working(problem: Problem) -> EffortWorking | FrictionWorking:
    """A new working for the efforts of a problem, with or without dry friction."""
    efforts = problem.literal_efforts
    if isinstance(efforts, FrictionEfforts):
        return FrictionWorking(efforts)
    return EffortWorking(problem.simplifier, efforts)


class FrictionWorking:
    """Isolations with the friction components as names, then the laws that give these."""

    def __init__(self, efforts: FrictionEfforts) -> None:
        self._efforts = efforts
        self._isolations = EffortWorking(efforts.simplifier, efforts.open)
        self._stated: set[str] = set()  # the components whose laws were given

    def of_unknown(self, unknown: EffortComponent) -> list[Step]:
        """The working for an effort or a limit, up to its result."""
        with suppress(TooLargeError), budget(_WORK):
            if unknown.role is Role.LIMIT:
                return self._of_limit(unknown)
            names = self._efforts.open.solved(t.Name(unknown.name)).symbols
            if names.isdisjoint(self._efforts.symbolic):
                return self._isolations.of_unknown(unknown)
            if unknown.name in self._stated:
                return [Step(Message("{unknown} was found above.", unknown=t.Name(unknown.name)))]
            steps = self._isolations.of_components([unknown])
            return steps + self._sliding(names)
        return [too_long_step()]

    def of_formula(self, tree: Tree) -> list[Step]:
        """The working for the efforts that a formula holds, then for their friction."""
        efforts = self._efforts
        if isinstance(tree, t.Name):
            return self.of_unknown(efforts.actions.named[tree.name])
        with suppress(TooLargeError), budget(_WORK):
            names = efforts.open.solved(tree).symbols
            limits = (each for each in efforts.actions.limits if each.name in names)
            steps = [step for each in limits for step in self._of_limit(each)]
            return steps + self._isolations.of_formula(tree) + self._sliding(names)
        return [too_long_step()]

    def _sliding(self, names: Iterable[str]) -> list[Step]:
        efforts = self._efforts
        if not any(each.name in names for law in efforts.friction for each in law.components):
            return []
        new = [name for name in efforts.coulomb.needed_by(names) if name not in self._stated]
        self._stated.update(new)
        steps = [*self._laws(efforts.coulomb, self._isolations, new)]
        return steps + self._solution(efforts.coulomb, new)

    def _line(self, name: str, expr: Expr) -> Relation:
        return Relation(t.Name(name), self._efforts.simplifier.tree(expr))

    def _laws(self, laws: CoulombLaws, working: EffortWorking, names: list[str]) -> Iterator[Step]:
        """For each joint, the equations of its normal effort, then its law."""
        for element in {laws.elements[name].joint: laws.elements[name] for name in names}.values():
            yield from working.of_components(
                _held(f for _, parts in element.normals for f in parts)
            )
            own = [each.name for each in element.components if each.name in names]
            lines = tuple(self._line(name, laws.stated(name)) for name in own)
            yield Step(_law_in_words(element, laws), lines)

    def _solution(self, laws: CoulombLaws, names: list[str]) -> list[Step]:
        gathered = self._efforts.gathered
        lines = tuple(self._line(name, gathered(laws.solution(name))) for name in names)
        return [Step(Message("With the equations above, this gives:"), lines)] if lines else []

    def _of_limit(self, limit: EffortComponent) -> list[Step]:
        efforts = self._efforts
        _, _, laws, unknown, loaded = efforts.limit_formula(limit)
        working = EffortWorking(efforts.simplifier, laws.efforts)
        if unknown is None:
            return self._of_ratios(laws, working, loaded)
        names = laws.needed_by([unknown.name, *laws.efforts.formula(unknown).symbols])
        steps = [*working.of_components([unknown]), *self._laws(laws, working, names)]
        if not limit.wrenches:
            start = Message("At the least coefficient, these joints are all about to slide.")
            return [Step(start), *steps, Step(Message("Eliminate the efforts to get it."))]
        start = Message(
            "At {limit}, the mechanism is about to move against {actuator}: friction helps it.",
            limit=t.Name(limit.name),
            actuator=t.Name(unknown.name),
        )
        if (laws.value(efforts.formula(limit)) > 0) == (limit.factor.leading() > 0):
            start = Message(
                "At {limit}, {actuator} is about to move the mechanism: friction is against it.",
                limit=t.Name(limit.name),
                actuator=t.Name(unknown.name),
            )
        return [Step(start), *steps, *self._solution(laws, names)]

    def _of_ratios(
        self, laws: CoulombLaws, working: EffortWorking, loaded: Iterable[FrictionElement]
    ) -> list[Step]:
        """Where equilibrium settles the efforts of the joints that stick."""
        steps, tree = [], self._efforts.simplifier.tree
        for element in loaded:
            forms = [*element.tangential, *(f for _, parts in element.normals for f in parts)]
            steps += working.of_components(_held(forms, Role.FRICTION))
            text = Message(
                "By Coulomb's law, {joint} does not slide while {grip} is at most its coefficient "
                "times {pressure}.",
                joint=_called(element.joint),
                grip=tree(laws.norm(map(as_expr, element.tangential))),
                pressure=tree(laws.pressure(element, as_expr)),
            )
            steps.append(Step(text))
        return steps or [Step(Message("No joint needs friction to stay still."))]


def _held(forms: Iterable[LinearForm], *also: Role) -> list[EffortComponent]:
    """The reactions that these forms hold."""
    return [each for form in forms for each, _ in form if each.role in (Role.REACTION, *also)]


def _called(joint: Connection) -> Message:
    if not joint.points:
        return joint.description
    return Message("{joint} at {point}", joint=joint.description, point=joint.centre)


def _law_in_words(element: FrictionElement, laws: CoulombLaws) -> Message:
    joint = element.joint
    is_screw = isinstance(joint, Joint) and bool(joint.lead)
    if element.is_rough and is_screw:
        return Message(
            "In {joint}, the thread's force leans by the angle of friction, against the sliding. "
            "That adds a torque to that of a perfect thread:",
            joint=_called(joint),
        )
    if element.is_rough:
        return Message("Coulomb's law in {joint}, against the sliding:", joint=_called(joint))
    ends = [Message("the rotation"), Message("the translation")] if is_screw else joint.solids
    source, sink = ends[:: -laws.leaning(element.components[0].name)]
    return Message(
        "In {joint}, the power flows from {source} to {sink}, which gets that times the "
        "efficiency. The effort lost is:",
        joint=_called(joint),
        source=source,
        sink=sink,
    )
