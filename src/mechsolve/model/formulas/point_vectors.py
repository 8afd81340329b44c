"""Points used as vectors: a difference `B - A`, and a coordinate `B.z`."""

from __future__ import annotations

from collections.abc import Callable

from mechsolve.language import tree as t
from mechsolve.language.tree import Tree


def with_chords(tree: Tree, is_point: Callable[[str], bool], origin: str) -> Tree:
    """The node with a chord for each difference of points, and OB for B in a scalar product."""

    def point(node: Tree) -> str:
        return node.name if isinstance(node, t.Name) and is_point(node.name) else ""

    match tree:
        case t.Call("dot", (first, second)) if origin and point(first):
            return t.Call("dot", (t.Chord(origin, point(first)), second))
        case t.Sum(terms):
            ends = [each for each in terms if point(each)]
            starts = [
                each for each in terms if isinstance(each, t.Negative) and point(each.operand)
            ]
            if ends and len(ends) == len(starts):
                pairs = zip(starts, ends, strict=True)
                chords = [t.Chord(point(start.operand), point(end)) for start, end in pairs]
                return t.summed([*chords, *(each for each in terms if each not in ends + starts)])
    return tree
