"""Why a claim is wrong: the usual slips, each tried on the same states."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

import numpy as np

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.analysis.verification.claims import Claim
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.errors import InputError, MechsolveError
from mechsolve.messages.notes import say
from mechsolve.model.formulas.homogeneity import HomogeneityChecker, InhomogeneousError
from mechsolve.numeric.kinematics.assembly_search import AssemblySearch
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.results.answer import Step, slots

_MOST_TERMS = 30
_MOST_SLIPS = 400


def hints(claim: Claim) -> list[Step]:
    found = [*_units(claim), *_component(claim)]
    found += [*_factors(claim)] or [*_slip(claim)]
    return [*found, *_special_values(claim), *_special_states(claim), *_other_assembly(claim)]


def _units(claim: Claim) -> Iterator[Step]:
    scope = claim.problem.scope
    try:
        scope.compare(claim.relation, HomogeneityChecker(scope.of_name, strict=not any(
            isinstance(side, t.Number) for side in (claim.truth, claim.answer))))  # fmt: skip
    except InhomogeneousError as error:
        yield Step(str(error))


def _component(claim: Claim) -> Iterator[Step]:
    if not claim.is_vector:
        return
    scope, solver = claim.problem.scope, claim.problem.generic_solver
    used = [node.basis for node in t.walk(claim.answer) if isinstance(node, t.UnitVector)]
    gap = (claim.left - claim.right)[:, ~claim.agrees]
    options = []
    for basis in islice(dict.fromkeys([*used, *scope.bases]), 12):
        axes = [scope.unit_vector(basis, index) for index in range(3)]
        table = claim.run(nodes=solver.nodes(axes))[0].reshape(3, 3, -1)[..., ~claim.agrees]
        differs = (np.abs((table * gap).sum(axis=1)) > 1e-6 * np.abs(gap).max(axis=0)).any(axis=1)
        options.append([axis for axis, wrong in zip(axes, differs, strict=True) if wrong])
    if 0 < len(axes := min(options, key=len)) < 3:
        listed = slots(axes)
        yield Step(
            say(f"the difference is along {listed}", f"l'écart est porté par {listed}"),
            inline=tuple(axes),
        )


def _terms(tree: Tree) -> list[Tree]:
    """With the products multiplied out."""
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


def _number(value: float) -> Tree:
    """As a simple fraction, times or over pi, where it is one."""
    for power in (0, 1, -1):
        ratio = Fraction(abs(value) / math.pi**power).limit_denominator(400)
        if abs(ratio * math.pi**power - abs(value)) < 1e-8 * abs(value):
            sides: list[list[Tree]] = [
                [t.Number(Fraction(n))] * (n != 1) for n in (ratio.numerator, ratio.denominator)
            ]
            sides[power < 0] += [t.Name("pi")] * abs(power)
            top, bottom = (
                t.Product(tuple(s)) if len(s) > 1 else s[0] if s else t.ONE for s in sides
            )
            tree = top if bottom == t.ONE else t.Quotient(top, bottom)
            break
    else:
        tree = t.Number(Fraction(f"{abs(value):.6g}"))
    return t.Negative(tree) if value < 0 else tree


def _factors(claim: Claim) -> Iterator[Step]:
    """Whether other numbers in front of the terms would make it right."""
    terms = _terms(claim.answer)
    kept = claim.exists & (claim.samples.haste == 1)
    typed = list(claim.answer.terms) if isinstance(claim.answer, t.Sum) else []
    for group in (
        [claim.answer],
        *(each for each in (typed, terms) if 1 < len(each) <= _MOST_TERMS),
    ):
        table = claim.run(nodes=[n for term in group for n in claim.nodes(term)])[0]
        table = table.reshape(len(group), len(claim.left), -1)
        if not np.isfinite(table[..., kept]).all() or not np.isfinite(claim.left[:, kept]).all():
            return
        lines, gap = (
            table[..., kept].reshape(len(group), -1),
            (claim.left - claim.right)[:, kept].ravel(),
        )
        sizes = np.maximum(np.linalg.norm(lines, axis=1), 1e-300)
        factors = 1 + np.linalg.lstsq(lines.T / sizes, gap, rcond=1e-10)[0] / sizes
        if not claim.alike(claim.left, np.einsum("i,ijk->jk", factors, table))[kept].all():
            continue
        for term, factor in zip(group, factors, strict=True):
            whole = len(group) == 1
            if abs(factor + 1) < 1e-6:
                yield Step(
                    say("the sign of the whole result", "le signe de tout le résultat")
                    if whole
                    else say("the sign of this term: {0}", "le signe de ce terme : {0}"),
                    inline=(term,),
                )
            elif abs(factor) < 1e-6:
                yield Step(
                    say("this term should not be there: {0}", "ce terme est de trop : {0}"),
                    inline=(term,),
                )
            elif abs(factor - 1) > 1e-6:
                large = abs(factor) < 1
                text = say("a constant factor of {0}", "un facteur constant de {0}")
                text += say(" too many", " en trop") if large else say(" is missing", " manque")
                text += "" if whole else say(" in this term: {1}", " dans ce terme : {1}")
                yield Step(text, inline=(_number(1 / factor if large else factor), term))
        return


def _alternatives(claim: Claim, tree: Tree) -> Iterator[Tree]:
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
    slips, nodes = [], []
    for slip in islice(_slips(claim, claim.answer), _MOST_SLIPS):
        with suppress(InputError):
            if slip[0] != claim.truth:
                nodes += claim.nodes(slip[0])
                slips.append(slip)
    table = claim.run(nodes=nodes)[0].reshape(len(slips), len(claim.left), claim.samples.count)
    for (_, old, new), values in zip(slips, table, strict=True):
        if (claim.alike(claim.left, values, claim.is_plain_angle) | ~claim.exists).all():
            if new == t.negated(old):
                yield Step(
                    say("the sign of this term: {0}", "le signe de ce terme : {0}"), inline=(old,)
                )
            else:
                yield Step(
                    say(
                        "it is right with {1} in place of one {0}",
                        "c'est juste avec {1} à la place d'un {0}",
                    ),
                    inline=(old, new),
                )
            return


def _special_values(claim: Claim) -> Iterator[Step]:
    samples = claim.samples
    if claim.agrees[samples.own].all():
        yield Step(
            say(
                "right for this file's values only, not as a law",
                "juste pour les valeurs de ce fichier seulement, pas comme loi",
            )
        )
    elif claim.agrees[samples.near].all() and claim.agrees[~samples.near].any():
        yield Step(
            say(
                "right near the start, but not over the whole motion",
                "juste près du départ, mais pas sur tout le mouvement",
            )
        )


def _special_states(claim: Claim) -> Iterator[Step]:
    solver, needs = claim.problem.generic_solver, claim.evaluator.needs
    rates = [
        [dotted(name, order) for name in solver.inputs if dotted(name, order) in needs]
        for order in (2, 1)
    ]
    free = [name for name in solver.inputs if name in needs and name not in solver.assembly.drivers]
    groups = [*([name] for name in rates[0]), rates[0], *([name] for name in (*free, *rates[1]))]
    for group in filter(None, groups):
        left, right = np.split(claim.run(dict.fromkeys(group, 0.0))[0], 2)
        # That nothing equals nothing once all has stopped tells the user little.
        if claim.alike(left, right)[claim.exists].all() and (
            np.abs(left).max() > 1e-9 * np.nanmax(np.abs(claim.left)) or group[0] in rates[0]
        ):
            listed = slots(group, say(" and ", " et "))
            yield Step(
                say(f"right only when {listed}", f"juste seulement si {listed}"),
                inline=tuple(Relation(t.Name(n), t.ZERO) for n in group),
            )
            return
    if (
        claim.evaluator.equilibrium
        and claim.holds_on(claim.run(dict.fromkeys(rates[0] + rates[1], 0.0))[0])[
            claim.exists
        ].all()
    ):
        yield Step(
            say(
                "right at rest, as `statics` gives it; in motion, the inertia of the `masses` "
                "adds to it",
                "juste au repos, comme le donne `statics` ; en mouvement s'y ajoute l'inertie "
                "des `masses`",
            )
        )
        return
    speeds = {name: np.abs(claim.samples.state[name]) for name in rates[1]}
    if speeds and claim.holds_on(claim.run(speeds)[0])[claim.exists].all():
        yield Step(
            say(
                "right only for positive speeds: an absolute value is missing",
                "juste seulement pour des vitesses positives : il manque une valeur absolue",
            )
        )


def _other_assembly(claim: Claim) -> Iterator[Step]:
    solver, samples = claim.problem.generic_solver, claim.samples
    assembly, system = solver.assembly, solver.system
    rows = np.flatnonzero(~claim.agrees & samples.own)
    if not claim.evaluator.follows or assembly.integrates or not len(rows):
        return
    for row in {rows[0], rows[len(rows) // 2]}:
        state = claim.state.row(int(row))
        with suppress(MechsolveError):
            found = AssemblySearch(system, {}).assemble(
                {name: state[name] for name in system.inputs}
            )
            poses = [state | pose for pose in (found.state, *found.others)]
            tables = [
                claim.evaluator.finish(
                    SolvedPoses(p, np.ones(1, dtype=bool), assembly.inverses(p, 1)), 1
                ).values
                for p in poses
            ]
            if any(claim.holds_on(table, claim.is_plain_angle)[0] for table in tables):
                continue
        return
    yield Step(
        say(
            "true for the other assembly, not for the one that `start` chooses",
            "vrai pour l'autre assemblage, pas pour celui que `start` choisit",
        )
    )
