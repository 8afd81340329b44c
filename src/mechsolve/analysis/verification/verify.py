"""The `verify` command: is this result right, and if not, where does it go wrong?"""

from __future__ import annotations

import logging
from typing import Any

import numpy as np

from mechsolve.analysis.verification.claims import Claim, judged
from mechsolve.analysis.verification.diagnosis import hints
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.numeric.state import Array
from mechsolve.problem.literal_results import literal_result
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import shown_state
from mechsolve.results.answer import Answer, Item, Step, bullet

_log = logging.getLogger(__name__)


def _listed(values: Array) -> Words:
    if not np.isfinite(values).all():
        return Message("not defined")
    text = ", ".join(f"{value:.9g}" for value in values)
    return f"({text})" if len(values) > 1 else text


def refutation(claim: Claim) -> tuple[list[Step], dict[str, Any]]:
    """A state where the two sides differ and the likely slips, as steps and as keys for JSON."""
    problem, samples = claim.problem, claim.samples
    wrong = np.flatnonzero(~claim.agrees)
    # With the file's own values if that can be, and where the gap is plain to see.
    gaps = np.nan_to_num(np.abs(claim.left - claim.right).max(axis=0), nan=np.inf)
    usual = max(zip(samples.own[wrong], -samples.speed_factor[wrong], strict=True))
    rows = sorted(
        (i for i in wrong if (samples.own[i], -samples.speed_factor[i]) == usual),
        key=lambda i: gaps[i],
    )
    row = int(rows[len(rows) * 2 // 3])
    state = samples.state.row(row)
    own = samples.own[row] and not problem.model.parameters.empty
    names = [
        n
        for n in state
        if n in claim.evaluator.needs and n not in problem.generic_solver.system.unknowns
    ]
    names = [n for n in names if not (own and n in problem.values)]
    ignored = claim.evaluator.ignored(names, claim.state.row(row))
    names = [name for name in names if name not in ignored]
    sides = [
        np.where(np.abs(v[:, row]) < claim.noise[row], 0.0, v[:, row])
        for v in (claim.left, claim.right)
    ]
    if claim.truth is not claim.relation.left:
        sides.reverse()
    left, right = map(_listed, sides)
    values = Message(
        "the left side is {left} and the right side {right}, in SI", left=left, right=right
    )
    if names:
        values = Message(
            "at {state}: {values}", state=shown_state(problem, state, names), values=values
        )
    found = hints(claim)
    steps = [Step(values), *found]
    data = {
        "state": {name: state[name] for name in names},
        "left": sides[0].tolist() if claim.is_vector else float(sides[0][0]),
        "right": sides[1].tolist() if claim.is_vector else float(sides[1][0]),
        "hints": [step.spelled(plain) for step in found],
    }
    return [step._replace(text=bullet(step.text)) for step in steps], data


def _excess(claim: Claim) -> list[Item]:
    """The claimed formula less the right one, if that is shorter than the claim."""
    difference = t.Sum((claim.answer, t.Negative(claim.truth)))
    try:
        excess = literal_result(Request(claim.problem), difference).formula
    except InputError as error:
        # The claim may not be homogeneous, or have no exact form.
        _log.debug("no formula for the claim's error: %s", error)
        return []
    if excess is None or t.length(excess) >= t.length(claim.answer):
        return []
    return [Step(bullet(Message("yours differs by {excess}", excess=excess)))]


def _correction(claim: Claim) -> list[Item]:
    """What the claim has too much, and the right formula."""
    request = Request(claim.problem)
    items: list[Item] = []
    try:
        right = literal_result(request, claim.truth).formula
        if right is not None and right != claim.truth:
            items += _excess(claim)
        elif isinstance(claim.truth, t.Name) and not claim.problem.is_open:
            from mechsolve.analysis.motion.laws import laws

            law = laws(request, [claim.truth]).results[0]
            right = None if law.extra else law.formula
    except (NoAnswerError, InputError) as error:
        # One side alone may be indeterminate, or not homogeneous, though the verdict stands.
        _log.debug("no right form of %s to offer: %s", plain(claim.truth), error)
        return items
    if right is not None and right != claim.truth and t.length(right) < 150:
        items.append(Step(Message("A right form:"), (Relation(claim.truth, right),)))
    return items


def verified(problem: Problem, text: str) -> Answer:
    """The verdict on a claimed equation: proved, tested at sample states, or refuted."""
    claim = judged(problem, text)
    count = int(claim.exists.sum())
    data: dict[str, Any] = {
        "claim": plain(claim.relation),
        "holds": claim.holds,
        "method": "tested",
        "samples": count,
    }
    if not claim.holds:
        steps, more = refutation(claim)
        return Answer(
            [Step(Message("Wrong.")), *steps, *_correction(claim)], data | more, exit_code=1
        )
    if not claim.up_to_turns and claim.is_proved():
        return Answer(
            [Step(Message("Right: proved by exact algebra."))], data | {"method": "proved"}
        )
    how = Message("with the parameters disturbed")
    if problem.samples.own.all():
        how = Message("with the file's parameters")
    if claim.up_to_turns:
        verdict = Message(
            "Right, up to whole turns: tested at {count} sample states, {how}.",
            count=count,
            how=how,
        )
    else:
        verdict = Message("Right: tested at {count} sample states, {how}.", count=count, how=how)
    items: list[Item] = [Step(verdict)]
    if tied := ", ".join(problem.samples.tied):
        items.append(
            Step(
                Message(
                    "The mechanism only moves for special dimensions, so these were not changed "
                    "one by one: {tied}.",
                    tied=tied,
                )
            )
        )
    return Answer(items, data)
