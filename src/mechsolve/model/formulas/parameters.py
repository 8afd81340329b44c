"""The parameters: their values, and the formulas of those derived from others."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from mechsolve.algebra.calculus import evaluate, substitute
from mechsolve.algebra.expr import PI, Expr
from mechsolve.dimensions import ANGLE, PURE, Dimension
from mechsolve.language.parser import parse_value
from mechsolve.language.tree import Negative, Number, Tree, names_in, walk
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Mistakes, Text, located, place_of, placed
from mechsolve.messages.notes import note
from mechsolve.model.formulas.hertz import in_hertz
from mechsolve.model.formulas.homogeneity import UNKNOWN
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.formulas.scope import Scope
from mechsolve.tolerances import ACCUMULATED_ROUNDING, LAST_BITS

LARGEST = 1e100


@dataclass
class Parameters:
    """The parameters of a file, in SI units. A free one may have no value."""

    written: dict[str, Tree | None] = field(default_factory=dict)
    derived: dict[str, Expr] = field(default_factory=dict)  # each after those that it uses
    values: dict[str, float] = field(default_factory=dict)  # where there is one, derived or not

    @property
    def free(self) -> list[str]:
        """Those that are not derived from others."""
        return [name for name in self.written if name not in self.derived]

    @property
    def empty(self) -> list[str]:
        """The free ones that have no value."""
        return [name for name in self.free if name not in self.values]

    def value(self, expr: Expr) -> float | None:
        """The value of a constant, or None if it needs an empty parameter."""
        return evaluate(expr, self.values) if expr.symbols - {"pi"} <= self.values.keys() else None

    def sign(self, expr: Expr) -> int:
        """The sign of a constant, 1 for zero. Parameters left empty are taken as positive."""
        value = self.value(expr)
        return -1 if (expr.leading() if value is None else value) < 0 else 1

    def is_null(self, expr: Expr) -> bool:
        """Whether a constant is zero for the file's values; an empty parameter is any number."""
        values = {name: 0.7 + 0.13 * index for index, name in enumerate(self.empty)}
        return abs(evaluate(expr, self.completed(self.values | values))) < ACCUMULATED_ROUNDING

    def unfolded(self, expr: Expr) -> Expr:
        """A formula rewritten in the free parameters only."""
        while expr.symbols & self.derived.keys():
            expr = substitute(expr, self.derived)
        return expr

    def sources(self, names: Iterable[str]) -> set[str]:
        """The free parameters that these names come from."""
        found = set(names)
        for name in reversed(self.derived):
            if name in found:
                found |= self.derived[name].symbols
        return found & set(self.free)

    def completed(self, free: Mapping[str, float]) -> dict[str, float]:
        """These values, and those of the parameters that derive from them."""
        values = dict(free)
        for name, expr in self.derived.items():
            if name not in free and expr.symbols - {"pi"} <= values.keys():
                values[name] = evaluate(expr, values)
        return values


def _constant(text: str, parameters: Parameters, tree: Tree) -> Expr:
    """A value that may use parameters, but nothing that moves."""
    with located(text):
        expr: Expr = ExactInterpreter({}).datum(tree)
        for name in sorted(expr.symbols - {"pi", *parameters.written}):
            raise InputError(
                Message("`{name}` is not a parameter, and this has to be a constant", name=name)
            )
        value = parameters.value(expr)
        if value is not None and math.isnan(value):
            raise InputError(Message("this has no value: a root, an arccosine or a quotient fails"))
        if value is not None and abs(value) >= LARGEST:
            raise InputError(Message("this has no value: too large"))
        return expr


def read_constant(
    text: str, dimension: Dimension | None, scope: Scope, parameters: Parameters
) -> Expr:
    """A constant of the file, of that dimension if one is given."""
    tree = scope.scalar(text, dimension)
    if dimension == ANGLE:
        warn_of_radians(text, tree)
        return _in_half_turns(_constant(text, parameters, tree))
    return _constant(text, parameters, tree)


def _in_half_turns(angle: Expr) -> Expr:
    """A multiple of π/12 for a number that is one to its last bit, as programs write π/2."""
    number = float(angle.rational() or 0)
    twelfths = round(number * 12 / math.pi)
    is_whole = 0 < abs(twelfths) <= 24 and math.isclose(
        number, twelfths * math.pi / 12, rel_tol=LAST_BITS
    )
    return PI * Fraction(twelfths, 12) if is_whole else angle


def warn_of_radians(text: str, tree: Tree | None) -> None:
    """Note that a bare angle of more than a turn was likely meant in degrees."""
    number = tree.operand if isinstance(tree, Negative) else tree
    if isinstance(number, Number) and not number.unit and number.value > 2 * math.pi:
        hint = Message("`{text}` is read in radians; for degrees, write `{text} deg`", text=text)
        note(placed(place_of(text), hint))


def read_parameters(texts: Mapping[Text, Text | None], scope: Scope) -> Parameters:
    """Read the parameters in topological order, and give each its type in the scope."""
    parameters = Parameters(dict.fromkeys(map(str, texts)))
    mistakes = Mistakes()
    uses: dict[str, list[str]] = {}
    for name, text in texts.items():
        with mistakes.gather(), located(text or name):
            uses[name] = (
                [n for n in names_in(parse_value(text, scope)) if n in texts] if text else []
            )
    mistakes.stop_if_any()
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        place = place_of(texts[circle[0]])
        raise InputError(
            Message("parameters defined in a circle: {names}", names=" -> ".join(circle)), place
        ) from None
    for key in order:
        if (text := texts[Text(key)]) is None:
            continue
        with mistakes.gather():
            parameters.written[key] = tree = scope.scalar(text)
            expr = _constant(text, parameters, tree)
            kind = scope.kind(tree)
            with_unit = any(isinstance(node, Number) and node.unit for node in walk(tree))
            bare = kind.dimension == PURE and not uses[key] and not with_unit
            scope.constants[key] = UNKNOWN if bare else kind
            if in_hertz(tree, scope.frequencies) and not (kind.dimension or PURE).rad:
                scope.frequencies.add(str(key))
            if expr.symbols - {"pi"}:
                parameters.derived[str(key)] = expr
            if (value := parameters.value(expr)) is not None:
                parameters.values[str(key)] = value
    mistakes.stop_if_any()
    return parameters
