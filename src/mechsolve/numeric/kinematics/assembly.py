"""A mechanism assembled and ready to move: its inputs, its blocks and a regular pose."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import say
from mechsolve.numeric.codegen.expression_graph import NOT_SMOOTH, Node, topological_order
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly_search import position_block
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.decomposition import block_triangular
from mechsolve.numeric.kinematics.equation_block import CLOSED, EquationBlock
from mechsolve.numeric.linear_algebra import (
    NEGLIGIBLE,
    PseudoInverse,
    null_space,
    pseudo_inverse,
    rank_of,
    singular_values,
)
from mechsolve.numeric.state import Array, Field, State

REGULAR = 1e-4  # the least margin of a pose that a motion can start from
_KICKS = 6


def regular_pose(system: ClosureSystem, state: State) -> State:
    """A pose close by that has nothing special, so that ranks there are the usual ones."""
    names = [*system.unknowns, *system.inputs]
    closing, whole = position_block(system, names), EquationBlock(system, system.rows, names)
    random = np.random.default_rng(2)
    trials = state.copy()
    for name in names:
        size = 0.1 * system.scale(name) * (name != "t" or min(1.0, abs(state[name]) or 0.01))
        trials[name] = state[name] + size * random.uniform(0.3, 1, _KICKS) * random.choice(
            [-1, 1], _KICKS
        )
    closed = closing.descend(trials, _KICKS) < CLOSED
    options = [trials.row(index) for index in np.flatnonzero(closed)] or [state]
    if not system.rows:
        return options[0]

    def quality(pose: State) -> tuple[int, int, float]:
        slopes = whole.linearised(pose, None)[1]
        values = singular_values(slopes[:, : len(system.unknowns)])
        rank = int((values > NEGLIGIBLE).sum())
        return rank_of(slopes), rank, float(values[rank - 1]) if rank else 0.0

    return max(options, key=quality)


def free_motions(system: ClosureSystem, pose: State, names: list[str], nodes: list[Node]) -> Array:
    """How each node changes under the motions of these coordinates that the equations allow."""
    block = EquationBlock(system, system.rows, names)
    motions = null_space(block.linearised(pose, None)[1]) * block.scales[:, None]
    graph, count = system.graph, len(names)
    moved = replace(pose, variations=dict(zip(names, np.eye(count), strict=True)))
    mask = graph.mask(set(names))
    derived = [
        graph.derived(node, tuple(names), lambda n: graph.stored(Field.VARIATIONS, n), mask)
        for node in nodes
    ]
    slopes = Program(derived).table(moved, count)
    # Each is scaled by its own slopes, so that a great reduction still counts as a motion.
    sizes = np.linalg.norm(slopes * block.scales, axis=1, keepdims=True)
    return np.asarray(np.nan_to_num(slopes @ motions / np.maximum(sizes, 1e-12)))


def independent(motions: Array) -> list[int]:
    """The first lines that don't follow from those before them."""
    found: list[int] = []
    left = motions.copy()
    for index in range(len(left)):
        if (size := np.linalg.norm(left[index])) > 1e-6:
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
            cause = say(
                f"the mechanism is locked: its joints and constraints leave {extra} no freedom",
                f"le mécanisme est bloqué : ses liaisons et contraintes figent {extra}",
            )
            raise NoAnswerError(f"{source}: {cause}")
        cause = f"too many inputs: the mechanism follows from {', '.join(free)} alone; drop {extra}"
        raise InputError(cause, source)


