"""What friction holds at rest: the efforts that leave it still, and the least coefficient.

On paper they are found at the limit of sliding: every joint that the impending motion moves is on
its cone, against that motion. Where that does not settle an effort, and wherever equilibrium leaves
the friction open for a coefficient, they are the extremes over all that the cones allow.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mechsolve.numeric.dynamics.friction.cone_search import extreme_effort, least_scale
from mechsolve.numeric.dynamics.friction.cones import Affine, Cones
from mechsolve.numeric.linear_algebra import apply
from mechsolve.numeric.state import Array
from mechsolve.tolerances import HALF_DIGITS, RANK, TINY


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
    if (left := ~by_hand).any():
        value[left], u[left] = extreme_effort(cones.rows(left), effort.rows(left), side)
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
        found = _searched_friction(cones.rows(left), directions[left], u[left], scaled[left])
        value[left], u[left], directions[left], by_hand[left] = found
    return Limit(value, u, directions, by_hand)


def _worst_ratio(cones: Cones, u: Array, scaled: Array) -> Array:
    grips, limits = cones.grips(u), cones.coefficients * cones.pressures(u)[0]
    ratios = np.where(limits > cones.noise, grips / (np.maximum(limits, cones.noise)), np.inf)
    return np.asarray(np.where(scaled & (grips > cones.noise), ratios, 0.0).max(axis=1))


def _impending_slip(cones: Cones, given: Array, u: Array) -> Array:
    """The directions of friction against the motion that the loads would start."""
    stuck = ~cones.sliding(given) @ cones.layout.entries
    twist = cones.unbalanced(u * ~stuck)
    twist = twist / (np.linalg.norm(twist, axis=1, keepdims=True) + TINY)
    slopes = apply(np.swapaxes(cones.unbalanced.slopes, 1, 2), twist)
    return np.where(stuck, cones.directions(-slopes), given)


def _searched_friction(cones: Cones, given: Array, start: Array, scaled: Array) -> Limit:
    """The least factor over all the equilibria, and whether it is that of an impending slip."""
    factor, u = least_scale(cones, given, scaled, start)
    directions = _impending_slip(cones, given, start)
    by_hand = np.isfinite(factor) & (HALF_DIGITS * np.abs(u).max(axis=1) < cones.size)
    if (rows := np.flatnonzero(by_hand)).size:
        factors = np.where(scaled, factor[:, None], 1.0)
        at_limit = replace(cones, coefficients=cones.coefficients * factors).rows(rows)
        slipping = at_limit.settled(directions[rows])
        by_hand[rows] = at_limit.is_balanced(slipping) & ~at_limit.overloaded(slipping).any(axis=1)
        u[by_hand] = slipping[by_hand[rows]]
    return Limit(factor, u, directions, by_hand)
