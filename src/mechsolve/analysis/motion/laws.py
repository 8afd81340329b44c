"""The `law` command: outputs in the inputs, with their branches and where they hold."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import replace

from mechsolve.algebra.budget import TooLargeError, attempt, budget
from mechsolve.algebra.expr import Expr
from mechsolve.analysis.motion.stated_laws import (
    stated_result,
)
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.model.mechanics.exact_evaluator import scalars_of
from mechsolve.numeric.codegen.program import MissingValueError
from mechsolve.problem.branch_states import states_on_branch
from mechsolve.problem.drawn_sizes import define_sizes, dimensioned
from mechsolve.problem.formula_audit import audit
from mechsolve.problem.literal_results import WORK, blank_result, exact, has_efforts, too_long
from mechsolve.problem.long_formulas import taken_names
from mechsolve.problem.null_rates import with_null_rates
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.result_values import add_values
from mechsolve.problem.values import check_settled, values_at
from mechsolve.results.abbreviations import repeated_roots
from mechsolve.results.answer import Answer, Result, Step
from mechsolve.symbolic.closure.branches import NEAR_START
from mechsolve.symbolic.closure.input_output import StatedLaw

_log = logging.getLogger(__name__)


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
    return with_null_rates(request, answer)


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
