"""The items of an answer, set as blocks."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from mechsolve.language.tree import ZERO, Relation
from mechsolve.messages.catalogue import Message, Words
from mechsolve.output.answer_formats import expanded, torsor_latex, unit_of
from mechsolve.report.blocks import (
    DisplayedEquation,
    Gallery,
    ReportBlock,
    ReportTable,
    Tex,
)
from mechsolve.report.wording import label, paragraph, sentence, subtitle
from mechsolve.report.writers.math_lines import (
    Abbreviations,
    equals,
    formula,
    matrix,
    measure,
    pieces,
    tex,
)
from mechsolve.results.answer import (
    Bullet,
    Capitalised,
    Cell,
    Grid,
    Heading,
    Item,
    Result,
    Step,
    Torsor,
)


def cell(content: Cell) -> str | Tex:
    """The content of a table's cell."""
    return str(content) if isinstance(content, Words) else formula(content)


def captioned(torsor: Torsor) -> tuple[str, Tex]:
    """A torsor as an entry of a `Gallery`."""
    return label(torsor.title), tex(torsor_latex(torsor))


def with_working(item: Item) -> Iterator[Item]:
    """A result after its working. A working that ends on the result does not give it twice."""
    if isinstance(item, Result):
        if item.steps:
            *earlier, last = item.steps
            yield from earlier
            if item.formula and last.lines[-1:] == (Relation(item.name, item.formula),):
                yield last._replace(lines=last.lines[:-1], leads=True)
            else:
                yield from (last, Step(Message("Result:"), leads=True))
        item = replace(item, steps=[], remark=item.remark and sentence(item.remark))
        if item.remark and item.formula is None and item.value is None and not item.implicit:
            # Its name alone would pass for a result.
            yield Step(Message("{name}: {remark}", name=item.name, remark=item.remark))
            yield from list(expanded(replace(item, remark="")))[1:]
            return
    yield from expanded(item)


class Typesetter:
    """Sets items as blocks. A report has one, since abbreviations are numbered throughout it."""

    def __init__(self, taken: Collection[str], letter: str = "K") -> None:
        self._abbreviated = Abbreviations(taken, letter)

    def __call__(self, items: Iterable[Item]) -> Iterator[ReportBlock]:
        for whole in items:
            for item in with_working(whole):
                yield from self.expanded_item(item)

    def expanded_item(self, item: Item) -> Iterator[ReportBlock]:
        """The blocks of one of the items that `with_working` gives."""
        match item:
            case Heading(text):
                yield subtitle(text)
            case Step():
                yield from self._step(item)
            case Grid(heads, rows) if not any(heads):
                yield DisplayedEquation([matrix([[cell(each) for each in row] for row in rows])])
            case Grid(heads, rows):
                yield ReportTable(list(map(label, heads)), [[[cell(c)] for c in r] for r in rows])
            case Torsor():
                yield Gallery([captioned(item)])
            case Result():
                yield from self._result(item)

    def _step(self, step: Step) -> Iterator[ReportBlock]:
        if isinstance(step.text, Bullet):
            yield paragraph(step.text.item, "bullet")
        elif step.text and (step.lines or step.leads):
            yield paragraph(step.text, "lead")
        elif step.text:
            has_formula = not all(isinstance(part, str) for part in step.parts())
            yield paragraph(Capitalised(step.text) if has_formula else step.text)
        for relation in step.lines:
            yield from self.equation(relation)

    def equation(
        self, relation: Relation, result: bool = False, after: Iterable[Tex] = ()
    ) -> Iterator[ReportBlock]:
        """A displayed equation, then the abbreviations that it is the first to use."""
        first, *named = self._abbreviated(relation)
        yield DisplayedEquation([*pieces(first), *after], result)
        if named:
            yield paragraph(Message("writing"), "lead")
            yield from (DisplayedEquation(pieces(each)) for each in named)

    def _result(self, result: Result) -> Iterator[ReportBlock]:
        value = []
        if result.value is not None:
            value = [equals(measure(result.value, result.dimension, unit_of(result), result.basis))]
        if result.formula is None or result.formula == result.name:
            yield DisplayedEquation([formula(result.name), *value], result=True)
        else:
            same = result.formula == ZERO or value == [equals(formula(result.formula))]
            yield from self.equation(
                Relation(result.name, result.formula), True, [] if same else value
            )
