"""Compute quantities on many rows at once: poses, then rates, then efforts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.messages.notes import note
from mechsolve.numeric.codegen.expression_graph import NOT_SMOOTH, Node, topological_order
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.batched_equilibrium import solved_in_batches
from mechsolve.numeric.dynamics.equilibrium import Equilibrium
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.error_scales import error_scales
from mechsolve.numeric.kinematics.position_solver import PositionSolver, SolvedPoses
from mechsolve.numeric.solver.regular_rows import RegularRows, regular_rows
from mechsolve.numeric.state import Array, Field, State, Values
from mechsolve.results.stream import JAMMED, OK, SINGULAR, STUCK, UNREACHABLE
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    HALF_DIGITS,
    NEGLIGIBLE,
    REGULAR,
)

# By order of derivative: below this σ_min, rounding spoils its fourth digit.
_SINGULAR = (HALF_DIGITS, HALF_DIGITS, REGULAR, 10 * REGULAR)


DIRECT_ROWS = 4096  # computed at once: their matrices stay small


class Rows(NamedTuple):
    """Values on some rows, with each row's status and its distance from a singular pose."""

    values: Array  # (quantities, rows)
    status: Array
    sigma_min: Array


class UnbalancedLoadError(Exception):
    """No actuator holds the loads: `motion` is the twist that they would give each solid."""

    def __init__(self, motion: Array, state: State) -> None:
        self.motion, self.state = motion, state


