"""The inverse model as formulas of the target, branch by branch."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import numpy as np

from mechsolve.algebra.calculus import substitute
from mechsolve.algebra.expr import PI, ZERO, Expr, all_atoms, from_atom, hold, total
from mechsolve.algebra.functions import absolute, cos_sin, sqrt
from mechsolve.analysis.inversion.branch_audit import BranchAudit, PrintedLaw
from mechsolve.analysis.inversion.literal_target import LiteralTarget
from mechsolve.analysis.inversion.task import ToolTask
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.constraints import eliminated
from mechsolve.numeric.state import NamedValues
from mechsolve.problem.literal_results import mention_unnamed
from mechsolve.results.answer import Answer, Heading, Item, Result, Step
from mechsolve.symbolic.forms.simplifier import Simplifier
from mechsolve.symbolic.inverse_laws.back_substitution import (
    BackSubstitution,
    InverseLaw,
    on_arrays,
)
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, REGULAR, ROUNDING

_MOST_BRANCHES = 64
_LISTED = 4  # more branches than this are not written out one by one


def closed_form(task: ToolTask) -> Answer:
    """The audited branches. Raises `NoAnswerError`, with the reason, if there are none."""
    cause = Message("no rule solves its equations")
    special = _special_values(task)
    # With twists left literal, a long arm has no closed form, and is slow to say so.
    twists = {n: e for n, e in special.items() if task.model.scope.dimension(t.Name(n)) == ANGLE}
    first = twists if len(task.placing) > 4 else {}
    for assumed in [first] if first == special else [first, special]:
        target = LiteralTarget(task)
        if target.freedoms != len(task.placing):
            raise NoAnswerError(Message("the tool has fewer freedoms than the target has numbers"))
        wanted = _wanted(task)
        laws = _ram_lengths(task, target, wanted) or _laws(task, target, wanted, assumed)
        if laws is None:
            continue
        audit, simplifier = BranchAudit(task, target), task.problem.simplifier
        # A variable that is not asked for may still bound the reach.
        for chosen in dict.fromkeys([tuple(_needed(laws, wanted)), tuple(w.name for w in laws)]):
            choices = [
                [_printed(simplifier, law.name, root, target) for root in law.roots]
                for law in laws
                if law.name in chosen
            ]
            if math.prod(map(len, choices)) > _MOST_BRANCHES:
                continue
            if audit.passed([list(each) for each in product(*choices)]):
                _mention_periods(task, [law for law in laws if law.name in wanted])
                return _answer(task, target, choices, wanted, assumed)
            cause = Message("the formulas found miss some targets, so they are withheld")
    raise NoAnswerError(cause)


def _special_values(task: ToolTask) -> dict[str, Expr]:
    """The parameters that are zero or a number of quarter turns, which may make axes meet."""
    found, model = {}, task.model
    used = set().union(*(length.symbols for _, length in task.chord))
    used = used.union(*(frame.angle.symbols for frame in model.frames.values()))
    for name, value in model.parameters.values.items():
        quarters = round(value / (math.pi / 2))
        right = abs(value - quarters * math.pi / 2) < ACCUMULATED_ROUNDING
        if name in used and (not value or (right and model.scope.dimension(t.Name(name)) == ANGLE)):
            found[name] = PI * quarters / 2
    return found


def _wanted(task: ToolTask) -> list[str]:
    """The inputs that the task settles, and the named variables that a linear law ties to them."""
    named = set(task.model.named)
    following = named & {*task.system.defined, *task.problem.generic_solver.system.defined}
    names = {*task.placing, *task.drivers, *following}
    names -= {*task.held, *task.ignored, *task.redundant}
    return [name for name in task.model.variables if name in names]


def _ram_lengths(task: ToolTask, target: LiteralTarget, wanted: list[str]) -> list[InverseLaw]:
    """For a platform on rams, the distance between the pins of each; otherwise nothing."""
    if not {*wanted} <= task.rams.keys():
        return []
    found, values = [], target.values
    for name in wanted:
        first, second = map(target.place_of, task.rams[name][0])
        if first is None or second is None:
            return []
        length = sqrt(total(hold(b - a) ** 2 for a, b in zip(first, second, strict=True)))
        error = np.abs(on_arrays(length, values) - np.abs(values[name])).max()
        if not error < HALF_DIGITS * task.system.length:
            return []
        found.append(InverseLaw(name, [length if task.start[name] > 0 else -length]))
    return found


def _laws(
    task: ToolTask, target: LiteralTarget, wanted: list[str], assumed: dict[str, Expr]
) -> list[InverseLaw] | None:
    model, given = task.model, [*task.held, *task.ignored, *task.redundant]
    constraints = task.constraints.scalar_constraints
    # Whole turns mean nothing to a pose, so a closure of angles is a linear law like the others.
    linear = [each._replace(periodic=False) for each in constraints]
    defined, left = eliminated(model, linear, [*given, *task.placing], task.system.known)
    more, left = eliminated(model, left, given, task.system.known)
    defined = {name: substitute(expr, more) for name, expr in defined.items()} | more
    periodic = {each.label for each in constraints if each.periodic}
    scalars = [each.expr for each in left if each.label not in periodic]
    for c, s in (cos_sin(each.expr) for each in left if each.label in periodic):
        scalars += [c - 1, s]
    replaced = assumed | {name: substitute(expr, assumed) for name, expr in defined.items()}
    unknown = [name for name in model.variables if name not in (*given, *defined)]
    equations = target.equations(scalars, replaced)
    values = target.values
    solver = BackSubstitution(equations, replaced, unknown, values, target.corners, target.fresh)
    laws = solver.laws(wanted)
    if laws is None:
        return None
    found: list[InverseLaw] = []
    short: dict[str, Expr] = {}
    for law in laws:
        roots = [substitute(root, short) for root in law.roots]
        if law.name in task.rams and len(roots) == 2:
            roots = _forward_root(task, law.name, roots, target.values)
        if law.name not in wanted and len(roots) == 1 and roots[0].size <= 3:
            short[law.name] = roots[0]
        else:
            found.append(law._replace(roots=roots))
    return found


def _forward_root(task: ToolTask, name: str, roots: list[Expr], values: NamedValues) -> list[Expr]:
    """Of the two lengths of a ram, the one that has the sign of the file's."""
    forward = task.rams_forward(task.system, task.poses, task.count)
    if not forward.any() or any(root.symbols - values.keys() for root in roots):
        return roots
    size = REGULAR * task.system.length
    kept = [r for r in roots if (np.abs(on_arrays(r, values) - values[name])[forward] < size).all()]
    return kept or roots


