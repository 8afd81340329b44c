"""Compute a formula's tree, in whatever kind of scalars and vectors."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, Generic, Protocol, Self, TypeVar, cast

from mechsolve.algebra import functions
from mechsolve.algebra.budget import TooLargeError
from mechsolve.algebra.derivative_rules import S
from mechsolve.algebra.expr import Expr, hold, lift, symbol
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError


class Vector(Protocol):
    """What the interpreter needs of a vector."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __bool__(self) -> bool: ...
    def __mul__(self, scalar: Any, /) -> Self: ...
    def dot(self, other: Self, /) -> Any: ...
    def cross(self, other: Self, /) -> Self: ...


V = TypeVar("V", bound=Vector)


def axis_index(vector: t.UnitVector) -> int:
    """0, 1 or 2, for x or i, y or j, z or k."""
    return "xyzijk".index(vector.letter) % 3


class Interpreter(ABC, Generic[S, V]):
    """Computes a formula's tree. A subclass gives the arithmetic: S scalars, V vectors."""

    null: V

    @abstractmethod
    def number(self, value: Fraction | int) -> S: ...

    @abstractmethod
    def name(self, name: str) -> S: ...

    @abstractmethod
    def call(self, function: str, *arguments: S) -> S: ...

    @abstractmethod
    def leaf(self, tree: t.UnitVector | t.Chord | t.Quantity | t.Derivative) -> S | V: ...

    def bracket(self, scalar: S) -> S:
        """A scalar about to be multiplied, which exact arithmetic keeps in brackets."""
        return scalar

    def norm(self, vector: V) -> S:
        return self.call("sqrt", vector.dot(vector))

    def is_vector(self, value: object) -> bool:
        return isinstance(value, type(self.null))

    def scalar(self, tree: Tree) -> S:
        return cast(S, self.read(tree))

    def vector(self, tree: Tree) -> V:
        value = self.read(tree)
        return cast(V, value) if self.is_vector(value) else self.null

    def difference(self, relation: t.Relation) -> S | V:
        """The left side of an equation less the right one."""
        return self.read(t.Sum((relation.left, t.Negative(relation.right))))

    def read(self, tree: Tree) -> S | V:
        """The value of a formula."""
        match tree:
            case t.Number(value, None):
                return self.number(value)
            case t.Number(value, t.Unit(_, factor, pi_power)):
                return self.number(value * factor) * self.name("pi") ** pi_power
            case t.Name(name):
                return self.name(name)
            case t.Negative(operand):
                return -self.read(operand)
            case t.Sum(terms):
                values = [self.read(term) for term in terms]
                # The only scalar that gets this far among vectors is 0.
                return reduce(operator.add, [v for v in values if self.is_vector(v)] or values)
            case t.Product(factors):
                values = sorted(map(self.read, factors), key=self.is_vector, reverse=True)
                held = [v if self.is_vector(v) else self.bracket(cast(S, v)) for v in values]
                return reduce(operator.mul, held)
            case t.Quotient(top, bottom):
                return self.read(t.Product((top, t.Power(bottom, t.Negative(t.ONE)))))
            case t.Power(base, exponent):
                try:
                    return self.call("pow", self.scalar(base), self.scalar(exponent))
                except ZeroDivisionError:
                    raise InputError(
                        Message("division by zero: `{formula}` is 0", formula=plain(base))
                    ) from None
            case t.Call(function, arguments):
                return self._called(function, arguments)
        assert not isinstance(tree, t.Number)
        return self.leaf(tree)

    def _called(self, function: str, arguments: tuple[Tree, ...]) -> S | V:
        if function in ("dot", "cross"):
            first, second = map(self.vector, arguments)
            return cast(S, first.dot(second)) if function == "dot" else first.cross(second)
        if function == "norm":
            value = self.read(arguments[0])
            return (
                self.norm(cast(V, value))
                if self.is_vector(value)
                else self.call("abs", cast(S, value))
            )
        scalars = [self.scalar(argument) for argument in arguments]
        if function in ("min", "max"):
            if len(scalars) == 1:
                raise InputError(
                    Message(
                        "`{function}` of one formula needs a range: see `solve --vary`",
                        function=function,
                    )
                )
            return reduce(lambda a, b: self.call(function, a, b), scalars)
        if function == "trapezoid":
            scalars.append(self.name("t"))
        try:
            if function == "cot":
                return self.call("cos", *scalars) / self.call("sin", *scalars)
            return self.call(function, *scalars)
        except ZeroDivisionError:
            raise InputError(
                Message("`{formula}` is infinite", formula=plain(t.Call(function, arguments)))
            ) from None


class ExactInterpreter(Interpreter[Expr, Vec]):
    """Reads into exact scalars, with the bases and chords known so far."""

    null = Vec()

    def __init__(
        self, frames: Mapping[str, Frame], chord: Callable[[str, str], Vec] | None = None
    ) -> None:
        self._frames, self._chord = frames, chord

    def number(self, value: Fraction | int) -> Expr:
        return lift(value)

    def name(self, name: str) -> Expr:
        return symbol(name)

    def call(self, function: str, *arguments: Expr) -> Expr:
        return functions.call(function, *arguments)

    def bracket(self, scalar: Expr) -> Expr:
        return hold(scalar)

    def norm(self, vector: Vec) -> Expr:
        return functions.sqrt(tidy(vector.dot(vector)))

    def leaf(self, tree: t.UnitVector | t.Chord | t.Quantity | t.Derivative) -> Expr | Vec:
        if isinstance(tree, t.UnitVector) and self._chord:
            return unit(self._frames[tree.basis], axis_index(tree))
        if isinstance(tree, t.Chord) and self._chord:
            return self._chord(tree.start, tree.end)
        raise InputError(Message("`{formula}` can't be used here", formula=plain(tree)))

    def datum(self, tree: Tree) -> Any:
        """The value of a formula of the file, refused if it is too large to work with."""
        try:
            return self.read(tree)
        except TooLargeError:
            raise InputError(Message("a number, an exponent or a product is too large")) from None
