"""Write exact scalars and vectors as trees, with their factors in the order used on paper."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, isqrt, lcm

from mechsolve.algebra.calculus import evaluate, rebuild, undotted
from mechsolve.algebra.derivative_rules import geneva
from mechsolve.algebra.expr import (
    LONG_DENOMINATOR,
    ONE,
    Atom,
    Expr,
    Monomial,
    Rational,
    content,
    endless_divisor,
    from_atom,
    hold,
    is_decimal,
    symbol,
    total,
)
from mechsolve.algebra.frames import Direction
from mechsolve.algebra.functions import call
from mechsolve.algebra.trig import cofunction
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.model.mechanics.formula_inputs import spelled_out
from mechsolve.model.mechanism import Model

# The order of the factors in a product.
_PI, _PARAMETER, _VARIABLE, _RATE, _FUNCTION = range(5)
_PURE_DENOMINATOR = 12  # up to which a fraction may come from a law, as in m L²/12
_ALL_PLACES = 40  # that a product of measures may have
Rank = tuple[int, int, int, str]


def basis_of(direction: Direction) -> str | None:
    """The first basis of the file that has this unit vector."""
    return next((name for frame in direction.holders() for name in frame.names), None)


def product(factors: list[Tree]) -> Tree:
    """The product of trees, flattened and without factors of 1."""
    flat = [
        f for each in factors for f in (each.factors if isinstance(each, t.Product) else (each,))
    ]
    flat = [factor for factor in flat if factor != t.ONE]
    return t.Product(tuple(flat)) if len(flat) > 1 else flat[0] if flat else t.ONE


def scaled(coefficient: Tree, factor: Tree) -> Tree:
    """The product coefficient·factor, with the coefficient's minus sign in front."""
    if isinstance(coefficient, t.Negative):
        return t.Negative(product([coefficient.operand, factor]))
    return product([coefficient, factor])


def _positive_first(terms: list[Tree]) -> list[Tree]:
    first = next((i for i, term in enumerate(terms) if not isinstance(term, t.Negative)), 0)
    return [terms[first], *terms[:first], *terms[first + 1 :]] if terms else terms


def _in_sequence(model: Model) -> list[str]:
    """The parameters as the file lists them, but for runs such as a, b, c, which go in order."""
    names, kinds = list(model.parameters.written), model.scope.constants
    runs: list[list[str]] = []
    for name in sorted(name for name in names if len(name) == 1 and name.islower()):
        last = runs[-1][-1] if runs else name
        if ord(name) != ord(last) + 1 or kinds[name].dimension != kinds[last].dimension:
            runs.append([])
        runs[-1].append(name)
    for run in runs:
        for place, name in zip(sorted(map(names.index, run)), run, strict=True):
            names[place] = name
    return names


def _is_simple(number: Rational) -> bool:
    """Whether it is a fraction that a table of inertias could hold, such as 83/320."""
    return abs(number.numerator) < 100 and number.denominator < 1000


def _with_whole_brackets(expr: Expr) -> Expr:
    """With simple fractions taken out of brackets: (a/4 + b/12) is (3 a + b)/12."""

    def whole(atom: Atom) -> Expr | None:
        if atom.kind not in ("group", "sqrt"):
            return None
        inside = _with_whole_brackets(atom.args[0])
        below = lcm(*(c.denominator for _, c in inside))
        if not all(c.denominator == 1 or _is_simple(c) for _, c in inside) or below >= 1000:
            below = 1
        outside = isqrt(below) if atom.kind == "sqrt" else below
        if atom.kind == "sqrt" and (outside**2 != below or len(inside) == 1):
            below = outside = 1
        common = gcd(*(int(c * below) for _, c in inside)) if outside == below > 1 else 1
        return from_atom(Atom.of(atom.kind, (inside * below / common,))) * common / outside

    return rebuild(expr, whole)


