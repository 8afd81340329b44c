"""Whether friction that is at rest holds or gives way, and in which direction."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

import numpy as np

from mechsolve.numeric.kinematics.assembly import independent
from mechsolve.numeric.linear_algebra import null_space
from mechsolve.numeric.simulation.forward_dynamics import ForwardDynamics, Regime, Tables
from mechsolve.numeric.simulation.regimes import RegimeChooser
from mechsolve.numeric.simulation.sliding_friction import JammedError
from mechsolve.numeric.simulation.switches import Unit
from mechsolve.numeric.state import Array
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE, TINY

Sides = dict[int, float]  # by switch: 1 or −1, or the components of a direction of sliding

_REWEIGHTINGS = 40


class StickSlip:
    """Decides by trial: a way of slipping is taken if the motion that follows does start so."""

    def __init__(self, dynamics: ForwardDynamics, chooser: RegimeChooser) -> None:
        self._dynamics, self._chooser = dynamics, chooser
        self._equations = equations = dynamics.equations
        self._switches, self._first_row = equations.switches, len(equations.rows)

    def decided(
        self, modes: list[float], resting: Collection[Unit], creep: Array, time: float, y: Array
    ) -> Regime:
        """The regime in which each of the `resting` units, whose speed is zero, sticks or slips.

        All start stuck. Those that give way are released, and stuck again if the release of others
        turns them back: a pivoting method for this complementarity problem.
        """
        self._dynamics.load(modes, time, y)
        tables = self._dynamics.tables()

        def made(stuck: Collection[Unit]) -> Regime:
            return self._chooser.regime(tables, modes, _members(stuck))._replace(creep=creep)

        movable = [unit for unit in resting if self._chooser.directions(tables, unit).any()]
        stuck = {unit for unit in movable if unit in self._switches.elements}
        others = [unit for unit in movable if unit not in stuck]
        calm = self._chooser.regime(tables, self._without(modes, stuck))._replace(creep=creep)
        stuck |= {unit for unit in others if self._resists(tables, calm, time, y, unit[0])}
        released: set[Unit] = set()
        for _ in range(4 * len(stuck)):
            regime = made(stuck)
            rates = self._argument_rates(tables, regime, time, y, {})
            if back := {u for u in released if self._along(u, modes, rates) < 0}:
                stuck, released = stuck | back, released - back
                continue
            margin, sides = self.release(regime, time, y) if stuck else (1.0, {})
            if margin >= NEGLIGIBLE / 2:
                break
            released |= {unit for unit in stuck if unit[0] in sides}
            stuck -= released
            modes = self._with(modes, sides)
        return made(stuck)

    def _along(self, unit: Unit, modes: Sequence[float], rates: Sides) -> float:
        switches = self._switches.all
        return sum((modes[index] - switches[index].value(0)) * rates[index] for index in unit)

    def _with(self, modes: Sequence[float], sides: Sides) -> list[float]:
        switches = self._switches.all
        return [switches[i].value(sides[i]) if i in sides else v for i, v in enumerate(modes)]

    def _without(self, modes: Sequence[float], units: Collection[Unit]) -> list[float]:
        return self._with(modes, dict.fromkeys(_members(units), 0.0))

    def _resists(self, tables: Tables, regime: Regime, time: float, y: Array, index: int) -> bool:
        """Whether a `sign` or a `step` works against its own argument, as friction does."""
        low, high = (
            self._argument_rates(tables, regime, time, y, {index: side})[index]
            for side in (-1.0, 1.0)
        )
        return low - high > NEGLIGIBLE * (abs(low) + abs(high))

    def _argument_rates(
        self, tables: Tables, regime: Regime, time: float, y: Array, sides: Sides
    ) -> Sides:
        """How fast the argument of each switch that can stick changes, if some take these sides."""
        equations, stuck = self._equations, set(regime.stuck) - sides.keys()
        trial = self._chooser.regime(tables, self._with(regime.modes, sides), stuck)
        found = self._dynamics.solved(trial._replace(creep=regime.creep), time, y)
        accelerations = found[equations.layout.accelerations] / equations.scales
        rates = tables.speeds @ accelerations + tables.remainders
        return dict(zip(equations.sticking, rates[self._first_row :].tolist(), strict=True))

    def release(self, regime: Regime, time: float, y: Array) -> tuple[float, Sides]:
        """How far what is stuck is from slipping, and the sides that it would then take.

        The margin is relative to the hold of the friction, and negative once it gives way.
        """
        self._dynamics.load(regime.modes, time, y)
        tables, best = self._dynamics.tables(), (1.0, Sides())
        stuck = [unit for unit in self._switches.units if unit[0] in regime.stuck]
        for units, motions in self._ways_out(tables, stuck):
            sides = self._slip(tables, regime, time, y, units, motions)
            ways, starts = [sides, {index: -side for index, side in sides.items()}], []
            for way in ways:
                try:
                    rates = self._argument_rates(tables, regime, time, y, way)
                    starts.append(sum(way[index] * rates[index] for index in units[0]))
                except JammedError:
                    starts.append(np.nan)
            hold = max(np.nansum(np.abs(starts)), TINY)
            for way, start in zip(ways, starts, strict=True):
                if (margin := NEGLIGIBLE - start / hold) < best[0]:
                    best = margin, way
        return best

    def _ways_out(self, tables: Tables, stuck: list[Unit]) -> Iterator[tuple[list[Unit], Array]]:
        """The smallest sets of units that can slip while the others hold, and the motions in which
        they do, as columns.
        """
        rows = {unit: self._chooser.directions(tables, unit) for unit in stuck}
        every = np.vstack(list(rows.values()))
        span = every[independent(every)]
        rows = {unit: each @ span.T for unit, each in rows.items()}
        apart = sum(len(independent(each)) for each in rows.values()) == len(span)
        found: list[set[Unit]] = []
        for size in [len(stuck) - 1] if apart else range(len(span) - 1, -1, -1):
            for held in combinations(stuck, size):
                motions = null_space(
                    np.vstack([np.zeros((0, len(span))), *(rows[u] for u in held)])
                )
                moved = [u for u in stuck if np.abs(rows[u] @ motions).max(initial=0) > HALF_DIGITS]
                if moved and not any(each <= {*moved} for each in found):
                    found.append({*moved})
                    yield moved, self._chooser.free_motions(tables) @ span.T @ motions

    def _slip(
        self,
        tables: Tables,
        regime: Regime,
        time: float,
        y: Array,
        units: list[Unit],
        motions: Array,
    ) -> Sides:
        """The direction in which each of these units would slip, up to a common sign.

        With several motions it is that of least dissipation for the power of what the friction is
        holding (the kinematic theorem of limit analysis), by Weiszfeld's reweighting.
        """
        equations, dynamics = self._equations, self._dynamics
        speeds = [
            tables.speeds[[self._first_row + equations.sticking.index(i) for i in unit]] @ motions
            for unit in units
        ]
        motion = np.ones(motions.shape[1])
        if len(motion) > 1:
            found, held = dynamics.solved(regime, time, y), regime.sharing.shape[1]
            last = equations.layout.time + len(regime.holding)
            motion = push = (
                found[last - held : last] @ regime.pushing[-held:] @ tables.columns @ motions
            )
            limits = dict(zip(self._switches.elements, dynamics.limits + TINY, strict=True))
            sizes = np.ones(len(units))
            for _ in range(_REWEIGHTINGS if len(units) > 1 else 1):
                weights = [limits.get(u, TINY) / size for u, size in zip(units, sizes, strict=True)]
                cost = sum(
                    w / max(weights) * each.T @ each
                    for w, each in zip(weights, speeds, strict=True)
                )
                motion = np.linalg.lstsq(cost, push)[0] if push.any() else np.ones(len(push))
                sizes = np.array([np.linalg.norm(each @ motion) for each in speeds])
                sizes = np.maximum(sizes / max(sizes.max(), TINY), NEGLIGIBLE)
        sides: Sides = {}
        for unit, each in zip(units, speeds, strict=True):
            slip = each @ motion
            sides |= zip(unit, (slip / max(np.linalg.norm(slip), TINY)).tolist(), strict=True)
        return sides


def _members(units: Collection[Unit]) -> list[int]:
    return [index for unit in units for index in unit]