class RowEvaluator:
    """Computes some formulas at any state, solving only for what they read.

    `needs` names what a state has to give or the solver to find; `follows` is whether any of it is
    an unknown of the closure.
    """

    def __init__(
        self,
        assembly: Assembly,
        positions: PositionSolver,
        equilibrium: Callable[[], Equilibrium],
        nodes: list[Node],
    ) -> None:
        self.assembly, self.nodes, self.positions = assembly, nodes, positions
        self.program = Program(nodes)
        needs = set(self.program.needs)
        operations = set(self.program.operations)
        self.equilibrium = equilibrium() if self.program.reads_efforts else None
        if self.equilibrium:
            for program in self.equilibrium.programs:
                needs.update(program.needs)
                operations |= program.operations
        system = assembly.system
        # What the file leaves out of its masses is taken as zero, once it is known not to matter.
        self._left_out = sorted(needs & system.model.left_out.keys())
        needs.difference_update(self._left_out)
        split = [undotted(name) for name in needs]
        self._order = max((order for base, order in split if base in system.unknowns), default=0)
        self._input_rates = [
            dotted(name, order + 1) for name in assembly.drivers if name in system.model.moving
            for order in range(self._order)
        ]  # fmt: skip
        self.follows = any(base in system.unknowns for base, _ in split)
        self.needs = needs | set(self._input_rates) | set(assembly.drivers if self.follows else ())
        self.smooth = assembly.smooth and not operations.intersection(NOT_SMOOTH)
        self.smooth &= not self.equilibrium or self.equilibrium.is_smooth

    def __call__(self, given: State, count: int, out: Array | None = None) -> Rows:
        """The values on `count` rows of the drivers."""
        return self.finish(self.positions(given, count), count, out)

    @cached_property
    def regular_rows(self) -> RegularRows | None:
        """The same values by one program, where the mechanism allows that."""
        return regular_rows(self.assembly, self.nodes, self._order, self.equilibrium)

    def fill(
        self, given: State, values: Array, origins: State | None = None, exists: Values = True
    ) -> Array:
        """Write the values on many rows of the drivers, and give each row's status.

        The formulas are known to be settled. The rows start from `origins`, where one `exists`.
        """
        count = values.shape[1]
        status = np.full(count, OK, dtype=np.uint8)
        origins = self.assembly.anchor if origins is None else origins
        compiled = self.regular_rows if count > 1 else None
        given = given | {name: 0.0 for name in self._left_out if name not in given}
        left, exists = np.arange(count), np.broadcast_to(exists, count)
        if compiled and (guessed := self.positions.guessed(given, count, origins)):
            left = np.flatnonzero(compiled.fill(guessed, values) | ~exists)
            given, origins, compiled = given.rows(left), origins.rows(left), None
        if not len(left):
            return status
        poses = self.positions(given, len(left), origins)
        poses = poses._replace(reached=poses.reached & exists[left])
        lost = left[~poses.reached]
        status[lost], kept = UNREACHABLE, poses.reached
        if compiled:
            kept = kept & compiled.fill(poses.state.rows, values)
        values[:, lost] = np.nan
        if not kept.all():
            left, poses = left[kept], poses.rows(kept)
        for low in range(0, len(left), DIRECT_ROWS):
            rows = left[(some := slice(low, low + DIRECT_ROWS))]
            values[:, rows], status[rows], _ = self.finish(poses.rows(some), len(rows))
        return status

    @property
    def batch(self) -> int:
        """How many rows to give `fill` at a time, when there are many."""
        small = len(self.assembly.system.unknowns) <= 12
        return DIRECT_ROWS * (16 if small and self.regular_rows else 1)

    def finish(
        self,
        poses: SolvedPoses,
        count: int,
        out: Array | None = None,
        perturbation: np.random.Generator | None = None,
        tolerant: bool = False,
    ) -> Rows:
        """From solved positions: the rates, then the efforts, then the formulas.

        The state of `poses` is completed on the way. Unless `tolerant`, loads have to be held.
        `perturbation` moves the rates within what the equations leave free.
        """
        state, reached, inverses = poses
        for name in self._left_out:
            state.parameters.setdefault(name, 0.0)
        blocks = list(zip(self.assembly.blocks, inverses, strict=True))
        sigma_min = np.ones(count)
        for inverse in inverses:
            sigma_min = np.minimum(sigma_min, np.nan_to_num(inverse.sigma_min))
        at_rest = "t" not in self.assembly.drivers and not any(
            np.any(state[n]) for n in self._input_rates
        )
        for order in range(1, self._order + 1):
            for block, inverse in blocks:
                names = block.unknowns
                if at_rest and not perturbation:
                    state.set_derivatives(order, dict.fromkeys(names, 0.0))
                    continue
                rates = block.rates(state, count, inverse, order)
                if perturbation:
                    rates += (
                        inverse.null_space_part(perturbation.normal(size=len(names))) * block.scales
                    )
                rates[~(inverse.sigma_min > _SINGULAR[min(order, 3)])] = np.nan
                state.set_derivatives(order, block.named(rates))
        singular = sigma_min <= _SINGULAR[0]
        balance = self.equilibrium and solved_in_batches(
            self.equilibrium, state, count, self.program.efforts
        )
        if balance:
            sigma_min = np.minimum(sigma_min, np.nan_to_num(balance.sigma_min))
            if not tolerant and (unbalanced := reached & balance.unbalanced.any(axis=1)).any():
                row = int(unbalanced.argmax())
                raise UnbalancedLoadError(balance.unbalanced[row], state.row(row))
        values = np.empty((self.program.size, count)) if out is None else out
        for line, value in zip(values, self.program(state), strict=True):
            line[:] = value
        # One sum finds out that all is finite, which is the usual case.
        with np.errstate(all="ignore"):
            if not np.isfinite(values.sum()):
                singular |= (lost := ~np.isfinite(values)).any(axis=0)
                values[lost] = np.nan
        status = np.where(singular, np.uint8(SINGULAR), np.uint8(OK))
        if balance:
            status[singular & balance.jammed] = JAMMED
            for other in balance.others:
                # What changes with the friction of a joint that sticks has no value.
                gap = np.abs(self.program.table(other, count) - values)
                loose = gap > NEGLIGIBLE * self.sizes(other, count)
                values[loose], status[loose.any(axis=0)] = np.nan, STUCK
        if not reached.all():
            status[~reached], values[:, ~reached] = UNREACHABLE, np.nan
        return Rows(values, status, sigma_min)

    @cached_property
    def still(self) -> dict[str, float]:
        """Zero for the rates of the inputs that make a rough joint slide but move no actuator.

        Only friction holds those, so that the efforts have no meaning for any other rates.
        """
        assembly, equilibrium = self.assembly, self.equilibrium
        if not (equilibrium and assembly.model.has_dry_friction):
            return {}
        quantities, inputs = assembly.quantities, [n for n in assembly.system.inputs if n != "t"]
        rubbing = [each for element in quantities.friction for each in element.components]
        nodes = list(map(quantities.speed, [*rubbing, *quantities.actions.actuators.values()]))
        speeds = RowEvaluator(assembly, self.positions, lambda: equilibrium, nodes)
        # One row for the rate of each input, and one for none.
        state, count = assembly.regular.copy(), len(inputs) + 1
        state.set_derivatives(1, dict(zip(inputs, np.eye(count), strict=False)))
        poses = SolvedPoses(state, np.ones(count, dtype=bool), assembly.inverses(state, count))
        values = speeds.finish(poses, count).values
        moves = np.abs(values - values[:, -1:]) > NEGLIGIBLE * speeds.sizes(state, count)
        held = moves[: len(rubbing)].any(axis=0) & ~moves[len(rubbing) :].any(axis=0)
        names = (name for name, is_held in zip(inputs, held, strict=False) if is_held)
        return {dotted(name, order): 0.0 for name in names for order in range(1, 5)}

    @cached_property
    def _sizes(self) -> Program:
        return error_scales(self.assembly.system, self.nodes)

    def sizes(self, state: State, count: int) -> Array:
        """The scale of the rounding errors of each value, on a state that `finish` completed."""
        return np.nan_to_num(self._sizes.table(state, count))

    def _probe(self, given: State, pose: State | None = None) -> State:
        """A state where nothing is zero by chance, but what `pose` has so."""
        assembly, random = self.assembly, np.random.default_rng(3)
        pose = assembly.regular if pose is None else pose
        state = given | pose.parameters
        state.positions.update(pose.positions)
        if pose.time is not None:
            state.time = pose.time
        for name in sorted(self.needs):
            base, order = undotted(name)
            if base in (*assembly.system.inputs, "t") and (order or name not in state):
                state[name] = random.uniform(0.5, 1.5) * assembly.system.scale(base)
        return state | self.still

    def ignored(self, names: list[str], given: State) -> set[str]:
        """Those that the code reads but that cancel out, as a common turn does in a norm."""
        assembly = self.assembly
        names = [name for name in names if name not in assembly.drivers]
        state, count = self._probe(given), len(names) + 1
        for index, name in enumerate(names):
            state[name] = state[name] + 0.37 * (np.arange(count) == index)
        poses = SolvedPoses(state, np.ones(count, dtype=bool), assembly.inverses(state, count))
        values = self.finish(poses, count, tolerant=True).values
        same = np.abs(values - values[:, -1:]) <= ACCUMULATED_ROUNDING * self.sizes(state, count)
        same |= np.isnan(values) & np.isnan(values[:, -1:]) & assembly.model.has_dry_friction
        found = zip(names, same.T, strict=False)
        return {name for name, column in found if column.all() or name in self.still}

    def omissions(self, given: State) -> dict[str, list[int]]:
        """What the file leaves out of its masses, each with the formulas that depend on it."""
        names, count = self._left_out, len(self._left_out) + 1
        if not names:
            return {}
        state, random = self._probe(given), np.random.default_rng(6)
        for index, name in enumerate(names):
            moved = random.uniform(0.3, 0.6) + 0.37 * (np.arange(count) == index)
            state.parameters[name] = moved * self.assembly.system.length
        poses = SolvedPoses(state, np.ones(count, dtype=bool), self.assembly.inverses(state, count))
        values = self.finish(poses, count, tolerant=True).values
        changed = np.abs(values - values[:, -1:]) > NEGLIGIBLE * self.sizes(state, count)
        found = zip(names, changed.T, strict=False)
        return {name: np.flatnonzero(column).tolist() for name, column in found if column.any()}

    def undetermined(self, given: State) -> list[int]:
        """The formulas, by index, that neither the equations nor the file's masses settle."""
        omissions = self.omissions(given)
        for cause in self.assembly.system.model.missing(omissions):
            note(cause)
        return sorted(set(self._loose(given)).union(*omissions.values()))

    def _loose(self, given: State) -> list[int]:
        """The formulas, by index, that change along a null space.

        It is that of the wrenches, for hyperstatic efforts, or that of the closure, for a freedom
        that no input sets. Where moving such a freedom upsets the equilibrium, the loads settle
        it, and it has no say in the efforts.
        """
        assembly = self.assembly
        loose = self.follows and any(block.rank < len(block.unknowns) for block in assembly.blocks)
        if not (self.equilibrium or loose):
            return []
        start = self._probe(given)
        state, values, held = self._trial(start)
        changed = np.zeros(len(self.nodes), dtype=bool)

        def differs(other: State) -> Array:
            gap = np.abs(self.program.table(other, 1)[:, 0] - values)
            return np.asarray(gap > NEGLIGIBLE * self.sizes(other, 1)[:, 0])

        for other in self.equilibrium.prestressed(state) if self.equilibrium else ():
            changed |= differs(other)
        if loose:
            other, _, still_held = self._trial(start, moved=assembly.system.unknowns)
            if self._is_one_pose():
                return np.flatnonzero(changed | differs(other) & ~self._read_efforts()).tolist()
            if held and still_held:
                return np.flatnonzero(changed | differs(other)).tolist()
            changed |= differs(other) & ~self._read_efforts()
            if not held:
                start = self._probe(given, assembly.anchor)
                _, values, held = self._trial(start)
            for name in assembly.system.unknowns if held else ():
                other, _, still_held = self._trial(start, moved=[name])
                changed |= differs(other) & still_held
        return np.flatnonzero(changed).tolist()

    def _is_one_pose(self) -> bool:
        """Whether the file names no variable, and closes at rest as it is drawn or written.

        Its efforts are those of that pose, though a door could swing away from it.
        """
        system, model = self.assembly.system, self.assembly.model
        if model.named or model.actuators or system.inputs or (model.masses and model.inertia):
            return False
        return model.drawn is not None or system.is_lined_up(self.assembly.start)

    def _trial(self, start: State, moved: Sequence[str] = ()) -> tuple[State, Array, bool]:
        """A solved state, its values, and whether its loads are held.

        The coordinates `moved` are first pushed as far as the closure leaves them free, and if
        they are all of them, so are their rates.
        """
        assembly, state, random = self.assembly, start.copy(), np.random.default_rng(4)
        for block, inverse in zip(assembly.blocks, assembly.inverses(state, None), strict=True):
            push = random.normal(size=len(block.unknowns)) * np.isin(block.unknowns, moved)
            move = 0.02 * inverse.null_space_part(push) * block.scales
            block.set_positions(state, block.positions(state, None) + move)
        closed, inverses = assembly.close(state, 1)
        poses = SolvedPoses(state, closed | True, inverses)
        rates = random if moved == assembly.system.unknowns else None
        values = self.finish(poses, 1, perturbation=rates, tolerant=True).values[:, 0]
        held = not (self.equilibrium and self.equilibrium.solve(state, 1).unbalanced.any())
        return state, values, held

    def _read_efforts(self) -> Array:
        """Which of the formulas hold an effort."""
        reads: dict[Node, bool] = {}
        for node in topological_order(self.nodes):
            own = node.slot is not None and node.slot.field is Field.EFFORTS
            reads[node] = own or any(reads[arg] for arg in node.args)
        return np.array([reads[node] for node in self.nodes])
