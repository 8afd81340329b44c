"""Why a claim is wrong: the usual slips, each tried on the same states."""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, islice

import numpy as np

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.analysis.verification.claims import Claim
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError
from mechsolve.model.formulas.homogeneity import HomogeneityChecker, InhomogeneousError
from mechsolve.numeric.kinematics.assembly_search import AssemblySearch, OpenLoopError
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.state import Array, State
from mechsolve.results.answer import Step
from mechsolve.tolerances import (
    CLAIM,
    CLOSED,
    HALF_DIGITS,
    NEGLIGIBLE,
    REGULAR,
    TINY,
    WELL_CONDITIONED,
)

_log = logging.getLogger(__name__)

_MOST_TERMS = 30
_MOST_SLIPS = 400
_OTHER_ASSEMBLY_TRIES = 5


def hints(claim: Claim) -> list[Step]:
    """The likely causes of a wrong claim, one sentence each."""
    found = [*_units(claim), *_component(claim)]
    # The simplest explanation that checks out: one factor, one substitution, or a few factors.
    found += [*_factors(claim, 1)] or [*_slip(claim)] or [*_factors(claim, 2)]
    found += _counted_turns(claim)
    return [*found, *_special_values(claim), *_special_states(claim), *_other_assembly(claim)]


def _units(claim: Claim) -> Iterator[Step]:
    """The hint that the claim is not homogeneous."""
    scope = claim.problem.scope
    strict = not any(isinstance(side, t.Number) for side in (claim.truth, claim.answer))
    try:
        scope.compare(claim.relation, HomogeneityChecker(scope.of_name, strict=strict))
    except InhomogeneousError as error:
        yield Step(error.message)


def _component(claim: Claim) -> Iterator[Step]:
    """The axes along which two vectors differ, in the basis where they are fewest."""
    if not claim.is_vector:
        return
    scope, solver = claim.problem.scope, claim.problem.generic_solver
    used = [node.basis for node in t.walk(claim.answer) if isinstance(node, t.UnitVector)]
    gap = (claim.left - claim.right)[:, ~claim.agrees]
    options = []
    for basis in islice(dict.fromkeys([*used, *scope.bases]), 12):
        axes = [scope.unit_vector(basis, index) for index in range(3)]
        table = claim.run(nodes=solver.nodes(axes))[0].reshape(3, 3, -1)[..., ~claim.agrees]
        differs = (np.abs((table * gap).sum(axis=1)) > HALF_DIGITS * np.abs(gap).max(axis=0)).any(
            axis=1
        )
        options.append([axis for axis, wrong in zip(axes, differs, strict=True) if wrong])
    if 0 < len(axes := min(options, key=len)) < 3:
        yield Step(Message("the difference is along {axes}", axes=joined(", ", axes)))


def _terms(tree: Tree) -> list[Tree]:
    """The terms of a formula, with its products multiplied out."""
    match tree:
        case t.Sum(terms):
            return [part for term in terms for part in _terms(term)]
        case t.Negative(operand):
            return list(map(t.negated, _terms(operand)))
        case t.Quotient(top, bottom):
            return [t.Quotient(part, bottom) for part in _terms(top)]
        case t.Product(factors):
            found: list[tuple[Tree, ...]] = [()]
            for parts in map(_terms, factors):
                found = [(*before, part) for before in found for part in parts]
                if len(found) > _MOST_TERMS:
                    return [tree]
            return list(map(t.Product, found))
    return [tree]


def _product(integer: int, with_pi: bool) -> Tree:
    number = t.Number(Fraction(integer))
    if not with_pi:
        return number
    return t.Name("pi") if integer == 1 else t.Product((number, t.Name("pi")))


def _simple(value: float) -> Tree | None:
    """A positive number as a simple fraction, times or over pi, if it is one."""
    for power in (0, 1, -1):
        ratio = Fraction(value / math.pi**power).limit_denominator(400)
        if abs(ratio * math.pi**power - value) < CLAIM * value:
            top = _product(ratio.numerator, with_pi=power > 0)
            bottom = _product(ratio.denominator, with_pi=power < 0)
            return top if bottom == t.ONE else t.Quotient(top, bottom)
    return None


def _number(value: float) -> Tree:
    """A number as a simple fraction if it is one, else with six digits."""
    tree = _simple(abs(value)) or t.Number(Fraction(f"{abs(value):.6g}"))
    return t.Negative(tree) if value < 0 else tree


