"""The `verify` command: is this result right, and if not, where does it go wrong?"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from mechsolve.analysis.verification.claims import Claim, judged
from mechsolve.analysis.verification.diagnosis import hints
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation
from mechsolve.messages.errors import MechsolveError
from mechsolve.messages.notes import say
from mechsolve.numeric.state import Array
from mechsolve.problem.literal_results import literal_result
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import shown_state
from mechsolve.results.answer import Answer, Item, Step


def _listed(values: Array) -> str:
    if not np.isfinite(values).all():
        return say("not defined", "non défini")
    text = ", ".join(f"{value:.9g}" for value in values)
    return f"({text})" if len(values) > 1 else text


def refutation(claim: Claim) -> tuple[list[Step], dict[str, Any]]:
    """A state where the two sides differ, and the likely slips."""
    problem, samples = claim.problem, claim.samples
    wrong = np.flatnonzero(~claim.agrees)
    # With the file's own values if that can be, and where the gap is plain to see.
    gaps = np.nan_to_num(np.abs(claim.left - claim.right).max(axis=0), nan=np.inf)
    usual = max(zip(samples.own[wrong], -samples.haste[wrong], strict=True))
    rows = sorted(
        (i for i in wrong if (samples.own[i], -samples.haste[i]) == usual), key=lambda i: gaps[i]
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
    at = (
        say(
            f"at {shown_state(problem, state, names)}: ",
            f"pour {shown_state(problem, state, names)} : ",
        )
        if names
        else ""
    )
    left, right = map(_listed, sides)
    found = hints(claim)
    steps = [
        Step(
            at
            + say(
                f"the left side is {left} and the right side {right}, in SI",
                f"le membre de gauche vaut {left} et celui de droite {right}, en SI",
            )
        ),
        *found,
    ]
    data = {
        "state": {name: state[name] for name in names},
        "left": sides[0].tolist() if claim.is_vector else float(sides[0][0]),
        "right": sides[1].tolist() if claim.is_vector else float(sides[1][0]),
        "hints": [step.spelled(plain) for step in found],
    }
    return [step._replace(text=f"- {step.text}") for step in steps], data


def _correction(claim: Claim) -> list[Item]:
    """The right formula, and what the claim has too much."""
    request = Request(claim.problem)
    items: list[Item] = []
    with suppress(MechsolveError):
        right = literal_result(request, claim.truth).formula
        if right is not None and right != claim.truth:
            with suppress(MechsolveError):
                excess = literal_result(
                    request, t.Sum((claim.answer, t.Negative(claim.truth)))
                ).formula
                if excess is not None and t.length(excess) < t.length(claim.answer):
                    items.append(
                        Step(
                            say("- yours differs by {0}", "- le vôtre en diffère de {0}"),
                            inline=(excess,),
                        )
                    )
        elif isinstance(claim.truth, t.Name) and not claim.problem.is_open:
            from mechsolve.analysis.motion.laws import laws

            law = laws(request, [claim.truth]).results[0]
            right = None if law.extra else law.formula
        if right is not None and right != claim.truth and t.length(right) < 150:
            items.append(
                Step(say("A right form:", "Une forme juste :"), (Relation(claim.truth, right),))
            )
    return items


def verified(problem: Problem, text: str) -> Answer:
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
            [Step(say("Wrong.", "Faux.")), *steps, *_correction(claim)], data | more, exit_code=1
        )
    if not claim.up_to_turns and claim.is_proved():
        return Answer(
            [Step(say("Right: proved by exact algebra.", "Juste : démontré par le calcul exact."))],
            data | {"method": "proved"},
        )
    turns = say(", up to whole turns", ", à un nombre entier de tours près") * claim.up_to_turns
    how = say("with the parameters disturbed", "avec des paramètres perturbés")
    if problem.samples.own.all():
        how = say("with the file's parameters", "avec les paramètres du fichier")
    items: list[Item] = [
        Step(
            say(
                f"Right{turns}: tested at {count} sample states, {how}.",
                f"Juste{turns} : testé sur {count} états, {how}.",
            )
        )
    ]
    if tied := ", ".join(problem.samples.tied):
        items.append(
            Step(
                say(
                    "The mechanism only moves for special dimensions, so these were not "
                    f"changed one by one: {tied}.",
                    "Le mécanisme ne bouge que pour des dimensions particulières ; celles-ci "
                    f"n'ont pas varié une à une : {tied}.",
                )
            )
        )
    return Answer(items, data)
