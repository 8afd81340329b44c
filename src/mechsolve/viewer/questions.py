"""The questions that the page asks, and who answers each."""

from __future__ import annotations

import pickle
import threading
from collections.abc import Callable
from functools import partial

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.viewer.choices import Choices
from mechsolve.viewer.followed_file import FollowedFile, Reading
from mechsolve.viewer.replies import Reply, replied
from mechsolve.viewer.side_process import SideProcess


class Questions:
    """The drawing is made here, at once. Curves, the study and the box each have a process."""

    def __init__(self, file: FollowedFile) -> None:
        self._file = file
        self._drawing = threading.Lock()
        self._here: dict[str, Callable[[Choices], Reply]] = {
            "status": self._status,
            "controls": self._controls,
            "pose": self._pose,
            "paths": self._paths,
        }
        self._aside = {name: SideProcess() for name in ("curves", "study", "box")}
        self._aside["release"] = self._aside["curves"]

    def __contains__(self, question: str) -> bool:
        return question in self._here or question in self._aside

    def answer(self, question: str, choices: Choices) -> bytes:
        """The reply, as JSON."""
        if question in self._here:
            with self._drawing:
                return replied(choices.language, partial(self._here[question], choices))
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

    @property
    def _reading(self) -> Reading:
        if not self._file.good:
            raise NoAnswerError(Message("the file has not been drawn yet"))
        return self._file.good

    def _status(self, _: Choices) -> Reply:
        self._file.refresh()
        return self._file.status()

    def _controls(self, choices: Choices) -> Reply:
        diagram = self._reading.diagram(choices)
        for each in (*self._reading.notes, *diagram.notes):
            note(each)
        return diagram.controls()

    def _pose(self, choices: Choices) -> Reply:
        return self._reading.diagram(choices).pose(choices.at)

    def _paths(self, choices: Choices) -> Reply:
        diagram = self._reading.diagram(choices)
        return diagram.paths(choices.at, choices.along, choices.traced) if choices.along else {}
