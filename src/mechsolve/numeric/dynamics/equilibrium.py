"""The equilibrium of every solid, as one linear system W(q) x = b in the effort components x.

b is what the joints and actuators have to apply: by d'Alembert's principle, the dynamic torsor less
the loads. Moments are divided by the mechanism's size, so that all lines are forces. In a plane
problem wrenches are projected on the plane, so that three of the six lines of a solid are left.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.vectors import Vec
from mechsolve.model.joints.joint import Wrench
from mechsolve.model.mechanics.actions import EffortComponent
from mechsolve.model.mechanics.plane_loads import note_loads_off_the_plane
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.error_scales import error_scales
from mechsolve.numeric.linear_algebra import (
    Part,
    PseudoInverse,
    apply,
    independent_parts,
    pseudo_inverse_by_parts,
)
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    CLOSED,
    RANK,
    REGULAR,
    ROUNDING,
)


class EquilibriumResidual(NamedTuple):
    """How far W is from losing rank, and what W x leaves of b."""

    sigma_min: Array
    unbalanced: Array  # what no effort balances, six lines a solid; zero if it is only rounding
    jammed: Array | bool = False  # the rows where friction lets no effort give that motion
    others: Sequence[State] = ()  # with other efforts that friction at rest allows as well


class WrenchMatrix:
    """W: a column for each component; six lines a moving solid, moments at its first point."""

    def __init__(self, system: ClosureSystem, unknowns: list[EffortComponent]) -> None:
        self.unknowns = unknowns
        model, quantities = system.model, system.quantities
        self.solids = list(model.solids)[1:]
        self.points = [model.first_point(solid) for solid in self.solids]
        self.equations = (6 if model.plane is None else 3) * len(self.solids)
        entries: dict[tuple[int, int], Node] = {}
        self.scales = np.ones(len(unknowns))
        for column, unknown in enumerate(unknowns):
            if not any(push.force for push in unknown.wrenches):
                self.scales[column] = system.length
            touched = {solid for push in unknown.wrenches for solid in (push.on, push.by)}
            for solid in sorted(touched - {model.ground}):
                index = self.solids.index(solid)
                force, moment = quantities.wrench(unknown, [solid], self.points[index])
                for line, node in enumerate((*force, *(moment * (1 / system.length)))):
                    if node:
                        entries[6 * index + line, column] = node * self.scales[column]
        self._lines, self._columns = np.array(list(entries), dtype=int).reshape(-1, 2).T
        self.program = Program(list(entries.values()))

    @property
    def lines(self) -> Array:
        """Those that have an entry."""
        return np.unique(self._lines)

    def matrix(self, state: State, count: int | None) -> Array:
        stack = () if count is None else (count,)
        matrix = np.zeros((*stack, 6 * len(self.solids), len(self.unknowns)))
        matrix[..., self._lines, self._columns] = self.program.table(state, count).T
        return matrix

    def parts(self, regular: State) -> list[Part]:
        """The systems that it falls into, as the efforts in a plane and those out of it do."""
        matrix = self.matrix(regular, None)
        pattern = np.zeros(matrix.shape, dtype=bool)
        pattern[self._lines, self._columns] = True
        return independent_parts(pattern, matrix)


class Equilibrium:
    """Solves for the efforts by the pseudo-inverse, which gives those that are settled rightly."""

    is_smooth = True

    def __init__(
        self,
        system: ClosureSystem,
        regular: State,
        known: Mapping[str, Node] | None = None,
        apart: Collection[str] = (),
    ) -> None:
        """The components that are `known`, as an actuator is in a free motion, count as loads.

        A subclass solves for those that are `apart`. Any other friction sticks.
        """
        self._system, known = system, known or {}
        note_loads_off_the_plane(system.model)
        components = system.quantities.actions.unknowns
        self._known = [(each, known[each.name]) for each in components if each.name in known]
        unknowns = [each for each in components if each.name not in {*known, *apart}]
        self.wrenches = WrenchMatrix(system, [each for each in unknowns if not each.follows])
        self._dependent = WrenchMatrix(system, [each for each in unknowns if each.follows])
        self._dependent_sizes = Program(
            [system.quantities.effort(each) for each in self._dependent.unknowns]
        )
        self._parts = self.wrenches.parts(regular)
        self._last_inverse: PseudoInverse | None = None
        self.rank = sum(part.rank for part in self._parts)

    @cached_property
    def needed(self) -> list[Node]:
        """b, the required wrench of each solid."""
        quantities, nodes = self._system.quantities, []
        for solid, point in zip(self.wrenches.solids, self.wrenches.points, strict=True):
            force, moment = quantities.required_wrench(solid, point)
            for component, size in self._known:
                push, torque = quantities.wrench(component, [solid], point)
                force, moment = force - push * size, moment - torque * size
            nodes += [*force, *(moment * (1 / self._system.length))]
        return nodes

    @cached_property
    def loads(self) -> Program:
        return Program(self.needed)

    @cached_property
    def _load_sizes(self) -> Program:
        """How large each line of b would be if none of its terms cancelled."""
        return error_scales(self._system, self.needed)

    @property
    def programs(self) -> list[Program]:
        """The code that `solve` runs on a state."""
        return [self.loads, self.wrenches.program]

    def solve(self, state: State, count: int, read: Collection[str] = ()) -> EquilibriumResidual:
        """Write the efforts of least norm into the state, among which those that are `read`."""
        inverse = self._inverse(state, count)
        needed = self.loads.table(state, count).T
        if count == 1:  # loads that cancel, as on a balanced rotor, leave an effort of zero
            needed[np.abs(needed) < ROUNDING * self._load_sizes.table(state, 1).T] = 0.0
        for radial in range(1 + bool(self._dependent.unknowns)):
            if radial:
                sizes = self._dependent_sizes.table(state, count).T
                needed = needed - apply(self._dependent.matrix(state, count), sizes)
            efforts = inverse.solve(needed)
            self._store(state, np.where(inverse.sigma_min[:, None] > RANK, efforts, np.nan))
        return self._residual(state, inverse, efforts, needed)

    def _inverse(self, state: State, count: int) -> PseudoInverse:
        """W⁺. The last one is kept, since the same poses often come back with other rates."""
        matrix, last = self.wrenches.matrix(state, count), self._last_inverse
        if last is None or not np.array_equal(matrix, last.matrix):
            self._last_inverse = last = pseudo_inverse_by_parts(matrix, self._parts)
        return last

    def _residual(
        self, state: State, inverse: PseudoInverse, efforts: Array, needed: Array
    ) -> EquilibriumResidual:
        if self.rank == self.wrenches.equations:  # no freedom is left: every load is held
            return EquilibriumResidual(inverse.sigma_min, np.zeros_like(needed))
        # What is left is also a twist that the joints allow. Its square is the loads' power in
        # that motion, which is real if it stands out from the terms that it is the sum of.
        left = apply(inverse.matrix, efforts) - needed
        power, speeds = (left * left).sum(axis=1), np.abs(left)
        terms = apply(np.abs(inverse.matrix), np.abs(efforts)) + np.abs(needed)
        noise = RANK * terms + CLOSED * terms.max(axis=1, keepdims=True)
        real = (power > (speeds * noise).sum(axis=1)) & (inverse.sigma_min > REGULAR)
        if real.any():
            rounding = ROUNDING * np.nan_to_num(self._load_sizes.table(state, len(left))).max(
                axis=0
            )
            real &= speeds.max(axis=1) > rounding
        return EquilibriumResidual(inverse.sigma_min, np.where(real[:, None], left, 0.0))

    def _store(self, state: State, efforts: Array) -> None:
        values = efforts * self.wrenches.scales
        for unknown, column in zip(self.wrenches.unknowns, values.T, strict=True):
            state.efforts[unknown.name] = column
        state.effort_scale = np.nan_to_num(np.abs(efforts).max(axis=1, initial=0.0))

    def prestressed(self, state: State) -> Iterator[State]:
        """A solved state of one row, with other efforts that hold the same loads.

        They differ by a self-stress, a vector of W's null space: there is none unless W lacks
        rank. It comes in both signs and in very different sizes, so that a formula such as
        `max(X01, 1 kN)` shows that it depends on it, however small the loads are.
        """
        wrenches = self.wrenches
        matrix = wrenches.matrix(state, 1)[0]
        if self.rank == len(wrenches.unknowns) or not np.isfinite(matrix).all():
            return
        null_space = np.linalg.svd(matrix)[2][self.rank :]
        stress = np.random.default_rng(5).normal(size=len(null_space)) @ null_space
        # The large factors would blow rounding up into a change of the efforts that are settled.
        stress[np.abs(stress) < ACCUMULATED_ROUNDING * np.abs(stress).max()] = 0.0
        efforts = np.column_stack([state.efforts[each.name] for each in wrenches.unknowns])
        size = float(np.max(state.effort_scale)) or 1.0
        for factor in (size, -1e3 * size, 1e12 * max(size, 1.0), -1e12 * max(size, 1.0)):
            self._store(other := state.copy(), efforts / wrenches.scales + factor * stress)
            yield other

    def moves(self, unbalanced: Array, state: State) -> list[tuple[str, float]]:
        """What is left unbalanced is a motion that the joints allow: how it moves each variable."""
        model = self._system.model
        wrenches = []
        for joint in model.tree.joints:
            for name in model.named:
                freedom = model.variables[name].freedom
                if freedom and any(name in each.amount.symbols for each in joint.freedoms):
                    force, torque = (Vec(), freedom.direction)[:: 1 if freedom.turns else -1]
                    push = Wrench(*freedom.solids, joint.centre, force, torque)
                    wrenches.append(EffortComponent(name, joint, (push,)))
        probes = WrenchMatrix(self._system, list({each.name: each for each in wrenches}.values()))
        speeds = unbalanced @ probes.matrix(state, None)
        return [
            (each.name, float(speed)) for each, speed in zip(probes.unknowns, speeds, strict=True)
        ]
