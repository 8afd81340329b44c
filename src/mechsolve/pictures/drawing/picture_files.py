"""Saving a plate. Only PNG and PDF load matplotlib."""

from __future__ import annotations

from pathlib import Path

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.pictures.drawing.plates import Plate
from mechsolve.pictures.drawing.svg_text import svg_text


def picture_format(suffix: str) -> str:
    """The format of a file's suffix, `png` for `.PNG`. Any but PNG, SVG and PDF is refused."""
    kind = suffix.lower().removeprefix(".")
    if not suffix:
        raise InputError(Message("the name of a picture must end in .png, .svg or .pdf"))
    if kind not in ("png", "svg", "pdf"):
        raise InputError(
            Message(
                "the name of a picture must end in .png, .svg or .pdf, not `{suffix}`",
                suffix=suffix,
            )
        )
    return kind


def save(plate: Plate, path: Path, suffix: str) -> None:
    """Write a figure. `suffix` gives the format, since `path` may be a temporary name."""
    if (kind := picture_format(suffix)) == "svg":
        path.write_bytes(f'<?xml version="1.0" encoding="utf-8"?>\n{svg_text(plate)}'.encode())
        return
    from mechsolve.pictures.drawing.outlines import has_outlines, png_of

    if kind == "png" and not plate.panels and all(map(has_outlines, plate.sheet.labels)):
        path.write_bytes(png_of(plate.sheet, plate.box))
    else:
        from mechsolve.pictures.drawing.painting import figure_of, rendered

        path.write_bytes(rendered(figure_of(plate), kind))
