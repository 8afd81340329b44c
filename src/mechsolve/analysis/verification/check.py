"""The `check` command: validate files, and test the `expect` lines of each and of its studies."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from mechsolve.analysis.verification.claims import judged
from mechsolve.analysis.verification.verify import refutation
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError, MechsolveError, place_of, placed
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Answer, Step


class _Checker:
    """Gathers the verdicts, the errors and the exit codes of several files."""

    def __init__(self, changes: Mapping[str, str]) -> None:
        self._changes = changes
        self.answer = Answer(data={"checks": []})
        self.errors: list[Words] = []
        self.codes: set[int] = set()

    def _failed(self, error: MechsolveError, place: str = "") -> None:
        """Keep an error for the user, after `place` unless it already has that place."""
        has_place = isinstance(error, InputError) and any(
            mistake.place == place for mistake in error.mistakes[:1]
        )
        self.errors.append(error.message if has_place else placed(place, error.message))
        self.codes.add(error.exit_code)

    def check_file(self, path: str, only: str | None) -> None:
        """Check one study of a file, or the file and then each of its studies."""
        try:
            first = Problem.read(path, only, self._changes)
            for study in [only] if only else [None, *first.file.studies]:
                own = first if study == only else Problem.read(path, study, self._changes)
                problem = own.checked()
                _ = problem.generic_solver  # raises if the mechanism can't be assembled
                self._check_study(problem, study)
        except MechsolveError as error:
            self._failed(error)

    def _check_study(self, problem: Problem, study: str | None) -> None:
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
                verdict = Message("{place}: false: {claim}", place=place_of(text), claim=text)
                self.answer.items += [Step(verdict), *steps]
                self.codes.add(1)
        name = model.source + (f" --study {study}" if study else "")
        total = len(model.expect)
        if right == total:
            verdict = Message(
                "{file}: ok, {right} of {total} expected results hold",
                file=name,
                right=right,
                total=total,
            )
        else:
            verdict = Message(
                "{file}: FAILED, {right} of {total} expected results hold",
                file=name,
                right=right,
                total=total,
            )
        self.answer.items.append(Step(verdict))


def check_files(
    paths: Sequence[str], study: str | None, changes: Mapping[str, str]
) -> tuple[Answer, list[Words]]:
    """The verdicts on some files, and apart from them the distinct errors, of one line or more.

    Every file is tried, whatever becomes of the others.
    """
    checker = _Checker(changes)
    for path in paths:
        checker.check_file(path, study)
    checker.answer.exit_code = next((code for code in (2, 1, 3) if code in checker.codes), 0)
    checker.answer.data |= {"errors": list(map(str, checker.errors)), "ok": not checker.codes}
    return checker.answer, list(dict.fromkeys(checker.errors))
