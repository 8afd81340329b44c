"""A label as placed letters and strokes, for a font size of 1.

It reads the little TeX that our own printer writes. matplotlib's mathtext reads that too, but takes
longer to load than all the rest of a drawing.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from mechsolve.language.tree import Tree
from mechsolve.output.formulas.latex import latex
from mechsolve.output.formulas.latex_letters import math_letters
from mechsolve.output.formulas.unicode_text import display_width, pretty
from mechsolve.pictures.drawing.typeface import Letter, kerning, letter

STROKE = 0.055  # the width of a fraction's bar, of a root and of an arrow
_LONGEST_LABEL, _DEEPEST = 48, 12
_SMALL, _SPACE, _THIN_SPACE = 0.7, 0.195, 0.16
_AXIS = 0.31  # the height of a minus sign
_ASCENT, _DESCENT = 0.76, -0.21  # of any line, so that labels side by side share a baseline
_BINARY, _RELATIONS = "+−±×⋅∧", "=<>≥≤≠≈→↔⇒∈"
_SIGNS = {
    math_letters(each): each for each in (*map(chr, range(0x3B1, 0x3F6)), *"ΓΔΘΛΞΠΣΥΦΨΩ×∧√‖±∞")
} | {math_letters(each): each for each in _RELATIONS}
_SIGNS |= {"o": "o", "-": "−", r"\cdot": "⋅", r"\imath": "ı", r"\jmath": "ȷ", r"\circ": "∘"}
_SIGNS |= {r"\_": "_", "'": "′"}
_ACCENTS = {
    r"\vec": "\u20d7", r"\dot": "\u0307", r"\ddot": "\u0308", r"\dddot": "\u20db",
    r"\grave": "\u0300", r"\acute": "\u0301", r"\hat": "\u0302", r"\tilde": "\u0303",
    r"\bar": "\u0304", r"\breve": "\u0306", r"\mathring": "\u030a", r"\check": "\u030c",
}  # fmt: skip
_FUNCTION = re.compile(r"\\((?:arc)?(?:sin|cos|tan)h?|cot|exp|ln|min|max)")
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\S")
_FORMULA = re.compile(r"(?<!\\)\$(.*?)(?<!\\)\$")


class PlacedLetter(NamedTuple):
    glyph: Letter
    x: float
    y: float
    wide: float  # its scales
    tall: float


@dataclass
class Lettering:
    """Letters and strokes along a baseline that starts at the origin, with y up."""

    letters: list[PlacedLetter] = field(default_factory=list)
    strokes: list[list[tuple[float, float]]] = field(default_factory=list)
    width: float = 0.0
    bottom: float = 0.0
    top: float = 0.0

    @property
    def middle(self) -> tuple[float, float]:
        return self.width / 2, (max(self.top, _ASCENT) + min(self.bottom, _DESCENT)) / 2

    def put(self, other: Lettering, x: float, y: float = 0.0, scale: float = 1.0) -> None:
        self.letters += [
            PlacedLetter(glyph, x + scale * dx, y + scale * dy, scale * wide, scale * tall)
            for glyph, dx, dy, wide, tall in other.letters
        ]
        self.strokes += [[(x + scale * a, y + scale * b) for a, b in s] for s in other.strokes]
        self.width = max(self.width, x + scale * other.width)
        self.bottom = min(self.bottom, y + scale * other.bottom)
        self.top = max(self.top, y + scale * other.top)

    def append(self, other: Lettering, gap: float = 0.0) -> None:
        self.put(other, self.width + gap)

    def stroke(self, *points: tuple[float, float]) -> None:
        self.strokes.append(list(points))
        self.top = max(self.top, *(y + STROKE / 2 for _, y in points))


def _single(glyph: Letter, tall: float = 1.0) -> Lettering:
    placed = PlacedLetter(glyph, 0, 0, 1, tall)
    return Lettering([placed], [], glyph.advance, glyph.bottom * tall, glyph.top * tall)


def _upright(text: str) -> Lettering:
    line, glyphs = Lettering(), list(map(letter, text))
    for rank, glyph in enumerate(glyphs):
        line.append(_single(glyph), kerning(glyphs[rank - 1], glyph) if rank else 0)
    return line


def _accented(base: Lettering, accent: Letter) -> Lettering:
    lean = 0.07 + 0.05 * base.top if base.letters and base.letters[0].glyph.slanted else 0
    x, y = (base.width - accent.left - accent.right) / 2 + lean, base.top + 0.08 - accent.bottom
    base.letters.append(PlacedLetter(accent, x, y, 1, 1))
    base.top = y + accent.top
    return base


def _under_arrow(base: Lettering) -> Lettering:
    x, y = base.width + 0.05, base.top + 0.2
    base.stroke((0.1, y), (x, y))
    base.stroke((x - 0.14, y + 0.11), (x, y), (x - 0.14, y - 0.11))
    return base


def _fraction(top: Lettering, bottom: Lettering) -> Lettering:
    whole = Lettering(width=_SMALL * max(top.width, bottom.width) + 0.24)
    heights = _AXIS + 0.12 - _SMALL * top.bottom, _AXIS - 0.12 - _SMALL * bottom.top
    for part, y in zip((top, bottom), heights, strict=True):
        whole.put(part, (whole.width - _SMALL * part.width) / 2, y, _SMALL)
    whole.stroke((0.08, _AXIS), (whole.width - 0.08, _AXIS))
    return whole


def _root(inside: Lettering) -> Lettering:
    whole, low, high = Lettering(), inside.bottom, max(inside.top, 0.6) + 0.15
    whole.put(inside, 0.62)
    whole.width += 0.12
    hook = [(0.05, low + 0.36), (0.16, low + 0.42), (0.32, low)]
    whole.stroke(*hook, (0.56, high), (whole.width - 0.04, high))
    return whole


def _fenced(opening: str, inside: Lettering, closing: str) -> Lettering:
    def fence(sign: str) -> None:
        if sign != ".":
            glyph = letter(sign)
            tall = max((inside.top - inside.bottom) / (glyph.top - glyph.bottom), 1)
            rise = (inside.top + inside.bottom - tall * (glyph.top + glyph.bottom)) / 2
            whole.put(_single(glyph, tall), whole.width, rise if tall > 1 else 0)

    whole = Lettering()
    fence(opening)
    whole.append(inside, 0.08)
    whole.width += 0.08
    fence(closing)
    return whole


class _TexReader:
    """Sets a formula by recursive descent. What it does not know is a `ValueError`."""

    def __init__(self, source: str) -> None:
        self._tokens = [*_TOKEN.findall(source), ""][::-1]

    def _take(self) -> str:
        if not self._tokens:
            raise ValueError("the formula ends too early")
        return str(self._tokens.pop())

    def _sign(self) -> str:
        token = self._take()
        if len(sign := _SIGNS.get(token, token)) != 1:
            raise ValueError(f"unknown command {token}")
        return sign

    def row(self, end: str = "", upright: bool = False, depth: int = 0) -> Lettering:
        """All that comes before the token `end`, with TeX's spaces around the operators."""
        if depth > _DEEPEST:
            raise ValueError("too deep to be read at the size of a label")
        row, before = Lettering(), "("
        while (token := self._take()) != end:
            self._tokens.append(token)
            sign = _SIGNS.get(token, token)
            spaced = sign in _RELATIONS or (sign in _BINARY and before not in "([," + _RELATIONS)
            gap = _SPACE * (spaced or before == ",")
            if _FUNCTION.fullmatch(before) and sign not in ("(", "[", r"\left"):
                gap = _THIN_SPACE
            row.append(self._with_scripts(self._atom(upright, depth + 1), upright, depth + 1), gap)
            row.width += _SPACE * spaced
            before = sign
        return row

    def _with_scripts(self, base: Lettering, upright: bool, depth: int) -> Lettering:
        x, rises = base.width, {"_": min(-0.17, base.bottom + 0.1), "^": max(0.4, base.top - 0.45)}
        while self._tokens and self._tokens[-1] in rises:
            rise = rises.pop(self._take())
            base.put(self._atom(upright, depth), x + 0.05 * (rise > 0), rise, _SMALL)
        base.width += 0.03 * (len(rises) < 2)
        return base

    def _atom(self, upright: bool, depth: int) -> Lettering:
        def argument(upright: bool = upright) -> Lettering:
            return self._atom(upright, depth + 1)

        match token := self._take():
            case "{":
                return self.row("}", upright, depth)
            case r"\,":
                return Lettering(width=_THIN_SPACE)
            case r"\mathrm" | r"\operatorname":
                return argument(upright=True)
            case r"\overrightarrow":
                return _under_arrow(argument())
            case r"\frac":
                return _fraction(argument(), argument())
            case r"\sqrt":
                return _root(argument())
            case r"\left":
                return _fenced(self._sign(), self.row(r"\right", upright, depth), self._sign())
            case "}" | "_" | "^" | "$":
                raise ValueError(f"misplaced {token}")
        if token in _ACCENTS:
            return _accented(argument(), letter(_ACCENTS[token]))
        if function := _FUNCTION.fullmatch(token):
            return _upright(function[1])
        self._tokens.append(token)
        sign = self._sign()
        return _single(letter(sign, sign.isalpha() and not (upright or "Α" <= sign <= "Ω")))


@lru_cache(maxsize=4096)
def lettered(typeset: str) -> Lettering:
    """A line of text whose formulas are between dollar signs. The result is not to be changed."""
    line = Lettering()
    for rank, part in enumerate(_FORMULA.split(typeset)):
        line.append(_TexReader(part).row() if rank % 2 else _upright(part.replace(r"\$", "$")))
    return line


def escaped(text: str) -> str:
    """The user's text, made safe from the reading of `$` as TeX."""
    text = "".join(each if each.isprintable() else " " for each in text).replace("$", r"\$")
    return text + " " * text.endswith("\\")  # which would hide the `$` of a formula after it


@lru_cache(maxsize=1024)
def math_label(tree: Tree) -> str:
    """A formula in real notation; in Unicode if it is too long or has letters that TeX lacks."""
    text = pretty(tree)
    if display_width(text) > _LONGEST_LABEL:
        return escaped(text[: _LONGEST_LABEL - 1] + "…")
    try:
        _TexReader(source := latex(tree)).row()
    except ValueError:
        return escaped(text)
    return f"${source}$"
