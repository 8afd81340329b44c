"""The inverse of a small matrix of nodes, as formulas that hold on every row."""

from __future__ import annotations

from functools import cache

from mechsolve.numeric.codegen.expression_graph import Node

Matrix = list[list[Node]]

_LARGEST, _OFF_DIAGONAL = 12, 12  # a full matrix of order 4, or a larger one that is sparse


def dot(left: list[Node], right: list[Node]) -> Node:
    """The sum of the products of two lists that are not empty."""
    return left[0].graph.total(a * b for a, b in zip(left, right, strict=True))


def cofactor_inverse(matrix: Matrix) -> Matrix | None:
    """By Cramer's rule, which has no pivot to choose. None if that would take long."""
    size, graph = len(matrix), matrix[0][0].graph
    if size > _LARGEST or sum(bool(each) for row in matrix for each in row) > size + _OFF_DIAGONAL:
        return None

    def without(indices: tuple[int, ...], place: int) -> tuple[int, ...]:
        return indices[:place] + indices[place + 1 :]

    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> Node:
        if not rows:
            return graph.one
        return graph.total(
            matrix[rows[0]][column] * minor(rows[1:], without(columns, place)) * (-1) ** place
            for place, column in enumerate(columns)
            if matrix[rows[0]][column]
        )

    every = tuple(range(size))
    factor = graph.one / minor(every, every)
    return [
        [minor(without(every, j), without(every, i)) * factor * (-1) ** (i + j) for j in every]
        for i in every
    ]
