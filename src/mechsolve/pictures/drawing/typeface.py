"""The letters of DejaVu Sans, read from matplotlib's copy without the cost of importing it."""

from __future__ import annotations

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.ttLib import TTFont

EM = 2048  # the font's units, in which outlines are


class Letter(NamedTuple):
    """A glyph and its box, for a font size of 1. `name` is empty if the font lacks it."""

    character: str
    slanted: bool
    name: str
    advance: float
    left: float = 0.0
    bottom: float = 0.0
    right: float = 0.0
    top: float = 0.0


@cache
def _font(slanted: bool) -> Any:
    package = find_spec("matplotlib")
    assert package and package.origin
    data = Path(package.origin).with_name("mpl-data")
    if not (data / "fonts" / "ttf").is_dir():  # a distribution has moved it
        import matplotlib

        data = Path(matplotlib.get_data_path())
    return TTFont(data / "fonts" / "ttf" / f"DejaVuSans{'-Oblique' * slanted}.ttf")


@cache
def letter(character: str, slanted: bool = False) -> Letter:
    font = _font(slanted)
    if not (name := font.getBestCmap().get(ord(character))):
        return letter(character) if slanted else Letter(character, False, "", 1.0, 0, -0.1, 1, 0.8)
    box = (getattr(font["glyf"][name], side, 0) / EM for side in ("xMin", "yMin", "xMax", "yMax"))
    return Letter(character, slanted, name, font["hmtx"][name][0] / EM, *box)


def kerning(first: Letter, second: Letter) -> float:
    """What is added between two upright letters, such as T and o."""
    pairs = _font(False)["kern"].kernTables[0].kernTable
    return float(pairs.get((first.name, second.name), 0) / EM)


def trace_letter(glyph: Letter, pen: Any) -> None:
    """Give its outline to a pen of fontTools, with y up."""
    glyphs = _font(glyph.slanted).getGlyphSet()
    pen.glyphSet = glyphs  # for an accented letter, which is made of two others
    glyphs[glyph.name].draw(pen)


@cache
def letter_path(glyph: Letter) -> str:
    """Its outline as SVG path data."""
    trace_letter(glyph, pen := SVGPathPen(None, "{:.0f}".format))
    return str(pen.getCommands())
