"""A sweep's rows as they stream from the solver to a file, a terminal or a plot."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import prod
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from mechsolve.dimensions import Dimension
    from mechsolve.language.tree import Tree

OK, SINGULAR, UNREACHABLE, JAMMED, STUCK = range(5)
STATUS = ("ok", "singular", "unreachable", "jammed", "stuck")


@dataclass(frozen=True)
class Column:
    """One scalar. A vector takes three columns, `OE.x0`, `OE.y0` and `OE.z0`."""

    name: str
    tree: Tree
    dimension: Dimension | None
    vector: str | None = None  # the formula that this is a component of


@dataclass(frozen=True)
class Chunk:
    values: NDArray[np.float64]  # (columns, rows), SI, NaN where a number does not exist
    status: NDArray[np.uint8]


@dataclass(frozen=True)
class Stream:
    """The first `len(shape)` columns are those that vary, the last of them fastest."""

    title: str
    columns: list[Column]
    shape: tuple[int, ...]
    chunks: Iterator[Chunk]  # can be read once
    fixed: list[tuple[Column, float]] = field(default_factory=list)  # parameters, held inputs

    @property
    def rows(self) -> int:
        return prod(self.shape)
