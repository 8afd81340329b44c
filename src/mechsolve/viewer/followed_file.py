"""The mechanism file as it is saved: its last good reading, and the mistakes of the present one."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

from mechsolve.description.decoding import read_text
from mechsolve.messages.catalogue import Words
from mechsolve.messages.errors import InputError, Mistake
from mechsolve.messages.notes import listening
from mechsolve.problem.request import Request
from mechsolve.viewer.choices import Choices
from mechsolve.viewer.live_diagram import LiveDiagram
from mechsolve.viewer.replies import mistakes_of

# Seconds that a file has to stay the same. An editor may empty or remove it before writing it.
_SETTLED, _SETTLED_EMPTY = 0.02, 0.3


class Reading:
    """A version of the file that could be read and drawn."""

    def __init__(self, read: Callable[[], Request]) -> None:
        self.notes: list[Words] = []
        with listening(self.notes.append):
            self.request = read()
            self.state = self.request.state
        self.stamp = str(time.time_ns())  # differs from that of an earlier server too
        self._recent = lru_cache(maxsize=8)(
            lambda changes, view: LiveDiagram(self.request, dict(changes), view)
        )
        self.diagram(Choices())

    def diagram(self, choices: Choices) -> LiveDiagram:
        return self._recent(tuple(sorted(choices.changes.items())), choices.view)


class FollowedFile:
    """Follows a path by its content, which holds however an editor saves and whatever the clock."""

    def __init__(self, path: Path, read: Callable[[], Request]) -> None:
        """`read` reads the file anew, with the options of the command line."""
        self.path, self._read = path, read
        self.good: Reading | None = None
        self._text: str | None = None
        self._mistakes: list[Mistake] = []

    def refresh(self) -> None:
        """Read the file again if it has changed and has stopped changing."""
        text, failure = self._content()
        if text == self._text and (not failure or failure == self._mistakes):
            return
        time.sleep(_SETTLED if text else _SETTLED_EMPTY)
        if (text, failure) != self._content():
            return
        self._text, self._mistakes = text, failure
        if not failure:
            try:
                self.good = Reading(self._read)
            except Exception as error:
                self._mistakes = mistakes_of(error)

    def _content(self) -> tuple[str | None, list[Mistake]]:
        try:
            return read_text(self.path, self.path.name), []
        except InputError as error:
            return None, error.mistakes

    def status(self) -> dict[str, Any]:
        """Which reading is drawn, and each mistake with the text of its line."""
        lines = (self._text or "").split("\n")
        found = []
        for place, cause in self._mistakes:
            number = place.rpartition(":")[2]
            known = number.isdecimal() and 0 < int(number) <= len(lines)
            line = lines[int(number) - 1].rstrip()[:300] if known else ""
            found.append({"place": place, "cause": str(cause), "line": line})
        return {"stamp": self.good and self.good.stamp, "mistakes": found}
