"""The accelerations that the efforts cause at one state, with every loop closed.

Any state is first projected on the constraints, positions then velocities, so that no coordinate
is special and a dead centre is a pose like any other. The accelerations then come from one linear
system in them and the multipliers (the augmented, or KKT, form).
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgesv, dpocon, dposv

from mechsolve.numeric.simulation.motion_equations import MotionEquations, unit_rows
from mechsolve.numeric.simulation.sliding_friction import SlidingFriction
from mechsolve.numeric.state import Array
from mechsolve.tolerances import CLOSED, HALF_DIGITS, NEGLIGIBLE, TINY

_NEWTON_STEPS = 12
_NONE = np.zeros(0)
# Near a pose where branches cross, values are interpolated from eight states along the motion.
_NEAR_CROSSING = 0.02  # of the largest σ_min met so far
_SPACING = 0.05  # of those states, in radians
_NODES = np.array([-4, -3, -2, -1, 1, 2, 3, 4])
_WEIGHTS = np.array([-1, 8, -28, 56, 56, -28, 8, -1]) / 70  # Lagrange's, for the value at 0


class SingularStateError(ArithmeticError):
    """The loops don't close at this state, or its accelerations are not settled."""


class Regime(NamedTuple):
    """The equations that hold between two events.

    `closing` and `holding` are independent rows of `closure` and of `speeds`. Each row of `pushing`
    makes the column of one multiplier from the rows of A and the columns of B. The last multipliers
    give the side, from −1 to 1, of the `stuck` switches, each by a row of `sharing`; for a
    joint's friction they give minus its components. The modes of a sliding joint are the direction
    that it started in, which is only used below the speed `creep`.
    """

    modes: list[float]
    closing: Array
    holding: Array
    pushing: Array
    working: Array  # the multipliers whose power is not zero
    stuck: tuple[int, ...] = ()
    sharing: Array = np.zeros((0, 0))
    creep: Array = np.zeros(0)  # by switch


class Tables(NamedTuple):
    """The terms of the equations at one state, for every row and not just those of a regime."""

    speeds: Array  # A
    mass: Array  # M
    forces: Array  # h
    columns: Array  # the rows of A, then the columns of B as rows
    remainders: Array  # r


