"""What a report is made of, whether it ends as HTML or as LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mechsolve.pictures.drawing.plates import Plate

_TEXT_WIDTH, _TALL = 6.68, 4.4  # inches


class Tex(NamedTuple):
    """Math-mode LaTeX. A bare `str` is always text, and gets escaped."""

    source: str


Line = Sequence[str | Tex]


class Subtitle(NamedTuple):
    """A title within a section."""

    line: Line


class Paragraph(NamedTuple):
    """Running text, which may hold formulas."""

    line: Line
    role: str = "plain"  # or `lead` or `topic` of what follows, `bullet`, `remark`


class DisplayedEquation(NamedTuple):
    """An equation on lines of its own, which may break between any two pieces."""

    pieces: list[Tex]
    result: bool = False


class ReportTable(NamedTuple):
    """Rows of cells, under a row of heads unless there is none."""

    heads: list[str]
    rows: list[list[Line]]


class Gallery(NamedTuple):
    """Formulas side by side, each under its caption."""

    entries: list[tuple[str, Tex]]


class Picture(NamedTuple):
    """A numbered figure with its caption."""

    name: str  # ends the name of its file
    plate: Plate
    caption: Line

    @property
    def width(self) -> float:
        """In inches: its labels are then the size of the text, or a little less if it is large."""
        width, height = (self.plate.box[1] - self.plate.box[0]) / 72
        scale = 0.85 if self.plate.panels else max(min(0.85, _TALL / height), 0.7)
        return float(min(scale * width, _TEXT_WIDTH))


ReportBlock = Subtitle | Paragraph | DisplayedEquation | ReportTable | Gallery | Picture


class Section(NamedTuple):
    """A numbered part of a report."""

    title: str
    blocks: list[ReportBlock]


class Report(NamedTuple):
    """A whole document, already in the reader's language."""

    title: str
    subtitles: list[str]
    sections: list[Section]

    @property
    def pictures(self) -> list[Picture]:
        blocks = (block for section in self.sections for block in section.blocks)
        return [block for block in blocks if isinstance(block, Picture)]
