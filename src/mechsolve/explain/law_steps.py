"""The working for a law: closure, projections, eliminations, the branch, then the rates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from mechsolve.algebra.calculus import undotted
from mechsolve.algebra.expr import Expr, hold
from mechsolve.explain.point_steps import PointWorking
from mechsolve.explain.willis_formula import epicyclic_trains, willis_step
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Verbatim, joined
from mechsolve.model.geometry.equations import (
    OrientationClosure,
    ScalarConstraint,
    StatedConstraint,
)
from mechsolve.model.geometry.point_graph import Loop
from mechsolve.model.joints.transmissions.wheels import SizedWheels, WheelPair
from mechsolve.model.mechanics.constraints import Constraints
from mechsolve.model.mechanism import Model
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Step
from mechsolve.symbolic.closure.branches import PositionLaw
from mechsolve.symbolic.closure.derived_equations import DerivedEquation, Origin
from mechsolve.symbolic.closure.input_output import InputOutputLaws, StatedLaw
from mechsolve.symbolic.forms.simplifier import Simplifier
from mechsolve.symbolic.forms.tree_writer import basis_of


def _solving(unknown: Tree, rule: str = "") -> Message:
    """How an equation is solved by one of the closure rules, without the final punctuation."""
    match rule:
        case "linear":
            return Message("This is linear in {unknown}", unknown=unknown)
        case "quadratic":
            return Message("This is of the second degree; solve it for {unknown}", unknown=unknown)
        case "harmonic":
            return Message(
                "This is linear in a cosine and a sine; solve it for {unknown}", unknown=unknown
            )
        case "both":
            return Message(
                "These give both the cosine and the sine, hence {unknown}", unknown=unknown
            )
    return Message("Solve for {unknown}", unknown=unknown)


def _introducing(sentence: Message, lines: tuple[Relation, ...]) -> Step:
    """A sentence, a colon, then equations."""
    return Step(Message("{sentence}:", sentence=sentence), lines, leads=not lines)


class _LawWorking:
    """Retraces how the laws were found. Each equation and its origin are written once."""

    def __init__(
        self, model: Model, simplifier: Simplifier, constraints: Constraints, laws: InputOutputLaws
    ) -> None:
        self._model, self._simplifier = model, simplifier
        self._constraints, self._laws = constraints, laws
        self._written: set[int] = set()
        self._trains = epicyclic_trains(model)

    def _first_time(self, thing: object) -> bool:
        new = id(thing) not in self._written
        self._written.add(id(thing))
        return new

    def _zero(self, expr: Expr) -> Relation:
        """`expr = 0`, with the sign that makes most terms positive."""
        negative = sum(c < 0 for _, c in expr) * 2 > len(expr)
        return Relation(self._simplifier.write(-expr if negative else expr), t.ZERO)

    def origin(self, origin: Origin, projected: bool = True) -> Iterator[Step]:
        """The closure or the constraint that equations come from, and its projections."""
        if not self._first_time(origin):
            return
        if isinstance(origin, Loop):
            chords = t.summed([self._model.scope.chord(leg.start, leg.end) for leg in origin.legs])
            vectors = t.summed(
                [self._simplifier.tree(leg.vector) for leg in origin.legs if leg.vector]
            )
            title = Message("Geometric closure of the loop {label}:", label=origin.label)
            yield Step(title, (Relation(chords, t.ZERO), Relation(vectors, t.ZERO)))
        elif isinstance(origin, OrientationClosure):
            yield Step(
                Message(
                    "Angular closure: the turns around {label} bring each basis back to itself.",
                    label=origin.label,
                )
            )
        elif isinstance(origin, StatedConstraint):
            yield from self._stated(origin)
        else:
            yield from self._scalar_constraint(origin)
        for source in self._laws.positions.sources if projected else ():
            if source.origin is origin and (
                equations := [f for f in source.basic if f.how == "projection"]
            ):
                yield self._projected(
                    [equation for equation in equations if self._first_time(equation)]
                )

    def _projected(self, equations: list[DerivedEquation]) -> Step:
        axes = [
            self._simplifier.write.unit_vector(f.direction)
            for f in equations
            if f.direction and basis_of(f.direction)
        ]
        lines = tuple(self._zero(equation.expr) for equation in equations)
        if len(axes) == len(equations):
            return _introducing(Message("Project on {axes}", axes=joined(", ", axes)), lines)
        return Step(Message("Project it:"), lines)

    def _stated(self, stated: StatedConstraint) -> Iterator[Step]:
        """A joint's condition of rolling without slipping, or a condition that the user wrote."""
        working, left = PointWorking(self._model, self._simplifier), stated.relation.left
        if isinstance(left, t.Quantity) and any(
            j.place == stated.text.place for j in self._model.joints
        ):
            ground = self._model.ground
            pair = [
                replace(left, solids=(solid,), other=ground)
                for solid in (left.solids[0], left.other)
            ]
            title = Message("Rolling without slipping at {point}:", point=left.point)
            yield Step(
                title,
                (
                    stated.relation,
                    Relation(pair[0], pair[1]),
                    *map(working.equals, pair),
                    Relation(working.value(left), t.ZERO),
                ),
            )
        else:
            lines = (
                stated.relation,
                Relation(working.value(left), working.value(stated.relation.right)),
            )
            yield Step(Message("Imposed condition:"), tuple(dict.fromkeys(lines)))

    def _scalar_constraint(self, constraint: ScalarConstraint) -> Iterator[Step]:
        """A transmission's law, an integrated or imposed condition, or an angular closure."""
        model = self._model
        line = (self._zero(constraint.expr),)
        joint = next(
            (
                j
                for j in model.joints
                if j.place == constraint.place and "-".join(j.solids) == constraint.label
            ),
            None,
        )
        if stated := self._laws.positions.integrated.get(constraint):
            yield from self.origin(stated)
            yield Step(Message("Integrate it from the start:"), line)
        elif joint:
            carrier = joint.mounting.carrier if isinstance(joint, WheelPair) else None
            if isinstance(joint, SizedWheels):
                driver, driven = joint.mounting.angles
                line = (
                    Relation(
                        self._simplifier.write(driven),
                        self._simplifier.write(joint.ratio * hold(driver)),
                    ),
                )
            title = Message(
                "Law of the {kind} joint {solids}", kind=joint.kind.title, solids=constraint.label
            )
            if carrier:
                title = Message("{law}, seen from {carrier}", law=title, carrier=carrier)
            yield _introducing(title, line)
        elif "=" in constraint.label:
            yield Step(Message("Imposed condition:"), line)
        else:
            yield Step(
                Message("Angular closure around {label}:", label=constraint.label),
                line,
            )

    def _linear_laws(self, name: str, constraints: list[ScalarConstraint]) -> Iterator[Step]:
        """The laws that give a variable. Willis' formula stands for the meshes of a planet."""
        places = {constraint.place for constraint in constraints}
        trains = [each for each in self._trains if each.meshes[0].place in places]
        told = {
            (mesh.place, "-".join(mesh.solids))
            for train in trains
            if name not in train.planet_angles
            for mesh in train.meshes
        }
        for constraint in constraints:
            if (constraint.place, constraint.label) not in told:
                yield from self.origin(constraint)
        yield from (
            willis_step(self._simplifier, each) for each in trains if self._first_time(each)
        )

    def equation(self, equation: DerivedEquation) -> Iterator[Step]:
        """How an equation was derived, after the equations that it comes from."""
        for parent in equation.parents:
            yield from self.equation(parent)
        yield from self.origin(equation.origin, projected=equation.how != "projection")
        if not self._first_time(equation) or equation.how == "given":
            return
        tree = self._simplifier.tree
        if equation.how == "projection":
            yield self._projected([equation])
        elif equation.how == "pair":
            line = self._zero(equation.expr)
            text = Message("Eliminate {unknown} between them:", unknown=tree(equation.removed))
            yield Step(text, (line,))
        elif equation.sides and equation.isolated is not None:
            line = Relation(tree(equation.sides[0]), tree(equation.sides[1]))
            negative = all(coefficient.leading() < 0 for _, coefficient in equation.isolated)
            text = Message(
                "Put {vector} on one side and square both, which removes its direction:",
                vector=tree(-equation.isolated if negative else equation.isolated),
            )
            yield Step(text, (line,))
        elif equation.sides:
            text = Message("The scalar product of two axes is the same both ways round the loop:")
            yield Step(text, (Relation(tree(equation.sides[0]), tree(equation.sides[1])),))

    def law(self, law: PositionLaw) -> Iterator[Step]:
        """The equations of a position law, their solution, and the choice of its branch."""
        for equation in law.facts:
            yield from self.equation(equation)
        tree, name = self._simplifier.tree, t.Name(law.name)
        stated = tuple(
            Relation(self._simplifier.write(left), tree(right)) for left, right in law.roots.stated
        )
        # What only holds up to whole turns, or on part of the motion, is no true equation.
        result = () if law.extent else (Relation(name, tree(law.expr)),)
        solving = _solving(name, law.roots.rule)
        if not law.others:
            yield _introducing(solving, stated + result)
            return
        yield (
            _introducing(solving, stated)
            if stated
            else Step(Verbatim("{sentence}.", sentence=solving))
        )
        branch = Message(
            "Of its {count} branches, the start pose is on this one", count=len(law.roots.branches)
        )
        if law.special:
            branch = Message("{branch}, which these dimensions simplify", branch=branch)
        if result:
            yield _introducing(branch, result)
        else:
            yield Step(Message("{branch}: {formula}", branch=branch, formula=tree(law.expr)))

    def variable(self, name: str) -> Iterator[Step]:
        """The working for a variable or for one of its rates."""
        laws, positions = self._laws, self._laws.positions
        base, order = undotted(name)
        for other, equation in positions.symmetries.items():
            if self._first_time(other):
                yield from self.equation(equation)
                text = Message("On this assembly, these dimensions give:")
                yield Step(
                    text,
                    (Relation(t.Name(other), self._simplifier.tree(positions.defined[other])),),
                )
        if base in positions.symmetries and not order:
            return
        if base in positions.defined:
            names, scalar_constraints = {base}, []
            while more := [
                constraint
                for constraint in positions.scalar_constraints
                if constraint not in scalar_constraints and constraint.expr.symbols & names
            ]:
                scalar_constraints += more
                names |= {
                    n
                    for constraint in more
                    for n in constraint.expr.symbols
                    if n in positions.defined
                }
            yield from self._linear_laws(base, scalar_constraints)
        elif (
            base in positions.laws
            and not laws.rate_equations.get(name)
            and self._first_time(positions.laws[base])
        ):
            for other in positions.replaced.keys() & self._model.moving:
                for constraint in (
                    constraint
                    for constraint in positions.scalar_constraints
                    if other in constraint.expr.symbols
                ):
                    yield from self.origin(constraint)
            yield from self.law(positions.laws[base])
        formula = laws.formula(name, {})
        if formula is None or (not order and base in positions.laws):
            return
        line = (Relation(t.Name(name), self._simplifier.tree(formula)),)
        differentiate = Message("Differentiate in time:")
        rate_equations = laws.rate_equations.get(name) or ()
        for each in rate_equations:
            yield from self.origin(each.origin)
        if rate_equations:
            yield Step(differentiate, tuple(self._zero(each.expr) for each in rate_equations))
        if len(rate_equations) > 1:
            yield Step(Message("Eliminate the other rates:"), line)
        elif order and not rate_equations:
            yield Step(differentiate, line)
        else:
            yield _introducing(_solving(t.Name(name)), line)


def law_steps(problem: Problem, laws: InputOutputLaws, statement: StatedLaw) -> list[Step]:
    """The working for each variable that a law goes through, then for those left implicit."""
    working = _LawWorking(problem.model, problem.simplifier, problem.constraints, laws)
    steps = [step for name in statement.through for step in working.variable(name)]
    for equation in laws.positions.reduced({undotted(name)[0] for name in statement.open}):
        steps += working.equation(equation)
    return steps
