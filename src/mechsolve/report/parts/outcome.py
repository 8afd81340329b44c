"""The opening of a report: its main results, without their working."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from mechsolve.analysis.mechanics.info import ranks_of
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.report.blocks import ReportBlock
from mechsolve.report.parts.findings import state_values
from mechsolve.report.setting import Typesetter
from mechsolve.report.subject import ReportSubject
from mechsolve.report.wording import paragraph, subtitle
from mechsolve.results.answer import CountEquation, Item, Result, Step

_SHORT = 45  # names and numbers, in a result that is worth repeating
_MOST = 12  # results under one title


def counts(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The mobility and the degree of hyperstatism."""
    count = ranks_of(subject.problem).rank_count
    yield paragraph(
        Message(
            "The mobility is {mobility} and the degree of hyperstatism is {hyperstatism}.",
            mobility=CountEquation(f"m = {count.mobility}"),
            hyperstatism=CountEquation(f"h = {count.hyperstatism}"),
        )
    )


def headlines(subject: ReportSubject) -> Iterator[ReportBlock]:
    """What the other parts have found. A long formula only gives its value here."""
    typeset = Typesetter(subject.declared, "k")
    groups = [(title, list(filter(None, map(_brief, items)))) for title, items in subject.headlines]
    results = [item for _, items in groups for item in items if isinstance(item, Result)]
    if subject.state and any(result.value is not None for result in results):
        yield paragraph(Message("Values are given at {values}.", values=state_values(subject)))
    for title, items in groups:
        if items:
            yield subtitle(title)
            yield from typeset(items[:_MOST])
            if len(items) > _MOST:
                yield paragraph(Message("The others are given below."))


def _brief(item: Item) -> Item | None:
    """An item with no working, if it has a short formula or a value."""
    if isinstance(item, Step):
        return item
    if not isinstance(item, Result):
        return None
    trees = [item.formula or t.ZERO, *(tree for _, tree in (*item.where, *item.abbreviations))]
    if item.formula is not None and sum(map(t.length, trees)) <= _SHORT:
        return replace(item, steps=[])
    if item.value is None:
        return None
    return Result(item.name, value=item.value, dimension=item.dimension, basis=item.basis)
