"""Formulas that are too long as they stand: their repeated parts go under `where`."""

from __future__ import annotations

from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import transform
from mechsolve.algebra.expr import Atom, Expr, symbol
from mechsolve.algebra.functions import atan2
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.model.formulas.declared_names import COUNTS
from mechsolve.model.mechanics.exact_evaluator import Value, scalars_of
from mechsolve.model.mechanics.nested_evaluator import NestedEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.quantities import Subject
from mechsolve.symbolic.forms.named_parts import NamedCoefficients, most_digits

# In names and numbers:
LONGEST_WHOLE = 400  # a formula of kinematics, beyond which its repeated parts are named
LONGEST_IN_PARTS = 2500  # the same with all that is under its `where`
_LONGEST_NESTED = 1200  # a nested form written out, beyond which no simplification is tried
_FEWEST_TURNS = 5  # in a chain whose formulas may be that long
MOST_DIGITS, _MOST_DRAWN_DIGITS = 20, 7  # of a coefficient that is printed in its place
_WORK = 100_000


def taken_names(model: Model) -> set[str]:
    """The names that a part of a formula can't be given."""
    return {*model.scope.constants, *model.variables, *model.actuators}


def with_named_coefficients(
    model: Model, value: Value, where: dict[str, Expr]
) -> tuple[Value, dict[str, Expr]]:
    """A law and its `where`, with a name for each coefficient if measures make them long."""
    digits = most_digits([*scalars_of(value), *where.values()])
    if digits <= (MOST_DIGITS if model.drawn is None else _MOST_DRAWN_DIGITS):
        return value, where
    name = NamedCoefficients(taken_names(model))

    def unscaled(atom: Atom, args: list[Expr]) -> Expr | None:
        """A direction does not depend on the unit that its coordinates are multiples of."""
        for unit in atom.symbols if atom.kind == "atan2" and len(atom.symbols) == 1 else ():
            parts = [arg / symbol(unit) for arg in args]
            if model.parameters.values.get(unit, 0) > 0 and not any(p.symbols for p in parts):
                return atan2(*parts)
        return None

    def named(expr: Expr) -> Expr:
        return name(transform(expr, unscaled))

    laws = {each: named(expr) for each, expr in where.items()}
    short = value.map(named) if isinstance(value, Vec) else named(value)
    before, after = (
        sum(e.size for e in (v, *w.values())) for v, w in ((value, where), (short, laws))
    )
    return (short, name.where | laws) if after <= 1.2 * before else (value, where)


def nested_form(model: Model, tree: Tree, basis: str | None) -> Value | None:
    """A formula of kinematics along a long chain, if even its nested form is long; or None.

    That form takes a few operations a joint, and its size written out tells that of the others.
    """
    if max(frame.depth for frame in model.frames.values()) < _FEWEST_TURNS or any(
        model.is_effort(node)
        or (isinstance(node, t.Name) and node.name in COUNTS)
        or (isinstance(node, t.Quantity) and node.row.subject not in (Subject.POINT, Subject.BASIS))
        for node in t.walk(tree)
    ):
        return None
    with suppress(TooLargeError), budget(_WORK):
        evaluator = NestedEvaluator(model, basis or model.ground)
        value = evaluator.read(tree)
        if isinstance(value, Vec):
            value = evaluator.projected(value)
        if value.size > _LONGEST_NESTED:
            return value
    return None
