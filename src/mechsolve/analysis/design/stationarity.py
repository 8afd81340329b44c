"""The literal condition for an extremum: the derivative's numerator, factored, and its roots."""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import evaluate, partial, substitute, undotted
from mechsolve.algebra.expr import ONE, ZERO, Expr, all_atoms, content, from_atom, hold, total
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.trig import cancel, canonical, contract
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.numeric.codegen.expression_graph import NOT_SMOOTH
from mechsolve.numeric.state import State
from mechsolve.problem.literal_results import exact, has_efforts
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Answer, Step
from mechsolve.symbolic.closure.roots import solved

_log = logging.getLogger(__name__)

_LONGEST = 70


def add_condition(answer: Answer, problem: Problem, tree: Tree, name: str, state: State) -> None:
    """Add to an answer the condition for `tree` to be stationary in `name`, if one is found."""
    answer.data |= {"condition": None, "roots": []}
    try:
        with budget(120_000):
            found = _stationarity(problem, tree, name, state)
            rough = found and problem.model.has_dry_friction and has_efforts(problem, tree)
            signs = problem.literal_efforts.conditions(tree) if rough else []
    except (TooLargeError, ZeroDivisionError) as error:
        _log.debug("no literal condition for the extrema of %s: %r", plain(tree), error)
        return
    if found is None:
        return
    condition, roots = found
    answer.data |= {"condition": plain(condition), "roots": [plain(r.right) for r in roots]}
    answer.items.append(Step(Message("The derivative is zero where"), (condition,)))
    if signs:
        answer.items.append(Step(Message("valid when"), tuple(signs)))
    if roots:
        text = Message("whose roots, for these values, include")
        answer.items.append(Step(text, tuple(roots)))


def _stationarity(
    problem: Problem, tree: Tree, name: str, state: State
) -> tuple[Relation, list[Relation]] | None:
    """The equation d(tree)/d(name) = 0, if it is short, and its roots that are real at `state`."""
    derivative = _derivative(problem, tree, name, state)
    factors = [] if derivative is None else _factors(problem, derivative, name)
    condition = Relation(problem.simplifier.write(math.prod(factors, start=ONE)), t.ZERO)
    if not factors or t.length(condition.left) > _LONGEST:
        return None
    values = problem.model.parameters.completed(state)
    return condition, [
        Relation(t.Name(name), problem.simplifier.tree(root))
        for factor in factors
        for root in _roots(problem, factor, name)
        if not root.symbols <= {"pi", *values} or not math.isnan(evaluate(root, values))
    ]


def _dependent(problem: Problem, expr: Expr) -> list[str]:
    """The variables in an expression that the loops tie to the inputs."""
    return [] if problem.is_open else sorted(filter(problem.laws.is_dependent, expr.symbols))


def _derivative(problem: Problem, tree: Tree, name: str, state: State) -> Expr | None:
    """The total derivative with respect to `name`, by the route that gives the shortest factors."""
    expr, parameters = exact(problem, tree), problem.model.parameters
    assert isinstance(expr, Expr)
    following = {n: e for n, e in parameters.derived.items() if name in parameters.sources([n])}
    expr = substitute(expr, {n: parameters.unfolded(e) for n, e in following.items()})
    # The norm and its square are stationary together.
    while len(expr) == 1:
        inner = [a for a in expr.atoms() if name in a.symbols or _dependent(problem, from_atom(a))]
        if len(inner) != 1 or inner[0].kind != "sqrt":
            break
        expr = inner[0].args[0]
    dependent = _dependent(problem, expr)
    by_rates = name in problem.inputs and not any(undotted(each)[1] for each in dependent)
    options = [
        _by_closed_form(problem, expr, name),
        _by_rate_laws(problem, expr, name) if by_rates else None,
    ]
    steady = {
        n: ZERO for n, value in state.items() if undotted(n)[1] > 1 and n != name and not value
    }
    smooth = [
        substitute(each, steady)
        for each in options
        if each is not None and not any(atom.kind in NOT_SMOOTH for atom in all_atoms(each))
    ]
    return min(
        smooth,
        key=lambda each: sum(f.size for f in _factors(problem, each, name)) or 1e9,
        default=None,
    )


def _by_closed_form(problem: Problem, expr: Expr, name: str) -> Expr | None:
    """Replace the dependent variables by their laws, then differentiate."""
    if _dependent(problem, expr):
        statement = problem.laws.stated(expr)
        if statement.open or statement.where or statement.value.size > 30:
            return None
        assert isinstance(statement.value, Expr)
        expr = statement.value
    return partial(expr, name)


def _by_rate_laws(problem: Problem, expr: Expr, name: str) -> Expr | None:
    """The chain rule: df/dx = ∂f/∂x + Σ ∂f/∂q · dq/dx, with dq/dx from the velocity closure."""
    terms = [partial(expr, name)]
    for other in _dependent(problem, expr):
        if (ratio := problem.laws.ratio(other, name)) is None:
            return None
        terms.append(partial(expr, other) * hold(ratio))
    return total(terms)


def _factors(problem: Problem, derivative: Expr, name: str) -> list[Expr]:
    """The factors of the derivative's numerator that can vanish."""
    numerator = cancel(derivative)[0]
    spellings = [each for each in (numerator, contract(canonical(numerator))) if each]
    options = [hold(shorten(content(each)[1])) * content(each)[0] for each in spellings]

    def useful(product: Expr) -> list[Expr]:
        found = [from_atom(atom) for atom, n in next(iter(product.terms)) if n > 0]
        return [each for each in found if _can_vanish(problem, each, name)]

    products = [*([derivative] if len(derivative) == 1 else []), *options]
    return min(map(useful, products), key=lambda each: sum(f.size for f in each), default=[])


def _can_vanish(problem: Problem, factor: Expr, name: str) -> bool:
    if factor.symbols == {name} and factor.size == 1 and name not in problem.inputs:
        return False
    if _dependent(problem, factor) or any(atom.kind == "sqrt" for atom in all_atoms(factor)):
        values = problem.samples(factor)
        return bool((values >= 0).any() and (values <= 0).any()) or name not in problem.inputs
    return name in factor.symbols


def _roots(problem: Problem, factor: Expr, name: str) -> Iterator[Expr]:
    """The closed-form roots of a factor, if it holds no dependent variable."""
    if not _dependent(problem, factor):
        for roots in list(solved(factor, name, lambda _: 0))[:1]:
            yield from (min(spellings, key=lambda each: each.size) for spellings in roots.branches)
