"""What a report is made of, whether it ends as HTML or as LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.figure import Figure

_TEXT_WIDTH = 6.68  # inches


class Tex(NamedTuple):
    """Math-mode LaTeX. A bare `str` is always text, and gets escaped."""

    source: str


Line = Sequence[str | Tex]


class Subtitle(NamedTuple):
    line: Line


class Paragraph(NamedTuple):
    line: Line
    role: str = "plain"  # or `lead` of what follows, `bullet`, `remark`


class Equation(NamedTuple):
    """A line may break between any two pieces."""

    pieces: list[Tex]
    result: bool = False


class Table(NamedTuple):
    heads: list[str]
    rows: list[list[Line]]


class Gallery(NamedTuple):
    """Formulas side by side, each under its caption."""

    entries: list[tuple[str, Tex]]


class Picture(NamedTuple):
    name: str  # ends the name of its file
    figure: Figure
    caption: Line

    @property
    def width(self) -> float:
        """In inches: its labels are then the size of the text, unless the page is too narrow."""
        return min(0.85 * self.figure.get_figwidth(), _TEXT_WIDTH)


Block = Subtitle | Paragraph | Equation | Table | Gallery | Picture


class Section(NamedTuple):
    title: str
    blocks: list[Block]


class Report(NamedTuple):
    title: str
    subtitles: list[str]
    sections: list[Section]

    @property
    def pictures(self) -> list[Picture]:
        blocks = (block for section in self.sections for block in section.blocks)
        return [block for block in blocks if isinstance(block, Picture)]
