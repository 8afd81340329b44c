"""Trigonometric identities, fractions, and the exact test for zero."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from mechsolve.algebra.budget import attempt, spend
from mechsolve.algebra.calculus import rebuild, transform
from mechsolve.algebra.expr import (
    ONE,
    ZERO,
    Atom,
    Expr,
    Monomial,
    Rational,
    content,
    from_atom,
    monomial_key,
    ratio,
    times,
    total,
)
from mechsolve.algebra.functions import call, cos, cos_sin, expand, sin

TRIG = ("cos", "sin")
_COFUNCTION = {"cos": "sin", "sin": "cos"}


def cofunction(atom: Atom) -> Atom:
    """The sine for a cosine, the cosine for a sine."""
    return Atom.of(_COFUNCTION[atom.kind], atom.args)


class _Fingerprints:
    """Tells that a monomial is not in a sum without building it, by Zobrist hashing.

    A fingerprint is Σ exponent · weight(atom), so that of a neighbour costs one addition. A match
    proves nothing, and is looked up in the sum itself.
    """

    def __init__(self, monomials: Iterable[Monomial]) -> None:
        self.of: dict[Monomial, int] = {}
        self.seen: set[int] = set()
        self.weights: dict[Atom, int] = {}
        self.swaps: dict[Atom, int] = {}  # what the cofunction adds, in place of the atom
        for monomial in monomials:
            self.add(monomial)

    def add(self, monomial: Monomial) -> None:
        weights, mark = self.weights, 0
        for atom, exponent in monomial:
            if atom not in weights:
                weights[atom] = hash((atom.kind, atom.args or atom.key))
                if atom.kind in TRIG:
                    self.swaps[atom] = hash((_COFUNCTION[atom.kind], atom.args)) - weights[atom]
            mark += exponent * weights[atom]
        self.of[monomial] = mark
        self.seen.add(mark)


def _merges(
    terms: dict[Monomial, Rational], monomial: Monomial, use_addition: bool, marks: _Fingerprints
) -> Iterator[tuple[Monomial, Expr]]:
    """Each term that combines with `monomial` under an identity, and the sum of the two.

    cos² + sin² = 1 is always tried. With `use_addition`, so are 1 - cos² = sin² and the addition
    formulas, such as cos a·cos b - sin a·sin b = cos(a + b).
    """
    factor = terms[monomial]
    mark, seen, swaps = marks.of[monomial], marks.seen, marks.swaps
    trig = [(atom, n) for atom, n in monomial if n > 0 and atom in swaps]
    for index, (first, exponent) in enumerate(trig):
        if exponent > 1 and (
            mark + 2 * swaps[first] in seen or mark - 2 * marks.weights[first] in seen
        ):
            rest = times(monomial, ((first, -2),))
            other = times(rest, ((cofunction(first), 2),))
            if other in terms and factor * terms[other] > 0:
                shared = (min if factor > 0 else max)(factor, terms[other])
                left = [Expr({m: terms[m]}) - Expr({m: shared}) for m in (monomial, other)]
                yield other, total([Expr({rest: shared}), *left])
            elif use_addition and terms.get(rest) == -factor:
                yield rest, Expr({other: -factor})
        if not use_addition:
            continue
        for second, _ in trig[index + 1 :]:
            if mark + swaps[first] + swaps[second] not in seen or first.args == second.args:
                continue
            swap = times(((cofunction(first), 1),), ((cofunction(second), 1),))
            rest = times(monomial, ((first, -1), (second, -1)))
            other = times(rest, swap)
            if abs(terms.get(other, 0)) == abs(factor):
                sign = 1 if terms[other] == factor else -1
                a, b = first.args[0], second.args[0]
                if first.kind == second.kind:
                    merged = cos(a - b * sign) * (1 if first.kind == "cos" else sign)
                else:
                    merged = sin(a + b * sign) if first.kind == "sin" else sin(b + a * sign)
                yield other, Expr({rest: factor}) * merged


def contract(expr: Expr) -> Expr:
    """Use cos² + sin² = 1, then the addition formulas backwards, while terms merge."""
    if len(expr) < 2 or not any(atom.kind in TRIG for atom in expr.atoms()):
        return expr
    terms, marks = dict(expr.terms), _Fingerprints(expr.terms)
    use_addition = False
    while True:
        spend(len(terms))
        merged = False
        for monomial in list(terms):
            if monomial not in terms:
                continue
            if found := next(_merges(terms, monomial, use_addition, marks), None):
                del terms[monomial], terms[found[0]]
                for new, factor in found[1]:
                    marks.add(new)
                    terms[new] = terms.get(new, 0) + factor
                    if not terms[new]:
                        del terms[new]
                merged = True
        if use_addition and not merged:
            return Expr(terms)
        use_addition = not merged


def _split_angle(angle: Expr) -> tuple[Expr, Expr]:
    """The cosine and sine of a sum, expanded by the addition formulas (multiples up to 8)."""
    c, s = ONE, ZERO
    for monomial, factor in angle:
        whole = factor.denominator == 1 and abs(factor.numerator) <= 8
        piece = Expr({monomial: (1 if factor > 0 else -1) if whole else factor})
        for _ in range(abs(factor.numerator) if whole else 1):
            dc, ds = cos_sin(piece)
            c, s = c * dc - s * ds, s * dc + c * ds
    return c, s


def canonical(expr: Expr) -> Expr:
    """The normal form modulo cos² + sin² = 1: single angles only, and sin² written 1 - cos²."""

    def split(atom: Atom) -> Expr | None:
        if atom.kind not in TRIG:
            return None
        cosine, sine = _split_angle(atom.args[0])
        return sine if atom.kind == "sin" else cosine

    parts = []
    for monomial, factor in expand(rebuild(expand(expr), split)):
        squares = [(a, n // 2) for a, n in monomial if a.kind == "sin" and n > 1]
        part = Expr({times(monomial, tuple((a, -2 * n) for a, n in squares)): factor})
        for atom, half in squares:
            part = part * (1 - from_atom(cofunction(atom), 2)) ** half
        parts.append(part)
    return total(parts)


def fraction(expr: Expr) -> tuple[Expr, Expr]:
    """A numerator, multiplied out and free of denominators, and a single-term denominator."""
    top, bottom = expand(expr), ONE
    while top and any(n < 0 for monomial in top.terms for _, n in monomial):
        common, rest = content(top, denominators=True)
        ((monomial, factor),) = common
        bottom = bottom * Expr({tuple((a, -n) for a, n in monomial if n < 0): 1})
        top = expand(rest * Expr({tuple((a, n) for a, n in monomial if n > 0): factor}))
    return top, bottom


def quotient(top: Expr, bottom: Expr) -> Expr | None:
    """`top / bottom` by multivariate long division in lexicographic order; None unless exact."""
    atoms = sorted({*top.atoms(), *bottom.atoms()}, key=lambda atom: atom.serial)

    def order(monomial: Monomial) -> list[int]:
        powers = dict(monomial)
        return [powers.get(atom, 0) for atom in atoms]

    head = max(bottom.terms, key=order)
    found: list[Expr] = []
    for _ in range(4 * len(top) + 4):
        if not top:
            return total(found)
        spend(len(top))
        first = max(top.terms, key=order)
        step = times(first, head, -1)
        if any(n < 0 for _, n in step):
            break
        found.append(Expr({step: ratio(top.terms[first], bottom.terms[head])}))
        top = expand(top - found[-1] * bottom)
    return None


def cancel(expr: Expr) -> tuple[Expr, Expr]:
    """As `fraction`, with the sums that divide the numerator taken out of both."""
    top, bottom = fraction(expr)
    top = contract(top)
    for atom, exponent in next(iter(bottom.terms)):
        if atom.kind != "group" or not top:
            continue
        for _ in range(exponent):
            smaller = quotient(top, expand(atom.args[0]))
            if smaller is None:
                break
            top, bottom = smaller, bottom / from_atom(atom)
    return top, bottom


def tidy(expr: Expr) -> Expr:
    """Multiply out, then contract by trigonometric identities."""
    return contract(expand(expr))


def primitive(expr: Expr) -> Expr:
    """`expr` divided by its leading coefficient: the same for proportional equations."""
    return expr / expr.terms[min(expr.terms, key=monomial_key)] if expr else expr


def is_zero(expr: Expr) -> bool:
    """Whether `expr` is proved to be identically zero, by the normal form of its numerator.

    False means "not proved": the test is sound, but not complete.
    """

    def normalise(atom: Atom, args: list[Expr]) -> Expr | None:
        if atom.kind in ("symbol", *TRIG):
            return None
        return call(atom.kind, *map(canonical, args))

    with attempt(60_000, "proving that %d terms add up to zero", len(expr), may_divide=True):
        return not tidy(expr) or not canonical(fraction(transform(expr, normalise))[0])
    return False
