"""Formulas as results: in the joints' variables, short, and with their values."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import dotted, transform, undotted
from mechsolve.algebra.derivative_rules import PIECEWISE
from mechsolve.algebra.expr import Expr, hold, lift, symbol
from mechsolve.algebra.factoring import factor
from mechsolve.algebra.frames import turns
from mechsolve.algebra.functions import call
from mechsolve.algebra.vectors import Vec, in_frame, spin
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.formulas.declared_names import COUNTS
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator, Value
from mechsolve.problem.long_formulas import (
    LONGEST_IN_PARTS,
    LONGEST_WHOLE,
    nested_form,
    taken_names,
)
from mechsolve.problem.polynomials import is_polynomial
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.quantities import Subject, point_motion
from mechsolve.results.answer import Result
from mechsolve.symbolic.forms.named_parts import with_named_parts
from mechsolve.symbolic.forms.simplifier import substituted

_log = logging.getLogger(__name__)

WORK = 1_500_000
LONGEST_EFFORT = 160  # names and numbers
_LONGEST_SHORTENED = 30_000  # the same, of a formula that is worth trying to shorten
_MOST_TURNS = 8  # about different axes, for working vector products out
_MOST_LOOPS = 3  # for trying whether the laws shorten a formula


def too_long() -> Message:
    return Message("no formula of readable size")


def is_readable(effort: Tree, where: Sequence[tuple[str, Tree]] = ()) -> bool:
    """Whether an effort's formula, with the parts that it names, is worth printing."""
    trees = [effort, *dict(where).values()]
    numbers = [node.value for tree in trees for node in t.walk(tree) if isinstance(node, t.Number)]
    lengths = list(map(t.length, trees))
    short = max(lengths) <= LONGEST_EFFORT and sum(lengths) <= 1.5 * LONGEST_EFFORT
    return short and max(numbers, default=0) < 10**9


def formulas_of(result: Result) -> list[Tree]:
    """Its formula, if it has one, and those under its `where`."""
    return [*filter(None, [result.formula]), *dict(result.where).values()]


def has_efforts(problem: Problem, tree: Tree) -> bool:
    return any(map(problem.model.is_effort, t.walk(tree)))


def exact(problem: Problem, tree: Tree) -> Value:
    """A formula as an exact scalar or vector, not yet shortened. Raises `TooLargeError`."""
    value = (
        problem.literal_efforts.solved(tree)
        if has_efforts(problem, tree)
        else ExactEvaluator(problem.model).read(tree)
    )
    if problem.scope.is_vector(tree) and not isinstance(value, Vec):
        value = Vec()
    counts = {
        name: lift(getattr(problem.generic_solver.mobility_analysis.rank_count, name))
        for name in COUNTS
        if name in value.symbols
    }
    if omitted := value.symbols & problem.model.left_out.keys():
        from mechsolve.problem.values import check_masses

        check_masses(problem, [tree])
        counts |= dict.fromkeys(omitted, lift(0))
    return substituted(value, counts)


