"""A formula as a SymPy expression. SymPy runs strings as Python, so it is only given objects."""

from __future__ import annotations

from typing import Any

from mechsolve.language.plain_text import plain
from mechsolve.language.tree import (
    Call,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Relation,
    Sum,
    Tree,
    children,
)

_FUNCTIONS = {"abs": "Abs", "min": "Min", "max": "Max", "mod": "Mod"} | {
    name: name
    for name in (
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "atan2",
        "sqrt",
        "sign",
        "exp",
        "log",
        "cot",
        "sinh",
        "cosh",
        "tanh",
        "floor",
    )
}


def to_sympy(tree: Tree | Relation) -> Any:
    """Unit vectors and quantities become symbols of their plain name, a `vector` a column."""
    import sympy

    if isinstance(tree, Relation):
        kind = {"=": sympy.Eq, "!=": sympy.Ne, ">=": sympy.Ge, ">": sympy.Gt}[tree.sign]
        return kind(to_sympy(tree.left), to_sympy(tree.right), evaluate=False)
    parts = [to_sympy(child) for child in children(tree)]
    match tree:
        case Number(value, unit):
            size = value * unit.factor if unit else value
            turns = unit.pi_power if unit else 0
            return sympy.Rational(size.numerator, size.denominator) * sympy.pi**turns
        case Name("pi"):
            return sympy.pi
        case Negative():
            return -parts[0]
        case Sum():
            return sympy.Add(*parts)
        case Product():
            return sympy.Mul(*parts)
        case Quotient():
            return parts[0] / parts[1]
        case Power():
            return parts[0] ** parts[1]
        case Call("vector", _):
            return sympy.ImmutableMatrix(parts)
        case Call("step", _):
            return sympy.Heaviside(parts[0], 1)
        case Call(function, _) if function in _FUNCTIONS:
            return getattr(sympy, _FUNCTIONS[function])(*parts)
        case Call(function, _):
            return sympy.Function(function)(*parts)
    return sympy.Symbol(plain(tree))
