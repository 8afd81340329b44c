"""Kinematics of a long chain in space, one basis at a time and with nothing multiplied out."""

from __future__ import annotations

from collections import defaultdict

from mechsolve.algebra.expr import ZERO, Expr, hold, total
from mechsolve.algebra.frames import Frame, Turn, turns
from mechsolve.algebra.functions import cos_sin, sqrt
from mechsolve.algebra.vectors import Vec, in_frame
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model

_Components = list[Expr]


def _before(turn: Turn, parts: _Components) -> _Components:
    """Components in `turn.end`, as those in `turn.start`."""
    (c, s), i, j = cos_sin(turn.angle), (turn.axis + 1) % 3, (turn.axis + 2) % 3
    found, a, b = list(parts), hold(parts[i]), hold(parts[j])
    found[i], found[j] = c * a - s * b, s * a + c * b
    return found


class NestedEvaluator(ExactEvaluator):
    """Projects from the far end of a chain to its base, as Horner's rule does for a polynomial.

    Each rotation adds a few brackets that use the earlier ones twice. Written out, that doubles
    the length at each joint; with the brackets named, it only adds a few lines.
    """

    def __init__(self, model: Model, basis: str) -> None:
        """Derivatives come out along the unit vectors of `basis`."""
        super().__init__(model)
        self._basis, self._frame = basis, model.frames[basis]

    def projected(self, vector: Vec) -> Vec:
        """The same vector, along the unit vectors of the basis."""
        return in_frame(self._frame, self._carried(vector, self._frame, with_rate=False)[0])

    def vector_rate(self, vector: Vec, basis: str) -> Vec:
        parts, rates = (in_frame(self._frame, c) for c in self._carried(vector, self._frame, True))
        return rates + self.projected(self.omega(self._basis, basis)).cross(parts)

    def norm(self, vector: Vec) -> Expr:
        return sqrt(total(hold(part) ** 2 for _, part in self.projected(vector)))

    def _carried(
        self, vector: Vec, frame: Frame, with_rate: bool
    ) -> tuple[_Components, _Components]:
        """The components in `frame` of a vector u, and of its derivative seen from there.

        Across a rotation R by θ about e, u becomes R u, and its derivative R (du/dt + θ̇ e ∧ u).
        """
        own: dict[Frame, _Components] = defaultdict(lambda: [ZERO] * 3)
        beyond: dict[Frame, dict[Frame, Turn]] = defaultdict(dict)
        for direction, coefficient in vector:
            path = turns(frame, direction.frame)
            own[path[-1].end if path else frame][direction.axis] += coefficient
            for turn in path:
                beyond[turn.start][turn.end] = turn

        def gathered(here: Frame) -> tuple[_Components, _Components]:
            parts = own[here]
            rates = [self.rate(part) if with_rate else ZERO for part in parts]
            for turn in beyond[here].values():
                far, speeds = gathered(turn.end)
                if with_rate:
                    spin, i, j = self.rate(turn.angle), (turn.axis + 1) % 3, (turn.axis + 2) % 3
                    speeds[i] -= hold(spin) * hold(far[j])
                    speeds[j] += hold(spin) * hold(far[i])
                parts = [a + b for a, b in zip(parts, _before(turn, far), strict=True)]
                rates = [a + b for a, b in zip(rates, _before(turn, speeds), strict=True)]
            return parts, rates

        return gathered(frame)
