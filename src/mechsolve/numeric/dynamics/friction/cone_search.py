"""Extremes over all the equilibria that the friction cones allow, on one row, by SLSQP.

Each normal force keeps the side that it starts on, which makes the problem convex.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from mechsolve.numeric.dynamics.friction.cones import Affine, Cones
from mechsolve.numeric.state import Array
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, NEGLIGIBLE, RANK, TINY

_FAR = 1e4  # times the loads: an effort, or a coefficient, that is as good as infinite
_ITERATIONS = 200


def extreme_effort(cones: Cones, effort: Affine, side: int, start: Array) -> tuple[float, Array]:
    """The highest effort for `side` 1, or the lowest; and its u. NaN if nothing holds."""
    radial = cones.directions(np.zeros_like(start))
    fixed = np.zeros(len(cones.layout.rough), dtype=bool)
    slopes = np.append(-side * effort.slopes[0, 0], 0.0)
    found = _minimum(cones, radial, fixed, slopes, cones.settled(radial), 0.0)
    if found is None:
        return np.nan, start
    u = found[None, :-1] * cones.size[0]
    return side * np.inf if np.abs(found).max() > _FAR / 2 else float(effort(u)[0, 0]), u


def least_scale(
    cones: Cones, directions: Array, scaled: Array, start: Array
) -> tuple[float, Array]:
    """The least factor on the coefficients `scaled`, infinite if none holds; and its u."""
    slopes = np.append(np.zeros(start.shape[1]), 1.0)
    for guess in (1.0, 0.1, 10.0):
        if (found := _minimum(cones, directions, scaled, slopes, start, guess)) is not None:
            return float(found[-1]), found[None, :-1] * cones.size[0]
    return np.inf, start


def _minimum(
    cones: Cones, directions: Array, scaled: Array, slopes: Array, start: Array, factor: float
) -> Array | None:
    """Minimise slopes · z, where z is u over the size of the loads, then the factor."""
    from scipy.optimize import minimize

    size, layout = float(cones.size[0]) + TINY, cones.layout
    sliding = cones.sliding(directions)[0]
    on_cone = sliding @ layout.entries
    left, values, _ = np.linalg.svd(cones.unbalanced.slopes[0], full_matrices=False)
    lines = left[:, values > RANK].T
    sides = np.where(cones.normal(start)[0] < -cones.noise[0], -1.0, 1.0)
    alone = (layout.parts.sum(axis=1) == 1) @ layout.parts
    lone_tangents = (layout.tangents.sum(axis=1) == 1) & ~sliding

    def limits(z: Array) -> Array:
        normal = cones.normal(z[None, :-1] * size)[0] / size
        norms = np.sqrt(layout.parts @ (normal * ~alone) ** 2) + layout.parts @ (
            normal * sides * alone
        )
        coefficients = cones.coefficients[0] * np.where(scaled, z[-1], 1.0)
        return np.asarray(coefficients * (layout.terms @ norms))

    def equalities(z: Array) -> Array:
        on_law = z[:-1] - directions[0] * (limits(z) @ layout.entries)
        return np.append(lines @ cones.unbalanced(z[None, :-1] * size)[0] / size, on_law[on_cone])

    def margins(z: Array) -> Array:
        """Two straight sides for a cone in one direction, as its tip has no gradient."""
        limit, forms = limits(z), cones.tangential(z[None, :-1] * size)[0] / size
        signed = (layout.tangents @ forms)[lone_tangents]
        round_ones = ~lone_tangents & ~sliding
        grips = np.sqrt(layout.tangents @ forms**2 + NEGLIGIBLE**2)[round_ones]
        flat = limit[lone_tangents]
        return np.concatenate(
            [flat - signed, flat + signed, limit[round_ones] - grips + NEGLIGIBLE]
        )

    z = np.append(np.nan_to_num(start[0]) / size, factor)
    kinds: dict[str, Callable[[Array], Array]] = {"eq": equalities, "ineq": margins}
    z = minimize(
        lambda z: slopes @ z,
        z,
        method="SLSQP",
        jac="3-point",
        bounds=[(-_FAR, _FAR)] * (len(z) - 1) + [(0, _FAR)],
        constraints=[{"type": kind, "fun": f} for kind, f in kinds.items() if len(f(z))],
        options={"ftol": ACCUMULATED_ROUNDING, "maxiter": _ITERATIONS},
    ).x
    slack = HALF_DIGITS * max(1.0, np.abs(z[:-1]).max(initial=0.0))
    left_over = cones.unbalanced(z[None, :-1] * size)[0] / size
    errors = np.concatenate([np.abs(equalities(z)), np.abs(left_over), -margins(z)])
    return np.asarray(z) if (errors <= slack).all() else None
