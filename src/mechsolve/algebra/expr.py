"""Exact scalars, as sparse Laurent polynomials over atoms, with rational coefficients.

    expr = Σ coefficient · Π atom^exponent,  each exponent a positive or negative integer

An atom is a symbol, a function call, or a *group*: a sum kept in its brackets. Groups are how `(L4
+ L5)` stays whole through a computation, and, with a negative exponent, how a sum divides. The form
is not canonical: `==` compares terms, and `trig.is_zero` compares values.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import count
from math import gcd, lcm
from typing import ClassVar
from weakref import WeakValueDictionary

from mechsolve.algebra.budget import TooLargeError, spend

Rational = int | Fraction
MOST_BITS = 4000  # of a coefficient's numerator or denominator
HIGHEST_EXPONENT = 1000
_MOST_PLACES = 24  # of a decimal
LONG_DENOMINATOR = 10_000  # beyond which a fraction comes from measures, and not from a law


class Atom:
    """An indeterminate of the polynomials: a symbol, a function call or a sum in brackets.

    `kind` is "symbol", "group" or the function's name. `key` is a symbol's name, and a sort key for
    the others. `serial` is the order of creation. Atoms are hash-consed: make them with `Atom.of`,
    and equal atoms are one object.
    """

    __slots__ = ("__weakref__", "args", "key", "kind", "serial", "size", "symbols")
    _known: ClassVar[WeakValueDictionary[tuple[str, object], Atom]] = WeakValueDictionary()
    _serials = count()

    def __init__(self, kind: str, args: tuple[Expr, ...], name: str) -> None:
        self.kind, self.args, self.serial = kind, args, next(Atom._serials)
        self.size: int = sum(arg.size for arg in args) + (kind != "group")
        self.symbols: frozenset[str] = frozenset().union(*(arg.symbols for arg in args))
        # An order that does not depend on what was computed before; long keys need not be whole.
        self.key: str = name or f"~{kind}({','.join(arg.key for arg in args)})"[:400]
        if name:
            self.symbols = frozenset([name])

    @staticmethod
    def of(kind: str, args: tuple[Expr, ...] = (), name: str = "") -> Atom:
        """The one atom with this kind and these arguments, or this name."""
        identity = (kind, name or args)
        atom = Atom._known.get(identity)
        if atom is None:
            atom = Atom._known[identity] = Atom(kind, args, name)
        return atom


Monomial = tuple[tuple[Atom, int], ...]  # (atom, non-zero exponent), in the order of `Atom.serial`


def _serial(factor: tuple[Atom, int]) -> int:
    return factor[0].serial


def monomial_of(powers: dict[Atom, int]) -> Monomial:
    """The monomial with these exponents; zero exponents are dropped."""
    return tuple(sorted([item for item in powers.items() if item[1]], key=_serial))


def times(left: Monomial, right: Monomial, sign: int = 1) -> Monomial:
    """The product of two monomials, or with `sign` at -1 their quotient."""
    if not right:
        return left
    if not left and sign == 1:
        return right
    # Both are sorted: merge them.
    merged, place, end = [], 0, len(left)
    for factor in right:
        atom, exponent = factor
        serial = atom.serial
        while place < end and left[place][0].serial < serial:
            merged.append(left[place])
            place += 1
        if place < end and left[place][0] is atom:
            if exponent := left[place][1] + sign * exponent:
                merged.append((atom, exponent))
            place += 1
        else:
            merged.append(factor if sign == 1 else (atom, -exponent))
    return (*merged, *left[place:])


def monomial_key(monomial: Monomial) -> str:
    """A sort key that does not depend on the order in which the atoms were created."""
    return "*".join(sorted(f"{atom.key}^{exponent}" for atom, exponent in monomial)) or "~~"


def term_size(monomial: Monomial, factor: Rational) -> int:
    """The number of names and numbers needed to write one term."""
    size, needs_a_one = 0, True
    for atom, exponent in monomial:
        size += atom.size if -2 < exponent < 2 else atom.size + 1
        needs_a_one &= exponent < 0
    return size + (needs_a_one or abs(factor.numerator) != 1) + (factor.denominator != 1)


def ratio(top: Rational, bottom: Rational) -> Rational:
    """The exact quotient, as an `int` when it is whole, since those are faster than fractions."""
    if type(top) is not int or type(bottom) is not int:
        top, bottom = top.numerator * bottom.denominator, top.denominator * bottom.numerator
    return Fraction(top, bottom) if top % bottom else top // bottom


def is_decimal(number: Rational) -> bool:
    """Whether it reads as a measure, such as 0.3 or 3.75, and not as a fraction, such as 3/4."""
    below = number.denominator
    if below == 1 or 10**_MOST_PLACES % below:
        return False
    return below % 5 == 0 or below > 16 or abs(number.numerator) > 10


def endless_divisor(whole: int) -> Fraction:
    """What keeps a fraction over `whole` from ending, as a decimal between 1 and 10."""
    rest = whole // gcd(whole, 10 ** whole.bit_length())
    return Fraction(rest, 10 ** (len(str(rest)) - 1))


class Expr:
    """An immutable exact scalar. `terms` maps each monomial to its non-zero coefficient.

    Iteration gives (monomial, coefficient) pairs, `len` counts them, and only zero is false.
    """

    __slots__ = ("_hash", "_size", "_symbols", "terms")

    def __init__(self, terms: dict[Monomial, Rational]) -> None:
        self.terms = terms
        self._hash: int | None = None
        self._size: int | None = None
        self._symbols: frozenset[str] | None = None

    def __hash__(self) -> int:
        if self._hash is None:
            # A fraction's own hash takes a modular inverse.
            self._hash = hash(frozenset([(m, c.numerator) for m, c in self.terms.items()]))
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expr) and self.terms == other.terms

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __len__(self) -> int:
        return len(self.terms)

    def __iter__(self) -> Iterator[tuple[Monomial, Rational]]:
        return iter(self.terms.items())

    def __repr__(self) -> str:
        return self.key

    @property
    def size(self) -> int:
        """The number of names and numbers needed to write it as it stands."""
        if self._size is None:
            self._size = sum(term_size(*term) for term in self)
        return self._size

    @property
    def symbols(self) -> frozenset[str]:
        """The names of its symbols, at any depth."""
        if self._symbols is None:
            self._symbols = frozenset().union(*(atom.symbols for atom in self.atoms()))
        return self._symbols

    @property
    def key(self) -> str:
        """A text that identifies it whatever the order of its terms."""
        return "+".join(sorted(f"{monomial_key(monomial)}:{c}" for monomial, c in self))

    def atoms(self) -> list[Atom]:
        """The atoms of its terms, once each, without those nested in their arguments."""
        return list({atom: None for monomial in self.terms for atom, _ in monomial})

    def rational(self) -> Rational | None:
        """Its value, if it is a plain number."""
        if len(self.terms) == 1:
            return self.terms.get(())
        return None if self.terms else 0

    def atom(self) -> Atom | None:
        """The atom that it is, if it is just one."""
        if len(self.terms) == 1:
            ((monomial, factor),) = self
            if factor == 1 and len(monomial) == 1 and monomial[0][1] == 1:
                return monomial[0][0]
        return None

    def leading(self) -> Rational:
        """The coefficient of the first term by `monomial_key`; it tells `x` from `-x`."""
        return self.terms[min(self.terms, key=monomial_key)] if self.terms else 0

    def __add__(self, other: Expr | Rational) -> Expr:
        return total((self, lift(other)))

    __radd__ = __add__

    def __neg__(self) -> Expr:
        return Expr({monomial: -factor for monomial, factor in self})

    def __sub__(self, other: Expr | Rational) -> Expr:
        return self + -other

    def __rsub__(self, other: Rational) -> Expr:
        return -self + other

    def __mul__(self, other: Expr | Rational) -> Expr:
        other = lift(other)
        spend(len(self.terms) * len(other.terms))
        terms: dict[Monomial, Rational] = {}
        for left, a in self.terms.items():
            is_one = type(a) is int and a == 1
            for right, b in other.terms.items():
                product = times(left, right)
                # Arithmetic on fractions is slow, even with 0 or 1.
                factor = a if type(b) is int and b == 1 else b if is_one else a * b
                terms[product] = terms[product] + factor if product in terms else factor
        return _reduced({monomial: factor for monomial, factor in terms.items() if factor})

    __rmul__ = __mul__

    def __truediv__(self, other: Expr | Rational) -> Expr:
        return self * lift(other) ** -1

    def __rtruediv__(self, other: Rational) -> Expr:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Expr:
        if exponent == 1:
            return self
        if exponent < 0 and not self.terms:
            raise ZeroDivisionError
        if abs(exponent) > HIGHEST_EXPONENT:
            raise TooLargeError
        if len(self.terms) == 1 and exponent:
            ((monomial, factor),) = self
            if _bits(factor) * abs(exponent) > MOST_BITS:
                raise TooLargeError
            raised = tuple((atom, power * exponent) for atom, power in monomial)
            return _reduced({raised: 1 if factor == 1 else ratio(Fraction(factor) ** exponent, 1)})
        if exponent < 0:
            return hold(self) ** exponent
        result = ONE
        for _ in range(exponent):
            result = result * self
        return result


ZERO = Expr({})
ONE = Expr({(): 1})


def _bits(number: Rational) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _reduced(terms: dict[Monomial, Rational]) -> Expr:
    """The sum of these terms, with sqrt(x)² written x and |x|² written x²."""
    squared_roots = []
    for monomial, factor in terms.items():
        for atom, exponent in monomial:
            if exponent > 1 or exponent < -1:
                if atom.kind in ("sqrt", "abs"):
                    squared_roots.append((monomial, atom, exponent))
                    break
                if abs(exponent) > HIGHEST_EXPONENT:
                    raise TooLargeError
        if (abs(factor.numerator) | factor.denominator).bit_length() > MOST_BITS:
            raise TooLargeError
    if not squared_roots:
        return Expr(terms)
    parts = []
    for monomial, atom, exponent in squared_roots:
        half = int(exponent / 2)
        rest = Expr({times(monomial, ((atom, -2 * half),)): terms.pop(monomial)})
        inner = hold(atom.args[0]) ** (half if atom.kind == "sqrt" else 2 * half)
        parts.append(_reduced(dict(rest.terms)) * inner)
    return total([Expr(terms), *parts])


def lift(value: Expr | Rational) -> Expr:
    """An exact scalar from a rational number; an exact scalar is returned as it is."""
    if isinstance(value, Expr):
        return value
    return Expr({(): value.numerator if value.denominator == 1 else value} if value else {})


def from_atom(atom: Atom, exponent: int = 1) -> Expr:
    return Expr({((atom, exponent),): 1})


def symbol(name: str) -> Expr:
    return from_atom(Atom.of("symbol", name=name))


PI = symbol("pi")


def total(parts: Iterable[Expr]) -> Expr:
    """The sum of exact scalars, in one pass."""
    terms: dict[Monomial, Rational] = {}
    for part in parts:
        if not terms:
            terms.update(part.terms)
            continue
        for monomial, factor in part.terms.items():
            if monomial not in terms:
                terms[monomial] = factor
            elif value := terms[monomial] + factor:
                terms[monomial] = value
            else:
                del terms[monomial]
    return Expr(terms)


def content(expr: Expr, denominators: bool = False) -> tuple[Expr, Expr]:
    """The content and the primitive part: the factor common to all terms, and the rest.

    With `denominators`, the common factor takes the least common denominator too, so that the
    rest has none. Unequal decimals are left as they were typed.
    """
    if not expr:
        return ONE, expr
    shared = dict(next(iter(expr.terms)))
    for monomial in expr.terms:
        if not shared:
            break
        shared = {
            atom: min(n, m) if n > 0 else max(n, m)
            for atom, n in monomial
            if n * (m := shared.get(atom, 0)) > 0
        }
    for monomial in expr.terms if denominators else ():
        shared |= {atom: n for atom, n in monomial if n < 0 and n < shared.get(atom, 0)}
    factors = expr.terms.values()
    bottoms = [factor.denominator for factor in factors]
    number = ratio(gcd(*(f.numerator for f in factors)), (lcm if denominators else gcd)(*bottoms))
    if max(bottoms) > 1 and any(map(is_decimal, factors)):
        sizes = {(abs(factor.numerator), factor.denominator) for factor in factors}
        number = ratio(*sizes.pop()) if len(sizes) == 1 else 1
    elif (below := number.denominator) > 1 and endless_divisor(below).numerator > LONG_DENOMINATOR:
        number = ratio(1, endless_divisor(below))  # decimals over one measure, such as a mass
    common = monomial_of(shared)
    if number == 1 and not common:
        return ONE, expr
    rest = {times(m, common, -1): c if number == 1 else ratio(c, number) for m, c in expr}
    return Expr({common: number}), _reduced(rest)


def hold(expr: Expr) -> Expr:
    """The same value as a single term: a sum becomes a group, which products do not expand.

    The content stays outside and the sign is normalised, so `2a - 2b` and `b - a` share one group.
    """
    if len(expr.terms) < 2:
        return expr
    spend(len(expr.terms))
    common, rest = content(expr)
    if len(rest.terms) < 2:
        return common * rest
    if rest.leading() < 0:
        common, rest = -common, -rest
    return common * from_atom(Atom.of("group", (rest,)))


def denominator(term: Expr) -> Expr:
    """What a single term has under its fraction bar. A decimal stays above it."""
    ((monomial, factor),) = term
    below = tuple((atom, -n) for atom, n in monomial if n < 0)
    return Expr({below: 1 if is_decimal(factor) else factor.denominator})


def all_atoms(expr: Expr) -> Iterator[Atom]:
    """Every occurrence of an atom, at any depth, outermost first."""
    for atom in expr.atoms():
        yield atom
        for arg in atom.args:
            yield from all_atoms(arg)
