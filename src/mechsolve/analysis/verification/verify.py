"""The `verify` command: is this result right, and if not, where does it go wrong?"""

from __future__ import annotations

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np

from mechsolve.analysis.motion.laws import laws
from mechsolve.analysis.verification.claims import Claim, judged
from mechsolve.analysis.verification.diagnosis import hints
from mechsolve.analysis.verification.proof import Proof, proof_of
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.numeric.state import Array
from mechsolve.problem.literal_results import literal_result
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import shown, shown_state
from mechsolve.results.answer import Answer, Result, Step, bullet

_log = logging.getLogger(__name__)

_LONGEST_CORRECTION = 150  # names and numbers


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
    state = (claim.state if claim.released else samples.state).row(row)
    own = samples.own[row] and not problem.model.parameters.empty
    names = [
        n
        for n in state
        if n in claim.evaluator.needs and n not in problem.generic_solver.system.unknowns
    ]
    names = [n for n in names if not (own and n in problem.values)]
    # A formula in pieces may be constant around one state, and still depend on a name.
    smooth = claim.evaluator.smooth
    ignored = claim.evaluator.ignored(names, claim.state.row(row)) if smooth else set()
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


def _excess(claim: Claim) -> list[Step]:
    """The claimed formula less the right one, if that is shorter than the claim."""
    difference = t.Sum((claim.answer, t.Negative(claim.truth)))
    try:
        excess = literal_result(Request(claim.problem), difference)
    except InputError as error:
        # The claim may not be homogeneous, or have no exact form.
        _log.debug("no formula for the claim's error: %s", error)
        return []
    if excess.formula in (None, t.ZERO) or excess.where or excess.valid_when or excess.remark:
        return []
    if excess.formula is None or t.length(excess.formula) >= t.length(claim.answer):
        return []
    return [Step(bullet(Message("yours differs by {excess}", excess=excess.formula)))]


def _right_result(claim: Claim) -> tuple[Result | None, list[Step]]:
    """The formula of the quantity claimed, or else its law; and what the claim has too much."""
    request = Request(claim.problem)
    right = literal_result(request, claim.truth)
    if right.formula not in (None, claim.truth):
        return right, _excess(claim)
    if isinstance(claim.truth, t.Name) and not claim.problem.is_open:
        law = laws(request, [claim.truth]).results[0]
        return None if "branch" in law.extra or law.implicit else law, []
    return None, []


def _correction(claim: Claim) -> list[Step]:
    """A right formula with all that qualifies it. It is never the claim over again."""
    try:
        right, steps = _right_result(claim)
    except (NoAnswerError, InputError) as error:
        # One side alone may be indeterminate, or not homogeneous, though the verdict stands.
        _log.debug("no right form of %s to offer: %s", plain(claim.truth), error)
        return []
    if right is None or right.formula in (None, claim.truth):
        return steps
    formula = right.formula
    assert formula is not None
    if not right.where and claim.is_same_as(formula):
        equalities = [each for each in right.valid_when if each.sign == "="]
        if equalities and claim.holds_with_own_values:
            conditions = joined(Message(" and "), equalities)
            return [Step(bullet(Message("it is the law when {conditions}", conditions=conditions)))]
        return []
    if t.length(formula) >= _LONGEST_CORRECTION:
        return steps
    steps.append(Step(Message("A right form:"), (Relation(claim.truth, formula),)))
    if right.where:
        where = tuple(Relation(t.Name(name), tree) for name, tree in right.where)
        steps.append(Step(Message("where"), where))
    if right.valid_when:
        steps.append(Step(Message("valid when"), tuple(right.valid_when)))
    return [*steps, Step(right.remark)] if right.remark else steps


def _ranges(claim: Claim) -> dict[str, tuple[float, float]]:
    """The inputs that the claim depends on, and how far each was taken."""
    inputs = [*claim.problem.generic_solver.inputs, "t"]
    return {name: claim.samples.extent(name) for name in inputs if name in claim.evaluator.needs}


def _extent_of_test(claim: Claim) -> Iterator[Step]:
    """What the sample states covered, and what they left out."""
    problem, spans = claim.problem, []
    for name, ends in _ranges(claim).items():
        low, high = (shown(end, problem.scope.dimension(t.Name(name))) for end in ends)
        spans.append(Message("{name} from {low} to {high}", name=t.Name(name), low=low, high=high))
    if spans:
        yield Step(Message("Range tested: {ranges}.", ranges=joined(Message("; "), spans)))
    if not claim.drawn.complete:
        yield Step(Message("The whole motion takes too many turns: this is only a part of it."))
    if claim.zeros:
        zeros = joined(", ", [Relation(t.Name(name), t.ZERO) for name in claim.zeros])
        yield Step(Message("It only holds for {zeros}, as in the file.", zeros=zeros))
    if tied := ", ".join(claim.drawn.tied):
        yield Step(
            Message(
                "The mechanism only moves for special dimensions, so these were not changed "
                "one by one: {tied}.",
                tied=tied,
            )
        )


def _tested(claim: Claim, count: int) -> Message:
    how = Message("with the parameters disturbed")
    if claim.samples.own.all():
        how = Message("with the file's parameters")
    if claim.up_to_turns:
        return Message(
            "Right, up to whole turns: tested at {count} sample states, {how}.",
            count=count,
            how=how,
        )
    return Message("Right: tested at {count} sample states, {how}.", count=count, how=how)


def _proved(proof: Proof, claim: Claim, count: int) -> Iterator[Step]:
    """An identity; and if it leaves the branch or the turns open, what the samples add."""
    if proof.up_to_turns:
        yield Step(Message("Right, up to whole turns: proved by exact algebra."))
    else:
        yield Step(Message("Right: proved by exact algebra."))
    tested = []
    if proof.on_branch:
        tested.append(Message("that the motion keeps to this branch"))
    if proof.up_to_turns and not claim.up_to_turns:
        tested.append(Message("that no whole turn is missing"))
    if tested:
        facts = joined(Message(" and "), tested)
        yield Step(Message("Only tested, at {count} states: {facts}.", count=count, facts=facts))
        yield from _extent_of_test(claim)


def verified(problem: Problem, text: str) -> Answer:
    """The verdict on a claimed equation: proved, tested at sample states, or refuted."""
    claim = judged(problem, text)
    count = int(claim.exists.sum())
    data: dict[str, Any] = {
        "claim": plain(claim.relation),
        "holds": claim.holds,
        "method": "tested",
        "samples": count,
        "range": _ranges(claim),
    }
    data["free_motion"] = claim.released
    free = [Step(Message("The accelerations are those that the loads cause."))] * claim.released
    if not claim.holds:
        steps, more = refutation(claim)
        steps += free or _correction(claim)
        return Answer([Step(Message("Wrong.")), *steps], data | more, exit_code=1)
    proof = None if claim.zeros or claim.released else proof_of(claim.problem, claim.relation)
    # Turns that a screw or a gear counts are no detail: then only the test vouches for them.
    if proof and (claim.is_plain_angle if proof.up_to_turns else not claim.up_to_turns):
        data |= {"method": "proved", "up_to_turns": proof.up_to_turns}
        return Answer(list(_proved(proof, claim, count)), data)
    data["up_to_turns"] = claim.up_to_turns
    return Answer([Step(_tested(claim, count)), *free, *_extent_of_test(claim)], data)