def _needed(laws: list[InverseLaw], wanted: list[str]) -> list[str]:
    names = set(wanted)
    for law in reversed(laws):
        if law.name in names:
            names = names.union(*(root.symbols for root in law.roots))
    return [law.name for law in laws if law.name in names]


def _mention_periods(task: ToolTask, laws: list[InverseLaw]) -> None:
    for law in laws:
        if law.period and law.period not in (PI * 2, PI * -2):
            period = task.problem.simplifier.tree(absolute(law.period))
            note(Message("{name} is given modulo {period}", name=law.name, period=plain(period)))


def _printed(simplifier: Simplifier, name: str, root: Expr, target: LiteralTarget) -> PrintedLaw:
    root = simplifier.plain(root)
    conditions = tuple(dict.fromkeys(_conditions(simplifier, root, target)))
    return PrintedLaw(name, simplifier.write(root), conditions)


def _conditions(simplifier: Simplifier, root: Expr, target: LiteralTarget) -> Iterator[t.Relation]:
    """What keeps each root, arccosine and quotient of a formula in its domain."""
    write, atoms = simplifier.write, list(dict.fromkeys(all_atoms(root)))
    values, corners = target.values, target.corners

    def varies(expr: Expr) -> bool:
        return any(np.ndim(values.get(name, [0])) for name in expr.symbols - {"pi"})

    for atom in atoms:
        if atom.kind == "sqrt" and varies(inside := atom.args[0]) and not _is_square(inside):
            large = Expr({monomial: c for monomial, c in inside if c > 0})
            if large == inside and _never_negative(inside, values):
                continue
            yield t.Relation(write(large), write(large - inside), ">=")
        elif atom.kind in ("asin", "acos"):
            ((monomial, factor),) = inside = hold(atom.args[0])
            below = Expr({tuple((a, -n) for a, n in monomial if n < 0): factor.denominator})
            large, small = (simplifier.plain(absolute(each)) for each in (below, inside * below))
            yield t.Relation(write(large), write(small), ">=")
        elif atom.kind == "atan2" and atom.symbols - {"pi"} <= values.keys():
            # At a singular pose the angle is free, so any value of atan2(0, 0) will do.
            y, x = atom.args
            at_poses, at_corners = (on_arrays(x**2 + y**2, each) for each in (values, corners))
            if (at_corners < ROUNDING * at_poses.max()).any():
                yield t.Relation(write(hold(x) ** 2 + hold(y) ** 2), write(ZERO), "!=")
    for expr in (root, *(arg for atom in atoms for arg in atom.args)):
        for atom in (atom for monomial, _ in expr for atom, n in monomial if n < 0):
            divisor = atom.args[0] if atom.kind in ("sqrt", "group", "abs") else from_atom(atom)
            if varies(divisor):
                yield t.Relation(write(divisor), write(ZERO), "!=")


