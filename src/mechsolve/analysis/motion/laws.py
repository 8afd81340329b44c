"""The `law` command: outputs in the inputs, with their branches and where they hold."""

from __future__ import annotations

import logging
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mechsolve.algebra.budget import TooLargeError, attempt, budget
from mechsolve.algebra.calculus import evaluate, transform, undotted
from mechsolve.algebra.derivative_rules import engaged
from mechsolve.algebra.expr import PI, Atom, Expr, all_atoms, denominator, hold
from mechsolve.algebra.functions import absolute, call
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.model.mechanics.exact_evaluator import Value, scalars_of
from mechsolve.model.mechanics.formula_inputs import formula_inputs
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.problem.branch_states import states_on_branch
from mechsolve.problem.drawn_sizes import define_sizes, dimensioned
from mechsolve.problem.formula_audit import audit
from mechsolve.problem.literal_results import (
    WORK,
    add_values,
    blank_result,
    exact,
    has_efforts,
    mention_unnamed,
    too_long,
    written,
)
from mechsolve.problem.long_formulas import MOST_DIGITS, taken_names, with_named_coefficients
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import check_settled, values_at
from mechsolve.results.abbreviations import repeated_roots
from mechsolve.results.answer import Answer, Result, Step
from mechsolve.symbolic.closure.branches import NEAR_START
from mechsolve.symbolic.closure.derived_equations import DerivedEquation
from mechsolve.symbolic.closure.input_output import InputOutputLaws, StatedLaw
from mechsolve.symbolic.forms.named_parts import most_digits
from mechsolve.symbolic.forms.simplifier import Simplifier
from mechsolve.tolerances import NEGLIGIBLE

_log = logging.getLogger(__name__)

_LONGEST_SYSTEM = 1500  # names and numbers, of implicit equations that are worth printing


def usual_outputs(problem: Problem) -> list[Tree]:
    """The outputs by default: the variables that the inputs determine, named if there are any."""
    solver, model = problem.generic_solver, problem.model
    names = [name for name in model.named if name not in solver.inputs]
    if not names and (not model.euler_angles or len(model.loops) <= 2):
        # The unnamed angles of balls are many, and say little; so do those of a platform's legs.
        names = [n for n in model.variables if n not in {*solver.inputs, *model.euler_angles}]
    undetermined = solver.evaluator(list(map(solver.quantities.name, names))).undetermined(
        solver.start
    )
    if not names:
        raise InputError(
            Message(
                "every variable is an input: say what to give with `--output`, as in `--output OA`"
            )
        )
    return [
        t.Name(name)
        for index, name in enumerate(names)
        if index not in undetermined or len(undetermined) == len(names)
    ]


def laws(request: Request, trees: Sequence[Tree], all_branches: bool = False) -> Answer:
    """The input/output law of each formula, on the file's assembly or on every branch."""
    problem = request.problem
    trees = trees or usual_outputs(problem)
    check_settled(problem, trees)
    if request.numeric:
        if all_branches:
            raise InputError(Message("the other branches are found by their formulas"), "--numeric")
        results = [blank_result(request, tree) for tree in trees]
        add_values(request, results, trees)
        return Answer(list(results))
    all_branches |= not problem.has_dimensions
    answer, taken = Answer(), taken_names(problem.model)
    scalar = not any(map(problem.scope.is_vector, trees))
    named = dimensioned(problem) if request.in_parts and scalar and not all_branches else None
    for tree in trees:
        results = [blank_result(request, tree)]
        results[0].remark = too_long()
        try:
            with budget(4 * WORK):
                if all_branches:
                    results = _branches(request, tree)
                else:
                    results = [(named and _drawn_law(request, named, tree)) or _law(request, tree)]
        except TooLargeError:
            _log.debug("no law for %s within the work budget", plain(tree))
        add_values(request, results[:1], [tree])
        if request.at:
            for result in results[1:]:
                result.value = _value_of(request, result)
        for result in results:
            result.abbreviations = repeated_roots(result, taken | dict(result.where).keys())
        answer.items += results
    said: set[Step] = set()
    for result in answer.results:
        # Outputs share a closure: it is written once.
        result.steps = [step for step in result.steps if step not in said or not step.lines]
        said.update(result.steps)
    return answer