class Assembly:
    def __init__(
        self, system: ClosureSystem, start: State, wishes: Mapping[str, float] | None = None
    ) -> None:
        self.system, self.start = system, start
        self.model, self.quantities = system.model, system.quantities
        self.regular = regular_pose(system, start)
        check_inputs(system, self.regular)
        whole = EquationBlock(system, system.rows, system.unknowns)
        self.integrates = any(row.equation.on_rates for row in system.rows)
        if self.integrates:
            closer = position_block(system, system.unknowns)
            for block in (whole, closer):
                block.rank = rank_of(block.linearised(self.regular, None)[1])
            self.blocks, self.closers = [whole], [closer]
        else:
            self.blocks = self.closers = block_triangular(whole, self.regular)
        self.drivers = [name for name in (*system.values, *system.inputs) if name in system.leaves]
        self.undecided = False  # whether another assembly suits `start` as well
        self.others: list[State] = []  # the other assemblies that were found
        self.differing: list[str] = []  # the variables that would tell them apart
        self.anchor = start.copy()
        if not (self.close(self.anchor, None)[0] and self.margin(self.anchor) > REGULAR):
            self.anchor = self._beside(start, wishes or {})

    def close(
        self, state: State, count: int | None, tries: int = 8
    ) -> tuple[Array, list[PseudoInverse]]:
        """Close every loop, in place: which states do close, and the inverse of each block."""
        closings = [block.close(state, count, tries) for block in self.closers]
        closed = np.ones(() if count is None else count, dtype=bool)
        for closing in closings:
            closed = closed & closing.closed
        return closed, self.inverses(state, count) if self.integrates else [
            c.inverse for c in closings
        ]

    def inverses(self, state: State, count: int | None) -> list[PseudoInverse]:
        return [
            pseudo_inverse(block.linearised(state, count)[1], block.rank) for block in self.blocks
        ]

    def margin(self, state: State) -> float:
        return min(
            (float(np.nan_to_num(each.margin)) for each in self.inverses(state, None)), default=1.0
        )

    def _beside(self, start: State, wishes: Mapping[str, float]) -> State:
        """From a dead centre, the regular pose next to it on the likeliest branch."""
        system = self.system
        moved = [name for name in system.inputs if name in self.drivers]
        if not moved:
            return start.copy()
        if self.integrates:
            raise NoAnswerError(
                say(
                    "the start is a singular pose, which conditions on speeds can't be "
                    "integrated from: move it a little",
                    "le départ est une position singulière, d'où l'on ne peut pas intégrer les "
                    "conditions sur les vitesses : déplacez-le un peu",
                )
            )
        random, count = np.random.default_rng(3), 48
        closing = position_block(system, system.unknowns)
        slopes = np.abs(EquationBlock(system, system.rows, moved).linearised(self.regular, None)[1])
        steps = system.column_scales(moved) / np.maximum(slopes.max(axis=0), 1e-3)
        for size in (3e-3, 3e-2):
            trials = start.copy()
            for index, (name, step) in enumerate(zip(moved, steps, strict=True)):
                signs = 1 - 2 * (np.arange(count) >> min(index, 3) & 1)
                trials[name] = start[name] + size * step * signs / (1 + 0.37 * index)
            for name, scale in zip(system.unknowns, closing.scales, strict=True):
                trials[name] = start[name] + scale * size**0.5 * random.uniform(-1, 1, count)
            poses = [trials.row(i) for i in np.flatnonzero(closing.descend(trials, count) < CLOSED)]
            poses = [
                pose for pose in poses if self.close(pose, None)[0] and self.margin(pose) > REGULAR
            ]
            if poses:
                return self._likeliest(poses, start, moved[0], wishes)
        return start.copy()

    def _likeliest(
        self, poses: list[State], start: State, driver: str, wishes: Mapping[str, float]
    ) -> State:
        system = self.system
        names = [name for name in system.unknowns if name in system.model.variables]

        def apart(pose: State, other: Mapping[str, float]) -> float:
            return sum(((pose[n] - other.get(n, start[n])) / system.scale(n)) ** 2 for n in names)

        def rank(pose: State) -> tuple[object, ...]:
            backward = [pose[name] < start[name] - 1e-9 for name in (driver, *names)]
            return apart(pose, start) > 1, float(f"{apart(pose, wishes):.1e}"), backward

        best = min(poses, key=rank)
        rivals = [p for p in poses if p[driver] == best[driver] and 1e-8 < apart(p, best) < 1]
        self.undecided = bool(rivals) and apart(start, wishes) < 1e-8
        return best

    @cached_property
    def _nodes(self) -> list[Node]:
        return topological_order(row.node for row in self.system.rows)

    @cached_property
    def smooth(self) -> bool:
        return not any(node.op in NOT_SMOOTH for node in self._nodes)

    @cached_property
    def angles(self) -> list[Node]:
        """Those under a cosine or a sine: a step that turns one far may miss a whole turn."""
        return list({node.args[0]: None for node in self._nodes if node.op in ("cos", "sin")})

    @cached_property
    def phases(self) -> Program:
        return Program(self.angles)

    def only_turns(self, drivers: tuple[str, ...]) -> bool:
        """Whether the drivers only act through smooth angles under a cosine or a sine."""
        gaps = [row.node for row in self.system.rows]
        outside = topological_order(gaps, lambda node: node.op in ("cos", "sin"))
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
