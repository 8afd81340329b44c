"""The `law` command: outputs in the inputs, with their branches and where they hold."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import evaluate, transform, undotted
from mechsolve.algebra.derivative_rules import engaged
from mechsolve.algebra.expr import PI, Atom, Expr, all_atoms, hold
from mechsolve.algebra.functions import absolute, call
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.errors import InputError, MechsolveError
from mechsolve.messages.notes import say
from mechsolve.model.mechanics.exact_evaluator import Value, scalars_of
from mechsolve.problem.literal_results import (
    WORK,
    add_values,
    blank_result,
    exact,
    mention_unnamed,
    too_long,
    written,
)
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import check_settled, values_at
from mechsolve.results.answer import Answer, Result, Step
from mechsolve.symbolic.closure.branches import NEAR_START, UP_TO_TURNS
from mechsolve.symbolic.closure.derived_equations import DerivedEquation
from mechsolve.symbolic.closure.input_output import InputOutputLaws, StatedLaw


def usual_outputs(problem: Problem) -> list[Tree]:
    solver = problem.generic_solver
    names = [name for name in problem.model.named if name not in solver.inputs]
    loose = solver.evaluator(list(map(solver.quantities.name, names))).undetermined(solver.start)
    if not names:
        raise InputError(
            "every variable is an input: say what to give with `--output`, as in `--output OA`"
        )
    return [
        t.Name(name)
        for index, name in enumerate(names)
        if index not in loose or len(loose) == len(names)
    ]


def laws(request: Request, trees: Sequence[Tree], all_branches: bool = False) -> Answer:
    problem = request.problem
    trees = trees or usual_outputs(problem)
    check_settled(problem, trees)
    all_branches |= not problem.has_dimensions
    answer = Answer()
    for tree in trees:
        results = [blank_result(request, tree)]
        results[0].remark = too_long()
        with suppress(TooLargeError), budget(4 * WORK):
            results = _branches(request, tree) if all_branches else [_law(request, tree)]
        add_values(request, results[:1], [tree])
        for result in results[1:] if request.at else ():
            result.value = _value_of(request, result)
        answer.items += results
    said: set[Step] = set()
    for result in answer.results:
        # Outputs share a closure: it is written once.
        result.steps = [step for step in result.steps if step not in said or not step.lines]
        said.update(result.steps)
    return answer


def _law(request: Request, tree: Tree) -> Result:
    problem, equal = request.problem, {}
    statement = problem.laws.stated(exact(problem, tree), basis=request.basis)
    if problem.laws.extent(statement) == NEAR_START and (equal := _equal_parameters(problem)):
        # The file's numbers make a special case, such as a parallelogram, that its names don't.
        special = problem.changed(equal)
        with suppress(MechsolveError):
            found = special.laws.stated(exact(special, tree), basis=request.basis)
            if special.laws.extent(found) < NEAR_START:
                other = Request(
                    special, request.at, request.basis, request.explain, request.components
                )
                result = stated_result(other, tree, special.laws, found)
                result.valid_when += [Relation(t.Name(a), t.Name(b)) for a, b in equal.items()]
                return result
    return stated_result(request, tree, problem.laws, statement)


def _equal_parameters(problem: Problem) -> dict[str, str]:
    first: dict[tuple[float, object], str] = {}
    names = [name for name in problem.solver.assembly.drivers if name in problem.values]
    found = {
        n: first.setdefault((problem.values[n], problem.scope.constants[n].dimension), n)
        for n in names
    }
    return {name: same for name, same in found.items() if name != same}


def _branches(request: Request, tree: Tree) -> list[Result]:
    problem = request.problem
    every, value = problem.all_laws, exact(problem, tree)
    every.positions.solve(set(problem.model.moving))
    found: dict[tuple[object, ...], Result] = {}
    for choice in assemblies(problem) or [{}]:
        statement = every.stated(value, choice, request.basis)
        key = (*scalars_of(statement.value), *statement.where.values())
        if key not in found:
            found[key] = stated_result(request, tree, every, statement, first=not found)
    results = list(found.values())
    for index, result in enumerate(results if len(results) > 1 else ()):
        result.extra["branch"] = index + 1
        label = say(
            f"branch {index + 1} of {len(results)}", f"branche {index + 1} sur {len(results)}"
        )
        own = (
            say(", the file's", ", celle du fichier")
            if problem.has_dimensions and not index
            else ""
        )
        result.remark = "; ".join(filter(None, [label + own, str(result.remark)]))
    return results


def assemblies(problem: Problem) -> list[dict[str, Expr]]:
    """The choices of branches at the sample state that has the most."""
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
    """Of another branch, from its own formula."""
    known: dict[str, Tree] = {}

    def replaced(tree: Tree) -> Tree:
        if isinstance(tree, t.Name):
            return known.get(tree.name, tree)
        return t.with_children(tree, tuple(map(replaced, t.children(tree))))

    for name, tree in result.where:
        known[name] = replaced(tree)
    if result.formula is not None and not result.implicit and not request.components:
        with suppress(MechsolveError):
            return values_at(
                request.problem, [replaced(result.formula)], request.state, request.basis, True
            )[0]
    return None


def stated_result(
    request: Request, tree: Tree, laws: InputOutputLaws, statement: StatedLaw, first: bool = True
) -> Result:
    problem = request.problem
    write, positions = problem.simplifier.write, laws.positions
    result = blank_result(request, tree)
    statement, in_slot = (
        (statement, []) if request.components else _while_engaged(problem, statement)
    )
    result.formula = written(request, statement.value)
    result.where = [(name, written(request, expr)) for name, expr in statement.where.items()]
    result.valid_when = list(conditions(problem, statement.value, statement.where))
    result.valid_when += in_slot
    remarks = [
        say(
            "the wheel then rests, and gains one slot a turn",
            "la croix reste ensuite immobile, et avance d'une rainure par tour",
        )
    ] * bool(in_slot)
    if statement.open:
        names = {undotted(name)[0] for name in statement.open}
        facts = positions.reduced(names)
        result.implicit = [_equation(problem, fact) for fact in facts]
        result.implicit += [each.relation for each in problem.constraints.rates]
        known = {name for fact in facts for name in fact.expr.symbols if laws.is_dependent(name)}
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
            say(
                f"no closed form for {', '.join(sorted(names))}: values are found numerically",
                f"pas de forme explicite pour {', '.join(sorted(names))} : les valeurs sont "
                "calculées numériquement",
            )
        )
        if result.formula == tree:
            result.formula = None
            result.rate = (
                None if problem.model.parameters.signed else _rate_law(request, tree, laws)
            )
    extent = laws.extent(statement) if problem.has_dimensions and first else 0
    if extent == NEAR_START:
        remarks.append(
            say(
                "this holds from the start to the first pose where two branches meet; the "
                "motion goes on along another",
                "vrai du départ à la première position où deux branches se rejoignent ; le "
                "mouvement continue sur une autre",
            )
        )
    elif extent == UP_TO_TURNS and _holds_an_angle(problem, tree):
        remarks.append(say("up to whole turns", "à un nombre entier de tours près"))
    result.remark = "; ".join(remarks)
    mention_unnamed(
        problem, [each for each in (result.formula, *dict(result.where).values()) if each]
    )
    if request.explain and first:
        from mechsolve.explain.law_steps import law_steps

        result.steps = law_steps(problem, laws, statement)
    return result


def _while_engaged(problem: Problem, statement: StatedLaw) -> tuple[StatedLaw, list[Relation]]:
    """A Geneva wheel's law is the one that holds while the pin is in a slot."""
    limits: list[Relation] = []

    def in_slot(atom: Atom, args: list[Expr]) -> Expr | None:
        if atom.kind != "geneva":
            return None
        widest, angle = (
            problem.simplifier.tree(PI / 2 - args[1]),
            problem.simplifier.tree(absolute(args[0])),
        )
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


