"""An answer as the Markdown that notebooks render, with its formulas between dollars."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message
from mechsolve.output.answer_formats import (
    LATEX_SIGNS,
    expanded,
    printable,
    torsor_latex,
    unit_of,
    value_text,
)
from mechsolve.output.formulas.latex import latex, latex_lines
from mechsolve.results.answer import Answer, Cell, Grid, Heading, Item, Result, Step, Torsor

# What would start a tag, a link, emphasis, code, a cell or a formula.
_MARKUP = re.compile(r"[\\`*_\[\]<>&|$#~]")


def as_markdown(answer: Answer) -> str:
    """The items of an answer, one paragraph each. The user's words stay plain text."""
    parts = (part for item in answer.items for part in expanded(item))
    return printable("\n\n".join(block for part in parts for block in _blocks(part) if block))


def markdown_table(heads: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> str:
    """A table of words and formulas."""
    # A bar that is left is in a formula, and would end its cell.
    cells = [
        [_inline(cell).replace(r"\|", r"\Vert ").replace("|", r"\vert ") for cell in row]
        for row in (heads, *rows)
    ]
    cells.insert(1, ["---"] * len(heads))
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def _inline(content: Cell) -> str:
    if isinstance(content, Message):
        return "".join(map(_inline, Step(content).parts()))
    if isinstance(content, str):
        return _MARKUP.sub(lambda mark: f"&#{ord(mark[0])};", content.replace("\n", " "))
    return f"${latex(content)}$"


def _displayed(relation: Relation) -> str:
    return f"$${latex_lines(relation)}$$"


def _blocks(item: Item) -> Iterator[str]:
    match item:
        case Heading(text):
            yield f"#### {_inline(text)}"
        case Step():
            yield _inline(item.text).strip()
            yield from map(_displayed, item.lines)
        case Grid(heads, rows):
            yield markdown_table(heads, rows)
        case Torsor():
            yield from (_inline(item.title), f"$${torsor_latex(item)}$$")
        case Result():
            literal = item.formula not in (None, item.name)
            if item.formula is not None and literal:
                yield _displayed(Relation(item.name, item.formula, item.sign))
            if item.value is not None:
                number = value_text(item.value, unit_of(item), item.dimension, item.basis)
                sign = LATEX_SIGNS.get(item.sign, item.sign)
                yield f"${latex(item.name)} {sign}$ {_inline(number)}"
            elif not literal:
                yield _inline(item.name)
