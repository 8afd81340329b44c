"""Evaluate a result as a reader would: its tree as printed, on many states at once."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from mechsolve.algebra.derivative_rules import PIECEWISE
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.model.formulas.interpreter import Interpreter
from mechsolve.numeric.codegen.program import ON_ARRAYS
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.numeric.state import Array
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, NEGLIGIBLE


class SampledVector:
    """A vector at each state: `parts` has one row for each of its three components."""

    def __init__(self, parts: Array) -> None:
        self.parts = parts

    def __add__(self, other: SampledVector) -> SampledVector:
        return SampledVector(self.parts + other.parts)

    def __sub__(self, other: SampledVector) -> SampledVector:
        return SampledVector(self.parts - other.parts)

    def __neg__(self) -> SampledVector:
        return SampledVector(-self.parts)

    def __bool__(self) -> bool:
        return bool(self.parts.any())

    def __mul__(self, scalar: Any) -> SampledVector:
        return SampledVector(self.parts * scalar)

    def dot(self, other: SampledVector) -> Any:
        return (self.parts * other.parts).sum(axis=0)

    def cross(self, other: SampledVector) -> SampledVector:
        return SampledVector(np.cross(self.parts, other.parts, axis=0))


class PrintedFormulas(Interpreter[Any, SampledVector]):
    """Computes trees in floating point, with no simplification. Vectors are in `basis`.

    A name has the value that `define` gave it, or else the numeric solver's.
    """

    null = SampledVector(np.zeros((3, 1)))

    def __init__(self, solver: NumericSolver, states: SampledStates, basis: str | None) -> None:
        self._solver, self._states, self._basis = solver, states, basis
        self._names: dict[str, Array] = {}
        self._leaves: dict[Tree, Any] = {}

    def define(self, name: str, values: Array) -> None:
        self._names[name] = values

    def rows(self, tree: Tree) -> Array:
        """One row of values for a scalar, three for a vector; NaN where it is not defined."""
        if isinstance(tree, t.Call) and tree.function == "vector":
            return np.concatenate([self.rows(part) for part in tree.arguments])
        with np.errstate(all="ignore"):
            value = self.read(tree)
        table = value.parts if isinstance(value, SampledVector) else np.atleast_2d(value)
        return np.broadcast_to(table, (len(table), self._states.count))

    def holds(self, condition: Relation) -> Array:
        """The states at which a condition is true, to within rounding."""
        left, right = self.rows(condition.left)[0], self.rows(condition.right)[0]
        with np.errstate(all="ignore"):
            gap, size = left - right, np.abs(left) + np.abs(right)
            usual = float(np.median(size[np.isfinite(size)])) if np.isfinite(size).any() else 0.0
            found = {
                "=": np.abs(gap) <= NEGLIGIBLE * size,
                "!=": np.abs(gap) > HALF_DIGITS * usual,
                ">": gap > HALF_DIGITS * usual,
                "<": -gap > HALF_DIGITS * usual,
                ">=": gap >= -ACCUMULATED_ROUNDING * size,
                "<=": -gap >= -ACCUMULATED_ROUNDING * size,
            }
        return np.asarray(found[condition.sign])

    def number(self, value: Fraction | int) -> Any:
        return np.float64(value)

    def name(self, name: str) -> Any:
        return self._names[name] if name in self._names else self._states.named(name)

    def call(self, function: str, *arguments: Any) -> Any:
        if function in PIECEWISE:
            return PIECEWISE[function](*arguments, self.call)
        if function in ("asin", "acos", "sqrt"):
            # On the edge of the domain, which side a value falls is only rounding.
            (value,) = arguments
            inside = np.maximum(value, 0) if function == "sqrt" else np.clip(value, -1, 1)
            slack = ACCUMULATED_ROUNDING * np.fmax.reduce(np.abs(value), axis=None)
            arguments = (np.where(np.abs(value - inside) <= slack, inside, value),)
        return ON_ARRAYS[function](*arguments)

    def leaf(self, tree: t.UnitVector | t.Chord | t.Quantity | t.Derivative) -> Any:
        if tree not in self._leaves:
            rows = self._states.of_nodes(self._solver.nodes([tree], self._basis))
            self._leaves[tree] = SampledVector(rows) if len(rows) == 3 else rows[0]
        return self._leaves[tree]


def divisors(tree: Tree) -> Iterator[Tree]:
    """Each factor under a fraction bar, without its power, its root or its absolute value."""

    def bare(factor: Tree) -> Iterator[Tree]:
        match factor:
            case t.Product(factors):
                for each in factors:
                    yield from bare(each)
            case t.Power(inner, t.Number()) | t.Negative(inner) | t.Call("abs" | "sqrt", (inner,)):
                yield from bare(inner)
            case t.Call("tan", angle):
                yield t.Call("sin", angle)
            case _:
                yield factor

    for node in t.walk(tree):
        if isinstance(node, t.Quotient):
            yield from bare(node.bottom)
