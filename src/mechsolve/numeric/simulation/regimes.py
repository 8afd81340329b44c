"""Which equations hold at a state: the independent constraints, what drives, and what sticks."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from mechsolve.numeric.kinematics.assembly import independent
from mechsolve.numeric.linear_algebra import null_space, rank_of
from mechsolve.numeric.simulation.forward_dynamics import ForwardDynamics, Regime, Tables
from mechsolve.numeric.simulation.motion_equations import Origin, unit_rows
from mechsolve.numeric.state import Array
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE, TINY

Sides = Mapping[int, float]  # by switch: 1 or −1


def _indices(rows: Sequence[int]) -> Array:
    return np.array(rows, dtype=int)


def _best_rows(matrix: Array, tiers: Sequence[tuple[list[int], int]]) -> list[int]:
    """So many rows of each tier, as independent as can be: Gram–Schmidt with pivoting."""
    left, found = matrix.copy(), []
    for rows, count in tiers:
        for _ in range(count):
            sizes = np.linalg.norm(left[rows], axis=1)
            found.append(best := rows[int(sizes.argmax())])
            left -= np.outer(left @ left[best], left[best]) / max(sizes.max() ** 2, TINY)
    return found


class RegimeChooser:
    """Makes the regime of a state. Ranks are taken once, from the tables of a regular pose.

    `drives` are the actuators that keep the imposed motions, by their index in the equations', and
    `forced` the origins of the imposed rows that no actuator keeps.
    """

    def __init__(self, dynamics: ForwardDynamics, regular: Tables) -> None:
        self._dynamics, self._equations = dynamics, dynamics.equations
        equations = dynamics.equations
        self._count = len(equations.rows)
        self._closing = self._tiers(regular.speeds, equations.on_positions)
        self._holding = self._tiers(regular.speeds, self._count)
        self.is_redundant = sum(count for _, count in self._holding) < self._count
        self.drives: list[int] = []
        self.forced: set[Origin] = set()
        self._ideal: list[int] = []
        self._choose_drives(regular)

    def _tiers(self, speeds: Array, count: int) -> list[tuple[list[int], int]]:
        """The first rows by origin, the joints' first, with how much each tier adds to the rank."""
        tiers: list[tuple[list[int], int]] = []
        seen: list[int] = []
        for origin in Origin:
            rows = [i for i in range(count) if self._equations.origins[i] is origin]
            seen += rows
            tiers.append((rows, rank_of(speeds[seen]) - sum(rank for _, rank in tiers)))
        return tiers

    def _choose_drives(self, tables: Tables) -> None:
        """One unknown effort for each imposed equation.

        First the actuators whose own motion is imposed; then an ideal motor for a law in time; then
        the other actuators, which have to act through the dynamics; last an ideal force.
        """
        equations, (joints, laws, constraints) = self._equations, self._holding
        holding = _best_rows(tables.speeds, self._holding)
        if not (needed := laws[1] + constraints[1]):
            return
        speeds, first = tables.speeds[holding], len(tables.speeds)
        columns = unit_rows(tables.columns)
        actuators = range(first, first + len(equations.drives))
        free = null_space(speeds)
        direct = [i for i in actuators if np.abs(columns[i] @ free).max(initial=0) < HALF_DIGITS]
        imposed = holding[joints[1] :]
        order = [*direct, *imposed[: laws[1]], *(i for i in actuators if i not in direct)]
        order += imposed[laws[1] :]
        # The virtual motions that only these efforts can work in: a left null space.
        mass = self._dynamics.regular_mass(tables.mass, speeds)
        others = np.block(
            [[mass, speeds[: joints[1]].T], [speeds, np.zeros((len(holding), joints[1]))]]
        )
        virtual = np.linalg.qr(np.linalg.svd(others)[0][: len(mass), -needed:])[0]
        chosen = [order[index] for index in independent(columns[order] @ virtual)]
        self.drives = [index - first for index in chosen if index >= first]
        self._ideal = [imposed.index(index) for index in chosen if index < first]
        self.forced = {equations.origins[index] for index in chosen if index < first}

    def regime(self, tables: Tables, modes: list[float], stuck: Collection[int] = ()) -> Regime:
        """With these values of the switches, but for those that are `stuck`, given by index."""
        equations, rows = self._equations, len(tables.speeds)
        holding = _best_rows(tables.speeds, self._holding)
        joints, identity = self._holding[0][1], np.eye(len(tables.columns))
        driving = [rows + index for index in self.drives]
        driving += [holding[joints + index] for index in self._ideal]
        pushing = identity[[*holding[:joints], *driving]]
        working = list(range(joints, len(holding)))
        stuck, modes, sharing = sorted(stuck), list(modes), np.zeros((0, 0))
        if stuck:
            places = [equations.sticking.index(index) for index in stuck]
            directions = self._directions(tables, holding, stuck)
            leaders = independent(directions)
            # Switches on one same motion share a side. Among others, the sides are indeterminate.
            sharing = directions @ directions[leaders].T
            sharing = np.where(np.abs(sharing) > 1 - NEGLIGIBLE, np.sign(sharing), 0.0)
            own = identity[[rows + len(equations.drives) + place for place in places]]
            pushing = np.concatenate((pushing, sharing.T @ own))
            holding += [self._count + places[leader] for leader in leaders]
            working = list(range(joints, len(holding)))
            for index in stuck:
                modes[index] = equations.switches.all[index].value(0)
        closing = _best_rows(tables.speeds, self._closing)
        return Regime(
            modes,
            _indices(closing),
            _indices(holding),
            pushing,
            _indices(working),
            tuple(stuck),
            sharing,
        )

    def _directions(self, tables: Tables, holding: list[int], switches: Sequence[int]) -> Array:
        """How these switches' arguments change with the free motions: unit or null rows."""
        rows = [self._count + self._equations.sticking.index(index) for index in switches]
        directions = unit_rows(tables.speeds[rows]) @ null_space(tables.speeds[holding])
        sizes = np.linalg.norm(directions, axis=1, keepdims=True)
        return unit_rows(np.where(sizes > NEGLIGIBLE, directions, 0.0))

    def _argument_rates(
        self, tables: Tables, regime: Regime, time: float, y: Array, sides: Sides
    ) -> dict[int, float]:
        """How fast the argument of each switch that can stick changes, if some take these sides."""
        equations, count = self._equations, len(self._equations.names)
        modes = list(regime.modes)
        for index, side in sides.items():
            modes[index] = equations.switches.all[index].value(side)
        trial = self.regime(tables, modes, set(regime.stuck) - sides.keys())
        accelerations = self._dynamics.solved(trial, time, y)[2 * count : 3 * count]
        rates = tables.speeds @ (accelerations / equations.scales) + tables.remainders
        return dict(zip(equations.sticking, rates[self._count :].tolist(), strict=True))

    def _ways_out(self, tables: Tables, stuck: Sequence[int]) -> Iterator[Sides]:
        """The smallest sets of stuck switches that can slip while the others hold, either way."""
        directions = self._directions(tables, _best_rows(tables.speeds, self._holding), stuck)
        span = directions[independent(directions)]
        seen: set[tuple[int, ...]] = set()
        for held in combinations(range(len(stuck)), max(len(span) - 1, 0)):
            motions = null_space(directions[list(held)] @ span.T)
            if motions.shape[1] == 1:
                slips = directions @ span.T @ motions[:, 0]
                sides = {
                    i: math.copysign(1, s)
                    for i, s in zip(stuck, slips, strict=True)
                    if abs(s) > HALF_DIGITS
                }
                if tuple(sides) not in seen:
                    seen.add(tuple(sides))
                    yield sides

    def release(self, regime: Regime, time: float, y: Array) -> tuple[float, Sides]:
        """How far the stuck switches are from slipping, and the sides that they would then take.

        Each way out is tried: it is taken if the motion that follows does start that way. The
        margin is relative to the hold of the friction, and negative once it gives way.
        """
        self._dynamics.load(regime.modes, time, y)
        tables, best = self._dynamics.tables(), (1.0, dict[int, float]())
        for sides in self._ways_out(tables, regime.stuck):
            first = next(iter(sides))
            ways = [sides, {index: -side for index, side in sides.items()}]
            starts = [
                way[first] * self._argument_rates(tables, regime, time, y, way)[first]
                for way in ways
            ]
            hold = max(abs(starts[0]) + abs(starts[1]), TINY)
            for way, start in zip(ways, starts, strict=True):
                best = min(best, (NEGLIGIBLE - start / hold, dict(way)), key=lambda each: each[0])
        return best

    def decided(
        self, modes: list[float], resting: Collection[int], time: float, y: Array
    ) -> Regime:
        """The regime in which each `resting` switch, whose argument is zero, sticks or slips.

        All start stuck. Those that give way are released, and stuck again if the release of others
        turns them back: a pivoting method for this complementarity problem.
        """
        dynamics, switches = self._dynamics, self._equations.switches.all
        dynamics.load(modes, time, y)
        tables = dynamics.tables()
        regime = self.regime(tables, modes)

        def resists(index: int) -> bool:
            low, high = (
                self._argument_rates(tables, regime, time, y, {index: side})[index]
                for side in (-1.0, 1.0)
            )
            return low - high > NEGLIGIBLE * (abs(low) + abs(high))

        holding = regime.holding.tolist()
        stuck = {i for i in resting if self._directions(tables, holding, [i]).any() and resists(i)}
        released: dict[int, float] = {}
        for _ in range(4 * len(stuck)):
            regime = self.regime(tables, modes, stuck)
            rates = self._argument_rates(tables, regime, time, y, {})
            if back := [i for i, side in released.items() if side * rates[i] < 0]:
                stuck |= {*back}
                released = {i: side for i, side in released.items() if i not in back}
                continue
            margin, sides = self.release(regime, time, y) if stuck else (1.0, {})
            if margin >= NEGLIGIBLE / 2:
                break
            stuck -= sides.keys()
            released |= sides
            modes = [switches[i].value(sides[i]) if i in sides else v for i, v in enumerate(modes)]
        return self.regime(tables, modes, stuck)
