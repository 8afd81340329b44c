"""A coupling: any law between variables, whatever mechanism carries it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

from mechsolve.algebra.calculus import dotted, partial
from mechsolve.algebra.expr import ONE, Expr, symbol, total
from mechsolve.algebra.trig import is_zero
from mechsolve.description.entry_records import JointRecord
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, located, placed
from mechsolve.messages.notes import note
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.geometry.equations import ScalarConstraint
from mechsolve.model.joints.joint import Joint, JointType, Wrench
from mechsolve.model.joints.transmissions.base import Framework, Transmission, UnitEffort


@dataclass(frozen=True, eq=False)
class Coupling(Transmission):
    """f(q) = 0. Its effort on each variable q is C · ∂f/∂q: C is the law's Lagrange multiplier."""

    names = ("couplage", "coupling")
    keys = "law efficiency?"

    residual: Expr

    @classmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        assert record.law
        scope = framework.scope
        relation = scope.equation(record.law)
        with located(record.law):
            if scope.is_vector(relation.left) or scope.is_vector(relation.right):
                raise InputError(Message("a coupling's law is between scalars"))
            exact = ExactInterpreter(framework.frames, framework.points.chord)
            residual = exact.scalar(relation.left) - exact.scalar(relation.right)
            constants = {"pi", *framework.parameters.written}
            residual = _integrated(residual, constants, scope.variables)
            known = {*constants, *scope.variables}
            for name in sorted(residual.symbols - known):
                raise InputError(
                    Message(
                        "a coupling ties the variables themselves, so it can't hold `{name}`",
                        name=name,
                    )
                )
            if not residual.symbols & scope.variables.keys():
                raise InputError(Message("a coupling's law has to hold a variable"))
        if record.efficiency and len(residual.symbols & scope.variables.keys()) != 2:
            cause = Message("an `efficiency` needs a law between two variables, in and out")
            raise InputError(cause, record.efficiency.place)
        coupling = cls.placed(record, kind, framework, residual=residual)
        for joint in dict.fromkeys(coupling.unlocated_bearings()):
            if joint.resistance.friction is not None:
                assumption = Message(
                    "this coupling is taken to act along its variables alone, with no side force "
                    "that would add to the friction in {joint}",
                    joint=joint.description,
                )
                note(placed(record.place, assumption))
        return coupling

    def law(self) -> ScalarConstraint:
        return self.scalar_law(self.residual)

    def _holders(self) -> dict[str, list[Joint]]:
        """Each variable of the law, with the joints that move with it."""
        names = sorted(self.residual.symbols & self.framework.variables.keys())
        return {n: [joint for joint in self.framework.joints if joint.moves_with(n)] for n in names}

    def efforts(self) -> Iterator[UnitEffort]:
        wrenches = (self._on(name, partial(self.residual, name)) for name in self._holders())
        yield UnitEffort("C", tuple(wrenches))

    def _on(self, name: str, size: Expr) -> Wrench:
        """An effort of that size on one of its variables."""
        if (freedom := self.framework.variables[name].freedom) is None:
            raise InputError(
                Message("name the variable `{name}` in its joint to couple it", name=name),
                self.place,
            )
        return freedom.wrench(self._holders()[name][0].centre, size)

    def _lossy_variable(self) -> str:
        """The variable of its first solid, if one of the two is."""
        holders = self._holders()
        return max(holders, key=lambda n: any(self.solids[0] in j.solids for j in holders[n]))

    def loss(self) -> Wrench:
        return self._on(self._lossy_variable(), ONE)

    def taken_by(self, wrenches: tuple[Wrench, ...]) -> Expr:
        return -partial(self.residual, self._lossy_variable())

    def unlocated_bearings(self) -> list[Joint]:
        return [joint for holders in self._holders().values() for joint in holders]


def _integrated(residual: Expr, constants: set[str], variables: Iterable[str]) -> Expr:
    """Σ aᵢ·q̇ᵢ with constant aᵢ as Σ aᵢ·qᵢ, so that the variables are zero together, as gears are.

    Any other residual stays as it is.
    """
    ratios = {name: partial(residual, dotted(name, 1)) for name in variables}
    rest = residual - total(ratio * symbol(dotted(name, 1)) for name, ratio in ratios.items())
    if not is_zero(rest) or any(ratio.symbols - constants for ratio in ratios.values()):
        return residual
    return total(ratio * symbol(name) for name, ratio in ratios.items())
