"""What a command finds, before it is written as text, LaTeX, Python or JSON."""

from __future__ import annotations

import re
from collections.abc import Callable, Sized
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mechsolve.language.tree import Dimension, Relation, Tree

Number = float | list[float]


def slots(formulas: Sized, between: str = ", ") -> str:
    """`{0}, {1}`: their places in a step's sentence."""
    return between.join(f"{{{index}}}" for index in range(len(formulas)))


class Step(NamedTuple):
    """A sentence, where `{0}`, `{1}`… stand for the formulas of `inline`; then true equations."""

    text: str
    lines: tuple[Relation, ...] = ()
    inline: tuple[Tree | Relation, ...] = ()

    def parts(self) -> list[str | Tree | Relation]:
        pieces = re.split(r"\{(\d+)\}", self.text) if self.inline else [self.text]
        return [
            self.inline[int(piece)] if index % 2 else piece for index, piece in enumerate(pieces)
        ]

    def spelled(self, write: Callable[[Tree | Relation], str]) -> str:
        return "".join(part if isinstance(part, str) else write(part) for part in self.parts())


@dataclass
class Result:
    name: Tree
    formula: Tree | None = None
    value: Number | None = None
    dimension: Dimension | None = None
    basis: str = ""  # of a vector's value
    where: list[tuple[str, Tree]] = field(default_factory=list)
    implicit: list[Relation] = field(default_factory=list)
    valid_when: list[Relation] = field(default_factory=list)
    rate: Relation | None = None  # the rate law of a variable that has no closed form
    steps: list[Step] = field(default_factory=list)
    remark: str = ""
    extra: dict[str, Any] = field(default_factory=dict)  # more keys for JSON


class Torsor(NamedTuple):
    """Two columns of three components."""

    title: str
    point: str
    basis: str
    resultant: list[Tree]
    moment: list[Tree]


class Grid(NamedTuple):
    heads: list[str]
    rows: list[list[str | Tree | Relation]]


class Heading(NamedTuple):
    text: str


Item = Result | Step | Torsor | Grid | Heading


@dataclass
class Answer:
    """`items` are shown in order. JSON holds `data`, and the results among `items` and `hidden`."""

    items: list[Item] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)
    hidden: list[Result] = field(default_factory=list)
    exit_code: int = 0

    @property
    def results(self) -> list[Result]:
        return [item for item in self.items if isinstance(item, Result)] + self.hidden
