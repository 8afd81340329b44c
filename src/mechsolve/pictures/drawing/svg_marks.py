"""Sheets as plain data, from which the script of a page makes SVG."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from mechsolve.pictures.drawing.sheet import Label, Polyline, Sheet, in_order


def marked(sheets: Iterable[Sheet]) -> dict[str, list[Any]]:
    """`frames` lists the `marks` of each sheet: a line is one of `pens` and a path; or a text."""
    # What does not change from one pose to another is written once.
    marks: dict[Hashable, int] = {}
    pens: dict[Hashable, int] = {}
    frames = []
    for sheet in sheets:
        drawn = [(pens.setdefault(s.pen, len(pens)), _path(s)) for s in in_order(sheet.shapes)]
        written = map(_text, sheet.labels)
        frames.append([marks.setdefault(mark, len(marks)) for mark in (*drawn, *written)])
    return {"pens": list(pens), "marks": list(marks), "frames": frames}


def _path(shape: Polyline) -> str:
    """SVG path data, whose y goes down."""
    return "M" + " ".join(f"{x:g},{-y:g}" for x, y in shape.points.round(1).tolist())


def _text(label: Label) -> tuple[str, float, float, str, float]:
    x, y = label.at.round(1).tolist()
    return label.words.plain, x, -y, label.colour, label.size
