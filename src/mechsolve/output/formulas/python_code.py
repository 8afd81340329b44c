"""A formula as a NumPy function, ready to paste."""

from __future__ import annotations

import keyword
import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

from mechsolve.language.plain_text import plain
from mechsolve.language.printer import Level, Piece, Printer
from mechsolve.language.tree import (
    Call,
    Chord,
    Derivative,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Tree,
    Unit,
    UnitVector,
    children,
    names_in,
    with_children,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

_RENAMED = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "atan2": "arctan2"}
_SAME = (
    "sin",
    "cos",
    "tan",
    "sqrt",
    "abs",
    "sign",
    "exp",
    "log",
    "sinh",
    "cosh",
    "tanh",
    "floor",
    "mod",
)
_LINE = 88


class _Python(Printer):
    """Prints a scalar formula as a NumPy expression."""

    raised = "**"

    def __init__(self, identifiers: dict[str, str]) -> None:
        self.identifiers = identifiers

    def number(self, value: Fraction) -> Piece:
        # NumPy's functions refuse an integer that does not fit 64 bits.
        if value.denominator == 1 and value >= 2**53:
            return Piece(f"{value}.0")
        return super().number(value)

    def measure(self, value: Fraction, unit: Unit) -> Piece:
        size = Number(value * unit.factor)
        times = abs(unit.pi_power)
        if not times:
            return self.piece(size)
        pi = Name("pi") if times == 1 else Power(Name("pi"), Number(Fraction(times)))
        return self.piece(Product((size, pi)) if unit.pi_power > 0 else Quotient(size, pi))

    def power(self, base: Tree, exponent: Tree) -> Piece:
        match exponent:
            # An array of integers can't be raised to a negative integer.
            case Negative(Number(value, None)) if value.denominator == 1:
                return Piece(f"{self.held(base, Level.ATOM)}**-{value}.0", Level.POWER)
        return super().power(base, exponent)

    def name(self, name: str) -> str:
        return "np.pi" if name == "pi" else self.identifiers[name]

    def call(self, function: str, arguments: tuple[Tree, ...]) -> Piece:
        if function in ("min", "max"):
            nest = f"np.{function}imum({{}}, {{}})".format
            return Piece(reduce(nest, map(self.write, arguments)))
        if function == "cot":
            return Piece(f"1/np.tan({self.listed(arguments)})", Level.QUOTIENT)
        if function == "step":
            return Piece(f"np.heaviside({self.listed(arguments)}, 1.0)")
        if function in _SAME or function in _RENAMED:
            return Piece(f"np.{_RENAMED.get(function, function)}({self.listed(arguments)})")
        raise _not_scalar(Call(function, arguments))

    def symbol(self, leaf: UnitVector | Chord | Quantity) -> str:
        raise _not_scalar(leaf)

    def derivative(self, operand: Tree, basis: str | None) -> Piece:
        raise _not_scalar(Derivative(operand, basis))

    def statement(self, start: str, tree: Tree) -> list[str]:
        terms = self.terms(tree)
        line = f"    {start} {' '.join(terms)}"
        if len(line) <= _LINE or len(terms) == 1:
            return [line]
        return [f"    {start} (", *(f"        {term}" for term in terms), "    )"]


def _not_scalar(tree: Tree) -> InputError:
    return InputError(
        Message(
            "`{formula}` can't be written in Python: it is not a scalar formula",
            formula=plain(tree),
        )
    )


def _identifier(name: str) -> str:
    # Python compares identifiers once normalised.
    letters = unicodedata.normalize("NFKC", name)
    safe = "".join(each if f"a{each}".isidentifier() else " " for each in letters)
    safe = re.sub("^__+", "_", "_".join(safe.split())) or "result"
    return safe if safe.isidentifier() else f"f_{safe}"


def _unused(name: str, taken: set[str]) -> str:
    identifier = _identifier(name)
    while identifier in taken or keyword.iskeyword(identifier):
        identifier += "_"
    taken.add(identifier)
    return identifier


def _with_named_inputs(tree: Tree) -> Tree:
    """A coordinate that drives the mechanism, such as `OB.x0`, becomes a name, as do its rates."""
    parts = tuple(map(_with_named_inputs, children(tree)))
    match tree, parts:
        case Call("dot" | "norm"), (Chord(), *_) | (_, Chord()):
            return Name(plain(tree))
        case Derivative(_, None), (Name(name),):
            return Name(f"{name}_dot")
    return with_children(tree, parts) if parts else tree


def python_function(name: str, tree: Tree, where: Sequence[tuple[str, Tree]] = ()) -> str:
    """The source of a NumPy function that assigns the names of `where`, then returns `tree`.

    Its arguments are the free names, sorted. A `vector` has its components on the last axis.
    """
    tree, where = _with_named_inputs(tree), [(n, _with_named_inputs(each)) for n, each in where]
    free: set[str] = set()
    assigned: list[str] = []
    for target, formula in (*where, ("", tree)):
        free |= set(names_in(formula)) - {"pi", *assigned}
        assigned.append(target)
    taken = {"np"}
    # Names that are fine as they stand come first, so that they are not the ones to change.
    names = sorted({*free, *assigned[:-1]}, key=lambda each: (_identifier(each) != each, each))
    names.sort(key=lambda each: each == "np" or keyword.iskeyword(each))
    printer = _Python({each: _unused(each, taken) for each in names})

    arguments = ", ".join(map(printer.name, sorted(free)))
    code = ["import numpy as np", "", "", f"def {_unused(name, {'np'})}({arguments}):"]
    for target, formula in where:
        code += printer.statement(f"{printer.name(target)} =", formula)
    if isinstance(tree, Call) and tree.function == "vector":
        axes = [_unused(axis, taken) for axis in "xyz"]
        for axis, component in zip(axes, tree.arguments, strict=True):
            code += printer.statement(f"{axis} =", component)
        code.append(f"    return np.stack(np.broadcast_arrays({', '.join(axes)}), axis=-1)")
    else:
        code += printer.statement("return", tree)
    return "\n".join(code) + "\n"
