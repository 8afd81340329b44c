"""The working for a law: closure, projections, eliminations, the branch, then the rates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from mechsolve.algebra.calculus import undotted
from mechsolve.algebra.expr import Expr, hold
from mechsolve.explain.point_steps import PointWorking
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.notes import say
from mechsolve.model.geometry.equations import (
    OrientationClosure,
    ScalarConstraint,
    StatedConstraint,
)
from mechsolve.model.geometry.point_graph import Loop
from mechsolve.model.joints.transmissions.wheels import SizedWheels, WheelPair
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Step, slots
from mechsolve.symbolic.closure.branches import PositionLaw
from mechsolve.symbolic.closure.derived_equations import DerivedEquation, Origin
from mechsolve.symbolic.closure.input_output import InputOutputLaws, StatedLaw
from mechsolve.symbolic.forms.tree_writer import basis_of


def _rule(name: str) -> str:
    return {
        "linear": say("This is linear in {0}:", "L'équation est linéaire en {0} :"),
        "quadratic": say(
            "This is of the second degree; solve it for {0}:",
            "L'équation est du second degré ; on en tire {0} :",
        ),
        "harmonic": say(
            "This is linear in a cosine and a sine; solve it for {0}:",
            "L'équation est linéaire en un cosinus et un sinus ; on en tire {0} :",
        ),
        "both": say(
            "These give both the cosine and the sine, hence {0}:",
            "On a le cosinus et le sinus, d'où {0} :",
        ),
    }.get(name, say("Solve for {0}:", "On en tire {0} :"))


class _LawWorking:
    def __init__(self, problem: Problem, laws: InputOutputLaws) -> None:
        self._problem, self._laws, self._simplifier = problem, laws, problem.simplifier
        self._said: set[int] = set()

    def _first_time(self, thing: object) -> bool:
        new = id(thing) not in self._said
        self._said.add(id(thing))
        return new

    def _zero(self, expr: Expr) -> Relation:
        negative = sum(c < 0 for _, c in expr) * 2 > len(expr)
        return Relation(self._simplifier.write(-expr if negative else expr), t.ZERO)

    def origin(self, origin: Origin, projected: bool = True) -> Iterator[Step]:
        if not self._first_time(origin):
            return
        problem = self._problem
        if isinstance(origin, Loop):
            chords = t.summed([problem.scope.chord(leg.start, leg.end) for leg in origin.legs])
            vectors = t.summed(
                [self._simplifier.tree(leg.vector) for leg in origin.legs if leg.vector]
            )
            title = say(
                f"Geometric closure of the loop {origin.label}:",
                f"Fermeture géométrique de la boucle {origin.label} :",
            )
            yield Step(title, (Relation(chords, t.ZERO), Relation(vectors, t.ZERO)))
        elif isinstance(origin, OrientationClosure):
            yield Step(
                say(
                    f"Angular closure: the turns around {origin.label} bring each basis back to "
                    "itself.",
                    f"Fermeture angulaire : les rotations autour de {origin.label} ramènent "
                    "chaque base sur elle-même.",
                )
            )
        elif isinstance(origin, StatedConstraint):
            yield from self._stated(origin)
        else:
            yield from self._tie(origin)
        for source in self._laws.positions.sources if projected else ():
            if source.origin is origin and (
                facts := [f for f in source.basic if f.how == "projection"]
            ):
                yield self._projected([fact for fact in facts if self._first_time(fact)])

    def _projected(self, facts: list[DerivedEquation]) -> Step:
        axes = [
            self._simplifier.write.unit_vector(f.direction)
            for f in facts
            if f.direction and basis_of(f.direction)
        ]
        listed = slots(axes)
        text = (
            say(f"Project on {listed}:", f"On projette sur {listed} :")
            if len(axes) == len(facts)
            else say("Project it:", "On projette :")
        )
        return Step(text, tuple(self._zero(fact.expr) for fact in facts), tuple(axes))

    def _stated(self, stated: StatedConstraint) -> Iterator[Step]:
        working, left = PointWorking(self._problem), stated.relation.left
        if isinstance(left, t.Quantity) and any(
            j.place == stated.text.place for j in self._problem.model.joints
        ):
            ground = self._problem.model.ground
            pair = [
                replace(left, solids=(solid,), other=ground)
                for solid in (left.solids[0], left.other)
            ]
            title = say(
                f"Rolling without slipping at {left.point}:",
                f"Roulement sans glissement en {left.point} :",
            )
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
            yield Step(
                say("Imposed condition:", "Condition imposée :"), tuple(dict.fromkeys(lines))
            )

    def _tie(self, tie: ScalarConstraint) -> Iterator[Step]:
        model = self._problem.model
        line = (self._zero(tie.expr),)
        joint = next(
            (j for j in model.joints if j.place == tie.place and "-".join(j.solids) == tie.label),
            None,
        )
        if stated := self._problem.constraints.integrated.get(tie):
            yield from self.origin(stated)
            yield Step(say("Integrate it from the start:", "On intègre depuis le départ :"), line)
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
            seen = say(f", seen from {carrier}", f", vu de {carrier}") if carrier else ""
            yield Step(
                say(
                    f"Law of the {joint.kind.english} joint {tie.label}{seen}:",
                    f"Loi de la liaison {joint.kind.name} {tie.label}{seen} :",
                ),
                line,
            )
        elif "=" in tie.label:
            yield Step(say("Imposed condition:", "Condition imposée :"), line)
        else:
            yield Step(
                say(
                    f"Angular closure around {tie.label}:",
                    f"Fermeture angulaire autour de {tie.label} :",
                ),
                line,
            )

    def fact(self, fact: DerivedEquation) -> Iterator[Step]:
        for parent in fact.parents:
            yield from self.fact(parent)
        yield from self.origin(fact.origin, projected=fact.how != "projection")
        if not self._first_time(fact) or fact.how == "given":
            return
        tree = self._simplifier.tree
        if fact.how == "projection":
            yield self._projected([fact])
        elif fact.how == "pair":
            yield Step(
                say("Eliminate {0} between them:", "On élimine {0} entre ces équations :"),
                (self._zero(fact.expr),),
                (tree(fact.removed),),
            )
        elif fact.sides and fact.isolated is not None:
            text = say(
                "Put {0} on one side and square both, which removes its direction:",
                "On isole {0} et on élève au carré, ce qui élimine sa direction :",
            )
            yield Step(
                text,
                (Relation(tree(fact.sides[0]), tree(fact.sides[1])),),
                (
                    tree(
                        -fact.isolated
                        if all(c.leading() < 0 for _, c in fact.isolated)
                        else fact.isolated
                    ),
                ),
            )
        elif fact.sides:
            text = say(
                "The scalar product of two axes is the same both ways round the loop:",
                "Le produit scalaire de deux axes est le même par les deux chemins :",
            )
            yield Step(text, (Relation(tree(fact.sides[0]), tree(fact.sides[1])),))

    def law(self, law: PositionLaw) -> Iterator[Step]:
        for fact in law.facts:
            yield from self.fact(fact)
        tree, name = self._simplifier.tree, t.Name(law.name)
        stated = tuple(
            Relation(self._simplifier.write(left), tree(right)) for left, right in law.roots.stated
        )
        # What only holds up to whole turns, or on part of the motion, is no true equation.
        result = () if law.extent else (Relation(name, tree(law.expr)),)
        if not law.others:
            yield Step(_rule(law.roots.rule), stated + result, (name,))
            return
        yield Step(
            _rule(law.roots.rule).rstrip(" :") + "." if not stated else _rule(law.roots.rule),
            stated,
            (name,),
        )
        count = len(law.roots.branches)
        text = say(
            f"Of its {count} branches, the start pose is on this one",
            f"Des {count} branches, la position de départ est sur celle-ci",
        )
        text += (
            say(", which these dimensions simplify", ", que ces dimensions simplifient")
            * law.special
        )
        yield Step(
            text + (say(":", " :") if result else say(": {0}", " : {0}")),
            result,
            () if result else (tree(law.expr),),
        )

    def name(self, name: str) -> Iterator[Step]:
        laws, positions = self._laws, self._laws.positions
        base, order = undotted(name)
        for other, fact in positions.symmetries.items():
            if self._first_time(other):
                yield from self.fact(fact)
                text = say(
                    "On this assembly, these dimensions give:",
                    "Sur cet assemblage, ces dimensions donnent :",
                )
                yield Step(
                    text,
                    (Relation(t.Name(other), self._simplifier.tree(positions.defined[other])),),
                )
        if base in positions.symmetries and not order:
            return
        if base in positions.defined:
            names, scalar_constraints = {base}, []
            while more := [
                tie
                for tie in positions.scalar_constraints
                if tie not in scalar_constraints and tie.expr.symbols & names
            ]:
                scalar_constraints += more
                names |= {n for tie in more for n in tie.expr.symbols if n in positions.defined}
            for tie in scalar_constraints:
                yield from self.origin(tie)
        elif (
            base in positions.laws
            and not laws.rate_equations.get(name)
            and self._first_time(positions.laws[base])
        ):
            for other in positions.replaced.keys() & self._problem.model.moving:
                for tie in (
                    tie for tie in positions.scalar_constraints if other in tie.expr.symbols
                ):
                    yield from self.origin(tie)
            yield from self.law(positions.laws[base])
        formula = laws.formula(name, {})
        if formula is None or (not order and base in positions.laws):
            return
        line = (Relation(t.Name(name), self._simplifier.tree(formula)),)
        if speeds := laws.rate_equations.get(name):
            for speed in speeds:
                yield from self.origin(speed.origin)
            yield Step(
                say("Differentiate in time:", "On dérive par rapport au temps :"),
                tuple(self._zero(s.expr) for s in speeds),
            )
            text = (
                say("Eliminate the other rates:", "On élimine les autres dérivées :")
                if len(speeds) > 1
                else _rule("")
            )
            yield Step(text, line, (t.Name(name),))
        else:
            yield Step(
                say("Differentiate in time:", "On dérive par rapport au temps :")
                if order
                else _rule(""),
                line,
                (t.Name(name),),
            )


def law_steps(problem: Problem, laws: InputOutputLaws, statement: StatedLaw) -> list[Step]:
    working = _LawWorking(problem, laws)
    steps = [step for name in statement.through for step in working.name(name)]
    for fact in laws.positions.reduced({undotted(name)[0] for name in statement.open}):
        steps += working.fact(fact)
    return steps
