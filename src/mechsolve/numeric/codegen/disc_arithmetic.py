"""Bounds of an expression graph over discs of the complex plane, by midpoint–radius arithmetic.

A disc has a real centre. Its radius is infinite or NaN where the function may not be analytic: at
a pole, a branch point, a kink or a jump.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.state import Values


class Disc(NamedTuple):
    """All the complex numbers within `radius` of `centre`; or one such set a row."""

    centre: Values
    radius: Values


def enclosures(ordered: Sequence[Node], of_leaf: Callable[[Node], Disc]) -> dict[Node, Disc]:
    """A disc that holds every value of each node. Each comes after its arguments in `ordered`."""
    discs: dict[Node, Disc] = {}
    with np.errstate(all="ignore"):
        for node in ordered:
            if node.value is not None:
                discs[node] = Disc(np.float64(node.value), 0.0)
            elif not node.args:
                discs[node] = of_leaf(node)
            else:
                discs[node] = _image(node.op, discs[node.args[0]], discs[node.args[-1]])
    return discs


def _image(op: str, a: Disc, b: Disc) -> Disc:
    """The disc of an operation on two discs. A function of one argument has it in both."""
    match op:
        case "neg":
            return Disc(-a.centre, a.radius)
        case "+":
            return Disc(a.centre + b.centre, a.radius + b.radius)
        case "-":
            return Disc(a.centre - b.centre, a.radius + b.radius)
        case "*":
            radius = abs(a.centre) * b.radius + (abs(b.centre) + b.radius) * a.radius
            return Disc(a.centre * b.centre, radius)
        case "/":
            size = abs(b.centre)
            radius = b.radius / (size * np.maximum(size - b.radius, 0.0))
            return _image("*", a, Disc(1 / b.centre, radius))
        case "pow":
            power = _function("exp", _image("*", b, _function("log", a)))
            return Disc(a.centre**b.centre, np.where(a.radius + b.radius == 0, 0.0, power.radius))
        case "atan2":
            share = (a.radius + b.radius) / np.hypot(a.centre, b.centre)
            jumps = (b.centre < b.radius) & (abs(a.centre) < a.radius)
            return Disc(np.arctan2(a.centre, b.centre), np.where(jumps, np.inf, -np.log1p(-share)))
    image = _function(op, a)
    return image._replace(radius=np.where(a.radius + b.radius == 0, 0.0, image.radius))


def _function(name: str, argument: Disc) -> Disc:
    c, r = argument
    match name:
        case "sin":
            return Disc(np.sin(c), abs(np.sin(c)) * (np.cosh(r) - 1) + abs(np.cos(c)) * np.sinh(r))
        case "cos":
            return Disc(np.cos(c), abs(np.cos(c)) * (np.cosh(r) - 1) + abs(np.sin(c)) * np.sinh(r))
        case "tan":
            return _image("/", _function("sin", argument), _function("cos", argument))
        case "exp":
            return Disc(np.exp(c), -np.exp(c + r) * np.expm1(-r))
        case "log":
            return Disc(np.log(c), -np.log1p(-r / c))
        case "sqrt":
            return Disc(np.sqrt(c), r / (np.sqrt(c) + np.sqrt(c - r)))
        case "atan":
            return Disc(np.arctan(c), r / np.maximum(np.hypot(1.0, c) - r, 0.0) ** 2)
        case "asin" | "acos":
            value = np.arcsin(c) if name == "asin" else np.arccos(c)
            return Disc(value, r / np.sqrt(1 - (abs(c) + r) ** 2))
    return Disc(c * np.nan, np.inf)
