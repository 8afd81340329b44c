"""One version of the file, and the diagrams that the page has asked of it."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from functools import lru_cache

from mechsolve.messages.catalogue import Words
from mechsolve.messages.notes import listening
from mechsolve.problem.request import Request
from mechsolve.viewer.choices import Choices
from mechsolve.viewer.live_diagram import LiveDiagram, MovableDiagram
from mechsolve.viewer.stretching import may_stretch

_Changes = tuple[tuple[str, str], ...]

# Models share their symbols, so that only one is built at a time. Poses need not wait for that.
_BUILDING = threading.Lock()


class SupersededError(Exception):
    """The file or a parameter has changed since this was asked."""


class Reading:
    """A version of the file that could be read and drawn."""

    def __init__(self, read: Callable[[], Request]) -> None:
        self.notes: list[Words] = []
        with _BUILDING, listening(self.notes.append):
            self.request = read()
            self.state = self.request.state
        self.stamp = str(time.time_ns())  # differs from that of an earlier server too
        self._wanted = object()
        self._laid_out = lru_cache(maxsize=8)(self._lay_out)
        self._stretched = lru_cache(maxsize=2)(self._stretch)
        self.diagram(Choices(hurried=True))

    def give_up(self) -> None:
        """Stop the layouts that are not hurried, since something more urgent has come."""
        self._wanted = object()

    def diagram(self, choices: Choices) -> LiveDiagram:
        """The diagram laid out for `laid_for`, or else for the present parameters."""
        changes = choices.changes if choices.laid_for is None else choices.laid_for
        return self._laid_out(tuple(sorted(changes.items())), choices.view, choices.hurried)

    def drawing(self, choices: Choices) -> MovableDiagram | None:
        """That diagram with the present parameters; None if it has to be laid out for them."""
        diagram = self.diagram(choices)
        if choices.laid_for in (None, choices.changes):
            return diagram.drawing
        return self._stretched(diagram, tuple(sorted(choices.changes.items())))

    def _lay_out(self, changes: _Changes, view: str, hurried: bool) -> LiveDiagram:
        if hurried:
            self.give_up()
        wanted = self._wanted

        def check() -> None:
            if not hurried and self._wanted is not wanted:
                raise SupersededError

        with _BUILDING:
            check()
            problem = self.request.problem
            if self._laid_out.cache_info().currsize and not changes:
                with listening(lambda _: None):
                    problem = problem.refiled()  # another thread may be using the file's solver
            return LiveDiagram(problem, self.state, dict(changes), view, hurried, check)

    def _stretch(self, diagram: LiveDiagram, changes: _Changes) -> MovableDiagram | None:
        self.give_up()
        if not may_stretch(diagram.problem.model):
            return None
        with listening(lambda _: None):
            if diagram.is_large and (drawing := diagram.followed(dict(changes))):
                return drawing
            with _BUILDING:
                return diagram.reassembled(dict(changes))
