"""The torsor of the distributed loads on some solids, and where they act, as formulas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.model.mechanism import Load, Model


def _dot(u: Tree, v: Tree) -> Tree:
    return t.Call("dot", (u, v))


def _cross(u: Tree, v: Tree) -> Tree:
    return t.Call("cross", (u, v))


class DistributedLoads(NamedTuple):
    """Some distributed loads, taken together."""

    loads: list[Load]

    @classmethod
    def on(cls, model: Model, solids: Sequence[str], start: str | None) -> DistributedLoads:
        """Those that some solids bear, or only those whose segment starts at `start`."""
        loads = [
            load
            for load in model.loads
            if load.distribution and load.solid in solids and start in (None, load.point)
        ]
        if not loads:
            names = "+".join(solids)
            cause = Message("no distributed load acts on {solids}", solids=names)
            if start:
                cause = Message(
                    "no distributed load on {solids} starts at {point}", solids=names, point=start
                )
            raise InputError(cause)
        return cls(loads)

    def resultant(self) -> Tree:
        """R = Σ ∫ q ds."""
        return t.summed([load.force for load in self.loads])

    def moment(self, point: str) -> Tree:
        """M(P) = Σ M(A) + PA ∧ R."""
        return t.summed([_moment(load, point) for load in self.loads])

    def centre(self, point: str) -> Tree:
        """The vector from a point to where the resultant acts.

        For one load across its segment, that is where its line of action cuts the segment.
        Otherwise it is the centre C of the parts parallel to R, moved by R ∧ M(C)/R² to the central
        axis, which parallel forces leave in place.
        """
        force, first = self.resultant(), self.loads[0]
        assert first.distribution
        if all(load.force == t.ZERO for load in self.loads):
            raise NoAnswerError(Message("this load is a couple: its resultant is null"))
        if len(self.loads) == 1 and first.distribution.is_across:
            segment = t.Chord(first.point, first.distribution.end)
            normal = _cross(segment, force)
            share = t.Quotient(_dot(first.torque, normal), _dot(normal, normal))
            return t.Sum((t.Chord(point, first.point), t.Product((share, segment))))
        terms: list[Tree] = []
        for load in self.loads:
            assert load.distribution
            segment = t.Chord(load.point, load.distribution.end)
            terms.append(t.Product((_dot(load.force, force), t.Chord(point, load.point))))
            terms.append(t.Product((_dot(load.distribution.at_end, force), segment)))
        square = _dot(force, force)
        centre = t.Quotient(t.summed(terms), square)
        there = t.Sum((self.moment(point), _cross(force, centre)))
        return t.Sum((centre, t.Quotient(_cross(force, there), square)))


def _moment(load: Load, point: str) -> Tree:
    return t.Sum((load.torque, _cross(t.Chord(point, load.point), load.force)))
