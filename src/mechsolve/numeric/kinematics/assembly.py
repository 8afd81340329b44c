"""A mechanism put together on one branch, and ready to move."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError, placed
from mechsolve.numeric.codegen.expression_graph import NOT_SMOOTH, Node, topological_order
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly_search import guess_errors, pose_marks, position_block
from mechsolve.numeric.kinematics.closure_system import ClosureSystem, ResidualRow
from mechsolve.numeric.kinematics.decomposition import block_triangular
from mechsolve.numeric.kinematics.deflation import deflated, polished
from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.linear_algebra import (
    PseudoInverse,
    null_space,
    pseudo_inverse,
    rank_of,
    singular_values,
)
from mechsolve.numeric.state import Array, Field, State
from mechsolve.tolerances import (
    ACCUMULATED_ROUNDING,
    CLOSED,
    HALF_DIGITS,
    NEGLIGIBLE,
    RANK,
    REGULAR,
)

_log = logging.getLogger(__name__)

_PERTURBATIONS = 6


def regular_pose(system: ClosureSystem, state: State, reachable: bool = True) -> State:
    """A generic pose next to this one, where ranks are those of almost every pose.

    All coordinates are perturbed and the loops closed again, several times; the highest rank wins.
    If it has to be `reachable`, it is one that rolling can lead to.
    """
    names = [*system.unknowns, *system.inputs]
    closing, whole = position_block(system, names), EquationBlock(system, system.rows, names)
    random = np.random.default_rng(2)
    trials = state.copy()
    for name in names:
        size = 0.1 * system.scale(name) * (name != "t" or min(1.0, abs(state[name]) or 0.01))
        trials[name] = state[name] + size * random.uniform(0.3, 1, _PERTURBATIONS) * random.choice(
            [-1, 1], _PERTURBATIONS
        )
    driven = trials.copy()
    closed = closing.levenberg_marquardt(trials, _PERTURBATIONS) < CLOSED
    options = [trials.row(index) for index in np.flatnonzero(closed)] or [state]
    if not system.rows:
        return options[0]

    def quality(pose: State) -> tuple[int, int, float]:
        jacobian = whole.linearised(pose, None)[1]
        values = singular_values(jacobian[:, : len(system.unknowns)])
        rank = int((values > RANK).sum())
        return rank_of(jacobian), rank, float(values[rank - 1]) if rank else 0.0

    best = max(options, key=quality)
    if (ranks := quality(best))[1] < ranks[0]:
        # A flat rhombus also folds with its input still: prefer a branch where the inputs move.
        gaps = position_block(system, system.unknowns).levenberg_marquardt(driven, _PERTURBATIONS)
        for pose in map(driven.row, np.flatnonzero(gaps < CLOSED)):
            if all(abs(pose[n] - state[n]) < 0.3 * system.scale(n) for n in system.unknowns):
                best = max(best, pose, key=quality)
    rolled = _rolled(system, state, names) if reachable else None
    if rolled and quality(rolled)[:2] == quality(best)[:2]:
        return rolled
    return best


def _rolled(system: ClosureSystem, start: State, names: list[str]) -> State | None:
    """A generic pose among those that rolling can reach, if anything rolls.

    Two wheels on a flat road keep their frame level, which no equation on positions says. So the
    pose is moved along the motions that the joints allow, by the Runge–Kutta method.
    """
    imposed = {str(each.text) for each in system.model.constraints}
    rows = [r for r in system.rows if not (r.equation.on_rates and r.equation.label in imposed)]
    if not any(row.equation.on_rates for row in rows):
        return None
    block, pose = EquationBlock(system, rows, names), start.copy()
    sizes = np.array([system.scale(name) for name in names]) / block.scales

    def velocity(place: Array, wish: Array) -> Array:
        block.set_positions(pose, place)
        free = null_space(np.nan_to_num(block.linearised(pose, None)[1]))
        return np.asarray(free @ (wish @ free) * block.scales)

    place, random = block.positions(start, None), np.random.default_rng(2)
    for wish in random.uniform(0.01, 0.04, (_PERTURBATIONS, len(names))) * sizes:
        slopes = [velocity(place, wish)]
        for share in (0.5, 0.5, 1.0):
            slopes.append(velocity(place + share * slopes[-1], wish))
        place = place + np.array([1, 2, 2, 1]) @ slopes / 6
    block.set_positions(pose, place)
    closing = position_block(system, names).ranked(pose)
    return pose if closing.close(pose, None).closed else None


def free_motions(
    system: ClosureSystem,
    pose: State,
    names: list[str],
    nodes: list[Node],
    rows: list[ResidualRow] | None = None,
) -> Array:
    """How each node changes along each of the motions that the equations, or `rows`, allow.

    These are a basis of the Jacobian's null space in the coordinates `names`. Gives (nodes,
    motions).
    """
    block = EquationBlock(system, system.rows if rows is None else rows, names)
    motions = null_space(block.linearised(pose, None)[1]) * block.scales[:, None]
    graph, count = system.graph, len(names)
    moved = replace(pose, variations=dict(zip(names, np.eye(count), strict=True)))
    mask = graph.mask(set(names))
    derived = [
        graph.derived(node, tuple(names), lambda n: graph.stored(Field.VARIATIONS, n), mask)
        for node in nodes
    ]
    jacobian = Program(derived).table(moved, count)
    # Each is scaled by its own slopes, so that a great reduction still counts as a motion.
    sizes = np.linalg.norm(jacobian * block.scales, axis=1, keepdims=True)
    return np.asarray(np.nan_to_num(jacobian @ motions / np.maximum(sizes, ACCUMULATED_ROUNDING)))


def independent(motions: Array) -> list[int]:
    """The rows that are independent of those before them, by Gram–Schmidt orthogonalisation."""
    found: list[int] = []
    left = motions.copy()
    for index in range(len(left)):
        if (size := np.linalg.norm(left[index])) > HALF_DIGITS:
            found.append(index)
            left -= np.outer(left @ left[index], left[index]) / size**2
    return found


def check_inputs(system: ClosureSystem, pose: State) -> None:
    """Refuse inputs that can't all move freely."""
    inputs = sorted(system.inputs, key=lambda name: name != "t")
    if not system.rows:
        return
    motions = free_motions(
        system, pose, [*system.unknowns, *inputs], [system.graph.leaf(n) for n in inputs]
    )
    free = [inputs[index] for index in independent(motions)]
    if extra := ", ".join(name for name in inputs if name not in free):
        source = system.model.source
        if not free:
            cause = Message(
                "the mechanism is locked: its joints and constraints leave {extra} no freedom",
                extra=extra,
            )
            raise NoAnswerError(placed(source, cause))
        cause = Message(
            "too many inputs: the mechanism follows from {free} alone; drop {extra}",
            free=", ".join(free),
            extra=extra,
        )
        raise InputError(cause, source)


