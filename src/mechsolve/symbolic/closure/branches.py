"""Choose the branch of a root that the file's assembly follows, by testing it on sampled states."""

from __future__ import annotations

import math
from collections.abc import Iterator
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.expr import PI, ZERO, Expr, all_atoms, from_atom, symbol, total
from mechsolve.algebra.functions import expand
from mechsolve.algebra.trig import TRIG
from mechsolve.model.mechanism import Model
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.numeric.solver.samples import Samples
from mechsolve.symbolic.closure.derived_equations import DerivedEquation
from mechsolve.symbolic.closure.roots import RootRule, Roots
from mechsolve.tolerances import CLOSED, HALF_DIGITS, NEGLIGIBLE, ROUNDING


class LawExtent(IntEnum):
    """How much of the motion a formula follows, from best to worst."""

    EVERYWHERE = 0
    UP_TO_TURNS = 1  # everywhere, but for jumps of a whole turn
    NEAR_START = 2  # further on, the motion passes to another branch


EVERYWHERE, UP_TO_TURNS, NEAR_START = LawExtent
_POLE = 40  # names and numbers that a formula may take to avoid a 0/0


class PositionLaw(NamedTuple):
    """The closed form `name = expr` of one variable, with how it was found and where it holds."""

    name: str
    expr: Expr
    extent: LawExtent
    roots: Roots
    others: list[Expr]  # the other branches
    facts: tuple[DerivedEquation, ...]  # the one or two equations that were solved
    special: bool = False  # found from special dimensions
    has_pole: bool = False  # it divides zero by zero somewhere along the motion
    fragile: bool = False  # it jumps by a turn for some nearby values of the parameters

    @property
    def merit(self) -> tuple[int, float]:
        """A sort key, lowest for the best law: its extent, then its size with small penalties."""
        atoms = list(all_atoms(self.expr))
        minuses = sum(all(c < 0 for _, c in expand(arg)) for a in atoms for arg in a.args)
        penalty = 0.6 * minuses + 0.1 * sum(c < 0 for _, c in self.expr)
        penalty += 0.3 * any(atom.kind == "asin" for atom in atoms) + 2 * self.fragile
        if self.roots.rule is RootRule.BOTH:
            # It leaves no branch to choose, but a cosine under a fraction bar may make it 0/0.
            below = [
                a for atom in atoms for arg in atom.args for m, _ in arg for a, n in m if n < 0
            ]
            penalty += 6 * any(atom.kind in TRIG for atom in below) - 4
        if self.has_pole:
            return max(self.extent, UP_TO_TURNS), self.expr.size + penalty + _POLE
        return self.extent, self.expr.size + penalty


def has_pole(states: SampledStates, expr: Expr) -> bool:
    """Whether something that `expr` divides by vanishes along the motion.

    The slope in an arctangent does not count: it may well be infinite.
    """
    calls = (atom for atom in all_atoms(expr) if atom.kind != "atan")
    sums = [expr, *(argument for atom in calls for argument in atom.args)]
    for atom in {a for each in sums for monomial, _ in each for a, n in monomial if n < 0}:
        inside = atom.args[0] if atom.kind in ("sqrt", "abs") else from_atom(atom)
        values = states(inside)
        if (
            values.min() < 0 < values.max()
            or np.abs(values).min() < ROUNDING * np.abs(values).max()
        ):
            return True
    return False


def matched(samples: Samples, name: str, form: Expr, period: Expr) -> tuple[LawExtent, Expr] | None:
    """How far `form` follows the variable's sampled values; None if it misses them at the start.

    The form comes back shifted by the whole periods that fit the start.
    """
    expected, own = samples(symbol(name)), samples.own
    error = expected - samples(form)
    turns = np.round(error / samples(period)) if period else np.zeros(samples.count)
    error = error - turns * samples(period)
    matches = np.abs(error) < HALF_DIGITS * (np.abs(expected[own]).max() + (1 if period else 1e-3))
    near = samples.near & own
    first = near & matches
    if not first.any() or (first.sum() < near.sum() and matches[own].sum() < 3):
        return None
    extent = EVERYWHERE if matches[own].all() else NEAR_START
    if period:
        count = turns[np.flatnonzero(first)[-1]]
        form = form + period * int(count)
        if (turns[matches & own] != count).any():
            extent = max(extent, UP_TO_TURNS)
    if extent < NEAR_START:
        extent = max(extent, _thorough_extent(samples.thorough, name, form, period))
    return extent, form


