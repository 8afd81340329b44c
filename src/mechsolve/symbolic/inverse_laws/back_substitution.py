"""Solve the equations of an inverse model in triangular form: each unknown from the earlier ones.

Every root of each equation is kept, so no solution is lost. An angle is taken from both its cosine
and its sine wherever two equations give them, so no sign has to be paired with another.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations, islice
from typing import Any, NamedTuple

import numpy as np

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import ExprEvaluator, partial, substitute
from mechsolve.algebra.expr import PI, ZERO, Expr, all_atoms, content, hold, symbol
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import expand
from mechsolve.algebra.trig import TRIG, tidy
from mechsolve.numeric.codegen.program import ON_ARRAYS
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.symbolic.closure import roots
from mechsolve.symbolic.inverse_laws.reach_equations import ReachEquations
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, REGULAR

_log = logging.getLogger(__name__)
_MOST_TERMS = 150  # in an equation that is worth solving
_LARGEST = 1500  # names and numbers, in an equation that is worth multiplying out
_TRIED = 8  # equations for each unknown


class InverseLaw(NamedTuple):
    """All the values of one unknown, modulo `period`, in terms of the unknowns before it."""

    name: str
    roots: list[Expr]
    period: Expr = ZERO


def on_arrays(expr: Expr, values: Mapping[str, Any]) -> Array:
    """The values of an exact scalar; NaN outside its domain."""
    fold: ExprEvaluator[Any] = ExprEvaluator(
        lambda name: np.float64(math.pi) if name == "pi" else np.asarray(values[name], float),
        np.float64,
        lambda function, *args: ON_ARRAYS[function](*args),
    )
    with np.errstate(all="ignore"):
        return np.asarray(fold(expr))


class BackSubstitution:
    """Finds the laws. `poses` are true solutions, on which degenerate equations are told apart.

    `corners` are regular solutions with angles at quarter turns, where a formula may be 0/0.
    """

    def __init__(
        self,
        equations: ReachEquations,
        replaced: Mapping[str, Expr],
        unknown: list[str],
        poses: NamedValues,
        corners: NamedValues,
        fresh: Callable[[str], str],
    ) -> None:
        """`replaced` gives symbols that are formulas of others; `fresh` makes an unused name."""
        self._source, self._replaced, self._fresh = equations, dict(replaced), fresh
        self._unknown, self._poses = list(unknown), dict(poses)
        # With noise, a 0/0 can't come out right by the luck of rounding.
        noise = np.random.default_rng(1).normal
        self._corners = {
            name: value + noise(0, ACCUMULATED_ROUNDING * np.abs(poses[name]).max(), len(value))
            if np.ndim(value)
            else value
            for name, value in sorted(corners.items())
        }
        self._tidied: dict[Expr, Expr] = {}
        self._tried: dict[tuple[Expr, ...], InverseLaw | None] = {}
        self._equations = equations.drawn(replaced, set(unknown))

    def laws(self, wanted: list[str]) -> list[InverseLaw] | None:
        """The laws up to those of `wanted`, in order; None if there is no closed form."""
        found: list[InverseLaw] = []
        while any(self._replaced.get(n, symbol(n)).symbols & {*self._unknown} for n in wanted):
            if law := self._best():
                _log.debug("inverse model: %d roots for %s", len(law.roots), law.name)
                self._unknown.remove(law.name)
                found.append(law)
            elif not self._name_a_sum():
                _log.debug("inverse model: no rule for %s", self._unknown)
                return None
        return found + [InverseLaw(n, [self._replaced[n]]) for n in wanted if n in self._replaced]

    def _tidy(self, equation: Expr) -> Expr:
        if equation not in self._tidied:
            self._tidied[equation] = equation
            if equation.size <= _LARGEST:
                with attempt(20_000, "multiplying out an equation"):
                    self._tidied[equation] = tidy(equation)
        return self._tidied[equation]

    def _best(self) -> InverseLaw | None:
        alone: dict[str, list[Expr]] = {name: [] for name in self._unknown}
        for thorough in (False, True):
            for each in self._equations:
                if 0 < len(each.symbols & alone.keys()) <= (4 if thorough else 2):
                    equation = self._tidy(each)
                    names = equation.symbols & alone.keys()
                    if len(names) == 1 and len(equation) <= _MOST_TERMS:
                        own = alone[min(names)]
                        own += [] if equation in own or -equation in own else [equation]
            laws = [law for name, own in alone.items() for law in self._candidates(name, own)]
            if laws:
                return min(laws, key=self._cost)
        return None

    def _candidates(self, name: str, equations: list[Expr]) -> Iterator[InverseLaw]:
        """The laws with one root if there are any: the other roots would be false ones."""
        ordered = sorted(equations, key=lambda each: (each.size, each.key))[: 8 * _TRIED]
        linear: list[tuple[Expr, ...]] = [
            (each,) for each in ordered if roots.is_linear(each, name)
        ]
        found: list[InverseLaw] = []
        for batch in (linear[: 2 * _TRIED], *self._pairs(name, ordered)):
            found += filter(None, (self._law(name, group) for group in batch))
            if any(self._cost(law)[:3] == (1, 0, False) for law in found):
                break
        if not found:
            laws = filter(None, (self._law(name, (each,)) for each in ordered[:_TRIED]))
            found += islice(laws, 3)
        fewest = min((len(law.roots) for law in found), default=0)
        return (law for law in found if len(law.roots) == fewest)

    def _law(self, name: str, group: tuple[Expr, ...]) -> InverseLaw | None:
        if (key := (symbol(name), *group)) not in self._tried:
            self._tried[key] = None
            with attempt(120_000, "solving for %s", name, may_divide=True):
                law = (self._single if len(group) == 1 else self._pair)(name, *group)
                if law and self._met(law, self._poses).mean() > 0.98:
                    self._tried[key] = law
        return self._tried[key]

    def _pairs(self, name: str, equations: list[Expr]) -> list[list[tuple[Expr, ...]]]:
        """The shortest pairs that give both the cosine and the sine of an angle, in three kinds.

        Their matrix is a plane rotation with a scale, or has a constant determinant, or neither.
        Only the last kind needs a division.
        """
        rows = {}
        for each in equations:
            for angle in roots.angles_with(each, name)[:2]:
                if found := roots.harmonic_coefficients(each, name, angle):
                    rows[each, angle] = [on_arrays(part, self._poses) for part in found[:2]]
        kinds: list[list[tuple[Expr, ...]]] = [[], [], []]
        for ((first, u), (p, q)), ((second, v), (a, b)) in combinations(rows.items(), 2):
            determinant = p * b - q * a
            small = HALF_DIGITS * np.max(np.hypot(p, q) * np.hypot(a, b))
            if u == v and np.abs(determinant).max() > small:
                square = np.abs(p * a + q * b).max() < small
                rotation = square and determinant.min() * determinant.max() > 0
                kinds[0 if np.ptp(determinant) < small else 1 if rotation else 2] += [
                    (first, second)
                ]
        steady, turning, other = (sorted(k, key=lambda e: e[0].size + e[1].size)[:3] for k in kinds)
        return [steady + turning, other]

    def _cost(self, law: InverseLaw) -> tuple[int, int, bool, int]:
        """Least for a law with no branch, then with no gap at quarter turns, no divisor, short."""
        root = law.roots[0]
        parts = [root, *(arg for atom in all_atoms(root) for arg in atom.args)]
        divisors = {atom for e in parts for monomial, _ in e for atom, n in monomial if n < 0}
        divides = any(np.ndim(self._poses.get(n, 0)) for atom in divisors for n in atom.symbols)
        bounded = any(atom.kind in ("acos", "asin") for atom in all_atoms(root))
        gaps = int((~self._met(law, self._corners)).sum())
        return len(law.roots), gaps, divides, root.size * (1 + bounded)

    def _met(self, law: InverseLaw, poses: NamedValues) -> Array:
        """The poses where one of its roots is the true value."""
        true, period = poses[law.name], on_arrays(law.period, poses)
        met = np.zeros(len(true), dtype=bool)
        for root in law.roots:
            error = on_arrays(root, poses) - true
            if law.period:
                with np.errstate(invalid="ignore"):
                    error = error - period * np.round(error / period)
            met |= np.abs(error) <= REGULAR * np.abs(self._poses[law.name]).max()
        return met

    def _sign(self, expr: Expr) -> int:
        """The sign that the parameters' own signs give a formula; 0 for a − b, or if it varies."""
        value = on_arrays(expr, self._poses)
        if value.ndim or np.isnan(value):
            return 0
        terms = (on_arrays(Expr({monomial: c}), self._poses) for monomial, c in expand(expr))
        agree = not expr.symbols - {"pi"} or all(term * value >= 0 for term in terms)
        return int(np.sign(value)) if agree else 0

    def _is_null(self, expr: Expr) -> bool:
        terms = [on_arrays(Expr({monomial: c}), self._poses) for monomial, c in expr]
        return bool(np.all(np.abs(sum(terms)) <= HALF_DIGITS * sum(map(np.abs, terms))))

    def _single(self, name: str, equation: Expr) -> InverseLaw | None:
        common, rest = content(equation)
        for found in roots.solved(equation if name in common.symbols else rest, name, self._sign):
            shortest = [min(forms, key=lambda form: form.size) for forms in found.branches]
            return InverseLaw(name, list(dict.fromkeys(shortest)), found.period)
        return None

    def _pair(self, name: str, first: Expr, second: Expr) -> InverseLaw | None:
        """The one root of p·cos u + q·sin u + r = 0 and a·cos u + b·sin u + c = 0."""
        for angle in roots.angles_with(first, name)[:2]:
            one, other = (roots.harmonic_coefficients(e, name, angle) for e in (first, second))
            if not (one and other and roots.is_linear(angle, name)):
                continue
            (p, q, r), (a, b, c) = one, other
            if self._is_null(hold(p) * hold(b) - hold(q) * hold(a)):
                continue
            if (a, b) == (q, -p):
                a, b, c = -a, -b, -c
            if (a, b) == (-q, p) and p and q and r and c:
                # A plane rotation by u takes (−r, −c) to the mirror image of (p, q).
                sign = -1 if expand(p).leading() < 0 else 1
                value = self._polar(q * sign, p * sign) + self._polar(-c * sign, -r * sign)
            else:
                x, y, determinant = (
                    shorten(tidy(each)) for each in (q * c - r * b, r * a - p * c, p * b - q * a)
                )
                if (a, b) == (-q, p) and p and q:
                    x, y, determinant = (-p, -q, r) if r else (q, -p, c)
                    x, y, determinant = shorten(x), shorten(y), shorten(determinant)
                sign = self._sign(determinant)
                x, y = (e * sign if sign else hold(e) / hold(determinant) for e in (x, y))
                value = self._polar(y, x)
            slope = partial(angle, name)
            return InverseLaw(name, [(value - angle) / slope + symbol(name)], PI * 2 / slope)
        return None

    def _polar(self, y: Expr, x: Expr) -> Expr:
        return roots.polar_angle(y, x, self._sign)

    def _name_a_sum(self) -> bool:
        """Make an unknown of a sum of angles that some equation holds alone, as q2 + q3 + q4."""
        unknown = set(self._unknown)
        for each in sorted(self._equations, key=lambda equation: equation.size):
            atoms = [atom for atom in self._tidy(each).atoms() if atom.symbols & unknown]
            if not atoms or any(atom.kind not in TRIG for atom in atoms):
                continue
            sums = {
                Expr({m: c for m, c in atom.args[0] if Expr({m: 1}).symbols & unknown})
                for atom in atoms
            }
            angle = sums.pop()
            names = [name for name in self._unknown if name in angle.symbols]
            slope = partial(angle, names[-1]).rational()
            if sums or len(names) < 2 or slope not in (1, -1):
                continue
            angle = angle * (-1 if partial(angle, names[0]).leading() < 0 else 1)
            stem = names[0].rstrip("0123456789")
            numbered = all(n.startswith(stem) and len(n) == len(stem) + 1 for n in names)
            name = self._fresh(stem + "".join(n[-1] for n in names) if numbered else "sigma")
            last = symbol(names[-1]) + (symbol(name) - angle) / partial(angle, names[-1])
            change = {names[-1]: last}
            self._replaced = {n: substitute(e, change) for n, e in self._replaced.items()} | change
            for poses in (self._poses, self._corners):
                poses[name] = on_arrays(angle, poses)
            self._unknown[self._unknown.index(names[-1])] = name
            self._equations = self._source.drawn(self._replaced, set(self._unknown))
            return True
        return False