def _factors(claim: Claim, count: int) -> Iterator[Step]:
    """The `count` terms that only have a wrong constant factor, by linear least squares.

    The whole answer is tried first, then its terms as typed, then multiplied out. Several free
    factors can fit the few sets of parameters by chance, so these have to be simple fractions.
    """
    kept = claim.exists & (claim.samples.speed_factor == 1)
    gap = (claim.left - claim.right)[:, kept].ravel()
    typed = list(claim.answer.terms) if isinstance(claim.answer, t.Sum) else []
    split = [each for each in (typed, _terms(claim.answer)) if 1 < len(each) <= _MOST_TERMS]
    for group in ([claim.answer], *split):
        table = claim.run(nodes=[n for term in group for n in claim.nodes(term)])[0]
        table = table.reshape(len(group), len(claim.left), -1)
        if not np.isfinite(table[..., kept]).all() or not np.isfinite(gap).all():
            return
        for blamed in map(list, combinations(range(len(group)), count)):
            lines = table[blamed][..., kept].reshape(count, -1)
            sizes = np.maximum(np.linalg.norm(lines, axis=1), TINY)
            changes = np.linalg.lstsq(lines.T / sizes, gap, rcond=CLOSED)[0] / sizes
            mended = claim.right + np.einsum("i,ijk->jk", changes, table[blamed])
            factors = 1 + changes
            simple = all(abs(k) < HALF_DIGITS or _simple(abs(k)) for k in factors)
            if (count == 1 or simple) and claim.alike(claim.left, mended)[claim.exists].all():
                for index, factor in zip(blamed, factors, strict=True):
                    yield Step(_factor_hint(group[index], factor, whole=len(group) == 1))
                return


def _sign_hint(term: Tree) -> Message:
    return Message("the sign of this term: {term}", term=term)


def _factor_hint(term: Tree, factor: float, whole: bool) -> Message:
    """What to say of a term, or of the whole result, that has to be multiplied by `factor`."""
    if abs(factor + 1) < HALF_DIGITS:
        return Message("the sign of the whole result") if whole else _sign_hint(term)
    if abs(factor) < HALF_DIGITS:
        return Message("this term should not be there: {term}", term=term)
    if abs(factor) < 1:
        hint = Message("a constant factor of {factor} too many", factor=_number(1 / factor))
    else:
        hint = Message("a constant factor of {factor} is missing", factor=_number(factor))
    return hint if whole else Message("{hint} in this term: {term}", hint=hint, term=term)


def _alternatives(claim: Claim, tree: Tree) -> Iterator[Tree]:
    """What this node is easily mistaken for: another axis, name, derivative, power or function."""
    scope, model = claim.problem.scope, claim.problem.model
    match tree:
        case t.UnitVector(letter, basis):
            index = "xyzijk".index(letter) % 3
            yield from (scope.unit_vector(other, index) for other in scope.bases if other != basis)
            yield from (scope.unit_vector(basis, other) for other in range(3) if other != index)
        case t.Name(name):
            base, order = undotted(name)
            names = (
                [dotted(each, order) for each in model.variables]
                if base in model.moving
                else list(model.parameters.written)
            )
            yield from (
                t.Name(n)
                for n in names
                if n != name and scope.of_name(n).dimension == scope.of_name(name).dimension
            )
            if base in model.moving:
                yield from (t.Name(dotted(base, other)) for other in range(3) if other != order)
            yield t.Power(tree, t.Number(Fraction(2)))
        case t.Call("sin" | "cos" as function, arguments):
            yield t.Call("cos" if function == "sin" else "sin", arguments)
        case t.Power(base, _):
            yield base


def _slips(claim: Claim, tree: Tree) -> Iterator[tuple[Tree, Tree, Tree]]:
    """Each formula one slip away, with what was replaced and by what."""
    yield from ((other, tree, other) for other in _alternatives(claim, tree))
    parts = t.children(tree)
    for index, part in enumerate(parts):
        signs = [(t.negated(part), part, t.negated(part))] if isinstance(tree, t.Sum) else []
        for new, old, instead in (*signs, *_slips(claim, part)):
            yield t.with_children(tree, (*parts[:index], new, *parts[index + 1 :])), old, instead


def _slip(claim: Claim) -> Iterator[Step]:
    """The one substitution that makes the claim right, if there is one."""
    slips, nodes = [], []
    for slip in islice(_slips(claim, claim.answer), _MOST_SLIPS):
        if slip[0] == claim.truth:
            continue
        try:
            nodes += claim.nodes(slip[0])
        except InputError as error:
            _log.debug("a variant of the claim is not a valid formula: %s", error)
        else:
            slips.append(slip)
    table = claim.run(nodes=nodes)[0].reshape(len(slips), len(claim.left), claim.samples.count)
    for (_, old, new), values in zip(slips, table, strict=True):
        if (claim.alike(claim.left, values, claim.is_plain_angle) | ~claim.exists).all():
            if new == t.negated(old):
                yield Step(_sign_hint(old))
            else:
                yield Step(
                    Message(
                        "it is right with {right} in place of one {wrong}", right=new, wrong=old
                    )
                )
            return


def _special_values(claim: Claim) -> Iterator[Step]:
    """The hint that it only holds for the file's parameters, or near the start."""
    samples = claim.samples
    if claim.agrees[samples.own].all():
        yield Step(Message("right for this file's values only, not as a law"))
    elif samples.near.any() and claim.agrees[samples.near].all():
        yield Step(Message("right near the start, but not over the whole motion"))


