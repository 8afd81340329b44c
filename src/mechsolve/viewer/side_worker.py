"""The program of a side process: it reads pickled jobs on stdin, and answers each with JSON."""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial

from mechsolve.messages.errors import Text
from mechsolve.messages.notes import listening
from mechsolve.problem.given_states import read_at
from mechsolve.problem.problem import Problem
from mechsolve.viewer.choices import Choices, note_stand_ins, resized, with_numbers
from mechsolve.viewer.replies import Reply, replied


@lru_cache(maxsize=1)
def _unpickled(file: bytes) -> Problem:
    with listening(lambda _: None):  # the page already shows the notes on the file
        return Problem(*pickle.loads(file))


@lru_cache(maxsize=2)
def _changed(file: bytes, changes: tuple[tuple[str, str], ...], numbers: bool) -> Problem:
    """Kept from one job to the next, with its solvers and its laws."""
    with listening(lambda _: None):
        problem = (with_numbers if numbers else resized)(_unpickled(file), dict(changes))
        _ = problem.generic_solver
    return problem


def _answer(question: str, file: bytes, choices: Choices) -> Reply:
    work: Callable[[Problem, Choices], Reply]
    if numbers := question in ("curves", "release"):
        from mechsolve.viewer.live_curves import curves, release

        note_stand_ins(_unpickled(file), choices.changes)
        work = curves if question == "curves" else release
    else:
        from mechsolve.viewer.typeset_answers import box_answer, study_part

        work = study_part if question == "study" else box_answer
    problem = _changed(file, tuple(sorted(choices.changes.items())), numbers)
    rates = read_at(problem, {Text(name, name): text for name, text in choices.rates.items()})
    return work(problem, choices.model_copy(update={"at": choices.at | rates}))


def _serve() -> None:
    if hasattr(os, "nice"):
        os.nice(10)  # the drawing comes first
    while True:
        question, file, choices = pickle.load(sys.stdin.buffer)
        reply = replied(choices.language, partial(_answer, question, file, choices))
        sys.stdout.buffer.write(reply + b"\n")
        sys.stdout.flush()


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):  # the server has gone
        _serve()