def _law(request: Request, tree: Tree) -> Result:
    """The law on the file's assembly."""
    problem, equal = request.problem, {}
    statement = _stated(problem, tree, request.basis)
    if problem.laws.extent(statement) == NEAR_START and (equal := _equal_parameters(problem)):
        # The file's numbers make a special case, such as a parallelogram, that its names don't.
        special = problem.changed(equal)
        try:
            found = _stated(special, tree, request.basis)
            if special.laws.extent(found) < NEAR_START:
                other = replace(request, problem=special)
                result = stated_result(other, tree, special.laws, found)
                audit(special, result, tree)
                equalities = tuple(Relation(t.Name(a), t.Name(b)) for a, b in equal.items())
                result.valid_when += equalities
                if result.steps:
                    result.steps.insert(0, Step(Message("These dimensions are equal:"), equalities))
                return result
        except NoAnswerError as error:
            _log.debug("no law for the special case %s: %s", equal, error)
    result = stated_result(request, tree, problem.laws, statement)
    audit(problem, result, tree, near_start=problem.laws.extent(statement) == NEAR_START)
    return result


def _drawn_law(request: Request, named: Problem, tree: Tree) -> Result | None:
    """The law of a drawing in its `named` lengths and angles, if it holds for the whole motion."""
    with attempt(WORK // 5, "the law of %s in the drawn dimensions", plain(tree)):
        statement = _stated(named, tree, request.basis)
        if statement.open or named.laws.extent(statement) == NEAR_START:
            return None
        result = stated_result(replace(request, problem=named), tree, named.laws, statement)
        audit(named, result, tree)
        if result.formula is None:
            return None
        define_sizes(result, named.model, request.problem.model)
        return result
    return None


def _stated(problem: Problem, tree: Tree, basis: str | None) -> StatedLaw:
    return problem.laws.stated(
        exact(problem, tree), basis=basis, count_turns=True, keep_angles=has_efforts(problem, tree)
    )


def _equal_parameters(problem: Problem) -> dict[str, str]:
    """Each parameter that has the value and dimension of an earlier one, with that one's name."""
    first: dict[tuple[float, object], str] = {}
    names = [name for name in problem.solver.assembly.drivers if name in problem.values]
    found = {
        n: first.setdefault((problem.values[n], problem.scope.constants[n].dimension), n)
        for n in names
    }
    return {name: same for name, same in found.items() if name != same}


def _branches(request: Request, tree: Tree) -> list[Result]:
    """One result for each distinct law among the assemblies, the file's first."""
    problem = request.problem
    every, value = problem.all_laws, exact(problem, tree)
    every.positions.solve(set(problem.model.moving))
    found: dict[tuple[object, ...], Result] = {}
    for choice in assemblies(problem) or [{}]:
        statement = every.stated(value, choice, request.basis, count_turns=True)
        key = (*scalars_of(statement.value), *statement.where.values())
        if key not in found:
            result = stated_result(request, tree, every, statement, first=not found)
            if problem.has_dimensions and not found:
                audit(problem, result, tree, near_start=every.extent(statement) == NEAR_START)
            elif states := states_on_branch(problem, choice):
                audit(problem, result, tree, states)
                if result.formula is None and not result.implicit:
                    statement = every.stated(value, every.differentiated(choice), request.basis)
                    result = stated_result(request, tree, every, statement, first=False)
                    audit(problem, result, tree, states)
            found[key] = result
    results = list(found.values())
    if len(results) == 1:
        return results
    for number, result in enumerate(results, start=1):
        result.extra["branch"] = number
        label = Message("branch {number} of {count}", number=number, count=len(results))
        if problem.has_dimensions and number == 1:
            label = Message("{branch}, the file's", branch=label)
        result.remark = joined("; ", [label, result.remark])
    return results


def assemblies(problem: Problem) -> list[dict[str, Expr]]:
    """The sign choices of every assembly, at the sample state that has the most assemblies."""
    samples, model = problem.samples, problem.model
    names = [*model.parameters.written, *model.variables, "t"]
    table = {name: samples.named(name) for name in names}
    rows = [
        row
        for row in range(0, samples.count, 7)
        if samples.own[row] or not problem.generic_solver.inputs
    ]
    return max(
        (
            problem.all_laws.positions.assemblies({n: float(v[row]) for n, v in table.items()})
            for row in rows
        ),
        key=len,
        default=[],
    )


def _value_of(request: Request, result: Result) -> float | list[float] | None:
    """The value on another branch than the solver's, computed from that branch's formula."""
    known: dict[str, Tree] = {}

    def replaced(tree: Tree) -> Tree:
        if isinstance(tree, t.Name):
            return known.get(tree.name, tree)
        return t.with_children(tree, tuple(map(replaced, t.children(tree))))

    for name, tree in result.where:
        known[name] = replaced(tree)
    if result.formula is not None and not result.implicit and not request.components:
        try:
            return values_at(
                request.problem, [replaced(result.formula)], request.state, request.basis, True
            )[0]
        except (NoAnswerError, MissingValueError) as error:
            _log.debug("a branch of %s has no value: %s", plain(result.name), error)
    return None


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
    result.valid_when = list(_domain_conditions(problem.simplifier, value, where))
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
