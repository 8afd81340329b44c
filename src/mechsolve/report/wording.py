"""Messages set as the lines of a report, in the reader's language."""

from __future__ import annotations

import re
from collections.abc import Iterable
from string import Formatter

from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, Verbatim, Words
from mechsolve.report.blocks import Line, Paragraph, Subtitle, Tex
from mechsolve.report.writers.math_lines import inline
from mechsolve.results.answer import ActionPair, Capitalised, CountEquation


def line_of(words: Words) -> Line:
    """Text with no backquote, and typeset formulas. A field may also be a `Tex` or a `Line`."""
    line: list[str | Tex] = []
    for part in words.parts() if isinstance(words, Message) else [words]:
        for piece in _pieces(part):
            if isinstance(piece, str) and line and isinstance(line[-1], str):
                line[-1] += piece
            elif piece:
                line.append(piece)
    return line


def _pieces(part: object) -> Iterable[str | Tex]:
    if isinstance(part, Tree | Relation):
        return inline(part)
    match part:
        case ActionPair(by, on):
            return [f"{by} → {on}"]
        case CountEquation(notation):
            source = notation.replace("gamma", r"\gamma").replace("*", r" \times ")
            return [Tex(re.sub(r"\b([IEr])([cs])\b", r"\1_\2", source))]
        case Tex():
            return [part]
        case list():
            return part
    return [str(part).replace("`", "")]


def subtitle(words: Words) -> Subtitle:
    return Subtitle(line_of(words))


def paragraph(words: Words, role: str = "plain") -> Paragraph:
    return Paragraph(line_of(words), role)


def label(words: Words) -> str:
    """A caption or the head of a column, with its capital."""
    return "".join(map(str, line_of(Capitalised(words))))


def sentence(words: Words) -> Words:
    """A note as a sentence: a full stop, and a capital unless a name comes first."""
    words = words if _starts_with_name(words) else Capitalised(words)
    return words if str(words).endswith(".") else Verbatim("{words}.", words=words)


def _starts_with_name(words: object) -> bool:
    """Whether the first thing read is data, such as a variable, rather than a template's word."""
    if not isinstance(words, Message):
        return True
    for text, field, _, _ in Formatter().parse(words.translated()):
        if text:
            return False
        if field and str(words.fields[field]):
            return _starts_with_name(words.fields[field])
    return False
