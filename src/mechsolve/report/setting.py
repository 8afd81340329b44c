"""The items of an answer, set as blocks."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from mechsolve.language.tree import Relation, Tree
from mechsolve.output.answers import expanded, torsor_latex
from mechsolve.report.blocks import (
    Block,
    Equation,
    Gallery,
    Paragraph,
    Subtitle,
    Table,
    Tex,
)
from mechsolve.report.formulas import Abbreviations, formula, pieces, tex, value_tex
from mechsolve.results import Grid, Heading, Item, Result, Step, Torsor
from mechsolve.speech import say


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def cell(content: str | Tree | Relation) -> str | Tex:
    return content if isinstance(content, str) else formula(content)


def _arrows(text: str) -> str:
    return text.replace(" -> ", " → ")


def captioned(torsor: Torsor) -> tuple[str, Tex]:
    return capital(_arrows(torsor.title)), tex(torsor_latex(torsor))


class Setter:
    """One for a report, since abbreviations are numbered throughout it."""

    def __init__(self, taken: Collection[str]) -> None:
        self._abbreviated = Abbreviations(taken)

    def __call__(self, items: Iterable[Item]) -> Iterator[Block]:
        for item in (part for whole in items for part in expanded(whole)):
            match item:
                case Heading(text):
                    yield Subtitle([text])
                case Step():
                    yield from self._step(item)
                case Grid(heads, rows):
                    yield Table(list(map(capital, heads)), [[[cell(c)] for c in r] for r in rows])
                case Torsor():
                    yield Gallery([captioned(item)])
                case Result():
                    yield from self._result(item)

    def _step(self, step: Step) -> Iterator[Block]:
        line = [_arrows(part) if isinstance(part, str) else formula(part) for part in step.parts()]
        if step.text.startswith("- "):
            yield Paragraph([str(line[0])[2:], *line[1:]], "bullet")
        elif step.text:
            yield Paragraph(line, "lead" if step.lines or step.text.endswith(":") else "plain")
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
        value = [] if result.value is None else [Tex("= " + value_tex(result).source)]
        if result.formula is None or result.formula == result.name:
            yield Equation([formula(result.name), *value], result=True)
        else:
            same = value == [Tex("= " + formula(result.formula).source)]
            yield from self.equation(
                Relation(result.name, result.formula), True, value * (not same)
            )
