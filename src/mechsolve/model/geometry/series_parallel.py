"""The joints between two solids as a network: in series, in parallel, or neither."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from mechsolve.model.geometry.topology import J, SpanningTree, UnionFind


def _pieces(joints: Sequence[J], cut: Sequence[str]) -> list[list[J]]:
    """The groups of joints that still hold together once the solids `cut` are taken away."""
    sets = UnionFind()
    for index, joint in enumerate(joints):
        for solid in set(joint.solids).difference(cut):
            sets.join(index, solid)
    groups: dict[object, list[J]] = {}
    for index, joint in enumerate(joints):
        groups.setdefault(sets.find(index), []).append(joint)
    return list(groups.values())


def _touches(joints: Sequence[J], solids: Sequence[str]) -> list[bool]:
    return [any(solid in joint.solids for joint in joints) for solid in solids]


def on_the_way(joints: Sequence[J], first: str, second: str) -> list[J]:
    """Those that are on some path between two solids. The others hang from a single solid."""
    kept = [joint for joint in joints if joint.solids[0] in SpanningTree(first, joints).depth]
    for solid in dict.fromkeys(solid for joint in kept for solid in joint.solids):
        ends = [end for end in (first, second) if end != solid]
        kept = [j for piece in _pieces(kept, [solid]) if any(_touches(piece, ends)) for j in piece]
    return [joint for joint in joints if joint in kept]


def in_parallel(joints: Sequence[J], first: str, second: str) -> list[list[J]]:
    """The branches that only meet at the two solids."""
    return _pieces(joints, (first, second))


def in_series(joints: Sequence[J], first: str, second: str) -> list[tuple[str, list[J], str]]:
    """The stretches between the solids that every path goes through, each with its two ends."""
    way = [step[2] for step in SpanningTree(first, joints).path(first, second)]
    cuts = [solid for solid in way[:-1] if len(_pieces(joints, [solid])) > 1]
    return [(a, on_the_way(joints, a, b), b) for a, b in pairwise([first, *cuts, second])]
