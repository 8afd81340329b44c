"""A law as a result: its formula, its domain, and the implicit equations of what stays open."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping

from mechsolve.algebra.calculus import evaluate, transform, undotted
from mechsolve.algebra.derivative_rules import engaged
from mechsolve.algebra.expr import PI, Atom, Expr, all_atoms, denominator, hold
from mechsolve.algebra.functions import absolute, call
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.model.mechanics.exact_evaluator import Value, scalars_of
from mechsolve.model.mechanics.formula_inputs import formula_inputs
from mechsolve.problem.literal_results import (
    blank_result,
    exact,
    mention_unnamed,
    written,
)
from mechsolve.problem.long_formulas import MOST_DIGITS, with_named_coefficients
from mechsolve.problem.request import Request
from mechsolve.results.answer import Result
from mechsolve.symbolic.closure.branches import NEAR_START
from mechsolve.symbolic.closure.derived_equations import DerivedEquation
from mechsolve.symbolic.closure.input_output import InputOutputLaws, StatedLaw
from mechsolve.symbolic.forms.named_parts import most_digits
from mechsolve.symbolic.forms.simplifier import Simplifier
from mechsolve.tolerances import NEGLIGIBLE

_LONGEST_SYSTEM = 1500  # names and numbers, of implicit equations that are worth printing


def stated_result(
    request: Request, tree: Tree, laws: InputOutputLaws, statement: StatedLaw, first: bool = True
) -> Result:
    """A law as a result: its formula, its domain, and the implicit equations of what stays open.

    Only the `first` branch, which is the file's, gets its extent and its worked steps.
    """
    problem = request.problem
    write, positions = problem.simplifier.write, laws.positions
    result = blank_result(request, tree)
    statement, in_slot = (
        (statement, []) if request.components else _while_engaged(problem.simplifier, statement)
    )
    value, where = statement.value, statement.where
    if request.in_parts:
        value, where = with_named_coefficients(problem.model, value, where)
    result.formula = written(request, value)
    result.where = [(name, written(request, expr)) for name, expr in where.items()]
    result.valid_when = list(dict.fromkeys(_domain_conditions(problem.simplifier, value, where)))
    result.valid_when += in_slot
    remarks: list[Words] = []
    if in_slot:
        remarks.append(Message("the wheel then rests, and gains one slot a turn"))
    if statement.open:
        names = {undotted(name)[0] for name in statement.open}
        equations = positions.reduced(names)
        if too_many := sum(each.expr.size for each in equations) > _LONGEST_SYSTEM or (
            most_digits(each.expr for each in equations) > MOST_DIGITS
        ):
            equations = []
        result.implicit = [_equation(problem.simplifier, equation) for equation in equations]
        result.implicit += [each.relation for each in problem.constraints.rates]
        known = {
            name
            for equation in equations
            for name in equation.expr.symbols
            if laws.is_dependent(name)
        }
        for name in sorted(
            known - positions.unknown - statement.where.keys(),
            key=list(problem.model.variables).index,
        ):
            more = laws.stated(exact(problem, t.Name(name)))
            listed = dict(result.where)
            result.where += [
                (n, write(e))
                for n, e in (*more.where.items(), (name, more.value))
                if n not in listed
            ]
        remarks.append(
            Message(
                "no closed form for {names}: values are found numerically",
                names=", ".join(sorted(names)),
            )
        )
        if too_many:
            remarks.append(Message("their equations are too long to read"))
            result.formula, result.where, result.valid_when = None, [], []
        elif result.formula == tree:
            result.formula = None
            result.rate = _rate_law(request, tree, laws)
    extent = laws.extent(statement) if problem.has_dimensions and first else 0
    if extent == NEAR_START:
        remarks.append(
            Message(
                "this holds from the start to the first pose where two branches meet; the "
                "motion goes on along another"
            )
        )
    result.remark = joined("; ", remarks) if remarks else ""
    mention_unnamed(
        problem, [each for each in (result.formula, *dict(result.where).values()) if each]
    )
    if request.explain and first:
        from mechsolve.explain.law_steps import law_steps

        result.steps = law_steps(problem, laws, statement)
    return result


def _while_engaged(
    simplifier: Simplifier, statement: StatedLaw
) -> tuple[StatedLaw, list[Relation]]:
    """A Geneva wheel's law is the one that holds while the pin is in a slot."""
    limits: list[Relation] = []

    def in_slot(atom: Atom, args: list[Expr]) -> Expr | None:
        if atom.kind != "geneva":
            return None
        widest, angle = simplifier.tree(PI / 2 - args[1]), simplifier.tree(absolute(args[0]))
        limits.append(Relation(widest, angle, ">="))
        return engaged(args[0], args[1], call)

    def changed(expr: Expr) -> Expr:
        return transform(expr, in_slot)

    value = (
        statement.value.map(changed)
        if isinstance(statement.value, Vec)
        else changed(statement.value)
    )
    where = {name: changed(expr) for name, expr in statement.where.items()}
    return statement._replace(value=value, where=where), list(dict.fromkeys(limits))


def _rate_law(request: Request, tree: Tree, laws: InputOutputLaws) -> Relation | None:
    """The law of a variable's rate, for one that has no closed form itself."""
    model = request.problem.model
    if model.free_frames and formula_inputs(model):
        return None  # it would take long to find, and be written in the unnamed angles of balls
    if not isinstance(tree, t.Name) or (rate := laws.formula(f"{tree.name}_dot", {})) is None:
        return None
    return Relation(t.Name(f"{tree.name}_dot"), request.problem.simplifier.tree(rate))


def _sides(expr: Expr) -> tuple[Expr, Expr]:
    """The positive terms, and the negative ones with their sign changed: expr = first - second."""
    positive = Expr({monomial: c for monomial, c in expr if c > 0})
    return positive, positive - expr


def _equation(simplifier: Simplifier, equation: DerivedEquation) -> Relation:
    """An implicit equation written with two sides, as a sum of squares if it comes from a
    length.
    """
    if equation.squares and equation.sides:
        return Relation(
            t.summed(
                [simplifier.write(hold(simplifier.scalar(each)) ** 2) for each in equation.squares]
            ),
            simplifier.tree(equation.sides[0]),
        )
    left, right = sorted(_sides(simplifier.scalar(equation.expr)), key=lambda side: -side.size)
    return Relation(simplifier.write(left), simplifier.write(right))


def _domain_conditions(
    simplifier: Simplifier, value: Value, where: Mapping[str, Expr]
) -> Iterator[Relation]:
    """The inequalities that keep the arguments of sqrt, asin and acos in their domains."""
    atoms = {
        atom: None for expr in (*where.values(), *scalars_of(value)) for atom in all_atoms(expr)
    }
    for atom in atoms:
        if atom.kind == "sqrt":
            large, small = _sides(atom.args[0])
        elif atom.kind in ("asin", "acos"):
            below = denominator(inside := hold(atom.args[0]))
            large, small = (simplifier.plain(absolute(each)) for each in (below, inside * below))
        else:
            continue
        if not _never_negative(large - small):
            yield Relation(simplifier.write(large), simplifier.write(small), ">=")


def _never_negative(expr: Expr) -> bool:
    """Whether it stays positive or zero, as a squared distance does, on widely drawn values."""
    draw = random.Random(0).uniform
    names = sorted(expr.symbols - {"pi"})
    return all(
        evaluate(expr, {n: 10 ** draw(-0.7, 0.9) for n in names}) >= -NEGLIGIBLE for _ in range(80)
    )
