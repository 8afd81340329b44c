"""Solids as the nodes of a graph whose edges are the joints."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Sequence
from typing import Generic, Protocol, TypeVar


class Joining(Protocol):
    """Anything that joins two solids."""

    @property
    def solids(self) -> tuple[str, str]: ...


J = TypeVar("J", bound=Joining)


class UnionFind:
    """Disjoint sets, with path halving."""

    def __init__(self) -> None:
        self._above: dict[Hashable, Hashable] = {}

    def find(self, item: Hashable) -> Hashable:
        """The item that stands for the set of this one."""
        while (above := self._above.get(item, item)) != item:
            self._above[item] = self._above.get(above, above)
            item = above
        return item

    def join(self, first: Hashable, second: Hashable) -> bool:
        """Merge the sets of two items. False if they already were one."""
        first, second = self.find(first), self.find(second)
        self._above[first] = second
        return first != second


class SpanningTree(Generic[J]):
    """A breadth-first spanning tree from the ground. The joints left out close loops."""

    def __init__(self, ground: str, joints: Iterable[J]) -> None:
        self.joints = list(joints)
        around = defaultdict(list)
        for joint in self.joints:
            first, second = joint.solids
            around[first].append((second, joint))
            around[second].append((first, joint))
        self.depth = {ground: 0}
        self.above: dict[str, tuple[str, J]] = {}
        waiting = deque([ground])
        while waiting:
            here = waiting.popleft()
            for there, joint in sorted(around[here], key=lambda pair: pair[0]):
                if there not in self.depth:
                    self.depth[there], self.above[there] = self.depth[here] + 1, (here, joint)
                    waiting.append(there)
        inside = {id(joint) for _, joint in self.above.values()}
        self.closing: Sequence[J] = [joint for joint in self.joints if id(joint) not in inside]

    def path(self, start: str, end: str) -> list[tuple[str, J, str]]:
        """Each joint on the way, between the solid before it and the one after."""
        up, down = [], []
        while start != end:
            if self.depth[start] >= self.depth[end]:
                above, joint = self.above[start]
                up.append((start, joint, above))
                start = above
            else:
                above, joint = self.above[end]
                down.append((above, joint, end))
                end = above
        return up + down[::-1]

    def in_loops(self) -> list[J]:
        """The joints that are on some loop."""
        found = [step[1] for joint in self.closing for step in self.path(*joint.solids)]
        return list({id(joint): joint for joint in (*self.closing, *found)}.values())
