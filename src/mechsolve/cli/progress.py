"""A sign of life on a terminal, while an answer is long to come."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from mechsolve.messages.catalogue import Message

PATIENCE = 1.5  # seconds before it shows; starting up has taken the rest of two
_BEAT = 0.25
_lock = threading.RLock()
_width = 0  # of the line that stands on stderr


@contextmanager
def line_cleared() -> Iterator[None]:
    """Around any other writing: the line is rubbed out, and stays so meanwhile."""
    global _width
    with _lock:
        if _width:
            sys.stderr.write("\r" + " " * _width + "\r")
            sys.stderr.flush()
            _width = 0
        yield


@contextmanager
def showing_progress() -> Iterator[None]:
    """Count the seconds on one line of stderr, if that is a terminal and the block is slow."""
    import logging  # not at the top: `--help` would load it

    if not sys.stderr.isatty() or logging.getLogger("mechsolve").isEnabledFor(logging.DEBUG):
        yield
        return
    # Put in words here, since the language is that of this thread.
    words, start, done = str(Message("Working")), monotonic(), threading.Event()

    def beat() -> None:
        global _width
        turn = 0
        while not done.wait(_BEAT if turn else PATIENCE):
            turn += 1
            line = f"{words}{'.' * (turn % 4):3} {monotonic() - start:.0f} s"
            with _lock:
                sys.stderr.write("\r" + line)
                sys.stderr.flush()
                _width = len(line)

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        with line_cleared():
            pass