def _distinct(marks: Program, poses: list[State]) -> list[State]:
    """The poses whose marks differ from those of all the earlier ones."""
    values = np.array([marks(pose) for pose in poses])
    return [
        pose
        for index, pose in enumerate(poses)
        if (np.abs(values[:index] - values[index]).max(axis=1, initial=0.0) > REGULAR).all()
    ]


def _regularised(system: ClosureSystem, start: State) -> tuple[ClosureSystem, State, State]:
    """The system, deflated if it is singular at every pose; its start; and a generic pose."""
    regular = regular_pose(system, start)
    if (mended := deflated(system, regular)) and (
        exact := polished(mended, start, system.unknowns)
    ):
        return mended, exact, regular_pose(mended, exact)
    return system, start, regular


def generic_system(system: ClosureSystem, state: State) -> tuple[ClosureSystem, State]:
    """A system and a pose next to `state`, where the Jacobian only allows finite motions."""
    system, _, regular = _regularised(system, state)
    return system, regular


class Assembly:
    """One branch of the solutions of a closure system.

    `start` is the pose that the file gives. `anchor` is where motions start from: the same pose, or
    one next to it if it is singular. `regular` is a generic pose, for ranks. The `drivers` are the
    inputs and the parameters that the equations depend on. `rivals` are the other assemblies that
    suit the file's `start` as well, and `forks` the poses beside a singular start that lead to
    other branches.
    """

    def __init__(
        self,
        system: ClosureSystem,
        start: State,
        initial_guess: Mapping[Tree, float] | None = None,
        others: Sequence[State] = (),
        tied: Sequence[State] = (),
    ) -> None:
        """`others` are the other assemblies found; `tied`, those that are as near the guess."""
        self.system, self.start, self.regular = _regularised(system, start)
        self.is_deflated = self.system is not system
        system, start = self.system, self.start
        self.model, self.quantities = system.model, system.quantities
        check_inputs(system, self.regular)
        whole = EquationBlock(system, system.rows, system.unknowns)
        self.integrates = any(row.equation.on_rates for row in system.rows)
        if self.integrates:
            closer = position_block(system, system.unknowns)
            self.blocks, self.position_blocks = (
                [whole.ranked(self.regular)],
                [closer.ranked(self.regular)],
            )
        else:
            self.blocks = self.position_blocks = block_triangular(whole, self.regular)
        self.drivers = [name for name in (*system.values, *system.inputs) if name in system.leaves]
        _log.debug("drivers %s; blocks %s", self.drivers, [block.unknowns for block in self.blocks])
        self.others, self._tied = list(others), tied
        self.origin = self  # the one that `start` picks, which other inputs may then drive
        self.anchor = start.copy()
        self.forks: list[State] = []
        if not (self.close(self.anchor, None)[0] and self.sigma_min(self.anchor) > REGULAR):
            _log.debug("the start is singular: looking for a regular pose beside it")
            self.anchor, *self.forks = self._beside(start, initial_guess or {})

    @cached_property
    def rivals(self) -> list[State]:
        """The tied assemblies, but for the poses that a freedom left loose leads to."""
        return _distinct(self._settled_marks, [self.start, *self._tied])[1:] if self._tied else []

    @cached_property
    def _settled_marks(self) -> Program:
        """What tells assemblies apart, and that the inputs settle."""
        system = self.system
        known = system.graph.mask(self.start)
        marks = [mark for mark in pose_marks(system) if not mark.leaves & ~known]
        if any(block.rank < len(block.unknowns) for block in self.position_blocks):
            rows = position_block(system, system.unknowns).rows
            pose = regular_pose(system, self.start, False) if self.integrates else self.regular
            loose = np.abs(free_motions(system, pose, system.unknowns, marks, rows))
            marks = [m for m, row in zip(marks, loose, strict=True) if (row < REGULAR).all()]
        return Program(marks)

    def close(
        self, state: State, count: int | None, tries: int = 8
    ) -> tuple[Array, list[PseudoInverse]]:
        """Close every loop, in place: which states do close, and the inverse of each block."""
        closings = [block.close(state, count, tries) for block in self.position_blocks]
        closed = np.ones(() if count is None else count, dtype=bool)
        for closing in closings:
            closed = closed & closing.closed
        return closed, self.inverses(state, count) if self.integrates else [
            c.inverse for c in closings
        ]

    def inverses(self, state: State, count: int | None) -> list[PseudoInverse]:
        """The inverse of each block's Jacobian, at a state that is closed."""
        return [
            pseudo_inverse(block.linearised(state, count)[1], block.rank) for block in self.blocks
        ]

    def sigma_min(self, state: State) -> float:
        """The smallest singular value of any block: 0 at a singular pose."""
        return min(
            (float(np.nan_to_num(each.sigma_min)) for each in self.inverses(state, None)),
            default=1.0,
        )

    def _beside(self, start: State, initial_guess: Mapping[Tree, float]) -> list[State]:
        """From a dead centre: the regular pose next to it, then the others that are as likely."""
        system = self.system
        moved = [name for name in system.inputs if name in self.drivers]
        if not moved:
            return [start.copy()]
        if self.integrates:
            raise NoAnswerError(
                Message(
                    "the start is a singular pose, which conditions on speeds can't be integrated "
                    "from: move it a little"
                )
            )
        random, count = np.random.default_rng(3), 48
        closing = position_block(system, system.unknowns)
        jacobian = np.abs(
            EquationBlock(system, system.rows, moved).linearised(self.regular, None)[1]
        )
        steps = system.column_scales(moved) / np.maximum(jacobian.max(axis=0), 1e-3)
        for size in (3e-3, 3e-2):
            trials = start.copy()
            for index, (name, step) in enumerate(zip(moved, steps, strict=True)):
                signs = 1 - 2 * (np.arange(count) >> min(index, 3) & 1)
                trials[name] = start[name] + size * step * signs / (1 + 0.37 * index)
            for name, scale in zip(system.unknowns, closing.scales, strict=True):
                trials[name] = start[name] + scale * size**0.5 * random.uniform(-1, 1, count)
            poses = [
                trials.row(i)
                for i in np.flatnonzero(closing.levenberg_marquardt(trials, count) < CLOSED)
            ]
            poses = [
                pose
                for pose in poses
                if self.close(pose, None)[0] and self.sigma_min(pose) > REGULAR
            ]
            if poses:
                return self._likeliest(poses, start, moved[0], initial_guess)
        return [start.copy()]

    def _likeliest(
        self, poses: list[State], start: State, driver: str, initial_guess: Mapping[Tree, float]
    ) -> list[State]:
        system = self.system
        names = [name for name in system.unknowns if name in system.model.variables]

        inputs = set(map(Name, system.inputs))
        guess = {Name(name): start[name] for name in names} | {
            key: value for key, value in initial_guess.items() if key not in inputs
        }
        errors = Program([e for e in guess_errors(system, guess) if Program([e]).can_run(start)])
        place = Program([system.graph.leaf(name) / system.scale(name) for name in names])

        def is_far(pose: State) -> bool:
            return bool(np.linalg.norm(np.subtract(place(pose), place(start))) > 1)

        def rank(pose: State) -> tuple[object, ...]:
            backward = [pose[name] < start[name] - NEGLIGIBLE for name in (driver, *names)]
            return is_far(pose), float(f"{np.square(errors(pose)).sum():.1e}"), backward

        best = min(poses, key=rank)

        def is_as_likely(pose: State) -> bool:
            """Whether the guess leans no more toward the best pose than toward this one."""
            apart = np.subtract(errors(pose), errors(best))
            return bool(apart @ errors(start) <= REGULAR * np.linalg.norm(apart))

        beside = [p for p in poses if all(p[name] == best[name] for name in system.inputs)]
        rivals = [pose for pose in beside if not is_far(pose) and is_as_likely(pose)]
        return _distinct(self._settled_marks, [best, *rivals])

    @cached_property
    def _nodes(self) -> list[Node]:
        return topological_order(row.node for row in self.system.rows)

    @cached_property
    def smooth(self) -> bool:
        """Whether the equations are free of kinks and jumps."""
        return not any(node.op in NOT_SMOOTH for node in self._nodes)

    @cached_property
    def angles(self) -> list[Node]:
        """Those under a cosine or a sine: a step that turns one far may miss a whole turn."""
        return list({node.args[0]: None for node in self._nodes if node.op in ("cos", "sin")})

    @cached_property
    def phases(self) -> Program:
        """The compiled `angles`."""
        return Program(self.angles)

    def only_turns(self, drivers: tuple[str, ...]) -> bool:
        """Whether the drivers only act through smooth angles under a cosine or a sine."""
        residuals = [row.node for row in self.system.rows]
        outside = topological_order(residuals, lambda node: node.op in ("cos", "sin"))
        smooth = not self.phases.operations.intersection(NOT_SMOOTH)
        return smooth and not any(node.name in drivers for node in outside)

    @cached_property
    def unsettled(self) -> list[str]:
        """Named variables that could be inputs too, since none of the inputs settles them."""
        system = self.system
        if all(block.rank == len(block.unknowns) for block in self.blocks):
            return []
        names = [name for name in self.model.named if name not in system.inputs]
        motions = free_motions(
            system, self.regular, system.unknowns, list(map(self.quantities.name, names))
        )
        return [names[index] for index in independent(motions)]
