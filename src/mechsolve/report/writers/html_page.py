"""A report as one HTML file that needs nothing else."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

import jinja2

from mechsolve.messages.catalogue import Message, current_language
from mechsolve.pictures.drawing.svg_text import svg_text
from mechsolve.report.blocks import Picture, Report, ReportBlock
from mechsolve.report.writers.mathml import mathml


def _address(picture: Picture) -> str:
    """As an image, so that the styles and identifiers of several figures don't mix."""
    return "data:image/svg+xml;base64," + b64encode(svg_text(picture.plate).encode()).decode()


@cache
def _template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters.update(
        mathml=mathml, address=_address, blocks=blocks_html, kind=lambda block: type(block).__name__
    )
    return environment.from_string(files(__package__).joinpath(name).read_text(encoding="utf-8"))


def blocks_html(blocks: Sequence[ReportBlock]) -> str:
    """Some blocks as a part of a page. Users' text is escaped."""
    return _template("blocks.html").render(blocks=blocks)


def html_text(report: Report) -> str:
    """The page, with its formulas in MathML and its figures embedded."""
    return _template("report.html").render(
        report=report,
        language=current_language(),
        contents=Message("Contents"),
        figure=Message("Figure"),
    )
