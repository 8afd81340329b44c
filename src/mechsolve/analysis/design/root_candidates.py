"""The literal roots of a question, before they are tested."""

from __future__ import annotations

from dataclasses import dataclass, field

from mechsolve.algebra.expr import Expr
from mechsolve.language import tree as t
from mechsolve.symbolic.solving.evident_signs import Proviso
from mechsolve.symbolic.solving.literal_extremes import Peak
from mechsolve.symbolic.solving.one_unknown import LiteralRoot


@dataclass(frozen=True)
class Candidate:
    """A literal root that is yet to be tested, with the equations that it was drawn from.

    `chosen` has the place taken for each `max(…)` and `min(…)`. `hints` are conditions that may
    tell where those are the right places.
    """

    root: LiteralRoot
    stated: tuple[tuple[Expr, Expr], ...]
    closure: tuple[Expr, ...] = ()
    chosen: tuple[tuple[t.Call, Peak], ...] = ()
    hints: tuple[Proviso, ...] = ()


@dataclass
class Candidates:
    """The roots by one route, and whether it can have missed none."""

    found: list[Candidate] = field(default_factory=list)
    complete: bool = False
    is_loose: bool = False  # the equations leave an unknown free
