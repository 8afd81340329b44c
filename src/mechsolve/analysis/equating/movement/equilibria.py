"""Whether a mechanism is released from an equilibrium, and if not where the nearest one is.

An equilibrium may be a relative one, in which some coordinates keep a steady rate.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mechsolve.algebra.calculus import dotted, partial
from mechsolve.algebra.expr import ZERO, Expr, symbol
from mechsolve.analysis.equating.movement.motion_system import MotionSystem
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.symbolic.dynamics.virtual_power import by_monomials
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, NEGLIGIBLE, TINY

_STARTS = 16  # of the search
_NEWTON_STEPS = 30


class EquilibriumSearch:
    """Looks for poses where the equations hold with no acceleration, the terms in time left out.

    The actuators that have no effort apply the constant ones that hold the pose best.
    """

    def __init__(self, system: MotionSystem) -> None:
        self._start, self._efforts = system.start, system.named_efforts
        timed = {"t", *(dotted(n, order) for n in system.model.motion for order in range(3))}
        self.residuals = [
            by_monomials(each.residual, timed).get((), ZERO) for each in system.equations
        ]
        self.names = system.coordinates
        self.scales = np.array(list(map(system.problem.generic_solver.system.scale, self.names)))
        self._turns = np.array([system.model.variables[name].turns for name in self.names])
        self._pushes = [[partial(e, name) for name in self._efforts] for e in self.residuals]
        self._terms = [[Expr({m: c}) for m, c in each] for each in self.residuals]
        self.pose = np.array([self._start.numbers[name] for name in self.names])

    def _unbalanced(self, poses: Array) -> tuple[Array, Array, Array]:
        """What the actuators leave of each equation, the size of its terms, and their efforts."""
        changes = dict(zip(self.names, poses.T, strict=True))
        value = self._start.around(changes, len(poses), dict.fromkeys(self._efforts, 0.0))
        terms: Sequence[Array] = [
            np.reshape([*map(value, row)], (-1, len(poses))) for row in self._terms
        ]
        lost = 0 * value(symbol("t"))[:, None]
        left = np.array([each.sum(axis=0) for each in terms]).T + lost
        sizes = np.array([np.abs(each).sum(axis=0) for each in terms]).T
        pushes = np.reshape(
            [value(e) for row in self._pushes for e in row], (len(terms), -1, len(poses))
        )
        pushes = np.nan_to_num(pushes.transpose(2, 0, 1))
        efforts = -np.einsum("sij,sj->si", np.linalg.pinv(pushes), np.nan_to_num(left))
        return left + np.einsum("sij,sj->si", pushes, efforts), sizes, efforts

    def _newton(self, poses: Array) -> tuple[Array, Array]:
        """Whether each pose is an equilibrium, and the step of Gauss–Newton from it."""
        count = len(self.names)
        offsets = np.vstack((np.zeros(count), np.diag(self.scales * HALF_DIGITS)))
        left, sizes, _ = self._unbalanced((poses[:, None] + offsets).reshape(-1, count))
        left = left.reshape(len(poses), count + 1, -1)
        slopes = np.nan_to_num((left[:, 1:] - left[:, :1]) / HALF_DIGITS).transpose(0, 2, 1)
        sizes = sizes[:: count + 1] + np.abs(slopes).sum(axis=2) + TINY
        inverse = np.linalg.pinv(slopes / np.nan_to_num(sizes, nan=1.0)[..., None], HALF_DIGITS)
        steps = -np.einsum("sij,sj->si", inverse, left[:, 0] / sizes)
        gaps = np.abs(left[:, 0] / sizes).max(axis=1)
        longest = np.abs(steps * self._turns).max(axis=1, keepdims=True)
        return gaps <= NEGLIGIBLE, steps / np.maximum(1, 2 * longest) * self.scales

    def is_at_one(self) -> bool:
        return bool(self._newton(self.pose[None])[0][0])

    def holding(self, pose: Array) -> NamedValues:
        """The efforts of the actuators that have none, at an equilibrium."""
        return dict(zip(self._efforts, self._unbalanced(pose[None])[2][0].tolist(), strict=True))

    def nearest(self) -> Array | None:
        """By Newton's method from the start and from poses around it; None if it finds none."""
        random = np.random.default_rng(2)
        spread = np.linspace(0, np.pi, _STARTS)[:, None] * (-1) ** np.arange(_STARTS)[:, None]
        shape = _STARTS, len(self.names)
        ways = random.uniform(-1, 1, shape) if shape[1] > 1 else np.ones(shape)
        poses, found = self.pose + spread * ways * self.scales, []
        for _ in range(_NEWTON_STEPS):
            held, steps = self._newton(poses)
            done = held & (np.abs(steps / self.scales).max(axis=1) < NEGLIGIBLE)
            found += list((poses + steps)[done])
            poses = (poses + steps)[~done & np.isfinite(steps).all(axis=1)]
            if not len(poses):
                break
        # A coordinate that plays no part stays where it is.
        for index in range(len(self.names) if found else 0):
            back = np.where(np.arange(len(self.names)) == index, self.pose, found)
            found = list(np.where(self._newton(back)[0][:, None], back, found))
        best = min(found, key=lambda e: np.linalg.norm((e - self.pose) / self.scales), default=None)
        return None if best is None else best * (np.abs(best) > ACCUMULATED_ROUNDING * self.scales)
