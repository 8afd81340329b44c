"""The least coefficient as a formula, where several joints are about to slide together."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import partial, substitute
from mechsolve.algebra.expr import ONE, ZERO, Expr, hold, symbol
from mechsolve.language.tree import Name, Relation
from mechsolve.model.mechanics.actions import EffortComponent
from mechsolve.model.mechanics.friction_elements import FrictionElement
from mechsolve.model.mechanism import Model
from mechsolve.symbolic.efforts.coulomb_laws import CoulombLaws, Value
from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts
from mechsolve.symbolic.efforts.sign_conditions import sign_conditions
from mechsolve.tolerances import NEGLIGIBLE

_SHARE = "~share"  # a factor on the coefficient of one joint
_WORK = 40_000


@dataclass(frozen=True)
class ImpendingSlip:
    """The joints `slipping` are on their cones, with the coefficient `name`, beside those that are
    `moving`. `ways`, `assumed` and `value` are those of `CoulombLaws`.
    """

    moving: list[FrictionElement]
    slipping: list[FrictionElement]
    ways: Mapping[str, Expr]
    assumed: Mapping[str, Expr]
    name: str
    inputs: Sequence[str]
    value: Value
    gathered: Callable[[Expr], Expr]

    def solved(
        self, efforts: LiteralEfforts, last: EffortComponent
    ) -> tuple[Expr, list[Relation], CoulombLaws]:
        """The coefficient at which `last`, as equilibrium gives it, is on its cone too."""
        simplifier, pose = efforts.simplifier, self._drawn_pose(efforts.model)
        laws, free, gap = self._gap(efforts, last, self.slipping)
        pose = {} if gap.symbols.isdisjoint(pose) else pose
        gap = substitute(gap, pose)
        positive: list[tuple[Expr, bool]] = []
        formula = hold(self.gathered(laws.unsigned(laws.root(gap, self.name), positive)))

        def finished(expr: Expr) -> Expr:
            posed = substitute(free.resolved(expr), pose)
            return self.gathered(substitute(posed, {self.name: formula}))

        inputs = (name for name in self.inputs if name in pose)
        conditions = [Relation(Name(name), simplifier.write(pose[name])) for name in inputs]
        conditions += free.conditions(free.elements, finished)
        for each, strict in (*laws.assumed_by(last.name), *positive, (formula, False)):
            conditions += sign_conditions(finished(each), strict, simplifier, self.value)
        # The coefficient is the least only while more friction helps at each joint. Where it
        # does not, that joint is better off its cone: the solid is wedged.
        for joint in self.slipping if len(self.slipping) > 1 else ():
            rougher = joint._replace(coefficient=joint.coefficient * symbol(_SHARE))
            joints = [rougher if each is joint else each for each in self.slipping]
            with attempt(_WORK, "the conditions of the least coefficient", may_divide=True):
                change = partial(self._gap(efforts, last, joints)[2], _SHARE)
                gain = substitute(change, {_SHARE: ONE}) / hold(partial(gap, self.name))
                conditions += sign_conditions(finished(gain), False, simplifier, self.value)
        return formula, conditions, laws

    def _gap(
        self, efforts: LiteralEfforts, last: EffortComponent, joints: list[FrictionElement]
    ) -> tuple[CoulombLaws, CoulombLaws, Expr]:
        """The laws; those without `last`; and by how much equilibrium then misses its law."""

        def value(expr: Expr) -> float:
            return self.value(substitute(expr, {_SHARE: ONE}))

        others = [
            each._replace(components=tuple(c for c in each.components if c != last))
            for each in joints
        ]
        laws, free = (
            CoulombLaws(efforts, self.moving + each, self.ways, self.assumed, value)
            for each in (joints, others)
        )
        return laws, free, free.resolved(efforts.formula(last) - laws.law(last.name))

    def _drawn_pose(self, model: Model) -> dict[str, Expr]:
        """That of a drawing that names no variable, if the state is there. The same law in any
        pose would be far longer.
        """
        if model.drawn is None or model.named:
            return {}
        pose = dict.fromkeys(model.variables, ZERO) | model.drawn
        gaps = (self.value(symbol(name) - value) for name, value in pose.items())
        return pose if all(abs(gap) <= NEGLIGIBLE for gap in gaps) else {}
