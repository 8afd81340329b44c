"""A report as LaTeX for pdflatex, which reads its figures from PDF files beside it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

from mechsolve.messages.catalogue import current_language
from mechsolve.output.formulas.latex import escape
from mechsolve.report.blocks import (
    DisplayedEquation,
    Gallery,
    Line,
    Paragraph,
    Picture,
    Report,
    ReportBlock,
    ReportTable,
    Subtitle,
)

_FRENCH = r"\IfFileExists{french.ldf}{\usepackage[french]{babel}}{}"
_MOST_ROWS = 24
_LONG_CELL = 48  # characters, beyond which a column wraps


def picture_path(output: Path, picture: Picture) -> Path:
    """The PDF file of a figure, named in ASCII so that TeX can read it."""
    stem = unicodedata.normalize("NFD", output.stem).encode("ascii", "ignore").decode()
    return output.with_name(
        f"{re.sub(r'[^A-Za-z0-9_-]', '-', stem) or 'report'}-{picture.name}.pdf"
    )


def latex_text(report: Report, output: Path) -> str:
    """The source of the document that will be saved as `output`."""
    lines = [
        files(__package__).joinpath("preamble.tex").read_text(encoding="utf-8"),
        *([_FRENCH] if current_language() == "fr" else []),
        r"\begin{document}",
        r"\begin{center}",
        rf"{{\LARGE\bfseries {escape(report.title)}\par}}",
        *(rf"\medskip {escape(subtitle)}\par" for subtitle in report.subtitles),
        r"\end{center}",
    ]
    for title, blocks in report.sections:
        lines.append(f"\n\\section{{{escape(title)}}}")
        lines += [line for block in blocks for line in _block(block, output)]
    return "\n".join([*lines, r"\end{document}", ""])


def _line(line: Line) -> str:
    return "".join(escape(p) if isinstance(p, str) else f"${p.source}$" for p in line)


def _block(block: ReportBlock, output: Path) -> Iterator[str]:
    match block:
        case Subtitle(line):
            yield f"\n\\subsection*{{{_line(line)}}}"
        case Paragraph(line, "bullet"):
            yield rf"\point{{{_line(line)}}}"
        case Paragraph(line, "remark"):
            yield f"\n\\emph{{{_line(line)}}}\n"
        case Paragraph(line, "topic"):
            yield f"\n\\subsubsection*{{{_line(line)}}}"
        case Paragraph(line, role):
            yield "\n" + _line(line) + (r"\par\nopagebreak" if role == "lead" else "\n")
        case DisplayedEquation(pieces, result):
            first, *others = (piece.source for piece in pieces)
            yield r"\begin{formula}" + (r"\result" if result else "") + rf"\piece{{{first}}}%"
            # The empty group makes a leading sign a binary one.
            yield from (rf"  \piece{{{{}}{source}}}%" for source in others)
            yield r"\end{formula}"
        case ReportTable():
            yield from _table(block)
        case Gallery(entries):
            yield r"\begin{gallery}"
            yield from (rf"\captioned{{{escape(text)}}}{{{f.source}}}%" for text, f in entries)
            yield r"\end{gallery}" + (r"\nopagebreak" if len(entries) == 1 else "")
        case Picture():
            name = picture_path(output, block).name
            yield rf"\drawing{{{name}}}{{{block.width:.2f}in}}{{{_line(block.caption)}}}"


def _table(table: ReportTable) -> Iterator[str]:
    """A table in slices, between which a page may end: `longtable` would need a second run."""
    columns = zip(*table.rows, strict=True)
    long = [max(map(_size, column)) > _LONG_CELL for column in columns]
    wrapped = rf">{{\raggedright\arraybackslash}}p{{{0.7 / max(sum(long), 1.5):.2f}\linewidth}}"
    layout = "".join(wrapped if each else "l" for each in long)
    for first in range(0, len(table.rows), _MOST_ROWS):
        yield r"\begin{center}\renewcommand{\arraystretch}{1.25}"  # room for fractions
        yield rf"\fit{{\linewidth}}{{\begin{{tabular}}{{{layout}}}\toprule"
        if table.heads:
            yield " & ".join(rf"\textbf{{{escape(h)}}}" for h in table.heads) + r" \\ \midrule"
        for row in table.rows[first : first + _MOST_ROWS]:
            yield "{}" + " & ".join(map(_line, row)) + r" \\"
        yield r"\bottomrule\end{tabular}}\end{center}"


def _size(cell: Line) -> int:
    return sum(len(part) if isinstance(part, str) else 2 for part in cell)
