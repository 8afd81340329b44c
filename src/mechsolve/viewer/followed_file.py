"""The mechanism file as it is saved: its last good reading, and the mistakes of the present one."""

from __future__ import annotations

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from mechsolve.description.decoding import read_text
from mechsolve.description.repairs import LINE_ENDS
from mechsolve.messages.errors import InputError, Mistake
from mechsolve.problem.request import Request
from mechsolve.viewer.reading import Reading
from mechsolve.viewer.replies import mistakes_of

# Seconds that a file has to stay the same. An editor may empty or remove it before writing it.
_SETTLED, _SETTLED_EMPTY = 0.02, 0.3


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
            if self.good:
                self.good.give_up()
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
        lines = LINE_ENDS.sub("\n", self._text or "").removeprefix("\ufeff").split("\n")
        found = []
        for place, cause in self._mistakes:
            number = place.rpartition(":")[2]
            known = number.isdecimal() and 0 < int(number) <= len(lines)
            line = lines[int(number) - 1].rstrip()[:300] if known else ""
            place = place.replace(str(self.path), self.path.name)
            found.append({"place": place, "cause": str(cause), "line": line})
        return {"stamp": self.good and self.good.stamp, "mistakes": found}
