"""Shorten a formula by factoring: kernel extraction, perfect squares, trial of equivalent forms.

Kernel extraction is the algebraic factoring of logic synthesis. It finds sums that several terms
share, even where the polynomial as a whole is irreducible.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from mechsolve.algebra.budget import attempt, spend
from mechsolve.algebra.calculus import rebuild, transform
from mechsolve.algebra.expr import (
    ONE,
    Atom,
    Expr,
    Monomial,
    Rational,
    all_atoms,
    content,
    hold,
    monomial_key,
    ratio,
    times,
    total,
)
from mechsolve.algebra.functions import call, cos_sin, expand
from mechsolve.algebra.trig import TRIG, cancel, canonical, contract

MOST_TERMS = 400
Split = tuple[Expr, Expr, Expr]  # first * second + rest


def _is_bracket(monomial: Monomial, number: Rational) -> bool:
    """Whether a term is only a sum, whose brackets are not even written."""
    return len(monomial) == 1 == monomial[0][1] == abs(number) and monomial[0][0].kind == "group"


@lru_cache(maxsize=16384)
def cost(expr: Expr) -> int:
    """How hard it is to read: its size, plus penalties for nested fractions and `a*(a + b)`.

    Like terms that are left apart, as in `a + (a + b)`, have one too.
    """
    inside = [m for term in expr if _is_bracket(*term) for m in term[0][0][0].args[0].terms]
    extra = 2 * (len(expr) + len(inside) - len({*expr.terms, *inside}))
    for monomial, factor in expr:
        divides = factor.denominator != 1 or any(n < 0 for _, n in monomial)
        for atom, exponent in monomial:
            for arg in atom.args:
                extra += cost(arg) - arg.size
            if atom.kind in ("group", "sqrt"):
                inner = atom.args[0]
                fractions = sum(any(n < 0 and a.key != "pi" for a, n in m) for m in inner.terms)
                extra += fractions * (3 if divides or exponent < 0 else 1) + max(fractions - 1, 0)
                fractional = sum(c.denominator != 1 for _, c in inner)
                if divides and len(inner) > 2:
                    extra += fractional
                if len(expr) > 1 and atom.kind == "group":
                    outside = {a for a, _ in monomial if a.kind == "symbol"}
                    extra += 2 * len(outside.intersection(inner.atoms()))
    return expr.size + extra


def _divides(divisor: Monomial, monomial: Monomial) -> bool:
    powers = dict(monomial)
    for atom, n in divisor:  # noqa: SIM110, since a generator costs more than the test
        if powers.get(atom, 0) * n < n * n:
            return False
    return True


def _divide(expr: Expr, divisor: Expr) -> tuple[Expr, Expr]:
    """Algebraic (weak) division: q and r with expr = q·divisor + r, where no terms cancel."""
    head, lead = max(divisor, key=lambda term: len(term[0]))
    rest, found = dict(expr.terms), {}
    spend(len(expr))
    for monomial, factor in expr:
        if monomial in rest and _divides(head, monomial):
            step, scale = times(monomial, head, -1), ratio(factor, lead)
            wanted = []
            for part, c in divisor:
                wanted.append(product := times(step, part))
                if product not in rest or (part is not head and rest[product] != scale * c):
                    break
            else:
                found[step] = scale
                for product in wanted:
                    del rest[product]
    return Expr(found), Expr(rest)


def _kernels(expr: Expr) -> Iterator[Split]:
    """Splits (q, kernel, r) with expr = q·kernel + r.

    A kernel is the primitive part of the terms that share one atom. The ten atoms that would save
    the most writing are tried.
    """
    holders: dict[tuple[Atom, bool], list[Monomial]] = defaultdict(list)
    for monomial in expr.terms:
        for atom, exponent in monomial:
            holders[atom, exponent > 0].append(monomial)
    ranked = sorted(holders, key=lambda h: (-(len(holders[h]) - 1) * h[0].size, h[0].key))
    tried = set()
    for holder in ranked[:10]:
        if len(holders[holder]) > 1:
            kernel = content(Expr({m: expr.terms[m] for m in holders[holder]}))[1]
            if len(kernel) > 1 and kernel not in tried:
                tried.add(kernel)
                multiplier, rest = _divide(expr, kernel)
                if multiplier:
                    yield multiplier, kernel, rest


def _gather_square(expr: Expr) -> Expr | None:
    """`expr` with its longest perfect square written (a + b + …)², or None if it has none."""
    best: tuple[Expr, Expr] | None = None
    squares = [m for m in expr.terms if any(n > 1 for _, n in m)]
    # Two squares have the same odd exponents.
    alike: dict[tuple[Atom, ...], list[Monomial]] = defaultdict(list)
    odd = {m: tuple([atom for atom, n in m if n % 2]) for m in expr.terms} if squares else {}
    for monomial, atoms in odd.items():
        alike[atoms].append(monomial)
    for first in sorted(squares, key=monomial_key)[:30]:
        lead, root, whole = expr.terms[first], ONE, Expr({first: expr.terms[first]})
        head = whole
        spend(len(expr))
        for second in alike[odd[first]]:
            if not (double := times(second, first, -1)):
                continue
            half = tuple((atom, n // 2) for atom, n in double)
            cross = expr.terms.get(times(first, half), 0)
            if cross and cross * cross == 4 * lead * expr.terms[second]:
                wider = root + Expr({half: ratio(cross, 2 * lead)})
                square = head * wider**2
                if all(expr.terms.get(m) == c for m, c in square):
                    root, whole = wider, square
        if len(root) > 1 and (best is None or len(whole) > len(best[1])):
            common, inner = content(root, denominators=True)
            best = head * common**2 * hold(inner) ** 2, whole
            if len(whole) == len(expr):
                break
    return None if best is None else best[0] + (expr - best[1])


@lru_cache(maxsize=4096)
def factor(expr: Expr) -> Expr:
    """Factor by greedy kernel extraction, recursively, keeping the form of least `cost`.

    The terms are taken as they stand: nothing is expanded and no identity is used.
    """
    if len(expr) < 2 or len(expr) > MOST_TERMS:
        return expr
    spend(2 * len(expr))
    common, rest = content(expr)
    if common.rational() is None:
        return common * hold(factor(rest))
    options = [expr]
    splits = sorted(_kernels(expr), key=lambda split: sum(part.size for part in split))
    for first, second, others in splits[: 2 if len(expr) <= 8 else 1]:
        options.append(hold(factor(first)) * hold(factor(second)) + factor(others))
    squared = _gather_square(expr)
    if squared is not None and len(squared) < len(expr):
        options.append(factor(squared))
    if common != ONE:
        options.append(hold(min(options, key=cost)))
    return min(options, key=cost)


def is_plain_sum(atom: Atom) -> bool:
    """Whether a group is like `(L4 + L5)`: such sums are worth keeping whole."""
    return all(part.kind == "symbol" for part in atom.args[0].atoms()) and all(
        len(monomial) <= 1 for monomial in atom.args[0].terms
    )


def _shortened_arguments(atom: Atom) -> Expr | None:
    """The atom with its arguments shortened; None for a symbol, a plain sum, or one of an angle."""
    if atom.kind == "symbol" or (atom.kind == "group" and is_plain_sum(atom)):
        return None
    return None if atom.kind in (*TRIG, "tan") else call(atom.kind, *map(shorten, atom.args))


def _cancel_roots(expr: Expr) -> Expr:
    """Write s/sqrt(s) as sqrt(s), where s is a sum in brackets."""
    terms = []
    for monomial, number in expr:
        term = Expr({monomial: number})
        for root, exponent in monomial:
            inside = hold(root.args[0]) if root.kind == "sqrt" and exponent < 0 else ONE
            if (group := inside.atom()) and dict(monomial).get(group, 0) > 0:
                term = term / inside / Expr({((root, exponent),): 1}) * Expr({((root, 1),): 1})
        terms.append(term)
    return total(terms)


def _in_half_angles(expr: Expr) -> Expr:
    """With sin 2u written 2 sin u cos u, where the formula also has the sine or cosine of u."""
    angles = {atom.args[0] for atom in all_atoms(expr) if atom.kind in TRIG}

    def halved(atom: Atom, args: list[Expr]) -> Expr | None:
        if atom.kind != "sin" or args[0] / 2 not in angles:
            return None
        cosine, sine = cos_sin(args[0] / 2)
        return sine * cosine * 2

    return transform(expr, halved) if any(angle * 2 in angles for angle in angles) else expr


def _with_plain_divisors(expr: Expr) -> Expr:
    """With x/(1 + a/b) written b x/(a + b), as the ratio of an epicyclic train is."""
    terms = []
    for monomial, number in expr:
        term = Expr({monomial: number})
        for atom, exponent in monomial:
            if atom.kind == "group" and exponent < 0:
                common, rest = content(atom.args[0], denominators=True)
                term = term / Expr({((atom, exponent),): 1}) * (common * hold(rest)) ** exponent
        terms.append(term)
    return total(terms)


def _equivalent_forms(expr: Expr) -> Iterator[Expr]:
    """The forms worth factoring: contracted, expanded, on one denominator, in single angles."""
    yield contract(expr)
    if (cleared := _with_plain_divisors(expr)) != expr:
        yield contract(cleared)
    yield contract(expand(expr, is_plain_sum))
    flat = contract(expand(expr))
    yield flat
    if any(n < 0 for monomial in flat.terms for _, n in monomial):
        top, bottom = cancel(flat)
        number, top = content(top, denominators=True) if top else (ONE, top)
        bottom = bottom / number
        yield hold(factor(top)) / bottom
    elif len(flat) > 1 and (parts := content(flat, denominators=True))[0].rational() != 1:
        yield hold(factor(parts[1])) * parts[0]
    angles = {atom.args for atom in flat.atoms() if atom.kind in TRIG}
    if 1 < len(flat) <= 12 and any(len(angle[0]) > 1 for angle in angles) and len(angles) <= 4:
        yield contract(canonical(flat))
    if len(flat) <= 12 and (halved := _in_half_angles(expr)) != expr:
        yield halved
        yield contract(expand(halved))


@lru_cache(maxsize=4096)
def shorten(expr: Expr) -> Expr:
    """The equivalent form of least `cost` found within a fixed budget."""
    best = expr
    with attempt(25_000, "shortening a formula of %d terms", len(expr)):
        expr = best = rebuild(expr, _shortened_arguments)
        for form in _equivalent_forms(expr):
            best = min(best, _cancel_roots(factor(form)), key=cost)
    return best
