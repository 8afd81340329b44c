"""Block-triangular decomposition of the closure equations, after Dulmage and Mendelsohn.

Loops in series then become small systems solved in turn, each with its own singular poses.
"""

from __future__ import annotations

import numpy as np

from mechsolve.numeric.kinematics.equation_block import EquationBlock
from mechsolve.numeric.linear_algebra import pivots, rank_of
from mechsolve.numeric.state import State


def _maximum_matching(
    rows: list[int], columns: list[int], touches: dict[int, list[int]]
) -> dict[int, int]:
    """A row of its own for each column, by augmenting paths (Kuhn's algorithm)."""
    owner: dict[int, int] = {}
    allowed = set(columns)

    def place(row: int, seen: set[int]) -> bool:
        options = [column for column in touches[row] if column in allowed]
        for column in sorted(options, key=lambda each: each in owner):
            if column not in seen:
                seen.add(column)
                if column not in owner or place(owner[column], seen):
                    owner[column] = row
                    return True
        return False

    for row in rows:
        place(row, set())
    return owner


def block_triangular(whole: EquationBlock, state: State) -> list[EquationBlock]:
    """The blocks, each after those that it needs. Ranks are those at `state`."""
    if len(whole.rows) == len(whole.unknowns):
        # Along many loops in series the whole matrix looks singular, though no block is.
        blocks = _blocks(whole, [(index, index) for index in range(len(whole.rows))])
        if all(
            len(b.rows) == len(b.unknowns) == b.rank == rank_of(b.linearised(state, None)[1])
            for b in blocks
        ):
            return blocks
    return _blocks(whole, pivots(whole.linearised(state, None)[1]))


def _blocks(whole: EquationBlock, chosen: list[tuple[int, int]]) -> list[EquationBlock]:
    """The strongly connected components of "this unknown needs that one", in topological order.

    `chosen` holds as many independent rows as columns. A redundant row goes with the last block
    that it touches.
    """
    rows, count = whole.rows, len(whole.unknowns)
    touches: dict[int, list[int]] = {index: [] for index in range(len(rows))}
    for i, j in whole.entries:
        touches[i].append(j)
    owner = _maximum_matching([i for i, _ in chosen], [j for _, j in chosen], touches)
    settles = {row: column for column, row in owner.items()}
    needs = np.eye(count, dtype=np.float32)
    for column, row in owner.items():
        needs[column, touches[row]] = 1
        # A freedom that nothing settles belongs with the equations that it is in.
        needs[[each for each in touches[row] if each not in owner], column] = 1
    for spare in touches.keys() - settles.keys():
        # Which of a loop's projections is the redundant one may change with the pose.
        mates = [j for i, j in settles.items() if rows[i].equation is rows[spare].equation]
        needs[np.ix_(mates, mates)] = 1
    for _ in range(count.bit_length()):
        needs = np.minimum(needs @ needs, 1)
    groups = dict.fromkeys(
        tuple(np.flatnonzero(needs[j] * needs[:, j]).tolist())
        for j in np.argsort(needs.sum(axis=1), kind="stable")
    )
    turn = {column: index for index, group in enumerate(groups) for column in group}
    last = {i: max((turn[j] for j in touched), default=-1) for i, touched in touches.items()}
    blocks = []
    for index, group in [(-1, ()), *enumerate(groups)]:
        own = [rows[i] for i in touches if last[i] == index]
        if own or group:
            names = [whole.unknowns[j] for j in group]
            blocks.append(EquationBlock(whole.system, own, names, sum(j in owner for j in group)))
    return blocks
