"""Which equations hold at a state: the independent constraints, what drives, and what sticks."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from mechsolve.numeric.kinematics.assembly import independent
from mechsolve.numeric.linear_algebra import null_space, rank_of
from mechsolve.numeric.simulation.forward_dynamics import ForwardDynamics, Regime, Tables
from mechsolve.numeric.simulation.motion_equations import Origin, unit_rows
from mechsolve.numeric.state import Array
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE, TINY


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
            directions = self.directions(tables, stuck)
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

    def free_motions(self, tables: Tables) -> Array:
        """An orthonormal basis, as columns, of the motions that the constraints leave free."""
        return null_space(tables.speeds[_best_rows(tables.speeds, self._holding)])

    def directions(self, tables: Tables, switches: Sequence[int]) -> Array:
        """How these switches' arguments change with the free motions: unit or null rows."""
        rows = [self._count + self._equations.sticking.index(index) for index in switches]
        directions = unit_rows(tables.speeds[rows]) @ self.free_motions(tables)
        sizes = np.linalg.norm(directions, axis=1, keepdims=True)
        return unit_rows(np.where(sizes > NEGLIGIBLE, directions, 0.0))
