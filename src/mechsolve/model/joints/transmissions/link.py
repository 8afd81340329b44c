"""A link: a rod between two balls, or a taut cable, which the file does not declare as a solid."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Self

from mechsolve.algebra.expr import ONE, Expr, symbol
from mechsolve.algebra.functions import sqrt
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.description.entry_records import JointRecord
from mechsolve.dimensions import LENGTH
from mechsolve.language import tree as t
from mechsolve.language.spelling import fold
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.model.geometry.equations import StatedConstraint
from mechsolve.model.joints.joint import JointType, Wrench
from mechsolve.model.joints.transmissions.base import Framework, Transmission, UnitEffort


@dataclass(frozen=True, eq=False)
class Link(Transmission):
    """The path from P to Q keeps its length, by one force T along each of its straight spans.

    It bends at `pulleys`, which have no size and no friction. T is positive when a rod pushes, and
    when a cable pulls.
    """

    names = ("biellette", "câble", "cable", "link")
    keys = "at length through?"
    holds_points = True

    length: Expr
    written_length: t.Tree
    pulleys: tuple[tuple[str, str], ...]  # each point that it runs through, with its solid
    is_cable: bool

    @classmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        assert record.length
        if record.at[0] == record.at[-1] and not record.through:
            raise InputError(Message("a link takes two points: `at: [P, Q]`"), record.given["at"])
        link = cls.placed(
            record,
            kind,
            framework,
            written_length=framework.scope.scalar(record.length),
            length=framework.positive(record.length, LENGTH),
            pulleys=tuple(_pulley(point, framework) for point in record.through),
            is_cable=bool(record.through) or fold(record.type).endswith("cable"),
        )
        if len(link.touched) == 1:
            cause = Message(
                "this cable only touches solid {solid}, so it ties nothing", solid=link.solids[0]
            )
            raise InputError(cause, record.place)
        for (start, _), (end, _) in pairwise(link.path) if record.through else ():
            span = framework.points.chord(start, end)
            if is_zero(span.dot(span)):
                cause = Message(
                    "the cable has no direction from {start} to {end}, which are at the same "
                    "place: `through` lists the points between its two ends, once each",
                    start=start,
                    end=end,
                )
                raise InputError(cause, record.given["through"])
        return link

    @property
    def path(self) -> list[tuple[str, str]]:
        """Its points from one end to the other, each with its solid."""
        first, last = zip(self.points, self.solids, strict=True)
        return [first, *self.pulleys, last]

    @property
    def touched(self) -> frozenset[str]:
        return frozenset(solid for _, solid in self.path)

    @property
    def one_sided(self) -> bool:
        return self.is_cable

    def opening_distances(self) -> dict[str, Expr]:
        """A start for each distance whose zero leaves a span no length, and so no direction."""
        found = {}
        for (start, _), (end, _) in pairwise(self.path) if self.pulleys else ():
            span = self.framework.points.chord(start, end)
            square = tidy(span.dot(span))
            for name in sorted(square.symbols & self.framework.variables.keys()):
                if square == symbol(name) ** 2:
                    found[name] = self.length / (2 * len(self.path) - 2)
        return found

    def law(self) -> StatedConstraint:
        spans = [self.framework.scope.chord(a, b) for (a, _), (b, _) in pairwise(self.path)]
        if self.pulleys:
            lengths = t.Sum(tuple(t.Call("norm", (span,)) for span in spans))
            return self.stated_law(t.Relation(lengths, self.written_length))
        square = t.Power(self.written_length, t.Number(Fraction(2)))
        return self.stated_law(t.Relation(t.Call("dot", (spans[0], spans[0])), square))

    def efforts(self) -> Iterator[UnitEffort]:
        wrenches = []
        for (start, by), (end, on) in pairwise(self.path):
            span = self.framework.points.chord(start, end)
            size = sqrt(tidy(span.dot(span))) if self.pulleys else self.length
            wrenches.append(Wrench(by, on, end, span * ((-ONE if self.is_cable else ONE) / size)))
        yield UnitEffort("T", tuple(wrenches))


def _pulley(point: Text, framework: Framework) -> tuple[str, str]:
    """A point of `through`, and the solid that bears the cable there."""
    name = framework.scope.point(point)
    if name not in framework.owner:
        cause = Message(
            "{point} is fixed in no solid, so nothing holds the cable there", point=name
        )
        raise InputError(cause, point.place)
    return name, framework.owner[name]
