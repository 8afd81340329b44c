"""Choose the branch, and its spelling, that the file's assembly follows."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.expr import PI, ZERO, Expr, all_atoms, symbol, total
from mechsolve.algebra.functions import expand
from mechsolve.algebra.trig import TRIG
from mechsolve.model.mechanism import Model
from mechsolve.numeric.solver.samples import Samples
from mechsolve.symbolic.closure.derived_equations import DerivedEquation
from mechsolve.symbolic.closure.roots import Roots

# How far a formula follows the motion.
EVERYWHERE, UP_TO_TURNS, NEAR_START = range(3)


class PositionLaw(NamedTuple):
    name: str
    expr: Expr
    extent: int
    roots: Roots
    others: list[Expr]  # the other branches
    facts: tuple[DerivedEquation, ...]
    special: bool = False  # found from special dimensions

    @property
    def merit(self) -> tuple[int, float]:
        atoms = list(all_atoms(self.expr))
        minuses = sum(all(c < 0 for _, c in expand(arg)) for a in atoms for arg in a.args)
        taste = 0.6 * minuses + 0.1 * sum(c < 0 for _, c in self.expr)
        taste += 0.3 * any(atom.kind == "asin" for atom in atoms)
        if self.roots.rule == "both":
            # It leaves no branch to choose, but a cosine under a fraction bar may make it 0/0.
            below = [
                a for atom in atoms for arg in atom.args for m, _ in arg for a, n in m if n < 0
            ]
            taste += 6 * any(atom.kind in TRIG for atom in below) - 4
        return self.extent, self.expr.size + taste


def _followed(
    samples: Samples, name: str, spelling: Expr, period: Expr, counted: bool
) -> tuple[int, Expr] | None:
    truth, own = samples(symbol(name)), samples.own
    miss = truth - samples(spelling)
    turns = np.round(miss / samples(period)) if period else np.zeros(samples.count)
    miss = miss - turns * samples(period)
    right = np.abs(miss) < 1e-6 * (np.abs(truth[own]).max() + (1 if period else 1e-3))
    near = samples.near & own
    first = near & right
    if not first.any() or (first.sum() < near.sum() and right[own].sum() < 3):
        return None
    extent = EVERYWHERE if right[own].all() else NEAR_START
    if period and counted:
        count = turns[np.flatnonzero(first)[-1]]
        spelling = spelling + period * int(count)
        extent = max(extent, UP_TO_TURNS * bool((turns[right] != count).any()))
    return extent, spelling


def chosen(
    samples: Samples, name: str, roots: Roots, facts: tuple[DerivedEquation, ...], counted: bool
) -> Iterator[PositionLaw]:
    """Whole turns are `counted` along a motion; in an inverse model they mean nothing."""
    for index, spellings in enumerate(roots.branches):
        for style, spelling in enumerate(spellings):
            if found := _followed(samples, name, spelling, roots.period, counted):
                rivals = [each for i, each in enumerate(roots.branches) if i != index]
                others = [
                    min(each[style % len(each)], *each, key=lambda e: e.size) for each in rivals
                ]
                yield PositionLaw(name, found[1], found[0], roots, others, facts)


def special(samples: Samples, name: str, fact: DerivedEquation) -> Expr | None:
    """Equal sides may make an angle a plain sum of the others, as in a parallelogram."""
    angles = [atom.args[0] for atom in expand(fact.expr).atoms() if atom.kind in TRIG]
    monomials = dict.fromkeys(monomial for angle in angles for monomial in angle.terms)
    terms = [
        term
        for m in monomials
        if (term := Expr({m: 1})).symbols - {"pi"} and name not in term.symbols
    ]
    if not any(name in angle.symbols for angle in angles) or samples.count < 2 * len(terms) + 6:
        return None
    truth = samples(symbol(name))
    table = np.stack([*map(samples, terms), np.full(samples.count, math.pi / 6)], axis=1)
    if not np.isfinite(table).all() or not np.isfinite(truth).all():
        return None
    halves = np.round(2 * np.linalg.lstsq(table, truth)[0])
    if np.abs(table @ halves / 2 - truth).max() > 1e-8:
        return None
    pairs = zip([*terms, PI / 6], halves, strict=True)
    return total([ZERO, *(term * Fraction(int(half), 2) for term, half in pairs)])


def plain_variables(model: Model, samples: Samples) -> dict[str, Expr]:
    """Those that stay constant, as in a structure, or copy another angle, as in scissors."""
    options = [PI * Fraction(quarter, 2) for quarter in (0, 1, -1, 2)]
    if not samples.own.all():
        options += [symbol(name) * sign for name in model.parameters.written for sign in (1, -1)]
    found: dict[str, Expr] = {}
    names = list(model.variables)
    for name in names:
        values = samples.named(name)
        if np.ptp(values[samples.own]) < 1e-10:
            same = (each for each in options if np.abs(samples(each) - values).max() < 1e-10)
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
                value := next((e for e in alike if np.abs(samples(e) - values).max() < 1e-9), None)
            ) is not None:
                found[name] = value
    return found
