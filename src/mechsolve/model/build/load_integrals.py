"""The integral of a load per unit length along its segment: exact if possible, or else numeric."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from mechsolve.algebra import quadrature
from mechsolve.algebra.calculus import evaluate, substitute, transform
from mechsolve.algebra.expr import ONE, ZERO, Atom, Expr, all_atoms, hold, lift, symbol, total
from mechsolve.algebra.functions import absolute, call
from mechsolve.algebra.integration import (
    between,
    integral_by_sympy,
    primitive_by_parts,
    separated,
    slope_of,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.formulas.parameters import Parameters
from mechsolve.tolerances import CLAIM, NEGLIGIBLE

_SWITCHES = ("step", "sign", "abs", "min", "max")
_JUMPS = ("floor", "mod", "trapezoid", "atan2")
_MOST_PANELS = 12  # of a sum that has to be computed again at each state
_LEAST_PHASE = 0.05  # radians that a wave gains along the segment
_FINE = 32  # panels that a narrow peak does not slip between

_by_sympy = lru_cache(maxsize=64)(integral_by_sympy)


class LoadIntegrator:
    """Integrates over the abscissa `name`. `is_numeric` tells whether it had to use quadrature."""

    def __init__(self, name: str, parameters: Parameters) -> None:
        self._name, self._parameters = name, parameters
        self.is_numeric = False

    def __call__(self, integrand: Expr, low: Expr, high: Expr) -> Expr:
        """∫ from `low` to `high`, piece by piece."""
        name = self._name
        varying = [atom for atom in all_atoms(integrand) if name in atom.symbols]
        if switches := [atom for atom in varying if atom.kind in (*_SWITCHES, *_JUMPS)]:
            return self._split(integrand, switches[-1], low, high)
        parts = []
        for product, factor in separated(integrand, name).items():
            primitive = primitive_by_parts(product, name)
            if primitive and self._keeps_its_digits(product, high - low):
                parts.append(factor * between(primitive, name, low, high))
            else:
                parts.append(factor * self._over_unit_range(product, low, high))
        return total(parts)

    def _keeps_its_digits(self, product: Expr, width: Expr) -> bool:
        """A primitive of sin(a s) divides by a, so its terms cancel if a is small, or may be."""
        slopes = (slope_of(atom.args[0], self._name) for atom in product.atoms() if atom.args)
        return all(
            self._is_constant(slope)
            and abs(self._parameters.value(slope * width) or 1) > _LEAST_PHASE
            for slope in filter(None, slopes)
        )

    def _is_constant(self, expr: Expr) -> bool:
        return expr.symbols <= {self._name, "pi", *self._parameters.written}

    def _split(self, integrand: Expr, switch: Atom, low: Expr, high: Expr) -> Expr:
        """Cut the range where a `step`, `abs`, `min` or `max` changes sides."""
        args = switch.args
        test = args[0] - args[1] if len(args) > 1 else args[0]
        if switch.kind in _JUMPS or not (slope := slope_of(test, self._name)):
            raise InputError(
                Message(
                    "the place where `{function}` changes along the segment can't be found: "
                    "write each piece with `step({abscissa} - a)`, or as a load of its own",
                    function=switch.kind,
                    abscissa=self._name,
                )
            )
        sides = {
            "step": (ZERO, ONE),
            "sign": (-ONE, ONE),
            "abs": (-test, test),
            "min": (args[0], args[-1]),
            "max": (args[-1], args[0]),
        }[switch.kind]
        negative, positive = (
            transform(integrand, lambda atom, _, side=side: side if atom is switch else None)  # type: ignore[misc]
            for side in sides
        )
        rising = call("step", slope)
        if self._is_constant(slope):
            root = -hold(substitute(test, {self._name: ZERO})) / slope
            cuts = [call("min", call("max", root, low), high)] * 2
        else:
            # The root is infinite where the slope is null: measure the negative side instead.
            ends = [substitute(test, {self._name: end}) for end in (low, high)]
            span = total(map(absolute, ends))
            below = hold(total(call("max", -end, ZERO) for end in ends))
            width = hold(high - low) * below / (span + 1 - call("sign", span))
            cuts = [low + width, high - width]
        return total(
            hold(share) * (self(before, low, cut) + self(after, cut, high))
            for share, before, after, cut in (
                (rising, negative, positive, cuts[0]),
                (ONE - rising, positive, negative, cuts[1]),
            )
            if share
        )

    def _over_unit_range(self, product: Expr, low: Expr, high: Expr) -> Expr:
        """With the abscissa scaled to run from 0 to 1, a function of s/L loses its L."""
        name, width = self._name, hold(high - low)
        scaled = substitute(product, {name: low + width * symbol(name)})
        return width * total(c * self._unit(g) for g, c in separated(scaled, name).items())

    def _unit(self, product: Expr) -> Expr:
        """∫ from 0 to 1. A closed form is only kept if quadrature agrees with it."""
        name = self._name
        others = sorted(product.symbols - {name, "pi"})
        values = {each: 0.7 + 0.13 * index for index, each in enumerate(others)}
        values |= self._parameters.values

        def function(u: float) -> float:
            return evaluate(product, values | {name: u})

        if not (fine := quadrature.converged_panels(function, _FINE)):
            raise InputError(
                Message("this load has no integral: it is infinite or undefined on the segment")
            )
        number = quadrature.weighted_sum(function, quadrature.halved(fine))
        margin = CLAIM * quadrature.weighted_sum(lambda u: abs(function(u)), fine)
        closed = _by_sympy(product, name, ZERO, ONE) if self._is_constant(product) else None
        if closed is not None and abs(evaluate(closed, values) - number) <= margin:
            return hold(closed)
        if not others:
            return _decimal(number, 11) if abs(number) > NEGLIGIBLE * margin / CLAIM else ZERO
        self.is_numeric = True
        return self._weighted_sum(product, function, number, margin)

    def _weighted_sum(
        self, product: Expr, function: Callable[[float], float], number: float, margin: float
    ) -> Expr:
        """The quadrature as a formula, which has no value wherever it has not converged."""
        for first in (2, 4, 8):
            panels = quadrature.converged_panels(function, first) or []
            close = abs(quadrature.weighted_sum(function, panels) - number) <= margin
            if close and 0 < len(panels) <= _MOST_PANELS:
                break
        else:
            raise InputError(
                Message("this load varies too fast to be integrated: give it in several pieces")
            )
        coarse, fine = (
            [
                substitute(product, {self._name: _decimal(u)}) * _decimal(weight)
                for u, weight in quadrature.nodes_of(each)
            ]
            for each in (panels, quadrature.halved(panels))
        )
        allowed = total(map(absolute, coarse)) * _decimal(CLAIM, 1)
        converged = call("sign", allowed - absolute(total(fine) - total(coarse)))
        return hold(total(fine)) * call("sqrt", converged)


def _decimal(value: float, digits: int = 15) -> Expr:
    assert math.isfinite(value)
    return lift(Fraction(f"{value:.{digits}g}"))
