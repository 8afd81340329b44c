"""The line that shows on a terminal while an answer is long to come."""

import io
import sys
import threading

from mechsolve.cli import progress
from mechsolve.cli.console import write


class Terminal(io.StringIO):
    encoding = "utf-8"

    def __init__(self):
        super().__init__()
        self.shown = threading.Event()

    def isatty(self):
        return True

    def flush(self):
        self.shown.set()


def test_the_line_is_rubbed_out_before_a_note(monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress.showing_progress():
        assert terminal.shown.wait(60)
        write("a note", terminal)
    *_, line, blank, note = terminal.getvalue().partition("\n")[0].split("\r")
    assert line.startswith("Working")
    assert (blank, note) == (" " * len(line), "a note")
