"""What ties the variables, besides the loops: laws, imposed motions, rolling."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import evaluate, partial, substitute, undotted
from mechsolve.algebra.expr import ZERO, Expr, symbol, total
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, place_of
from mechsolve.messages.notes import note
from mechsolve.model.geometry.equations import ScalarConstraint, StatedConstraint
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanics.formula_inputs import formula_inputs
from mechsolve.model.mechanism import Model
from mechsolve.tolerances import ACCUMULATED_ROUNDING

_log = logging.getLogger(__name__)
_MOST_WORK = 20_000


@dataclass
class Constraints:
    """The equations of the motion, sorted by how they have to be solved."""

    # Holonomic, between the variables and the time
    scalar_constraints: list[ScalarConstraint] = field(default_factory=list)
    # Holonomic, but written with vectors
    positions: list[StatedConstraint] = field(default_factory=list)
    # On velocities: they have to be integrated step by step
    rates: list[StatedConstraint] = field(default_factory=list)
    # The scalar constraints that are the primitive of one on velocities, with that one
    integrated: dict[ScalarConstraint, StatedConstraint] = field(default_factory=dict)


def rate_order(model: Model, tree: t.Tree) -> int:
    """The highest time derivative that a formula needs."""
    orders = [0]
    for node in t.walk(tree):
        if isinstance(node, t.Name) and node.name not in model.scope.constants:
            orders.append(undotted(node.name)[1])
        elif isinstance(node, t.Quantity):
            orders.append(node.row.rate_order)
    return max(orders)


def angles_of(vector: Vec) -> set[str]:
    """The symbols that a vector depends on, those of its unit vectors included."""
    found = set(vector.symbols)
    for direction, _ in vector:
        frame: Frame | None = direction.frame
        while frame:
            found |= frame.angle.symbols
            frame = frame.parent
    return found


def constraints_of(model: Model, driven: bool = True) -> Constraints:
    """The constraints of a model. Unless `driven`, what the motors impose is left out."""
    found = Constraints(list(model.scalar_constraints))
    evaluator = ExactEvaluator(model)
    stated = list(model.constraints) if driven else []
    for law in (transmission.law() for transmission in model.transmissions):
        if isinstance(law, ScalarConstraint):
            found.scalar_constraints.append(law)
        else:
            stated.append(law)
    if driven:
        found.scalar_constraints += model.motion.values()
    on_rates = []
    for each in stated:
        whole = t.Sum((each.relation.left, each.relation.right))
        order = rate_order(model, whole)
        if order > 1:
            cause = Message(
                "`{text}`: a constraint is on positions or on speeds, not on accelerations",
                text=each.text,
            )
            raise InputError(cause, place_of(each.text))
        if order:
            on_rates.append(each)
        else:
            _add_position(found, evaluator, each)
    placed = _placed(model, found) if on_rates else set()
    for each in on_rates:
        laws = integrated_from_start(model, evaluator, each, placed)
        if laws is None:
            found.rates.append(each)
        for zero in laws or ():
            found.scalar_constraints.append(
                ScalarConstraint(zero, str(each.text), place_of(each.text))
            )
            found.integrated[found.scalar_constraints[-1]] = each
    for variable in formula_inputs(model).values():
        _add_position(found, evaluator, variable.constraint)
    return found


def _add_position(found: Constraints, evaluator: ExactEvaluator, stated: StatedConstraint) -> None:
    """File a holonomic constraint with those on vectors, or with those on scalars."""
    left, right = stated.relation.left, stated.relation.right
    if any(isinstance(node, t.UnitVector | t.Chord) for node in t.walk(t.Sum((left, right)))):
        found.positions.append(stated)
    else:
        difference = evaluator.scalar(left) - evaluator.scalar(right)
        found.scalar_constraints.append(
            ScalarConstraint(difference, str(stated.text), place_of(stated.text))
        )


def _placed(model: Model, found: Constraints) -> set[str]:
    """The variables that a position equation holds: their start is not a free choice."""
    names = {name for constraint in found.scalar_constraints for name in constraint.expr.symbols}
    for loop in model.loops:
        names |= angles_of(loop.gap)
    for orientation_closure in model.orientation_closures:
        names.update(*(angle.symbols for _, angle in orientation_closure.word))
    evaluator = ExactEvaluator(model)
    for each in found.positions:
        for node in t.walk(t.Sum((each.relation.left, each.relation.right))):
            if isinstance(node, t.UnitVector | t.Chord):
                names |= angles_of(evaluator.vector(node))
            elif isinstance(node, t.Name):
                names.add(node.name)
    return names


def integrated_from_start(
    model: Model, evaluator: ExactEvaluator, stated: StatedConstraint, placed: set[str]
) -> list[Expr] | None:
    """Speeds in constant ratios give positions in the same ratios, counted from the start."""
    try:
        with budget(_MOST_WORK):
            value = evaluator.difference(stated.relation)
            if isinstance(value, Vec):
                frames = dict.fromkeys(frame for u, _ in value for frame in u.holders())
                options = [value.components(frame) for frame in frames] or [[]]
            else:
                options = [[value]]
            for parts in options:
                laws = [_primitive(model, part, placed) for part in map(tidy, parts) if part]
                if all(law is not None for law in laws):
                    return [law for law in laws if law is not None]
    except TooLargeError:
        _log.debug("`%s` is too large to integrate exactly", stated.text)
    _log.debug("`%s` will be integrated step by step", stated.text)
    return None


def _primitive(model: Model, speed: Expr, placed: set[str]) -> Expr | None:
    """The integral from the start of Σ c q̇ + c₀, or None unless every c is constant."""
    rates = {name: base for name in speed.symbols if (base := undotted(name)[0]) in model.moving}
    slopes = {base: partial(speed, name) for name, base in rates.items()}
    slopes["t"] = substitute(speed, dict.fromkeys(rates, ZERO))
    constants = {"pi", *model.parameters.written}
    # The speed of one variable alone drives it as an input, which takes its `start` exactly.
    started = all(t.Name(base) in model.start for base in rates.values())
    drives = len(rates) == 1 and started and bool(slopes["t"])
    if rates.keys() & model.moving or (set(rates.values()) <= placed and not drives):
        return None
    if not all(slope.symbols <= constants for slope in slopes.values()):
        return None
    if len(rates) == 1 and not (started or slopes["t"]) and speed.symbols <= rates.keys():
        cause = Message(
            "{name} stays at its start, which is 0 unless `start` gives it a value or a letter; "
            "for a formula at any constant {name}, give `--at {name}_dot=0` instead",
            name=next(iter(rates.values())),
        )
        note(cause)
    return total(c * (symbol(q) - model.start.get(t.Name(q), ZERO)) for q, c in slopes.items())


def eliminated(
    model: Model,
    scalar_constraints: list[ScalarConstraint],
    inputs: list[str],
    values: Mapping[str, float],
) -> tuple[dict[str, Expr], list[ScalarConstraint]]:
    """Solve the constraints that are linear in a variable: gears, screws, laws in time.

    Gives the formula of each variable that is so eliminated, and the constraints that are left.
    """
    in_loops = (
        {name for loop in model.loops for name in angles_of(loop.gap)}
        if scalar_constraints
        else set()
    )
    order = list(model.variables)
    solvable = model.moving - {*inputs, *model.euler_angles}
    defined: dict[str, Expr] = {}
    left: list[ScalarConstraint] = []
    # Laws in time come first, since they say which variable they define.
    for constraint in sorted(
        scalar_constraints, key=lambda each: len(each.expr.symbols & model.moving)
    ):
        expr = substitute(constraint.expr, defined)
        options = {}
        candidates = frozenset() if constraint.periodic else expr.symbols & solvable
        for name in candidates:
            factor = partial(expr, name)
            if (
                factor.symbols <= {"pi", *values}
                and abs(evaluate(factor, values)) > ACCUMULATED_ROUNDING
            ):
                with suppress(ZeroDivisionError):
                    rest = substitute(expr, {name: ZERO})
                    if is_zero(expr - rest - factor * symbol(name)):
                        options[name] = -rest / factor
        if options:
            name = max(options, key=lambda each: (each not in in_loops, order.index(each)))
            defined = {other: substitute(e, {name: options[name]}) for other, e in defined.items()}
            defined[name] = options[name]
        elif expr:
            left.append(constraint)
    return defined, left