def _at_zero(claim: Claim, inputs: list[str]) -> Array:
    """The states where one of these inputs is close to zero, give or take whole turns."""
    found = np.zeros(claim.samples.count, dtype=bool)
    for name in inputs:
        found |= np.abs(np.sin(claim.samples.state[name] / 2)) < WELL_CONDITIONED
    return found if not found.all() else ~found


def _special_states(claim: Claim) -> Iterator[Step]:
    """The hint that it only holds with some inputs or rates at zero, or for positive speeds."""
    solver, needs = claim.problem.generic_solver, claim.evaluator.needs
    rates = [
        [dotted(name, order) for name in solver.inputs if dotted(name, order) in needs]
        for order in (2, 1)
    ]
    free = [name for name in solver.inputs if name in needs and name not in solver.assembly.drivers]
    groups = [*([name] for name in rates[0]), rates[0], *([name] for name in (*free, *rates[1]))]
    # "Only when" is said of a claim that fails nearly everywhere else.
    fails_elsewhere = claim.agrees[claim.exists & ~_at_zero(claim, free)].mean() < 0.02
    for group in filter(None, groups) if fails_elsewhere else ():
        if not claim.may_hold_with(changes := dict.fromkeys(group, 0.0)):
            continue
        left, right = np.split(claim.run(changes)[0], 2)
        # That nothing equals nothing once all has stopped tells the user little.
        if claim.alike(left, right)[claim.exists].all() and (
            np.abs(left).max() > NEGLIGIBLE * np.nanmax(np.abs(claim.left)) or group[0] in rates[0]
        ):
            zeros = [Relation(t.Name(name), t.ZERO) for name in group]
            conditions = joined(Message(" and "), zeros)
            yield Step(Message("right only when {conditions}", conditions=conditions))
            return
    if _lacks_only_inertia(claim, rates[0] + rates[1]):
        yield Step(
            Message(
                "right at rest, as `statics` gives it; in motion, the inertia of the `masses` "
                "adds to it"
            )
        )
        return
    speeds = {name: np.abs(claim.samples.state[name]) for name in rates[1]}
    # Where all the speeds are positive already, the claim has to be right as it stands.
    forward = np.all([claim.samples.state[name] > 0 for name in speeds], axis=0)
    if (
        speeds
        and claim.agrees[forward].all()
        and claim.holds_on(claim.run(speeds)[0])[claim.exists].all()
    ):
        yield Step(Message("right only for positive speeds: an absolute value is missing"))


def _lacks_only_inertia(claim: Claim, rates: list[str]) -> bool:
    """Whether a claim on efforts holds at rest, and in motion too if inertia is left out."""
    problem = claim.problem
    if not (claim.evaluator.equilibrium and problem.model.masses and problem.model.inertia):
        return False
    if not claim.may_hold_with(dict.fromkeys(rates, 0.0)):
        return False
    if claim.released:  # without inertia, nothing would hold the loads
        return False
    return Claim(problem.varied(inertia=False), plain(claim.relation), claim.zeros).holds


def _counted_turns(claim: Claim) -> Iterator[Step]:
    """The hint that an angle only lacks whole turns, where a screw or a gear counts them."""
    is_angle = claim.problem.scope.dimension(claim.truth) == ANGLE
    if is_angle and (claim.alike(claim.left, claim.right, turns=True) | ~claim.exists).all():
        yield Step(Message("right up to whole turns, but a transmission counts them"))


def _differs(system: ClosureSystem, pose: State, other: State) -> bool:
    """Whether two poses are two assemblies, which whole turns alone don't make."""
    variables = system.model.variables
    for name in system.unknowns:
        gap = (pose[name] - other[name]) / system.scale(name)
        if name in variables and variables[name].turns:
            gap = math.remainder(gap, math.tau)
        if abs(gap) > REGULAR:
            return True
    return False


def _other_assembly(claim: Claim) -> Iterator[Step]:
    """The hint that it holds on another assembly, tried at a few states where it fails."""
    solver, samples = claim.problem.generic_solver, claim.samples
    assembly, system = solver.assembly, solver.system
    rows = np.flatnonzero(~claim.agrees & samples.own)
    if not claim.evaluator.follows or assembly.integrates or not len(rows):
        return
    for row in np.unique(rows[np.linspace(0, len(rows) - 1, _OTHER_ASSEMBLY_TRIES).astype(int)]):
        state = claim.state.row(int(row))
        try:
            found = AssemblySearch(system, {}).assemble(
                {name: state[name] for name in system.inputs}
            )
        except OpenLoopError as error:
            _log.debug("no other assembly to try the claim on: %s", error)
            return
        poses = [state | pose for pose in (found.state, *found.others)]
        poses = [pose for pose in poses if _differs(system, pose, state)]
        tables = [
            claim.evaluator.finish(
                SolvedPoses(p, np.ones(1, dtype=bool), assembly.inverses(p, 1)), 1
            ).values
            for p in poses
        ]
        if not any(claim.holds_on(table, claim.is_plain_angle)[0] for table in tables):
            return
    yield Step(Message("true for the other assembly, not for the one that `start` chooses"))
