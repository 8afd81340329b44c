"""A formula of the pose as an input: one more coordinate, tied to it by a position constraint.

That constraint is no joint, so it carries no force and changes neither mobility nor efforts.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.language import tree as t
from mechsolve.messages.errors import Text
from mechsolve.model.geometry.equations import StatedConstraint
from mechsolve.model.joints.joint import Variable
from mechsolve.model.mechanism import Model


@dataclass(frozen=True)
class FormulaInput(Variable):
    """A coordinate that is worth a formula of the pose. Its name is that formula, as typed."""

    formula: t.Tree = field(kw_only=True)
    place: str = field(kw_only=True)

    @property
    def constraint(self) -> StatedConstraint:
        relation = t.Relation(t.Name(self.name), self.formula)
        return StatedConstraint(relation, Text(self.name, self.place))


def formula_inputs(model: Model) -> dict[str, FormulaInput]:
    """The formulas that drive a model, by name."""
    return {n: each for n, each in model.variables.items() if isinstance(each, FormulaInput)}


def without_rates(tree: t.Tree) -> tuple[t.Tree, int]:
    """What a formula is the time derivative of, and the order of that derivative."""
    order = 0
    while isinstance(tree, t.Derivative):
        tree, order = tree.operand, order + 1
    return tree, order


def input_name(model: Model, tree: t.Tree) -> str | None:
    """The name of the formula input, or of its rate, that a formula is, if it is one."""
    formula, order = without_rates(tree)
    names = (name for name, each in formula_inputs(model).items() if each.formula == formula)
    return next((dotted(name, order) for name in names), None)


def spelled_out(model: Model, name: str) -> t.Tree:
    """A name as a tree: a formula input gives its formula, and its rate that one's derivative."""
    base, order = undotted(name)
    variable = model.variables.get(base)
    if not isinstance(variable, FormulaInput):
        return t.Name(name)
    tree = variable.formula
    for _ in range(order):
        tree = t.Derivative(tree, None)
    return tree