def shortest(problem: Problem, value: Value, tree: Tree) -> Value:
    """The shortest form found, with the constraints substituted wherever that helps."""
    model, simplifier = problem.model, problem.simplifier
    energy = any(
        isinstance(node, t.Quantity)
        and node.row.subject is Subject.MASSES
        and not node.row.is_vector
        for node in t.walk(tree)
    )

    def shaped(each: Value) -> Value:
        if isinstance(each, Expr) and has_efforts(problem, tree):
            return problem.literal_efforts.gathered(each)
        if isinstance(each, Expr) and energy:
            return min(simplifier.by_rates(each), factor(each), key=simplifier.size)
        return simplifier.shortest(each)

    if problem.is_open or not any(undotted(name)[0] in model.moving for name in value.symbols):
        return shaped(value)
    from mechsolve.symbolic.closure.velocity_closure import constant_ratio_variables, with_rates

    try:
        defined = problem.generic_solver.system.defined
    except (InputError, NoAnswerError) as error:
        # The formula in all the variables is true whether or not the mechanism can be driven.
        _log.debug("not shortened by the constraints: %s", error)
        return shaped(value)
    constant = {n: e for n, e in defined.items() if not e.symbols & {*model.moving, "t"}}
    value = substituted(value, _pinned_angles(problem, value))
    best = shaped(
        substituted(
            value,
            with_rates(model, constant_ratio_variables(model, defined) if energy else constant),
        )
    )
    options = [best]
    with suppress(TooLargeError, ZeroDivisionError), budget(WORK // 5):
        if best.symbols & (tied := with_rates(model, defined)).keys():
            options.append(shaped(substituted(best, tied)))
        if (
            best.size > 3
            and not (energy or has_efforts(problem, tree))
            and _has_short_laws(problem, best)
        ):
            stated = problem.laws.stated(best)
            if not (stated.where or stated.open or problem.laws.extent(stated)):
                options.append(stated.value)

    def cost(option: Value) -> float:
        unnamed = {undotted(name)[0] for name in option.symbols} & model.moving - set(model.named)
        return simplifier.size(option) * (2 if unnamed else 1)

    return min(options, key=cost)


def _pinned_angles(problem: Problem, value: Value) -> dict[str, Expr]:
    """The angles of a ball that other joints keep at zero, with their rates, as in a shaft."""
    model = problem.model
    balls = [joint for joint in model.tree.in_loops() if joint.kind.turns == 3]
    angles = {n for joint in balls for f in joint.freedoms if f.turns for n in f.amount.symbols}
    if model.plane or angles.isdisjoint(undotted(name)[0] for name in value.symbols):
        return {}
    from mechsolve.symbolic.closure.branches import trivial_variables
    from mechsolve.symbolic.closure.velocity_closure import with_rates

    with suppress(InputError, NoAnswerError):  # no motion tells
        trivial = trivial_variables(model, problem.samples)
        return with_rates(model, {n: e for n, e in trivial.items() if n in angles and not e})
    return {}


def _has_short_laws(problem: Problem, value: Value) -> bool:
    """Only those can make a formula shorter, and the others cost much to try."""
    if len(problem.model.loops) > _MOST_LOOPS or not problem.has_dimensions:
        return False
    positions = problem.laws.positions
    positions.solve(names := {undotted(name)[0] for name in value.symbols})
    # The rate of a variable that has no law depends on that variable, unless it rests or rolls.
    rates = (symbol(dotted(name)) for name in names & positions.unknown)
    if not (problem.constraints.rates or all(map(problem.samples.vanishes, rates))):
        return False
    return all(law.special or law.roots.rule == "linear" for law in positions.laws.values())


def spelled_out(expr: Expr) -> Expr:
    """Without `trapezoid`, which only the formula language knows."""
    return transform(
        expr,
        lambda a, args: PIECEWISE[a.kind](*map(hold, args), call) if a.kind in PIECEWISE else None,
    )


def written(request: Request, value: Value) -> Tree:
    """As the request wants vectors: in mixed bases, in one, or as three components."""
    simplifier, model = request.problem.simplifier, request.problem.model
    if isinstance(value, Vec) and request.components:
        parts = value.components(model.frames[request.basis or model.ground])
        return t.Call("vector", tuple(simplifier.tree(spelled_out(part)) for part in parts))
    if isinstance(value, Expr) and request.components:
        value = spelled_out(value)
    return (
        simplifier.in_basis(value, request.basis)
        if isinstance(value, Vec) and request.basis
        else simplifier.write(value)
    )


def blank_result(request: Request, tree: Tree, name: Tree | None = None) -> Result:
    """A result with its name and unit, but no formula or value yet."""
    problem = request.problem
    return Result(
        name or tree,
        dimension=problem.scope.dimension(tree),
        basis=request.basis or problem.model.ground,
    )


def give_formula(request: Request, result: Result, value: Value, is_effort: bool = False) -> None:
    """Write a value as a result's formula: whole, or else with its repeated parts named.

    Raises `TooLargeError` if neither is readable.
    """
    problem = request.problem
    # The efforts of a drawing are later taken in its pose, which needs them whole.
    may_name = request.in_parts and not (is_effort and problem.model.drawn is not None)
    whole = None
    if value.size <= (4 * LONGEST_EFFORT if is_effort else LONGEST_IN_PARTS) or not (
        may_name or is_effort
    ):
        whole = written(request, value)
        if is_readable(whole) if is_effort else not may_name or t.length(whole) <= LONGEST_WHOLE:
            result.formula = whole
            return
    if not may_name:
        raise TooLargeError
    if isinstance(value, Vec) and (request.basis or request.components):
        frame = problem.model.frames[request.basis or problem.model.ground]
        value = in_frame(frame, value.components(frame))
    short, parts = with_named_parts(value, taken_names(problem.model))
    if short.size + sum(part.size for part in parts.values()) > LONGEST_IN_PARTS:
        raise TooLargeError
    formula = written(request, short)
    where = [(name, written(request, part)) for name, part in parts.items()]
    if is_effort and not is_readable(formula, where):
        raise TooLargeError
    length = sum(map(t.length, (formula, *dict(where).values()))) + len(where)
    if whole and not is_effort and length > 0.8 * t.length(whole):
        formula, where = whole, []
    result.formula, result.where = formula, where


def _add_formula(request: Request, result: Result, tree: Tree) -> bool:
    """Give a result its formula, if it has a readable one. Returns whether that uses a law."""
    problem, model = request.problem, request.problem.model
    basis = request.basis or (model.ground if request.components else None)
    nested = nested_form(model, tree, basis) if request.in_parts else None
    # A whole vector is then sure to be long. A part of it may not be.
    if nested is None or not (
        isinstance(tree, t.Quantity) or (basis and isinstance(tree, t.Chord))
    ):
        deep = max(frame.depth for frame in model.frames.values()) > 2 * _MOST_TURNS
        by_quadrature = any(
            load.distribution and load.distribution.is_numeric for load in model.loads
        )
        work = WORK // 50 if nested is not None else WORK // 10 if deep else WORK
        with suppress(TooLargeError), budget(work):
            value = exact(problem, tree)
            if request.in_parts and value.size > _LONGEST_SHORTENED:
                raise TooLargeError
            short = shortest(problem, value, tree)
            give_formula(request, result, short, by_quadrature or has_efforts(problem, tree))
            return _uses_constraints(problem, value, short)
    if nested is not None:
        with suppress(TooLargeError), budget(WORK // 10):
            give_formula(request, result, nested)
    return False


def literal_result(
    request: Request, tree: Tree, name: Tree | None = None, audited: bool = True
) -> Result:
    """A formula in the joints' variables, or a remark if it has none of readable size.

    If it is not `audited` here, the caller has to do that, and to check that efforts are settled.
    """
    problem = request.problem
    result = blank_result(request, tree, name)
    heavy = {mass.solid for mass in problem.model.masses}
    for node in t.walk(tree):
        kinetic = isinstance(node, t.Quantity) and node.row.subject is Subject.MASSES
        if isinstance(node, t.Quantity) and kinetic and heavy.isdisjoint(node.solids):
            solids = "+".join(node.solids)
            note(Message("the file gives no `masses` to {solids}", solids=solids))
    if audited and has_efforts(problem, tree):
        from mechsolve.problem.values import check_efforts

        check_efforts(problem, tree, request.basis, anywhere=bool(problem.model.parameters.empty))
    if request.numeric:
        return result
    if not (request.basis or request.components) and (
        compact := _by_vector_products(problem, tree)
    ):
        result.formula = compact
        return result
    by_laws = _add_formula(request, result, tree)
    if result.formula is None:
        _log.debug("the formula outgrew its budget")
        result.remark = too_long()
    else:
        if audited and (by_laws or not is_identity(problem, result, tree)):
            audit_if_it_moves(problem, result, tree)
        mention_unnamed(problem, formulas_of(result))
    return result


def is_identity(problem: Problem, result: Result, tree: Tree) -> bool:
    """Whether a formula that uses no law is exact at every state, so that no test can add to it."""
    return not has_efforts(problem, tree) and is_polynomial(problem, result, tree)


def audit_if_it_moves(
    problem: Problem, result: Result, tree: Tree, is_direction: bool = False
) -> None:
    """Audit a formula in the joints' variables, which stands even if they can't be driven."""
    from mechsolve.problem.formula_audit import audit

    try:
        _ = problem.samples
    except (InputError, NoAnswerError) as error:
        _log.debug("no motion to test a formula on: %s", error)
    else:
        audit(problem, result, tree, is_direction=is_direction)


def _uses_constraints(problem: Problem, value: Value, short: Value) -> bool:
    """Whether shortening replaced a variable by its law. If not, the formula is an identity."""
    changed = {undotted(name)[0] for name in value.symbols ^ short.symbols}
    if problem.is_open or not changed & problem.model.moving:
        return False
    try:
        return not (changed & problem.model.moving) <= set(problem.generic_solver.inputs)
    except (InputError, NoAnswerError) as error:
        _log.debug("no law was used, since the mechanism can't be driven: %s", error)
        return False


def _by_vector_products(problem: Problem, tree: Tree) -> Tree | None:
    """Along a long chain in space, working the products out doubles the length at each joint."""
    model, write = problem.model, problem.simplifier.write
    if not isinstance(tree, t.Quantity) or tree.row is not point_motion(1) or tree.point is None:
        return None
    space, ref = ExactEvaluator(model), model.frames[tree.other]
    position = space.reach(tree.other, tree.point)[1]
    own = all(tree.point in model.fixed[solid] for solid in tree.solids)
    if not own or max((len(turns(ref, u.frame)) for u, _ in position), default=0) <= _MOST_TURNS:
        return None
    named = problem.simplifier.named
    terms = write.terms((u, rate) for u, c in named(position) if (rate := space.rate(c)))
    for u, c in position:
        if turning := named(spin(u.frame, ref, model.moving)):
            terms.append(t.Call("cross", (write(turning), write(named(Vec([(u, c)]))))))
    return t.summed(terms)


def mention_unnamed(problem: Problem, trees: Sequence[Tree]) -> None:
    """A note, if these formulas use variables that the file does not name."""
    model = problem.model
    used = {undotted(name)[0] for tree in trees for name in t.names_in(tree)}
    if used & model.moving - set(model.named):
        note(
            Message(
                "the file does not name some of these variables: `mechsolve info` says what "
                "they measure"
            )
        )
