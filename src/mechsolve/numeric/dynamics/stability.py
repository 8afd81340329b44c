"""The frequencies and the stability of small motions, M q̈ + C q̇ + K q = 0, from eigenvalues."""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.state import Array
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE, REGULAR, TINY


class Stability(StrEnum):
    """What the linear equations say of an equilibrium."""

    ASYMPTOTIC = "asymptotic"  # every small motion dies out
    OSCILLATING = "oscillating"  # none grows, and some go on for ever
    UNSTABLE = "unstable"
    NEUTRAL = "neutral"  # no pose is special
    UNDECIDED = "undecided"  # the terms that were left out decide


class Spectrum(NamedTuple):
    """The roots λ of det(M λ² + C λ + K), in 1/s, and what they say."""

    roots: Array
    stability: Stability

    @property
    def frequencies(self) -> list[float]:
        """In rad/s, ascending: one for each pair of roots that oscillates, or that is null."""
        null = [0.0] * ((int((self.roots == 0).sum()) + 1) // 2)
        return null + sorted(float(root.imag) for root in self.roots if root.imag > 0)


def spectrum(mass: Array, damping: Array, stiffness: Array, cyclic: Sequence[bool]) -> Spectrum:
    """A `cyclic` coordinate is in no equation: it may drift, and its momentum may be kept.

    Its position is left out of the state, since it only adds a null root. Any further null root,
    or a repeated frequency with a single mode, leaves the stability undecided.
    """
    count, kept = len(mass), np.flatnonzero(~np.array(cyclic))
    pushes = np.linalg.solve(mass, np.hstack((stiffness[:, kept], damping)))
    # A time scale that makes the matrix about 1, so that thresholds mean the same in any units.
    pace = max(np.sqrt(np.abs(pushes[:, : len(kept)]).max(initial=0.0)), TINY**0.25)
    pace = max(pace, np.abs(np.linalg.eigvals(pushes[:, len(kept) :])).max())
    pushes /= np.repeat([pace**2, pace], [len(kept), count])
    matrix = np.vstack((np.hstack((np.zeros((len(kept),) * 2), np.eye(count)[kept])), -pushes))
    roots = np.linalg.eigvals(matrix).astype(complex)
    roots[np.abs(roots) < HALF_DIGITS / 10] = 0.0
    roots.real[np.abs(roots.real) < HALF_DIGITS / 10 * np.abs(roots.imag)] = 0.0
    roots.imag[np.abs(roots.imag) < HALF_DIGITS * np.abs(roots.real)] = 0.0
    marginal = roots[roots.real == 0]

    def is_defective(root: complex) -> bool:
        alike = int((np.abs(marginal - root) <= REGULAR * abs(root)).sum())
        sizes = np.linalg.svd(matrix - root * np.eye(len(matrix)), compute_uv=False)
        return bool(sizes[-alike] > (REGULAR * abs(root) or NEGLIGIBLE))

    drifting = count - len(kept)
    if (roots.real > 0).any():
        stability = Stability.UNSTABLE
    elif (roots == 0).sum() > drifting or any(map(is_defective, marginal)):
        stability = Stability.UNDECIDED
    elif not len(kept):
        stability = Stability.NEUTRAL
    else:
        stability = Stability.OSCILLATING if marginal.any() else Stability.ASYMPTOTIC
    return Spectrum(np.sort(np.append(roots * pace, np.zeros(drifting))), stability)