class ForwardDynamics:
    """Solves the equations of motion. A state y is the coordinates, then their rates.

    `idle` counts the freedoms that have neither inertia nor load, which keep their speed.
    `sigma_min` is that of the closure at the last state.
    """

    def __init__(self, equations: MotionEquations) -> None:
        self.equations, self.idle = equations, 0
        self.friction: SlidingFriction | None = None
        self.limits = np.zeros(0)  # of each joint's friction, at the last state
        self.values = equations.blank()
        self.evaluations = 0
        self.sigma_min = self.largest_sigma = 0.0
        self.heading: tuple[float, Array] | None = None  # dt and dq of the last motion seen
        self._count, self._layout = len(equations.names), equations.layout
        self._rows = len(equations.rows) + len(equations.sticking)
        self._metric = (equations.scales / list(map(equations.system.scale, equations.names))) ** 2
        self._speeds = np.zeros((0, self._count))  # A, as the last projection found it

    def load(self, modes: list[float], time: float, y: Array) -> list[float]:
        """The list that the compiled code reads, for this state."""
        values, layout = self.values, self._layout
        values[layout.state] = y.tolist()
        values[layout.time] = time
        values[layout.modes.start : layout.modes.start + len(modes)] = modes
        return values

    def closed(self, regime: Regime, time: float, y: Array) -> Array:
        """The nearest state that meets the constraints."""
        return self._across_crossings(self._projected, regime, time, y)

    def solved(self, regime: Regime, time: float, y: Array) -> Array:
        """That state, then its accelerations, its multipliers, the frictions and the power."""
        return self._across_crossings(self._solved, regime, time, y)

    def _projected(self, regime: Regime, time: float, y: Array) -> Array:
        """The Gauss–Newton method on the positions, then one projection of the velocities."""
        equations, count, values = self.equations, self._count, self.load(regime.modes, time, y)
        if not len(regime.holding):
            return y
        scales, positions, rates = equations.scales, y[:count], y[count:]
        for left in range(_NEWTON_STEPS * bool(len(regime.closing)), 0, -1):
            table = np.array(equations.closure(values)).reshape(-1, count + 1)[regime.closing]
            factor, step = _least_norm(table[:, :count], table[:, count])
            positions = positions - step * scales
            values[:count] = positions.tolist()
            if step @ step < NEGLIGIBLE**2:
                self.sigma_min = dpocon(factor, 1.0)[0] ** 0.5
                break
            if left == 1:
                raise SingularStateError
        table = np.array(equations.speeds(values)).reshape(-1, count + 1)
        self._speeds = table[:, :count]
        table = table[regime.holding]
        rates = rates - _least_norm(table[:, :count], table[:, count])[1] * scales
        values[count : 2 * count] = rates.tolist()
        return np.concatenate((positions, rates))

    def tables(self, speeds: Array | None = None) -> Tables:
        """The terms of the equations at the state that is loaded."""
        count, rows, values = self._count, self._rows, self.values
        if speeds is None:
            speeds = np.array(self.equations.speeds(values)).reshape(rows, count + 1)[:, :count]
        flat = np.array(self.equations.inertia(values))
        table = flat[: len(flat) - rows].reshape(-1, count)
        columns = np.concatenate((speeds, table[count + 1 :]))
        return Tables(speeds, table[:count].T, table[count], columns, flat[len(flat) - rows :])

    def regular_mass(self, mass: Array, speeds: Array) -> Array:
        """M, divided by its size, and with some inertia lent to the idle freedoms."""
        mass = mass / max(np.abs(mass).max(), TINY)
        if self.idle:
            idle = np.linalg.svd(np.concatenate((mass, speeds)))[2][-self.idle :]
            # Unscaled, a quaternion's own metric makes that a constant spin.
            idle = unit_rows(idle * self._metric)
            mass = mass + idle.T @ idle
        return np.asarray(mass)

    def _solved(self, regime: Regime, time: float, y: Array) -> Array:
        self.evaluations += 1
        y = self._projected(regime, time, y)
        equations, count, held = self.equations, self._count, len(regime.holding)
        power, frictions = 0.0, _NONE
        if not (held or self.idle or self.friction):
            table = np.array(equations.inertia(self.values)[: count * (count + 1)])
            table = table.reshape(-1, count)
            solution = _solution(table[:count].T, -table[count])
        else:
            tables = self.tables(self._speeds if held else None)
            if self.friction:
                solution, frictions, power = self._with_friction(self.friction, regime, tables)
            else:
                solution = self._augmented(regime, tables, tables.forces, tables.remainders)
            if len(regime.working):
                columns = regime.pushing[regime.working] @ tables.columns
                power += solution[count:][regime.working] @ columns @ (y[count:] / equations.scales)
        solution[:count] *= equations.scales
        if equations.power:
            self.values[self._layout.accelerations] = solution[:count].tolist()
            power += equations.power(self.values)[0]
        return np.concatenate((y, solution, frictions, (power,)))

    def _with_friction(
        self, friction: SlidingFriction, regime: Regime, tables: Tables
    ) -> tuple[Array, Array, float]:
        """The accelerations and multipliers, each component of friction, and their power."""
        equations, count, values = self.equations, self._count, self.values
        units, total = list(equations.switches.elements), len(equations.frictions)
        first = len(equations.switches.all) - total
        speeds = np.array(equations.guards(values)[first : first + total])
        sliding = [i for i, unit in enumerate(units) if any(regime.modes[k] for k in unit)]
        ways = np.zeros((1 + len(sliding), total))
        for way, unit in zip(ways[1:], (units[index] for index in sliding), strict=True):
            own = slice(unit[0] - first, unit[-1] + 1 - first)
            way[own] = regime.modes[unit[0] : unit[-1] + 1]
            if len(unit) > 1:
                way[own] = _direction(speeds[own], way[own], regime.creep[list(unit)].max())
        modes = self._layout.modes.start + first
        values[modes : modes + total] = ways.sum(axis=0).tolist()
        forces = -ways @ tables.columns[len(tables.columns) - total :]
        remainders = np.zeros((len(ways), len(tables.remainders)))
        forces[0], remainders[0] = tables.forces, tables.remainders
        solutions = self._augmented(regime, tables, forces.T, remainders.T).T
        frictions = -ways
        sides = solutions[:, solutions.shape[1] - regime.sharing.shape[1] :] @ regime.sharing.T
        for index, side in zip(regime.stuck, sides.T, strict=True):
            if index >= first:
                frictions[:, index - first] = -side
        accelerations = solutions[:, :count] * equations.scales
        sizes, self.limits = friction.solved(values, sliding, accelerations, frictions)
        weights = np.append(1.0, sizes)
        return weights @ solutions, weights @ frictions, -float(weights @ ways @ speeds)

    def _augmented(self, regime: Regime, tables: Tables, forces: Array, remainders: Array) -> Array:
        """The x and λ for which M x + forces = (columns) λ and A x + remainders = 0."""
        count, speeds = self._count, tables.speeds[regime.holding]
        size = max(np.abs(tables.mass).max(), TINY)
        matrix = np.zeros((count + len(speeds), count + len(speeds)))
        matrix[:count, :count] = self.regular_mass(tables.mass, speeds)
        matrix[:count, count:], matrix[count:, :count] = (
            -(regime.pushing @ tables.columns).T,
            speeds,
        )
        solution = _solution(matrix, -np.concatenate((forces / size, remainders[regime.holding])))
        solution[count:] *= size
        return solution

    def after_impact(self, regime: Regime, time: float, y: Array) -> Array | None:
        """The state just after an imposed speed has jumped, or None if none has.

        Only the constraints give impulses, so the free motions keep their momentum.
        """
        count, scales = self._count, self.equations.scales
        gaps = np.array(self.equations.speeds(self.load(regime.modes, time, y)))[count :: count + 1]
        worst = np.abs(gaps[regime.holding]).max(initial=0.0)
        if worst <= HALF_DIGITS * max(np.abs(y[count:] / scales).max(), HALF_DIGITS):
            return None
        change = self._augmented(regime, self.tables(), np.zeros(count), gaps)[:count]
        return np.concatenate((y[:count], y[count:] + change * scales))

    def _across_crossings(
        self,
        function: Callable[[Regime, float, Array], Array],
        regime: Regime,
        time: float,
        y: Array,
    ) -> Array:
        """The function's value on the smooth branch, even next to a pose where two branches cross.

        There the Jacobian loses rank and rounding swamps the accelerations, though they are smooth
        along the motion. So they are interpolated from either side, provided that the interpolated
        pose closes the loops: it does not where the branches only come close.
        """
        if not len(regime.closing):
            return function(regime, time, y)
        try:
            direct = function(regime, time, y)
            if self.sigma_min > _NEAR_CROSSING * self.largest_sigma:
                return direct
        except SingularStateError:
            direct, self.sigma_min = None, 0.0
        count, sigma_min = self._count, self.sigma_min
        lapse, move = self.heading_of(y) or self.heading or (0.0, np.zeros(count))
        move = np.concatenate((move, np.zeros(count)))
        try:
            found = _WEIGHTS @ [function(regime, time + k * lapse, y + k * move) for k in _NODES]
            values = self.load(regime.modes, time, found[: 2 * count])
            closes = np.abs(self.equations.closure(values)[count :: count + 1]).max() < CLOSED
        except SingularStateError:
            closes = False
        self.sigma_min = sigma_min
        if closes:
            return np.asarray(found)
        if direct is None:
            raise SingularStateError
        return direct

    def heading_of(self, y: Array) -> tuple[float, Array] | None:
        """The time and the move that take a state a short way along its motion; None at rest."""
        equations, count, tied = self.equations, self._count, self.equations.tied
        self.values[self._layout.state] = y.tolist()
        paces = [*(y[count:] / equations.scales)[tied], *equations.turning_rates(self.values)]
        if (fastest := np.abs(paces).max(initial=0.0)) < NEGLIGIBLE:
            return None
        lapse = _SPACING / fastest
        return lapse * equations.is_timed, y[count:] * lapse * tied


def _direction(speeds: Array, first: Array, creep: float) -> Array:
    """The unit vector of a sliding, continued smoothly past the point where it would reverse."""
    size = float(np.linalg.norm(speeds))
    along = speeds * np.copysign(1.0, speeds @ first) + max(creep - size, TINY) * first
    return np.asarray(along / np.linalg.norm(along)) if size else first


def _solution(matrix: Array, right: Array) -> Array:
    """By LAPACK's LU decomposition, without NumPy's checks, which cost more than it does."""
    *_, solution, failed = dgesv(matrix, right)
    if failed:
        raise SingularStateError
    return np.asarray(solution)


def _least_norm(matrix: Array, right: Array) -> tuple[Array, Array]:
    """The Cholesky factor of A Aᵀ, and the shortest x for which A x is the right side."""
    factor, solution, failed = dposv(matrix @ matrix.T, right)
    if failed:
        raise SingularStateError
    return factor, solution @ matrix
