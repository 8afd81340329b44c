"""What a command finds, before it is written as text, LaTeX, Python or JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mechsolve.dimensions import Dimension
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Verbatim, Words

Number = float | list[float]


class Bullet(Verbatim):
    """An item of a list: after a dash in text, and after a bullet in a report."""

    __slots__ = ("item",)

    def __init__(self, item: Words) -> None:
        super().__init__("- {item}", item=item)
        self.item = item


def bullet(words: Words) -> Message:
    """These words as an item of a list, for the sentence of a `Step`."""
    return Bullet(words)


class Capitalised(Verbatim):
    """Words with a capital first letter, whichever word comes first in the reader's language."""

    __slots__ = ()

    def __init__(self, words: Words) -> None:
        super().__init__("{words}", words=words)

    def parts(self) -> Iterator[object]:
        parts = (part for part in super().parts() if part != "")
        first = next(parts, "")
        yield first[:1].upper() + first[1:] if isinstance(first, str) else first
        yield from parts


class FreeBodyTitle(Verbatim):
    """The words that open the list of the actions on some solids, where a report draws them."""

    __slots__ = ("solids",)

    def __init__(self, words: Words, solids: tuple[str, ...]) -> None:
        super().__init__("{words}", words=words)
        self.solids = solids


class ActionPair(NamedTuple):
    """A field of a message: the solid that exerts an action and the one that bears it."""

    by: str
    on: str

    def __str__(self) -> str:
        return f"{self.by} -> {self.on}"


class CountEquation(NamedTuple):
    """A field of a message: an equation between counts, such as `m = Ic - rc = 1`.

    It is no formula, since its names are not those of the mechanism.
    """

    notation: str

    def __str__(self) -> str:
        return self.notation


class Step(NamedTuple):
    """A sentence, whose fields may be formulas; then true equations."""

    text: Words
    lines: tuple[Relation, ...] = ()
    leads: bool = False  # it has no equation of its own, but introduces the items after it

    def parts(self) -> list[str | Tree | Relation]:
        """The sentence in the current language, with its formulas left for the output to write."""
        found: list[str | Tree | Relation] = []
        for part in self.text.parts() if isinstance(self.text, Message) else [self.text]:
            if isinstance(part, Tree | Relation):
                found.append(part)
            elif found and isinstance(found[-1], str):
                found[-1] += str(part)
            else:
                found.append(str(part))
        return found

    def spelled(self, write: Callable[[Tree | Relation], str]) -> str:
        """The sentence as text, with each formula as `write` spells it."""
        return "".join(part if isinstance(part, str) else write(part) for part in self.parts())


Cell = Words | Tree | Relation


@dataclass
class Result:
    """A quantity that was asked for: its formula, its value in SI, and how they were found."""

    name: Tree
    formula: Tree | None = None
    value: Number | None = None
    dimension: Dimension | None = None
    basis: str = ""  # of a vector's value
    where: list[tuple[str, Tree]] = field(default_factory=list)
    # Names for repeated parts of the formulas, which a reader gets and JSON does not.
    abbreviations: list[tuple[str, Tree]] = field(default_factory=list)
    implicit: list[Relation] = field(default_factory=list)
    valid_when: list[Relation] = field(default_factory=list)
    rate: Relation | None = None  # the rate law of a variable that has no closed form
    steps: list[Step] = field(default_factory=list)
    remark: Words = ""
    extra: dict[str, Any] = field(default_factory=dict)  # more keys for JSON
    sign: str = "="  # or that of an inequality, if the formula and the value are a bound


class Torsor(NamedTuple):
    """A resultant and a moment at a point, each as three components in a basis."""

    title: Words
    point: str
    basis: str
    resultant: list[Tree]
    moment: list[Tree]


class Grid(NamedTuple):
    """A small table of words and formulas."""

    heads: Sequence[Words]
    rows: Sequence[Sequence[Cell]]


class Heading(NamedTuple):
    """The title of the items after it."""

    text: Words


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