def _is_square(expr: Expr) -> bool:
    """Whether it is plainly a sum of squares."""
    return all(c > 0 and all(n % 2 == 0 for _, n in monomial) for monomial, c in expr)


def _never_negative(expr: Expr, values: NamedValues) -> bool:
    """Whether it stays positive, as a squared distance does, with each variable drawn alone."""
    random = np.random.default_rng(0)
    drawn = {
        name: random.normal(0, 2 * np.abs(value).max(), 2000) if np.ndim(value) else value
        for name in sorted(expr.symbols - {"pi"})
        for value in [values.get(name, np.array([math.pi]))]
    }
    return bool((on_arrays(expr, drawn) >= 0).all())


def _answer(
    task: ToolTask,
    target: LiteralTarget,
    choices: list[list[PrintedLaw]],
    wanted: list[str],
    assumed: dict[str, Expr],
) -> Answer:
    """The text gives each variable from those above it. In JSON, each result stands alone."""
    write, scope = task.problem.simplifier.write, task.model.scope
    shared = [
        PrintedLaw(name, write(expr) if expr.symbols else _decimal(expr))
        for name, expr in target.definitions.items()
    ]
    special = [t.Relation(t.Name(name), write(value)) for name, value in assumed.items()]
    stated = (t.Relation(name, write.vector(value, False)) for name, value in target.stated)
    answer = Answer([Step(Message("For"), tuple(stated))])
    if shared:
        answer.items.append(Step(Message("where"), tuple(map(_equation, shared))))
    if special:
        answer.items.append(Step(Message("valid when"), tuple(special)))
    branches = list(product(*choices))
    for number, branch in enumerate(branches, start=1):
        if 1 < len(branches) <= _LISTED:
            title = Message("Branch {number} of {count}", number=number, count=len(branches))
            answer.items.append(Heading(title))
        if len(branches) <= _LISTED:
            answer.items += [item for law in branch for item in _shown([law])]
        for law in sorted(
            (w for w in branch if w.name in wanted), key=lambda w: wanted.index(w[0])
        ):
            used = _used(law, [*shared, *branch])
            conditions = [c for each in branch if each.name not in wanted for c in each.conditions]
            conditions = [c for each in (*used, law) for c in each.conditions] + conditions
            names = {n for c in conditions for side in (c.left, c.right) for n in t.names_in(side)}
            used = _used(law, [*shared, *branch], names)
            answer.hidden.append(
                Result(
                    t.Name(law.name),
                    law.formula,
                    dimension=scope.variables[law.name],
                    where=[(each.name, each.formula) for each in used],
                    valid_when=list(dict.fromkeys([*conditions, *special])),
                    extra={"branch": number},
                )
            )
    if len(branches) > _LISTED:
        title = Message("{count} branches: one for each choice of the roots", count=len(branches))
        answer.items += [Heading(title), *(item for laws in choices for item in _shown(laws))]
    mention_unnamed(task.problem, [t.Name(laws[0].name) for laws in choices])
    return answer


def _decimal(number: Expr) -> t.Tree:
    value = Fraction(number.rational() or 0)
    return t.Negative(t.Number(-value)) if value < 0 else t.Number(value)


def _equation(law: PrintedLaw) -> t.Relation:
    return t.Relation(t.Name(law.name), law.formula)


def _shown(roots: list[PrintedLaw]) -> Iterator[Item]:
    """The roots of one variable, then their conditions."""
    for index, law in enumerate(roots):
        yield Step(Message("or") if index else "", (_equation(law),))
    if conditions := tuple(dict.fromkeys(c for law in roots for c in law.conditions)):
        yield Step(Message("valid when"), conditions)


def _used(
    law: PrintedLaw, laws: list[PrintedLaw], more: set[str] | None = None
) -> list[PrintedLaw]:
    """The laws that a formula, or the names `more`, rest on."""
    names = {*t.names_in(law.formula), *(more or ())}
    for each in reversed(laws):
        if each.name in names:
            names.update(t.names_in(each.formula))
    return [each for each in laws if each.name in names]
