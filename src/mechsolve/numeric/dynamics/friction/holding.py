"""What friction holds at rest: the efforts that leave it still, and the least coefficient.

Both are found as on paper, at the limit of sliding: every joint that the impending motion moves
is on its cone, against that motion. Where that does not settle them, they are the extremes over
all the equilibria that the cones allow.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.dynamics.friction.cone_search import extreme_effort, least_scale
from mechsolve.numeric.dynamics.friction.cones import Affine, Cones
from mechsolve.numeric.linear_algebra import apply
from mechsolve.numeric.state import Array
from mechsolve.tolerances import ACCUMULATED_ROUNDING, RANK, TINY

_SCALES = 2.0 ** np.arange(-5, 12)  # that bracket the least one
_REFINEMENTS = 60


class Limit(NamedTuple):
    """A limit of equilibrium on each row: infinite if there is none, NaN if nothing holds."""

    value: Array
    u: Array
    directions: Array  # of the laws that are on their cone
    by_hand: Array  # whether these directions settle it, so that it can have a formula


def effort_limit(cones: Cones, effort: Affine, side: int) -> Limit:
    """The highest effort of an actuator that leaves the mechanism still, or the lowest for −1.

    By virtual power, the slope of the effort in a friction component is minus the speed of that
    component for a unit rate of the actuator. This gives the impending motion.
    """
    bound = (np.abs(cones.unbalanced.slopes) > RANK).any(axis=1)
    directions = cones.directions(side * effort.slopes[:, 0] * ~bound)
    u = cones.settled(directions)
    value = effort(u)[:, 0]
    jams = np.isnan(value)
    by_hand = ~cones.overloaded(u).any(axis=1) & cones.is_balanced(u)
    # Where it jams, a joint that sticks may still be the first to give way.
    by_hand |= jams & cones.sliding(directions).all(axis=1)
    for probe in cones.probes():
        change = effort(cones.settled(directions, probe))[:, 0] - value
        by_hand &= jams | (np.abs(change) <= cones.noise[:, 0])
    value = np.where(jams, side * np.inf, value)
    for row in np.flatnonzero(~by_hand)[:, None]:
        value[row], u[row] = extreme_effort(cones.rows(row), effort.rows(row), side, u[row])
    return Limit(value, u, directions, by_hand)


def least_friction(cones: Cones, directions: Array, alike: bool) -> Limit:
    """The least factor on the coefficients of the rough joints that stick, for which they hold.

    With `alike`, these coefficients are first all set to 1: the factor is then the coefficient.
    Joints that have `directions` slide, and keep their own.
    """
    scaled = cones.layout.rough & ~cones.sliding(directions)
    if alike:
        cones = replace(cones, coefficients=np.where(scaled, 1.0, cones.coefficients))
    u = cones.settled(directions)
    value = _worst_ratio(cones, u, scaled)
    loaded = scaled & (cones.grips(u) > cones.noise)
    by_hand: Array = ~np.asarray((cones.overloaded(u) & ~scaled).any(axis=1))
    for probe in cones.probes():
        other = cones.settled(directions, probe)
        moved = np.abs(cones.grips(other) - cones.grips(u))
        moved += np.abs(cones.pressures(other)[0] - cones.pressures(u)[0])
        by_hand &= ~(loaded & (moved > cones.noise)).any(axis=1)
    directions = directions.copy()
    if (left := ~by_hand).any():
        found = _at_impending_slip(cones.rows(left), directions[left], u[left], scaled[left])
        value[left], u[left], directions[left], by_hand[left] = found
    for row in np.flatnonzero(~by_hand)[:, None]:
        own = directions[row] * ~(scaled[row] @ cones.layout.entries)
        start = cones.rows(row).settled(own)
        value[row], u[row] = least_scale(cones.rows(row), own, scaled[row][0], start)
    return Limit(value, u, directions, by_hand)


def _worst_ratio(cones: Cones, u: Array, scaled: Array) -> Array:
    grips, limits = cones.grips(u), cones.coefficients * cones.pressures(u)[0]
    ratios = np.where(limits > cones.noise, grips / (np.maximum(limits, cones.noise)), np.inf)
    return np.asarray(np.where(scaled & (grips > cones.noise), ratios, 0.0).max(axis=1))


def _at_impending_slip(cones: Cones, given: Array, u: Array, scaled: Array) -> Limit:
    """The factor at which friction just balances the loads in the motion that they would start.

    It is bracketed, then found by the Illinois method.
    """
    stuck = ~cones.sliding(given) @ cones.layout.entries
    twist = cones.unbalanced(u * ~stuck)
    twist = twist / (np.linalg.norm(twist, axis=1, keepdims=True) + TINY)
    slopes = apply(np.swapaxes(cones.unbalanced.slopes, 1, 2), twist)
    directions = np.where(stuck, cones.directions(-slopes), given)

    def weakened(factor: Array) -> Cones:
        return replace(
            cones, coefficients=cones.coefficients * np.where(scaled, factor[:, None], 1)
        )

    def excess(factor: Array) -> Array:
        """The power of all the efforts in that motion. A joint that jams holds anything."""
        power = (cones.unbalanced(weakened(factor).settled(directions)) * twist).sum(axis=1)
        return np.where(np.isnan(power), -cones.size, power)

    low, high = np.zeros(len(u)), np.zeros(len(u))
    above = below = excess(low)
    for scale in _SCALES:
        if not (slips := below > 0).any():
            break
        low, above = np.where(slips, high, low), np.where(slips, below, above)
        high = np.where(slips, scale, high)
        below = excess(high)
    bracketed, moved_low = (below <= 0) & (above > 0), np.zeros(len(u))
    for _ in range(_REFINEMENTS):
        factor = np.where(bracketed, low + (high - low) * above / (above - below + TINY), low)
        power = excess(factor)
        if not (bracketed & (np.abs(power) > ACCUMULATED_ROUNDING * cones.size / 100)).any():
            break
        slips = power > 0
        above = np.where(slips, power, np.where(moved_low < 0, above / 2, above))
        below = np.where(slips, np.where(moved_low > 0, below / 2, below), power)
        low, high = np.where(slips, factor, low), np.where(slips, high, factor)
        moved_low = np.where(slips, 1.0, -1.0)
    u = (at_limit := weakened(factor)).settled(directions)
    by_hand = cones.is_balanced(u) & ~at_limit.overloaded(u).any(axis=1)
    return Limit(factor, u, directions, by_hand)
