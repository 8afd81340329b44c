"""The equilibrium of a mechanism that has dry friction or efficiencies.

W x + D u = b, with the friction components in u. On each row, a joint that slides, or that starts
to, is on its cone against that motion. The others stick: their components are then reactions,
which equilibrium may or may not settle.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.expr import ONE
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.model.mechanics.actions import FRICTION_NEEDED, EffortComponent, Role
from mechsolve.model.mechanics.friction_elements import FrictionElement, LinearForm, NormalEffort
from mechsolve.model.mechanics.one_sided import one_sided_efforts
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.equilibrium import Equilibrium, EquilibriumResidual, WrenchMatrix
from mechsolve.numeric.dynamics.friction.cone_search import extreme_effort
from mechsolve.numeric.dynamics.friction.cones import Affine, ConeLayout, Cones
from mechsolve.numeric.dynamics.friction.holding import Limit, effort_limit, least_friction
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.error_scales import error_scales
from mechsolve.numeric.linear_algebra import (
    PseudoInverse,
    apply,
    null_space,
    rank_of,
)
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import CLOSED, HALF_DIGITS, RANK


class _Rows(NamedTuple):
    """The equilibrium of some rows, with u still to find."""

    inverse: PseudoInverse
    needed: Affine  # b − D u
    efforts: Affine  # x
    cones: Cones
    directions: Array  # of the friction of the joints that slide
    valid: Array


class SlidingRegime(NamedTuple):
    """How friction acts at one state: every effort, and the way of each that is on its cone."""

    efforts: dict[str, float]
    directions: dict[str, float]


class LimitEquilibrium(NamedTuple):
    """A state with the efforts of a limit."""

    state: State
    is_wedged: bool  # its forces have no bound
    comes_off: bool  # it would jam, but that a contact which can only push comes off first


def _membership(groups: Iterable[int], owners: int) -> Array:
    """A line for each owner, true in the columns of what it owns."""
    return np.asarray(np.arange(owners)[:, None] == np.array(list(groups), dtype=int))


class RoughEquilibrium(Equilibrium):
    """Solves for the efforts with Coulomb's law. `known` components are left to their values."""

    is_smooth = False

    def __init__(
        self, system: ClosureSystem, regular: State, known: Mapping[str, Node] | None = None
    ) -> None:
        quantities, known = system.quantities, known or {}
        self.elements = [
            each for each in quantities.friction if known.keys().isdisjoint(_names(each))
        ]
        super().__init__(system, regular, known, [n for e in self.elements for n in _names(e)])
        self._regular = regular
        self._laws = laws = [*self.elements, *map(_radial_law, self._dependent.unknowns)]
        self._u = WrenchMatrix(system, [each for law in laws for each in law.components])
        terms = [(index, term) for index, law in enumerate(laws) for term in law.normals]
        contacts = [joint for joint, _ in one_sided_efforts(system.model, quantities.actions)]
        self._layout = ConeLayout(
            _membership((i for i, law in enumerate(laws) for _ in law.components), len(laws)),
            _membership((i for i, law in enumerate(laws) for _ in law.tangential), len(laws)),
            _membership((index for index, _ in terms), len(laws)),
            _membership((i for i, (_, term) in enumerate(terms) for _ in term.parts), len(terms)),
            np.array([law.is_rough and law in self.elements for law in laws]),
            np.arange(len(laws)) >= len(self.elements),
            np.array([law.is_rough and any(law.joint is j for j in contacts) for law in laws]),
        )
        # A limit is divided by the scale of what it bounds.
        scales = (self._layout.entries * self._u.scales).max(axis=1, initial=0.0)
        units = [scale or 1.0 for scale in scales]
        forms = [
            (form, quantities.of_scalar(term.arm) / units[index])
            for index, term in terms
            for form in term.parts
        ]
        self._normal_count = len(forms)
        one = system.graph.one
        forms += [(f, one / units[i]) for i, law in enumerate(laws) for f in law.tangential]
        self._constants = Program([quantities.of_scalar(law.coefficient) for law in laws])
        self._compile(forms, known)
        self.speeds = speeds = [
            quantities.speed(each) if each.role is Role.FRICTION else system.graph.zero
            for each in self._u.unknowns
        ]
        motion = [*speeds, *map(quantities.rate, speeds)]
        self._motion, self._motion_sizes = Program(motion), error_scales(system, motion)

    def _compile(self, forms: list[tuple[LinearForm, Node]], known: Mapping[str, Node]) -> None:
        """The forms as a matrix on x, then u, then 1."""
        quantities = self._system.quantities
        columns = [each.name for each in (*self.wrenches.unknowns, *self._u.unknowns)]
        scales = np.append(self.wrenches.scales, self._u.scales)
        places, nodes = [], []
        for line, (form, factor) in enumerate(forms):
            for each, share in form:
                column = len(columns) if each.name in known else columns.index(each.name)
                size = known[each.name] if each.name in known else scales[column]
                places.append((line, column))
                nodes.append(quantities.of_scalar(share) * factor * size)
        self._shape = len(forms), len(columns) + 1
        self._places, self._shares = places, Program(nodes)

    def _forms(self, state: State, count: int) -> Array:
        forms = np.zeros((count, *self._shape))
        for (line, column), values in zip(self._places, self._shares(state), strict=True):
            forms[:, line, column] += values
        return forms

    @property
    def programs(self) -> list[Program]:
        return [*super().programs, self._u.program, self._constants, self._shares, self._motion]

    @cached_property
    def _open_forms(self) -> Array:
        """Which forms change with a self-stress of the mechanism without its friction."""
        stresses = null_space(self.wrenches.matrix(self._regular, None))
        forms = self._forms(self._regular, 1)[0, :, : len(self.wrenches.unknowns)]
        changes = np.abs(forms @ stresses).max(axis=1, initial=0.0)
        return np.asarray(changes > HALF_DIGITS * np.abs(forms).max(axis=1, initial=0.0))

    @cached_property
    def _held_freedoms(self) -> int:
        """How many of the freedoms that no actuator holds are held by friction."""
        parts = [each.matrix(self._regular, None) for each in (self.wrenches, self._u)]
        return rank_of(np.hstack(parts)) - self.rank

    def _refuse_open(self, used: Array, forms: Array, owners: Array) -> None:
        """Refuse friction in the laws `used`, if one of these forms of theirs is open."""
        for law, is_open in zip(self.elements, used & (owners @ forms), strict=False):
            if is_open:
                advice = Message(
                    "choose joints that are not redundant, or give `plane` if the problem is plane"
                )
                cause = Message(
                    "the friction in {joint} is indeterminate, since equilibrium does not settle "
                    "the force that causes it: {advice}",
                    joint=law.joint.description,
                    advice=advice,
                )
                raise NoAnswerError(cause)

    def _rows(self, state: State, count: int) -> _Rows:
        inverse = self._inverse(state, count)
        loads, pushes = self.loads.table(state, count).T, -self._u.matrix(state, count)
        forms, coefficients = self._forms(state, count), self._constants.table(state, count).T
        motion = self._motion.table(state, count).T
        valid = (inverse.sigma_min > RANK) & (coefficients >= 0).all(axis=1)
        for table in (loads, pushes, forms, motion[:, : len(self.speeds)]):
            valid &= np.isfinite(table.reshape(count, -1)).all(axis=1)

        def cleaned(table: Array) -> Array:
            return np.where(valid.reshape(-1, *[1] * (table.ndim - 1)), table, 0.0)

        needed, forms = Affine(cleaned(loads), cleaned(pushes)), cleaned(forms)
        solver, matrix = cleaned(inverse.inverse), cleaned(inverse.matrix)
        x = Affine(apply(solver, needed.constant), solver @ needed.slopes)
        unbalanced = Affine(
            needed.constant - apply(matrix, x.constant), needed.slopes - matrix @ x.slopes
        )
        if self._held_freedoms:
            # Friction may lose its hold on a freedom, as under a ladder that lies flat.
            sizes = np.linalg.svd(unbalanced.slopes, compute_uv=False)
            valid &= sizes[:, self._held_freedoms - 1] > HALF_DIGITS
        on_x, on_u, alone = np.split(forms, [len(self.wrenches.unknowns), -1], axis=2)
        values, slopes = apply(on_x, x.constant) + alone[:, :, 0], on_x @ x.slopes + on_u
        cut = self._normal_count
        cones = Cones(
            self._layout,
            cleaned(coefficients),
            Affine(values[:, :cut], slopes[:, :cut]),
            Affine(values[:, cut:], slopes[:, cut:]),
            Affine(*map(cleaned, unbalanced)),
            np.abs(np.hstack([x.constant, needed.constant])).max(axis=1),
        )
        floor = CLOSED * np.nan_to_num(self._motion_sizes.table(state, count).T)
        speeds, gains = np.split(np.where(np.abs(motion) > floor, motion, 0.0), 2, axis=1)
        moving = (np.abs(speeds) @ self._layout.entries.T > 0) @ self._layout.entries
        directions = cones.directions(-np.where(moving, speeds, gains), 0.0)
        return _Rows(inverse, needed, x, cones, directions, valid)

    def solve(self, state: State, count: int, read: Collection[str] = ()) -> EquilibriumResidual:
        """Write the efforts into the state, and those of the limits that are `read`."""
        rows = self._rows(state, count)
        cones, layout = rows.cones, self._layout
        limits = [each for each in self._system.quantities.actions.limits if each.name in read]
        used = (cones.sliding(rows.directions) | bool(limits)) & (cones.coefficients > 0)
        opened = self._open_forms[: self._normal_count]
        self._refuse_open(np.asarray(used.any(axis=0)), opened, layout.terms @ layout.parts)
        u = cones.settled(rows.directions)
        jammed = np.asarray(np.isnan(u).any(axis=1))
        if limits:
            # A sideways force that is open, and that no load asks for, is taken as zero.
            pushed = (np.abs(cones.tangential(u)) > cones.noise).any(axis=0)
            opened = self._open_forms[self._normal_count :] & pushed
            self._refuse_open(layout.rough, opened, layout.tangents)
        for each in limits:
            value = np.where(rows.valid, self._limit(rows, each).value, np.nan)
            state.efforts[each.name] = value
            jammed |= np.isinf(value) & bool(each.wrenches)
        self._store_all(state, rows, u)
        others = []
        if not cones.sliding(rows.directions)[:, layout.entries.any(axis=1)].all():
            for probe in cones.probes():
                others.append(state.copy())
                self._store_all(others[-1], rows, cones.settled(rows.directions, probe))
        found = self._residual(state, rows.inverse, rows.efforts(u), rows.needed(u))
        unbalanced = found.unbalanced * rows.valid[:, None]
        return EquilibriumResidual(found.sigma_min, unbalanced, jammed, others)

    def _store_all(self, state: State, rows: _Rows, u: Array) -> None:
        u = np.where(rows.valid[:, None], u, np.nan)
        self._store(state, np.where(rows.valid[:, None], rows.efforts(u), np.nan))
        state.effort_scale = np.fmax(state.effort_scale, rows.cones.size)
        for each, column in zip(self._u.unknowns, (u * self._u.scales).T, strict=True):
            state.efforts[each.name] = column

    def _limit(self, rows: _Rows, limit: EffortComponent) -> Limit:
        if not limit.wrenches:
            return least_friction(rows.cones, rows.directions, limit.name == FRICTION_NEEDED)
        effort, side, scale = self._bounded(rows, limit)
        found = effort_limit(rows.cones, effort, side)
        return found._replace(value=found.value * scale)

    def _bounded(self, rows: _Rows, limit: EffortComponent) -> tuple[Affine, int, float]:
        """The scaled effort that a limit bounds, on which side, and its scale."""
        column = [each.name for each in self.wrenches.unknowns].index(limit.bounded)
        effort = Affine(*(each[:, column : column + 1] for each in rows.efforts))
        return effort, 1 if limit.factor == ONE else -1, float(self.wrenches.scales[column])

    def at_limit(self, state: State, limit: EffortComponent) -> LimitEquilibrium | None:
        """The efforts of a limit at a solved state of one row, if there are any."""
        rows, state = self._rows(state, 1), state.copy()
        value, u, _, _ = self._limit(rows, limit)
        if jams := bool(limit.wrenches and np.isinf(value[0])):
            value, u = extreme_effort(rows.cones, *self._bounded(rows, limit)[:2])
        if not (rows.valid.all() and np.isfinite(value).all() and np.isfinite(u).all()):
            return None
        self._store_all(state, rows, u)
        is_wedged = bool(HALF_DIGITS * np.abs(u).max(initial=0.0) > rows.cones.size[0])
        return LimitEquilibrium(state, is_wedged, jams)

    def regime(self, state: State, limit: EffortComponent | None = None) -> SlidingRegime | None:
        """That of a solved state of one row, or that of a limit there.

        None if it jams, or if no directions of sliding give the limit.
        """
        rows, state = self._rows(state, 1), state.copy()
        u, directions = rows.cones.settled(rows.directions), rows.directions
        if limit:
            value, u, directions, by_hand = self._limit(rows, limit)
            state.efforts[limit.name] = value
            if not (by_hand & np.isfinite(value)).all():
                return None
        if not (rows.valid.all() and np.isfinite(u).all()):
            return None
        self._store_all(state, rows, u)
        ways = zip(self._u.unknowns, directions[0].tolist(), strict=True)
        return SlidingRegime(
            state.row(0).efforts, {each.name: way for each, way in ways if way and not each.follows}
        )


def _names(element: FrictionElement) -> list[str]:
    return [each.name for each in element.components]


def _radial_law(force: EffortComponent) -> FrictionElement:
    """|R| = tan(pressure angle) · |T|, as a cone that the force of gear teeth is always on."""
    assert force.follows
    normal = NormalEffort(ONE, (((force.follows, ONE),),))
    return FrictionElement(force.joint, (force,), (((force, ONE),),), force.factor, (normal,))
