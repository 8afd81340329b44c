"""The size of each sliding friction, where it may change the normal force that causes it."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from mechsolve.numeric.dynamics.equilibrium import Equilibrium
from mechsolve.numeric.linear_algebra import PseudoInverse, pseudo_inverse
from mechsolve.numeric.simulation.motion_equations import MotionEquations
from mechsolve.numeric.state import Array, Field, State
from mechsolve.tolerances import HALF_DIGITS, ROUNDING, TINY

_NEWTON_STEPS = 20


class JammedError(ArithmeticError):
    """No finite friction agrees with this direction of sliding (Painlevé's paradox)."""


class SlidingFriction:
    """Solves λ = limit(reactions), for the size λ of each joint's friction.

    The accelerations and the reactions are affine in these sizes, and in the radial forces of gear
    teeth, which are found with them. What is left is piecewise smooth: Newton's method solves it.
    `limits` are those formulas, of the reactions and of the directions of sliding.
    """

    def __init__(self, equations: MotionEquations, regular: State) -> None:
        self._equations, system = equations, equations.system
        quantities, switches = system.quantities, equations.switches
        radial = [each for each in quantities.actions.unknowns if each.follows]
        names = [*equations.frictions, *(each.name for each in radial)]
        known = {name: system.graph.stored(Field.EFFORTS, name) for name in names}
        equilibrium = Equilibrium(system, regular, {**equations.efforts, **known})
        self._wrenches, self._rank = equilibrium.wrenches, equilibrium.rank
        self.limits = [
            quantities.limit(element, [switches.all[index].mode for index in unit])
            for unit, element in switches.elements.items()
        ]
        self._lines = self._wrenches.lines
        self._needed = equations.compiled([equilibrium.needed[line] for line in self._lines])
        self._sizes = equations.compiled([*self.limits, *map(quantities.effort, radial)])
        self._given = [equations.effort_place(name) for name in names]
        self._reactions = [equations.effort_place(each.name) for each in self._wrenches.unknowns]
        self._radials = len(radial)
        self._last: PseudoInverse | None = None

    def _inverse(self, values: list[float]) -> PseudoInverse:
        """That of W's lines that are not null, which are half of them in a plane problem.

        The last one is kept: each joint that sticks is tried both ways at the same pose.
        """
        matrix = self._wrenches.matrix(self._equations.one_state(values), None)[self._lines]
        if self._last is None or not np.array_equal(matrix, self._last.matrix):
            self._last = pseudo_inverse(matrix, self._rank)
        return self._last

    def solved(
        self, values: list[float], sliding: Sequence[int], accelerations: Array, frictions: Array
    ) -> tuple[Array, Array]:
        """The sizes of the `sliding` elements, and the limit of every element.

        The first row of `accelerations` and `frictions` is for no sliding friction at all. Each of
        the others is what one unit of an element's friction adds.
        """
        equations, radials, count = self._equations, self._radials, len(sliding)
        inverse = self._inverse(values)
        changes = np.zeros((1 + count + radials, accelerations.shape[1] + len(self._given)))
        changes[: 1 + count, : changes.shape[1] - radials] = np.hstack((accelerations, frictions))
        changes[1 + count :, changes.shape[1] - radials :] = np.eye(radials)

        def reactions(row: Array) -> Array:
            given = row.tolist()
            values[equations.layout.accelerations] = given[: accelerations.shape[1]]
            for place, value in zip(self._given, given[accelerations.shape[1] :], strict=True):
                values[place] = value
            return inverse.solve(np.array(self._needed(values))) * self._wrenches.scales

        base = reactions(changes[0])
        size = max(np.abs(base).max(initial=0.0), TINY)
        slopes = [(reactions(changes[0] + size * row) - base) / size for row in changes[1:]]
        matrix = np.reshape(slopes, (count + radials, len(base)))

        def limits(sizes: Array) -> Array:
            for place, value in zip(self._reactions, (base + sizes @ matrix).tolist(), strict=True):
                values[place] = value
            return np.array(self._sizes(values))

        wanted = [*sliding, *range(len(self.limits), len(self.limits) + radials)]
        sizes = _fixed_point(lambda each: limits(each)[wanted], len(wanted))
        return sizes[:count], limits(sizes)[: len(self.limits)]


def _fixed_point(function: Callable[[Array], Array], count: int) -> Array:
    """The z for which z = function(z), by Newton's method from zero.

    Where the function feeds back more than it takes, it is iterated instead, in case that ends: a
    root there would be an unstable one.
    """
    sizes, identity = np.zeros(count), np.eye(count)
    for _ in range(_NEWTON_STEPS):
        image = function(sizes)
        size = np.abs(image).max(initial=0.0)
        if np.abs(image - sizes).max(initial=0.0) <= 100 * ROUNDING * size:
            return image
        step = HALF_DIGITS * max(size, np.abs(sizes).max())
        slopes = np.array([(function(sizes + step * row) - image) / step for row in identity]).T
        if np.linalg.det(identity - slopes) > HALF_DIGITS:
            sizes = sizes + np.linalg.solve(identity - slopes, image - sizes)
        else:
            sizes = 2 * image
    raise JammedError
