"""The items of an answer, set as blocks."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Words
from mechsolve.messages.notes import say
from mechsolve.output.answer_formats import expanded, torsor_latex, unit_of
from mechsolve.report.blocks import (
    Block,
    Equation,
    Gallery,
    Paragraph,
    Subtitle,
    Table,
    Tex,
)
from mechsolve.report.writers.math_lines import (
    Abbreviations,
    equals,
    formula,
    inline,
    measure,
    pieces,
    tex,
)
from mechsolve.results.answer import Cell, Grid, Heading, Item, Result, Step, Torsor


def capital(words: Words) -> str:
    text = str(words)
    return text[:1].upper() + text[1:]


def sentence(words: Words) -> str:
    """A message that starts with the name of a variable keeps its case."""
    text = str(words)
    named = re.match(r"\S+ (?:=|is|est|has|n'a|can|peut)\b|\S*[\d_(:]|\S+ =", text)
    return (text if named else capital(text)).replace("`", "").removesuffix(".") + "."


def cell(content: Cell) -> str | Tex:
    return str(content) if isinstance(content, Words) else formula(content)


def _arrows(text: str) -> str:
    return text.replace(" -> ", " → ")


def captioned(torsor: Torsor) -> tuple[str, Tex]:
    return capital(_arrows(str(torsor.title))), tex(torsor_latex(torsor))


def _unfolded(item: Item) -> Iterator[Item]:
    """A working that ends on the result is not followed by it again."""
    if isinstance(item, Result):
        item = replace(item, remark=item.remark and sentence(item.remark))
        last = item.steps[-1] if item.steps else Step("")
        if item.formula and last.lines[-1:] == (Relation(item.name, item.formula),):
            yield from (*item.steps[:-1], last._replace(lines=last.lines[:-1]))
            item.steps = []
    yield from expanded(item)


class Setter:
    """One for a report, since abbreviations are numbered throughout it."""

    def __init__(self, taken: Collection[str]) -> None:
        self._abbreviated = Abbreviations(taken)

    def __call__(self, items: Iterable[Item]) -> Iterator[Block]:
        for item in (part for whole in items for part in _unfolded(whole)):
            match item:
                case Heading(text):
                    yield Subtitle([str(text)])
                case Step():
                    yield from self._step(item)
                case Grid(heads, rows):
                    yield Table(list(map(capital, heads)), [[[cell(c)] for c in r] for r in rows])
                case Torsor():
                    yield Gallery([captioned(item)])
                case Result():
                    yield from self._result(item)

    def _step(self, step: Step) -> Iterator[Block]:
        line: list[str | Tex] = []
        for part in step.parts():
            line += [_arrows(part)] if isinstance(part, str) else inline(part)
        if str(step.text).startswith("- "):
            yield Paragraph([str(line[0])[2:], *line[1:]], "bullet")
        elif step.lines or str(step.text).endswith(":"):
            yield from [Paragraph(line, "lead")] if step.text else []
        elif not all(isinstance(part, str) for part in line):
            yield Paragraph([capital(str(line[0])), *line[1:]])
        elif step.text:
            yield Paragraph(line)
        for relation in step.lines:
            yield from self.equation(relation)

    def equation(
        self, relation: Relation, result: bool = False, after: Iterable[Tex] = ()
    ) -> Iterator[Block]:
        first, *named = self._abbreviated(relation)
        yield Equation([*pieces(first), *after], result)
        if named:
            yield Paragraph([say("writing", "en posant")], "lead")
            yield from (Equation(pieces(each)) for each in named)

    def _result(self, result: Result) -> Iterator[Block]:
        value = []
        if result.value is not None:
            value = [equals(measure(result.value, result.dimension, unit_of(result), result.basis))]
        if result.formula is None or result.formula == result.name:
            yield Equation([formula(result.name), *value], result=True)
        else:
            same = value == [equals(formula(result.formula))]
            yield from self.equation(
                Relation(result.name, result.formula), True, value * (not same)
            )
