"""The `check` command: validate files, and test the `expect` lines of each and of its studies."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from mechsolve.analysis.verification.claims import judged
from mechsolve.analysis.verification.verify import refutation
from mechsolve.messages.errors import MechsolveError, place_of
from mechsolve.messages.notes import say
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Answer, Step


class _Checker:
    def __init__(self, changes: Mapping[str, str]) -> None:
        self._changes = changes
        self.answer = Answer(data={"checks": []})
        self.errors: list[str] = []
        self.codes: set[int] = set()

    def _failed(self, error: MechsolveError, place: str = "") -> None:
        text = str(error)
        self.errors.append(text if text.startswith(place) else f"{place}: {text}")
        self.codes.add(error.exit_code)

    def file(self, path: str, only: str | None) -> None:
        try:
            first = Problem.read(path, only, self._changes)
            for study in [only] if only else [None, *first.file.studies]:
                own = first if study == only else Problem.read(path, study, self._changes)
                problem = own.checked()
                _ = problem.generic_solver
                self._study(problem, study)
        except MechsolveError as error:
            self._failed(error)

    def _study(self, problem: Problem, study: str | None) -> None:
        model, right = problem.model, 0
        for text in model.expect:
            entry: dict[str, Any] = {
                "file": model.source,
                "study": study,
                "claim": str(text),
                "holds": None,
            }
            self.answer.data["checks"].append(entry)
            try:
                claim = judged(problem, text)
            except MechsolveError as error:
                self._failed(error, place_of(text))
                continue
            entry["holds"] = claim.holds
            right += claim.holds
            if not claim.holds:
                steps, more = refutation(claim)
                entry |= more
                self.answer.items += [
                    Step(f"{place_of(text)}: {say('false:', 'faux :')} {text}"),
                    *steps,
                ]
                self.codes.add(1)
        name = model.source + (f" --study {study}" if study else "")
        total = len(model.expect)
        verdict = "ok" if right == total else say("FAILED", "ÉCHEC")
        self.answer.items.append(
            Step(
                f"{name}: {verdict}, "
                + say(
                    f"{right} of {total} expected results hold",
                    f"{right} résultats attendus vérifiés sur {total}",
                )
            )
        )


def check_files(
    paths: Sequence[str], study: str | None, changes: Mapping[str, str]
) -> tuple[Answer, list[str]]:
    """Every file is tried, whatever becomes of the others. Gives the errors apart."""
    checker = _Checker(changes)
    for path in paths:
        checker.file(path, study)
    checker.answer.exit_code = next((code for code in (2, 1, 3) if code in checker.codes), 0)
    checker.answer.data |= {"errors": checker.errors, "ok": not checker.codes}
    return checker.answer, list(dict.fromkeys(checker.errors))
