"""What is asked of a mechanism's tool, and which inputs that settles."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from mechsolve.algebra.vectors import Vec
from mechsolve.analysis.inversion.tool_orientation import WantedOrientation
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.model.geometry.equations import StatedConstraint
from mechsolve.model.mechanics.constraints import constraints_of
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly import independent
from mechsolve.numeric.kinematics.assembly_search import position_block
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.start_pose import variables_at
from mechsolve.numeric.linear_algebra import null_space
from mechsolve.numeric.state import Array, State
from mechsolve.problem.problem import Problem
from mechsolve.tolerances import CLOSED, HALF_DIGITS, RANK, WELL_CONDITIONED

_POSES = 160
_NEAR = 16  # of them, drawn beside the start


def scattered(
    system: ClosureSystem, start: Mapping[str, float], names: list[str], spread: Array
) -> State:
    """The start with these coordinates drawn at random; a `spread` of 1 is their whole range."""
    random = np.random.default_rng(5)
    state = system.state({n: start.get(n, 0.0) for n in (*system.inputs, *system.unknowns)})
    for name in names:
        variable = system.model.variables.get(name)
        width = 1.0 if not variable else math.pi if variable.turns else 2 * system.length
        state[name] = state[name] + width * spread * random.uniform(-1, 1, len(spread))
    return state


class ToolTask:
    """A point to place, perhaps a basis to orient, and constraints to keep meanwhile.

    Of the independent inputs, `placing` have independent columns in the task's Jacobian,
    `redundant` dependent ones and `ignored` zero ones. `poses` are closed ones, drawn at random.
    """

    def __init__(
        self,
        problem: Problem,
        point: str,
        orientation: WantedOrientation | None,
        constraints: list[StatedConstraint],
        held: Mapping[str, float],
        preferred: list[str],
    ) -> None:
        """`problem` is without `constraints`. The inputs `preferred` come before its own."""
        self.problem, self.point, self.orientation, self.held = problem, point, orientation, held
        own, solver = problem.model, problem.generic_solver
        self.model = replace(own, constraints=[*own.constraints, *constraints])
        self.constraints = constraints_of(self.model)
        self.start = variables_at(solver.system, solver.assembly.start) | dict(held)
        self.drivers = [n for n in dict.fromkeys([*preferred, *solver.inputs]) if n != "t"]
        self.system = system = ClosureSystem(
            self.model, self.constraints, list(dict.fromkeys([*held, "t"])), solver.system.values
        )
        spread = np.where(np.arange(_POSES) < _NEAR, 0.1, 1.0)
        state = scattered(system, self.start, system.unknowns, spread)
        closed = np.ones(_POSES, dtype=bool)
        self._block = block = position_block(system, system.unknowns)
        if block.rows:
            closed = block.levenberg_marquardt(state, _POSES) < CLOSED
        if not closed.any():
            raise NoAnswerError(Message("no pose meets the constraints and `--at`"))
        self.poses, self.count = state.rows(closed), int(closed.sum())
        self.placing, self.redundant, self.ignored = max(
            (self._sorted_inputs(self.poses.row(row)) for row in range(min(self.count, 5))),
            key=lambda found: len(found[0]),
        )
        if not self.placing:
            raise NoAnswerError(Message("no input moves the point {point}", point=point))

    @cached_property
    def chord(self) -> Vec:
        return self.model.points.chord(self.model.origin, self.point)

    def outputs(self, system: ClosureSystem) -> list[Node]:
        """The point's coordinates, then the tool's three axes if it is to be oriented."""
        nodes = list(system.quantities.of_vector(self.chord))
        if self.orientation:
            columns = system.quantities.columns(self.model.frames[self.orientation.basis])
            nodes += [node for column in columns for node in column]
        return nodes

    @cached_property
    def reached(self) -> Array:
        """The `outputs` at each of the poses."""
        return Program(self.outputs(self.system)).table(self.poses, self.count)

    @cached_property
    def _slopes(self) -> tuple[list[str], Program]:
        system = self.system
        names = list(dict.fromkeys([*self.drivers, *self.model.named]))
        names = [name for name in names if name not in self.held]
        nodes = [system.quantities.name(name) / system.scale(name) for name in names]
        nodes += [n / system.length if i < 3 else n for i, n in enumerate(self.outputs(system))]
        return names, Program([system.graph.partial(n, q) for n in nodes for q in system.unknowns])

    def _jacobian(self, pose: State) -> dict[str, Array]:
        """How the scaled `outputs` change with each of a set of independent inputs."""
        (names, program), block = self._slopes, self._block
        if not block.unknowns:
            return {}
        motions = np.diag(block.scales)
        if block.rows:
            motions = motions @ null_space(block.linearised(pose, None)[1])
        slopes = np.nan_to_num(program.table(pose, None).reshape(-1, len(motions)) @ motions)
        chosen = independent(slopes[: len(names)])
        if not chosen:
            return {}
        columns = (slopes[len(names) :] @ np.linalg.pinv(slopes[chosen])).T
        return {names[index]: column for index, column in zip(chosen, columns, strict=True)}

    def _sorted_inputs(self, pose: State) -> tuple[list[str], list[str], list[str]]:
        jacobian = self._jacobian(pose)
        if not jacobian:
            return [], [], []
        inputs, columns = list(jacobian), np.array(list(jacobian.values()))
        sizes = np.linalg.norm(columns, axis=1)
        moving = sizes > RANK / 100
        placing = independent(columns * (moving / np.where(moving, sizes, 1.0))[:, None])
        return (
            [inputs[i] for i in placing],
            [n for i, n in enumerate(inputs) if moving[i] and i not in placing],
            [n for i, n in enumerate(inputs) if not moving[i]],
        )

    def corners(self) -> tuple[State, int]:
        """Regular poses of an open chain with most angles at quarter turns, and their count."""
        if self._block.rows:
            return self.poses.rows(np.arange(0)), 0
        state, random = self.poses.copy(), np.random.default_rng(7)
        for name in self.system.unknowns:
            variable = self.model.variables.get(name)
            turns = bool(variable and variable.turns)
            quarters = random.integers(-1, 3, self.count) * math.pi / 2 * turns
            snapped = random.random(self.count) < (0.65 if turns else 0.2)
            state[name] = np.where(snapped, quarters, state[name])

        def sigma_min(poses: State) -> Array:
            names, program = self._slopes
            slopes = program.table(poses, self.count).T
            slopes = slopes.reshape(self.count, -1, len(self.system.unknowns)) * self._block.scales
            given = [names.index(name) for name in self.redundant]
            matrix = np.nan_to_num(slopes[:, [*given, *range(len(names), slopes.shape[1])]])
            return np.asarray(np.linalg.svd(matrix)[1][:, len(self.placing) + len(given) - 1])

        regular = sigma_min(state) > WELL_CONDITIONED * np.median(sigma_min(self.poses))
        return state.rows(regular), int(regular.sum())

    @cached_property
    def plane(self) -> tuple[int, int] | None:
        """For a tool that only turns about an axis of the ground: that axis, and one of the
        tool's that is square to it. The tool's angle goes to the latter from the next ground axis.
        """
        axes = self.reached[3:].reshape(3, 3, -1)
        for k in (2, 0, 1):
            if np.ptp(axes[:, k], axis=1).max() < HALF_DIGITS:
                square = (j % 3 for j in range(k + 1, k + 4) if abs(axes[j % 3, k, 0]) < RANK)
                return next(((k, j) for j in square), None)
        return None

    def wanted_axes(self) -> dict[int, Array]:
        """The components that the tool's axes must have, by their index."""
        orientation = self.orientation
        if orientation is None:
            return {}
        if orientation.matrix is not None:
            return dict(enumerate(orientation.matrix.T))
        if orientation.angle is None:
            cause = Message("with a `--target`, give the orientation in numbers")
            raise InputError(cause, "--orientation")
        if self.plane is None:
            cause = Message(
                "one angle does not orient {solid}, which does not turn about a single axis of the "
                "ground: give roll, pitch and yaw, or a matrix",
                solid=orientation.basis,
            )
            raise InputError(cause, "--orientation")
        normal, own = self.plane
        vector = np.roll([0.0, math.cos(orientation.angle), math.sin(orientation.angle)], normal)
        return {own: vector}

    @cached_property
    def rams(self) -> dict[str, tuple[list[str], Vec]]:
        """The slides between two pins, by variable: the pins, and the axis.

        Turned end for end, with a negative length, a ram joins the same two points.
        """
        model, found = self.model, {}
        tool = (model.owner.get(self.point), self.orientation and self.orientation.basis)
        for joint in model.tree.in_loops():
            ends = [
                [each for each in model.joints if solid in each.solids and each is not joint]
                for solid in joint.solids
            ]
            pinned = all(len(e) == 1 and e[0].kind.turns and not e[0].kind.slides for e in ends)
            slides = [freedom for freedom in joint.freedoms if not freedom.turns]
            if pinned and len(slides) == 1 and model.ground not in joint.solids:
                pins = [end[0].centre for end in ends]
                names = slides[0].amount.symbols & model.moving
                if len(names) == 1 and (self.point in pins or not {*tool} & {*joint.solids}):
                    found[min(names)] = pins, slides[0].direction
        return found

    def rams_forward(self, system: ClosureSystem, state: State, count: int) -> Array:
        """The poses where each ram's length has the sign that it has at the start."""

        def lengths(of: ClosureSystem) -> Program:
            vector, chord = of.quantities.of_vector, self.model.points.chord
            return Program([vector(chord(*p)).dot(vector(axis)) for p, axis in self.rams.values()])

        solver = self.problem.generic_solver
        at_start = lengths(solver.system).table(solver.assembly.start, 1)
        return np.asarray((lengths(system).table(state, count) * at_start >= 0).all(axis=0))
