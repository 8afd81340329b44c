"""The questions that the page asks, and who answers each."""

from __future__ import annotations

import pickle
import threading
from contextlib import suppress
from functools import partial

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.viewer.choices import Choices
from mechsolve.viewer.followed_file import FollowedFile
from mechsolve.viewer.reading import Reading, SupersededError
from mechsolve.viewer.replies import Reply, replied
from mechsolve.viewer.side_process import SideProcess

_HERE = ("status", "controls", "pose", "paths")


class Questions:
    """The drawing is made here, at once. Curves, the study and the box each have a process."""

    def __init__(self, file: FollowedFile) -> None:
        self._file = file
        self._looking, self._posing = threading.Lock(), threading.Lock()
        self._aside = {name: SideProcess() for name in ("curves", "study", "box")}
        self._aside["release"] = self._aside["curves"]

    def __contains__(self, question: str) -> bool:
        return question in _HERE or question in self._aside

    def answer(self, question: str, choices: Choices) -> bytes:
        """The reply, as JSON."""
        if question in _HERE:
            return replied(choices.language, partial(self._answer_here, question, choices))
        if reading := self._file.good:
            # The process gets the reading, and not the path: the file may be wrong by now.
            problem = reading.request.problem
            file = pickle.dumps((problem.file, problem.options))
            choices = choices.model_copy(update={"at": reading.state | choices.at})
            if reply := self._aside[question].ask((question, file, choices)):
                return reply
        cause = Message("this work was interrupted: ask again")
        return replied(choices.language, lambda: {"error": str(cause)})

    def close(self) -> None:
        for process in self._aside.values():
            process.close()

    def _answer_here(self, question: str, choices: Choices) -> Reply:
        if question == "status":
            with self._looking:
                self._file.refresh()
                return self._file.status()
        if not (reading := self._file.good):
            raise NoAnswerError(Message("the file has not been drawn yet"))
        with suppress(SupersededError):
            if choices.stamp in (None, reading.stamp):
                work = _controls if question == "controls" else partial(self._marks, question)
                return work(reading, choices)
        return {"superseded": True}

    def _marks(self, question: str, reading: Reading, choices: Choices) -> Reply:
        with self._posing:
            if not (drawing := reading.drawing(choices)):
                return {"unfit": True}
            if question == "pose":
                return drawing.pose(choices.at)
            return drawing.paths(choices.at, choices.along, choices.traced) if choices.along else {}


def _controls(reading: Reading, choices: Choices) -> Reply:
    diagram = reading.diagram(choices)
    for each in (*reading.notes, *diagram.notes):
        note(each)
    return diagram.controls()
