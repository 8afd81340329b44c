"""The unit of a drawing's bare coordinates."""

from __future__ import annotations

from fractions import Fraction

from mechsolve.algebra.expr import Expr
from mechsolve.dimensions import LENGTH, PURE
from mechsolve.language import tree as t
from mechsolve.language.parser import parse_value
from mechsolve.language.plain_text import plain
from mechsolve.language.units import parse_unit
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text, located
from mechsolve.model.formulas.parameters import Parameters, read_constant
from mechsolve.model.formulas.scope import Scope


class LengthUnit:
    """Gives the file's `length_unit` to the numbers that have none. Without it, they are metres."""

    def __init__(self, text: Text | None, scope: Scope, parameters: Parameters) -> None:
        self._scope, self._parameters = scope, parameters
        self._unit = None
        if text:
            with located(text):
                unit = parse_unit(text)
            if unit.dimension != LENGTH:
                raise InputError(Message("`{text}` is not a unit of length", text=text), text.place)
            self._unit = unit if unit.factor != 1 else None

    def coordinate(self, text: Text) -> Expr:
        """A coordinate in metres."""
        if self._unit:
            with located(text):
                tree = self._scope.resolve(parse_value(text, self._scope))
                if (scaled := self.scaled(tree)) != tree:
                    text = Text(plain(scaled), text.place)
        return read_constant(text, LENGTH, self._scope, self._parameters)

    def scaled(self, tree: t.Tree) -> t.Tree:
        """A length or a vector, with the unit on each term that is a pure number."""
        if self._unit is None:
            return tree
        if isinstance(tree, t.Sum | t.Negative):
            return t.with_children(tree, tuple(map(self.scaled, t.children(tree))))
        dimension = self._scope.kind(tree).dimension
        if dimension == PURE:
            return t.Product((t.Number(Fraction(1), self._unit), tree))
        if dimension is None:
            self._refuse_bare_parameters(tree)
        if isinstance(tree, t.Quotient):
            is_ratio = self._scope.kind(tree.bottom).dimension == PURE
            return t.Quotient(self.scaled(tree.top), tree.bottom) if is_ratio else tree
        if isinstance(tree, t.Product):
            sized = [each for each in tree.factors if self._scope.kind(each).dimension != PURE]
            if len(sized) == 1:
                return t.Product(tuple(self.scaled(f) if f in sized else f for f in tree.factors))
        return tree

    def _refuse_bare_parameters(self, tree: t.Tree) -> None:
        for name in t.names_in(tree):
            written = self._parameters.written.get(name)
            if written and self._parameters.values.get(name) and not t.names_in(written):
                self.refuse_bare(Text(plain(written)), name)

    def refuse_bare(self, text: Text, key: str) -> None:
        """Refuse a size with no unit, which is in metres unlike the coordinates beside it."""
        tree = self._scope.scalar(text)
        if self._unit and tree != t.ZERO and self._scope.kind(tree).dimension == PURE:
            cause = Message(
                "`{key}: {text}` could be in metres or in {unit}, since `length_unit` is only for "
                "coordinates: write its unit",
                key=key,
                text=text,
                unit=self._unit.text,
            )
            raise InputError(cause, text.place)
