"""The syntax tree of a formula: what the parser reads and what the printers write."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from mechsolve.dimensions import Dimension
from mechsolve.quantities import QUANTITIES, QuantityKind


@dataclass(frozen=True)
class Unit:
    """A unit as it is written, worth `factor * pi**pi_power` in SI."""

    text: str
    factor: Fraction
    pi_power: int
    dimension: Dimension


@dataclass(frozen=True)
class Number:
    """An exact number, with or without a unit. It is never negative: a sign is a `Negative`."""

    value: Fraction
    unit: Unit | None = None


@dataclass(frozen=True)
class Name:
    """A name in its plain spelling: `theta21_dot`, `pi`.

    The parser gives `x1` and `OA` as names too.
    """

    name: str


@dataclass(frozen=True)
class UnitVector:
    """The vector `x`, `y` or `z` of a basis. Only results hold it: the parser gives a `Name`."""

    letter: str
    basis: str


@dataclass(frozen=True)
class Chord:
    """The vector between two points: `vec(O,A)`, written `OA` when `short`."""

    start: str
    end: str
    short: bool = False


@dataclass(frozen=True)
class Quantity:
    """A mechanical quantity: `V(P,2/0)`, `V(P/0)`, `Omega(2/0)`, `Ec(1+2/0)`, `M(B,1->2)`.

    `other` is the solid after the `/` or the `->`. `through` is the point of the one joint whose
    action is meant: A in `F(A,1->2)` and in `M(B,A,1->2)`. `ref` is the solid that the power
    of an action is seen from: 0 in `P(1->2/0)`.
    """

    kind: str
    point: str | None
    solids: tuple[str, ...]
    other: str
    through: str | None = None
    ref: str | None = None

    @property
    def row(self) -> QuantityKind:
        """All that is known of this kind of quantity."""
        return QUANTITIES[self.kind]


@dataclass(frozen=True)
class Negative:
    """The opposite of its operand."""

    operand: Tree


@dataclass(frozen=True)
class Sum:
    """Terms added together. A subtracted term is a `Negative`."""

    terms: tuple[Tree, ...]


@dataclass(frozen=True)
class Product:
    """Factors multiplied together, in the order written."""

    factors: tuple[Tree, ...]


@dataclass(frozen=True)
class Quotient:
    """`top / bottom`."""

    top: Tree
    bottom: Tree


@dataclass(frozen=True)
class Power:
    """`base ^ exponent`."""

    base: Tree
    exponent: Tree


@dataclass(frozen=True)
class Call:
    """A function. `u.v` is `dot`, `u ∧ v` is `cross`, and `a × b`, which may be either, `times`."""

    function: str
    arguments: tuple[Tree, ...]


@dataclass(frozen=True)
class Derivative:
    """The time derivative, of a vector as seen from `basis`."""

    operand: Tree
    basis: str | None = None


Tree = (
    Number | Name | UnitVector | Chord | Quantity | Negative | Sum | Product | Quotient | Power
    | Call | Derivative
)  # fmt: skip


@dataclass(frozen=True)
class Relation:
    """`left = right`; in results the sign may also be `>=`, `>` or `!=`."""

    left: Tree
    right: Tree
    sign: str = "="


ZERO = Number(Fraction(0))
ONE = Number(Fraction(1))


def velocity(point: str, solid: str | None, ref: str) -> Quantity:
    """V(point,solid/ref), or with no solid that of the point itself."""
    return Quantity("V", point, (solid,) if solid else (), ref)


def omega(solid: str, ref: str) -> Quantity:
    """Omega(solid/ref), the angular velocity of a solid relative to another."""
    return Quantity("Omega", None, (solid,), ref)


def children(tree: Tree) -> tuple[Tree, ...]:
    """The operands of a node, in order. A leaf has none."""
    match tree:
        case Sum(parts) | Product(parts) | Call(_, parts):
            return parts
        case Negative(operand) | Derivative(operand, _):
            return (operand,)
        case Quotient(first, second) | Power(first, second):
            return (first, second)
    return ()


def with_children(tree: Tree, parts: tuple[Tree, ...]) -> Tree:
    """The same node with other operands."""
    match tree:
        case Sum() | Product():
            return type(tree)(parts)
        case Call(function, _):
            return Call(function, parts)
        case Negative():
            return Negative(parts[0])
        case Derivative(_, basis):
            return Derivative(parts[0], basis)
        case Quotient() | Power():
            return type(tree)(parts[0], parts[1])
    return tree


def walk(tree: Tree) -> Iterator[Tree]:
    """Every node of a tree, in preorder."""
    # Without recursion: the parser walks trees before it has checked their height.
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        waiting += reversed(children(node))


def names_in(tree: Tree) -> list[str]:
    """The distinct names of a formula, in reading order."""
    return list(dict.fromkeys(node.name for node in walk(tree) if isinstance(node, Name)))


def length(tree: Tree) -> int:
    """How many names and numbers it takes to write, function names included."""
    parts = children(tree)
    return sum(map(length, parts)) + (not parts or isinstance(tree, Call))


def negated(tree: Tree) -> Tree:
    """The opposite of a formula, without a double minus."""
    return tree.operand if isinstance(tree, Negative) else Negative(tree)


def summed(terms: list[Tree]) -> Tree:
    """The sum of any number of terms, with nested sums flattened."""
    flat = [part for term in terms for part in (term.terms if isinstance(term, Sum) else (term,))]
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0] if flat else ZERO
