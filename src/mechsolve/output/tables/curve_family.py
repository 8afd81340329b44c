"""Which curves of a grid are drawn, since hundreds of them can't be told apart."""

from __future__ import annotations

from math import prod

_MOST = 9


def members(shape: tuple[int, ...]) -> list[int]:
    """A few points of a grid, evenly spread along each axis, as indices of the flattened grid."""
    counts = [min(size, _MOST) for size in shape]
    while prod(counts) > _MOST:
        counts[counts.index(max(counts))] -= 1
    chosen = [0]
    for size, count in zip(shape, counts, strict=True):
        # Equal steps give round values; they are worth losing a few curves for.
        even = (n for n in range(count, max(count // 2, 2), -1) if (size - 1) % (n - 1) == 0)
        count = next(even, count)
        picks = [round(rank * (size - 1) / max(count - 1, 1)) for rank in range(count)]
        chosen = [outer * size + pick for outer in chosen for pick in picks]
    return chosen
