"""Write an angle that makes whole turns without the jumps of an arctangent.

If the point (x, y) goes round the origin with an angle u, it only rocks in a basis turned by u:

    atan2(y, x) = u + atan2(y cos u − x sin u, x cos u + y sin u)    (mod 2π)
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from mechsolve.algebra.expr import (
    PI,
    Atom,
    Expr,
    Monomial,
    Rational,
    all_atoms,
    from_atom,
    hold,
    symbol,
)
from mechsolve.algebra.functions import cos_sin, expand
from mechsolve.algebra.trig import TRIG, fraction, tidy
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.symbolic.closure.roots import ConstantSign, polar_angle

_MULTIPLES = (1, -1, Fraction(1, 2), Fraction(-1, 2), 2, -2)


def continuous_forms(
    states: SampledStates, name: str, expr: Expr, constant_sign: ConstantSign
) -> Iterator[Expr]:
    """Forms of the law `name = expr` whose arctangent covers less than a turn on these states."""
    flat = expand(expr, lambda atom: not any(map(_is_arctangent, atom.args[0].atoms())))
    for monomial, number in flat:
        for atom in (atom for atom, power in monomial if power == 1 and _is_arctangent(atom)):
            term = Expr({monomial: number})
            slope, rest = term / from_atom(atom), flat - term
            y, x = atom.args if atom.kind == "atan2" else fraction(atom.args[0])
            wanted = (states(symbol(name)) - states(rest)) / states(slope)
            angles = dict.fromkeys(
                a.args[0] for a in all_atoms(x + y * symbol("~")) if a.kind in TRIG
            )
            for u in (angle * multiple for angle in angles for multiple in _MULTIPLES):
                if np.ptp(states(u)) and np.ptp(wanted - states(u)) < math.tau:
                    c, s = cos_sin(u)
                    p, q = tidy(hold(x) * c + hold(y) * s), tidy(hold(y) * c - hold(x) * s)
                    for k, pair in enumerate([(q, p), (-p, q), (-q, -p), (p, -q)]):
                        yield rest + slope * (u + polar_angle(*pair, constant_sign) + PI * k / 2)


def _is_arctangent(atom: Atom) -> bool:
    return atom.kind in ("atan", "atan2")


def turns_that_count(expr: Expr, as_angle: bool = False) -> set[str]:
    """The names in `expr` that can't gain a whole turn without changing its value.

    With `as_angle`, the value itself only matters up to whole turns.
    """
    if as_angle:
        expr = Expr({m: c for m, c in expand(expr) if not _is_whole_multiple(m, c)})
    found: set[str] = set()
    for atom in expr.atoms():
        if atom.kind == "symbol":
            found.add(atom.key)
        for argument in atom.args:
            found |= turns_that_count(argument, atom.kind in TRIG)
    return found


def _is_whole_multiple(monomial: Monomial, number: Rational) -> bool:
    """Whether a term is a name times an integer."""
    atom = Expr({monomial: 1}).atom()
    return atom is not None and atom.kind == "symbol" and number.denominator == 1