def _holds_an_angle(problem: Problem, tree: Tree) -> bool:
    variables = problem.model.variables
    return any(variables[name].turns for name in t.names_in(tree) if name in variables)


def _rate_law(request: Request, tree: Tree, laws: InputOutputLaws) -> Relation | None:
    if not isinstance(tree, t.Name) or (rate := laws.formula(f"{tree.name}_dot", {})) is None:
        return None
    return Relation(t.Name(f"{tree.name}_dot"), request.problem.simplifier.tree(rate))


def _sides(expr: Expr) -> tuple[Expr, Expr]:
    positive = Expr({monomial: c for monomial, c in expr if c > 0})
    return positive, positive - expr


def _equation(problem: Problem, fact: DerivedEquation) -> Relation:
    expr, simplifier = fact.expr, problem.simplifier
    if fact.squares and fact.sides:
        return Relation(
            t.summed(
                [simplifier.write(hold(simplifier.scalar(each)) ** 2) for each in fact.squares]
            ),
            simplifier.tree(fact.sides[0]),
        )
    left, right = sorted(_sides(problem.simplifier.scalar(expr)), key=lambda side: -side.size)
    return Relation(problem.simplifier.write(left), problem.simplifier.write(right))


def conditions(problem: Problem, value: Value, where: Mapping[str, Expr]) -> Iterator[Relation]:
    """What is under a root, an arcsine or an arccosine has to stay in its domain."""
    simplifier = problem.simplifier
    atoms = {
        atom: None for expr in (*where.values(), *scalars_of(value)) for atom in all_atoms(expr)
    }
    for atom in atoms:
        if atom.kind == "sqrt":
            large, small = _sides(atom.args[0])
        elif atom.kind in ("asin", "acos"):
            ((monomial, factor),) = inside = hold(atom.args[0])
            below = Expr({tuple((a, -n) for a, n in monomial if n < 0): factor.denominator})
            large, small = (simplifier.plain(absolute(each)) for each in (below, inside * below))
        else:
            continue
        if not _always(large - small):
            yield Relation(simplifier.write(large), simplifier.write(small), ">=")


def _always(expr: Expr) -> bool:
    """Whether it is never negative, as a squared distance is, for values drawn widely."""
    draw = random.Random(0).uniform
    names = sorted(expr.symbols - {"pi"})
    return all(
        evaluate(expr, {n: 10 ** draw(-0.7, 0.9) for n in names}) >= -1e-9 for _ in range(80)
    )
