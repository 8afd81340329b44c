"""A plate as SVG. Its letters are outlines, so that it needs no font."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from html import escape

import numpy as np

from mechsolve.pictures.drawing.lettering import STROKE, lettered
from mechsolve.pictures.drawing.plates import Panel, Plate
from mechsolve.pictures.drawing.sheet import Array, Label, Pen, in_order
from mechsolve.pictures.drawing.typeface import EM, Letter, letter_path

_FAR = 1e5  # points: viewers fail on the coordinates of a curve near its pole


def svg_text(plate: Plate) -> str:
    """The `<svg>` element alone. Identifiers follow from content: a page may hold several."""
    (left, bottom), (right, top) = plate.box.round(2).tolist()
    width, height = f"{right - left:g}", f"{top - bottom:g}"
    sheet = plate.flattened
    glyphs = {
        _identifier(placed.glyph): placed.glyph
        for label in sheet.labels
        for placed in lettered(label.words.typeset).letters
        if placed.glyph.name and letter_path(placed.glyph)
    }
    shapes = in_order(sheet.shapes)
    lines = [
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}pt" height="{height}pt" viewBox="{left:g} {-top:g} {width} {height}" '
        'stroke-linecap="round" stroke-linejoin="round">',
        "<defs>",
        *(f'<path id="{name}" d="{letter_path(glyph)}"/>' for name, glyph in glyphs.items()),
        "</defs>",
        f'<rect x="{left:g}" y="{-top:g}" width="{width}" height="{height}" fill="#fff"/>',
        *(_line(shape.points, shape.pen) for shape in shapes if shape.depth < 0),
        *(line for panel in plate.panels for line in _inside(panel)),
        *(_line(shape.points, shape.pen) for shape in shapes if shape.depth >= 0),
        *map(_label, sheet.labels),
    ]
    return "\n".join([*lines, "</svg>\n"])


def _identifier(glyph: Letter) -> str:
    return f"dejavu-{'i' * glyph.slanted}{ord(glyph.character)}"


def _paint(role: str, colour: str) -> str:
    """Editors do not all read the opacity in `#rrggbbaa`."""
    opacity = f' {role}-opacity="{int(colour[7:], 16) / 255:.2f}"' if colour[7:] else ""
    return f'{role}="{colour[:7]}"{opacity}'


@cache
def _style(pen: Pen) -> str:
    dashes = " ".join(f"{dash:g}" for dash in pen.dashes)
    style = (
        f'{_paint("fill", pen.fill)} {_paint("stroke", pen.colour)} stroke-width="{pen.width:g}"'
    )
    return style + (f' stroke-dasharray="{dashes}"' if dashes else "")


def _line(points: Array, pen: Pen) -> str:
    """A path, whose y goes down. It starts again after a point that is NaN."""
    steps = " ".join(f"{x:g},{-y:zg}" for x, y in points.round(2).tolist())
    runs = (run.strip() for run in steps.replace("nan,nan", "|").split("|"))
    return f'<path d="{"".join("M" + run for run in runs if run)}" {_style(pen)}/>'


def _inside(panel: Panel) -> Iterator[str]:
    (left, bottom), (right, top) = panel.box.round(2).tolist()
    name = f"panel_{left:g}_{bottom:g}_{right:g}_{top:g}"
    size = f'width="{right - left:g}" height="{top - bottom:g}"'
    yield f'<clipPath id="{name}"><rect x="{left:g}" y="{-top:g}" {size}/></clipPath>'
    yield f'<g clip-path="url(#{name})">'
    for points, pen, _ in (*panel.shades, *panel.curves):
        known = np.isfinite(points).all(axis=1, keepdims=True)
        yield _line(np.where(known, np.clip(panel.placed(points), -_FAR, _FAR), np.nan), pen)
    for points, pen, _ in panel.dots:  # a step of no length leaves its round cap
        spots = np.clip(panel.placed(points), -_FAR, _FAR)
        yield _line(np.hstack([spots, spots, spots * np.nan]).reshape(-1, 2), pen)
    yield "</g>"


def _label(label: Label) -> str:
    line, (x, y) = lettered(label.words.typeset), label.at.tolist()
    across, up = line.middle
    parts = [
        f'<g role="img" aria-label="{escape(_printable(label.words.plain))}" '
        f'{_paint("fill", label.colour)} transform="translate({x:.2f} {-y:z.2f})'
        f"{' rotate(-90)' * label.turned} scale({label.size / EM:.6f} {-label.size / EM:.6f}) "
        f'translate({-EM * across:.0f} {-EM * up:.0f})">'
    ]
    for glyph, dx, dy, wide, tall in line.letters:
        place = f'x="{EM * dx / wide:z.0f}"' + (f' y="{EM * dy / tall:z.0f}"' if dy else "")
        if not glyph.name:  # left to the fonts of the viewer
            place = f'transform="matrix({wide:g} 0 0 {-tall:g} {EM * dx:.0f} {EM * dy:.0f})"'
            parts.append(f'<text {place} font-size="{EM}">{escape(glyph.character)}</text>')
        elif letter_path(glyph):
            scale = f' transform="scale({wide:.4g} {tall:.4g})"' if (wide, tall) != (1, 1) else ""
            parts.append(f'<use xlink:href="#{_identifier(glyph)}" {place}{scale}/>')
    pen = Pen(label.colour, round(EM * STROKE))
    parts += [_line((np.array(each) * [EM, -EM]).round(), pen) for each in line.strokes]
    return "".join([*parts, "</g>"])


def _printable(text: str) -> str:
    return "".join(each if each.isprintable() else " " for each in text)
