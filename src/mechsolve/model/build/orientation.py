"""Turn the joints' rotations into one tree of frames, and what is left into equations."""

from __future__ import annotations

from collections import defaultdict, deque
from dataclasses import dataclass

from mechsolve.algebra.calculus import partial, substitute
from mechsolve.algebra.expr import Expr, symbol
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.functions import cos, expand
from mechsolve.language.tree import UnitVector, walk
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.build.layout import Layout
from mechsolve.model.build.names import Namer
from mechsolve.model.geometry.equations import OrientationClosure, ScalarConstraint
from mechsolve.model.geometry.rotations import (
    RotationSequence,
    applied,
    inverse,
    reduced,
    rewritten,
)
from mechsolve.model.geometry.topology import UnionFind


@dataclass(frozen=True, eq=False)
class Rotation:
    """The basis `end` is `start` after the turns of `word`."""

    start: str
    end: str
    word: RotationSequence
    place: str = ""
    in_loop: bool = False
    ball: bool = False  # of a joint that turns freely and names no angle

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(angle.symbols for _, angle in self.word))


class Orientation:
    """Orients every basis from the ground, along a spanning tree of the rotations.

    Kruskal's algorithm picks the tree. Each rotation left out closes a loop of bases, which gives
    scalar constraints if it turns about two directions at most, or else an orientation closure.
    """

    def __init__(
        self,
        layout: Layout,
        namer: Namer,
        rotations: list[Rotation],
        depth: dict[str, int],
        winding: set[str],
        body_axis: dict[str, int],
    ) -> None:
        """`winding` holds the angles that count whole turns; `body_axis`, the line of each rod."""
        self._layout, self._namer, self._winding = layout, namer, winding
        self._body_axis = body_axis
        for rotation in rotations:
            # A ball in a loop gets no angles of its own, which frees their names.
            if rotation.ball and rotation.in_loop:
                for name in rotation.symbols:
                    del namer.invented[name]
        self._moving = {*layout.scope.variables, *namer.invented}
        self.replaced: dict[str, Expr] = {}  # unnamed angles that others stand for
        self.scalar_constraints: list[ScalarConstraint] = []
        self.orientation_closures: list[OrientationClosure] = []
        self._ground = layout.scope.solids[0]
        groups = UnionFind()
        self._around: dict[str, list[Rotation]] = defaultdict(list)
        self.used: set[Rotation] = set()
        closing = []
        for rotation in sorted(rotations, key=lambda each: self._rank(each, depth)):
            if groups.join(rotation.start, rotation.end):
                self._around[rotation.start].append(rotation)
                self._around[rotation.end].append(rotation)
            elif not rotation.ball:
                closing.append(rotation)
        self._steps: list[tuple[str, str, RotationSequence | None]] = []
        self._from_ground: dict[str, RotationSequence] = {self._ground: ()}
        self._parent: dict[str, str] = {}
        self._orient_tree()
        self._close(closing)
        self.frames = self._frames()

    def settled(self, expr: Expr) -> Expr:
        """An angle without the unnamed variables that others have replaced."""
        return expand(substitute(expr, self.replaced))

    def _rank(self, rotation: Rotation, depth: dict[str, int]) -> tuple[object, ...]:
        """Whatever the order of the joints: constant turns first, then those that have a name."""
        moving = rotation.symbols & self._moving
        unnamed = len(moving & self._namer.invented.keys())
        ends = sorted((depth[self._layout.solid_of(b)], b) for b in (rotation.start, rotation.end))
        depths = [each for each, _ in ends]
        return (
            rotation.ball,
            rotation.ball and rotation.in_loop,
            bool(moving),
            unnamed,
            depths[::-1],
            ends,
            sorted(moving),
        )

    def _replace(self, name: str, value: Expr) -> None:
        self.replaced = {n: expand(substitute(e, {name: value})) for n, e in self.replaced.items()}
        self.replaced[name] = value

    def _orient_tree(self) -> None:
        """Walk the tree breadth first, and note the turns from the ground to each basis."""
        waiting = deque([self._ground])
        while waiting:
            here = waiting.popleft()
            for rotation in self._around[here]:
                forward = rotation.start == here
                there = rotation.end if forward else rotation.start
                if there in self._from_ground:
                    continue
                word = rotation.word if forward else inverse(rotation.word)
                if rotation.ball and rotation.in_loop:
                    self._steps.append((self._ground, there, None))
                    self._from_ground[there] = self._euler_angles(there)
                else:
                    self.used.add(rotation)
                    if rotation.in_loop:
                        self._make_absolute(here, there, word)
                    self._steps.append((here, there, word))
                    self._from_ground[there] = reduced(
                        self._from_ground[here] + rewritten(word, self.replaced)
                    )
                self._parent[there] = here
                waiting.append(there)

    def _euler_angles(self, basis: str) -> RotationSequence:
        """Three new angles that orient a basis from the ground, the last about the solid's line."""
        last = self._body_axis.get(self._layout.solid_of(basis), 2)
        names = [self._namer.invent(stem, basis, self._ground) for stem in ("psi", "theta", "phi")]
        return tuple(((last + 2 - step) % 3, symbol(name)) for step, name in enumerate(names))

    def _make_absolute(self, here: str, there: str, word: RotationSequence) -> None:
        """In a plane loop, measure an unnamed angle from the ground, as one does on paper."""
        before = self._from_ground[here]
        if len(word) != 1 or not before or before[-1][0] != word[0][0]:
            return
        names = [n for n in word[0][1].symbols if n in self._namer.invented]
        from_bases = [basis for basis, each in self._from_ground.items() if each == before[:-1]]
        if (
            names
            and from_bases
            and names[0] not in self._winding
            and before[-1][1].symbols & self._moving
        ):
            absolute = symbol(self._namer.invent("theta", there, from_bases[0]))
            self._replace(names[0], (absolute - before[-1][1]) * partial(word[0][1], names[0]))

    def _close(self, closing: list[Rotation]) -> None:
        while closing:
            left = [rotation for rotation in closing if not self._split_closure(rotation)]
            if len(left) == len(closing):
                break
            closing = left
        for rotation in closing:
            self.orientation_closures.append(
                OrientationClosure(self._cycle(rotation), self._label(rotation), rotation.place)
            )
        self.scalar_constraints = [
            each._replace(expr=self.settled(each.expr)) for each in self.scalar_constraints
        ]

    def _cycle(self, rotation: Rotation) -> RotationSequence:
        """The turns around the loop that a rotation closes: together, the identity."""
        word = (
            self._from_ground[rotation.start]
            + rotation.word
            + inverse(self._from_ground[rotation.end])
        )
        return reduced(rewritten(word, self.replaced), cycle=True)

    def _label(self, rotation: Rotation) -> str:
        """The bases around that loop, as `0-1-2-0`."""
        lines = []
        for basis in (rotation.start, rotation.end):
            lines.append([basis])
            while lines[-1][-1] in self._parent:
                lines[-1].append(self._parent[lines[-1][-1]])
        top = next(basis for basis in lines[0] if basis in lines[1])
        first, second = (line[: line.index(top) + 1] for line in lines)
        return "-".join(first[::-1] + second)

    def _split_closure(self, rotation: Rotation) -> bool:
        """Turns about one direction, or about two, only come back if each is null."""
        cycle = self._cycle(rotation)
        if len(cycle) > 2:
            return False
        for _, turn in cycle:
            angle = self.settled(turn)
            unnamed = [
                name
                for name in sorted(angle.symbols & self._namer.invented.keys())
                if partial(angle, name).rational() in (1, -1)
            ]
            if unnamed:
                name = max(unnamed, key=lambda each: each in rotation.symbols)
                if name in self._winding:
                    self._winding |= angle.symbols
                self._replace(name, symbol(name) - angle * partial(angle, name))
            elif angle.symbols & self._moving:
                periodic = not angle.symbols & self._winding
                self.scalar_constraints.append(
                    ScalarConstraint(angle, self._label(rotation), rotation.place, periodic)
                )
            elif not self._layout.parameters.is_null(cos(angle) - 1):
                cause = Message(
                    "the joints around {loop} contradict each other: they can't all line "
                    "their bases up",
                    loop=self._label(rotation),
                )
                raise InputError(cause, rotation.place)
        return True

    def _frames(self) -> dict[str, Frame]:
        frames = {self._ground: Frame()}
        for here, there, word in self._steps:
            if word is None:
                *first, (axis, angle) = self._from_ground[there]
                frames[there] = applied(frames[here], tuple(first)).turned(axis, angle, free=True)
            else:
                frames[there] = applied(frames[here], rewritten(word, self.replaced))
        # Of two bases that coincide, results use the one that the file writes its points in.
        nodes = [node for each in self._layout.definitions for node in walk(each.tree)]
        used = {self._ground, *(node.basis for node in nodes if isinstance(node, UnitVector))}
        for basis in sorted(self._layout.scope.bases, key=lambda basis: basis not in used):
            frames[basis].names.append(basis)
        return frames