def _thorough_extent(states: SampledStates, name: str, form: Expr, period: Expr) -> LawExtent:
    """The extent on many more states. A miss at a pole does not end a branch."""
    expected = states(symbol(name))
    tolerance = 10 * HALF_DIGITS * (np.abs(expected).max() + (1 if period else 1e-3))
    with np.errstate(invalid="ignore"):
        error = expected - states(form)
        turns = np.round(error / states(period)) if period else np.zeros(states.count)
        wrong = ~(np.abs(error - turns * states(period)) < tolerance)
    if wrong.any() and not has_pole(states, form):
        return NEAR_START
    return UP_TO_TURNS if turns[~wrong].any() else EVERYWHERE


def matching_laws(
    samples: Samples,
    name: str,
    roots: Roots,
    equations: tuple[DerivedEquation, ...],
) -> Iterator[PositionLaw]:
    """A law for each form of each branch that gives the variable's values near the start."""
    for index, forms in enumerate(roots.branches):
        for style, form in enumerate(forms):
            if found := matched(samples, name, form, roots.period):
                other_branches = [each for i, each in enumerate(roots.branches) if i != index]
                others = [
                    min(each[style % len(each)], *each, key=lambda e: e.size)
                    for each in other_branches
                ]
                extent, expr = found
                law = PositionLaw(name, expr, extent, roots, others, equations)
                jumps = (np.abs(samples(expr) - samples.named(name)) > math.pi)[~samples.own].any()
                yield law._replace(has_pole=has_pole(samples.thorough, expr), fragile=bool(jumps))


def special_case_law(samples: Samples, name: str, equation: DerivedEquation) -> Expr | None:
    """An angle as a linear combination of the equation's other angles, if the samples fit one.

    Equal sides may give such a law, as in a parallelogram. It is found by least squares, rounded to
    multiples of 1/2 (of π/12 for the constant), then checked on every sample.
    """
    angles = [atom.args[0] for atom in expand(equation.expr).atoms() if atom.kind in TRIG]
    monomials = dict.fromkeys(monomial for angle in angles for monomial in angle.terms)
    terms = [
        term
        for m in monomials
        if (term := Expr({m: 1})).symbols - {"pi"} and name not in term.symbols
    ]
    if not any(name in angle.symbols for angle in angles) or samples.count < 2 * len(terms) + 6:
        return None
    expected = samples(symbol(name))
    table = np.stack([*map(samples, terms), np.full(samples.count, math.pi / 6)], axis=1)
    if not np.isfinite(table).all() or not np.isfinite(expected).all():
        return None
    halves = np.round(2 * np.linalg.lstsq(table, expected)[0])
    if np.abs(table @ halves / 2 - expected).max() > 10 * NEGLIGIBLE:
        return None
    pairs = zip([*terms, PI / 6], halves, strict=True)
    return total([ZERO, *(term * Fraction(int(half), 2) for term, half in pairs)])


def trivial_variables(model: Model, samples: Samples) -> dict[str, Expr]:
    """The formulas of variables that are constant, or ± another angle plus quarter turns.

    The first kind is found in structures, the second in scissors. Both are read from the samples.
    """
    options = [PI * Fraction(quarter, 2) for quarter in (0, 1, -1, 2)]
    if not samples.own.all():
        options += [symbol(name) * sign for name in model.parameters.written for sign in (1, -1)]
    found: dict[str, Expr] = {}
    names = list(model.variables)
    for name in names:
        values = samples.named(name)
        if np.ptp(values[samples.own]) < CLOSED:
            same = (each for each in options if np.abs(samples(each) - values).max() < CLOSED)
            if (value := next(same, None)) is not None:
                found[name] = value
        elif model.variables[name].turns and model.loops:
            before = [
                n for n in names[: names.index(name)] if n not in found and model.variables[n].turns
            ]
            alike = (
                symbol(n) * sign + turn
                for n in before[:12]
                for sign in (1, -1)
                for turn in options[:4]
            )
            if (
                value := next(
                    (e for e in alike if np.abs(samples(e) - values).max() < NEGLIGIBLE), None
                )
            ) is not None:
                found[name] = value
    return found