def _with_like_terms_merged(expr: Expr) -> Expr:
    """A sum without the brackets that stand alone in it, if some of their terms then add up."""
    terms = [
        monomial[0][0].args[0] * c
        if abs(c) == 1 and [(atom.kind, n) for atom, n in monomial] == [("group", 1)]
        else Expr({monomial: c})
        for monomial, c in expr
    ]
    if (count := sum(map(len, terms))) == len(terms):
        return expr
    merged = total(terms)
    return merged if len(merged) < count else expr


def _measures(model: Model) -> list[Fraction]:
    """The numbers in the definitions of the points: lengths that a reader knows."""
    parts = (part.rational() for edge in model.points.edges for _, part in edge.vector)
    return sorted({abs(Fraction(part)) for part in parts if part})


def _ends(number: Rational, places: int = 6) -> bool:
    """Whether it has a decimal form that short."""
    return bool(10**places % number.denominator == 0)


class TreeWriter:
    """Turns exact values into formula trees, ordering names as the model's file does."""

    def __init__(self, model: Model) -> None:
        self._model = model
        names = [*_in_sequence(model), "t", *model.variables]
        self._order = {name: index for index, name in enumerate(names)}
        self._written: dict[Expr, Tree] = {}
        self._ranks: dict[Atom, Rank] = {}
        lengths = [part for edge in model.points.edges for _, part in edge.vector]
        # Where the points are given by numbers, 0.25 is a measure too, and not a quarter.
        literal = any(part.symbols & model.parameters.written.keys() for part in lengths)
        self._measured = not literal and any(p.terms.get((), 0).denominator > 1 for p in lengths)
        self._measures = _measures(model) if self._measured else []
        self._whole_mass = Fraction(total(mass.mass for mass in model.masses).rational() or 0)
        # The 3/10 of a cone or of an integral is no measure.
        self._in_fractions = not self._measured and (
            any(mass.shape for mass in model.masses)
            or any(load.distribution for load in model.loads)
        )

    def __call__(self, value: Expr | Vec) -> Tree:
        return self.vector(value) if isinstance(value, Vec) else self.scalar(value)

    def _rank(self, atom: Atom) -> Rank:
        """The place of a factor in a product: π, parameters, variables, rates, then functions."""
        if atom not in self._ranks:
            if atom.kind == "symbol":
                base, order = undotted(atom.key)
                moving = base in self._model.moving or base == "t"
                level = (_RATE if order else _VARIABLE) if moving else _PARAMETER
                place = self._order.get(base if moving else atom.key, len(self._order))
                rank = (_PI if atom.key == "pi" else level, 0, place, atom.key)
            else:
                inner = [self._rank(part) for arg in atom.args for part in arg.atoms()]
                level, _, place, _ = max(inner, default=(_PI, 0, 0, ""))
                if atom.kind != "group" and (inner or atom.kind != "sqrt"):
                    level = _FUNCTION
                # A bracket closes a product of functions, unless it is constant: then it opens it.
                moves = any(undotted(n)[0] in (*self._model.moving, "t") for n in atom.symbols)
                shift = (1 if moves else -1) * (level == _FUNCTION and atom.kind == "group")
                rank = (level, 1 + shift, place, atom.key)
            self._ranks[atom] = rank
        return self._ranks[atom]

    def _term_rank(self, term: tuple[Monomial, Rational]) -> tuple[object, ...]:
        """Accelerations, then speeds, then the rest; a bare constant leads."""
        symbols = {name for atom, _ in term[0] for name in atom.symbols}
        order = max(
            (n for base, n in map(undotted, symbols) if base in self._model.moving), default=0
        )
        moving = sorted(
            self._order[b] for b, _ in map(undotted, symbols) if b in self._model.moving
        )
        has_pi = term[0] != () and symbols == {"pi"}
        ranks = sorted((self._rank(atom) for atom, _ in term[0]), reverse=True)
        return (-order, moving[-1:], term[1] < 0, not has_pi, ranks)

    def scalar(self, expr: Expr) -> Tree:
        # Forms are compared by their written length, and share most of their brackets.
        if expr not in self._written:
            self._written[expr] = self._sum(expr)
        return self._written[expr]

    def _sum(self, expr: Expr) -> Tree:
        expr = _with_like_terms_merged(expr)
        if self._in_fractions:
            expr = _with_whole_brackets(expr)
        terms = [self._term(*term, len(expr) == 1) for term in sorted(expr, key=self._term_rank)]
        flat = t.summed(terms)
        return t.summed(_positive_first(list(flat.terms))) if isinstance(flat, t.Sum) else flat

    def _is_measure(self, monomial: Monomial, factor: Rational) -> bool:
        """Whether a coefficient is written as a decimal, rather than as a fraction."""
        if [(atom.key, n) for atom, n in monomial] == [("pi", 1)]:
            return False
        if self._in_fractions and _is_simple(factor):
            return False
        ends = factor.denominator in (2, 4, 8, 16)
        # Products of measures in inches have more places than any typed number.
        is_long = abs(factor.numerator) > 10**9 and _ends(factor, _ALL_PLACES)
        return is_decimal(factor) or is_long or (self._measured and ends)

    def _over_a_measure(
        self, monomial: Monomial, factor: Rational, below: Fraction
    ) -> tuple[Monomial, Rational, Fraction]:
        """The same term with a measured denominator: (50 P + 31 F)/113 is (P + 0.62 F)/2.26.

        That is a length of the file, or else what leaves a term of the bracket with no coefficient.
        In place of a long fraction it may be the whole mass, or any number that leaves decimals.
        """
        groups = [atom for atom, n in monomial if atom.kind == "group" and n == 1]
        inside = groups[0].args[0] if len(groups) == 1 else ONE
        if factor.denominator <= _PURE_DENOMINATOR:
            return monomial, factor, below
        others = sorted({1 / abs(Fraction(c * factor)) for _, c in inside})
        options = [(each, 6) for each in (*self._measures, *others) if _ends(each)]
        if factor.denominator > LONG_DENOMINATOR:
            last = (self._whole_mass, endless_divisor(factor.denominator))
            options += [(each, _ALL_PLACES) for each in last if each and _ends(each, _ALL_PLACES)]
        for measure, places in options:
            share = abs(Fraction(factor)) * measure
            if all(_ends(c * share, places) for _, c in inside):
                if inside is ONE:
                    return monomial, factor, measure
                scaled_group = Atom.of("group", (inside * share,))
                parts = tuple((scaled_group if a is groups[0] else a, n) for a, n in monomial)
                return parts, factor / share, measure
        return monomial, factor, below

    def _term(self, monomial: Monomial, factor: Rational, alone: bool) -> Tree:
        """One term as a signed fraction, `alone` if it is the whole formula.

        sin/cos is written tan, and a bracket is negated where that saves minus signs.
        """
        below = Fraction(1 if self._is_measure(monomial, factor) else factor.denominator)
        if self._measured and not _ends(factor) and below != 1:
            monomial, factor, below = self._over_a_measure(monomial, factor, below)
        powers = dict(sorted(monomial, key=lambda each: self._rank(each[0])))
        top: list[Tree] = [t.Number(abs(Fraction(factor)) * below)]
        bottom: list[Tree] = [t.Number(below)]
        negative = factor < 0
        for atom in [atom for atom in powers if atom.kind == "sin"]:
            if powers.get(cofunction(atom)) == -powers[atom]:
                del powers[cofunction(atom)]
                powers[Atom.of("tan", atom.args)] = powers.pop(atom)
        for atom, exponent in powers.items():
            if atom.kind == "group":
                signs = [c < 0 for _, c in atom.args[0]]
                balance = 2 * sum(signs) - len(signs)
                absorbs = any(signs) and (balance == 0 or (alone and exponent > 0))
                flip = balance > 0 or (absorbs and negative and exponent % 2 == 1)
                flip &= not (absorbs and not negative and exponent % 2 == 1)
                if atom.symbols == {"pi"}:
                    flip = evaluate(atom.args[0], {}) < 0
                elif balance == 0 and exponent < 0:
                    flip = self._is_backwards(atom.args[0])
                base = self.scalar(-atom.args[0] if flip else atom.args[0])
                if all(isinstance(term, t.Negative) for term in t.children(base)):
                    base, flip = t.Sum(tuple(map(t.negated, t.children(base)))), not flip
                negative ^= flip and exponent % 2 == 1
            else:
                base = self._atom(atom)
            raised = t.Power(base, t.Number(Fraction(abs(exponent)))) if abs(exponent) > 1 else base
            (top if exponent > 0 else bottom).append(raised)
        tree = (
            product(top) if product(bottom) == t.ONE else t.Quotient(product(top), product(bottom))
        )
        if negative and isinstance(tree, t.Sum):
            return t.Sum(tuple(map(t.negated, tree.terms)))
        return t.Negative(tree) if negative else tree

    def _is_backwards(self, divisor: Expr) -> bool:
        """Whether a difference reads better negated.

        As in `1 - k*cos(alpha)`, the simplest term is positive. Between terms alike, as in `R - r`,
        the file's values decide, since their order is that of whichever formula first held them.
        """
        sizes = [(sum(a.size for a, _ in monomial), c < 0) for monomial, c in divisor]
        least, negative = min(sizes, key=lambda each: each[0])
        if (least, not negative) in sizes and (value := self._model.parameters.value(divisor)):
            return value < 0
        return negative

    def _atom(self, atom: Atom) -> Tree:
        if atom.kind == "symbol":
            return spelled_out(self._model, atom.key)
        if atom.kind == "geneva":
            return self.scalar(geneva(atom.args[0], atom.args[1], atom.args[2], call))
        arguments = tuple(map(self.scalar, atom.args))
        if atom.kind == "pow":
            return t.Power(*arguments)
        return t.Call(atom.kind, arguments[:3] if atom.kind == "trapezoid" else arguments)

    def unit_vector(self, direction: Direction) -> Tree:
        basis = basis_of(direction)
        assert basis is not None
        return self._model.scope.unit_vector(basis, direction.axis)

    def terms(self, parts: Iterable[tuple[Direction, Expr]]) -> list[Tree]:
        """Each part of a vector as coefficient·unit vector."""
        return [scaled(self.scalar(hold(c)), self.unit_vector(direction)) for direction, c in parts]

    def vector(self, vector: Vec, factored: bool = True) -> Tree:
        """The vector as a sum; if `factored`, its common factor goes in front when shorter."""
        bases = self._model.scope.bases

        def place(part: tuple[Direction, Expr]) -> tuple[int, bool, int, int]:
            """Along the chain; a long coefficient, which sums up several links, comes last."""
            names = {undotted(name)[0] for name in part[1].symbols} & self._model.moving
            last = max((self._order[name] for name in names), default=-1)
            return last, part[1].size > 12, bases.index(basis_of(part[0]) or ""), part[0].axis

        # A position reads best in the order of its bases.
        moves = any(undotted(name)[1] for name in vector.symbols)
        parts = sorted(vector, key=lambda part: place(part) if moves else place(part)[2:])
        apart = t.summed(_positive_first(self.terms(parts)))
        if len(parts) < 2 or not factored:
            return apart
        common, _ = content(total(hold(c) * symbol(f"~{i}") for i, (_, c) in enumerate(parts)))
        if self._measured:
            common = common / common.leading()
        if all(isinstance(term, t.Negative) for term in t.children(apart)):
            common = -common
        if common in (ONE, -ONE):
            return apart
        inside = t.summed(_positive_first(self.terms((u, hold(c) / common) for u, c in parts)))
        gathered = scaled(self.scalar(common), inside)
        return gathered if t.length(gathered) < t.length(apart) else apart
