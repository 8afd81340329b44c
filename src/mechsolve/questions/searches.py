"""The questions that look for something: a pose, a counterexample, an extremum, a root."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.questions.typed_options import (
    Options,
    listed,
    named,
    named_if_given,
    pairs,
)

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer


def inverse(
    options: Options, point: str, target: str | None, orientation: str | None, solid: str | None
) -> Answer:
    """The variables that bring a point to a place."""
    from mechsolve.analysis.motion import inverse

    return inverse.inverse(
        options.request(),
        named(point, "--point"),
        target and Text(target, "--target"),
        None if orientation is None else Text(orientation, "--orientation"),
        named_if_given(solid, "--solid"),
    )


def verify(options: Options, equation: str, static: bool) -> Answer:
    """Whether an equation holds."""
    from mechsolve.analysis.verification.verify import verified

    if static:
        from mechsolve.analysis.mechanics.efforts import at_rest

        return verified(at_rest(options.request()).problem, equation)
    return verified(options.problem, equation)


def extrema(options: Options, formula: str, vary: Sequence[str]) -> Answer:
    """The extrema of a formula over one range."""
    from mechsolve.analysis.design import extrema
    from mechsolve.analysis.sweeps.default_range import default_range

    if len(vary) > 1:
        raise InputError(Message("extrema are found over one range"), "--vary")
    varied = (options.ranges(vary) or [default_range(options.problem)])[0]
    if not vary:
        extrema.note_free_slide(options.problem, varied)
    return extrema.extrema(options.request(), options.problem.scope.formula(formula), varied)


def solve(
    options: Options,
    unknowns: Sequence[str],
    where: Sequence[str],
    between: Sequence[str],
    let: Sequence[str],
    vary: Sequence[str],
    explain: bool,
) -> Answer:
    """The values of the unknowns that meet some relations."""
    from mechsolve.analysis.design.question import posed, prepared
    from mechsolve.analysis.design.solve import solved

    if len(vary) > 1:
        raise InputError(Message("`max` and `min` range over one variable"), "--vary")
    names = [named(name, "--for") for each in unknowns for name in listed(each)]
    added = [Text(text, "--let") for each in let for text in _separated(each)]
    fixed = [*pairs(options.at, "--at", "theta=30deg"), *options.inputs]
    options.problem = prepared(options.problem, added, names, fixed)
    question = posed(
        options.request(explain),
        names,
        [Text(text, "--where") for each in where for text in _separated(each)],
        [Text(each, "--between") for each in between],
        next(iter(pairs(vary, "--vary", "theta=0:90deg").items()), None),
    )
    return solved(question)


def _separated(text: str) -> list[str]:
    """The items of a list of relations or of values, where a comma may also be a decimal one."""
    found = []
    for part in filter(str.strip, text.split(";")):
        items = listed(part)
        relations = all(re.search("[=<≤≥]|(?<!-)>", item) for item in items)
        found += items if relations or all(map(str.isidentifier, items)) else [part.strip()]
    return found or [text]
