"""From the arguments that the questions share to the options and requests that analyses take."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from mechsolve.api.keywords import Values, assignments, name_of, one_text
from mechsolve.language.spelling import canonical_name
from mechsolve.language.tree import Tree
from mechsolve.messages.errors import Text
from mechsolve.messages.notes import cached_with_notes
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.questions.typed_options import Options, named


class RequestReader:
    """Reads the arguments of one mechanism's questions, and keeps what later ones can reuse."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._driven: dict[tuple[str, ...], Problem] = {}
        self._parsed = cached_with_notes(_parsed)

    def options(
        self,
        at: Values | None = None,
        basis: str | None = None,
        varied: Sequence[Text] = (),
        numeric: bool = False,
    ) -> Options:
        """The options that the command line would have read, on the problem already loaded."""
        problem, basis = self._problem, name_of(basis, "--basis")
        inputs, constraints, _ = problem.options
        given = assignments(at, "--at")
        options = Options(problem.file.source, None, (), given, inputs, constraints, basis, "text")
        options.varied, options.numeric = varied, numeric
        if basis:  # which the reactions are named along
            problem = Problem(problem.file, problem.options._replace(basis=named(basis, "--basis")))
        options.unchecked = problem
        return options

    def driven_by(self, *given: str) -> Problem:
        """The problem with the formulas among these names as its inputs."""
        from mechsolve.problem.driving import driven_by

        if given not in self._driven:
            self._driven[given] = driven_by(self._problem, given)
        return self._driven[given]

    def tree(self, problem: Problem, text: str) -> Tree:
        """A formula is parsed once, or a loop of short sweeps would do little else."""
        return self._parsed(problem, one_text(text))

    def request(
        self, at: Mapping[str, Any], basis: str | None, problem: Problem | None = None
    ) -> Request:
        """For the questions whose `at` is not turned into text, since it may hold arrays."""
        problem = problem or self._problem
        if basis is not None:
            basis = problem.scope.basis(Text(canonical_name(str(basis)), "basis"))
        return Request(problem, at, basis)


def _parsed(problem: Problem, text: str) -> Tree:
    return problem.scope.formula(text)
